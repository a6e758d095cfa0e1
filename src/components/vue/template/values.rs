//! Attributes as code: an object of props, and the expressions in it.

use super::Template;
use crate::base::diagnostics::{Problem, component::malformed};
use crate::base::names::is_binding_name;
use crate::base::{Bump, Span};
use crate::components::vue::markup::{Attribute, Element};
use crate::components::vue::names::{self, camelized, key, quoted};
use crate::components::vue::script::parse_in_place;
use crate::syntax::ast::{ExprKind, Stmt, StmtKind};

const ANY: &str = "(null as any)";

impl<'a> Template<'_, 'a> {
    /// The attributes of an element, as an object.
    pub(super) fn object(&mut self, element: &'a Element<'a>, is_outlet: bool) {
        self.code.push("{");
        for attribute in &element.attributes {
            let (directive, name) = attribute.directive().unwrap_or(("", attribute.name));
            let value = attribute.value.filter(|value| !value.of(self.source).trim().is_empty());
            match (directive, name) {
                ("" | "bind", "name") if is_outlet => {}
                ("bind", "") => {
                    if let Some(value) = value.filter(|value| value.of(self.source) != "$attrs") {
                        self.code.push("...");
                        self.expression(value);
                        self.code.push(", ");
                    }
                }
                ("" | "bind" | "model", _) => {
                    self.property(attribute, directive, if name.is_empty() { "modelValue" } else { name })
                }
                ("on", _) if is_outlet && !name.is_empty() && !name.starts_with('[') => {
                    self.code.push_for(&format!("...{{ {}: ", key(&camelized(&format!("on-{name}")))), attribute.span);
                    self.handler(value);
                    self.code.push(" }, ");
                }
                _ => {}
            }
        }
        self.code.push("}");
    }

    fn property(&mut self, attribute: &Attribute<'a>, directive: &str, name: &'a str) {
        // Only these two may be given twice.
        let (before, after) = if matches!(name, "class" | "style") { ("...{ ", " }, ") } else { ("", ", ") };
        self.code.push(before);
        if name.starts_with('[') {
            self.code.push("[");
            self.argument(name);
            self.code.push("]: ");
        } else {
            self.code.push_advised(&format!("{}: ", key(&camelized(name))), attribute.span, super::HELP);
        }
        match (directive, attribute.value) {
            ("", _) if name == "style" => self.code.push("{}"),
            ("", Some(value)) => self.code.push(&quoted(value.of(self.source))),
            ("", None) => self.code.push("true"),
            _ => self.bound_value(attribute, name),
        }
        self.code.push(after);
    }

    /// `:open` is short for `:open="open"`.
    pub(super) fn bound_value(&mut self, attribute: &Attribute<'a>, name: &str) {
        match (attribute.value, camelized(name)) {
            (Some(value), _) => self.expression(value),
            (None, name) if is_binding_name(&name) => {
                self.code.push(&name);
                self.names.insert(name);
            }
            (None, _) => self.code.push(ANY),
        }
    }

    /// A directive's argument as a value: `a` is a string, and `[a]` an expression.
    pub(super) fn argument(&mut self, argument: &'a str) {
        match argument.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
            Some(inner) => self.expression(self.span_of(inner)),
            None => self.code.push(&quoted(argument)),
        }
    }

    /// A name or a function is the handler itself, and other code its body.
    fn handler(&mut self, value: Option<Span>) {
        let arena = Bump::new();
        let is_function = |value: &Span| {
            let parsed = parse_in_place(&arena, self.source, ["(", "\n)"], *value, self.code.language);
            parsed.is_ok_and(|parsed| match parsed.statements {
                [Stmt { kind: StmtKind::Expr(expr), .. }] => {
                    matches!(
                        expr.without_parens().kind,
                        ExprKind::Ident(_) | ExprKind::Member(_) | ExprKind::Function(_)
                    )
                }
                _ => false,
            })
        };
        match value.filter(is_function) {
            Some(value) => self.expression(value),
            None => self.code.push("null! as (...args: any[]) => void"),
        }
    }

    pub(super) fn expression(&mut self, span: Span) {
        if self.check(["(", "\n)"], span).is_none() {
            return self.code.push(ANY);
        }
        self.code.push("(");
        self.copy(span);
        self.code.push("\n)");
    }

    /// Reports code that would not parse between two texts, and so would take the whole translation with it.
    pub(super) fn check(&mut self, [before, after]: [&str; 2], span: Span) -> Option<()> {
        let mut text = before.to_owned();
        each_piece(span.of(self.source), &mut |piece, _| text.push_str(piece));
        let (arena, inner) = (Bump::new(), Span::between(before.len(), text.len()));
        let problem = match parse_in_place(&arena, &text, [before, after], inner, self.code.language) {
            Ok(parsed) if parsed.statements.len() == 1 => return Some(()),
            Ok(_) => malformed(span, "This is more than one expression"),
            Err(problem) => Problem { span, ..problem },
        };
        self.code.report(problem);
        None
    }

    pub(super) fn copy(&mut self, span: Span) {
        self.names.extend(names::words(span.of(self.source)).map(str::to_owned));
        each_piece(span.of(self.source), &mut |piece, is_written| match is_written {
            true => self.code.copy(self.source, self.span_of(piece)),
            false => self.code.push(piece),
        });
    }

    pub(super) fn span_of(&self, slice: &str) -> Span {
        let start = slice.as_ptr() as usize - self.source.as_ptr() as usize;
        Span::between(start, start + slice.len())
    }
}

/// Visits an attribute's value: the slices that are as written, and the character for each reference between them.
fn each_piece(mut value: &str, visit: &mut dyn FnMut(&str, bool)) {
    const REFERENCES: [(&str, &str); 7] = [
        ("&amp;", "&"),
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&#34;", "\""),
        ("&apos;", "'"),
        ("&#39;", "'"),
    ];
    let first = |value: &str| {
        let at_ampersand = |(at, _)| Some((at, REFERENCES.into_iter().find(|it| value[at..].starts_with(it.0))?));
        value.match_indices('&').find_map(at_ampersand)
    };
    while let Some((at, (reference, character))) = first(value) {
        visit(&value[..at], true);
        visit(character, false);
        value = &value[at + reference.len()..];
    }
    visit(value, true);
}
