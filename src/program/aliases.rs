//! Follows imports, exports and dotted names to the symbol that they mean.

use super::cache::SymbolKey;
use super::{Found, Names};
use crate::base::Meaning;
use crate::bind::{Binding, Declaration, DeclarationKind, Scope, Symbol, Typedef};
use crate::jsdoc::TagKind;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::cursor::Cursor;
use crate::syntax::literals::string_value;
use crate::syntax::types::ModuleRef;
use smallvec::SmallVec;

/// A longer chain of aliases is not followed to its end, since it could use up the stack.
const MAX_DEPTH: u32 = 20_000;

impl<'a> Names<'a> {
    /// The canonical symbol that an alias ends at, or the symbol itself if it is none. It may lack the meaning.
    pub fn follow(&self, symbol: &'a Symbol<'a>, meaning: Meaning) -> Found<'a> {
        let declaration = symbol.declaration(meaning).or_else(|| symbol.declarations().next());
        let Some(declaration) = declaration.filter(|it| may_be_alias(it, meaning)) else {
            return Found::Symbol(self.canonical(symbol));
        };
        let key = (SymbolKey::of(symbol), meaning);
        let (known, depth, cycles) = (self.targets.get(&key), self.alias_depth.get(), self.cycles_met.get());
        if let Some(Some(target)) = known {
            return target;
        }
        if known.is_some() || depth > MAX_DEPTH {
            self.cycles_met.set(cycles.wrapping_add(1));
            return if known.is_some() { Found::Missing } else { Found::Unseen };
        }
        self.targets.set(key, None);
        self.alias_depth.set(depth + 1);
        let target = match self.alias_target(symbol, declaration, meaning) {
            Some(next) => next.and_then(|next| self.follow(next, meaning)),
            None => Found::Symbol(self.canonical(symbol)),
        };
        self.alias_depth.set(depth);
        // What was found inside a cycle depends on where that was entered.
        if self.cycles_met.get() == cycles {
            self.targets.set(key, Some(target));
        } else {
            self.targets.remove(&key);
        }
        target
    }

    /// The followed symbol that `a.b.c` or `require("x").b` names. Any other expression is [`Found::Missing`].
    pub fn entity(&self, scope: &'a Scope<'a>, expr: &'a Expr<'a>, meaning: Meaning) -> Found<'a> {
        let (root, names) = expr.member_chain();
        let mut path: SmallVec<[&'a str; 4]> = names.iter().map(|name| name.text).collect();
        if let Some(module) = root.required_module().filter(|_| scope.file.is_js()) {
            return self.required(scope.file, &module).and_then(|whole| self.follow_path(whole, &path, meaning));
        }
        let ExprKind::Ident(first) = root.kind else { return Found::Missing };
        path.insert(0, first);
        self.dotted_name(scope.innermost(root.span.start), &path, meaning)
    }

    /// The followed symbol at the end of some member names.
    pub fn follow_path(&self, root: &'a Symbol<'a>, path: &[&str], meaning: Meaning) -> Found<'a> {
        let meaning_at = |index| if index == path.len() { meaning } else { Meaning::Namespace };
        let mut found = self.follow(root, meaning_at(0));
        for (index, name) in (1..).zip(path) {
            found = match found {
                Found::Symbol(owner) => self.member(owner, name, meaning_at(index)),
                Found::Property(..) => return Found::Missing,
                other => return other,
            };
            found = found.and_then(|member| self.follow(member, meaning_at(index)));
        }
        found
    }

    /// The followed symbol of `a.b.c`. An alias takes whatever its first name is, so that may have another meaning.
    pub fn dotted_name(&self, scope: &'a Scope<'a>, path: &[&'a str], meaning: Meaning) -> Found<'a> {
        let Some((&first, rest)) = path.split_first() else { return Found::Missing };
        let wanted = if rest.is_empty() { meaning } else { Meaning::Namespace };
        let meanings = [wanted, Meaning::Value, Meaning::Type, Meaning::Namespace];
        let local = meanings.iter().find_map(|&meaning| self.lookup_local(scope, first, meaning));
        match local {
            Some(Binding::Symbol(root)) => self.follow_path(root, rest, meaning),
            None if first == "globalThis" && !rest.is_empty() => self.global_path(scope, rest, meaning),
            None if !matches!(first, "undefined" | "globalThis") => self.global_path(scope, path, meaning),
            _ => Found::Missing,
        }
    }

    fn global_path(&self, scope: &Scope, path: &[&'a str], meaning: Meaning) -> Found<'a> {
        let wanted = if path.len() == 1 { meaning } else { Meaning::Namespace };
        let meanings = [wanted, Meaning::Value, Meaning::Type, Meaning::Namespace];
        // The library's `Math` is the one that `Math.max` means, whatever other meanings the project gives it.
        let standard = meanings.iter().find_map(|&meaning| self.standard_global(path[0], meaning));
        match standard
            .or_else(|| meanings.iter().find_map(|&meaning| self.global_for(Some(scope.file), path[0], meaning)))
        {
            Some(root) => self.follow_path(root, &path[1..], meaning),
            None => self.undeclared(),
        }
    }

    /// `None` if the symbol turns out to be no alias.
    fn alias_target(
        &self,
        symbol: &'a Symbol<'a>,
        declaration: &'a Declaration<'a>,
        meaning: Meaning,
    ) -> Option<Found<'a>> {
        let scope = declaration.scope;
        match declaration.kind {
            DeclarationKind::Import(import) => Some(self.imported(scope.file, import, meaning)),
            DeclarationKind::Alias(path) => Some(self.dotted_name(scope, path, meaning)),
            DeclarationKind::Typedef(typedef) => Some(self.required(scope.file, &self.whole_module(typedef, scope)?)),
            _ => symbol
                .assigned_class()
                .map(Found::Symbol)
                .or_else(|| self.exported_entity(symbol, declaration, meaning)),
        }
    }

    /// What `export default a`, `export = a.b` or `exports.a = b` is another name for.
    fn exported_entity(
        &self,
        symbol: &'a Symbol<'a>,
        declaration: &'a Declaration<'a>,
        meaning: Meaning,
    ) -> Option<Found<'a>> {
        let is_export = symbol.is_listed() || symbol.parent.is_some_and(|parent| parent.is_module());
        let has_type = || declaration.typing_doc().is_some_and(|doc| doc.tag(TagKind::Type).is_some());
        if !is_export || symbol.declarations().nth(1).is_some() || (!symbol.is_whole_export() && has_type()) {
            return None;
        }
        let value = declaration.simple_value()?;
        match self.entity(declaration.scope, value, meaning) {
            found @ Found::Symbol(_) => Some(found),
            // `a.b` may be a property of a value, and then the export is a value of its own.
            _ if matches!(value.kind, ExprKind::Member(_)) => None,
            Found::Missing => None,
            found => Some(found),
        }
    }

    /// The module of `@typedef {import("x")} X`, which makes `X.A` the type `A` of that module.
    fn whole_module(&self, typedef: &Typedef<'a>, scope: &Scope<'a>) -> Option<ModuleRef<'a>> {
        let text = scope.file.text;
        let mut cursor = Cursor::new(text, typedef.tag().ty?, true, None);
        if !cursor.eat_word("import") || !cursor.eat(b'(') {
            return None;
        }
        let span = cursor.take_string()?;
        let module = ModuleRef { value: string_value(self.arena, text, span), span, attributes: "", is_require: false };
        (cursor.eat(b')') && cursor.at_end()).then_some(module)
    }
}

fn may_be_alias(declaration: &Declaration, meaning: Meaning) -> bool {
    match declaration.kind {
        DeclarationKind::Import(_) | DeclarationKind::Alias(_) => true,
        DeclarationKind::Assigned(..) | DeclarationKind::Property(_) => true,
        DeclarationKind::Typedef(_) => meaning == Meaning::Namespace,
        _ => false,
    }
}
