//! The names of a scope, or the members of a symbol.

use super::{Declaration, DeclarationKind, Symbol};
use bumpalo::Bump;
use rustc_hash::FxBuildHasher;
use std::cell::{Cell, RefCell};
use std::hash::BuildHasher;

/// Symbols by name, in order of first declaration.
pub struct Table<'a> {
    list: RefCell<bumpalo::collections::Vec<'a, (&'a str, &'a Symbol<'a>)>>,
    /// A bit for each name's [`sketch`], which answers most searches for a name that is not there.
    sketches: Cell<[u64; 2]>,
    /// Places in the list. Empty while that is short enough to search.
    index: RefCell<hashbrown::HashTable<u32, &'a Bump>>,
}

const LONGEST_SEARCHED: usize = 12;

/// A number below 128, from a name's length and the bytes at its ends.
#[inline]
fn sketch(name: &str) -> usize {
    let byte = |byte: Option<&u8>| byte.map_or(0, |&byte| usize::from(byte));
    (byte(name.as_bytes().first()) * 7 + byte(name.as_bytes().last()) * 3 + name.len() * 29) % 128
}

impl<'a> Table<'a> {
    pub fn new(arena: &'a Bump) -> &'a Self {
        let (list, index) = (bumpalo::collections::Vec::new_in(arena), hashbrown::HashTable::new_in(arena));
        arena.alloc(Table { list: RefCell::new(list), sketches: Cell::new([0; 2]), index: RefCell::new(index) })
    }

    #[inline]
    fn position(&self, name: &str) -> Option<usize> {
        let sketch = sketch(name);
        (self.sketches.get()[sketch / 64] >> (sketch % 64) & 1 != 0).then(|| self.search(name))?
    }

    fn search(&self, name: &str) -> Option<usize> {
        let list = self.list.borrow();
        if list.len() <= LONGEST_SEARCHED {
            // Comparing the last bytes first spares most calls to `memcmp`.
            let last = name.as_bytes().last();
            return list
                .iter()
                .position(|(own, _)| own.len() == name.len() && own.as_bytes().last() == last && *own == name);
        }
        self.index.borrow().find(FxBuildHasher.hash_one(name), |&at| list[at as usize].0 == name).map(|&at| at as usize)
    }

    #[inline]
    pub fn get(&self, name: &str) -> Option<&'a Symbol<'a>> {
        self.position(name).map(|at| self.list.borrow()[at].1)
    }

    /// Adds a name, or gives it a new symbol.
    pub fn set(&self, name: &'a str, symbol: &'a Symbol<'a>) {
        match self.position(name) {
            Some(at) => self.list.borrow_mut()[at].1 = symbol,
            None => self.push(name, symbol),
        }
    }

    fn push(&self, name: &'a str, symbol: &'a Symbol<'a>) {
        let (mut list, mut sketches, sketch) = (self.list.borrow_mut(), self.sketches.get(), sketch(name));
        sketches[sketch / 64] |= 1 << (sketch % 64);
        self.sketches.set(sketches);
        if list.is_empty() {
            list.reserve(LONGEST_SEARCHED);
        }
        list.push((name, symbol));
        if list.len() > LONGEST_SEARCHED {
            let (mut index, hash) = (self.index.borrow_mut(), |&at: &u32| FxBuildHasher.hash_one(list[at as usize].0));
            if index.is_empty() {
                index.reserve(8 * LONGEST_SEARCHED, hash);
            }
            for at in index.len() as u32..list.len() as u32 {
                index.insert_unique(hash(&at), at, hash);
            }
        }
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
                local.namesake.set(Some(import));
                import
            }
            Some(import) => {
                let local = new_symbol();
                local.namesake.set(Some(import));
                self.set(name, local);
                local
            }
        };
        symbol.add(declaration);
        symbol
    }

    pub fn entries(&'a self) -> impl Iterator<Item = (&'a str, &'a Symbol<'a>)> + Clone {
        (0..).map_while(|at| self.list.borrow().get(at).copied())
    }

    pub fn iter(&'a self) -> impl Iterator<Item = &'a Symbol<'a>> + Clone {
        self.entries().map(|entry| entry.1)
    }
}
