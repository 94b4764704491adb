//! Potentials without an array of them.
//!
//! Within a cluster, the part of one component has potentials offset + slope·t for one number t. A
//! cluster with no vertex of the ground is one such *piece*. In one that has, everything is constant
//! but for the at most two tethered components that reach its boundary. So there are O(k) pieces,
//! and each t follows from a walk over the tree of clusters and one equation per closing arc.

use super::Shape;
use crate::cluster::{Dart, Edge, NONE};
use crate::model::Real;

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
    /// Offset and slope. The slope is kept even where the potential is constant, since it converts flow.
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
    pub fn new() -> Potentials<F> {
        Potentials {
            locals: vec![],
            pieces: vec![],
            ground_runs: vec![],
            exits: vec![],
            order: vec![],
        }
    }

    pub fn local(&self, run: u32) -> &Local<F> {
        &self.locals[run as usize]
    }

    /// The t of a piece.
    #[inline]
    pub fn parameter(&self, piece: u32) -> &F {
        &self.pieces[piece as usize].value
    }

    pub fn top(&self, run: u32) -> u32 {
        let local = self.local(run);
        if local.constant { local.top } else { self.pieces[local.piece as usize].top }
    }

    /// What a unit of flow at a run is worth at its cluster's reference point.
    pub fn slope(&self, run: u32) -> &F {
        &self.local(run).affine[1]
    }

    /// The same, but 1 where the potential is constant. The planar rule measures scores in this.
    pub fn unit(&self, run: u32) -> F {
        if self.local(run).constant { F::ONE } else { self.slope(run).clone() }
    }

    /// What a unit of flow at a run is worth, in a measure common to its tethered component.
    pub fn worth(&self, run: u32) -> F {
        if self.local(run).constant { self.slope(run).clone() } else { self.whole(run)[1].clone() }
    }

    pub fn at(&self, run: u32) -> F {
        let Local { affine: [offset, slope], piece, constant, .. } = self.local(run);
        if *constant { offset.clone() } else { offset.plus(&slope.times(self.parameter(*piece))) }
    }

    pub fn score(&self, shape: &Shape<F>, dart: Dart) -> F {
        let [from, to] = shape.runs_of(dart.edge()).map(|run| self.at(run));
        shape.problem.reduced_cost(dart.edge(), &from, &to).negated_if(dart.is_backward())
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

    /// The end of a tree arc that is further from the ground.
    pub fn lower_end(&self, shape: &Shape<F>, arc: usize) -> u32 {
        let (partition, [from, to]) = (&shape.partition, shape.problem.ends[arc]);
        let [tail, head] = shape.runs_of(arc);
        let id = shape.cluster_of(tail);
        let tail_is_lower = if id != shape.cluster_of(head) {
            self.exits[id as usize] == Some(partition.expansion.edge(Dart::new(arc, false)))
        } else {
            // The cluster's own tree has it the wrong way round just on the way to its exit.
            let child = if partition.run(tail).up.edge() == arc { tail } else { head };
            let mut at = self.exit_run(shape, id);
            while partition.run(at).depth > partition.run(child).depth {
                at = partition.run(at).parent;
            }
            (child == tail) != (at == child)
        };
        if tail_is_lower { from } else { to }
    }

    /// The run at which the way to the ground ends, or leaves a cluster.
    pub fn exit_run(&self, shape: &Shape<F>, id: u32) -> u32 {
        match (self.ground_runs[id as usize], self.exits[id as usize]) {
            (NONE, Some(exit)) => shape.partition.run_of(exit.inner),
            (run, _) => run,
        }
    }

    /// Follows the changed clusters. Unless the closing arcs are `known`, only tops and exits are right.
    pub fn update(&mut self, shape: &Shape<F>, known: bool, steps: &mut u64) {
        let partition = &shape.partition;
        let clusters = partition.slots.capacity();
        let blank = Local { affine: [F::ZERO, F::ONE], piece: 0, constant: false, top: NONE };
        self.locals.resize(partition.run_capacity(), blank);
        self.pieces
            .resize(2 * clusters, Piece { top: NONE, affine: [F::ZERO, F::ONE], value: F::ZERO });
        self.ground_runs.resize(clusters, NONE);
        self.exits.resize(clusters, None);
        for id in partition.slots.fresh() {
            self.measure(shape, id);
            if known && self.ground_runs[id as usize] != NONE {
                self.fix_constants(shape, id);
            }
            *steps += partition.cluster(id).runs.len() as u64;
        }
        self.orient(shape);
        if known {
            self.solve(shape);
        }
        *steps += clusters as u64;
    }

    /// Sets each run's function of the reference point's potential, and its piece.
    fn measure(&mut self, shape: &Shape<F>, id: u32) {
        let (partition, cluster) = (&shape.partition, shape.partition.cluster(id));
        let ground =
            cluster.runs.iter().copied().find(|&run| shape.node_of(run) == shape.problem.ground);
        self.ground_runs[id as usize] = ground.unwrap_or(NONE);
        let top_beyond = |dart: Dart, run: u32| {
            if dart != Dart::NONE && shape.is_tether(dart) { shape.node_of(run) } else { NONE }
        };
        for &run in &cluster.runs {
            let (up, parent) = (partition.run(run).up, partition.run(run).parent);
            let top = match ground {
                Some(ground) if run == ground => NONE,
                Some(ground) if parent == NONE => {
                    top_beyond(partition.run(ground).up, partition.run(ground).parent)
                }
                Some(ground) if parent == ground => top_beyond(up, run),
                Some(_) => self.local(parent).top,
                None => NONE,
            };
            let affine = if parent == NONE {
                [F::ZERO, F::ONE]
            } else {
                shape.problem.affine_before(up, &self.local(parent).affine)
            };
            self.locals[run as usize] = Local { affine, piece: 2 * id, constant: false, top };
        }
        if ground.is_some() {
            let reaching: Vec<u32> = cluster
                .boundary
                .iter()
                .map(|edge| self.local(partition.run_of(edge.inner)).top)
                .collect();
            for &run in &cluster.runs {
                let local = &mut self.locals[run as usize];
                match reaching.iter().position(|&top| top == local.top && top != NONE) {
                    Some(slot) => local.piece += slot as u32,
                    None => local.constant = true,
                }
            }
            for (slot, &top) in reaching.iter().take(2).enumerate() {
                self.pieces[2 * id as usize + slot] =
                    Piece { top, affine: [F::ZERO, F::ONE], value: F::ZERO };
            }
        }
    }

    /// Solves for the ground's tree, and for each component that lies wholly in the cluster.
    fn fix_constants(&mut self, shape: &Shape<F>, id: u32) {
        let runs = shape
            .partition
            .cluster(id)
            .runs
            .iter()
            .copied()
            .filter(|&run| self.local(run).constant);
        let fixed: Vec<(u32, F)> = (runs.map(|run| {
            let Local { affine: [offset, slope], top, .. } = self.local(run);
            let t = if *top == NONE {
                let [offset, slope] = &self.local(self.ground_runs[id as usize]).affine;
                offset.negated().over(slope)
            } else {
                let arc = shape.closing[*top as usize];
                let [from, to] = shape.runs_of(arc).map(|run| &self.local(run).affine);
                shape.problem.close(arc, from, to)
            };
            (run, offset.plus(&slope.times(&t)))
        }))
        .collect();
        fixed
            .into_iter()
            .for_each(|(run, potential)| self.locals[run as usize].affine[0] = potential);
    }

    /// Walks the tree of clusters from the ground, and ties each piece to the one above it.
    fn orient(&mut self, shape: &Shape<F>) {
        let Shape { problem, partition, .. } = shape;
        let first = partition.cluster_of(partition.expansion.first_vertex(problem.ground));
        self.exits[first as usize] = None;
        self.order.clear();
        self.order.push(first);
        let mut done = 0;
        while let Some(&id) = self.order.get(done) {
            for exit in partition.cluster(id).boundary.iter().map(|edge| edge.reversed()) {
                if self.exits[id as usize] == Some(exit.reversed()) {
                    continue;
                }
                let (run, above) = (partition.run_of(exit.inner), partition.run_of(exit.outer));
                let child = shape.cluster_of(run);
                self.exits[child as usize] = Some(exit);
                self.order.push(child);
                if self.ground_runs[child as usize] != NONE {
                    continue;
                }
                let (top, affine) = match partition.expansion.dart_of(exit) {
                    Some(up) if shape.is_tether(up) => (shape.node_of(run), [F::ZERO, F::ONE]),
                    up => {
                        let [base, scale] = up.map_or_else(
                            || self.whole(above),
                            |up| problem.affine_before(up, &self.whole(above)),
                        );
                        let [offset, slope] = &self.local(run).affine;
                        (self.top(above), [base.minus(offset).over(slope), scale.over(slope)])
                    }
                };
                self.pieces[2 * child as usize] = Piece { top, affine, value: F::ZERO };
                self.pieces[2 * child as usize + 1].top = NONE;
            }
            done += 1;
        }
    }

    fn solve(&mut self, shape: &Shape<F>) {
        for &id in &self.order {
            let slots = if self.ground_runs[id as usize] == NONE {
                1
            } else {
                shape.partition.cluster(id).boundary.len().min(2)
            };
            for piece in 2 * id as usize..2 * id as usize + slots {
                let Piece { top, affine: [base, scale], .. } = &self.pieces[piece];
                let t = shape.closing.get(*top as usize).map_or(F::ZERO, |&arc| {
                    let [from, to] = shape.runs_of(arc).map(|run| self.whole(run));
                    shape.problem.close(arc, &from, &to)
                });
                self.pieces[piece].value = base.plus(&scale.times(&t));
            }
        }
    }
}
