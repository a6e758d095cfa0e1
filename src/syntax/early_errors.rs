//! Finds what parses and yet stops Node from loading a file: a name declared or exported twice, and its like.
//!
//! It looks at the top level and the heads of its declarations, so it parses no body. In TypeScript it counts only what
//! is left when the types are gone: overloads, merged declarations and a type beside a value are all fine.

use super::Parsed;
use super::ast::{
    Class, ClassMemberKind, Export, ExprKind, Function, Ident, Modifiers, Pattern, Stmt, StmtKind, VariableKind,
};
use crate::base::diagnostics::{self, Problem};
use crate::base::{ColdSort, Span};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::hash::Hash;

/// `is_declared` knows the top-level names, those of types and of JSDoc too.
pub fn early_errors(parsed: &Parsed, is_module: bool, is_declared: &dyn Fn(&str) -> bool) -> Vec<Problem> {
    if parsed.language.is_ambient || parsed.language.is_json {
        return Vec::new();
    }
    let (bindings, exports) = (Seen::new(parsed.statements.len()), Seen::new(parsed.statements.len()));
    let mut check = Check { parsed, is_module, bindings, exports, problems: Vec::new() };
    let is_kept = |statement: &&Stmt| !statement.modifiers.contains(Modifiers::DECLARE);
    parsed.statements.iter().filter(is_kept).for_each(|statement| check.statement(statement));
    // An export may stand above what it exports.
    for statement in parsed.statements {
        match statement.kind {
            StmtKind::Export(list) => check.export_list(list, is_declared),
            StmtKind::ExportDefault(value) => {
                let local = match parsed.expr_if(value, |_| false).map(|expr| expr.kind) {
                    Some(ExprKind::Ident(name)) => check.exported_as(name),
                    _ => Exported::Value,
                };
                check.export(default_of(statement), local);
            }
            _ => {}
        }
    }
    check.problems.cold_sort_by_key(|problem| problem.span);
    check.problems.dedup_by_key(|problem| problem.span);
    check.problems
}

struct Check<'p, 'a> {
    parsed: &'p Parsed<'a>,
    is_module: bool,
    bindings: Seen<&'a str, Binding>,
    exports: Seen<(&'a str, Exported), Span>,
    problems: Vec<Problem>,
}

/// A map that allocates nothing for a small file.
struct Seen<K, V> {
    few: SmallVec<[(K, V); 8]>,
    rest: FxHashMap<K, V>,
    expected: usize,
}

impl<K: Copy + Eq + Hash, V: Copy> Seen<K, V> {
    fn new(expected: usize) -> Self {
        Seen { few: SmallVec::new(), rest: FxHashMap::default(), expected }
    }

    fn get(&self, key: K) -> Option<V> {
        self.few.iter().find(|it| it.0 == key).map(|it| it.1).or_else(|| self.rest.get(&key).copied())
    }

