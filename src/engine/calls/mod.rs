//! Calls, `new` and tagged templates. A call with one candidate needs no check of its arguments, and one whose result
//! has no type parameter in it needs no inference.

mod arguments;
mod generic_functions;
mod overloads;
mod type_arguments;
mod unseen;

use super::cache::Cache;
use super::expressions::Parent;
use super::memo::address;
use super::{Engine, Mode, Site};
use crate::base::{Meaning, Stuck};
use crate::bind::{Scope, ScopeKind, This};
use crate::jsdoc::TagKind;
use crate::syntax::ast::{Call, Expr, ExprKind};
use crate::types::{Answer, Flags, InferenceFlags, Signature, SignatureKind, Traits, Type, Types};
use arguments::Argument;
use smallvec::SmallVec;
use std::cell::RefCell;

/// Each is by the address of the call's expression.
#[derive(Default)]
pub(super) struct State<'a> {
    callees: Cache<usize, (Type<'a>, bool)>,
    resolved: Cache<usize, Answer<Resolved<'a>>>,
    resolving: RefCell<Vec<usize>>,
}

#[derive(Clone, Copy)]
struct Resolved<'a> {
    /// `None` for a call of `any`.
    signature: Option<&'a Signature<'a>>,
    /// Set if another signature may be the right one.
    stuck: Option<Stuck>,
}

/// A call that is being resolved.
struct Resolving<'a> {
    site: &'a Site<'a>,
    call: &'a Call<'a>,
    type_arguments: Types<'a>,
    arguments: SmallVec<[Argument<'a>; 4]>,
}

type Candidates<'a> = SmallVec<[&'a Signature<'a>; 4]>;

impl<'a> Engine<'a> {
    /// The result, and whether a `?.` can cut the call short.
    pub(super) fn call_value(&self, call: &'a Call<'a>, site: Site<'a>, mode: Mode) -> (Type<'a>, bool) {
        let (scope, is_new) = (site.scope, matches!(site.expr.kind, ExprKind::New(_)));
        if matches!(call.callee.kind, ExprKind::Super) {
            return (self.void, false);
        }
        if let Some(module) = site.expr.required_module().filter(|_| scope.file.is_js())
            && scope.innermost(site.expr.span.start).symbol("require", Meaning::Value).is_none()
        {
            return (self.required_value(module, scope.file), false);
        }
        let site = self.within(site);
        let (callee, is_cut) = self.callee(call, site);
        let result = self.through_guess(callee, |known| match self.call_result(known, call, site, mode) {
            Ok(result) => result,
            Err(Stuck::Unseen) if callee.stuck().is_none_or(|_| callee == known) => {
                self.unseen_call(known, is_new, call, site)
            }
            Err(stuck) => self.stuck_type(stuck),
        });
        (result, is_cut)
    }

    fn callee(&self, call: &'a Call<'a>, site: &'a Site<'a>) -> (Type<'a>, bool) {
        let work = || self.chain_start(site.of(call.callee), call.optional);
        if self.in_flow_loop() { work() } else { self.cached(&self.calls.callees, address(site.expr), work) }
    }

