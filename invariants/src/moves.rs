//! Measures how far the numbers of a problem in floats were moved before it was solved, and refuses any move that is
//! not allowed. A move is measured as a share of the given number.

use dashu_base::{FloatEncoding, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::Relaxed;

use crate::certificate::arc_of;
use crate::question::Question;
use crate::split::{Additions, Split};
use crate::tolerance::arithmetic::Arithmetic;
use crate::violation::require;
use crate::{Exact, Place, Problem, Violation};

const ZERO: Exact = Exact::ZERO;

/// With gains, the moves must together be this many times less than any supply or bound that is not 0, since a cycle
/// can make flow: one huge bound that moves could meet a real demand.
pub const NEGLIGIBLE: i64 = 1000;

/// An arc, and whether a cycle takes it backward.
pub type Step = (usize, bool);

/// One of a problem's numbers, by the index of its node or its arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Entry {
    Supply(usize),
    Lower(usize),
    Capacity(usize),
    Cost(usize),
    /// By its place in the list of those.
    NodeCapacity(usize),
}

/// A problem, with the most that may enter some of its nodes.
pub type Capacitated<'a, P> = (&'a P, &'a [(usize, Exact)]);

/// Checks that the two problems differ only in numbers that are each within their `limit`, and that no cost has moved
/// but on `cycles` that are negative in the given one. Returns the largest move.
pub fn largest<P: Problem>(
    given: Capacitated<P>,
    moved: Capacitated<P>,
    cycles: &[Vec<Step>],
    limit: &dyn Fn(Entry) -> f64,
) -> Result<f64, Violation> {
    measure(given, moved, cycles, false, limit)
}

/// The same, for a problem with any additions. An own demand is measured as the supply of its node, and the supplies that
/// go with those as the supplies of further nodes. If the dearest flow is asked for, the `cycles` must be positive.
pub fn largest_with<P: Problem>(
    question: Question,
    (given, given_additions): (&P, &Additions),
    (moved, moved_additions): (&P, &Additions),
    cycles: &[Vec<Step>],
    limit: &dyn Fn(Entry) -> f64,
) -> Result<f64, Violation> {
    // Its capacities are in the question, and would not be measured.
    let is_pairing = matches!(question, Question::Pairs(_));
    require!(!is_pairing, Shape, Place::Whole, "no number of an assignment may move");
    let given = &Split::new(given, &[])?.with_makers(&given_additions.own_demands)?;
    let moved = &Split::new(moved, &[])?.with_makers(&moved_additions.own_demands)?;
    let [old, new] = [given_additions, moved_additions].map(|all| &all.node_capacities[..]);
    measure((given, old), (moved, new), cycles, question.is_for_profit(), limit)
}

fn measure<P: Problem>(
    (given, given_capacities): Capacitated<P>,
    (moved, moved_capacities): Capacitated<P>,
    cycles: &[Vec<Step>],
    is_negated: bool,
    limit: &dyn Fn(Entry) -> f64,
) -> Result<f64, Violation> {
    let sizes = |graph: &P| [graph.node_count(), graph.arc_count()];
    let nodes_of = |list: &[(usize, Exact)]| list.iter().map(|(node, _)| *node).collect::<Vec<_>>();
    let fits =
        sizes(given) == sizes(moved) && nodes_of(given_capacities) == nodes_of(moved_capacities);
    require!(fits, Shape, Place::Whole, "the moved problem is another one");
    let is_on_cycle = on_negative_cycles(given, cycles, is_negated)?;
    let (mut moves, mut has_gains) = (Moves { limit, largest: 0.0, total: ZERO }, false);
    for node in 0..given.node_count() {
        let place = Place::Node(node);
        require!(given.is_free(node) == moved.is_free(node), Shape, place, "it is another node");
        has_gains |= given.is_free(node);
        moves.note(Entry::Supply(node), place, &given.supply(node), &moved.supply(node))?;
    }
    for (index, ((node, old), (_, new))) in
        given_capacities.iter().zip(moved_capacities).enumerate()
    {
        moves.note(Entry::NodeCapacity(index), Place::Node(*node), old, new)?;
    }
    for (index, &may_move) in is_on_cycle.iter().enumerate() {
        let (old, new, place) = (arc_of(given, index)?, moved.arc(index), Place::Arc(index));
        let is_same = (old.from, old.to, &old.gain) == (new.from, new.to, &new.gain)
            && old.capacity.is_some() == new.capacity.is_some();
        require!(is_same, Shape, place, "it is another arc");
        require!(
            may_move || old.cost == new.cost,
            Shape,
            place,
            "its cost is on no negative cycle"
        );
        has_gains |= old.gain != Exact::ONE;
        moves.note(Entry::Cost(index), place, &old.cost, &new.cost)?;
        moves.note(Entry::Lower(index), place, &old.lower, &new.lower)?;
        if let (Some(old), Some(new)) = (&old.capacity, &new.capacity) {
            moves.note(Entry::Capacity(index), place, old, new)?;
        }
    }
    if has_gains {
        require!(cycles.is_empty(), Shape, Place::Whole, "with gains, no cost may move");
        let most = &moves.total * &NEGLIGIBLE.into();
        let exceeds = |amount: Exact| amount == ZERO || amount.magnitude() > most;
        let supplies = (0..given.node_count()).map(|node| given.supply(node));
        let arcs = (0..given.arc_count()).map(|index| given.arc(index));
        let bounds = arcs.flat_map(|arc| arc.capacity.into_iter().chain([arc.lower]));
        let of_nodes = given_capacities.iter().map(|(_, capacity)| capacity.clone());
        let are_negligible = supplies.chain(bounds).chain(of_nodes).all(exceeds);
        require!(are_negligible, Shape, Place::Whole, "the moves could hide a real amount");
    }
    Ok(moves.largest)
}

