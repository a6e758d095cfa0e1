//! The members of a class, a function, an enum, a namespace or a module as a value, and of `globalThis`.

use super::Lookup;
use super::written::Unnamed;
use crate::base::{Meaning, Stuck};
use crate::bind::{ClassShape, DeclarationKind, Symbol};
use crate::engine::Engine;
use crate::program::Found;
use crate::syntax::ast::{KeyKind, Modifiers, VariableKind};
use crate::types::{
    Answer, Declared, Flags, Index, Key, Property, PropertyFlags, Shape, Signature, SignatureFlags, SignatureKind,
    Type, Types,
};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

impl<'a> Engine<'a> {
    pub(in crate::engine) fn class_of(&self, symbol: &'a Symbol<'a>) -> Option<&'a ClassShape<'a>> {
        symbol.class().or_else(|| self.names.parts(symbol).into_iter().find_map(|part| part.class()))
    }

    pub(super) fn entity_property(&self, symbol: &'a Symbol<'a>, key: Key<'a>) -> Lookup<'a> {
        let class = self.class_of(symbol);
        let own = match key {
            Key::Text("prototype") if class.is_some() => Some(self.prototype_property(symbol)),
            Key::Text(name) => match self.names.member(symbol, name, Meaning::Value) {
                Found::Symbol(member) => self.export_property(name, member)?,
                Found::Property(owner, name) => self.property(self.type_of_symbol(owner), Key::Text(name))?,
                Found::Unseen => return Err(Stuck::Unseen),
                Found::Untyped => {
                    Some(&*self.arena.alloc(Property::new(key, PropertyFlags::empty(), self.ready(self.any))))
                }
                Found::Missing => None,
            },
            Key::WellKnown(_) | Key::Symbol(_) => None,
        };
        if own.is_some() {
            return Ok(own);
        }
        if !self.names.is_module(symbol) {
            for (_, member) in self.names.members(symbol).list.iter().filter(|(_, member)| has_computed_name(member)) {
                if let Some(found) = self.member_property(member)?.filter(|property| property.key == key) {
                    return Ok(Some(found));
                }
            }
        }
        let Some(rest) = self.entity_base(symbol) else { return Ok(None) };
        let rest = self.apparent(rest)?;
        if rest.is(Flags::COMPOSITE) { self.own_combined_property(rest, key) } else { self.own_property(rest, key) }
    }

    /// Where its other members come from: a class's base, or the value that members are assigned to.
    fn entity_base(&self, symbol: &'a Symbol<'a>) -> Option<Type<'a>> {
        if self.class_of(symbol).is_some() {
            return self.base_constructor(symbol);
        }
        match self.names.declaration(symbol, Meaning::Value)?.kind {
            DeclarationKind::Enum(_) | DeclarationKind::Namespace(..) | DeclarationKind::Function(_) => None,
            _ => Some(self.own_value(symbol)),
        }
    }

    fn prototype_property(&self, class: &'a Symbol<'a>) -> &'a Property<'a> {
        let target = self.target_of(class);
        let instance = self.reference(target, &target.params.iter().map(|_| self.any).collect::<Types>());
        self.arena.alloc(Property::new(Key::Text("prototype"), PropertyFlags::PROTOTYPE, self.ready(instance)))
    }

