//! A file's memory, and the cells that let many threads share what is made in it on demand.
//!
//! Reading what has been made takes no lock. Making it takes the file's one lock, which the same thread may take again.
//! A file that only one thread sees has no lock. All of the unsafe code that this needs is here.

use crate::base::Bump;
use std::marker::PhantomData;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicPtr, AtomicU32, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Nothing in it is ever dropped.
#[derive(Clone, Copy)]
pub struct Arena<'a> {
    bump: &'a Bump,
    lock: Option<&'a Lock>,
}

// SAFETY: the `Bump` is handed out only to the thread that holds the lock, and nothing that is published keeps it. An
// arena with no lock is used by one thread, as `Arena::local` demands.
unsafe impl Sync for Arena<'_> {}

#[derive(Default)]
struct Lock {
    mutex: Mutex<()>,
    /// The [`current_thread`] that holds the mutex, or 0.
    holder: AtomicUsize,
}

struct Held<'a> {
    lock: &'a Lock,
    _guard: MutexGuard<'a, ()>,
}

impl Drop for Held<'_> {
    fn drop(&mut self) {
        self.lock.holder.store(0, Ordering::Relaxed);
    }
}

/// A number that no other running thread has.
fn current_thread() -> usize {
    thread_local!(static MARK: u8 = const { 0 });
    MARK.with(|mark| std::ptr::from_ref(mark).addr())
}

impl Lock {
    fn is_held(&self) -> bool {
        self.holder.load(Ordering::Relaxed) == current_thread()
    }

    /// `None` if this thread holds it already.
    fn enter(&self) -> Option<Held<'_>> {
        if self.is_held() {
            return None;
        }
        // A panic can leave a table short of names, but never invalid.
        let guard = self.mutex.lock().unwrap_or_else(PoisonError::into_inner);
        self.holder.store(current_thread(), Ordering::Relaxed);
        Some(Held { lock: self, _guard: guard })
    }
}

impl<'a> Arena<'a> {
    /// For a file that must stay on the thread that has `bump`.
    pub(super) fn local(bump: &'a Bump) -> Self {
        Arena { bump, lock: None }
    }

    /// Only for the code that fills a [`Once`] or an [`Owned`], which must not keep it.
    #[inline]
    pub fn bump(&self) -> &'a Bump {
        assert!(self.lock.is_none_or(Lock::is_held), "a shared file allocates only under its lock");
        self.bump
    }
}

/// A reference that may be missing, and that the holder of the lock may set.
pub struct Slot<'a, T> {
    address: AtomicPtr<T>,
    /// As a `Mutex<&'a T>` is: invariant, and `Sync` only if `T` is.
    content: PhantomData<Mutex<&'a T>>,
}

impl<T> Default for Slot<'_, T> {
    fn default() -> Self {
        Slot { address: AtomicPtr::default(), content: PhantomData }
    }
}

impl<'a, T> Slot<'a, T> {
    #[inline]
    pub fn get(&self) -> Option<&'a T> {
        // SAFETY: the address is null, or comes from the `&'a T` that `set` was given.
        unsafe { self.address.load(Ordering::Acquire).as_ref() }
    }

    #[inline]
    pub fn set(&self, value: &'a T) {
        self.address.store(std::ptr::from_ref(value).cast_mut(), Ordering::Release);
    }
}

/// A number that the holder of the lock may set.
#[derive(Default)]
pub struct Number(AtomicU32);

impl Number {
    pub fn new(value: u32) -> Self {
        Number(AtomicU32::new(value))
    }

    #[inline]
    pub fn get(&self) -> u32 {
        self.0.load(Ordering::Acquire)
    }

    #[inline]
    pub fn set(&self, value: u32) {
        self.0.store(value, Ordering::Release);
    }
}

/// What is made when it is first asked for.
///
/// What is made as a part of other work may point to tables that this work still fills, so other threads get it only
/// once the lock has been released.
pub struct Once<'a, T>(Slot<'a, T>);

/// Set in the address of what only the holder of the lock may see.
const PENDING: usize = 1;

impl<T> Default for Once<'_, T> {
    fn default() -> Self {
        Once(Slot::default())
    }
}

impl<'a, T> Once<'a, T> {
    #[inline]
    pub fn get_or_init(&self, arena: &Arena<'a>, make: impl FnOnce(&'a Bump) -> &'a T) -> &'a T {
        self.get_or_fill(arena, make, |_| {})
    }

