//! The type of a variable or a property at one place in a function, after the assignments and tests before it.

use super::walk::Walk;
use super::*;
use crate::bind::{Declaration, DeclarationKind, Scope, ScopeKind};
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::{may_be_empty, vector};

/// `root.path`, where no root means `this`.
#[derive(Clone, Copy)]
pub struct Reference<'a> {
    pub root: Option<&'a Symbol<'a>>,
    pub path: &'a [&'a str],
}

/// How a reference gets its type from what is assigned to it.
#[derive(Clone, Copy)]
pub(super) enum Typing<'a> {
    Declared(Ty<'a>),
    /// `let x;`
    Automatic,
}

/// A step of a reference's path: `name` for `.name`, and for `[key]`, text that no name can be.
fn step_name<'a>(access: &Access<'a>, scope: &Scope<'a>) -> Option<&'a str> {
    let key = access.index.filter(|index| matches!(index.kind, ExprKind::Ident(_)));
    access
        .name
        .map(|name| name.text)
        .or_else(|| scope.file.text.get(key?.span.start as usize - 1..key?.span.end as usize))
}

/// Whether nothing before `position` in a function's body can have tested or changed the reference.
fn is_first_mention(reference: Reference, scope: &Scope, position: u32) -> bool {
    let ScopeKind::Body(body, statements) = scope.kind else { return false };
    let Some(current) = statements.get(statements.partition_point(|it| it.span.end <= position)) else { return false };
    let name = reference.root.map_or("this", |root| root.name);
    // A loop runs again after the code that follows the place.
    let is_straight = matches!(current.kind, StmtKind::Return(_) | StmtKind::Expr(_) | StmtKind::Variables(..));
    is_straight && !vector::has_word(scope.file.text, Span::new(body.start, position), name)
}

