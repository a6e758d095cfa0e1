//! Gives each symbol of a chunk its name: the author's, unless another symbol or a global needs it more.

use super::chunks::Chunk;
use super::resolve::import_after_name;
use super::symbols::*;
use crate::model::{DeclarationKind, Meaning};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

#[derive(Default)]
pub struct Names<'m> {
    pub of: FxHashMap<SymbolId, Cow<'m, str>>,
    /// The global types that an export hides, and that are reached through `globalThis`.
    pub hidden_globals: FxHashSet<&'m str>,
    /// The symbols that are used where an inner name hides theirs, sorted.
    pub outer: Vec<SymbolId>,
    /// The namespace through which those are reached.
    pub outer_name: String,
}

/// How a chunk uses a global.
#[derive(Clone, Copy, Default)]
struct GlobalUse {
    meanings: Meanings,
    /// `globalThis.` would not do: it lacks `const` and `class` values, and a package's exports.
    must_be_bare: bool,
}

#[derive(Default)]
struct Survey<'m> {
    globals: FxHashMap<&'m str, GlobalUse>,
    hidden: FxHashSet<SymbolId>,
    hidden_in_list: FxHashSet<SymbolId>,
}

pub fn choose<'m>(chunk: &Chunk<'m>, symbols: &Symbols<'m>) -> Names<'m> {
    let Survey { globals, mut hidden, hidden_in_list } = survey(chunk, symbols);
    let is_own_name = |name: &str, symbol: SymbolId| name == "default" || symbols.all[symbol].name == name;
    let exports = chunk.surface.exports.iter().filter(|it| is_own_name(it.name, it.found.symbol));
    let public: FxHashSet<SymbolId> = exports.map(|it| it.found.symbol).chain(chunk.surface.assigned).collect();
    let has_name = |it: &&SymbolId| !matches!(symbols.all[**it].kind, Kind::Block | Kind::Script | Kind::AmbientModule);
    let mut order: Vec<SymbolId> = chunk.symbols.iter().filter(has_name).chain(&chunk.imports).copied().collect();
    // A hover shows the name of a declaration, but never that of an import, and seldom that of a mere alias.
    order.sort_by_cached_key(|id| {
        let is_declared_here = symbols.all[*id].kind == Kind::Declared && chunk.imports.binary_search(id).is_err();
        (!is_declared_here || is_mere_alias(symbols, &symbols.all[*id]), !public.contains(id))
    });

    let mut names = Names::default();
    let mut taken: FxHashSet<Cow<str>> = ["globalThis", "undefined"].map(Cow::from).into_iter().collect();
    order.retain(|id| {
        let symbol = &symbols.all[*id];
        let meanings = if symbol.namesake.is_none() { symbol.meanings } else { Meanings::all() };
        let clash = globals.get_key_value(&*symbol.name).filter(|(_, global)| global.meanings.intersects(meanings));
        let is_free = clash.is_none_or(|(_, global)| public.contains(id) && !global.must_be_bare)
            && !hidden_in_list.contains(id)
            && taken.insert(symbol.name.clone());
        if is_free {
            names.hidden_globals.extend(clash.map(|(name, _)| *name));
            names.of.insert(*id, symbol.name.clone());
        }
        !is_free
    });

    // Every new name has an underscore, so no other inner name can hide it.
    let inner = chunk.symbols.iter().flat_map(|&symbol| symbols.bindings(symbol));
    let others = inner.chain(globals.keys().copied()).chain(symbols.declared_globals.iter().copied());
    taken.extend(others.filter(|name| name.contains('_')).map(Cow::from));
    let mut counts = FxHashMap::<&str, u32>::default();
    let mut new_name = |base| loop {
        let count = counts.entry(base).or_default();
        *count += 1;
        let name = format!("{base}_{count}");
        if taken.insert(name.clone().into()) {
            break name;
        }
    };
    for id in order {
        hidden.remove(&id);
        names.of.insert(id, new_name(&symbols.all[id].name).into());
    }
    names.outer_name = new_name("outer");
    // `import A = outer.B` gives `A` the meanings of its namesake.
    let aliases = chunk.symbols.iter().map(|&symbol| &symbols.all[symbol]).filter(|symbol| needs_alias(symbol));
    hidden.extend(aliases.flat_map(|symbol| &symbol.listed).map(|it| it.found.symbol));
    names.outer = hidden.into_iter().collect();
    names.outer.sort_unstable();
    names
}

fn survey<'m>(chunk: &Chunk<'m>, symbols: &Symbols<'m>) -> Survey<'m> {
    let mut survey = Survey::default();
    for symbol in chunk.symbols.iter().map(|&symbol| &symbols.all[symbol]) {
        for piece in &symbol.pieces {
            let model = symbols.model(piece.place.module);
            for edit in &piece.edits {
                match edit.kind {
                    EditKind::Global(meaning) => {
                        let global = survey.globals.entry(model.str(edit.span)).or_default();
                        global.meanings |= meaning.into();
                        global.must_be_bare |= meaning != Meaning::Type || symbol.kind != Kind::Declared;
                    }
                    EditKind::Use { symbol, is_hidden: true } => _ = survey.hidden.insert(symbol),
                    EditKind::Listed { symbol, is_hidden: true, .. } => _ = survey.hidden_in_list.insert(symbol),
                    _ => {}
                }
            }
        }
    }
    survey
}

/// Whether a symbol's namesake adds more than a value, for which a `const` would do.
pub fn needs_alias(symbol: &Symbol) -> bool {
    symbol.kind == Kind::Declared && symbol.meanings.contains(Meanings::VALUE)
}

fn is_mere_alias(symbols: &Symbols, symbol: &Symbol) -> bool {
    matches!(&symbol.pieces[..], [Piece { place, declaration, .. }] if declaration.kind == DeclarationKind::TypeAlias
        && import_after_name(symbols.model(place.module), place.statement, declaration).is_some())
}
