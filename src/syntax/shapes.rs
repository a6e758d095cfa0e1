//! Small questions about the shape of a node, and the constructors that the outline and swc share.

use super::arena::{Number, Once};
use super::ast::{
    Access, AssignOp, BinaryOp, Call, ClassMember, ClassMemberKind, Expr, ExprKind, Fragment, Function, FunctionBody,
    Ident, KeyKind, Modifiers, Pattern, PatternPart, Property, PropertyKey, PropertyKind,
};
use super::types::{ModuleRef, TypeNode};
use crate::base::{Bump, Literal, Span};

const NO_HOST: u32 = u32::MAX;

impl<'a> Fragment<'a> {
    pub(super) fn new(arena: &'a Bump, span: Span, first: Option<&'a Expr<'a>>) -> &'a Self {
        arena.alloc(Fragment { span, host: Number::new(NO_HOST), first, later: Once::default() })
    }

    /// Says that the comment at `host` documents this value.
    pub(super) fn hosted_at(&'a self, host: u32) -> &'a Self {
        self.host.set(host);
        if let Some(expr) = self.first {
            expr.hosted_at(host);
        }
        self
    }

    pub(super) fn host(&self) -> Option<u32> {
        Some(self.host.get()).filter(|&host| host != NO_HOST)
    }
}

impl<'a> Expr<'a> {
    pub fn hosted_at(&'a self, host: u32) -> &'a Self {
        match self.kind {
            ExprKind::Function(function) => function.host.set(host),
            ExprKind::Class(class) => class.host.set(host),
            ExprKind::Assign(AssignOp::Assign, _, value) | ExprKind::Paren(value) => _ = value.hosted_at(host),
            _ => {}
        }
        self
    }

    /// Whether it has one of the forms that the outline makes a tree of on its first reading.
    pub(super) fn is_outlined(&self) -> bool {
        use crate::base::Literal as Value;
        use ExprKind::{Assign, Call, Class, Function, Ident, Literal, Member, Null, Regex, This};
        match self.kind {
            Ident(_) | This | Null | Literal(_) | Regex | Function(_) | Class(_) => true,
            Member(access) => access.index.is_none() && !access.optional && access.object.is_outlined(),
            Call(&super::ast::Call { callee, type_arguments: [], arguments: [argument], optional, is_tagged }) => {
                !optional && !is_tagged && matches!((callee.kind, argument.kind), (Ident(_), Literal(Value::String(_))))
            }
            Assign(AssignOp::Assign, target, value) => target.is_outlined() && value.is_outlined(),
            _ => false,
        }
    }

    /// The start of a [`ExprKind::Binary`], as an expression of its own.
    pub fn chain(arena: &'a Bump, first: &'a Self, rest: &'a [(BinaryOp, &'a Self)]) -> &'a Self {
        let Some((_, last)) = rest.last() else { return first };
        arena.alloc(Expr { span: Span::new(first.span.start, last.span.end), kind: ExprKind::Binary(first, rest) })
    }

