//! A name with all of its declarations.

use super::{ClassShape, Scope, Table};
use crate::infer::Memo;
use crate::jsdoc::JsDoc;
use crate::base::Meaning;
use crate::syntax::ast::*;
use crate::syntax::types::{Definition, Module, Origin};
use std::cell::{Cell, OnceCell};

pub struct Symbol<'a> {
    pub name: &'a str,
    pub scope: &'a Scope<'a>,
    /// The namespace, enum, class, function or object that it is a member of.
    pub parent: Option<&'a Symbol<'a>>,
    first: Cell<Option<&'a Declaration<'a>>>,
    last: Cell<Option<&'a Declaration<'a>>>,
    /// A bit for each [`Meaning`].
    meanings: Cell<u8>,
    /// An import with the name of a local declaration: `const A = require("a")` beside `@typedef {B} A`.
    pub(super) namesake: Cell<Option<&'a Symbol<'a>>>,
    /// An entry of an export list, which gives the code around it no name.
    pub(super) is_listed: Cell<bool>,
    /// For a class expression: the member that it is assigned to, through which other files can name it.
    pub held_by: Cell<Option<&'a Symbol<'a>>>,
    members: OnceCell<&'a Table<'a>>,
    instance: OnceCell<&'a Table<'a>>,
    pub(super) class: OnceCell<Option<&'a ClassShape<'a>>>,
    /// The type of its value.
    pub memo: Memo<'a>,
    /// Its name in the output, with the number of the run that gave it.
    pub output_name: Cell<(u32, &'a str)>,
}

pub struct Declaration<'a> {
    pub kind: DeclarationKind<'a>,
    /// Where its types and values are written.
    pub scope: &'a Scope<'a>,
    /// The place that its comments come before.
    pub at: u32,
    pub key: PropertyKey<'a>,
    pub modifiers: Modifiers,
    /// The number of the last run that put it in the output.
    pub emitted: Cell<u32>,
    /// For a type: its parts, ready for inference.
    pub definition: OnceCell<Option<(&'a Definition<'a>, &'a Scope<'a>)>>,
    next: Cell<Option<&'a Declaration<'a>>>,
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
    Assigned(Option<&'a Expr<'a>>, Place),
    /// `Object.defineProperty(a, "b", descriptor)`
    Defined(&'a [Property<'a>]),
    /// A property of an object literal that is assigned to a prototype or to `module.exports`.
    Property(&'a Property<'a>),
}

/// Where an assignment that declares a member stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Constructor,
    /// In an arrow function in the constructor.
    ConstructorCallback,
    Method,
    Outside,
}

pub struct ImportBinding<'a> {
    pub from: Module<'a>,
    pub imported: Imported<'a>,
    pub type_only: bool,
}

/// A `@typedef`, a `@callback` or an `@enum`.
pub struct Typedef<'a> {
    pub doc: &'a JsDoc<'a>,
    /// Of its tag.
    pub index: u32,
    pub(super) definition: OnceCell<&'a Definition<'a>>,
}

impl<'a> Declaration<'a> {
    pub fn new(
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
            emitted: Cell::new(0),
            definition: OnceCell::new(),
            next: Cell::new(None),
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

    fn meanings(&self) -> u8 {
        use DeclarationKind::*;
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

const fn bit(meaning: Meaning) -> u8 {
    1 << meaning as u8
}

impl<'a> Symbol<'a> {
    pub fn new(name: &'a str, scope: &'a Scope<'a>, parent: Option<&'a Symbol<'a>>) -> &'a Self {
        scope.file.arena.alloc(Symbol {
            name,
            scope,
            parent,
            first: Cell::new(None),
            last: Cell::new(None),
            meanings: Cell::new(0),
            namesake: Cell::new(None),
            is_listed: Cell::new(false),
            held_by: Cell::new(None),
            members: OnceCell::new(),
            instance: OnceCell::new(),
            class: OnceCell::new(),
            memo: Memo::default(),
            output_name: Cell::new((0, "")),
        })
    }

    pub(super) fn add(&self, declaration: Declaration<'a>) -> &'a Declaration<'a> {
        let declaration = &*self.scope.file.arena.alloc(declaration);
        self.meanings.set(self.meanings.get() | declaration.meanings());
        match self.last.replace(Some(declaration)) {
            Some(last) => last.next.set(Some(declaration)),
            None => self.first.set(Some(declaration)),
        }
        declaration
    }

    pub fn is(&self, other: &Symbol) -> bool {
        std::ptr::addr_eq(self, other)
    }

    pub fn declarations(&self) -> impl Iterator<Item = &'a Declaration<'a>> + Clone + use<'a> {
        std::iter::successors(self.first.get(), |declaration| declaration.next.get())
    }

    pub fn declaration(&self, meaning: Meaning) -> Option<&'a Declaration<'a>> {
        let first = self.first.get().filter(|_| self.has(meaning))?;
        if first.next.get().is_none() {
            return Some(first);
        }
        let mut candidates = self.declarations().filter(|declaration| declaration.has(meaning));
        // A namespace only adds to a function, a class or an enum.
        candidates.clone().find(|it| !matches!(it.kind, DeclarationKind::Namespace(..))).or_else(|| candidates.next())
    }

    pub fn has(&self, meaning: Meaning) -> bool {
        self.meanings.get() & bit(meaning) != 0
    }

    pub fn import(&self) -> Option<&'a ImportBinding<'a>> {
        if let DeclarationKind::Import(import) = self.first.get()?.kind { Some(import) } else { None }
    }

    pub fn is_module(&'a self) -> bool {
        self.name.is_empty() && self.scope.file.module().is(self)
    }

    /// A namespace's exports, an enum's members, static members, and assigned properties.
    pub fn members(&self) -> &'a Table<'a> {
        self.members.get_or_init(|| Table::new(self.scope.file.arena))
    }

    /// As [`Symbol::members`], but a class's own are there only after [`Symbol::class`].
    pub fn member_list(&self) -> impl Iterator<Item = &'a Symbol<'a>> + use<'a> {
        self.members.get().copied().into_iter().flat_map(Table::iter)
    }

    pub fn member(&self, name: &str) -> Option<&'a Symbol<'a>> {
        self.members.get()?.get(name)
    }

    /// The members of a class's instances. Use it through [`Symbol::class`].
    pub(super) fn instance(&self) -> &'a Table<'a> {
        self.instance.get_or_init(|| Table::new(self.scope.file.arena))
    }

    pub(super) fn has_prototype_members(&self) -> bool {
        self.instance.get().is_some_and(|table| table.iter().next().is_some())
    }
}
