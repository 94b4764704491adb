//! What all pictures are drawn with.

use std::io::{self, Write};

use svg::Node;
use svg::node::element::{Rectangle, Text};
use unicode_width::UnicodeWidthStr;

use crate::formats::Document;
use crate::formats::fields::printable;
use crate::model::{Error, NodeId};

pub type Point = (f64, f64);

/// A box or a label.
#[derive(Clone, Copy)]
pub struct Frame {
    pub centre: Point,
    pub size: Point,
}

pub const INK: &str = "#222222";
pub const FAINT: &str = "#b0b0b0";

/// The width of a character at the usual size, about.
pub const LETTER: f64 = 7.5;

pub fn refuse_if_larger(document: &Document, nodes: usize, arcs: usize) -> Result<(), Error> {
    let (has_nodes, has_arcs) = (document.network.node_count(), document.network.arc_count());
    if has_nodes > nodes || has_arcs > arcs {
        bail!(
            "the network is too large to draw: it has {has_nodes} nodes and {has_arcs} arcs, and this picture holds {nodes} and {arcs}"
        );
    }
    Ok(())
}

pub fn short_name(document: &Document, node: usize, length: usize) -> String {
    printable(&document.node_name(NodeId::new(node)), length)
}

/// A little more than most fonts take. East Asian letters are twice as wide as others.
pub fn text_width(text: &str, size: f64) -> f64 {
    let capitals = text.chars().filter(|c| c.is_uppercase() || "@mwшщжю".contains(*c)).count();
    size * (0.6 * text.width() as f64 + 0.2 * capitals as f64)
}

/// A name on a few short lines, broken at spaces where it has any.
pub fn wrapped(name: &str) -> Vec<String> {
    const COLUMNS: usize = 20;
    let mut lines = vec![String::new()];
    for word in printable(name, 3 * COLUMNS).split_inclusive([' ', '-', '/', '_']) {
        let is_long = word.width() > COLUMNS;
        for piece in word.split_inclusive(|_| is_long) {
            match lines.last_mut() {
                Some(line) if line.width() + piece.trim_end().width() <= COLUMNS => {
                    line.push_str(piece)
                }
                _ => lines.push(piece.to_owned()),
            }
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}

/// Text centred on a point. The library escapes it.
pub fn label((x, y): Point, text: impl Into<String>) -> Text {
    Text::new(text)
        .set("x", x.round())
        .set("y", y.round() + 4.0)
        .set("text-anchor", "middle")
        .set("fill", INK)
}

pub fn rectangle(Frame { centre: (x, y), size: (width, height) }: Frame) -> Rectangle {
    let corner =
        Rectangle::new().set("x", (x - width / 2.0).round()).set("y", (y - height / 2.0).round());
    corner.set("width", width.round()).set("height", height.round())
}

/// Writes a picture of the given size, under lines of text.
pub fn finish(
    output: impl Write,
    (width, height): Point,
    heading: &[String],
    picture: impl Into<Box<dyn Node>>,
) -> io::Result<()> {
    let top = 16.0 + 20.0 * heading.len() as f64;
    let width = heading
        .iter()
        .map(|line| 32.0 + LETTER * line.chars().count() as f64)
        .fold(width, f64::max)
        .ceil();
    let mut page = svg::Document::new()
        .set("width", width)
        .set("height", (height + top).ceil())
        .set("viewBox", (0.0, -top, width, (height + top).ceil()))
        .set("font-family", "sans-serif")
        .set("font-size", 13)
        .add(
            Rectangle::new()
                .set("y", -top)
                .set("width", "100%")
                .set("height", "100%")
                .set("fill", "white"),
        );
    for (index, line) in heading.iter().enumerate() {
        let text =
            label((16.0, 18.0 - top + 20.0 * index as f64), line).set("text-anchor", "start");
        page.append(text.set("font-weight", if index == 0 { "bold" } else { "normal" }));
    }
    svg::write(output, &page.add(picture))
}
