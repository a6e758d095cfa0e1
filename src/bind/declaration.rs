//! One declaration of a name, and what its syntax and JSDoc say about it.

use super::functions::is_instance_method;
use super::{Origin, Scope, Symbol, Typedef};
use crate::base::Meaning;
use crate::jsdoc::{JsDoc, TagKind};
use crate::syntax::arena::Slot;
use crate::syntax::ast::{
    Class, ClassMember, ClassMemberKind, Declarator, Enum, Expr, ExprKind, Function, Imported, Loop, Modifiers,
    Namespace, Pattern, Property, PropertyKey, PropertyKind, Stmt, StmtKind, TypeDeclaration, VariableKind,
};
use crate::syntax::types::{ModuleRef, TypeNode};

pub struct Declaration<'a> {
    pub kind: DeclarationKind<'a>,
    /// Where its types and values are written.
    pub scope: &'a Scope<'a>,
    /// The place that its comments come before.
    pub at: u32,
    pub key: PropertyKey<'a>,
    pub modifiers: Modifiers,
    /// Unique in its file, and small. It may differ from run to run: nothing is ordered by it.
    pub index: u32,
    pub(super) next: Slot<'a, Declaration<'a>>,
}

#[derive(Clone, Copy)]
pub enum DeclarationKind<'a> {
    /// The name may be one of a pattern's.
    Variable(VariableKind, &'a Declarator<'a>),
    LoopVariable(&'a Loop<'a>, &'a Declarator<'a>),
    Caught(&'a Declarator<'a>),
    /// Of the function whose scope it is in. For a class's member: a parameter property.
    Parameter(usize),
    Function(&'a Function<'a>),
    Class(&'a Class<'a>),
    Interface(&'a TypeDeclaration<'a>),
    TypeAlias(&'a TypeDeclaration<'a>),
    Typedef(&'a Typedef<'a>),
    Enum(&'a Enum<'a>),
    EnumMember(&'a Enum<'a>, usize),
    /// With the scope of its block.
    Namespace(&'a Namespace<'a>, &'a Scope<'a>),
    /// The `A` of `@typedef A.B`.
    TypedefNamespace,
    Import(&'a ImportBinding<'a>),
    /// Another name for what a dotted name means: `import a = b.c`, or an entry of an export list.
    Alias(&'a [&'a str]),
    Member(&'a ClassMember<'a>),
    /// `a.b = value`, or `a.b;` under a `@type`.
    Assigned(Option<&'a Expr<'a>>, AssignedIn),
    /// `Object.defineProperty(a, "b", descriptor)`
    Defined(&'a [Property<'a>]),
    /// A property of an object literal that is assigned to a prototype or to `module.exports`.
    Property(&'a Property<'a>),
}

/// Where an assignment that declares a member stands.
#[derive(Clone, Copy, PartialEq)]
pub enum AssignedIn {
    Constructor,
    /// In an arrow function in the constructor.
    ConstructorCallback,
    Method,
    Outside,
}

pub struct ImportBinding<'a> {
    pub from: ModuleRef<'a>,
    pub imported: Imported<'a>,
    pub type_only: bool,
}

impl<'a> Declaration<'a> {
    pub(super) fn new(
        kind: DeclarationKind<'a>,
        scope: &'a Scope<'a>,
        at: u32,
        key: PropertyKey<'a>,
        modifiers: Modifiers,
    ) -> Self {
        Declaration {
            kind,
            scope,
            at,
            key,
            modifiers,
            index: scope.file.next_declaration_index(),
            next: Slot::default(),
        }
    }

