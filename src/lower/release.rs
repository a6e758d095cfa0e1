//! The option `release`: what is tagged below it, in this file or another, and what needs that nonetheless.
//!
//! Each file's output leaves out its own. So a re-export of such a name must go too, and a use of it needs a copy.

use super::Lowerer;
use super::written::Within;
use crate::base::{Meaning, Span, diagnostics};
use crate::bind::{ClassShape, Declaration, DeclarationKind, File, ImportBinding, Origin, Scope, Symbol};
use crate::docs;
use crate::jsdoc::TagKind;
use crate::program::Found;
use crate::syntax::ast::{Imported, Stmt, StmtKind};
use crate::syntax::types::{ModuleRef, NameNode, TypeNode};
use crate::types::{Key, PropertyFlags};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;

/// The answers of [`Lowerer::is_unreleased`]. One that is being worked out is `false`, which ends a circle.
#[derive(Default)]
pub struct Unreleased<'a>(RefCell<FxHashMap<(*const Symbol<'a>, Option<Meaning>), bool>>);

impl<'a> Lowerer<'_, 'a> {
    #[inline]
    pub(super) fn has_release(&self) -> bool {
        self.options.release.is_some()
    }

    /// The tags of an installed package are about its own releases.
    #[inline]
    pub(super) fn is_below_release(&self, origin: Origin<'a>) -> bool {
        self.options.release.is_some_and(|lowest| {
            docs::release_of(origin) < lowest && origin.file.is_some_and(|file| !self.names.is_installed(file))
        })
    }

    /// Whether a symbol, or what it is another name for, is left out in one meaning or with `None` in all.
    #[inline]
    pub(super) fn is_unreleased(&self, symbol: &'a Symbol<'a>, meaning: Option<Meaning>) -> bool {
        self.has_release() && self.find_unreleased(symbol, meaning)
    }

    #[inline(never)]
    fn find_unreleased(&self, symbol: &'a Symbol<'a>, meaning: Option<Meaning>) -> bool {
        let key = (std::ptr::from_ref(symbol), meaning);
        if let Some(&known) = self.unreleased.0.borrow().get(&key) {
            return known;
        }
        self.unreleased.0.borrow_mut().insert(key, false);
        let wanted = meaning.filter(|&meaning| symbol.has(meaning));
        let mut declarations = symbol.declarations().filter(|it| wanted.is_none_or(|wanted| it.has(wanted))).peekable();
        let is_out = |it| self.is_wholly_stripped(symbol, it) || self.passes_on_unreleased(symbol, it, meaning);
        let answer = declarations.peek().is_some() && declarations.all(is_out);
        self.unreleased.0.borrow_mut().insert(key, answer);
        answer
    }

    fn passes_on_unreleased(&self, symbol: &'a Symbol<'a>, it: &'a Declaration<'a>, meaning: Option<Meaning>) -> bool {
        let file = it.scope.file;
        let is_export = symbol.is_listed() || symbol.parent.is_some_and(Symbol::is_module);
        let leads_to_one = match it.kind {
            DeclarationKind::Import(&ImportBinding { ref from, imported: Imported::Named(name), .. }) => {
                self.lacks_export(file, from, name, meaning)
            }
            DeclarationKind::Alias(&[local]) => {
                it.scope.symbols().get(local).is_some_and(|local| self.is_unreleased(local, meaning))
            }
            DeclarationKind::Assigned(..) | DeclarationKind::Property(_) if is_export => {
                let target = self.names.follow(symbol, meaning.unwrap_or(Meaning::Value)).symbol();
                target.is_some_and(|target| self.is_unreleased(target, meaning))
            }
            _ => false,
        };
        leads_to_one || (symbol.is_listed() && self.is_tagged_in_list(it))
    }

    /// `export { /** @beta */ a }`
    fn is_tagged_in_list(&self, export: &Declaration<'a>) -> bool {
        let statements = export.scope.statements();
        let statement = statements.get(statements.partition_point(|it| it.span.end <= export.at));
        let Some(Stmt { kind: StmtKind::Export(list), .. }) = statement else { return false };
        let name = list.names.iter().find(|name| name.exported.is_some_and(|it| it.span == export.key.span));
        name.is_some_and(|name| self.is_stripped(Origin { at: name.start, ..export.origin() }))
    }

    /// `@typedef {import("./a").A} A` is how JSDoc imports a type, so it goes with its original.
    pub(super) fn imports_unreleased(&self, declaration: &Declaration<'a>) -> bool {
        let DeclarationKind::Typedef(typedef) = declaration.kind else { return false };
        let scope = declaration.scope;
        matches!(Within::of(scope).tree(typedef.definition(scope.file).body), TypeNode::Name(name)
            if name.module.is_some() && self.unreleased_part(name, Meaning::Type, scope).is_some())
    }

    /// Whether the output of a module has lost an export that its source has.
    pub(super) fn lacks_export(
        &self,
        file: &'a File<'a>,
        from: &ModuleRef<'a>,
        name: &str,
        meaning: Option<Meaning>,
    ) -> bool {
        let module = self.has_release().then(|| self.names.module(file, from).symbol()).flatten();
        module.is_some_and(|module| self.lacks_member(module, name, meaning))
    }

    fn lacks_member(&self, owner: &'a Symbol<'a>, name: &str, meaning: Option<Meaning>) -> bool {
        let member = |owner| self.names.member(owner, name, meaning.unwrap_or(Meaning::Value));
        if self.names.is_installed(owner.scope.file) {
            return false;
        }
        let assigned = owner.is_module().then(|| self.names.export_assignment(owner)).flatten();
        let found = match member(owner) {
            Found::Symbol(found) => found,
            _ => return assigned.is_some_and(|it| self.is_unreleased(it, None)),
        };
        let is_own = |module: &'a Symbol<'a>| !module.is_module() || module.scope.file.exports().get(name).is_some();
        let is_out = |it: &'a Symbol<'a>| {
            let namesake = it.namesake().filter(|_| meaning.is_none());
            self.is_unreleased(it, meaning) && namesake.is_none_or(|it| self.is_unreleased(it, None))
        };
        if is_own(owner) || assigned.is_some() || is_out(found) {
            return is_out(found);
        }
        // It comes through `export *`, which may be tagged itself.
        let (mut next, mut seen, mut has_tagged_star) = (vec![owner], FxHashSet::default(), false);
        while let Some(module) = next.pop() {
            if is_own(module) && member(module).symbol().is_some() {
                return false;
            }
            let file = module.scope.file;
            for statement in file.parsed.statements.iter().filter(|_| module.is_module()) {
                let StmtKind::Export(list) = statement.kind else { continue };
                let Some(from) = list.from.filter(|_| list.names.iter().any(|it| it.exported.is_none())) else {
                    continue;
                };
                let Some(target) = self.names.module(file, &from).symbol() else { continue };
                let at = statement.span.start;
                if self.is_stripped(Origin { file: Some(file), at, name_at: at, tag: None }) {
                    has_tagged_star |= member(target).symbol().is_some();
                } else if seen.insert(std::ptr::from_ref(target)) {
                    next.push(target);
                }
            }
        }
        has_tagged_star
    }

    /// The first part of a dotted name that leads nowhere in the output. This file's own top-level names are kept.
    pub(super) fn unreleased_part(
        &self,
        name: &NameNode<'a>,
        meaning: Meaning,
        scope: &'a Scope<'a>,
    ) -> Option<&'a str> {
        let meaning_before = |rest: &[&str]| if rest.is_empty() { meaning } else { super::naming::leading(meaning) };
        let (mut owner, mut path) = match name.module {
            Some(module) => (self.names.module(scope.file, &module).symbol()?, name.path),
            None => {
                let (&first, rest) = name.path.split_first()?;
                let root = scope.symbol(first, meaning_before(rest)).or_else(|| scope.symbol(first, Meaning::Value))?;
                let is_kept = scope.file.is(self.file) && root.import().is_none();
                if !is_kept && self.is_unreleased(root, Some(meaning_before(rest))) {
                    return Some(first);
                }
                (root, rest)
            }
        };
        while let [part, rest @ ..] = path {
            owner = self.names.follow(owner, Meaning::Namespace).symbol()?;
            if self.lacks_member(owner, part, Some(meaning_before(rest))) {
                return Some(part);
            }
            (owner, path) = (self.names.member(owner, part, meaning_before(rest)).symbol()?, rest);
        }
        None
    }

    /// Warns if a written name needs something that is left out, and so cannot stay as it is.
    #[inline]
    pub(super) fn names_unreleased(&mut self, name: &NameNode<'a>, meaning: Meaning, scope: &'a Scope<'a>) -> bool {
        let part = if self.has_release() { self.unreleased_part(name, meaning, scope) } else { None };
        part.inspect(|part| self.warn_of_unreleased(part)).is_some()
    }

    /// As [`Lowerer::names_unreleased`], for the member in `Options["beta"]`.
    pub(super) fn indexes_unreleased(&mut self, object: &'a TypeNode<'a>, key: &'a str, scope: &'a Scope<'a>) -> bool {
        let property = self.ask().property(self.ask().written(object, scope), Key::Text(key));
        let is_out = property.is_some_and(|it| self.is_stripped(it.origin));
        if is_out {
            self.warn_of_unreleased(key);
        }
        is_out
    }

    /// Whether a symbol is left out itself, or with a namespace around it.
    pub(super) fn is_in_unreleased(&self, symbol: &'a Symbol<'a>, meaning: Meaning) -> bool {
        self.is_unreleased(symbol, Some(meaning))
            || std::iter::successors(symbol.parent, |it| it.parent).any(|it| self.is_unreleased(it, None))
    }

    /// For an inferred type whose name could not be written.
    pub(super) fn warn_if_unreleased(&mut self, symbol: &'a Symbol<'a>, meaning: Meaning) {
        if self.has_release() && self.is_in_unreleased(symbol, meaning) {
            self.warn_of_unreleased(symbol.name);
        }
    }

    /// Warns if a class could not do without a member that is left out: a base or an interface that it has requires it.
    pub(super) fn requires_unreleased(&mut self, member: &'a Symbol<'a>, class: &'a ClassShape<'a>) -> bool {
        let Some(first) = member.declarations().next().filter(|_| self.has_release() && member.is_instance_member())
        else {
            return false;
        };
        let tags = class.doc.into_iter().flat_map(|doc| doc.tags_of(None)).filter(|it| it.kind == TagKind::Implements);
        let implemented = class.node.map_or(&[][..], |node| node.implements).iter().copied();
        let implemented = implemented.chain(tags.filter_map(|tag| Some(self.file.tag_type(tag)?.ty)));
        let ask = self.ask();
        let promised = implemented.filter_map(|it| ask.property(ask.written(it, class.scope), Key::Text(member.name)));
        let inherited = ask.inherited(member).ok().flatten().filter(|it| it.is(PropertyFlags::ABSTRACT));
        let is_required =
            promised.chain(inherited).any(|it| !it.is(PropertyFlags::OPTIONAL) && !self.is_stripped(it.origin));
        if is_required && let Some(release) = self.options.release {
            self.problems.push(diagnostics::needs_unreleased(first.key.span, member.name, release));
        }
        is_required
    }

    #[cold]
    fn warn_of_unreleased(&mut self, name: &str) {
        self.warn_of_stripped(self.here.blame.name.span, name);
    }

    /// Something that is kept needs `name`, which `release` or `stripInternal` leaves out.
    pub(super) fn warn_of_stripped(&mut self, span: Span, name: &str) {
        self.problems.push(match self.options.release {
            Some(release) => diagnostics::needs_unreleased(span, name, release),
            None => diagnostics::needs_internal(span, name),
        });
    }
}
