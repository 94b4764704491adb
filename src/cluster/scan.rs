//! The scan that makes a row on the lowest level of the 2-dimensional topology tree from the edges of
//! its cluster.
//!
//! It is a third of a pivot's time, and so has two passes. The first turns each edge into an *offer*: a
//! key, and the entry of the row that it competes for. No step of that waits for another, so it runs in
//! vectors and its cache misses overlap. The second keeps the least offer for each entry.

use std::hint::select_unpredictable;

use multiversion::multiversion;

use super::partition::Partition;
use super::rows::{Entry, IN, lesser};
use crate::model::Int;

/// What a scan reads besides the keys, and its scratch.
#[derive(Default)]
pub struct Scan<N> {
    /// Per run: its distance from the reference point of its cluster, plus the id of that cluster.
    /// Distances are multiples of 2^`bits`, which leaves room for it. Scans read this at random.
    addresses: Vec<N>,
    bits: u32,
    /// Per offer: twice the other cluster, plus `OUT` or `IN`.
    entries: Vec<u32>,
    /// Per offer.
    offers: Vec<N>,
}

impl<N: Int> Scan<N> {
    pub fn new(bits: u32) -> Scan<N> {
        Scan { addresses: vec![], bits, entries: vec![], offers: vec![] }
    }

    /// Notes that a basic cluster lies in `holder`, at `offset` from its reference point. Returns the steps.
    pub fn locate(&mut self, partition: &Partition<N>, basic: u32, holder: u32, offset: &N) -> u64 {
        self.addresses.resize(partition.run_capacity(), N::ZERO);
        let (runs, origin) = (&partition.cluster(basic).runs, offset.plus(&N::from_u32(holder)));
        for &run in runs {
            self.addresses[run as usize] = origin.plus(&partition.place(run).distance);
        }
        runs.len() as u64
    }

    /// Lowers the entries of its holder's row by the edges of a basic cluster. `keys` has one for each
    /// vertex. Returns the steps.
    pub fn lower(
        &mut self,
        partition: &Partition<N>,
        basic: u32,
        keys: &[N],
        row: &mut [Entry<N>],
    ) -> u64 {
        let size = partition.cluster(basic).size;
        if self.offers.len() < size {
            self.entries.resize(size, 0);
            self.offers.resize(size, N::ZERO);
        }
        let mut made = 0;
        for (run, far, keys) in partition.scan(basic, keys) {
            let (entries, offers) = (&mut self.entries[made..], &mut self.offers[made..]);
            make_offers(&self.addresses, self.bits, run, far, keys, entries, offers);
            made += far.len();
        }
        keep_least(&self.entries[..size], &self.offers[..size], row.as_flattened_mut());
        size as u64
    }
}

/// The offers of one run. Each list is an argument, so that the compiler knows that none overlap.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn make_offers<N: Int>(
    addresses: &[N],
    bits: u32,
    run: u32,
    far: &[u32],
    keys: &[N],
    entries: &mut [u32],
    offers: &mut [N],
) {
    let Some(last) = addresses.len().checked_sub(1) else { return };
    let locate = |run: u32| {
        let address = &addresses[last.min(run as usize)];
        let cluster = address.low_bits(bits);
        (cluster, address.minus(&N::from_u32(cluster)))
    };
    let (_, here) = locate(run);
    for ((&far, key), (entry, offer)) in far.iter().zip(keys).zip(entries.iter_mut().zip(offers)) {
        let ((other, there), way) = (locate(far), key.low_bits(1));
        let rise = here.minus(&there);
        *entry = 2 * other + way;
        *offer = select_unpredictable(way as usize == IN, key.minus(&rise), key.plus(&rise));
    }
}

fn keep_least<N: Int>(entries: &[u32], offers: &[N], row: &mut [N]) {
    let mut keep = |entry: u32, offer: &N| {
        let best = &mut row[entry as usize];
        *best = lesser(offer.clone(), best.clone());
    };
    // Eight entries are read ahead of any store, since a processor may hold a load back until it knows
    // where the stores before it go.
    let ((entries, last_entries), (offers, last_offers)) =
        (entries.as_chunks::<8>(), offers.as_chunks::<8>());
    for (&entries, offers) in entries.iter().zip(offers) {
        entries.into_iter().zip(offers).for_each(|(entry, offer)| keep(entry, offer));
    }
    last_entries.iter().zip(last_offers).for_each(|(&entry, offer)| keep(entry, offer));
}
