//! The ratio test and the flow update, in O(z + k) time.
//!
//! A unit on the entering arc leaves an excess at its ends, and at those of the closing arcs that
//! make up for it. These go toward the ground. Measured by its worth at a cluster's reference point,
//! flow is conserved inside the cluster, so a spine can keep a shift and a least room just as it does
//! with no gains. Only the O(1) clusters in which flows start, meet or end are followed arc by arc.

use super::Shape;
use super::potentials::Potentials;
use crate::cluster::{Dart, NONE};
use crate::model::Real;
use crate::solver::basis::saturated;
use crate::solver::gains::problem::Blocking;

pub struct Flows<F> {
    /// Per cluster.
    spines: Vec<Spine<F>>,
    /// Per cluster: the runs at which flow comes in, and how much.
    inflows: Vec<Vec<(u32, F)>>,
    /// Per run: the worth that passes its dart up, while a cluster is being followed.
    passing: Vec<Option<F>>,
    /// For the last ratio test: arcs and spines with their rates, and the clusters that were followed.
    arcs: Vec<(usize, F)>,
    crossed: Vec<(u32, F)>,
    followed: Vec<u32>,
    /// Per run, for the greedy rule: the least room on its way to the spine, and on the way back.
    reach: Option<Vec<[Option<F>; 2]>>,
}

#[derive(Clone)]
struct Spine<F> {
    /// From the second boundary edge up to the first, each with the worth of a unit on its arc.
    darts: Vec<(Dart, F)>,
    /// The worth pushed along it and not yet written.
    shift: F,
    /// Along it and against it: the dart of least room, in worth and without the shift.
    least: [Option<(F, Dart)>; 2],
}

impl<F: Real> Spine<F> {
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
            least.iter_mut().for_each(|(room, _)| *room = room.minus(&shift));
        }
    }
}

/// The lesser, where `None` is no limit.
pub fn lesser<T: PartialOrd>(a: Option<T>, b: Option<T>) -> Option<T> {
    a.into_iter().chain(b).reduce(|a, b| if b < a { b } else { a })
}

