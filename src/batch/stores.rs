//! The answers of a batch, which lie in a store for each thread. A thread takes a *stretch* of problems at a time, and adds
//! their answers to its own store.

/// The stores, and where each answer is.
pub struct Stores<S> {
    stores: Vec<S>,
    problems: usize,
    stretch: usize,
    /// Per stretch: its store, and the index of its first answer there.
    places: Vec<[usize; 2]>,
}

/// What one thread has done.
pub struct Share<S> {
    pub store: S,
    /// The first problem of each stretch that it has taken, in their order.
    pub firsts: Vec<usize>,
}

impl<S> Stores<S> {
    /// The `shares` have each problem once.
    pub fn new(
        shares: impl Iterator<Item = Share<S>>,
        problems: usize,
        stretch: usize,
    ) -> Stores<S> {
        let (mut stores, mut places) = (Vec::new(), vec![[0; 2]; problems.div_ceil(stretch)]);
        for Share { store, firsts } in shares {
            for (count, first) in firsts.into_iter().enumerate() {
                places[first / stretch] = [stores.len(), count * stretch];
            }
            stores.push(store);
        }
        Stores { stores, problems, stretch, places }
    }

    pub fn problems(&self) -> usize {
        self.problems
    }

    /// The store that has the answer to a problem, and its index there.
    pub fn place_of(&self, problem: usize) -> Option<(&S, usize)> {
        (problem < self.problems).then(|| {
            let [store, first] = self.places[problem / self.stretch];
            (&self.stores[store], first + problem % self.stretch)
        })
    }
}

impl<T> Stores<Vec<T>> {
    /// In the order of the problems.
    pub fn into_list(self) -> Vec<T> {
        let mut stores: Vec<_> = self.stores.into_iter().map(Vec::into_iter).collect();
        let mut answers = Vec::with_capacity(self.problems);
        for [store, _] in self.places {
            answers.extend(stores[store].by_ref().take(self.stretch));
        }
        answers
    }
}
