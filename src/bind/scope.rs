//! Scopes, and looking a name up through them.

use super::{DeclarationKind, File, FunctionContext, Symbol, Table};
use crate::base::{Meaning, Span};
use crate::syntax::arena::Once;
use crate::syntax::ast::{FunctionBody, Stmt, StmtKind, Try};
use crate::syntax::types::TypeParamNode;

/// There is one for each function, block and side of a class, so its address is its identity.
pub struct Scope<'a> {
    pub file: &'a File<'a>,
    pub parent: Option<&'a Scope<'a>>,
    pub kind: ScopeKind<'a>,
    /// As written: their constraints belong to this scope.
    pub type_params: &'a [TypeParamNode<'a>],
    /// The code that stands in it.
    span: Span,
    /// Whether any of its statements has others inside it.
    has_blocks: bool,
    symbols: Once<'a, Table<'a>>,
    /// The scopes of the blocks directly inside it, in source order.
    blocks: Once<'a, &'a [&'a Scope<'a>]>,
}

#[derive(Clone, Copy)]
pub enum ScopeKind<'a> {
    Module,
    Namespace {
        owner: &'a Symbol<'a>,
        body: &'a [Stmt<'a>],
        is_ambient: bool,
    },
    Enum(&'a Symbol<'a>),
    /// Around the members of one side of a class.
    Member(This<'a>),
    /// Type parameters and parameters. The body has a scope of its own, so that a signature never makes it parse.
    Function(&'a FunctionContext<'a>),
    Body(Span, &'a [Stmt<'a>]),
    /// A block, a loop, a `switch` or a `catch`.
    Block(&'a Stmt<'a>),
    /// Only the name that a class or function expression has for itself.
    Own,
}

/// What `this` is in a function, as far as its place tells.
#[derive(Clone, Copy)]
pub enum This<'a> {
    Instance(&'a Symbol<'a>),
    Static(&'a Symbol<'a>),
    /// The `a` of `a.b = function () {}`, which may be a constructor function, or the module.
    Holder(&'a Symbol<'a>),
    Other,
}

#[derive(Clone, Copy)]
pub enum Binding<'a> {
    Symbol(&'a Symbol<'a>),
    TypeParam(&'a TypeParamNode<'a>, &'a Scope<'a>),
}

impl<'a> Scope<'a> {
    pub(super) fn new(
        file: &'a File<'a>,
        parent: Option<&'a Scope<'a>>,
        kind: ScopeKind<'a>,
        span: Span,
        type_params: &'a [TypeParamNode<'a>],
    ) -> &'a Self {
        let (symbols, blocks) = Default::default();
        let scope =
            file.bump().alloc(Scope { file, parent, kind, type_params, span, has_blocks: false, symbols, blocks });
        scope.has_blocks = matches!(kind, ScopeKind::Block(_)) || scope.statements().iter().any(Stmt::has_statements);
        scope
    }

    pub(super) fn child(&'a self, kind: ScopeKind<'a>, span: Span, type_params: &'a [TypeParamNode<'a>]) -> &'a Self {
        Scope::new(self.file, Some(self), kind, span, type_params)
    }

    /// A scope inside this one that has one name.
    pub(super) fn with_name(&'a self, name: &'a str, symbol: &'a Symbol<'a>, span: Span) -> &'a Self {
        let own = self.child(ScopeKind::Own, span, &[]);
        own.symbols().set(name, symbol);
        own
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

    /// The nearest scope that is no block.
    pub fn container(&'a self) -> &'a Self {
        self.ancestors().find(|scope| !matches!(scope.kind, ScopeKind::Block(_))).unwrap_or(self)
    }

    /// The scope of the innermost block around `position`, in the same function.
    pub fn innermost(&'a self, position: u32) -> &'a Self {
        let mut scope = self.container();
        while scope.has_blocks {
            let blocks = scope.blocks();
            match blocks.get(blocks.partition_point(|block| block.span.end <= position)) {
                Some(block) if block.span.contains(position) => scope = block,
                _ => break,
            }
        }
        scope
    }

    /// As [`Scope::innermost`], but the same from any scope that is further in, and from a function's as from its body's.
    pub(super) fn around(&'a self, position: u32) -> &'a Self {
        let outer = self.ancestors().find(|scope| scope.span.contains(position)).unwrap_or(self);
        match outer.context().map(|context| context.function.body) {
            Some(FunctionBody::Block(body)) if body.span.contains(position) => outer.body().innermost(position),
            _ => outer.innermost(position),
        }
    }

    fn blocks(&'a self) -> &'a [&'a Self] {
        self.blocks.get_or_alloc(self.file.arena(), |arena| {
            let mut found = Vec::new();
            match self.kind {
                ScopeKind::Block(Stmt { kind: StmtKind::Try(Try { handler: Some(handler), .. }), .. }) => {
                    self.find_blocks(handler, &mut found)
                }
                ScopeKind::Block(block) => block.each_statement(&mut |inner| self.find_blocks(inner, &mut found)),
                _ => self.statements().iter().for_each(|statement| self.find_blocks(statement, &mut found)),
            }
            arena.alloc_slice_copy(&found)
        })
    }

    fn find_blocks(&'a self, statement: &'a Stmt<'a>, found: &mut Vec<&'a Self>) {
        let block = |span| self.child(ScopeKind::Block(statement), span, &[]);
        match statement.kind {
            StmtKind::Block(_) | StmtKind::Loop(_) | StmtKind::Switch(..) => found.push(block(statement.span)),
            StmtKind::Try(it) => {
                self.find_blocks(&it.block, found);
                // From the end of the first block, so that the caught name is inside.
                found.extend(it.handler.map(|handler| block(Span::new(it.block.span.end, handler.span.end))));
                it.finalizer.iter().for_each(|finalizer| self.find_blocks(finalizer, found));
            }
            _ => statement.each_statement(&mut |inner| self.find_blocks(inner, found)),
        }
    }

    /// What it declares itself, but for a namespace's exports.
    #[inline]
    pub fn symbols(&'a self) -> &'a Table<'a> {
        self.symbols.get_or_fill(
            self.file.arena(),
            |arena| {
                // The code around a block assigns the members of what the block declares.
                if matches!(self.kind, ScopeKind::Block(_)) {
                    self.container().symbols();
                }
                arena.alloc(Table::default())
            },
            |table| super::declarations::bind(self, table),
        )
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
            let with_meaning = |symbol: &'a Symbol<'a>| {
                if symbol.has(meaning) { Some(symbol) } else { symbol.imported_namesake.get() }
            };
            let found = match scope.kind {
                ScopeKind::Member(_) => None,
                ScopeKind::Function(_) if meaning != Meaning::Value => None,
                ScopeKind::Enum(owner) => owner.bound_members().get(name).and_then(with_meaning),
                ScopeKind::Namespace { owner, .. } => {
                    let export = || owner.bound_members().get(name).filter(|it| is_declared_export(it));
                    scope.symbols().get(name).and_then(with_meaning).or_else(|| export().and_then(with_meaning))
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
}

/// Whether a member of a namespace's symbol is a name in its blocks. Those of a merged class or function are not.
fn is_declared_export(member: &Symbol) -> bool {
    use DeclarationKind::{Assigned, Defined, Member};
    !member.is_listed() && member.declarations().any(|it| !matches!(it.kind, Member(_) | Assigned(..) | Defined(_)))
}

pub(super) fn statement_at<'a>(statements: &'a [Stmt<'a>], position: u32) -> Option<&'a Stmt<'a>> {
    statements
        .get(statements.partition_point(|statement| statement.span.end <= position))
        .filter(|it| it.span.contains(position))
}
