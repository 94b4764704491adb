//! The arcs that leave each node, side by side.

use crate::model::{Column, Network};
use crate::prefetch::prefetch;

/// An arc's head, its number and its length. Zeros of such a type need not be written.
pub type Link = (u32, u32, f64);

pub struct Links {
    /// Per node: where its links start.
    first: Vec<u32>,
    pub all: Vec<Link>,
    pub has_negative: bool,
    /// The greatest magnitude of a length.
    pub longest: f64,
}

impl Links {
    /// `None` if a length is no float.
    pub fn of(graph: &Network) -> Option<Links> {
        match &graph.cost {
            Column::Floats(lengths) => Links::with(graph, lengths.iter().copied().map(Some)),
            lengths => Links::with(graph, (0..graph.arc_count()).map(|arc| lengths.float(arc))),
        }
    }

    fn with(graph: &Network, lengths: impl Iterator<Item = Option<f64>>) -> Option<Links> {
        let mut first = vec![0_u32; graph.node_count() + 2];
        graph.ends.iter().for_each(|&[from, _]| first[from as usize + 2] += 1);
        (2..first.len()).for_each(|node| first[node] += first[node - 1]);
        let mut all = vec![(0, 0, 0.0); graph.arc_count()];
        // Magnitudes are ordered as their bits are.
        let (mut has_negative, mut longest) = (false, 0);
        for ((arc, &[from, head]), length) in (0..).zip(&graph.ends).zip(lengths) {
            let (length, next) = (length?, &mut first[from as usize + 1]);
            all[*next as usize] = (head, arc, length);
            *next += 1;
            has_negative |= length < 0.0;
            longest = length.abs().to_bits().max(longest);
        }
        first.pop();
        Some(Links { first, all, has_negative, longest: f64::from_bits(longest) })
    }

    #[inline(always)]
    pub fn leaving(&self, node: u32) -> &[Link] {
        &self.all[self.first[node as usize] as usize..self.first[node as usize + 1] as usize]
    }

    #[inline(always)]
    pub fn fetch(&self, node: u32) {
        let links = self.all.as_ptr().wrapping_add(self.first[node as usize] as usize);
        [0, 3].into_iter().for_each(|link| prefetch(links.wrapping_add(link)));
    }
}
