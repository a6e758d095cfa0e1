//! All that lowering asks of the engine. Nothing else in this folder calls it, and the first question starts it.

use super::Lowerer;
use crate::base::{Literal, Stuck};
use crate::bind::{Scope, Symbol};
use crate::engine::Engine;
use crate::syntax::ast::{Expr, PropertyKey};
use crate::syntax::types::TypeNode;
use crate::types::{
    Answer, Flags, Key, Kind, Lazy, Mapper, Parameter, Predicate, Property, Shape, Signature, SignatureKind, Slot,
    Target, Type, Types,
};

#[derive(Clone, Copy)]
pub(super) struct Questions<'c, 'a>(&'c Engine<'a>);

/// A type before instantiation, and the parameters that it may use.
#[derive(Clone, Copy)]
pub(super) struct Generic<'a> {
    pub ty: Type<'a>,
    pub params: &'a [Type<'a>],
}

/// What a mapped type that waits for its keys is made of.
pub(super) struct MappedParts<'a> {
    pub keys: Type<'a>,
    pub rename: Option<Type<'a>>,
    pub template: Type<'a>,
    pub modifiers: Type<'a>,
}

impl<'c, 'a> Lowerer<'c, 'a> {
    pub(super) fn ask(&self) -> Questions<'c, 'a> {
        let engine = self.context.engine();
        if !self.has_asked.replace(true) {
            engine.begin_file(self.file.text.len());
        }
        Questions(engine)
    }

    /// Gives the next type its allowance of steps.
    #[inline]
    pub(super) fn refuel(&self) {
        if self.has_asked.get() {
            self.context.engine().refuel();
        }
    }
}

/// About declarations.
impl<'a> Questions<'_, 'a> {
    pub fn written(self, node: &'a TypeNode<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        self.0.written(node, scope)
    }

    pub fn expression(self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        self.0.type_of_expr(expr, scope)
    }

    pub fn value(self, symbol: &'a Symbol<'a>) -> Type<'a> {
        self.0.type_of_symbol(symbol)
    }

    /// Without what is assigned to it.
    pub fn own_value(self, symbol: &'a Symbol<'a>) -> Type<'a> {
        self.0.own_value(symbol)
    }

    pub fn declared_type(self, symbol: &'a Symbol<'a>) -> Type<'a> {
        self.0.declared_type(symbol)
    }

    pub fn signature(self, function: &'a Scope<'a>) -> &'a Signature<'a> {
        self.0.signature_of(function)
    }

    pub fn enum_value(self, member: &'a Symbol<'a>) -> Answer<Option<Literal<'a>>> {
        self.0.enum_value(member)
    }

    pub fn key(self, key: &PropertyKey<'a>, scope: &'a Scope<'a>) -> Answer<Option<Key<'a>>> {
        self.0.key_of_name(key, scope)
    }

    /// A member that is assigned to a value of the type `own`.
    pub fn added_member(self, member: &'a Symbol<'a>, own: Type<'a>) -> Answer<Option<&'a Property<'a>>> {
        let engine = self.0;
        let Some(property) = engine.member_property(member)? else { return Ok(None) };
        if matches!(engine.property(own, property.key), Ok(None)) {
            return Ok(Some(property));
        }
        // One that replaces a member must not make the intersection `never`, as two literals would.
        let ty = engine.ready(engine.base_of_literal(engine.force(property.ty)));
        Ok(Some(engine.arena.alloc(Property { ty, ..*property })))
    }

    pub fn inherited(self, member: &'a Symbol<'a>) -> Answer<Option<&'a Property<'a>>> {
        self.0.inherited_property(member)
    }

    /// The type of what stands after `extends`.
    pub fn base_constructor(self, class: &'a Symbol<'a>) -> Option<Type<'a>> {
        self.0.base_constructor(class)
    }
}

