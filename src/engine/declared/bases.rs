//! What classes, interfaces and tuples extend.

use crate::base::Stuck;
use crate::bind::{ClassShape, Symbol};
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::jsdoc::TagKind;
use crate::syntax::ast::ExprKind;
use crate::syntax::types::TypeNode;
use crate::types::{
    Answer, ElementKind, External, Flags, Kind, Lazy, Signature, SignatureKind, Source, Target, TargetKind, Type, Types,
};
use smallvec::SmallVec;

impl<'a> Engine<'a> {
    /// In terms of the target's own parameters.
    pub fn bases(&self, target: &'a Target<'a>) -> Answer<&'a [Type<'a>]> {
        self.memoized(&target.bases, || {
            let symbol = match &target.kind {
                TargetKind::Declared(symbol) => *symbol,
                TargetKind::Tuple(tuple) => {
                    let element = |(param, element): (&Type<'a>, &crate::types::Element)| match element.kind {
                        ElementKind::Variadic => self.indexed(*param, self.number),
                        _ => *param,
                    };
                    let elements: Types = target.params.iter().zip(tuple.elements).map(element).collect();
                    return Ok(self.list(&[self.array_with(self.union(&elements), tuple.is_readonly)]));
                }
            };
            let parts = self.declared_parts(symbol);
            let mut bases: Types = parts.class.and_then(|class| self.base_instance(class)).into_iter().collect();
            for (definition, env) in parts.interfaces {
                bases.extend(definition.extends.iter().map(|base| self.type_of_node(base, env)));
            }
            bases.retain(|base| {
                base.is(Flags::OBJECT | Flags::INTERSECTION | Flags::ANY | Flags::VARIABLE | Flags::CONDITIONAL)
            });
            for base in &bases {
                self.check_ancestry(*base)?;
            }
            Ok(self.list(&bases))
        })
    }

    /// Stuck if a base leads back to a target whose bases are being worked out.
    fn check_ancestry(&self, base: Type<'a>) -> Answer<()> {
        base.parts().iter().filter_map(|part| part.reference()).try_for_each(|it| self.bases(it.target).map(|_| ()))
    }

    /// What a class extends, as a value.
    pub fn base_constructor(&self, class: &'a Symbol<'a>) -> Option<Type<'a>> {
        let class = self.declared_parts(class).class?;
        let base = class.scope.file.parsed.expr(class.node?.extends?);
        if matches!(base.kind, ExprKind::Null) {
            return None;
        }
        let slot = *self
            .declared
            .base_constructors
            .borrow_mut()
            .entry(address(class))
            .or_insert_with(|| self.slot(Lazy::Ready));
        let scope = class.scope.parent.unwrap_or(class.scope);
        let work = || Ok(self.outside_flow_loops(|| self.type_of_expr(base, scope)));
        Some(slot.memo.get().unwrap_or_else(|| self.memoized_slot(slot, work)))
    }

    /// The type arguments of a base class, from `extends` or `@extends`.
    pub fn base_arguments(&self, class: &'a Symbol<'a>) -> &'a [Type<'a>] {
        let Some(class) = self.declared_parts(class).class else { return &[] };
        let env = self.env(class.scope);
        let nodes = match class.scope.file.doc_type(class.doc, TagKind::Extends).map(|tag| self.tree_of(tag, env)) {
            Some(TypeNode::Name(name)) if !name.arguments.is_empty() => name.arguments,
            _ => class.node.map_or(&[][..], |node| node.extends_arguments),
        };
        self.list(&self.types_of_nodes(nodes, env))
    }

    fn base_instance(&self, class: &'a ClassShape<'a>) -> Option<Type<'a>> {
        let (base, arguments) = (self.base_constructor(class.symbol)?, self.base_arguments(class.symbol));
        Some(self.through_guess(base, |base| {
            self.or_stuck(self.instance_of_base(base, arguments, class.scope.file.is_js()))
        }))
    }

    fn instance_of_base(&self, base: Type<'a>, arguments: &'a [Type<'a>], is_js: bool) -> Answer<Type<'a>> {
        match base.kind {
            _ if base.is(Flags::ANY) => return Ok(base),
            Kind::External(external) if external.is_typeof => {
                return Ok(self.external(External { is_typeof: false, arguments, ..*external }));
            }
            Kind::Anonymous(anonymous)
                if anonymous.instance_of.is_none()
                    && let Source::Value(symbol) = anonymous.source
                    && self.declared_parts(symbol).class.is_some() =>
            {
                let target = self.target_of(symbol);
                return Ok(self.reference(target, self.target_arguments(target, arguments, is_js)));
            }
            _ => {}
        }
        let constructors = self.base_constructors(base, arguments, is_js)?;
        Ok(constructors
            .first()
            .map_or(self.guess(self.any, Stuck::Inherited), |first| self.reduced(self.result(first))))
    }

    /// The constructors of a base class that take these type arguments, instantiated with them.
    pub(in crate::engine) fn base_constructors(
        &self,
        base: Type<'a>,
        arguments: &[Type<'a>],
        is_js: bool,
    ) -> Answer<SmallVec<[&'a Signature<'a>; 2]>> {
        let fitting = self.signatures(base, SignatureKind::Construct)?.iter();
        let has_room = |signature: &Signature| arguments.len() <= signature.type_params.get().len();
        let fitting =
            fitting.filter(|it| (is_js && has_room(it)) || self.takes_type_arguments(it, arguments.len(), true));
        let instantiated = |signature: &&'a Signature<'a>| match signature.type_params.get() {
            [] => *signature,
            params => self.signature_with_arguments(signature, self.fill_arguments(params, arguments, is_js)),
        };
        Ok(fitting.map(instantiated).collect())
    }
}
