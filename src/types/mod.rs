//! The type tree, for written and inferred types alike, and the parser of written ones.
//!
//! A written type starts as [`Type::Text`], a span that can be copied. Parsing it gives a tree whose leaves are
//! [`Type::Name`]s. Either means something only inside a [`Type::Scoped`], which says where its names are looked up.
//! Everything lives in the arena of the current run and is never dropped.

mod map;
pub mod parse;
mod written;

pub use written::{Note, NoteKind, Written};

use crate::bind::{File, Scope, Symbol};
use crate::infer::Lazy;
use crate::jsdoc::Tag;
use crate::model::ResolutionMode;
use std::cell::OnceCell;

pub type Ty<'a> = &'a Type<'a>;

#[derive(Clone, Copy)]
pub enum Type<'a> {
    Keyword(Keyword),
    Literal(Literal<'a>),
    /// A literal or enum member that came from an expression, so that it widens when a variable takes it.
    Fresh(Ty<'a>),
    Array(Ty<'a>),
    Tuple(&'a [Element<'a>]),
    Union(&'a [Ty<'a>]),
    Intersection(&'a [Ty<'a>]),
    Object(&'a [Member<'a>], Shape),
    Function(&'a Signature<'a>),
    Constructor(&'a Signature<'a>),
    Keyof(Ty<'a>),
    Readonly(Ty<'a>),
    /// `object[index]`
    Indexed(Ty<'a>, Ty<'a>),
    Conditional(&'a Conditional<'a>),
    Infer(&'a TypeParam<'a>),
    Mapped(&'a Mapped<'a>),
    Template(&'a Template<'a>),
    /// Only ever a signature's result.
    Predicate(&'a Predicate<'a>),

    Text(&'a Written<'a>),
    Name(&'a Name<'a>),
    Scoped(&'a Scoped<'a>),

    /// A name whose first part has been looked up.
    Named(&'a Named<'a>),
    /// A class's instance or an interface, with all its type arguments.
    Instance(&'a Symbol<'a>, &'a [Ty<'a>]),
    /// An enum, or one of its members.
    Enum(&'a Symbol<'a>),
    /// The value that a class, a function, an enum, a namespace or a module is, with whatever is assigned to it.
    Entity(&'a Symbol<'a>),
    /// A type parameter, and the scope that its constraint is written in.
    Param(&'a TypeParam<'a>, &'a Scope<'a>),
    /// `this` inside a class or interface.
    This(&'a Symbol<'a>),
    /// Worked out when something first looks at it.
    Lazy(&'a Lazy<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Hash)]
pub enum Keyword {
    Any,
    Unknown,
    Never,
    Void,
    Undefined,
    Null,
    String,
    Number,
    Boolean,
    BigInt,
    Symbol,
    UniqueSymbol,
    Object,
    This,
    /// What inference could not work out. It acts and prints as `any`, with a warning.
    Unresolved,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Literal<'a> {
    String(&'a str),
    Number(f64),
    /// As written, with its `n`.
    BigInt(&'a str),
    Boolean(bool),
}

/// Where an object type came from.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Declared,
    /// An object literal. In a union, each gets the properties of the others as `?: undefined`.
    Literal,
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    pub label: Option<&'a str>,
    pub ty: Ty<'a>,
    pub optional: bool,
    pub rest: bool,
    pub origin: Origin<'a>,
}

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub kind: MemberKind,
    /// What it is looked up by. A computed key's is its text in brackets, and an index signature's its parameter.
    pub name: &'a str,
    pub key: Key<'a>,
    pub optional: bool,
    pub readonly: bool,
    /// A [`Type::Function`] for methods and for call and construct signatures.
    pub ty: Ty<'a>,
    pub origin: Origin<'a>,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum MemberKind {
    Property,
    Method,
    Getter,
    Setter,
    Call,
    Construct,
    Index,
}

#[derive(Clone, Copy)]
pub enum Key<'a> {
    Text,
    Number,
    /// The `typeof` of the name in the brackets.
    Computed(Ty<'a>),
    /// An index signature's key type.
    Index(Ty<'a>),
}

/// Where something is declared, for its docs and the source map.
#[derive(Clone, Copy, Default)]
pub struct Origin<'a> {
    /// Unset until names are resolved, and for what has no source.
    pub file: Option<&'a File<'a>>,
    /// The place that its comments come before.
    pub at: u32,
    pub name_at: u32,
    /// The `@property` or dotted `@param` that declares it, whose text is its doc.
    pub tag: Option<&'a Tag<'a>>,
}

#[derive(Clone, Copy)]
pub struct Signature<'a> {
    pub type_params: &'a [TypeParam<'a>],
    pub this: Option<Ty<'a>>,
    pub params: &'a [Param<'a>],
    pub result: Ty<'a>,
    pub is_abstract: bool,
    pub origin: Origin<'a>,
}

