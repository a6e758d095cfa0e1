//! What a module exports, with all that `export *` brings, and the form that an entry gives it.

use super::resolve::{Found, Resolver};
use super::symbols::{External, ImportForm, Kind, Located, Meanings, Piece, Source, SymbolId, Symbols};
use super::{DefaultForm, Link, ModuleId};
use crate::base::model::{DeclarationKind, SpecifierId, StatementKind};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The names that a module exports, before they are followed.
#[derive(Default)]
pub struct ExportTable<'m> {
    order: Vec<&'m str>,
    /// The module that has each name as its own, and whether only `export type *` leads there.
    owners: FxHashMap<&'m str, (ModuleId, bool)>,
    pub stars: Vec<Star<'m>>,
}

/// `export * from` a module outside the bundle.
#[derive(Clone, Copy)]
pub struct Star<'m> {
    pub from: External<'m>,
    pub type_only: bool,
    /// Where it stands, unless it comes of an `export =`.
    place: Option<(ModuleId, SpecifierId)>,
}

#[derive(Clone, Copy)]
pub struct Exported<'m> {
    pub name: &'m str,
    pub found: Found<'m>,
}

/// What a file shows to its importers.
#[derive(Default)]
pub struct Surface<'m> {
    pub exports: Vec<Exported<'m>>,
    pub stars: Vec<Star<'m>>,
    /// `export =`, beside which the other exports are types.
    pub assigned: Option<SymbolId>,
}