    fn insert(&mut self, key: K, value: V) -> Option<V> {
        if let Some((_, old)) = self.few.iter_mut().find(|it| it.0 == key) {
            return Some(std::mem::replace(old, value));
        }
        if self.few.len() < self.few.inline_size() {
            self.few.push((key, value));
            return None;
        }
        self.rest.reserve(std::mem::take(&mut self.expected));
        self.rest.insert(key, value)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Binding {
    /// A `var`, or a script's function: these may be repeated.
    Hoisted,
    Lexical,
    /// In TypeScript. It may be a type, which a local value can stand beside.
    Import,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Exported {
    Value,
    MaybeType,
}

impl<'a> Check<'_, 'a> {
    fn statement(&mut self, statement: &'a Stmt<'a>) {
        match statement.kind {
            StmtKind::Import(import) => {
                let binding = if self.parsed.language.has_annotations { Binding::Import } else { Binding::Lexical };
                import.names.unwrap_or_default().iter().for_each(|name| self.bind(name.local, binding));
            }
            StmtKind::Variables(kind, list) => {
                let binding = if kind == VariableKind::Var { Binding::Hoisted } else { Binding::Lexical };
                for variable in list {
                    let needs_value = kind == VariableKind::Const || !matches!(variable.pattern, Pattern::Name(_));
                    if needs_value && variable.value.is_none() {
                        self.report(variable.pattern.span(), "This declaration needs an initializer");
                    }
                    variable.pattern.each_name(&mut |name| self.declare(Some(name), binding, statement));
                }
            }
            StmtKind::Function(function) if function.has_body() => {
                let binding = if self.is_module { Binding::Lexical } else { Binding::Hoisted };
                self.declare(function.name, binding, statement);
                self.parameters(function, self.is_module);
            }
            StmtKind::Class(class) => {
                self.declare(class.name, Binding::Lexical, statement);
                self.class(class);
            }
            _ => self.code(statement),
        }
    }

    /// A statement that runs at the top level, and those in its blocks.
    fn code(&mut self, statement: &'a Stmt<'a>) {
        let start = Span::new(statement.span.start, statement.span.start + "return".len() as u32);
        if self.is_module && matches!(statement.kind, StmtKind::Return(_)) {
            self.report(start, "A module cannot `return` outside a function");
        }
        statement.each_statement(&mut |inner| {
            if inner.modifiers.contains(Modifiers::EXPORT)
                || matches!(inner.kind, StmtKind::Import(_) | StmtKind::Export(_) | StmtKind::ExportDefault(_))
            {
                self.report(inner.span, "Imports and exports must be at the top level");
            }
            if let StmtKind::Variables(VariableKind::Var, list) = inner.kind {
                list.iter().for_each(|it| it.pattern.each_name(&mut |name| self.bind(name, Binding::Hoisted)));
            }
            self.code(inner);
        });
    }

    fn declare(&mut self, name: Option<Ident<'a>>, binding: Binding, statement: &Stmt) {
        let known = self.problems.len();
        name.inspect(|&name| self.bind(name, binding));
        if statement.modifiers.contains(Modifiers::DEFAULT) {
            self.export(default_of(statement), Exported::Value);
        } else if statement.modifiers.contains(Modifiers::EXPORT) && self.problems.len() == known {
            name.inspect(|&name| self.export(name, Exported::Value));
        }
    }

    fn bind(&mut self, name: Ident<'a>, binding: Binding) {
        let Some(earlier) = self.bindings.insert(name.text, binding) else { return };
        let is_beside_import = (earlier == Binding::Import) != (binding == Binding::Import);
        if !is_beside_import && (earlier, binding) != (Binding::Hoisted, Binding::Hoisted) {
            self.declared_twice(name);
        }
    }

    fn export_list(&mut self, list: &Export<'a>, is_declared: &dyn Fn(&str) -> bool) {
        for name in list.names {
            let local = name.local.filter(|_| list.from.is_none());
            if let Some(local) = local.filter(|local| !is_declared(local.text)) {
                self.report(local.span, &format!("`{}` is exported, but this file does not declare it", local.text));
            }
            if let Some(exported) = name.exported.filter(|_| !name.type_only) {
                self.export(exported, self.exported_as(local.map_or("", |local| local.text)));
            }
        }
    }

    fn exported_as(&self, local: &'a str) -> Exported {
        let is_value = || self.bindings.get(local).is_some_and(|binding| binding != Binding::Import);
        if !self.parsed.language.has_annotations || is_value() { Exported::Value } else { Exported::MaybeType }
    }

    fn export(&mut self, name: Ident<'a>, exported: Exported) {
        if let Some(other) = self.exports.insert((name.text, exported), name.span) {
            self.report(name.span.max(other), &format!("`{}` is exported twice", name.text));
        }
    }

    fn class(&mut self, class: &Class<'a>) {
        let mut has_constructor = false;
        for member in class.members {
            match member.kind {
                ClassMemberKind::Constructor(function) if function.has_body() => {
                    if std::mem::replace(&mut has_constructor, true) {
                        self.report(member.key.span, "A class can have only one constructor");
                    }
                    self.parameters(function, true);
                }
                ClassMemberKind::Method(function) if function.has_body() => self.parameters(function, true),
                ClassMemberKind::Getter(function) if !function.params.is_empty() => {
                    self.report(member.key.span, "A getter cannot have parameters");
                }
                ClassMemberKind::Setter(function) if !matches!(function.params, [only] if !only.rest) => {
                    self.report(member.key.span, "A setter must have one parameter");
                }
                _ => {}
            }
        }
    }

    fn parameters(&mut self, function: &Function<'a>, is_strict: bool) {
        let [others @ .., _] = function.params else { return };
        if let Some(rest) = others.iter().find(|param| param.rest) {
            self.report(rest.pattern.span(), "A rest parameter must be the last");
        }
        if !is_strict {
            return;
        }
        let mut names = SmallVec::<[Ident; 8]>::new();
        function.params.iter().for_each(|param| param.pattern.each_name(&mut |name| names.push(name)));
        names.sort_unstable_by_key(|name| (name.text.len(), name.text, name.span));
        names.windows(2).filter(|pair| pair[0].text == pair[1].text).for_each(|pair| self.declared_twice(pair[1]));
    }

    fn declared_twice(&mut self, name: Ident) {
        self.report(name.span, &format!("`{}` is already declared", name.text));
    }

    #[cold]
    fn report(&mut self, span: Span, message: &str) {
        self.problems.push(diagnostics::syntax_error(span, message));
    }
}

/// The name that `export default` exports, at the statement's first word.
fn default_of(statement: &Stmt) -> Ident<'static> {
    Ident { text: "default", span: Span::new(statement.span.start, statement.span.start + "export".len() as u32) }
}
