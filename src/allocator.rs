//! mimalloc, without the slower aligned entry points where plain ones give enough alignment.

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc, mi_realloc_aligned};
use std::alloc::{GlobalAlloc, Layout};
use std::ops::RangeInclusive;

struct MiMalloc;

#[global_allocator]
static ALLOCATOR: MiMalloc = MiMalloc;

/// Every block of mimalloc's is aligned to a word.
const PLAIN_ALIGNMENT: usize = size_of::<usize>();

/// mimalloc gives each of its twelve sizes in this range half a megabyte on each thread, and in a huge page the unused
/// part counts too. Three sizes waste less.
const MEDIUM: RangeInclusive<usize> = (8 << 10) + 1..=64 << 10;

#[inline]
fn rounded(size: usize) -> usize {
    if MEDIUM.contains(&size) { size.next_power_of_two() } else { size }
}

/// Page faults would be a fifth of a build. A thread's memory comes in segments, and one that holds more than small
/// blocks is worth huge pages. Its start has been touched by then, so a thread with little to do takes none.
#[cfg(target_os = "linux")]
#[inline(never)]
fn ask_for_huge_pages(block: *mut u8) {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    const SEGMENT: usize = 32 << 20;
    static ASKED: [AtomicUsize; 64] = [const { AtomicUsize::new(0) }; 64];
    let start = block.map_addr(|address| address - address % SEGMENT);
    let asked = &ASKED[start.addr() / SEGMENT % ASKED.len()];
    if asked.load(Relaxed) != start.addr() {
        asked.store(start.addr(), Relaxed);
        // SAFETY: this advice changes neither the contents of memory nor what may be done with it.
        let _ = unsafe { rustix::mm::madvise(start.cast(), SEGMENT, rustix::mm::Advice::LinuxHugepage) };
    }
}

// SAFETY: each method passes its arguments on to the mimalloc function with the same contract.
unsafe impl GlobalAlloc for MiMalloc {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (size, align) = (rounded(layout.size()), layout.align());
        let block = unsafe { if align <= PLAIN_ALIGNMENT { mi_malloc(size) } else { mi_malloc_aligned(size, align) } };
        #[cfg(target_os = "linux")]
        if size >= *MEDIUM.start() && !block.is_null() {
            ask_for_huge_pages(block.cast());
        }
        block.cast()
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { mi_free(block.cast()) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let (block, size, align) = (block.cast(), rounded(size), layout.align());
        unsafe {
            if align <= PLAIN_ALIGNMENT { mi_realloc(block, size) } else { mi_realloc_aligned(block, size, align) }
        }
        .cast()
    }
}
