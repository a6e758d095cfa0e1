//! What a file exports, and the imports that that turns out to need.

use super::Lowerer;
use super::comments::Subject;
use super::functions::Overload;
use super::written::typedef_module;
use crate::base::Meaning;
use crate::base::model::{Export, Exported, Import, Imported, SpecifierId, StatementKind};
use crate::bind::{Declaration, DeclarationKind as Bound, EXPORT_ASSIGNMENT, ImportBinding, Origin, ScopeKind, Symbol};
use crate::syntax::ast::{self, ExportName, Modifiers, Stmt, StmtKind};
use crate::syntax::types::ModuleRef;

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn exports(&mut self) {
        let (file, statements) = (self.file, self.file.parsed.statements);
        let is_assignment = |statement: &Stmt| matches!(statement.kind, StmtKind::ExportAssignment(_));
        self.has_export_assignment =
            file.module().member(EXPORT_ASSIGNMENT).is_some() || statements.iter().any(is_assignment);
        if !file.is_es_module && self.model.is_module && file.is_js() {
            self.commonjs_exports();
        }
        for statement in statements {
            self.export_statement(statement);
        }
        if !self.has_export_assignment {
            file.doc_exports().iter().for_each(|statement| self.export_statement(statement));
        }
        // A typedef of a whole module may be meant only as a namespace, which shows once all else is written.
        let mut whole_modules = Vec::new();
        for symbol in file.scope().symbols().iter().chain([file.globals()]).chain(file.ambient_modules().member_list())
        {
            for declaration in symbol.declarations().filter(|it| it.scope.parent.is_none()) {
                let is_block =
                    matches!(declaration.kind, Bound::Namespace(block, _) if block.kind != ast::NamespaceKind::Named);
                let is_public =
                    is_block || self.is_exported(declaration) || (!self.model.is_module && !declaration.is_alias());
                if !is_public || self.is_wholly_stripped(symbol, declaration) {
                    continue;
                }
                if is_block {
                    self.give_name(symbol, symbol.name);
                }
                match typedef_module(symbol) {
                    Some(_) => whole_modules.push((symbol, declaration)),
                    None => self.enqueue(symbol, declaration),
                }
            }
        }
        self.drain();
        for (symbol, declaration) in whole_modules {
            if !self.used_as_namespace.contains(symbol.name) || !self.names.is_alone() || file.is_es_module {
                self.enqueue(symbol, declaration);
            }
        }
        self.drain();
        if self.has_export_assignment && file.is_js() && !file.is_es_module {
            self.assigned_exports();
            self.drain();
        }
    }

    fn is_exported(&self, declaration: &Declaration<'a>) -> bool {
        declaration.modifiers.contains(Modifiers::EXPORT)
            || (self.file.exports_everything && self.model.is_module && !declaration.is_alias())
    }

    /// An overloaded function goes only if all its overloads do, and then whatever tag its implementation has.
    pub(super) fn is_wholly_stripped(&self, symbol: &'a Symbol<'a>, declaration: &Declaration<'a>) -> bool {
        // A comment above the first import is mostly about the file.
        let is_import = || matches!(declaration.kind, Bound::Import(it) if !it.from.is_require) && !symbol.is_listed();
        if !self.options.strips() || (self.has_release() && is_import()) {
            return false;
        }
        let is_stripped_overload = |it: &Declaration<'a>| {
            !matches!(it.kind, Bound::Function(function) if !function.has_body()) || self.is_stripped(it.origin())
        };
        // The comment above `const a = 1, b = 2` is about both.
        let statement = || {
            let statements = declaration.scope.statements();
            let around = statements.get(statements.partition_point(|it| it.span.end <= declaration.at));
            Origin { at: around.map_or(declaration.at, |it| it.span.start), ..declaration.origin() }
        };
        if self.has_release() && self.imports_unreleased(declaration) {
            return true;
        }
        if matches!(declaration.kind, Bound::Variable(..)) && self.is_stripped(statement()) {
            return true;
        }
        let has_no_overload_left = || match declaration.kind {
            Bound::Function(function) if function.has_body() => {
                let scope = declaration.scope.function(function);
                let tagged = self.doc_overloads(scope);
                symbol.declarations().any(|it| matches!(it.kind, Bound::Function(other) if !other.has_body()))
                    || (!tagged.is_empty()
                        && tagged.iter().all(|it| self.is_stripped(Overload::Tag(it, scope).origin())))
            }
            _ => false,
        };
        (self.is_stripped(declaration.origin()) || has_no_overload_left())
            && symbol.declarations().all(is_stripped_overload)
    }

    pub(super) fn exported(&self, symbol: &'a Symbol<'a>, declaration: &Declaration<'a>) -> Exported {
        let is_typedef = matches!(declaration.kind, Bound::Typedef(_) | Bound::TypedefNamespace);
        let is_exported = match declaration.scope.kind {
            _ if self.is_wholly_stripped(symbol, declaration) => false,
            ScopeKind::Namespace { .. } => declaration.modifiers.contains(Modifiers::EXPORT),
            _ if symbol.parent.is_some_and(|parent| parent.is_module()) => {
                !self.has_export_assignment && !self.file.is_es_module && self.given_name(symbol) == Some(symbol.name)
            }
            ScopeKind::Module if is_typedef && symbol.name == "default" => false,
            ScopeKind::Module if is_typedef => {
                self.model.is_module
                    && !self.has_export_assignment
                    && !self.listed.contains(symbol.name)
                    && self.is_exported(declaration)
            }
            ScopeKind::Module => self.is_exported(declaration),
            _ => false,
        };
        match (is_exported, declaration.modifiers.contains(Modifiers::DEFAULT)) {
            (false, _) => Exported::No,
            (true, false) => Exported::Named,
            (true, true) => Exported::Default,
        }
    }

    fn export_statement(&mut self, statement: &Stmt<'a>) {
        let at = statement.span.start;
        let origin = Origin { file: Some(self.file), at, name_at: at, tag: None };
        match statement.kind {
            StmtKind::Import(import) if import.names.is_none() && !self.file.parsed.language.is_written_in_js() => {
                let from = self.statement_specifier(&import.from);
                self.plain_statement(StatementKind::SideEffectImport(from), origin, at);
            }
            StmtKind::Export(_) | StmtKind::ExportDefault(_) | StmtKind::ExportAssignment(_)
                if self.is_stripped(origin) => {}
            StmtKind::Export(list) => list
                .names
                .iter()
                .for_each(|name| self.export_name(name, list.from.as_ref(), origin, list.names.len() == 1)),
            StmtKind::ExportDefault(_) | StmtKind::ExportAssignment(_) => {
                let is_default = matches!(statement.kind, StmtKind::ExportDefault(_));
                let export = self.file.exports().get(if is_default { "default" } else { EXPORT_ASSIGNMENT });
                let value = export.map(|it| if it.has(Meaning::Value) { it } else { it.namesake().unwrap_or(it) });
                let Some(local) = value.and_then(|value| self.export_value(value)) else { return };
                self.share_default_name(local);
                if is_default {
                    self.export_local(local, "default", false, Origin::default(), statement.span.end)
                } else {
                    self.export_assignment(local, statement.span.end)
                }
            }
            StmtKind::ExportAsNamespace(name) => {
                let name = self.stored(name.text);
                self.plain_statement(StatementKind::ExportAsNamespace { name }, origin, at);
            }
            _ => {}
        }
    }

    /// `@enum` on `export default`, and `@typedef default`, are exported by having the default value's name.
    pub(super) fn share_default_name(&mut self, local: &'a str) {
        let symbols = self.file.scope().symbols();
        let is_free = symbols.get(local).is_none_or(|it| !it.has(Meaning::Type));
        if let Some(typedef) = symbols.get("default").filter(|it| is_free && !it.has(Meaning::Value)) {
            self.give_name(typedef, local);
        }
    }

    /// Queues what an exported expression needs, and answers the name that it will have.
    pub(super) fn export_value(&mut self, export: &'a Symbol<'a>) -> Option<&'a str> {
        let declaration = export.declaration(Meaning::Value)?;
        let as_type = || match declaration.simple_value()?.kind {
            ast::ExprKind::Ident(name) => self.file.scope().symbols().get(name).filter(|it| !it.has(Meaning::Value)),
            _ => None,
        };
        let target = as_type().or_else(|| self.aliased(export)).unwrap_or(export);
        if target.declarations().all(|it| self.is_wholly_stripped(target, it)) || self.is_unreleased(target, None) {
            return None;
        }
        let name = self.output_name(target);
        self.need(target, None);
        Some(name)
    }

    fn export_name(
        &mut self,
        name: &ExportName<'a>,
        from: Option<&ModuleRef<'a>>,
        statement: Origin<'a>,
        is_alone: bool,
    ) {
        let name_at = name.exported.map_or(name.start, |exported| exported.span.start);
        let own = Origin { at: name.start, name_at, ..statement };
        let is_in_doc = self.file.parsed.comments.cover(name.start);
        let origin = if is_in_doc {
            Origin { at: 0, ..own }
        } else if is_alone && self.file.docs_before(name.start).next().is_none() {
            Origin { name_at, ..statement }
        } else {
            own
        };
        if self.is_stripped(own) {
            return;
        }
        match (name.local, name.exported, from) {
            (Some(local), Some(exported), None) => {
                let Some(symbol) = self.file.scope().symbols().get(local.text) else { return };
                let is_declared_so = symbol.declarations().any(|it| {
                    self.is_exported(it)
                        && !it.modifiers.contains(Modifiers::DEFAULT)
                        && !matches!(it.kind, Bound::Typedef(_) | Bound::TypedefNamespace)
                });
                if symbol.declarations().all(|it| self.is_wholly_stripped(symbol, it))
                    || self.is_unreleased(symbol, None)
                    || (is_declared_so && local.text == exported.text)
                {
                    return;
                }
                // Beside a local type of its name, an import is the value that the list means.
                let target =
                    symbol.namesake().filter(|_| !symbol.has(Meaning::Value) && self.file.is_js()).unwrap_or(symbol);
                if local.text == exported.text && target.is(symbol) {
                    self.listed.insert(local.text);
                }
                self.need(target, None);
                // In TypeScript a list exports an import and a local declaration of one name together.
                if let Some(import) = symbol.namesake().filter(|_| !self.file.is_js()) {
                    self.give_name(import, symbol.name);
                    self.need(import, None);
                }
                let local = self.output_name(target);
                self.export_local(local, exported.text, name.type_only, origin, statement.at);
            }
            (Some(local), _, Some(from)) if self.lacks_export(self.file, from, local.text, None) => {}
            (Some(local), Some(exported), Some(from)) => {
                let export = self.may_be_asset(from).then(|| self.file.exports().get(exported.text)).flatten();
                if let Some(export) = export.filter(|it| self.is_asset(it)) {
                    let local = self.fresh_name(exported.text, false);
                    self.asset(export, local);
                    return self.export_local(local, exported.text, name.type_only, origin, statement.at + 1);
                }
                let (local, exported, from) =
                    (self.stored(local.text), self.stored(exported.text), Some(self.statement_specifier(from)));
                self.documented_statement(
                    StatementKind::Export(Export { local, exported, from, type_only: name.type_only }),
                    origin,
                    statement.at,
                );
            }
            (None, exported, Some(from)) => {
                let (exported, from) = (exported.map(|name| self.stored(name.text)), self.statement_specifier(from));
                self.documented_statement(
                    StatementKind::ExportAll { from, name: exported, type_only: name.type_only },
                    origin,
                    statement.at,
                );
            }
            _ => {}
        }
    }

    pub(super) fn export_local(
        &mut self,
        local: &str,
        exported: &str,
        type_only: bool,
        origin: Origin<'a>,
        position: u32,
    ) {
        let (local, exported) = (self.stored(local), self.stored(exported));
        self.documented_statement(
            StatementKind::Export(Export { local, exported, from: None, type_only }),
            origin,
            position,
        );
    }

    pub(super) fn export_assignment(&mut self, local: &str, position: u32) {
        let local = self.stored(local);
        self.plain_statement(StatementKind::ExportAssignment { local }, Origin::default(), position);
    }

    pub(super) fn statement_specifier(&mut self, module: &ModuleRef<'a>) -> SpecifierId {
        let attributes = self.stored(module.attributes);
        self.specifier(module, attributes)
    }

    pub(super) fn documented_statement(&mut self, kind: StatementKind, origin: Origin<'a>, position: u32) {
        self.statement_with(kind, Subject::new("", "", origin), position);
    }

    /// With no doc, but with its `@ts-ignore`.
    fn plain_statement(&mut self, kind: StatementKind, origin: Origin<'a>, position: u32) {
        if self.file.parsed.language.is_ambient {
            return self.statement_with(kind, Subject { is_private: true, ..Subject::new("", "", origin) }, position);
        }
        let (start, first_mark) = (self.position(), self.model.marks.len());
        self.keep_directive(origin, "");
        self.statement(kind, self.span_from(start), first_mark, position);
    }

    fn statement_with(&mut self, kind: StatementKind, subject: Subject<'a>, position: u32) {
        let (start, first_mark) = (self.position(), self.model.marks.len());
        if subject.origin.file.is_some() {
            self.document(subject);
        }
        let doc = self.span_from(start);
        self.origin(subject.origin);
        self.statement(kind, doc, first_mark, position);
    }

    pub(super) fn import(&mut self, local: &'a str, binding: &'a ImportBinding<'a>, declaration: &'a Declaration<'a>) {
        if self.here.depth > 0 {
            return self.inner_import(local, binding, declaration);
        }
        let imported = match binding.imported {
            ast::Imported::Named("default") if !binding.from.is_require => Imported::Default,
            ast::Imported::Named(name) => Imported::Named(self.stored(name)),
            ast::Imported::Namespace => Imported::Namespace,
            ast::Imported::Require => Imported::Require,
        };
        // `import type` can carry no attribute but `resolution-mode`.
        let from = if binding.type_only && !binding.from.attributes.contains("resolution-mode") {
            ModuleRef { attributes: "", ..binding.from }
        } else {
            binding.from
        };
        let import = Import {
            local: self.stored(local),
            imported,
            from: self.statement_specifier(&from),
            type_only: binding.type_only,
        };
        self.plain_statement(StatementKind::Import(import), declaration.origin(), declaration.key.span.start);
        if declaration.modifiers.contains(Modifiers::EXPORT) {
            self.export_local(local, local, false, declaration.origin(), declaration.key.span.end);
        }
    }

    fn inner_import(&mut self, local: &'a str, binding: &'a ImportBinding<'a>, declaration: &'a Declaration<'a>) {
        self.new_line();
        self.model.text.extend([
            if declaration.modifiers.contains(Modifiers::EXPORT) { "export " } else { "" },
            if binding.type_only { "import type " } else { "import " },
        ]);
        match binding.imported {
            ast::Imported::Named(name) => {
                self.push("{ ");
                if name != local {
                    crate::base::names::write_name(&mut self.model.text, name);
                    self.push(" as ");
                }
                self.model.text.extend([local, " } from "]);
            }
            ast::Imported::Namespace => self.model.text.extend(["* as ", local, " from "]),
            ast::Imported::Require => self.model.text.extend([local, " = require("]),
        }
        self.inner_specifier(&binding.from);
        self.push(if binding.imported == ast::Imported::Require { ");" } else { ";" });
    }
}
