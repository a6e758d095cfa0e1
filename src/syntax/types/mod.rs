//! Types as they are written, and their parser.
//!
//! A type starts as [`TypeNode::Text`], a span that can be copied. Parsing it gives a tree whose leaves are
//! [`TypeNode::Name`]s. Each tree is built once, so a node's address is its identity, but for a keyword's.

mod children;
pub mod parse;
mod written;

pub use written::{Note, NoteKind, Written};

use crate::base::model::ResolutionMode;
use crate::base::{Literal, Span};

#[derive(Clone, Copy)]
pub enum TypeNode<'a> {
    Keyword(Keyword),
    Literal(Literal<'a>),
    Array(&'a TypeNode<'a>),
    Tuple(&'a [ElementNode<'a>]),
    Union(&'a [&'a TypeNode<'a>]),
    Intersection(&'a [&'a TypeNode<'a>]),
    Object(&'a [MemberNode<'a>]),
    Function(&'a SignatureNode<'a>),
    Constructor(&'a SignatureNode<'a>),
    Keyof(&'a TypeNode<'a>),
    Readonly(&'a TypeNode<'a>),
    /// `object[index]`
    Indexed(&'a TypeNode<'a>, &'a TypeNode<'a>),
    Conditional(&'a ConditionalNode<'a>),
    Infer(&'a TypeParamNode<'a>),
    Mapped(&'a MappedNode<'a>),
    Template(&'a TemplateNode<'a>),
    /// Only ever a signature's result.
    Predicate(&'a PredicateNode<'a>),

    Text(&'a Written<'a>),
    Name(&'a NameNode<'a>),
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
    /// What does not parse. It acts and prints as `any`, with a warning.
    Malformed,
}

#[derive(Clone, Copy)]
pub struct ElementNode<'a> {
    pub label: Option<&'a str>,
    pub ty: &'a TypeNode<'a>,
    pub optional: bool,
    pub rest: bool,
    pub position: Position,
}

#[derive(Clone, Copy)]
pub struct MemberNode<'a> {
    pub kind: MemberKind,
    /// What it is looked up by. A computed key's is its text in brackets, and an index signature's its parameter.
    pub name: &'a str,
    pub key: KeyNode<'a>,
    pub optional: bool,
    pub readonly: bool,
    /// A [`TypeNode::Function`] for methods and for call and construct signatures.
    pub ty: &'a TypeNode<'a>,
    pub position: Position,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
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
pub enum KeyNode<'a> {
    Text,
    Number,
    /// The `typeof` of the name in the brackets.
    Computed(&'a TypeNode<'a>),
    /// An index signature's key type.
    Index(&'a TypeNode<'a>),
}

/// Where a node stands in its file, for its docs and the source map.
#[derive(Clone, Copy, Default)]
pub struct Position {
    /// The place that its comments come before.
    pub at: u32,
    pub name_at: u32,
    /// The tag around `name_at` declares it, and that tag's text is its doc.
    pub in_tag: bool,
}

#[derive(Clone, Copy)]
pub struct SignatureNode<'a> {
    pub type_params: &'a [TypeParamNode<'a>],
    pub this: Option<&'a TypeNode<'a>>,
    pub params: &'a [ParamNode<'a>],
    pub result: &'a TypeNode<'a>,
    pub is_abstract: bool,
    pub position: Position,
}

#[derive(Clone, Copy)]
pub struct ParamNode<'a> {
    pub name: &'a str,
    /// Without the `undefined` that being optional adds.
    pub ty: &'a TypeNode<'a>,
    pub optional: bool,
    pub rest: bool,
}

/// Two are the same parameter if their names are the same slice of the source.
#[derive(Clone, Copy)]
pub struct TypeParamNode<'a> {
    /// `const`, `in` and `out`, each with a space after it.
    pub modifiers: &'a str,
    pub name: &'a str,
    pub constraint: Option<&'a TypeNode<'a>>,
    pub default: Option<&'a TypeNode<'a>>,
}

#[derive(Clone, Copy)]
pub struct ConditionalNode<'a> {
    pub check: &'a TypeNode<'a>,
    pub extends: &'a TypeNode<'a>,
    pub then: &'a TypeNode<'a>,
    pub otherwise: &'a TypeNode<'a>,
    /// The `infer` parameters of `extends`.
    pub inferred: &'a [TypeParamNode<'a>],
}

