//! Maps large lists itself, and keeps some that are freed for the next to use. A quick solve would otherwise spend a third
//! of its time on fresh pages. It asks Linux for huge pages, as numpy does for its arrays.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::{NonNull, null_mut};
use std::sync::Mutex;

use crate::reserve;

/// A smaller list is left to the system's allocator.
const LARGE: usize = 128 << 10;

/// The library makes sure of a greater list before it asks for it. A lesser one may draw on the reserve.
const UNASSURED: usize = 4 << 20;

/// So much is kept at most, in so many blocks.
const MOST_KEPT_BYTES: usize = 128 << 20;
const MOST_KEPT: usize = 48;

const PAGE: usize = 4096;
const HUGE_PAGE: usize = 2 << 20;

/// A block starts with its length, and the list follows after so many bytes.
const HEADER: usize = 64;

struct Keeping;

#[global_allocator]
static ALLOCATOR: Keeping = Keeping;

/// Nobody waits for this lock, so a fork while it is held only ends the keeping.
static KEPT: Mutex<Kept> = Mutex::new(Kept { blocks: [Block::NONE; MOST_KEPT], count: 0 });

fn is_large(layout: Layout) -> bool {
    layout.size() >= LARGE && layout.align() <= HEADER
}

// SAFETY: whether a list is large follows from its layout, so each goes back to where it came from. A block is either kept
// or holds one list, is aligned to a page, and is longer than that list by its header at least.
unsafe impl GlobalAlloc for Keeping {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if is_large(layout) { new_list(layout.size()).0 } else { small_list(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // The system's own way to zero a tiny list passes by its quickest store of them.
        let (list, used) = match is_large(layout) {
            true => new_list(layout.size()),
            false => (std::hint::black_box(small_list(layout)), layout.size()),
        };
        if !list.is_null() {
            // SAFETY: the list has this many bytes.
            unsafe { list.write_bytes(0, used.min(layout.size())) };
        }
        list
    }

    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: `old` came from here with this layout, and the caller vouches for the new one.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            match [layout, wanted].map(is_large) {
                [false, false] => {
                    let resized = || NonNull::new(System.realloc(old, layout, size));
                    with_room(size, resized).map_or(null_mut(), NonNull::as_ptr)
                }
                [true, true] => {
                    let (block, bytes) = (Block::of(old), block_bytes(size));
                    let resized = || block.resized(bytes);
                    let found =
                        if block.suits(bytes) { Some(block) } else { with_room(size, resized) };
                    found.map_or(null_mut(), Block::list)
                }
                _ => {
                    let new = self.alloc(wanted);
                    if !new.is_null() {
                        new.copy_from_nonoverlapping(old, size.min(layout.size()));
                        self.dealloc(old, layout);
                    }
                    new
                }
            }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, old: *mut u8, layout: Layout) {
        // SAFETY: `old` came from here with this layout.
        unsafe { if is_large(layout) { free(Block::of(old)) } else { System.dealloc(old, layout) } }
    }
}

#[inline]
fn small_list(layout: Layout) -> *mut u8 {
    // SAFETY: the allocator is never asked for no bytes.
    let new = || NonNull::new(unsafe { System.alloc(layout) });
    with_room(layout.size(), new).map_or(null_mut(), NonNull::as_ptr)
}

fn block_bytes(size: usize) -> usize {
    (size + HEADER).next_multiple_of(PAGE)
}

/// Null if there is no memory. Also returns how many of its bytes may not be zero.
fn new_list(size: usize) -> (*mut u8, usize) {
    let bytes = block_bytes(size);
    if let Some(block) = KEPT.try_lock().ok().and_then(|mut kept| kept.take(bytes)) {
        match if block.suits(bytes) { Some(block) } else { block.resized(bytes) } {
            Some(fitting) => return (fitting.list(), block.bytes),
            None => block.unmap(),
        }
    }
    (with_room(size, || Block::map(bytes)).map_or(null_mut(), Block::list), 0)
}

/// If an attempt to get so many bytes fails, room is made, and it is tried again.
#[inline]
fn with_room<T>(size: usize, attempt: impl Fn() -> Option<T>) -> Option<T> {
    let after = |make_room: fn()| {
        make_room();
        attempt()
    };
    attempt()
        .or_else(|| after(give_up_kept))
        .or_else(|| (size < UNASSURED).then(|| after(reserve::give_up))?)
}

