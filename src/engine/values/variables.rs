//! Variables, parameters and fields.

use super::patterns::Destructuring;
use crate::base::{Meaning, Stuck};
use crate::bind::{Declaration, DeclarationKind, Scope, ScopeKind, Symbol, This, without_fallback};
use crate::engine::expressions::Parent;
use crate::engine::{Engine, Mode, Site};
use crate::jsdoc::TagKind;
use crate::syntax::ast::{
    ClassMember, ClassMemberKind, Declarator, Expr, ExprKind, Loop, LoopKind, Modifiers, Pattern, VariableKind,
};
use crate::syntax::types::{Keyword, TypeNode};
use crate::types::{Flags, Key, Type};

impl<'a> Engine<'a> {
    pub(super) fn variable_type(&self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>) -> Type<'a> {
        if let Some(destructuring) = self.destructuring_of(declaration) {
            return self.widen_declared(self.name_in_pattern(&destructuring, declaration.key.span.start));
        }
        if let Some(written) = self.annotated_type(symbol, declaration) {
            return written;
        }
        let DeclarationKind::Variable(kind, variable) = declaration.kind else {
            return self.widen_declared(self.initial_type(symbol, declaration));
        };
        let (file, is_constant) = (declaration.scope.file, kind == VariableKind::Const);
        let value = variable.value.map(|value| file.parsed.expr(value));
        if self.follows_assignments(declaration.scope) && !is_visible_outside(declaration) {
            match value.map(|value| value.without_parens().kind) {
                None | Some(ExprKind::Null | ExprKind::Ident("undefined")) if !is_constant => return self.auto,
                _ if value.is_some_and(|value| matches!(value.kind, ExprKind::Array([]))) => return self.auto_array(),
                _ => {}
            }
        }
        let Some(value) = value else { return self.any };
        if is_constant && self.makes_symbol(value, declaration.scope) {
            return self.unique_symbol(symbol, symbol.name, Some(symbol));
        }
        self.widen_declared(self.widen_initializer(
            self.initial_type(symbol, declaration),
            is_constant,
            declaration.scope,
        ))
    }

    /// Whether `let x;` and a field with no value take their types from what is put in them.
    pub(super) fn follows_assignments(&self, scope: &Scope<'a>) -> bool {
        self.options.no_implicit_any || scope.file.is_js()
    }

    pub(super) fn annotated_type(&self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>) -> Option<Type<'a>> {
        let (written, env) = (declaration.annotation()?, self.env(declaration.value_scope(symbol)));
        if matches!(self.tree_of(written, env), TypeNode::Keyword(Keyword::UniqueSymbol)) {
            return Some(self.unique_symbol(symbol, symbol.name, Some(symbol)));
        }
        Some(self.type_of_node(written, env))
    }

    /// `Symbol()` or `Symbol.for()`
    pub(super) fn makes_symbol(&self, value: &'a Expr<'a>, scope: &'a Scope<'a>) -> bool {
        let ExprKind::Call(call) = value.without_parens().kind else { return false };
        matches!(call.callee.dotted_name().as_deref(), Some(["Symbol"] | ["Symbol", "for"]))
            && scope.innermost(value.span.start).symbol("Symbol", Meaning::Value).is_none()
    }

    /// What a declaration first holds, before any widening.
    pub fn initial_type(&self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>) -> Type<'a> {
        if let Some(destructuring) = self.destructuring_of(declaration) {
            return self.initial_in_pattern(&destructuring, declaration);
        }
        let scope = declaration.scope;
        match declaration.kind {
            DeclarationKind::Variable(_, variable @ Declarator { value: Some(value), .. }) => {
                let value = scope.file.parsed.expr(value);
                let value = if symbol.member_list().next().is_some() { without_fallback(value) } else { value };
                self.cached_check(Site::new(value, scope, Parent::Variable(variable, declaration.at)))
            }
            DeclarationKind::LoopVariable(head, _) => self.loop_element(head, scope),
            DeclarationKind::Caught(_) if self.options.use_unknown_in_catch_variables => self.unknown,
            DeclarationKind::Caught(_) => self.any,
            _ => self.undefined,
        }
    }

    fn loop_element(&self, head: &'a Loop<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        let Some(subject) = head.test else { return self.any };
        let subject = self.non_nullable_object(self.type_of_expr(subject, scope));
        match head.kind {
            LoopKind::In if subject.is(Flags::PARAM | Flags::INDEXED) => {
                self.global_type("Extract", &[self.keyof(subject), self.string])
            }
            LoopKind::In => self.string,
            kind => self.iterated(subject, kind == LoopKind::AwaitOf),
        }
    }

    /// What a declaration with no written type makes of its initializer's.
    pub(in crate::engine) fn widen_initializer(&self, ty: Type<'a>, is_constant: bool, scope: &Scope<'a>) -> Type<'a> {
        let ty = if is_constant { ty } else { self.widen_literal(ty) };
        match scope.file.is_js() {
            true if self.is_nothing(ty) => self.any,
            true if self.holds_nothing(ty) => self.array(self.any),
            _ => ty,
        }
    }

    fn is_nothing(&self, ty: Type<'a>) -> bool {
        ty == if self.options.strict_null_checks { self.implicit_never } else { self.widening_undefined }
    }

    /// The type of `[]`. `wrap([])` has it too, if `wrap` gives back what it gets.
    pub(in crate::engine) fn holds_nothing(&self, ty: Type<'a>) -> bool {
        self.array_element(ty).is_some_and(|element| self.is_nothing(element))
    }

    /// A second name for a unique symbol is a plain one.
    fn widen_declared(&self, ty: Type<'a>) -> Type<'a> {
        if ty.is(Flags::UNIQUE_SYMBOL) { self.symbol } else { self.widen(ty) }
    }

    pub(super) fn destructuring_of(&self, declaration: &'a Declaration<'a>) -> Option<Destructuring<'a>> {
        let scope = declaration.scope;
        let (variable, is_constant) = match declaration.kind {
            DeclarationKind::Variable(kind, variable) => (variable, kind == VariableKind::Const),
            DeclarationKind::LoopVariable(_, variable) | DeclarationKind::Caught(variable) => (variable, true),
            DeclarationKind::Parameter(index) => return self.parameter_destructuring(scope, index),
            _ => return None,
        };
        if matches!(variable.pattern, Pattern::Name(_)) {
            return None;
        }
        let written = variable.ty.or_else(|| {
            scope
                .file
                .doc_type(scope.file.typing_doc(declaration.at), TagKind::Type)
                .filter(|it| !scope.file.is_const_tag(it))
        });
        let value = variable.value.map(|value| scope.file.parsed.expr(value));
        let whole = self.whole(variable, || match (written, declaration.kind, value) {
            (Some(written), ..) => self.written(written, scope.innermost(variable.pattern.span().start)),
            (_, DeclarationKind::LoopVariable(head, _), _) => self.loop_element(head, scope),
            (_, _, Some(value)) => {
                self.cached_check(Site::new(value, scope, Parent::Variable(variable, declaration.at)))
            }
            _ => self.any,
        });
        Some(Destructuring {
            pattern: variable.pattern,
            whole,
            scope,
            value,
            is_constant,
            is_written: written.is_some(),
            is_parameter: false,
        })
    }

    fn parameter_destructuring(&self, function: &'a Scope<'a>, index: usize) -> Option<Destructuring<'a>> {
        let param = function.head().params[index];
        let node = param.node.filter(|node| !matches!(node.pattern, Pattern::Name(_)))?;
        let whole = self.force(self.signature_of(function).params[index].ty);
        let whole = if param.optional { self.without_undefined_if_there(whole) } else { whole };
        let (pattern, is_written) = (node.pattern, param.written.is_some());
        Some(Destructuring {
            pattern,
            whole,
            scope: function,
            value: None,
            is_constant: false,
            is_written,
            is_parameter: true,
        })
    }

    /// A parameter's type inside its function.
    pub(super) fn parameter_variable(&self, declaration: &'a Declaration<'a>, index: usize) -> Type<'a> {
        let function = declaration.scope;
        if let Some(destructuring) = self.parameter_destructuring(function, index) {
            return self.widen_declared(self.name_in_pattern(&destructuring, declaration.key.span.start));
        }
        let (param, ty) = (function.head().params[index], self.force(self.signature_of(function).params[index].ty));
        // Under `@param {...T} a`, a plain `a` is the first of them.
        match param.node {
            Some(node) if param.rest && !node.rest => self.with_undefined(self.array_element(ty).unwrap_or(ty)),
            _ => ty,
        }
    }

    /// The type of a parameter that neither has one written nor got one from its function's place.
    pub(super) fn unwritten_parameter(&self, function: &'a Scope<'a>, index: usize) -> Type<'a> {
        if let Some(given) = self.argument_on_the_spot(function, index).or_else(|| self.setter_value(function)) {
            return given;
        }
        let own = self.implied_parameter(function, index);
        self.guess_if(own, self.context_stuck(function))
    }

    pub(in crate::engine) fn implied_parameter(&self, function: &'a Scope<'a>, index: usize) -> Type<'a> {
        let param = function.head().params[index];
        let Some(node) = param.node else { return self.array(self.any) };
        let ty = match (self.parameter_default(function, index), node.pattern) {
            (Some(default), _) => return self.widen_declared(self.widen_initializer(default, false, function)),
            (None, Pattern::Name(_)) if param.rest => self.array(self.any),
            (None, Pattern::Name(_)) => self.any,
            (None, pattern) => self.widen(self.pattern_type(pattern, function, false)),
        };
        if param.optional { self.with_undefined(ty) } else { ty }
    }

    pub(in crate::engine) fn parameter_default(&self, function: &'a Scope<'a>, index: usize) -> Option<Type<'a>> {
        let node = function.head().params[index].node?;
        let value = function.file.parsed.expr(node.default?);
        let ty = self.check(Site::new(value, function, Parent::Default(index)), Mode::empty());
        Some(self.padded(ty, node.pattern, function))
    }

    /// A setter with no written type takes what the getter returns.
    fn setter_value(&self, function: &'a Scope<'a>) -> Option<Type<'a>> {
        Some(self.type_of_symbol(self.member_set_by(function)?))
    }

    /// The member of a class whose setter this function is.
    pub(super) fn member_set_by(&self, function: &'a Scope<'a>) -> Option<&'a Symbol<'a>> {
        let ScopeKind::Member(This::Instance(class) | This::Static(class)) = function.parent?.kind else { return None };
        let (shape, own) = (class.class()?, function.context()?.function);
        let is_it =
            |member: &&ClassMember<'a>| matches!(member.kind, ClassMemberKind::Setter(it) if std::ptr::eq(it, own));
        let member = shape.node?.members.iter().find(is_it)?;
        let is_static = member.modifiers.contains(Modifiers::STATIC);
        if is_static { class.member(member.key.name) } else { shape.instance.get(member.key.name) }
    }

    pub(super) fn optional_member(&self, ty: Type<'a>, declaration: &Declaration<'a>) -> Type<'a> {
        if declaration.modifiers.contains(Modifiers::OPTIONAL) { self.with_missing(ty) } else { ty }
    }

    pub(super) fn field_type(&self, field: &'a Symbol<'a>, declaration: &'a Declaration<'a>) -> Type<'a> {
        let DeclarationKind::Member(member @ ClassMember { kind: ClassMemberKind::Property(_, value), .. }) =
            declaration.kind
        else {
            return self.stuck_type(Stuck::Complex);
        };
        let (scope, is_readonly) = (declaration.scope, field.modifiers().contains(Modifiers::READONLY));
        let written = self.annotated_type(field, declaration);
        let ty = match (written, value.map(|value| scope.file.parsed.expr(value))) {
            (Some(written), _) => return self.optional_member(written, declaration),
            (None, Some(value))
                if is_readonly && member.modifiers.contains(Modifiers::STATIC) && self.makes_symbol(value, scope) =>
            {
                return self.unique_symbol(field, field.name, Some(field));
            }
            (None, Some(value)) => self.widen_initializer(
                self.cached_check(Site::new(value, scope, Parent::Field(member))),
                is_readonly,
                scope,
            ),
            (None, None) => {
                let in_code = field.declarations().find_map(|it| self.annotated_type(field, it));
                in_code
                    .or_else(|| self.constructed_value(field))
                    .or_else(|| self.redeclared_type(field))
                    .unwrap_or(self.any)
            }
        };
        self.optional_member(self.widen_declared(ty), declaration)
    }

    /// `declare a;` only repeats what the base class has.
    fn redeclared_type(&self, field: &'a Symbol<'a>) -> Option<Type<'a>> {
        let repeats = field.modifiers().contains(Modifiers::DECLARE) && self.follows_assignments(field.scope);
        if repeats { self.inherited_type(field) } else { None }
    }

    pub(super) fn inherited_type(&self, member: &'a Symbol<'a>) -> Option<Type<'a>> {
        match self.inherited_property(member) {
            Ok(found) => found.map(|property| self.force(property.ty)),
            Err(stuck) => Some(self.stuck_type(stuck)),
        }
    }

    /// What a member holds when the constructor ends, unless that is only `null` or `undefined`.
    pub(super) fn constructed_value(&self, member: &'a Symbol<'a>) -> Option<Type<'a>> {
        let class = member.parent?.class().filter(|class| self.follows_assignments(class.scope))?;

        let first = member.declaration(Meaning::Value)?;
        let key = self.key_of_name(&first.key, first.scope).ok()?.unwrap_or(Key::Text(member.name));
        if !member.is_instance_member() {
            let in_block = |block: &&'a Scope<'a>| {
                self.unless_nullish(self.property_after_constructor(block, key, self.undefined))
            };
            return class.static_blocks.iter().find_map(in_block);
        }
        let constructor = class.constructors.last()?;
        let ty = self.property_after_constructor(constructor, key, self.undefined);
        if ty.peeled().0.alternatives().iter().any(|it| it.is(Flags::UNDEFINED))
            && let Some(inherited) = self.inherited_type(member)
        {
            let (inherited, stuck) = inherited.peeled();
            let initial = if stuck.is_some() { self.undefined } else { inherited };
            return self
                .unless_nullish(self.guess_if(self.property_after_constructor(constructor, key, initial), stuck));
        }
        self.unless_nullish(ty)
    }

    fn unless_nullish(&self, ty: Type<'a>) -> Option<Type<'a>> {
        let ty = if ty == self.auto {
            self.any
        } else if self.is_auto_array(ty) {
            self.array(self.any)
        } else {
            ty
        };
        Some(ty).filter(|ty| !ty.peeled().0.alternatives().iter().all(|it| it.is(Flags::NULLABLE)))
    }
}

/// An exported or ambient variable can be assigned where no flow analysis sees it.
fn is_visible_outside(declaration: &Declaration) -> bool {
    declaration.modifiers.intersects(Modifiers::EXPORT | Modifiers::DECLARE)
        || declaration.scope.file.parsed.language.is_ambient
        || matches!(declaration.scope.kind, ScopeKind::Namespace { is_ambient: true, .. })
}
