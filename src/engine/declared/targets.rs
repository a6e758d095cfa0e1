//! Classes and interfaces, with all the declarations that merge into each.

use crate::base::Meaning;
use crate::bind::{ClassShape, DeclarationKind, Scope, Symbol};
use crate::engine::Engine;
use crate::engine::members::NameIndex;
use crate::engine::memo::address;
use crate::syntax::types::{Definition, TypeNode, TypeParamNode};
use crate::types::{
    Env, Flags, Interned, Kind, Memo, Param, Shape, Target, TargetKind, Traits, Type, Types, UniqueSymbol,
};
use smallvec::SmallVec;
use std::cell::Cell;

/// The declarations of a class or an interface.
pub struct Parts<'a> {
    pub class: Option<&'a ClassShape<'a>>,
    pub interfaces: &'a [(&'a Definition<'a>, &'a Env<'a>)],
    /// Its own members, with none that it inherits.
    pub shape: Memo<&'a Shape<'a>>,
    /// Those among them whose names are computed.
    pub computed: Memo<&'a Shape<'a>>,
    pub by_name: NameIndex<'a>,
}

impl<'a> Engine<'a> {
    pub fn target_of(&self, symbol: &'a Symbol<'a>) -> &'a Target<'a> {
        self.target_with_parts(symbol).0
    }

    pub(in crate::engine) fn declared_parts(&self, symbol: &'a Symbol<'a>) -> &'a Parts<'a> {
        self.target_with_parts(symbol).1
    }

    fn target_with_parts(&self, symbol: &'a Symbol<'a>) -> (&'a Target<'a>, &'a Parts<'a>) {
        if let Some(known) = self.declared.targets.borrow().get(&address(symbol)) {
            return *known;
        }
        let canonical = self.names.canonical(symbol);
        let made = if canonical.is(symbol) { self.create_target(symbol) } else { self.target_with_parts(canonical) };
        *self.declared.targets.borrow_mut().entry(address(symbol)).or_insert(made)
    }

    fn create_target(&self, symbol: &'a Symbol<'a>) -> (&'a Target<'a>, &'a Parts<'a>) {
        let this = self.create_param(Param { this_of: Some(symbol), ..Param::new("this", None) });
        let parts = self.names.parts(symbol);
        let class = parts.iter().find_map(|part| part.class());
        let mut definitions = SmallVec::<[(&Definition, &Scope); 8]>::new();
        for declaration in parts.iter().flat_map(|part| part.declarations()) {
            if let DeclarationKind::Interface(interface) = declaration.kind {
                let definition = declaration.scope.file.definition(interface, true);
                definitions.extend(definition.map(|definition| (definition, declaration.scope)));
            }
        }
        let env_in = |scope| Env { this: Some(this), in_doc: false, ..Env::of(scope) };
        // Every declaration has the same parameters, but only some need give their bounds.
        let given_bounds = |it: &TypeParamNode| 1 + it.constraint.iter().count() + it.default.iter().count();
        let bounds = |definition: &Definition| definition.type_params.iter().map(given_bounds).sum::<usize>();
        let fullest = definitions.iter().rev().max_by_key(|(definition, _)| bounds(definition));
        let fullest = fullest.map(|&(it, scope)| (it, self.binding(env_in(scope), it.type_params)));
        let (own, around) = match class {
            Some(class) => (self.own_params(class.scope), class.scope.parent),
            None => (fullest.map_or(&[][..], |(_, env)| env.params.get()), fullest.map(|(_, env)| env.scope)),
        };
        if let Some((definition, env)) = fullest.filter(|_| class.is_some()) {
            for ((own, twin), node) in own.iter().zip(env.params.get()).zip(definition.type_params) {
                let says_less =
                    |param: &&Param| param.declaration.is_some_and(|(it, _)| given_bounds(it) < given_bounds(node));
                own.param().filter(says_less).inspect(|param| param.copy_of.set(Some((*twin, None))));
            }
        }
        let interfaces = self.arena.alloc_slice_fill_iter(definitions.iter().map(|&(definition, scope)| {
            let (nodes, fits) = (definition.type_params, definition.type_params.len() <= own.len());
            let env = match fullest {
                Some((fullest, env)) if std::ptr::eq(fullest, definition) => env,
                _ if fits => self.arena.alloc(Env { nodes, ..env_in(scope) }),
                _ => self.binding(env_in(scope), nodes),
            };
            if fits {
                env.params.set(own);
            }
            (definition, env)
        }));
        let outer = around.map_or(&[][..], |scope| self.outer_params(scope));
        let params: Types = outer.iter().chain(own).copied().collect();
        let target = self.arena.alloc(Target {
            kind: TargetKind::Declared(symbol),
            params: self.list(&params),
            outer_count: outer.len(),
            this,
            own: Cell::new(None),
            bases: Memo::default(),
        });
        let (shape, computed) = Default::default();
        (target, self.arena.alloc(Parts { class, interfaces, shape, computed, by_name: NameIndex::default() }))
    }

