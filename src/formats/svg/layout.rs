//! Places boxes and arcs in layers from left to right, by dagre's version of Sugiyama's method. Each label takes
//! room in a layer of its own, so none overlaps another.

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, GraphLabel, LayoutOptions, NodeLabel, RankDir};

use super::canvas::{Frame, Point};
use super::lanes::{Stretch, Way, routes};

const MARGIN: f64 = 16.0;

/// An arc between two boxes, by their places in the list of those.
pub struct Link {
    pub ends: [usize; 2],
    /// The size of its label.
    pub label: Point,
    /// Whether it matters more than others that it is short and points to the right.
    pub is_main: bool,
}

pub struct Layout {
    pub size: Point,
    pub boxes: Vec<Frame>,
    /// Per link.
    pub labels: Vec<Frame>,
    pub routes: Vec<Vec<Stretch>>,
}

/// `boxes` are sizes. No link is a loop.
pub fn lay_out(boxes: &[Point], links: &[Link]) -> Layout {
    let mut graph =
        Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: false });
    for (index, &(width, height)) in boxes.iter().enumerate() {
        graph.set_node(key(index), Some(NodeLabel { width, height, ..NodeLabel::default() }));
    }
    let turned = against_the_main_links(boxes.len(), links);
    let ends = |index: usize| {
        let [from, to] = links[index].ends.map(key);
        if turned[index] { [to, from] } else { [from, to] }
    };
    for (index, &Link { label: (width, height), is_main, .. }) in links.iter().enumerate() {
        let weight = if is_main { 4 } else { 1 };
        let label =
            EdgeLabel { width, height, weight, labelpos: LabelPos::Center, ..EdgeLabel::default() };
        let [from, to] = ends(index);
        graph.set_edge(from, to, Some(label), Some(&key(index)));
    }
    if !boxes.is_empty() {
        let spacing = LayoutOptions {
            nodesep: 18.0,
            edgesep: 8.0,
            ranksep: 80.0 + 1.5 * links.len().min(100) as f64,
            ..LayoutOptions::default()
        };
        dagre::layout(
            &mut graph,
            Some(LayoutOptions {
                rankdir: RankDir::LR,
                marginx: MARGIN,
                marginy: MARGIN,
                ..spacing
            }),
        );
    }

    let at = |x: Option<f64>, y: Option<f64>| x.zip(y).unwrap_or_default();
    let frame = |(index, &size): (usize, &Point)| {
        let centre = graph.node(&key(index)).map(|node| at(node.x, node.y));
        Frame { centre: centre.unwrap_or_default(), size }
    };
    let boxes: Vec<Frame> = boxes.iter().enumerate().map(frame).collect();
    let (mut labels, mut ways) = (Vec::new(), Vec::new());
    for (index, link) in links.iter().enumerate() {
        let [from, to] = ends(index);
        let edge = graph.edge(&from, &to, Some(&key(index))).cloned().unwrap_or_default();
        // The first and the last are on the rims.
        let inner = edge.points.iter().skip(1).take(edge.points.len().saturating_sub(2));
        let mut points: Vec<Point> = inner.map(|point| (point.x, point.y)).collect();
        if turned[index] {
            points.reverse();
        }
        labels.push(Frame { centre: at(edge.x, edge.y), size: link.label });
        ways.push(Way { ends: link.ends, points });
    }
    let size = graph.graph_label::<GraphLabel>().map(|whole| (whole.width, whole.height));
    Layout { size: size.unwrap_or_default(), routes: routes(&boxes, &labels, &ways), boxes, labels }
}

fn key(index: usize) -> String {
    format!("n{index}")
}

/// Per link: whether it has to point left, because it would close a cycle. The main links get their way first.
fn against_the_main_links(boxes: usize, links: &[Link]) -> Vec<bool> {
    let mut leads_to: Vec<Vec<bool>> =
        (0..boxes).map(|from| (0..boxes).map(|to| to == from).collect()).collect();
    let mut order: Vec<usize> = (0..links.len()).collect();
    order.sort_by_key(|&index| !links[index].is_main);
    let mut turned = vec![false; links.len()];
    for index in order {
        let [from, to] = links[index].ends;
        turned[index] = leads_to[to][from];
        if !turned[index] {
            let onward = leads_to[to].clone();
            for row in leads_to.iter_mut().filter(|row| row[from]) {
                row.iter_mut().zip(&onward).for_each(|(known, more)| *known |= more);
            }
        }
    }
    turned
}
