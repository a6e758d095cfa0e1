//! The names by which a module exports a symbol.

use crate::base::Meaning;
use crate::base::names::is_identifier_name;
use crate::bind::{AssignedIn, DeclarationKind, Symbol};
use crate::program::{Found, Names};
use crate::syntax::ast::ExprKind;
use smallvec::{SmallVec, smallvec};

pub type ExportPath<'a> = SmallVec<[&'a str; 3]>;

/// The meaning to look a symbol up by. A constructor function is a type in the output alone.
pub fn meaning_in_source<'a>(names: &Names<'a>, symbol: &'a Symbol<'a>, meaning: Meaning) -> Meaning {
    if names.has(symbol, meaning) { meaning } else { Meaning::Value }
}

/// Whether `owner` exports `symbol` under `name`. It reads no more than that name needs.
pub fn exports_as<'a>(
    names: &Names<'a>,
    owner: &'a Symbol<'a>,
    name: &str,
    symbol: &'a Symbol<'a>,
    meaning: Meaning,
) -> bool {
    let meaning = meaning_in_source(names, symbol, meaning);
    let member = names.member(owner, name, meaning);
    names.meant(member, meaning).is_some_and(|it| it.is(symbol))
        || member.symbol().is_some_and(|it| holds_class(it, symbol))
}

/// `Outer.Inner = Inner` is declared as an export of the class, and so names its instances too.
fn holds_class<'a>(member: &'a Symbol<'a>, class: &'a Symbol<'a>) -> bool {
    let mut declarations = member.declarations();
    let (Some(only), None) = (declarations.next(), declarations.next()) else { return false };
    let Some(&ExprKind::Ident(name)) = only.simple_value().map(|value| &value.kind) else { return false };
    matches!(only.kind, DeclarationKind::Assigned(_, AssignedIn::Outside))
        && only.annotation().is_none()
        && class.class().is_some()
        && only.scope.symbol(name, Meaning::Value).is_some_and(|it| it.is(class))
}

/// The path from `module` to `symbol`, if that is its own name, `default`, or the module itself.
pub fn likely_path<'a>(
    names: &Names<'a>,
    module: &'a Symbol<'a>,
    symbol: &'a Symbol<'a>,
    meaning: Meaning,
) -> Option<ExportPath<'a>> {
    if module.is(symbol) {
        return Some(ExportPath::new());
    }
    if is_identifier_name(symbol.name) && exports_as(names, module, symbol.name, symbol, meaning) {
        return Some(smallvec![symbol.name]);
    }
    let assigned = names.export_assignment(module).and_then(|it| names.meant(Found::Symbol(it), meaning));
    if assigned.is_some_and(|it| it.is(symbol)) {
        return Some(ExportPath::new());
    }
    exports_as(names, module, "default", symbol, meaning).then(|| smallvec!["default"])
}

/// The path from `module` to `symbol` under any name, also through a module that it exports whole.
pub fn any_path<'a>(
    names: &Names<'a>,
    module: &'a Symbol<'a>,
    symbol: &'a Symbol<'a>,
    meaning: Meaning,
) -> Option<ExportPath<'a>> {
    let meaning = meaning_in_source(names, symbol, meaning);
    let index = names.export_index(module);
    if let Some(name) = index.name_of(symbol, meaning) {
        return Some(smallvec![name]);
    }
    let through = |&(outer, inner)| Some(smallvec![outer, names.export_index(inner).name_of(symbol, meaning)?]);
    index.modules.iter().find_map(through)
}
