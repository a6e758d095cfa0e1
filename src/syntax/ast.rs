//! The syntax tree that the outline and swc both lead to. It keeps what declarations and inference can need.
//!
//! Types are [`TypeNode::Text`](crate::syntax::types::TypeNode::Text). A [`Fragment`] or a [`Body`] may not be parsed yet:
//! [`Parsed`](super::Parsed) hands out their contents.

use super::arena::{Family, Number, Once};
use super::types::{Definition, ModuleRef, TypeNode, TypeParamNode, Written};
use crate::base::{Literal, Span};
pub use swc_ecma_ast::{AssignOp, BinaryOp, UnaryOp};

#[derive(Clone, Copy, Default)]
pub struct Ident<'a> {
    pub text: &'a str,
    pub span: Span,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Default, PartialEq)]
    pub struct Modifiers: u32 {
        const EXPORT = 1;
        const DEFAULT = 1 << 1;
        const DECLARE = 1 << 2;
        const ABSTRACT = 1 << 3;
        const STATIC = 1 << 4;
        const READONLY = 1 << 5;
        const PUBLIC = 1 << 6;
        const PROTECTED = 1 << 7;
        const PRIVATE = 1 << 8;
        const OVERRIDE = 1 << 9;
        const ACCESSOR = 1 << 10;
        const OPTIONAL = 1 << 11;
        const CONST = 1 << 12;
        const ASYNC = 1 << 13;
        const GENERATOR = 1 << 14;
        const ARROW = 1 << 15;
        /// `@abstract`, which counts only under an option.
        const ABSTRACT_TAG = 1 << 16;
    }
}

#[derive(Clone, Copy)]
pub struct Stmt<'a> {
    pub span: Span,
    pub modifiers: Modifiers,
    pub kind: StmtKind<'a>,
}

#[derive(Clone, Copy)]
pub enum StmtKind<'a> {
    Import(&'a Import<'a>),
    Export(&'a Export<'a>),
    ExportDefault(&'a Fragment<'a>),
    ExportAssignment(&'a Fragment<'a>),
    ExportAsNamespace(Ident<'a>),
    /// `import name = a.b`
    Alias(&'a Ident<'a>, &'a [&'a str]),
    Variables(VariableKind, &'a [Declarator<'a>]),
    Function(&'a Function<'a>),
    Class(&'a Class<'a>),
    Interface(&'a TypeDeclaration<'a>),
    TypeAlias(&'a TypeDeclaration<'a>),
    Enum(&'a Enum<'a>),
    Namespace(&'a Namespace<'a>),
    Expr(&'a Expr<'a>),
    Return(Option<&'a Expr<'a>>),
    Throw(&'a Expr<'a>),
    /// The branches of an `if` and its `else if`s, and the last `else`.
    If(&'a [(&'a Expr<'a>, Stmt<'a>)], Option<&'a Stmt<'a>>),
    Block(&'a [Stmt<'a>]),
    Loop(&'a Loop<'a>),
    Switch(&'a Expr<'a>, &'a [Case<'a>]),
    Try(&'a Try<'a>),
    Labeled(&'a str, &'a Stmt<'a>),
    Break(Option<&'a str>),
    Continue(Option<&'a str>),
    Empty,
}

pub struct Import<'a> {
    pub from: ModuleRef<'a>,
    /// `None` for `import "x"`.
    pub names: Option<&'a [ImportName<'a>]>,
}

#[derive(Clone, Copy)]
pub struct ImportName<'a> {
    pub local: Ident<'a>,
    pub imported: Imported<'a>,
    pub type_only: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Imported<'a> {
    /// `default` included.
    Named(&'a str),
    Namespace,
    Require,
}

pub struct Export<'a> {
    pub from: Option<ModuleRef<'a>>,
    pub names: &'a [ExportName<'a>],
}

#[derive(Clone, Copy)]
pub struct ExportName<'a> {
    pub start: u32,
    /// `None` for `*`.
    pub local: Option<Ident<'a>>,
    /// `None` for a `*` with no `as`.
    pub exported: Option<Ident<'a>>,
    pub type_only: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum VariableKind {
    Var,
    Let,
    Const,
}

#[derive(Clone, Copy)]
pub struct Declarator<'a> {
    pub pattern: Pattern<'a>,
    pub ty: Option<&'a TypeNode<'a>>,
    pub value: Option<&'a Fragment<'a>>,
}

#[derive(Clone, Copy)]
pub enum Pattern<'a> {
    Name(Ident<'a>),
    Object(Span, &'a [PatternPart<'a>]),
    Array(Span, &'a [PatternPart<'a>]),
    /// The gap in `[, b]`.
    Hole,
}

