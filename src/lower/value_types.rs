//! The type of a variable or a property: from its syntax where that tells, and else from the engine.

use super::Lowerer;
use super::functions::{Owner, Style};
use super::naming::Path;
use super::output::Level;
use super::values::value_members;
use super::written::Within;
use crate::base::model::GapKind;
use crate::base::{Literal, Meaning};
use crate::bind::{AssignedIn, Declaration, DeclarationKind, Scope, Symbol};
use crate::jsdoc::TagKind;
use crate::syntax::ast::{ClassMemberKind, Expr, ExprKind, Ident, Modifiers, Pattern, UnaryOp};
use crate::syntax::types::{Keyword, TypeNode};
use crate::types::{Flags, Kind, Source, Type};

/// A type that is written for a value.
struct Given<'a> {
    node: &'a TypeNode<'a>,
    scope: &'a Scope<'a>,
    may_be_unset: bool,
}

/// `1`, `-1`, `"a"` or `true`.
pub(super) fn plain_literal<'a>(expr: &Expr<'a>) -> Option<Literal<'a>> {
    match expr.kind {
        ExprKind::Literal(literal) => Some(literal),
        ExprKind::Unary(UnaryOp::Minus, &Expr { kind: ExprKind::Literal(Literal::Number(value)), .. }) => {
            Some(Literal::Number(0.0 - value))
        }
        _ => None,
    }
}

/// The scope of the function that a variable or a member is set to, unless something else gives it its type.
pub(super) fn assigned_function<'a>(symbol: &'a Symbol<'a>, declaration: &Declaration<'a>) -> Option<&'a Scope<'a>> {
    let function = declaration.function()?;
    let is_typed = declaration.annotation().is_some() || has_tag(declaration, TagKind::Satisfies);
    (!is_typed).then(|| declaration.value_scope(symbol).function(function))
}

fn has_tag(declaration: &Declaration, kind: TagKind) -> bool {
    declaration.typing_doc().is_some_and(|doc| doc.has(kind))
}

