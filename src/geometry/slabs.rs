//! The vertex of a lower hull with the least x·s + y·t + z, in O(log n) time in the worst case. This is
//! Sarnak and Tarjan's point location, in the plane of s and t.
//!
//! Hold t fixed. The vertices that are least for some s are *alive*, and in the order of x their values
//! are convex, so a binary search finds the least. A face whose plane is z = a·x + b·y + c makes its
//! corners tie at t = −b. So a vertex is alive from the least to the greatest t of its faces, and without
//! end where the rim of the hull faces that way. A persistent search tree holds those alive in each
//! *slab* between two such t, in O(n log n) space.

use std::cmp::Ordering;

use super::polytope::LowerFace;
use crate::model::Real;

pub struct Slabs<F> {
    /// The t at which each slab but the first starts.
    starts: Vec<F>,
    /// Per slab.
    roots: Vec<u32>,
    nodes: Vec<Node>,
}

/// The vertices that are alive in a range of the order by x.
#[derive(Clone, Copy)]
struct Node {
    first: u32,
    last: u32,
    halves: [u32; 2],
}

/// The node of a range with none alive. Its ends are some point, should rounding leave a slab empty.
const EMPTY: u32 = 0;

/// When a vertex is alive: from the first time on, and before the second.
type Life<F> = [Time<F>; 2];

/// A value of t.
#[derive(Clone, PartialEq, PartialOrd)]
enum Time<F> {
    Earliest,
    At(F),
    Latest,
}

impl<F: Real> Slabs<F> {
    pub fn new(points: &[[F; 3]], faces: &[LowerFace], steps: &mut u64) -> Slabs<F> {
        let mut vertices: Vec<(u32, Life<F>)> = (0..).zip(lives(points, faces)).collect();
        vertices.retain(|(_, [from, until])| from < until);
        let x = |vertex: u32| &points[vertex as usize][0];
        vertices.sort_by(|a, b| compare(x(a.0), x(b.0)));

        // A time, the place of a vertex in that order, and the vertex if it comes to life.
        let mut changes = Vec::with_capacity(2 * vertices.len());
        for (place, (vertex, [from, until])) in vertices.iter().enumerate() {
            changes.extend([(from, place, Some(*vertex)), (until, place, None)]);
        }
        changes.sort_by(|a, b| compare(a.0, b.0));

        let nodes = vec![Node { first: 0, last: 0, halves: [EMPTY; 2] }];
        let mut slabs = Slabs { starts: vec![], roots: vec![], nodes };
        let mut root = EMPTY;
        for (time, place, vertex) in changes.into_iter().filter(|change| *change.0 != Time::Latest)
        {
            if let Time::At(t) = time
                && slabs.starts.last() != Some(t)
            {
                slabs.starts.push(t.clone());
                slabs.roots.push(root);
            }
            root = slabs.with(root, vertices.len(), place, vertex);
        }
        slabs.roots.push(root);
        *steps += (faces.len() + slabs.nodes.len()) as u64;
        slabs
    }

    /// A copy of the tree `node` over `count` places, with a vertex or none in one of them.
    fn with(&mut self, node: u32, count: usize, place: usize, vertex: Option<u32>) -> u32 {
        let copy = if count == 1 {
            let Some(vertex) = vertex else { return EMPTY };
            Node { first: vertex, last: vertex, halves: [EMPTY; 2] }
        } else {
            let (middle, [mut low, mut high]) = (count / 2, self.nodes[node as usize].halves);
            if place < middle {
                low = self.with(low, middle, place, vertex);
            } else {
                high = self.with(high, count - middle, place - middle, vertex);
            }
            let (first, last) = match [low, high] {
                [EMPTY, EMPTY] => return EMPTY,
                [EMPTY, only] | [only, EMPTY] => (only, only),
                _ => (low, high),
            };
            let (first, last) = (self.nodes[first as usize].first, self.nodes[last as usize].last);
            Node { first, last, halves: [low, high] }
        };
        self.nodes.push(copy);
        self.nodes.len() as u32 - 1
    }

    /// A vertex with the least `value`, which is x·s + y·t + z for some s.
    pub fn least(&self, t: &F, value: impl Fn(u32) -> F, steps: &mut u64) -> u32 {
        let slab = self.starts.partition_point(|start| {
            *steps += 1;
            start <= t
        });
        let node = |id: u32| &self.nodes[id as usize];
        let mut at = node(self.roots[slab]);
        while at.first != at.last {
            *steps += 1;
            at = node(match at.halves {
                [EMPTY, only] | [only, EMPTY] => only,
                [low, high] if value(node(high).first) < value(node(low).last) => high,
                [low, _] => low,
            });
        }
        at.first
    }
}

/// Per point. One that is no vertex has a life that ends before it starts.
fn lives<F: Real>(points: &[[F; 3]], faces: &[LowerFace]) -> Vec<Life<F>> {
    let mut lives = vec![[Time::Latest, Time::Earliest]; points.len()];
    let mut prolong = |vertex: u32, time: &Time<F>| {
        let [from, until] = &mut lives[vertex as usize];
        if time < from {
            *from = time.clone();
        }
        if time > until {
            *until = time.clone();
        }
    };
    for LowerFace { corners, on_rim } in faces {
        let triangle = corners.map(|corner| &points[corner as usize]);
        let tie = Time::At(tie(triangle).clamped());
        corners.iter().for_each(|&corner| prolong(corner, &tie));
        for (from, to) in (0..3).filter(|&edge| on_rim[edge]).map(|edge| (edge, (edge + 1) % 3)) {
            // Going clockwise, x rises along the side of greater y, which is least for low t.
            let end = match compare(&triangle[from][0], &triangle[to][0]) {
                Ordering::Less => Time::Earliest,
                Ordering::Equal => continue,
                Ordering::Greater => Time::Latest,
            };
            [from, to].into_iter().for_each(|corner| prolong(corners[corner], &end));
        }
    }
    lives
}

/// The t at which the corners of a lower face can tie.
fn tie<F: Real>(triangle @ [a, b, c]: [&[F; 3]; 3]) -> F {
    // Two vertices with the same x take each other's place. Their edge gives both its faces one t, so that
    // rounding leaves no slab with both or neither.
    if let Some([p, q]) = [[a, b], [b, c], [c, a]].into_iter().find(|[p, q]| p[0] == q[0]) {
        let [p, q] = if p[1] < q[1] { [p, q] } else { [q, p] };
        return p[2].minus(&q[2]).over(&q[1].minus(&p[1]));
    }
    let area = |axis: usize| F::area(triangle.map(|corner| [&corner[0], &corner[axis]]));
    area(2).over(&area(1)).negated()
}

/// Clamped numbers are never NaN.
fn compare<T: PartialOrd>(a: &T, b: &T) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}
