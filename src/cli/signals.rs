//! Signals only set flags here. The supervisor acts on them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use crate::child;
use crate::output::temporary;

#[derive(Default)]
pub struct Signals {
    /// Set for good by the first Ctrl-C.
    pub interrupt: Arc<AtomicBool>,
    /// Set by each Ctrl-C, until it is taken.
    fresh: Arc<AtomicBool>,
    /// A signal that ends the process, or 0.
    fatal: Arc<AtomicUsize>,
}

impl Signals {
    /// A signal for which no handler can be set keeps its usual effect.
    pub fn listen(&self) {
        let fatal = |signal: i32| {
            _ = flag::register_usize(signal, Arc::clone(&self.fatal), signal as usize)
        };
        let _ = flag::register(SIGINT, Arc::clone(&self.interrupt));
        let _ = flag::register(SIGINT, Arc::clone(&self.fresh));
        fatal(SIGTERM);
        #[cfg(unix)]
        {
            use signal_hook::consts::{SIGHUP, SIGQUIT, SIGXCPU, SIGXFSZ};
            [SIGHUP, SIGQUIT, SIGXCPU]
                .into_iter()
                .filter(|&signal| !is_ignored(signal))
                .for_each(fatal);
            // With a handler, a limit on the size of files makes the write fail like any other.
            let _ = flag::register(SIGXFSZ, Arc::default());
        }
    }

    /// Whether there has been a Ctrl-C since the last call.
    pub fn take_ctrl_c(&self) -> bool {
        self.fresh.swap(false, Ordering::Relaxed)
    }

    pub fn fatal(&self) -> Option<i32> {
        Some(self.fatal.load(Ordering::Relaxed) as i32).filter(|&signal| signal != 0)
    }
}

/// Ends by the signal itself, so that a shell's loop ends too, and leaves no unfinished file and no solver running.
pub fn die_of(signal: i32) -> ! {
    child::end();
    temporary::remove_all();
    let _ = low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}

/// As under `nohup`.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills in the old one.
    unsafe {
        let mut old: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut old) == 0
            && old.sa_sigaction == libc::SIG_IGN
    }
}
