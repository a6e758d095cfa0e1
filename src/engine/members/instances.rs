//! The members of an instance of a class or an interface, and of a tuple: its own, instantiated, then its bases'.

use super::Lookup;
use super::written::Unnamed;
use crate::base::{Meaning, Stuck};
use crate::bind::{ClassShape, DeclarationKind, Symbol};
use crate::engine::Engine;
use crate::engine::declared::Parts;
use crate::engine::memo::address;
use crate::syntax::ast::{ClassMemberKind, KeyKind, Modifiers, PropertyKind};
use crate::syntax::types::KeyNode;
use crate::types::{
    Answer, Declared, ElementKind, Flags, Index, Key, Mapper, Property, PropertyFlags, Shape, Target, TargetKind,
    TupleTarget, Type, Types,
};
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

impl<'a> Engine<'a> {
    fn instance_mapper(&self, ty: Type<'a>) -> Answer<Mapper<'a>> {
        if let Some(mapper) = self.members.mappers.borrow().get(&ty) {
            return Ok(mapper);
        }
        let reference = ty.reference().ok_or(Stuck::Complex)?;
        let params: Types = reference.target.params.iter().copied().chain([reference.target.this]).collect();
        let arguments: Types = self.arguments(ty)?.iter().copied().chain([reference.this.unwrap_or(ty)]).collect();
        let mapper = self.mapper(&params, &arguments);
        self.members.mappers.borrow_mut().insert(ty, mapper);
        Ok(mapper)
    }

    /// Its bases, with its own arguments and its `this`.
    fn instance_bases(&self, ty: Type<'a>) -> Answer<&'a [Type<'a>]> {
        let reference = ty.reference().ok_or(Stuck::Complex)?;
        let bases = self.bases(reference.target)?;
        if bases.is_empty() {
            return Ok(bases);
        }
        self.cached(&self.members.bases, ty, || {
            let (mapper, this) = (self.instance_mapper(ty)?, reference.this.unwrap_or(ty));
            let bases: Types = bases.iter().map(|&base| self.with_this(self.instantiate(base, mapper), this)).collect();
            Ok(self.list(&bases))
        })
    }

    pub(super) fn instance_property(&self, ty: Type<'a>, key: Key<'a>) -> Lookup<'a> {
        let target = ty.reference().ok_or(Stuck::Complex)?.target;
        if let Some(own) = self.declared_property(target, key)? {
            return Ok(Some(self.instantiate_property(own, self.instance_mapper(ty)?)));
        }
        self.property_of_bases(self.instance_bases(ty)?, key)
    }

    fn property_of_bases(&self, bases: &[Type<'a>], key: Key<'a>) -> Lookup<'a> {
        let mut unseen = None;
        for &base in bases {
            let found = self.apparent(base).and_then(|base| match base.is(Flags::COMPOSITE) {
                true => self.own_combined_property(base, key),
                // A base has its heir's `this`, so nothing else will ask it. Only several bases can lead to one twice.
                false if bases.len() == 1 && base.reference().is_some() && base.shape.get().is_none() => {
                    self.deeper(|| self.instance_property(base, key))
                }
                false => self.own_property(base, key),
            });
            match found {
                Ok(Some(property)) => return Ok(Some(property)),
                Ok(None) => {}
                Err(stuck) => unseen = Some(stuck),
            }
        }
        unseen.map_or(Ok(None), Err)
    }

    /// What a base class has under the name of a class's member.
    pub fn inherited_property(&self, member: &'a Symbol<'a>) -> Lookup<'a> {
        let Some(class) = member.parent.and_then(|parent| parent.class()) else { return Ok(None) };
        let is_instance_member = class.instance.get(member.name).is_some_and(|own| own.is(member));
        if !is_instance_member {
            return Ok(None);
        }
        let found = self.property_of_bases(self.bases(self.target_of(class.symbol))?, Key::Text(member.name));
        found.map_err(|stuck| if stuck == Stuck::Unseen { Stuck::Inherited } else { stuck })
    }

    pub(super) fn unnamed_instance_members(&self, ty: Type<'a>) -> Answer<&'a Shape<'a>> {
        let mut own = Unnamed::default();
        if let Some(symbol) = ty.reference().and_then(|reference| reference.target.symbol()) {
            let parts = self.declared_parts(symbol);
            own = self.written_unnamed(parts.members());
            parts.class.inspect(|class| self.add_class_indexes(class, false, &mut own));
        }
        let own = own.with(&[], self);
        let own = if own.is_empty() { own } else { self.instantiate_shape(own, self.instance_mapper(ty)?) };
        let mut all =
            Unnamed { calls: own.calls.into(), constructs: own.constructs.into(), indexes: own.indexes.into() };
        for &base in self.instance_bases(ty)? {
            if base.is(Flags::ANY) {
                all.add_index(Index::new(self.string, self.any, false));
                continue;
            }
            let inherited = self.unnamed_members(self.apparent(base)?)?;
            all.calls.extend_from_slice(inherited.calls);
            all.constructs.extend_from_slice(inherited.constructs);
            inherited.indexes.iter().for_each(|index| all.add_index(*index));
        }
        Ok(all.with(&[], self))
    }

