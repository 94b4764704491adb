//! Asks for memory before it is needed, so that a lack of it is an error and not an abort.
//!
//! The standard collections and big numbers abort when an allocation fails, and they are many. So a
//! step that needs much works out how much, and [`ensure`]s that first. Where that cannot be known, as
//! with the digits of a flow with gains, the work ensures some headroom again and again.

use std::io::ErrorKind;
use std::sync::OnceLock;

use super::Error;

/// Less than this is not worth a system call.
const TRIFLE: u64 = 4 << 20;

/// Checks that this many more bytes can be had. `task` says what for.
pub fn ensure(bytes: u64, task: impl FnOnce() -> String) -> Result<(), Error> {
    if bytes < TRIFLE || (can_be_mapped(bytes) && can_be_filled(bytes)) {
        return Ok(());
    }
    Err(Error::Memory { needed: bytes, task: task() })
}

/// Pages that are never touched cost nothing, but they count against a limit on the address space.
fn can_be_mapped(bytes: u64) -> bool {
    usize::try_from(bytes).is_ok_and(|bytes| match memmap2::MmapMut::map_anon(bytes) {
        Ok(_) => true,
        Err(error) => error.kind() == ErrorKind::Unsupported,
    })
}

/// Linux maps more than it has, and kills a process that then fills it.
fn can_be_filled(bytes: u64) -> bool {
    static CEILING: OnceLock<Option<u64>> = OnceLock::new();
    let in_use = || kilobytes(&read("/proc/self/status")?, "RssAnon:");
    CEILING
        .get_or_init(ceiling)
        .is_none_or(|most| in_use().unwrap_or(0).saturating_add(bytes) <= most)
}

/// The most that the machine and this process's control groups allow, with swap.
fn ceiling() -> Option<u64> {
    let machine = read("/proc/meminfo")?;
    let mut most = kilobytes(&machine, "MemTotal:")?;
    for line in read("/proc/self/cgroup").unwrap_or_default().lines() {
        let (folder, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
            [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => continue,
        };
        let limits = std::path::Path::new(group).ancestors().filter_map(|group| {
            read(&format!("{folder}{}/{file}", group.display()))?.trim().parse::<u64>().ok()
        });
        most = limits.fold(most, u64::min);
    }
    Some(most + kilobytes(&machine, "SwapTotal:")?)
}

fn read(path: &str) -> Option<String> {
    cfg!(target_os = "linux").then(|| std::fs::read_to_string(path).ok())?
}

/// The bytes in a line such as `MemTotal: 1024 kB`.
fn kilobytes(text: &str, label: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    Some(1024 * rest.split_whitespace().next()?.parse::<u64>().ok()?)
}

/// Follows lists that grow as a file is read, and that may each double at any time.
#[derive(Default)]
pub struct Growth {
    /// Up to this size, room to grow has been ensured.
    assured: usize,
}

impl Growth {
    /// Notes that the lists now hold about `bytes`.
    #[inline]
    pub fn to(&mut self, bytes: usize, task: impl FnOnce() -> String) -> Result<(), Error> {
        if bytes <= self.assured {
            return Ok(());
        }
        self.assured = bytes + bytes / 4;
        ensure(2 * bytes as u64, task)
    }
}
