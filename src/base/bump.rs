//! Memory that is handed out in order and freed all at once. Nothing in it is ever dropped.
//!
//! bumpalo doubles its chunks, which leaves a third unused. A build has an arena for each file, and in a huge page the
//! system clears the unused part too. This one grows by about a sixth.

use allocator_api2::alloc::{AllocError, Allocator};
use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr::NonNull;

pub type BumpVec<'a, T> = allocator_api2::vec::Vec<T, &'a Bump>;

/// Every size is rounded up to this, so that most values need no aligning.
const WORD: usize = 8;
const SMALLEST_CHUNK: usize = 2 << 10;
const LARGEST_STEP: usize = 1 << 20;

pub struct Bump {
    /// Aligned to a [`WORD`], with `room` free bytes from there on.
    next: Cell<NonNull<u8>>,
    room: Cell<usize>,
    newest: Cell<Option<NonNull<Chunk>>>,
    allocated: Cell<usize>,
}

/// What a chunk starts with.
#[repr(align(16))]
struct Chunk {
    older: Option<NonNull<Chunk>>,
    size: usize,
}

// SAFETY: it owns its chunks, and whatever is in them borrows it.
unsafe impl Send for Bump {}

impl Default for Bump {
    fn default() -> Self {
        let (room, newest, allocated) = Default::default();
        Bump { next: Cell::new(NonNull::<Chunk>::dangling().cast()), room, newest, allocated }
    }
}

#[allow(clippy::mut_from_ref, reason = "each call gives memory that nothing else has")]
impl Bump {
    pub fn new() -> Self {
        Bump::default()
    }

    /// With a first chunk of about this size.
    pub fn with_capacity(size: usize) -> Self {
        let (bump, size) = (Bump::new(), size.max(SMALLEST_CHUNK).next_power_of_two());
        bump.go_on_in(bump.add_chunk(size), size);
        bump
    }

    pub fn allocated_bytes(&self) -> usize {
        self.allocated.get()
    }

    /// Forgets what it holds, and keeps room for as much in one chunk.
    pub fn reset(&mut self) {
        let Some(newest) = self.newest.get() else { return };
        // SAFETY: a chunk lives until its `Bump` is dropped.
        match unsafe { newest.as_ref() } {
            &Chunk { older: None, size } => self.go_on_in(newest, size),
            _ => *self = Bump::with_capacity(self.allocated_bytes()),
        }
    }

    #[inline(always)]
    pub fn alloc<T>(&self, value: T) -> &mut T {
        let mut place = self.take(Layout::new::<T>()).cast::<T>();
        // SAFETY: the place fits a `T`, and is no one else's.
        unsafe {
            place.write(value);
            place.as_mut()
        }
    }

    #[inline]
    pub fn alloc_slice_copy<T: Copy>(&self, items: &[T]) -> &mut [T] {
        let place = self.take(Layout::for_value(items)).cast::<T>();
        // SAFETY: the place fits the items, and is no one else's.
        unsafe {
            place.copy_from_nonoverlapping(NonNull::from(items).cast(), items.len());
            NonNull::slice_from_raw_parts(place, items.len()).as_mut()
        }
    }

    #[inline]
    pub fn alloc_str(&self, text: &str) -> &mut str {
        // SAFETY: the bytes are those of a string.
        unsafe { str::from_utf8_unchecked_mut(self.alloc_slice_copy(text.as_bytes())) }
    }

    /// `item` is given each index, and may itself allocate here.
    #[inline]
    pub fn alloc_slice_fill_with<T>(&self, length: usize, mut item: impl FnMut(usize) -> T) -> &mut [T] {
        let place = self.take(Layout::array::<T>(length).expect("no list is that long")).cast::<T>();
        // SAFETY: the place fits that many and is no one else's. If `item` panics, nothing has a reference to it.
        unsafe {
            (0..length).for_each(|index| place.add(index).write(item(index)));
            NonNull::slice_from_raw_parts(place, length).as_mut()
        }
    }

    #[inline]
    pub fn alloc_slice_fill_default<T: Default>(&self, length: usize) -> &mut [T] {
        self.alloc_slice_fill_with(length, |_| T::default())
    }

    #[inline]
    pub fn alloc_slice_fill_iter<T>(
        &self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    ) -> &mut [T] {
        let mut items = items.into_iter();
        self.alloc_slice_fill_with(items.len(), |_| items.next().expect("an iterator knows its length"))
    }

    /// For items whose number is not known.
    pub fn collect<T>(&self, items: impl IntoIterator<Item = T>) -> &mut [T] {
        let mut list = BumpVec::new_in(self);
        list.extend(items);
        list.leak()
    }

