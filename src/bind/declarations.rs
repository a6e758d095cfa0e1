//! Fills a scope's table from its statements and doc comments.

use super::scope::statement_at;
use super::{Declaration, DeclarationKind, File, ImportBinding, Scope, ScopeKind, Symbol, Table, Typedef};
use crate::base::Span;
use crate::base::names::is_identifier_name;
use crate::jsdoc::{JsDoc, TagKind};
use crate::syntax::ast::{
    Declarator, ExprKind, Function, Ident, Import, Imported, KeyKind, LoopKind, Modifiers, Namespace, NamespaceKind,
    Pattern, PatternPart, PropertyKey, Stmt, StmtKind, Try, VariableKind,
};
use crate::syntax::import_or_export_in_doc;
use crate::syntax::types::ModuleRef;

struct Binder<'a> {
    scope: &'a Scope<'a>,
    table: &'a Table<'a>,
    file: &'a File<'a>,
}

pub(super) fn bind<'a>(scope: &'a Scope<'a>, table: &'a Table<'a>) {
    let binder = Binder { scope, table, file: scope.file };
    match scope.kind {
        ScopeKind::Function(context) => binder.parameters(context.function),
        ScopeKind::Block(statement) => binder.block(statement),
        ScopeKind::Module => binder.container(Span::between(0, scope.file.text.len())),
        ScopeKind::Body(span, _) => binder.container(Span::new(span.start + 1, span.end)),
        ScopeKind::Namespace { .. } => binder.container(Span::default()),
        _ => {}
    }
}

impl<'a> Binder<'a> {
    fn declare(&self, kind: DeclarationKind<'a>, at: u32, name: Ident<'a>, modifiers: Modifiers) -> &'a Symbol<'a> {
        let declaration = Declaration::new(kind, self.scope, at, PropertyKey::text(name), modifiers);
        match self.scope.kind {
            ScopeKind::Namespace { owner, is_ambient, .. }
                if modifiers.contains(Modifiers::EXPORT) || (is_ambient && !declaration.is_alias()) =>
            {
                owner.table(true).declare(declaration, Some(owner))
            }
            _ => self.table.declare(declaration, None),
        }
    }

    fn parameters(&self, function: &'a Function<'a>) {
        for (index, parameter) in function.params.iter().enumerate() {
            parameter.pattern.each_name(&mut |name| {
                _ = self.declare(DeclarationKind::Parameter(index), parameter.start, name, parameter.modifiers)
            });
        }
    }

    fn container(&self, span: Span) {
        let statements = self.scope.statements();
        if matches!(self.scope.kind, ScopeKind::Module) {
            self.table.reserve(self.file.bump(), statements.len());
        }
        for statement in statements {
            self.statement(statement);
            statement.each_statement(&mut |inner| self.hoist(inner, statement));
        }
        if self.file.is_js() {
            self.docs(span);
        }
        super::assignments::bind(self.scope);
    }

    fn docs(&self, span: Span) {
        let mut exports = Vec::new();
        for (gap, _) in self.file.parsed.outside_functions(span) {
            self.file.declaring_docs(gap).for_each(|doc| self.doc(doc, &mut exports));
        }
        if !exports.is_empty() && matches!(self.scope.kind, ScopeKind::Module) {
            let arena = self.file.bump();
            self.file.doc_exports.set(arena.alloc(&*arena.alloc_slice_copy(&exports)));
        }
    }

    /// A `var` belongs to the function around its block.
    fn hoist(&self, statement: &'a Stmt<'a>, parent: &'a Stmt<'a>) {
        if matches!(statement.kind, StmtKind::Variables(VariableKind::Var, _)) {
            self.statement_in(statement, parent);
        }
        statement.each_statement(&mut |inner| self.hoist(inner, statement));
    }

