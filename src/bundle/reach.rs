//! Works out which symbols a symbol uses, and where in its text. Only those that an entry reaches are looked at.

use super::exports::Exported;
use super::resolve::Resolver;
use super::symbols::{Edit, EditKind, External, ImportForm, Kind, Meanings, Piece, Source, SymbolId, Symbols};
use super::{Link, ModuleId};
use crate::base::Span;
use crate::base::diagnostics::bundle as catalogue;
use crate::base::model::{Declaration, DeclarationKind, Mark, MarkKind, Meaning, Statement, StatementKind};
use crate::base::names::is_identifier_part;
use rustc_hash::FxHashSet;

/// What may hide a top-level name inside one symbol's declarations.
struct Inner<'m> {
    symbol: SymbolId,
    /// Collected on first need: most uses keep their spelling, and so cannot have become hidden.
    bindings: Option<FxHashSet<&'m str>>,
}

impl<'m> Resolver<'_, 'm> {
    pub fn uses(&mut self, symbol: SymbolId) -> &[SymbolId] {
        if self.all[symbol].uses.is_none() {
            let mut uses = self.find_uses(symbol);
            uses.extend(self.all[symbol].listed.iter().map(|it| it.found.symbol));
            uses.sort_unstable();
            uses.dedup();
            self.all[symbol].uses = Some(uses);
        }
        self.all[symbol].uses.as_deref().unwrap_or_default()
    }

    /// A namespace cannot hold `export * from "package"`. Where the package's names are not known either, the module
    /// keeps a file of its own.
    pub fn needs_file(&mut self, symbol: SymbolId) -> Option<ModuleId> {
        let Kind::Module(module) = self.all[symbol].kind else { return None };
        let is_star = |it: &Statement| matches!(it.kind, StatementKind::ExportAll { name: None, .. });
        if self.scopes[module].assignment.is_none() && !self.model(module).statements.iter().any(is_star) {
            return None;
        }
        self.table(module).stars.iter().any(|star| self.names_of(star).is_none()).then_some(module)
    }

    fn find_uses(&mut self, symbol: SymbolId) -> Vec<SymbolId> {
        let kind = self.all[symbol].kind;
        match kind {
            Kind::Module(_) if self.needs_file(symbol).is_some() => {}
            Kind::Module(module) => self.all[symbol].listed = self.exports_with_stars(module),
            Kind::Imported(module) => self.all[symbol].listed = self.imported_exports(module),
            Kind::Member { owner, .. } => return vec![owner],
            Kind::Missing { module, from, name } => {
                let specifier = &self.model(module).specifiers[from as usize];
                self.problems.push((module, catalogue::missing_export(specifier.source, &specifier.value, name)));
            }
            _ => {}
        }
        if let Some(mut found) = self.all[symbol].namesake.and_then(|place| self.follow(place)) {
            found.symbol = self.settle(found.symbol);
            let adds_meaning = !self.all[symbol].meanings.contains(self.all[found.symbol].meanings);
            if adds_meaning && !matches!(self.all[found.symbol].kind, Kind::Missing { .. } | Kind::Lost(_)) {
                self.all[symbol].listed.push(Exported { name: "", found });
            }
        }
        let (mut uses, mut inner) = (Vec::new(), Inner { symbol, bindings: None });
        for index in 0..self.all[symbol].pieces.len() {
            let (edits, module) = (self.edits(index, &mut inner), self.all[symbol].pieces[index].place.module);
            uses.extend(edits.iter().filter_map(|edit| match edit.kind {
                EditKind::Use { symbol, .. } | EditKind::Listed { symbol, .. } | EditKind::DefaultOf(symbol) => {
                    Some(symbol)
                }
                kind => self.private_global(module, edit.span, kind),
            }));
            self.all[symbol].pieces[index].edits = edits;
        }
        uses
    }

    fn edits(&mut self, piece: usize, inner: &mut Inner<'m>) -> Vec<Edit> {
        let Piece { place, declaration, augments, is_indented, .. } = self.all[inner.symbol].pieces[piece];
        let (module, model) = (place.module, self.model(place.module));
        let marks = model.marks_of(place.statement);
        let mut edits = Vec::with_capacity(marks.len());
        match self.all[inner.symbol].kind {
            Kind::Declared => edits
                .push(Edit { span: declaration.name, kind: EditKind::Use { symbol: inner.symbol, is_hidden: false } }),
            Kind::Augmentation(_) => {
                edits.push(Edit { span: declaration.name, kind: EditKind::Augmented(inner.symbol) })
            }
            _ => {}
        }
        for &Mark { span, kind } in marks {
            if kind == MarkKind::Binding && model.str(span).ends_with(|c: char| c.is_ascii_digit()) {
                self.numbered_bindings.insert(model.str(span));
            }
            if matches!(kind, MarkKind::Binding | MarkKind::Origin { .. } | MarkKind::Doc(_) | MarkKind::Name)
                || edits.last().is_some_and(|edit| span.start < edit.span.end)
            {
                continue;
            }
            let is_in_list = kind == MarkKind::ExportedReference
                || kind == MarkKind::Reference(Meaning::Value) && is_listed(&model.text, span);
            let meaning = match kind {
                MarkKind::Reference(meaning) | MarkKind::Global(meaning) if !is_in_list => Some(meaning),
                MarkKind::ImportType { is_typeof: true, .. } => Some(Meaning::Value),
                MarkKind::ImportType { .. } => Some(Meaning::Type),
                _ => None,
            };
            let name = model.str(span);
            let start = match kind {
                MarkKind::Specifier(id) => {
                    edits.push(Edit { span, kind: EditKind::Specifier(id) });
                    continue;
                }
                MarkKind::ImportType { from, .. } => match self.link(module, from) {
                    &Link::Inlined(target) => Some(self.whole(target)),
                    Link::Broken => {
                        let (symbol, span) = self.lost(module, span);
                        let is_hidden = self.is_hidden(symbol, "", declaration, inner);
                        edits.push(Edit { span, kind: EditKind::Use { symbol, is_hidden } });
                        continue;
                    }
                    _ => continue,
                },
                _ => {
                    augments.and_then(|target| self.seen_from_augmentation(target, name, kind, meaning)).or_else(|| {
                        let is_local = matches!(kind, MarkKind::Reference(_) | MarkKind::ExportedReference);
                        let found = is_local.then(|| self.local(module, name, meaning))??;
                        let is_global = self.lacks(found.symbol, meaning, name)
                            && self.scopes[module].declared.get(name) != Some(&found.symbol);
                        (!is_global).then_some(found.symbol)
                    })
                }
            };
            let Some(start) = start else {
                // The members of a `declare global` block are globals.
                if kind != MarkKind::MemberReference || (is_indented && augments.is_none()) {
                    edits.push(Edit { span, kind: EditKind::Global(meaning.unwrap_or(Meaning::Value)) });
                }
                continue;
            };
            let is_type = matches!(meaning, Some(Meaning::Type | Meaning::Namespace));
            let (mut symbol, span) = self.along_path(module, start, span, is_type);
            if is_type && !model.text[span.end as usize..].starts_with('.') {
                symbol = self.original_type(symbol);
            } else if is_in_list && !self.all[inner.symbol].has(DeclarationKind::Variable) {
                symbol = self.original_export(symbol);
            }
            let is_hidden = self.is_hidden(symbol, model.str(span), declaration, inner)
                || (meaning == Some(Meaning::Value)
                    && self.all[symbol].name != model.str(span)
                    && may_be_parameter(model.str(declaration.code), &self.all[symbol].name));
            let kind = match is_in_list {
                true => EditKind::Listed { symbol, is_hidden, needs_as: kind == MarkKind::ExportedReference },
                false if let Kind::Member { owner, name: "default", .. } = self.all[symbol].kind => {
                    EditKind::DefaultOf(owner)
                }
                false => EditKind::Use { symbol, is_hidden },
            };
            edits.push(Edit { span, kind });
        }
        edits
    }

    /// An import hides a global only in the meanings that it has: `Record<K, V>` beside `import * as Record`.
    fn lacks(&mut self, symbol: SymbolId, meaning: Option<Meaning>, name: &str) -> bool {
        let symbol = self.settle(symbol);
        let symbol = &self.all[symbol];
        let is_package = matches!(symbol.kind, Kind::External(External { form: ImportForm::Namespace, .. }));
        match meaning {
            Some(Meaning::Type) if is_package => crate::program::is_standard_type(name),

            Some(Meaning::Type) => symbol.namesake.is_none() && !symbol.meanings.contains(Meanings::TYPE),
            Some(Meaning::Value) => symbol.namesake.is_none() && symbol.meanings == Meanings::TYPE,
            _ => false,
        }
    }

    /// Inside an augmentation, what the augmented module declares and exports comes before the file's own names.
    fn seen_from_augmentation(
        &mut self,
        target: ModuleId,
        name: &'m str,
        kind: MarkKind,
        meaning: Option<Meaning>,
    ) -> Option<SymbolId> {
        match self.scopes[target].exports.get(name) {
            _ if kind == MarkKind::MemberReference => self.export(target, name).map(|found| found.symbol),
            Some(&Source::Declared(symbol))
                if meaning.is_none_or(|it| self.all[symbol].meanings.contains(it.into())) =>
            {
                Some(symbol)
            }
            _ => None,
        }
    }

    /// Whether the name of `symbol` may mean something else at a use that was spelled `written`.
    fn is_hidden(&self, symbol: SymbolId, written: &str, around: &Declaration, inner: &mut Inner<'m>) -> bool {
        let name = &*self.all[symbol].name;
        // All the `declare global` blocks of a file are one scope.
        let is_global = around.kind == DeclarationKind::Global || self.all[inner.symbol].kind == Kind::Script;
        if is_global && self.declared_globals.contains(name) {
            return true;
        }
        // In the augmentation of a package, any name may be one of its exports.
        written != name
            && (around.kind == DeclarationKind::AmbientModule
                || matches!(self.all[inner.symbol].kind, Kind::Augmentation(_))
                || inner.bindings.get_or_insert_with(|| self.bindings(inner.symbol).collect()).contains(name))
    }
}