    #[inline(always)]
    fn take(&self, layout: Layout) -> NonNull<u8> {
        let size = layout.size().next_multiple_of(WORD);
        if layout.align() <= WORD {
            return self.take_words(size);
        }
        let start = self.take_words(size + layout.align() - WORD);
        // SAFETY: from the start of a word, the next aligned address is within the bytes that were added for it.
        unsafe { start.add(start.addr().get().wrapping_neg() % layout.align()) }
    }

    #[inline(always)]
    fn take_words(&self, size: usize) -> NonNull<u8> {
        let Some(room) = self.room.get().checked_sub(size) else { return self.take_from_new_chunk(size) };
        self.room.set(room);
        // SAFETY: there was that much room.
        self.next.replace(unsafe { self.next.get().add(size) })
    }

    #[cold]
    #[inline(never)]
    fn take_from_new_chunk(&self, size: usize) -> NonNull<u8> {
        let step = (self.allocated.get() / 8).clamp(SMALLEST_CHUNK, LARGEST_STEP).next_power_of_two();
        // What is large gets a chunk of its own, and the room in the current one is not lost.
        if size > step / 2 {
            // SAFETY: its contents follow a chunk's head.
            return unsafe { self.add_chunk(size_of::<Chunk>() + size).add(1).cast() };
        }
        self.go_on_in(self.add_chunk(step), step);
        self.take_words(size)
    }

    /// `size` includes the head.
    fn add_chunk(&self, size: usize) -> NonNull<Chunk> {
        let layout = Chunk::layout(size);
        // SAFETY: the size is not 0.
        let chunk = NonNull::new(unsafe { alloc::alloc(layout) }).unwrap_or_else(|| alloc::handle_alloc_error(layout));
        // SAFETY: it has the room and the alignment for its head.
        unsafe { chunk.cast().write(Chunk { older: self.newest.replace(Some(chunk.cast())), size }) };
        self.allocated.set(self.allocated.get() + size);
        chunk.cast()
    }

    fn go_on_in(&self, chunk: NonNull<Chunk>, size: usize) {
        // SAFETY: its contents follow a chunk's head.
        self.next.set(unsafe { chunk.add(1).cast() });
        self.room.set(size - size_of::<Chunk>());
    }
}

impl Chunk {
    fn layout(size: usize) -> Layout {
        Layout::from_size_align(size, align_of::<Chunk>()).expect("no value is that large")
    }
}

impl Drop for Bump {
    fn drop(&mut self) {
        while let Some(chunk) = self.newest.get() {
            // SAFETY: `add_chunk` made it with this layout, and whatever is in it borrowed `self`.
            unsafe {
                let Chunk { older, size } = chunk.read();
                self.newest.set(older);
                alloc::dealloc(chunk.as_ptr().cast(), Chunk::layout(size));
            }
        }
    }
}

// SAFETY: a block stays valid for as long as the `Bump` is borrowed, and no two overlap.
unsafe impl Allocator for &Bump {
    #[inline]
    fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
        Ok(NonNull::slice_from_raw_parts(self.take(layout), layout.size()))
    }

    #[inline]
    unsafe fn deallocate(&self, _: NonNull<u8>, _: Layout) {}
}

#[cfg(test)]
mod tests {
    use super::Bump;

    #[derive(Clone, Copy)]
    #[repr(align(64))]
    struct Wide(usize);

    /// Values of many sizes and alignments, which must all be intact at the end.
    fn fill(bump: &Bump) {
        let length = |index: usize| if index.is_multiple_of(97) { index * 31 } else { index % 41 };
        let make = |index| {
            (
                bump.alloc_slice_fill_with(length(index), |_| index as u8),
                bump.alloc(Wide(index)),
                bump.collect(0..index % 9),
            )
        };
        let made: Vec<_> = (0..2_000).map(make).collect();
        for (index, (bytes, wide, list)) in made.iter().enumerate() {
            assert_eq!(**bytes, vec![index as u8; length(index)]);
            assert_eq!((wide.0, std::ptr::from_ref(*wide).addr() % 64), (index, 0));
            assert!(list.iter().copied().eq(0..index % 9));
        }
    }

    #[test]
    fn values_do_not_overlap_before_or_after_a_reset() {
        let mut bump = Bump::new();
        assert!(bump.alloc_slice_copy::<u64>(&[]).is_empty() && bump.allocated_bytes() == 0);
        fill(&bump);
        bump.reset();
        let kept = bump.allocated_bytes();
        for _ in 0..2 {
            fill(&bump);
            assert_eq!(bump.allocated_bytes(), kept);
            bump.reset();
        }
    }

    #[test]
    fn little_of_a_grown_arena_is_unused() {
        let bump = Bump::new();
        for count in 1..100_000 {
            bump.alloc([0_u64; 5]);
            assert!(bump.allocated_bytes() <= 40 * count * 13 / 10 + 2048, "{count}");
        }
    }
}
