//! Follows imports, re-exports and dotted names to the symbol that they stand for.

use super::symbols::{External, Followed, ImportForm, Kind, Located, Meanings, Piece, SymbolId, Symbols};
use super::{Link, ModuleId};
use crate::base::Span;
use crate::base::model::{
    Declaration, DeclarationKind, Export, Import, Imported, Mark, MarkKind, Meaning, Model, SpecifierId, Statement,
    StatementKind,
};
use crate::base::names::is_identifier_part;
use std::ops::{Deref, DerefMut};

/// The symbols, with what has been found out about them.
pub struct Resolver<'s, 'm> {
    symbols: &'s mut Symbols<'m>,
    pub memo: Followed<'m>,
}

#[derive(Clone, Copy)]
pub struct Found<'m> {
    pub symbol: SymbolId,
    /// Some step on the way was `import type` or `export type`.
    pub type_only: bool,
    /// The first export on the way that has a doc.
    pub doc: Option<Located<'m>>,
}

impl From<SymbolId> for Found<'_> {
    fn from(symbol: SymbolId) -> Self {
        Found { symbol, type_only: false, doc: None }
    }
}

impl<'m> Deref for Resolver<'_, 'm> {
    type Target = Symbols<'m>;

    fn deref(&self) -> &Symbols<'m> {
        self.symbols
    }
}

impl DerefMut for Resolver<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.symbols
    }
}

impl<'s, 'm> Resolver<'s, 'm> {
    pub fn new(symbols: &'s mut Symbols<'m>) -> Self {
        Resolver { symbols, memo: Followed::default() }
    }

    /// A top-level name of a module. Without a meaning, a private declaration comes first and an import last.
    pub fn local(&mut self, module: ModuleId, name: &str, meaning: Option<Meaning>) -> Option<Found<'m>> {
        let scope = &self.scopes[module];

