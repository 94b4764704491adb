//! The spanning tree of the expanded graph with its basic clusters, and the topology tree over them.

use std::io::Write;

use clusterflow_invariants::clustering::{Clustering, Role};
use svg::Node;
use svg::node::element::{Circle, Group, Line};

use super::canvas::{Frame, INK, Point, finish, label, rectangle, refuse_if_larger, short_name};
use crate::formats::Document;
use crate::model::Error;
use crate::solver::{Options, Rule, Run};

const COLOURS: [&str; 10] = [
    "#8dd3c7", "#fdb462", "#bebada", "#fb8072", "#80b1d3", "#b3de69", "#fccde5", "#ffed6f",
    "#ccebc5", "#d9d9d9",
];

/// Between columns, and between rows.
const STEP: Point = (44.0, 44.0);

/// Draws, as SVG, the basis at which a solve with these options ends: set
/// [`max_pivots`](Options::max_pivots) to choose the pivot. The rule must be one that clusters the
/// whole tree; `Auto` stands for `Dantzig`. The default cluster size here is 4.
///
/// ```
/// use clusterflow::{Options, formats};
///
/// let document = formats::read_problem("p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 5 1\n".as_bytes())?;
/// let mut picture = Vec::new();
/// formats::draw_basis(&mut picture, &document, &Options::new().max_pivots(0))?;
/// assert!(String::from_utf8_lossy(&picture).contains("Topology tree"));
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// If the network has more than 30 nodes or 60 arcs, the solve has no such basis, or writing fails.
pub fn draw_basis(output: impl Write, document: &Document, options: &Options) -> Result<(), Error> {
    refuse_if_larger(document, 30, 60)?;
    let rule = if options.rule == Rule::Auto { Rule::Dantzig } else { options.rule };
    if !matches!(rule, Rule::Dantzig | Rule::Dual | Rule::Greedy) || document.network.has_gains() {
        bail!(
            "only `dantzig`, `dual` and `greedy`, with no gains, have a topology tree over the whole basis"
        );
    }
    let options =
        options.clone().rule(rule).reference(false).cluster_size(options.cluster_size.unwrap_or(4));
    let problem = document.problem()?;
    let options = options.tolerance(0.0);
    let run = &mut Run { keeps_clustering: true, ..Run::start(&options) };
    let (solution, clustering) = (problem.solve_in(run)?, run.clustering.take());
    let clustering = clustering.ok_or_else(|| {
        Error::Invalid(format!(
            "the problem is {} before any basis is built",
            solution.outcome.status()
        ))
    })?;

    let root = problem.reduced().node_count();
    let name = |node: usize| match node {
        _ if node == root => "root".to_owned(),
        _ if node >= document.network.node_count() && document.is_table() => String::new(),
        _ if node >= document.network.node_count() => "hub".to_owned(),
        _ => short_name(document, node, 4),
    };
    let (tree, tree_size) = spanning_tree(&clustering, root, problem.reduced().arc_count(), name);
    let (topology, topology_size) = topology_tree(&clustering);
    let picture = Group::new()
        .add(tree)
        .add(topology.set("transform", format!("translate(0 {})", tree_size.1)));
    let heading = [
        format!(
            "The basis after {} pivots of {rule}, in clusters of order {}",
            solution.pivots, clustering.order
        ),
        "Each node is a path of vertices, one per arc. Colours and letters are the basic clusters."
            .to_owned(),
        "Thick edges are tree arcs, with their numbers; dashed ones are artificial.".to_owned(),
    ];
    Ok(finish(
        output,
        (tree_size.0.max(topology_size.0), tree_size.1 + topology_size.1),
        &heading,
        picture,
    )?)
}

fn line(from: Point, to: Point) -> Line {
    Line::new()
        .set("x1", from.0)
        .set("y1", from.1)
        .set("x2", to.0)
        .set("y2", to.1)
        .set("stroke", INK)
}

fn circle((x, y): Point, radius: u32, fill: &str) -> Circle {
    Circle::new().set("cx", x).set("cy", y).set("r", radius).set("fill", fill)
}

fn letters(index: usize) -> String {
    index.checked_sub(26).map(|rest| letters(rest / 26)).unwrap_or_default()
        + &char::from(b'A' + (index % 26) as u8).to_string()
}

