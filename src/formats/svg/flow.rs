//! A network with its flow, in layers from the sources to the sinks.

use std::collections::{HashMap, VecDeque};
use std::io::Write;

use svg::Node;
use svg::node::element::{Group, Path, Polygon, Rectangle};

use super::canvas::{FAINT, INK, LETTER, Point, finish, label, refuse_if_larger, short_name};
use crate::formats::Document;
use crate::formats::fields::printable;
use crate::model::{Error, Network, Number, Optimal, Outcome, Unbounded};
use crate::solver::Solution;

const USED: &str = "#0072b2";
const FULL: &str = "#d55e00";

/// Half the height of a node's box.
const HALF: f64 = 19.0;

/// Draws a network with the flow of a solution as SVG. If it is infeasible, the cut is marked.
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
/// If the network has more than 60 nodes or 200 arcs, or writing fails.
pub fn draw_flow(
    output: impl Write,
    document: &Document,
    solution: &Solution,
) -> Result<(), Error> {
    document.fits_a_picture()?;
    let network = &document.network;
    let names: Vec<String> =
        (0..network.node_count()).map(|node| short_name(document, node, 18)).collect();
    let half_width = names
        .iter()
        .map(|name| 10.0 + LETTER * name.chars().count() as f64 / 2.0)
        .fold(26.0, f64::max);
    let (places, size) = layers(network, 150.0 + 2.0 * half_width);
    let (flow, cut) = match &solution.outcome {
        Outcome::Optimal(Optimal { flow, .. }) | Outcome::Unbounded(Unbounded { flow, .. }) => {
            (Some(flow), vec![])
        }
        Outcome::Infeasible(infeasible) => (None, infeasible.nodes().collect()),
        Outcome::Stopped(_) => (None, vec![]),
    };

    let (mut picture, mut labels, mut between) = (Group::new(), Group::new(), HashMap::new());
    for (id, arc) in network.arcs() {
        let [from, to] = [arc.from, arc.to].map(|node| places[node.index()]);
        let x = flow.and_then(|flow| flow.get(id));
        let (colour, width) = match &x {
            Some(x) if *x != 0 => (if Some(x) == arc.capacity.as_ref() { FULL } else { USED }, 2.5),
            _ => (FAINT, 1.2),
        };
        let earlier =
            between.entry((arc.from, arc.to)).and_modify(|count| *count += 1.0).or_insert(0.0);
        let opposed = network.arcs().any(|(_, other)| (other.from, other.to) == (arc.to, arc.from));
        let curve = route(from, to, half_width, *earlier, opposed, &places);
        let [a, b, c, d] = curve.map(|(x, y)| format!("{x:.1} {y:.1}"));
        picture.append(
            Path::new()
                .set("d", format!("M {a} C {b} {c} {d}"))
                .set("fill", "none")
                .set("stroke", colour)
                .set("stroke-width", width),
        );
        picture.append(arrow_head(curve[2], curve[3]).set("fill", colour));

        let unit = if document.is_calvin() { arc.gain.clone() } else { Number::ONE };
        let amounts =
            [x, arc.capacity].map(|amount| amount.map(|amount| short(&(&amount * &unit))));
        let gain = if arc.gain == 1 { String::new() } else { format!(" ×{}", short(&arc.gain)) };
        let cost = if arc.cost == 0 {
            String::new()
        } else {
            format!(" @{}", short(&arc.cost.checked_div(&unit).unwrap_or_default()))
        };
        let text = format!(
            "{}/{}{cost}{gain}",
            amounts[0].as_deref().unwrap_or("–"),
            amounts[1].as_deref().unwrap_or("∞")
        );
        // Labels sit off the middle, where crossing arcs would pile them up.
        let ((x, y), wide) =
            (along(curve, if from == to { 0.5 } else { 0.36 }), 6.4 * text.chars().count() as f64);
        labels.append(
            Rectangle::new()
                .set("x", (x - wide / 2.0).round())
                .set("y", y.round() - 7.0)
                .set("width", wide.round())
                .set("height", 14)
                .set("fill", "white")
                .set("opacity", 0.85),
        );
        labels.append(
            label((x, y), text)
                .set("font-size", 11)
                .set("fill", if colour == FAINT { "#666666" } else { colour }),
        );
    }
    picture.append(labels);
    for (((node, supply), &(x, y)), name) in network.nodes().zip(&places).zip(names) {
        let fill = if supply > 0 {
            "#d9f0e3"
        } else if supply < 0 {
            "#fdecd2"
        } else {
            "#f4f4f4"
        };
        let frame = Rectangle::new()
            .set("x", x - half_width)
            .set("y", y - HALF)
            .set("width", 2.0 * half_width)
            .set("height", 2.0 * HALF)
            .set("rx", 8);
        let (stroke, width) = if cut.contains(&node) { (FULL, 3.5) } else { (INK, 1.0) };
        picture.append(frame.set("fill", fill).set("stroke", stroke).set("stroke-width", width));
        picture.append(label((x, if supply == 0 { y } else { y - 7.0 }), name));
        if supply != 0 {
            picture.append(
                label(
                    (x, y + 9.0),
                    format!("{}{}", if supply > 0 { "+" } else { "" }, short(&supply)),
                )
                .set("font-size", 11),
            );
        }
    }
    let objective =
        solution.outcome.objective().map(|objective| format!(", objective {}", short(objective)));
    let key = if cut.is_empty() {
        "Orange arcs are full, grey ones empty."
    } else {
        "The nodes of the cut have an orange frame."
    };
    let heading = [
        format!("{}{}", solution.outcome.status(), objective.unwrap_or_default()),
        format!("Arcs read flow/capacity @cost. {key}"),
    ];
    Ok(finish(output, size, &heading, picture)?)
}

