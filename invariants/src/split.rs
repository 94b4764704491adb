//! What capacities on nodes, own demands, and several sources and sinks, mean.
//!
//! A node's capacity limits what its arcs bring in. So the node is *split*: its arcs arrive at an *entrance*, and one
//! arc of that capacity leads on from there. Several sources are all fed by one more node, and several sinks drain into
//! another. A flow on the graph extends to just one flow on this wider graph, so the checks of the one serve the other.
//!
//! A node with both a supply and a demand keeps the demand. Its supply is at a *maker*, from which a free arc leads to it.
//! The distance from the nearest of several sources is that from a feed, with an arc of length 0 to each.
//!
//! An answer has no numbers for what was added. Whoever wants it checked supplies those too, and need not be trusted.

use crate::certificate::arc_of;
use crate::question::Question;
use crate::violation::require;
use crate::{Arc, Exact, Place, Problem, Values, Violation};

const ZERO: Exact = Exact::ZERO;

/// What a problem has beside its graph and its question.
#[derive(Clone, Debug, Default)]
pub struct Additions {
    /// The most that may enter some nodes.
    pub node_capacities: Vec<(usize, Exact)>,
    /// The demands of the nodes that have a supply too. The graph has the supply less the demand.
    pub own_demands: Vec<(usize, Exact)>,
    /// All sources and sinks of a maximum flow, or all sources of shortest paths. They replace those of the question.
    pub terminals: [Vec<usize>; 2],
}

/// The wider graph. It has the given nodes and arcs first, then an entrance and its arc for each capacity. Then come
/// either a maker and its arc for each own demand, or the feed and any drain, and the arcs from the one to each source
/// and from each sink to the other.
pub struct Split<'a, P> {
    graph: &'a P,
    /// Per given node, if any is split: where its arcs arrive.
    arrivals: Vec<usize>,
    added: Vec<Arc>,
    entrances: usize,
    /// Per node, if any has an own demand: its supply.
    supplies: Vec<Exact>,
    /// How many makers there are, or feeds of shortest paths.
    feeds: usize,
    terminals: Option<Terminals>,
}

#[derive(Clone, Copy)]
struct Terminals {
    has_gains: bool,
}

/// An answer's own numbers, and then those for what was added.
pub struct Joined<'a, V> {
    own: &'a V,
    added: &'a V,
}

