//! A forest on the darts of a residual graph, in which trees are split and hung from one another.

use crate::cluster::NONE;
use crate::model::Int;
use crate::solver::guess::residual::Residual;

#[derive(Clone)]
struct Branch {
    parent: u32,
    /// The place of the dart to the parent.
    up: u32,
    first_child: u32,
    /// Its siblings.
    before: u32,
    after: u32,
}

pub struct Branches(Vec<Branch>);

impl Branches {
    /// Each node is a root.
    pub fn new(nodes: usize) -> Branches {
        let alone = Branch { parent: NONE, up: NONE, first_child: NONE, before: NONE, after: NONE };
        Branches(vec![alone; nodes])
    }

    #[inline]
    pub fn parent(&self, node: u32) -> u32 {
        self.0[node as usize].parent
    }

    /// The place of the dart to its parent.
    #[inline]
    pub fn up(&self, node: u32) -> usize {
        self.0[node as usize].up as usize
    }

    #[inline]
    pub fn first_child(&self, node: u32) -> u32 {
        self.0[node as usize].first_child
    }

    #[inline]
    pub fn next_sibling(&self, node: u32) -> u32 {
        self.0[node as usize].after
    }

    /// In preorder.
    pub fn subtree(&self, top: u32) -> impl Iterator<Item = u32> + '_ {
        std::iter::successors(Some(top), move |&(mut node)| {
            let mut next = self.first_child(node);
            while next == NONE && node != top {
                (next, node) = (self.next_sibling(node), self.parent(node));
            }
            (next != NONE).then_some(next)
        })
    }

    /// Makes a node that has a parent a root.
    #[inline]
    pub fn split(&mut self, node: u32) {
        let Branch { parent, before, after, .. } = self.0[node as usize];
        self.0[node as usize].parent = NONE;
        match before {
            NONE => self.0[parent as usize].first_child = after,
            _ => self.0[before as usize].after = after,
        }
        if after != NONE {
            self.0[after as usize].before = before;
        }
    }

    /// Hangs a node's tree by the node's dart at `place`. The path to the old root turns upside down.
    #[inline]
    pub fn hang<N: Int>(&mut self, mut node: u32, mut place: usize, residual: &Residual<N>) {
        let mut parent = residual.links[place].head;
        loop {
            let (old_parent, old_place) = (self.parent(node), self.up(node));
            if old_parent != NONE {
                self.split(node);
            }
            let after = std::mem::replace(&mut self.0[parent as usize].first_child, node);
            if after != NONE {
                self.0[after as usize].before = node;
            }
            let branch = &mut self.0[node as usize];
            *branch = Branch { parent, up: place as u32, before: NONE, after, ..*branch };
            if old_parent == NONE {
                return;
            }
            (parent, node, place) = (node, old_parent, residual.reverse(old_place));
        }
    }
}