    /// The instance that has the target's own parameters as arguments.
    pub(in crate::engine) fn own_instance(&self, target: &'a Target<'a>) -> Type<'a> {
        let own = target.own.get().unwrap_or_else(|| self.reference(target, target.params));
        target.own.set(Some(own));
        own
    }

    /// All of a reference's arguments, from those that are written.
    pub(in crate::engine) fn target_arguments(
        &self,
        target: &Target<'a>,
        given: &[Type<'a>],
        is_js: bool,
    ) -> &'a [Type<'a>] {
        let (outer, own) = target.params.split_at(target.outer_count);
        let filled = self.fill_arguments(own, given, is_js);
        if outer.is_empty() { filled } else { self.list(&[outer, filled].concat()) }
    }

    pub fn global_target(&self, name: &'static str) -> Option<&'a Target<'a>> {
        self.cached(&self.declared.globals, name, || {
            let symbol = self.names.global(name, Meaning::Type).filter(|symbol| !self.is_alias(symbol))?;
            Some(self.target_of(symbol))
        })
    }

    /// An interface or an alias of the standard library.
    pub fn global_type(&self, name: &'static str, arguments: &[Type<'a>]) -> Type<'a> {
        if let Some(target) = self.global_target(name) {
            if target.params.is_empty() {
                return self.own_instance(target);
            }
            return self.reference(target, self.target_arguments(target, arguments, false));
        }
        self.names.global(name, Meaning::Type).map_or(self.empty_object, |alias| self.alias_instance(alias, arguments))
    }

    pub fn is_global(&self, ty: Type<'a>, name: &'static str) -> bool {
        let Some(reference) = ty.reference() else { return false };
        reference.target.symbol().is_some_and(|symbol| symbol.name == name)
            && self.global_target(name).is_some_and(|target| target.is(reference.target))
    }

    pub fn well_known_symbol(&self, name: &'a str) -> Type<'a> {
        let symbol = UniqueSymbol { name, owner: None, is_well_known: true };
        self.intern(Interned::new("well-known symbol").text(name), || self.create_unique_symbol(symbol))
    }

    /// The type of one constant or property, which `declaration` tells from all others.
    pub(in crate::engine) fn unique_symbol<T>(
        &self,
        declaration: &T,
        name: &'a str,
        owner: Option<&'a Symbol<'a>>,
    ) -> Type<'a> {
        let symbol = UniqueSymbol { name, owner, is_well_known: false };
        self.intern(Interned::new("unique symbol").address(declaration), || self.create_unique_symbol(symbol))
    }

    fn create_unique_symbol(&self, symbol: UniqueSymbol<'a>) -> Type<'a> {
        self.create(Flags::UNIQUE_SYMBOL, Traits::empty(), Kind::UniqueSymbol(self.arena.alloc(symbol)), None)
    }
}

impl<'a> Parts<'a> {
    /// The written members of its interfaces, each with its environment.
    pub fn members(&self) -> impl Iterator<Item = (&'a crate::syntax::types::MemberNode<'a>, &'a Env<'a>)> + use<'a> {
        self.interfaces.iter().flat_map(|&(definition, env)| {
            let members = if let TypeNode::Object(members) = *definition.body { members } else { &[] };
            members.iter().map(move |member| (member, env))
        })
    }
}
