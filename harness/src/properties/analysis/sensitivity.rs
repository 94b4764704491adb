//! Each value of a sensitivity, against making that change and solving again.

use clusterflow::check::Claim;
use clusterflow::{
    Arc, ArcId, Goal, NodeId, Number, Options, Outcome, Sensitivity, Solution, Supplies, Values,
};

use super::scenario::{Kind, Scenario};

struct Trial<'a> {
    scenario: &'a Scenario,
    flow: &'a Values<ArcId>,
    objective: &'a Number,
    found: Sensitivity,
    /// Less than the distance to the first kink, in problems as small as these.
    hair: Number,
}

pub fn is_true(scenario: &Scenario, solution: &Solution, flow: &Values<ArcId>) {
    let problem = scenario.pose().expect("it was solved");
    let found = problem.sensitivity(solution, &Options::new()).expect("it is optimal");
    let with_no_basis = problem.sensitivity_of(flow, &Options::new()).expect("it is optimal");
    assert_eq!(found, with_no_basis, "it depends on the basis");
    let objective = solution.outcome.objective().expect("it is optimal");
    let trial =
        Trial { scenario, flow, objective, found, hair: "1e-15".parse().expect("a number") };
    for (id, arc) in scenario.network.arcs() {
        trial.range(id, &arc);
        trial.capacity(id, &arc);
    }
    scenario.network.nodes().for_each(|(node, _)| trial.node(node));
    trial.uniqueness();
}

impl Trial<'_> {
    fn stays_optimal(&self, arc: ArcId, cost: Number) -> bool {
        let changed = self.scenario.with_arc(arc, |arc| arc.cost = cost);
        let verdict = changed.pose().and_then(|it| it.check(&Claim::flow(self.flow.iter())));
        verdict.expect("it is valid").is_accepted()
    }

    fn range(&self, id: ArcId, arc: &Arc) {
        let ends = [(&self.found.cost_min, -Number::ONE), (&self.found.cost_max, Number::ONE)];
        for (end, outward) in ends.map(|(ends, outward)| (&ends[id.index()], outward)) {
            let far = &arc.cost + &(&outward * &1_000_000_000.into());
            assert!(self.stays_optimal(id, end.clone().unwrap_or(far)), "{id:?} at {end:?}");
            let beyond = end.as_ref().map(|end| end + &(&outward * &self.hair));
            assert!(
                !beyond.is_some_and(|cost| self.stays_optimal(id, cost)),
                "{id:?} past {end:?}"
            );
        }
    }

    /// How fast the objective rises on the way to a problem that is a `step` away.
    fn rate(&self, changed: &Scenario, step: &Number) -> Option<Number> {
        (changed.outcome().objective()? - self.objective).checked_div(step)
    }

    /// From a rise of the objective to what is saved, or back.
    fn saved(&self, rise: Number) -> Number {
        let Scenario { goal, kind, .. } = self.scenario;
        if *goal == Goal::Greatest || matches!(kind, Kind::MaxFlow) { rise } else { -rise }
    }

    fn capacity(&self, id: ArcId, arc: &Arc) {
        let wider = self
            .scenario
            .with_arc(id, |it| it.capacity = arc.capacity.as_ref().map(|most| most + &self.hair));
        let saved = self.rate(&wider, &self.hair).map(|rise| self.saved(rise));
        assert_eq!(Some(&self.found.capacity_value[id.index()]), saved.as_ref(), "{id:?}");
    }

    fn node(&self, node: NodeId) {
        let Sensitivity { price_up, price_down, node_capacity_value, .. } = &self.found;
        let (up, down) = (self.price(node, &self.hair), self.price(node, &-&self.hair));
        assert_eq!((&price_up[node.index()], &price_down[node.index()]), (&up, &down), "{node:?}");

        let has_capacity = self.scenario.capacities.iter().any(|(other, _)| *other == node);
        let saved = has_capacity.then(|| self.rise_with_capacity(node)).flatten();
        assert_eq!(
            node_capacity_value[node.index()],
            saved.map(|rise| self.saved(rise)),
            "{node:?}"
        );
    }

    /// Partners are whole, and there the first kink is a whole one away. Under a limit, they are measured against that.
    fn rise_with_capacity(&self, node: NodeId) -> Option<Number> {
        let Kind::Assignment { cost_limit, .. } = self.scenario.kind else {
            return self.rate(&self.scenario.with_more_capacity(node, &self.hair), &self.hair);
        };
        let Outcome::Optimal(best) = self.scenario.with_more_capacity(node, &Number::ONE).outcome()
        else {
            return None;
        };
        let more_pairs = best.flow.iter().sum::<Number>() - self.flow.iter().sum();
        Some(&best.objective - self.objective - more_pairs * cost_limit.unwrap_or(0).into())
    }

    /// The rise of the objective for each unit of demand, if that changes by `step`.
    fn price(&self, node: NodeId, step: &Number) -> Option<Number> {
        let Scenario { network, kind: Kind::Flow(supplies), .. } = self.scenario else {
            return None;
        };
        let changed = self.scenario.with_more_supply(node, &-step);
        if *supplies != Supplies::Exact || network.has_gains() {
            return self.rate(&changed, step);
        }
        let sources = network.nodes().filter(|(_, supply)| *supply > 0);
        let rates = sources
            .filter_map(|(source, _)| self.rate(&changed.with_more_supply(source, step), step));
        rates.max_by_key(|rate| self.saved(rate * step))
    }

    /// Of a flow: whether a bound can push some arc off its flow at no cost. Of the others, the ranges have shown it.
    fn uniqueness(&self) {
        let Scenario { network, kind, .. } = self.scenario;
        let is_as_good = |changed: Scenario| {
            let best = |it: &Scenario| {
                let solution = it.pose().and_then(|it| it.solve(&Options::new())).ok()?;
                Some((solution.outcome.objective()?.clone(), solution.detail))
            };
            let is_by_amount = matches!(kind, Kind::Flow(Supplies::MaxFlow));
            let pair = best(&changed).zip(best(self.scenario));
            pair.is_some_and(|(new, old)| new.0 == old.0 && (!is_by_amount || new.1 == old.1))
        };
        let can_move = |((id, arc), x): ((ArcId, Arc), Number)| match kind {
            Kind::Flow(_) | Kind::MaxFlow => {
                let (less, more) = (&x - &self.hair, &x + &self.hair);
                let can_rise = arc.capacity.as_ref().is_none_or(|most| *most > x);
                (x > arc.lower
                    && is_as_good(self.scenario.with_arc(id, |it| it.capacity = Some(less))))
                    || (can_rise && is_as_good(self.scenario.with_arc(id, |it| it.lower = more)))
            }
            _ => [&self.found.cost_min, &self.found.cost_max]
                .iter()
                .any(|ends| ends[id.index()].as_ref() == Some(&arc.cost)),
        };
        let has_other = network.arcs().zip(self.flow.iter()).any(can_move);
        // A maximum flow takes no lower bound, so flow that could only be added to it is not seen here.
        let may_be_unseen = matches!(kind, Kind::MaxFlow) && !has_other;
        assert!(self.found.unique != has_other || may_be_unseen, "{:?}", self.found);
    }
}
