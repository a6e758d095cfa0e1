//! The members of a class, and of a constructor function: those declared, and those that `this.a =` adds.

use super::assignments::assigned_key;
use super::*;
use crate::jsdoc::{JsDoc, TagKind};
use crate::base::Meaning;
use crate::base::Span;
use crate::syntax::ast::*;
use crate::base::names::WORD_BYTES;
use crate::syntax::vector;
use crate::syntax::walk::Node;
use std::cell::OnceCell;

pub struct ClassShape<'a> {
    /// `None` for a constructor function.
    pub node: Option<&'a Class<'a>>,
    pub doc: Option<&'a JsDoc<'a>>,
    /// Holds the type parameters, and says that `this` is an instance.
    pub scope: &'a Scope<'a>,
    pub static_scope: &'a Scope<'a>,
    /// The scope of each overload, and of the implementation.
    pub constructors: &'a [&'a Scope<'a>],
    pub instance: &'a Table<'a>,
    pub has_index_signature: bool,
    /// Of the constructor's body.
    pub mentions: OnceCell<Mentions<'a>>,
}

impl<'a> Scope<'a> {
    /// The symbol of a class expression in this scope. `name` is for one that has none of its own.
    pub fn class_expression(&'a self, class: &'a Class<'a>, name: &'a str) -> &'a Symbol<'a> {
        let scope = self.innermost(class.span.start);
        scope.class_at(class.span.start, || {
            let name =
                class.name.unwrap_or(Ident { text: name, span: Span::new(class.span.start, class.span.start + 5) });
            let symbol = Symbol::new(name.text, scope, None);
            symbol.add(Declaration::new(
                DeclarationKind::Class(class),
                scope,
                class.host.get(),
                PropertyKey::text(name),
                Modifiers::empty(),
            ));
            symbol
        })
    }
}

impl<'a> Symbol<'a> {
    /// Its members, if it is a class or a constructor function. Static ones go to [`Symbol::members`].
    pub fn class(&'a self) -> Option<&'a ClassShape<'a>> {
        *self.class.get_or_init(|| {
            let declaration = self.declaration(Meaning::Value)?;
            let shape = match declaration.kind {
                DeclarationKind::Class(class) => self.bind_class(class, declaration.scope),
                _ => self.bind_constructor_function(declaration)?,
            };
            Some(&*self.scope.file.arena.alloc(shape))
        })
    }

