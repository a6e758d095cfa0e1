//! The type parameters in the attribute `generic`.

use super::script::{parse_in_place, written};
use crate::base::diagnostics::{Problem, component::malformed};
use crate::base::{Bump, Span};
use crate::components::ScriptLanguage;
use crate::syntax::ast::{Stmt, StmtKind};
use crate::syntax::types::{TypeNode, TypeParamNode};

/// Each text is empty without any, and else has its angle brackets.
#[derive(Default)]
pub struct Generic<'a> {
    pub text: &'a str,
    pub names: Vec<&'a str>,
    pub of_function: String,
    pub of_alias: String,
    pub arguments: String,
}

impl<'a> Generic<'a> {
    pub fn read(arena: &'a Bump, source: &'a str, span: Span) -> Result<Self, Problem> {
        let parsed = parse_in_place(arena, source, ["function f<", "\n>() {}"], span, ScriptLanguage::TypeScript)?;
        let [Stmt { kind: StmtKind::Function(function), .. }] = parsed.statements else {
            return Err(malformed(span, "`generic` must be a list of type parameters"));
        };
        let clause = |lead: &str, node: Option<&TypeNode>| {
            node.and_then(written).map_or(String::new(), |it| format!("{lead}{}", it.span.of(parsed.text)))
        };
        let list = |text: &dyn Fn(&TypeParamNode) -> String| {
            format!("<{}>", function.type_params.iter().map(text).collect::<Vec<_>>().join(", "))
        };
        let bounded = |it: &TypeParamNode| it.name.to_owned() + &clause(" extends ", it.constraint);
        Ok(Generic {
            text: span.of(source),
            names: function.type_params.iter().map(|it| it.name).collect(),
            of_function: list(&|it| [it.modifiers, &bounded(it), &clause(" = ", it.default)].concat()),
            of_alias: list(&bounded),
            arguments: list(&|it| it.name.to_owned()),
        })
    }
}