/// About types.
impl<'a> Questions<'_, 'a> {
    /// One level of a type's printing, which bad input could make endless.
    pub fn deeper(self, work: impl FnOnce()) -> Answer<()> {
        self.0.deeper(|| {
            work();
            Ok(())
        })
    }

    pub fn force(self, slot: &'a Slot<'a>) -> Type<'a> {
        self.0.force(slot)
    }

    pub fn shape(self, ty: Type<'a>) -> Answer<&'a Shape<'a>> {
        self.0.shape(ty)
    }

    /// `None` also where that cannot be told.
    pub fn property(self, ty: Type<'a>, key: Key<'a>) -> Option<&'a Property<'a>> {
        self.0.property(ty, key).ok().flatten()
    }

    /// Whether it is `any` or `{}`.
    pub fn is_blank(self, ty: Type<'a>) -> bool {
        ty.is(Flags::ANY) || (ty.anonymous().is_some() && self.0.shape(ty).is_ok_and(Shape::is_empty))
    }

    pub fn may_be_callable(self, ty: Type<'a>) -> bool {
        let signatures = self.0.signatures(self.0.non_nullable(ty), SignatureKind::Call);
        !ty.is(Flags::ANY) && !signatures.is_ok_and(<[_]>::is_empty)
    }

    pub fn is_constructor(self, ty: Type<'a>) -> bool {
        let has_signature = |part| self.0.signatures(part, SignatureKind::Construct).is_ok_and(|all| !all.is_empty());
        ty.parts().iter().copied().any(has_signature)
    }

    pub fn arguments(self, ty: Type<'a>) -> Answer<&'a [Type<'a>]> {
        self.0.arguments(ty)
    }

    /// The type arguments without those at the end that only repeat a default.
    pub fn without_defaults(self, params: &[Type<'a>], arguments: &'a [Type<'a>]) -> &'a [Type<'a>] {
        let engine = self.0;
        let is_default = |&index: &usize| {
            let Ok(Some(default)) = engine.param_default(params[index]) else { return false };
            engine.instantiate(default, engine.mapper(params, arguments)) == arguments[index]
        };
        if params.len() != arguments.len() {
            return arguments;
        }
        &arguments[..arguments.len() - (0..arguments.len()).rev().take_while(is_default).count()]
    }

    pub fn alias_params(self, alias: &'a Symbol<'a>) -> &'a [Type<'a>] {
        self.0.type_params_of_alias(alias)
    }

    /// The signature of a function that has just one, and no type parameters.
    pub fn only_signature(self, ty: Type<'a>) -> Option<&'a Signature<'a>> {
        let shape = ty.anonymous().and_then(|_| self.0.shape(ty).ok())?;
        match (shape.calls, shape.constructs) {
            (&[only], []) if !only.is_generic() => Some(only),
            _ => None,
        }
    }

    pub fn bases(self, target: &'a Target<'a>) -> Answer<&'a [Type<'a>]> {
        self.0.bases(target)
    }

    /// The instance whose members say `this` where their source does.
    pub fn with_own_this(self, ty: Type<'a>, target: &'a Target<'a>) -> Type<'a> {
        self.0.with_this(ty, target.this)
    }

    /// For `T[]` and `readonly T[]`: whether it is the second.
    pub fn array_kind(self, ty: Type<'a>) -> Option<bool> {
        self.0.is_array(ty).then(|| self.0.is_readonly_array(ty))
    }

    /// The `undefined` that being optional gives a property or an element.
    pub fn missing(self) -> Type<'a> {
        self.0.missing
    }

    pub fn undefined(self) -> Type<'a> {
        self.0.undefined
    }

    /// No longer widening.
    pub fn regular(self, ty: Type<'a>) -> Type<'a> {
        if ty.is(Flags::FRESHABLE) { self.0.regular(ty) } else { ty }
    }

    /// An intersection that can have no value is `never`.
    pub fn reduced(self, ty: Type<'a>) -> Type<'a> {
        self.0.reduced(ty).peeled().0
    }

    pub fn constraint(self, param: Type<'a>) -> Answer<Option<Type<'a>>> {
        self.0.param_constraint(param)
    }

    pub fn default(self, param: Type<'a>) -> Answer<Option<Type<'a>>> {
        self.0.param_default(param)
    }

    pub fn branches(self, conditional: Type<'a>) -> [Type<'a>; 2] {
        [self.0.then_type(conditional), self.0.otherwise_type(conditional)]
    }

    /// A conditional or homomorphic mapped type over a new type parameter, which comes with it, in place of its operand.
    pub fn over_new_param(self, ty: Type<'a>) -> Option<(Type<'a>, Type<'a>)> {
        self.0.over_new_param(ty)
    }

    /// `None` if its members can be listed.
    pub fn mapped_parts(self, ty: Type<'a>) -> Option<MappedParts<'a>> {
        let engine = self.0;
        engine.is_generic_mapped(ty).then(|| MappedParts {
            keys: engine.mapped_keys(ty),
            rename: engine.mapped_rename(ty),
            template: engine.mapped_template(ty),
            modifiers: engine.mapped_modifiers(ty),
        })
    }

    pub fn predicate(self, signature: &'a Signature<'a>) -> Answer<Option<&'a Predicate<'a>>> {
        // An inferred result is needed anyway, and mostly shows that there is no predicate to look for.
        let is_inferred = matches!(signature.result.lazy, Lazy::Result(_));
        if is_inferred && !self.0.force(signature.result).is(Flags::BOOLEAN_LIKE | Flags::OPAQUE) {
            return Ok(None);
        }
        self.0.predicate(signature)
    }

    /// The parameters with a rest parameter's tuple spread among them, and whether the last is a rest parameter.
    pub fn spread_params(self, signature: &'a Signature<'a>) -> (&'a [Parameter<'a>], bool) {
        let Some(rest) = signature.params.last().filter(|_| signature.has_rest()) else {
            return (signature.params, false);
        };
        match self.0.force(rest.ty).tuple().filter(|tuple| tuple.fixed_length + 1 >= tuple.elements.len()) {
            Some(tuple) => (self.0.expanded_params(signature), tuple.is_open()),
            None => (signature.params, true),
        }
    }

    /// What a type is an instantiation of, and with which arguments.
    pub fn generic_form(self, ty: Type<'a>, by_alias: bool) -> Answer<(Generic<'a>, Types<'a>)> {
        let engine = self.0;
        let through = |generic: Type<'a>, params: &'a [Type<'a>], mapper: Option<Mapper<'a>>| {
            let arguments = params.iter().map(|&param| engine.instantiate_with(param, mapper)).collect();
            (Generic { ty: generic, params }, arguments)
        };
        let original = |instance_of: Option<(Type<'a>, Mapper<'a>)>| {
            instance_of.map_or((ty, None), |(generic, mapper)| (generic, Some(mapper)))
        };
        if let Some(alias) = ty.alias.filter(|_| by_alias) {
            let params = engine.type_params_of_alias(alias.symbol);
            return Ok((Generic { ty: engine.declared_type(alias.symbol), params }, alias.arguments.into()));
        }
        Ok(match ty.kind {
            Kind::Reference(it) if it.deferred.is_none() && it.target.symbol().is_some() => {
                let own = it.target.own.get().ok_or(Stuck::Circular)?;
                (Generic { ty: own, params: it.target.params }, engine.arguments(ty)?.into())
            }
            Kind::Reference(it) => {
                let (generic, mapper) = original(it.instance_of);
                through(generic, generic.reference().map_or(it.outer, |it| it.outer), mapper)
            }
            Kind::Anonymous(it) => {
                let (generic, mapper) = original(it.instance_of);
                through(generic, generic.anonymous().map_or(it.outer, |it| it.outer), mapper)
            }
            Kind::Mapped(it) => {
                let (generic, mapper) = original(it.instance_of);
                through(generic, it.root.outer, mapper)
            }
            Kind::Conditional(it) => through(engine.conditional(it.root, None, None), it.root.outer, it.mapper),
            _ => through(ty, &[], None),
        })
    }
}
