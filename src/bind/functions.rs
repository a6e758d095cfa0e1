//! The one scope of each function and the one symbol of each class, which their place alone decides.
//!
//! Whatever declares a name with such a value notes that on the value's node. Before the scope or the symbol is made,
//! all the code that could do so is bound.

use super::{Declaration, DeclarationKind, DocSignature, EXPORT_ASSIGNMENT, Head, Scope, ScopeKind, Symbol, This};
use crate::base::{Bump, Meaning, Span};
use crate::jsdoc::{JsDoc, TagKind};
use crate::syntax::arena::{Family, Once, Slot};
use crate::syntax::ast::{
    Class, ClassMember, ClassMemberKind, Expr, ExprKind, Function, FunctionBody, Ident, Modifiers, OnClass, OnFunction,
    PropertyKey, StmtKind,
};
use smallvec::SmallVec;

pub struct FunctionContext<'a> {
    pub function: &'a Function<'a>,
    pub doc: Option<&'a JsDoc<'a>>,
    /// `None` for an arrow function.
    pub this: Option<This<'a>>,
    /// A constructor function, whose class `this` names.
    pub(super) makes_class: bool,
    body: Once<'a, Scope<'a>>,
    pub(super) head: Once<'a, Head<'a>>,
}

/// The first variable and the first member that are set to a function or a class.
#[derive(Default)]
struct Names<'a> {
    variable: Slot<'a, Symbol<'a>>,
    member: Slot<'a, Symbol<'a>>,
}

#[derive(Default)]
pub struct BoundFunction<'a> {
    names: Names<'a>,
    /// The symbol of a function's declaration.
    declared: Slot<'a, Symbol<'a>>,
    /// For a class's method, accessor or constructor: the scope of the class's side that it is on.
    pub(super) class_side: Slot<'a, Scope<'a>>,
    scope: Once<'a, Scope<'a>>,
    pub(super) overloads: Once<'a, &'a [DocSignature<'a>]>,
}

#[derive(Default)]
pub struct BoundClass<'a> {
    names: Names<'a>,
    /// The symbol of a class's declaration, which in JavaScript `const A = class {}` is too.
    declared: Slot<'a, Symbol<'a>>,
    symbol: Once<'a, Symbol<'a>>,
}

impl Family for OnFunction {
    type Of<'a> = BoundFunction<'a>;
}

impl Family for OnClass {
    type Of<'a> = BoundClass<'a>;
}

/// Notes a new declaration of `symbol` on the functions and classes that it names.
#[inline]
pub(super) fn claim<'a>(symbol: &'a Symbol<'a>, declaration: &Declaration<'a>) {
    let claim_value = |value: &'a Expr<'a>, is_member| {
        let names = match value.assigned_value().kind {
            ExprKind::Function(function) => &function.bound.names,
            ExprKind::Class(class) => &class.bound.names,
            _ => return,
        };
        let slot = if is_member { &names.member } else { &names.variable };
        if slot.get().is_none() {
            slot.set(symbol);
        }
    };
    match declaration.kind {
        DeclarationKind::Function(function) => function.bound.declared.set(symbol),
        DeclarationKind::Class(class) => class.bound.declared.set(symbol),
        DeclarationKind::Variable(..) => declaration.simple_value().into_iter().for_each(|it| claim_value(it, false)),
        DeclarationKind::Assigned(Some(value), _) => claim_value(value, true),
        DeclarationKind::Property(property) => claim_value(property.value, true),
        DeclarationKind::Defined(descriptor) => descriptor.iter().for_each(|part| claim_value(part.value, true)),
        _ => {}
    }
}

impl<'a> Scope<'a> {
    /// The scope of a function that stands in this one, or in one of its blocks.
    #[inline]
    pub fn function(&'a self, function: &'a Function<'a>) -> &'a Self {
        function.bound.scope.get_or_init(self.file.arena(), |arena| self.new_function(arena, function))
    }

    fn new_function(&'a self, arena: &'a Bump, function: &'a Function<'a>) -> &'a Self {
        let (file, names) = (self.file, &function.bound.names);
        let side = function.bound.class_side.get();
        let place = side.unwrap_or_else(|| self.settled_around(function.span.start));
        // Only now, because binding can give a function the comment of its assignment.
        let doc = file.function_doc(function);
        let constructed = constructed_class(function, doc);
        let (outer, this) = match (place.kind, constructed) {
            (ScopeKind::Member(this), _) if side.is_some() => (place, this),
            (_, Some(class)) => (place, This::Instance(class)),
            (_, None) => place.member_context(names.member.get()),
        };
        let outer = outer.with_own_name(function, constructed);
        let context = arena.alloc(FunctionContext {
            function,
            doc,
            this: (!function.is(Modifiers::ARROW)).then_some(this),
            makes_class: constructed.is_some(),
            body: Once::default(),
            head: Once::default(),
        });
        let type_params = if function.type_params.is_empty() { file.own_templates(doc) } else { function.type_params };
        outer.child(ScopeKind::Function(context), function.span, type_params)
    }

