//! Scopes, and looking a name up through them.

use super::{File, Symbol, Table};
use crate::jsdoc::JsDoc;
use crate::base::Meaning;
use crate::base::Span;
use crate::syntax::ast::*;
use crate::syntax::types::{Signature, Ty, Type, TypeParam};
use bumpalo::Bump;
use rustc_hash::FxBuildHasher;
use std::cell::{OnceCell, RefCell};

pub struct Scope<'a> {
    pub file: &'a File<'a>,
    pub parent: Option<&'a Scope<'a>>,
    pub kind: ScopeKind<'a>,
    /// As written: their constraints belong to this scope.
    pub type_params: &'a [TypeParam<'a>],
    /// Whether any of its statements has others inside it.
    has_blocks: bool,
    symbols: OnceCell<&'a Table<'a>>,
    inner: OnceCell<&'a Inner<'a>>,
}

/// What has been made for the code directly in a scope, by where it starts, so that each is made once.
struct Inner<'a> {
    blocks: Positions<'a, &'a Scope<'a>>,
    classes: Positions<'a, &'a Symbol<'a>>,
}

type Positions<'a, T> = RefCell<hashbrown::HashMap<u32, T, FxBuildHasher, &'a Bump>>;

#[derive(Clone, Copy)]
pub enum ScopeKind<'a> {
    Module,
    Namespace {
        owner: &'a Symbol<'a>,
        body: &'a [Stmt<'a>],
        is_ambient: bool,
    },
    Enum(&'a Symbol<'a>),
    /// Around a member's declaration, or an interface's.
    Member(This<'a>),
    /// Type parameters and parameters. The body has a scope of its own, so that a signature never makes it parse.
    Function(&'a FunctionContext<'a>),
    Body(Span, &'a [Stmt<'a>]),
    /// A block, a loop, a `switch` or a `catch`.
    Block(&'a Stmt<'a>),
    /// Only the name that a class expression has for itself.
    Own,
    /// Only type parameters.
    Types,
    /// A signature in a type, where `typeof` can name a parameter.
    Signature(&'a Signature<'a>),
}

#[derive(Clone, Copy)]
pub enum This<'a> {
    Instance(&'a Symbol<'a>),
    Static(&'a Symbol<'a>),
    Value(Ty<'a>),
    Any,
}

pub struct FunctionContext<'a> {
    pub function: &'a Function<'a>,
    pub doc: Option<&'a JsDoc<'a>>,
    /// `None` for an arrow function.
    pub this: Option<This<'a>>,
    /// The type that its place gives it, which untyped parameters take theirs from.
    pub expected: Option<Ty<'a>>,
    body: OnceCell<&'a Scope<'a>>,
}

#[derive(Clone, Copy)]
pub enum Binding<'a> {
    Symbol(&'a Symbol<'a>),
    TypeParam(&'a TypeParam<'a>, &'a Scope<'a>),
    /// A parameter of a signature in a type.
    Param(Ty<'a>, &'a Scope<'a>),
}