impl<'a> Lowerer<'_, 'a> {
    /// `: T`, or for a constant that is a literal, `= 1`, which still widens in a consumer's code.
    pub(super) fn value_type(
        &mut self,
        symbol: &'a Symbol<'a>,
        declaration: &'a Declaration<'a>,
        kind: GapKind,
        site: Ident<'a>,
        is_constant: bool,
    ) {
        self.checked(kind, site, |this| {
            if value_members(symbol).next().is_some() && symbol.is_entity() {
                this.push(": ");
                let members: Vec<_> = value_members(symbol).collect();
                return this.with_members(this.ask().own_value(symbol), &members);
            }
            if let Some(given) = this.given_type(symbol, declaration) {
                this.push(": ");
                let write = |this: &mut Self, level| this.written_type(given.node, Within::of(given.scope), level);
                return if given.may_be_unset { this.or_undefined(write) } else { write(this, Level::Any) };
            }
            if !this.plain_value(symbol, declaration, site, is_constant) {
                this.inferred_value(symbol, declaration, is_constant);
            }
        });
    }

    fn given_type(&self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>) -> Option<Given<'a>> {
        let given = |node, scope| Given { node, scope, may_be_unset: false };
        let mut values = symbol.declarations().filter(|it| it.has(Meaning::Value));
        match declaration.kind {
            DeclarationKind::Variable(_, variable) if matches!(variable.pattern, Pattern::Name(_)) => {
                Some(given(declaration.annotation()?, declaration.value_scope(symbol)))
            }
            DeclarationKind::Parameter(index) => {
                let param = declaration.scope.head().params.get(index)?;
                let may_be_unset = param.optional && param.node?.default.is_none();
                Some(Given { may_be_unset, ..given(param.written?, declaration.scope) })
            }
            DeclarationKind::Function(_) => {
                let scope = *symbol.function_scopes().first()?;
                Some(given(self.type_tag(scope)?, scope))
            }
            DeclarationKind::Member(member) if let ClassMemberKind::Method(function) = member.kind => {
                let scope = declaration.scope.function(function);
                Some(given(self.type_tag(scope)?, scope))
            }
            DeclarationKind::Member(_)
            | DeclarationKind::Assigned(..)
            | DeclarationKind::Defined(_)
            | DeclarationKind::Property(_) => {
                let may_be_unset =
                    values.clone().all(|it| matches!(it.kind, DeclarationKind::Assigned(_, AssignedIn::Method)));
                values.find_map(|it| Some(Given { may_be_unset, ..given(it.annotation()?, it.value_scope(symbol)) }))
            }
            _ => None,
        }
    }

    /// Writes the type of a literal, an assertion or a function. `false`, with nothing written, for any other value.
    fn plain_value(
        &mut self,
        symbol: &'a Symbol<'a>,
        declaration: &'a Declaration<'a>,
        site: Ident<'a>,
        is_constant: bool,
    ) -> bool {
        let is_declared = matches!(declaration.kind, DeclarationKind::Variable(..) | DeclarationKind::Member(_));
        let is_alone = symbol.declarations().filter(|it| it.has(Meaning::Value)).nth(1).is_none();
        let is_late = matches!(declaration.kind, DeclarationKind::Assigned(_, AssignedIn::Method));
        let has_context = has_tag(declaration, TagKind::Type)
            || has_tag(declaration, TagKind::Satisfies)
            || (!is_declared && self.here.may_override.is_some());
        let Some(value) = declaration.value().filter(|_| (is_declared || is_alone) && !is_late && !has_context) else {
            return false;
        };
        if let Some(node) = self.asserted_type(value) {
            self.push(": ");
            self.written_type(node, Within::of(declaration.value_scope(symbol)), Level::Any);
            return true;
        }
        if let Some(scope) = assigned_function(symbol, declaration).filter(|scope| self.has_one_signature(scope)) {
            self.push(": ");
            self.declared_signature(scope, Style::Arrow, Owner::of(site, declaration));
            return true;
        }
        match plain_literal(value).filter(|_| is_declared) {
            Some(literal) if is_constant => {
                self.push(" = ");
                self.literal(literal);
            }
            Some(literal) if !symbol.is_readonly() => self.model.text.extend([": ", Keyword::of(literal).text()]),
            _ => return false,
        }
        true
    }

    /// The `T` of `a as T`, or of a JSDoc cast.
    fn asserted_type(&self, value: &'a Expr<'a>) -> Option<&'a TypeNode<'a>> {
        match value.kind {
            ExprKind::As(_, node) => Some(node),
            ExprKind::Paren(_) => {
                let node = self.file.doc_type(self.file.typing_doc(value.span.start), TagKind::Type)?;
                (!self.file.is_const_tag(node)).then_some(node)
            }
            _ => None,
        }
    }

    fn inferred_value(&mut self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>, is_constant: bool) {
        let ty = self.ask().own_value(symbol);
        let (nearest, stuck) = ty.peeled();
        if is_constant && self.constant_value(symbol, declaration, nearest) {
            return stuck.into_iter().for_each(|stuck| self.note_stuck(stuck));
        }
        self.push(": ");
        if let Some(path) = self.standard_function(declaration, ty) {
            self.push("typeof ");
            return self.path(&path, Meaning::Value);
        }
        let outer = self.here.value.replace((symbol, self.model.text.len() as u32));
        let is_optional = declaration.modifiers.contains(Modifiers::OPTIONAL);
        let is_field = matches!(declaration.kind, DeclarationKind::Member(_));
        self.type_without(ty, (is_optional && is_field).then(|| self.ask().missing()), Level::Any);
        self.here.value = outer;
    }

    /// The name of `Math.abs` in `const abs = Math.abs`. It keeps the library's docs, and its overloads as they change.
    fn standard_function(&mut self, declaration: &'a Declaration<'a>, ty: Type<'a>) -> Option<Path<'a>> {
        ty.anonymous().filter(|it| matches!(it.source, Source::Signatures(_)))?;
        let value = declaration.value()?;
        // `a || fallback` and `a.bind(b)` mostly have the very type of `a`.
        let function = match value.kind {
            ExprKind::Binary(first, _) => first,
            ExprKind::Call(call) => call.callee.as_member()?.0,
            _ => value,
        };
        let names = function.dotted_name()?;
        self.names
            .standard_global(names[0], Meaning::Value)
            .filter(|_| declaration.scope.symbol(names[0], Meaning::Value).is_none())?;
        if self.ask().expression(function, declaration.scope) != ty {
            return None;
        }
        self.value_name(&names, declaration.scope)
    }

    /// What only a constant can be declared as: a literal that widens, or a unique symbol.
    fn constant_value(&mut self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>, ty: Type<'a>) -> bool {
        if let Kind::UniqueSymbol(unique) = ty.kind
            && unique.owner.is_some_and(|owner| owner.is(symbol))
        {
            let is_static = !symbol.is_instance_member() || declaration.modifiers.contains(Modifiers::STATIC);
            self.push(if is_static { ": unique symbol" } else { ": symbol" });
            return true;
        }
        if !ty.is_fresh_literal() {
            return false;
        }
        if let Some(literal) = ty.literal().filter(|_| !ty.is(Flags::ENUM_LIKE)) {
            self.push(" = ");
            self.literal(literal);
            return true;
        }
        let Some(path) = self.value_path(ty).filter(|path| path.is_expression()) else { return false };
        self.push(" = ");
        self.path(&path, Meaning::Value);
        true
    }

    /// `Own & { members }`
    pub(super) fn with_members(&mut self, own: Type<'a>, members: &[&'a Symbol<'a>]) {
        let ask = self.ask();
        if own.peeled().0.is(Flags::ANY) {
            return self.ty(own, Level::Any);
        }
        if !ask.is_blank(own) {
            self.ty(own, Level::Intersection);
            self.push(" & ");
        }
        self.object_block(|this| {
            for &member in members {
                match ask.added_member(member, own) {
                    Ok(property) => property.into_iter().for_each(|property| this.property(property)),
                    Err(stuck) => this.note_stuck(stuck),
                }
            }
        });
    }
}
