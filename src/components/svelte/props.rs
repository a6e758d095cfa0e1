//! A component's props, from `$props()` or from `export let`.

use super::Component;
use super::code::{Code, Key};
use super::script::{Script, arguments_of};
use crate::base::names::is_identifier_name;
use crate::base::{Literal, Span};
use crate::syntax::ast::{Declarator, Expr, ExprKind, Modifiers, Pattern, PatternPart, Stmt};
use crate::syntax::types::{Keyword, TypeNode};

pub const ANY_OTHER: &str = "\n  [name: string]: any;";

pub enum Props {
    None,
    Type(Code),
    /// What stands in the braces of a `@type`.
    InDoc(Span),
}

/// `let { … } = $props()`
pub struct PropsRune<'a> {
    statement: &'a Stmt<'a>,
    variable: &'a Declarator<'a>,
    written: Option<&'a TypeNode<'a>>,
}

impl<'a> PropsRune<'a> {
    pub fn find(script: &Script<'a>) -> Option<PropsRune<'a>> {
        script.variables().find_map(|(statement, variable)| {
            variable.value.filter(|it| it.span.of(script.parsed.text).contains("$props"))?;
            let (value, asserted) = without_assertion(script.value_of(variable)?);
            let ExprKind::Call(call) = value.kind else { return None };
            let written = variable.ty.or(asserted).or(call.type_arguments.first().copied());
            call.callee.is_ident("$props").then_some(PropsRune { statement, variable, written })
        })
    }

    /// The union of the names that have `$bindable()`.
    pub fn bindings(&self, script: &Script<'a>) -> Code {
        let mut union = Code::default();
        for part in self.variable.pattern.parts() {
            let default = part.default.map(|it| without_assertion(script.parsed.expr(it)).0);
            if let Some(key) = part.key.filter(|_| default.is_some_and(|it| arguments_of(it, "$bindable").is_some())) {
                union.text(if union.is_empty() { "" } else { " | " }).string(key.name);
            }
        }
        if union.is_empty() { Code::of("\"\"") } else { union }
    }
}

fn without_assertion<'a>(expr: &'a Expr<'a>) -> (&'a Expr<'a>, Option<&'a TypeNode<'a>>) {
    match expr.without_parens().kind {
        ExprKind::As(inner, ty) => (without_assertion(inner).0, Some(ty)),
        ExprKind::Satisfies(inner, _) | ExprKind::NonNull(inner) => without_assertion(inner),
        _ => (expr.without_parens(), None),
    }
}

impl<'a> Component<'a> {
    pub(super) fn props(&self) -> Props {
        match &self.props_rune {
            Some(PropsRune { written: Some(ty), .. }) => Props::Type(self.types.written(ty)),
            Some(rune) => match self
                .instance
                .doc_type(rune.statement, rune.variable)
                .or_else(|| self.instance.doc_cast(rune.variable))
            {
                Some(ty) => Props::InDoc(ty),
                None => self.destructured_props(&rune.variable.pattern),
            },
            None if self.has_runes => Props::None,
            None => self.exported_props(),
        }
    }

    fn destructured_props(&self, pattern: &Pattern<'a>) -> Props {
        let (mut members, mut has_others) = (Code::default(), !matches!(pattern, Pattern::Object(..)));
        for part in pattern.parts() {
            match part {
                PatternPart { key: Some(key), pattern: Pattern::Name(_), rest: false, default }
                    if is_identifier_name(key.span.of(self.source)) =>
                {
                    let ty = default.map_or(Code::of("any"), |it| self.type_of_default(self.instance.parsed.expr(it)));
                    let key = Key { name: key.name, span: key.span, doc: self.instance.doc_at(key.span.start) };
                    members.member(key, default.is_some(), &ty);
                }
                _ => has_others = true,
            }
        }
        if has_others {
            members.text(ANY_OTHER);
        }
        if members.is_empty() { Props::None } else { Props::Type(members.in_braces()) }
    }

    /// A default only hints at what a parent may pass, so Svelte's tools take no more than its kind.
    fn type_of_default(&self, default: &Expr<'a>) -> Code {
        let value = arguments_of(default, "$bindable").map_or(Some(default), |it| it.first().copied());
        Code::of(match value.map_or(ExprKind::Other, |it| it.kind) {
            ExprKind::As(_, ty) => return self.types.written(ty),
            ExprKind::Ident(name) if name != "undefined" => return Code::type_of(name),
            ExprKind::Literal(Literal::BigInt(_)) => "any",
            ExprKind::Literal(_) if value.is_some_and(|it| it.span.of(self.source).starts_with('`')) => "any",
            ExprKind::Literal(literal) => Keyword::of(literal).text(),
            ExprKind::Function(function) if function.is(Modifiers::ARROW) => "Function",
            ExprKind::Object(_) => "{ [key: string]: any }",
            ExprKind::Array(_) => "any[]",
            _ => "any",
        })
    }

    /// Constants and functions are among them, since a parent can `bind:` to them.
    fn exported_props(&self) -> Props {
        let declared = self.types.named(&self.instance, "$$Props");
        let mut members = Code::default();
        for export in self.exports.iter().filter(|it| declared.is_none() || !it.is_writable) {
            let ty =
                if self.instance.is_js && !export.is_annotated { export.last_type() } else { export.ty(&self.types) };
            members.member(export.key, !export.is_required(), &ty);
        }
        match declared {
            Some(mut declared) if !members.is_empty() => {
                declared.text(" & ").code(&members.in_braces());
                Props::Type(declared)
            }
            Some(declared) => Props::Type(declared),
            None if self.uses("$$props") || self.uses("$$restProps") => {
                Props::Type(members.text(ANY_OTHER).in_braces())
            }
            None if members.is_empty() => Props::None,
            None => Props::Type(members.in_braces()),
        }
    }

    /// The members of its instance.
    pub(super) fn exposed(&self) -> Code {
        let has_all = self.has_runes || self.option("accessors") == Some(true);
        let mut members = Code::default();
        for export in self.exports.iter().filter(|it| has_all || !it.is_writable) {
            members.member(export.key, false, &export.ty(&self.types));
        }
        members
    }
}
