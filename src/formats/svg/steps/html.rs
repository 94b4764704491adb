//! Pieces of HTML.

use svg::node::element::Group;

use crate::formats::svg::canvas::{Point, finish};
use crate::model::Error;

/// Anyone's words, as text.
pub fn text(words: &str) -> String {
    svg::node::Text::new(words).to_string()
}

/// `inner` is HTML already.
pub fn tag(name: &str, class: &str, inner: &str) -> String {
    match class {
        "" => format!("<{name}>{inner}</{name}>"),
        _ => format!("<{name} class=\"{class}\">{inner}</{name}>"),
    }
}

pub fn paragraph(class: &str, words: &str) -> String {
    tag("p", class, &text(words))
}

pub fn row(class: &str, kind: &str, cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let cells = cells.into_iter().map(|cell| tag(kind, "", &text(cell.as_ref())));
    tag("tr", class, &cells.collect::<String>())
}

pub fn picture((group, size): (Group, Point)) -> Result<String, Error> {
    let mut bytes = Vec::new();
    finish(&mut bytes, size, &[], group)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
