//! Conditions 3 and 4: how much better any flow could be, and the objective.

use super::arithmetic::Arithmetic;
use super::balances::Balances;
use super::enclosure::Enclosure;
use crate::certificate::count;
use crate::kernel::Range;
use crate::posed::Posed;
use crate::question::{Pairing, Question, Size};
use crate::reach::reach;
use crate::violation::require;
use crate::{Arc, Exact, Place, Problem, Values, Violation};

const ZERO: Exact = Exact::ZERO;

/// The errors in the balances must together be this many times less than any supply or bound that is not 0.
const NEGLIGIBLE: i64 = 1000;

/// Checks the [four conditions](super) of an optimum in floats. The question is one that gains are defined for.
pub fn with_gains(
    graph: &impl Problem,
    question: Question,
    flow: &impl Values,
    potentials: &impl Values,
    objective: &Exact,
    tolerance: &Exact,
) -> Result<(), Violation> {
    let has_gains = matches!(
        question,
        Question::Balanced | Question::AtMost | Question::BalancedProfit | Question::AtMostProfit
    );
    require!(has_gains, Shape, Place::Whole, "this question has no gains, and so an exact answer");
    let posed = Posed::new(graph, question)?;
    Answer { posed, flow, potentials, objective, is_lenient: false }.check_twice(tolerance)
}

/// Checks what [`with_gains`] does, for any question, but with two differences. It lets through what a user would
/// call wrong:
///
/// - The errors in the balances have no limit together. So a flow that ships nothing passes, once a huge free
///   cycle is added to it.
/// - An unlimited arc's reduced cost may be as low as −T·(|its cost| + the mean |cost| of a unit of flow). So one huge
///   cost that is paid hides a far cheaper flow, and even that the problem is unbounded.
#[deprecated(note = "it guards no answer, since a claim can widen its own margins")]
pub fn optimal(
    graph: &impl Problem,
    question: Question,
    flow: &impl Values,
    potentials: &impl Values,
    objective: &Exact,
    tolerance: &Exact,
) -> Result<(), Violation> {
    let has_limit = matches!(question, Question::Pairs(Pairing { size: Size::Limited(_), .. }));
    require!(!has_limit, Shape, Place::Whole, "it does not know of cost limits");
    let posed = Posed::new(graph, question)?;
    Answer { posed, flow, potentials, objective, is_lenient: true }.check_twice(tolerance)
}

struct Answer<'a, P, F, Y> {
    posed: Posed<'a, P>,
    flow: &'a F,
    potentials: &'a Y,
    objective: &'a Exact,
    /// As the deprecated check is.
    is_lenient: bool,
}

/// The gap so far.
struct Gap<A> {
    total: A,
    /// For the message: about the greatest term, and its place.
    greatest: (f64, Place),
    /// How far ranges were narrowed, to end at the nets.
    narrowed: A,
}

impl<A: Arithmetic> Gap<A> {
    fn add(&mut self, term: &A, place: Place) {
        self.total = self.total.plus(term);
        if term.about() > self.greatest.0 {
            self.greatest = (term.about(), place);
        }
    }
}

