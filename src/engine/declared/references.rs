//! Names in written types: `A.B<C>`, `typeof a.b`, `import("x").A`, and what JSDoc adds to them.

use super::AliasDefinition;
use crate::base::{Meaning, Span, Stuck};
use crate::bind::{Binding, DeclarationKind, ScopeKind, Symbol};
use crate::engine::memo::address;
use crate::engine::{Engine, Site};
use crate::program::{Found, Named};
use crate::syntax::ast::{Access, Expr, ExprKind, Ident};
use crate::syntax::types::{NameNode, TypeNode};
use crate::types::{
    Alias, Answer, Env, External, ExternalRoot, Flags, Index, Interned, Key, Kind, Memo, Shape, Source, StringMapping,
    Traits, Type,
};

impl<'a> Engine<'a> {
    pub(super) fn named_type(
        &self,
        node: &'a TypeNode<'a>,
        name: &'a NameNode<'a>,
        env: &'a Env<'a>,
        alias: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        if let (None, [word]) = (name.module, name.path)
            && let Some(ty) = env.param(word).or_else(|| self.intended_type(word, name, env))
        {
            return ty;
        }
        match self.names.type_name(env.scope, name, env.in_doc) {
            Named::TypeParam(param, scope) => self.param_type(param, scope),
            Named::Type(symbol) => self.symbol_reference(symbol, node, name, env, alias),
            Named::Value(symbol, path) => self.value_as_type(symbol, path, node, name, env),
            Named::Unseen => self.unseen_name(name, env),
            Named::Untyped | Named::Missing => self.any,
        }
    }

