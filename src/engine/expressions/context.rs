//! The contextual type: what an expression's place expects of it.

use super::sites::{is_async, property_at};
use super::{Mode, Parent, Site};
use crate::base::Meaning;
use crate::bind::{Binding, File, Scope};
use crate::engine::Engine;
use crate::engine::functions::Iteration;
use crate::jsdoc::TagKind;
use crate::syntax::ast::{AssignOp, BinaryOp, ClassMemberKind, Expr, ExprKind, Modifiers, PropertyKind};
use crate::types::{Answer, Flags, InferenceContext, Key, Kind, Mapper, Traits, Type, Types};

pub(super) type Expected<'a> = Answer<Option<Type<'a>>>;

bitflags::bitflags! {
    /// What a contextual type is wanted for.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct Wanted: u8 {
        /// A function's signature, which may use all that has been inferred so far.
        const SIGNATURE = 1;
        /// A type parameter does not stand for its constraint.
        const NO_CONSTRAINTS = 1 << 1;
        /// A destructuring pattern expects nothing.
        const NO_PATTERNS = 1 << 2;
/// What enclosing functions are expected to be now, not what they were first checked against.
const LATEST = 1 << 3;
    }
}

/// An expression that is being checked against a type of the checker's choice.
#[derive(Clone, Copy)]
pub(super) struct Trial<'a> {
    expr: &'a Expr<'a>,
    file: &'a File<'a>,
    expected: Type<'a>,
    kind: TrialKind<'a>,
}

#[derive(Clone, Copy)]
enum TrialKind<'a> {
    Argument(Option<&'a InferenceContext<'a>>),
    /// Only saves a literal's parts from asking again.
    Remembered,
}

