//! Assignment: each left node sends one unit and each right node takes one. A hub stands in for the
//! nodes that the smaller side lacks, or in a partial assignment for any partner.

use super::kind::{Goal, Kind};
use super::problem::{Problem, members};
use super::reduction::{Reduction, ensure_plain};
use crate::model::{Arc, ArcId, Detail, Error, Network, NodeId, Number, Values};

impl<'a> Problem<'a> {
    /// The best [matching](Detail::Matching) that covers the smaller of two sides: `left`, and all
    /// other nodes. If there is none, the detail is a set with [too few
    /// partners](Detail::TooFewPartners). Supplies and bounds are ignored.
    ///
    /// ```
    /// use clusterflow::{Arc, Detail, Goal, Network, Options, Problem};
    ///
    /// let mut graph = Network::new();
    /// let [worker, easy, hard] = [0; 3].map(|supply| graph.add_node(supply));
    /// graph.add_arc(Arc::new(worker, easy).cost(2))?;
    /// let best = graph.add_arc(Arc::new(worker, hard).cost(9))?;
    /// let solution = Problem::assignment(&graph, &[worker], Goal::Greatest)?.solve(&Options::new())?;
    /// assert_eq!(solution.detail, Detail::Matching(vec![best]));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an arc does not lead from left to right, a left node is not in the graph, or it has gains.
    pub fn assignment(
        graph: &'a Network,
        left: &[NodeId],
        goal: Goal,
    ) -> Result<Problem<'a>, Error> {
        Problem::matching(graph, left, goal, false)
    }

    /// The best of the [matchings](Detail::Matching) with the most pairs. There always is one.
    ///
    /// ```
    /// use clusterflow::{Arc, Detail, Goal, Network, Options, Problem};
    ///
    /// let mut graph = Network::new();
    /// let [ann, ben, job, _idle] = [0; 4].map(|supply| graph.add_node(supply));
    /// graph.add_arc(Arc::new(ann, job).cost(5))?;
    /// let best = graph.add_arc(Arc::new(ben, job).cost(4))?;
    /// let problem = Problem::partial_assignment(&graph, &[ann, ben], Goal::Least)?;
    /// assert_eq!(problem.solve(&Options::new())?.detail, Detail::Matching(vec![best]));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`assignment`](Self::assignment).
    pub fn partial_assignment(
        graph: &'a Network,
        left: &[NodeId],
        goal: Goal,
    ) -> Result<Problem<'a>, Error> {
        Problem::matching(graph, left, goal, true)
    }

    fn matching(
        graph: &'a Network,
        left: &[NodeId],
        goal: Goal,
        partial: bool,
    ) -> Result<Problem<'a>, Error> {
        let mut is_left = vec![false; graph.node_count()];
        left.iter().for_each(|node| {
            is_left.get_mut(node.index()).into_iter().for_each(|member| *member = true)
        });
        ensure_plain(graph, left)?;
        let mut reduction = Reduction::of(graph)?;
        let reduced = &mut reduction.network;
        reduced.supply = is_left.iter().map(|&left| if left { 1 } else { -1 }.into()).collect();
        // Arcs are unlimited, so that a cut is a set with all its partners.
        reduced.set_open(vec![true; graph.arc_count()]);
        if goal == Goal::Greatest {
            reduced.cost = graph.cost.iter().map(|cost| -cost).collect();
        }
        let is_astray = |ends: &[u32; 2]| ends.map(|node| is_left[node as usize]) != [true, false];
        if let Some(id) = graph.ends.iter().position(is_astray).map(ArcId::new) {
            return Err(Error::Invalid(format!(
                "{id:?} does not lead from a left node to a right one"
            )));
        }
        let surplus = reduced.supply.sum();
        let must_match = if partial { vec![false; is_left.len()] } else { smaller_side(&is_left) };
        // One more pair always wins.
        let penalty = if partial { reduced.above_any_path() } else { Number::ZERO };
        if partial || surplus != 0 {
            let hub = reduced.add_node(-surplus);
            for node in (0..is_left.len()).filter(|&node| !must_match[node]).map(NodeId::new) {
                let helper = match is_left[node.index()] {
                    true => Arc::new(node, hub).cost(&penalty),
                    false => Arc::new(hub, node),
                };
                reduction.add_helper(helper, node)?;
            }
        }
        Ok(Problem::new(graph, reduction, Kind::Assignment { goal, left: is_left, partial }))
    }

    pub(crate) fn crowded(&self, multipliers: &Values<NodeId>) -> Detail {
        let Kind::Assignment { left, .. } = &self.kind else { return Detail::None };
        // The cut's higher side has more left nodes than right, and its lower side more right than left.
        let top = multipliers.iter().fold(Number::ZERO, Number::max);
        let tight = multipliers.iter().zip(left).map(|(y, &left)| (y == top) == left);
        let crowded: Vec<bool> =
            tight.zip(smaller_side(left)).map(|(tight, must_match)| tight && must_match).collect();
        Detail::TooFewPartners {
            nodes: members(&crowded),
            partners: self.graph.neighbours(&crowded),
        }
    }
}

/// Per node: whether it is on the smaller side, or on the left if the two are equal.
fn smaller_side(is_left: &[bool]) -> Vec<bool> {
    let left_is_smaller = 2 * is_left.iter().filter(|&&left| left).count() <= is_left.len();
    is_left.iter().map(|&left| left == left_is_smaller).collect()
}

impl Network {
    /// The nodes that an arc joins to one in `set`, which is per node.
    pub(crate) fn neighbours(&self, set: &[bool]) -> Vec<NodeId> {
        let mut neighbours = vec![false; set.len()];
        for [from, to] in self.ends.iter().map(|ends| ends.map(|node| node as usize)) {
            neighbours[to] |= set[from];
            neighbours[from] |= set[to];
        }
        members(&neighbours)
    }
}