    pub(super) fn add_class_indexes(&self, class: &'a ClassShape<'a>, is_static: bool, unnamed: &mut Unnamed<'a>) {
        for member in class.node.filter(|_| class.has_index_signature).map_or(&[][..], |node| node.members) {
            if let ClassMemberKind::Index { key, value } = member.kind
                && member.modifiers.contains(Modifiers::STATIC) == is_static
            {
                let (key, value) = (self.written(key, class.scope), self.written(value, class.scope));
                self.add_written_index(Index::new(key, value, member.modifiers.contains(Modifiers::READONLY)), unnamed);
            }
        }
    }

    pub(super) fn instance_shape(&self, ty: Type<'a>) -> Answer<&'a Shape<'a>> {
        let target = ty.reference().ok_or(Stuck::Complex)?.target;
        // A stuck answer is not kept, so a base that is not seen must end this before any work is done.
        let inherited = self.instance_bases(ty)?.iter().map(|&base| self.properties(base));
        let inherited = inherited.collect::<Answer<SmallVec<[_; 2]>>>()?;
        let (own, mapper) = (self.declared_properties(target)?, self.instance_mapper(ty)?);
        self.spend(own.len())?;
        let instantiated = |property: &&'a Property<'a>| {
            let known = self.members.properties.borrow().get(&(ty, property.key)).copied();
            known.and_then(Result::ok).flatten().unwrap_or_else(|| self.instantiate_property(property, mapper))
        };
        let count = own.len() + inherited.iter().map(|list| list.len()).sum::<usize>();
        let mut properties = Vec::with_capacity(count);
        properties.extend(own.iter().map(instantiated));
        if !inherited.is_empty() {
            let mut keys = FxHashSet::with_capacity_and_hasher(count, FxBuildHasher);
            keys.extend(own.iter().map(|property| property.key));
            properties.extend(inherited.into_iter().flatten().filter(|property| keys.insert(property.key)));
        }
        let unnamed = self.unnamed_members(ty)?;
        Ok(Shape::new(self.arena, &properties, unnamed.calls, unnamed.constructs, unnamed.indexes))
    }

    /// What an interface and its bases declare, with repeats and with nothing instantiated. `None` if any of them is
    /// something else than an interface, whose names could depend on its arguments.
    pub(in crate::engine) fn interface_properties(&self, target: &'a Target<'a>) -> Option<Vec<&'a Property<'a>>> {
        let (mut properties, mut next, mut seen) = (Vec::new(), vec![target], FxHashSet::default());
        while let Some(target) = next.pop() {
            if !seen.insert(address(target)) {
                continue;
            }
            target.symbol().filter(|symbol| self.declared_parts(symbol).class.is_none())?;
            for base in self.bases(target).ok()?.iter().rev() {
                next.push(base.reference()?.target);
            }
            properties.extend(self.declared_properties(target).ok()?);
        }
        self.spend(properties.len()).ok().map(|()| properties)
    }

    /// Whether a class or an interface itself declares a property that must be there. It lists none.
    pub(in crate::engine) fn declares_required(&self, ty: Type<'a>) -> bool {
        let Some(symbol) = ty.reference().and_then(|reference| reference.target.symbol()) else { return false };
        let parts = self.declared_parts(symbol);
        let is_required = |member: &'a Symbol<'a>| {
            let first = member.declaration(Meaning::Value);
            first.is_some_and(|it| {
                !it.modifiers.contains(Modifiers::OPTIONAL) && !matches!(it.key.kind, KeyKind::Computed(_))
            })
        };
        parts.class.is_some_and(|class| class.instance.iter().any(is_required))
            || parts
                .members()
                .any(|(node, _)| node.is_named() && !node.optional && !matches!(node.key, KeyNode::Computed(_)))
    }

    /// In terms of the target's own parameters.
    fn declared_property(&self, target: &'a Target<'a>, key: Key<'a>) -> Lookup<'a> {
        let parts = match &target.kind {
            TargetKind::Tuple(tuple) => {
                return Ok(key.text().and_then(|name| self.tuple_property(target, tuple, name)));
            }
            TargetKind::Declared(symbol) => self.declared_parts(symbol),
        };
        if let Some(shape) = parts.shape.get() {
            return Ok(shape.property(key));
        }
        let cached = |work: &dyn Fn() -> Lookup<'a>| self.cached(&self.members.declared, (address(parts), key), work);
        if let Key::Text(name) = key {
            if let Some(member) = parts.class.and_then(|class| class.instance.get(name)) {
                return cached(&|| self.member_property(member));
            }
            let group = parts.by_name.find(self.arena, parts.members(), name);
            if !group.is_empty() {
                return cached(&|| Ok(Some(self.written_property(key, &group))));
            }
        }
        // While computed names are worked out, they may read the members that have plain ones.
        if parts.computed.is_open() {
            return Ok(None);
        }
        Ok(self.memoized(&parts.computed, || self.collect_declared(parts, true))?.property(key))
    }

    fn declared_properties(&self, target: &'a Target<'a>) -> Answer<&'a [&'a Property<'a>]> {
        match &target.kind {
            TargetKind::Declared(symbol) => {
                let parts = self.declared_parts(symbol);
                Ok(self.memoized(&parts.shape, || self.collect_declared(parts, false))?.properties)
            }
            TargetKind::Tuple(tuple) => {
                let names = (0..tuple.fixed_length).map(|index| &*self.arena.alloc_str(&index.to_string()));
                let properties = names.chain(["length"]).filter_map(|name| self.tuple_property(target, tuple, name));
                Ok(self.list(&properties.collect::<Vec<_>>()))
            }
        }
    }

