//! The network of a step, as a picture and as a table. The steps of one scene share their layout.

use clusterflow_invariants::Exact;
use clusterflow_invariants::basis::State;
use svg::Node;
use svg::node::element::Group;

use super::html::{row, tag};
use super::step::Step;
use super::words::Words;
use crate::formats::svg::canvas::{FAINT, INK, Point, label, rectangle, text_width, wrapped};
use crate::formats::svg::layout::{Layout, Link, lay_out};
use crate::formats::svg::shapes::{Card, LINE, SMALL, arrow, short};
use crate::model::Number;

pub struct Map<'a> {
    words: &'a Words<'a>,
    /// The arcs that are drawn as arrows: all but the loops, and the artificial arcs that are never basic.
    arcs: Vec<usize>,
    layout: Layout,
}

impl<'a> Map<'a> {
    /// There is at least one step.
    pub fn of(steps: &[Step], words: &'a Words<'a>) -> Map<'a> {
        let network = &steps[0].scene.network;
        let ends = |arc: usize| [network.arcs[arc].from, network.arcs[arc].to];
        let is_drawn = |&arc: &usize| {
            ends(arc)[0] != ends(arc)[1] && steps.iter().any(|step| is_shown(step, arc, words))
        };
        let arcs: Vec<usize> = (0..network.arcs.len()).filter(is_drawn).collect();
        let link = |&arc: &usize| {
            let widths = steps.iter().map(|step| text_width(&caption(step, arc, words), SMALL));
            let is_main = !words.is_artificial(steps[0].scene, arc);
            Link { ends: ends(arc), label: (widths.fold(0.0, f64::max) + 6.0, LINE), is_main }
        };
        let size = |node: usize| {
            let sizes = steps.iter().map(|step| card(step, node, words).size());
            sizes.fold((0.0, 0.0), |most: Point, size| (most.0.max(size.0), most.1.max(size.1)))
        };
        let boxes: Vec<Point> = (0..network.supplies.len()).map(size).collect();
        Map { words, layout: lay_out(&boxes, &arcs.iter().map(link).collect::<Vec<_>>()), arcs }
    }

    pub fn picture(&self, step: &Step) -> (Group, Point) {
        let Layout { size, boxes, labels, routes } = &self.layout;
        let (mut idle, mut main, mut captions) = (Group::new(), Group::new(), Group::new());
        for ((&arc, route), &frame) in self.arcs.iter().zip(routes).zip(labels) {
            if !is_shown(step, arc, self.words) {
                continue;
            }
            let (colour, width) = match step.part(arc) {
                "entering" => ("#008a5e", 4.5),
                "leaving" => ("#c8350a", 4.5),
                "cycle" => ("#0072b2", 3.5),
                "tree" => (INK, 2.5),
                _ => (FAINT, 1.0),
            };
            let mut line = arrow(route, colour, width);
            if self.words.is_artificial(step.scene, arc) {
                line.assign("stroke-dasharray", "7 5");
            }
            (if colour == FAINT { &mut idle } else { &mut main }).append(line);
            captions.append(rectangle(frame).set("rx", 3).set("fill", "white"));
            let text = label(frame.centre, caption(step, arc, self.words)).set("font-size", SMALL);
            captions.append(text.set("fill", if colour == FAINT { "#666666" } else { colour }));
        }
        let mut picture = Group::new().add(idle).add(main).add(captions);
        for (node, &frame) in boxes.iter().enumerate() {
            let fill = if node == step.basis.root { "white" } else { "#f4f4f4" };
            picture.append(card(step, node, self.words).framed(frame, fill, (INK, 1.0)));
        }
        (picture, *size)
    }
}

fn is_shown(step: &Step, arc: usize, words: &Words) -> bool {
    !words.is_artificial(step.scene, arc) || step.part(arc) != "idle"
}

fn caption(step: &Step, arc: usize, words: &Words) -> String {
    let (found, [_, most]) = (&step.scene.network.arcs[arc], words.bounds(step, arc));
    let (number, cost) = (Words::number(step.scene, arc), short(&step.in_cost(&found.cost)));
    let mut text = format!("#{number}: {} of {most} @{cost}", words.flow(step, arc));
    let gain = Number::from_exact(&found.gain);
    text.extend((found.gain != Exact::ONE).then(|| format!(" ×{}", short(&gain))));
    text
}

/// A loop is a line in its node's box.
fn card(step: &Step, node: usize, words: &Words) -> Card {
    let arcs = &step.scene.network.arcs;
    let loops = (0..arcs.len()).filter(|&arc| [arcs[arc].from, arcs[arc].to] == [node; 2]);
    let mut notes = vec![format!("π {}", short(&step.in_cost(&step.view.potentials[node])))];
    notes.extend(loops.map(|arc| format!("{} loop {}", step.part(arc), caption(step, arc, words))));
    Card { name: wrapped(&words.node(node)), notes }
}

pub fn table(step: &Step, words: &Words) -> String {
    let head = ["Arc", "Ends", "Flow", "Bounds", "Reduced cost", "Change a unit", "Part"];
    let line = |arc: usize| {
        let is_listed = step.candidates.as_ref().is_some_and(|list| list.contains(&arc));
        let part = match step.part(arc) {
            "idle" if is_listed => "candidate",
            "idle" if step.basis.states[arc] == State::Upper => "full",
            "idle" => "",
            part => part,
        };
        let rate = Number::from_exact(&step.view.rates[arc]);
        let cells = [
            format!("{} {}", words.kind(step.scene, arc), Words::number(step.scene, arc)),
            words.ends(step.scene, arc),
            words.flow(step, arc),
            words.bounds(step, arc).join(" to "),
            short(&step.reduced_cost(arc)),
            if rate == 0 { String::new() } else { short(&rate) },
            part.to_owned(),
        ];
        row(part, "td", cells)
    };
    let lines = (0..step.basis.flow.len()).filter(|&arc| is_shown(step, arc, words)).map(line);
    tag("table", "", &(row("", "th", head) + &lines.collect::<String>()))
}