#[derive(Clone, Copy)]
pub struct PatternPart<'a> {
    pub key: Option<PropertyKey<'a>>,
    pub pattern: Pattern<'a>,
    pub default: Option<&'a Fragment<'a>>,
    pub rest: bool,
}

#[derive(Clone, Copy)]
pub struct PropertyKey<'a> {
    /// As in [`MemberNode::name`](crate::syntax::types::MemberNode::name). Empty for a computed key that is no dotted name.
    pub name: &'a str,
    pub span: Span,
    pub kind: KeyKind<'a>,
}

#[derive(Clone, Copy)]
pub enum KeyKind<'a> {
    Text,
    Number,
    Private,
    Computed(&'a Fragment<'a>),
}

pub struct Function<'a> {
    pub span: Span,
    /// The start of the statement or member whose comment documents it.
    pub host: Number,
    pub name: Option<Ident<'a>>,
    pub modifiers: Modifiers,
    pub type_params: &'a [TypeParamNode<'a>],
    pub this: Option<&'a TypeNode<'a>>,
    pub params: &'a [Parameter<'a>],
    pub result: Option<&'a TypeNode<'a>>,
    pub body: FunctionBody<'a>,
    pub bound: <OnFunction as Family>::Of<'a>,
}

/// What binding keeps on a function's node. Syntax only makes room for it.
pub enum OnFunction {}

/// As [`OnFunction`], for a class.
pub enum OnClass {}

#[derive(Clone, Copy)]
pub enum FunctionBody<'a> {
    None,
    Block(&'a Body<'a>),
    Expr(&'a Fragment<'a>),
}

#[derive(Clone, Copy)]
pub struct Parameter<'a> {
    pub start: u32,
    pub modifiers: Modifiers,
    pub pattern: Pattern<'a>,
    pub ty: Option<&'a TypeNode<'a>>,
    pub default: Option<&'a Fragment<'a>>,
    pub rest: bool,
}

pub struct Class<'a> {
    pub span: Span,
    pub host: Number,
    pub name: Option<Ident<'a>>,
    pub is_abstract: bool,
    pub type_params: &'a [TypeParamNode<'a>],
    pub extends: Option<&'a Fragment<'a>>,
    pub extends_arguments: &'a [&'a TypeNode<'a>],
    pub implements: &'a [&'a TypeNode<'a>],
    pub members: &'a [ClassMember<'a>],
    pub bound: <OnClass as Family>::Of<'a>,
}

#[derive(Clone, Copy)]
pub struct ClassMember<'a> {
    pub start: u32,
    pub modifiers: Modifiers,
    pub key: PropertyKey<'a>,
    pub kind: ClassMemberKind<'a>,
}

#[derive(Clone, Copy)]
pub enum ClassMemberKind<'a> {
    Property(Option<&'a TypeNode<'a>>, Option<&'a Fragment<'a>>),
    Constructor(&'a Function<'a>),
    Method(&'a Function<'a>),
    Getter(&'a Function<'a>),
    Setter(&'a Function<'a>),
    /// The key's name is the parameter's.
    Index {
        key: &'a TypeNode<'a>,
        value: &'a TypeNode<'a>,
    },
    StaticBlock(&'a Body<'a>),
}

pub struct TypeDeclaration<'a> {
    pub name: Ident<'a>,
    /// All that follows the name. [`Parsed::written`](super::Parsed::written) has its notes.
    pub span: Span,
    pub(super) is_interface: bool,
    /// What the first reading made of it.
    pub(super) first: Option<&'a Written<'a>>,
    pub(super) later: Once<'a, Option<&'a Written<'a>>>,
    pub(super) definition: Once<'a, Option<Definition<'a>>>,
}

pub struct Enum<'a> {
    pub name: Ident<'a>,
    pub members: &'a [EnumMember<'a>],
}

#[derive(Clone, Copy)]
pub struct EnumMember<'a> {
    pub key: PropertyKey<'a>,
    pub value: Option<&'a Fragment<'a>>,
}

/// `namespace A.B {}` is `A` with an exported `B`.
pub struct Namespace<'a> {
    pub name: Ident<'a>,
    pub kind: NamespaceKind,
    /// `None` for `declare module "x";`.
    pub body: Option<&'a [Stmt<'a>]>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum NamespaceKind {
    Named,
    Module,
    Global,
}

pub struct Loop<'a> {
    pub kind: LoopKind,
    /// What a `for` starts with, or what `for in` and `for of` assign to.
    pub init: Option<Stmt<'a>>,
    /// The condition, or what is looped over.
    pub test: Option<&'a Expr<'a>>,
    pub update: Option<&'a Expr<'a>>,
    pub body: Stmt<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum LoopKind {
    While,
    DoWhile,
    In,
    Of,
    AwaitOf,
}

