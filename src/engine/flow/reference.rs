//! What a walk follows: a variable or `this` with a path of properties, and which expressions stand for the same.

use crate::base::{Bump, Meaning};
use crate::bind::{Binding, Declaration, DeclarationKind, Scope, Symbol};
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::syntax::ast::{Access, AssignOp, BinaryOp, Expr, ExprKind, Pattern, PatternPart, StmtKind, VariableKind};
use crate::types::Key;
use smallvec::SmallVec;

#[derive(Clone, Copy)]
pub enum Root<'a> {
    /// A variable, with no symbol if it is a global that is not seen, or a keyword such as `this`.
    Name(&'a str, Option<&'a Symbol<'a>>),
    /// The whole that a pattern takes apart, which a test of one of its names narrows.
    Pattern(Pattern<'a>),
    /// A function's arguments as one tuple, likewise.
    Parameters(&'a Scope<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Link<'a> {
    Key(Key<'a>),
    /// `a[i]`, where `i` never changes: the address of its symbol.
    Variable(usize),
}

pub type Path<'a> = SmallVec<[Link<'a>; 3]>;

pub struct Reference<'a> {
    pub root: Root<'a>,
    pub path: Path<'a>,
    /// The expression that it was made from, with its scope.
    pub written: Option<(&'a Expr<'a>, &'a Scope<'a>)>,
}

impl<'a> Reference<'a> {
    pub fn to(root: Root<'a>) -> Self {
        Reference { root, path: Path::new(), written: None }
    }

    /// The names that a test must have to say anything of it.
    pub fn names(&self) -> SmallVec<[&'a str; 2]> {
        let text = |pattern: Pattern<'a>| pattern.name().map(|name| name.text);
        match self.root {
            Root::Name(name, _) => SmallVec::from_slice(&[name]),
            Root::Pattern(pattern) => pattern.parts().iter().filter_map(|part| text(part.pattern)).collect(),
            Root::Parameters(scope) => {
                scope.context().iter().flat_map(|it| it.function.params).filter_map(|it| text(it.pattern)).collect()
            }
        }
    }

    /// Tells roots apart within one graph.
    pub fn identity(&self) -> (&'a str, usize) {
        match self.root {
            Root::Name(name, symbol) => (name, symbol.map_or(0, address)),
            Root::Pattern(pattern) => ("", address(pattern.parts())),
            Root::Parameters(scope) => ("", address(scope)),
        }
    }
}

/// The reference that an expression's value is that of: `a` for `(a)`, `a!`, `a = b` and `(b, a)`.
fn unwrapped<'a>(mut expr: &'a Expr<'a>) -> &'a Expr<'a> {
    loop {
        expr = match expr.kind {
            ExprKind::Paren(inner) | ExprKind::NonNull(inner) | ExprKind::Assign(_, inner, _) => inner,
            ExprKind::Sequence(&[.., last]) => last,
            _ => return expr,
        }
    }
}

/// The operand that a comparison is about: `a` for `(a = b)` and `(b, a)`.
pub fn operand<'a>(mut expr: &'a Expr<'a>) -> &'a Expr<'a> {
    loop {
        expr = match expr.kind {
            ExprKind::Paren(inner) | ExprKind::Sequence(&[.., inner]) => inner,
            ExprKind::Assign(operator, target, _) if is_plain_assignment(operator) => target,
            _ => return expr,
        }
    }
}

/// Whether the target gets the right side as it is.
pub fn is_plain_assignment(operator: AssignOp) -> bool {
    operator == AssignOp::Assign || operator.may_short_circuit()
}

/// The name or keyword that a reference starts with. `None` for any other expression.
pub fn root_of<'a>(expr: &'a Expr<'a>) -> Option<&'a Expr<'a>> {
    let mut expr = unwrapped(expr);
    while let ExprKind::Member(access) = expr.kind {
        expr = unwrapped(access.object);
    }
    root_name(expr).map(|_| expr)
}

pub fn root_name<'a>(expr: &Expr<'a>) -> Option<&'a str> {
    match expr.kind {
        ExprKind::Ident(name) => Some(name),
        ExprKind::This => Some("this"),
        ExprKind::Super => Some("super"),
        ExprKind::ImportMeta => Some("import"),
        _ => None,
    }
}

/// The object of a member or the callee of a call, and whether a `?.` follows it.
pub fn link_of<'a>(expr: &Expr<'a>) -> Option<(&'a Expr<'a>, bool)> {
    match expr.kind {
        ExprKind::Member(access) => Some((access.object, access.optional)),
        ExprKind::Call(call) => Some((call.callee, call.optional)),
        ExprKind::NonNull(inner) => Some((inner, false)),
        _ => None,
    }
}

pub fn is_optional_chain(expr: &Expr) -> bool {
    std::iter::successors(link_of(expr), |(inner, _)| link_of(inner)).any(|(_, is_optional)| is_optional)
}

pub type Operations<'a> = &'a [(BinaryOp, &'a Expr<'a>)];