/// Each node's path is a row, and what hangs from its vertices goes below it.
fn spanning_tree(
    clustering: &Clustering,
    root: usize,
    real: usize,
    name: impl Fn(usize) -> String,
) -> (Group, Point) {
    let tree: Vec<_> = clustering.edges.iter().filter(|edge| edge.role == Role::Tree).collect();
    let node_of = |vertex: usize| clustering.vertices[vertex].node;
    let mut places = vec![(0.0, 0.0); clustering.vertices.len()];
    // Per row: the first column that is free. A path goes as nearly under its parent as that allows.
    let mut free: Vec<usize> = Vec::new();
    let mut waiting = vec![(root, usize::MAX, 0, 0_usize)];
    while let Some((node, entry, row, wish)) = waiting.pop() {
        let path: Vec<usize> =
            (0..places.len()).filter(|&vertex| node_of(vertex) == node).collect();
        free.resize(free.len().max(row + 1), 0);
        let first = free[row]
            .max(wish.saturating_sub(path.iter().position(|&vertex| vertex == entry).unwrap_or(0)));
        free[row] = first + path.len() + 1;
        for (index, &vertex) in path.iter().enumerate().rev() {
            places[vertex] =
                (STEP.0 * (first + index + 1) as f64, 40.0 + 1.8 * STEP.1 * row as f64);
            let arc = tree.iter().find(|edge| {
                edge.arc.is_some() && [edge.from, edge.to].contains(&vertex) && vertex != entry
            });
            waiting.extend(
                arc.map(|edge| edge.from + edge.to - vertex)
                    .map(|below| (node_of(below), below, row + 1, first + index)),
            );
        }
    }
    let mut picture = Group::new();
    for edge in tree {
        let (from, to) = (places[edge.from], places[edge.to]);
        // An arc runs from the foot of one circle to the top of the other, clear of their neighbours.
        let drop = if edge.arc.is_some() { 17.0_f64.copysign(to.1 - from.1) } else { 0.0 };
        let (from, to) = ((from.0, from.1 + drop), (to.0, to.1 - drop));
        picture.append(match edge.arc {
            None => line(from, to),
            Some(arc) if arc >= real => {
                line(from, to).set("stroke-width", 2).set("stroke-dasharray", "5 4")
            }
            Some(_) => line(from, to).set("stroke-width", 2.5),
        });
        if let Some(arc) = edge.arc.filter(|&arc| arc < real) {
            let middle = (from.0.midpoint(to.0), from.1.midpoint(to.1));
            picture.append(circle(middle, 9, "white"));
            picture.append(label(middle, (arc + 1).to_string()).set("font-size", 11));
        }
    }
    for (index, cluster) in clustering.levels[0].clusters.iter().enumerate() {
        for &vertex in &cluster.members {
            let (x, y) = places[vertex];
            picture.append(circle((x, y), 17, COLOURS[index % COLOURS.len()]).set("stroke", INK));
            picture.append(label((x, y - 4.0), name(node_of(vertex))).set("font-size", 11));
            picture.append(label((x, y + 8.0), letters(index)).set("font-size", 9));
        }
    }
    (
        picture,
        (
            STEP.0 * free.iter().max().map_or(0.0, |&columns| columns as f64),
            10.0 + 1.8 * STEP.1 * free.len() as f64,
        ),
    )
}

fn topology_tree(Clustering { levels, .. }: &Clustering) -> (Group, Point) {
    fn place(
        levels: &[clusterflow_invariants::clustering::Level],
        id: usize,
        row: f64,
        leaves: &mut f64,
        lines: &mut Group,
        boxes: &mut Group,
    ) -> Point {
        let (level, below) = (&levels[levels.len() - 1], &levels[..levels.len() - 1]);
        let y = 50.0 + STEP.1 * row;
        if below.is_empty() {
            *leaves += 1.0;
            let x = STEP.0 * *leaves;
            let frame = rectangle(Frame { centre: (x, y), size: (30.0, 24.0) }).set("rx", 5);
            boxes.append(frame.set("fill", COLOURS[id % COLOURS.len()]).set("stroke", INK));
            boxes.append(label((x, y), letters(id)));
            return (x, y);
        }
        let children: Vec<Point> = level.clusters[id]
            .members
            .iter()
            .map(|&child| place(below, child, row + 1.0, leaves, lines, boxes))
            .collect();
        let x = children.iter().map(|child| child.0).sum::<f64>() / children.len() as f64;
        children.into_iter().for_each(|child| lines.append(line((x, y), child)));
        boxes.append(circle((x, y), 6, "white").set("stroke", INK));
        (x, y)
    }
    let (mut leaves, mut lines, mut boxes) = (0.0, Group::new(), Group::new());
    place(levels, 0, 0.0, &mut leaves, &mut lines, &mut boxes);
    let title =
        label((16.0, 14.0), "Topology tree").set("text-anchor", "start").set("font-weight", "bold");
    (lines.add(boxes).add(title), (STEP.0 * (leaves + 1.0), 40.0 + STEP.1 * levels.len() as f64))
}
