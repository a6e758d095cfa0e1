//! The kinds of types, and what each is made of.

use super::{Alias, Env, Flags, Mapper, Memo, Shape, Type};
use crate::base::{Literal, Stuck};
use crate::bind::{File, Origin, Scope, Symbol};
use crate::syntax::types::{ConditionalNode, MappedNode, ModuleRef, TypeNode, TypeParamNode};
use std::cell::Cell;

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    /// A keyword, with its text. Some come in several variants, which the [`Store`](super::Store) names.
    Intrinsic(&'static str),
    Literal(&'a LiteralType<'a>),
    /// An enum or a member whose value is not known.
    ComputedEnum(&'a Symbol<'a>),
    UniqueSymbol(&'a UniqueSymbol<'a>),
    Union(&'a Union<'a>),
    Intersection(&'a [Type<'a>]),
    /// An instance of a class or an interface, an array or a tuple.
    Reference(&'a Reference<'a>),
    Anonymous(&'a Anonymous<'a>),
    Mapped(&'a Mapped<'a>),
    Param(&'a Param<'a>),
    Keyof(Type<'a>),
    /// `object[index]`
    Indexed(Type<'a>, Type<'a>),
    Conditional(&'a Conditional<'a>),
    Template(&'a Template<'a>),
    StringMapping(StringMapping, Type<'a>),
    NoInfer(Type<'a>),
    /// `const list = []` while flow analysis follows it, with the elements so far.
    EvolvingArray(Type<'a>),
    /// A name whose declaration is not seen. It is exact: the consumer's compiler sees it.
    External(&'a External<'a>),
    /// The nearest type to one that could not be worked out. Printing it warns, and looking into it is [`Stuck`].
    Guess(Type<'a>, Stuck),
}

pub struct LiteralType<'a> {
    pub value: Literal<'a>,
    /// For a member of an enum.
    pub member: Option<&'a Symbol<'a>>,
}

pub struct UniqueSymbol<'a> {
    /// The constant or the property that has it.
    pub name: &'a str,
    pub owner: Option<&'a Symbol<'a>>,
    /// `Symbol.iterator` and its like.
    pub is_well_known: bool,
}

pub struct Union<'a> {
    /// In the order of their first appearance.
    pub types: &'a [Type<'a>],
    /// The same by id, for searches and for telling whether two unions have the same members.
    pub sorted: &'a [Type<'a>],
    /// The flags of its members, and of theirs.
    pub within: Flags,
    /// The enum that it is.
    pub enumeration: Option<&'a Symbol<'a>>,
    /// How it was written, for printing alone: a union that has named unions as members, a `keyof` or an intersection.
    pub origin: Option<Type<'a>>,
}

/// A class, an interface or a form of tuple, without type arguments.
pub struct Target<'a> {
    pub kind: TargetKind<'a>,
    /// Those of the declarations around it come first.
    pub params: &'a [Type<'a>],
    pub outer_count: usize,
    /// The type `this`, as a parameter.
    pub this: Type<'a>,
    /// The reference that has `params` as its arguments.
    pub own: Cell<Option<Type<'a>>>,
    pub bases: Memo<&'a [Type<'a>]>,
}

pub enum TargetKind<'a> {
    /// The canonical symbol.
    Declared(&'a Symbol<'a>),
    Tuple(TupleTarget<'a>),
}

pub struct TupleTarget<'a> {
    pub elements: &'a [Element<'a>],
    pub is_readonly: bool,
    /// The number of required and variadic elements.
    pub min_length: usize,
    /// The number of elements before the first rest or variadic one.
    pub fixed_length: usize,
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    pub kind: ElementKind,
    pub label: Option<&'a str>,
    pub origin: Origin<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum ElementKind {
    Required,
    /// Its type argument has the `undefined`.
    Optional,
    /// `...T[]`, with `T` as its type argument.
    Rest,
    /// `...T`
    Variadic,
}

pub struct Reference<'a> {
    pub target: &'a Target<'a>,
    /// One for each of the target's parameters. Ask the engine: a deferred reference has none yet.
    pub arguments: Memo<&'a [Type<'a>]>,
    /// What `this` means in its members, if not the reference itself.
    pub this: Option<Type<'a>>,
    /// In `type Json = Json[]` the arguments must wait.
    pub deferred: Option<(&'a TypeNode<'a>, &'a Env<'a>)>,
    /// For a deferred one, as in [`Anonymous`].
    pub outer: &'a [Type<'a>],
    pub instance_of: Option<(Type<'a>, Mapper<'a>)>,
}

/// An object type with no name of its own.
pub struct Anonymous<'a> {
    pub source: Source<'a>,
    /// The type parameters that its members may use, which are all that instantiation has to map.
    pub outer: &'a [Type<'a>],
    /// The type that it is an instantiation of, which is no instantiation itself.
    pub instance_of: Option<(Type<'a>, Mapper<'a>)>,
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// A written object, function or constructor type.
    Node(&'a TypeNode<'a>, &'a Env<'a>),
    /// A method's overloads, or a function expression, each in its environment.
    Signatures(&'a [&'a super::Signature<'a>]),
    /// What a class, a function, an enum, a namespace or a module is as a value, with what is assigned to it.
    Value(&'a Symbol<'a>),
    /// An object literal, a spread or any other type whose members were at hand when it was made. The number is the
    /// address of the code that made it, or 0, and tells recursion through it.
    Built(&'a Shape<'a>, usize),
    ReverseMapped(&'a ReverseMapped<'a>),
    GlobalThis,
}

/// The `T` that gives `source` when it is put through `mapped`, whose constraint is `keyof T`.
pub struct ReverseMapped<'a> {
    pub source: Type<'a>,
    pub mapped: Type<'a>,
    pub constraint: Type<'a>,
}

