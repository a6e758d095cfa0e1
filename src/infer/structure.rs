//! Looks through names and type operators to what a type is made of.

use super::*;
use crate::bind::{DeclarationKind, Scope};

impl<'a> Type<'a> {
    /// For a structure: whether it could not be looked into.
    pub fn is_opaque(&self) -> bool {
        matches!(
            self,
            Type::Named(_)
                | Type::Indexed(..)
                | Type::Conditional(_)
                | Type::Keyof(_)
                | Type::Mapped(_)
                | Type::Infer(_)
        )
    }
}

impl<'a> Checker<'a> {
    /// The type with its aliases and operators worked out, one level deep. What cannot be comes back opaque.
    pub fn structure(&self, ty: Ty<'a>) -> Ty<'a> {
        let ty = self.expand(ty).regular();
        if !ty.is_opaque() {
            return ty;
        }
        let key = std::ptr::from_ref(ty) as usize;
        let known = self.structures.borrow().get(&key).copied();
        let (structure, doubt) = known.unwrap_or_else(|| self.apart(|| self.look_into(ty)));
        if known.is_none() && !matches!(doubt, Some(Doubt::Circular | Doubt::TooLarge)) {
            self.structures.borrow_mut().insert(key, (structure, doubt));
        }
        self.raise(doubt);
        structure
    }

    fn look_into(&self, ty: Ty<'a>) -> Ty<'a> {
        let next = match *ty {
            Type::Named(named) if named.is_typeof => self.step(|| self.queried(named).map(|it| self.structure(it))),
            Type::Named(named) => self.step(|| self.referenced(named).map(|it| self.structure(it))),
            Type::Indexed(object, index) => self.step(|| self.indexed(object, index).map(|it| self.structure(it))),
            Type::Keyof(operand) => self.step(|| self.keys_of(operand)),
            Type::Conditional(it) => self.step(|| self.chosen_branch(it).map(|it| self.structure(it))),
            Type::Mapped(it) => self.step(|| self.mapped_object(it)),
            _ => return ty,
        };
        next.map_or(keyword(Keyword::Unresolved), |next| next.unwrap_or(ty))
    }

    /// As [`Checker::structure`], with a type parameter's constraint in its place.
    pub(super) fn apparent(&self, ty: Ty<'a>) -> Ty<'a> {
        match *self.structure(ty) {
            Type::Param(param, scope) => param
                .constraint
                .map_or(keyword(Keyword::Unknown), |bound| self.type_step(|| self.apparent(scope.close(bound)))),
            Type::This(symbol) => self.own_instance(symbol),
            ref structure => structure,
        }
    }

    /// A class or an interface with its own type parameters as arguments.
    pub fn own_instance(&self, symbol: &'a Symbol<'a>) -> Ty<'a> {
        let arguments = self.type_param_scope(symbol).map_or(&[][..], |scope| self.params_as_types(scope));
        self.make(Type::Instance(symbol, arguments))
    }

    pub(super) fn params_as_types(&self, scope: &'a Scope<'a>) -> &'a [Ty<'a>] {
        self.arena.alloc_slice_fill_iter(scope.type_params.iter().map(|param| self.make(Type::Param(param, scope))))
    }

    /// A scope with the type parameters of a class, an interface, an alias or a typedef.
    pub fn type_param_scope(&self, symbol: &'a Symbol<'a>) -> Option<&'a Scope<'a>> {
        match symbol.class() {
            Some(class) => Some(class.scope),
            None => self.type_definition(symbol).map(|(_, scope)| scope),
        }
    }

    fn type_definition(&self, symbol: &'a Symbol<'a>) -> Option<(&'a Definition<'a>, &'a Scope<'a>)> {
        self.closed_definition(symbol, symbol.declaration(Meaning::Type)?)
    }

    /// What a type's name stands for, one step on.
    pub fn referenced(&self, named: &Named<'a>) -> Option<Ty<'a>> {
        match named.arguments {
            [element] if named.is_global("Array") => return Some(self.array(element)),
            [element] if named.is_global("ReadonlyArray") => {
                return Some(self.make(Type::Readonly(self.array(element))));
            }
            [operand] if named.is_global("Awaited") => return self.try_awaited(operand),
            [operand] if named.is_global("NonNullable") => {
                let is_known = !self
                    .alternatives(operand)
                    .iter()
                    .any(|it| matches!(self.structure(it), Type::Param(..)) || self.structure(it).is_opaque());
                return is_known.then(|| self.non_nullable(operand));
            }
            _ => {}
        }
        let Some(symbol) = self.target(named) else { return self.referenced_value(named) };
        let fill = |scope: &'a Scope<'a>| self.complete_arguments(scope, named.arguments, keyword(Keyword::Any));
        Some(match symbol.declaration(Meaning::Type).map(|declaration| declaration.kind) {
            Some(DeclarationKind::TypeAlias(_) | DeclarationKind::Typedef(_)) => {
                let (definition, scope) = self.type_definition(symbol)?;
                self.instantiate(definition.body, Mapping::new(scope.type_params, fill(scope)))
            }
            Some(DeclarationKind::Enum(_) | DeclarationKind::EnumMember(..)) => self.make(Type::Enum(symbol)),
            _ => match self.type_param_scope(symbol) {
                Some(scope) => self.make(Type::Instance(symbol, fill(scope))),
                None => {
                    return (named.spelling == Spelling::JsDoc)
                        .then(|| self.value_as_type(named, self.type_of(symbol)));
                }
            },
        })
    }

    /// JSDoc's `{a.b}` where `b` is a property of a value.
    fn referenced_value(&self, named: &Named<'a>) -> Option<Ty<'a>> {
        let value = (named.spelling == Spelling::JsDoc && !matches!(named.root, Root::Global(_)))
            .then(|| self.queried(named))??;
        Some(self.value_as_type(named, value))
    }

    /// In JSDoc a value's name means its own type, but a class that is reached through a module means its instance.
    fn value_as_type(&self, named: &Named<'a>, value: Ty<'a>) -> Ty<'a> {
        let is_required = |root: &'a Symbol<'a>| {
            let value = root.declaration(Meaning::Value).and_then(|it| it.simple_value());
            value.is_some_and(|value| value.member_chain().0.required_module().is_some())
        };
        let query = self.named(Named { is_typeof: true, arguments: &[], spelling: Spelling::TypeScript, ..*named });
        match (named.root, *self.structure(value)) {
            (Root::Symbol(root), _) if !is_required(root) => query,
            (_, Type::Entity(symbol)) if symbol.class().is_some() => {
                self.named(Named { spelling: Spelling::JsDoc, ..Named::new(Root::Symbol(symbol), named.arguments) })
            }
            (_, ref structure) if structure.is_opaque() => self.global_type("InstanceType", &[value]),
            _ => query,
        }
    }

    /// Fills in the type arguments that were left out: with their defaults, or else with `missing`.
    pub fn complete_arguments(&self, scope: &'a Scope<'a>, given: &'a [Ty<'a>], missing: Ty<'a>) -> &'a [Ty<'a>] {
        let params = scope.type_params;
        if given.len() >= params.len() {
            return &given[..params.len()];
        }
        self.padded(scope.closed_type_params(), given, missing)
    }

    /// The type of `typeof a.b`.
    pub fn queried(&self, named: &Named<'a>) -> Option<Ty<'a>> {
        let (root, path) = match (named.root, named.path) {
            (Root::Global("globalThis"), [first, path @ ..]) => (Root::Global(first), path),
            other => other,
        };
        let symbol = self
            .follow(self.root_symbol(root, Meaning::Value)?, Meaning::Value)
            .filter(|it| it.has(Meaning::Value) || it.is_module())?;
        let value = path.iter().try_fold(self.type_of(symbol), |object, name| self.property_type(object, name))?;
        if named.arguments.is_empty() { Some(value) } else { self.with_type_arguments(value, named.arguments) }
    }

    fn indexed(&self, object: Ty<'a>, index: Ty<'a>) -> Option<Ty<'a>> {
        if matches!(self.structure(object), Type::Param(..)) {
            return None;
        }
        let types: Option<Types> = self.alternatives(index).iter().map(|key| self.keyed_type(object, key)).collect();
        Some(self.union(&types?))
    }

    fn keys_of(&self, operand: Ty<'a>) -> Option<Ty<'a>> {
        let members = self
            .all_members(operand)
            .filter(|_| !matches!(self.structure(operand), Type::Param(..) | Type::Union(_)))?;
        let key = |member: &Member<'a>| match member.key {
            Key::Index(key) if self.structure(key).is(Keyword::String) => self.union(&[key, keyword(Keyword::Number)]),
            _ => self.key_type(member),
        };
        Some(
            self.union(
                &members
                    .iter()
                    .filter(|it| !matches!(it.kind, MemberKind::Call | MemberKind::Construct))
                    .map(key)
                    .collect::<Types>(),
            ),
        )
    }

    fn key_type(&self, member: &Member<'a>) -> Ty<'a> {
        match member.key {
            Key::Text => self.literal(Literal::String(member.name)),
            Key::Number => self.literal(Literal::Number(member.name.parse().unwrap_or_default())),
            Key::Computed(key) | Key::Index(key) => key,
        }
    }

    fn chosen_branch(&self, conditional: &Conditional<'a>) -> Option<Ty<'a>> {
        let check = self.structure(conditional.check);
        if check.is_opaque() || self.has_free_params(conditional.check) {
            return None;
        }
        let (arguments, doubt) =
            self.apart(|| self.infer_from(conditional.check, conditional.extends, conditional.inferred));
        let mapping = doubt.is_none().then(|| Mapping::new(conditional.inferred, arguments))?;
        let then = self.instantiate(conditional.then, mapping);
        if check.is_any() {
            return Some(self.union(&[then, conditional.otherwise]));
        }
        Some(if self.is_assignable(conditional.check, self.instantiate(conditional.extends, mapping))? {
            then
        } else {
            conditional.otherwise
        })
    }

    fn mapped_object(&self, mapped: &'a Mapped<'a>) -> Option<Ty<'a>> {
        let keys = mapped.param.constraint.filter(|_| mapped.rename.is_none())?;
        // `[K in keyof T]: …` and `[K in Keys]: T[K]` both keep the modifiers of `T`.
        let source = match (self.expand(keys), self.expand(mapped.value)) {
            (Type::Keyof(source), _) | (_, Type::Indexed(source, _)) => Some(*source),
            _ => None,
        };
        let member_for = |key: Ty<'a>, like: Member<'a>| Member {
            kind: if like.kind == MemberKind::Index { MemberKind::Index } else { MemberKind::Property },
            ty: self.lazy(move |checker| {
                checker
                    .instantiate(mapped.value, Mapping::new(std::slice::from_ref(mapped.param), checker.list(&[key])))
            }),
            optional: mapped.optional.unwrap_or(like.optional) && like.kind != MemberKind::Index,
            readonly: mapped.readonly.unwrap_or(like.readonly),
            ..like
        };
        let mut members = Vec::new();
        if let Type::Keyof(source) = self.expand(keys) {
            match self.structure(source) {
                primitive @ (Type::Keyword(_) | Type::Literal(_)) if !primitive.is_any() => return Some(primitive),
                Type::Array(_) | Type::Tuple(_) if mapped.readonly == Some(true) && mapped.optional.is_none() => {
                    return Some(self.make(Type::Readonly(source)));
                }
                Type::Param(..) | Type::Union(_) => return None,
                _ => members.extend(
                    self.all_members(source)?
                        .iter()
                        .filter(|it| !matches!(it.kind, MemberKind::Call | MemberKind::Construct))
                        .map(|it| member_for(self.key_type(it), *it)),
                ),
            }
        } else {
            for key in self.alternatives(keys) {
                let like = match self.structure(key) {
                    Type::Keyword(Keyword::String | Keyword::Number | Keyword::Symbol) | Type::Template(_) => {
                        Member::index(key, key)
                    }
                    Type::Keyword(Keyword::Any) => Member::index(keyword(Keyword::String), key),
                    _ => {
                        let (name, kind) = self.key_name(key)?;
                        source
                            .and_then(|source| self.property(source, name))
                            .unwrap_or(Member { key: kind, ..Member::property(name, key) })
                    }
                };
                members.push(member_for(key, like));
            }
        }
        if mapped.optional == Some(false) {
            for member in &mut members {
                let ty = member.ty;
                member.ty = self.lazy(move |checker| checker.without_undefined(ty));
            }
        }
        Some(self.object(&members))
    }

    /// The property that a literal type names.
    pub fn key_name(&self, key: Ty<'a>) -> Option<(&'a str, Key<'a>)> {
        let literal = match *self.structure(key) {
            Type::Literal(literal) => literal,
            Type::Enum(member) => self.enum_value(member)?,
            _ => return None,
        };
        match literal {
            Literal::String(text) => Some((text, Key::Text)),
            Literal::Number(value) => {
                Some((self.arena.alloc_str(&crate::syntax::literals::number_text(value)), Key::Number))
            }
            _ => None,
        }
    }
}
