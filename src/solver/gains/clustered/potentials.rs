//! Potentials without an array of them.
//!
//! Within a cluster, the part of one component has potentials offset + slope·t for one number t. A
//! cluster with no vertex of the ground is one such *piece*. In one that has, everything is constant
//! but for the at most two tethered components that reach its boundary. So there are O(k) pieces,
//! and each t follows from a walk over the tree of clusters and one equation per closing arc.
//!
//! ```text
//! a run's potential  = offset + slope · (its piece's t)         step 1, changed clusters only
//! a piece's t        = base   + scale · (its component's t)     step 3, all pieces
//! a component's t      makes its closing arc's reduced cost 0          step 4
//! ```

use arrayvec::ArrayVec;

use super::tree::TetheredTree;
use crate::cluster::{Dart, Edge, NONE};
use crate::model::Real;

#[derive(Default)]
pub struct Potentials<F> {
    /// Per run.
    locals: Vec<Local<F>>,
    /// Two per cluster.
    pieces: Vec<Piece<F>>,
    /// Per cluster: its run of the ground, or `NONE`.
    pub ground_runs: Vec<u32>,
    /// Per cluster: its boundary edge toward the ground's first vertex.
    pub exits: Vec<Option<Edge>>,
    /// The clusters, from that vertex outward.
    pub order: Vec<u32>,
}

#[derive(Clone)]
pub struct Local<F> {
    /// Offset and slope. The slope is kept even where the potential is constant, since it converts
    /// flow.
    pub affine: [F; 2],
    pub piece: u32,
    /// Whether the potential is just the offset.
    pub constant: bool,
    /// In a cluster with the ground: the top of its component.
    top: u32,
}

#[derive(Clone)]
struct Piece<F> {
    top: u32,
    /// t as a function of the t of the component's highest piece.
    affine: [F; 2],
    value: F,
}

impl<F: Real> Potentials<F> {
    pub fn local(&self, run: u32) -> &Local<F> {
        &self.locals[run as usize]
    }

    /// The t of each of a cluster's pieces.
    #[inline]
    pub fn parameters(&self, id: usize) -> [&F; 2] {
        [&self.pieces[2 * id].value, &self.pieces[2 * id + 1].value]
    }

    pub fn top(&self, run: u32) -> u32 {
        let local = self.local(run);
        if local.constant { local.top } else { self.pieces[local.piece as usize].top }
    }

    /// What a unit of flow at a run is worth at its cluster's reference point.
    pub fn slope(&self, run: u32) -> &F {
        &self.local(run).affine[1]
    }

    /// What a unit of flow at a run is worth, in a measure common to its tethered component.
    pub fn worth(&self, run: u32) -> F {
        if self.local(run).constant { self.slope(run).clone() } else { self.whole(run)[1].clone() }
    }

    pub fn at(&self, run: u32) -> F {
        let Local { affine: [offset, slope], piece, constant, .. } = self.local(run);
        let t = &self.pieces[*piece as usize].value;
        if *constant { offset.clone() } else { offset.plus(&slope.times(t)) }
    }

    pub fn reduced_cost(&self, tree: &TetheredTree<F>, dart: Dart) -> F {
        let [from, to] = tree.runs_of(dart.edge()).map(|run| self.at(run));
        tree.instance.reduced_cost(dart.edge(), &from, &to).negated_if(dart.is_backward())
    }

    /// A run's potential as a function of its component's t.
    fn whole(&self, run: u32) -> [F; 2] {
        let Local { affine: [offset, slope], piece, constant, .. } = self.local(run);
        let [base, scale] = &self.pieces[*piece as usize].affine;
        if *constant {
            [offset.clone(), F::ZERO]
        } else {
            [offset.plus(&slope.times(base)), slope.times(scale)]
        }
    }

    /// Whether the way from a run to the ground leads over a tree arc. Takes O(z + k) time.
    pub fn is_below(&self, tree: &TetheredTree<F>, run: u32, arc: usize, steps: &mut u64) -> bool {
        let (partition, mut at) = (&tree.partition, run);
        let [tail, head] = tree.runs_of(arc);
        // If the arc is inside a cluster: its end that is further from the reference point.
        let child = [tail, head].into_iter().find(|&end| partition.run(end).up.edge() == arc);
        loop {
            let id = tree.cluster_of(at);
            *steps += 1;
            if let Some(child) = child.filter(|&child| tree.cluster_of(child) == id) {
                let exit = self.exit_run(tree, id);
                return tree.descends(at, child, steps) != tree.descends(exit, child, steps);
            }
            let (NONE, Some(exit)) = (self.ground_runs[id as usize], self.exits[id as usize])
            else {
                return false;
            };
            if partition.expansion.dart_of(exit).is_some_and(|dart| dart.edge() == arc) {
                return true;
            }
            at = partition.run_of(exit.outer);
        }
    }

