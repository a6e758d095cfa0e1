//! The types of members that assignments declare: `this.a =`, `exports.a =`, `A.prototype.a =`.

use super::written_on_getter;
use crate::base::Meaning;
use crate::bind::{AssignedIn, Declaration, DeclarationKind, EXPORT_ASSIGNMENT, Scope, Symbol, without_fallback};
use crate::engine::Engine;
use crate::jsdoc::TagKind;
use crate::syntax::ast::{Expr, ExprKind, Property};
use crate::syntax::walk::Node;
use crate::types::{Answer, Flags, Key, SignatureKind, Type, Types};

fn assigned_in(declaration: &Declaration) -> Option<AssignedIn> {
    if let DeclarationKind::Assigned(_, place) = declaration.kind { Some(place) } else { None }
}

fn is_in_constructor(declaration: &Declaration) -> bool {
    matches!(assigned_in(declaration), Some(AssignedIn::Constructor | AssignedIn::ConstructorCallback))
}

fn is_nullish(ty: &Type) -> bool {
    ty.alternatives().iter().all(|it| it.is(Flags::NULLABLE))
}

impl<'a> Engine<'a> {
    pub(super) fn assigned_value(&self, symbol: &'a Symbol<'a>) -> Type<'a> {
        let declarations = symbol.declarations().filter(|it| it.has(Meaning::Value));
        let is_set_late = declarations.clone().any(|it| assigned_in(it) == Some(AssignedIn::Method));
        let is_only_set_late = declarations.clone().all(|it| assigned_in(it) == Some(AssignedIn::Method));
        let maybe = |ty| if is_only_set_late { self.with_undefined(ty) } else { ty };
        if let Some(written) = declarations.clone().find_map(|it| self.annotated_type(symbol, it)) {
            return maybe(written);
        }
        if declarations.clone().all(|it| assigned_in(it).is_some_and(|place| place != AssignedIn::Outside))
            && declarations.clone().any(is_in_constructor)
            && let Some(constructed) = self.constructed_value(symbol)
        {
            return self.widen(constructed);
        }
        let value_of = |declaration| self.assigned_type(symbol, declaration);
        // A method is what its first assignment makes it.
        if let Some(first) = declarations
            .clone()
            .next()
            .filter(|it| !is_in_constructor(it) && !is_only_set_late && it.function().is_some())
            && !declarations.clone().any(is_in_constructor)
        {
            return value_of(first);
        }
        // What the constructor assigns, and what a base class declares, outweigh the rest.
        let mut types: Types = declarations.clone().filter(|it| is_in_constructor(it)).map(value_of).collect();
        let (inherited, stuck) =
            if is_set_late { self.inherited_type(symbol).map(Type::peeled).unzip() } else { (None, None) };
        let (stuck, inherited) = (stuck.flatten(), inherited.filter(|_| stuck.flatten().is_none()));
        types.extend(inherited);
        if types.iter().all(is_nullish) {
            types = declarations.map(value_of).collect();
        }
        let ty = self.union(&types);
        let ty = self.widen(if inherited.is_some() { ty } else { maybe(ty) });
        let is_expression =
            symbol.is_listed() || symbol.declarations().all(|it| matches!(it.kind, DeclarationKind::Property(_)));
        self.guess_if(if is_nullish(&ty) && symbol.scope.file.is_js() && !is_expression { self.any } else { ty }, stuck)
    }

    fn assigned_type(&self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>) -> Type<'a> {
        let scope = declaration.value_scope(symbol);
        if let DeclarationKind::Defined(descriptor) = declaration.kind {
            return self.or_stuck(self.defined_type(descriptor, scope));
        }
        let value = match declaration.value() {
            Some(value) if symbol.member_list().next().is_some() => without_fallback(value),
            Some(value) => value,
            None => return self.never,
        };
        if assigned_in(declaration).is_some_and(|place| place != AssignedIn::Outside)
            && (reads_member(value, symbol.name, scope) || self.only_stores_for_getter(value, symbol.name, scope))
        {
            return self.any;
        }
        // The call that takes a callback may need this very member, so it is left alone for a value that needs nothing.
        if !matches!(value.kind, ExprKind::Null | ExprKind::Literal(_) | ExprKind::Ident("undefined")) {
            self.settle_around(scope);
        }
        let ty = self.type_of_expr(value, scope);
        let statement = &scope.file.text[declaration.at as usize..];
        let is_direct_export = assigned_in(declaration).is_some()
            && symbol.parent.is_some_and(|parent| parent.is_module())
            && (symbol.is_listed() || statement.starts_with("exports") || statement.starts_with("module"))
            && !(symbol.name == EXPORT_ASSIGNMENT && scope.file.parsed.language.is_json);
        let is_only_value =
            || !symbol.is_listed() && symbol.name != EXPORT_ASSIGNMENT && symbol.declarations().count() == 1;
        match declaration.kind {
            DeclarationKind::Property(_) => self.widen_for_context(ty, None),
            _ if scope.file.is_js() && !symbol.is_listed() && self.holds_nothing(ty) => self.array(self.any),
            _ if is_direct_export && is_only_value() && self.makes_symbol(value, scope) => {
                self.unique_symbol(symbol, symbol.name, Some(symbol))
            }
            _ if is_direct_export => self.regular(ty),
            _ => self.widen_literal(ty),
        }
    }

    /// `set a(value) { this.b = value }` with `get a() { return this.b }` takes anything, unless either has a written type.
    fn only_stores_for_getter(&self, value: &'a Expr<'a>, name: &str, scope: &'a Scope<'a>) -> bool {
        let ExprKind::Ident(stored) = value.kind else { return false };
        let parameter = scope
            .innermost(value.span.start)
            .symbol(stored, Meaning::Value)
            .and_then(|it| it.declaration(Meaning::Value));
        let Some(parameter) = parameter.filter(|it| matches!(it.kind, DeclarationKind::Parameter(0))) else {
            return false;
        };
        let accessors = self.member_set_by(parameter.scope).map(|member| self.accessors_of(member));
        let Some([Some(getter), Some(setter)]) = accessors else { return false };
        if written_on_getter(getter).is_some() || self.written_on_setter(setter).is_some() {
            return false;
        }
        let mut is_returned = false;
        self.each_return(getter, &mut |result| is_returned |= result.is_some_and(|it| is_own_member(it, name)));
        is_returned
    }

    /// The type that `Object.defineProperty` gives with this descriptor.
    fn defined_type(&self, descriptor: &'a [Property<'a>], scope: &'a Scope<'a>) -> Answer<Type<'a>> {
        let part = |name| descriptor.iter().find(|property| property.key.name == name);
        let signature_of = |name| match part(name) {
            Some(accessor) => {
                self.single_signature(self.type_of_expr(accessor.value, scope), SignatureKind::Call, true)
            }
            None => Ok(None),
        };
        if let Some(value) = part("value") {
            let written = scope.file.doc_type(scope.file.typing_doc(value.start), TagKind::Type);
            let inferred = || self.widen_for_context(self.type_of_expr(value.value, scope), None);
            return Ok(written.map_or_else(inferred, |written| self.written(written, scope)));
        }
        if let Some(getter) = signature_of("get")? {
            return Ok(self.result(getter));
        }
        Ok(signature_of("set")?.and_then(|setter| self.param_at(setter, 0)).unwrap_or(self.any))
    }

    /// Whether assigning to this property declares it, so that it can expect nothing of the value.
    pub(in crate::engine) fn is_typed_by_assignment(&self, object: Type<'a>, key: Key<'a>) -> bool {
        let Ok(Some(property)) = self.property(object, key) else { return false };
        property.symbol().is_some_and(|symbol| {
            let takes_value = |it: &Declaration<'a>| match it.kind {
                DeclarationKind::Assigned(..) | DeclarationKind::Defined(_) | DeclarationKind::Property(_) => true,
                DeclarationKind::Member(member) => {
                    matches!(member.kind, crate::syntax::ast::ClassMemberKind::Property(_, None))
                }
                _ => false,
            };
            symbol.declaration(Meaning::Value).is_some_and(takes_value)
                && symbol.declarations().all(|it| it.annotation().is_none())
        })
    }
}

/// `this.a = this.a + 1` says nothing about `a`.
fn reads_member<'a>(value: &'a Expr<'a>, name: &str, scope: &'a Scope<'a>) -> bool {
    let mut found = false;
    Node::Expr(value).descend(&scope.file.parsed, &mut |node| {
        found |= matches!(node, Node::Expr(expr) if is_own_member(expr, name));
        !found
    });
    found
}

/// `this.name`
fn is_own_member(expr: &Expr, name: &str) -> bool {
    expr.as_member().is_some_and(|(object, own)| own.text == name && matches!(object.kind, ExprKind::This))
}