    /// `None` for an export that is only a type.
    fn export_property(&self, name: &'a str, member: &'a Symbol<'a>) -> Lookup<'a> {
        let Some(declaration) = self.names.declaration(member, Meaning::Value) else { return Ok(None) };
        if !declaration.is_alias() && !member.is_listed() && declaration.modifiers.contains(Modifiers::STATIC) {
            return self.member_property(member);
        }
        let target = match self.names.follow(member, Meaning::Value) {
            Found::Symbol(target) if !self.names.has(target, Meaning::Value) && !self.names.is_module(target) => {
                return Ok(None);
            }
            Found::Missing => return Ok(None),
            found => found.symbol().unwrap_or(member),
        };
        let is_constant = |it: &crate::bind::Declaration| {
            matches!(it.kind, DeclarationKind::Variable(VariableKind::Const, _) | DeclarationKind::EnumMember(..))
        };
        let flags =
            if member.declarations().any(is_constant) { PropertyFlags::READONLY } else { PropertyFlags::empty() };
        Ok(Some(self.arena.alloc(Property {
            declared: Declared::Symbol(member),
            origin: target.declaration(Meaning::Value).unwrap_or(declaration).origin(),
            ..Property::new(Key::Text(name), flags, self.symbol_slot(member))
        })))
    }

    pub(super) fn entity_shape(&self, ty: Type<'a>, symbol: &'a Symbol<'a>) -> Answer<&'a Shape<'a>> {
        let members = self.names.members(symbol);
        if !members.is_complete {
            return Err(Stuck::Unseen);
        }
        let inherited = self.entity_base(symbol).map(|rest| self.properties(rest)).transpose()?;
        let mut properties = Vec::from_iter(self.class_of(symbol).map(|_| self.prototype_property(symbol)));
        for &(name, member) in members.list {
            properties.extend(self.export_property(name, member)?);
        }
        if let Some(inherited) = inherited {
            let mut keys: FxHashSet<Key> = properties.iter().map(|property| property.key).collect();
            properties.extend(inherited.iter().filter(|property| keys.insert(property.key)));
        }
        let unnamed = self.unnamed_members(ty)?;
        Ok(Shape::new(self.arena, &properties, unnamed.calls, unnamed.constructs, unnamed.indexes))
    }

    pub(super) fn unnamed_entity_members(&self, symbol: &'a Symbol<'a>) -> Answer<&'a Shape<'a>> {
        let mut unnamed = Unnamed::default();
        for part in self.names.parts(symbol) {
            if part.declarations().any(|it| matches!(it.kind, DeclarationKind::Function(_))) {
                unnamed.calls.extend_from_slice(self.visible_signatures(&part.function_scopes()));
            }
        }
        if let Some(class) = self.class_of(symbol) {
            if class.node.is_none() && unnamed.calls.is_empty() {
                unnamed.calls.extend_from_slice(self.visible_signatures(class.constructors));
            }
            unnamed.constructs = self.constructors(class)?;
            self.add_class_indexes(class, true, &mut unnamed);
            if self.base_constructor(symbol).is_some_and(|base| base.is(Flags::ANY)) {
                unnamed.add_index(Index::new(self.string, self.any, false));
            }
        } else if let Some(own) = self.entity_base(symbol) {
            return self.unnamed_members(self.apparent(own)?);
        } else if self.has_numeric_members(symbol) {
            unnamed.add_index(Index::new(self.number, self.string, true));
        }
        Ok(unnamed.with(&[], self))
    }

    /// Whether it is an enum that maps numbers back to names.
    fn has_numeric_members(&self, symbol: &'a Symbol<'a>) -> bool {
        self.names.declarations(symbol).iter().any(|it| matches!(it.kind, DeclarationKind::Enum(_)))
            && self.declared_type(symbol).alternatives().iter().any(|member| member.is(Flags::NUMBER_LIKE))
    }

    /// The signatures of `new`, which a class with no constructor inherits.
    fn constructors(&self, class: &'a ClassShape<'a>) -> Answer<SmallVec<[&'a Signature<'a>; 2]>> {
        let target = self.target_of(class.symbol);
        let result = self.ready(self.own_instance(target));
        let is_marked = |modifier| {
            class.node.iter().flat_map(|node| node.members).any(|it| {
                matches!(it.kind, crate::syntax::ast::ClassMemberKind::Constructor(_))
                    && it.modifiers.contains(modifier)
            })
        };
        let of_class = |signature: &Signature<'a>| {
            let mut flags = signature.flags | SignatureFlags::CONSTRUCT | SignatureFlags::BIVARIANT;
            flags.set(SignatureFlags::PRIVATE, is_marked(Modifiers::PRIVATE));
            flags.set(SignatureFlags::PROTECTED, is_marked(Modifiers::PROTECTED));
            flags.set(SignatureFlags::ABSTRACT, class.node.is_some_and(|node| node.is_abstract));
            let own = Signature { flags, result, instance_of: None, combined: None, ..signature.copy() };
            own.type_params.set(&target.params[target.outer_count..]);
            own.this.set(None);
            own.predicate.set(None);
            &*self.arena.alloc(own)
        };
        if !class.constructors.is_empty() {
            return Ok(self.visible_signatures(class.constructors).iter().map(|it| of_class(it)).collect());
        }
        let inherited = match self.base_constructor(class.symbol) {
            Some(base) if !self.signatures(base, SignatureKind::Construct)?.is_empty() => {
                self.base_constructors(base, self.base_arguments(class.symbol), class.scope.file.is_js())?
            }
            _ => return Ok(SmallVec::from_slice(&[of_class(&Signature::new(&[], 0, result))])),
        };
        Ok(inherited.iter().map(|it| of_class(it)).collect())
    }

    pub(super) fn global_property(&self, key: Key<'a>) -> Lookup<'a> {
        let Key::Text(name) = key else { return Ok(None) };
        match self.names.global(name, Meaning::Value) {
            Some(symbol) if is_block_scoped(symbol) => Ok(None),
            Some(symbol) => self.export_property(name, symbol),
            None if name == "globalThis" => {
                Ok(Some(self.arena.alloc(Property::new(key, PropertyFlags::READONLY, self.ready(self.global_this())))))
            }
            None if self.names.is_alone() => Err(Stuck::Unseen),
            None => Ok(None),
        }
    }

    pub(super) fn global_shape(&self) -> Answer<&'a Shape<'a>> {
        let mut properties = Vec::new();
        for &(name, symbol) in self.names.global_values().list.iter().filter(|(_, symbol)| !is_block_scoped(symbol)) {
            properties.extend(self.export_property(name, symbol)?);
        }
        Ok(Shape::new(self.arena, &properties, &[], &[], &[]))
    }
}

fn has_computed_name(member: &Symbol) -> bool {
    member.declarations().any(|declaration| matches!(declaration.key.kind, KeyKind::Computed(_)))
}

/// A global `let`, `const` or `class` is no property of the global object.
fn is_block_scoped(symbol: &Symbol) -> bool {
    symbol.declarations().any(|declaration| {
        matches!(
            declaration.kind,
            DeclarationKind::Variable(VariableKind::Let | VariableKind::Const, _) | DeclarationKind::Class(_)
        )
    })
}
