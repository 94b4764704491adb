//! A pseudoforest in plain arrays. It serves block search and Bland's rule, and is the twin of the
//! clustered rules.
//!
//! Each node but the ground has one basic arc of its own, its way *up*. Going up from any node ends
//! at the ground or goes round a cycle. A pivot turns round the way from one end of the entering arc
//! up to the leaving arc, and computes new potentials below that end.
//!
//! In exact numbers one such walk can take many seconds. So every walk ends early once the watch is
//! over, and from then on only the arcs' states are right.

use clusterflow_invariants::{Violation, gains};

use super::engine::{Choice, Engine};
use super::instance::{Blocking, GainInstance};
use super::pseudoforest::Pseudoforest;
use crate::cluster::{Dart, NONE};
use crate::hash::hashed;
use crate::model::{Real, State};
use crate::solver::basis::BasicSolution;
use crate::solver::control::Watch;

pub struct PlainPseudoforest<'a, F> {
    instance: &'a GainInstance<F>,
    solution: &'a mut BasicSolution<F>,
    watch: &'a Watch<'a>,
    nodes: Vec<Node>,
    potential: Vec<F>,
    /// The potentials and the arcs in floating point, to pass over most arcs quickly.
    rough: Vec<f64>,
    rough_arcs: Vec<RoughArc>,
    /// Per real arc: its place among those, which are priced in their order.
    slots: Vec<u32>,
    /// The nodes on the way up from each end of the last entering arc, each once.
    ways: [Vec<u32>; 2],
    /// Scratch, per node: the change on its arc up, per unit of entering flow. It is left at zero.
    rate: Vec<F>,
    /// The basic arcs that the last entering arc changes, with their rates.
    changes: Vec<(usize, F)>,
    /// Ties in the ratio test go to the first arc.
    bland: bool,
    /// The arcs that the last search priced, as a start and a count; they wrap round.
    priced: (usize, usize),
    /// Scratch for walking down.
    waiting: Vec<u32>,
    steps: u64,
}

#[derive(Clone)]
struct Node {
    up: Dart,
    parent: u32,
    /// The nodes whose way up leads straight here are a doubly linked list.
    first_child: u32,
    next: u32,
    previous: u32,
    /// Its place on each of the two ways. It counts only if that place holds this node.
    places: [u32; 2],
}

/// An arc's reduced cost is about `cost + tail·potential[from] + head·potential[to]`. All are 0
/// unless it may enter.
#[derive(Clone, Default)]
struct RoughArc {
    arc: u32,
    ends: [u32; 2],
    cost: f64,
    tail: f64,
    head: f64,
}