    /// The innermost scope around `position`, after binding all that may name a function or a class there.
    fn settled_around(&'a self, position: u32) -> &'a Self {
        let place = self.around(position);
        place.symbols();
        // `this.a = function () {}`
        let this = place.ancestors().find_map(|scope| match scope.kind {
            ScopeKind::Function(context) => context.this,
            ScopeKind::Member(this) => Some(this),
            _ => None,
        });
        if let Some(This::Instance(class) | This::Static(class)) = this {
            class.class();
        }
        if matches!(place.kind, ScopeKind::Module)
            && let Some(statement) = super::scope::statement_at(place.statements(), position)
            && matches!(statement.kind, StmtKind::ExportDefault(_) | StmtKind::ExportAssignment(_))
        {
            self.file.exports();
        }
        place
    }

    /// The scope around a function in this one that `member` is set to, and its `this`.
    fn member_context(&'a self, member: Option<&'a Symbol<'a>>) -> (&'a Self, This<'a>) {
        let Some((member, owner)) = member.and_then(|member| Some((member, member.parent?))) else {
            return (self, This::Other);
        };
        if member.is_instance_member() {
            let Some(class) = owner.class() else { return (self, This::Other) };
            return (class.prototype_scope(self), This::Instance(owner));
        }
        let this = match owner.class_node() {
            _ if member.is_listed() || member.name == EXPORT_ASSIGNMENT => This::Other,
            Some(_) => This::Static(owner),
            None => This::Holder(owner),
        };
        (self, this)
    }

    /// Adds the name that a function expression has for itself.
    fn with_own_name(&'a self, function: &'a Function<'a>, constructed: Option<&'a Symbol<'a>>) -> &'a Self {
        let BoundFunction { names, declared, .. } = &function.bound;
        let (Some(name), None) = (function.name, declared.get()) else { return self };
        // It has the members that are assigned to it under its other name.
        let has_members = |symbol: &&Symbol| !symbol.bound_members().is_empty();
        let symbol = constructed.or(names.variable.get().filter(has_members)).unwrap_or_else(|| {
            let (kind, key) = (DeclarationKind::Function(function), PropertyKey::text(name));
            let symbol = Symbol::new(name.text, self, None);
            symbol.append(Declaration::new(kind, self, function.host.get(), key, Modifiers::empty()));
            symbol
        });
        self.with_name(name.text, symbol, function.span)
    }

    /// For a function's scope: that of its code, which this parses.
    pub fn body(&'a self) -> &'a Self {
        let ScopeKind::Function(context @ FunctionContext { function, .. }) = self.kind else { return self };
        let FunctionBody::Block(body) = function.body else { return self };
        context.body.get_or_init(self.file.arena(), |_| {
            self.child(ScopeKind::Body(body.span, self.file.parsed.statements_of(function)), body.span, &[])
        })
    }

    /// The symbol of a class that stands in this scope, or in one of its blocks.
    ///
    /// One with no name takes that of the variable or the member that it is set to, or else an empty one.
    pub fn class_expression(&'a self, class: &'a Class<'a>) -> &'a Symbol<'a> {
        let BoundClass { names, declared, symbol } = &class.bound;
        symbol.get_or_init(self.file.arena(), |_| {
            let scope = self.settled_around(class.span.start);
            declared.get().unwrap_or_else(|| {
                let text = names.member.get().map_or("", |holder| holder.name);
                let keyword = Span::new(class.span.start, class.span.start + "class".len() as u32);
                let key = PropertyKey::text(class.name.unwrap_or(Ident { text, span: keyword }));
                let (kind, symbol) = (DeclarationKind::Class(class), Symbol::new(key.name, scope, None));
                symbol.append(Declaration::new(kind, scope, class.host.get(), key, Modifiers::empty()));
                symbol
            })
        })
    }
}

/// The symbol that a JavaScript function makes a class of, by its tag, its prototype or what it assigns to `this`.
fn constructed_class<'a>(function: &'a Function<'a>, doc: Option<&JsDoc>) -> Option<&'a Symbol<'a>> {
    let symbol = first_name(function).filter(|symbol| symbol.scope.file.is_js())?;
    let declaration = symbol.declaration(Meaning::Value)?;
    if !declaration.constructor_candidate().is_some_and(|own| std::ptr::eq(own, function)) {
        return None;
    }
    let has_tag = |kind| doc.is_some_and(|doc| doc.tag(kind).is_some());
    let is_class = has_tag(TagKind::Class)
        || !symbol.bound_instance().is_empty()
        || (!has_tag(TagKind::This) && !has_tag(TagKind::Type) && symbol.is_assigned_to_by(function));
    is_class.then_some(symbol)
}

pub(super) fn is_instance_method(function: &Function) -> bool {
    function.bound.names.member.get().is_some_and(Symbol::is_instance_member)
}

/// In `var A = (exports.B = function () {})`, that is `A`.
pub(super) fn first_name<'a>(function: &Function<'a>) -> Option<&'a Symbol<'a>> {
    let BoundFunction { names, declared, .. } = &function.bound;
    declared.get().or(names.variable.get()).or(names.member.get())
}

impl<'a> Symbol<'a> {
    /// The scopes of a function's or a method's declarations: the overloads, then the implementation.
    pub fn function_scopes(&self) -> SmallVec<[&'a Scope<'a>; 2]> {
        let scope_of = |it: &Declaration<'a>| match it.kind {
            DeclarationKind::Function(function)
            | DeclarationKind::Member(&ClassMember { kind: ClassMemberKind::Method(function), .. }) => {
                Some(it.scope.function(function))
            }
            _ => None,
        };
        self.declarations().filter_map(scope_of).collect()
    }

    /// For a class expression: the member that it is assigned to, through which other files can name it.
    pub fn held_by(&self) -> Option<&'a Symbol<'a>> {
        let class = self.class_node()?;
        self.scope.settled_around(class.span.start);
        class.bound.names.member.get()
    }
}