/// The move from the `given` number to `count` times the fraction `unit`, if that is within the `limit`. It is 0 only
/// if the two are equal.
pub fn share(
    given: &Exact,
    count: &IBig,
    unit: [&IBig; 2],
    limit: impl FnOnce() -> f64,
    place: Place,
) -> Result<f64, Violation> {
    // Both are put over the product of their denominators.
    let ([above, below], (given_above, given_below)) = (unit, fraction(given));
    let wanted = given_above * below;
    let change = count * above * given_below - &wanted;
    require!(!below.is_zero(), Shape, place, "the unit is no number");
    if change.is_zero() {
        return Ok(0.0);
    }
    require!(!wanted.is_zero(), Shape, place, "a zero has moved");
    let share = Relaxed::from_parts(change, wanted.unsigned_abs()).to_f64().value().abs();
    let (share, limit) = (share.max(0.0_f64.next_up()), limit());
    require!(
        share <= limit,
        Shape,
        place,
        "a number has moved by {share:e} of itself, and may by {limit:e}"
    );
    Ok(share)
}

/// A numerator and a denominator, which need not be in lowest terms.
fn fraction(number: &Exact) -> (IBig, IBig) {
    if let Some((mantissa, exponent)) = number.as_float().and_then(|float| float.decode().ok()) {
        let [up, down] = [exponent, -exponent].map(|bits| usize::try_from(bits).unwrap_or(0));
        return (IBig::from(mantissa) << up, IBig::ONE << down);
    }
    let (above, below) = number.big().into_owned().into_parts();
    (above, below.into())
}

struct Moves<'a> {
    limit: &'a dyn Fn(Entry) -> f64,
    largest: f64,
    /// Of the sizes of the changes.
    total: Exact,
}

impl Moves<'_> {
    #[inline]
    fn note(
        &mut self,
        entry: Entry,
        place: Place,
        old: &Exact,
        new: &Exact,
    ) -> Result<(), Violation> {
        if old != new {
            let (count, below) = fraction(new);
            let share = share(old, &count, [&IBig::ONE, &below], || (self.limit)(entry), place)?;
            self.largest = self.largest.max(share);
            self.total = &self.total + &(new - old).magnitude();
        }
        Ok(())
    }
}

/// Per arc: whether it is on one of the `cycles`, each of which must be one that flow can take, and negative.
fn on_negative_cycles(
    graph: &impl Problem,
    cycles: &[Vec<Step>],
    is_negated: bool,
) -> Result<Vec<bool>, Violation> {
    let mut is_on_cycle = vec![false; graph.arc_count()];
    for cycle in cycles {
        let mut length = ZERO;
        for (&(index, is_backward), &(next, next_is_backward)) in
            cycle.iter().zip(cycle.iter().cycle().skip(1))
        {
            let (arc, next, place) =
                (arc_of(graph, index)?, arc_of(graph, next)?, Place::Arc(index));
            let head = if is_backward { arc.from } else { arc.to };
            let tail = if next_is_backward { next.to } else { next.from };
            require!(head == tail, Shape, place, "the next arc does not start where it ends");
            require!(!is_backward || arc.lower < ZERO, Shape, place, "no flow takes it backward");
            length = if is_backward { &length - &arc.cost } else { &length + &arc.cost };
            is_on_cycle[index] = true;
        }
        require!(
            if is_negated { length > ZERO } else { length < ZERO },
            Shape,
            Place::Whole,
            "costs have moved on a cycle of length {length}"
        );
    }
    Ok(is_on_cycle)
}