    fn block(&self, block: &'a Stmt<'a>) {
        if let StmtKind::Try(Try { parameter: Some(caught), .. }) = block.kind {
            caught.pattern.each_name(&mut |name| {
                _ = self.declare(DeclarationKind::Caught(caught), name.span.start, name, Modifiers::empty())
            });
        }
        block.each_statement(&mut |statement| {
            if !matches!(statement.kind, StmtKind::Variables(VariableKind::Var, _)) {
                self.statement_in(statement, block);
            }
        });
    }

    fn statement_in(&self, statement: &'a Stmt<'a>, parent: &'a Stmt<'a>) {
        match (parent.kind, statement.kind) {
            (StmtKind::Loop(it), StmtKind::Variables(_, [variable]))
                if !matches!(it.kind, LoopKind::While | LoopKind::DoWhile) && statement.span != it.body.span =>
            {
                let kind = DeclarationKind::LoopVariable(it, variable);
                variable
                    .pattern
                    .each_name(&mut |name| _ = self.declare(kind, statement.span.start, name, Modifiers::empty()));
            }
            _ => self.statement(statement),
        }
    }

    fn statement(&self, statement: &'a Stmt<'a>) {
        let (at, modifiers) = (statement.span.start, statement.modifiers);
        let or_default =
            |name: Option<Ident<'a>>| name.unwrap_or(Ident { text: "default", span: Span::new(at, at + 6) });
        match statement.kind {
            StmtKind::Import(import) => self.import(import, at, modifiers),
            StmtKind::Alias(name, path) => _ = self.declare(DeclarationKind::Alias(path), at, *name, modifiers),
            StmtKind::Function(it) => {
                _ = self.declare(DeclarationKind::Function(it), at, or_default(it.name), modifiers)
            }
            StmtKind::Class(it) => _ = self.declare(DeclarationKind::Class(it), at, or_default(it.name), modifiers),
            StmtKind::Interface(it) => _ = self.declare(DeclarationKind::Interface(it), at, it.name, modifiers),
            StmtKind::TypeAlias(it) => _ = self.declare(DeclarationKind::TypeAlias(it), at, it.name, modifiers),
            StmtKind::Enum(it) => {
                let symbol = self.declare(DeclarationKind::Enum(it), at, it.name, modifiers);
                let scope = self.scope.child(ScopeKind::Enum(symbol), statement.span, &[]);
                for (index, member) in it.members.iter().enumerate() {
                    let declaration = Declaration::new(
                        DeclarationKind::EnumMember(it, index),
                        scope,
                        member.key.span.start,
                        member.key,
                        modifiers,
                    );
                    symbol.table(true).declare(declaration, Some(symbol));
                }
            }
            StmtKind::Namespace(it) => self.namespace(it, statement.span, modifiers),
            StmtKind::Variables(kind, list) => {
                for (index, variable) in list.iter().enumerate() {
                    self.variable(
                        kind,
                        variable,
                        if index == 0 { at } else { variable.pattern.span().start },
                        modifiers,
                    );
                }
            }
            StmtKind::Export(_) | StmtKind::ExportAssignment(_) | StmtKind::ExportDefault(_) => {
                if let ScopeKind::Namespace { owner, .. } = self.scope.kind {
                    super::exports::bind_statement(self.scope, owner, owner.table(true), statement);
                }
            }
            _ => {}
        }
    }

    fn import(&self, import: &'a Import<'a>, at: u32, modifiers: Modifiers) {
        for name in import.names.unwrap_or_default() {
            let binding = self.file.bump().alloc(ImportBinding {
                from: import.from,
                imported: name.imported,
                type_only: name.type_only,
            });
            self.declare(DeclarationKind::Import(binding), at, name.local, modifiers);
        }
    }

