//! Type parameters: which are in reach, their bounds, and the arguments that are left out.

use crate::bind::{Scope, ScopeKind, This};
use crate::engine::Engine;
use crate::program::Named;
use crate::syntax::types::{Keyword, NameNode, TypeNode, TypeParamNode};
use crate::types::{Alias, Answer, Env, Flags, Kind, Param, Traits, Type, Types};

impl<'a> Engine<'a> {
    pub fn param_type(&self, node: &'a TypeParamNode<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        self.declared_param(node, self.env(scope))
    }

    pub(super) fn declared_param(&self, node: &'a TypeParamNode<'a>, env: &'a Env<'a>) -> Type<'a> {
        let mut params = self.declared.params.borrow_mut();
        *params
            .entry(node.name.as_ptr().addr())
            .or_insert_with(|| self.create_param(Param::new(node.name, Some((node, env)))))
    }

    pub(super) fn create_param(&self, param: Param<'a>) -> Type<'a> {
        self.create(Flags::PARAM, Traits::HAS_PARAMS, Kind::Param(self.arena.alloc(param)), None)
    }

    pub fn new_param(&self, name: &'a str) -> Type<'a> {
        self.create_param(Param::new(name, None))
    }

    pub fn own_params(&self, scope: &'a Scope<'a>) -> &'a [Type<'a>] {
        self.arena.alloc_slice_fill_iter(scope.type_params.iter().map(|node| self.param_type(node, scope)))
    }

    /// The type parameters that code in `scope` can use, the `this` of classes among them.
    pub fn outer_params(&self, scope: &'a Scope<'a>) -> &'a [Type<'a>] {
        let mut params = Types::new();
        let mut add = |types: &[Type<'a>]| {
            for ty in types {
                if !params.contains(ty) {
                    params.push(*ty);
                }
            }
        };
        for scope in scope.ancestors() {
            add(self.own_params(scope));
            let this = match scope.kind {
                ScopeKind::Member(this) => Some(this),
                ScopeKind::Function(context) => {
                    add(self.given_type_params(scope));
                    context.this
                }
                _ => None,
            };
            if let Some(This::Instance(class)) = this {
                let target = self.target_of(class);
                add(&target.params[target.outer_count..]);
                add(&[target.this]);
            }
        }
        self.list(&params)
    }

    /// The type parameters in reach that `nodes` may use. Those alone tell one instantiation from another.
    pub(in crate::engine) fn params_used_by(
        &self,
        nodes: &[&'a TypeNode<'a>],
        env: &'a Env<'a>,
        alias: Option<&Alias>,
    ) -> &'a [Type<'a>] {
        let mut unused: Types = env.ancestors().flat_map(|env| env.params.get()).copied().chain(env.this).collect();
        let mut used = Types::new();
        if env.scope.parent.is_some() {
            // A local type can use them without naming them.
            let has_local_types = env.scope.ancestors().any(|scope| matches!(scope.kind, ScopeKind::Body(..)));
            if has_local_types { &mut used } else { &mut unused }.extend_from_slice(self.outer_params(env.scope));
        }
        if alias.is_some_and(|alias| !alias.arguments.is_empty()) {
            used.append(&mut unused);
        }
        nodes.iter().for_each(|node| self.find_uses(node, env, &mut unused, &mut used));
        self.list(&used)
    }

    fn find_uses(&self, node: &'a TypeNode<'a>, env: &Env<'a>, unused: &mut Types<'a>, used: &mut Types<'a>) {
        if unused.is_empty() {
            return;
        }
        let node = self.tree_of(node, env);
        let name = match *node {
            TypeNode::Keyword(Keyword::This) => "this",
            TypeNode::Infer(param) => param.name,
            TypeNode::Name(&NameNode { is_typeof: false, module: None, path: &[name], .. }) => name,
            // A parameter's type may use any.
            TypeNode::Name(NameNode { is_typeof: true, module: None, .. }) => return used.append(unused),
            _ => "",
        };
        if let Some(index) = unused.iter().position(|ty| ty.param().is_some_and(|param| param.name == name)) {
            used.push(unused.remove(index));
        }
        node.each_child(&mut |child| self.find_uses(child, env, unused, used));
    }

    /// As declared: nothing says that it does not lead back to the parameter.
    pub fn param_constraint(&self, ty: Type<'a>) -> Answer<Option<Type<'a>>> {
        let Some(param) = ty.param() else { return Ok(None) };
        self.memoized(&param.constraint, || {
            if let Some((original, mapper)) = param.copy_of.get() {
                return Ok(self.param_constraint(original)?.map(|bound| self.instantiate_with(bound, mapper)));
            }
            if let Some(class) = param.this_of {
                return Ok(Some(self.declared_type(class)));
            }
            let Some((node, env)) = param.declaration else { return Ok(None) };
            let Some(written) = node.constraint else { return self.implied_constraint(ty, env) };
            let bound = self.type_of_node(written, env);
            // `extends any` says nothing. A name that leads nowhere could have been anything, so it fits everywhere.
            let is_lost = || {
                let TypeNode::Name(name) = self.tree_of(written, env) else { return false };
                !name.is_typeof && matches!(self.names.type_name(env.scope, name, env.in_doc), Named::Missing)
            };
            Ok(Some(if bound.is(Flags::ANY) && !is_lost() { self.unknown } else { bound }))
        })
    }

    /// What its place asks of an `infer` parameter.
    fn implied_constraint(&self, param: Type<'a>, env: &'a Env<'a>) -> Answer<Option<Type<'a>>> {
        let Some(conditional) = self.declared.inferred_in.borrow().get(&param).copied() else { return Ok(None) };
        let mut bounds = Types::new();
        self.imply(conditional.extends, param, env, &mut bounds)?;
        Ok((!bounds.is_empty()).then(|| self.intersection(&bounds)))
    }

    fn imply(&self, node: &'a TypeNode<'a>, param: Type<'a>, env: &'a Env<'a>, bounds: &mut Types<'a>) -> Answer<()> {
        let is_it = |node: &TypeNode<'a>| matches!(node, TypeNode::Infer(own) if env.param(own.name) == Some(param));
        match *node {
            TypeNode::Infer(own) if is_it(node) => {
                bounds.extend(own.constraint.map(|bound| self.type_of_node(bound, env)))
            }
            TypeNode::Template(template) if template.types.iter().copied().any(is_it) => bounds.push(self.string),
            TypeNode::Tuple(elements) if elements.iter().any(|element| element.rest && is_it(element.ty)) => {
                bounds.push(self.array(self.unknown));
            }
            TypeNode::Function(signature) | TypeNode::Constructor(signature)
                if signature.params.iter().any(|own| own.rest && is_it(own.ty)) =>
            {
                bounds.push(self.array(self.unknown));
            }
            TypeNode::Mapped(mapped) if mapped.param.constraint.is_some_and(is_it) => {
                bounds.push(self.union(&[self.string, self.number, self.symbol]));
            }
            TypeNode::Name(name) if name.arguments.iter().copied().any(is_it) => {
                let params = self.params_of_name(name, env);
                let arguments = self.fill_arguments(params, &self.types_of_nodes(name.arguments, env), false);
                for (declared, _) in params.iter().zip(name.arguments).filter(|(_, argument)| is_it(argument)) {
                    let bound = self.param_constraint(*declared)?;
                    let bound = bound.map(|bound| self.instantiate(bound, self.mapper(params, arguments)));
                    bounds.extend(bound.filter(|&bound| bound != param));
                }
            }
            _ => {}
        }
        let mut outcome = Ok(());
        if !matches!(node, TypeNode::Conditional(_)) {
            node.each_child(&mut |child| outcome = outcome.and_then(|()| self.imply(child, param, env, bounds)));
        }
        outcome
    }

    fn params_of_name(&self, name: &'a NameNode<'a>, env: &'a Env<'a>) -> &'a [Type<'a>] {
        match self.names.type_name(env.scope, name, env.in_doc) {
            Named::Type(symbol) if self.is_alias(symbol) => self.type_params_of_alias(symbol),
            Named::Type(symbol) => {
                let target = self.target_of(symbol);
                &target.params[target.outer_count..]
            }
            _ => &[],
        }
    }

    pub fn param_default(&self, ty: Type<'a>) -> Answer<Option<Type<'a>>> {
        let Some(param) = ty.param() else { return Ok(None) };
        self.memoized(&param.default, || {
            if let Some((original, mapper)) = param.copy_of.get() {
                return Ok(self.param_default(original)?.map(|default| self.instantiate_with(default, mapper)));
            }
            Ok(param.declaration.and_then(|(node, env)| Some(self.type_of_node(node.default?, env))))
        })
    }

    pub(in crate::engine) fn has_default(&self, ty: Type<'a>) -> bool {
        let Some(param) = ty.param() else { return false };
        match param.copy_of.get() {
            Some((original, _)) => self.has_default(original),
            None => param.declaration.is_some_and(|(node, _)| node.default.is_some()),
        }
    }

    /// One argument for each parameter. What is left out is its default, or else `unknown`; in JavaScript, `any`.
    pub fn fill_arguments(&self, params: &[Type<'a>], given: &[Type<'a>], is_js: bool) -> &'a [Type<'a>] {
        if given.len() >= params.len() {
            return self.list(&given[..params.len()]);
        }
        let mut arguments = Types::from_slice(given);
        arguments.resize(params.len(), self.any);
        for index in given.len()..params.len() {
            arguments[index] = match self.param_default(params[index]) {
                Ok(Some(default)) if is_js && (default == self.unknown || default == self.empty_object) => self.any,
                Ok(Some(default)) => self.instantiate(default, self.mapper(params, &arguments)),
                Ok(None) if is_js => self.any,
                Ok(None) => self.unknown,
                Err(stuck) => self.stuck_type(stuck),
            };
        }
        self.list(&arguments)
    }
}