#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub span: Span,
    pub test: Option<&'a Expr<'a>>,
    pub body: &'a [Stmt<'a>],
}

pub struct Try<'a> {
    pub block: Stmt<'a>,
    pub parameter: Option<Declarator<'a>>,
    pub handler: Option<Stmt<'a>>,
    pub finalizer: Option<Stmt<'a>>,
}

/// An expression that is parsed when it is first asked for.
pub struct Fragment<'a> {
    pub span: Span,
    /// As [`Function::host`], for the function or class that it may be.
    pub(super) host: Number,
    /// What the first reading made of it.
    pub(super) first: Option<&'a Expr<'a>>,
    pub(super) later: Once<'a, Expr<'a>>,
}

/// A function's block, braces included, that is parsed when it is first asked for.
pub struct Body<'a> {
    pub span: Span,
    /// What the first reading made of it.
    pub(super) first: Option<&'a [Stmt<'a>]>,
    pub(super) later: Once<'a, &'a [Stmt<'a>]>,
}

#[derive(Clone, Copy)]
pub struct Expr<'a> {
    pub span: Span,
    pub kind: ExprKind<'a>,
}

#[derive(Clone, Copy)]
pub enum ExprKind<'a> {
    Ident(&'a str),
    This,
    Super,
    Null,
    Literal(Literal<'a>),
    Regex,
    /// With at least one `${}`; one without is a string.
    Template(&'a Template<'a>),
    Array(&'a [&'a Expr<'a>]),
    Hole,
    Spread(&'a Expr<'a>),
    Object(&'a [Property<'a>]),
    Function(&'a Function<'a>),
    Class(&'a Class<'a>),
    Unary(UnaryOp, &'a Expr<'a>),
    Update(&'a Expr<'a>),
    /// The first operand, and each operator with the next: `a + b - c` is flat, so that no walk recurses along it.
    Binary(&'a Expr<'a>, &'a [(BinaryOp, &'a Expr<'a>)]),
    /// A pattern on the left is an array or an object, with assignments for its defaults and a spread for its rest.
    Assign(AssignOp, &'a Expr<'a>, &'a Expr<'a>),
    Conditional(&'a [&'a Expr<'a>; 3]),
    Call(&'a Call<'a>),
    New(&'a Call<'a>),
    /// `import("x")`
    Import(&'a Expr<'a>),
    Member(&'a Access<'a>),
    Sequence(&'a [&'a Expr<'a>]),
    Paren(&'a Expr<'a>),
    Await(&'a Expr<'a>),
    Yield {
        value: Option<&'a Expr<'a>>,
        delegates: bool,
    },
    As(&'a Expr<'a>, &'a TypeNode<'a>),
    AsConst(&'a Expr<'a>),
    Satisfies(&'a Expr<'a>, &'a TypeNode<'a>),
    NonNull(&'a Expr<'a>),
    /// `f<T>` with no call.
    Instantiation(&'a Call<'a>),
    ImportMeta,
    NewTarget,
    /// With the expressions in its braces, and in those of the elements inside it.
    Jsx(&'a [&'a Expr<'a>]),
    /// What could not be parsed, the `#a` of `#a in b`, or the value that `for (a of b)` assigns.
    Other,
}

pub struct Template<'a> {
    pub texts: &'a [&'a str],
    pub parts: &'a [&'a Expr<'a>],
}

pub struct Call<'a> {
    pub callee: &'a Expr<'a>,
    pub type_arguments: &'a [&'a TypeNode<'a>],
    pub arguments: &'a [&'a Expr<'a>],
    pub optional: bool,
    /// A tagged template. Its arguments are the substitutions, without the texts that come before them.
    pub is_tagged: bool,
}

/// `object.name`, or `object[index]`.
pub struct Access<'a> {
    pub object: &'a Expr<'a>,
    /// Set for an index too, if that is a string or a number.
    pub name: Option<Ident<'a>>,
    pub index: Option<&'a Expr<'a>>,
    pub optional: bool,
}

#[derive(Clone, Copy)]
pub struct Property<'a> {
    pub start: u32,
    pub key: PropertyKey<'a>,
    pub kind: PropertyKind,
    /// A function for methods and accessors.
    pub value: &'a Expr<'a>,
    /// `{ a }`, or in a pattern `{ a = 1 }`.
    pub is_shorthand: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum PropertyKind {
    Value,
    Method,
    Getter,
    Setter,
    Spread,
}
