//! mimalloc, behind a short list of the blocks that each thread freed last.

mod classes;
mod recent;

use classes::Class;
use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc_aligned};
use std::alloc::{GlobalAlloc, Layout};

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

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

#[inline(never)]
fn new_block(class: Option<Class>, layout: Layout) -> *mut u8 {
    // SAFETY: mimalloc takes any size, and any power of two as an alignment.
    let block = unsafe {
        class.map_or_else(|| mi_malloc_aligned(layout.size(), layout.align()), |class| mi_malloc(class.size()))
    };
    #[cfg(target_os = "linux")]
    if layout.size() > 8 << 10 && !block.is_null() {
        ask_for_huge_pages(block.cast());
    }
    block.cast()
}

// SAFETY: every block is mimalloc's, and one whose layout has a class has the size of that class. None of the methods is
// inlined, since there are thousands of calls.
unsafe impl GlobalAlloc for Allocator {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let class = Class::of(layout);
        class.and_then(recent::take).map_or_else(|| new_block(class, layout), |block| block.as_ptr())
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match Class::of(layout) {
            Some(class) => unsafe { recent::keep(class, block) },
            None => unsafe { mi_free(block.cast()) },
        }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let wanted = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        match (Class::of(layout), Class::of(wanted)) {
            (None, None) => unsafe { mi_realloc_aligned(block.cast(), size, layout.align()).cast() },
            (old, new) if old == new => block,
            _ => unsafe {
                let moved = self.alloc(wanted);
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                    self.dealloc(block, layout);
                }
                moved
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{ALLOCATOR, Class, GlobalAlloc, Layout};

    #[test]
    fn every_block_has_the_alignment_that_was_asked_for() {
        for size in Class::all().map(Class::size).chain([1, 24, 100_000]) {
            for layout in [16, 64].map(|align| Layout::from_size_align(size, align).unwrap()) {
                let blocks: Vec<_> = (0..100).map(|_| unsafe { ALLOCATOR.alloc(layout) }).collect();
                assert!(blocks.iter().all(|block| block.addr() % layout.align() == 0), "{layout:?}");
                blocks.into_iter().for_each(|block| unsafe { ALLOCATOR.dealloc(block, layout) });
            }
        }
    }

    #[test]
    fn contents_survive_growing_shrinking_and_a_change_of_thread() {
        let fill = |mut bytes: Vec<u8>, size: usize| {
            bytes.extend((bytes.len()..size).map(|at| (at % 251) as u8));
            bytes.truncate(size);
            bytes.shrink_to_fit();
            assert!(bytes.iter().enumerate().all(|(at, &byte)| byte == (at % 251) as u8), "{size}");
            bytes
        };
        let sizes = [1, 17, 16, 5_000, 70_000, 300_000, 66_000, 60_000, 3];
        let moved = |bytes, size| std::thread::spawn(move || fill(fill(bytes, size), size + 9)).join().unwrap();
        assert_eq!(sizes.into_iter().fold(Vec::new(), moved).len(), 12);
    }

    #[test]
    fn a_freed_block_is_the_next_to_be_used() {
        let address = || {
            let block = std::hint::black_box(vec![1_u8; 700]);
            block.as_ptr().addr()
        };
        address();
        assert_eq!(address(), address());
    }
}
