//! The ratio test and the flow update, in O(z + k) time.
//!
//! A unit on the entering arc leaves an excess at its ends, and at those of the closing arcs that
//! make up for it. These go toward the ground. Measured by its worth at a cluster's reference
//! point, flow is conserved inside the cluster, so a spine can keep a shift and a least residual
//! capacity just as it does with no gains. Only the O(1) clusters in which flows start, meet or end
//! are followed arc by arc.
//!
//! Once all the excesses of a tethered component have met, they cancel. In floating point they need not quite,
//! and an arc beyond that place could then seem to block, though no basis results if it leaves. So each
//! flow counts the arc ends that it comes from, and is set to 0 when it has them all.

use super::tree::TetheredTree;
use arrayvec::ArrayVec;

use super::potentials::Potentials;
use crate::cluster::{Dart, Edge, NONE};
use crate::model::Real;
use crate::solver::basis::saturated;
use crate::solver::gains::instance::Blocking;

#[derive(Default)]
pub struct Flows<F> {
    /// Per cluster.
    spines: Vec<Spine<F>>,
    /// Per cluster: the runs at which flow comes in, and that flow.
    inflows: Vec<Vec<(u32, Excess<F>)>>,
    /// For the last ratio test: the top of the component at each end that has an excess.
    tops_of_ends: Vec<u32>,
    /// Per run: the worth that passes its dart up, while a cluster is being followed.
    passing: Vec<Option<Excess<F>>>,
    /// For the last ratio test: arcs and spines with their rates, and the clusters that were followed.
    arcs: Vec<(usize, F)>,
    crossed: Vec<(u32, F)>,
    followed: Vec<u32>,
    /// Per run, for the greedy rule: the least residual capacity on its way to the spine, and on
    /// the way back.
    reach: Option<Vec<[Option<F>; 2]>>,
}

/// An amount of flow or of worth, and the number of arc ends whose excesses it is the sum of.
#[derive(Clone)]
struct Excess<F> {
    amount: F,
    ends: i8,
}

impl<F: Real> Excess<F> {
    const NOTHING: Excess<F> = Excess { amount: F::ZERO, ends: 0 };

    fn plus(&self, other: &Excess<F>) -> Excess<F> {
        Excess { amount: self.amount.plus(&other.amount), ends: self.ends + other.ends }
    }
}

#[derive(Clone, Default)]
struct Spine<F> {
    /// From the second boundary edge up to the first, each with the worth of a unit on its arc.
    darts: Vec<(Dart, F)>,
    /// The worth pushed along it and not yet written.
    shift: F,
    /// Along it and against it: the dart of least residual capacity, in worth and without the shift.
    least: [Option<(F, Dart)>; 2],
}

impl<F: Real> Spine<F> {
    /// The arc that blocks if worth goes along the spine at `rate`, which may be negative.
    fn blocking(&self, rate: &F) -> Option<Blocking<F>> {
        let against = *rate < F::ZERO;
        let (stored_residual, dart) = self.least[usize::from(against)].as_ref()?;
        let residual = stored_residual.minus(&self.shift.clone().negated_if(against));
        let amount = residual.over(&rate.clone().negated_if(against));
        // Rounding can leave a residual capacity just below zero.
        let amount = if amount > F::ZERO { amount } else { F::ZERO };
        Some(Blocking { arc: dart.edge(), bound: saturated(*dart), amount })
    }

    /// Writes the shift to the arcs.
    fn settle(&mut self, flow: &mut [F]) {
        let shift = std::mem::replace(&mut self.shift, F::ZERO);
        if shift == F::ZERO {
            return;
        }
        for (dart, worth) in &self.darts {
            flow[dart.edge()] =
                flow[dart.edge()].plus(&shift.over(worth).negated_if(dart.is_backward()));
        }
        for (least, shift) in self.least.iter_mut().zip([shift.clone(), shift.negated()]) {
            least.iter_mut().for_each(|(residual, _)| *residual = residual.minus(&shift));
        }
    }
}

/// The lesser, where `None` is no limit.
pub fn lesser<T: PartialOrd>(a: Option<T>, b: Option<T>) -> Option<T> {
    a.into_iter().chain(b).reduce(|a, b| if b < a { b } else { a })
}