impl<'a, P: Problem> Split<'a, P> {
    /// Each of the `capacities` is a node, and the most that may enter it. With none, this is the graph itself.
    pub fn new(graph: &'a P, capacities: &[(usize, Exact)]) -> Result<Split<'a, P>, Violation> {
        let (nodes, entrances) = (graph.node_count(), capacities.len());
        let mut split = Split {
            graph,
            arrivals: Vec::new(),
            added: Vec::new(),
            entrances,
            supplies: Vec::new(),
            feeds: 0,
            terminals: None,
        };
        if capacities.is_empty() {
            return Ok(split);
        }
        let mut least_inflows = vec![ZERO; nodes];
        for index in 0..graph.arc_count() {
            let arc = arc_of(graph, index)?;
            least_inflows[arc.to] = &least_inflows[arc.to] + &(&arc.lower * &arc.gain);
        }
        split.arrivals = (0..nodes).collect();
        for (entrance, (node, capacity)) in (nodes..).zip(capacities) {
            let is_new = split.arrivals.get(*node) == Some(node);
            require!(is_new, Shape, Place::Node(*node), "it is no node, or has two capacities");
            split.arrivals[*node] = entrance;
            // No flow within the bounds of the arcs goes below this.
            let lower = least_inflows[*node].clone().min(ZERO);
            split.added.push(Arc::new(entrance, *node, lower, Some(capacity.clone()), ZERO));
        }
        Ok(split)
    }

    /// Each of the `own_demands` is a node that has a supply too, and its demand.
    pub(crate) fn with_makers(mut self, own_demands: &[(usize, Exact)]) -> Result<Self, Violation> {
        if own_demands.is_empty() {
            return Ok(self);
        }
        let mut supplies: Vec<Exact> =
            (0..self.node_count()).map(|node| self.supply(node)).collect();
        let mut is_seen = vec![false; self.graph.node_count()];
        for &(node, ref demand) in own_demands {
            let (is_new, place) = (is_seen.get(node) == Some(&false), Place::Node(node));
            require!(is_new, Shape, place, "it is no node, or has two demands");
            is_seen[node] = true;
            let supply = &supplies[node] + demand;
            let has_both = supply > ZERO && *demand > ZERO && !self.graph.is_free(node);
            require!(has_both, Shape, place, "it lacks a supply or a demand");
            self.added.push(Arc::new(supplies.len(), node, ZERO, None, ZERO));
            supplies[node] = -demand;
            supplies.push(supply);
        }
        Ok(Split { supplies, feeds: self.feeds + own_demands.len(), ..self })
    }

    /// Adds the feed of shortest paths, which is then the last node.
    pub(crate) fn with_feed(mut self, sources: &[usize]) -> Result<Self, Violation> {
        let feed = self.node_count();
        for &source in sources {
            require!(source < self.graph.node_count(), Shape, Place::Node(source), "it is no node");
            self.added.push(Arc::new(feed, source, ZERO, None, ZERO));
        }
        Ok(Split { feeds: self.feeds + 1, ..self })
    }

    /// The parents of paths from several sources, as those of paths from the feed. A source with none has the feed's arc.
    pub(crate) fn parents_from_feed(
        &self,
        parents: &[Option<usize>],
    ) -> Result<Vec<Option<usize>>, Violation> {
        let (nodes, arcs) = (self.graph.node_count(), self.graph.arc_count());
        let fits = parents.len() == nodes && parents.iter().flatten().all(|&arc| arc < arcs);
        require!(fits, Shape, Place::Whole, "the parents are not one of the arcs for each node");
        let mut parents = [parents, &[None]].concat();
        for (index, arc) in (arcs..).zip(&self.added) {
            parents[arc.to].get_or_insert(index);
        }
        Ok(parents)
    }

    /// Asks for the most that can arrive at the `sinks` from the `sources`, so that supplies and costs no longer count.
    /// With no gains, that is the maximum flow from the feed to the drain. With gains those have no balance,
    /// each unit that arrives costs −1, and so it is minus the least cost.
    pub fn between(mut self, sources: &[usize], sinks: &[usize]) -> Result<Self, Violation> {
        let mut is_seen = vec![false; self.graph.node_count()];
        for &node in sources.iter().chain(sinks) {
            let is_new = is_seen.get(node) == Some(&false);
            require!(is_new, Shape, Place::Node(node), "it is no node, or is a terminal twice");
            is_seen[node] = true;
        }
        let is_unfed = self.terminals.is_none() && self.feeds == 0;
        require!(is_unfed, Shape, Place::Whole, "it has terminals already");
        let mut arcs = 0..self.graph.arc_count();
        let has_gains = arcs.any(|index| self.graph.arc(index).gain != Exact::ONE);
        let ([feed, drain], fare) = (self.ends(), Exact::from(-i64::from(has_gains)));
        self.added.extend(sources.iter().map(|&source| Arc::new(feed, source, ZERO, None, ZERO)));
        self.added
            .extend(sinks.iter().map(|&sink| Arc::new(sink, drain, ZERO, None, fare.clone())));
        Ok(Split { terminals: Some(Terminals { has_gains }), ..self })
    }

    /// What that comes to on this graph.
    pub fn question(&self) -> Question<'static> {
        match self.terminals {
            Some(Terminals { has_gains: false }) => Question::MaxFlow(self.ends()),
            _ => Question::Balanced,
        }
    }

    /// The feed and the drain.
    fn ends(&self) -> [usize; 2] {
        let feed = self.graph.node_count() + self.entrances;
        [feed, feed + 1]
    }

