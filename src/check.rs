//! Judges anyone's solution.
//!
//! Where a solution brings no potentials, the solver looks for them, or for a cheaper cycle. The
//! solver is not trusted for that: either find is checked by `clusterflow-invariants`.

use clusterflow_invariants::{Violation, certificate};

use crate::model::{ArcId, Column, Error, Network, NodeId, Number, Outcome, Shown, Values};

/// What a solution says about a problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Claim {
    /// This flow is a cheapest one.
    #[non_exhaustive]
    Optimal {
        /// Per arc.
        flow: Values<ArcId>,
        /// Its cost, if that is stated.
        objective: Option<Number>,
        /// The proof, if there is one.
        potentials: Option<Values<NodeId>>,
    },
    /// No flow is feasible.
    #[non_exhaustive]
    Infeasible {
        /// A Farkas vector.
        multipliers: Values<NodeId>,
        /// By how much it fails, if that is stated.
        shortfall: Option<Number>,
    },
    /// The cost has no lower limit.
    #[non_exhaustive]
    Unbounded {
        /// A feasible flow.
        flow: Values<ArcId>,
        /// A direction that lowers the cost for ever.
        ray: Values<ArcId>,
    },
    /// A well-formed file that claims none of these, for the given reason.
    Unusable(String),
}

impl Claim {
    /// The claim that an outcome makes, with its evidence.
    pub fn of(outcome: &Outcome) -> Claim {
        match outcome.clone() {
            Outcome::Optimal(best) => Claim::Optimal {
                flow: best.flow,
                objective: Some(best.objective),
                potentials: Some(best.potentials),
            },
            Outcome::Infeasible(cut) => {
                Claim::Infeasible { multipliers: cut.multipliers, shortfall: Some(cut.shortfall) }
            }
            Outcome::Unbounded(found) => Claim::Unbounded { flow: found.flow, ray: found.ray },
            Outcome::Stopped(_) => {
                Claim::Unusable("a stopped solve has no answer to check".to_owned())
            }
        }
    }

    /// The claim that a flow, given per arc, is a cheapest one.
    pub fn flow(flow: impl IntoIterator<Item = impl Into<Number>>) -> Claim {
        Claim::Optimal { flow: flow.into_iter().collect(), objective: None, potentials: None }
    }
}

/// The judgement of a claim.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// The flow is optimal.
    #[non_exhaustive]
    Optimal {
        /// Its cost.
        objective: Number,
        /// The proof.
        potentials: Values<NodeId>,
        /// How far the flow's objective is from the optimum. It is 0 unless there is a tolerance.
        gap: Number,
    },
    /// The problem is infeasible, as claimed.
    Infeasible,
    /// The problem is unbounded, as claimed.
    Unbounded,
    /// The claim is wrong, or its evidence is.
    Refused(Refusal),
}

impl Verdict {
    /// Whether the claim holds.
    pub fn is_accepted(&self) -> bool {
        !matches!(self, Verdict::Refused(_))
    }

    pub(crate) fn optimal(objective: Number, potentials: Values<NodeId>) -> Verdict {
        Verdict::Optimal { objective, potentials, gap: Number::ZERO }
    }

    pub(crate) fn broken(violation: Violation) -> Verdict {
        Verdict::Refused(Refusal::Broken(violation))
    }
}

/// Why a claim was refused.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Refusal {
    /// A property fails at a node or an arc.
    Broken(Violation),
    /// The flow is feasible, but not a cheapest one.
    #[non_exhaustive]
    CheaperCycle {
        /// The arcs of a cycle in order, each with `true` to raise its flow and `false` to lower it.
        steps: Vec<(ArcId, bool)>,
        /// What each unit sent round it saves.
        saving: Number,
    },
    /// The same, with gains, where a cheaper flow need not differ by a cycle.
    #[non_exhaustive]
    CheaperChange {
        /// Per arc: what to add. Any small enough multiple keeps the flow feasible.
        change: Values<ArcId>,
        /// What the whole change saves.
        saving: Number,
    },
    /// There is nothing to judge, for the given reason.
    Unusable(String),
}

impl Network {
    /// Judges a claim about this problem, in exact arithmetic.
    ///
    /// ```
    /// use clusterflow::check::{Claim, Refusal, Verdict};
    /// use clusterflow::{Arc, Network};
    ///
    /// let mut network = Network::new();
    /// let (a, b) = (network.add_node(1), network.add_node(-1));
    /// network.add_arc(Arc::new(a, b).cost(2))?;
    /// network.add_arc(Arc::new(a, b).cost(5))?;
    /// assert!(network.check(&Claim::flow([1, 0]))?.is_accepted());
    /// let verdict = network.check(&Claim::flow([0, 1]))?;
    /// assert!(matches!(verdict, Verdict::Refused(Refusal::CheaperCycle { saving, .. }) if saving == 3));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the network is beyond the [limits](crate::limits).
    pub fn check(&self, claim: &Claim) -> Result<Verdict, Error> {
        let problem = &Shown(self);
        let judged = match claim {
            Claim::Optimal { flow, objective, potentials } => {
                return self.check_optimum(flow, objective.clone(), potentials.clone());
            }
            Claim::Infeasible { multipliers, shortfall } => match shortfall {
                Some(shortfall) => {
                    certificate::short_by(problem, &Shown(multipliers), &shortfall.to_exact())
                }
                None => certificate::infeasible(problem, &Shown(multipliers)).map(drop),
            }
            .map(|()| Verdict::Infeasible),
            Claim::Unbounded { flow, ray } => {
                certificate::unbounded(problem, &Shown(flow), &Shown(ray))
                    .map(|()| Verdict::Unbounded)
            }
            Claim::Unusable(cause) => Ok(Verdict::Refused(Refusal::Unusable(cause.clone()))),
        };
        Ok(judged.unwrap_or_else(Verdict::broken))
    }

