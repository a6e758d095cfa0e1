//! The members of a class, and of a constructor function: those declared, and those that `this.a =` adds.

use super::{AssignedIn, Declaration, DeclarationKind, Scope, ScopeKind, Symbol, Table, This};
use crate::base::{Meaning, Span};
use crate::jsdoc::JsDoc;
use crate::syntax::arena::Slot;
use crate::syntax::ast::{Class, ClassMember, ClassMemberKind, ExprKind, KeyKind, Modifiers, PropertyKey};
use smallvec::SmallVec;

pub struct ClassShape<'a> {
    pub symbol: &'a Symbol<'a>,
    /// `None` for a constructor function.
    pub node: Option<&'a Class<'a>>,
    pub doc: Option<&'a JsDoc<'a>>,
    /// Holds the type parameters, and says that `this` is an instance.
    pub scope: &'a Scope<'a>,
    pub static_scope: &'a Scope<'a>,
    /// The scope of each overload, and of the implementation.
    pub constructors: &'a [&'a Scope<'a>],
    pub static_blocks: &'a [&'a Scope<'a>],
    pub instance: &'a Table<'a>,
    pub has_index_signature: bool,
    /// See [`ClassShape::prototype_scope`].
    prototype_scopes: Slot<'a, PrototypeScope<'a>>,
}

struct PrototypeScope<'a> {
    scope: &'a Scope<'a>,
    next: Option<&'a PrototypeScope<'a>>,
}

impl<'a> ClassShape<'a> {
    /// The scope of what the code in `lexical` puts on the prototype. It sees the class's type parameters too.
    /// For code inside the class, that is `lexical` itself.
    pub(super) fn prototype_scope(&self, lexical: &'a Scope<'a>) -> &'a Scope<'a> {
        let is_it = |scope: &&Scope| scope.parent.is_some_and(|parent| parent.is(lexical));
        let others = std::iter::successors(self.prototype_scopes.get(), |it| it.next).map(|it| it.scope);
        [self.scope].into_iter().chain(others).find(is_it).unwrap_or(lexical)
    }

    /// Makes the scopes that [`ClassShape::prototype_scope`] finds. Only type parameters call for one.
    fn add_prototype_scopes(&self, declarations: &[&'a Declaration<'a>]) {
        for declaration in declarations.iter().filter(|_| !self.scope.type_params.is_empty()) {
            let lexical = declaration.scope.innermost(declaration.key.span.start);
            if self.prototype_scope(lexical).is(lexical) {
                let scope = lexical.child(self.scope.kind, Span::default(), self.scope.type_params);
                let next = self.prototype_scopes.get();
                self.prototype_scopes.set(scope.file.bump().alloc(PrototypeScope { scope, next }));
            }
        }
    }
}

impl<'a> Symbol<'a> {
    /// Its members, if it is a class or a constructor function. Static ones are its [`Symbol::members`].
    #[inline]
    pub fn class(&'a self) -> Option<&'a ClassShape<'a>> {
        let file = self.scope.file;
        if !file.is_js() && self.class_node().is_none() {
            return None;
        }
        let shape = self.class.get_or_fill(
            file.arena(),
            |arena| self.shape().map_or(&None, |shape| arena.alloc(Some(shape))),
            |shape| shape.iter().filter(|shape| shape.is_own()).for_each(|shape| self.bind_members(shape)),
        );
        shape.as_ref()
    }