impl<F: Real> Flows<F> {
    pub fn new(with_reach: bool) -> Flows<F> {
        Flows { reach: with_reach.then(Vec::new), ..Flows::default() }
    }

    pub fn settle_all(&mut self, flow: &mut [F]) {
        self.spines.iter_mut().for_each(|spine| spine.settle(flow));
    }

    /// The most worth that can go from a run to its cluster's spine, or come `back` from there.
    pub fn reach(&self, run: u32, back: bool) -> Option<&F> {
        self.reach.as_ref()?[run as usize][usize::from(back)].as_ref()
    }

    /// Finds the spines of the clusters that are marked as changed.
    pub fn update(
        &mut self,
        tree: &TetheredTree<F>,
        potentials: &Potentials<F>,
        flow: &mut [F],
        steps: &mut u64,
    ) {
        let partition = &tree.partition;
        self.spines.resize(partition.slots.capacity(), Spine::default());
        self.inflows.resize(partition.slots.capacity(), Vec::new());
        self.passing.resize(partition.run_capacity(), None);
        self.reach
            .iter_mut()
            .for_each(|reach| reach.resize(partition.run_capacity(), [None, None]));
        for &id in partition.slots.changed() {
            self.spines[id as usize].settle(flow);
            self.spines[id as usize].darts.clear();
        }
        for id in partition.slots.fresh() {
            if let ([_, second], NONE) =
                (&partition.cluster(id).boundary[..], potentials.ground_runs[id as usize])
            {
                let mut run = partition.run_of(second.inner);
                while partition.run(run).depth > 0 {
                    self.spines[id as usize]
                        .darts
                        .push((partition.run(run).up, worth_up(tree, potentials, run).clone()));
                    run = partition.run(run).parent;
                }
            }
            self.summarize(tree, potentials, flow, id, steps);
        }
    }

    /// For a cluster with no shift.
    fn summarize(
        &mut self,
        tree: &TetheredTree<F>,
        potentials: &Potentials<F>,
        flow: &[F],
        id: u32,
        steps: &mut u64,
    ) {
        let residual = |dart: Dart, worth: &F| {
            let blocking = tree.instance.blocking(
                dart.edge(),
                &flow[dart.edge()],
                &F::ONE.negated_if(dart.is_backward()),
            );
            blocking.map(|blocking| blocking.amount.times(worth))
        };
        let spine = &mut self.spines[id as usize];
        spine.least = [|dart| dart, Dart::reversed].map(|turn: fn(Dart) -> Dart| {
            let residuals = spine.darts.iter().map(|(dart, worth)| {
                residual(turn(*dart), worth).map(|residual| (residual, turn(*dart)))
            });
            residuals.fold(None, lesser)
        });
        *steps += spine.darts.len() as u64;
        let Some(reach) = &mut self.reach else { return };
        for &id_of_run in &tree.partition.cluster(id).runs {
            let run = tree.partition.run(id_of_run);
            let on_spine = run.depth == 0
                || spine
                    .darts
                    .len()
                    .checked_sub(run.depth as usize)
                    .is_some_and(|at| spine.darts[at].0 == run.up);
            reach[id_of_run as usize] = [0, 1].map(|back| {
                let dart = if back == 1 { run.up.reversed() } else { run.up };
                let aside = !on_spine && potentials.ground_runs[id as usize] == NONE;
                aside.then(|| {
                    lesser(
                        reach[run.parent as usize][back].clone(),
                        residual(dart, worth_up(tree, potentials, id_of_run)),
                    )
                })?
            });
            *steps += 1;
        }
    }

    /// The arc that blocks first. Of several, the last wins, which sends artificial arcs out first.
    pub fn ratio_test(
        &mut self,
        tree: &TetheredTree<F>,
        potentials: &Potentials<F>,
        flow: &mut [F],
        entering: Dart,
        steps: &mut u64,
    ) -> Option<Blocking<F>> {
        self.find_rates_outside_the_tree(tree, potentials, entering);
        self.carry_excesses_to_the_ground(tree, potentials, steps);
        self.followed.iter().for_each(|&id| self.spines[id as usize].settle(flow));

        let on_arcs = self
            .arcs
            .iter()
            .filter_map(|(arc, rate)| tree.instance.blocking(*arc, &flow[*arc], rate));
        let on_spines =
            self.crossed.iter().filter_map(|(id, rate)| self.spines[*id as usize].blocking(rate));
        let wins = |next: &Blocking<F>, best: &Blocking<F>| {
            next.amount < best.amount || (next.amount == best.amount && next.arc > best.arc)
        };
        on_arcs.chain(on_spines).reduce(|best, next| if wins(&next, &best) { next } else { best })
    }