impl<'a, F: Real> PlainPseudoforest<'a, F> {
    pub fn new(
        instance: &'a GainInstance<F>,
        solution: &'a mut BasicSolution<F>,
        bland: bool,
        watch: &'a Watch<'a>,
    ) -> PlainPseudoforest<'a, F> {
        let Pseudoforest { forest, top, closing } = Pseudoforest::new(instance, &solution.state);
        let lone = Node {
            up: Dart::NONE,
            parent: NONE,
            first_child: NONE,
            next: NONE,
            previous: NONE,
            places: [0; 2],
        };
        let mut plain = PlainPseudoforest {
            instance,
            solution,
            watch,
            nodes: vec![lone; instance.nodes()],
            potential: vec![F::ZERO; instance.nodes()],
            rough: vec![0.0; instance.nodes()],
            rough_arcs: vec![RoughArc::default(); instance.real],
            slots: (0..instance.real as u32).collect(),
            changes: Vec::new(),
            ways: Default::default(),
            rate: vec![F::ZERO; instance.nodes()],
            bland,
            priced: (0, 0),
            waiting: Vec::new(),
            steps: 0,
        };
        forest.descending().for_each(|(node, up)| plain.hang(node as u32, up));
        plain.spread_potentials(instance.ground);
        for arc in closing {
            let (dart, from) = (Dart::new(arc, false), instance.ends[arc][0]);
            if plain.nodes[top[from as usize] as usize].up == Dart::NONE
                && top[from as usize] != instance.ground
            {
                plain.turn(dart, top[from as usize]);
                plain.reprice(from, true);
            }
        }
        (0..instance.real).for_each(|arc| plain.round_arc(arc));
        plain
    }

    /// Files list similar arcs together, and a block of those alone has little to offer.
    pub fn with_scattered_blocks(mut self) -> Self {
        (1..self.slots.len()).for_each(|arc| self.slots.swap(arc, hashed(arc, arc + 1)));
        (0..self.instance.real).for_each(|arc| self.round_arc(arc));
        self
    }

    /// The change on every arc per unit of flow on `entering`.
    pub fn direction(&mut self, entering: Dart) -> Vec<F> {
        self.find_rates(entering);
        let mut direction = vec![F::ZERO; self.instance.arcs()];
        direction[entering.edge()] = F::ONE.negated_if(entering.is_backward());
        self.changes.drain(..).for_each(|(arc, rate)| direction[arc] = rate);
        direction
    }

    fn gives_up(&self) -> bool {
        F::EXACT && self.watch.is_over()
    }

    fn round_arc(&mut self, arc: usize) {
        self.rough_arcs[self.slots[arc] as usize] = self
            .instance
            .nonbasic(arc, self.solution.state[arc])
            .map_or(RoughArc { arc: arc as u32, ..RoughArc::default() }, |dart| {
                let (GainInstance { ends, cost, gain, .. }, tail) =
                    (self.instance, 1.0.negated_if(dart.is_backward()));
                RoughArc {
                    arc: arc as u32,
                    ends: ends[arc],
                    cost: tail * cost[arc].rough(),
                    tail,
                    head: -tail * gain[arc].rough(),
                }
            });
    }

    /// Gives a node a new way up.
    fn hang(&mut self, id: u32, up: Dart) {
        let Node { parent, next, previous, .. } = self.nodes[id as usize];
        if let Some(next) = self.nodes.get_mut(next as usize) {
            next.previous = previous;
        }
        if let Some(previous) = self.nodes.get_mut(previous as usize) {
            previous.next = next;
        } else if let Some(parent) = self.nodes.get_mut(parent as usize) {
            parent.first_child = next;
        }
        let parent = up.head(&self.instance.ends);
        let next = std::mem::replace(&mut self.nodes[parent as usize].first_child, id);
        if let Some(next) = self.nodes.get_mut(next as usize) {
            next.previous = id;
        }
        let node = &mut self.nodes[id as usize];
        (node.up, node.parent, node.next, node.previous) = (up, parent, next, NONE);
    }

    /// Makes `up` the way up from its tail, and turns round the old way from there to `last`.
    fn turn(&mut self, mut up: Dart, last: u32) {
        loop {
            let id = up.tail(&self.instance.ends);
            let old = self.nodes[id as usize].up;
            self.hang(id, up);
            if id == last {
                return;
            }
            up = old.reversed();
        }
    }

    /// Computes the potentials of a node, which may be on a cycle, and of all below it.
    fn reprice(&mut self, id: u32, on_cycle: bool) {
        let Node { up, parent, .. } = self.nodes[id as usize];
        let potential = if on_cycle {
            // Round the cycle, each potential as a function of this one.
            let (mut at, mut affine) = (id, [F::ZERO, F::ONE]);
            while self.nodes[at as usize].parent != id {
                if self.gives_up() {
                    return;
                }
                affine =
                    self.instance.affine_before(self.nodes[at as usize].up.reversed(), &affine);
                at = self.nodes[at as usize].parent;
            }
            let (last, own) = (self.nodes[at as usize].up, [F::ZERO, F::ONE]);
            let [from, to] = if last.is_backward() { [&own, &affine] } else { [&affine, &own] };
            self.instance.close(last.edge(), from, to)
        } else {
            self.instance.potential_before(up, &self.potential[parent as usize])
        };
        (self.rough[id as usize], self.potential[id as usize]) = (potential.rough(), potential);
        self.spread_potentials(id);
    }

    fn spread_potentials(&mut self, top: u32) {
        self.waiting.push(top);
        while let Some(parent) = self.waiting.pop() {
            let mut child = self.nodes[parent as usize].first_child;
            while let Some(node) = self.nodes.get(child as usize) {
                if child != top && !self.gives_up() {
                    let potential =
                        self.instance.potential_before(node.up, &self.potential[parent as usize]);
                    (self.rough[child as usize], self.potential[child as usize]) =
                        (potential.rough(), potential);
                    self.waiting.push(child);
                }
                child = node.next;
                self.steps += 1;
            }
        }
    }

    fn is_on(&self, side: usize, id: u32) -> bool {
        self.ways[side].get(self.nodes[id as usize].places[side] as usize) == Some(&id)
    }

    /// Sends up what a unit of entering flow takes from one end and brings to the other.
    fn find_rates(&mut self, entering: Dart) {
        let (instance, arc) = (self.instance, entering.edge());
        let excesses = [F::ONE.negated(), instance.gain[arc].clone()]
            .map(|excess| excess.negated_if(entering.is_backward()));
        self.ways.iter_mut().for_each(Vec::clear);
        self.changes.clear();
        for (side, (mut at, mut amount)) in instance.ends[arc].into_iter().zip(excesses).enumerate()
        {
            while self.nodes[at as usize].up != Dart::NONE && !self.is_on(side, at) {
                self.nodes[at as usize].places[side] = self.ways[side].len() as u32;
                self.ways[side].push(at);
                at = self.nodes[at as usize].parent;
            }
            let way = &self.ways[side];
            let cycle = if self.is_on(side, at) {
                self.nodes[at as usize].places[side] as usize
            } else {
                way.len()
            };
            self.steps += way.len() as u64;
            for (place, &id) in way.iter().enumerate() {
                if self.gives_up() {
                    return;
                }
                if place == cycle {
                    // What comes back round the cycle goes round again: a geometric series.
                    let mut gain = F::ONE;
                    for &id in &way[cycle..] {
                        if self.gives_up() {
                            return;
                        }
                        gain = instance.send(self.nodes[id as usize].up, gain).1;
                    }
                    amount = amount.over(&F::ONE.minus(&gain));
                }
                let (flow, arrives) = instance.send(self.nodes[id as usize].up, amount);
                self.rate[id as usize] = self.rate[id as usize].plus(&flow);
                amount = arrives;
            }
        }
        self.list_changes();
    }

    /// Lists the rates that are not zero, each once.
    fn list_changes(&mut self) {
        for side in 0..2 {
            for place in 0..self.ways[side].len() {
                let id = self.ways[side][place] as usize;
                let rate = std::mem::replace(&mut self.rate[id], F::ZERO);
                if rate != F::ZERO {
                    self.changes.push((self.nodes[id].up.edge(), rate));
                }
            }
        }
    }

    /// An arc's dart and reduced cost, if the reduced cost is below `bar`, of which `rough_bar` is
    /// a rough value.
    #[inline(always)]
    fn below(&self, slot: usize, bar: &F, rough_bar: f64) -> Option<(Dart, F)> {
        let RoughArc { arc, ends: [from, to], cost, tail, head } = self.rough_arcs[slot];
        let (tail, head) = (tail * self.rough[from as usize], head * self.rough[to as usize]);
        // For exact numbers the margin is far above the error of the rough values, and NaN passes
        // nothing over.
        let margin = if F::EXACT {
            1e-12 * (cost.abs() + tail.abs() + head.abs() + rough_bar.abs())
        } else {
            0.0
        };
        if cost + tail + head >= rough_bar + margin {
            return None;
        }
        let arc = arc as usize;
        let dart =
            self.instance.nonbasic(arc, self.solution.state[arc]).filter(|_| !self.gives_up())?;
        let reduced = self.instance.reduced_cost(
            arc,
            &self.potential[from as usize],
            &self.potential[to as usize],
        );
        Some((dart, reduced.negated_if(dart.is_backward())))
            .filter(|(_, reduced_cost)| reduced_cost < bar)
    }

    /// Prices blocks of the given length, from the last one on, until one has an improving arc.
    fn search(&mut self, block: usize) -> Option<(Dart, F)> {
        let arcs = self.instance.real;
        let start = (self.priced.0 + self.priced.1).checked_rem(arcs)?;
        let (mut best, mut bar) = (None, self.instance.threshold.clone());
        let (mut rough_bar, mut count) = (bar.rough(), 0);
        while best.is_none() && count < arcs {
            let first = (start + count) % arcs;
            let length = block.min(arcs - first).min(arcs - count);
            for slot in first..first + length {
                if let Some((dart, reduced_cost)) = self.below(slot, &bar, rough_bar) {
                    (best, rough_bar, bar) = (Some(dart), reduced_cost.rough(), reduced_cost);
                }
            }
            count += length;
        }
        self.priced = (start, count);
        self.steps += count as u64;
        Some((best?, bar))
    }

    fn improving(&self, arc: usize) -> Option<(Dart, F)> {
        self.below(
            self.slots[arc] as usize,
            &self.instance.threshold,
            self.instance.threshold.rough(),
        )
    }

    /// A ratio test for every improving arc. With no gain to be had, Dantzig's choice.
    fn greediest(&mut self) -> Option<(Dart, F)> {
        let mut best = (F::ZERO, self.search(usize::MAX)?);
        for arc in 0..self.instance.real {
            let Some((dart, reduced_cost)) = self.improving(arc) else { continue };
            let Some(blocking) = self.ratio_test(dart) else { return Some((dart, reduced_cost)) };
            let total = reduced_cost.times(&blocking.amount);
            if total < best.0 {
                best = (total, (dart, reduced_cost));
            }
        }
        Some(best.1)
    }
}

