//! What is worked out about a module once for all workers.

use super::cache::SymbolKey;
use crate::bind::Symbol;
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

/// All workers tend to need a barrel at once. They share the reading of its files instead of waiting.
#[derive(Default)]
pub(super) struct Joint<T>(Mutex<FxHashMap<SymbolKey, Box<Slot<T>>>>);

#[derive(Default)]
struct Slot<T> {
    value: OnceLock<T>,
    /// How many of the parts some worker has started to read.
    claimed: AtomicUsize,
}

impl<T: Default> Joint<T> {
    /// Each of the `parts` is `read` by one of the workers that ask. Then one of them calls `make`.
    pub fn get<Part>(
        &self,
        module: &Symbol,
        parts: impl FnOnce() -> Vec<Part>,
        read: impl Fn(&Part),
        make: impl FnOnce(Vec<Part>) -> T,
    ) -> &T {
        let slot: *const Slot<T> = &raw const **self.0.lock().unwrap().entry(SymbolKey::of(module)).or_default();
        // SAFETY: a slot is on the heap and is never removed, so it lives as long as the map.
        let slot = unsafe { &*slot };
        slot.value.get().unwrap_or_else(|| {
            let parts = parts();
            while let Some(part) = parts.get(slot.claimed.fetch_add(1, Relaxed)) {
                read(part);
            }
            slot.value.get_or_init(|| make(parts))
        })
    }
}