impl<'a> Reference<'a> {
    /// How many names `expr` is short of this reference, if it is the reference or a start of it.
    pub(super) fn distance(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Option<usize> {
        match expr.kind {
            ExprKind::Paren(inner) | ExprKind::NonNull(inner) => self.distance(inner, scope),
            ExprKind::This => self.root.is_none().then_some(self.path.len()),
            ExprKind::Ident(name) => {
                let root = self.root.filter(|root| root.name == name)?;
                scope
                    .innermost(expr.span.start)
                    .symbol(name, Meaning::Value)
                    .is_none_or(|found| found.is(root))
                    .then_some(self.path.len())
            }
            ExprKind::Member(access) => {
                let name = step_name(access, scope).filter(|name| self.path.contains(name))?;
                let left = self.distance(access.object, scope)?.checked_sub(1)?;
                (self.path[self.path.len() - 1 - left] == name).then_some(left)
            }
            _ => None,
        }
    }

    pub(super) fn is(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> bool {
        self.distance(expr, scope) == Some(0)
    }
}

impl<'a> Checker<'a> {
    pub(super) fn variable(&self, expr: &'a Expr<'a>, symbol: &'a Symbol<'a>, scope: &'a Scope<'a>) -> Ty<'a> {
        use DeclarationKind::*;
        let reference = Reference { root: Some(symbol), path: &[] };
        let declaration = symbol
            .declaration(Meaning::Value)
            .filter(|it| matches!(it.kind, Variable(..) | LoopVariable(..) | Parameter(_) | Caught(_) | Import(_)));
        let Some(declaration) = declaration else { return self.reference_to(symbol) };
        if symbol.scope.container().is(scope.container()) && self.is_automatic(declaration) {
            let ty = self.force(self.flow(
                reference,
                Typing::Automatic,
                keyword(Keyword::Undefined),
                scope.container(),
                expr.span.start,
            ));
            return self.with_settled_arrays(ty);
        }
        self.flow_once(expr, reference, self.reference_to(symbol), scope)
    }

    /// An array that began as `[]` and was given nothing is `any[]`.
    fn with_settled_arrays(&self, ty: Ty<'a>) -> Ty<'a> {
        self.map_units(ty, |unit, _| {
            let is_empty = matches!(unit, Type::Array(element) if element.is(Keyword::Never));
            Some(if is_empty { self.array(keyword(Keyword::Any)) } else { unit })
        })
    }

    fn is_automatic(&self, declaration: &Declaration<'a>) -> bool {
        let DeclarationKind::Variable(kind, variable @ Declarator { pattern: Pattern::Name(_), .. }) = declaration.kind
        else {
            return false;
        };
        let is_empty = |value: &Expr| {
            matches!(value.kind, ExprKind::Array([]))
                || (kind != VariableKind::Const && matches!(value.kind, ExprKind::Null | ExprKind::Ident("undefined")))
        };
        (variable.value.is_none() || declaration.value_if(|text| may_be_empty(text, '[')).is_some_and(is_empty))
            && !declaration.modifiers.intersects(Modifiers::EXPORT | Modifiers::DECLARE)
            && !declaration.scope.file.parsed.language.is_ambient
            && self.follows_assignments(declaration.scope)
            && self.annotation(declaration).is_none()
    }

    /// The type of `this` or `a.b` where `expr` stands.
    pub(super) fn narrowed(&self, expr: &'a Expr<'a>, declared: Ty<'a>, scope: &'a Scope<'a>) -> Ty<'a> {
        let (mut root, mut path) = (expr, SmallVec::<[&str; 4]>::new());
        while let ExprKind::Member(access) = root.kind
            && let Some(name) = step_name(access, scope).filter(|_| path.len() < 16)
        {
            path.insert(0, name);
            root = access.object;
        }
        let root = match root.kind {
            _ if scope.container().parent.is_none() => return declared,
            ExprKind::This => None,
            ExprKind::Ident(name) => Some(
                scope
                    .innermost(root.span.start)
                    .symbol(name, Meaning::Value)
                    .unwrap_or_else(|| Symbol::new(name, scope, None)),
            ),
            _ => return declared,
        };
        let path = self.list(&path);
        self.flow_once(expr, Reference { root, path }, declared, scope)
    }

    /// A test names references whose own types depend on earlier tests, which must not multiply.
    fn flow_once(
        &self,
        expr: &'a Expr<'a>,
        reference: Reference<'a>,
        declared: Ty<'a>,
        scope: &'a Scope<'a>,
    ) -> Ty<'a> {
        let flow = || self.force(self.flow_in(reference, declared, scope, expr.span.start));
        self.try_memoized(self.memo_of(expr, scope, 3), flow).unwrap_or(declared)
    }

    fn flow_in(&self, reference: Reference<'a>, declared: Ty<'a>, scope: &'a Scope<'a>, position: u32) -> Ty<'a> {
        let scope = scope.container();
        let function = scope
            .ancestors()
            .find(|it| it.context().is_some())
            .filter(|it| it.is(scope) || scope.parent.is_some_and(|parent| parent.is(it)));
        // A function expression sees a variable that no longer changes as it was where the function was made.
        let initial = match (reference, function.and_then(|it| Some((it.parent?, it.context()?.function)))) {
            (Reference { root: Some(root), path: [] }, Some((outer, function)))
                if outer.ancestors().any(|it| it.is(root.scope)) && root.scope.parent.is_some() =>
            {
                let stays = !self.is_reassigned(
                    root,
                    Span::new(
                        function.span.start,
                        root.scope.ancestors().find_map(|it| it.context()).map_or(u32::MAX, |it| it.function.span.end),
                    ),
                );
                if stays && !matches!(outer.kind, ScopeKind::Member(_)) {
                    self.lazy(move |checker| checker.flow_in(reference, declared, outer, function.span.start))
                } else {
                    declared
                }
            }
            _ => declared,
        };
        self.flow(reference, Typing::Declared(declared), initial, scope, position)
    }

    /// Reads the text for `name =`, `name++` and their like, which errs on the safe side.
    pub(super) fn is_reassigned(&self, symbol: &'a Symbol<'a>, span: Span) -> bool {
        let text = symbol.scope.file.text;
        let text = &text[span.start as usize..(span.end as usize).min(text.len())];
        let is_const =
            symbol.declarations().any(|it| matches!(it.kind, DeclarationKind::Variable(VariableKind::Const, _)));
        !is_const
            && text.match_indices(symbol.name).any(|(at, name)| {
                let after =
                    text[at + name.len()..].trim_start().trim_start_matches(['|', '&', '?', '+', '-']).as_bytes();
                let is_whole = !text[..at].ends_with(|c: char| c.is_alphanumeric() || matches!(c, '.' | '_' | '$'));
                is_whole
                    && matches!(after, [b'=', next, ..] if !matches!(next, b'=' | b'>'))
                    && symbol.declarations().all(|it| it.key.span.start != span.start + at as u32)
            })
    }

    /// What a property holds after those of a constructor's statements that bear on it.
    pub(super) fn flow_to_end(
        &self,
        reference: Reference<'a>,
        initial: Ty<'a>,
        body: &'a Scope<'a>,
        statements: &'a [Stmt<'a>],
    ) -> Ty<'a> {
        let mut walk = Walk::new(self, body, reference, Typing::Automatic, u32::MAX);
        let end = walk.statements(statements, Some(initial));
        let ty = self.force(
            walk.join(walk.returns.iter().map(|it| Some(*it)).chain([end])).unwrap_or(keyword(Keyword::Undefined)),
        );
        self.with_settled_arrays(ty)
    }

    fn flow(
        &self,
        reference: Reference<'a>,
        typing: Typing<'a>,
        initial: Ty<'a>,
        scope: &'a Scope<'a>,
        position: u32,
    ) -> Ty<'a> {
        if matches!(typing, Typing::Declared(_)) && is_first_mention(reference, scope, position) {
            return initial;
        }
        let mut walk = Walk::new(self, scope, reference, typing, position);
        match (scope.context().map(|context| context.function.body), scope.statements()) {
            (Some(FunctionBody::Expr(value)), _) if value.span.contains(position) => {
                _ = walk.expression(scope.file.parsed.expr(value), Some(initial))
            }
            // At the top of a file only a constant's own statement and the one at hand are worth reading.
            (_, all) if scope.parent.is_none() && matches!(typing, Typing::Declared(_)) => {
                let at = |position: u32| {
                    all.get(all.partition_point(|it| it.span.end <= position)).filter(|it| it.span.contains(position))
                };
                let own = reference
                    .root
                    .and_then(|root| root.declaration(Meaning::Value))
                    .filter(|it| it.scope.is(scope) && it.key.span.start < position && !it.is_alias());
                let state = own
                    .and_then(|it| at(it.key.span.start))
                    .map_or(Some(initial), |own| walk.statement(own, Some(initial)));
                let is_constant =
                    own.is_some_and(|it| matches!(it.kind, DeclarationKind::Variable(VariableKind::Const, _)));
                let state = if is_constant
                    || !reference.root.zip(own).is_some_and(|(root, own)| {
                        self.is_reassigned(
                            root,
                            Span::new(own.key.span.start, position.min(own.key.span.start + 20_000)),
                        )
                    }) {
                    state
                } else {
                    Some(initial)
                };
                at(position).map(|current| walk.statement(current, state));
            }
            (_, all) => _ = walk.statements(all, Some(initial)),
        }
        walk.found.flatten().unwrap_or(initial)
    }

    /// The members of a declared union that an assigned value can be.
    pub(super) fn reduced(&self, declared: Ty<'a>, assigned: impl FnOnce() -> Ty<'a>) -> Ty<'a> {
        let units = self.units(declared);
        if units.len() < 2 {
            return declared;
        }
        let assigned = self.force(assigned());
        let given = self.units(assigned);
        let has_one_kind = units.iter().filter(|it| !self.structure(it).is_nullish()).count() == 1;
        let reduced = self.map_units(declared, |unit, structure| {
            let fits = |given: &Ty<'a>| match self.structure(given) {
                value if value.is_any() => true,
                value if value.is_nullish() => {
                    structure.is_nullish() && self.is_assignable(value, structure) == Some(true)
                }
                Type::Named(Named {
                    is_typeof: false,
                    root: Root::Symbol(_) | Root::Module(..) | Root::Global("InstanceType" | "NonNullable"),
                    ..
                }) if has_one_kind => !structure.is_nullish(),
                value if has_one_kind && !value.is_opaque() => !structure.is_nullish(),
                _ => self.is_assignable(given, unit).unwrap_or_else(|| {
                    self.doubt(Doubt::Narrowing);
                    true
                }),
            };
            given.iter().any(fits).then_some(unit)
        });
        match (assigned, self.structure(reduced)) {
            (_, Type::Keyword(Keyword::Never)) => declared,
            (Type::Fresh(_), Type::Literal(Literal::Boolean(_))) => assigned,
            _ => reduced,
        }
    }
}
