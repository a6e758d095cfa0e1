//! mimalloc, without the slower aligned entry points where plain ones give enough alignment.

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc, mi_realloc_aligned};
use std::alloc::{GlobalAlloc, Layout};

struct MiMalloc;

#[global_allocator]
static ALLOCATOR: MiMalloc = MiMalloc;

/// Every block of mimalloc's is aligned to a word.
const PLAIN_ALIGNMENT: usize = size_of::<usize>();

#[cfg(target_os = "linux")]
const HUGE_PAGE: usize = 2 << 20;

/// Page faults are a fifth of a build, and most are in the arenas. Small blocks are spread too thinly for huge pages:
/// mimalloc's own use of them, which `no_thp` turns off, adds 40 MB.
#[cfg(target_os = "linux")]
#[cold]
fn ask_for_huge_pages(block: *mut u8, size: usize) {
    let start = block.map_addr(|address| address - address % HUGE_PAGE);
    let length = (block.addr() + size).next_multiple_of(HUGE_PAGE) - start.addr();
    // SAFETY: this advice changes neither the contents of memory nor what may be done with it.
    let _ = unsafe { rustix::mm::madvise(start.cast(), length, rustix::mm::Advice::LinuxHugepage) };
}

// SAFETY: each method passes its arguments on to the mimalloc function with the same contract.
unsafe impl GlobalAlloc for MiMalloc {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (size, align) = (layout.size(), layout.align());
        let block = unsafe { if align <= PLAIN_ALIGNMENT { mi_malloc(size) } else { mi_malloc_aligned(size, align) } };
        #[cfg(target_os = "linux")]
        if size >= HUGE_PAGE / 4 && !block.is_null() {
            ask_for_huge_pages(block.cast(), size);
        }
        block.cast()
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { mi_free(block.cast()) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let (block, align) = (block.cast(), layout.align());
        unsafe {
            if align <= PLAIN_ALIGNMENT { mi_realloc(block, size) } else { mi_realloc_aligned(block, size, align) }
        }
        .cast()
    }
}
