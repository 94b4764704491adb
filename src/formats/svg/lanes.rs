//! From the points of a layered layout to routes that touch no box and no other label. A route is level within
//! each layer, and climbs only between two.

use super::canvas::{Frame, Point};

/// A level stretch of a route, in the direction of its arc.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub from: f64,
    pub to: f64,
    pub y: f64,
}

/// An arc between two boxes, with its points in the layers between them. It has at least one.
pub struct Way {
    pub ends: [usize; 2],
    pub points: Vec<Point>,
}

pub fn routes(boxes: &[Frame], labels: &[Frame], ways: &[Way]) -> Vec<Vec<Stretch>> {
    let half_layer = |x: f64| {
        let there = boxes.iter().chain(labels).filter(|frame| (frame.centre.0 - x).abs() < 1.0);
        there.map(|frame| frame.size.0 / 2.0).fold(0.0, f64::max)
    };
    let route = |(index, way): (usize, &Way)| {
        let [first, last] = way.ends.map(|end| boxes[end]);
        let onward = (last.centre.0 - first.centre.0).signum();
        let stretch = |(x, y): Point, before: f64, after: f64| Stretch {
            from: x + onward * before,
            to: x + onward * after,
            y,
        };
        let [leaving, arriving] =
            [0, 1].map(|end| (boxes[way.ends[end]].centre.0, port(boxes, ways, index, end)));
        let between = way
            .points
            .iter()
            .map(|&point| stretch(point, -half_layer(point.0), half_layer(point.0)));
        let start = stretch(leaving, first.size.0 / 2.0, half_layer(leaving.0));
        let end = stretch(arriving, -half_layer(arriving.0), -last.size.0 / 2.0);
        [start].into_iter().chain(between).chain([end]).collect()
    };
    ways.iter().enumerate().map(route).collect()
}

/// The height at which one end of a way meets its box. The ways on one side are spread over it in their order.
fn port(boxes: &[Frame], ways: &[Way], index: usize, end: usize) -> f64 {
    let (node, Frame { centre, size }) = (ways[index].ends[end], boxes[ways[index].ends[end]]);
    let next =
        |way: &Way, end: usize| *[way.points.first(), way.points.last()][end].unwrap_or(&centre);
    let own = next(&ways[index], end);
    let at_box = ways.iter().flat_map(|way| {
        (0..2).filter(move |&end| way.ends[end] == node).map(move |end| next(way, end))
    });
    let heights: Vec<f64> = at_box
        .filter(|other| (other.0 > centre.0) == (own.0 > centre.0))
        .map(|other| other.1)
        .collect();
    let above = heights.iter().filter(|&&height| height < own.1).count();
    centre.1 + (size.1 - 6.0) * ((above as f64 + 0.5) / heights.len() as f64 - 0.5)
}