impl<P: Problem, F: Values, Y: Values> Answer<'_, P, F, Y> {
    fn check_twice(&self, tolerance: &Exact) -> Result<(), Violation> {
        count(self.potentials, self.posed.node_count(), "potentials")?;
        let is_settled = &mut false;
        match self.check::<Enclosure>(tolerance, is_settled) {
            Err(_) if !*is_settled => self.check::<Exact>(tolerance, is_settled),
            verdict => verdict,
        }
    }

    /// Sets `is_settled` if a refusal is not for want of precision.
    fn check<A: Arithmetic>(
        &self,
        tolerance: &Exact,
        is_settled: &mut bool,
    ) -> Result<(), Violation> {
        let balances = Balances::<A>::checked(&self.posed, self.flow, tolerance)?;
        let mut gap = Gap { total: A::ZERO, greatest: (0.0, Place::Whole), narrowed: A::ZERO };
        self.add_arcs(&balances, &mut gap)?;
        let (found, size) = match self.posed.question {
            Question::MaxFlow([source, sink]) => {
                let rise = &self.potentials.at(sink) - &self.potentials.at(source);
                let place = Place::Node(sink);
                require!(rise > ZERO, Slackness, place, "its potential is not above the source's");
                gap.total = gap.total.over(&A::of(&rise));
                (balances.nets[source].clone(), balances.nets[source].magnitude())
            }
            _ => {
                self.add_nodes(&balances, &mut gap)?;
                let cost =
                    if self.posed.is_negated() { balances.cost.negated() } else { balances.cost };
                (cost, balances.turnover)
            }
        };
        if !self.is_lenient {
            self.are_negligible(&balances.errors.plus(&gap.narrowed), is_settled)?;
        }
        let allowed = balances.tolerance.times(&size);
        require!(
            gap.total.is_surely_at_most(&allowed),
            Slackness,
            gap.greatest.1,
            "another flow may be better by {:e}, most of all here, and the tolerance allows {:e}",
            gap.total.about(),
            allowed.about()
        );
        require!(
            found.minus(&A::of(self.objective)).magnitude().is_surely_at_most(&allowed),
            Objective,
            Place::Whole,
            "the flow's objective is {:?}, not {:?}",
            found.about(),
            self.objective.about()
        );
        Ok(())
    }

    fn are_negligible<A: Arithmetic>(
        &self,
        errors: &A,
        is_settled: &mut bool,
    ) -> Result<(), Violation> {
        let (posed, bar) = (&self.posed, errors.times(&A::of(&NEGLIGIBLE.into())));
        let supplies = (0..posed.node_count()).map(|node| posed.stock(node));
        let arcs = (0..posed.arc_count()).map(|index| posed.graph.arc(index));
        let amounts =
            supplies.chain(arcs.flat_map(|arc| [arc.lower, arc.capacity.unwrap_or(ZERO)]));
        let least = amounts
            .filter(|amount| *amount != ZERO)
            .map(|amount| if amount < ZERO { -&amount } else { amount })
            .min();
        let Some(least) = least.map(|least| A::of(&least)) else { return Ok(()) };
        *is_settled = least.is_surely_at_most(&bar);
        require!(
            bar.is_surely_at_most(&least) && !*is_settled,
            Conservation,
            Place::Whole,
            "the balances are off by {:e} in all, which could hide a supply or a bound",
            errors.about()
        );
        Ok(())
    }

    fn add_arcs<A: Arithmetic>(
        &self,
        balances: &Balances<A>,
        gap: &mut Gap<A>,
    ) -> Result<(), Violation> {
        let potentials: Vec<A> =
            (0..self.potentials.count()).map(|node| A::of(&self.potentials.at(node))).collect();
        for index in 0..self.posed.arc_count() {
            let Arc { from, to, lower, capacity, cost, gain } = self.posed.arc(index)?;
            let (x, cost, place) = (self.flow.at(index), A::of(&cost), Place::Arc(index));
            let r = cost.plus(&potentials[from]).minus(&potentials[to].clone().gained(&gain));
            if x != lower {
                gap.add(&r.positive_part().times(&A::of(&x).minus(&A::of(&lower))), place);
            }
            if r.is_surely_not_negative() || capacity.as_ref() == Some(&x) {
                continue;
            }
            let saving = r.negated().positive_part();
            if let Some(capacity) = capacity {
                gap.add(&saving.times(&A::of(&capacity).minus(&A::of(&x))), place);
                continue;
            }
            let allowance = match self.is_lenient {
                true => balances.tolerance.times(&cost.magnitude().plus(&balances.mean_cost)),
                false => A::ZERO,
            };
            require!(
                saving.is_surely_at_most(&allowance),
                Slackness,
                place,
                "it is unlimited, and has the reduced cost {:e}; the tolerance allows {:e}",
                r.about(),
                -allowance.about()
            );
        }
        Ok(())
    }

    fn add_nodes<A: Arithmetic>(
        &self,
        balances: &Balances<A>,
        gap: &mut Gap<A>,
    ) -> Result<(), Violation> {
        let source_level =
            if self.posed.asks_for_most() { self.ships_most(balances)? } else { ZERO };
        for (node, net) in balances.nets.iter().enumerate() {
            let level = if self.posed.stock(node) > ZERO { &source_level } else { &ZERO };
            let (y, Range { least, most }) = (self.potentials.at(node), self.posed.range(node)?);
            let is_one_value = least.is_some() && least == most;
            let end = if y > *level { most } else { least };
            if y == *level || is_one_value {
                continue;
            }
            if let Some(end) = end.as_ref().filter(|end| balances.is_at(node, end)) {
                gap.narrowed = gap.narrowed.plus(&A::of(end).minus(net).magnitude());
                continue;
            }
            // An assignment's other limit follows from the arcs' bounds.
            let (end, place) =
                (end.or(self.posed.is_assignment().then_some(ZERO)), Place::Node(node));
            require!(
                end.is_some(),
                Slackness,
                place,
                "it has no balance, so its potential must be 0"
            );
            let way = A::of(&end.unwrap_or(ZERO)).minus(net);
            gap.add(&A::of(&y).minus(&A::of(level)).times(&way).positive_part(), place);
        }
        Ok(())
    }

    /// Checks that no more can be shipped. Returns a level for the sources' potentials.
    fn ships_most<A: Arithmetic>(&self, balances: &Balances<A>) -> Result<Exact, Violation> {
        let is_open = |&node: &usize| !balances.is_at(node, &self.posed.stock(node));
        let unspent: Vec<usize> = self.posed.sources().filter(is_open).collect();
        let level = self.posed.source_level(&unspent, self.potentials);
        let reached = reach(self.posed.graph, unspent, |index| {
            let arc = self.posed.arc(index)?;
            let is_room = |room: A| {
                [arc.from, arc.to]
                    .iter()
                    .any(|&end| !room.is_surely_at_most(&balances.margins[end]))
            };
            let x = A::of(&self.flow.at(index));
            let rises = arc.capacity.as_ref().is_none_or(|most| is_room(A::of(most).minus(&x)));
            Ok([rises, is_room(x.minus(&A::of(&arc.lower)))])
        })?;
        for (node, reached) in reached.into_iter().enumerate() {
            let could_get_more = reached && self.posed.stock(node) < ZERO && is_open(&node);
            require!(!could_get_more, Application, Place::Node(node), "more can be shipped to it");
        }
        Ok(level)
    }
}
