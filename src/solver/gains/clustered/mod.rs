//! Theorem 4: a pseudoforest on a single-level partition into O(m^(1/3)) clusters.
//!
//! The partition of section 2 wants one spanning tree. So each component with a cycle leaves one
//! *closing* arc out of the tree, and hangs from the ground by an artificial arc that is not basic,
//! a *tether*. That also groups small components: they hang side by side on the ground's path.
//!
//! - `potentials`: inside a cluster each potential is an affine function of one number.
//! - `flows`: the ratio test and the flow update, with a lazy shift on each cluster's spine.
//! - `buckets`: a convex hull for each pair of clusters.
//! - `greedy`: the greedy rule, which the paper leaves open.
//!
//! A pivot makes at most four swaps in the partition, and takes O(z log m + k² log² m) expected time
//! for k clusters of z vertices.

mod buckets;
mod flows;
mod greedy;
mod potentials;

use clusterflow_invariants::{Violation, clustering, gains};

use super::audit::exact;
use super::engine::{Choice, Engine};
use super::problem::{Blocking, Problem};
use super::pseudoforest::Pseudoforest;
use crate::cluster::{Dart, Edge, Expansion, Graph, NONE, Partition, Role, single_level_order};
use crate::model::{Real, State};
use crate::solver::basis::Point;
use crate::solver::control::Options;
use buckets::Buckets;
use flows::Flows;
use potentials::Potentials;

pub struct Clustered<'a, F> {
    shape: Shape<'a, F>,
    point: &'a mut Point<F>,
    potentials: Potentials<F>,
    flows: Flows<F>,
    buckets: Buckets<F>,
    steps: u64,
}

/// The spanning tree and its partition. A component goes by its *top*, the node of its tether, or by
/// `NONE` if it holds the ground.
pub struct Shape<'a, F> {
    problem: &'a Problem<F>,
    /// Its own lengths are all zero, and unused.
    partition: Partition<i32>,
    /// Per node: whether its artificial arc is a tether.
    tethered: Vec<bool>,
    /// Per top: the component's closing arc.
    closing: Vec<usize>,
}

impl<F: Real> Shape<'_, F> {
    fn is_tether(&self, dart: Dart) -> bool {
        dart.edge().checked_sub(self.problem.real).is_some_and(|node| self.tethered[node])
    }

    fn node_of(&self, run: u32) -> u32 {
        self.partition
            .expansion
            .dart(self.partition.run(run).vertices.start)
            .tail(&self.problem.ends)
    }

    /// The runs at an arc's tail and head.
    fn runs_of(&self, arc: usize) -> [u32; 2] {
        let Edge { inner, outer } = self.partition.expansion.edge(Dart::new(arc, false));
        [inner, outer].map(|vertex| self.partition.run_of(vertex))
    }

    fn cluster_of(&self, run: u32) -> u32 {
        self.partition.place(run).cluster
    }

    fn mark(&mut self, arc: usize) {
        self.runs_of(arc)
            .map(|run| self.cluster_of(run))
            .into_iter()
            .for_each(|id| self.partition.slots.mark(id));
    }
}

impl<'a, F: Real> Clustered<'a, F> {
    pub fn new(
        problem: &'a Problem<F>,
        point: &'a mut Point<F>,
        choice: Choice,
        options: &Options,
    ) -> Clustered<'a, F> {
        let Pseudoforest { forest, top, closing: closing_arcs } =
            Pseudoforest::new(problem, &point.state);
        let mut roles = vec![Role::Closed; problem.arcs()];
        forest.descending().for_each(|(_, up)| roles[up.edge()] = Role::Tree);
        let tethered: Vec<bool> =
            (0..problem.ground).map(|node| top[node as usize] == node).collect();
        // A component has no closing arc only if floating point has gone wrong, and then any will do.
        let mut closing = vec![0; problem.nodes()];
        closing_arcs
            .into_iter()
            .for_each(|arc| closing[top[problem.ends[arc][0] as usize] as usize] = arc);
        (0..tethered.len())
            .filter(|&node| tethered[node])
            .for_each(|node| roles[problem.real + node] = Role::Tree);