    fn namespace(&self, namespace: &'a Namespace<'a>, span: Span, modifiers: Modifiers) {
        let (name, at) = (namespace.name, span.start);
        // In code, where they are errors, `global` and `module "x"` must not add to what other threads may have read.
        let is_in_code =
            || self.scope.ancestors().any(|it| !matches!(it.kind, ScopeKind::Module | ScopeKind::Namespace { .. }));
        if namespace.kind != NamespaceKind::Named && is_in_code() {
            return;
        }
        let in_namespace = if let ScopeKind::Namespace { owner, is_ambient, .. } = self.scope.kind {
            Some((owner, is_ambient))
        } else {
            None
        };
        let in_ambient = in_namespace.is_some_and(|(_, is_ambient)| is_ambient);
        let is_ambient = in_ambient || modifiers.contains(Modifiers::DECLARE) || self.file.parsed.language.is_ambient;
        let (table, parent) = match (namespace.kind, in_namespace) {
            (NamespaceKind::Module, _) => (self.file.ambient_modules().table(true), None),
            (_, Some((owner, _))) if in_ambient || modifiers.contains(Modifiers::EXPORT) => {
                (owner.table(true), Some(owner))
            }
            _ => (self.table, None),
        };
        let owner = match table.get(name.text).filter(|existing| existing.import().is_none()) {
            _ if namespace.kind == NamespaceKind::Global => self.file.globals(),
            Some(existing) => existing,
            None => {
                let symbol = Symbol::new(name.text, self.scope, parent);
                if let Some(import) = table.get(name.text) {
                    symbol.imported_namesake.set(import);
                }
                table.set(name.text, symbol);
                symbol
            }
        };
        let scope = self.scope.child(
            ScopeKind::Namespace { owner, body: namespace.body.unwrap_or_default(), is_ambient },
            span,
            &[],
        );
        owner.add(Declaration::new(
            DeclarationKind::Namespace(namespace, scope),
            self.scope,
            at,
            PropertyKey::text(name),
            modifiers,
        ));
        scope.symbols();
    }

    fn variable(&self, kind: VariableKind, variable: &'a Declarator<'a>, at: u32, modifiers: Modifiers) {
        if self.file.is_js() && variable.ty.is_none() && self.javascript_variable(variable, at, modifiers) {
            return;
        }
        variable
            .pattern
            .each_name(&mut |name| _ = self.declare(DeclarationKind::Variable(kind, variable), at, name, modifiers));
    }

