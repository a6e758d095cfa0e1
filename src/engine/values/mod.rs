//! The types of named values: variables, parameters, members, functions, classes and modules.

mod assigned;
mod modules;
mod patterns;
mod variables;

use super::Engine;
use super::cache::Cache;
use super::memo::address;
use crate::base::{Meaning, Stuck};
use crate::bind::{Declaration, DeclarationKind, Scope, Symbol};
use crate::jsdoc::TagKind;
use crate::syntax::ast::{ClassMemberKind, PropertyKind};
use crate::syntax::types::TypeNode;
use crate::types::{Answer, Flags, Lazy, Slot, Source, Traits, Type, Types};

/// Each cache is by the address of a symbol or of a node.
#[derive(Default)]
pub(super) struct State<'a> {
    symbols: Cache<usize, &'a Slot<'a>>,
    /// What an entity is without its members, and what a pattern takes apart.
    wholes: Cache<usize, &'a Slot<'a>>,
}

/// `module.exports = value`, in a file that goes on to add exports to that value.
fn is_extended_export<'a>(symbol: &'a Symbol<'a>) -> bool {
    let is_added = |it: &'a Symbol<'a>| !it.is(symbol) && it.has(Meaning::Value);
    symbol.name == crate::bind::EXPORT_ASSIGNMENT
        && symbol.scope.file.is_js()
        && symbol.scope.file.module().member_list().any(is_added)
}

