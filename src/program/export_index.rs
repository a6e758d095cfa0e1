//! The name under which a module exports each symbol. Making it reads all that the module passes on.

use super::cache::SymbolKey;
use super::{Found, Names};
use crate::base::Meaning;
use crate::base::names::is_identifier_name;
use crate::bind::Symbol;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct ExportIndex<'a> {
    /// The symbol's own name if that is one of them, or else the first.
    names: FxHashMap<(SymbolKey, Meaning), &'a str>,
    /// The modules that it exports whole, as `export * as core` does.
    pub modules: Vec<(&'a str, &'a Symbol<'a>)>,
}

impl<'a> ExportIndex<'a> {
    pub fn name_of(&self, symbol: &Symbol, meaning: Meaning) -> Option<&'a str> {
        self.names.get(&(SymbolKey::of(symbol), meaning)).copied()
    }
}

impl<'a> Names<'a> {
    /// The symbol that a found name stands for in the end.
    pub fn meant(&self, found: Found<'a>, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        Some(self.canonical(self.follow(found.symbol()?, meaning).symbol()?))
    }

    pub fn export_index(&self, module: &'a Symbol<'a>) -> &'a ExportIndex<'a> {
        let meant = |name, meaning| self.meant(self.member(module, name, meaning), meaning);
        let names = || self.members(module).list.iter().map(|it| it.0).filter(|name| is_identifier_name(name));
        let index = |names: Vec<&'a str>| {
            let mut index = ExportIndex::default();
            for name in names {
                for meaning in [Meaning::Type, Meaning::Value, Meaning::Namespace] {
                    let Some(target) = meant(name, meaning) else { continue };
                    let first = index.names.entry((SymbolKey::of(target), meaning)).or_insert(name);
                    if name == target.name {
                        *first = name;
                    }
                    if meaning == Meaning::Namespace && self.is_module(target) {
                        index.modules.push((name, target));
                    }
                }
            }
            index
        };
        self.program.export_indexes.get(module, || names().collect(), |name| _ = meant(name, Meaning::Type), index)
    }
}
