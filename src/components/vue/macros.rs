//! Finds the compiler macros of a `<script setup>`, where Vue looks for them: as a statement, or as a variable's value.

use super::script::{Script, bare, written};
use crate::base::diagnostics::{
    Problem,
    component::{malformed, unhandled},
};
use crate::base::{Literal, Span};
use crate::syntax::ast::{Call, Expr, ExprKind, Pattern, Property, Stmt, StmtKind};
use crate::syntax::types::Written;
use crate::syntax::walk::Node;

pub const NAMES: [&str; 7] =
    ["defineProps", "withDefaults", "defineEmits", "defineModel", "defineSlots", "defineExpose", "defineOptions"];

#[derive(Clone, Copy)]
pub struct Macro<'a> {
    pub call: &'a Call<'a>,
    /// The call, with any `withDefaults` around it.
    pub span: Span,
    /// Whether nothing, such as an assertion, stands around the call.
    pub is_bare: bool,
    /// What it is assigned to.
    pub pattern: Option<Pattern<'a>>,
    pub doc: Option<Span>,
}

#[derive(Default)]
pub struct Macros<'a> {
    pub props: Option<Macro<'a>>,
    /// The second argument of `withDefaults`.
    pub defaults: Option<&'a Expr<'a>>,
    pub emits: Option<Macro<'a>>,
    pub models: Vec<Macro<'a>>,
    pub slots: Option<Macro<'a>>,
    pub expose: Option<Macro<'a>>,
    pub options: Option<Macro<'a>>,
    pub template_refs: Vec<TemplateRef<'a>>,
    pub problems: Vec<Problem>,
}

/// `const input = useTemplateRef("name")`. It is no macro, but only the template tells its type.
pub struct TemplateRef<'a> {
    pub name: &'a str,
    /// Of the call.
    pub end: u32,
}

impl<'a> Macro<'a> {
    pub fn type_argument(&self, index: usize) -> Option<&'a Written<'a>> {
        written(self.call.type_arguments.get(index)?)
    }

    pub fn argument(&self) -> Option<&'a Expr<'a>> {
        self.call.arguments.first().copied()
    }

    /// The macro's name, where diagnostics point.
    pub fn place(&self) -> Span {
        self.call.callee.span
    }
}

impl<'a> Macros<'a> {
    pub fn of(script: &Script<'a>) -> Self {
        let mut macros = Macros::default();
        for statement in script.parsed.statements {
            let doc = || script.doc_before(statement.span.start);
            match statement.kind {
                StmtKind::Expr(expr) => macros.note(expr, None, &doc),
                StmtKind::Variables(_, variables) => {
                    for (value, pattern) in variables.iter().filter_map(|it| Some((it.value?, it.pattern))) {
                        let text = value.span.of(script.parsed.text);
                        if text.contains("define") {
                            macros.note(script.parsed.expr(value), Some(pattern), &doc);
                        }
                        if text.starts_with("useTemplateRef(")
                            && let ExprKind::Call(&Call { callee, arguments: [name], .. }) =
                                script.parsed.expr(value).kind
                            && let Some(name) = string(name).filter(|_| callee.is_ident("useTemplateRef"))
                        {
                            macros.template_refs.push(TemplateRef { name, end: value.span.end });
                        }
                    }
                }
                _ => {}
            }
            macros.note_misplaced(script, statement);
        }
        macros
    }

    /// Vue's compiler leaves `toRefs(defineProps())` as it is, and then it declares nothing.
    fn note_misplaced(&mut self, script: &Script<'a>, statement: &'a Stmt<'a>) {
        let text = statement.span.of(script.parsed.text);
        let is_placed = |expr: &'a Expr<'a>| macro_call(expr).is_some();
        let has_none = match statement.kind {
            _ if !text.contains("define") || !NAMES.iter().any(|name| text.contains(name)) => true,
            StmtKind::Expr(expr) => is_placed(expr),
            StmtKind::Variables(_, all) => {
                all.iter().any(|it| it.value.is_some_and(|it| is_placed(script.parsed.expr(it))))
            }
            _ => false,
        };
        if has_none {
            return;
        }
        Node::Stmt(statement).descend(&script.parsed, &mut |node| {
            let Node::Expr(expr) = node else { return true };
            let Some((name, call)) = macro_call(expr) else { return true };
            let (form, help) =
                (format!("`{name}` inside other code"), "call it at the top, alone or as a variable's value");
            self.problems.push(unhandled(call.callee.span, &form, "what it adds is not declared", help));
            false
        });
    }

    fn note(&mut self, expr: &'a Expr<'a>, pattern: Option<Pattern<'a>>, doc: &dyn Fn() -> Option<Span>) {
        let Some((mut name, mut call)) = macro_call(expr) else { return };
        if name == "withDefaults" {
            match call.arguments.first().and_then(|props| macro_call(props)) {
                Some(("defineProps", props)) if props.arguments.is_empty() => {
                    (self.defaults, name, call) = (call.arguments.get(1).copied(), "defineProps", props)
                }
                _ => return self.refuse(call, "`withDefaults` needs a `defineProps<Type>()` as its first argument"),
            }
        }
        let found = Macro { call, span: bare(expr).span, is_bare: bare(expr).span == expr.span, pattern, doc: doc() };
        let slot = match name {
            "defineModel" => return self.models.push(found),
            "defineProps" => &mut self.props,
            "defineEmits" => &mut self.emits,
            "defineSlots" => &mut self.slots,
            "defineExpose" => &mut self.expose,
            _ => &mut self.options,
        };
        if slot.replace(found).is_some() {
            self.refuse(call, &format!("A component can call `{name}` only once"));
        } else if matches!(name, "defineProps" | "defineEmits") && call.type_arguments.len() * call.arguments.len() > 0
        {
            self.refuse(call, &format!("`{name}` takes a type or a value, not both"));
        }
    }

    fn refuse(&mut self, call: &Call, message: &str) {
        self.problems.push(malformed(call.callee.span, message));
    }
}

fn macro_call<'a>(expr: &'a Expr<'a>) -> Option<(&'a str, &'a Call<'a>)> {
    match bare(expr).kind {
        ExprKind::Call(call @ &Call { callee: &Expr { kind: ExprKind::Ident(name), .. }, .. }) => {
            NAMES.contains(&name).then_some((name, call))
        }
        _ => None,
    }
}

pub fn string<'a>(expr: &'a Expr<'a>) -> Option<&'a str> {
    if let ExprKind::Literal(Literal::String(value)) = bare(expr).kind { Some(value) } else { None }
}

/// The names in `["a", "b"]`, each with its place.
pub fn listed_names<'a>(expr: &'a Expr<'a>) -> Option<Vec<(&'a str, Span)>> {
    let ExprKind::Array(items) = bare(expr).kind else { return None };
    items.iter().map(|item| Some((string(item)?, item.span))).collect()
}

/// Those of an object literal, or else none.
pub fn properties<'a>(expr: &'a Expr<'a>) -> &'a [Property<'a>] {
    if let ExprKind::Object(properties) = bare(expr).kind { properties } else { &[] }
}
