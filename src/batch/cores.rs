//! Gives the threads of a new pool other cores than the caller's.
//!
//! Linux may start them on the caller's core though another is idle, and leave them there for longer than a small batch takes.

use rayon::ThreadPool;

/// Moves each thread that is on this one's core. Afterwards each may again run wherever it could before.
#[cfg(target_os = "linux")]
pub fn spread(pool: &ThreadPool) {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

    let taken = sched_getcpu();
    pool.broadcast(|_| {
        if sched_getcpu() == taken
            && taken < CpuSet::MAX_CPU
            && let Ok(allowed) = sched_getaffinity(None)
        {
            let mut others = allowed;
            others.unset(taken);
            // If it may not move, it works where it is.
            _ = sched_setaffinity(None, &others).and_then(|()| sched_setaffinity(None, &allowed));
        }
    });
}

#[cfg(not(target_os = "linux"))]
pub fn spread(_: &ThreadPool) {}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

    #[test]
    fn a_thread_that_was_moved_may_run_where_it_could_before() {
        let (allowed, mut own) = (sched_getaffinity(None).unwrap(), CpuSet::new());
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
        own.set(sched_getcpu());
        sched_setaffinity(None, &own).unwrap();
        for _ in 0..20 {
            // Each is brought to this core first.
            pool.broadcast(|_| {
                [own, allowed].map(|cores| sched_setaffinity(None, &cores).unwrap())
            });
            super::spread(&pool);
            assert_eq!(pool.broadcast(|_| sched_getaffinity(None).unwrap()), [allowed; 3]);
        }
    }
}
