//! Shortest paths whose lengths are floats, and whose sums were rounded down to two floats each.
//!
//! # Why it is sound
//!
//! No arc offers its head less than that one's *label*. So a label is at most the true distance. Flow runs only on parent
//! arcs, and each node keeps one unit, so the parents give a real path to each node. That path exceeds the label by what
//! rounding took along it.
//!
//! A step takes under 2^−100 of the labels at its ends. If no step is negative, those are at most the last label, and a path
//! has under 2^32 steps. Otherwise all that was taken anywhere is measured against each label.

use crate::tolerance::enclosure::rounding_error;

/// An offer that floats put above a label by this share of both labels is truly above it.
const CLEAR: f64 = 8.0 * f64::EPSILON;

/// A sum of under 2^32 terms in two floats is off by less than this share of their magnitudes.
const DRIFT: f64 = 1e-12;
const LEAST_DRIFT: f64 = 1e-20;

/// An answer about the shortest paths from the nearest of some `sources`.
#[derive(Clone, Copy, Debug)]
pub struct Labelled<'a> {
    /// Where they may start.
    pub sources: &'a [usize],
    /// Per node: the float nearest to its label; infinity if there is no path.
    pub nearest: &'a [f64],
    /// Per node: the rest of its label.
    pub rests: &'a [f64],
    /// Per node: the last arc of its path.
    pub parents: &'a [Option<u32>],
    /// Per arc: how many of those paths it is on.
    pub flow: &'a [i64],
}

/// The float nearest to a number, and the rest. Such pairs are ordered as their numbers are.
type Label = (f64, f64);

/// What the arcs have shown.
struct Steps {
    /// Per node: the flow that it keeps.
    kept: Vec<i64>,
    /// What rounding took from the parent arcs.
    taken: f64,
    has_negative: bool,
}

/// Whether each label is surely within the `tolerance` of the distance. With 0 they are exact, and have no rest. A length
/// is `None` if it is no float.
pub fn near_paths(
    ends: &[[u32; 2]],
    lengths: impl ExactSizeIterator<Item = Option<f64>>,
    paths: Labelled,
    tolerance: f64,
) -> bool {
    let Labelled { sources, nearest, rests, parents, flow } = paths;
    let fits = [rests.len(), parents.len()] == [nearest.len(); 2]
        && [flow.len(), lengths.len()] == [ends.len(); 2]
        && (tolerance == 0.0 || tolerance >= 2.0 * f64::EPSILON);
    let Some(Steps { mut kept, taken, has_negative }) =
        fits.then(|| over_arcs(ends, lengths, paths)).flatten()
    else {
        return false;
    };
    // Paths start at the sources that have no parent. Any other source is at least as near by way of its parent.
    for &source in sources {
        match (nearest.get(source), parents.get(source)) {
            (Some(0.0), Some(None)) => kept[source] = 1,
            (Some(&label), Some(Some(_))) if label <= 0.0 => {}
            _ => return false,
        }
    }
    let least = match taken == 0.0 || (tolerance > 0.0 && !has_negative) {
        true => 0.0,
        false => 4.0 * taken / tolerance,
    };
    let is_right = |node: usize| {
        let (label, rest, is_root) = (nearest[node], rests[node], parents[node].is_none());
        let is_near = (label.abs() >= least) | is_root;
        let is_pair = (label + rest == label) & ((rest == 0.0) | (tolerance > 0.0));
        if label == f64::INFINITY { is_root } else { (kept[node] == 1) & is_pair & is_near }
    };
    (0..nearest.len()).fold(true, |all, node| all & is_right(node))
}

/// Whether the labels that are finite surely have the `stated` sum, within the `tolerance`.
pub fn is_near_sum(Labelled { nearest, rests, .. }: Labelled, stated: f64, tolerance: f64) -> bool {
    let (mut sum, mut errors, mut size) = (0.0, 0.0, 0.0);
    for (&label, rest) in nearest.iter().zip(rests).filter(|(label, _)| label.is_finite()) {
        errors += rounding_error(sum, label) + rest;
        sum += label;
        size += label.abs();
    }
    // The drift grows as the square of the number of terms.
    let share = nearest.len() as f64 / f64::from(u32::MAX);
    let drift = (DRIFT * share * share + LEAST_DRIFT) * size;
    stated.is_finite() && (sum + errors - stated).abs() + drift <= tolerance / 2.0 * stated.abs()
}

/// `None` if an arc is at fault.
fn over_arcs(
    ends: &[[u32; 2]],
    lengths: impl Iterator<Item = Option<f64>>,
    Labelled { nearest, rests, parents, flow, .. }: Labelled,
) -> Option<Steps> {
    let mut steps = Steps { kept: vec![0; nearest.len()], taken: 0.0, has_negative: false };
    for (arc, ((ends, &x), length)) in ends.iter().zip(flow).zip(lengths).enumerate() {
        let [from, to] = ends.map(|node| node as usize);
        let (before, known) = (*nearest.get(from)?, *nearest.get(to)?);
        let length = length.filter(|length| length.is_finite())?;
        let is_clear = before + length - known > CLEAR * (before.abs() + known.abs());
        if (x == 0) & (is_clear | (before == f64::INFINITY)) {
            continue;
        }
        let (offer, taken) = rounded_down((before, rests[from]), length);
        let label = (known, rests[to]);
        (offer.1.is_finite() && offer >= label).then_some(())?;
        if x != 0 {
            let is_parent = parents[to].map(|parent| parent as usize) == Some(arc);
            (x > 0 && is_parent && offer == label).then_some(())?;
            steps.kept[from] = steps.kept[from].checked_sub(x)?;
            steps.kept[to] = steps.kept[to].checked_add(x)?;
            steps.taken += taken;
            steps.has_negative |= length < 0.0;
        }
    }
    Some(steps)
}

/// A label that is at most the sum, and a float that is at least what it lacks.
#[inline(always)]
fn rounded_down((nearest, rest): Label, length: f64) -> (Label, f64) {
    let (head, error) = (nearest + length, rounding_error(nearest, length));
    let (mut tail, mut taken) = (error + rest, rounding_error(error, rest));
    if taken < 0.0 {
        (tail, taken) = (tail.next_down(), tail - tail.next_down());
    }
    ((head + tail, rounding_error(head, tail)), taken)
}