#[derive(Clone, Copy)]
pub struct MappedNode<'a> {
    /// Its constraint is the keys.
    pub param: &'a TypeParamNode<'a>,
    pub rename: Option<&'a TypeNode<'a>>,
    pub value: &'a TypeNode<'a>,
    /// Added, removed or left alone.
    pub readonly: Option<bool>,
    pub optional: Option<bool>,
}

#[derive(Clone, Copy)]
pub struct TemplateNode<'a> {
    /// One more than `types`.
    pub texts: &'a [&'a str],
    pub types: &'a [&'a TypeNode<'a>],
}

#[derive(Clone, Copy)]
pub struct PredicateNode<'a> {
    pub asserts: bool,
    /// A parameter's name, or `this`.
    pub subject: &'a str,
    pub ty: Option<&'a TypeNode<'a>>,
}

/// `A.B<C>`, `typeof a.b` or `import("x").A`, as written.
#[derive(Clone, Copy)]
pub struct NameNode<'a> {
    pub module: Option<ModuleRef<'a>>,
    pub path: &'a [&'a str],
    pub arguments: &'a [&'a TypeNode<'a>],
    pub is_typeof: bool,
}

/// A module specifier in a file's source.
#[derive(Clone, Copy)]
pub struct ModuleRef<'a> {
    pub value: &'a str,
    /// With its quotes.
    pub span: Span,
    /// What follows the specifier: ` with { … }` in a statement, `, { with: { … } }` in a type.
    pub attributes: &'a str,
    pub is_require: bool,
}

impl<'a> ModuleRef<'a> {
    /// A specifier that no source has, as an `import()` type writes it.
    pub fn added(value: &'a str, mode: ResolutionMode) -> Self {
        ModuleRef { value, span: Span::default(), attributes: mode.type_attributes(), is_require: false }
    }

    pub fn mode(&self) -> ResolutionMode {
        if self.is_require { ResolutionMode::Require } else { ResolutionMode::of_attributes(self.attributes) }
    }
}

/// What follows the name of an interface, a type alias or a typedef.
pub struct Definition<'a> {
    pub type_params: &'a [TypeParamNode<'a>],
    pub extends: &'a [&'a TypeNode<'a>],
    pub body: &'a TypeNode<'a>,
}

/// A keyword's type. It needs no arena.
pub const fn keyword<'a>(keyword: Keyword) -> &'a TypeNode<'a> {
    macro_rules! constants {
        ($($name:ident)*) => { match keyword { $(Keyword::$name => &TypeNode::Keyword(Keyword::$name),)* } };
    }
    constants!(Any Unknown Never Void Undefined Null String Number Boolean BigInt Symbol UniqueSymbol Object This Malformed)
}

impl Keyword {
    pub fn text(self) -> &'static str {
        match self {
            Keyword::Any | Keyword::Malformed => "any",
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

    /// The type that a literal widens to.
    pub fn of(literal: Literal) -> Keyword {
        match literal {
            Literal::String(_) => Keyword::String,
            Literal::Number(_) => Keyword::Number,
            Literal::BigInt(_) => Keyword::BigInt,
            Literal::Boolean(_) => Keyword::Boolean,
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

impl TypeNode<'_> {
    pub fn is(&self, keyword: Keyword) -> bool {
        matches!(self, TypeNode::Keyword(own) if *own == keyword)
    }

    pub fn is_any(&self) -> bool {
        matches!(self, TypeNode::Keyword(Keyword::Any | Keyword::Malformed))
    }

    pub fn is_nullish(&self) -> bool {
        matches!(self, TypeNode::Keyword(Keyword::Null | Keyword::Undefined | Keyword::Void))
    }
}

impl<'a> MemberNode<'a> {
    pub fn property(name: &'a str, ty: &'a TypeNode<'a>) -> Self {
        MemberNode {
            kind: MemberKind::Property,
            name,
            key: KeyNode::Text,
            optional: false,
            readonly: false,
            ty,
            position: Position::default(),
        }
    }

    /// Whether it is found by name.
    pub fn is_named(&self) -> bool {
        !matches!(self.kind, MemberKind::Call | MemberKind::Construct | MemberKind::Index)
    }
}

impl<'a> SignatureNode<'a> {
    pub fn new(params: &'a [ParamNode<'a>], result: &'a TypeNode<'a>) -> Self {
        SignatureNode {
            type_params: &[],
            this: None,
            params,
            result,
            is_abstract: false,
            position: Position::default(),
        }
    }
}

impl TypeParamNode<'_> {
    pub fn is(&self, other: &TypeParamNode) -> bool {
        std::ptr::eq(self.name, other.name)
    }
}
