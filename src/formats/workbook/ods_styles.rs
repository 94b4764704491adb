//! The number styles of an `.ods` file, as the number formats of Excel.

use std::collections::HashMap;
use std::sync::Arc;

use quick_xml::events::BytesStart;

use super::text::TRUTH;
use super::xml::{Piece, attribute, is_set};

/// Excel takes no longer format.
const LONGEST: usize = 255;

/// Excel shows no more digits than this.
const MOST_DIGITS: usize = 30;

#[derive(Default)]
pub struct Styles {
    /// The format of each number style.
    formats: HashMap<String, Arc<str>>,
    /// The number style of each cell style.
    of_cells: HashMap<String, String>,
    open: Option<NumberStyle>,
}

/// One that is being read.
#[derive(Default)]
struct NumberStyle {
    name: String,
    /// The sections for other numbers, which come first in a format.
    sections: String,
    format: String,
    is_percent: bool,
    /// Whether hours go on beyond 24.
    is_duration: bool,
    /// The text so far, inside an element that has some to show.
    literal: Option<String>,
}

impl Styles {
    pub fn take(&mut self, piece: &Piece) {
        match (piece, &mut self.open) {
            (Piece::Start(tag), None) => self.begin(tag),
            (Piece::Start(tag), Some(style)) => style.add(tag, &self.formats),
            (Piece::Text(text), Some(NumberStyle { literal: Some(literal), .. })) => {
                literal.push_str(text)
            }
            (Piece::End(name), Some(style)) if is_number_style(name) => {
                let format = format!("{}{}", style.sections, style.format);
                if format.len() <= LONGEST {
                    self.formats.insert(std::mem::take(&mut style.name), format.into());
                }
                self.open = None;
            }
            (Piece::End(_), Some(style)) => style.end_literal(),
            _ => {}
        }
    }

    fn begin(&mut self, tag: &BytesStart) {
        let Some(name) = attribute(tag, "name") else { return };
        if is_number_style(tag.name().as_ref()) {
            self.open = Some(NumberStyle {
                name,
                is_percent: tag.name().as_ref() == "number:percentage-style",
                is_duration: attribute(tag, "truncate-on-overflow").as_deref() == Some("false"),
                ..NumberStyle::default()
            });
            return;
        }
        let inherited = || self.of_cells.get(&attribute(tag, "parent-style-name")?).cloned();
        if let Some(number_style) = attribute(tag, "data-style-name").or_else(inherited) {
            self.of_cells.insert(name, number_style);
        }
    }

    /// That of a cell with this style and `kind` of value, unless it is the general one.
    pub fn format(&self, style: Option<&str>, kind: &str) -> Option<Arc<str>> {
        let own = style.and_then(|style| self.formats.get(self.of_cells.get(style)?));
        let own = own.filter(|format| !format.is_empty() && &format[..] != "General").cloned();
        match kind {
            "percentage" => own.or_else(|| Some("0.00%".into())),
            "float" | "currency" | "date" | "time" => own,
            _ => None,
        }
    }
}

fn is_number_style(element: &str) -> bool {
    element.starts_with("number:") && element.ends_with("-style")
}

impl NumberStyle {
    fn add(&mut self, tag: &BytesStart, known: &HashMap<String, Arc<str>>) {
        let is_long = attribute(tag, "style").as_deref() == Some("long");
        let by_length = |short, long| if is_long { long } else { short };
        let code = match tag.name().as_ref() {
            "number:text" | "number:currency-symbol" => return self.literal = Some(String::new()),
            "style:map" => {
                let section = attribute(tag, "apply-style-name").and_then(|name| known.get(&name));
                if let Some(section) = section.filter(|_| self.sections.len() <= LONGEST) {
                    self.sections += &format!("{section};");
                }
                return;
            }
            "number:number" if attribute(tag, "decimal-places").is_none() => "General",
            "number:number" => &digits(tag),
            "number:scientific-number" => &(digits(tag) + "E+00"),
            "number:boolean" => TRUTH,
            "number:fraction" => "# ?/?",
            "number:text-content" => "@",
            "number:year" => by_length("yy", "yyyy"),
            "number:month" if is_set(tag, "textual") => by_length("mmm", "mmmm"),
            "number:month" | "number:minutes" => by_length("m", "mm"),
            "number:day" => by_length("d", "dd"),
            "number:day-of-week" => by_length("ddd", "dddd"),
            "number:hours" if self.is_duration => by_length("[h]", "[hh]"),
            "number:hours" => by_length("h", "hh"),
            "number:seconds" => &(by_length("s", "ss").to_owned() + &decimals(tag)),
            "number:am-pm" => "AM/PM",
            _ => return,
        };
        self.format += code;
    }

    fn end_literal(&mut self) {
        let Some(literal) = self.literal.take() else { return };
        for character in literal.chars() {
            let is_plain = " -:()$".contains(character) || (character == '%' && self.is_percent);
            self.format.extend((!is_plain).then_some('\\'));
            self.format.push(character);
        }
    }
}

fn zeros(tag: &BytesStart, name: &str) -> String {
    let count = attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(0);
    "0".repeat(MOST_DIGITS.min(count))
}

fn decimals(tag: &BytesStart) -> String {
    let zeros = zeros(tag, "decimal-places");
    if zeros.is_empty() { zeros } else { format!(".{zeros}") }
}

/// Such as `#,##0.00`.
fn digits(tag: &BytesStart) -> String {
    let least = zeros(tag, "min-integer-digits");
    let mut whole =
        format!("{least:#>width$}", width = if is_set(tag, "grouping") { 4 } else { 1 });
    if is_set(tag, "grouping") {
        whole.insert(whole.len() - 3, ',');
    }
    whole + &decimals(tag)
}
