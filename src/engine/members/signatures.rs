//! Signatures, from written types and from functions, with their results and predicates.

use super::combined_signatures::Signatures;
use crate::bind::{Origin, Scope, ScopeKind};
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::syntax::ast::Modifiers;
use crate::syntax::types::{Keyword, SignatureNode, TypeNode};
use crate::types::{
    Answer, Env, Flags, Lazy, Parameter, Predicate, Signature, SignatureFlags, SignatureKind, SignatureSource, Source,
    Subject, Traits, Type, Types,
};
use smallvec::SmallVec;

impl<'a> Engine<'a> {
    pub(super) fn written_signature(
        &self,
        node: &'a SignatureNode<'a>,
        outer: &'a Env<'a>,
        flags: SignatureFlags,
    ) -> &'a Signature<'a> {
        self.cached(&self.members.signatures, address(node), || {
            self.create_written_signature(node, outer, flags, outer.scope.file.origin(node.position))
        })
    }

    fn create_written_signature(
        &self,
        node: &'a SignatureNode<'a>,
        outer: &'a Env<'a>,
        mut flags: SignatureFlags,
        origin: Origin<'a>,
    ) -> &'a Signature<'a> {
        let env = self.binding(self.inner_env(outer), node.type_params);
        let params = self.arena.alloc_slice_fill_iter(node.params.iter().map(|param| {
            let slot = self.slot(Lazy::Node(param.ty, env));
            let ty = if param.optional { self.slot(Lazy::Optional { slot, is_property: false }) } else { slot };
            Parameter { name: param.name, ty, is_optional: param.optional }
        }));
        flags.set(SignatureFlags::REST, node.params.last().is_some_and(|last| last.rest));
        flags.set(SignatureFlags::LITERAL_PARAMS, node.params.iter().any(|param| is_literal_node(param.ty)));
        flags.set(SignatureFlags::ABSTRACT, node.is_abstract);
        let required = node.params.iter().rposition(|param| !param.optional && !param.rest).map_or(0, |last| last + 1);
        let signature = &*self.arena.alloc(Signature {
            source: SignatureSource::Node(node, env),
            flags,
            origin,
            ..Signature::new(params, required, self.slot(Lazy::Node(node.result, env)))
        });
        signature.type_params.set(env.params.get());
        signature.this.set(node.this.map(|this| self.slot(Lazy::Node(this, env))));
        env.signature.set(Some(signature));
        signature
    }

    pub fn signature_of(&self, function: &'a Scope<'a>) -> &'a Signature<'a> {
        if let Some(known) = self.members.signatures.borrow().get(&address(function)) {
            return known;
        }
        let signature = &*self.arena.alloc(self.create_signature(function));
        self.members.signatures.borrow_mut().insert(address(function), signature);
        signature
    }