#[derive(Clone, Copy)]
pub struct Param<'a> {
    pub name: &'a str,
    /// Without the `undefined` that being optional adds.
    pub ty: Ty<'a>,
    pub optional: bool,
    pub rest: bool,
}

/// Two are the same parameter if their names are the same slice of the source.
#[derive(Clone, Copy)]
pub struct TypeParam<'a> {
    /// `const`, `in` and `out`, each with a space after it.
    pub modifiers: &'a str,
    pub name: &'a str,
    pub constraint: Option<Ty<'a>>,
    pub default: Option<Ty<'a>>,
}

#[derive(Clone, Copy)]
pub struct Conditional<'a> {
    pub check: Ty<'a>,
    pub extends: Ty<'a>,
    pub then: Ty<'a>,
    pub otherwise: Ty<'a>,
    /// The `infer` parameters of `extends`.
    pub inferred: &'a [TypeParam<'a>],
}

#[derive(Clone, Copy)]
pub struct Mapped<'a> {
    /// Its constraint is the keys.
    pub param: &'a TypeParam<'a>,
    pub rename: Option<Ty<'a>>,
    pub value: Ty<'a>,
    /// Added, removed or left alone.
    pub readonly: Option<bool>,
    pub optional: Option<bool>,
}

#[derive(Clone, Copy)]
pub struct Template<'a> {
    /// One more than `types`.
    pub texts: &'a [&'a str],
    pub types: &'a [Ty<'a>],
}

#[derive(Clone, Copy)]
pub struct Predicate<'a> {
    pub asserts: bool,
    /// A parameter's name, or `this`.
    pub subject: &'a str,
    pub ty: Option<Ty<'a>>,
}

/// `A.B<C>`, `typeof a.b` or `import("x").A`, as written.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub module: Option<Module<'a>>,
    pub path: &'a [&'a str],
    pub arguments: &'a [Ty<'a>],
    pub is_typeof: bool,
}

/// A module specifier in a file's source.
#[derive(Clone, Copy)]
pub struct Module<'a> {
    pub value: &'a str,
    /// With its quotes.
    pub span: crate::span::Span,
    /// What follows the specifier: ` with { … }` in a statement, `, { with: { … } }` in a type.
    pub attributes: &'a str,
    pub is_require: bool,
}

impl Module<'_> {
    pub fn mode(&self) -> ResolutionMode {
        if self.is_require { ResolutionMode::Require } else { ResolutionMode::of_attributes(self.attributes) }
    }
}

pub struct Scoped<'a> {
    pub written: Ty<'a>,
    pub scope: &'a Scope<'a>,
    pub resolved: OnceCell<Ty<'a>>,
}

#[derive(Clone, Copy)]
pub struct Named<'a> {
    pub root: Root<'a>,
    /// The names after the root.
    pub path: &'a [&'a str],
    pub arguments: &'a [Ty<'a>],
    pub is_typeof: bool,
    pub spelling: Spelling,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    Inferred,
    TypeScript,
    /// Here a value's name means its type, and missing type arguments are `any`.
    JsDoc,
}

#[derive(Clone, Copy)]
pub enum Root<'a> {
    Symbol(&'a Symbol<'a>),
    Global(&'a str),
    Module(&'a Module<'a>, &'a File<'a>),
}

/// What follows the name of an interface, a type alias or a typedef.
pub struct Definition<'a> {
    pub type_params: &'a [TypeParam<'a>],
    pub extends: &'a [Ty<'a>],
    pub body: Ty<'a>,
}

/// A keyword's type. It needs no arena.
pub const fn keyword<'a>(keyword: Keyword) -> Ty<'a> {
    macro_rules! constants {
        ($($name:ident)*) => { match keyword { $(Keyword::$name => &Type::Keyword(Keyword::$name),)* } };
    }
    constants!(Any Unknown Never Void Undefined Null String Number Boolean BigInt Symbol UniqueSymbol Object This Unresolved)
}

