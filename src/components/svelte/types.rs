//! The component's type parameters, and the types of its instance script.
//!
//! A type that needs no value of the script moves to the module, where it is declared as written. If it uses the
//! component's type parameters, it takes them along: `interface Props { item: T }` becomes `Props<T>`.

use super::code::Code;
use super::markup::{ScriptTag, Value, attribute};
use super::script::Script;
use crate::base::diagnostics::{Problem, component::malformed};
use crate::base::{Bump, Span};
use crate::components::common::declared_by;
use crate::syntax::ast::{Stmt, StmtKind, TypeDeclaration};
use crate::syntax::cursor::Cursor;
use crate::syntax::types::parse::{Scratch, scan};
use crate::syntax::types::{NoteKind, TypeNode, Written};
use rustc_hash::FxHashSet;

pub struct Types<'a> {
    source: &'a str,
    params: Vec<Param<'a>>,
    /// The names that only the instance script's function has.
    inner: FxHashSet<&'a str>,
    /// The types that use the component's type parameters.
    generic: FxHashSet<&'a str>,
}

struct Param<'a> {
    is_const: bool,
    name: Span,
    constraint: Option<&'a Written<'a>>,
    default: Option<&'a Written<'a>>,
}

/// What a list of type parameters is written for.
#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Signature,
    Component,
    /// It may have parameters of its own after these, so they have no defaults.
    MovedType,
}

impl<'a> Types<'a> {
    /// `others` are values that the function declares beside the script's.
    pub fn new(
        arena: &'a Bump,
        source: &'a str,
        script: &Script<'a>,
        module: &Script<'a>,
        others: &[&'a str],
    ) -> Types<'a> {
        let params = script.types().filter_map(|(_, it)| declared_param(arena, source, it)).collect();
        let is_value = |it: &&Stmt| {
            matches!(it.kind, StmtKind::Variables(..) | StmtKind::Function(_) | StmtKind::Class(_) | StmtKind::Enum(_))
        };
        let values = script.statements().iter().filter(is_value).flat_map(declared_by).map(|it| it.text);
        let taken = module.names();
        let hiding = script.types().map(|(_, it)| it.name.text).filter(|it| taken.contains(it));
        let inner = values.chain(hiding).chain(others.iter().copied()).collect();
        Types { source, params, inner, generic: FxHashSet::default() }
    }

    /// Reads the attribute `generics`, and sorts the script's types.
    pub fn settle(&mut self, arena: &'a Bump, script: &Script<'a>, tag: Option<&ScriptTag>) -> Option<Problem> {
        let mut problem = None;
        if let Some(Value::Text(span)) = tag.and_then(|it| attribute(&it.attributes, "generics")).map(|it| it.value) {
            match listed_params(arena, self.source, span) {
                Some(params) => self.params.extend(params),
                None => problem = Some(malformed(span, "This is not a list of type parameters")),
            }
        }
        let mut generic: FxHashSet<_> = self.params.iter().map(|it| it.name.of(self.source)).collect();
        let types: Vec<_> = script.types().map(|(_, it)| (it.name.text, script.parsed.written(it))).collect();
        for set in [&mut self.inner, &mut generic] {
            while let Some((name, _)) = types.iter().find(|(name, written)| {
                !set.contains(name) && written.is_some_and(|it| names(it).any(|it| set.contains(it.of(self.source))))
            }) {
                set.insert(name);
            }
        }
        generic.retain(|name| !self.is_param(name));
        self.generic = generic;
        problem
    }

    pub fn is_generic(&self) -> bool {
        !self.params.is_empty()
    }

    fn is_param(&self, name: &str) -> bool {
        self.params.iter().any(|it| it.name.of(self.source) == name)
    }

    /// Whether the function needs this declaration too.
    pub fn stays(&self, name: &str) -> bool {
        !self.is_param(name) && (self.inner.contains(name) || self.generic.contains(name))
    }

    /// The declaration as the module has it, if it moves there.
    pub fn moved(&self, script: &Script<'a>, statement: &Stmt, declaration: &TypeDeclaration<'a>) -> Option<Code> {
        let name = declaration.name;
        let written = script.parsed.written(declaration)?;
        if self.inner.contains(name.text) || self.is_param(name.text) {
            return None;
        }
        let mut code = Code::default();
        let mut rest = Span::new(name.span.end, statement.span.end);
        code.copy(Span::new(script.with_comments(statement).start, rest.start));
        if self.generic.contains(name.text) {
            let has_own = written.span.of(self.source).starts_with('<');
            code.text("<").code(&self.param_list(Owner::MovedType)).text(if has_own { ", " } else { ">" });
            rest.start = if has_own { written.span.start + 1 } else { rest.start };
        }
        code.code(&self.copy(written, rest));
        Some(code)
    }

