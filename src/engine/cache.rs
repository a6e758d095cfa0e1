//! The tables in which the engine keeps its answers.

use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::ops::{Deref, DerefMut};

/// Room for the answers of a small file, which then never waits for a table to grow.
const FIRST_CAPACITY: usize = 28;

pub type Cache<K, V> = RefCell<Table<K, V>>;

/// A map that takes no memory until it is used, and then skips the smallest sizes.
pub struct Table<K, V>(FxHashMap<K, V>);

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Table(FxHashMap::default())
    }
}

impl<K: Hash + Eq, V> Table<K, V> {
    #[inline]
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        self.with_room().insert(key, value)
    }

    #[inline]
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        self.with_room().entry(key)
    }

    #[inline]
    fn with_room(&mut self) -> &mut FxHashMap<K, V> {
        if self.0.capacity() == 0 {
            self.0.reserve(FIRST_CAPACITY);
        }
        &mut self.0
    }
}

impl<K, V> Deref for Table<K, V> {
    type Target = FxHashMap<K, V>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<K, V> DerefMut for Table<K, V> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
