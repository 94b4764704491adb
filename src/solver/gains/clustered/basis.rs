//! The parts of this folder, joined into one [`Engine`].

use clusterflow_invariants::{Violation, clustering, gains};

use super::exchange::exchange;
use super::flows::Flows;
use super::greedy;
use super::points::Points;
use super::potentials::Potentials;
use super::pricing::{Pricing, Search};
use super::tree::TetheredTree;
use crate::cluster::{Asking, Dart};
use crate::model::{Real, State};
use crate::solver::basis::BasicSolution;
use crate::solver::control::Options;
use crate::solver::gains::audit::exact;
use crate::solver::gains::engine::{Choice, Engine};
use crate::solver::gains::instance::{Blocking, GainInstance};

pub struct Clustered<'a, F> {
    tree: TetheredTree<'a, F>,
    solution: &'a mut BasicSolution<F>,
    potentials: Potentials<F>,
    flows: Flows<F>,
    pricing: Pricing<F>,
    steps: u64,
}

impl<'a, F: Real> Clustered<'a, F> {
    pub fn new(
        instance: &'a GainInstance<F>,
        solution: &'a mut BasicSolution<F>,
        choice: Choice,
        options: &Options,
    ) -> Clustered<'a, F> {
        let tree = TetheredTree::new(instance, &solution.state, options.cluster_size);
        let points = Points::new(&tree, &solution.state, choice == Choice::Planar);
        let search = match (options.reference, F::EXACT || options.hooks.asking == Asking::ByHull) {
            (true, _) => Search::Exhaustive,
            (false, true) => Search::ByHull,
            (false, false) => Search::Usual,
        };
        let mut clustered = Clustered {
            tree,
            solution,
            potentials: Potentials::default(),
            flows: Flows::new(choice == Choice::Greedy),
            pricing: Pricing::new(points, search),
            steps: 0,
        };
        clustered.refresh();
        clustered
    }

    /// Brings everything up to date with the clusters that are marked as changed.
    fn refresh(&mut self) {
        let Clustered { tree, solution, potentials, flows, pricing, steps } = self;
        potentials.update(tree, steps);
        flows.update(tree, potentials, &mut solution.flow, steps);
        pricing.update(tree, potentials, steps);
        tree.partition.slots.settle();
    }

    /// The dart whose pivot lowers the cost most, if any lowers it.
    fn greediest(&mut self) -> Option<Dart> {
        let Clustered { tree, potentials, flows, pricing, steps, .. } = self;
        let candidates = greedy::candidates(tree, potentials, flows, pricing, steps);
        greedy::best_of(candidates, |dart| self.ratio_test(dart))
    }
}

impl<F: Real> Engine<F> for Clustered<'_, F> {
    fn choose(&mut self, choice: Choice) -> Option<(Dart, F)> {
        let cheapest = self.pricing.cheapest(&self.potentials, &mut self.steps)?;
        let greediest = if choice == Choice::Greedy { self.greediest() } else { None };
        let dart = greediest.unwrap_or(cheapest);
        Some((dart, self.potentials.reduced_cost(&self.tree, dart)))
            .filter(|(_, reduced_cost)| *reduced_cost < self.tree.instance.threshold)
    }

    fn ratio_test(&mut self, entering: Dart) -> Option<Blocking<F>> {
        self.flows.ratio_test(
            &self.tree,
            &self.potentials,
            &mut self.solution.flow,
            entering,
            &mut self.steps,
        )
    }

    fn pivot(
        &mut self,
        entering: Dart,
        Blocking { arc: leaving, bound, amount }: &Blocking<F>,
    ) -> bool {
        self.flows.push(
            &self.tree,
            &self.potentials,
            &mut self.solution.flow,
            amount,
            &mut self.steps,
        );
        self.solution.state[entering.edge()] = State::Tree;
        self.solution.state[*leaving] = *bound;
        let Clustered { tree, potentials, pricing, steps, .. } = self;
        pricing.points.set_state(tree, entering.edge(), State::Tree);
        pricing.points.set_state(tree, *leaving, *bound);
        if entering.edge() != *leaving
            && !exchange(tree, potentials, entering.edge(), *leaving, steps)
        {
            return false;
        }
        self.tree.mark(*leaving);
        self.refresh();
        self.solution.flow[*leaving] = self.tree.instance.at_bound(*leaving, *bound);
        true
    }

    fn solution(&mut self) -> &BasicSolution<F> {
        self.flows.settle_all(&mut self.solution.flow);
        self.solution
    }

    fn potentials(&self) -> Vec<F> {
        let partition = &self.tree.partition;
        let of =
            |node| self.potentials.at(partition.run_of(partition.expansion.first_vertex(node)));
        (0..=self.tree.instance.ground).map(of).collect()
    }

    fn steps(&self) -> u64 {
        self.steps + self.tree.partition.steps
    }

    fn partition(&self) -> Option<Vec<Vec<[usize; 2]>>> {
        let partition = &self.tree.partition;
        let members = |id| {
            let runs = partition.cluster(id).runs.iter();
            let vertices = runs.flat_map(|&run| partition.run(run).vertices.clone());
            vertices.map(|vertex| [vertex as usize, partition.expansion.node(vertex)]).collect()
        };
        Some(partition.slots.live().map(members).collect())
    }

    fn verify(
        &self,
        basis: &gains::Checked,
        choice: Choice,
        entering: usize,
    ) -> Result<(), Violation> {
        let (partition, arcs) = (&self.tree.partition, self.tree.instance.arcs());
        let expansion = &partition.expansion;
        let vertices = expansion.vertex_count();
        let edges = (0..vertices as u32).flat_map(|from| {
            expansion.neighbours(from).filter(move |&to| to > from).map(move |to| [from, to])
        });
        let members = self.partition().into_iter().flatten();
        let clusters: Vec<Vec<usize>> =
            members.map(|members| members.iter().map(|[vertex, _]| *vertex).collect()).collect();
        clustering::restricted_partition(
            &edges.map(|edge| edge.map(|vertex| vertex as usize)).collect::<Vec<_>>(),
            &clusters,
            partition.order,
        )?;

        let unit = |arc| exact(&self.potentials.local(self.tree.runs_of(arc)[0]).unit());
        let units: Option<Vec<_>> =
            (choice == Choice::Planar).then(|| (0..arcs).map(unit).collect());
        gains::hulls(basis, &self.pricing.answers(&self.potentials), units.as_deref())?;
        match choice {
            Choice::Greedy => Ok(()),
            _ => gains::least(basis, entering, 0..arcs, units.as_deref()),
        }
    }
}