    /// Sends `amount` as the last ratio test found.
    pub fn push(
        &mut self,
        tree: &TetheredTree<F>,
        potentials: &Potentials<F>,
        flow: &mut [F],
        amount: &F,
        steps: &mut u64,
    ) {
        self.arcs.iter().for_each(|(arc, rate)| flow[*arc] = flow[*arc].plus(&rate.times(amount)));
        for (id, rate) in &self.crossed {
            let shift = &mut self.spines[*id as usize].shift;
            *shift = shift.plus(&rate.times(amount));
        }
        for index in 0..self.followed.len() {
            self.summarize(tree, potentials, flow, self.followed[index], steps);
        }
    }

    /// The entering arc changes at the rate ±1. That leaves each tethered component at its ends with an
    /// excess, which the closing arc has to make up for, since the tether carries nothing.
    fn find_rates_outside_the_tree(
        &mut self,
        tree: &TetheredTree<F>,
        potentials: &Potentials<F>,
        entering: Dart,
    ) {
        let own_rate = F::ONE.negated_if(entering.is_backward());
        // By its top, and in its own measure of worth.
        let mut component_excesses: ArrayVec<(u32, F), 2> = ArrayVec::new();
        for (run, excess) in excesses(tree, entering.edge(), &own_rate) {
            let (top, worth) = (potentials.top(run), || excess.times(&potentials.worth(run)));
            match component_excesses.last_mut() {
                _ if top == NONE => {}
                Some((same, total)) if *same == top => *total = total.plus(&worth()),
                _ => component_excesses.push((top, worth())),
            }
        }
        self.arcs.clear();
        self.arcs.push((entering.edge(), own_rate));
        for (top, excess) in component_excesses {
            let arc = tree.closing[top as usize];
            let [from, to] = tree.runs_of(arc).map(|run| potentials.worth(run));
            self.arcs.push((arc, excess.negated().over(&tree.instance.surplus(arc, &from, &to))));
        }
    }

    /// Sends the excesses that those arcs leave toward the ground, a cluster at a time and the
    /// furthest first.
    fn carry_excesses_to_the_ground(
        &mut self,
        tree: &TetheredTree<F>,
        potentials: &Potentials<F>,
        steps: &mut u64,
    ) {
        self.tops_of_ends.clear();
        let all = self.arcs.iter().flat_map(|(arc, rate)| excesses(tree, *arc, rate));
        for (run, amount) in all.filter(|(_, amount)| *amount != F::ZERO) {
            self.tops_of_ends.push(potentials.top(run));
            self.inflows[tree.cluster_of(run) as usize].push((run, Excess { amount, ends: 1 }));
        }
        self.crossed.clear();
        self.followed.clear();
        *steps += potentials.order.len() as u64;
        for &id in potentials.order.iter().rev() {
            let mut inflows = std::mem::take(&mut self.inflows[id as usize]);
            inflows.retain(|(_, inflow)| inflow.amount != F::ZERO);
            if !inflows.is_empty() {
                let end = potentials.exit_run(tree, id);
                let worth = self.cross(tree, potentials, &inflows, end, steps);
                // The ground takes whatever reaches it.
                if let (NONE, Some(exit)) =
                    (potentials.ground_runs[id as usize], potentials.exits[id as usize])
                {
                    let cancels = self.is_all_of(potentials.top(end), worth.ends);
                    let amount =
                        if cancels { F::ZERO } else { worth.amount.over(potentials.slope(end)) };
                    self.pass_on(tree, exit, Excess { amount, ..worth });
                }
            }
            inflows.clear();
            self.inflows[id as usize] = inflows;
        }
    }

    /// Whether this many ends, or all but them, are all those of a tethered component.
    fn is_all_of(&self, top: u32, ends: i8) -> bool {
        let count = self.tops_of_ends.iter().filter(|&&other| other == top).count();
        top != NONE && usize::from(ends.unsigned_abs()) == count
    }

