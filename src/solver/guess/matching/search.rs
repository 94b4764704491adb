//! Shortest augmenting paths over the pairs that are listed, by Dijkstra's algorithm with a heap.
//!
//! Each matched row holds a pair of least value among its own. A column with room keeps its first price, and the others
//! only fall. A row may also stay unmatched, at the value `exit`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::select_unpredictable;

use super::lists::Rows;
use super::seeking::Rough;
use super::value::Value;
use crate::cluster::NONE;
use crate::model::Error;
use crate::solver::control::Monitor;

/// In the heap, this marks a row whose pairs that are not listed may be next.
const UNLISTED: u32 = 1 << 31;

/// Reading so many entries of a row in vectors takes as long as one step.
const ENTRIES_PER_STEP: usize = 16;

/// A search is long from this many steps on, and polls follow after so many.
const LONG: usize = 512;
const STEPS_PER_POLL: usize = 1 << 14;

/// The steps that may be taken. The last searches are the longest, so what is allowed `at_first` doubles whenever the rows that
/// are left halve.
#[derive(Clone, Copy)]
pub struct Budget {
    pub at_first: usize,
    pub in_all: usize,
    pub in_long_searches: usize,
}

pub struct Search<N: Value> {
    exit: Option<N>,
    /// Per column.
    pub prices: Vec<N>,
    columns: Vec<Column<N>>,
    pub rows: Vec<Row<N>>,
    heap: BinaryHeap<Reverse<(N::Rank, u32)>>,
    /// The columns that have had an offer, and those that are settled, with their distances.
    offered: Vec<u32>,
    settled: Vec<(u32, N)>,
    /// The pairs that were looked at.
    steps: usize,
}

#[derive(Clone)]
struct Column<N> {
    distance: N,
    /// The row that has offered that distance, and the cost of their pair.
    offerer: u32,
    cost: N,
    /// Its first row, and how many more it may have.
    owner: u32,
    room: u32,
}

#[derive(Clone)]
pub struct Row<N> {
    /// `NONE` if it has no column.
    pub partner: u32,
    pub paid: N,
    /// The next row of the same column.
    next_owner: u32,
    /// It offers each column the distance value + offset.
    offset: N,
    /// Whether it was in a search, which may have rounded prices.
    is_searched: bool,
    /// A row that is asleep holds a column whose value need not be its least. No path leads through it.
    is_asleep: bool,
}

/// The nearest end of a path: a column with room, or the exit of a row.
#[derive(Clone, Copy)]
struct End<N> {
    distance: N,
    row: u32,
    column: u32,
    cost: N,
}

/// The searching half, so that the prices can be read meanwhile.
struct Front<'a, N: Value> {
    columns: &'a mut [Column<N>],
    heap: &'a mut BinaryHeap<Reverse<(N::Rank, u32)>>,
    offered: &'a mut Vec<u32>,
    end: End<N>,
}

impl<N: Value> Front<'_, N> {
    #[inline(always)]
    fn offer(&mut self, row: u32, column: u32, cost: N, distance: N) {
        let known = &mut self.columns[column as usize];
        if distance >= self.end.distance || distance >= known.distance {
            return;
        }
        if known.room > 0 {
            self.end = End { distance, row, column, cost };
            return;
        }
        (known.distance, known.offerer, known.cost) = (distance, row, cost);
        self.offered.push(column);
        self.heap.push(Reverse((distance.rank(), column)));
    }
}

impl<N: Value> Search<N> {
    /// `rooms` has the most rows for each column.
    pub fn new(
        rows: usize,
        rooms: impl Iterator<Item = u32>,
        prices: Vec<N>,
        exit: Option<N>,
    ) -> Search<N> {
        let column =
            |room| Column { distance: N::FAR, offerer: NONE, cost: N::ZERO, owner: NONE, room };
        let row = Row {
            partner: NONE,
            paid: N::ZERO,
            next_owner: NONE,
            offset: N::ZERO,
            is_searched: false,
            is_asleep: false,
        };
        Search {
            exit,
            prices,
            columns: rooms.map(column).collect(),
            rows: vec![row; rows],
            heap: BinaryHeap::new(),
            offered: Vec::new(),
            settled: Vec::new(),
            steps: 0,
        }
    }