    /// A type that the instance script writes.
    pub fn written(&self, node: &TypeNode) -> Code {
        match node {
            TypeNode::Text(written) => self.copy(written, written.span),
            TypeNode::Keyword(keyword) => Code::of(keyword.text()),
            _ => Code::of("any"),
        }
    }

    /// A type of the instance script, such as `$$Props`.
    pub fn named(&self, script: &Script<'a>, name: &str) -> Option<Code> {
        let (_, declaration) = script.types().find(|(_, it)| it.name.text == name)?;
        let mut code = Code::default();
        code.copy(declaration.name.span).needs_instance = self.inner.contains(name);
        if self.generic.contains(name) {
            code.arguments(self.arguments());
        }
        Some(code)
    }

    /// `span`, which may be a part of `written`, or reach beyond it.
    pub fn copy(&self, written: &Written, span: Span) -> Code {
        let (mut code, mut copied) = (Code::default(), span.start);
        for name in names(written).filter(|it| span.contains(it.start)) {
            code.needs_instance |= self.inner.contains(name.of(self.source));
            if self.generic.contains(name.of(self.source)) {
                let next = Cursor::new(self.source, Span::new(name.end, span.end), false, None).at;
                let (end, arguments) = match next.byte {
                    b'<' => (next.start + 1, self.argument_list() + ", "),
                    _ => (name.end, self.arguments()),
                };
                code.copy(Span::new(copied, end)).arguments(arguments);
                copied = end;
            }
        }
        code.copy(Span::new(copied, span.end));
        code
    }

    /// `<T, U>`, or nothing.
    pub fn arguments(&self) -> String {
        if self.is_generic() { format!("<{}>", self.argument_list()) } else { String::new() }
    }

    fn argument_list(&self) -> String {
        self.params.iter().map(|it| it.name.of(self.source)).collect::<Vec<_>>().join(", ")
    }

    /// `<T extends string>`, or nothing.
    pub fn params(&self, owner: Owner) -> Code {
        let mut code = Code::default();
        if self.is_generic() {
            code.text("<").code(&self.param_list(owner)).text(">");
        }
        code
    }

    fn param_list(&self, owner: Owner) -> Code {
        let mut code = Code::default();
        for (index, param) in self.params.iter().enumerate() {
            code.text(if index > 0 { ", " } else { "" });
            code.text(if param.is_const && owner == Owner::Signature { "const " } else { "" }).copy(param.name);
            let default = param.default.filter(|_| owner != Owner::MovedType);
            for (sign, written) in [(" extends ", param.constraint), (" = ", default)] {
                let Some(written) = written else { continue };
                code.text(sign).code(&self.copy(written, written.span));
            }
        }
        code
    }

    /// What the type parameters name and cannot see, since it stays in the function.
    pub fn unreachable(&self) -> Option<Span> {
        let written = self.params.iter().flat_map(|it| it.constraint.into_iter().chain(it.default));
        written.flat_map(names).find(|it| self.inner.contains(it.of(self.source)))
    }
}

/// The names that a type takes from around it.
fn names<'a>(written: &Written<'a>) -> impl Iterator<Item = Span> + use<'a> {
    written.notes.iter().filter(|it| matches!(it.kind, NoteKind::Name { .. })).map(|it| it.span)
}

fn scan_type<'a>(arena: &'a Bump, cursor: &mut Cursor<'a>) -> Option<&'a Written<'a>> {
    scan(cursor, &mut Scratch::default(), arena, |it| it.any_type())
}

fn listed_params<'a>(arena: &'a Bump, source: &'a str, span: Span) -> Option<Vec<Param<'a>>> {
    let (mut cursor, mut params) = (Cursor::new(source, span, false, None), Vec::new());
    while !cursor.at_end() {
        let (is_const, name) = (cursor.eat_word("const"), cursor.take_word()?);
        let constraint = if cursor.eat_word("extends") { Some(scan_type(arena, &mut cursor)?) } else { None };
        let default = if cursor.eat(b'=') { Some(scan_type(arena, &mut cursor)?) } else { None };
        params.push(Param { is_const, name, constraint, default });
        if !cursor.at_end() {
            cursor.expect(b',')?;
        }
    }
    Some(params)
}

/// `type T = $$Generic<Constraint>`
fn declared_param<'a>(arena: &'a Bump, source: &'a str, declaration: &TypeDeclaration) -> Option<Param<'a>> {
    let mut cursor = Cursor::new(source, declaration.span, false, None);
    if !(cursor.eat(b'=') && cursor.eat_word("$$Generic")) {
        return None;
    }
    let constraint = if cursor.eat(b'<') { scan_type(arena, &mut cursor) } else { None };
    Some(Param { is_const: false, name: declaration.name.span, constraint, default: None })
}