/// Splits a flat chain before the operators at its end that `is_taken` takes: `a < b` and `&& c`, `&& d`.
pub fn operands<'a>(
    arena: &'a Bump,
    first: &'a Expr<'a>,
    rest: Operations<'a>,
    is_taken: impl Fn(BinaryOp) -> bool,
) -> (&'a Expr<'a>, Operations<'a>) {
    let (left, taken) =
        rest.split_at(rest.iter().rposition(|(operator, _)| !is_taken(*operator)).map_or(0, |at| at + 1));
    (Expr::chain(arena, first, left), taken)
}

/// The innermost pattern that has the name at `position`, with that name's part and its index.
pub fn holder_of<'a>(pattern: Pattern<'a>, position: u32) -> Option<(Pattern<'a>, &'a PatternPart<'a>, usize)> {
    let (index, part) = pattern.parts().iter().enumerate().find(|(_, part)| part.pattern.span().contains(position))?;
    if part.pattern.name().is_some() { Some((pattern, part, index)) } else { holder_of(part.pattern, position) }
}

/// All that is declared together with a variable or a parameter.
pub fn pattern_of<'a>(declaration: &Declaration<'a>) -> Option<Pattern<'a>> {
    match declaration.kind {
        DeclarationKind::Variable(_, it) | DeclarationKind::LoopVariable(_, it) | DeclarationKind::Caught(it) => {
            Some(it.pattern)
        }
        DeclarationKind::Parameter(index) => Some(declaration.scope.context()?.function.params.get(index)?.pattern),
        _ => None,
    }
}

pub fn variable_kind(declaration: &Declaration) -> Option<VariableKind> {
    match declaration.kind {
        DeclarationKind::Variable(kind, _) => Some(kind),
        DeclarationKind::LoopVariable(it, _) => {
            if let StmtKind::Variables(kind, _) = it.init?.kind {
                Some(kind)
            } else {
                None
            }
        }
        _ => None,
    }
}

impl<'a> Engine<'a> {
    pub(super) fn symbol_named(&self, expr: &Expr<'a>, scope: &'a Scope<'a>) -> Option<&'a Symbol<'a>> {
        let ExprKind::Ident(name) = expr.kind else { return None };
        let binding = self.names.lookup(scope.innermost(expr.span.start), name, Meaning::Value)?;
        if let Binding::Symbol(symbol) = binding { Some(symbol) } else { None }
    }

    /// The declaration of a name of this file. It never reads the library.
    pub(super) fn local_declaration(&self, expr: &Expr<'a>, scope: &'a Scope<'a>) -> Option<&'a Declaration<'a>> {
        let ExprKind::Ident(name) = expr.kind else { return None };
        scope.innermost(expr.span.start).symbol(name, Meaning::Value)?.declaration(Meaning::Value)
    }

    /// `None` if it is nothing that can be narrowed.
    pub(super) fn reference_of(&self, whole: &'a Expr<'a>, scope: &'a Scope<'a>) -> Option<Reference<'a>> {
        let (mut expr, mut path) = (unwrapped(whole), Path::new());
        while let ExprKind::Member(access) = expr.kind {
            path.push(self.link_of_access(access, scope)?);
            expr = unwrapped(access.object);
        }
        path.reverse();
        let root = Root::Name(root_name(expr)?, self.symbol_named(expr, scope));
        Some(Reference { root, path, written: Some((whole, scope)) })
    }

    /// The property that an access names, also through a constant or an enum's member: `a[KEY]`.
    pub(super) fn accessed_key(&self, access: &'a Access<'a>, scope: &'a Scope<'a>) -> Option<Key<'a>> {
        if let Some(name) = access.name {
            return Some(Key::Text(name.text));
        }
        let index = access.index.filter(|index| index.dotted_name().is_some())?;
        let symbol = self.names.entity(scope.innermost(index.span.start), index, Meaning::Value).symbol()?;
        let declaration = self.names.declaration(symbol, Meaning::Value)?;
        let is_constant = matches!(declaration.kind, DeclarationKind::EnumMember(..))
            || variable_kind(declaration) == Some(VariableKind::Const);
        is_constant.then(|| self.key_of_type(self.type_of_symbol(symbol)))?
    }

    fn link_of_access(&self, access: &'a Access<'a>, scope: &'a Scope<'a>) -> Option<Link<'a>> {
        if let Some(key) = self.accessed_key(access, scope) {
            return Some(Link::Key(key));
        }
        let symbol = self.symbol_named(access.index?, scope)?;
        (symbol.import().is_some() || self.never_changes(symbol)).then(|| Link::Variable(address(symbol)))
    }

    /// Whether `expr` is `root` followed by `path`.
    pub(super) fn spells(&self, root: Root<'a>, path: &[Link<'a>], expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> bool {
        let Root::Name(name, symbol) = root else { return false };
        // The root's name settles most, and asks for nothing.
        let Some(start) = root_of(expr).filter(|start| root_name(start) == Some(name)) else { return false };
        let mut expr = unwrapped(expr);
        for &link in path.iter().rev() {
            let ExprKind::Member(access) = expr.kind else { return false };
            if self.link_of_access(access, scope) != Some(link) {
                return false;
            }
            expr = unwrapped(access.object);
        }
        std::ptr::eq(expr, start) && self.symbol_named(start, scope).map(address) == symbol.map(address)
    }
}
