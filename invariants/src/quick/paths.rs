//! Shortest paths whose lengths and distances are floats, or integers that floats hold.
//!
//! # Why it is sound
//!
//! Take an arc from a node with a distance, and round the sum of that distance and its length. Rounding
//! keeps order, so if the sum is above the distance of the arc's head, its reduced cost r is positive. If the
//! two are equal the arc is *tight*, and r is just the rounding error.
//!
//! Flow runs only on tight parent arcs, and each node with a distance keeps one unit. A set of such nodes
//! without the source thus gets flow from outside, so the parents lead to the source. The cost of the flow is
//! Σ distance + Σ r·x. With no rounding error that is all. Otherwise the *slip* Σ |r|·x bounds the gap, and
//! Σ distance − slip bounds Σ |cost·x| from below.

use crate::tolerance::arithmetic::Arithmetic;
use crate::tolerance::enclosure::{Enclosure, rounding_error};
use crate::{Exact, Values};

/// The slip is a sum of under 2^32 terms that are not negative, one for each parent arc. Each step of it rounds by at
/// most 2^−53 of its result, or not at all if that is subnormal. So the true sum is at most this times as much.
const SLIP_MARGIN: f64 = 1.001;

/// An answer about the shortest paths from `source`.
#[derive(Clone, Copy, Debug)]
pub struct Paths<'a, Y> {
    /// Where they start.
    pub source: usize,
    /// Per node; infinity if there is no path.
    pub distances: &'a [f64],
    /// Per node: the last arc of its path.
    pub parents: &'a [Option<u32>],
    /// Per arc.
    pub flow: &'a [i64],
    /// Per node.
    pub potentials: &'a Y,
    /// The sum of the distances.
    pub objective: &'a Exact,
}

/// What rounding has done to the tight arcs.
#[derive(Clone, Copy)]
struct Errors {
    /// As floats sum it.
    slip: f64,
    /// Σ x.
    carried: i64,
    /// The least r, and the greatest.
    range: [f64; 2],
}

/// Whether the checks of the optimum and of the paths surely pass, exactly or within a `tolerance`. The arcs
/// have no gains, and a length is `None` if it is no float.
///
/// Under a tolerance it bounds the error of the sum of the distances, and not that of each.
#[deprecated(note = "it guards no answer; `near_paths` bounds the error of each distance")]
pub fn shortest_paths(
    nodes: usize,
    ends: &[[u32; 2]],
    lengths: impl ExactSizeIterator<Item = Option<f64>>,
    paths: &Paths<impl Values>,
    tolerance: Option<&Exact>,
) -> bool {
    let Paths { source, distances, parents, flow, potentials, objective } = *paths;
    let fits = [distances.len(), parents.len(), potentials.count()] == [nodes; 3]
        && [flow.len(), lengths.len()] == [ends.len(); 2]
        && distances.get(source) == Some(&0.0);
    let Some((nets, errors)) = fits.then(|| over_arcs(ends, lengths, paths)).flatten() else {
        return false;
    };
    let mut sum = Enclosure::ZERO;
    for (node, &distance) in distances.iter().enumerate() {
        let is_fed = distance != f64::INFINITY && node != source;
        if if is_fed { nets[node] != -1 } else { parents[node].is_some() } {
            return false;
        }
        if distance != f64::INFINITY {
            let potential = potentials.at(node);
            if potential.as_float() != Some(distance) {
                return false;
            }
            sum = sum.plus(&Enclosure::of(&potential));
        }
    }
    match tolerance {
        Some(tolerance) => errors.are_within(tolerance, sum, objective),
        None => {
            let reached = (0..nodes).filter(|&node| distances[node] != f64::INFINITY);
            errors.range == [0.0; 2]
                && reached.fold(Exact::ZERO, |sum, node| &sum + &potentials.at(node)) == *objective
        }
    }
}

/// Each node's net outflow and the errors, unless an arc is at fault.
fn over_arcs(
    ends: &[[u32; 2]],
    lengths: impl Iterator<Item = Option<f64>>,
    &Paths { distances, parents, flow, .. }: &Paths<impl Values>,
) -> Option<(Vec<i64>, Errors)> {
    let mut nets = vec![0_i64; distances.len()];
    let mut errors = Errors { slip: 0.0, carried: 0, range: [0.0; 2] };
    for (arc, ((ends, &x), length)) in ends.iter().zip(flow).zip(lengths).enumerate() {
        let [from, to] = ends.map(|node| node as usize);
        let (before, known) = (*distances.get(from)?, *distances.get(to)?);
        let length = length.filter(|length| length.is_finite())?;
        let offered = before + length;
        if (x == 0) & ((offered > known) | (before == f64::INFINITY)) {
            continue;
        }
        let r = rounding_error(before, length);
        let is_parent = parents[to].map(|parent| parent as usize) == Some(arc);
        if offered != known || !r.is_finite() || x < 0 || (x > 0 && !is_parent) {
            return None;
        }
        nets[from] = nets[from].checked_add(x)?;
        nets[to] = nets[to].checked_sub(x)?;
        errors.carried = errors.carried.checked_add(x)?;
        errors.range = [errors.range[0].min(r), errors.range[1].max(r)];
        errors.slip += r.abs() * x as f64;
    }
    Some((nets, errors))
}

impl Errors {
    /// A tolerance of ε covers the rounding of any one distance. No unlimited arc may save more than the
    /// tolerance times the mean cost.
    fn are_within(self, tolerance: &Exact, sum: Enclosure, objective: &Exact) -> bool {
        let exactly = |float: f64| Enclosure::of(&Exact::binary(float).unwrap_or(Exact::ZERO));
        let slip = exactly(self.slip).times(&exactly(SLIP_MARGIN));
        let allowed = Enclosure::of(tolerance).times(&sum.minus(&slip));
        let off = sum.minus(&Enclosure::of(objective)).magnitude().plus(&slip);
        let saving = exactly(-self.range[0]).times(&Enclosure::of(&self.carried.max(1).into()));
        self.slip.is_finite()
            && exactly(f64::EPSILON).is_surely_at_most(&Enclosure::of(tolerance))
            && off.is_surely_at_most(&allowed)
            && saving.is_surely_at_most(&allowed)
    }
}
