
/// Appended to the root of a woven crate. MUTANT names the mutant to turn on. Each function that runs
/// adds its number to the file that MUTANT_REACH names.
mod mutant {
    use std::io::Write;
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

    static CHOSEN: AtomicUsize = AtomicUsize::new(usize::MAX);
    static HAS_RUN: [AtomicBool; 1 << 14] = [const { AtomicBool::new(false) }; 1 << 14];

    #[inline(always)]
    pub fn chosen(function: usize) -> usize {
        if !HAS_RUN[function].load(SeqCst) {
            run_for_the_first_time(function);
        }
        CHOSEN.load(SeqCst)
    }

    #[cold]
    fn run_for_the_first_time(function: usize) {
        if let Ok(mutant) = std::env::var("MUTANT") {
            CHOSEN.store(mutant.parse().unwrap(), SeqCst);
        }
        if let Ok(path) = std::env::var("MUTANT_REACH") {
            let mut file = std::fs::OpenOptions::new().append(true).open(path).unwrap();
            file.write_all(format!("{function}\n").as_bytes()).unwrap();
        }
        HAS_RUN[function].store(true, SeqCst);
    }
}