        let lengths = &vec![0; problem.arcs()];
        let graph = Graph {
            nodes: problem.nodes(),
            root: problem.ground,
            ends: &problem.ends,
            lengths,
            span: 1,
            roles,
            rooms: vec![],
        };
        let partition = Partition::new(
            Expansion::new(&graph, 0),
            single_level_order(problem.arcs(), options.cluster_size),
        );
        let mut clustered = Clustered {
            shape: Shape { problem, partition, tethered, closing },
            point,
            potentials: Potentials::new(),
            flows: Flows::new(choice == Choice::Greedy),
            buckets: Buckets::new(choice == Choice::Planar, options.reference),
            steps: 0,
        };
        clustered.refresh();
        clustered
    }

    /// Brings everything up to date with the clusters that are marked as changed.
    fn refresh(&mut self) {
        let Clustered { shape, point, potentials, flows, buckets, steps } = self;
        potentials.update(shape, true, steps);
        flows.update(shape, potentials, &mut point.flow, steps);
        buckets.update(shape, potentials, &point.state, steps);
        shape.partition.slots.settle();
    }

    /// Takes `leaving` out of the basis and puts `entering` in. Fails if the result is no pseudoforest.
    fn exchange(&mut self, entering: usize, leaving: usize) -> bool {
        let Clustered { shape, potentials, steps, .. } = self;
        let real = shape.problem.real;
        // The basic arcs that are not in the tree, in the components that take part.
        let mut tops = shape.runs_of(entering).map(|run| potentials.top(run)).to_vec();
        tops.dedup();
        tops.retain(|&top| top != NONE);
        let mut loose: Vec<usize> =
            tops.iter().map(|&top| shape.closing[top as usize]).chain([entering]).collect();
        if loose.contains(&leaving) {
            loose.retain(|&arc| arc != leaving);
        } else {
            // What hangs from the leaving arc becomes a tree of its own for now.
            let node = potentials.lower_end(shape, leaving);
            if leaving != real + node as usize {
                shape.partition.swap(real + node as usize, leaving);
            }
            shape.tethered[node as usize] = true;
            tops.push(node);
            shape.mark(leaving);
            potentials.update(shape, false, steps);
        }

        // A loose arc between two trees joins them, and frees a tether. One inside a tree closes it.
        let mut loose: Vec<_> = loose
            .into_iter()
            .map(|arc| (arc, shape.runs_of(arc).map(|run| potentials.top(run))))
            .collect();
        while let Some(place) = loose.iter().position(|(_, [a, b])| a != b) {
            let (arc, [a, b]) = loose.swap_remove(place);
            let (gone, kept) = (a.min(b), a.max(b));
            shape.partition.swap(arc, real + gone as usize);
            shape.tethered[gone as usize] = false;
            tops.retain(|&top| top != gone);
            loose
                .iter_mut()
                .flat_map(|(_, ends)| ends)
                .filter(|top| **top == gone)
                .for_each(|top| *top = kept);
        }
        for (arc, [top, _]) in loose {
            let Some(place) = tops.iter().position(|&open| open == top) else { return false };
            shape.closing[tops.swap_remove(place) as usize] = arc;
            shape.mark(arc);
        }
        tops.is_empty()
    }
}

impl<F: Real> Engine<F> for Clustered<'_, F> {
    fn choose(&mut self, choice: Choice) -> Option<(Dart, F)> {
        let cheapest = self.buckets.cheapest(&self.potentials, &mut self.steps)?;
        let dart =
            if choice == Choice::Greedy { self.greediest().unwrap_or(cheapest) } else { cheapest };
        Some((dart, self.potentials.score(&self.shape, dart)))
            .filter(|(_, score)| *score < self.shape.problem.threshold)
    }

    fn ratio_test(&mut self, entering: Dart) -> Option<Blocking<F>> {
        self.flows.ratio_test(
            &self.shape,
            &self.potentials,
            &mut self.point.flow,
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
            &self.shape,
            &self.potentials,
            &mut self.point.flow,
            amount,
            &mut self.steps,
        );
        self.point.state[entering.edge()] = State::Tree;
        self.point.state[*leaving] = *bound;
        if entering.edge() != *leaving && !self.exchange(entering.edge(), *leaving) {
            return false;
        }
        self.shape.mark(*leaving);
        self.refresh();
        self.point.flow[*leaving] = self.shape.problem.at_bound(*leaving, *bound);
        true
    }

    fn point(&mut self) -> &Point<F> {
        self.flows.settle_all(&mut self.point.flow);
        self.point
    }

    fn potentials(&self) -> Vec<F> {
        let partition = &self.shape.partition;
        let of =
            |node| self.potentials.at(partition.run_of(partition.expansion.first_vertex(node)));
        (0..=self.shape.problem.ground).map(of).collect()
    }

    fn steps(&self) -> u64 {
        self.steps + self.shape.partition.steps
    }

    fn vouch(
        &self,
        basis: &gains::Checked,
        choice: Choice,
        entering: usize,
    ) -> Result<(), Violation> {
        let (partition, arcs) = (&self.shape.partition, self.shape.problem.arcs());
        let expansion = &partition.expansion;
        let vertices = expansion.vertex_count();
        let edges = (0..vertices as u32).flat_map(|from| {
            expansion.neighbours(from).filter(move |&to| to > from).map(move |to| [from, to])
        });
        let members = |id| {
            partition
                .cluster(id)
                .runs
                .iter()
                .flat_map(|&run| partition.run(run).vertices.clone())
                .map(|vertex| vertex as usize)
                .collect()
        };
        let clusters: Vec<Vec<usize>> = partition.slots.live().map(members).collect();
        clustering::restricted_partition(
            &edges.map(|edge| edge.map(|vertex| vertex as usize)).collect::<Vec<_>>(),
            &clusters,
            partition.order,
        )?;

        let unit = |arc| exact(&self.potentials.unit(self.shape.runs_of(arc)[0]));
        let units: Option<Vec<_>> =
            (choice == Choice::Planar).then(|| (0..arcs).map(unit).collect());
        gains::hulls(basis, &self.buckets.answers(&self.potentials), units.as_deref())?;
        match choice {
            Choice::Greedy => Ok(()),
            _ => gains::least(basis, entering, 0..arcs, units.as_deref()),
        }
    }
}