    fn check_optimum(
        &self,
        flow: &Values<ArcId>,
        objective: Option<Number>,
        potentials: Option<Values<NodeId>>,
    ) -> Result<Verdict, Error> {
        if let Err(violation) = certificate::feasible(&Shown(self), &Shown(flow)) {
            return Ok(Verdict::broken(violation));
        }
        let potentials = match potentials {
            Some(given) => given,
            None => match self.prove(flow)? {
                Ok(found) => found,
                Err(cheaper) => return Ok(Verdict::Refused(cheaper)),
            },
        };
        let objective = objective.unwrap_or_else(|| self.cost_of(flow));
        let stated = objective.to_exact();
        Ok(certificate::optimal(&Shown(self), &Shown(flow), &Shown(&potentials), &stated)
            .map_or_else(Verdict::broken, |()| Verdict::optimal(objective, potentials)))
    }

    /// Potentials for a feasible flow, or a cheaper cycle. Both come from the cheapest change of at
    /// most one unit per arc, in the directions in which the arc has room.
    pub(crate) fn prove(
        &self,
        flow: &Values<ArcId>,
    ) -> Result<Result<Values<NodeId>, Refusal>, Error> {
        self.ensure_room_for_copy()?;
        let mut changes = self.clone();
        changes.supply = Column::Zeros(self.node_count());
        for ((id, arc), x) in self.arcs().zip(flow.iter()) {
            let (falls, rises) =
                (x > arc.lower, arc.capacity.as_ref().is_none_or(|capacity| x < *capacity));
            changes.set_arc(id, arc.lower(-i8::from(falls)).capacity(i8::from(rises)))?;
        }
        let Outcome::Optimal(best) = changes.solve()?.outcome else {
            unreachable!("no change at all is feasible, and every arc is bounded")
        };
        if best.objective == 0 {
            return Ok(Ok(best.potentials));
        }
        if self.has_gains() {
            certificate::cheaper(&Shown(self), &Shown(flow), &Shown(&best.flow))?;
            return Ok(Err(Refusal::CheaperChange { change: best.flow, saving: -best.objective }));
        }
        let (cycle, cost) = self.negative_cycle(&best.flow);
        let mut change = vec![0; self.arc_count()];
        cycle.iter().for_each(|&(arc, raise)| change[arc] = if raise { 1 } else { -1 });
        certificate::cheaper(
            &Shown(self),
            &Shown(flow),
            &Shown(&change.into_iter().collect::<Values<ArcId>>()),
        )?;
        let steps = cycle.into_iter().map(|(arc, raise)| (ArcId::new(arc), raise)).collect();
        Ok(Err(Refusal::CheaperCycle { steps, saving: -cost }))
    }

    /// Takes cycles out of a circulation of −1, 0 and 1 until one has negative cost.
    fn negative_cycle(&self, circulation: &Values<ArcId>) -> (Vec<(usize, bool)>, Number) {
        let end = |(arc, raise): (usize, bool), head: bool| {
            self.ends[arc][usize::from(head == raise)] as usize
        };
        let mut leaving = vec![Vec::new(); self.node_count()];
        for (arc, change) in circulation.iter().enumerate().filter(|(_, change)| *change != 0) {
            leaving[end((arc, change > 0), false)].push((arc, change > 0));
        }
        // Per node on the current walk: how many steps lead to it.
        let mut reached = vec![None; self.node_count()];
        let mut walk = Vec::new();
        for mut node in 0..self.node_count() {
            while let Some(step) = leaving[node].pop() {
                reached[node] = Some(walk.len());
                walk.push(step);
                node = end(step, true);
                let Some(start) = reached[node] else { continue };
                let cycle = walk.split_off(start);
                let signed = |&(arc, raise): &(usize, bool)| {
                    self.cost.at(arc) * if raise { 1 } else { -1 }.into()
                };
                let cost: Number = cycle.iter().map(signed).sum();
                if cost < 0 {
                    return (cycle, cost);
                }
                cycle.into_iter().for_each(|step| reached[end(step, false)] = None);
            }
        }
        (Vec::new(), Number::ZERO)
    }
}