    /// The names that mean something else in JSDoc.
    fn intended_type(&self, word: &'a str, name: &NameNode<'a>, env: &'a Env<'a>) -> Option<Type<'a>> {
        if !env.in_doc {
            return None;
        }
        let is_global = || env.scope.lookup(word, Meaning::Type).is_none();
        let ty = match (word, name.arguments) {
            ("String", _) => self.string,
            ("Number", _) => self.number,
            ("Boolean", _) => self.boolean,
            ("BigInt", _) => self.bigint,
            ("Void", _) => self.void,
            ("Undefined", _) => self.undefined,
            ("Null", _) => self.null,
            ("array", []) => self.array(self.any),
            ("promise", []) => self.promise_of(self.any),
            ("Object", []) if !self.options.no_implicit_any => self.any,
            ("Object", [key, value])
                if self.type_of_node(key, env).is(Flags::STRING | Flags::NUMBER) && is_global() =>
            {
                let index = Index::new(self.type_of_node(key, env), self.type_of_node(value, env), false);
                let shape = Shape::new(self.arena, &[], &[], &[], &[index]);
                self.anonymous(Source::Built(shape, 0), self.params_used_by(&[value], env, None), Traits::empty(), None)
            }
            ("Object", [_, ..]) => self.any,
            _ => return None,
        };
        is_global().then_some(ty)
    }

    fn symbol_reference(
        &self,
        symbol: &'a Symbol<'a>,
        node: &'a TypeNode<'a>,
        name: &'a NameNode<'a>,
        env: &'a Env<'a>,
        alias: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        match self.names.declaration(symbol, Meaning::Type).map(|declaration| declaration.kind) {
            Some(DeclarationKind::Enum(_) | DeclarationKind::EnumMember(..)) => self.declared_type(symbol),
            Some(DeclarationKind::TypeAlias(_) | DeclarationKind::Typedef(_)) => {
                let params = self.type_params_of_alias(symbol);
                if params.is_empty() {
                    return self.declared_type(symbol);
                }
                // Unlike a class's or an interface's, an alias's defaults hold in JSDoc too.
                let lacks_required = params.get(name.arguments.len()).is_some_and(|&it| !self.has_default(it));
                let given = self.types_of_nodes(name.arguments, env);
                let arguments = self.fill_arguments(params, &given, env.in_doc && lacks_required);
                self.instance_of_alias(symbol, arguments, alias)
            }
            _ => {
                let target = self.target_of(symbol);
                if target.params.len() == target.outer_count {
                    return self.declared_type(symbol);
                }
                if self.must_defer(name.arguments, env, alias) {
                    return self.deferred_reference(target, node, env, self.params_used_by(&[node], env, alias), alias);
                }
                self.reference(
                    target,
                    self.target_arguments(target, &self.types_of_nodes(name.arguments, env), env.in_doc),
                )
            }
        }
    }

    /// In JSDoc a value's name means its own type, but a class that is reached through a module means its instance.
    fn value_as_type(
        &self,
        symbol: &'a Symbol<'a>,
        path: &'a [&'a str],
        node: &'a TypeNode<'a>,
        name: &'a NameNode<'a>,
        env: &'a Env<'a>,
    ) -> Type<'a> {
        let value = self.regular(self.along(self.type_of_symbol(symbol), path));
        let is_required = || {
            let value = symbol.declaration(Meaning::Value).and_then(|declaration| declaration.simple_value());
            value.is_some_and(|value| value.member_chain().0.required_module().is_some())
        };
        if name.module.is_none() && !is_required() {
            return value;
        }
        match value.kind {
            Kind::Anonymous(&crate::types::Anonymous { source: Source::Value(class), .. })
                if class.class().is_some() =>
            {
                self.symbol_reference(class, node, name, env, None)
            }
            Kind::External(_) => self.global_type("InstanceType", &[value]),
            _ => value,
        }
    }

    fn unseen_name(&self, name: &'a NameNode<'a>, env: &'a Env<'a>) -> Type<'a> {
        let (root, path) = match (&name.module, name.path) {
            (Some(module), path) => (ExternalRoot::Module(module, env.scope.file), path),
            (None, [first, path @ ..]) => {
                let meanings = match (name.is_typeof, path) {
                    (true, _) => [Meaning::Value; 3],
                    (false, []) => [Meaning::Type, Meaning::Value, Meaning::Value],
                    (false, _) => [Meaning::Namespace, Meaning::Type, Meaning::Value],
                };
                let symbol = meanings.into_iter().find_map(|meaning| env.scope.symbol(first, meaning));
                (symbol.map_or(ExternalRoot::Global(first), ExternalRoot::Symbol), path)
            }
            (None, []) => return self.any,
        };
        let arguments = self.list(&self.types_of_nodes(name.arguments, env));
        self.external(External { root, path, arguments, is_typeof: name.is_typeof })
    }

    pub fn external(&self, external: External<'a>) -> Type<'a> {
        let key = Interned::new("external").word(external.is_typeof.into()).types(external.arguments);
        let key = match external.root {
            ExternalRoot::Symbol(symbol) => key.word(0).address(symbol),
            ExternalRoot::Global(name) => key.word(1).text(name),
            ExternalRoot::Module(module, file) => {
                key.word(2 + usize::from(module.is_require)).address(file).text(module.value)
            }
        };
        self.intern(external.path.iter().fold(key, |key, name| key.text(name)), || {
            let traits = self.inherited(external.arguments) | Traits::HOLDS_OPAQUE;
            self.create(Flags::OPAQUE, traits, Kind::External(self.arena.alloc(external)), None)
        })
    }

    /// `typeof root`
    pub(in crate::engine) fn external_value(&self, root: ExternalRoot<'a>) -> Type<'a> {
        self.external(External { root, path: &[], arguments: &[], is_typeof: true })
    }

    pub(super) fn queried(&self, name: &'a NameNode<'a>, env: &'a Env<'a>) -> Type<'a> {
        let (root, path) = match (&name.module, name.path) {
            (Some(module), path) => match self.names.required(env.scope.file, module) {
                Found::Unseen => return self.unseen_name(name, env),
                found => (self.type_of_found(found), path),
            },
            (None, ["module", "exports", path @ ..]) if env.scope.file.is_js() => {
                (self.own_exports(env.scope.file), path)
            }
            (None, [first, path @ ..]) => match self.queried_in_body(name.path, env) {
                Some(narrowed) => (narrowed, &[][..]),
                None => (self.queried_root(first, env), path),
            },
            (None, []) => return self.any,
        };
        let value = self.along(root, path);
        let arguments = self.types_of_nodes(name.arguments, env);
        let value = if arguments.is_empty() { value } else { self.with_type_arguments(value, &arguments) };
        self.regular(self.widen(value))
    }

    /// Among statements, `typeof a.b` is narrowed as the expression `a.b` would be at that place.
    fn queried_in_body(&self, path: &[&'a str], env: &'a Env<'a>) -> Option<Type<'a>> {
        let (first, file) = (*path.first()?, env.scope.file);
        let ScopeKind::Body(body, _) = env.scope.container().kind else { return None };
        let start = file.text.as_bytes().element_offset(first.as_bytes().first()?)? as u32;
        let signatures = || env.ancestors().filter_map(|env| env.signature.get());
        let is_bound = match first {
            "this" => signatures().next().is_some() || env.this.is_some(),
            _ => signatures().flat_map(|signature| signature.params).any(|param| param.name == first),
        };
        // Generated code asks with `typeof` for what was declared.
        if is_bound || !body.contains(start) || file.parsed.language.is_translated {
            return None;
        }
        let span = Span::new(start, start + first.len() as u32);
        let expr = |kind| &*self.arena.alloc(Expr { span, kind });
        let root = expr(if first == "this" { ExprKind::This } else { ExprKind::Ident(first) });
        let whole = path[1..].iter().fold(root, |object, &text| {
            let access = Access { object, name: Some(Ident { text, span }), index: None, optional: false };
            expr(ExprKind::Member(self.arena.alloc(access)))
        });
        Some(self.type_of_unplaced(whole, env.scope))
    }

    fn queried_root(&self, name: &'a str, env: &'a Env<'a>) -> Type<'a> {
        let signatures = || env.ancestors().filter_map(|env| env.signature.get());
        if name == "this" {
            let written = signatures().find_map(|signature| self.this_param(signature));
            return written.or(env.this).unwrap_or_else(|| self.this_value(Site::plain(env.scope)));
        }
        if let Some(param) = signatures().flat_map(|signature| signature.params).find(|param| param.name == name) {
            return self.force(param.ty);
        }
        match self.names.lookup(env.scope, name, Meaning::Value) {
            Some(Binding::Symbol(symbol)) => self.type_of_symbol(symbol),
            _ => self.undeclared_value(name, env.scope),
        }
    }

    /// `value.a.b`
    fn along(&self, value: Type<'a>, path: &[&'a str]) -> Type<'a> {
        path.iter().fold(value, |object, name| self.member_type(self.non_nullable_object(object), Key::Text(name)))
    }

    pub(super) fn is_alias(&self, symbol: &'a Symbol<'a>) -> bool {
        let kind = self.names.declaration(symbol, Meaning::Type).map(|declaration| declaration.kind);
        matches!(kind, Some(DeclarationKind::TypeAlias(_) | DeclarationKind::Typedef(_)))
    }

    fn alias_definition(&self, symbol: &'a Symbol<'a>) -> &'a AliasDefinition<'a> {
        if let Some(known) = self.declared.aliases.borrow().get(&address(symbol)) {
            return known;
        }
        let body = self.names.declaration(symbol, Meaning::Type).and_then(|declaration| {
            let (scope, file) = (declaration.scope, declaration.scope.file);
            let (definition, in_doc) = match declaration.kind {
                DeclarationKind::TypeAlias(alias) => (file.definition(alias, false)?, false),
                DeclarationKind::Typedef(typedef) => (typedef.definition(file), true),
                _ => return None,
            };
            let env = Env { in_doc, in_alias: true, ..Env::of(scope) };
            Some((definition.body, self.binding(env, definition.type_params)))
        });
        let params = body.map_or(&[][..], |(_, env)| env.params.get());
        let definition = &*self.arena.alloc(AliasDefinition { params, body, ty: Memo::default() });
        self.declared.aliases.borrow_mut().insert(address(symbol), definition);
        definition
    }

    pub fn type_params_of_alias(&self, symbol: &'a Symbol<'a>) -> &'a [Type<'a>] {
        self.alias_definition(symbol).params
    }

    /// The type that a class, an interface, an alias, an enum or an enum's member declares.
    pub fn declared_type(&self, symbol: &'a Symbol<'a>) -> Type<'a> {
        match self.names.declaration(symbol, Meaning::Type).map(|declaration| declaration.kind) {
            Some(DeclarationKind::Enum(_)) => self.enum_type(self.names.canonical(symbol)),
            Some(DeclarationKind::EnumMember(..)) => self.enum_member_type(symbol),
            Some(DeclarationKind::TypeAlias(_) | DeclarationKind::Typedef(_)) => {
                self.or_stuck(self.aliased_type(symbol))
            }
            _ => self.own_instance(self.target_of(symbol)),
        }
    }

    fn aliased_type(&self, symbol: &'a Symbol<'a>) -> Answer<Type<'a>> {
        let definition = self.alias_definition(symbol);
        self.memoized(&definition.ty, || {
            let (body, env) = definition.body.ok_or(Stuck::Complex)?;
            if let Some(intrinsic) = self.intrinsic_alias(symbol, definition.params) {
                return Ok(intrinsic);
            }
            let alias = self.arena.alloc(Alias { symbol, arguments: definition.params });
            Ok(self.outside_flow_loops(|| self.aliased_node(body, env, Some(alias))))
        })
    }

    /// What the standard library declares as `intrinsic`.
    fn intrinsic_alias(&self, symbol: &'a Symbol<'a>, params: &[Type<'a>]) -> Option<Type<'a>> {
        let (body, _) = self.alias_definition(symbol).body?;
        if !matches!(body, TypeNode::Name(NameNode { path: ["intrinsic"], module: None, .. })) {
            return None;
        }
        Some(match (symbol.name, params) {
            ("Uppercase", &[param]) => self.string_mapping(StringMapping::Uppercase, param),
            ("Lowercase", &[param]) => self.string_mapping(StringMapping::Lowercase, param),
            ("Capitalize", &[param]) => self.string_mapping(StringMapping::Capitalize, param),
            ("Uncapitalize", &[param]) => self.string_mapping(StringMapping::Uncapitalize, param),
            ("NoInfer", &[param]) => self.no_infer(param),
            ("BuiltinIteratorReturn", []) if self.options.strict_builtin_iterator_return => self.undefined,
            ("BuiltinIteratorReturn", []) => self.any,
            _ => return None,
        })
    }

    pub fn alias_instance(&self, symbol: &'a Symbol<'a>, arguments: &[Type<'a>]) -> Type<'a> {
        self.instance_of_alias(symbol, self.fill_arguments(self.type_params_of_alias(symbol), arguments, false), None)
    }

    /// `renamed` is the `A` of `type A = B<C>`.
    fn instance_of_alias(
        &self,
        symbol: &'a Symbol<'a>,
        arguments: &[Type<'a>],
        renamed: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        // An alias inside a function would be a poorer name than the one that it stands for.
        let renamed = renamed.filter(|alias| !alias.symbol.scope.ancestors().any(|scope| scope.context().is_some()));
        self.cached_type(Interned::new("alias").address(symbol).types(arguments).alias(renamed), || {
            let mapper = self.mapper(self.type_params_of_alias(symbol), arguments);
            Ok(self.instantiate_aliased(self.aliased_type(symbol)?, mapper, renamed))
        })
    }
}