#[cold]
pub fn give_up_kept() {
    if let Ok(mut kept) = KEPT.try_lock() {
        kept.make_room(MOST_KEPT_BYTES);
    }
}

/// Under a cap nothing is kept, since the library could not tell that it is there to be had.
fn free(block: Block) {
    if reserve::is_capped() {
        give_up_kept();
        return block.unmap();
    }
    match KEPT.try_lock() {
        Ok(mut kept) if block.bytes <= MOST_KEPT_BYTES / 2 => {
            kept.make_room(block.bytes);
            let count = kept.count;
            (kept.blocks[count], kept.count) = (block, count + 1);
        }
        _ => block.unmap(),
    }
}

/// Blocks that hold no list, the oldest first.
struct Kept {
    blocks: [Block; MOST_KEPT],
    count: usize,
}

impl Kept {
    /// The least that suits, or else the greatest that is too small. To let that grow adds less to the memory in use than a
    /// new one would.
    fn take(&mut self, bytes: usize) -> Option<Block> {
        let blocks = self.blocks[..self.count].iter().enumerate();
        let suiting = blocks.clone().filter(|(_, block)| block.suits(bytes));
        let smaller = blocks.filter(|(_, block)| (bytes / 4..bytes).contains(&block.bytes));
        let least = suiting.min_by_key(|(_, block)| block.bytes);
        let (index, _) = least.or_else(|| smaller.max_by_key(|(_, block)| block.bytes))?;
        Some(self.remove(index))
    }

    fn make_room(&mut self, bytes: usize) {
        let total =
            |kept: &Kept| kept.blocks[..kept.count].iter().map(|it| it.bytes).sum::<usize>();
        while self.count == MOST_KEPT || total(self) + bytes > MOST_KEPT_BYTES {
            self.remove(0).unmap();
        }
    }

    fn remove(&mut self, index: usize) -> Block {
        let block = self.blocks[index];
        self.blocks.copy_within(index + 1..self.count, index);
        self.count -= 1;
        block
    }
}

/// A mapping of ours.
#[derive(Clone, Copy)]
struct Block {
    start: *mut libc::c_void,
    bytes: usize,
}

// SAFETY: a block that is kept belongs to no thread.
unsafe impl Send for Block {}

impl Block {
    const NONE: Block = Block { start: null_mut(), bytes: 0 };

    fn suits(&self, bytes: usize) -> bool {
        (bytes..=2 * bytes).contains(&self.bytes)
    }

    fn map(bytes: usize) -> Option<Block> {
        let (rights, kind) =
            (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        // SAFETY: a new mapping overlaps nothing.
        Block::at(unsafe { libc::mmap(null_mut(), bytes, rights, kind, -1, 0) }, bytes)
    }

    /// If that fails, it stays as it was.
    fn resized(self, bytes: usize) -> Option<Block> {
        // SAFETY: the mapping is ours, and the caller uses the old one no more if this succeeds.
        Block::at(
            unsafe { libc::mremap(self.start, self.bytes, bytes, libc::MREMAP_MAYMOVE) },
            bytes,
        )
    }

    fn at(start: *mut libc::c_void, bytes: usize) -> Option<Block> {
        (start != libc::MAP_FAILED).then(|| {
            // SAFETY: the mapping is ours, and has a page at least. The advice changes no contents.
            unsafe {
                if bytes >= 2 * HUGE_PAGE {
                    libc::madvise(start, bytes, libc::MADV_HUGEPAGE);
                }
                start.cast::<usize>().write(bytes);
            }
            Block { start, bytes }
        })
    }

    fn unmap(self) {
        // SAFETY: the mapping is ours, and holds no list.
        unsafe { libc::munmap(self.start, self.bytes) };
    }

    fn list(self) -> *mut u8 {
        self.start.cast::<u8>().wrapping_add(HEADER)
    }

    /// # Safety
    /// It must be a block's [`list`](Self::list).
    unsafe fn of(list: *mut u8) -> Block {
        let start = list.wrapping_sub(HEADER);
        // SAFETY: a block starts with its length.
        Block { start: start.cast(), bytes: unsafe { start.cast::<usize>().read() } }
    }
}