    pub fn origin(&self) -> Origin<'a> {
        let tag = if let DeclarationKind::Typedef(typedef) = self.kind { Some(typedef.tag()) } else { None };
        Origin { file: Some(self.scope.file), at: self.at, name_at: self.key.span.start, tag }
    }

    pub fn is_alias(&self) -> bool {
        matches!(self.kind, DeclarationKind::Import(_) | DeclarationKind::Alias(_))
    }

    pub fn has(&self, meaning: Meaning) -> bool {
        self.meanings() & bit(meaning) != 0
    }

    pub(super) fn meanings(&self) -> u32 {
        use DeclarationKind::{
            Alias, Class, Enum, EnumMember, Import, Interface, Namespace, TypeAlias, Typedef, TypedefNamespace,
        };
        let [ty, value, namespace] = [Meaning::Type, Meaning::Value, Meaning::Namespace].map(bit);
        match self.kind {
            Interface(_) | TypeAlias(_) | Typedef(_) => ty,
            Class(_) | EnumMember(..) => ty | value,
            Enum(_) | Import(_) | Alias(_) => ty | value | namespace,
            Namespace(it, _) if it.body.is_some_and(has_only_types) => namespace,
            Namespace(..) => value | namespace,
            TypedefNamespace => namespace,
            _ => value,
        }
    }

    /// The comment that gives it types.
    pub fn typing_doc(&self) -> Option<&'a JsDoc<'a>> {
        let file = self.scope.file;
        // `const /** @type {A} */ a = b`
        let on_name = if matches!(self.kind, DeclarationKind::Variable(..)) {
            file.typing_doc(self.key.span.start)
        } else {
            None
        };
        on_name.or_else(|| file.typing_doc(self.at))
    }

    /// The type that is written for a variable or a property. Its names belong to the [`Declaration::value_scope`].
    pub fn annotation(&self) -> Option<&'a TypeNode<'a>> {
        let written = match self.kind {
            DeclarationKind::Variable(_, variable)
            | DeclarationKind::LoopVariable(_, variable)
            | DeclarationKind::Caught(variable) => variable.ty,
            DeclarationKind::Member(ClassMember { kind: ClassMemberKind::Property(ty, _), .. }) => *ty,
            DeclarationKind::Assigned(..) | DeclarationKind::Property(_) => None,
            _ => return None,
        };
        written.or_else(|| {
            let (file, doc) = (self.scope.file, Some(self.typing_doc()?));
            let is_variable = matches!(self.kind, DeclarationKind::Variable(..));
            let as_member = || if is_variable { None } else { file.doc_type(doc, TagKind::Member) };
            file.doc_type(doc, TagKind::Type).or_else(as_member).filter(|ty| !file.is_const_tag(ty))
        })
    }

    /// Where its types and values are looked up. A prototype's members see the class's type parameters.
    pub fn value_scope(&self, symbol: &'a Symbol<'a>) -> &'a Scope<'a> {
        let lexical = self.scope.innermost(self.key.span.start);
        if self.is_on_prototype()
            && symbol.is_instance_member()
            && let Some(class) = symbol.parent.and_then(Symbol::class)
        {
            return class.prototype_scope(lexical);
        }
        lexical
    }

    /// For an instance's member: whether it is declared outside the class.
    pub(super) fn is_on_prototype(&self) -> bool {
        use DeclarationKind::{Assigned, Defined, Property};
        matches!(self.kind, Assigned(_, AssignedIn::Outside) | Property(_) | Defined(_))
    }

    /// Its function, if `new` could call that and it is no method.
    pub(super) fn constructor_candidate(&self) -> Option<&'a Function<'a>> {
        let is_method = match self.kind {
            DeclarationKind::Property(_) | DeclarationKind::Member(_) => true,
            DeclarationKind::Assigned(..) => !self.modifiers.contains(Modifiers::STATIC) && self.key.name != "default",
            _ => false,
        };
        if is_method || !self.scope.file.is_js() {
            return None;
        }
        self.function()
            .filter(|it| !it.is(Modifiers::ARROW | Modifiers::ASYNC | Modifiers::GENERATOR) && !is_instance_method(it))
    }

    /// What it is set to, if that is at hand or `is_wanted` takes its text.
    pub fn value_if(&self, is_wanted: impl FnOnce(&str) -> bool) -> Option<&'a Expr<'a>> {
        match self.kind {
            DeclarationKind::Variable(_, Declarator { pattern: Pattern::Name(_), value: Some(value), .. })
            | DeclarationKind::Member(ClassMember { kind: ClassMemberKind::Property(_, Some(value)), .. }) => {
                self.scope.file.parsed.expr_if(value, is_wanted)
            }
            DeclarationKind::Assigned(value, _) => value,
            DeclarationKind::Property(property)
                if matches!(property.kind, PropertyKind::Value | PropertyKind::Method) =>
            {
                Some(property.value)
            }
            _ => None,
        }
    }

    pub fn value(&self) -> Option<&'a Expr<'a>> {
        self.value_if(|_| true)
    }

    /// The value, if it can be a function, a class or a name, which the outline always has at hand.
    pub fn simple_value(&self) -> Option<&'a Expr<'a>> {
        self.value_if(|_| false).map(Expr::assigned_value)
    }

    /// The function that it declares or is set to.
    pub fn function(&self) -> Option<&'a Function<'a>> {
        match (self.kind, self.simple_value().map(|value| value.kind)) {
            (DeclarationKind::Function(function), _) | (_, Some(ExprKind::Function(function))) => Some(function),
            _ => None,
        }
    }
}

fn has_only_types(body: &[Stmt]) -> bool {
    body.iter().all(|statement| match statement.kind {
        StmtKind::Interface(_) | StmtKind::TypeAlias(_) | StmtKind::Import(_) | StmtKind::Empty => true,
        StmtKind::Namespace(inner) => inner.body.is_none_or(has_only_types),
        _ => false,
    })
}

pub(super) const fn bit(meaning: Meaning) -> u32 {
    1 << meaning as u8
}