impl<'a> Engine<'a> {
    #[inline]
    pub fn force(&self, slot: &'a Slot<'a>) -> Type<'a> {
        slot.memo.get().unwrap_or_else(|| self.fill(slot))
    }

    fn fill(&self, slot: &'a Slot<'a>) -> Type<'a> {
        self.outside_flow_loops(|| {
            // The call that takes a function decides its types, and may ask for them on the way.
            if let Lazy::Parameter(function, _) | Lazy::Result(function) = slot.lazy {
                self.settle(function);
            }
            slot.memo.get().unwrap_or_else(|| self.memoized_slot(slot, || self.work_out(slot.lazy)))
        })
    }

    fn work_out(&self, lazy: Lazy<'a>) -> Answer<Type<'a>> {
        let all = |slots: &[&'a Slot<'a>]| slots.iter().map(|slot| self.force(slot)).collect::<Types>();
        Ok(match lazy {
            Lazy::Ready => return Err(Stuck::Complex),
            Lazy::Node(node, env) => self.type_of_node(node, env),
            Lazy::Optional { slot, is_property: true } => self.with_missing(self.force(slot)),
            Lazy::Optional { slot, is_property: false } => self.with_undefined(self.force(slot)),
            Lazy::Symbol(symbol) => self.symbol_type(symbol),
            Lazy::Parameter(function, index) => self.unwritten_parameter(function, index),
            Lazy::Result(function) => self.inferred_result(function),
            Lazy::Accessor(getter, setter) => self.accessor_type(getter, setter),
            Lazy::Instantiated(slot, mapper) => self.instantiate(self.force(slot), mapper),
            Lazy::Union(slots) => self.union(&all(slots)),
            Lazy::Intersection(slots) => self.intersection(&all(slots)),
            Lazy::Results { of, is_union } => {
                let results: Types = of.iter().map(|signature| self.result(signature)).collect();
                if is_union { self.best_union(&results) } else { self.intersection(&results) }
            }
            Lazy::Mapped { owner, key, is_optional, strips_optional } => {
                self.mapped_property_type(owner, key, is_optional, strips_optional)
            }
            Lazy::ReverseMapped(reversed, property) => self.reverse_mapped_property_type(reversed, property),
        })
    }

    pub(super) fn symbol_slot(&self, symbol: &'a Symbol<'a>) -> &'a Slot<'a> {
        self.values.symbols.borrow_mut().entry(address(symbol)).or_insert_with(|| self.slot(Lazy::Symbol(symbol)))
    }

    /// As declared: a use of a variable may be narrower.
    pub fn type_of_symbol(&self, symbol: &'a Symbol<'a>) -> Type<'a> {
        let slot = self.symbol_slot(symbol);
        if let Some(ty) = slot.memo.get() {
            return ty;
        }
        if let Some(Declaration { kind: DeclarationKind::Parameter(_), scope, .. }) = symbol.declarations().next()
            && symbol.parent.is_none()
            && scope.head().params.iter().any(|param| param.written.is_none())
        {
            self.outside_flow_loops(|| self.settle(scope));
        }
        self.force(slot)
    }

    /// A type that several names share, under the address of what it belongs to.
    fn whole<T>(&self, owner: &T, work: impl FnOnce() -> Type<'a>) -> Type<'a> {
        let slot = *self.values.wholes.borrow_mut().entry(address(owner)).or_insert_with(|| self.slot(Lazy::Ready));
        slot.memo.get().unwrap_or_else(|| self.outside_flow_loops(|| self.memoized_slot(slot, || Ok(work()))))
    }

    fn symbol_type(&self, symbol: &'a Symbol<'a>) -> Type<'a> {
        if let Some(aliased) = self.aliased_value(symbol) {
            return aliased;
        }
        if !self.names.parts(symbol).iter().any(|part| part.is_entity()) && !is_extended_export(symbol) {
            return self.declared_value(symbol);
        }
        let outer = self.outer_params(symbol.scope);
        let value = self.anonymous(Source::Value(symbol), outer, Traits::empty(), None);
        // A mixin's class is also whatever its generic base is.
        let base = symbol.class().filter(|_| !outer.is_empty()).and_then(|_| self.base_constructor(symbol));
        let variable =
            base.and_then(|base| base.parts().iter().copied().find(|it| it.is(Flags::PARAM | Flags::INDEXED)));
        variable.map_or(value, |variable| self.intersection(&[value, variable]))
    }

    /// A value's type without what is assigned to it.
    pub fn own_value(&self, symbol: &'a Symbol<'a>) -> Type<'a> {
        if symbol.is_entity() || is_extended_export(symbol) {
            self.whole(symbol, || self.declared_value(symbol))
        } else {
            self.type_of_symbol(symbol)
        }
    }

    fn declared_value(&self, symbol: &'a Symbol<'a>) -> Type<'a> {
        let Some(declaration) = self.names.declaration(symbol, Meaning::Value) else { return self.any };
        match declaration.kind {
            DeclarationKind::Variable(..) | DeclarationKind::LoopVariable(..) | DeclarationKind::Caught(_) => {
                self.variable_type(symbol, declaration)
            }
            DeclarationKind::Parameter(index) => self.parameter_variable(declaration, index),
            DeclarationKind::EnumMember(..) => self.fresh(self.declared_type(symbol)),
            DeclarationKind::Function(_) => self.type_of_functions(&symbol.function_scopes()),
            DeclarationKind::Member(member) => match member.kind {
                ClassMemberKind::Method(_) => {
                    let method = self.type_of_functions(&symbol.function_scopes());
                    self.optional_member(method, declaration)
                }
                ClassMemberKind::Getter(_) | ClassMemberKind::Setter(_) => self.accessor_member(symbol),
                _ => self.field_type(symbol, declaration),
            },
            DeclarationKind::Property(property)
                if matches!(property.kind, PropertyKind::Getter | PropertyKind::Setter) =>
            {
                self.accessor_member(symbol)
            }
            DeclarationKind::Assigned(..) | DeclarationKind::Defined(_) | DeclarationKind::Property(_) => {
                self.assigned_value(symbol)
            }
            DeclarationKind::Class(_) | DeclarationKind::Enum(_) | DeclarationKind::Namespace(..) => self.empty_object,
            DeclarationKind::Import(_)
            | DeclarationKind::Alias(_)
            | DeclarationKind::Interface(_)
            | DeclarationKind::TypeAlias(_)
            | DeclarationKind::Typedef(_)
            | DeclarationKind::TypedefNamespace => self.stuck_type(Stuck::Complex),
        }
    }

    /// A function with its overloads.
    pub(super) fn type_of_functions(&self, scopes: &[&'a Scope<'a>]) -> Type<'a> {
        let outer = scopes.first().and_then(|scope| scope.parent).map_or(&[][..], |parent| self.outer_params(parent));
        self.anonymous(Source::Signatures(self.visible_signatures(scopes)), outer, Traits::empty(), None)
    }

    /// The scopes of a member's getter and setter.
    fn accessors_of(&self, member: &'a Symbol<'a>) -> [Option<&'a Scope<'a>>; 2] {
        let mut accessors = [None; 2];
        for declaration in member.declarations() {
            let (function, is_setter) = match declaration.kind {
                DeclarationKind::Member(own) => match own.kind {
                    ClassMemberKind::Getter(function) => (function, false),
                    ClassMemberKind::Setter(function) => (function, true),
                    _ => continue,
                },
                DeclarationKind::Property(own) => match (own.kind, own.value.kind) {
                    (PropertyKind::Getter, crate::syntax::ast::ExprKind::Function(function)) => (function, false),
                    (PropertyKind::Setter, crate::syntax::ast::ExprKind::Function(function)) => (function, true),
                    _ => continue,
                },
                _ => continue,
            };
            accessors[usize::from(is_setter)].get_or_insert(declaration.scope.function(function));
        }
        accessors
    }

    fn accessor_member(&self, member: &'a Symbol<'a>) -> Type<'a> {
        let [getter, setter] = self.accessors_of(member);
        self.accessor_type(getter, setter)
    }

    /// What a getter returns: as written on it, as written on the setter, or from its body.
    pub(super) fn accessor_type(&self, getter: Option<&'a Scope<'a>>, setter: Option<&'a Scope<'a>>) -> Type<'a> {
        let on_getter = getter.and_then(|scope| Some(self.written(written_on_getter(scope)?, scope)));
        let on_setter = || setter.and_then(|scope| self.written_on_setter(scope)).map(|slot| self.force(slot));
        on_getter.or_else(on_setter).or_else(|| Some(self.inferred_result(getter?))).unwrap_or(self.any)
    }

    pub(super) fn written_on_setter(&self, setter: &'a Scope<'a>) -> Option<&'a Slot<'a>> {
        let head = setter.head();
        match head.params.first()?.written {
            Some(_) => Some(self.signature_of(setter).params[0].ty),
            None => Some(self.slot(Lazy::Node(head.type_tag?, self.env(setter)))),
        }
    }

    /// What a member's setter is written to take.
    pub(super) fn setter_slot(&self, member: &'a Symbol<'a>) -> Option<&'a Slot<'a>> {
        self.written_on_setter(self.accessors_of(member)[1]?)
    }

    /// Whether its type can be had without reading any expression.
    pub fn has_explicit_type(&self, symbol: &'a Symbol<'a>) -> bool {
        let symbol = self.names.follow(symbol, Meaning::Value).symbol().unwrap_or(symbol);
        let Some(declaration) = self.names.declaration(symbol, Meaning::Value) else {
            return self.names.is_module(symbol);
        };
        match declaration.kind {
            DeclarationKind::Function(_)
            | DeclarationKind::Class(_)
            | DeclarationKind::Namespace(..)
            | DeclarationKind::Import(_)
            | DeclarationKind::Alias(_) => true,
            DeclarationKind::Member(member) if matches!(member.kind, ClassMemberKind::Method(_)) => true,
            DeclarationKind::Parameter(index) => declaration.scope.head().params[index].written.is_some(),
            _ if declaration.annotation().is_some() => true,
            _ => {
                declaration.scope.file.is_js()
                    && declaration.function().is_some_and(|function| {
                        let is_typed = |doc: &crate::jsdoc::JsDoc| doc.has(TagKind::Returns);
                        declaration
                            .scope
                            .function(function)
                            .context()
                            .and_then(|context| context.doc)
                            .is_some_and(is_typed)
                    })
            }
        }
    }
}

fn written_on_getter<'a>(getter: &'a Scope<'a>) -> Option<&'a TypeNode<'a>> {
    getter.head().result.or(getter.head().type_tag)
}