    /// Sends an amount over a boundary edge, to be an inflow of the cluster beyond.
    fn pass_on(&mut self, tree: &TetheredTree<F>, exit: Edge, Excess { amount, ends }: Excess<F>) {
        let arrives = match tree.partition.expansion.dart_of(exit) {
            None => amount,
            // The closing arc has cancelled it, but for rounding.
            Some(up) if tree.is_tether(up) => F::ZERO,
            Some(up) => {
                let (rate, arrives) = tree.instance.send(up, amount);
                self.arcs.push((up.edge(), rate));
                arrives
            }
        };
        let beyond = tree.partition.run_of(exit.outer);
        self.inflows[tree.cluster_of(beyond) as usize]
            .push((beyond, Excess { amount: arrives, ends }));
    }

    /// Takes the inflows of one cluster to its run `end`. Returns their worth.
    ///
    /// ```text
    ///   in --> o====o====o --> out          in --> o====o====o --> out
    ///                                                   |
    ///                                                   o <-- in
    ///   crossed: one rate for the spine     followed: a rate for each arc
    /// ```
    fn cross(
        &mut self,
        tree: &TetheredTree<F>,
        potentials: &Potentials<F>,
        inflows: &[(u32, Excess<F>)],
        end: u32,
        steps: &mut u64,
    ) -> Excess<F> {
        let (partition, id) = (&tree.partition, tree.cluster_of(end));
        let worths = inflows.iter().map(|&(run, Excess { ref amount, ends })| {
            (run, Excess { amount: amount.times(potentials.slope(run)), ends })
        });
        let total = worths.clone().fold(Excess::NOTHING, |total, (_, worth)| total.plus(&worth));
        if let ([(start, _)], [first, second], NONE) =
            (inflows, &partition.cluster(id).boundary[..], potentials.ground_runs[id as usize])
        {
            let spine_ends = [second, first].map(|edge| partition.run_of(edge.inner));
            if spine_ends == [*start, end] || spine_ends == [end, *start] {
                let against = spine_ends[0] == end;
                self.crossed.push((id, total.amount.clone().negated_if(against)));
                return total;
            }
        }
        self.followed.push(id);
        let outflow = Excess { amount: total.amount.negated(), ends: -total.ends };
        self.follow(tree, potentials, worths.chain([(end, outflow)]), steps);
        total
    }

    /// Finds the rate of each arc inside a cluster, given worths at its runs that sum to zero. Each
    /// goes up to the reference point, and where their ways have met they cancel.
    fn follow(
        &mut self,
        tree: &TetheredTree<F>,
        potentials: &Potentials<F>,
        worths: impl Iterator<Item = (u32, Excess<F>)>,
        steps: &mut u64,
    ) {
        let partition = &tree.partition;
        let mut passed = Vec::new();
        for (mut run, worth) in worths {
            while partition.run(run).depth > 0 {
                let so_far = self.passing[run as usize].take().unwrap_or_else(|| {
                    passed.push(run);
                    Excess::NOTHING
                });
                self.passing[run as usize] = Some(so_far.plus(&worth));
                run = partition.run(run).parent;
                *steps += 1;
            }
        }
        for run in passed {
            let (up, worth) = (
                partition.run(run).up,
                self.passing[run as usize].take().unwrap_or(Excess::NOTHING),
            );
            if !tree.is_tether(up) && !self.is_all_of(potentials.top(run), worth.ends) {
                let rate =
                    worth.amount.over(worth_up(tree, potentials, run)).negated_if(up.is_backward());
                self.arcs.push((up.edge(), rate));
            }
        }
    }
}

/// The runs at an arc's tail and head, with what a change of its flow at `rate` leaves at each.
fn excesses<F: Real>(tree: &TetheredTree<F>, arc: usize, rate: &F) -> [(u32, F); 2] {
    let [tail, head] = tree.runs_of(arc);
    [(tail, rate.negated()), (head, rate.times(&tree.instance.gain[arc]))]
}

/// The worth of a unit of flow on the arc up from a run, which is that at the arc's tail.
fn worth_up<'a, F: Real>(tree: &TetheredTree<F>, potentials: &'a Potentials<F>, run: u32) -> &'a F {
    let below = tree.partition.run(run);
    potentials.slope(if below.up.is_backward() { below.parent } else { run })
}
