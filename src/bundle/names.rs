//! Gives each symbol of a chunk its name: the author's, unless another symbol or a global needs it more.

use super::chunks::Chunk;
use super::resolve::import_after_name;
use super::symbols::{EditKind, Kind, Meanings, Piece, Symbol, SymbolId, Symbols};
use crate::base::model::{DeclarationKind, Meaning};
use crate::base::names::is_type_operator;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Names<'m> {
    /// The symbols that could not keep their own.
    new: FxHashMap<SymbolId, String>,
    /// The global types that an export hides, and that are reached through `globalThis`.
    pub hidden_globals: FxHashSet<&'m str>,
    /// The symbols that are used where an inner name hides theirs, sorted.
    pub outer: Vec<SymbolId>,
    /// The namespace through which those are reached.
    pub outer_name: String,
}

impl Names<'_> {
    pub fn of<'n>(&'n self, symbol: SymbolId, symbols: &'n Symbols) -> &'n str {
        self.new.get(&symbol).map_or(&symbols.all[symbol].name, String::as_str)
    }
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
    let (mut order, public) = by_claim(chunk, symbols);
    let mut names = Names::default();
    let mut taken = FxHashSet::from_iter(["globalThis", "undefined"]);
    taken.reserve(order.len());
    order.retain(|id| {
        let symbol = &symbols.all[*id];
        let meanings = if symbol.namesake.is_none() { symbol.meanings } else { Meanings::all() };
        let clash = globals.get_key_value(&*symbol.name).filter(|(_, global)| global.meanings.intersects(meanings));
        let is_free = clash.is_none_or(|(_, global)| public.contains(id) && !global.must_be_bare)
            && !hidden_in_list.contains(id)
            && !(is_type_operator(&symbol.name) && meanings != Meanings::VALUE)
            && taken.insert(&symbol.name);
        if is_free {
            names.hidden_globals.extend(clash.map(|(name, _)| *name));
        }
        !is_free
    });

    taken.extend(symbols.numbered_bindings.iter().chain(globals.keys()).chain(&symbols.declared_globals));
    // Two new names never meet: each has one base and one number.
    let mut counts = FxHashMap::<&str, u32>::default();
    let mut new_name = |base| loop {
        let count = counts.entry(base).or_default();
        *count += 1;
        let name = format!("{base}_{count}");
        if !taken.contains(name.as_str()) {
            break name;
        }
    };
    names.new.reserve(order.len());
    for id in order {
        hidden.remove(&id);
        names.new.insert(id, new_name(&symbols.all[id].name));
    }
    names.outer_name = new_name("outer");
    // `import A = outer.B` gives `A` the meanings of its namesake.
    let aliases = chunk.symbols.iter().map(|&symbol| &symbols.all[symbol]).filter(|symbol| needs_alias(symbol));
    hidden.extend(aliases.flat_map(|symbol| &symbol.listed).map(|it| it.found.symbol));
    names.outer = hidden.into_iter().collect();
    names.outer.sort_unstable();
    names
}

/// The symbols that need a name, those with the best claim to their own first, and those that are exported under it.
fn by_claim(chunk: &Chunk, symbols: &Symbols) -> (Vec<SymbolId>, FxHashSet<SymbolId>) {
    let is_own_name = |name: &str, symbol: SymbolId| name == "default" || symbols.all[symbol].name == name;
    let exports = chunk.surface.exports.iter().filter(|it| is_own_name(it.name, it.found.symbol));
    let public: FxHashSet<SymbolId> = exports.map(|it| it.found.symbol).chain(chunk.surface.assigned).collect();
    let has_name = |it: &&SymbolId| {
        !matches!(symbols.all[**it].kind, Kind::Block | Kind::Augmentation(_) | Kind::Script | Kind::AmbientModule)
    };
    let mut order: Vec<SymbolId> = chunk.symbols.iter().filter(has_name).chain(&chunk.imports).copied().collect();
    // A hover shows the name of a declaration, but never that of an import, and seldom that of a mere alias.
    order.sort_by_cached_key(|id| {
        let is_declared_here = symbols.all[*id].kind == Kind::Declared && chunk.imports.binary_search(id).is_err();
        (!is_declared_here || is_mere_alias(symbols, &symbols.all[*id]), !public.contains(id))
    });
    (order, public)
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
