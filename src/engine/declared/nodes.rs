//! The type that a written one means.

use crate::base::Stuck;
use crate::bind::{Scope, ScopeKind, This};
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::engine::operators::{Access, Reduction};
use crate::program::Named;
use crate::syntax::types::{ConditionalNode, ElementNode, Keyword, TypeNode, TypeParamNode};
use crate::types::{
    Alias, Anonymous, Answer, ConditionalRoot, Element, ElementKind, Env, Flags, Kind, Source, Target, Traits, Type,
    Types,
};
use smallvec::SmallVec;
use std::cell::Cell;

impl<'a> Engine<'a> {
    pub fn written(&self, node: &'a TypeNode<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        self.type_of_node(node, self.env(scope))
    }

    pub fn env(&self, scope: &'a Scope<'a>) -> &'a Env<'a> {
        self.declared.envs.borrow_mut().entry(address(scope)).or_insert_with(|| self.arena.alloc(Env::of(scope)))
    }

    /// An environment inside `parent` that binds nothing yet.
    pub(in crate::engine) fn inner_env(&self, parent: &'a Env<'a>) -> Env<'a> {
        Env { parent: Some(parent), nodes: &[], params: Cell::new(&[]), signature: Cell::new(None), ..*parent }
    }

    /// Declares the type parameters `nodes` in `env`.
    pub(in crate::engine) fn binding(&self, env: Env<'a>, nodes: &'a [TypeParamNode<'a>]) -> &'a Env<'a> {
        let env = &*self.arena.alloc(Env { nodes, ..env });
        env.params.set(self.arena.alloc_slice_fill_iter(nodes.iter().map(|node| self.declared_param(node, env))));
        env
    }

    pub fn type_of_node(&self, node: &'a TypeNode<'a>, env: &'a Env<'a>) -> Type<'a> {
        match *node {
            TypeNode::Keyword(keyword) => self.keyword_type(keyword, env),
            _ => self.cached(&self.declared.nodes, address(node), || self.aliased_node(node, env, None)),
        }
    }

    pub(super) fn types_of_nodes(&self, nodes: &[&'a TypeNode<'a>], env: &'a Env<'a>) -> Types<'a> {
        nodes.iter().map(|node| self.type_of_node(node, env)).collect()
    }

    /// `alias` is for the node that is all of an alias's definition.
    pub(super) fn aliased_node(
        &self,
        node: &'a TypeNode<'a>,
        env: &'a Env<'a>,
        alias: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        self.or_stuck(self.deeper(|| self.evaluate_node(node, env, alias)))
    }

    fn evaluate_node(
        &self,
        node: &'a TypeNode<'a>,
        env: &'a Env<'a>,
        alias: Option<&'a Alias<'a>>,
    ) -> Answer<Type<'a>> {
        let of = |child| self.type_of_node(child, env);
        Ok(match *node {
            TypeNode::Keyword(keyword) => self.keyword_type(keyword, env),
            TypeNode::Literal(literal) => self.literal(literal),
            TypeNode::Text(written) => {
                let in_doc = written.in_doc;
                let env =
                    if env.in_doc == in_doc { env } else { self.arena.alloc(Env { in_doc, ..self.inner_env(env) }) };
                self.aliased_node(env.scope.file.tree(written), env, alias)
            }
            TypeNode::Name(name) if name.is_typeof => self.queried(name, env),
            TypeNode::Name(name) => self.named_type(node, name, env, alias),
            TypeNode::Array(_) | TypeNode::Tuple(_) => self.list_node(node, false, env, alias),
            TypeNode::Readonly(operand) => match self.tree_of(operand, env) {
                list @ (TypeNode::Array(_) | TypeNode::Tuple(_)) => self.list_node(list, true, env, alias),
                _ => of(operand),
            },
            TypeNode::Union(nodes) => self.union_with(&self.types_of_nodes(nodes, env), Reduction::Literal, alias),
            TypeNode::Intersection(nodes) => self.written_intersection(&self.types_of_nodes(nodes, env), alias),
            TypeNode::Object([]) if alias.is_none() => self.empty_object,
            TypeNode::Object(_) | TypeNode::Function(_) | TypeNode::Constructor(_) => {
                let outer = self.params_used_by(&[node], env, alias);
                let env =
                    if env.in_alias { self.arena.alloc(Env { in_alias: false, ..self.inner_env(env) }) } else { env };
                self.anonymous(Source::Node(node, env), outer, Traits::empty(), alias)
            }
            TypeNode::Keyof(operand) => self.keyof(of(operand)),
            TypeNode::Indexed(object, index) => {
                // TypeScript reports a key that is not there, and takes `any`.
                self.try_indexed(of(object), of(index), Access::empty(), alias)?.unwrap_or(self.any)
            }
            TypeNode::Conditional(conditional) => self.conditional_node(node, conditional, env, alias),
            TypeNode::Infer(param) => env.param(param.name).ok_or(Stuck::Complex)?,
            TypeNode::Mapped(mapped) => {
                let outer = self.params_used_by(&[node], env, alias);
                let inner = Env { in_alias: false, ..self.inner_env(env) };
                self.mapped_type(mapped, self.binding(inner, std::slice::from_ref(mapped.param)), outer, alias)
            }
            TypeNode::Template(template) => self.template(template.texts, &self.types_of_nodes(template.types, env)),
            TypeNode::Predicate(predicate) if predicate.asserts => self.void,
            TypeNode::Predicate(_) => self.boolean,
        })
    }

    pub(in crate::engine) fn tree_of(&self, node: &'a TypeNode<'a>, env: &Env<'a>) -> &'a TypeNode<'a> {
        if let TypeNode::Text(written) = node { env.scope.file.tree(written) } else { node }
    }

    pub(in crate::engine) fn anonymous(
        &self,
        source: Source<'a>,
        outer: &'a [Type<'a>],
        mut traits: Traits,
        alias: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        traits.set(Traits::HAS_PARAMS, !outer.is_empty());
        let anonymous = self.arena.alloc(Anonymous { source, outer, instance_of: None });
        self.create(Flags::OBJECT, traits, Kind::Anonymous(anonymous), alias)
    }

    /// `string & {}` stays as it is, so that a union keeps its literals beside it.
    fn written_intersection(&self, types: &[Type<'a>], alias: Option<&'a Alias<'a>>) -> Type<'a> {
        let is_open = |ty: Type<'a>| {
            ty.is(Flags::STRING | Flags::NUMBER | Flags::BIGINT)
                || (ty.is(Flags::TEMPLATE) && self.is_pattern_literal(ty))
        };
        match *types {
            [a, b] if (b == self.empty_object && is_open(a)) || (a == self.empty_object && is_open(b)) => {
                let key = crate::types::Interned::new("open primitive").types(types).alias(alias);
                let kind = Kind::Intersection(self.list(types));
                self.intern(key, || self.create(Flags::INTERSECTION, Traits::empty(), kind, alias))
            }
            _ => self.intersection_with(types, alias),
        }
    }

    fn keyword_type(&self, keyword: Keyword, env: &'a Env<'a>) -> Type<'a> {
        match keyword {
            Keyword::Any | Keyword::Malformed => self.any,
            Keyword::Unknown => self.unknown,
            Keyword::Never => self.never,
            Keyword::Void => self.void,
            Keyword::Undefined => self.undefined,
            Keyword::Null => self.null,
            Keyword::String => self.string,
            Keyword::Number => self.number,
            Keyword::Boolean => self.boolean,
            Keyword::BigInt => self.bigint,
            // What is unique about one belongs to its declaration.
            Keyword::Symbol | Keyword::UniqueSymbol => self.symbol,
            Keyword::Object if env.in_doc && !self.options.no_implicit_any => self.any,
            Keyword::Object => self.object,
            Keyword::This => self.this_type(env).unwrap_or(self.any),
        }
    }

    /// What the type `this` means.
    pub(super) fn this_type(&self, env: &'a Env<'a>) -> Option<Type<'a>> {
        if env.this.is_some() {
            return env.this;
        }
        let this = env.scope.ancestors().find_map(|scope| match scope.kind {
            ScopeKind::Member(this) => Some(this),
            ScopeKind::Function(context) => context.this.filter(|this| matches!(this, This::Instance(_))),
            _ => None,
        });
        if let This::Instance(class) = this? { Some(self.target_of(class).this) } else { None }
    }

    fn list_node(
        &self,
        node: &'a TypeNode<'a>,
        is_readonly: bool,
        env: &'a Env<'a>,
        alias: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        let rest_only = match *node {
            TypeNode::Tuple([only]) => self.rest_element(only, env),
            TypeNode::Array(element) => Some(element),
            _ => None,
        };
        if let Some(element) = rest_only {
            let target = self.global_target(if is_readonly { "ReadonlyArray" } else { "Array" });
            return match target.filter(|_| self.must_defer(&[element], env, alias)) {
                Some(target) => {
                    self.deferred_reference(target, node, env, self.params_used_by(&[node], env, alias), alias)
                }
                None => self.array_with(self.type_of_node(element, env), is_readonly),
            };
        }
        let TypeNode::Tuple(nodes) = *node else { return self.stuck_type(Stuck::Complex) };
        let elements: SmallVec<[Element; 4]> = nodes.iter().map(|node| self.element_of(node, env)).collect();
        let children: SmallVec<[&TypeNode; 4]> = nodes.iter().map(|node| node.ty).collect();
        let is_plain = !nodes.is_empty() && elements.iter().all(|element| element.kind != ElementKind::Variadic);
        if is_plain && self.must_defer(&children, env, alias) {
            let target = self.tuple_target(&elements, is_readonly);
            return self.deferred_reference(target, node, env, self.params_used_by(&[node], env, alias), alias);
        }
        self.tuple(&self.element_types(nodes, env), &elements, is_readonly)
    }

    /// The `T` of `...T[]`.
    fn rest_element(&self, element: &ElementNode<'a>, env: &Env<'a>) -> Option<&'a TypeNode<'a>> {
        match self.tree_of(element.ty, env) {
            TypeNode::Array(inner) if element.rest => Some(inner),
            _ => None,
        }
    }

    fn element_of(&self, node: &ElementNode<'a>, env: &Env<'a>) -> Element<'a> {
        let kind = match (node.rest, node.optional) {
            (true, _) if self.rest_element(node, env).is_some() => ElementKind::Rest,
            (true, _) => ElementKind::Variadic,
            (false, true) => ElementKind::Optional,
            (false, false) => ElementKind::Required,
        };
        let origin = if node.label.is_some() { env.scope.file.origin(node.position) } else { Default::default() };
        Element { kind, label: node.label, origin }
    }

    fn element_types(&self, nodes: &'a [ElementNode<'a>], env: &'a Env<'a>) -> Types<'a> {
        let type_of = |node: &ElementNode<'a>| {
            let ty = self.type_of_node(self.rest_element(node, env).unwrap_or(node.ty), env);
            if node.optional { self.with_missing(ty) } else { ty }
        };
        nodes.iter().map(type_of).collect()
    }

    /// The type arguments of a reference that had to wait for them.
    pub fn arguments_of_node(
        &self,
        target: &'a Target<'a>,
        node: &'a TypeNode<'a>,
        env: &'a Env<'a>,
    ) -> Answer<&'a [Type<'a>]> {
        match *node {
            TypeNode::Array(element) => Ok(self.list(&[self.type_of_node(element, env)])),
            TypeNode::Tuple(elements) => Ok(self.list(&self.element_types(elements, env))),
            TypeNode::Name(name) => {
                Ok(self.target_arguments(target, &self.types_of_nodes(name.arguments, env), env.in_doc))
            }
            _ => Err(Stuck::Complex),
        }
    }

    /// Whether a reference's arguments could lead back to the alias that is being defined.
    pub(super) fn must_defer(&self, arguments: &[&'a TypeNode<'a>], env: &'a Env<'a>, alias: Option<&Alias>) -> bool {
        alias.is_some() || (env.in_alias && arguments.iter().any(|node| self.may_name_alias(node, env)))
    }

    fn may_name_alias(&self, node: &'a TypeNode<'a>, env: &'a Env<'a>) -> bool {
        match self.tree_of(node, env) {
            TypeNode::Name(name) if name.is_typeof => true,
            TypeNode::Name(name) if matches!(name.path, [only] if name.module.is_none() && env.param(only).is_some()) => {
                false
            }
            TypeNode::Name(name) => {
                matches!(self.names.type_name(env.scope, name, env.in_doc), Named::Type(symbol) if self.is_alias(symbol))
            }
            tree @ (TypeNode::Union(_)
            | TypeNode::Intersection(_)
            | TypeNode::Indexed(..)
            | TypeNode::Conditional(_)
            | TypeNode::Keyof(_)
            | TypeNode::Readonly(_)) => {
                let mut found = false;
                tree.each_child(&mut |child| found = found || self.may_name_alias(child, env));
                found
            }
            _ => false,
        }
    }

    fn conditional_node(
        &self,
        whole: &'a TypeNode<'a>,
        node: &'a ConditionalNode<'a>,
        outer_env: &'a Env<'a>,
        alias: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        let env =
            if node.inferred.is_empty() { outer_env } else { self.binding(self.inner_env(outer_env), node.inferred) };
        // `[infer U, infer U]` declares one parameter.
        let mut inferred = Types::new();
        for param in node.inferred.iter().filter_map(|param| env.param(param.name)) {
            if !inferred.contains(&param) {
                inferred.push(param);
                self.declared.inferred_in.borrow_mut().insert(param, node);
            }
        }
        let check = self.type_of_node(node.check, outer_env);
        let root = self.arena.alloc(ConditionalRoot {
            node,
            env,
            outer_env,
            check,
            extends: self.type_of_node(node.extends, env),
            is_distributive: check.is(Flags::PARAM),
            inferred: self.list(&inferred),
            outer: self.params_used_by(&[whole], outer_env, alias),
            alias,
        });
        self.conditional(root, None, None)
    }
}