    /// For a value that is no reference yet, such as a slice or an option.
    #[inline]
    pub fn get_or_alloc(&self, arena: &Arena<'a>, make: impl FnOnce(&'a Bump) -> T) -> &'a T {
        self.get_or_init(arena, |bump| bump.alloc(make(bump)))
    }

    /// While `fill` runs, its own thread gets what `make` gave, and others wait.
    #[inline]
    pub fn get_or_fill(
        &self,
        arena: &Arena<'a>,
        make: impl FnOnce(&'a Bump) -> &'a T,
        fill: impl FnOnce(&'a T),
    ) -> &'a T {
        match self.load() {
            (Some(value), false) => value,
            _ => self.initialize(arena, make, fill),
        }
    }

    #[inline(never)]
    fn initialize(&self, arena: &Arena<'a>, make: impl FnOnce(&'a Bump) -> &'a T, fill: impl FnOnce(&'a T)) -> &'a T {
        let outermost = arena.lock.and_then(Lock::enter);
        let value = self.load().0.unwrap_or_else(|| {
            let made = make(arena.bump);
            // `make` may have come back here, and the first to finish counts.
            self.load().0.unwrap_or_else(|| {
                self.store(made, arena.lock.is_some());
                fill(made);
                made
            })
        });
        if outermost.is_some() {
            self.store(value, false);
        }
        value
    }

    /// The value, and whether it is pending.
    #[inline]
    fn load(&self) -> (Option<&'a T>, bool) {
        let address = self.0.address.load(Ordering::Acquire);
        // SAFETY: without its mark the address is null, or comes from the `&'a T` that `store` was given.
        (unsafe { address.map_addr(|bits| bits & !PENDING).as_ref() }, address.addr() & PENDING != 0)
    }

    #[inline]
    fn store(&self, value: &'a T, is_pending: bool) {
        const { assert!(align_of::<T>() > PENDING) };
        let address = std::ptr::from_ref(value).cast_mut().map_addr(|bits| bits | usize::from(is_pending));
        self.0.address.store(address, Ordering::Release);
    }
}

/// Names a type that lives in an arena, whatever that arena's lifetime.
pub trait Family {
    type Of<'a>: Sync;
}

/// A text and an arena, with a value that borrows from both.
pub struct Owned<F: Family> {
    value: NonNull<()>,
    memory: NonNull<Memory>,
    family: PhantomData<F>,
}

struct Memory {
    bump: Bump,
    lock: Lock,
    text: Box<dyn AsRef<str> + Send + Sync>,
}

// SAFETY: the value is `Sync` and is never dropped, the `Bump` is behind the lock, and the rest is `Send` and `Sync`.
unsafe impl<F: Family> Send for Owned<F> {}
// SAFETY: as above.
unsafe impl<F: Family> Sync for Owned<F> {}

impl<F: Family> Owned<F> {
    pub fn new(
        text: Box<dyn AsRef<str> + Send + Sync>,
        capacity: usize,
        make: impl for<'a> FnOnce(Arena<'a>, &'a str) -> &'a F::Of<'a>,
    ) -> Self {
        let memory = Box::leak(Box::new(Memory { bump: Bump::with_capacity(capacity), lock: Lock::default(), text }));
        let mut owned = Owned { value: NonNull::dangling(), memory: NonNull::from(memory), family: PhantomData };
        // SAFETY: the memory is freed only when `owned` is dropped.
        let Memory { bump, lock, text } = unsafe { owned.memory.as_ref() };
        let _held = lock.enter();
        owned.value = NonNull::from(make(Arena { bump, lock: Some(lock) }, (**text).as_ref())).cast();
        owned
    }

    /// The value must keep no reference that a caller hands it, other than to its own parts.
    pub fn get(&self) -> &F::Of<'_> {
        // SAFETY: `make` works for any lifetime, so the value borrows only from the memory, which outlives `&self`.
        unsafe { self.value.cast().as_ref() }
    }
}

impl<F: Family> Drop for Owned<F> {
    fn drop(&mut self) {
        // SAFETY: it came from a box, and whatever borrows from it also borrows `self`.
        drop(unsafe { Box::from_raw(self.memory.as_ptr()) });
    }
}