impl Document {
    /// Checks that [`draw_flow`] can draw it, which is worth knowing before a long solve.
    ///
    /// # Errors
    /// If it is too large.
    pub fn fits_a_picture(&self) -> Result<(), Error> {
        refuse_if_larger(self, 60, 200)
    }
}

fn short(number: &Number) -> String {
    let exact = number.to_string();
    if exact.len() <= 9 { exact } else { printable(&format!("≈{:.3e}", number.to_f64()), 12) }
}

/// Each node's place, and the size of the picture.
fn layers(network: &Network, spacing: f64) -> (Vec<Point>, Point) {
    let (nodes, ends) = (network.node_count(), &network.ends);
    let mut layer = vec![None; nodes];
    let entered = |node: usize| ends.iter().any(|&[from, to]| to as usize == node && from != to);
    let sources = (0..nodes).filter(|&node| {
        network.supply.at(node) > 0 || (!entered(node) && network.supply.at(node) == 0)
    });
    for starts in [sources.collect()].into_iter().chain((0..nodes).map(|node| vec![node])) {
        let mut queue: VecDeque<(usize, usize)> =
            starts.into_iter().map(|node| (node, 0)).collect();
        while let Some((node, depth)) = queue.pop_front() {
            if layer[node].is_none() {
                layer[node] = Some(depth);
                queue.extend(
                    ends.iter()
                        .filter(|ends| ends[0] as usize == node)
                        .map(|ends| (ends[1] as usize, depth + 1)),
                );
            }
        }
    }
    let is_sink = |node: usize| network.supply.at(node) < 0;
    let last = (0..nodes)
        .filter(|&node| !is_sink(node))
        .filter_map(|node| layer[node])
        .max()
        .map_or(0, |depth| depth + 1);
    let mut columns = vec![Vec::new(); last + 1];
    (0..nodes).for_each(|node| {
        columns[if is_sink(node) { last } else { layer[node].unwrap_or(0) }].push(node)
    });
    columns.retain(|column| !column.is_empty());

    let height = 60.0 + 120.0 * columns.iter().map(Vec::len).max().unwrap_or(0) as f64;
    let mut places = vec![(0.0, height / 2.0); nodes];
    for (index, column) in columns.iter_mut().enumerate() {
        // Nodes go in the order of where their arcs come from, so that fewer arcs cross.
        let pull = |node: usize| {
            let from: Vec<f64> = ends
                .iter()
                .filter(|ends| ends[1] as usize == node)
                .map(|ends| places[ends[0] as usize].1)
                .collect();
            from.iter().sum::<f64>() / from.len().max(1) as f64
        };
        column.sort_by(|&a, &b| pull(a).total_cmp(&pull(b)));
        for (row, &node) in column.iter().enumerate() {
            places[node] = (
                spacing * (index as f64 + 0.5),
                40.0 + (height - 60.0) * (row as f64 + 0.5) / column.len() as f64,
            );
        }
    }
    (places, (spacing * columns.len() as f64, height))
}

/// A cubic curve between two boxes. It bends to stay clear of `earlier` arcs with the same ends, of an
/// opposed arc, and of other nodes.
fn route(
    from: Point,
    to: Point,
    half_width: f64,
    earlier: f64,
    opposed: bool,
    places: &[Point],
) -> [Point; 4] {
    if from == to {
        let ((x, y), rise) = (from, 44.0 + 22.0 * earlier);
        return [
            (x - 10.0, y - HALF),
            (x - 30.0, y - HALF - rise),
            (x + 30.0, y - HALF - rise),
            (x + 10.0, y - HALF),
        ];
    }
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let bent = |bend: f64| {
        let control = |t: f64| {
            (from.0 + t * dx + bend * dy / dx.hypot(dy), from.1 + t * dy - bend * dx / dx.hypot(dy))
        };
        let rim = |(x, y): Point, toward: Point| {
            let share = (half_width / (toward.0 - x).abs()).min(HALF / (toward.1 - y).abs());
            (x + share * (toward.0 - x), y + share * (toward.1 - y))
        };
        [rim(from, control(0.33)), control(0.33), control(0.67), rim(to, control(0.67))]
    };
    let hits = |curve: [Point; 4], &(x, y): &Point| {
        (1..20)
            .map(|step| along(curve, f64::from(step) / 20.0))
            .any(|at| (at.0 - x).abs() < half_width + 6.0 && (at.1 - y).abs() < HALF + 6.0)
    };
    let bends =
        (0..6).map(|more| f64::from(u8::from(opposed)) * 20.0 + 28.0 * (earlier + f64::from(more)));
    let curves: Vec<_> = bends.map(bent).collect();
    let clear = curves.iter().find(|&&curve| {
        !places.iter().any(|place| ![from, to].contains(place) && hits(curve, place))
    });
    *clear.unwrap_or(&curves[0])
}

fn along(curve: [Point; 4], t: f64) -> Point {
    let weights =
        [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
    curve.iter().zip(weights).fold((0.0, 0.0), |sum, (point, weight)| {
        (sum.0 + weight * point.0, sum.1 + weight * point.1)
    })
}

fn arrow_head(from: Point, tip: Point) -> Polygon {
    let angle = (from.1 - tip.1).atan2(from.0 - tip.0);
    let corners = [(0.0, 0.0), (12.0, angle - 0.38), (12.0, angle + 0.38)];
    let corners = corners.map(|(length, angle): Point| {
        format!("{:.1},{:.1}", tip.0 + length * angle.cos(), tip.1 + length * angle.sin())
    });
    Polygon::new().set("points", corners.join(" "))
}