    fn collect_declared(&self, parts: &'a Parts<'a>, only_computed: bool) -> Answer<&'a Shape<'a>> {
        let mut properties = Vec::<&Property>::new();
        for member in parts.class.iter().flat_map(|class| class.instance.iter()) {
            if !only_computed || member.declarations().any(|it| matches!(it.key.kind, KeyKind::Computed(_))) {
                properties.extend(self.member_property(member)?);
            }
        }
        let from_class = properties.len();
        let written = parts.members().filter(|(node, _)| !only_computed || matches!(node.key, KeyNode::Computed(_)));
        for (key, group) in self.group_members(written)? {
            if properties[..from_class].iter().all(|property| property.key != key) {
                let known = self.members.declared.borrow().get(&(address(parts), key)).copied();
                properties
                    .push(known.and_then(Result::ok).flatten().unwrap_or_else(|| self.written_property(key, &group)));
            }
        }
        Ok(Shape::new(self.arena, &properties, &[], &[], &[]))
    }

    fn tuple_property(&self, target: &Target<'a>, tuple: &TupleTarget<'a>, name: &'a str) -> Option<&'a Property<'a>> {
        let mut flags = if tuple.is_readonly { PropertyFlags::READONLY } else { PropertyFlags::empty() };
        let ty = match name {
            "length" if tuple.is_open() => self.number,
            "length" => {
                let lengths = tuple.min_length..=tuple.elements.len();
                self.union(&lengths.map(|length| self.number_literal(length as f64)).collect::<Types>())
            }
            _ => {
                let index =
                    name.parse::<usize>().ok().filter(|&at| at < tuple.fixed_length && super::is_numeric_name(name))?;
                flags.set(PropertyFlags::OPTIONAL, tuple.elements[index].kind == ElementKind::Optional);
                target.params[index]
            }
        };
        Some(self.arena.alloc(Property::new(Key::Text(name), flags, self.ready(ty))))
    }

    /// A symbol as a property of its parent. `None` if its computed name is no single key.
    pub fn member_property(&self, member: &'a Symbol<'a>) -> Lookup<'a> {
        let Some(first) = member.declaration(Meaning::Value) else { return Ok(None) };
        let Some(key) = self.key_of_name(&first.key, first.scope)? else { return Ok(None) };
        let (modifiers, mut flags) = (member.modifiers(), PropertyFlags::empty());
        for declaration in member.declarations() {
            flags |= match declaration.kind {
                DeclarationKind::Member(own) => match own.kind {
                    ClassMemberKind::Method(_) => PropertyFlags::METHOD | PropertyFlags::ON_PROTOTYPE,
                    ClassMemberKind::Getter(_) => PropertyFlags::GETTER | PropertyFlags::ON_PROTOTYPE,
                    ClassMemberKind::Setter(_) => PropertyFlags::SETTER | PropertyFlags::ON_PROTOTYPE,
                    _ => PropertyFlags::empty(),
                },
                DeclarationKind::Property(own) if own.kind == PropertyKind::Method => PropertyFlags::METHOD,
                _ => PropertyFlags::empty(),
            };
        }
        flags.set(PropertyFlags::OPTIONAL, first.modifiers.contains(Modifiers::OPTIONAL));
        flags.set(PropertyFlags::READONLY, member.is_readonly());
        flags.set(PropertyFlags::PRIVATE, modifiers.contains(Modifiers::PRIVATE));
        flags.set(PropertyFlags::PROTECTED, modifiers.contains(Modifiers::PROTECTED));
        flags.set(PropertyFlags::ABSTRACT, modifiers.contains(Modifiers::ABSTRACT));
        flags.set(PropertyFlags::NUMERIC, matches!(first.key.kind, KeyKind::Number));
        Ok(Some(self.arena.alloc(Property {
            write: self.setter_slot(member).filter(|_| flags.contains(PropertyFlags::ACCESSOR)),
            declared: Declared::Symbol(member),
            origin: first.origin(),
            ..Property::new(key, flags, self.symbol_slot(member))
        })))
    }
}
