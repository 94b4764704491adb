//! A spanning tree, and a sequence of operations on it.

use arbitrary::Unstructured;
use clusterflow::internals::{Dart, Graph, Role, Sizes};

use crate::Decode;

/// A graph whose tree edges and other edges are mixed in any order, and what to do with it.
#[derive(Clone, Debug)]
pub struct Script {
    /// The number of nodes.
    pub nodes: usize,
    /// The root.
    pub root: u32,
    /// Per edge.
    pub ends: Vec<[u32; 2]>,
    /// Per edge.
    pub lengths: Vec<i64>,
    /// Per edge.
    pub roles: Vec<Role>,
    /// Per dart.
    pub residuals: Vec<i64>,
    /// The clustering's sizes.
    pub shape: Sizes,
    /// The operations.
    pub ops: Vec<Op>,
}

/// One round: push along a path, then make an exchange. Each choice is taken modulo what there is.
#[derive(Clone, Copy, Debug)]
pub struct Op {
    /// The ends of the path.
    pub path: [usize; 2],
    /// What to push along it.
    pub amount: i64,
    /// Among the edges outside the tree.
    pub entering: usize,
    /// Among the edges of its cycle, itself first.
    pub leaving: usize,
    /// Open forward, open backward, or closed.
    pub role: usize,
}

/// The role that a choice gives to an edge outside the tree.
pub fn role(edge: usize, choice: usize) -> Role {
    match choice % 5 {
        4 => Role::Fixed,
        open => Role::Nonbasic(Dart::new(edge, open % 2 == 1)),
    }
}

impl Decode for Script {
    fn decode(bytes: &mut Unstructured) -> arbitrary::Result<Script> {
        let nodes: u32 = bytes.int_in_range(1..=32)?;
        let others: u32 = bytes.int_in_range(1..=24)?;
        let order = *bytes.choose(&[1, 2, 3, 4, 5, 6, 7, 9, 12, 16, 24, 40, 200])?;
        let widest_level = *bytes.choose(&[1000, 1000, 1000, 1, 4, 12])?;
        // How far back a node's parent may be: 1 makes a path, and 0 stands for a star.
        let reach: u32 = *bytes.choose(&[1, 2, 4, 32, 0])?;
        let most: i64 = *bytes.choose(&[1, 3, 100])?;
        let root = bytes.int_in_range(0..=nodes - 1)?;
        let mut edges = Vec::new();
        for index in 1..nodes + others {
            let mut ends = match (index < nodes, reach) {
                (true, 0) => [index, 0],
                (true, _) => [index, index - bytes.int_in_range(1..=reach.min(index))?],
                (false, _) => {
                    [bytes.int_in_range(0..=nodes - 1)?, bytes.int_in_range(0..=nodes - 1)?]
                }
            };
            let choice = usize::from(bytes.arbitrary::<u8>()?);
            ends.rotate_left(choice % 2);
            let length = bytes.int_in_range(-most..=most)?;
            edges.insert(
                bytes.int_in_range(0..=edges.len())?,
                (ends, length, (index >= nodes).then_some(choice)),
            );
        }
        let mut residuals = fastrand::Rng::with_seed(bytes.arbitrary::<u8>()?.into());
        let mut ops = Vec::new();
        while !bytes.is_empty() {
            let [from, to, amount, entering, leaving] =
                bytes.arbitrary::<[u8; 5]>()?.map(usize::from);
            ops.push(Op {
                path: [from, to],
                amount: (amount % 5) as i64 - 2,
                entering,
                leaving,
                role: amount / 5,
            });
        }
        Ok(Script {
            nodes: nodes as usize,
            root,
            ends: edges.iter().map(|edge| edge.0).collect(),
            lengths: edges.iter().map(|edge| edge.1).collect(),
            roles: edges
                .iter()
                .enumerate()
                .map(|(index, edge)| edge.2.map_or(Role::Tree, |choice| role(index, choice)))
                .collect(),
            residuals: (0..2 * edges.len()).map(|_| residuals.i64(0..=most.min(9))).collect(),
            shape: Sizes { order, widest_level },
            ops,
        })
    }
}

impl Script {
    /// The graph before the first operation. Its span is as small as the contract allows.
    pub fn graph(&self) -> Graph<'_, i64> {
        let longest = self.lengths.iter().map(|length| length.abs()).max().unwrap_or(0);
        Graph {
            nodes: self.nodes,
            root: self.root,
            ends: &self.ends,
            lengths: &self.lengths,
            span: (longest * (self.nodes as i64 - 1).max(1)).max(1),
            roles: self.roles.clone(),
            residuals: self.residuals.clone(),
        }
    }
}
