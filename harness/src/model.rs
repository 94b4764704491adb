//! The naive model of a spanning tree: a list of edges, searched afresh for every question.

use clusterflow::internals::{Dart, Role};

use crate::script::{Op, Script, role};

pub struct Model<'a> {
    script: &'a Script,
    pub roles: Vec<Role>,
    pub residuals: Vec<i64>,
}

impl<'a> Model<'a> {
    pub fn new(script: &'a Script) -> Model<'a> {
        Model { script, roles: script.roles.clone(), residuals: script.residuals.clone() }
    }

    pub fn tree_darts(&self) -> impl Iterator<Item = Dart> + '_ {
        (0..self.residuals.len() as u32)
            .map(Dart)
            .filter(|dart| self.roles[dart.edge()] == Role::Tree)
    }

    /// Per node: the tree path to it from `from`.
    pub fn paths(&self, from: u32) -> Vec<Vec<Dart>> {
        let ends = &self.script.ends;
        let darts: Vec<Dart> = self.tree_darts().collect();
        let mut paths = vec![Vec::new(); self.script.nodes];
        let mut waiting = vec![from];
        while let Some(node) = waiting.pop() {
            for &dart in darts.iter().filter(|dart| dart.tail(ends) == node) {
                if paths[node as usize].last() != Some(&dart.reversed()) {
                    paths[dart.head(ends) as usize] = [&paths[node as usize][..], &[dart]].concat();
                    waiting.push(dart.head(ends));
                }
            }
        }
        paths
    }

    /// The tree path between two nodes, split at its apex.
    pub fn halves(&self, from: u32, to: u32) -> [Vec<Dart>; 2] {
        let rootward = self.paths(from).swap_remove(self.script.root as usize);
        let (up, down) =
            self.paths(from)[to as usize].iter().partition(|dart| rootward.contains(dart));
        [up, down]
    }

    /// Each nonbasic dart with its score and its tree path from head to tail, best first.
    pub fn cycles(&self) -> Vec<(i64, Dart, Vec<Dart>)> {
        let Script { ends, lengths, .. } = self.script;
        let cycle = |role: &Role| {
            let Role::Nonbasic(dart) = *role else { return None };
            let back = self.paths(dart.head(ends)).swap_remove(dart.tail(ends) as usize);
            Some((back.iter().chain([&dart]).map(|dart| dart.length(lengths)).sum(), dart, back))
        };
        let mut cycles: Vec<_> = self.roles.iter().filter_map(cycle).collect();
        cycles.sort();
        cycles
    }

    pub fn push(&mut self, dart: Dart, amount: i64) {
        self.residuals[dart.index()] -= amount;
        self.residuals[dart.reversed().index()] += amount;
    }

    /// Makes the operation's exchange, and returns it: entering, leaving, and the latter's new role.
    pub fn exchange(&mut self, op: &Op) -> (usize, usize, Role) {
        let outside: Vec<usize> =
            (0..self.roles.len()).filter(|&edge| self.roles[edge] != Role::Tree).collect();
        let entering = outside[op.entering % outside.len()];
        let [from, to] = self.script.ends[entering];
        let path = self.paths(from).swap_remove(to as usize);
        let leaving = (op.leaving % (path.len() + 1))
            .checked_sub(1)
            .map_or(entering, |place| path[place].edge());
        self.roles[entering] = Role::Tree;
        self.roles[leaving] = role(leaving, op.role);
        (entering, leaving, self.roles[leaving])
    }
}