impl<F: Real> Engine<F> for PlainPseudoforest<'_, F> {
    fn choose(&mut self, choice: Choice) -> Option<(Dart, F)> {
        match choice {
            Choice::Block => self.search(self.instance.real.isqrt()),
            Choice::Dantzig | Choice::Planar => self.search(usize::MAX),
            Choice::Greedy => self.greediest(),
            Choice::Bland => (0..self.instance.real).find_map(|arc| self.improving(arc)),
        }
    }

    fn ratio_test(&mut self, entering: Dart) -> Option<Blocking<F>> {
        self.find_rates(entering);
        let own = F::ONE.negated_if(entering.is_backward());
        let (instance, flow) = (self.instance, &self.solution.flow);
        let mut best = instance.blocking(entering.edge(), &flow[entering.edge()], &own);
        // Otherwise the last arc wins a tie, which sends artificial arcs out first.
        let wins = |next: &Blocking<F>, best: &Blocking<F>| {
            next.amount < best.amount
                || (next.amount == best.amount && (next.arc < best.arc) == self.bland)
        };
        for (arc, rate) in self.changes.iter().take_while(|_| !self.gives_up()) {
            if let Some(next) = instance.blocking(*arc, &flow[*arc], rate)
                && best.as_ref().is_none_or(|best| wins(&next, best))
            {
                best = Some(next);
            }
        }
        best
    }

    fn pivot(
        &mut self,
        entering: Dart,
        Blocking { arc: leaving, bound, amount }: &Blocking<F>,
    ) -> bool {
        let (instance, arc) = (self.instance, entering.edge());
        if *amount != F::ZERO {
            let mut flow = std::mem::take(&mut self.solution.flow);
            for (arc, rate) in self.changes.iter().take_while(|_| !self.gives_up()) {
                flow[*arc] = flow[*arc].plus(&rate.times(amount));
            }
            flow[arc] = flow[arc].plus(&amount.clone().negated_if(entering.is_backward()));
            self.solution.flow = flow;
        }
        self.solution.state[arc] = State::Tree;
        (self.solution.state[*leaving], self.solution.flow[*leaving]) =
            (*bound, instance.at_bound(*leaving, *bound));
        [arc, *leaving]
            .into_iter()
            .filter(|&arc| arc < instance.real)
            .for_each(|arc| self.round_arc(arc));
        if let Some(last) = instance.ends[*leaving]
            .into_iter()
            .find(|&end| self.nodes[end as usize].up.edge() == *leaving)
        {
            // If both ways lead over the leaving arc, the entering arc closes a new cycle.
            let (side, both) =
                (usize::from(!self.is_on(0, last)), self.is_on(0, last) && self.is_on(1, last));
            self.turn(Dart::new(arc, side == 1), last);
            self.reprice(instance.ends[arc][side], both);
        }
        true
    }

    fn solution(&mut self) -> &BasicSolution<F> {
        self.solution
    }

    fn potentials(&self) -> Vec<F> {
        self.potential.clone()
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn verify(
        &self,
        basis: &gains::Checked,
        choice: Choice,
        entering: usize,
    ) -> Result<(), Violation> {
        let (start, count) = self.priced;
        match choice {
            Choice::Block => gains::least(
                basis,
                entering,
                (start..start + count).map(|arc| arc % self.instance.real),
                None,
            ),
            Choice::Dantzig | Choice::Planar => {
                gains::least(basis, entering, 0..self.instance.arcs(), None)
            }
            Choice::Greedy | Choice::Bland => Ok(()),
        }
    }
}
