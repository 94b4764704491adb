//! A network with its flow, in layers from the sources to the sinks.

use std::io::Write;

use svg::Node;
use svg::node::element::Group;

use super::canvas::{FAINT, Frame, INK, Point, finish, label, rectangle, text_width, wrapped};
use super::choice::Choice;
use super::layout::{Link, lay_out};
use super::shapes::{Card, LINE, SMALL, arrow, short};
use crate::formats::Document;
use crate::model::{
    Arc, ArcId, Detail, Error, Goal, NodeId, Number, Optimal, Outcome, Question, Unbounded, Values,
};
use crate::prove::Solution;

const USED: &str = "#0072b2";
const FULL: &str = "#d55e00";

/// Draws a network with the flow of a solution as SVG. If it is infeasible, the cut is marked. Of more than 60 arcs,
/// only those that carry flow or cross the cut are drawn.
///
/// ```
/// use clusterflow::formats;
///
/// let document = formats::read_problem("p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 5 1\n".as_bytes())?;
/// let mut picture = Vec::new();
/// formats::draw_flow(&mut picture, &document, &document.network.solve()?)?;
/// assert!(String::from_utf8_lossy(&picture).contains("3/5"));
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// If that leaves more than 150 nodes or 250 arcs, or writing fails.
pub fn draw_flow(
    output: impl Write,
    document: &Document,
    solution: &Solution,
) -> Result<(), Error> {
    let flow = match &solution.outcome {
        Outcome::Optimal(Optimal { flow, .. }) | Outcome::Unbounded(Unbounded { flow, .. }) => {
            Some(document.flows_to_show(flow))
        }
        Outcome::Infeasible(_) | Outcome::Stopped(_) => None,
    };
    let is_infeasible = matches!(solution.outcome, Outcome::Infeasible(_));
    let scene = Scene {
        document,
        solution,
        flow: flow.as_deref(),
        is_inside: if is_infeasible {
            document.network.node_set(&document.stranded(solution))
        } else {
            Vec::new()
        },
        limiting: document.limiting_arcs(solution),
    };
    let choice = Choice::of(document, scene.flow, &scene.is_inside)?;
    let (picture, size) = scene.picture(&choice);
    Ok(finish(output, size, &scene.heading(choice.note), picture)?)
}

struct Scene<'a> {
    document: &'a Document,
    solution: &'a Solution,
    flow: Option<&'a Values<ArcId>>,
    /// Per node, if the problem is infeasible: whether it is in the cut.
    is_inside: Vec<bool>,
    /// The arcs that are too narrow then.
    limiting: Vec<ArcId>,
}