    /// The type parameters that a function expression has taken from its place.
    pub(in crate::engine) fn given_type_params(&self, function: &'a Scope<'a>) -> &'a [Type<'a>] {
        self.members.signatures.borrow().get(&address(function)).map_or(&[], |signature| signature.type_params.get())
    }

    fn create_signature(&self, scope: &'a Scope<'a>) -> Signature<'a> {
        let (head, env) = (scope.head(), self.env(scope));
        let params = self.arena.alloc_slice_fill_iter(head.params.iter().enumerate().map(|(index, param)| {
            let has_default = param.node.is_some_and(|node| node.default.is_some());
            let ty = match param.written.map(|written| self.slot(Lazy::Node(written, env))) {
                Some(slot)
                    if param.optional
                        && (!has_default || scope.file.is_js() && self.is_optional_in_doc(scope, index)) =>
                {
                    self.slot(Lazy::Optional { slot, is_property: false })
                }
                Some(slot) => slot,
                None => self.slot(Lazy::Parameter(scope, index)),
            };
            Parameter { name: param.name, ty, is_optional: param.optional }
        }));
        let context = scope.context();
        let has_no_types = head.type_tag.is_none()
            && head.params.iter().all(|param| param.written.is_none())
            && !context.and_then(|it| it.doc).is_some_and(|doc| doc.has(crate::jsdoc::TagKind::Param));
        let is_member = scope.parent.is_some_and(|parent| matches!(parent.kind, ScopeKind::Member(_)));
        let mut flags = SignatureFlags::empty();
        flags.set(SignatureFlags::REST, head.params.last().is_some_and(|last| last.rest));
        flags.set(SignatureFlags::UNTYPED, scope.file.is_js() && has_no_types);
        flags.set(SignatureFlags::BIVARIANT, is_member && context.is_some_and(|it| !it.function.is(Modifiers::ARROW)));
        let is_overload = context.is_some_and(|it| !it.function.has_body());
        let is_literal =
            |param: &crate::bind::HeadParam<'a>| param.written.is_some_and(|it| is_literal_node(self.tree_of(it, env)));
        flags.set(SignatureFlags::LITERAL_PARAMS, is_overload && head.params.iter().any(is_literal));
        let required = head.params.iter().rposition(|param| !param.optional && !param.rest).map_or(0, |last| last + 1);
        let result = self.slot(head.result.map_or(Lazy::Result(scope), |written| Lazy::Node(written, env)));
        let signature = Signature {
            source: SignatureSource::Function(scope),
            flags,
            origin: head.origin,
            ..Signature::new(params, required, result)
        };
        signature.type_params.set(self.own_params(scope));
        signature.this.set(head.this.map(|this| self.slot(Lazy::Node(this, env))));
        signature
    }

    /// `@param {T} [a]` and `@param {T=} a` add `undefined` even if `a` has a default.
    fn is_optional_in_doc(&self, scope: &'a Scope<'a>, index: usize) -> bool {
        let Some(doc) = scope.context().and_then(|context| context.doc) else { return false };
        let name = scope.head().params[index].name;
        let is_optional =
            |tag: &crate::jsdoc::Tag<'a>| tag.optional || scope.file.tag_type(tag).is_some_and(|it| it.optional);
        doc.tags.iter().any(|tag| tag.name.of(scope.file.text) == name && is_optional(tag))
    }

    /// The signatures that callers see: the overloads, or with none, the implementation.
    pub fn visible_signatures(&self, scopes: &[&'a Scope<'a>]) -> &'a [&'a Signature<'a>] {
        let has_body = |scope: &Scope| scope.context().is_some_and(|context| context.function.has_body());
        let mut signatures: Signatures =
            scopes.iter().filter(|it| !has_body(it)).map(|it| self.signature_of(it)).collect();
        if let Some(implementation) = scopes.last().filter(|_| signatures.is_empty()) {
            signatures = self.doc_signatures(implementation);
            if signatures.is_empty() {
                signatures.push(self.signature_of(implementation));
            }
        }
        self.list(&signatures)
    }

    /// The `@overload`s of a function, or else the signatures of its `@type`.
    fn doc_signatures(&self, scope: &'a Scope<'a>) -> Signatures<'a> {
        let Some(context) = scope.context().filter(|_| scope.file.is_js()) else { return Signatures::new() };
        let outer = self.env(scope.parent.unwrap_or(scope));
        let of_overload = |overload: &'a crate::bind::DocSignature<'a>| {
            let tag = &overload.doc.tags[overload.index as usize];
            let origin = Origin { name_at: tag.span.start, tag: Some(tag), ..scope.head().origin };
            self.cached(&self.members.signatures, address(overload), || {
                self.create_written_signature(&overload.written, outer, SignatureFlags::empty(), origin)
            })
        };
        let overloads: Signatures = scope.file.doc_overloads(context.function).iter().map(of_overload).collect();
        if !overloads.is_empty() {
            return overloads;
        }
        let tagged = scope.head().type_tag.map(|tag| self.non_nullable_object(self.type_of_node(tag, outer)));
        tagged.and_then(|ty| self.signatures(ty, SignatureKind::Call).ok()).unwrap_or_default().into()
    }

    /// The type that has this signature and nothing else.
    pub fn signature_type(&self, signature: &'a Signature<'a>) -> Type<'a> {
        self.cached(&self.members.signature_types, address(signature), || {
            let mut outer = Types::new();
            let slots =
                signature.params.iter().map(|param| param.ty).chain(signature.this.get()).chain([signature.result]);
            slots.for_each(|slot| self.params_in(self.force(slot), &mut outer));
            outer.retain(|param| !signature.type_params.get().contains(param));
            self.anonymous(Source::Signatures(self.list(&[signature])), self.list(&outer), Traits::empty(), None)
        })
    }

    #[inline]
    pub fn result(&self, signature: &'a Signature<'a>) -> Type<'a> {
        self.force(signature.result)
    }

    pub fn this_param(&self, signature: &'a Signature<'a>) -> Option<Type<'a>> {
        signature.this.get().map(|slot| self.force(slot))
    }

    pub fn predicate(&self, signature: &'a Signature<'a>) -> Answer<Option<&'a Predicate<'a>>> {
        // A guard that calls itself is none to itself.
        if signature.predicate.is_open() {
            return Ok(None);
        }
        self.memoized(&signature.predicate, || {
            if let Some((original, mapper)) = signature.instance_of {
                let instantiated = |it: &Predicate<'a>| {
                    &*self.arena.alloc(Predicate { ty: it.ty.map(|ty| self.instantiate(ty, mapper)), ..*it })
                };
                return Ok(self.predicate(original)?.map(instantiated));
            }
            if let Some((all, is_union)) = signature.combined {
                return self.combined_predicate(all, is_union);
            }
            match signature.source {
                SignatureSource::Nowhere => Ok(None),
                SignatureSource::Node(node, env) => Ok(self.written_predicate(node.result, env, signature)),
                SignatureSource::Function(scope) => match scope.head().result {
                    Some(written) => Ok(self.written_predicate(written, self.env(scope), signature)),
                    None if signature.params.is_empty() || signature.result.memo.is_open() => Ok(None),
                    None if signature.result.memo.get().is_some_and(|ty| !ty.peeled().0.is(Flags::BOOLEAN)) => Ok(None),
                    None => self.outside_flow_loops(|| self.inferred_predicate(scope)),
                },
            }
        })
    }

    fn written_predicate(
        &self,
        result: &'a TypeNode<'a>,
        env: &'a Env<'a>,
        signature: &Signature<'a>,
    ) -> Option<&'a Predicate<'a>> {
        let TypeNode::Predicate(node) = self.tree_of(result, env) else { return None };
        let subject = match node.subject {
            "this" => Subject::This,
            name => Subject::Parameter(signature.params.iter().position(|param| param.name == name)?),
        };
        Some(self.arena.alloc(Predicate {
            asserts: node.asserts,
            subject,
            ty: node.ty.map(|ty| self.type_of_node(ty, env)),
        }))
    }

    fn combined_predicate(&self, all: &[&'a Signature<'a>], is_union: bool) -> Answer<Option<&'a Predicate<'a>>> {
        let mut guards = SmallVec::<[&Predicate; 2]>::new();
        for &signature in all {
            match self.predicate(signature)? {
                Some(guard) if guard.asserts || guards.first().is_some_and(|it| it.subject != guard.subject) => {
                    return Ok(None);
                }
                Some(guard) => guards.push(guard),
                None if is_union && self.regular(self.result(signature)) == self.r#false => {}
                None => return Ok(None),
            }
        }
        let types: Types = guards.iter().filter_map(|guard| guard.ty).collect();
        let ty = Some(if is_union { self.union(&types) } else { self.intersection(&types) });
        Ok(guards.first().map(|&first| &*self.arena.alloc(Predicate { ty, ..*first })))
    }
}

fn is_literal_node(node: &TypeNode) -> bool {
    matches!(node, TypeNode::Literal(_) | TypeNode::Keyword(Keyword::Null))
}
