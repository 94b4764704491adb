//! A small problem of any kind as plain lists, which are easy to edit.

use std::fmt::Write;

use crate::formats::{Asked, write_problem};
use crate::generate::{Family, Recipe};
use crate::model::{Arc, Error, Network, NodeId, Number};

#[derive(Clone, Debug, PartialEq)]
pub struct Sketch {
    pub asked: Asked,
    /// In any but a minimum cost flow, 1 marks the source or a left node, and -1 the sink. The source of shortest paths is
    /// node 0.
    pub supplies: Vec<Number>,
    pub arcs: Vec<Arc>,
}

impl Sketch {
    /// A network of a family, made into the kind of problem that is asked for. It has two nodes or more.
    pub fn generated(
        asked: Asked,
        (family, nodes, seed): (Family, usize, u64),
        is_portable: bool,
    ) -> Result<Sketch, Error> {
        let recipe = Recipe::new(family).nodes(nodes).seed(seed).portable(is_portable);
        let mut network = recipe.build()?;
        // Not every program reads a problem with no arc.
        if is_portable && network.arc_count() == 0 {
            network.add_arc(Arc::new(NodeId::new(0), NodeId::new(1)).capacity(1))?;
        }
        let given = network.arcs().map(|(_, arc)| arc);
        let bare = |arc: &Arc| Arc::new(arc.from, arc.to);
        let mut supplies = vec![Number::ZERO; nodes];
        supplies[0] = Number::ONE;
        let arcs = match asked {
            Asked::MinCost => {
                supplies = network.nodes().map(|(_, supply)| supply).collect();
                given.collect()
            }
            Asked::MaxFlow => {
                supplies[nodes - 1] = -Number::ONE;
                let limited =
                    |arc: Arc| bare(&arc).capacity(arc.capacity.unwrap_or_default().abs());
                given.map(limited).collect()
            }
            // Most programs take no negative length. A tilt makes some, but no negative cycle.
            Asked::ShortestPaths => {
                let length = |arc: &Arc| match family {
                    _ if is_portable => arc.cost.abs(),
                    Family::Unbounded => arc.cost.clone(),
                    _ => arc.cost.abs() + (arc.from.index() as i64 - arc.to.index() as i64).into(),
                };
                given.map(|arc| bare(&arc).cost(length(&arc))).collect()
            }
            Asked::Assignment => {
                let side = nodes / 2;
                supplies = [vec![Number::ONE; side], vec![Number::ZERO; side]].concat();
                let pair = |left: usize, right: usize| {
                    Arc::new(NodeId::new(left % side), NodeId::new(side + right % side))
                };
                // These make sure of a perfect matching.
                let diagonal = (0..side).filter(|_| family != Family::Infeasible);
                given
                    .map(|arc| pair(arc.from.index(), arc.to.index()).cost(arc.cost))
                    .chain(diagonal.map(|node| pair(node, node).cost(20)))
                    .collect()
            }
        };
        Ok(Sketch { asked, supplies, arcs })
    }

    pub fn numbers(&self) -> impl Iterator<Item = &Number> {
        let of_arcs = self
            .arcs
            .iter()
            .flat_map(|arc| [&arc.lower, &arc.cost, &arc.gain].into_iter().chain(&arc.capacity));
        self.supplies.iter().chain(of_arcs)
    }

    /// The nodes that have this mark.
    pub fn marked(&self, mark: i64) -> impl Iterator<Item = NodeId> {
        (0..self.supplies.len()).filter(move |&node| self.supplies[node] == mark).map(NodeId::new)
    }

    /// As a DIMACS file.
    pub fn text(&self) -> Result<String, Error> {
        let ids = |mark| self.marked(mark).map(|node| node.index() + 1);
        let (kind, nodes): (_, Vec<String>) = match self.asked {
            Asked::MinCost => return self.text_of_flow(),
            Asked::MaxFlow => {
                let (sources, sinks) = (ids(1).map(|id| (id, 's')), ids(-1).map(|id| (id, 't')));
                ("max", sources.chain(sinks).map(|(id, end)| format!("n {id} {end}\n")).collect())
            }
            Asked::ShortestPaths => ("sp", Vec::new()),
            Asked::Assignment => ("asn", ids(1).map(|id| format!("n {id}\n")).collect()),
        };
        let (node_count, arc_count) = (self.supplies.len(), self.arcs.len());
        let mut text = format!("p {kind} {node_count} {arc_count}\n{}", nodes.concat());
        for Arc { from, to, capacity, cost, .. } in &self.arcs {
            let number = capacity.as_ref().unwrap_or(cost);
            let _ = writeln!(text, "a {} {} {number}", from.index() + 1, to.index() + 1);
        }
        Ok(text)
    }

    fn text_of_flow(&self) -> Result<String, Error> {
        let (mut network, mut text) = (Network::new(), Vec::new());
        for supply in &self.supplies {
            network.add_node(supply.clone());
        }
        for arc in &self.arcs {
            network.add_arc(arc.clone())?;
        }
        write_problem(&mut text, &network)?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }
}
