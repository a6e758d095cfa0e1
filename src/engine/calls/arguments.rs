//! A call's arguments, with its spread tuples taken apart, and whether a signature takes that many.

use super::Resolving;
use crate::engine::expressions::Parent;
use crate::engine::{Engine, Mode, Site};
use crate::syntax::ast::{Call, Expr, ExprKind};
use crate::types::{Element, ElementKind, Flags, InferenceContext, Signature, Type, Types};
use smallvec::SmallVec;

#[derive(Clone, Copy)]
pub(super) enum Argument<'a> {
    Expr(&'a Expr<'a>),
    /// One element of a spread tuple with its label, or the strings of a tagged template.
    Typed(Type<'a>, Option<&'a str>),
    /// Any number of arguments, from a list of this type.
    Spread(Type<'a>),
}

impl Argument<'_> {
    pub fn is_spread(&self) -> bool {
        matches!(self, Argument::Spread(_))
    }
}

impl<'a> Engine<'a> {
    pub(super) fn effective_arguments(&self, call: &'a Call<'a>, site: &'a Site<'a>) -> SmallVec<[Argument<'a>; 4]> {
        let mut arguments = SmallVec::new();
        arguments.extend(call.is_tagged.then(|| Argument::Typed(self.global_type("TemplateStringsArray", &[]), None)));
        for &argument in call.arguments {
            let ExprKind::Spread(list) = argument.kind else {
                arguments.push(Argument::Expr(argument));
                continue;
            };
            let list = self.cached_check(self.within(site.of(argument)).of(list));
            let (Some(tuple), Ok(types)) = (list.tuple(), list.tuple().map_or(Ok(&[][..]), |_| self.arguments(list)))
            else {
                arguments.push(Argument::Spread(list));
                continue;
            };
            arguments.extend(tuple.elements.iter().zip(types).map(|(element, &ty)| match element.kind {
                ElementKind::Rest => Argument::Spread(self.array(ty)),
                ElementKind::Variadic => Argument::Spread(ty),
                ElementKind::Required | ElementKind::Optional => Argument::Typed(ty, element.label),
            }));
        }
        arguments
    }

    pub(super) fn takes_count(&self, signature: &'a Signature<'a>, count: usize) -> bool {
        (count <= self.param_count(signature) || self.has_open_rest(signature))
            && count >= self.min_arguments(signature)
    }

    pub(super) fn takes_arguments(&self, signature: &'a Signature<'a>, arguments: &[Argument<'a>]) -> bool {
        match arguments.iter().position(Argument::is_spread) {
            Some(at) => {
                at >= self.min_arguments(signature)
                    && (self.has_open_rest(signature) || at < self.param_count(signature))
            }
            None => self.takes_count(signature, arguments.len()),
        }
    }

    /// With `is_exact`, giving none is not a request to infer them.
    pub(in crate::engine) fn takes_type_arguments(
        &self,
        signature: &Signature<'a>,
        count: usize,
        is_exact: bool,
    ) -> bool {
        let params = signature.type_params.get();
        (count == 0 && !is_exact)
            || (count <= params.len() && params[count..].iter().all(|param| self.has_default(*param)))
    }

    pub(super) fn argument_type(
        &self,
        call: &Resolving<'a>,
        argument: Argument<'a>,
        expected: Type<'a>,
        context: Option<&'a InferenceContext<'a>>,
        mode: Mode,
    ) -> Type<'a> {
        match argument {
            Argument::Expr(expr) => self.check_against(call.site.of(expr), expected, context, mode),
            Argument::Typed(ty, _) => ty,
            Argument::Spread(list) => self.iterated(list, false),
        }
    }

    /// The arguments from `start` on, as one tuple for a rest parameter.
    pub(super) fn rest_arguments(
        &self,
        call: &Resolving<'a>,
        start: usize,
        rest: Type<'a>,
        context: Option<&'a InferenceContext<'a>>,
        mode: Mode,
    ) -> Type<'a> {
        let (arguments, is_const) = (&call.arguments[start..], self.is_const_param(rest));
        if let [Argument::Spread(list)] = *arguments {
            return match self.spread_element(list) {
                (list, ElementKind::Variadic) => self.mutable_list(list),
                (element, _) => self.array_with(element, is_const),
            };
        }
        let (mut types, mut elements) = (Types::new(), SmallVec::<[Element; 4]>::new());
        for (index, &argument) in arguments.iter().enumerate() {
            let (ty, kind) = match argument {
                Argument::Spread(list) => self.spread_element(list),
                _ => {
                    let expected = match rest.tuple() {
                        Some(_) => self
                            .element_in_context(rest, index, arguments.len(), None)
                            .ok()
                            .flatten()
                            .unwrap_or(self.unknown),
                        None => self.indexed(rest, self.number_literal(index as f64)),
                    };
                    let ty = self.argument_type(call, argument, expected, context, mode);
                    let keeps_literal =
                        is_const || self.may_be(expected, Flags::PRIMITIVE | Flags::INSTANTIABLE_PRIMITIVE);
                    (if keeps_literal { self.regular(ty) } else { self.widen_literal(ty) }, ElementKind::Required)
                }
            };
            types.push(ty);
            elements.push(Element {
                label: if let Argument::Typed(_, label) = argument { label } else { None },
                ..Element::of(kind)
            });
        }
        self.tuple(&types, &elements, is_const && !rest.alternatives().iter().any(|it| self.needs_mutable_list(*it)))
    }

    fn mutable_list(&self, list: Type<'a>) -> Type<'a> {
        self.map_type(list, |list| {
            let bound = self.base_constraint_or_type(list).unwrap_or(list);
            match list.tuple() {
                _ if list.is(Flags::ANY) || self.is_mutable_list(bound) => list,
                Some(tuple) => {
                    self.or_stuck(self.arguments(list).map(|types| self.tuple(types, tuple.elements, false)))
                }
                None => self.tuple(&[list], &[Element::of(ElementKind::Variadic)], false),
            }
        })
    }

    /// The type of what a method is called on.
    pub(super) fn receiver(&self, call: &Resolving<'a>) -> Type<'a> {
        let mut callee = call.call.callee;
        while let ExprKind::Paren(inner) | ExprKind::NonNull(inner) | ExprKind::As(inner, _) = callee.kind {
            callee = inner;
        }
        let ExprKind::Member(access) = callee.kind else { return self.void };
        let member = self.within(Site::new(callee, call.site.scope, Parent::Expected(None)));
        self.chain_start(member.of(access.object), access.optional).0
    }
}