    fn bind_class(&'a self, class: &'a Class<'a>, outer: &'a Scope<'a>) -> ClassShape<'a> {
        let file = outer.file;
        let doc = file.typing_doc(class.span.start).or_else(|| file.typing_doc(class.host.get()));
        let templates = || doc.filter(|doc| !doc.declares_types()).map_or(&[][..], |doc| file.templates(doc.tags));
        let outer = match class.name {
            Some(name) if !outer.symbol(name.text, Meaning::Value).is_some_and(|visible| visible.is(self)) => {
                let own = outer.child(ScopeKind::Own, &[]);
                own.symbols().set(name.text, self);
                own
            }
            _ => outer,
        };
        let scope = outer.child(
            ScopeKind::Member(This::Instance(self)),
            if class.type_params.is_empty() { templates() } else { class.type_params },
        );
        let static_scope = outer.child(ScopeKind::Member(This::Static(self)), &[]);
        let mut constructors = smallvec::SmallVec::<[&Scope; 2]>::new();
        for member in class.members {
            let (table, scope) = if member.modifiers.contains(Modifiers::STATIC) {
                (self.members(), static_scope)
            } else {
                (self.instance(), scope)
            };
            match member.kind {
                ClassMemberKind::Constructor(function) => {
                    constructors.push(scope.function(function, This::Instance(self), None))
                }
                ClassMemberKind::Index { .. } | ClassMemberKind::StaticBlock(_) => {}
                _ if member.key.name.is_empty() && matches!(member.key.kind, KeyKind::Computed(_)) => {}
                _ => {
                    _ = table.declare(
                        Declaration::new(
                            DeclarationKind::Member(member),
                            scope,
                            member.start,
                            member.key,
                            member.modifiers,
                        ),
                        Some(self),
                    )
                }
            }
        }
        let shape = ClassShape {
            node: Some(class),
            doc,
            scope,
            static_scope,
            constructors: file.arena.alloc_slice_copy(&constructors),
            instance: self.instance(),
            has_index_signature: class.members.iter().any(|it| matches!(it.kind, ClassMemberKind::Index { .. })),
            mentions: OnceCell::new(),
        };
        if let Some(constructor) = constructors.last() {
            self.bind_parameter_properties(constructor);
        }
        if file.is_js() {
            constructors
                .iter()
                .for_each(|constructor| self.bind_this_assignments(constructor, false, Place::Constructor));
            class.members.iter().for_each(|member| self.bind_member_body(member, &shape));
            self.bind_prototype_methods(scope);
        }
        shape
    }

    fn bind_parameter_properties(&'a self, constructor: &'a Scope<'a>) {
        let parameters = constructor.context().map_or(&[][..], |context| context.function.params);
        for (index, parameter) in parameters.iter().enumerate() {
            if let Some(name) =
                parameter.pattern.name().filter(|_| !(parameter.modifiers - Modifiers::OPTIONAL).is_empty())
            {
                let declaration = Declaration::new(
                    DeclarationKind::Parameter(index),
                    constructor,
                    parameter.start,
                    PropertyKey::text(name),
                    parameter.modifiers,
                );
                self.instance().declare(declaration, Some(self));
            }
        }
    }

    fn bind_member_body(&'a self, member: &'a ClassMember<'a>, shape: &ClassShape<'a>) {
        let is_static = member.modifiers.contains(Modifiers::STATIC);
        let (scope, this) =
            if is_static { (shape.static_scope, This::Static(self)) } else { (shape.scope, This::Instance(self)) };
        let function = match member.kind {
            ClassMemberKind::Constructor(_) => None,
            ClassMemberKind::Property(_, Some(value)) => {
                match scope.file.parsed.expr_if(value, |_| false).map(|value| value.kind) {
                    Some(ExprKind::Function(function)) if function.is(Modifiers::ARROW) => Some(function),
                    _ => None,
                }
            }
            ClassMemberKind::StaticBlock(body) => {
                let scope =
                    scope.child(ScopeKind::Body(body.span, scope.file.parsed.body(body, Modifiers::empty())), &[]);
                return self.bind_this_in(scope, true, Place::Outside);
            }
            _ => member.function(),
        };
        if let Some(function) = function.filter(|function| self.may_add_member(function, is_static)) {
            self.bind_this_assignments(scope.function(function, this, None), is_static, Place::Method);
        }
    }

    fn bind_constructor_function(&'a self, declaration: &'a Declaration<'a>) -> Option<ClassShape<'a>> {
        let (outer, file) = (declaration.scope, declaration.scope.file);
        let is_method = matches!(declaration.kind, DeclarationKind::Property(_) | DeclarationKind::Member(_))
            || (matches!(declaration.kind, DeclarationKind::Assigned(..))
                && !declaration.modifiers.contains(Modifiers::STATIC)
                && self.name != "default");
        let function = declaration.function().filter(|it| {
            file.is_js() && !is_method && !it.is(Modifiers::ARROW | Modifiers::ASYNC | Modifiers::GENERATOR)
        })?;
        let doc = file.function_doc(function);
        let has_tag = |kind| doc.is_some_and(|doc| doc.tag(kind).is_some());
        let is_declared_class = has_tag(TagKind::Class) || self.has_prototype_members();
        if !is_declared_class
            && (has_tag(TagKind::This) || has_tag(TagKind::Type) || !self.may_add_member(function, false))
        {
            return None;
        }
        let templates = doc.filter(|doc| !doc.declares_types()).map_or(&[][..], |doc| file.templates(doc.tags));
        let outer = outer.innermost(function.span.start);
        let scope = outer.child(ScopeKind::Member(This::Instance(self)), templates);
        let constructor = scope.function_with(function, doc, &[], This::Instance(self), None);
        self.bind_this_assignments(constructor, false, Place::Constructor);
        self.bind_prototype_methods(scope);
        let (static_scope, constructors) =
            (outer.child(ScopeKind::Member(This::Static(self)), &[]), file.arena.alloc_slice_copy(&[constructor]));
        (is_declared_class || self.has_prototype_members()).then(|| ClassShape {
            node: None,
            doc,
            scope,
            static_scope,
            constructors,
            instance: self.instance(),
            has_index_signature: false,
            mentions: OnceCell::new(),
        })
    }

    fn bind_prototype_methods(&'a self, scope: &'a Scope<'a>) {
        let is_on_prototype = |it: &&Declaration| {
            matches!(it.kind, DeclarationKind::Assigned(_, Place::Outside) | DeclarationKind::Property(_))
        };
        let methods: Vec<_> = self
            .instance()
            .iter()
            .flat_map(Symbol::declarations)
            .filter(is_on_prototype)
            .filter_map(Declaration::function)
            .collect();
        for function in methods.into_iter().filter(|it| !it.is(Modifiers::ARROW) && self.may_add_member(it, false)) {
            self.bind_this_assignments(scope.function(function, This::Instance(self), None), false, Place::Method);
        }
    }

    /// Reads a function's text for an assignment to `this` that could change the class, so that most are never parsed.
    fn may_add_member(&'a self, function: &Function<'a>, is_static: bool) -> bool {
        let file = self.scope.file;
        let table = if is_static { self.members() } else { self.instance() };
        let may_add = |rest: &str| {
            let before = file.text[..file.text.len() - rest.len() - "this".len()].trim_ascii_end();
            let Some(rest) = rest.trim_ascii_start().strip_prefix('.') else {
                let is_alias = before.ends_with('=') && !before.ends_with("==") && !rest.starts_with(['[', '.']);
                let is_indexed =
                    rest.starts_with('[') && rest.find(']').is_some_and(|end| is_assigned(&rest[end + 1..]));
                return is_alias || is_indexed;
            };
            let (name, after) =
                rest.split_at(rest.bytes().take_while(|&byte| WORD_BYTES[byte as usize] || byte >= 0x80).count());
            let is_documented = before.ends_with("*/");
            (is_assigned(after) || (is_documented && after.starts_with([';', '\n', '\r'])))
                && (is_documented || !table.get(name).is_some_and(is_settled))
        };
        file.parsed.mentions(function.span, "this", may_add)
    }

    fn bind_this_assignments(&'a self, function_scope: &'a Scope<'a>, is_static: bool, place: Place) {
        let Some(context) = function_scope.context() else { return };
        if place != Place::Constructor || self.may_add_member(context.function, is_static) {
            self.bind_this_in(function_scope.body(), is_static, place);
        }
    }

    fn bind_this_in(&'a self, scope: &'a Scope<'a>, is_static: bool, place: Place) {
        let file = scope.file;
        let (table, modifiers) =
            if is_static { (self.members(), Modifiers::STATIC) } else { (self.instance(), Modifiers::empty()) };
        let declare = |kind, at, key: PropertyKey<'a>| {
            let is_declared = table.get(key.name).is_some_and(|it| {
                it.declarations()
                    .any(|it| matches!(it.kind, DeclarationKind::Member(member) if member.function().is_some()))
            });
            if !key.name.is_empty() && !is_declared {
                table.declare(Declaration::new(kind, scope, at, key, modifiers), Some(self));
            }
        };
        let is_this = |expr: &Expr| match expr.kind {
            ExprKind::Ident(name) => {
                let declaration = scope
                    .symbol(name, Meaning::Value)
                    .filter(|it| it.scope.container().is(scope))
                    .and_then(|it| it.declaration(Meaning::Value));
                declaration
                    .and_then(Declaration::simple_value)
                    .is_some_and(|value| matches!(value.kind, ExprKind::This))
            }
            kind => matches!(kind, ExprKind::This),
        };
        let assign = |target: &'a Expr<'a>, value, at| {
            if let ExprKind::Member(access) = target.kind
                && is_this(access.object)
                && let Some(key) = assigned_key(file, access)
            {
                declare(DeclarationKind::Assigned(value, place), at, key);
            }
        };
        let mut visit = |node: Node<'a>| {
            match node {
                Node::Expr(expr) if !vector::contains(file.text, expr.span, b"=") => return false,
                Node::Stmt(&Stmt { kind: StmtKind::Expr(expr), span, .. })
                    if matches!(expr.kind, ExprKind::Member(_)) =>
                {
                    if file
                        .typing_doc(span.start)
                        .is_some_and(|doc| doc.tag(TagKind::Type).is_some() || doc.tag(TagKind::Member).is_some())
                    {
                        assign(expr, None, span.start);
                    }
                }
                Node::Expr(expr) => match expr.kind {
                    ExprKind::Assign(AssignOp::Assign, target, value) => assign(target, Some(value), expr.span.start),
                    ExprKind::Function(arrow)
                        if arrow.is(Modifiers::ARROW) && self.may_add_member(arrow, is_static) =>
                    {
                        let place = if place == Place::Constructor { Place::ConstructorCallback } else { place };
                        self.bind_this_in(scope.function(arrow, This::Any, None).body(), is_static, place);
                    }
                    _ => {}
                },
                Node::Stmt(_) => {}
            }
            true
        };
        if let Some(FunctionBody::Expr(value)) = scope.context().map(|context| context.function.body) {
            Node::Expr(file.parsed.expr(value)).descend(&file.parsed, &mut visit);
        }
        scope.statements().iter().for_each(|statement| Node::Stmt(statement).descend(&file.parsed, &mut visit));
    }
}

fn is_assigned(rest: &str) -> bool {
    matches!(rest.trim_ascii_start().as_bytes(), [b'=', next, ..] if *next != b'=')
}

/// Whether a member's type is decided, whatever methods assign to it.
fn is_settled(member: &Symbol) -> bool {
    member.declarations().any(|declaration| match declaration.kind {
        DeclarationKind::Assigned(value, place) => {
            let is_nullish = value.map(Expr::assigned_value).is_some_and(|it| {
                matches!(it.kind, ExprKind::Null | ExprKind::Ident("undefined") | ExprKind::Unary(UnaryOp::Void, _))
            });
            (place == Place::Constructor && !is_nullish)
                || declaration.typing_doc().is_some_and(|doc| doc.tag(TagKind::Type).is_some())
        }
        _ => true,
    })
}
