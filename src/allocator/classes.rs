//! The few sizes that small blocks are rounded up to, so that one that is freed can serve many requests.

use std::alloc::Layout;

/// Above 8 kB, mimalloc gives each size half a megabyte on each thread, and in a huge page the unused part counts too.
const SIZES: [usize; COUNT] =
    [16, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096, 6144, 8192, 16384, 32768, 65536];
pub const COUNT: usize = 21;

/// As `malloc` must, mimalloc aligns a block of this size or more to this.
const ALIGNMENT: usize = 16;

#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Class(usize);

impl Class {
    #[inline]
    pub fn of(layout: Layout) -> Option<Class> {
        let last = layout.size().wrapping_sub(1);
        let index = match last {
            _ if layout.align() > ALIGNMENT => return None,
            0..64 => last / 16,
            64..8192 => 2 * last.ilog2() as usize + (last >> (last.ilog2() - 1)) - 10,
            8192..65536 => last.ilog2() as usize + 5,
            _ => return None,
        };
        Some(Class(index))
    }

    pub fn all() -> impl Iterator<Item = Class> {
        (0..COUNT).map(Class)
    }

    /// Below [`COUNT`].
    #[inline]
    pub fn index(self) -> usize {
        self.0
    }

    #[inline]
    pub fn size(self) -> usize {
        SIZES[self.0]
    }
}

#[cfg(test)]
mod tests {
    use super::{Class, Layout, SIZES};

    #[test]
    fn a_size_gets_the_smallest_class_that_holds_it() {
        for size in 1..70_000 {
            let class = Class::of(Layout::from_size_align(size, 8).unwrap());
            assert_eq!(class.map(Class::size), SIZES.into_iter().find(|&room| room >= size), "{size}");
        }
    }
}