    /// Declares a variable that is really an import or a class, if this is one.
    fn javascript_variable(&self, variable: &'a Declarator<'a>, at: u32, modifiers: Modifiers) -> bool {
        let Some(value) =
            variable.value.and_then(|value| self.file.parsed.expr_if(value, |text| text.starts_with("require")))
        else {
            return false;
        };
        let (root, path) = value.member_chain();
        let from = root.required_module();
        if from.is_some() && matches!(self.scope.kind, ScopeKind::Module) {
            self.file.mark_commonjs();
        }
        let is_special = from.is_some() || matches!(value.assigned_value().kind, ExprKind::Class(_));
        if !is_special || self.file.typing_doc(at).is_some_and(|doc| doc.tag(TagKind::Type).is_some()) {
            return false;
        }
        let import = |from: ModuleRef<'a>, imported, name| {
            self.declare(
                DeclarationKind::Import(self.file.bump().alloc(ImportBinding { from, imported, type_only: false })),
                at,
                name,
                modifiers,
            )
        };
        let is_plain = |part: &PatternPart| {
            part.default.is_none()
                && part.pattern.name().is_some()
                && part.key.is_some_and(|key| matches!(key.kind, KeyKind::Text))
        };
        match (variable.pattern, from, &path[..], value.assigned_value().kind) {
            (Pattern::Name(name), _, _, ExprKind::Class(class)) => {
                self.declare(DeclarationKind::Class(class), at, name, modifiers);
            }
            _ if modifiers.contains(Modifiers::EXPORT) => return false,
            (Pattern::Name(name), Some(from), [], _) => _ = import(from, Imported::Require, name),
            (Pattern::Name(name), Some(from), [member], _) => _ = import(from, Imported::Named(member.text), name),
            (Pattern::Object(_, parts), Some(from), [], _) => {
                for part in parts {
                    match (part.key, part.pattern) {
                        (Some(key), Pattern::Name(name)) if is_plain(part) => {
                            _ = import(from, Imported::Named(key.name), name)
                        }
                        _ => part.pattern.each_name(&mut |name| {
                            _ = self.declare(
                                DeclarationKind::Variable(VariableKind::Const, variable),
                                at,
                                name,
                                modifiers,
                            )
                        }),
                    }
                }
            }
            _ => return false,
        }
        true
    }

    fn doc(&self, doc: &'a JsDoc<'a>, exports: &mut Vec<Stmt<'a>>) {
        for (index, tag) in (0..).zip(doc.tags) {
            let read = |is_import| import_or_export_in_doc(self.file.bump(), self.file.text, tag.text, is_import);
            match tag.kind {
                TagKind::Typedef | TagKind::Callback | TagKind::Enum => self.typedef(doc, index),
                TagKind::Import => {
                    if let Some(StmtKind::Import(import)) = read(true) {
                        self.import(import, tag.span.start, Modifiers::empty());
                    }
                }
                TagKind::Export => {
                    exports.extend(read(false).map(|kind| Stmt { span: tag.span, modifiers: Modifiers::empty(), kind }))
                }
                _ => {}
            }
        }
    }

    fn typedef(&self, doc: &'a JsDoc<'a>, index: u32) {
        let tag = &doc.tags[index as usize];
        let mut names: smallvec::SmallVec<[Ident; 4]> = smallvec::SmallVec::new();
        let mut start = tag.name.start;
        for text in tag.name.of(self.file.text).split(['.', '~']).filter(|text| !text.is_empty()) {
            names.push(Ident { text, span: Span::new(start, start + text.len() as u32) });
            start += text.len() as u32 + 1;
        }
        // One among a class's members belongs to the class, and is no export of the module.
        let is_in_class = statement_at(self.scope.statements(), doc.span.start)
            .is_some_and(|it| matches!(it.kind, StmtKind::Class(_)));
        let mut modifiers = if is_in_class { Modifiers::empty() } else { Modifiers::EXPORT };
        let mut owner = None;
        if names.is_empty() {
            // With no name of its own, it takes that of the declaration below it.
            let statements = self.scope.statements();
            let Some(next) = statements
                .get(statements.partition_point(|it| it.span.end < doc.span.end))
                .filter(|it| it.span.start >= doc.span.end)
            else {
                return;
            };
            match next.kind {
                StmtKind::Variables(_, [variable, ..]) => names.extend(variable.pattern.name()),
                StmtKind::ExportDefault(_) => names.push(Ident { text: "default", span: tag.span }),
                StmtKind::Expr(expr) => {
                    let target = if let ExprKind::Assign(_, target, _) = expr.kind { target } else { expr };
                    let (root, path) = target.member_chain();
                    let ExprKind::Ident(text) = root.kind else { return };
                    names.push(Ident { text, span: root.span });
                    names.extend(path);
                    let prefix = names
                        .iter()
                        .position(|name| name.text == "exports")
                        .filter(|&at| at < 2)
                        .map_or(0, |at| at + 1);
                    names.drain(..prefix);
                }
                _ => return,
            }
            modifiers.set(
                Modifiers::EXPORT,
                tag.kind != TagKind::Enum
                    || matches!(next.kind, StmtKind::ExportDefault(_))
                    || next.modifiers.contains(Modifiers::EXPORT)
                    || !self.file.is_es_module,
            );
        }
        let Some((last, path)) = names.split_last().filter(|_| names.iter().all(|name| is_identifier_name(name.text)))
        else {
            return;
        };
        let typedef = DeclarationKind::Typedef(self.file.bump().alloc(Typedef::new(doc, index)));
        for (name, kind) in path.iter().map(|name| (name, DeclarationKind::TypedefNamespace)).chain([(last, typedef)]) {
            let declaration = Declaration::new(kind, self.scope, tag.span.start, PropertyKey::text(*name), modifiers);
            owner = Some(owner.map_or(self.table, |owner: &Symbol<'a>| owner.table(true)).declare(declaration, owner));
        }
    }
}