    /// The run at which the way to the ground ends, or leaves a cluster.
    pub fn exit_run(&self, tree: &TetheredTree<F>, id: u32) -> u32 {
        match (self.ground_runs[id as usize], self.exits[id as usize]) {
            (NONE, Some(exit)) => tree.partition.run_of(exit.inner),
            (run, _) => run,
        }
    }

    /// Follows the changed clusters.
    pub fn update(&mut self, tree: &TetheredTree<F>, steps: &mut u64) {
        self.measure_changed(tree, steps);
        for id in tree.partition.slots.fresh() {
            if self.ground_runs[id as usize] != NONE {
                self.fix_constants(tree, id);
            }
        }
        self.orient(tree);
        self.solve_parameters(tree);
    }

    /// Step 1: each run's potential as a function of its piece's t.
    fn measure_changed(&mut self, tree: &TetheredTree<F>, steps: &mut u64) {
        let (partition, clusters) = (&tree.partition, tree.partition.slots.capacity());
        let blank = Local { affine: identity(), piece: 0, constant: false, top: NONE };
        self.locals.resize(partition.run_capacity(), blank);
        self.pieces.resize(2 * clusters, Piece::highest_of(NONE));
        self.ground_runs.resize(clusters, NONE);
        self.exits.resize(clusters, None);
        for id in partition.slots.fresh() {
            let runs = &partition.cluster(id).runs;
            for &run in runs {
                let affine = match partition.run(run).parent {
                    NONE => identity(),
                    parent => tree
                        .instance
                        .affine_before(partition.run(run).up, &self.local(parent).affine),
                };
                self.locals[run as usize] =
                    Local { affine, piece: 2 * id, constant: false, top: NONE };
            }
            let ground = runs.iter().copied().find(|&run| tree.is_ground(run));
            self.ground_runs[id as usize] = ground.unwrap_or(NONE);
            if let Some(ground) = ground {
                self.find_tops(tree, id, ground);
                self.divide_into_pieces(tree, id);
            }
            *steps += runs.len() as u64;
        }
        *steps += clusters as u64;
    }

    /// In a cluster with the ground, each branch at the ground is a component: a tethered one, or a
    /// part of the ground's own. The cluster is rooted at its reference point, which may be in any
    /// branch.
    fn find_tops(&mut self, tree: &TetheredTree<F>, id: u32, ground: u32) {
        let partition = &tree.partition;
        let top_across = |dart: Dart, first_run: u32| {
            if tree.is_tether(dart) { tree.node_of(first_run) } else { NONE }
        };
        for &run in &partition.cluster(id).runs {
            let (up, parent) = (partition.run(run).up, partition.run(run).parent);
            self.locals[run as usize].top = if run == ground {
                NONE
            } else if parent == NONE {
                // The reference point is in the branch that holds the ground's parent.
                top_across(partition.run(ground).up, partition.run(ground).parent)
            } else if parent == ground {
                top_across(up, run)
            } else {
                self.local(parent).top
            };
        }
    }

    /// In a cluster with the ground, a tethered component that reaches a boundary edge is that edge's
    /// piece. Everything else is constant.
    fn divide_into_pieces(&mut self, tree: &TetheredTree<F>, id: u32) {
        let (partition, cluster) = (&tree.partition, tree.partition.cluster(id));
        let top_at = |edge: &Edge| self.local(partition.run_of(edge.inner)).top;
        let tops_at_boundary: ArrayVec<u32, 3> = cluster.boundary.iter().map(top_at).collect();
        for &run in &cluster.runs {
            let local = &mut self.locals[run as usize];
            match tops_at_boundary.iter().position(|&top| top == local.top && top != NONE) {
                Some(edge) => local.piece += edge as u32,
                None => local.constant = true,
            }
        }
        for (edge, &top) in tops_at_boundary.iter().take(2).enumerate() {
            self.pieces[2 * id as usize + edge] = Piece::highest_of(top);
        }
    }

