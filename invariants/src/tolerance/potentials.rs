//! The potentials of a claim in floats, held against an optimum that has been proved.

use super::arithmetic::Arithmetic;
use crate::certificate::{count, reduced_cost};
use crate::kernel::Range;
use crate::posed::Posed;
use crate::question::Question;
use crate::violation::require;
use crate::{Exact, Place, Problem, Values, Violation};

const ZERO: Exact = Exact::ZERO;

/// How far potentials may be from proving a flow. None of it comes from the claim.
#[derive(Clone, Debug)]
pub struct Margins {
    /// A reduced cost may be off by this much of its terms.
    pub tolerance: Exact,
    /// No potential counts as a greater term than this.
    pub largest_potential: Exact,
    /// A term that every reduced cost has besides.
    pub mean_cost: Exact,
    /// The most that all greater errors may add to the duality gap.
    pub gap: Exact,
}

/// Checks that `potentials` are complementary to `flow`, an optimum, within `margins`.
pub fn potentials(
    graph: &impl Problem,
    question: Question,
    flow: &impl Values,
    potentials: &impl Values,
    margins: &Margins,
) -> Result<(), Violation> {
    let posed = Posed::new(graph, question)?;
    count(flow, posed.arc_count(), "flows")?;
    count(potentials, posed.node_count(), "potentials")?;
    let mut gap = Gap { total: ZERO, allowed: margins.gap.clone() };
    let mut usual_term = margins.mean_cost.clone();
    if let Question::MaxFlow([source, sink]) = question {
        let rise = &potentials.at(sink) - &potentials.at(source);
        require!(
            rise > ZERO,
            Slackness,
            Place::Node(sink),
            "its potential is not above the source's"
        );
        // These potentials have no scale but their own.
        (gap.allowed, usual_term) = (&gap.allowed * &rise, rise);
    }
    let size = |node: usize| potentials.at(node).magnitude().min(margins.largest_potential.clone());
    let noise = |terms: Exact| &margins.tolerance * &(&terms + &usual_term);
    for index in 0..posed.arc_count() {
        let (arc, x) = (posed.arc(index)?, flow.at(index));
        let r = reduced_cost(&arc, potentials);
        let bound = if r > ZERO { Some(&arc.lower) } else { arc.capacity.as_ref() };
        if r != ZERO && bound != Some(&x) {
            let terms = &(&arc.cost.magnitude() + &size(arc.from)) + &(&arc.gain * &size(arc.to));
            gap.add(&r, &noise(terms), bound.map(|bound| bound - &x), Place::Arc(index))?;
        }
    }
    let nets = posed.nets(flow)?;
    let unspent = posed.unspent(&nets);
    let source_level =
        if posed.asks_for_most() { posed.source_level(&unspent, potentials) } else { ZERO };
    let has_ranges = !matches!(question, Question::MaxFlow(_));
    for (node, net) in nets.iter().enumerate().filter(|_| has_ranges) {
        let level = if posed.stock(node) > ZERO { &source_level } else { &ZERO };
        let (y, Range { least, most }) = (&potentials.at(node) - level, posed.range(node)?);
        if least.is_none() || least != most {
            // An assignment's other limit follows from the arcs' bounds.
            let end = if y > ZERO { most } else { least }.or(posed.is_assignment().then_some(ZERO));
            gap.add(&y, &noise(size(node)), end.map(|end| &end - net), Place::Node(node))?;
        }
    }
    Ok(())
}

struct Gap {
    total: Exact,
    allowed: Exact,
}

impl Gap {
    /// Adds what a `price` would save over the `way` to the limit that it points to, if there is one.
    fn add(
        &mut self,
        price: &Exact,
        noise: &Exact,
        way: Option<Exact>,
        place: Place,
    ) -> Result<(), Violation> {
        if price.magnitude() <= *noise {
            return Ok(());
        }
        self.total = &self.total + &(price * way.as_ref().unwrap_or(&ZERO)).magnitude();
        require!(
            way.is_some() && self.total <= self.allowed,
            Slackness,
            place,
            "the potentials are off by {:e} here, and so prove no optimum",
            price.about().abs()
        );
        Ok(())
    }
}
