//! What the name in a written type means, with JSDoc's wider rules.

use super::{Found, Names};
use crate::base::Meaning;
use crate::bind::{Binding, File, Scope, Symbol};
use crate::syntax::ast::FunctionBody;
use crate::syntax::types::{NameNode, TypeParamNode};
use crate::syntax::vector;

#[derive(Clone, Copy)]
pub enum Named<'a> {
    TypeParam(&'a TypeParamNode<'a>, &'a Scope<'a>),
    /// Followed. It has a type meaning, or is a class or a constructor function.
    Type(&'a Symbol<'a>),
    /// In JSDoc only: a value, and the names of the properties that remain.
    Value(&'a Symbol<'a>, &'a [&'a str]),
    Unseen,
    Untyped,
    Missing,
}

impl<'a> Names<'a> {
    /// For a name without `typeof`. Those that mean something else in JSDoc, as `String` does, are left to the caller.
    pub fn type_name(&self, scope: &'a Scope<'a>, name: &NameNode<'a>, in_doc: bool) -> Named<'a> {
        if let Some(module) = &name.module {
            let named = self.type_at(self.required(scope.file, module), name.path, in_doc);
            return match (named, name.path) {
                // Declarations name a CommonJS module's value so, and authors copy that.
                (Named::Missing | Named::Value(_, ["default", ..]), ["default", rest @ ..])
                    if in_doc && self.has_synthetic_default(scope.file, module) =>
                {
                    self.type_at(self.required(scope.file, module), rest, in_doc)
                }
                _ => named,
            };
        }
        let Some((&first, path)) = name.path.split_first() else { return Named::Missing };
        if let Some(path) = exported_path(scope.file, first, path) {
            let module = scope.file.module();
            return self.type_at(Found::Symbol(self.export_assignment(module).unwrap_or(module)), path, in_doc);
        }
        let meaning_before = |path: &[&str]| if path.is_empty() { Meaning::Type } else { Meaning::Namespace };
        let (binding, path) = match (first, path) {
            ("globalThis", [first, path @ ..]) => {
                let as_value = || self.global_for(Some(scope.file), first, Meaning::Value).filter(|_| in_doc);
                (
                    self.global_for(Some(scope.file), first, meaning_before(path))
                        .or_else(as_value)
                        .map(Binding::Symbol),
                    path,
                )
            }
            _ if in_doc => (self.lookup_in_doc(scope, first, meaning_before(path)), path),
            _ => (self.lookup(scope, first, meaning_before(path)), path),
        };
        match binding {
            Some(Binding::TypeParam(param, scope)) => Named::TypeParam(param, scope),
            Some(Binding::Symbol(symbol)) => match self.type_at(Found::Symbol(symbol), path, in_doc) {
                // An imported value hides no type: `import { File } from "./shims.js"` leaves the global interface.
                Named::Missing
                    if path.is_empty()
                        && symbol.import().is_some()
                        && self.follow(symbol, Meaning::Value).symbol().is_some()
                        && let Some(global) = self.global_for(Some(scope.file), first, Meaning::Type) =>
                {
                    self.type_at(Found::Symbol(global), path, in_doc)
                }
                named => named,
            },
            None => self.type_at(self.undeclared(), path, in_doc),
        }
    }

    /// In JSDoc a value can name a type, and a class or a typedef of a module can stand before a dot.
    pub fn lookup_in_doc(&self, scope: &'a Scope<'a>, name: &'a str, meaning: Meaning) -> Option<Binding<'a>> {
        if let Some(binding) = self.lookup_local(scope, name, meaning) {
            return Some(binding);
        }
        let as_type = if meaning == Meaning::Namespace { scope.symbol(name, Meaning::Type) } else { None };
        let local = as_type.or_else(|| scope.symbol(name, Meaning::Value));
        // A global type wins over a local value, as in `const Request = globalThis.Request`.
        let symbol = local
            .filter(|local| meaning == Meaning::Namespace || local.class().is_some())
            .or_else(|| self.standard_global(name, meaning))
            .or_else(|| local.is_none().then(|| declared_in_body(scope, name))?)
            .or_else(|| self.global_for(Some(scope.file), name, meaning))
            .or(local)
            .or_else(|| self.global_for(Some(scope.file), name, Meaning::Value));
        symbol.map(|symbol| Binding::Symbol(self.canonical(symbol)))
    }

    /// The type that some member names lead to.
    fn type_at(&self, root: Found<'a>, mut path: &'a [&'a str], in_doc: bool) -> Named<'a> {
        let meaning_before = |path: &[&str]| if path.is_empty() { Meaning::Type } else { Meaning::Namespace };
        let mut found = root;
        loop {
            let symbol = match found.and_then(|symbol| self.follow(symbol, meaning_before(path))) {
                Found::Symbol(symbol) => symbol,
                Found::Property(value, name) if in_doc => {
                    return Named::Value(value, self.arena.alloc_slice_copy(&[&[name], path].concat()));
                }
                Found::Property(..) | Found::Missing => return Named::Missing,
                Found::Unseen => return Named::Unseen,
                Found::Untyped => return Named::Untyped,
            };
            let is_value = || in_doc && (symbol.is_module() || self.has(symbol, Meaning::Value));
            let Some((name, rest)) = path.split_first() else {
                return match self.has(symbol, Meaning::Type) || symbol.class().is_some() {
                    true => Named::Type(symbol),
                    false if is_value() => Named::Value(symbol, &[]),
                    false => Named::Missing,
                };
            };
            found = self.member(symbol, name, meaning_before(rest));
            if matches!(found, Found::Missing) && !self.is_module(symbol) && is_value() {
                return Named::Value(symbol, path);
            }
            path = rest;
        }
    }
}

/// A function's own doc comment can name a class, a function or a typedef at the top of its body.
fn declared_in_body<'a>(scope: &'a Scope<'a>, name: &str) -> Option<&'a Symbol<'a>> {
    let (function, context) = scope.ancestors().find_map(|scope| Some((scope, scope.context()?)))?;
    let FunctionBody::Block(body) = context.function.body else { return None };
    let text = scope.file.text;
    let is_declaration = |at: u32| {
        let before = text[..at as usize].trim_ascii_end();
        ["class", "function", "@typedef", "@callback", "}"].iter().any(|word| before.ends_with(word))
    };
    vector::places_of(text, body.span, name).any(is_declaration).then(|| function.body().symbols().get(name))?
}

/// The `a.b` of `exports.a.b` and `module.exports.a.b` in a CommonJS file.
fn exported_path<'a>(file: &File, first: &str, path: &'a [&'a str]) -> Option<&'a [&'a str]> {
    match (first, path) {
        ("module", ["exports", rest @ ..]) | ("exports", rest) if file.is_js() && !file.is_es_module => Some(rest),
        _ => None,
    }
}
