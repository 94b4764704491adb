//! Moves costs on the directed cycles that rounding has made negative, such as 0.3 − 0.1 − 0.2.
//!
//! A flow that circles is taken apart into cycles, and each is made free if its costs can move so far. Cycles share
//! arcs, so that can take many rounds. Each later round therefore goes twice as far beyond zero.

use clusterflow_invariants::moves::Step;

use super::cycles::{Carried, lengths, take_out};
use super::nearly_free::nearly_free;
use super::spreading::cancel_sum;
use crate::cluster::Dart;
use crate::model::{ArcId, Column, Error, Leeway, Network, Number, Optimal, Outcome, Values};
use crate::solver::{self, Counts, Watch};

/// By then every cost that may move is at its limit.
const MOST_DOUBLINGS: usize = 64;

/// On arcs that flow can take both ways, so many rounds aim at a length of just zero.
const EXACT_ROUNDS: usize = 32;

/// A length is huge beside one that is this many times smaller, which the usual tolerance could swallow.
const HUGE: i64 = 100_000_000_000;

/// The costs of a graph as they have moved so far.
pub struct Costs<'a> {
    graph: &'a Network,
    pub moved: Column,
    /// The cycles that they moved on, for the proof.
    pub cycles: Vec<Vec<Step>>,
    /// Per arc: whether it is on one of those.
    is_on_cycle: Vec<bool>,
    /// How many cycles have been mended, and in how many rounds.
    mended: usize,
    round: usize,
}

impl<'a> Costs<'a> {
    pub fn of(graph: &'a Network) -> Costs<'a> {
        Costs {
            graph,
            moved: graph.cost.clone(),
            cycles: Vec::new(),
            is_on_cycle: vec![false; graph.arc_count()],
            mended: 0,
            round: 0,
        }
    }

    /// Makes every cycle of unlimited arcs free, or returns one that truly pays, as a ray. `network` has the
    /// graph's arcs first, and `ray` is such a cycle in it.
    pub fn mend_unlimited(
        &mut self,
        network: &Network,
        ray: &Values<ArcId>,
        leeway: &Leeway,
        watch: &Watch,
    ) -> Result<Option<Values<ArcId>>, Error> {
        let (mut circulation, at_first) = (ray.clone(), self.mended);
        loop {
            let (known, mut paying) = (self.mended, None);
            let arcs = (0..self.graph.arc_count()).filter(|&arc| circulation.column.at(arc) != 0);
            let unit = |arc| Carried { dart: Dart::new(arc, false), amount: Number::ONE };
            take_out(network, &mut arcs.map(unit).collect::<Vec<_>>(), watch, |cycle| {
                if paying.is_none() && !self.mend(cycle, leeway, watch)? {
                    paying = Some(cycle.to_vec());
                }
                Ok(())
            })?;
            if let Some(cycle) = paying {
                let mut ray = vec![0; network.arc_count()];
                cycle.iter().for_each(|dart| ray[dart.edge()] = 1);
                return Ok(Some(ray.into_iter().collect()));
            }
            if self.mended == known {
                return Ok((known == at_first).then(|| ray.clone()));
            }
            self.round += 1;
            circulation = self.many_negative_cycles(network, watch)?;
        }
    }

    /// The cheapest circulation of at most a unit on each unlimited arc.
    fn many_negative_cycles(
        &self,
        network: &Network,
        watch: &Watch,
    ) -> Result<Values<ArcId>, Error> {
        let (mut units, arcs) = (self.graph.closed_copy()?, self.graph.arc_count());
        units.capacity = network.unlimited[..arcs].iter().map(|&is| u8::from(is).into()).collect();
        units.cost = self.moved.clone();
        match solver::aside(&units, watch)? {
            Outcome::Optimal(best) => Ok(best.flow),
            _ => Err(Error::Stopped),
        }
    }

    /// Makes free the cycles that an optimum of `network` fills for next to nothing. Returns whether there were any.
    pub fn mend_filled(
        &mut self,
        network: &Network,
        best: &Optimal,
        leeway: &Leeway,
        watch: &Watch,
    ) -> Result<bool, Error> {
        let (known, leeway) = (self.mended, &leeway.if_unforced());
        take_out(network, &mut nearly_free(self.graph, network, best, leeway), watch, |cycle| {
            self.mend(cycle, leeway, watch).map(drop)
        })?;
        self.round += 1;
        Ok(self.mended > known)
    }

    /// Returns false if the cycle is negative, and stays so.
    fn mend(&mut self, cycle: &[Dart], leeway: &Leeway, watch: &Watch) -> Result<bool, Error> {
        let (given, current) = (lengths(&self.graph.cost, cycle), lengths(&self.moved, cycle));
        if current.sum() >= 0 {
            return Ok(true);
        }
        // A cycle that only our own moves have made negative may have no other arcs moved.
        let is_given = given.sum() < 0;
        let greatest =
            if is_given { greatest_to_blame(&given) } else { given.greatest_magnitude() };
        let limit = |(dart, (given, current)): (&Dart, (Number, Number))| {
            if (!is_given && !self.is_on_cycle[dart.edge()]) || given.abs() > greatest {
                return 0.0;
            }
            let room =
                given.abs() * Number::from_binary(leeway.of_cost(&given)).unwrap_or_default();
            let share = (room + given - current.clone()).checked_div(&current.abs());
            share.unwrap_or_default().to_f64().next_down().max(0.0)
        };
        let limits: Vec<f64> =
            cycle.iter().zip(given.iter().zip(current.iter())).map(limit).collect();
        // A move on an arc that flow can take both ways makes other cycles negative, so it is the last resort.
        let is_one_way = |arc: usize| {
            self.graph.lower.at(arc) >= 0
                || (!self.graph.unlimited[arc] && self.graph.capacity.at(arc) <= 0)
        };
        let one_way = cycle
            .iter()
            .zip(&limits)
            .map(|(dart, &limit)| if is_one_way(dart.edge()) { limit } else { 0.0 });
        let (current, overshoot) =
            (Counts::of(&current, "costs", watch)?, self.round.min(MOST_DOUBLINGS));
        let raised = cancel_sum(&current, &one_way.collect::<Vec<_>>(), overshoot)
            .or_else(|| cancel_sum(&current, &limits, overshoot.saturating_sub(EXACT_ROUNDS)));
        let Some(raised) = raised else { return Ok(false) };
        for (dart, length) in cycle.iter().zip(raised.numbers()) {
            self.moved.set(dart.edge(), if dart.is_backward() { -length } else { length });
        }
        if is_given && cycle.iter().any(|dart| !self.is_on_cycle[dart.edge()]) {
            cycle.iter().for_each(|dart| self.is_on_cycle[dart.edge()] = true);
            self.cycles.push(cycle.iter().map(|dart| (dart.edge(), dart.is_backward())).collect());
        }
        self.mended += 1;
        Ok(true)
    }
}

/// The greatest magnitude that may move on a negative cycle. Huge lengths that by themselves are not negative may not,
/// or they would hide a small cost: 1e18 − 1e18 − 1 truly pays.
fn greatest_to_blame(lengths: &Column) -> Number {
    let (mut left, ratio) = (lengths.iter().collect::<Vec<_>>(), Number::from(HUGE));
    loop {
        let greatest = left.iter().map(Number::abs).max().unwrap_or_default();
        let (huge, small): (Vec<_>, Vec<_>) =
            left.into_iter().partition(|length| &length.abs() * &ratio >= greatest);
        if small.is_empty() || huge.into_iter().sum::<Number>() < 0 {
            return greatest;
        }
        left = small;
    }
}
