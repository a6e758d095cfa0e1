//! Deals symbols out to files. Each is declared once, in a file that just the entries that need it load.

use super::exports::Surface;
use super::names::Names;
use super::resolve::Resolver;
use super::symbols::{Kind, SymbolId, Symbols};
use super::{ChunkId, DefaultForm, ModuleId};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

#[derive(Clone, PartialEq)]
pub enum Role {
    Entry(ModuleId),
    /// A module that is used as a whole, and that no namespace can stand for.
    Whole(ModuleId),
    /// What these chunks have in common.
    Shared(Vec<ChunkId>),
    /// A script, with the ambient modules.
    Ambient,
}

pub struct Chunk<'m> {
    pub role: Role,
    pub surface: Surface<'m>,
    /// For an entry: the modules that a compiler would load, each after those that it brings.
    pub loads: Vec<ModuleId>,
    /// For an entry: the chunks with the globals and augmentations of those modules.
    pub effects: Vec<ChunkId>,
    /// What it declares, in order.
    pub symbols: Vec<SymbolId>,
    /// What it uses and does not declare.
    pub imports: Vec<SymbolId>,
    /// What other chunks import from a shared one.
    pub lent: FxHashSet<SymbolId>,
    pub sources: Vec<ModuleId>,
    pub names: Names<'m>,
}

struct Dealer<'s, 'm> {
    resolver: Resolver<'s, 'm>,
    chunks: Vec<Chunk<'m>>,
    /// For each symbol, the chunks that reach it, in rising order.
    needed_by: Vec<SmallVec<[ChunkId; 2]>>,
    /// The symbols whose chunk does not depend on who needs them.
    pinned: FxHashMap<SymbolId, ChunkId>,
}

/// Answers the chunks, and for each symbol the one that declares it, or that it stands for.
pub fn deal<'m>(symbols: &mut Symbols<'m>) -> (Vec<Chunk<'m>>, Vec<Option<ChunkId>>) {
    let (chunks, needed_by, pinned) = Default::default();
    let mut dealer = Dealer { resolver: Resolver::new(symbols), chunks, needed_by, pinned };
    dealer.add_entries();
    let mut next = 0;
    while next < dealer.chunks.len() {
        dealer.reach(next);
        next += 1;
    }
    let homes = dealer.homes();
    dealer.fill(&homes);
    (dealer.chunks, homes)
}

impl<'m> Chunk<'m> {
    fn new(role: Role, surface: Surface<'m>) -> Self {
        let (loads, effects, symbols, imports, lent, sources, names) = Default::default();
        Chunk { role, surface, loads, effects, symbols, imports, lent, sources, names }
    }

    fn exported(&self) -> impl Iterator<Item = SymbolId> {
        self.surface.exports.iter().map(|it| it.found.symbol).chain(self.surface.assigned)
    }
}

impl Dealer<'_, '_> {
    fn add_entries(&mut self) {
        let input = self.resolver.input;
        for entry in &input.entries {
            let mut chunk = Chunk::new(Role::Entry(entry.module), self.resolver.surface(entry.module, entry.default));
            let mut seen = vec![false; input.modules.len()];
            input
                .ambient
                .iter()
                .chain([&entry.module])
                .for_each(|&it| load(&self.resolver, it, &mut seen, &mut chunk.loads));
            self.chunks.push(chunk);
        }
        let effects = self.chunks.iter().flat_map(|it| &it.loads).flat_map(|&it| &self.resolver.scopes[it].effects);
        let ambient: Vec<_> =
            effects.copied().filter(|&it| self.resolver.all[it].kind == Kind::AmbientModule).collect();
        if !ambient.is_empty() {
            self.pinned.extend(ambient.into_iter().map(|symbol| (symbol, self.chunks.len())));
            self.chunks.push(Chunk::new(Role::Ambient, Surface::default()));
        }
        // Blocks are all loaded anyway, so a public symbol can stay under a public module name.
        for (id, chunk) in
            self.chunks.iter().enumerate().filter(|(_, it)| input.is_blocks && it.surface.assigned.is_none())
        {
            for symbol in chunk.exported() {
                if !matches!(self.resolver.all[symbol].kind, Kind::External(_))
                    && self.resolver.needs_file(symbol).is_none()
                {
                    self.pinned.entry(symbol).or_insert(id);
                }
            }
        }
    }

