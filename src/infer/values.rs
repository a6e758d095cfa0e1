//! The types of variables, parameters, properties and other named values.

use super::*;
use crate::bind::{Declaration, DeclarationKind, Scope, This, without_fallback};
use crate::jsdoc::TagKind;
use crate::syntax::ast::*;

impl<'a> Checker<'a> {
    pub fn type_of(&self, symbol: &'a Symbol<'a>) -> Ty<'a> {
        if symbol.declaration(Meaning::Value).is_some_and(Declaration::is_alias) {
            return self
                .follow(symbol, Meaning::Value)
                .map_or_else(|| self.query(symbol), |target| self.type_of(target));
        }
        if self.is_entity(symbol) {
            self.make(Type::Entity(symbol))
        } else {
            self.own_value(symbol).unwrap_or(keyword(Keyword::Any))
        }
    }

    pub fn is_entity(&self, symbol: &'a Symbol<'a>) -> bool {
        let Some(declaration) = symbol.declaration(Meaning::Value) else {
            return symbol.is_module() || symbol.has(Meaning::Namespace);
        };
        match declaration.kind {
            DeclarationKind::Function(_)
            | DeclarationKind::Class(_)
            | DeclarationKind::Enum(_)
            | DeclarationKind::Namespace(..) => true,
            _ => {
                (symbol.member_list().any(|member| member.has(Meaning::Value))
                    && self.annotation(declaration).is_none())
                    || symbol.class().is_some()
            }
        }
    }

    /// `typeof symbol`
    pub fn query(&self, symbol: &'a Symbol<'a>) -> Ty<'a> {
        self.named(Named { is_typeof: true, ..Named::new(Root::Symbol(symbol), &[]) })
    }

    /// The type of a use of a name. A top-level object or function is named, which keeps its docs and the output small.
    pub fn reference_to(&self, symbol: &'a Symbol<'a>) -> Ty<'a> {
        let ty = self.type_of(symbol);
        let is_constant = |it: &Declaration| matches!(it.kind, DeclarationKind::Variable(VariableKind::Const, _));
        match *ty {
            Type::Object(..) | Type::Function(_)
                if symbol.scope.parent.is_none() && symbol.declaration(Meaning::Value).is_some_and(is_constant) =>
            {
                self.query(symbol)
            }
            Type::Entity(_) if symbol.import().is_some() => self.query(symbol),
            Type::Keyword(Keyword::UniqueSymbol) | Type::Fresh(Type::Keyword(Keyword::UniqueSymbol)) => {
                self.make(Type::Fresh(self.query(symbol)))
            }
            Type::Scoped(Scoped { written: Type::Text(written), scope, .. })
                if written.span.of(scope.file.text).starts_with("unique ") =>
            {
                self.make(Type::Fresh(self.query(symbol)))
            }
            _ => ty,
        }
    }

    /// A value's type without what is assigned to it. `None` for a class, an enum, a namespace and a module.
    pub fn own_value(&self, symbol: &'a Symbol<'a>) -> Option<Ty<'a>> {
        use DeclarationKind::*;
        let declaration = symbol.declaration(Meaning::Value)?;
        match declaration.kind {
            Class(_) | Enum(_) | Namespace(..) => None,
            EnumMember(..) => Some(self.make(Type::Fresh(self.make(Type::Enum(symbol))))),
            _ => Some(self.memoized(&symbol.memo, || self.declared_value(symbol, declaration))),
        }
    }

    /// The type that is written for a variable or a property.
    pub fn annotation(&self, declaration: &Declaration<'a>) -> Option<Ty<'a>> {
        let written = match declaration.kind {
            DeclarationKind::Variable(_, variable)
            | DeclarationKind::LoopVariable(_, variable)
            | DeclarationKind::Caught(variable) => variable.ty,
            DeclarationKind::Member(ClassMember { kind: ClassMemberKind::Property(ty, _), .. }) => *ty,
            DeclarationKind::Assigned(..) | DeclarationKind::Defined(_) | DeclarationKind::Property(_) => None,
            _ => return None,
        };
        let from_doc = || {
            let (file, doc) = (declaration.scope.file, declaration.typing_doc());
            let is_variable = matches!(declaration.kind, DeclarationKind::Variable(..));
            file.doc_type(doc, TagKind::Type)
                .or_else(|| file.doc_type(doc.filter(|_| !is_variable), TagKind::Member))
                .filter(|ty| !is_const_tag(ty, file))
        };
        Some(self.value_scope(declaration, None).close(written.or_else(from_doc)?))
    }

    /// Where a declaration's types and values are looked up. A prototype's members see the class's type parameters.
    fn value_scope(&self, declaration: &Declaration<'a>, owner: Option<&'a Symbol<'a>>) -> &'a Scope<'a> {
        match (declaration.kind, owner.and_then(Symbol::class)) {
            (
                DeclarationKind::Assigned(_, crate::bind::Place::Outside)
                | DeclarationKind::Property(_)
                | DeclarationKind::Defined(_),
                Some(class),
            ) if !declaration.modifiers.contains(Modifiers::STATIC)
                && class.scope.parent.is_some_and(|outer| outer.container().is(declaration.scope)) =>
            {
                class.scope
            }
            _ => declaration.scope.innermost(declaration.key.span.start),
        }
    }

    /// The scope and the `this` of the functions that a member is set to.
    pub(super) fn member_context(
        &self,
        symbol: &'a Symbol<'a>,
        declaration: &Declaration<'a>,
    ) -> (&'a Scope<'a>, This<'a>) {
        let this = match symbol.parent {
            Some(owner) if owner.class().is_some() && declaration.modifiers.contains(Modifiers::STATIC) => {
                This::Static(owner)
            }
            Some(owner) if owner.class().is_some() => This::Instance(owner),
            Some(owner) if declaration.modifiers.contains(Modifiers::STATIC) => {
                This::Value(self.make(Type::Entity(owner)))
            }
            _ => This::Any,
        };
        (self.value_scope(declaration, symbol.parent), this)
    }

    /// The scope of the function that a variable or a member is set to. `None` under `@satisfies`, which types it.
    pub fn assigned_function(
        &self,
        symbol: &'a Symbol<'a>,
        declaration: &Declaration<'a>,
        function: &'a Function<'a>,
    ) -> Option<&'a Scope<'a>> {
        let (scope, this) = self.member_context(symbol, declaration);
        self.doc_context(declaration.typing_doc(), scope)
            .expected
            .is_none()
            .then(|| scope.function(function, this, None))
    }

    fn declared_value(&self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>) -> Ty<'a> {
        let scope = declaration.scope;
        let part_of = |pattern: Pattern<'a>, whole: Ty<'a>, is_constant| {
            self.pattern_part(pattern, declaration.key.span.start, whole, scope, is_constant)
        };
        match declaration.kind {
            DeclarationKind::Variable(kind, variable) => {
                let whole = self.annotation(declaration).unwrap_or_else(|| {
                    self.initialized(symbol, declaration, variable.value, kind == VariableKind::Const)
                });
                part_of(variable.pattern, whole, kind == VariableKind::Const)
            }
            DeclarationKind::LoopVariable(head, variable) => {
                let subject =
                    || head.test.map_or(keyword(Keyword::Any), |test| self.expression(test, scope, Context::default()));
                let element = || match head.kind {
                    LoopKind::In => keyword(Keyword::String),
                    kind => self.iterated(subject(), kind == LoopKind::AwaitOf),
                };
                part_of(variable.pattern, self.annotation(declaration).unwrap_or_else(element), true)
            }
            DeclarationKind::Caught(_) => self
                .annotation(declaration)
                .unwrap_or(keyword(if self.options.no_implicit_any { Keyword::Unknown } else { Keyword::Any })),
            DeclarationKind::Parameter(index) => {
                let Some(context) = scope.context() else { return keyword(Keyword::Any) };
                part_of(context.function.params[index].pattern, self.parameter_variable(scope, index), false)
            }
            DeclarationKind::Function(_) => self.overloaded(symbol, This::Any),
            DeclarationKind::Member(member) => self.class_member(symbol, declaration, member),
            DeclarationKind::Assigned(..) | DeclarationKind::Defined(_) | DeclarationKind::Property(_) => {
                self.assigned_value(symbol)
            }
            _ => keyword(Keyword::Any),
        }
    }

    /// The type that a variable or a field takes from its initializer.
    fn initialized(
        &self,
        symbol: &'a Symbol<'a>,
        declaration: &Declaration<'a>,
        value: Option<&'a Fragment<'a>>,
        is_constant: bool,
    ) -> Ty<'a> {
        let Some(value) = value else { return keyword(Keyword::Any) };
        let (scope, this) = self.member_context(symbol, declaration);
        let mut value = scope.file.parsed.expr(value);
        if symbol.member_list().next().is_some() {
            value = without_fallback(value);
        }
        let context = Context { this: Some(this), ..self.doc_context(declaration.typing_doc(), scope) };
        let is_exported = declaration.modifiers.contains(Modifiers::EXPORT) || symbol.parent.is_some();
        let is_pattern = matches!(
            declaration.kind,
            DeclarationKind::Variable(_, Declarator { pattern: Pattern::Array(..) | Pattern::Object(..), .. })
        );
        match value.kind {
            ExprKind::Array([]) if (!is_exported && self.follows_assignments(scope)) || scope.file.is_js() => {
                self.array(keyword(Keyword::Any))
            }
            ExprKind::Null | ExprKind::Ident("undefined")
                if !is_exported && !is_constant && self.follows_assignments(scope) =>
            {
                keyword(Keyword::Any)
            }
            ExprKind::Array(elements) if is_pattern => {
                self.array_literal(elements, scope, Context { expected: Some(self.make(Type::Tuple(&[]))), ..context })
            }
            _ if is_pattern => self.expression(value, scope, context),
            ExprKind::Template(_) if is_constant && let Some(text) = self.constant(value, scope) => self.fresh(text),
            _ => match self.force(self.expression(value, scope, context)) {
                // A second name for a unique symbol is a plain one.
                Type::Fresh(Type::Named(Named { is_typeof: true, .. })) => keyword(Keyword::Symbol),
                ty if is_constant => self.widen_nullish(ty),
                ty => self.widen(ty),
            },
        }
    }

    /// Whether `let x;` and `const xs = []` take their types from what is put in them.
    pub(super) fn follows_assignments(&self, scope: &Scope<'a>) -> bool {
        self.options.no_implicit_any || scope.file.is_js()
    }

    /// What `@satisfies`, `@type {const}` and `@specialize` on a declaration say about its value.
    pub(super) fn doc_context(&self, doc: Option<&'a crate::jsdoc::JsDoc<'a>>, scope: &'a Scope<'a>) -> Context<'a> {
        let Some(doc) = doc else { return Context::default() };
        let file = scope.file;
        let arguments = doc.tag(TagKind::Specialize).and_then(|tag| tag.ty).and_then(|span| {
            let mut cursor = crate::syntax::cursor::Cursor::new(file.text, span, true, None);
            let mut arguments = Types::new();
            while arguments.is_empty() || cursor.eat(b',') {
                arguments.push(scope.close(self.make(Type::Text(parse::scan(
                    &mut cursor,
                    &mut parse::Scratch::default(),
                    self.arena,
                    |it| it.any_type(),
                )?))));
            }
            Some(self.list(&arguments))
        });
        Context {
            expected: file.doc_type(Some(doc), TagKind::Satisfies).map(|ty| scope.close(ty)),
            is_const: file.doc_type(Some(doc), TagKind::Type).is_some_and(|ty| is_const_tag(ty, file)),
            type_arguments: arguments.unwrap_or_default(),
            this: None,
        }
    }

    /// The type of the name at `position` in a pattern that takes apart a `whole`.
    fn pattern_part(
        &self,
        pattern: Pattern<'a>,
        position: u32,
        whole: Ty<'a>,
        scope: &'a Scope<'a>,
        is_constant: bool,
    ) -> Ty<'a> {
        let parts = pattern.parts();
        let Some(index) = parts.iter().position(|part| part.pattern.span().contains(position)) else { return whole };
        let part = &parts[index];
        let mut ty = match (pattern, part.key, *self.mutable(whole)) {
            (_, _, ref any) if any.is_any() => keyword(Keyword::Any),
            // A literal that is taken apart may lack what has a default.
            (Pattern::Object(..), Some(key), Type::Object(members, Shape::Literal))
                if part.default.is_some() && members.iter().all(|it| it.is_named() && it.name != key.name) =>
            {
                keyword(Keyword::Undefined)
            }
            (Pattern::Object(..), Some(key), _) if !matches!(key.kind, KeyKind::Computed(_)) => {
                self.member_type(whole, key.name, scope)
            }
            (Pattern::Object(..), Some(_), _) => self.unresolved(Doubt::Complex),
            (Pattern::Object(..), None, _) => match self.all_members(whole) {
                Some(members) => self.object(
                    &members
                        .into_iter()
                        .filter(|it| !parts.iter().any(|part| part.key.is_some_and(|key| key.name == it.name)))
                        .collect::<Vec<_>>(),
                ),
                None => self.unresolved(Doubt::Unseen),
            },
            (_, _, Type::Tuple(elements)) if part.rest => {
                self.make(Type::Tuple(elements.get(index..).unwrap_or_default()))
            }
            (_, _, Type::Tuple(_)) => self.member_type(whole, self.arena.alloc_str(&index.to_string()), scope),
            (_, _, ref opaque) if opaque.is_opaque() && !part.rest => {
                self.make(Type::Indexed(whole, self.literal(Literal::Number(index as f64))))
            }
            _ if part.rest => self.array(self.iterated(whole, false)),
            _ => self.unchecked(self.iterated(whole, false)),
        };
        // In `const { ok, value } = result`, a test of `ok` narrows `value`.
        let has_choices =
            |ty: Ty<'a>| self.alternatives(ty).iter().filter(|it| !self.structure(it).is_nullish()).count() > 1;
        if parts.len() > 1 && scope.parent.is_some() && has_choices(whole) && self.alternatives(ty).len() > 1 {
            self.doubt(Doubt::Narrowing);
        }
        if let Some(default) = part.default {
            let expected = if matches!(part.pattern, Pattern::Array(..)) && ty.is(Keyword::Undefined) {
                self.make(Type::Tuple(&[]))
            } else {
                ty
            };
            let default = self.expression(scope.file.parsed.expr(default), scope, Context::expecting(Some(expected)));
            let present = if self.structure(ty).is_opaque() {
                self.global_type("Exclude", &[ty, keyword(Keyword::Undefined)])
            } else {
                self.without_undefined(ty)
            };
            ty = if self.quietly(|| self.is_assignable(default, ty)) == Some(false) {
                self.best_union(&[present, default])
            } else {
                present
            };
        }
        let ty = self.pattern_part(part.pattern, position, ty, scope, is_constant);
        if is_constant { ty } else { self.widen(ty) }
    }

    /// What reading an element gives under `noUncheckedIndexedAccess`.
    pub(super) fn unchecked(&self, element: Ty<'a>) -> Ty<'a> {
        if self.options.no_unchecked_indexed_access { self.or_undefined(element) } else { element }
    }

    fn class_member(
        &self,
        symbol: &'a Symbol<'a>,
        declaration: &'a Declaration<'a>,
        member: &'a ClassMember<'a>,
    ) -> Ty<'a> {
        let (_, this) = self.member_context(symbol, declaration);
        match member.kind {
            ClassMemberKind::Method(_) => self.overloaded(symbol, this),
            ClassMemberKind::Property(_, value) => {
                symbol.declarations().find_map(|it| self.annotation(it)).unwrap_or_else(|| match value {
                    Some(_) => self.initialized(
                        symbol,
                        declaration,
                        value,
                        self.member_modifiers(symbol).contains(Modifiers::READONLY),
                    ),
                    None => self
                        .constructed_value(symbol)
                        .or_else(|| self.inherited_type(symbol))
                        .unwrap_or(keyword(Keyword::Any)),
                })
            }
            _ => {
                let accessor = |wanted: fn(&ClassMemberKind) -> bool| {
                    symbol.declarations().find_map(|it| match it.kind {
                        DeclarationKind::Member(member) if wanted(&member.kind) => {
                            Some(it.scope.function(member.function()?, this, None))
                        }
                        _ => None,
                    })
                };
                self.accessor_type(
                    accessor(|it| matches!(it, ClassMemberKind::Getter(_))),
                    accessor(|it| matches!(it, ClassMemberKind::Setter(_))),
                )
            }
        }
    }

    /// What a getter returns: as written on it, as written on the setter, or from its body.
    pub fn accessor_type(&self, getter: Option<&'a Scope<'a>>, setter: Option<&'a Scope<'a>>) -> Ty<'a> {
        let type_tag =
            |scope: &'a Scope<'a>| Some(scope.close(scope.file.doc_type(scope.context()?.doc, TagKind::Type)?));
        let on_getter = getter.and_then(|scope| self.written_result(scope).or_else(|| type_tag(scope)));
        let on_setter = || setter.and_then(|scope| self.written_parameter(scope, 0).or_else(|| type_tag(scope)));
        on_getter.or_else(on_setter).or_else(|| Some(self.inferred_result(getter?))).unwrap_or(keyword(Keyword::Any))
    }
}

/// `@type {const}`
pub(super) fn is_const_tag(ty: Ty, file: &File) -> bool {
    matches!(ty, Type::Text(written) if written.span.of(file.text) == "const")
}