impl<'a> Engine<'a> {
    /// Checks an argument against one candidate's parameter.
    pub(in crate::engine) fn check_against(
        &self,
        site: Site<'a>,
        expected: Type<'a>,
        inference: Option<&'a InferenceContext<'a>>,
        mut mode: Mode,
    ) -> Type<'a> {
        mode |= Mode::CONTEXTUAL;
        mode.set(Mode::INFERENTIAL, inference.is_some());
        self.during(
            Trial { expr: site.expr, file: site.scope.file, expected, kind: TrialKind::Argument(inference) },
            || {
                let ty = self.check(site, mode);
                inference.inspect(|context| context.checked_parts.borrow_mut().clear());
                let keeps = || {
                    self.is_literal_of_context(ty, self.instantiate_contextual(expected, site, Wanted::empty()))
                        == Ok(true)
                };
                if self.may_be(ty, Flags::LITERAL) && keeps() { self.regular(ty) } else { ty }
            },
        )
    }

    pub(super) fn remembering<R>(&self, site: Site<'a>, expected: Option<Type<'a>>, work: impl FnOnce() -> R) -> R {
        match expected {
            Some(expected) => self
                .during(Trial { expr: site.expr, file: site.scope.file, expected, kind: TrialKind::Remembered }, work),
            None => work(),
        }
    }

    fn during<R>(&self, trial: Trial<'a>, work: impl FnOnce() -> R) -> R {
        self.expressions.trials.borrow_mut().push(trial);
        let result = work();
        self.expressions.trials.borrow_mut().pop();
        result
    }

    /// That of the innermost call that is trying an argument around the site.
    pub(in crate::engine) fn inference_at(&self, site: Site<'a>) -> Option<&'a InferenceContext<'a>> {
        let span = site.expr.span;
        let covers = |trial: &Trial<'a>| {
            trial.file.is(site.scope.file) && trial.expr.span.start <= span.start && span.end <= trial.expr.span.end
        };
        self.expressions.trials.borrow().iter().rev().find_map(|trial| match trial.kind {
            TrialKind::Argument(context) if covers(trial) => Some(context),
            _ => None,
        })?
    }

    pub fn contextual_type(&self, site: Site<'a>) -> Expected<'a> {
        self.expected_at(site, Wanted::empty())
    }

    pub(in crate::engine) fn expected_at(&self, site: Site<'a>, wanted: Wanted) -> Expected<'a> {
        if site.known.is_some_and(|known| !known.has_context) && !wanted.contains(Wanted::LATEST) {
            return Ok(None);
        }
        let counts = |trial: &&Trial<'a>| {
            std::ptr::eq(trial.expr, site.expr) && (wanted.is_empty() || matches!(trial.kind, TrialKind::Argument(_)))
        };
        if let Some(trial) = self.expressions.trials.borrow().iter().rfind(counts) {
            return Ok(Some(trial.expected));
        }
        let site = Site { parent: self.parent_of(site), ..site };
        let (scope, file) = (site.scope, site.scope.file);
        let written = |node| Ok(Some(self.written(node, scope.innermost(site.expr.span.start))));
        if let Some(doc) = self.doc_on(site) {
            let tag = file.doc_type(Some(doc), TagKind::Type).filter(|tag| !file.is_const_tag(tag));
            if let Some(tag) = tag.or_else(|| file.doc_type(Some(doc), TagKind::Satisfies)) {
                return written(tag);
            }
        }
        let of_pattern = |pattern| {
            Ok(if wanted.contains(Wanted::NO_PATTERNS) { None } else { self.pattern_context(pattern, scope) })
        };
        match site.parent {
            Parent::Unknown | Parent::Exported(_) => Ok(None),
            Parent::Expected(expected) => Ok(expected),
            Parent::Variable(variable, _) => variable.ty.map_or_else(|| of_pattern(variable.pattern), written),
            Parent::Field(member) => {
                if let ClassMemberKind::Property(Some(ty), _) = member.kind {
                    written(ty)
                } else {
                    Ok(None)
                }
            }
            Parent::Default(index) => {
                let function = site.function().unwrap_or(scope);
                let param = function.head().params[index];
                match (param.written, self.given_parameter(function, index), param.node) {
                    (Some(ty), ..) => written(ty),
                    (None, None, Some(node)) => of_pattern(node.pattern),
                    (None, given, _) => Ok(given),
                }
            }
            Parent::Returned => site.function().map_or(Ok(None), |function| self.expected_return(function, wanted)),
            Parent::Yielded { is_delegated } => self.expected_yield(site, is_delegated),
            Parent::Expr(parent) => self.deeper(|| self.expected_in(*parent, site.expr, wanted)),
        }
    }

    fn expected_in(&self, parent: Site<'a>, child: &'a Expr<'a>, wanted: Wanted) -> Expected<'a> {
        let (is, same) = (|other: &Expr<'a>| std::ptr::eq(other, child), || self.expected_at(parent, wanted));
        match parent.expr.kind {
            ExprKind::Paren(_) | ExprKind::NonNull(_) | ExprKind::AsConst(_) => same(),
            ExprKind::Conditional([test, ..]) if !is(test) => same(),
            ExprKind::Sequence([.., last]) if is(last) => same(),
            ExprKind::As(_, written) | ExprKind::Satisfies(_, written) => {
                Ok(Some(self.written(written, parent.scope.innermost(child.span.start))))
            }
            ExprKind::Import(_) => Ok(Some(self.string)),
            ExprKind::Await(_) => Ok(same()?.map(|ty| self.or_promise_like(ty))),
            ExprKind::Yield { delegates, .. } => self.expected_yield(parent, delegates),
            ExprKind::Call(call) | ExprKind::New(call) if !is(call.callee) => {
                self.expected_argument(call, parent, child)
            }
            ExprKind::Array(elements) => {
                let Some(list) = self.apparent_context(parent, wanted)? else { return Ok(None) };
                self.expected_element(list, elements, elements.partition_point(|it| it.span.end < child.span.end))
            }
            ExprKind::Object(properties) => match property_at(properties, child) {
                Some(property) if property.kind == PropertyKind::Spread => same(),
                Some(property) => self.expected_property(parent, property, wanted),
                None => Ok(None),
            },
            ExprKind::Assign(
                AssignOp::Assign | AssignOp::AndAssign | AssignOp::OrAssign | AssignOp::NullishAssign,
                target,
                value,
            ) if is(value) => self.expected_by_target(target, parent),
            ExprKind::Binary(first, rest) => self.expected_operand(parent, first, rest, child, wanted),
            _ => Ok(None),
        }
    }

    /// In a flat chain, all that stands before an operator is its left operand.
    fn expected_operand(
        &self,
        parent: Site<'a>,
        first: &'a Expr<'a>,
        rest: &'a [(BinaryOp, &'a Expr<'a>)],
        child: &'a Expr<'a>,
        wanted: Wanted,
    ) -> Expected<'a> {
        let is_fallback = |operator| matches!(operator, BinaryOp::LogicalOr | BinaryOp::NullishCoalescing);
        let later = rest.partition_point(|(_, operand)| operand.span.end <= child.span.end);
        let own = later.checked_sub(1).map(|index| rest[index].0);
        if own.is_some_and(|operator| !is_fallback(operator) && operator != BinaryOp::LogicalAnd) {
            return Ok(None);
        }
        let is_passed_on = rest[later..].iter().take(64).all(|&(operator, _)| is_fallback(operator));
        let outer = if is_passed_on { self.expected_at(parent, wanted)? } else { None };
        if own.is_some_and(is_fallback) && outer.is_none_or(|ty| ty.has(Traits::PATTERN)) {
            let left = if later == 1 { first } else { rest[later - 2].1 };
            return Ok(Some(self.type_of_expr(left, parent.scope)).filter(|ty| ty.stuck().is_none()));
        }
        Ok(outer)
    }

    fn expected_by_target(&self, target: &'a Expr<'a>, assignment: Site<'a>) -> Expected<'a> {
        let (scope, site) = (assignment.scope, self.within(assignment).of(target));
        match target.kind {
            ExprKind::Ident(name) => {
                match self.names.lookup(scope.innermost(target.span.start), name, Meaning::Value) {
                    Some(Binding::Symbol(symbol)) => Ok(Some(self.type_of_symbol(symbol))),
                    _ => Ok(None),
                }
            }
            ExprKind::Member(_) if self.is_module_exports(target, scope) => Ok(None),
            ExprKind::Member(access) => {
                let (root, path) = access.object.member_chain();
                let may_declare = root.is_ident("exports")
                    || root.is_ident("module")
                    || path.iter().any(|name| name.text == "prototype");
                if scope.file.is_js() && (may_declare || access.name.is_some_and(|name| name.text == "prototype")) {
                    return Ok(None);
                }
                let object = self.non_nullable_object(self.check(self.within(site).of(access.object), Mode::empty()));
                let index = access.index.map(|index| self.type_of_expr(index, scope));
                let key = access.name.map(|name| Key::Text(name.text)).or_else(|| self.key_of_type(index?));
                Ok(match (key, index) {
                    (Some(key), _) if self.is_typed_by_assignment(object, key) => None,
                    (_, Some(index)) => Some(self.element_type(object, index, scope)),
                    (key, None) => key.map(|key| self.member_in(object, key, scope)),
                })
            }
            ExprKind::Array(targets) => {
                Ok(Some(self.plain_tuple(&targets.iter().map(|_| self.pattern_any).collect::<Types>())))
            }
            _ => Ok(None),
        }
    }

    fn or_promise_like(&self, ty: Type<'a>) -> Type<'a> {
        let awaited = self.awaited_unwrapped(ty);
        self.union(&[awaited, self.promise_like_of(awaited)])
    }

    /// What a function is written or expected to return, with its promise or its generator.
    pub fn contextual_result(&self, function: &'a Scope<'a>) -> Expected<'a> {
        self.result_wanted(function, Wanted::empty())
    }

    fn result_wanted(&self, function: &'a Scope<'a>, wanted: Wanted) -> Expected<'a> {
        if let Some(written) = function.head().result {
            return Ok(Some(self.written(written, function)));
        }
        let signature = match wanted.contains(Wanted::LATEST) {
            true => self.signature_from_place(function, Wanted::LATEST)?,
            false => self.contextual_signature(function)?,
        };
        let Some(signature) = signature.filter(|it| !it.result.memo.is_open()) else {
            return self.call_on_the_spot(function).map_or(Ok(None), |call| self.expected_at(call, wanted));
        };
        let (result, is_async) = (self.result(signature), is_async(function));
        let is_generator = function.context().is_some_and(|context| context.function.is(Modifiers::GENERATOR));
        if !is_generator && !is_async {
            return Ok(Some(result));
        }
        let fits = |ty: Type<'a>| match ty.is(Flags::TOP | Flags::VOID | Flags::INSTANTIABLE_NON_PRIMITIVE) {
            true => Ok(true),
            false if is_generator => Ok(self.generator_types(ty, is_async)?.is_some()),
            false => Ok(self.promised(ty)?.is_some()),
        };
        self.try_filter_type(result, fits).map(Some)
    }

    fn expected_return(&self, function: &'a Scope<'a>, wanted: Wanted) -> Expected<'a> {
        let Some(mut result) = self.result_wanted(function, wanted)? else { return Ok(None) };
        if function.context().is_some_and(|context| context.function.is(Modifiers::GENERATOR)) {
            let Some(iteration) = self.generator_types(result, is_async(function))? else { return Ok(None) };
            result = iteration.returned;
        }
        Ok(Some(if is_async(function) { self.or_promise_like(result) } else { result }))
    }

    fn expected_yield(&self, site: Site<'a>, is_delegated: bool) -> Expected<'a> {
        let Some(function) = site.function() else { return Ok(None) };
        let Some(result) = self.contextual_result(function)? else { return Ok(None) };
        let Some(iteration) = self.generator_types(result, is_async(function))? else { return Ok(None) };
        let delegate = || self.generator_of(Iteration { returned: self.silent_never, ..iteration }, is_async(function));
        Ok(Some(if is_delegated { delegate() } else { iteration.yielded }))
    }

    /// The contextual type, with what inference has found for its type parameters so far.
    pub(in crate::engine) fn instantiate_contextual(&self, ty: Type<'a>, site: Site<'a>, wanted: Wanted) -> Type<'a> {
        let Some(context) = self.inference_at(site).filter(|_| self.may_be(ty, Flags::INSTANTIABLE)) else { return ty };
        let is_known = |it: &crate::types::Inference<'a>| it.has_candidates() || self.has_default(it.param);
        if wanted.contains(Wanted::SIGNATURE) && context.inferences.iter().any(is_known) {
            let inferred = self.instantiate_variables(ty, self.inference_mapper(context, false));
            if !inferred.is(Flags::TOP) {
                return inferred;
            }
        }
        match context.return_mapper.get().map(|mapper| self.instantiate_variables(ty, mapper)) {
            // An expected `boolean` is no reason to keep `true`.
            Some(inferred) if [self.r#true, self.r#false].iter().all(|it| inferred.alternatives().contains(it)) => {
                self.filter_type(inferred, |it| !it.is(Flags::BOOLEAN_LITERAL))
            }
            Some(inferred) if !inferred.is(Flags::TOP) => inferred,
            _ => ty,
        }
    }

    /// Instantiates what stands alone, and leaves object types for their members to be asked.
    fn instantiate_variables(&self, ty: Type<'a>, mapper: Mapper<'a>) -> Type<'a> {
        let each =
            |types: &[Type<'a>]| types.iter().map(|&it| self.instantiate_variables(it, mapper)).collect::<Types>();
        match ty.kind {
            _ if ty.is(Flags::INSTANTIABLE) => self.instantiate(ty, mapper),
            Kind::Union(union) => self.union_with(&each(union.types), crate::engine::operators::Reduction::None, None),
            Kind::Intersection(parts) => self.intersection(&each(parts)),
            _ => ty,
        }
    }

    /// The contextual type as a literal or a function looks into it.
    pub(in crate::engine) fn apparent_context(&self, site: Site<'a>, wanted: Wanted) -> Expected<'a> {
        let Some(expected) = self.expected_at(site, wanted)? else { return Ok(None) };
        let expected = self.instantiate_contextual(expected, site, wanted);
        if wanted.contains(Wanted::NO_CONSTRAINTS) && expected.is(Flags::VARIABLE) {
            return Ok(None);
        }
        // A mapped type over an array must stay mapped, to give each element a type of its own.
        let apparent =
            self.map_context(
                expected,
                |it| if it.mapped().is_some() { Ok(Some(it)) } else { self.apparent(it).map(Some) },
            )?;
        match (apparent, site.expr.kind) {
            (Some(union), ExprKind::Object(properties)) if union.is(Flags::UNION) => {
                self.discriminated(union, properties, site).map(Some)
            }
            _ => Ok(apparent),
        }
    }

    /// Changes each member of a union, with no reduction: `any | "a"` must still expect a literal.
    pub(super) fn map_context(&self, ty: Type<'a>, mut change: impl FnMut(Type<'a>) -> Expected<'a>) -> Expected<'a> {
        let Kind::Union(union) = ty.kind else { return if ty.is(Flags::NEVER) { Ok(Some(ty)) } else { change(ty) } };
        let mut types = Types::new();
        for &member in union.types {
            types.extend(change(member)?);
        }
        Ok(match &types[..] {
            [] => None,
            same if same == union.types => Some(ty),
            types => Some(self.union_with(types, crate::engine::operators::Reduction::None, None)),
        })
    }

    /// Whether its place expects a type with no type parameter in it, so that a generic value stands for its constraint.
    pub fn has_concrete_context(&self, site: Site<'a>) -> bool {
        let is_inferring = self.inference_at(site).is_some() && !matches!(site.parent, Parent::Variable(..));
        // The rest of a generic object stays generic.
        let takes_rest =
            matches!(site.parent, Parent::Variable(it, _) if it.pattern.parts().last().is_some_and(|last| last.rest));
        let wanted = if takes_rest { Wanted::NO_PATTERNS } else { Wanted::empty() };
        !is_inferring && self.expected_at(site, wanted).ok().flatten().is_some_and(|ty| !self.is_generic(ty))
    }
}