    /// A number for each of its arcs, if the answer has its `own` for each given one.
    pub fn on_arcs<'v, V: Values>(
        &self,
        [own, added]: &'v [V; 2],
    ) -> Result<Joined<'v, V>, Violation> {
        Joined::new(own, self.graph.arc_count(), added)
    }

    /// The same for the nodes.
    pub fn on_nodes<'v, V: Values>(
        &self,
        [own, added]: &'v [V; 2],
    ) -> Result<Joined<'v, V>, Violation> {
        Joined::new(own, self.graph.node_count(), added)
    }

    /// Checks that `side`, which is per given node, has all `sources` and none of the `sinks`, and that the cut out of it has the
    /// capacity `value`. The cut is the listed `arcs`, in rising order, and each node with a capacity that another arc
    /// out of the side leads to.
    pub fn cut(
        &self,
        [sources, sinks]: &[Vec<usize>; 2],
        side: &[bool],
        arcs: &[usize],
        value: &Exact,
    ) -> Result<(), Violation> {
        let nodes = self.graph.node_count();
        let are_on = |terminals: &[usize], which: bool| {
            terminals.iter().all(|&node| side.get(node) == Some(&which))
        };
        let separates = side.len() == nodes && are_on(sources, true) && are_on(sinks, false);
        require!(separates, Application, Place::Whole, "the cut does not part sources from sinks");
        let (mut listed, mut total) = (arcs.iter().peekable(), ZERO);
        let mut is_cut = vec![false; self.entrances];
        for index in 0..self.graph.arc_count() {
            let arc = arc_of(self.graph, index)?;
            require!(
                arc.gain == Exact::ONE,
                Application,
                Place::Whole,
                "with gains there is no cut"
            );
            if !side[arc.from] || side[arc.to] {
                continue;
            }
            let entrance = self.arrivals.get(arc.to).and_then(|arrival| arrival.checked_sub(nodes));
            let capacity = match (listed.next_if_eq(&&index), entrance) {
                (Some(_), _) => arc.capacity,
                (None, Some(entrance)) if is_cut[entrance] => Some(ZERO),
                (None, Some(entrance)) => {
                    is_cut[entrance] = true;
                    self.added[entrance].capacity.clone()
                }
                (None, None) => None,
            };
            require!(
                capacity.is_some(),
                Application,
                Place::Arc(index),
                "the cut does not limit it"
            );
            total = &total + &capacity.unwrap_or(ZERO);
        }
        require!(
            listed.next().is_none(),
            Application,
            Place::Whole,
            "a listed arc is not in the cut"
        );
        require!(
            total == *value,
            Application,
            Place::Whole,
            "the cut's capacity is {total}, not {value}"
        );
        Ok(())
    }
}

impl<P: Problem> Problem for Split<'_, P> {
    fn node_count(&self) -> usize {
        let ends = if self.terminals.is_some() { 2 } else { 0 };
        self.graph.node_count() + self.entrances + self.feeds + ends
    }

    fn arc_count(&self) -> usize {
        self.graph.arc_count() + self.added.len()
    }

    fn supply(&self, node: usize) -> Exact {
        if let Some(supply) = self.supplies.get(node) {
            return supply.clone();
        }
        let counts = node < self.graph.node_count() && self.terminals.is_none();
        if counts { self.graph.supply(node) } else { ZERO }
    }

    #[inline(always)]
    fn arc(&self, index: usize) -> Arc {
        if let Some(added) = index.checked_sub(self.graph.arc_count()) {
            return self.added[added].clone();
        }
        let mut arc = self.graph.arc(index);
        arc.to = self.arrivals.get(arc.to).copied().unwrap_or(arc.to);
        if self.terminals.is_some() {
            arc.cost = ZERO;
        }
        arc
    }

    fn is_free(&self, node: usize) -> bool {
        match &self.terminals {
            Some(terminals) => terminals.has_gains && self.ends().contains(&node),
            None => node < self.graph.node_count() && self.graph.is_free(node),
        }
    }

    fn is_abandoned(&self) -> bool {
        self.graph.is_abandoned()
    }
}

impl<'a, V: Values> Joined<'a, V> {
    fn new(own: &'a V, given: usize, added: &'a V) -> Result<Joined<'a, V>, Violation> {
        crate::certificate::count(own, given, "numbers")?;
        Ok(Joined { own, added })
    }
}

impl<V: Values> Values for Joined<'_, V> {
    fn count(&self) -> usize {
        self.own.count() + self.added.count()
    }

    #[inline(always)]
    fn at(&self, index: usize) -> Exact {
        match index.checked_sub(self.own.count()) {
            None => self.own.at(index),
            Some(beyond) => self.added.at(beyond),
        }
    }
}