    /// Step 2: the constant potentials of a cluster with the ground. In the ground's tree t makes the
    /// ground's potential 0, and in a component that lies wholly inside it prices the closing arc at 0.
    fn fix_constants(&mut self, tree: &TetheredTree<F>, id: u32) {
        let t_of = |top: u32| match top {
            NONE => {
                let [offset, slope] = &self.local(self.ground_runs[id as usize]).affine;
                offset.negated().over(slope)
            }
            _ => {
                let arc = tree.closing[top as usize];
                let [from, to] = tree.runs_of(arc).map(|run| &self.local(run).affine);
                tree.instance.close(arc, from, to)
            }
        };
        // The offsets are read until all are found, and only then replaced.
        let mut constants = Vec::new();
        for &run in tree.partition.cluster(id).runs.iter().filter(|&&run| self.local(run).constant)
        {
            let Local { affine: [offset, slope], top, .. } = self.local(run);
            constants.push((run, offset.plus(&slope.times(&t_of(*top)))));
        }
        for (run, potential) in constants {
            self.locals[run as usize].affine[0] = potential;
        }
    }

    /// Step 3: walks the tree of clusters outward from the ground, and ties each piece to the one
    /// above it.
    fn orient(&mut self, tree: &TetheredTree<F>) {
        let TetheredTree { instance, partition, .. } = tree;
        let first = partition.cluster_of(partition.expansion.first_vertex(instance.ground));
        self.exits[first as usize] = None;
        self.order.clear();
        self.order.push(first);
        let mut done = 0;
        while let Some(&id) = self.order.get(done) {
            let way_up = self.exits[id as usize];
            for down in partition.cluster(id).boundary.iter().filter(|&&edge| Some(edge) != way_up)
            {
                let (child, exit) = (partition.cluster_of(down.outer), down.reversed());
                self.exits[child as usize] = Some(exit);
                self.order.push(child);
                if self.ground_runs[child as usize] == NONE {
                    self.pieces[2 * child as usize] = self.piece_below(tree, exit);
                    self.pieces[2 * child as usize + 1].top = NONE;
                }
            }
            done += 1;
        }
    }

    /// The piece of a cluster without the ground, given its edge toward the ground.
    fn piece_below(&self, tree: &TetheredTree<F>, exit: Edge) -> Piece<F> {
        let partition = &tree.partition;
        let (below, above) = (partition.run_of(exit.inner), partition.run_of(exit.outer));
        // The potential at the exit, as a function of the component's t.
        let [base, scale] = match partition.expansion.dart_of(exit) {
            Some(up) if tree.is_tether(up) => return Piece::highest_of(tree.node_of(below)),
            Some(up) => tree.instance.affine_before(up, &self.whole(above)),
            None => self.whole(above),
        };
        // It is also offset + slope·(this piece's t).
        let [offset, slope] = &self.local(below).affine;
        let affine = [base.minus(offset).over(slope), scale.over(slope)];
        Piece { top: self.top(above), affine, value: F::ZERO }
    }

    /// Step 4: a component's t prices its closing arc at 0, and gives the t of each of its pieces.
    fn solve_parameters(&mut self, tree: &TetheredTree<F>) {
        for &id in &self.order {
            let count = match self.ground_runs[id as usize] {
                NONE => 1,
                _ => tree.partition.cluster(id).boundary.len().min(2),
            };
            for piece in 2 * id as usize..2 * id as usize + count {
                let Piece { top, affine: [base, scale], .. } = &self.pieces[piece];
                // In the ground's tree nothing depends on t.
                let t = tree.closing.get(*top as usize).map_or(F::ZERO, |&arc| {
                    let [from, to] = tree.runs_of(arc).map(|run| self.whole(run));
                    tree.instance.close(arc, &from, &to)
                });
                self.pieces[piece].value = base.plus(&scale.times(&t));
            }
        }
    }
}

impl<F: Real> Local<F> {
    /// The slope, but 1 where the potential is constant. The planar rule measures reduced costs in this.
    pub fn unit(&self) -> F {
        if self.constant { F::ONE } else { self.affine[1].clone() }
    }
}

impl<F: Real> Piece<F> {
    /// The piece whose t is that of its component.
    fn highest_of(top: u32) -> Piece<F> {
        Piece { top, affine: identity(), value: F::ZERO }
    }
}

/// t as a function of itself.
fn identity<F: Real>() -> [F; 2] {
    [F::ZERO, F::ONE]
}
