//! Narrows a reference's type by the form of a condition.

use super::facts::Facts;
use super::mentions::{MAX_ALIASES, is_equality};
use super::reference::{
    Link, Operations, Reference, Root, holder_of, is_optional_chain, is_plain_assignment, link_of, operand, operands,
    pattern_of,
};
use super::refine::is_subset;
use crate::base::Literal;
use crate::bind::{Declaration, DeclarationKind, Scope};
use crate::engine::Engine;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Pattern, UnaryOp, VariableKind};
use crate::types::{Answer, Flags, Key, PropertyFlags, Type, Types};

#[derive(Clone, Copy)]
pub struct Narrower<'w, 'a> {
    pub engine: &'w Engine<'a>,
    pub reference: &'w Reference<'a>,
    pub declared: Type<'a>,
    /// Where the condition stands.
    pub scope: &'a Scope<'a>,
    /// How many constants it was reached through.
    pub aliases: u8,
}

/// A property of the reference that a condition tests.
#[derive(Clone, Copy)]
pub struct Tag<'a> {
    pub key: Key<'a>,
    /// `a?.tag`
    is_optional: bool,
    /// `a!.tag`
    is_asserted: bool,
}

impl<'a> Tag<'a> {
    fn plain(key: Key<'a>) -> Self {
        Tag { key, is_optional: false, is_asserted: false }
    }
}