    fn call_result(&self, callee: Type<'a>, call: &'a Call<'a>, site: &'a Site<'a>, mode: Mode) -> Answer<Type<'a>> {
        if callee == self.silent_never {
            return Ok(callee);
        }
        if !self.calls.resolved.borrow().contains_key(&address(site.expr)) {
            let candidates = self.candidates(callee, call, site)?;
            if let Some(result) = self.common_result(&self.with_written_arguments(&candidates, call, site), call) {
                return Ok(result);
            }
            let makes_function = |it: &&'a Signature<'a>| it.is_generic() && self.is_function_type(self.result(it));
            if mode.contains(Mode::SKIP_GENERIC_FUNCTIONS)
                && call.type_arguments.is_empty()
                && candidates.iter().any(makes_function)
            {
                self.note_skipped_generic(*site, mode);
                return Ok(self.silent_never);
            }
        }
        let resolved = self.resolve(call, site)?;
        let result = resolved.signature.map_or(self.any, |signature| self.result(signature));
        Ok(self.guess_if(result, resolved.stuck))
    }

    fn is_function_type(&self, ty: Type<'a>) -> bool {
        ty.anonymous().is_some() && self.signatures(ty, SignatureKind::Call).is_ok_and(|all| !all.is_empty())
    }

    fn note_skipped_generic(&self, site: Site<'a>, mode: Mode) {
        if let Some(context) = self.inference_at(site).filter(|_| mode.contains(Mode::INFERENTIAL)) {
            context.flags.set(context.flags.get() | InferenceFlags::SKIPPED_GENERIC_FUNCTION);
        }
    }

    /// The overloads that take the type arguments between angle brackets, with those put in.
    fn with_written_arguments(&self, all: &Candidates<'a>, call: &'a Call<'a>, site: &'a Site<'a>) -> Candidates<'a> {
        if call.type_arguments.is_empty() || all.len() < 2 {
            return all.clone();
        }
        let given = self.written_type_arguments(call, site);
        let instantiated = |signature: &&'a Signature<'a>| {
            let arguments = self.fill_arguments(signature.type_params.get(), &given, site.scope.file.is_js());
            self.signature_with_arguments(signature, arguments)
        };
        all.iter().filter(|it| self.takes_type_arguments(it, given.len(), true)).map(instantiated).collect()
    }

    /// The result, if it is the same whichever candidate is meant and whatever its type arguments are.
    fn common_result(&self, candidates: &[&'a Signature<'a>], call: &Call<'a>) -> Option<Type<'a>> {
        let has_spread = call.arguments.iter().any(|it| matches!(it.kind, ExprKind::Spread(_)));
        let count = call.arguments.len() + usize::from(call.is_tagged);
        let may_fit = |it: &&&'a Signature<'a>| candidates.len() == 1 || has_spread || self.takes_count(it, count);
        let mut fitting = candidates.iter().filter(may_fit).map(|it| (it, self.result(it)));
        let is_fixed = |(signature, result): &(&&'a Signature<'a>, Type<'a>)| {
            !(signature.is_generic() && result.has(Traits::HAS_PARAMS))
        };
        let first = fitting.next().filter(is_fixed)?;
        fitting.all(|other| is_fixed(&other) && other.1 == first.1).then_some(first.1)
    }

    /// In the order that they are tried in. None for a call that has no types.
    fn candidates(&self, callee: Type<'a>, call: &'a Call<'a>, site: &'a Site<'a>) -> Answer<Candidates<'a>> {
        if matches!(call.callee.kind, ExprKind::Super) {
            let class = site
                .scope
                .ancestors()
                .find_map(|it| if let ScopeKind::Member(This::Instance(class)) = it.kind { Some(class) } else { None });
            let arguments = class.map_or(&[][..], |class| self.base_arguments(class));
            return Ok(self.base_constructors(callee, arguments, site.scope.file.is_js())?.into_iter().collect());
        }
        let callee = self.non_nullable_object(self.apparent(callee)?);
        let kind =
            if matches!(site.expr.kind, ExprKind::New(_)) { SignatureKind::Construct } else { SignatureKind::Call };
        let mut signatures = self.signatures(callee, kind)?;
        if signatures.is_empty()
            && callee.is(Flags::UNION)
            && let Some(method) = self.method_of_joint_array(call, site.scope)
        {
            signatures = self.signatures(method, kind)?;
        }

        Ok(if signatures.len() < 2 { signatures.into() } else { overloads::reordered(signatures, self.names) })
    }

    /// The overloads of `(A[] | B[]).find` cannot be combined, so those of `(A | B)[]` serve.
    fn method_of_joint_array(&self, call: &'a Call<'a>, scope: &'a Scope<'a>) -> Option<Type<'a>> {
        let (object, name) = call.callee.without_parens().as_member()?;
        let lists = self.apparent(self.non_nullable_object(self.type_of_expr(object, scope))).ok()?;
        let lists = lists.alternatives();
        if !lists.iter().all(|&it| self.is_array_or_tuple(it)) {
            return None;
        }
        let elements: Types = lists.iter().map(|&it| self.indexed(it, self.number)).collect();
        let is_readonly =
            lists.iter().any(|&it| self.is_readonly_array(it) || it.tuple().is_some_and(|it| it.is_readonly));
        Some(self.member_type(self.array_with(self.union(&elements), is_readonly), crate::types::Key::Text(name.text)))
    }

    fn resolve(&self, call: &'a Call<'a>, site: &'a Site<'a>) -> Answer<Resolved<'a>> {
        let key = address(site.expr);
        let work = || {
            let (callee, stuck) = self.callee(call, site).0.peeled();
            let candidates = self.candidates(callee, call, site)?;
            if let [] | [_] = candidates[..]
                && !candidates.iter().any(|it| it.is_generic())
            {
                return Ok(Resolved { signature: candidates.first().copied(), stuck });
            }
            // A generic call's place bears on it. Asking first lets a call around this one resolve it in its own turn.
            if candidates.iter().any(|it| it.is_generic()) && call.type_arguments.is_empty() {
                _ = self.contextual_type(*site);
                if let Some(&known) = self.calls.resolved.borrow().get(&key) {
                    return known;
                }
            }
            self.calls.resolving.borrow_mut().push(key);
            let resolving = Resolving {
                site,
                call,
                type_arguments: self.written_type_arguments(call, site),
                arguments: self.effective_arguments(call, site),
            };
            let resolved = self.deeper(|| self.choose_overload(&resolving, &candidates));
            self.calls.resolving.borrow_mut().pop();
            resolved.map(|resolved| Resolved { stuck: stuck.or(resolved.stuck), ..resolved })
        };
        if !self.in_flow_loop() {
            return self.cached(&self.calls.resolved, key, work);
        }
        let known = self.calls.resolved.borrow().get(&key).copied();
        known.unwrap_or_else(work)
    }

    /// Those between angle brackets, or of `@specialize`.
    fn written_type_arguments(&self, call: &'a Call<'a>, site: &'a Site<'a>) -> Types<'a> {
        let scope = site.scope.innermost(site.expr.span.start);
        let specialized = self.doc_on(*site).filter(|doc| doc.has(TagKind::Specialize));
        let nodes = specialized.map_or(call.type_arguments, |doc| scope.file.specialize_arguments(doc));
        nodes.iter().map(|node| self.written(node, scope)).collect()
    }

    /// `None` for a call that has no types.
    pub fn resolved_signature(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Answer<Option<&'a Signature<'a>>> {
        let (ExprKind::Call(call) | ExprKind::New(call)) = expr.kind else { return Ok(None) };
        let resolved = self.resolve(call, self.within(Site::new(expr, scope, Parent::Unknown)))?;
        resolved.stuck.map_or(Ok(resolved.signature), Err)
    }

    /// What a call expects of one of its arguments.
    pub(super) fn expected_argument(
        &self,
        call: &'a Call<'a>,
        site: Site<'a>,
        argument: &'a Expr<'a>,
    ) -> Answer<Option<Type<'a>>> {
        if self.calls.resolving.borrow().contains(&address(site.expr)) || matches!(argument.kind, ExprKind::Spread(_)) {
            return Ok(Some(self.any));
        }
        if matches!(call.callee.without_parens().kind, ExprKind::Function(_))
            && !self.is_context_sensitive(argument, site.scope)
        {
            return Ok(None);
        }
        let site = self.within(site);
        let resolved = self.resolve(call, site)?;
        let Some(signature) = resolved.stuck.map_or(Ok(resolved.signature), Err)? else { return Ok(Some(self.any)) };
        let is_it = |it: &Argument<'a>| matches!(it, Argument::Expr(own) if std::ptr::eq(*own, argument));
        let index = self.effective_arguments(call, site).iter().position(is_it);
        Ok(index.map(|index| self.param_at(signature, index).filter(|it| !it.is(Flags::NEVER)).unwrap_or(self.any)))
    }
}
