//! Follows imports, exports and dotted names to the symbol that they mean. `None` is for one that cannot be seen.

use super::*;
use crate::bind::{DeclarationKind, EXPORT_ASSIGNMENT, Scope};
use crate::syntax::ast::{Expr, ExprKind, Imported, StmtKind};

/// Longer chains of aliases are taken for cycles.
const MAX_HOPS: u32 = 2_000;

impl<'a> Checker<'a> {
    pub fn global(&self, name: &'a str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        self.standard_symbol(name, meaning).or_else(|| self.modules?.global(name, meaning))
    }

    pub fn root_symbol(&self, root: Root<'a>, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        match root {
            Root::Symbol(symbol) => Some(symbol),
            Root::Global(name) => self.global(name, meaning),
            Root::Module(module, file) => self.required(file, module),
        }
    }

    /// The symbol that a type's name means.
    pub fn target(&self, named: &Named<'a>) -> Option<&'a Symbol<'a>> {
        let (root, path) = match (named.root, named.path) {
            (Root::Global("globalThis"), [first, path @ ..]) => (Root::Global(first), path),
            other => other,
        };
        let root = self.root_symbol(root, if path.is_empty() { Meaning::Type } else { Meaning::Namespace })?;
        self.follow_path(root, path, Meaning::Type)
    }

    pub fn follow_path(&self, root: &'a Symbol<'a>, path: &[&str], meaning: Meaning) -> Option<&'a Symbol<'a>> {
        let meaning_at = |index: usize| if index == path.len() { meaning } else { Meaning::Namespace };
        let first = self.follow(root, meaning_at(0))?;
        path.iter().enumerate().try_fold(first, |owner, (index, name)| {
            let meaning = meaning_at(index + 1);
            self.follow(self.member_symbol(owner, name, meaning)?, meaning)
        })
    }

    /// The symbol itself, unless it is only another name for one.
    pub fn follow(&self, mut symbol: &'a Symbol<'a>, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        for _ in 0..MAX_HOPS {
            let next = match self.step(|| self.alias_target(symbol, meaning))? {
                Some(next) => next?,
                None => return Some(symbol),
            };
            symbol = next;
        }
        None
    }

    /// `None` if the symbol is no alias.
    fn alias_target(&self, symbol: &'a Symbol<'a>, meaning: Meaning) -> Option<Option<&'a Symbol<'a>>> {
        let declaration = symbol.declaration(meaning).or_else(|| symbol.declarations().next())?;
        let scope = declaration.scope;
        match declaration.kind {
            DeclarationKind::Import(import) => Some(match import.imported {
                Imported::Named(name) => self
                    .modules
                    .and_then(|it| it.resolve(scope.file, &import.from))
                    .and_then(|module| self.export_of(module, name, meaning)),
                _ => self.required(scope.file, &import.from),
            }),
            DeclarationKind::Alias(path) => Some(self.entity(scope, path, meaning)),
            DeclarationKind::Typedef(_) if meaning == Meaning::Namespace => {
                let (module, file) = self.typedef_module(symbol)?;
                Some(self.required(file, module))
            }
            DeclarationKind::Assigned(..) | DeclarationKind::Property(_) => {
                if let Some(class) = symbol.assigned_class() {
                    return Some(Some(class));
                }
                let is_export = symbol.is_listed() || symbol.parent.is_some_and(|parent| parent.is_module());
                let is_plain = || symbol.is_whole_export() || self.annotation(declaration).is_none();
                let value = declaration
                    .simple_value()
                    .filter(|_| is_export && symbol.declarations().nth(1).is_none() && is_plain())?;
                self.expression_entity(scope, value, meaning).map(Some)
            }
            _ => None,
        }
    }

    /// The module of `@typedef {import("x")} X`.
    pub fn typedef_module(&self, symbol: &'a Symbol<'a>) -> Option<(&'a Module<'a>, &'a File<'a>)> {
        let declaration = symbol.declaration(Meaning::Type)?;
        let DeclarationKind::Typedef(typedef) = declaration.kind else { return None };
        let text = typedef.tag().ty?.of(declaration.scope.file.text);
        (text.starts_with("import") && text.ends_with(')')).then_some(())?;
        // The body is resolved once for all, so its type parameters must be in scope.
        match self.expand(self.closed_definition(symbol, declaration)?.0.body) {
            Type::Named(Named { root: Root::Module(module, file), path: [], is_typeof: false, .. }) => {
                Some((module, file))
            }
            _ => None,
        }
    }

    /// The symbol that `a.b` or `require("x").b` names, if it is one.
    pub fn expression_entity(
        &self,
        scope: &'a Scope<'a>,
        value: &'a Expr<'a>,
        meaning: Meaning,
    ) -> Option<&'a Symbol<'a>> {
        let (root, names) = value.member_chain();
        let mut path: SmallVec<[&str; 4]> = names.iter().map(|name| name.text).collect();
        if let Some(module) = root.required_module() {
            return self.follow_path(self.required(scope.file, &module)?, &path, meaning);
        }
        let ExprKind::Ident(first) = root.kind else { return None };
        path.insert(0, first);
        self.entity(scope.innermost(root.span.start), &path, meaning)
    }

    fn entity(&self, scope: &'a Scope<'a>, path: &[&str], meaning: Meaning) -> Option<&'a Symbol<'a>> {
        let (first, path) = path.split_first()?;
        let meanings = [
            if path.is_empty() { meaning } else { Meaning::Namespace },
            Meaning::Value,
            Meaning::Type,
            Meaning::Namespace,
        ];
        let root = meanings.iter().find_map(|&meaning| scope.symbol(first, meaning))?;
        if path.is_empty() { Some(root) } else { self.follow_path(root, path, meaning) }
    }

    /// What `require` gives: the module, or what it assigns to its exports.
    fn required(&self, from: &'a File<'a>, module: &Module<'a>) -> Option<&'a Symbol<'a>> {
        let module = self.modules?.resolve(from, module)?;
        Some(self.exports_of(module).get(EXPORT_ASSIGNMENT).unwrap_or(module))
    }

    pub fn exports_of(&self, module: &'a Symbol<'a>) -> &'a crate::bind::Table<'a> {
        if module.is_module() { module.scope.file.exports() } else { module.members() }
    }

    fn export_of(&self, module: &'a Symbol<'a>, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        self.find_export(module, name, meaning, &mut SmallVec::new())
    }

    fn find_export(
        &self,
        module: &'a Symbol<'a>,
        name: &str,
        meaning: Meaning,
        seen: &mut SmallVec<[&'a Symbol<'a>; 8]>,
    ) -> Option<&'a Symbol<'a>> {
        if seen.iter().any(|other| other.is(module)) {
            return None;
        }
        seen.push(module);
        let exports = self.exports_of(module);
        if let Some(own) = exports.get(name) {
            return Some(with_meaning(own, meaning));
        }
        if let Some(assigned) = exports.get(EXPORT_ASSIGNMENT) {
            return match self.follow(assigned, Meaning::Namespace)? {
                _ if name == "default" => Some(assigned),
                target if target.is_module() => self.find_export(target, name, meaning, seen),
                target => self.own_member(target, name, meaning),
            };
        }
        if name == "default" {
            return (!module.scope.file.is_es_module).then_some(module);
        }
        self.star_exports(module)
            .into_iter()
            .flatten()
            .find_map(|other| self.step(|| self.find_export(other, name, meaning, seen))?)
    }

    /// The modules of a module's `export *`s.
    pub(super) fn star_exports(&self, module: &'a Symbol<'a>) -> Vec<Option<&'a Symbol<'a>>> {
        let file = module.scope.file;
        let blocks = module
            .declarations()
            .filter_map(|it| if let DeclarationKind::Namespace(_, scope) = it.kind { Some(scope) } else { None });
        let statements = blocks.chain(module.is_module().then(|| file.scope())).flat_map(Scope::statements);
        let stars = statements.filter_map(|statement| match statement.kind {
            StmtKind::Export(list) if list.names.first().is_some_and(|name| name.exported.is_none()) => {
                list.from.as_ref()
            }
            _ => None,
        });
        stars.map(|from| self.modules?.resolve(file, from)).collect()
    }

    pub fn member_symbol(&self, owner: &'a Symbol<'a>, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        if owner.is_module() || owner.declaration(Meaning::Namespace).is_some_and(|it| matches!(it.kind, DeclarationKind::Namespace(block, _) if block.kind == crate::syntax::ast::NamespaceKind::Module)) {
            return self.export_of(owner, name, meaning);
        }
        let own = self.own_member(owner, name, meaning);
        if own.is_some_and(|own| meaning == Meaning::Value || own.has(meaning)) {
            return own;
        }
        // What a module assigns to its exports has the module's other exports as members.
        let exports = owner.scope.file.exports();
        let is_assigned = exports
            .get(EXPORT_ASSIGNMENT)
            .and_then(|it| self.follow(it, Meaning::Value))
            .is_some_and(|it| it.is(owner));
        exports.get(name).filter(|_| is_assigned).map(|export| with_meaning(export, meaning)).or(own)
    }

    fn own_member(&self, owner: &'a Symbol<'a>, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        owner.class();
        owner.member(name).map(|member| with_meaning(member, meaning))
    }
}

fn with_meaning<'a>(symbol: &'a Symbol<'a>, meaning: Meaning) -> &'a Symbol<'a> {
    if symbol.has(meaning) { symbol } else { symbol.namesake().unwrap_or(symbol) }
}