impl<'m> Resolver<'_, 'm> {
    pub fn export(&mut self, module: ModuleId, name: &'m str) -> Option<Found<'m>> {
        if let Some(&source) = self.scopes[module].exports.get(name) {
            return self.own_export(module, source);
        }
        if let Some(assigned) = self.assigned(module) {
            let owner = self.settle(assigned.symbol);
            return if name == "default" { Some(owner.into()) } else { self.member(owner, name) };
        }
        // A default import of CommonJS with `exports.a =` is the module.
        if name == "default" {
            return Some(self.whole(module).into());
        }
        let table = self.table(module);
        if let Some(&(owner, type_only)) = table.owners.get(name) {
            return self.export(owner, name).map(|found| Found { type_only: found.type_only || type_only, ..found });
        }
        let has_it = |star: &&Star<'m>| self.names_of(star).is_some_and(|names| names.iter().any(|it| it == name));
        match (&table.stars[..], table.stars.get(1).and_then(|_| table.stars.iter().find(has_it))) {
            ([], _) => None,
            ([star], _) | (_, Some(star)) => Some(self.through_star(star, name)),
            // Only the consumer's compiler can tell which package has it.
            _ => {
                let owner = self.whole(module);
                self.needs_file(owner)?;
                Some(self.make(name, Kind::Member { owner, name, is_property: false }).into())
            }
        }
    }

    /// Whether only `export * from "package"` could bring a name, and the packages are known to lack it.
    pub fn is_missing_from_stars(&mut self, module: ModuleId, name: &str) -> bool {
        let table = self.table(module);
        let lacks_it = |star| self.names_of(star).is_some_and(|names| names.iter().all(|it| it != name));
        !table.stars.is_empty() && !table.owners.contains_key(name) && table.stars.iter().all(lacks_it)
    }

    fn through_star(&mut self, star: &Star<'m>, name: &'m str) -> Found<'m> {
        let symbol = self.make(name, Kind::External(External { form: ImportForm::Named(name), ..star.from }));
        Found { type_only: star.type_only, ..symbol.into() }
    }

    /// What the installed package exports. It takes reading the package, so it is asked only on need.
    pub fn names_of(&self, star: &Star<'m>) -> Option<&'m [String]> {
        let (input, (module, from)) = (self.input, star.place?);
        let Link::External { exports, .. } = self.link(module, from) else { return None };
        exports.get_or_init(|| (input.exports_of)(module, from)).as_deref()
    }

    /// For a namespace, which has to list every name.
    pub fn exports_with_stars(&mut self, module: ModuleId) -> Vec<Exported<'m>> {
        let (mut exports, table) = (self.exports(module), self.table(module));
        let mut seen = FxHashSet::default();
        for star in &table.stars {
            let names = self.names_of(star).unwrap_or_default().iter().map(String::as_str);
            for name in names.filter(|name| !table.owners.contains_key(name) && seen.insert(*name)) {
                exports.push(Exported { name, found: self.through_star(star, name) });
            }
        }
        exports
    }

    pub fn whole(&mut self, module: ModuleId) -> SymbolId {
        let name = self.input.modules[module].name;
        self.make(name, Kind::Module(module))
    }

    fn own_export(&mut self, module: ModuleId, source: Source<'m>) -> Option<Found<'m>> {
        match source {
            Source::Declared(symbol) => Some(symbol.into()),
            Source::Statement(statement) => self.follow(Located { module, statement }),
        }
    }

    pub fn table(&mut self, module: ModuleId) -> Rc<ExportTable<'m>> {
        if let Some(table) = self.memo.tables.get(&module) {
            return table.clone();
        }
        let mut table = ExportTable::default();
        self.collect(module, false, &mut table, &mut FxHashSet::default());
        self.memo.tables.entry(module).or_insert(Rc::new(table)).clone()
    }

    fn collect(
        &mut self,
        module: ModuleId,
        type_only: bool,
        table: &mut ExportTable<'m>,
        seen: &mut FxHashSet<(ModuleId, bool)>,
    ) {
        let is_first = seen.is_empty();
        if !seen.insert((module, type_only)) {
            return;
        }
        let mut names = self.scopes[module].export_order.clone();
        if let Some(assigned) = self.assigned(module) {
            let owner = self.settle(assigned.symbol);
            match self.all[owner].kind {
                Kind::Module(other) => self.collect(other, type_only, table, seen),
                Kind::External(from @ External { form: ImportForm::Namespace | ImportForm::Require, .. }) => {
                    table.stars.push(Star { from, type_only, place: None })
                }
                _ => names.extend(self.members(owner).map(|(name, _)| name)),
            }
        }
        table.owners.reserve(names.len());
        for name in names.into_iter().filter(|name| is_first || *name != "default") {
            let known = table.owners.entry(name).or_insert_with(|| {
                table.order.push(name);
                (module, type_only)
            });
            known.1 &= type_only || known.0 != module;
        }
        for statement in &self.model(module).statements {
            let StatementKind::ExportAll { from, name: None, type_only: is_type } = statement.kind else { continue };
            let (type_only, place) = (type_only || is_type, Some((module, from)));
            if let &Link::Inlined(target) = self.link(module, from) {
                self.collect(target, type_only, table, seen);
            } else if let Some(from) = self.external(Located { module, statement }, from, ImportForm::Namespace) {
                match table.stars.iter_mut().find(|star| star.from == from) {
                    Some(star) => star.type_only &= type_only,
                    None => table.stars.push(Star { from, type_only, place }),
                }
            }
        }
    }

    pub fn exports(&mut self, module: ModuleId) -> Vec<Exported<'m>> {
        let table = self.table(module);
        let mut exports = Vec::with_capacity(table.order.len());
        for &name in &table.order {
            let Some(mut found) = self.export(module, name) else { continue };
            found.symbol = self.settle(found.symbol);
            found.symbol = self.original_export(found.symbol);
            match self.all[found.symbol].kind {
                Kind::Missing { .. } if self.input.strips_internal => continue,
                // Editors show a namespace's own doc in more places than its export's.
                Kind::Module(_) if self.all[found.symbol].doc.is_none() => {
                    self.all[found.symbol].doc = found.doc.take()
                }
                _ => {}
            }
            exports.push(Exported { name, found });
        }
        exports
    }

    /// As [`Resolver::original_type`], but only where an importer could not tell the two apart.
    pub fn original_export(&mut self, symbol: SymbolId) -> SymbolId {
        let original = self.original_type(symbol);
        if self.is_plain_type(original) && self.all[original].name == self.all[symbol].name { original } else { symbol }
    }

    /// Whether it has nothing that a type alias of it would lack: no value, no members and no type parameters.
    fn is_plain_type(&self, symbol: SymbolId) -> bool {
        let symbol = &self.all[symbol];
        let is_generic =
            |it: &Piece| self.model(it.place.module).text[it.declaration.name.end as usize..].starts_with('<');
        symbol.meanings == Meanings::TYPE && symbol.namesake.is_none() && !symbol.pieces.iter().any(is_generic)
    }

    pub fn surface(&mut self, module: ModuleId, form: DefaultForm) -> Surface<'m> {
        let whole = self.whole(module);
        let value = self.settle(whole);
        let (mut exports, stars) = match self.all[value].kind {
            Kind::Module(module) => {
                let (exports, stars) = (self.exports(module), self.table(module).stars.clone());
                let default = Exported { name: "default", found: value.into() };
                match form {
                    _ if exports.iter().any(|it| it.name == "default") => (exports, stars),
                    DefaultForm::Wrapped { keeps_names: true } => {
                        (exports.into_iter().chain([default]).collect(), stars)
                    }
                    DefaultForm::Wrapped { keeps_names: false } => (self.default_and_types(module, value), Vec::new()),
                    _ => (exports, stars),
                }
            }
            _ if matches!(form, DefaultForm::Default | DefaultForm::Wrapped { .. }) => {
                (self.default_and_types(module, value), Vec::new())
            }
            _ => return Surface { assigned: Some(value), ..Surface::default() },
        };
        let default = exports.iter().position(|it| it.name == "default");
        let is_assigned = |&default: &usize| match form {
            DefaultForm::AssignedIfAlone => {
                stars.iter().all(|star| star.type_only)
                    && exports.iter().enumerate().all(|(index, it)| self.is_value(it.found) == (index == default))
            }
            _ => form == DefaultForm::Assigned,
        };
        let assigned = default.filter(is_assigned).map(|default| exports.remove(default).found.symbol);
        Surface { exports, stars, assigned }
    }

    /// A bundler gives CommonJS a default export alone, but types cost it nothing.
    fn default_and_types(&mut self, module: ModuleId, value: SymbolId) -> Vec<Exported<'m>> {
        let mut exports = self.exports(module);
        exports.retain(|it| it.name != "default" && self.all[it.found.symbol].meanings.contains(Meanings::TYPE));
        for export in &mut exports {
            export.found.type_only = true;
        }
        exports.push(Exported { name: "default", found: value.into() });
        exports
    }
}

impl Symbols<'_> {
    pub fn is_value(&self, found: Found) -> bool {
        let symbol = &self.all[found.symbol];
        !found.type_only
            && (symbol.meanings.contains(Meanings::VALUE)
                || symbol.namesake.is_some() && !symbol.has(DeclarationKind::Namespace))
    }
}
