//! The blocks that a thread freed last, which are still in the processor's cache.
//!
//! mimalloc hands a freed block out again only after the rest of its page, so each small file would write to cold memory.

use super::classes::{COUNT, Class};
use libmimalloc_sys::mi_free;
use std::cell::Cell;
use std::ptr::{NonNull, null_mut};

/// What a thread keeps of each class, as long as that makes between 2 and 64 blocks.
const KEPT_BYTES: usize = 16 << 10;

/// Each block starts with the address of the next.
struct List {
    first: Cell<*mut u8>,
    room: Cell<usize>,
}

/// The lists have room only while this lives. They need no drop themselves, so using them takes no check.
struct Keeper;

thread_local! {
    static LISTS: [List; COUNT] = const { [const { List { first: Cell::new(null_mut()), room: Cell::new(0) } }; COUNT] };
    static KEEPER: Keeper = Keeper::new();
}

#[inline]
pub fn take(class: Class) -> Option<NonNull<u8>> {
    LISTS.with(|lists| {
        let list = &lists[class.index()];
        let block = NonNull::new(list.first.get())?;
        // SAFETY: `keep` wrote the address there.
        list.first.set(unsafe { block.cast::<*mut u8>().read() });
        list.room.set(list.room.get() + 1);
        Some(block)
    })
}

/// Keeps a block for [`take`], or frees it.
///
/// # Safety
/// It is mimalloc's, has the size of the class, and is not used again.
#[inline]
pub unsafe fn keep(class: Class, block: *mut u8) {
    LISTS.with(|lists| {
        let list = &lists[class.index()];
        if let Some(room) = list.room.get().checked_sub(1) {
            list.room.set(room);
            // SAFETY: every class has the room and the alignment for an address.
            return unsafe { block.cast::<*mut u8>().write(list.first.replace(block)) };
        }
        if list.first.get().is_null() {
            start_keeping();
        }
        // SAFETY: by the caller's promise.
        unsafe { mi_free(block.cast()) }
    });
}

/// It does nothing on a thread that is ending.
#[cold]
fn start_keeping() {
    let _ = KEEPER.try_with(|_| {});
}

impl Keeper {
    fn new() -> Self {
        Class::all().for_each(|class| set_room(class, (KEPT_BYTES / class.size()).clamp(2, 64)));
        Keeper
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        for class in Class::all() {
            // SAFETY: a block in a list is mimalloc's, and nothing else has it.
            std::iter::from_fn(|| take(class)).for_each(|block| unsafe { mi_free(block.as_ptr().cast()) });
            set_room(class, 0);
        }
    }
}

fn set_room(class: Class, room: usize) {
    LISTS.with(|lists| lists[class.index()].room.set(room));
}
