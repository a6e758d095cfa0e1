//! What the instance script exports: the older syntax's props, and the members of a component's instance.

use super::code::{Code, Key};
use super::script::Script;
use super::types::Types;
use crate::base::Span;
use crate::components::common::declared_by;
use crate::syntax::ast::{Declarator, Ident, Modifiers, Pattern, Stmt, StmtKind, VariableKind};

pub struct Export<'a> {
    pub key: Key<'a>,
    pub local: &'a str,
    /// A parent can set it.
    pub is_writable: bool,
    pub is_annotated: bool,
    /// Its declaration, if that is a plain variable's.
    pub variable: Option<(&'a Stmt<'a>, &'a Declarator<'a>)>,
}

pub fn exports<'a>(script: &Script<'a>) -> Vec<Export<'a>> {
    let mut exports: Vec<Export> = Vec::new();
    for statement in script.statements() {
        match statement.kind {
            StmtKind::Export(list) if list.from.is_none() => {
                for name in list.names.iter().filter(|it| !it.type_only) {
                    let Some((local, exported)) = name.local.zip(name.exported) else { continue };
                    let doc = script.doc_at(name.start).or_else(|| script.doc_at(statement.span.start));
                    let export = export(script, local.text, exported, doc);
                    // After `export let a; export { a as b }`, the prop is `b` alone.
                    exports.retain(|it| !(it.is_writable && it.key.name == local.text && it.local == local.text));
                    exports.push(export);
                }
            }
            StmtKind::Variables(..) | StmtKind::Function(_) | StmtKind::Class(_) | StmtKind::Enum(_)
                if statement.modifiers.contains(Modifiers::EXPORT) =>
            {
                for name in declared_by(statement) {
                    // An overloaded function is declared several times.
                    if exports.iter().all(|it| it.key.name != name.text) {
                        exports.push(export(script, name.text, name, None));
                    }
                }
            }
            _ => {}
        }
    }
    exports
}

fn export<'a>(script: &Script<'a>, local: &'a str, name: Ident<'a>, doc: Option<Span>) -> Export<'a> {
    let declaration = script.statements().iter().find_map(|statement| {
        let is_value = !matches!(statement.kind, StmtKind::Interface(_) | StmtKind::TypeAlias(_));
        Some((statement, declared_by(statement).into_iter().find(|it| is_value && it.text == local)?))
    });
    let own_doc = || declaration.and_then(|(it, name)| script.doc_at(name.span.start).or(script.doc_at(it.span.start)));
    let is_writable = declaration
        .is_some_and(|(it, _)| matches!(it.kind, StmtKind::Variables(VariableKind::Let | VariableKind::Var, _)));
    let variable = script.variables().find(|(_, it)| matches!(it.pattern, Pattern::Name(name) if name.text == local));
    let is_annotated =
        variable.is_some_and(|(statement, it)| it.ty.is_some() || script.doc_type(statement, it).is_some());
    Export {
        is_annotated,
        key: Key { name: name.text, span: name.span, doc: doc.or_else(own_doc) },
        local,
        is_writable,
        variable,
    }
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