    /// Matches each row or lets it exit. Returns false if one can do neither, or the budget runs out.
    pub fn match_all(
        &mut self,
        all: &mut impl Rows<N>,
        budget: Budget,
        monitor: &mut Monitor,
    ) -> Result<bool, Error> {
        let mut waiting = Vec::new();
        for row in 0..self.rows.len() as u32 {
            monitor.watch.poll_at(row as usize + 1)?;
            if !self.take_best(all, row) {
                waiting.push(row);
            }
        }
        let (count, mut for_long_ones) = (waiting.len(), budget.in_long_searches);
        for (done, row) in waiting.into_iter().enumerate() {
            let most = budget.in_all.min(budget.at_first.saturating_mul(count) / (count - done));
            let before = self.steps;
            let is_matched = self.augment(all, row, most.min(before + LONG + for_long_ones));
            for_long_ones =
                for_long_ones.saturating_sub((self.steps - before).saturating_sub(LONG));
            self.report(before, monitor)?;
            if !is_matched {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Goes on from `partners` that fill every column, and are nearly the best under the prices. Each row sleeps until its turn
    /// in the `order`. Returns false if the steps pass `budget`.
    pub fn mend(
        &mut self,
        all: &mut impl Rows<N>,
        partners: &[u32],
        order: &[u32],
        budget: usize,
        monitor: &mut Monitor,
    ) -> Result<bool, Error> {
        for (row, &column) in (0..).zip(partners) {
            self.join(row, column, N::ZERO);
            self.rows[row as usize].is_asleep = true;
        }
        for &row in order {
            let before = self.steps;
            self.rows[row as usize].is_asleep = false;
            self.leave(row);
            self.steps += 1;
            let is_matched = self.take_best(all, row) || self.augment(all, row, budget);
            self.report(before, monitor)?;
            if !is_matched {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// That of a row which is matched.
    pub fn value(&self, row: usize) -> N {
        self.rows[row].paid - self.prices[self.rows[row].partner as usize]
    }

    /// Counts the steps since there were so many, and polls if that is due.
    #[inline]
    fn report(&self, before: usize, monitor: &mut Monitor) -> Result<(), Error> {
        monitor.work.guess_steps += (self.steps - before) as u64;
        if before / STEPS_PER_POLL < self.steps / STEPS_PER_POLL {
            monitor.watch.poll()
        } else {
            Ok(())
        }
    }

    /// Gives a row its best pair, or lets it exit, if that takes nothing from another. Returns whether it did.
    #[inline]
    fn take_best(&mut self, all: &mut impl Rows<N>, row: u32) -> bool {
        let exit = self.exit.unwrap_or(N::FAR);
        let (mut least, mut chosen) = (exit, (NONE, N::ZERO));
        for pair @ (column, cost) in all.listed(row).pairs() {
            let value = cost - self.prices[column as usize];
            (least, chosen) = select_unpredictable(value < least, (value, pair), (least, chosen));
        }
        let is_sure = all.floor(row).is_none_or(|floor| least <= floor);
        if is_sure && self.columns.get(chosen.0 as usize).is_some_and(|column| column.room > 0) {
            self.join(row, chosen.0, chosen.1);
            return true;
        }
        // Another may be as good.
        let Search { prices, columns, .. } = self;
        let mut best = End { distance: exit, row, column: NONE, cost: N::ZERO };
        // The least value of a column that is full.
        let mut barred = N::FAR;
        let mut offer = |column: u32, cost: N| {
            let value = cost - prices[column as usize];
            if value < best.distance && value <= barred {
                match columns[column as usize].room {
                    0 => barred = value,
                    _ => best = End { distance: value, row, column, cost },
                }
            }
            if best.distance <= barred { best.distance } else { barred.next_up() }
        };
        all.listed(row).pairs().for_each(|(column, cost)| _ = offer(column, cost));
        all.read(row, prices, exit, offer);
        let is_free = best.distance <= barred && best.distance < N::FAR;
        if is_free && best.column != NONE {
            self.join(row, best.column, best.cost);
        }
        is_free
    }

    /// Matches a row, or lets it or another exit. Returns false if neither can be, or if the steps pass `budget`. The
    /// search is then of no further use.
    fn augment(&mut self, all: &mut impl Rows<N>, row: u32, budget: usize) -> bool {
        let Search { exit, prices, columns, rows, heap, offered, settled, steps } = self;
        let end = End { distance: N::FAR, row, column: NONE, cost: N::ZERO };
        let mut front = Front { columns, heap, offered, end };
        let (mut scanned, mut via) = (row, None);
        loop {
            while scanned != NONE && !rows[scanned as usize].is_asleep {
                let own = &mut rows[scanned as usize];
                let offset = via.map_or(N::ZERO, |(distance, price)| distance - (own.paid - price));
                (own.offset, own.is_searched) = (offset, true);
                if let Some(exit) = exit.filter(|&exit| exit + offset < front.end.distance) {
                    front.end =
                        End { distance: exit + offset, row: scanned, column: NONE, cost: N::ZERO };
                }
                let listed = all.listed(scanned);
                *steps += listed.columns.len() + 1;
                for (column, cost) in listed.pairs() {
                    front.offer(scanned, column, cost, cost - prices[column as usize] + offset);
                }
                let beyond = all.floor(scanned).map(|floor| floor + offset);
                if let Some(beyond) = beyond.filter(|&beyond| beyond < front.end.distance) {
                    front.heap.push(Reverse((beyond.rank(), UNLISTED | scanned)));
                }
                scanned = own.next_owner;
            }
            scanned = NONE;
            let is_nearer = |&Reverse((key, _)): &Reverse<_>| key < front.end.distance.rank();
            let Some(Reverse((_, next))) = front.heap.pop().filter(is_nearer) else { break };
            if *steps > budget {
                return false;
            } else if next & UNLISTED != 0 {
                let (row, offset) = (next ^ UNLISTED, rows[(next ^ UNLISTED) as usize].offset);
                *steps += prices.len() / ENTRIES_PER_STEP;
                all.read(row, prices, front.end.distance - offset, |column, cost| {
                    *steps += 1;
                    front.offer(row, column, cost, cost - prices[column as usize] + offset);
                    front.end.distance - offset
                });
            } else if front.columns[next as usize].distance != N::SETTLED {
                let column = &mut front.columns[next as usize];
                settled.push((next, column.distance));
                (scanned, via) = (column.owner, Some((column.distance, prices[next as usize])));
                column.distance = N::SETTLED;
            }
        }
        let end = front.end;
        if !(N::SETTLED < end.distance && end.distance < N::FAR) {
            return false;
        }
        heap.clear();
        offered.drain(..).for_each(|column| columns[column as usize].distance = N::FAR);
        for (column, distance) in settled.drain(..) {
            if distance < end.distance {
                prices[column as usize] = prices[column as usize] - (end.distance - distance);
            }
        }
        self.rematch(end);
        true
    }

    /// Gives each column of the path to the row whose offer it took.
    fn rematch(&mut self, End { mut row, mut column, mut cost, .. }: End<N>) {
        loop {
            let left = self.leave(row);
            if column != NONE {
                self.join(row, column, cost);
            }
            let Some(before) = self.columns.get(left as usize) else { return };
            (row, column, cost) = (before.offerer, left, before.cost);
        }
    }

    #[inline]
    fn join(&mut self, row: u32, column: u32, cost: N) {
        let (own, joined) = (&mut self.rows[row as usize], &mut self.columns[column as usize]);
        (own.partner, own.paid, own.next_owner) = (column, cost, joined.owner);
        (joined.owner, joined.room) = (row, joined.room - 1);
    }

    /// Returns the column that it had.
    #[inline]
    fn leave(&mut self, row: u32) -> u32 {
        let own = &mut self.rows[row as usize];
        let (column, after) = (own.partner, own.next_owner);
        (own.partner, own.next_owner) = (NONE, NONE);
        let Some(left) = self.columns.get_mut(column as usize) else { return NONE };
        left.room += 1;
        if left.owner == row {
            left.owner = after;
        } else {
            let mut before = left.owner as usize;
            while self.rows[before].next_owner != row {
                before = self.rows[before].next_owner as usize;
            }
            self.rows[before].next_owner = after;
        }
        column
    }
}

impl Search<f64> {
    pub fn into_rough(self) -> Rough {
        let paid = |row: &Row<f64>| self.exit.filter(|_| row.partner == NONE).unwrap_or(row.paid);
        Rough {
            partners: self.rows.iter().map(|row| row.partner).collect(),
            paid: self.rows.iter().map(paid).collect(),
            is_searched: self.rows.iter().map(|row| row.is_searched).collect(),
            prices: self.prices,
        }
    }
}