        let fits = |symbol: &SymbolId| meaning.is_none_or(|it| self.all[*symbol].meanings.contains(it.into()));
        let private = scope.private.get(name).copied().filter(fits);
        let declared = private.or_else(|| scope.declared.get(name).copied());
        match declared.filter(fits).map_or(scope.imported.get(name), |_| None) {
            Some(&statement) => self.follow(Located { module, statement }),
            None => declared.map(Found::from),
        }
    }

    /// What an import or export stands for. `None` if it goes round in a circle.
    pub fn follow(&mut self, place: Located<'m>) -> Option<Found<'m>> {
        let key = std::ptr::from_ref(place.statement);
        if let Some(&found) = self.memo.followed.get(&key) {
            return found;
        }
        self.memo.followed.insert(key, None);
        let found = self.follow_anew(place);
        self.memo.followed.insert(key, found);
        found
    }

    fn follow_anew(&mut self, place: Located<'m>) -> Option<Found<'m>> {
        let (model, statement) = (self.model(place.module), place.statement);
        let text = |span| model.str(span);
        let (found, type_only) = match statement.kind {
            StatementKind::Import(Import { local, imported, from, type_only }) => {
                let form = match imported {
                    Imported::Default => ImportForm::Named("default"),
                    Imported::Named(name) => ImportForm::Named(text(name)),
                    Imported::Namespace => ImportForm::Namespace,
                    Imported::Require => ImportForm::Require,
                };
                let found = self.import(place, from, form, text(local));
                return Some(Found { type_only: found.type_only || type_only, ..found });
            }
            StatementKind::Export(Export { local, exported, from: Some(from), type_only }) => {
                (self.import(place, from, ImportForm::Named(text(local)), text(exported)), type_only)
            }
            StatementKind::Export(Export { local, from: None, type_only, .. }) => {
                (self.local(place.module, text(local), None)?, type_only)
            }
            StatementKind::ExportAll { from, name: Some(name), type_only } => {
                (self.import(place, from, ImportForm::Namespace, text(name)), type_only)
            }
            StatementKind::ExportAssignment { local } => (self.local(place.module, text(local), None)?, false),
            _ => return None,
        };
        let doc = text(statement.doc).contains("/**").then_some(place).or(found.doc);
        Some(Found { symbol: found.symbol, type_only: found.type_only || type_only, doc })
    }

    fn import(&mut self, place: Located<'m>, from: SpecifierId, form: ImportForm<'m>, local: &'m str) -> Found<'m> {
        let module = place.module;
        if let &Link::Inlined(target) = self.link(module, from)
            && let Some(found) = self.across_formats(module, target, form, local)
        {
            return found;
        }
        let found = match (self.link(module, from), form) {
            (&Link::External { required: Some(required), .. }, _) => {
                self.external(place, from, form).map(|it| self.required(it, required, local).into())
            }
            (&Link::Inlined(target), ImportForm::Named(name)) => self.export(target, name),
            (&Link::Inlined(target), _) => Some(self.make(local, Kind::Module(target)).into()),
            (Link::Broken, _) => Some(self.make(local, Kind::Lost(local)).into()),
            _ => self.external(place, from, form).map(|it| self.make(local, Kind::External(it)).into()),
        };
        let name = if let ImportForm::Named(name) = form { name } else { local };
        found.unwrap_or_else(|| self.make(local, Kind::Missing { module, from, name }).into())
    }

    /// What a module's `export =` names.
    pub fn assigned(&mut self, module: ModuleId) -> Option<Found<'m>> {
        let statement = self.scopes[module].assignment?;
        self.follow(Located { module, statement })
    }

    /// A module with `export =` is that value. Any other symbol is itself.
    pub fn settle(&mut self, mut symbol: SymbolId) -> SymbolId {
        // The bound ends a circle of `module.exports = require()`.
        for _ in 0..self.scopes.len() {
            let Kind::Module(module) = self.all[symbol].kind else { break };
            let Some(found) = self.assigned(module) else { break };
            symbol = found.symbol;
        }
        symbol
    }

    /// A named import from a module whose `export =` names `owner`.
    pub fn member(&mut self, owner: SymbolId, name: &'m str) -> Option<Found<'m>> {
        match self.all[owner].kind {
            Kind::Module(module) if self.scopes[module].assignment.is_none() => return self.export(module, name),
            Kind::External(external @ External { form: ImportForm::Namespace | ImportForm::Require, .. }) => {
                return Some(
                    self.make(name, Kind::External(External { form: ImportForm::Named(name), ..external })).into(),
                );
            }
            _ => {}
        }
        self.listed_member(owner, name, false).or_else(|| {
            let is_property = !self.all[owner].has(DeclarationKind::Enum) && self.members_named(owner, name).is_empty();
            Some(self.make(name, Kind::Member { owner, name, is_property }).into())
        })
    }

    fn members_named(&self, owner: SymbolId, name: &str) -> Vec<Located<'m>> {
        self.members(owner).filter(|(own, _)| *own == name).map(|(_, place)| place).collect()
    }

    /// The `A` of `namespace Owner { export { A } }`, which can be had without the owner.
    fn listed_member(&mut self, owner: SymbolId, name: &str, is_type: bool) -> Option<Found<'m>> {
        // A namespace merges with a variable only while all that it lists are types of the same file.
        if self.all[owner].has(DeclarationKind::Variable) {
            return None;
        }
        let [place] = self.members_named(owner, name)[..] else { return None };
        let found = self.follow(place)?;
        let may_be_static = self.all[owner].has(DeclarationKind::Class)
            && !is_type
            && !self.all[found.symbol].meanings.contains(Meanings::VALUE);
        (!may_be_static).then_some(found)
    }

    /// Goes as far as it can along the `.b.C` after a name or an `import()`. Answers the symbol and its text.
    pub fn along_path(&mut self, module: ModuleId, start: SymbolId, span: Span, is_type: bool) -> (SymbolId, Span) {
        let text = &self.model(module).text;
        let (mut symbol, mut end) = (start, span.end as usize);
        while let Some((name, after)) = next_name(text, end) {
            // `import a = b` takes only a namespace, but `import a = b.c` anything.
            if text[after..].starts_with(';') && is_alias_target(&text[..span.start as usize]) {
                break;
            }
            if let Kind::Imported(target) = self.all[symbol].kind {
                symbol = self.whole(target);
                end = if name == "default" { after } else { end };
                continue;
            }
            let next = match self.all[symbol].kind {
                Kind::Module(target) if self.scopes[target].assignment.is_some() && name != "default" => {
                    let owner = self.settle(symbol);
                    let found = self.listed_member(owner, name, is_type);
                    if matches!(self.all[owner].kind, Kind::Module(_)) { self.member(owner, name) } else { found }
                }
                Kind::Module(target) => self.export(target, name).or_else(|| {
                    let links = &self.input.modules[module].links;
                    let from = links.iter().position(|link| matches!(link, Link::Inlined(it) if *it == target))? as u32;
                    Some(self.make(name, Kind::Missing { module, from, name }).into())
                }),
                Kind::Declared => self.listed_member(symbol, name, is_type),
                _ => None,
            };
            let Some(next) = next else { break };
            (symbol, end) = (next.symbol, after);
        }
        (self.settle(symbol), Span::between(span.start as usize, end))
    }

    /// What stands for `import("./gone").A`, and its text.
    pub fn lost(&mut self, module: ModuleId, import: Span) -> (SymbolId, Span) {
        let (name, end) =
            next_name(&self.model(module).text, import.end as usize).unwrap_or(("missing", import.end as usize));
        (self.make(name, Kind::Lost(name)), Span::between(import.start as usize, end))
    }

    /// JSDoc imports a type with `@typedef {import("./a").A} A`, in every file that needs it. This answers the
    /// original of such a type alias, so that the bundle need not have all those under new names.
    pub fn original_type(&mut self, mut symbol: SymbolId) -> SymbolId {
        for _ in 0..self.scopes.len() {
            let Some(next) = self.aliased_type(symbol) else { break };
            symbol = next;
        }
        symbol
    }

    pub fn aliased_type(&mut self, symbol: SymbolId) -> Option<SymbolId> {
        let alias = &self.all[symbol];
        let [Piece { place, declaration, augments: None, .. }] = alias.pieces[..] else { return None };
        if declaration.kind != DeclarationKind::TypeAlias || alias.namesake.is_some() {
            return None;
        }
        let model = self.model(place.module);
        let mark = import_after_name(model, place.statement, declaration)?;
        let MarkKind::ImportType { from, is_typeof: false } = mark.kind else { return None };
        let &Link::Inlined(target) = self.link(place.module, from) else { return None };
        let start = self.whole(target);
        let (original, span) = self.along_path(place.module, start, mark.span, true);
        let has_type =
            self.all[original].kind == Kind::Declared && self.all[original].meanings.contains(Meanings::TYPE);
        (has_type && span.end + 1 == declaration.code.end).then_some(original)
    }
}

