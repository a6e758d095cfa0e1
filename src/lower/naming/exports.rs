//! The names by which a module exports a symbol.

use crate::base::Meaning;
use crate::base::names::is_identifier_name;
use crate::bind::{AssignedIn, DeclarationKind, Symbol};
use crate::program::{Found, Names};
use crate::syntax::ast::ExprKind;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::cell::RefCell;
use std::rc::Rc;

pub type ExportPath<'a> = SmallVec<[&'a str; 3]>;

/// What the modules that have been searched export. One worker keeps it for a build.
#[derive(Default)]
pub struct ExportIndex<'a> {
    modules: RefCell<FxHashMap<*const Symbol<'a>, Rc<Exports<'a>>>>,
}

#[derive(Default)]
struct Exports<'a> {
    /// The first name of each symbol.
    names: FxHashMap<(*const Symbol<'a>, Meaning), &'a str>,
    /// The modules that it exports whole, as `export * as core` does.
    modules: Vec<(&'a str, &'a Symbol<'a>)>,
}

/// The symbol that a found name stands for in the end.
pub fn meant<'a>(names: &Names<'a>, found: Found<'a>, meaning: Meaning) -> Option<&'a Symbol<'a>> {
    Some(names.canonical(names.follow(found.symbol()?, meaning).symbol()?))
}

/// Whether `owner` exports `symbol` under `name`. It reads no more than that name needs.
pub fn exports_as<'a>(
    names: &Names<'a>,
    owner: &'a Symbol<'a>,
    name: &str,
    symbol: &'a Symbol<'a>,
    meaning: Meaning,
) -> bool {
    // A constructor function is a type in the output alone.
    let meaning = if names.has(symbol, meaning) { meaning } else { Meaning::Value };
    let member = names.member(owner, name, meaning);
    meant(names, member, meaning).is_some_and(|it| it.is(symbol))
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
    let assigned = names.export_assignment(module).and_then(|it| meant(names, Found::Symbol(it), meaning));
    if assigned.is_some_and(|it| it.is(symbol)) {
        return Some(ExportPath::new());
    }
    exports_as(names, module, "default", symbol, meaning).then(|| smallvec!["default"])
}

impl<'a> ExportIndex<'a> {
    /// The path from `module` to `symbol` under any name, also through a module that it exports whole.
    pub fn any_path(
        &self,
        names: &Names<'a>,
        module: &'a Symbol<'a>,
        symbol: &'a Symbol<'a>,
        meaning: Meaning,
    ) -> Option<ExportPath<'a>> {
        let key = (std::ptr::from_ref(symbol), if names.has(symbol, meaning) { meaning } else { Meaning::Value });
        let exports = self.of(names, module);
        if let Some(&name) = exports.names.get(&key) {
            return Some(smallvec![name]);
        }
        exports
            .modules
            .iter()
            .find_map(|&(outer, inner)| Some(smallvec![outer, *self.of(names, inner).names.get(&key)?]))
    }

    fn of(&self, names: &Names<'a>, module: &'a Symbol<'a>) -> Rc<Exports<'a>> {
        self.modules.borrow_mut().entry(module).or_insert_with(|| Rc::new(read(names, module))).clone()
    }
}

fn read<'a>(names: &Names<'a>, module: &'a Symbol<'a>) -> Exports<'a> {
    let mut exports = Exports::default();
    for &(name, _) in names.members(module).list.iter().filter(|(name, _)| is_identifier_name(name)) {
        for meaning in [Meaning::Type, Meaning::Value, Meaning::Namespace] {
            let Some(target) = meant(names, names.member(module, name, meaning), meaning) else { continue };
            let first = exports.names.entry((target, meaning)).or_insert(name);
            if name == target.name {
                *first = name;
            }
            if meaning == Meaning::Namespace && names.is_module(target) {
                exports.modules.push((name, target));
            }
        }
    }
    exports
}
