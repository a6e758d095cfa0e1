//! The names of a scope, or the members of a symbol.

use super::{Declaration, DeclarationKind, Symbol};
use crate::base::Bump;
use crate::syntax::arena::{Number, Slot};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// Symbols by name, in order of first declaration.
///
/// Only the holder of the file's lock adds to it. A reader needs no lock, because what it may see is never moved.
#[derive(Default)]
pub struct Table<'a> {
    storage: Slot<'a, Storage<'a>>,
    /// A bit for each name's [`sketch`], which answers most searches for a name that is not there.
    sketches: [Number; 4],
}

struct Storage<'a> {
    /// Filled from the start.
    entries: &'a [Slot<'a, Entry<'a>>],
    len: Number,
    /// Places in `entries`, counted from 1, by hash with linear probing. Empty while that is short enough to search.
    index: &'a [Number],
}

struct Entry<'a> {
    name: &'a str,
    symbol: &'a Symbol<'a>,
}

const LONGEST_SEARCHED: usize = 12;

/// A number below 128, from a name's length and the bytes at its ends.
#[inline]
fn sketch(name: &str) -> usize {
    let byte = |byte: Option<&u8>| byte.map_or(0, |&byte| usize::from(byte));
    (byte(name.as_bytes().first()) * 7 + byte(name.as_bytes().last()) * 3 + name.len() * 29) % 128
}

impl<'a> Storage<'a> {
    fn new(arena: &'a Bump, capacity: usize) -> &'a Self {
        let places = if capacity > LONGEST_SEARCHED { (capacity * 2).next_power_of_two() } else { 0 };
        let (entries, index) = (arena.alloc_slice_fill_default(capacity), arena.alloc_slice_fill_default(places));
        arena.alloc(Storage { entries, len: Number::default(), index })
    }

    fn find(&self, name: &str) -> Option<&'a Slot<'a, Entry<'a>>> {
        // Comparing the last bytes first spares most calls to `memcmp`.
        let last = name.as_bytes().last();
        let is_it =
            |own: &Entry| own.name.len() == name.len() && own.name.as_bytes().last() == last && own.name == name;
        let holds_it = |slot: &&Slot<Entry>| slot.get().is_some_and(is_it);
        if self.index.is_empty() {
            return self.entries[..self.len.get() as usize].iter().find(holds_it);
        }
        self.probe(name).map_while(|place| self.entries.get(place.get().checked_sub(1)? as usize)).find(holds_it)
    }

    /// It never ends, but half of the index is always free.
    fn probe(&self, name: &str) -> impl Iterator<Item = &'a Number> + use<'a> {
        let (index, hash) = (self.index, FxBuildHasher.hash_one(name) as u32 as usize);
        (hash..).map(move |at| &index[at & (index.len() - 1)])
    }

    fn push(&self, entry: &'a Entry<'a>) {
        let len = self.len.get();
        self.entries[len as usize].set(entry);
        self.len.set(len + 1);
        if !self.index.is_empty()
            && let Some(free) = self.probe(entry.name).find(|place| place.get() == 0)
        {
            free.set(len + 1);
        }
    }
}

impl<'a> Table<'a> {
    #[inline]
    fn find(&self, name: &str) -> Option<&'a Slot<'a, Entry<'a>>> {
        let sketch = sketch(name);
        if self.sketches[sketch / 32].get() >> (sketch % 32) & 1 == 0 {
            return None;
        }
        self.storage.get()?.find(name)
    }

    #[inline]
    pub fn get(&self, name: &str) -> Option<&'a Symbol<'a>> {
        Some(self.find(name)?.get()?.symbol)
    }

    pub fn entries(&self) -> impl Iterator<Item = (&'a str, &'a Symbol<'a>)> + Clone + use<'a> {
        let entries = self.storage.get().map_or(&[][..], |storage| storage.entries);
        entries.iter().map_while(Slot::get).map(|entry| (entry.name, entry.symbol))
    }

    pub fn iter(&self) -> impl Iterator<Item = &'a Symbol<'a>> + Clone + use<'a> {
        self.entries().map(|entry| entry.1)
    }

    pub fn is_empty(&self) -> bool {
        self.storage.get().is_none_or(|storage| storage.len.get() == 0)
    }

    /// Makes room in an empty table, which spares hashing its names again as it grows.
    pub(super) fn reserve(&self, arena: &'a Bump, capacity: usize) {
        debug_assert!(self.is_empty());
        if capacity > LONGEST_SEARCHED {
            self.grow(arena, capacity);
        }
    }

    /// Adds a name, or gives it a new symbol.
    pub(super) fn set(&self, name: &'a str, symbol: &'a Symbol<'a>) {
        match self.find(name) {
            Some(slot) => slot.set(symbol.scope.file.bump().alloc(Entry { name, symbol })),
            None => self.push(name, symbol),
        }
    }

    fn push(&self, name: &'a str, symbol: &'a Symbol<'a>) {
        let arena = symbol.scope.file.bump();
        let storage = match self.storage.get() {
            Some(storage) if (storage.len.get() as usize) < storage.entries.len() => storage,
            Some(full) => self.grow(arena, full.entries.len() * 4),
            None => self.grow(arena, LONGEST_SEARCHED),
        };
        storage.push(arena.alloc(Entry { name, symbol }));
        let sketch = sketch(name);
        let bits = &self.sketches[sketch / 32];
        bits.set(bits.get() | 1 << (sketch % 32));
    }

    fn grow(&self, arena: &'a Bump, capacity: usize) -> &'a Storage<'a> {
        let storage = Storage::new(arena, capacity);
        if let Some(old) = self.storage.get() {
            old.entries.iter().map_while(Slot::get).for_each(|entry| storage.push(entry));
        }
        self.storage.set(storage);
        storage
    }

    pub(super) fn declare(&self, declaration: Declaration<'a>, parent: Option<&'a Symbol<'a>>) -> &'a Symbol<'a> {
        let (name, is_import) = (declaration.key.name, matches!(declaration.kind, DeclarationKind::Import(_)));
        let new_symbol = || Symbol::new(name, declaration.scope, parent);
        let symbol = match self.get(name) {
            None => {
                let symbol = new_symbol();
                self.push(name, symbol);
                symbol
            }
            Some(existing) if existing.import().is_some() == is_import => existing,
            Some(local) if is_import => {
                let import = new_symbol();
                local.imported_namesake.set(import);
                import
            }
            Some(import) => {
                let local = new_symbol();
                local.imported_namesake.set(import);
                self.set(name, local);
                local
            }
        };
        symbol.add(declaration);
        symbol
    }
}