impl<F: Real> Flows<F> {
    pub fn new(with_reach: bool) -> Flows<F> {
        let (spines, inflows, passing, arcs, crossed, followed) = Default::default();
        Flows {
            spines,
            inflows,
            passing,
            arcs,
            crossed,
            followed,
            reach: with_reach.then(Vec::new),
        }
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
        shape: &Shape<F>,
        potentials: &Potentials<F>,
        flow: &mut [F],
        steps: &mut u64,
    ) {
        let partition = &shape.partition;
        self.spines.resize(
            partition.slots.capacity(),
            Spine { darts: vec![], shift: F::ZERO, least: [None, None] },
        );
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
                        .push((partition.run(run).up, worth_up(shape, potentials, run).clone()));
                    run = partition.run(run).parent;
                }
            }
            self.summarize(shape, potentials, flow, id, steps);
        }
    }

    /// For a cluster with no shift.
    fn summarize(
        &mut self,
        shape: &Shape<F>,
        potentials: &Potentials<F>,
        flow: &[F],
        id: u32,
        steps: &mut u64,
    ) {
        let room = |dart: Dart, worth: &F| {
            let blocking = shape.problem.blocking(
                dart.edge(),
                &flow[dart.edge()],
                &F::ONE.negated_if(dart.is_backward()),
            );
            blocking.map(|blocking| blocking.amount.times(worth))
        };
        let spine = &mut self.spines[id as usize];
        spine.least = [|dart| dart, Dart::reversed].map(|turn: fn(Dart) -> Dart| {
            let rooms = spine
                .darts
                .iter()
                .map(|(dart, worth)| room(turn(*dart), worth).map(|room| (room, turn(*dart))));
            rooms.fold(None, lesser)
        });
        *steps += spine.darts.len() as u64;
        let Some(reach) = &mut self.reach else { return };
        for &id_of_run in &shape.partition.cluster(id).runs {
            let run = shape.partition.run(id_of_run);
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
                        room(dart, worth_up(shape, potentials, id_of_run)),
                    )
                })?
            });
            *steps += 1;
        }
    }

    pub fn ratio_test(
        &mut self,
        shape: &Shape<F>,
        potentials: &Potentials<F>,
        flow: &mut [F],
        entering: Dart,
        steps: &mut u64,
    ) -> Option<Blocking<F>> {
        self.find_rates(shape, potentials, entering, steps);
        self.followed.iter().for_each(|&id| self.spines[id as usize].settle(flow));
        let on_arcs = self
            .arcs
            .iter()
            .filter_map(|(arc, rate)| shape.problem.blocking(*arc, &flow[*arc], rate));
        let on_spines = self.crossed.iter().filter_map(|(id, rate)| {
            let (spine, against) = (&self.spines[*id as usize], *rate < F::ZERO);
            let (room, dart) = spine.least[usize::from(against)].as_ref()?;
            let amount = room
                .minus(&spine.shift.clone().negated_if(against))
                .over(&rate.clone().negated_if(against));
            Some(Blocking {
                arc: dart.edge(),
                bound: saturated(*dart),
                amount: if amount > F::ZERO { amount } else { F::ZERO },
            })
        });
        on_arcs.chain(on_spines).reduce(|best, next| {
            if (&next.amount, best.arc) < (&best.amount, next.arc) { next } else { best }
        })
    }

    /// Sends `amount` as the last ratio test found.
    pub fn push(
        &mut self,
        shape: &Shape<F>,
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
            self.summarize(shape, potentials, flow, self.followed[index], steps);
        }
    }

    fn find_rates(
        &mut self,
        shape: &Shape<F>,
        potentials: &Potentials<F>,
        entering: Dart,
        steps: &mut u64,
    ) {
        let Shape { problem, partition, closing, .. } = shape;
        let excesses = |arc: usize, rate: &F| {
            shape.runs_of(arc).into_iter().zip([rate.negated(), rate.times(&problem.gain[arc])])
        };
        let own = F::ONE.negated_if(entering.is_backward());
        // Each tethered component makes up for its excess on its closing arc.
        let mut totals: Vec<(u32, F)> = Vec::new();
        for (run, excess) in
            excesses(entering.edge(), &own).filter(|&(run, _)| potentials.top(run) != NONE)
        {
            let worth = excess.times(&potentials.worth(run));
            match totals.last_mut().filter(|(top, _)| *top == potentials.top(run)) {
                Some((_, total)) => *total = total.plus(&worth),
                None => totals.push((potentials.top(run), worth)),
            }
        }
        self.arcs.clear();
        self.arcs.push((entering.edge(), own));
        self.arcs.extend(totals.into_iter().map(|(top, total)| {
            let arc = closing[top as usize];
            let [from, to] = shape.runs_of(arc).map(|run| potentials.worth(run));
            (arc, total.negated().over(&problem.surplus(arc, &from, &to)))
        }));
        for (run, excess) in self.arcs.iter().flat_map(|(arc, rate)| excesses(*arc, rate)) {
            self.inflows[shape.cluster_of(run) as usize].push((run, excess));
        }

        self.crossed.clear();
        self.followed.clear();
        *steps += potentials.order.len() as u64;
        for &id in potentials.order.iter().rev() {
            let mut inflows = std::mem::take(&mut self.inflows[id as usize]);
            inflows.retain(|(_, amount)| *amount != F::ZERO);
            if !inflows.is_empty() {
                let end = potentials.exit_run(shape, id);
                let amount =
                    self.cross(shape, potentials, &inflows, end, steps).over(potentials.slope(end));
                if let (NONE, Some(exit)) =
                    (potentials.ground_runs[id as usize], potentials.exits[id as usize])
                {
                    let next = partition.run_of(exit.outer);
                    let arrives = match partition.expansion.dart_of(exit) {
                        None => amount,
                        Some(up) if shape.is_tether(up) => F::ZERO,
                        Some(up) => {
                            let (rate, arrives) = problem.send(up, amount);
                            self.arcs.push((up.edge(), rate));
                            arrives
                        }
                    };
                    self.inflows[shape.cluster_of(next) as usize].push((next, arrives));
                }
            }
            inflows.clear();
            self.inflows[id as usize] = inflows;
        }
    }

    /// Takes the inflows of one cluster to its run `end`. Returns their worth.
    fn cross(
        &mut self,
        shape: &Shape<F>,
        potentials: &Potentials<F>,
        inflows: &[(u32, F)],
        end: u32,
        steps: &mut u64,
    ) -> F {
        let (partition, id) = (&shape.partition, shape.cluster_of(end));
        let worths =
            inflows.iter().map(|(run, amount)| (*run, amount.times(potentials.slope(*run))));
        let total = worths.clone().fold(F::ZERO, |total, (_, worth)| total.plus(&worth));
        if let ([(start, _)], [first, second], NONE) =
            (inflows, &partition.cluster(id).boundary[..], potentials.ground_runs[id as usize])
        {
            let ends = [second, first].map(|edge| partition.run_of(edge.inner));
            if ends == [*start, end] || ends == [end, *start] {
                self.crossed.push((id, total.clone().negated_if(ends[0] == end)));
                return total;
            }
        }
        self.followed.push(id);
        let mut touched = Vec::new();
        for (mut run, worth) in worths.chain([(end, total.negated())]) {
            while partition.run(run).depth > 0 {
                let passing = self.passing[run as usize].get_or_insert_with(|| {
                    touched.push(run);
                    F::ZERO
                });
                *passing = passing.plus(&worth);
                run = partition.run(run).parent;
                *steps += 1;
            }
        }
        for run in touched {
            let (up, passing) =
                (partition.run(run).up, self.passing[run as usize].take().unwrap_or(F::ZERO));
            if !shape.is_tether(up) {
                self.arcs.push((
                    up.edge(),
                    passing.over(worth_up(shape, potentials, run)).negated_if(up.is_backward()),
                ));
            }
        }
        total
    }
}

/// The worth of a unit of flow on the arc up from a run, which is that at the arc's tail.
fn worth_up<'a, F: Real>(shape: &Shape<F>, potentials: &'a Potentials<F>, run: u32) -> &'a F {
    let below = shape.partition.run(run);
    potentials.slope(if below.up.is_backward() { below.parent } else { run })
}
