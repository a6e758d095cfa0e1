//! Splits the instance script into what belongs to the module, and the body of a function.

use super::Component;
use super::code::Code;
use super::exports::Export;
use super::reactive;
use crate::base::diagnostics::{Problem, component::malformed};
use crate::base::{ColdSort, Literal, Span};
use crate::syntax::ast::{Expr, ExprKind, Modifiers, Stmt, StmtKind, UnaryOp};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Instance {
    /// Its imports, and the types that need none of its values.
    pub outer: Code,
    pub body: Code,
}

impl<'a> Component<'a> {
    pub(super) fn split_instance(&self, problems: &mut Vec<Problem>) -> Instance {
        let (script, mut outer, mut body) = (&self.instance, Code::default(), Code::default());
        let declared = [self.module.names(), script.names()].concat();
        self.declare_implicit(&declared, &mut outer, &mut body);
        let mut by_statement = FxHashMap::<u32, Vec<&Export>>::default();
        for (export, (statement, _)) in self.exports.iter().filter_map(|it| Some((it, it.variable?))) {
            by_statement.entry(statement.span.start).or_default().push(export);
        }
        let (mut declared, mut copied) = (FxHashSet::from_iter(declared), script.content.start);
        for statement in script.statements() {
            body.copy(Span::new(copied, statement.span.start));
            copied = statement.span.end;
            let props = by_statement.remove(&statement.span.start).unwrap_or_default();
            let is_default = statement.modifiers.contains(Modifiers::DEFAULT);
            match statement.kind {
                _ if is_default || matches!(statement.kind, StmtKind::ExportDefault(_)) => {
                    problems.push(default_export(statement))
                }
                StmtKind::Export(list) if list.from.is_none() && !list.names.iter().all(|it| it.type_only) => {}
                StmtKind::Import(_) | StmtKind::Export(_) | StmtKind::Namespace(_) => {
                    outer.text("\n").copy(self.with_directive(statement)).text(";");
                }
                StmtKind::Interface(declaration) | StmtKind::TypeAlias(declaration) => {
                    if let Some(moved) = self.types.moved(script, statement, declaration) {
                        outer.text("\n").code(&moved);
                    }
                    if self.types.stays(declaration.name.text) {
                        body.copy(self.without_export(statement));
                    }
                }
                StmtKind::Labeled("$", _) => _ = body.code(&reactive::statement(statement, &mut declared)),
                _ => self.copy_statement(statement, &props, &mut body),
            }
            body.text(if matches!(statement.kind, StmtKind::Function(_)) { "" } else { ";" });
            props.iter().for_each(|it| self.forget_value(it, &mut body));
        }
        body.copy(Span::new(copied, script.content.end)).text("\n");
        for export in self.exports.iter().filter(|it| !it.is_annotated) {
            body.text(&format!("var {} = {};", export.last_value(), export.local));
        }
        Instance { outer, body }
    }

    /// What the scripts can use and do not declare: stores' values, snippets, and `$$props` and its like.
    fn declare_implicit(&self, declared: &[&'a str], outer: &mut Code, body: &mut Code) {
        for (name, span) in reactive::stores(&self.tokens, &[declared, &reactive::targets(&self.instance)].concat()) {
            body.text_for(&format!("\nlet {name} = $$stored(() => {});", &name[1..]), span);
        }
        for (name, value) in [("$$props", "any"), ("$$restProps", "any"), ("$$slots", "boolean")] {
            if self.uses(name) {
                body.text(&format!("\nlet {name} = null as any as {{ [name: string]: {value} }};"));
            }
        }
        for &(name, head) in self.markup.snippets.iter().filter(|(name, _)| !declared.contains(name)) {
            let place = if self.module.mentions(name) { &mut *outer } else { &mut *body };
            place.text_for("\nfunction ", head).copy(head);
            place.text(": ReturnType<import(\"svelte\").Snippet> { return null as any; }");
        }
        body.text("\n");
    }

    /// A prop's default does not narrow it, since a parent may pass another value.
    fn forget_value(&self, export: &Export<'a>, body: &mut Code) {
        let Some((_, variable)) = export.variable.filter(|_| export.is_writable) else { return };
        let is_narrowed = match self.instance.value_of(variable).map(|it| it.without_parens().kind) {
            None | Some(ExprKind::Literal(Literal::Boolean(_))) => true,
            // In JavaScript it only makes the prop optional.
            Some(ExprKind::Ident("undefined")) => self.instance.is_js,
            _ => false,
        };
        if is_narrowed || export.is_annotated {
            body.text(&format!("{} = null as any;", export.local));
        }
    }

    /// In JavaScript, `export let a = void 0` only makes the prop optional, and `a` would be `undefined` for good.
    fn copy_statement(&self, statement: &Stmt, props: &[&Export<'a>], body: &mut Code) {
        let mut rest = self.without_export(statement);
        let untyped = props.iter().filter(|it| self.instance.is_js && it.is_writable && !it.is_annotated);
        let values = untyped.filter_map(|it| self.instance.value_of(it.variable?.1));
        let is_undefined = |it: &&Expr| matches!(it.kind, ExprKind::Unary(UnaryOp::Void, _));
        let mut ends: Vec<u32> = values.filter(is_undefined).map(|it| it.span.end).collect();
        ends.cold_sort();
        for end in ends {
            body.copy(Span::new(rest.start, end)).text(" as any");
            rest.start = end;
        }
        body.copy(rest);
    }

    fn without_export(&self, statement: &Stmt) -> Span {
        let is_exported = statement.modifiers.contains(Modifiers::EXPORT);
        let tokens = &self.instance.tokens;
        let keyword =
            tokens.get(tokens.partition_point(|it| it.span.start < statement.span.start)).filter(|_| is_exported);
        Span::new(
            keyword.filter(|it| it.text == "export").map_or(statement.span.start, |it| it.span.end),
            statement.span.end,
        )
    }

    /// A statement with the `// @ts-ignore` before it.
    fn with_directive(&self, statement: &Stmt) -> Span {
        let comments = &self.instance.parsed.comments;
        let directive =
            comments.before(statement.span.start).last().filter(|&it| comments.text(it).starts_with("// @ts-"));
        Span::new(directive.map_or(statement.span.start, |it| comments.spans[it].start), statement.span.end)
    }
}

pub fn default_export(statement: &Stmt) -> Problem {
    malformed(statement.span, "A component's script cannot have a default export: that is the component")
}