    pub fn without_parens(&'a self) -> &'a Self {
        let mut expr = self;
        while let ExprKind::Paren(inner) = expr.kind {
            expr = inner;
        }
        expr
    }

    /// The `c` of `a = b = c`.
    pub fn assigned_value(&'a self) -> &'a Self {
        let mut expr = self;
        while let ExprKind::Assign(AssignOp::Assign, _, value) = expr.kind {
            expr = value;
        }
        expr
    }

    pub fn is_ident(&self, name: &str) -> bool {
        matches!(self.kind, ExprKind::Ident(own) if own == name)
    }

    /// The object and the name of `object.name` or `object["name"]`.
    pub fn as_member(&self) -> Option<(&'a Expr<'a>, Ident<'a>)> {
        let ExprKind::Member(access) = self.kind else { return None };
        Some((access.object, access.name?))
    }

    /// What a chain of named members starts with, and their names in order.
    pub fn member_chain(&'a self) -> (&'a Self, smallvec::SmallVec<[Ident<'a>; 4]>) {
        let (mut root, mut names) = (self, smallvec::SmallVec::new());
        while let Some((object, name)) = root.as_member() {
            names.push(name);
            root = object;
        }
        names.reverse();
        (root, names)
    }

    /// The parts of `a.b.c`.
    pub fn dotted_name(&'a self) -> Option<smallvec::SmallVec<[&'a str; 4]>> {
        let (root, names) = self.member_chain();
        let ExprKind::Ident(first) = root.kind else { return None };
        let is_dotted = names.iter().all(|name| crate::base::names::is_identifier_name(name.text));
        is_dotted.then(|| std::iter::once(first).chain(names.iter().map(|name| name.text)).collect())
    }

    /// The module of `require("x")`.
    pub fn required_module(&self) -> Option<ModuleRef<'a>> {
        let ExprKind::Call(Call { callee, arguments: [argument], is_tagged: false, .. }) = self.kind else {
            return None;
        };
        let ExprKind::Literal(Literal::String(value)) = argument.kind else { return None };
        callee.is_ident("require").then_some(ModuleRef { value, span: argument.span, attributes: "", is_require: true })
    }
}

impl<'a> Call<'a> {
    pub(super) fn new(
        callee: &'a Expr<'a>,
        type_arguments: &'a [&'a TypeNode<'a>],
        arguments: &'a [&'a Expr<'a>],
    ) -> Self {
        Call { callee, type_arguments, arguments, optional: false, is_tagged: false }
    }
}

impl<'a> Property<'a> {
    pub(super) fn new(start: u32, key: PropertyKey<'a>, kind: PropertyKind, value: &'a Expr<'a>) -> Self {
        Property { start, key, kind, value, is_shorthand: false }
    }

    pub(super) fn spread(start: u32, value: &'a Expr<'a>) -> Self {
        Property::new(start, PropertyKey::text(Ident::default()), PropertyKind::Spread, value)
    }

    pub(super) fn shorthand(name: Ident<'a>, value: &'a Expr<'a>) -> Self {
        let (start, key) = (name.span.start, PropertyKey::text(name));
        Property { start, key, kind: PropertyKind::Value, value, is_shorthand: true }
    }
}

impl<'a> Access<'a> {
    pub(super) fn indexed(arena: &'a Bump, object: &'a Expr<'a>, index: &'a Expr<'a>, optional: bool) -> Self {
        let name = literal_key(arena, index).map(|(text, _)| Ident { text, span: index.span });
        Access { object, name, index: Some(index), optional }
    }
}

fn literal_key<'a>(arena: &'a Bump, expr: &Expr<'a>) -> Option<(&'a str, KeyKind<'a>)> {
    match expr.kind {
        ExprKind::Literal(Literal::String(text)) => Some((text, KeyKind::Text)),
        ExprKind::Literal(Literal::Number(value)) => {
            Some((arena.alloc_str(&super::literals::number_text(value)), KeyKind::Number))
        }
        _ => None,
    }
}

impl<'a> PropertyKey<'a> {
    pub fn text(name: Ident<'a>) -> Self {
        PropertyKey { name: name.text, span: name.span, kind: KeyKind::Text }
    }

    /// A key in brackets, or a literal one.
    pub fn from_expr(arena: &'a Bump, span: Span, expr: &'a Expr<'a>) -> Self {
        let (name, kind) = literal_key(arena, expr).unwrap_or_else(|| {
            let name = expr.dotted_name().map_or("", |parts| arena.alloc_str(&format!("[{}]", parts.join("."))));
            (name, KeyKind::Computed(Fragment::new(arena, expr.span, Some(expr))))
        });
        PropertyKey { name, span, kind }
    }

    /// What stands in its brackets, unless that is a string or a number.
    pub fn computed(&self) -> Option<&'a Expr<'a>> {
        if let KeyKind::Computed(key) = self.kind { key.first } else { None }
    }

    pub fn ident(&self) -> Ident<'a> {
        Ident { text: self.name, span: self.span }
    }
}

impl<'a> Pattern<'a> {
    pub fn span(&self) -> Span {
        match *self {
            Pattern::Name(name) => name.span,
            Pattern::Object(span, _) | Pattern::Array(span, _) => span,
            Pattern::Hole => Span::default(),
        }
    }

    pub fn name(&self) -> Option<Ident<'a>> {
        if let Pattern::Name(name) = self { Some(*name) } else { None }
    }

    pub fn parts(&self) -> &'a [PatternPart<'a>] {
        if let Pattern::Object(_, parts) | Pattern::Array(_, parts) = *self { parts } else { &[] }
    }

    /// The index of the part whose own pattern has this position.
    pub fn part_at(&self, position: u32) -> Option<usize> {
        // An array's holes have no place to search by.
        let first = match self {
            Pattern::Object(_, parts) => parts.partition_point(|part| part.pattern.span().end <= position),
            _ => 0,
        };
        (first..self.parts().len()).find(|&index| self.parts()[index].pattern.span().contains(position))
    }

    pub fn each_name(&self, visit: &mut dyn FnMut(Ident<'a>)) {
        match self.name() {
            Some(name) => visit(name),
            None => self.parts().iter().for_each(|part| part.pattern.each_name(visit)),
        }
    }
}

impl Function<'_> {
    pub fn is(&self, modifier: Modifiers) -> bool {
        self.modifiers.intersects(modifier)
    }

    pub fn has_body(&self) -> bool {
        !matches!(self.body, FunctionBody::None)
    }
}

impl<'a> ClassMember<'a> {
    pub fn function(&self) -> Option<&'a Function<'a>> {
        use ClassMemberKind::{Constructor, Getter, Method, Setter};
        if let Constructor(function) | Method(function) | Getter(function) | Setter(function) = self.kind {
            Some(function)
        } else {
            None
        }
    }
}
