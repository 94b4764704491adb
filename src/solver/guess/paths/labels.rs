//! Each node's shortest path so far. Its length is kept in two floats, so that even a very long road loses no digit that
//! an answer shows. Each sum is rounded down, so that no label is above the true distance.

use super::links::Link;
use crate::cluster::NONE;
use crate::model::two_sum;

/// An offer that floats put above a label by this share of both labels is truly above it.
const CLEAR: f64 = 8.0 * f64::EPSILON;

/// The lists are per node.
pub struct Labels {
    /// The nearest float; infinity if there is no path.
    pub nearest: Vec<f64>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy)]
pub struct Step {
    /// What the label has beyond its nearest float.
    pub rest: f64,
    /// From its parent.
    pub arc: u32,
    pub parent: u32,
}

impl Labels {
    pub fn new(nodes: usize, source: usize) -> Labels {
        let mut nearest = vec![f64::INFINITY; nodes];
        nearest[source] = 0.0;
        Labels { nearest, steps: vec![Step { rest: 0.0, arc: NONE, parent: NONE }; nodes] }
    }

    /// Such pairs are ordered as their sums are.
    #[inline(always)]
    pub fn of(&self, node: u32) -> (f64, f64) {
        (self.nearest[node as usize], self.steps[node as usize].rest)
    }

    /// Offers each link's head the path by way of `node`. `improved` hears of each head that takes it, with the float that
    /// it had before, and its new label.
    #[inline(always)]
    pub fn scan(
        &mut self,
        node: u32,
        links: &[Link],
        mut improved: impl FnMut(u32, f64, (f64, f64)),
    ) {
        let (reached, reached_rest) = self.of(node);
        for &(head, arc, length) in links {
            let known = self.nearest[head as usize];
            if reached + length - known > CLEAR * (reached.abs() + known.abs()) {
                continue;
            }
            let (sum, error) = two_sum(reached, length);
            let (tail, lost) = two_sum(error, reached_rest);
            let offer @ (nearest, rest) =
                two_sum(sum, if lost < 0.0 { tail.next_down() } else { tail });
            if nearest < known || offer < self.of(head) {
                self.nearest[head as usize] = nearest;
                self.steps[head as usize] = Step { rest, arc, parent: node };
                improved(head, known, offer);
            }
        }
    }
}
