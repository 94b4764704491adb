//! The boxes, arrows and numbers of a network.

use svg::Node;
use svg::node::element::{Group, Path, Polygon};

use super::canvas::{Frame, Point, label, rectangle, text_width};
use super::lanes::Stretch;
use crate::formats::fields::printable;
use crate::model::Number;

/// The height of a line in a box, and the size of all letters but a name's.
pub const LINE: f64 = 16.0;
pub const SMALL: f64 = 11.0;

/// A node's text.
pub struct Card {
    pub name: Vec<String>,
    pub notes: Vec<String>,
}

impl Card {
    pub fn size(&self) -> Point {
        let widths = self.name.iter().map(|line| text_width(line, 13.0));
        let width = widths
            .chain(self.notes.iter().map(|line| text_width(line, SMALL)))
            .fold(24.0, f64::max);
        (width + 16.0, LINE * (self.name.len() + self.notes.len()) as f64 + 14.0)
    }

    pub fn framed(&self, frame: Frame, fill: &str, (stroke, width): (&str, f64)) -> Group {
        let (x, y) = frame.centre;
        let frame = rectangle(frame).set("rx", 8).set("fill", fill);
        let mut group = Group::new().add(frame.set("stroke", stroke).set("stroke-width", width));
        let top = y - LINE * (self.name.len() + self.notes.len() - 1) as f64 / 2.0;
        for (index, line) in self.name.iter().chain(&self.notes).enumerate() {
            let text = label((x, top + LINE * index as f64), line);
            group.append(if index < self.name.len() { text } else { text.set("font-size", SMALL) });
        }
        group
    }
}

pub fn short(number: &Number) -> String {
    let (exact, near) = (number.to_string(), number.to_f64());
    match exact.len() {
        ..=9 => exact,
        _ if (1.0..1e6).contains(&near.abs()) => format!("≈{near:.2}"),
        _ => printable(&format!("≈{near:.3e}"), 12),
    }
}

pub fn arrow(route: &[Stretch], colour: &str, width: f64) -> Group {
    let [first, .., last] = *route else { return Group::new() };
    let (length, onward) = (7.0 + width, (last.to - first.from).signum());
    let base = last.to - onward * length;
    let mut data = format!("M {:.1} {:.1}", first.from, first.y);
    for (index, pair) in route.windows(2).enumerate() {
        let is_last = index + 2 == route.len();
        let (start, end) = (pair[0].to, pair[1].from - if is_last { onward * length } else { 0.0 });
        let (middle, [before, after]) = (start.midpoint(end), [pair[0].y, pair[1].y]);
        data += &format!(
            " H {start:.1} C {middle:.1} {before:.1} {middle:.1} {after:.1} {end:.1} {after:.1}"
        );
    }
    data += &format!(" H {base:.1}");
    let corners =
        [(last.to, last.y), (base, last.y - 0.45 * length), (base, last.y + 0.45 * length)];
    let head =
        Polygon::new().set("points", corners.map(|(x, y)| format!("{x:.1},{y:.1}")).join(" "));
    let line =
        Path::new().set("d", data).set("fill", "none").set("stroke-width", format!("{width:.1}"));
    Group::new().add(line.set("stroke", colour)).add(head.set("fill", colour))
}
