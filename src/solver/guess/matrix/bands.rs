//! Work that is split into bands, each on a thread of its own.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use crate::model::Error;
use crate::solver::control::Monitor;

/// Splits so many items among up to `most_threads`. `work` gets its band, and a way to ask whether it should give up. Returns
/// what each has made, in the order of the bands.
pub fn in_bands<T: Send>(
    items: usize,
    most_threads: usize,
    monitor: &Monitor,
    work: impl Fn(Range<usize>, &dyn Fn() -> bool) -> T + Sync,
) -> Result<Vec<T>, Error> {
    let (watch, is_over) = (monitor.watch, AtomicBool::new(false));
    // Only the caller's thread may look at the watch.
    let lead = || is_over.fetch_or(watch.is_over(), Ordering::Relaxed);
    let follow = || is_over.load(Ordering::Relaxed);

    let bands = monitor.options.threads_for(most_threads.min(items));
    let band = |index: usize| index * items / bands..(index + 1) * items / bands;
    let made = thread::scope(|scope| {
        let (work, band, follow) = (&work, &band, &follow);
        let spawn =
            |index| thread::Builder::new().spawn_scoped(scope, move || work(band(index), follow));
        let others: Vec<_> = (1..bands).map(spawn).collect();
        let mut made = vec![work(band(0), &lead)];
        for (index, other) in (1..).zip(others) {
            // A band whose thread could not be had is done here.
            let done = other.ok().and_then(|thread| thread.join().ok());
            made.push(done.unwrap_or_else(|| work(band(index), &lead)));
        }
        made
    });
    watch.poll().map(|()| made)
}
