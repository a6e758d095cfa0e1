//! What the instance script exports: the older syntax's props, and the members of a component's instance.

use super::code::{Code, Key};
use super::script::Script;
use super::types::Types;
use crate::base::Span;
use crate::components::common::declared_by;
use crate::syntax::ast::{Declarator, Ident, Modifiers, Pattern, Stmt, StmtKind, VariableKind};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Export<'a> {
    pub key: Key<'a>,
    pub local: &'a str,
    /// A parent can set it.
    pub is_writable: bool,
    pub is_annotated: bool,
    /// Its declaration, if that is a plain variable's.
    pub variable: Option<(&'a Stmt<'a>, &'a Declarator<'a>)>,
}

/// Where a value is first declared, and its variable if that is a plain one.
type Declaration<'a> = (&'a Stmt<'a>, Ident<'a>, Option<&'a Declarator<'a>>);

pub fn exports<'a>(script: &Script<'a>) -> Vec<Export<'a>> {
    let (mut exports, mut seen, mut renamed) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
    let declarations = declarations(script);
    let export = |local, name, doc| export(script, local, declarations.get(local).copied(), name, doc);
    for statement in script.statements() {
        match statement.kind {
            StmtKind::Export(list) if list.from.is_none() => {
                for name in list.names.iter().filter(|it| !it.type_only) {
                    let Some((local, exported)) = name.local.zip(name.exported) else { continue };
                    let doc = script.doc_at(name.start).or_else(|| script.doc_at(statement.span.start));
                    // After `export let a; export { a as b }`, the prop is `b` alone.
                    if seen.contains(local.text) && local.text != exported.text {
                        renamed.insert(local.text);
                    }
                    if seen.insert(exported.text) {
                        exports.push(export(local.text, exported, doc));
                    }
                }
            }
            StmtKind::Variables(..) | StmtKind::Function(_) | StmtKind::Class(_) | StmtKind::Enum(_)
                if statement.modifiers.contains(Modifiers::EXPORT) =>
            {
                // An overloaded function is declared several times.
                let names = declared_by(statement).into_iter().filter(|name| seen.insert(name.text));
                exports.extend(names.map(|name| export(name.text, name, None)));
            }
            _ => {}
        }
    }
    exports.retain(|it| !(it.is_writable && it.key.name == it.local && renamed.contains(it.local)));
    exports
}

fn declarations<'a>(script: &Script<'a>) -> FxHashMap<&'a str, Declaration<'a>> {
    let mut all = FxHashMap::default();
    for (statement, variable) in script.variables() {
        if let Pattern::Name(name) = variable.pattern {
            all.entry(name.text).or_insert((statement, name, Some(variable)));
        }
    }
    let is_value = |it: &&Stmt| !matches!(it.kind, StmtKind::Interface(_) | StmtKind::TypeAlias(_));
    for statement in script.statements().iter().filter(is_value) {
        declared_by(statement).into_iter().for_each(|name| _ = all.entry(name.text).or_insert((statement, name, None)));
    }
    all
}

fn export<'a>(
    script: &Script<'a>,
    local: &'a str,
    declaration: Option<Declaration<'a>>,
    name: Ident<'a>,
    doc: Option<Span>,
) -> Export<'a> {
    let own_doc =
        || declaration.and_then(|(it, name, _)| script.doc_at(name.span.start).or(script.doc_at(it.span.start)));
    let is_writable = declaration
        .is_some_and(|(it, ..)| matches!(it.kind, StmtKind::Variables(VariableKind::Let | VariableKind::Var, _)));
    let variable = declaration.and_then(|(statement, _, variable)| Some((statement, variable?)));
    let is_annotated =
        variable.is_some_and(|(statement, it)| it.ty.is_some() || script.doc_type(statement, it).is_some());
    let key = Key { name: name.text, span: name.span, doc: doc.or_else(own_doc) };
    Export { key, local, is_writable, is_annotated, variable }
}

impl<'a> Export<'a> {
    pub fn ty(&self, types: &Types) -> Code {
        match self.variable.and_then(|(_, it)| it.ty) {
            Some(ty) => types.written(ty),
            None if self.is_writable && !self.is_annotated => self.last_type(),
            None => Code::type_of(self.local),
        }
    }

    /// What it holds at the end of the script, widened: `null` after `export let a = null`.
    pub fn last_type(&self) -> Code {
        Code::type_of(&self.last_value())
    }

    pub fn last_value(&self) -> String {
        format!("$$last_{}", self.local)
    }

    pub fn is_required(&self) -> bool {
        self.variable.is_some_and(|(_, it)| it.value.is_none())
    }
}