    fn shape(&'a self) -> Option<ClassShape<'a>> {
        let declaration = self.declaration(Meaning::Value)?;
        match declaration.kind {
            DeclarationKind::Class(class) => Some(self.class_shape(class, declaration.scope)),
            _ => self.function_shape(declaration.scope.function(declaration.constructor_candidate()?)),
        }
    }

    fn class_shape(&'a self, class: &'a Class<'a>, outer: &'a Scope<'a>) -> ClassShape<'a> {
        let file = outer.file;
        let doc = file.typing_doc(class.span.start).or_else(|| file.typing_doc(class.host.get()));
        let type_params = if class.type_params.is_empty() { file.own_templates(doc) } else { class.type_params };
        let inside = Span::new(class.members.first().map_or(class.span.end, |first| first.start), class.span.end);
        let outer = match (class.name, outer.innermost(class.span.start)) {
            (Some(name), outer) if !outer.symbol(name.text, Meaning::Value).is_some_and(|visible| visible.is(self)) => {
                outer.with_name(name.text, self, inside)
            }
            (_, outer) => outer,
        };
        let scope = outer.child(ScopeKind::Member(This::Instance(self)), inside, type_params);
        let static_scope = outer.child(ScopeKind::Member(This::Static(self)), inside, &[]);
        let (mut constructors, mut has_index_signature) = (SmallVec::<[&Scope; 2]>::new(), false);
        for member in class.members {
            if let Some(function) = member.function() {
                function.bound.class_side.set(if is_static(member) { static_scope } else { scope });
            }
            match member.kind {
                ClassMemberKind::Constructor(function) => constructors.push(scope.function(function)),
                ClassMemberKind::Index { .. } => has_index_signature = true,
                _ => {}
            }
        }
        let static_block = |member: &ClassMember<'a>| {
            let ClassMemberKind::StaticBlock(body) = member.kind else { return None };
            Some(static_scope.child(
                ScopeKind::Body(body.span, file.parsed.body(body, Modifiers::empty())),
                body.span,
                &[],
            ))
        };
        let static_blocks: SmallVec<[&Scope; 2]> = class.members.iter().filter_map(static_block).collect();
        ClassShape {
            symbol: self,
            node: Some(class),
            static_blocks: file.bump().alloc_slice_copy(&static_blocks),
            doc,
            scope,
            static_scope,
            constructors: file.bump().alloc_slice_copy(&constructors),
            instance: self.table(false),
            has_index_signature,
            prototype_scopes: Slot::default(),
        }
    }

    fn function_shape(&'a self, constructor: &'a Scope<'a>) -> Option<ClassShape<'a>> {
        let context = constructor.context().filter(|context| context.makes_class)?;
        let This::Instance(first) = context.this? else { return None };
        // In `var A = (exports.B = function () {})`, `B` has the members of `A`.
        if !first.is(self) {
            return Some(ClassShape { symbol: self, prototype_scopes: Slot::default(), ..*first.class()? });
        }
        let outer = constructor.ancestors().skip(1).find(|scope| !matches!(scope.kind, ScopeKind::Own))?;
        Some(ClassShape {
            symbol: self,
            node: None,
            static_blocks: &[],
            doc: context.doc,
            scope: outer.child(ScopeKind::Member(This::Instance(self)), Span::default(), constructor.type_params),
            static_scope: outer.child(ScopeKind::Member(This::Static(self)), Span::default(), &[]),
            constructors: outer.file.bump().alloc_slice_copy(&[constructor]),
            instance: self.table(false),
            has_index_signature: false,
            prototype_scopes: Slot::default(),
        })
    }

    fn bind_members(&'a self, shape: &ClassShape<'a>) {
        let on_prototype: Vec<_> = shape.instance.iter().flat_map(Symbol::declarations).collect();
        debug_assert!(on_prototype.iter().all(|declaration| declaration.is_on_prototype()));
        shape.add_prototype_scopes(&on_prototype);
        let members = shape.node.map_or(&[][..], |class| class.members);
        members.iter().for_each(|member| self.bind_member(member, shape));
        if let Some(constructor) = shape.constructors.last() {
            self.bind_parameter_properties(constructor);
        }
        if !self.scope.file.is_js() {
            return;
        }
        for context in shape.constructors.iter().filter_map(|constructor| constructor.context()) {
            self.bind_this_in_function(shape.scope, context.function, false, AssignedIn::Constructor);
        }
        members.iter().for_each(|member| self.bind_member_body(member, shape));
        for declaration in on_prototype {
            if let Some(method) = declaration.function().filter(|it| !it.is(Modifiers::ARROW)) {
                self.bind_this_in_function(declaration.scope, method, false, AssignedIn::Method);
            }
        }
    }

    fn bind_member(&'a self, member: &'a ClassMember<'a>, shape: &ClassShape<'a>) {
        use ClassMemberKind::{Constructor, Index, StaticBlock};
        let has_no_name = member.key.name.is_empty() && matches!(member.key.kind, KeyKind::Computed(_));
        if has_no_name || matches!(member.kind, Constructor(_) | Index { .. } | StaticBlock(_)) {
            return;
        }
        let (kind, scope) = (DeclarationKind::Member(member), shape.side_of(member));
        let declaration = Declaration::new(kind, scope, member.start, member.key, member.modifiers);
        self.table(is_static(member)).declare(declaration, Some(self));
    }

    fn bind_parameter_properties(&'a self, constructor: &'a Scope<'a>) {
        let parameters = constructor.context().map_or(&[][..], |context| context.function.params);
        for (index, parameter) in parameters.iter().enumerate() {
            if !(parameter.modifiers - Modifiers::OPTIONAL).is_empty()
                && let Some(name) = parameter.pattern.name()
            {
                let (kind, key) = (DeclarationKind::Parameter(index), PropertyKey::text(name));
                let declaration = Declaration::new(kind, constructor, parameter.start, key, parameter.modifiers);
                self.table(false).declare(declaration, Some(self));
            }
        }
    }

    fn bind_member_body(&'a self, member: &'a ClassMember<'a>, shape: &ClassShape<'a>) {
        let (scope, parsed) = (shape.side_of(member), &self.scope.file.parsed);
        let function = match member.kind {
            ClassMemberKind::Constructor(_) => None,
            ClassMemberKind::Property(_, Some(value)) => match parsed.expr_if(value, |_| false).map(|it| it.kind) {
                Some(ExprKind::Function(function)) if function.is(Modifiers::ARROW) => Some(function),
                _ => None,
            },
            ClassMemberKind::StaticBlock(body) => {
                let is_it = |block: &&&Scope| matches!(block.kind, ScopeKind::Body(span, _) if span == body.span);
                return shape
                    .static_blocks
                    .iter()
                    .filter(is_it)
                    .for_each(|block| self.bind_this_in(block, true, AssignedIn::Outside));
            }
            _ => member.function(),
        };
        if let Some(function) = function {
            self.bind_this_in_function(scope, function, is_static(member), AssignedIn::Method);
        }
    }
}

impl<'a> ClassShape<'a> {
    /// Whether its members are its symbol's, and not those of another name for the same function.
    fn is_own(&self) -> bool {
        matches!(self.scope.kind, ScopeKind::Member(This::Instance(owner)) if owner.is(self.symbol))
    }

    fn side_of(&self, member: &ClassMember) -> &'a Scope<'a> {
        if is_static(member) { self.static_scope } else { self.scope }
    }
}

fn is_static(member: &ClassMember) -> bool {
    member.modifiers.contains(Modifiers::STATIC)
}
