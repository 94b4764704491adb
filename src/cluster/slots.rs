//! Reusable ids for clusters, with a record of which ones an update has changed.

/// Hands out small ids and takes them back.
#[derive(Default)]
pub struct Slots {
    live: Vec<bool>,
    free: Vec<u32>,
    marked: Vec<bool>,
    changed: Vec<u32>,
}

impl Slots {
    /// One more than the greatest id so far.
    pub fn capacity(&self) -> usize {
        self.live.len()
    }

    /// The number of ids in use.
    pub fn count(&self) -> usize {
        self.live.len() - self.free.len()
    }

    #[inline]
    pub fn is_live(&self, id: u32) -> bool {
        self.live[id as usize]
    }

    pub fn live(&self) -> impl Iterator<Item = u32> + '_ {
        (0..self.live.len() as u32).filter(|&id| self.is_live(id))
    }

    /// The ids taken, released or marked since the last [`settle`](Self::settle), once each.
    pub fn changed(&self) -> &[u32] {
        &self.changed
    }

    /// The changed ids that are in use.
    pub fn fresh(&self) -> impl Iterator<Item = u32> + '_ {
        self.changed.iter().copied().filter(|&id| self.is_live(id))
    }

    pub fn take(&mut self) -> u32 {
        let id = self.free.pop().unwrap_or_else(|| {
            self.live.push(false);
            self.marked.push(false);
            self.live.len() as u32 - 1
        });
        self.live[id as usize] = true;
        self.mark(id);
        id
    }

    pub fn release(&mut self, id: u32) {
        self.live[id as usize] = false;
        self.free.push(id);
        self.mark(id);
    }

    pub fn mark(&mut self, id: u32) {
        if !std::mem::replace(&mut self.marked[id as usize], true) {
            self.changed.push(id);
        }
    }

    /// Forgets what has changed.
    pub fn settle(&mut self) {
        for id in self.changed.drain(..) {
            self.marked[id as usize] = false;
        }
    }

    /// Forgets everything, but keeps the memory.
    pub fn clear(&mut self) {
        self.live.clear();
        self.free.clear();
        self.marked.clear();
        self.changed.clear();
    }
}
