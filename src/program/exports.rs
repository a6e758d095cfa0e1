//! What a module exports itself, and what its `export *`s bring. The latter is worked out once for all workers.

use super::cache::SymbolKey;
use super::{Found, Names};
use crate::base::Meaning;
use crate::base::diagnostics::{Problem, Severity};
use crate::bind::{DeclarationKind, EXPORT_ASSIGNMENT, File, Symbol};
use crate::syntax::ast::{Modifiers, StmtKind};
use crate::syntax::types::ModuleRef;
use rustc_hash::{FxHashMap, FxHashSet};

/// All that a module's `export *`s lead to, however deep.
#[derive(Default)]
pub(super) struct StarTable<'a> {
    pub list: Vec<(&'a str, &'a Symbol<'a>)>,
    by_name: FxHashMap<&'a str, &'a Symbol<'a>>,
    modules: FxHashSet<SymbolKey>,
    /// Some module on the way cannot be seen.
    pub has_gap: bool,
    /// Some module on the way is an ambient one or is installed, so that any file may add to it.
    pub leaves_project: bool,
}

type Star<'a> = (&'a File<'a>, &'a ModuleRef<'a>);

impl<'a> Names<'a> {
    pub(super) fn star_table(&self, module: &'a Symbol<'a>) -> &'a StarTable<'a> {
        self.star_tables.get_or(SymbolKey::of(module), || {
            let read = |&(file, from): &Star<'a>| _ = self.module(file, from);
            self.program.star_tables.get(module, || self.stars_of(module), read, |all| self.collect(module, all))
        })
    }

    /// Whether a list of the module's exports may be short of some: it has a syntax error, or `export =`.
    pub fn hides_exports(&self, module: &'a Symbol<'a>) -> bool {
        let shared = self.program.file(module.scope.file.id);
        let is_error = |problem: &Problem| problem.severity == Severity::Error;
        shared.is_some_and(|it| it.problems().iter().any(is_error)) || self.export_assignment(module).is_some()
    }

    /// Depth first, and the first export of a name wins.
    fn collect(&self, module: &'a Symbol<'a>, mut stars: Vec<Star<'a>>) -> StarTable<'a> {
        let mut table = StarTable::default();
        stars.reverse();
        while let Some((file, from)) = stars.pop() {
            let Found::Symbol(next) = self.module(file, from) else {
                table.has_gap = true;
                continue;
            };
            if next.is(module) || !table.modules.insert(SymbolKey::of(next)) {
                continue;
            }
            table.has_gap = table.has_gap || self.hides_exports(next);
            table.leaves_project = table.leaves_project || !next.is_module() || self.is_installed(next.scope.file);
            for (name, symbol) in self.declared_parts(next).into_iter().flat_map(own_exports) {
                if name != "default" && !table.by_name.contains_key(name) {
                    table.by_name.insert(name, symbol);
                    table.list.push((name, symbol));
                }
            }
            stars.extend(self.stars_of(next).into_iter().rev());
        }
        table
    }

    fn stars_of(&self, module: &'a Symbol<'a>) -> Vec<Star<'a>> {
        let mut stars = Vec::new();
        let mut add = |file, kind| {
            if let StmtKind::Export(list) = kind
                && list.names.first().is_some_and(|name| name.exported.is_none())
            {
                stars.extend(list.from.as_ref().map(|from| (file, from)));
            }
        };
        if module.is_module() {
            let file = module.scope.file;
            file.parsed.statements.iter().for_each(|statement| add(file, statement.kind));
            file.doc_exports().iter().for_each(|statement| add(file, statement.kind));
        }
        for declaration in self.declared_parts(module).iter().flat_map(|part| part.declarations()) {
            if let DeclarationKind::Namespace(_, scope) = declaration.kind {
                scope.statements().iter().for_each(|statement| add(scope.file, statement.kind));
            }
        }
        stars
    }
}

impl<'a> StarTable<'a> {
    pub fn get(&self, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        self.by_name.get(name).map(|symbol| with_meaning(symbol, meaning))
    }

    pub fn is_empty(&self) -> bool {
        self.modules.is_empty()
    }

    pub fn includes(&self, module: &Symbol) -> bool {
        self.modules.contains(&SymbolKey::of(module))
    }
}

/// What one part of a module, a namespace, an enum or a class has under a name. It may lack the meaning.
pub(super) fn own_export<'a>(part: &'a Symbol<'a>, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
    let symbol = if part.is_module() {
        part.scope.file.exports().get(name)
    } else {
        part.member(name).or_else(|| (name == "default").then(|| part.member_list().find(|it| is_default(it)))?)
    };
    symbol.map(|symbol| with_meaning(symbol, meaning))
}

/// In source order, without `export =`.
pub(super) fn own_exports<'a>(part: &'a Symbol<'a>) -> impl Iterator<Item = (&'a str, &'a Symbol<'a>)> {
    let of_file = part.is_module().then(|| part.scope.file.exports().entries());
    let of_others = of_file
        .is_none()
        .then(|| part.member_list().map(|member| (if is_default(member) { "default" } else { member.name }, member)));
    of_file.into_iter().flatten().chain(of_others.into_iter().flatten()).filter(|(name, _)| *name != EXPORT_ASSIGNMENT)
}

/// A block keeps `export default class A {}` under the name `A`.
fn is_default(member: &Symbol) -> bool {
    member.declarations().any(|it| it.modifiers.contains(Modifiers::DEFAULT))
}

fn with_meaning<'a>(symbol: &'a Symbol<'a>, meaning: Meaning) -> &'a Symbol<'a> {
    if symbol.has(meaning) { symbol } else { symbol.namesake().unwrap_or(symbol) }
}