impl Scene<'_> {
    fn picture(&self, choice: &Choice) -> (Group, Point) {
        let arc_at = |id: &ArcId| self.document.network.arc_at(id.index());
        let (loops, arcs): (Vec<ArcId>, Vec<ArcId>) =
            choice.arcs.iter().partition(|id| arc_at(id).from == arc_at(id).to);
        let cards: Vec<Card> = choice.nodes.iter().map(|&node| self.card(node, &loops)).collect();
        let link = |id: &ArcId| Link {
            ends: [arc_at(id).from, arc_at(id).to]
                .map(|node| choice.nodes.partition_point(|&other| other < node)),
            label: (text_width(&self.text(*id), SMALL) + 6.0, LINE),
            is_main: self.amount(*id).is_some_and(|x| x != 0) || self.limiting.contains(id),
        };
        let links: Vec<Link> = arcs.iter().map(link).collect();
        let layout = lay_out(&cards.iter().map(Card::size).collect::<Vec<_>>(), &links);

        let greatest = arcs
            .iter()
            .filter_map(|&id| self.amount(id))
            .map(|x| x.abs())
            .max()
            .unwrap_or_default();
        let (mut idle, mut main, mut labels) = (Group::new(), Group::new(), Group::new());
        for (((&id, link), route), &frame) in
            arcs.iter().zip(&links).zip(&layout.routes).zip(&layout.labels)
        {
            let share = self
                .amount(id)
                .and_then(|x| x.abs().checked_div(&greatest))
                .map_or(0.3, |share| share.to_f64());
            let (colour, width) =
                if link.is_main { (self.colour(id), 1.5 + 5.5 * share) } else { (FAINT, 1.0) };
            (if link.is_main { &mut main } else { &mut idle }).append(arrow(route, colour, width));
            labels.append(rectangle(frame).set("rx", 3).set("fill", "white"));
            let ink = if link.is_main { colour } else { "#666666" };
            labels.append(
                label(frame.centre, self.text(id)).set("font-size", SMALL).set("fill", ink),
            );
        }
        let mut picture = Group::new().add(idle).add(main).add(labels);
        for ((&node, card), &frame) in choice.nodes.iter().zip(&cards).zip(&layout.boxes) {
            picture.append(self.framed(node, card, frame));
        }
        (picture, layout.size)
    }

    fn amount(&self, arc: ArcId) -> Option<Number> {
        self.flow?.get(arc)
    }

    fn as_filed(&self, arc: ArcId) -> Arc {
        self.document.as_filed(self.document.network.arc_at(arc.index()))
    }

    fn has_bounds(&self) -> bool {
        matches!(self.document.question, Question::Flow(..) | Question::MaxFlow { .. })
    }

    fn colour(&self, arc: ArcId) -> &'static str {
        let is_full = self.has_bounds() && self.amount(arc) == self.as_filed(arc).capacity;
        if is_full || self.flow.is_none() { FULL } else { USED }
    }

    fn text(&self, id: ArcId) -> String {
        let Arc { capacity, cost, gain, .. } = self.as_filed(id);
        if !self.has_bounds() {
            return short(&cost);
        }
        let amount = self.amount(id).map_or("–".to_owned(), |x| short(&x));
        let mut text = format!("{amount}/{}", capacity.map_or("∞".to_owned(), |most| short(&most)));
        text.extend((cost != 0).then(|| format!(" @{}", short(&cost))));
        text.extend((gain != 1).then(|| format!(" ×{}", short(&gain))));
        text
    }

    /// A loop is a line in its node's box.
    fn card(&self, node: NodeId, loops: &[ArcId]) -> Card {
        let Document { network, capacities, own_demands, .. } = self.document;
        let supply = network.supply.at(node.index());
        let mut notes = Vec::new();
        match own_demands.iter().find(|(at, _)| *at == node) {
            Some((_, demand)) => {
                notes.push(format!("+{} -{}", short(&(&supply + demand)), short(demand)))
            }
            None if supply > 0 => notes.push(format!("+{}", short(&supply))),
            None => notes.extend((supply < 0).then(|| short(&supply))),
        }
        let limited = if self.has_bounds() { "in" } else { "paired" };
        notes.extend(
            capacities
                .iter()
                .filter(|(at, _)| *at == node)
                .map(|(_, most)| format!("at most {} {limited}", short(most))),
        );
        if let Detail::ShortestPaths { distances, .. } = &self.solution.detail {
            notes.extend(
                distances
                    .get(node.index())
                    .into_iter()
                    .flatten()
                    .map(|far| format!("at {}", short(far))),
            );
        }
        let own = loops.iter().filter(|arc| network.ends[arc.index()][0] as usize == node.index());
        notes.extend(own.map(|&arc| format!("loop {}", self.text(arc))));
        Card { name: wrapped(&self.document.node_name(node)), notes }
    }

    fn framed(&self, node: NodeId, card: &Card, frame: Frame) -> Group {
        let supply = self.document.network.supply.at(node.index());
        let (gives, takes) = match &self.document.question {
            Question::MaxFlow { sources, sinks } => {
                (sources.contains(&node), sinks.contains(&node))
            }
            Question::ShortestPaths { sources } => (sources.contains(&node), false),
            Question::Assignment { left, .. } => (left.contains(&node), !left.contains(&node)),
            Question::Flow(..) => (supply > 0, supply < 0),
        };
        let fill = if gives {
            "#d9f0e3"
        } else if takes {
            "#fdecd2"
        } else {
            "#f4f4f4"
        };
        let (stroke, width) =
            if self.is_inside.get(node.index()) == Some(&true) { (FULL, 3.5) } else { (INK, 1.0) };
        card.framed(frame, fill, (stroke, width))
    }

    fn heading(&self, note: Option<String>) -> Vec<String> {
        let outcome = &self.solution.outcome;
        let figure = match outcome {
            Outcome::Optimal(best) => format!(", objective {}", short(&best.objective)),
            Outcome::Infeasible(cut) => format!(", short by {}", short(&cut.shortfall)),
            _ => String::new(),
        };
        let reading = match self.document.question {
            Question::Flow(_, Goal::Greatest) => "Arcs read flow/capacity @profit.",
            Question::Flow(..) => "Arcs read flow/capacity @cost.",
            Question::MaxFlow { .. } => "Arcs read flow/capacity.",
            Question::ShortestPaths { .. } => "Arcs show their lengths.",
            Question::Assignment { .. } => "Arcs show their costs.",
        };
        let key = match (self.is_inside.is_empty(), self.has_bounds()) {
            (false, _) => "The nodes with an orange frame need more than the orange arcs allow.",
            (true, true) => "Orange arcs are full, grey ones empty.",
            (true, false) => "Blue arcs are chosen.",
        };
        [format!("{}{figure}", outcome.status()), format!("{reading} {key}")]
            .into_iter()
            .chain(note)
            .collect()
    }
}
