//! The members of a written object type or interface.

use crate::base::{Meaning, Stuck};
use crate::engine::Engine;
use crate::syntax::types::{KeyNode, Keyword, MemberKind, MemberNode, NameNode, TypeNode};
use crate::types::{
    Answer, Declared, Env, Flags, Index, Key, Kind, Lazy, Property, PropertyFlags, Shape, Signature, SignatureFlags,
    Slot, Source, Traits, Type,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(super) type WrittenMember<'a> = (&'a MemberNode<'a>, &'a Env<'a>);

/// The declarations of one property: overloads, or a getter and a setter.
pub(super) type Group<'a> = SmallVec<[WrittenMember<'a>; 1]>;

#[derive(Default)]
pub(super) struct Unnamed<'a> {
    pub calls: SmallVec<[&'a Signature<'a>; 2]>,
    pub constructs: SmallVec<[&'a Signature<'a>; 2]>,
    pub indexes: SmallVec<[Index<'a>; 1]>,
}

impl<'a> Unnamed<'a> {
    /// An index signature for the same keys hides a later one.
    pub fn add_index(&mut self, index: Index<'a>) {
        if self.indexes.iter().all(|own| own.key != index.key) {
            self.indexes.push(index);
        }
    }

    pub fn with(&self, properties: &[&'a Property<'a>], engine: &Engine<'a>) -> &'a Shape<'a> {
        Shape::new(engine.arena, properties, &self.calls, &self.constructs, &self.indexes)
    }
}

impl<'a> Engine<'a> {
    pub(super) fn written_shape(&self, node: &'a TypeNode<'a>, env: &'a Env<'a>) -> Answer<&'a Shape<'a>> {
        let (signature, flags) = match *node {
            TypeNode::Function(signature) => (signature, SignatureFlags::empty()),
            TypeNode::Constructor(signature) => (signature, SignatureFlags::CONSTRUCT),
            TypeNode::Object(members) => {
                let members = || members.iter().map(|member| (member, env));
                let groups = self.group_members(members())?;
                let properties: Vec<_> = groups.iter().map(|(key, group)| self.written_property(*key, group)).collect();
                return Ok(self.written_unnamed(members()).with(&properties, self));
            }
            _ => return Err(Stuck::Complex),
        };
        Ok(self.shape_of_signatures(&[self.written_signature(signature, env, flags)]))
    }

    /// The named members by key, in order. One whose computed name is no single key is left out, as TypeScript does.
    pub(super) fn group_members(
        &self,
        members: impl Iterator<Item = WrittenMember<'a>>,
    ) -> Answer<Vec<(Key<'a>, Group<'a>)>> {
        let (mut groups, mut places) = (Vec::<(Key, Group)>::new(), FxHashMap::default());
        for member in members.filter(|(node, _)| node.is_named()) {
            let Some(key) = self.written_key(member)? else { continue };
            let place = *places.entry(key).or_insert(groups.len());
            if place == groups.len() {
                groups.push((key, Group::new()));
            }
            groups[place].1.push(member);
        }
        Ok(groups)
    }