impl<'a> Scope<'a> {
    pub fn new(
        file: &'a File<'a>,
        parent: Option<&'a Scope<'a>>,
        kind: ScopeKind<'a>,
        type_params: &'a [TypeParam<'a>],
    ) -> &'a Self {
        let scope = file.arena.alloc(Scope {
            file,
            parent,
            kind,
            type_params,
            has_blocks: false,
            symbols: OnceCell::new(),
            inner: OnceCell::new(),
        });
        scope.statements().iter().for_each(|statement| scope.has_blocks |= statement.has_statements());
        scope
    }

    pub fn child(&'a self, kind: ScopeKind<'a>, type_params: &'a [TypeParam<'a>]) -> &'a Self {
        Scope::new(self.file, Some(self), kind, type_params)
    }

    pub fn with_type_params(&'a self, type_params: &'a [TypeParam<'a>]) -> &'a Self {
        if type_params.is_empty() { self } else { self.child(ScopeKind::Types, type_params) }
    }

    /// The scope of a function that stands in this one.
    pub fn function(&'a self, function: &'a Function<'a>, this: This<'a>, expected: Option<Ty<'a>>) -> &'a Self {
        let doc = self.file.function_doc(function);
        let templates = || doc.filter(|doc| !doc.declares_types()).map_or(&[][..], |doc| self.file.templates(doc.tags));
        let type_params = if function.type_params.is_empty() { templates() } else { function.type_params };
        self.function_with(function, doc, type_params, this, expected)
    }

    pub(super) fn function_with(
        &'a self,
        function: &'a Function<'a>,
        doc: Option<&'a JsDoc<'a>>,
        type_params: &'a [TypeParam<'a>],
        this: This<'a>,
        expected: Option<Ty<'a>>,
    ) -> &'a Self {
        let this = (!function.is(Modifiers::ARROW)).then_some(this);
        let context = self.file.arena.alloc(FunctionContext { function, doc, this, expected, body: OnceCell::new() });
        self.innermost(function.span.start).child(ScopeKind::Function(context), type_params)
    }

    /// For a function's scope: that of its code, which this parses.
    pub fn body(&'a self) -> &'a Self {
        let ScopeKind::Function(context @ FunctionContext { function, .. }) = self.kind else { return self };
        let FunctionBody::Block(body) = function.body else { return self };
        context
            .body
            .get_or_init(|| self.child(ScopeKind::Body(body.span, self.file.parsed.statements_of(function)), &[]))
    }

    pub fn is(&self, other: &Scope) -> bool {
        std::ptr::addr_eq(self, other)
    }

    pub fn ancestors(&'a self) -> impl Iterator<Item = &'a Scope<'a>> + Clone {
        std::iter::successors(Some(self), |scope| scope.parent)
    }

    pub fn context(&self) -> Option<&'a FunctionContext<'a>> {
        if let ScopeKind::Function(context) = self.kind { Some(context) } else { None }
    }

    /// The code that runs directly in it, for a module, a namespace or a function's body.
    pub fn statements(&self) -> &'a [Stmt<'a>] {
        match self.kind {
            ScopeKind::Module => self.file.parsed.statements,
            ScopeKind::Namespace { body, .. } | ScopeKind::Body(_, body) => body,
            _ => &[],
        }
    }

    /// The nearest scope that is no block and no list of type parameters.
    pub fn container(&'a self) -> &'a Self {
        self.ancestors().find(|scope| !matches!(scope.kind, ScopeKind::Block(_) | ScopeKind::Types)).unwrap_or(self)
    }

    /// The scope of the innermost block around `position`, in the same function.
    pub fn innermost(&'a self, position: u32) -> &'a Self {
        let mut scope = self.ancestors().find(|scope| !matches!(scope.kind, ScopeKind::Block(_))).unwrap_or(self);
        let mut statement = if scope.has_blocks { statement_at(scope.statements(), position) } else { None };
        while let Some(outer) = statement {
            statement = match outer.kind {
                StmtKind::Block(body) => statement_at(body, position),
                StmtKind::If(branches, otherwise) => {
                    let branch = branches.get(branches.partition_point(|(_, body)| body.span.end <= position));
                    branch.map(|(_, body)| body).or(otherwise).filter(|body| body.span.contains(position))
                }
                _ => {
                    let mut found = None;
                    outer.each_statement(&mut |inner| found = found.or(inner.span.contains(position).then_some(inner)));
                    found
                }
            };
            let declares = match outer.kind {
                StmtKind::Block(_) | StmtKind::Loop(_) | StmtKind::Switch(..) => true,
                StmtKind::Try(it) => it.handler.is_some_and(|handler| handler.span.contains(position)),
                _ => false,
            };
            if declares {
                let mut blocks = scope.inner().blocks.borrow_mut();
                scope = *blocks.entry(outer.span.start).or_insert_with(|| scope.child(ScopeKind::Block(outer), &[]));
            }
        }
        scope
    }

    fn inner(&self) -> &'a Inner<'a> {
        let arena = self.file.arena;
        self.inner.get_or_init(|| {
            let (blocks, classes) = (
                hashbrown::HashMap::with_hasher_in(FxBuildHasher, arena),
                hashbrown::HashMap::with_hasher_in(FxBuildHasher, arena),
            );
            arena.alloc(Inner { blocks: RefCell::new(blocks), classes: RefCell::new(classes) })
        })
    }

    /// The symbol of the class expression at `position`.
    pub(super) fn class_at(&self, position: u32, make: impl FnOnce() -> &'a Symbol<'a>) -> &'a Symbol<'a> {
        self.inner().classes.borrow_mut().entry(position).or_insert_with(make)
    }

    /// What it declares itself, but for a namespace's exports.
    pub fn symbols(&'a self) -> &'a Table<'a> {
        if let Some(table) = self.symbols.get() {
            return table;
        }
        // Binding looks names up in the table that it is filling.
        let table = self.symbols.get_or_init(|| Table::new(self.file.arena));
        super::declarations::bind(self, table);
        table
    }

    /// `None` for a global.
    pub fn lookup(&'a self, name: &str, meaning: Meaning) -> Option<Binding<'a>> {
        let mut scope = self;
        loop {
            if meaning == Meaning::Type
                && let Some(param) = scope.type_params.iter().find(|param| param.name == name)
            {
                return Some(Binding::TypeParam(param, scope));
            }
            let with_meaning =
                |symbol: &'a Symbol<'a>| if symbol.has(meaning) { Some(symbol) } else { symbol.namesake.get() };
            let found = match scope.kind {
                ScopeKind::Types | ScopeKind::Member(_) => None,
                ScopeKind::Function(_) | ScopeKind::Signature(_) if meaning != Meaning::Value => None,
                ScopeKind::Signature(signature) => match signature.params.iter().find(|param| param.name == name) {
                    Some(param) => return Some(Binding::Param(param.ty, scope)),
                    None => None,
                },
                ScopeKind::Enum(owner) => owner.member(name).and_then(with_meaning),
                ScopeKind::Namespace { owner, .. } => {
                    let is_declared = |member: &&Symbol| !member.is_listed.get();
                    scope
                        .symbols()
                        .get(name)
                        .and_then(with_meaning)
                        .or_else(|| owner.member(name).filter(is_declared).and_then(with_meaning))
                }
                _ => scope.symbols().get(name).and_then(with_meaning),
            };
            if let Some(symbol) = found {
                return Some(Binding::Symbol(symbol));
            }
            scope = scope.parent?;
        }
    }

    pub fn symbol(&'a self, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        if let Binding::Symbol(symbol) = self.lookup(name, meaning)? { Some(symbol) } else { None }
    }

    /// A written type, closed over this scope.
    pub fn close(&'a self, written: Ty<'a>) -> Ty<'a> {
        if matches!(written, Type::Keyword(keyword) if *keyword != crate::syntax::types::Keyword::This) {
            return written;
        }
        let arena = self.file.arena;
        arena.alloc(Type::Scoped(arena.alloc(crate::syntax::types::Scoped { written, scope: self, resolved: OnceCell::new() })))
    }

    /// Its type parameters, with their constraints and defaults closed over it.
    pub fn closed_type_params(&'a self) -> &'a [TypeParam<'a>] {
        self.file.arena.alloc_slice_fill_iter(self.type_params.iter().map(|param| param.map(&mut |ty| self.close(ty))))
    }
}

fn statement_at<'a>(statements: &'a [Stmt<'a>], position: u32) -> Option<&'a Stmt<'a>> {
    statements
        .get(statements.partition_point(|statement| statement.span.end <= position))
        .filter(|it| it.span.contains(position))
}
