//! Array literals, and how the parts of any literal widen.

use super::*;
use crate::bind::Scope;
use crate::syntax::ast::*;

/// As in TypeScript.
const LONGEST_SPREAD_TUPLE: usize = 10_000;

impl<'a> Checker<'a> {
    /// A literal in an array, an object or a result widens, unless literals of its kind are expected there.
    pub(super) fn for_mutable_place(&self, ty: Ty<'a>, expected: Option<Ty<'a>>) -> Ty<'a> {
        let ty = self.force(ty);
        let has_fresh = matches!(ty, Type::Fresh(_))
            || matches!(ty, Type::Union(types) if types.iter().any(|it| matches!(it, Type::Fresh(_))));
        let Some(expected) = expected.filter(|_| has_fresh) else { return self.widen_literals(ty) };
        let primitive = self.alternatives(ty).first().and_then(|first| self.primitive_of(self.structure(first)));
        match ty {
            _ if !self.expects_literal(expected, primitive) => self.widen_literals(ty),
            Type::Union(types) => self.union(&types.iter().map(|it| it.regular()).collect::<Types>()),
            _ => ty.regular(),
        }
    }

    pub(super) fn expects_literal(&self, expected: Ty<'a>, primitive: Option<Keyword>) -> bool {
        self.units(expected).iter().any(|unit| match self.structure(unit) {
            literal @ (Type::Literal(_) | Type::Enum(_) | Type::Template(_)) => self.primitive_of(literal) == primitive,
            Type::Param(..) => self
                .alternatives(self.apparent(unit))
                .iter()
                .any(|bound| self.primitive_of(self.structure(bound)) == primitive),
            Type::Keyof(_) => primitive == Some(Keyword::String),
            Type::Intersection(parts) => {
                parts.iter().any(|part| self.step(|| self.expects_literal(part, primitive)) == Some(true))
            }
            other => {
                if other.is_opaque() {
                    self.doubt(Doubt::Unseen);
                }
                false
            }
        })
    }

    pub(super) fn element_value(&self, value: &'a Expr<'a>, scope: &'a Scope<'a>, context: Context<'a>) -> Ty<'a> {
        let ty = self.expression(value, scope, context);
        if context.is_const { self.force(ty).regular() } else { self.for_mutable_place(ty, context.expected) }
    }

    /// What is expected of a part of a literal, given what is expected of the whole.
    pub(super) fn expected_part(
        &self,
        whole: Option<Ty<'a>>,
        part: impl Fn(&Checker<'a>, Ty<'a>) -> Option<Ty<'a>> + Copy + 'a,
    ) -> Option<Ty<'a>> {
        let whole = whole?;
        Some(self.lazy(move |checker| {
            let of_one = |it: Ty<'a>| if checker.structure(it).is_opaque() { Some(it) } else { part(checker, it) };
            checker
                .union(&checker.alternatives(checker.apparent(whole)).into_iter().filter_map(of_one).collect::<Types>())
        }))
    }

    pub(super) fn array_literal(
        &self,
        elements: &'a [&'a Expr<'a>],
        scope: &'a Scope<'a>,
        context: Context<'a>,
    ) -> Ty<'a> {
        let expects_tuple = |expected| {
            self.alternatives(self.apparent(expected)).iter().any(|it| match self.mutable(it) {
                // These have a property `0`, which makes a type like a tuple.
                Type::Instance(symbol, _) => matches!(symbol.name, "RegExpMatchArray" | "RegExpExecArray"),
                other => matches!(other, Type::Tuple(_)),
            })
        };
        let is_tuple = context.is_const || context.expected.is_some_and(expects_tuple);
        let mut parts = Vec::<Element>::with_capacity(if is_tuple { elements.len() } else { 2 });
        for (index, &element) in elements.iter().enumerate() {
            // A long table of literals has one type, and should not use up the allowance of steps.
            let is_like_last = index > 0
                && matches!((element.kind, elements[index - 1].kind), (ExprKind::Literal(a), ExprKind::Literal(b)) if a.primitive() == b.primitive());
            if is_like_last && !is_tuple && context.expected.is_none() {
                continue;
            }
            self.fuel.set(
                self.fuel.get().saturating_add(u32::from(self.fuel.get() > 0 && scope.parent.is_none()) * 16).min(FUEL),
            );
            let part = match element.kind {
                ExprKind::Spread(source) => {
                    let ty =
                        self.expression(source, scope, Context { is_const: context.is_const, ..Context::default() });
                    match *self.mutable(ty) {
                        Type::Tuple(inner) if is_tuple && parts.len() + inner.len() > LONGEST_SPREAD_TUPLE => {
                            return self.unresolved(Doubt::TooLarge);
                        }
                        Type::Tuple(inner) if is_tuple => {
                            parts.extend(inner);
                            continue;
                        }
                        Type::Param(..) if is_tuple => Element { rest: true, ..Element::plain(ty) },
                        _ if is_tuple => Element { rest: true, ..Element::plain(self.array(self.iterated(ty, false))) },
                        _ => Element::plain(self.iterated(ty, false)),
                    }
                }
                _ => {
                    let expected =
                        self.expected_part(context.expected, move |checker, whole| match *checker.mutable(whole) {
                            Type::Tuple(elements) => match elements.iter().take(index + 1).find(|it| it.rest) {
                                Some(rest) => checker.try_iterated(rest.ty, false),
                                None => elements.get(index).map(|it| it.ty),
                            },
                            _ => checker.try_iterated(whole, false),
                        });
                    Element::plain(self.element_value(
                        element,
                        scope,
                        Context { expected, is_const: context.is_const, ..Context::default() },
                    ))
                }
            };
            if is_tuple || !parts.iter().rev().take(8).any(|earlier| self.is_same(earlier.ty, part.ty)) {
                parts.push(part);
            }
        }
        if is_tuple {
            let tuple = self.make(Type::Tuple(self.list(&parts)));
            let expects_mutable = |expected| {
                self.alternatives(expected)
                    .iter()
                    .any(|it| matches!(self.apparent(it), Type::Array(_) | Type::Tuple(_)))
            };
            return if context.is_const && !context.expected.is_some_and(expects_mutable) {
                self.make(Type::Readonly(tuple))
            } else {
                tuple
            };
        }
        let types: Types = parts.iter().map(|part| part.ty).collect();
        self.array(if types.is_empty() && !self.options.strict_null_checks {
            keyword(Keyword::Any)
        } else {
            self.widen_nullish(self.best_union(&types))
        })
    }
}
