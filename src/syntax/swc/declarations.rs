//! Converts declarations: variables, functions, classes, enums and namespaces.

use super::statements::{decorated, plain};
use super::{Converter, js, span};
use crate::base::Span;
use crate::syntax::arena::{Number, Once};
use crate::syntax::ast::{
    Body, Class, ClassMember, ClassMemberKind, Declarator, Enum, EnumMember, Function, FunctionBody, Ident, Modifiers,
    Namespace, NamespaceKind, Parameter, Pattern, PatternPart, PropertyKey, Stmt, StmtKind, VariableKind,
};
use crate::syntax::literals::string_value;
use crate::syntax::outline::Outline;
use crate::syntax::types::TypeNode;
use swc_core::common::Spanned;

impl<'a> Converter<'a> {
    pub(super) fn declaration(&mut self, declaration: &js::Decl, mut at: Span, exported: Modifiers) -> Stmt<'a> {
        let (is_declared, mut statement) = match declaration {
            js::Decl::Var(list) => (list.declare, self.variables(list, at)),
            js::Decl::Using(list) => (false, plain(at, self.declarators(VariableKind::Const, &list.decls, at))),
            js::Decl::Fn(it) => {
                (it.declare, plain(at, StmtKind::Function(self.function(&it.function, Some(&it.ident), at.start))))
            }
            js::Decl::Class(it) => {
                at = decorated(at, &it.class.decorators);
                (it.declare, plain(at, StmtKind::Class(self.class(&it.class, Some(&it.ident), at.start))))
            }
            js::Decl::TsEnum(it) => (
                it.declare,
                Stmt { span: at, modifiers: flag(it.is_const, Modifiers::CONST), kind: self.enumeration(it) },
            ),
            js::Decl::TsModule(it) => (it.declare, plain(at, self.module(it))),
            js::Decl::TsInterface(_) | js::Decl::TsTypeAlias(_) => {
                let read = self.outlined(declaration, Outline::statement);
                (false, read.map_or(plain(at, StmtKind::Empty), |statement| Stmt { span: at, ..statement }))
            }
        };
        statement.modifiers |= exported | flag(is_declared, Modifiers::DECLARE);
        statement
    }

    pub(super) fn variables(&mut self, list: &js::VarDecl, at: Span) -> Stmt<'a> {
        let kind = match list.kind {
            js::VarDeclKind::Var => VariableKind::Var,
            js::VarDeclKind::Let => VariableKind::Let,
            js::VarDeclKind::Const => VariableKind::Const,
        };
        plain(at, self.declarators(kind, &list.decls, at))
    }

    pub(super) fn declarators(&mut self, kind: VariableKind, list: &[js::VarDeclarator], at: Span) -> StmtKind<'a> {
        let mut host = Some(at.start);
        StmtKind::Variables(
            kind,
            self.each(list, |this, it| {
                this.declarator(&it.name, it.init.as_deref(), host.take().unwrap_or(span(it.span).start))
            }),
        )
    }

    pub(super) fn declarator(&mut self, pattern: &js::Pat, value: Option<&js::Expr>, host: u32) -> Declarator<'a> {
        let (part, ty) = self.pattern(pattern);
        Declarator { pattern: part.pattern, ty, value: value.map(|value| self.fragment(value).hosted_at(host)) }
    }

    fn pattern(&mut self, pattern: &js::Pat) -> (PatternPart<'a>, Option<&'a TypeNode<'a>>) {
        let part = |pattern| PatternPart { key: None, pattern, default: None, rest: false };
        match pattern {
            js::Pat::Ident(name) => {
                (part(Pattern::Name(self.ident(name.span, &name.sym))), self.annotation(&name.type_ann))
            }
            js::Pat::Array(it) => {
                let parts = self.each(&it.elems, |this, element| {
                    element.as_ref().map_or(part(Pattern::Hole), |it| this.pattern(it).0)
                });
                (part(Pattern::Array(unannotated(it.span, &it.type_ann), parts)), self.annotation(&it.type_ann))
            }
            js::Pat::Object(it) => {
                let parts = self.each(&it.props, Self::object_pattern_part);
                (part(Pattern::Object(unannotated(it.span, &it.type_ann), parts)), self.annotation(&it.type_ann))
            }
            js::Pat::Rest(it) => {
                let (inner, ty) = self.pattern(&it.arg);
                (PatternPart { rest: true, ..inner }, self.annotation(&it.type_ann).or(ty))
            }
            js::Pat::Assign(it) => {
                let (inner, ty) = self.pattern(&it.left);
                (PatternPart { default: Some(self.fragment(&it.right)), ..inner }, ty)
            }
            js::Pat::Expr(_) | js::Pat::Invalid(_) => (part(Pattern::Hole), None),
        }
    }

    fn object_pattern_part(&mut self, property: &js::ObjectPatProp) -> PatternPart<'a> {
        match property {
            js::ObjectPatProp::KeyValue(it) => {
                PatternPart { key: Some(self.key(&it.key)), ..self.pattern(&it.value).0 }
            }
            js::ObjectPatProp::Rest(it) => PatternPart { rest: true, ..self.pattern(&it.arg).0 },
            js::ObjectPatProp::Assign(it) => {
                let (name, default) =
                    (self.ident(it.key.span, &it.key.sym), it.value.as_ref().map(|value| self.fragment(value)));
                PatternPart { key: Some(PropertyKey::text(name)), pattern: Pattern::Name(name), default, rest: false }
            }
        }
    }

    fn parameter(&mut self, pattern: &js::Pat, at: Span, modifiers: Modifiers) -> Parameter<'a> {
        let optional = match pattern.as_assign().map_or(pattern, |with_default| &with_default.left) {
            js::Pat::Ident(name) => name.optional,
            js::Pat::Array(js::ArrayPat { optional, .. }) | js::Pat::Object(js::ObjectPat { optional, .. }) => {
                *optional
            }
            _ => false,
        };
        let start = pattern.as_rest().map_or(at.start, |rest| span(rest.dot3_token).start.min(at.start));
        let (PatternPart { pattern, default, rest, .. }, ty) = self.pattern(pattern);
        Parameter { start, modifiers: modifiers | flag(optional, Modifiers::OPTIONAL), pattern, ty, default, rest }
    }

    fn plain_parameter(&mut self, parameter: &js::Param) -> Parameter<'a> {
        self.parameter(&parameter.pat, decorated(span(parameter.span), &parameter.decorators), Modifiers::empty())
    }

    fn type_params(
        &mut self,
        list: &Option<Box<js::TsTypeParamDecl>>,
    ) -> &'a [crate::syntax::types::TypeParamNode<'a>] {
        list.as_ref().and_then(|list| self.outlined(list, Outline::type_params)).unwrap_or_default()
    }

    fn body(&mut self, at: swc_core::common::Span, statements: &[js::Stmt]) -> &'a Body<'a> {
        let at = span(at);
        self.bodies.push(at);
        let first = Some(self.statements(statements));
        self.arena.alloc(Body { span: at, first, later: Once::default() })
    }

    fn block_body(&mut self, body: Option<&js::FunctionBody>) -> FunctionBody<'a> {
        body.map_or(FunctionBody::None, |body| FunctionBody::Block(self.body(body.span, &body.stmts)))
    }

    pub(super) fn function(
        &mut self,
        function: &js::Function,
        name: Option<&js::Ident>,
        host: u32,
    ) -> &'a Function<'a> {
        self.arena.alloc(Function {
            span: span(function.span),
            host: Number::new(host),
            name: name.map(|name| self.ident(name.span, &name.sym)),
            modifiers: flag(function.is_async, Modifiers::ASYNC) | flag(function.is_generator, Modifiers::GENERATOR),
            type_params: self.type_params(&function.type_params),
            this: function.this_param.as_ref().and_then(|this| self.annotation(&this.type_ann)),
            params: self.each(&function.params, Self::plain_parameter),
            result: self.annotation(&function.return_type),
            body: self.block_body(function.body.as_ref()),
            bound: Default::default(),
        })
    }

    pub(super) fn arrow(&mut self, arrow: &js::ArrowExpr) -> &'a Function<'a> {
        self.arena.alloc(Function {
            span: span(arrow.span),
            host: Number::new(span(arrow.span).start),
            name: None,
            modifiers: Modifiers::ARROW | flag(arrow.is_async, Modifiers::ASYNC),
            type_params: self.type_params(&arrow.type_params),
            this: None,
            params: self
                .each(&arrow.params, |this, pattern| this.parameter(pattern, span(pattern.span()), Modifiers::empty())),
            result: self.annotation(&arrow.return_type),
            body: match &*arrow.body {
                js::ArrowFunctionBody::FunctionBody(body) => self.block_body(Some(body)),
                js::ArrowFunctionBody::Expr(value) => FunctionBody::Expr(self.fragment(value)),
            },
            bound: Default::default(),
        })
    }

    pub(super) fn class(&mut self, class: &js::Class, name: Option<&js::Ident>, host: u32) -> &'a Class<'a> {
        let at = span(class.span);

        let members: Vec<ClassMember> = class.body.iter().filter_map(|member| self.class_member(member)).collect();
        self.arena.alloc(Class {
            span: at,
            host: Number::new(host),
            name: name.map(|name| self.ident(name.span, &name.sym)),
            is_abstract: class.is_abstract,
            type_params: self.type_params(&class.type_params),
            extends: class.super_class.as_ref().map(|base| self.fragment(base)),
            extends_arguments: self.type_arguments(&class.super_type_params),
            implements: self.each(&class.implements, |this, ty| this.ty(ty)),
            members: self.arena.alloc_slice_copy(&members),
            bound: Default::default(),
        })
    }

    fn class_member(&mut self, member: &js::ClassMember) -> Option<ClassMember<'a>> {
        use js::ClassMember as M;
        macro_rules! modifiers {
            ($it:ident: $($field:ident => $flag:ident),*) => {
                accessibility($it.accessibility) | flag($it.is_static, Modifiers::STATIC) $(| flag($it.$field, Modifiers::$flag))*
            };
        }
        let at = span(member.span());
        let (key, modifiers, (start, kind)) = match member {
            M::Method(it) => {
                let modifiers =
                    modifiers!(it: is_abstract => ABSTRACT, is_optional => OPTIONAL, is_override => OVERRIDE);
                (self.key(&it.key), modifiers, self.method(&it.function, it.kind, at))
            }
            M::PrivateMethod(it) => {
                (self.private_key(&it.key), modifiers!(it:), self.method(&it.function, it.kind, at))
            }
            M::ClassProp(it) => {
                let modifiers = modifiers!(it: is_abstract => ABSTRACT, is_optional => OPTIONAL, is_override => OVERRIDE, readonly => READONLY, declare => DECLARE);
                (self.key(&it.key), modifiers, self.field(&it.type_ann, &it.value, decorated(at, &it.decorators)))
            }
            M::PrivateProp(it) => (
                self.private_key(&it.key),
                modifiers!(it: is_optional => OPTIONAL, readonly => READONLY),
                self.field(&it.type_ann, &it.value, at),
            ),
            M::AutoAccessor(it) => {
                let key = match &it.key {
                    js::Key::Private(name) => self.private_key(name),
                    js::Key::Public(key) => self.key(key),
                };
                let modifiers = Modifiers::ACCESSOR | modifiers!(it: is_abstract => ABSTRACT, is_override => OVERRIDE);
                (key, modifiers, self.field(&it.type_ann, &it.value, decorated(at, &it.decorators)))
            }
            M::Constructor(it) => {
                (self.key(&it.key), accessibility(it.accessibility), (at.start, self.constructor(it)))
            }
            M::StaticBlock(it) => {
                let kind = ClassMemberKind::StaticBlock(self.body(it.body.span, &it.body.stmts));
                (PropertyKey::text(Ident::default()), Modifiers::STATIC, (at.start, kind))
            }
            M::TsIndexSignature(it) => {
                let read = self.outlined(it, Outline::class_member)?;
                (
                    read.key,
                    flag(it.readonly, Modifiers::READONLY) | flag(it.is_static, Modifiers::STATIC),
                    (at.start, read.kind),
                )
            }
            M::Empty(_) => return None,
        };
        Some(ClassMember { start, modifiers, key, kind })
    }

    fn method(&mut self, function: &js::Function, kind: js::MethodKind, at: Span) -> (u32, ClassMemberKind<'a>) {
        let start = decorated(at, &function.decorators).start;
        let function = self.function(function, None, start);
        let kind = match kind {
            js::MethodKind::Method => ClassMemberKind::Method(function),
            js::MethodKind::Getter => ClassMemberKind::Getter(function),
            js::MethodKind::Setter => ClassMemberKind::Setter(function),
        };
        (start, kind)
    }

    fn field(
        &mut self,
        ty: &Option<Box<js::TsTypeAnn>>,
        value: &Option<Box<js::Expr>>,
        at: Span,
    ) -> (u32, ClassMemberKind<'a>) {
        (
            at.start,
            ClassMemberKind::Property(
                self.annotation(ty),
                value.as_ref().map(|value| self.fragment(value).hosted_at(at.start)),
            ),
        )
    }

    fn constructor(&mut self, constructor: &js::Constructor) -> ClassMemberKind<'a> {
        let params = self.each(&constructor.params, |this, parameter| match parameter {
            js::ParamOrTsParamProp::Param(parameter) => this.plain_parameter(parameter),
            js::ParamOrTsParamProp::TsParamProp(it) => {
                let modifiers = accessibility(it.accessibility)
                    | flag(it.readonly, Modifiers::READONLY)
                    | flag(it.is_override, Modifiers::OVERRIDE);
                let pattern = match it.param.clone() {
                    js::TsParamPropParam::Ident(name) => js::Pat::Ident(name),
                    js::TsParamPropParam::Assign(assignment) => js::Pat::Assign(assignment),
                };
                this.parameter(&pattern, decorated(span(it.span), &it.decorators), modifiers)
            }
        });
        let (at, body) = (span(constructor.span), self.block_body(constructor.body.as_ref()));
        let (host, modifiers) = (Number::new(at.start), Modifiers::empty());
        ClassMemberKind::Constructor(self.arena.alloc(Function {
            span: at,
            host,
            name: None,
            modifiers,
            type_params: &[],
            this: None,
            params,
            result: None,
            body,
            bound: Default::default(),
        }))
    }

    fn string_name(&self, name: &js::Str) -> Ident<'a> {
        let at = span(name.span);
        let is_bracketed = at.of(self.source.text).starts_with('[');
        Ident {
            text: if is_bracketed {
                self.arena.alloc_str(&name.value.to_string_lossy())
            } else {
                string_value(self.arena, self.source.text, at)
            },
            span: at,
        }
    }

    fn enumeration(&mut self, declaration: &js::TsEnumDecl) -> StmtKind<'a> {
        let members = self.each(&declaration.members, |this, member| EnumMember {
            key: PropertyKey::text(match &member.id {
                js::TsEnumMemberId::Ident(name) => this.ident(name.span, &name.sym),
                js::TsEnumMemberId::Str(name) => this.string_name(name),
            }),
            value: member.init.as_ref().map(|value| this.fragment(value)),
        });
        StmtKind::Enum(self.arena.alloc(Enum { name: self.ident(declaration.id.span, &declaration.id.sym), members }))
    }

    fn module(&mut self, module: &js::TsModuleDecl) -> StmtKind<'a> {
        let (name, kind) = match &module.id {
            js::TsModuleName::Ident(name) => (
                self.ident(name.span, &name.sym),
                if module.global { NamespaceKind::Global } else { NamespaceKind::Named },
            ),
            js::TsModuleName::Str(name) => (self.string_name(name), NamespaceKind::Module),
        };
        StmtKind::Namespace(self.arena.alloc(Namespace {
            name,
            kind,
            body: module.body.as_ref().and_then(|body| self.namespace_body(body)),
        }))
    }

    fn namespace_body(&mut self, body: &js::TsNamespaceBody) -> Option<&'a [Stmt<'a>]> {
        self.nested(span(body.span()), |this| match body {
            js::TsNamespaceBody::TsModuleBlock(block) => this.items(&block.body),
            js::TsNamespaceBody::TsNamespaceDecl(inner) => {
                let name = this.ident(inner.id.span, &inner.id.sym);
                let kind = StmtKind::Namespace(this.arena.alloc(Namespace {
                    name,
                    kind: NamespaceKind::Named,
                    body: this.namespace_body(&inner.body),
                }));
                this.arena.alloc_slice_copy(&[Stmt {
                    span: Span::new(name.span.start, span(inner.span).end),
                    modifiers: Modifiers::EXPORT,
                    kind,
                }])
            }
        })
    }
}

fn flag(is_set: bool, modifier: Modifiers) -> Modifiers {
    if is_set { modifier } else { Modifiers::empty() }
}

fn accessibility(written: Option<js::Accessibility>) -> Modifiers {
    match written {
        Some(js::Accessibility::Public) => Modifiers::PUBLIC,
        Some(js::Accessibility::Protected) => Modifiers::PROTECTED,
        Some(js::Accessibility::Private) => Modifiers::PRIVATE,
        None => Modifiers::empty(),
    }
}

/// swc's span of a pattern takes in its annotation.
fn unannotated(pattern: swc_core::common::Span, annotation: &Option<Box<js::TsTypeAnn>>) -> Span {
    let at = span(pattern);
    Span::new(at.start, annotation.as_ref().map_or(at.end, |annotation| span(annotation.span).start.min(at.end)))
}