impl<'m> Symbols<'m> {
    /// The names that a symbol's declarations bind inside themselves.
    fn bindings(&self, symbol: SymbolId) -> impl Iterator<Item = &'m str> {
        self.all[symbol].pieces.iter().flat_map(|piece| {
            let model = self.model(piece.place.module);
            let marks = model.marks_of(piece.place.statement).iter();
            let bindings = marks.filter(|mark| mark.kind == MarkKind::Binding && mark.span != piece.declaration.name);
            bindings.map(|mark| model.str(mark.span))
        })
    }
}

/// Tells `export { a as b }` from `[K in typeof a as b]`.
fn is_listed(text: &str, name: Span) -> bool {
    text[name.end as usize..].starts_with(" as ") && !text[..name.start as usize].trim_ascii_end().ends_with("typeof")
}

/// Copied text has no marks on its parameters, so this errs towards yes.
fn may_be_parameter(code: &str, name: &str) -> bool {
    code.match_indices(name).any(|(at, _)| {
        let (before, after) = (code[..at].trim_ascii_end(), &code[at + name.len()..]);
        let in_pattern = before.strip_suffix('{').is_some_and(|it| it.trim_ascii_end().ends_with(['(', ',']));
        let starts_one =
            in_pattern || before.ends_with(['(', '[', ',']) || before.ends_with("...") || before.ends_with("*/");
        starts_one && !after.starts_with(is_identifier_part)
    })
}