    fn reach(&mut self, id: ChunkId) {
        let chunk = &self.chunks[id];
        let mut next: Vec<SymbolId> = chunk.exported().collect();
        next.extend(chunk.loads.iter().flat_map(|&module| &self.resolver.scopes[module].effects));
        if chunk.role == Role::Ambient {
            next.extend(self.pinned.iter().filter(|(_, home)| **home == id).map(|(symbol, _)| symbol));
            next.sort_unstable();
        }
        next.reverse();
        while let Some(symbol) = next.pop() {
            self.needed_by.resize(self.resolver.all.len(), SmallVec::new());
            if self.needed_by[symbol].last() == Some(&id) {
                continue;
            }
            self.needed_by[symbol].push(id);
            if let Some(module) = self.resolver.needs_file(symbol).filter(|_| !self.pinned.contains_key(&symbol)) {
                let surface = self.resolver.surface(module, DefaultForm::Default);
                self.pinned.insert(symbol, self.chunks.len());
                self.chunks.push(Chunk::new(Role::Whole(module), surface));
            }
            if self.pinned.get(&symbol).is_none_or(|&home| home == id) {
                next.extend(self.resolver.uses(symbol));
            }
        }
    }

    fn homes(&mut self) -> Vec<Option<ChunkId>> {
        let mut homes = vec![None; self.resolver.all.len()];
        let mut shared = FxHashMap::default();
        for (symbol, needed_by) in self.needed_by.iter().enumerate() {
            homes[symbol] = match needed_by[..] {
                [] => None,
                _ if matches!(self.resolver.all[symbol].kind, Kind::External(_)) => None,
                _ if self.pinned.contains_key(&symbol) => self.pinned.get(&symbol).copied(),
                [only] if self.chunks[only].role != Role::Ambient => Some(only),
                _ => {
                    let users = if self.resolver.input.is_blocks { &[] } else { &needed_by[..] };
                    Some(*shared.entry(users).or_insert_with(|| {
                        self.chunks.push(Chunk::new(Role::Shared(users.to_vec()), Surface::default()));
                        self.chunks.len() - 1
                    }))
                }
            };
        }
        homes
    }

    fn fill(&mut self, homes: &[Option<ChunkId>]) {
        let symbols = &*self.resolver;
        let mut ranks = vec![usize::MAX; symbols.scopes.len()];
        for (rank, &module) in self.chunks.iter().flat_map(|chunk| &chunk.loads).enumerate() {
            ranks[module] = ranks[module].min(rank);
        }
        for (symbol, home) in homes.iter().enumerate() {
            let Some(home) = home.map(|home| &mut self.chunks[home]) else { continue };
            if !matches!((&home.role, symbols.all[symbol].kind), (Role::Whole(a), Kind::Module(b)) if *a == b) {
                home.symbols.push(symbol);
            }
        }
        for id in 0..self.chunks.len() {
            let chunk = &mut self.chunks[id];
            chunk.symbols.sort_by_cached_key(|&it| {
                symbols.all[it].pieces.first().map_or(usize::MAX, |it| ranks[it.place.module])
            });
            let own = chunk.symbols.iter().map(|&symbol| &symbols.all[symbol]);
            let pieces = own.clone().flat_map(|symbol| &symbol.pieces);
            chunk.sources = sorted(pieces.map(|piece| piece.place.module));
            let effects = chunk.loads.iter().flat_map(|&module| &symbols.scopes[module].effects);
            chunk.effects = sorted(effects.filter_map(|&symbol| homes[symbol]).filter(|&home| home != id));
            let used = own.flat_map(|symbol| symbol.uses.iter().flatten().copied()).chain(chunk.exported());
            let is_itself =
                |it: SymbolId| matches!(chunk.role, Role::Whole(whole) if symbols.all[it].kind == Kind::Module(whole));
            let used = used.filter(|&symbol| symbols.all[symbol].kind != Kind::Script);
            let imports = sorted(used.filter(|&symbol| homes[symbol] != Some(id) || is_itself(symbol)));
            for &symbol in &imports {
                if let Some(home) = homes[symbol].filter(|&home| matches!(self.chunks[home].role, Role::Shared(_))) {
                    self.chunks[home].lent.insert(symbol);
                }
            }
            self.chunks[id].imports = imports;
        }
    }
}

fn load(symbols: &Symbols, module: ModuleId, seen: &mut [bool], order: &mut Vec<ModuleId>) {
    if !std::mem::replace(&mut seen[module], true) {
        symbols.input.modules[module].brings.iter().for_each(|&next| load(symbols, next, seen, order));
        order.push(module);
    }
}

fn sorted(ids: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut ids: Vec<_> = ids.collect();
    ids.sort_unstable();
    ids.dedup();
    ids
}
