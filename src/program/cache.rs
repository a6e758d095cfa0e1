//! The tables in which a worker keeps its answers. They live in its arena.

use crate::base::Bump;
use crate::bind::Symbol;
use rustc_hash::FxBuildHasher;
use std::cell::RefCell;
use std::hash::Hash;

/// Room for the answers of a small file, which then never waits for a table to grow.
const FIRST_CAPACITY: usize = 14;

/// A symbol's identity.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SymbolKey(usize);

pub(super) struct Cache<'a, K, V>(RefCell<hashbrown::HashMap<K, V, FxBuildHasher, &'a Bump>>);

impl SymbolKey {
    pub fn of(symbol: &Symbol) -> SymbolKey {
        SymbolKey(std::ptr::from_ref(symbol).addr())
    }
}

impl<'a, K: Hash + Eq, V: Copy> Cache<'a, K, V> {
    pub fn new(arena: &'a Bump) -> Self {
        Cache(RefCell::new(hashbrown::HashMap::with_hasher_in(FxBuildHasher, arena)))
    }

    pub fn get(&self, key: &K) -> Option<V> {
        self.0.borrow().get(key).copied()
    }

    pub fn set(&self, key: K, value: V) -> V {
        let mut table = self.0.borrow_mut();
        if table.capacity() == 0 {
            table.reserve(FIRST_CAPACITY);
        }
        table.insert(key, value);
        value
    }

    pub fn remove(&self, key: &K) {
        self.0.borrow_mut().remove(key);
    }

    /// `make` may use the cache.
    pub fn get_or(&self, key: K, make: impl FnOnce() -> V) -> V {
        self.get(&key).unwrap_or_else(|| self.set(key, make()))
    }
}

impl<'a, V: Copy> Cache<'a, &'a str, V> {
    /// As [`Cache::get_or`], for a name that may not live as long as the cache.
    pub fn named_or(&self, name: &str, make: impl FnOnce() -> V) -> V {
        let known = self.0.borrow().get(&Name(name)).copied();
        known.unwrap_or_else(|| {
            let arena = *self.0.borrow().allocator();
            self.set(arena.alloc_str(name), make())
        })
    }
}

#[derive(Hash)]
struct Name<'n>(&'n str);

impl hashbrown::Equivalent<&str> for Name<'_> {
    fn equivalent(&self, key: &&str) -> bool {
        self.0 == *key
    }
}