pub struct MappedRoot<'a> {
    pub node: &'a MappedNode<'a>,
    /// Has the parameter in it.
    pub env: &'a Env<'a>,
    pub param: Type<'a>,
    pub outer: &'a [Type<'a>],
}

pub struct Mapped<'a> {
    pub root: &'a MappedRoot<'a>,
    /// An instantiation has a parameter of its own, which its mapper leads to.
    pub param: Type<'a>,
    pub instance_of: Option<(Type<'a>, Mapper<'a>)>,
    pub keys: Memo<Type<'a>>,
    pub rename: Memo<Type<'a>>,
    pub template: Memo<Type<'a>>,
    /// The type whose `?` and `readonly` its properties take.
    pub modifiers: Memo<Type<'a>>,
}

pub struct Param<'a> {
    pub name: &'a str,
    /// Its declaration, and where its bounds are written. `None` for `this` and for the engine's own.
    pub declaration: Option<(&'a TypeParamNode<'a>, &'a Env<'a>)>,
    /// The class or interface whose `this` it is.
    pub this_of: Option<&'a Symbol<'a>>,
    /// The parameter that it is a copy of, and what its bounds go through.
    pub copy_of: Cell<Option<(Type<'a>, Option<Mapper<'a>>)>>,
    pub constraint: Memo<Option<Type<'a>>>,
    pub default: Memo<Option<Type<'a>>>,
}

bitflags::bitflags! {
    /// With neither direction, a parameter is invariant.
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    pub struct Variance: u8 {
        const COVARIANT = 1;
        const CONTRAVARIANT = 1 << 1;
        const INDEPENDENT = 1 << 2;
        const UNMEASURABLE = 1 << 3;
        const UNRELIABLE = 1 << 4;
    }
}

pub struct ConditionalRoot<'a> {
    pub node: &'a ConditionalNode<'a>,
    /// Has the `infer` parameters in it, for `extends` and the true branch. The false one stands in its parent.
    pub env: &'a Env<'a>,
    pub outer_env: &'a Env<'a>,
    pub check: Type<'a>,
    pub extends: Type<'a>,
    pub is_distributive: bool,
    pub inferred: &'a [Type<'a>],
    pub outer: &'a [Type<'a>],
    pub alias: Option<&'a Alias<'a>>,
}

/// A conditional type that has to wait for its type arguments.
pub struct Conditional<'a> {
    pub root: &'a ConditionalRoot<'a>,
    pub check: Type<'a>,
    pub extends: Type<'a>,
    pub mapper: Option<Mapper<'a>>,
    /// Also maps the `infer` parameters.
    pub inferring_mapper: Option<Mapper<'a>>,
    pub then: Memo<Type<'a>>,
    pub otherwise: Memo<Type<'a>>,
    /// Set if it waits for an external type instead, so that nothing can be said of it.
    pub stuck: Option<Stuck>,
}

pub struct Template<'a> {
    /// One more than `types`.
    pub texts: &'a [&'a str],
    pub types: &'a [Type<'a>],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum StringMapping {
    Uppercase,
    Lowercase,
    Capitalize,
    Uncapitalize,
}

/// `A.B<C>` or `typeof a.b`.
#[derive(Clone, Copy)]
pub struct External<'a> {
    pub root: ExternalRoot<'a>,
    /// The names after the root.
    pub path: &'a [&'a str],
    pub arguments: &'a [Type<'a>],
    pub is_typeof: bool,
}

#[derive(Clone, Copy)]
pub enum ExternalRoot<'a> {
    /// An import that cannot be followed.
    Symbol(&'a Symbol<'a>),
    Global(&'a str),
    /// `import("x")`, with the file that it stands in.
    Module(&'a ModuleRef<'a>, &'a File<'a>),
}

impl<'a> Union<'a> {
    pub fn contains(&self, ty: Type<'a>) -> bool {
        self.sorted.binary_search_by_key(&ty.id, |member| member.id).is_ok()
    }
}

impl<'a> Target<'a> {
    pub fn is(&self, other: &Target<'a>) -> bool {
        std::ptr::eq(self, other)
    }

    pub fn symbol(&self) -> Option<&'a Symbol<'a>> {
        if let TargetKind::Declared(symbol) = self.kind { Some(symbol) } else { None }
    }
}

impl TupleTarget<'_> {
    pub fn has(&self, kind: ElementKind) -> bool {
        self.elements.iter().any(|element| element.kind == kind)
    }

    /// Whether it has a rest or a variadic element.
    pub fn is_open(&self) -> bool {
        self.fixed_length < self.elements.len()
    }
}

impl Element<'_> {
    pub fn of(kind: ElementKind) -> Self {
        Element { kind, label: None, origin: Origin::default() }
    }
}

impl ElementKind {
    pub fn is_open(self) -> bool {
        matches!(self, ElementKind::Rest | ElementKind::Variadic)
    }
}

impl<'a> Param<'a> {
    pub fn new(name: &'a str, declaration: Option<(&'a TypeParamNode<'a>, &'a Env<'a>)>) -> Self {
        let (copy_of, constraint, default) = Default::default();
        Param { name, declaration, this_of: None, copy_of, constraint, default }
    }

    /// `const`, `in` or `out`.
    pub fn has_modifier(&self, word: &str) -> bool {
        self.declaration.is_some_and(|(node, _)| node.modifiers.split(' ').any(|own| own == word))
    }
}

impl<'a> Source<'a> {
    /// The function that it is the type of, if it is one with a body.
    pub fn function(self) -> Option<&'a Scope<'a>> {
        if let Source::Signatures([only]) = self { only.function() } else { None }
    }
}
