//! The spanning tree of the expanded graph with its basic clusters, and the topology tree over them.

use clusterflow_invariants::clustering::{Clustering, Level, Role};
use svg::Node;
use svg::node::element::{Circle, Group, Line};

use super::canvas::{Frame, INK, Point, label, rectangle};

const COLOURS: [&str; 10] = [
    "#8dd3c7", "#fdb462", "#bebada", "#fb8072", "#80b1d3", "#b3de69", "#fccde5", "#ffed6f",
    "#ccebc5", "#d9d9d9",
];

/// Between columns, and between rows.
const STEP: Point = (44.0, 44.0);

const CHANGED: &str = "#7b2cbf";

/// What the parts of a clustering are called, and which of them stand out.
pub struct Marks<'a> {
    pub node: &'a dyn Fn(usize) -> String,
    /// `None` for an artificial one.
    pub arc: &'a dyn Fn(usize) -> Option<String>,
    /// Per basic cluster: its place in the alphabet.
    pub letters: Vec<usize>,
    /// Per level and cluster. It is empty if none has changed.
    pub changed: Vec<Vec<bool>>,
}

impl Marks<'_> {
    fn colour(&self, cluster: usize) -> &'static str {
        COLOURS[self.letters[cluster] % COLOURS.len()]
    }

    fn outlined<T: Node>(&self, mut shape: T, level: usize, cluster: usize) -> T {
        let is_changed = self.changed.get(level).is_some_and(|changed| changed[cluster]);
        shape.assign("stroke", if is_changed { CHANGED } else { INK });
        if is_changed {
            shape.assign("stroke-width", 3.5);
        }
        shape
    }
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

pub fn letters(index: usize) -> String {
    index.checked_sub(26).map(|rest| letters(rest / 26)).unwrap_or_default()
        + &char::from(b'A' + (index % 26) as u8).to_string()
}

/// Each node's path is a row, and what hangs from its vertices goes below it.
pub fn spanning_tree(clustering: &Clustering, root: usize, marks: &Marks) -> (Group, Point) {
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
            Some(arc) if (marks.arc)(arc).is_none() => {
                line(from, to).set("stroke-width", 2).set("stroke-dasharray", "5 4")
            }
            Some(_) => line(from, to).set("stroke-width", 2.5),
        });
        if let Some(number) = edge.arc.and_then(marks.arc) {
            let middle = (from.0.midpoint(to.0), from.1.midpoint(to.1));
            picture.append(circle(middle, 9, "white"));
            picture.append(label(middle, number).set("font-size", 11));
        }
    }
    for (index, cluster) in clustering.levels[0].clusters.iter().enumerate() {
        for &vertex in &cluster.members {
            let (x, y) = places[vertex];
            picture.append(marks.outlined(circle((x, y), 17, marks.colour(index)), 0, index));
            picture.append(label((x, y - 4.0), (marks.node)(node_of(vertex))).set("font-size", 11));
            picture.append(label((x, y + 8.0), letters(marks.letters[index])).set("font-size", 9));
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

pub fn topology_tree(Clustering { levels, .. }: &Clustering, marks: &Marks) -> (Group, Point) {
    fn place(
        levels: &[Level],
        marks: &Marks,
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
            boxes.append(marks.outlined(frame.set("fill", marks.colour(id)), 0, id));
            boxes.append(label((x, y), letters(marks.letters[id])));
            return (x, y);
        }
        let children: Vec<Point> = level.clusters[id]
            .members
            .iter()
            .map(|&child| place(below, marks, child, row + 1.0, leaves, lines, boxes))
            .collect();
        let x = children.iter().map(|child| child.0).sum::<f64>() / children.len() as f64;
        children.into_iter().for_each(|child| lines.append(line((x, y), child)));
        boxes.append(marks.outlined(circle((x, y), 6, "white"), below.len(), id));
        (x, y)
    }
    let (mut leaves, mut lines, mut boxes) = (0.0, Group::new(), Group::new());
    place(levels, marks, 0, 0.0, &mut leaves, &mut lines, &mut boxes);
    let title =
        label((16.0, 14.0), "Topology tree").set("text-anchor", "start").set("font-weight", "bold");
    (
        lines.add(boxes).add(title),
        ((STEP.0 * (leaves + 1.0)).max(130.0), 40.0 + STEP.1 * levels.len() as f64),
    )
}
