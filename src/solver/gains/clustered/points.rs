//! An arc's reduced cost as a point, which depends only on the insides of its two clusters.
//!
//! The reduced cost of an arc between two pieces is x·s + y·t + z, where s and t are the pieces'
//! parameters. The planar variant divides it by the worth of a unit at the arc's tail. Then the
//! tail's coordinate is 1, 0 or −1, and the points with one such value lie in a plane.

use super::potentials::{Local, Potentials};
use super::tree::TetheredTree;
use crate::cluster::{Dart, Edge};
use crate::model::{Real, State};

/// A nonbasic dart, seen from one of its two clusters.
#[derive(Clone)]
pub struct Point<F> {
    /// x belongs to that cluster, and y to the other.
    pub coordinates: [F; 3],
    pub dart: Dart,
    pub kind: Kind,
}

/// The points of one kind between two clusters can share a hull.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Kind {
    /// Which piece of each cluster.
    pub pieces: [u8; 2],
    /// In the planar variant: which coordinate is the tail's, and its value.
    plane: (bool, i8),
}

/// The parameters of the two pieces of each of two clusters.
pub type Parameters<'a, F> = [[&'a F; 2]; 2];

impl Kind {
    /// s and t.
    #[inline]
    pub fn choose<'a, F>(self, parameters: &Parameters<'a, F>) -> [&'a F; 2] {
        [0, 1].map(|end| parameters[end][usize::from(self.pieces[end] & 1)])
    }
}

impl<F: Real> Point<F> {
    pub const NONE: Point<F> = Point {
        coordinates: [F::ZERO, F::ZERO, F::ZERO],
        dart: Dart::NONE,
        kind: Kind { pieces: [0; 2], plane: (false, 0) },
    };

    /// In the rule's measure.
    #[inline]
    pub fn reduced_cost(&self, parameters: &Parameters<F>) -> F {
        let ([x, y, z], [s, t]) = (&self.coordinates, self.kind.choose(parameters));
        z.plus(&x.times(s)).plus(&y.times(t))
    }
}

/// The arcs' data in the order of the vertices, so that a cluster's lie together in memory.
pub struct Points<F> {
    ends: Vec<End<F>>,
    planar: bool,
}

/// The reduced cost of `dart` is cost + near·(this vertex's potential) + far·(its opposite's).
#[derive(Clone)]
struct End<F> {
    /// `Dart::NONE` if the arc may not enter.
    dart: Dart,
    is_tail: bool,
    cost: F,
    near: F,
    far: F,
}

impl<F: Real> End<F> {
    const BASIC: End<F> =
        End { dart: Dart::NONE, is_tail: false, cost: F::ZERO, near: F::ZERO, far: F::ZERO };
}

impl<F: Real> Points<F> {
    pub fn new(tree: &TetheredTree<F>, states: &[State], planar: bool) -> Points<F> {
        let ends = vec![End::BASIC; tree.partition.expansion.vertex_count()];
        let mut points = Points { ends, planar };
        states.iter().enumerate().for_each(|(arc, &state)| points.set_state(tree, arc, state));
        points
    }

    /// The caller marks the cluster of one end as changed.
    pub fn set_state(&mut self, tree: &TetheredTree<F>, arc: usize, state: State) {
        let TetheredTree { instance, partition, .. } = tree;
        let Edge { inner: tail, outer: head } = partition.expansion.edge(Dart::new(arc, false));
        [self.ends[tail as usize], self.ends[head as usize]] = match instance.nonbasic(arc, state) {
            None => [End::BASIC, End::BASIC],
            Some(dart) => {
                let [cost, at_tail, at_head] =
                    [instance.cost[arc].clone(), F::ONE, instance.gain[arc].negated()]
                        .map(|factor| factor.negated_if(dart.is_backward()));
                let from_tail = End { dart, is_tail: true, cost, near: at_tail, far: at_head };
                let End { cost, near, far, .. } = from_tail.clone();
                [from_tail, End { dart, is_tail: false, cost, near: far, far: near }]
            }
        };
    }

    /// Visits each nonbasic dart between a cluster and one that is `wanted`, with that other cluster.
    #[inline]
    pub fn of_cluster(
        &self,
        TetheredTree { partition, .. }: &TetheredTree<F>,
        potentials: &Potentials<F>,
        id: u32,
        wanted: impl Fn(u32) -> bool,
        mut visit: impl FnMut(u32, Point<F>),
    ) {
        for (run, far_runs, ends) in partition.scan(id, &self.ends) {
            let near = potentials.local(run);
            for (&far, end) in far_runs.iter().zip(ends).filter(|(_, end)| end.dart != Dart::NONE) {
                let far = potentials.local(far);
                let other = far.piece / 2;
                // Inside a cluster each arc is seen twice, and taken once.
                if wanted(other) && (other != id || end.is_tail) {
                    visit(other, self.point(end, near, far));
                }
            }
        }
    }

    #[inline]
    fn point(&self, end: &End<F>, near: &Local<F>, far: &Local<F>) -> Point<F> {
        let slope = |factor: &F, local: &Local<F>| {
            if local.constant { F::ZERO } else { factor.times(&local.affine[1]) }
        };
        let (x, y) = (slope(&end.near, near), slope(&end.far, far));
        let z =
            end.near.times(&near.affine[0]).plus(&end.cost).plus(&end.far.times(&far.affine[0]));
        let mut kind =
            Kind { pieces: [near, far].map(|end| end.piece as u8 % 2), ..Kind::default() };
        let coordinates = if self.planar {
            let tail = if end.is_tail { near } else { far };
            let sign = if end.dart.is_backward() { -1 } else { 1 };
            kind.plane = (end.is_tail, if tail.constant { 0 } else { sign });
            [x, y, z].map(|coordinate| coordinate.over(&tail.unit()))
        } else if near.piece == far.piece {
            [x.plus(&y), F::ZERO, z]
        } else {
            [x, y, z]
        };
        Point { coordinates, dart: end.dart, kind }
    }
}
