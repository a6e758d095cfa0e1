//! Converts expressions.

use super::{Converter, js, span};
use crate::base::{Literal, Span};
use crate::syntax::ast::{
    Access, Call, Expr, ExprKind, Fragment, KeyKind, Property, PropertyKey, PropertyKind, Template,
};
use crate::syntax::literals::{string_value, unescape};
use swc_core::common::Spanned;

impl<'a> Converter<'a> {
    pub(super) fn fragment(&mut self, expr: &js::Expr) -> &'a Fragment<'a> {
        let expr = self.expr(expr);
        Fragment::new(self.arena, expr.span, Some(expr))
    }

    pub(super) fn expr(&mut self, expr: &js::Expr) -> &'a Expr<'a> {
        let at = span(expr.span());
        let kind = self.nested(at, |this| this.expr_kind(expr, at));
        self.node(at, kind.unwrap_or(ExprKind::Other))
    }

    pub(super) fn node(&self, span: Span, kind: ExprKind<'a>) -> &'a Expr<'a> {
        self.arena.alloc(Expr { span, kind })
    }

    fn expr_kind(&mut self, expr: &js::Expr, at: Span) -> ExprKind<'a> {
        use js::Expr as E;
        match expr {
            E::Ident(name) => ExprKind::Ident(self.ident(name.span, &name.sym).text),
            E::This(_) => ExprKind::This,
            E::Lit(literal) => self.literal(literal, at),
            E::Tpl(template) => self.template(template),
            E::Array(array) => ExprKind::Array(self.each(&array.elems, |this, element| match element {
                Some(element) => this.argument(element),
                None => this.node(Span::new(at.start, at.start), ExprKind::Hole),
            })),
            E::Object(object) => ExprKind::Object(self.each(&object.props, Self::property)),
            E::Fn(it) => ExprKind::Function(self.function(&it.function, it.ident.as_ref(), at.start)),
            E::Arrow(arrow) => ExprKind::Function(self.arrow(arrow)),
            E::Class(it) => ExprKind::Class(self.class(&it.class, it.ident.as_ref(), at.start)),
            E::Unary(it) => ExprKind::Unary(it.op, self.expr(&it.arg)),
            E::Update(it) => ExprKind::Update(self.expr(&it.arg)),
            E::Bin(it) => self.binary(it),
            E::Assign(it) => ExprKind::Assign(it.op, self.target(&it.left), self.expr(&it.right)),
            E::Member(it) => self.member(it, false),
            E::SuperProp(it) => self.super_member(it),
            E::Cond(it) => {
                ExprKind::Conditional(self.arena.alloc([&it.test, &it.cons, &it.alt].map(|part| self.expr(part))))
            }
            E::Call(it) => match &it.callee {
                js::Callee::Expr(callee) => ExprKind::Call(self.call(callee, &it.type_args, &it.args, false)),
                js::Callee::Import(_) => {
                    it.args.first().map_or(ExprKind::Other, |first| ExprKind::Import(self.argument(first)))
                }
                js::Callee::Super(callee) => {
                    let (callee, arguments) =
                        (self.node(span(callee.span), ExprKind::Super), self.each(&it.args, Self::argument));
                    ExprKind::Call(self.arena.alloc(Call::new(callee, &[], arguments)))
                }
            },
            E::New(it) => {
                ExprKind::New(self.call(&it.callee, &it.type_args, it.args.as_deref().unwrap_or_default(), false))
            }
            E::TaggedTpl(it) => {
                let (callee, type_arguments) = (self.expr(&it.tag), self.type_arguments(&it.type_params));
                let arguments = self.each(&it.tpl.exprs, |this, part| this.expr(part));
                ExprKind::Call(
                    self.arena.alloc(Call { is_tagged: true, ..Call::new(callee, type_arguments, arguments) }),
                )
            }
            E::OptChain(chain) => match &*chain.base {
                js::OptChainBase::Member(member) => self.member(member, chain.optional),
                js::OptChainBase::Call(it) => {
                    ExprKind::Call(self.call(&it.callee, &it.type_args, &it.args, chain.optional))
                }
            },
            E::Seq(it) => ExprKind::Sequence(self.each(&it.exprs, |this, part| this.expr(part))),
            E::Paren(it) => ExprKind::Paren(self.expr(&it.expr)),
            E::Await(it) => ExprKind::Await(self.expr(&it.arg)),
            E::Yield(it) => {
                ExprKind::Yield { value: it.arg.as_ref().map(|value| self.expr(value)), delegates: it.delegate }
            }
            E::TsAs(js::TsAsExpr { expr, type_ann, .. })
            | E::TsTypeAssertion(js::TsTypeAssertion { expr, type_ann, .. }) => {
                if span(type_ann.span()).of(self.source.text) == "const" {
                    return ExprKind::AsConst(self.expr(expr));
                }
                ExprKind::As(self.expr(expr), self.ty(type_ann))
            }
            E::TsConstAssertion(it) => ExprKind::AsConst(self.expr(&it.expr)),
            E::TsSatisfies(it) => ExprKind::Satisfies(self.expr(&it.expr), self.ty(&it.type_ann)),
            E::TsNonNull(it) => ExprKind::NonNull(self.expr(&it.expr)),
            E::TsInstantiation(it) => {
                let (callee, type_arguments) =
                    (self.expr(&it.expr), self.each(&it.type_args.params, |this, ty| this.ty(ty)));
                ExprKind::Instantiation(self.arena.alloc(Call::new(callee, type_arguments, &[])))
            }
            E::MetaProp(it) if it.kind == js::MetaPropKind::ImportMeta => ExprKind::ImportMeta,
            E::MetaProp(_) => ExprKind::NewTarget,
            E::JSXElement(it) => self.jsx(&it.opening.attrs, &it.children),
            E::JSXFragment(it) => self.jsx(&[], &it.children),
            _ => ExprKind::Other,
        }
    }

    fn literal(&self, literal: &js::Lit, at: Span) -> ExprKind<'a> {
        ExprKind::Literal(match literal {
            js::Lit::Str(_) => Literal::String(string_value(self.arena, self.source.text, at)),
            js::Lit::Bool(it) => Literal::Boolean(it.value),
            js::Lit::Num(it) => Literal::Number(it.value),
            js::Lit::BigInt(_) => Literal::BigInt(at.of(self.source.text)),
            js::Lit::Null(_) => return ExprKind::Null,
            js::Lit::Regex(_) => return ExprKind::Regex,
            js::Lit::JSXText(_) => return ExprKind::Other,
        })
    }

    fn template(&mut self, template: &js::Tpl) -> ExprKind<'a> {
        let texts = self.each(&template.quasis, |this, text| unescape(this.arena, this.arena.alloc_str(&text.raw)));
        match texts {
            [text] => ExprKind::Literal(Literal::String(text)),
            _ => ExprKind::Template(
                self.arena.alloc(Template { texts, parts: self.each(&template.exprs, |this, part| this.expr(part)) }),
            ),
        }
    }

    fn binary(&mut self, last: &js::BinExpr) -> ExprKind<'a> {
        let mut chain = smallvec::SmallVec::<[&js::BinExpr; 4]>::from_slice(&[last]);
        while let js::Expr::Bin(left) = &*chain[chain.len() - 1].left {
            chain.push(left);
        }
        chain.reverse();
        ExprKind::Binary(self.expr(&chain[0].left), self.each(&chain, |this, link| (link.op, this.expr(&link.right))))
    }

    fn argument(&mut self, argument: &js::ExprOrSpread) -> &'a Expr<'a> {
        let value = self.expr(&argument.expr);
        argument
            .spread
            .map_or(value, |dots| self.node(Span::new(span(dots).start, value.span.end), ExprKind::Spread(value)))
    }

    fn call(
        &mut self,
        callee: &js::Expr,
        type_arguments: &Option<Box<js::TsTypeParamInstantiation>>,
        arguments: &[js::ExprOrSpread],
        optional: bool,
    ) -> &'a Call<'a> {
        let (callee, type_arguments) = (self.expr(callee), self.type_arguments(type_arguments));
        let arguments = self.each(arguments, Self::argument);
        self.arena.alloc(Call { optional, ..Call::new(callee, type_arguments, arguments) })
    }

    pub(super) fn member(&mut self, member: &js::MemberExpr, optional: bool) -> ExprKind<'a> {
        let object = self.expr(&member.obj);
        let name = match &member.prop {
            js::MemberProp::Ident(name) => self.ident(name.span, &name.sym),
            js::MemberProp::PrivateName(name) => self.private_key(name).ident(),
            js::MemberProp::Computed(key) => return self.indexed(object, key, optional),
        };
        ExprKind::Member(self.arena.alloc(Access { object, name: Some(name), index: None, optional }))
    }

    pub(super) fn super_member(&mut self, member: &js::SuperPropExpr) -> ExprKind<'a> {
        let object = self.node(span(member.obj.span), ExprKind::Super);
        match &member.prop {
            js::SuperProp::Computed(key) => self.indexed(object, key, false),
            js::SuperProp::Ident(name) => {
                let name = Some(self.ident(name.span, &name.sym));
                ExprKind::Member(self.arena.alloc(Access { object, name, index: None, optional: false }))
            }
        }
    }

    fn indexed(&mut self, object: &'a Expr<'a>, key: &js::ComputedPropName, optional: bool) -> ExprKind<'a> {
        ExprKind::Member(self.arena.alloc(Access::indexed(self.arena, object, self.expr(&key.expr), optional)))
    }

    pub(super) fn name_expr(&self, name: &js::Ident) -> &'a Expr<'a> {
        let name = self.ident(name.span, &name.sym);
        self.node(name.span, ExprKind::Ident(name.text))
    }

    fn property(&mut self, property: &js::PropOrSpread) -> Property<'a> {
        let start = span(property.span()).start;
        let property = match property {
            js::PropOrSpread::Prop(property) => &**property,
            js::PropOrSpread::Spread(it) => {
                return Property::spread(start, self.expr(&it.expr));
            }
        };
        let (key, kind, function) = match property {
            js::Prop::Shorthand(name) => return self.shorthand(name, None),
            js::Prop::Assign(it) => return self.shorthand(&it.key, Some(&it.value)),
            js::Prop::KeyValue(it) => {
                let (key, value) = (self.key(&it.key), self.expr(&it.value).hosted_at(start));
                return Property::new(start, key, PropertyKind::Value, value);
            }
            js::Prop::Method(it) => (&it.key, PropertyKind::Method, &it.function),
            js::Prop::Getter(it) => (&it.key, PropertyKind::Getter, &it.function),
            js::Prop::Setter(it) => (&it.key, PropertyKind::Setter, &it.function),
        };
        let start = start.min(span(function.span).start).min(span(key.span()).start);
        let function = self.function(function, None, start);
        Property::new(start, self.key(key), kind, self.node(function.span, ExprKind::Function(function)))
    }

    pub(super) fn shorthand(&mut self, name: &js::Ident, default: Option<&js::Expr>) -> Property<'a> {
        let target = self.name_expr(name);
        let value = default.map_or(target, |default| self.with_default(target, default));
        Property::shorthand(self.ident(name.span, &name.sym), value)
    }

    pub(super) fn key(&mut self, key: &js::PropName) -> PropertyKey<'a> {
        let at = span(key.span());
        let literal = match key {
            js::PropName::Ident(name) => return PropertyKey::text(self.ident(name.span, &name.sym)),
            js::PropName::Computed(key) => return PropertyKey::from_expr(self.arena, at, self.expr(&key.expr)),
            js::PropName::Str(_) => Literal::String(string_value(self.arena, self.source.text, at)),
            js::PropName::Num(number) => Literal::Number(number.value),
            js::PropName::BigInt(_) => Literal::BigInt(at.of(self.source.text)),
        };
        PropertyKey::from_expr(self.arena, at, self.node(at, ExprKind::Literal(literal)))
    }

    pub(super) fn private_key(&self, name: &js::PrivateName) -> PropertyKey<'a> {
        PropertyKey { name: span(name.span).of(self.source.text), span: span(name.span), kind: KeyKind::Private }
    }
}