impl Keyword {
    pub fn text(self) -> &'static str {
        match self {
            Keyword::Any | Keyword::Unresolved => "any",
            Keyword::Unknown => "unknown",
            Keyword::Never => "never",
            Keyword::Void => "void",
            Keyword::Undefined => "undefined",
            Keyword::Null => "null",
            Keyword::String => "string",
            Keyword::Number => "number",
            Keyword::Boolean => "boolean",
            Keyword::BigInt => "bigint",
            Keyword::Symbol => "symbol",
            Keyword::UniqueSymbol => "unique symbol",
            Keyword::Object => "object",
            Keyword::This => "this",
        }
    }

    #[inline]
    pub fn named(word: &str) -> Option<Keyword> {
        Some(match word {
            "any" => Keyword::Any,
            "unknown" => Keyword::Unknown,
            "never" => Keyword::Never,
            "void" => Keyword::Void,
            "undefined" => Keyword::Undefined,
            "null" => Keyword::Null,
            "string" => Keyword::String,
            "number" => Keyword::Number,
            "boolean" => Keyword::Boolean,
            "bigint" => Keyword::BigInt,
            "symbol" => Keyword::Symbol,
            "object" => Keyword::Object,
            "this" => Keyword::This,
            _ => return None,
        })
    }
}

impl Literal<'_> {
    pub fn primitive(self) -> Keyword {
        match self {
            Literal::String(_) => Keyword::String,
            Literal::Number(_) => Keyword::Number,
            Literal::BigInt(_) => Keyword::BigInt,
            Literal::Boolean(_) => Keyword::Boolean,
        }
    }

    pub fn is_truthy(self) -> bool {
        match self {
            Literal::String(text) => !text.is_empty(),
            Literal::Number(value) => value != 0.0,
            Literal::BigInt(text) => text != "0n",
            Literal::Boolean(value) => value,
        }
    }
}

impl<'a> Type<'a> {
    pub fn is(&self, keyword: Keyword) -> bool {
        matches!(self, Type::Keyword(own) if *own == keyword)
    }

    pub fn is_any(&self) -> bool {
        matches!(self, Type::Keyword(Keyword::Any | Keyword::Unresolved))
    }

    pub fn is_nullish(&self) -> bool {
        matches!(self, Type::Keyword(Keyword::Null | Keyword::Undefined | Keyword::Void))
    }

    /// The same type, no longer widening.
    pub fn regular(&'a self) -> Ty<'a> {
        if let Type::Fresh(inner) = self { inner } else { self }
    }
}

impl<'a> Member<'a> {
    pub fn property(name: &'a str, ty: Ty<'a>) -> Self {
        Member {
            kind: MemberKind::Property,
            name,
            key: Key::Text,
            optional: false,
            readonly: false,
            ty,
            origin: Origin::default(),
        }
    }

    pub fn index(key: Ty<'a>, ty: Ty<'a>) -> Self {
        Member { kind: MemberKind::Index, key: Key::Index(key), ..Member::property("x", ty) }
    }

    /// Whether it is found by name.
    pub fn is_named(&self) -> bool {
        !matches!(self.kind, MemberKind::Call | MemberKind::Construct | MemberKind::Index)
    }
}

impl<'a> Element<'a> {
    pub fn plain(ty: Ty<'a>) -> Self {
        Element { label: None, ty, optional: false, rest: false, origin: Origin::default() }
    }
}

impl<'a> Signature<'a> {
    pub fn new(params: &'a [Param<'a>], result: Ty<'a>) -> Self {
        Signature { type_params: &[], this: None, params, result, is_abstract: false, origin: Origin::default() }
    }
}

impl TypeParam<'_> {
    pub fn is(&self, other: &TypeParam) -> bool {
        std::ptr::eq(self.name, other.name)
    }
}

impl<'a> Named<'a> {
    pub fn new(root: Root<'a>, arguments: &'a [Ty<'a>]) -> Self {
        Named { root, path: &[], arguments, is_typeof: false, spelling: Spelling::Inferred }
    }

    /// Whether it is the global type `name`, with whatever arguments.
    pub fn is_global(&self, name: &str) -> bool {
        matches!(self.root, Root::Global(own) if own == name) && self.path.is_empty() && !self.is_typeof
    }
}