    fn written_key(&self, (node, env): WrittenMember<'a>) -> Answer<Option<Key<'a>>> {
        let KeyNode::Computed(name) = node.key else { return Ok(Some(Key::Text(node.name))) };
        if let TypeNode::Name(&NameNode { path: &["Symbol", name], module: None, .. }) = *name
            && env.scope.lookup("Symbol", Meaning::Value).is_none_or(|_| self.names.is_standard(env.scope.file))
        {
            return Ok(Some(Key::WellKnown(name)));
        }
        self.key_from(self.type_of_node(name, env))
    }

    /// The one property that a computed name of this type means.
    pub(in crate::engine) fn key_from(&self, ty: Type<'a>) -> Answer<Option<Key<'a>>> {
        match ty.kind {
            Kind::External(external) if external.is_typeof => Ok(Some(Key::Symbol(ty))),
            _ => Ok(self.key_of_type(ty.known()?)),
        }
    }

    pub(super) fn written_property(&self, key: Key<'a>, group: &[WrittenMember<'a>]) -> &'a Property<'a> {
        let of_kind = |kind| group.iter().copied().find(|(node, _)| node.kind == kind);
        let (getter, setter) = (of_kind(MemberKind::Getter), of_kind(MemberKind::Setter));
        let (node, env) = getter.unwrap_or(group[0]);
        let mut flags = PropertyFlags::empty();
        flags.set(PropertyFlags::OPTIONAL, node.optional);
        flags.set(PropertyFlags::READONLY, node.readonly || (getter.is_some() && setter.is_none()));
        flags.set(PropertyFlags::METHOD, node.kind == MemberKind::Method);
        flags.set(PropertyFlags::GETTER, getter.is_some());
        flags.set(PropertyFlags::SETTER, setter.is_some());
        flags.set(PropertyFlags::NUMERIC, matches!(node.key, KeyNode::Number));
        let mut ty = if node.kind == MemberKind::Method {
            self.ready(self.written_method(group))
        } else {
            self.member_slot(node, env)
        };
        if node.optional {
            ty = self.slot(Lazy::Optional { slot: ty, is_property: true });
        }
        let key_type = if let KeyNode::Computed(name) = node.key {
            key.text().map(|_| self.type_of_node(name, env))
        } else {
            None
        };
        self.arena.alloc(Property {
            write: getter.and(setter).map(|(node, env)| self.slot(Lazy::Node(node.ty, env))),
            key_type,
            declared: Declared::Node(node),
            origin: env.scope.file.origin(node.position),
            ..Property::new(key, flags, ty)
        })
    }

    fn member_slot(&self, node: &'a MemberNode<'a>, env: &'a Env<'a>) -> &'a Slot<'a> {
        let is_on_symbol = || {
            let owner = env.this.and_then(|this| this.param()?.this_of);
            owner.is_some_and(|owner| owner.name == "SymbolConstructor" && self.names.is_global(owner))
        };
        match node.ty {
            TypeNode::Keyword(Keyword::Symbol | Keyword::UniqueSymbol) if is_on_symbol() => {
                self.ready(self.well_known_symbol(node.name))
            }
            TypeNode::Keyword(Keyword::UniqueSymbol) => self.ready(self.unique_symbol(node, node.name, None)),
            ty => self.slot(Lazy::Node(ty, env)),
        }
    }

    fn written_method(&self, group: &[WrittenMember<'a>]) -> Type<'a> {
        let (mut signatures, mut outer) = (SmallVec::<[&Signature; 2]>::new(), crate::types::Types::new());
        for &(node, env) in group {
            let TypeNode::Function(signature) = *node.ty else { continue };
            signatures.push(self.written_signature(signature, env, SignatureFlags::BIVARIANT));
            for param in self.params_used_by(&[node.ty], env, None) {
                if !outer.contains(param) {
                    outer.push(*param);
                }
            }
        }
        self.anonymous(Source::Signatures(self.list(&signatures)), self.list(&outer), Traits::empty(), None)
    }

    pub(super) fn written_unnamed(&self, members: impl Iterator<Item = WrittenMember<'a>>) -> Unnamed<'a> {
        let mut unnamed = Unnamed::default();
        for (node, env) in members {
            match (node.kind, node.ty, node.key) {
                (MemberKind::Call, TypeNode::Function(signature), _) => {
                    unnamed.calls.push(self.written_signature(signature, env, SignatureFlags::empty()));
                }
                (MemberKind::Construct, TypeNode::Function(signature), _) => {
                    unnamed.constructs.push(self.written_signature(signature, env, SignatureFlags::CONSTRUCT));
                }
                (MemberKind::Index, value, KeyNode::Index(key)) => {
                    let (name, origin) = (node.name, env.scope.file.origin(node.position));
                    let index = Index {
                        name,
                        origin,
                        ..Index::new(self.type_of_node(key, env), self.type_of_node(value, env), node.readonly)
                    };
                    self.add_written_index(index, &mut unnamed);
                }
                _ => {}
            }
        }
        unnamed
    }

    /// `[key: string | symbol]` is one signature for each.
    pub(super) fn add_written_index(&self, index: Index<'a>, unnamed: &mut Unnamed<'a>) {
        let keys = index.key;
        for &key in keys.alternatives().iter().filter(|key| !key.is(Flags::UNIT | Flags::PARAM)) {
            unnamed.add_index(Index { key, ..index });
        }
    }
}