/// The mark on the `import()` of an undocumented `type A = import(…`.
pub fn import_after_name<'m>(model: &'m Model, statement: &Statement, alias: &Declaration) -> Option<&'m Mark> {
    let is_plain = |mark: &&Mark| model.str(Span::new(alias.name.end, mark.span.start)) == " = ";
    let has_doc = |mark: &Mark| match mark.kind {
        MarkKind::Doc(slot) => model.doc_slots[slot as usize].replacement.as_ref().is_some_and(|it| !it.is_empty()),
        _ => false,
    };
    let marks = model.marks_of(statement);
    let mark = marks.iter().take(8).find(|mark| matches!(mark.kind, MarkKind::ImportType { .. })).filter(is_plain)?;
    (statement.doc.is_empty() && !marks.iter().any(has_doc)).then_some(mark)
}

/// The name after a dot at `at`, and where it ends.
fn next_name(text: &str, at: usize) -> Option<(&str, usize)> {
    let rest = text[at..].trim_ascii_start().strip_prefix('.')?.trim_ascii_start();
    let length = rest.find(|c| !is_identifier_part(c)).unwrap_or(rest.len());
    (length > 0).then(|| (&rest[..length], text.len() - rest.len() + length))
}

fn is_alias_target(before: &str) -> bool {
    before.strip_suffix(" = ").is_some_and(|it| it.trim_end_matches(is_identifier_part).ends_with("import "))
}