impl<'a> Narrower<'_, 'a> {
    pub fn type_of(&self, expr: &'a Expr<'a>) -> Type<'a> {
        self.engine.type_of_expr(expr, self.scope)
    }

    pub fn is_reference(&self, expr: &'a Expr<'a>) -> bool {
        self.engine.spells(self.reference.root, &self.reference.path, expr, self.scope)
    }

    /// Whether the reference is a property of `expr`, at any depth.
    pub fn is_holder(&self, expr: &'a Expr<'a>) -> bool {
        let Reference { root, path, .. } = self.reference;
        (0..path.len()).any(|length| self.engine.spells(*root, &path[..length], expr, self.scope))
    }

    /// The reference's last key, if it is a property of `expr` itself.
    pub fn key_in(&self, expr: &'a Expr<'a>) -> Option<Key<'a>> {
        let (&Link::Key(key), path) = self.reference.path.split_last()? else { return None };
        self.engine.spells(self.reference.root, path, expr, self.scope).then_some(key)
    }

    /// Whether `expr` is an optional chain that ends early if the reference is not there: `a?.b.c` for `a` and `a.b`.
    pub fn is_in_chain(&self, expr: &'a Expr<'a>) -> bool {
        if !self.engine.options.strict_null_checks {
            return false;
        }
        let links = || std::iter::successors(link_of(expr), |(inner, _)| link_of(inner));
        let length = links().enumerate().filter(|(_, link)| link.1).last().map_or(0, |(index, _)| index + 1);
        links().take(length).any(|(inner, _)| self.is_reference(inner))
    }

    pub fn present(&self, ty: Type<'a>) -> Type<'a> {
        self.engine.after_test(ty, Facts::NE_NULLISH)
    }

    /// `ty` may be a guess, and so may the answer.
    pub fn by_condition(&self, ty: Type<'a>, expr: &'a Expr<'a>, holds: bool) -> Type<'a> {
        let engine = self.engine;
        engine.through_guess(ty, |ty| {
            engine.deeper(|| Ok(self.by_form(ty, expr, holds))).unwrap_or_else(|stuck| engine.guess(ty, stuck))
        })
    }

    fn by_form(&self, ty: Type<'a>, expr: &'a Expr<'a>, holds: bool) -> Type<'a> {
        match expr.kind {
            ExprKind::Ident(_) => self.by_alias(ty, expr, holds).unwrap_or_else(|| self.by_truth(ty, expr, holds)),
            ExprKind::This | ExprKind::Super | ExprKind::Member(_) => self.by_truth(ty, expr, holds),
            ExprKind::Call(call) => self.by_call(ty, expr, call, holds),
            ExprKind::Paren(inner)
            | ExprKind::NonNull(inner)
            | ExprKind::Satisfies(inner, _)
            | ExprKind::Sequence(&[.., inner]) => self.by_condition(ty, inner, holds),
            ExprKind::Unary(UnaryOp::Bang, inner) => self.by_condition(ty, inner, !holds),
            ExprKind::Assign(operator, target, value) if is_plain_assignment(operator) => {
                self.engine.through_guess(self.by_condition(ty, value, holds), |ty| self.by_truth(ty, target, holds))
            }
            ExprKind::Binary(first, rest) => self.by_operator(ty, first, rest, holds),
            // No other form says anything of a reference.
            _ => ty,
        }
    }

    /// `const isText = typeof a === "string"; if (isText) …`
    fn by_alias(&self, ty: Type<'a>, name: &'a Expr<'a>, holds: bool) -> Option<Type<'a>> {
        if self.aliases >= MAX_ALIASES || self.is_reference(name) {
            return None;
        }
        let declaration = self.engine.local_declaration(name, self.scope)?;
        let value =
            constant_value(declaration).filter(|_| pattern_of(declaration).and_then(|it| it.name()).is_some())?;
        let inner = Narrower { scope: declaration.scope, aliases: self.aliases + 1, ..*self };
        match self.is_constant() {
            Ok(false) => None,
            Ok(true) => Some(inner.by_condition(ty, value, holds)),
            Err(stuck) => (inner.by_condition(ty, value, holds) != ty).then(|| self.engine.unsure(ty, stuck)),
        }
    }

    /// Whether the reference has the same value wherever it is read.
    fn is_constant(&self) -> Answer<bool> {
        let engine = self.engine;
        let is_root_constant = match self.reference.root {
            Root::Name(name, symbol) => symbol.map_or(name == "this", |symbol| engine.never_changes(symbol)),
            Root::Pattern(_) => true,
            Root::Parameters(_) => false,
        };
        let Some((mut expr, scope)) = self.reference.written.filter(|_| is_root_constant) else {
            return Ok(is_root_constant && self.reference.path.is_empty());
        };
        while let ExprKind::Member(access) = expr.kind {
            let Some(key) = engine.accessed_key(access, scope) else { return Ok(false) };
            let object = engine.apparent(engine.non_nullable(engine.type_of_expr(access.object, scope)))?;
            if !engine.property(object, key)?.is_some_and(|property| property.is(PropertyFlags::READONLY)) {
                return Ok(false);
            }
            expr = access.object;
        }
        Ok(true)
    }

    fn by_truth(&self, ty: Type<'a>, expr: &'a Expr<'a>, holds: bool) -> Type<'a> {
        let (engine, facts) = (self.engine, if holds { Facts::TRUTHY } else { Facts::FALSY });
        if self.is_reference(expr) {
            return engine.after_test(ty, facts);
        }
        let ty = if holds && self.is_in_chain(expr) { self.present(ty) } else { ty };
        self.by_tag(ty, expr, |tag| engine.with_facts(tag, facts)).unwrap_or(ty)
    }

    /// For what stands before `?.` or `??`.
    pub fn by_presence(&self, ty: Type<'a>, expr: &'a Expr<'a>, holds: bool) -> Type<'a> {
        let (engine, facts) = (self.engine, if holds { Facts::NE_NULLISH } else { Facts::EQ_NULLISH });
        if self.is_reference(expr) {
            return engine.after_test(ty, facts);
        }
        self.by_tag(ty, expr, |tag| engine.with_facts(tag, facts)).unwrap_or(ty)
    }

    fn by_operator(&self, ty: Type<'a>, first: &'a Expr<'a>, rest: Operations<'a>, holds: bool) -> Type<'a> {
        let (engine, Some((&(operator, right), before))) = (self.engine, rest.split_last()) else { return ty };
        let left = || Expr::chain(engine.arena, first, before);
        match operator {
            BinaryOp::LogicalAnd | BinaryOp::LogicalOr => {
                let (left, others) = operands(engine.arena, first, rest, |own| own == operator);
                let all = std::iter::once(left).chain(others.iter().map(|(_, operand)| *operand));
                if holds == (operator == BinaryOp::LogicalAnd) {
                    return all.fold(ty, |ty, operand| self.by_condition(ty, operand, holds));
                }
                let each: Types<'a> = all.map(|operand| self.by_condition(ty, operand, holds)).collect();
                self.either(ty, &each)
            }
            BinaryOp::InstanceOf => self.by_instanceof(ty, operand(left()), right, holds),
            BinaryOp::In => self.by_in(ty, left(), operand(right), holds),
            _ if is_equality(operator) => {
                let is_equal = holds == matches!(operator, BinaryOp::EqEq | BinaryOp::EqEqEq);
                let is_loose = matches!(operator, BinaryOp::EqEq | BinaryOp::NotEq);
                self.by_equality(ty, [operand(left()), operand(right)], is_equal, is_loose)
            }
            _ => ty,
        }
    }

    /// The union of several narrowings of `ty`, which is `ty` itself if they leave nothing out.
    pub fn either(&self, ty: Type<'a>, narrowed: &[Type<'a>]) -> Type<'a> {
        if narrowed.iter().all(|&own| own == ty) && !narrowed.is_empty() {
            return ty;
        }
        self.engine.through_guess(self.engine.union(narrowed), |union| {
            if is_subset(union, ty) && is_subset(ty, union) { ty } else { union }
        })
    }

    fn by_equality(&self, ty: Type<'a>, [left, right]: [&'a Expr<'a>; 2], is_equal: bool, is_loose: bool) -> Type<'a> {
        let (engine, sides) = (self.engine, [(left, right), (right, left)]);
        for (subject, value) in sides {
            if let (ExprKind::Unary(UnaryOp::TypeOf, subject), ExprKind::Literal(Literal::String(word))) =
                (subject.kind, value.kind)
            {
                return self.by_typeof(ty, operand(subject), word, is_equal);
            }
        }
        let compared = |ty: Type<'a>, value: &'a Expr<'a>| match ty.is(Flags::ANY) {
            true => ty,
            false => engine.after_comparison(ty, self.type_of(value), is_equal, is_loose),
        };
        if let Some(&(_, value)) = sides.iter().find(|(subject, _)| self.is_reference(subject)) {
            return if self.is_last_value(value) { ty } else { compared(ty, value) };
        }
        let ty = match sides.iter().find(|(subject, _)| self.is_in_chain(subject)) {
            Some(&(_, value)) => self.by_chain_value(ty, self.type_of(value), is_equal, is_loose),
            None => ty,
        };
        if let Some(ty) =
            sides.iter().find_map(|&(subject, value)| self.by_tag(ty, subject, |tag| compared(tag, value)))
        {
            return ty;
        }
        for (subject, value) in sides {
            if subject.as_member().is_some_and(|(object, name)| name.text == "constructor" && self.is_reference(object))
            {
                return if is_equal { engine.through_guess(ty, |ty| self.by_constructor(ty, value)) } else { ty };
            }
        }
        for (subject, value) in sides {
            if let ExprKind::Literal(Literal::Boolean(truth)) = value.kind
                && !matches!(subject.kind, ExprKind::Member(_))
            {
                return self.by_condition(ty, subject, truth == is_equal);
            }
        }
        ty
    }

    /// The `this.last` of `if (value !== this.last) this.last = value`, whose type comes from that of `value`.
    fn is_last_value(&self, value: &'a Expr<'a>) -> bool {
        let (engine, file) = (self.engine, self.scope.file);
        let member = value.as_member().filter(|(object, _)| file.is_js() && matches!(object.kind, ExprKind::This));
        let Some((object, name)) = member else { return false };
        let Some(context) = self.scope.ancestors().find_map(Scope::context) else { return false };
        let (this, key) = (self.type_of(object), Key::Text(name.text));
        let takes_reference = |it: &Declaration<'a>| {
            context.function.span.contains(it.at) && it.value().is_some_and(|it| self.is_reference(it))
        };
        let field = || engine.property(this, key).ok()??.symbol().filter(|it| it.scope.file.is(file));
        engine.is_typed_by_assignment(this, key)
            && field().is_some_and(|field| field.declarations().any(takes_reference))
    }

    /// `a?.b === 1` and `a?.b !== undefined` both say that `a` is there.
    fn by_chain_value(&self, ty: Type<'a>, value: Type<'a>, is_equal: bool, is_loose: bool) -> Type<'a> {
        let absent = if is_loose { Flags::NULLABLE } else { Flags::UNDEFINED };
        let is_there = value.peeled().0.alternatives().iter().all(|member| match is_equal {
            true => !member.is(absent | Flags::TOP),
            false => member.is(absent),
        });
        let narrowed = if is_there { self.present(ty) } else { ty };
        value.stuck().filter(|_| is_equal).map_or(narrowed, |stuck| self.engine.unsure(narrowed, stuck))
    }

    fn by_typeof(&self, ty: Type<'a>, subject: &'a Expr<'a>, word: &str, holds: bool) -> Type<'a> {
        if self.is_reference(subject) {
            return self.engine.after_typeof(ty, word, holds);
        }
        let ty = if holds == (word != "undefined") && self.is_in_chain(subject) { self.present(ty) } else { ty };
        self.by_tag(ty, subject, |tag| self.engine.after_typeof(tag, word, holds)).unwrap_or(ty)
    }

    /// Keeps the members whose tag can be what `narrow` leaves of it. `None` if `expr` is no tag of this union.
    pub fn by_tag(
        &self,
        ty: Type<'a>,
        expr: &'a Expr<'a>,
        narrow: impl FnOnce(Type<'a>) -> Type<'a>,
    ) -> Option<Type<'a>> {
        let (engine, (ty, doubt), declared) = (self.engine, ty.peeled(), self.declared.peeled().0);
        if !ty.is(Flags::UNION | Flags::OPAQUE) && !declared.is(Flags::UNION | Flags::OPAQUE) {
            return None;
        }
        let tag = self.tag_in(expr)?;
        let union = if declared.is(Flags::UNION) && is_subset(ty, declared) { declared } else { ty };
        // An opaque type may be a union, which one of its properties tells apart.
        let is_opaque = |member: &Type<'a>| member.parts().iter().find_map(|part| part.stuck());
        let narrowed = match ty.alternatives().iter().find_map(is_opaque) {
            Some(stuck) => Err(stuck),
            None if !union.is(Flags::UNION) => return None,
            None => match engine.is_discriminant(union, tag.key) {
                Ok(false) => return None,
                Ok(true) => self.with_tag(ty, tag, narrow),
                Err(stuck) => Err(stuck),
            },
        };
        Some(engine.guess_if(narrowed.unwrap_or_else(|stuck| engine.unsure(ty, stuck)), doubt))
    }

    fn with_tag(&self, ty: Type<'a>, tag: Tag<'a>, narrow: impl FnOnce(Type<'a>) -> Type<'a>) -> Answer<Type<'a>> {
        let engine = self.engine;
        let skips_absent = engine.options.strict_null_checks
            && (tag.is_optional || tag.is_asserted)
            && engine.may_be(ty, Flags::NULLABLE);
        let holder = if skips_absent { engine.with_facts(ty, Facts::NE_NULLISH) } else { ty };
        let Some(values) = engine.property_type(holder, tag.key)? else { return Ok(ty) };
        let values = if skips_absent && tag.is_optional { engine.with_undefined(values) } else { values };
        let left = narrow(values.known()?).known()?;
        if left.is(Flags::NEVER) {
            return Ok(engine.never);
        }
        Ok(engine.members_passing(ty, |member| {
            let own = engine.property_or_index_type(member, tag.key)?.unwrap_or(engine.unknown);
            Ok(!own.is(Flags::NEVER) && (is_subset(own, left) || engine.may_equal(left, own)?))
        }))
    }

    /// The property of the reference that `expr` reads, itself or through a constant or a pattern.
    pub fn tag_in(&self, expr: &'a Expr<'a>) -> Option<Tag<'a>> {
        let engine = self.engine;
        if let ExprKind::Member(access) = expr.kind {
            let key = self.is_reference(access.object).then(|| engine.accessed_key(access, self.scope))??;
            let is_asserted = matches!(access.object.kind, ExprKind::NonNull(_));
            return Some(Tag { key, is_optional: is_optional_chain(expr), is_asserted });
        }
        let declaration = engine.local_declaration(expr, self.scope)?;
        let (pattern, inner) = (pattern_of(declaration)?, Narrower { scope: declaration.scope, ..*self });
        let index_key = |index: usize| engine.key_of_type(engine.number_literal(index as f64));
        let Some((holder, part, index)) = holder_of(pattern, declaration.key.span.start) else {
            if let (Root::Parameters(function), DeclarationKind::Parameter(index)) =
                (self.reference.root, declaration.kind)
            {
                let parameter = function.context()?.function.params.get(index)?;
                let is_plain = declaration.scope.is(function) && parameter.default.is_none() && !parameter.rest;
                return index_key(index).filter(|_| is_plain).map(Tag::plain);
            }
            let value = constant_value(declaration)?.without_parens();
            return matches!(value.kind, ExprKind::Member(_)).then(|| inner.tag_in(value))?;
        };
        let is_own = match self.reference.root {
            Root::Pattern(own) => own.span() == holder.span(),
            _ => holder.span() == pattern.span() && inner.is_reference(constant_value(declaration)?),
        };
        if !is_own || part.default.is_some() || part.rest {
            return None;
        }
        let key = match (holder, &part.key) {
            (Pattern::Array(..), _) => index_key(index)?,
            (_, Some(key)) => engine.key_of_name(key, declaration.scope).ok()??,
            (_, None) => Key::Text(part.pattern.name()?.text),
        };
        Some(Tag::plain(key))
    }
}

/// The initializer of a `const` that has no annotation.
fn constant_value<'a>(declaration: &Declaration<'a>) -> Option<&'a Expr<'a>> {
    let DeclarationKind::Variable(VariableKind::Const, variable) = declaration.kind else { return None };
    variable.value.filter(|_| variable.ty.is_none()).map(|value| declaration.scope.file.parsed.expr(value))
}
