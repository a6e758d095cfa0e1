//! Makes types, each once.

use super::{
    Alias, Anonymous, Flags, Kind, Lazy, LiteralType, Memo, Shape, Slot, Source, Traits, Type, TypeData, Union,
};
use crate::base::{Bump, Literal};
use crate::bind::Symbol;
use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;
use std::cell::{Cell, RefCell};
use std::hash::Hasher;

/// Room for the types of a small file, which then never waits for the table to grow.
const FIRST_CAPACITY: usize = 56;

pub struct Store<'a> {
    pub arena: &'a Bump,
    count: Cell<u32>,
    interned: RefCell<hashbrown::HashTable<Entry<'a>>>,
    strings: RefCell<FxHashMap<&'a str, Type<'a>>>,

    pub any: Type<'a>,
    /// The declared type of `let x`, which takes what is assigned to it.
    pub auto: Type<'a>,
    /// What every type parameter becomes to see whether a type could fit at all.
    pub wildcard: Type<'a>,
    /// Stands for a name in a destructuring pattern.
    pub pattern_any: Type<'a>,
    pub unknown: Type<'a>,
    pub undefined: Type<'a>,
    /// The value `undefined`, which widens to `any` without `strictNullChecks`.
    pub widening_undefined: Type<'a>,
    /// An absent property. Without `exactOptionalPropertyTypes` it is `undefined`.
    pub missing: Type<'a>,
    pub null: Type<'a>,
    pub widening_null: Type<'a>,
    pub string: Type<'a>,
    pub number: Type<'a>,
    pub bigint: Type<'a>,
    pub symbol: Type<'a>,
    pub void: Type<'a>,
    pub never: Type<'a>,
    /// A `never` that stands for "no inference yet".
    pub silent_never: Type<'a>,
    /// The element of `[]`.
    pub implicit_never: Type<'a>,
    /// The keyword `object`.
    pub object: Type<'a>,
    pub r#false: Type<'a>,
    pub r#true: Type<'a>,
    pub fresh_false: Type<'a>,
    pub fresh_true: Type<'a>,
    pub boolean: Type<'a>,
    /// `{}`
    pub empty_object: Type<'a>,
    /// Stands for a context-sensitive function that is skipped for now.
    pub any_function: Type<'a>,
    pub empty_shape: &'a Shape<'a>,
}

/// It keeps its hash, so that growing the table reads no key.
struct Entry<'a> {
    hash: u64,
    words: &'a [usize],
    ty: Type<'a>,
}

/// What a type is interned by: a tag that no other sort of type uses, and words that tell it from the rest of its sort.
pub struct Interned(SmallVec<[usize; 12]>);

impl Interned {
    #[inline(always)]
    pub fn new(tag: &'static str) -> Self {
        // Each tag is a constant, so this is worked out when it is compiled.
        let word = tag.bytes().fold(0_usize, |word, byte| word.wrapping_mul(131).wrapping_add(usize::from(byte)));
        Interned(SmallVec::from_buf_and_len([word; 12], 1))
    }

    fn hash(&self) -> u64 {
        let mut hasher = FxHasher::default();
        self.0.iter().for_each(|&word| hasher.write_usize(word));
        hasher.finish()
    }

    pub fn word(mut self, word: usize) -> Self {
        self.0.push(word);
        self
    }

    pub fn address<T: ?Sized>(self, item: &T) -> Self {
        self.word(std::ptr::from_ref(item).addr())
    }

    pub fn text(mut self, text: &str) -> Self {
        self.0.push(text.len());
        let words = text.as_bytes().chunks(size_of::<usize>());
        self.0.extend(words.map(|chunk| chunk.iter().fold(0, |word, &byte| word << 8 | usize::from(byte))));
        self
    }

    pub fn ty(self, ty: Type) -> Self {
        self.address(ty.data())
    }

    pub fn types(mut self, types: &[Type]) -> Self {
        self.0.push(types.len());
        self.0.extend(types.iter().map(|ty| std::ptr::from_ref(ty.data()).addr()));
        self
    }

    pub fn alias(self, alias: Option<&Alias>) -> Self {
        match alias {
            Some(alias) => self.address(alias.symbol).types(alias.arguments),
            None => self.word(0),
        }
    }
}

fn make<'a>(arena: &'a Bump, count: &Cell<u32>, flags: Flags, traits: Traits, kind: Kind<'a>) -> &'a mut TypeData<'a> {
    let id = count.replace(count.get() + 1);
    arena.alloc(TypeData { id, flags, traits, kind, alias: None, shape: Memo::default(), regular: Cell::new(None) })
}

impl<'a> Store<'a> {
    pub fn new(arena: &'a Bump, strict_null_checks: bool, exact_optional_properties: bool) -> Self {
        let (count, none) = (Cell::new(0), Traits::empty());
        let new = |flags, traits, kind| Type(make(arena, &count, flags, traits, kind));
        let keyword = |flags, text| new(flags, none, Kind::Intrinsic(text));
        let stand_in = |flags, text| new(flags, Traits::NOT_INFERRABLE, Kind::Intrinsic(text));
        let widening =
            |ty: Type<'a>| if strict_null_checks { ty } else { new(ty.flags, Traits::HOLDS_WIDENING, ty.kind) };
        let truth = |value| {
            let kind = Kind::Literal(arena.alloc(LiteralType { value: Literal::Boolean(value), member: None }));
            let [regular, fresh] = [none, Traits::FRESH].map(|traits| new(Flags::BOOLEAN_LITERAL, traits, kind));
            fresh.regular.set(Some(regular));
            (regular, fresh)
        };
        let (undefined, null) = (keyword(Flags::UNDEFINED, "undefined"), keyword(Flags::NULL, "null"));
        let ((r#false, fresh_false), (r#true, fresh_true)) = (truth(false), truth(true));
        let truths = &*arena.alloc_slice_copy(&[r#false, r#true]);
        let boolean =
            arena.alloc(Union { types: truths, sorted: truths, within: r#true.flags, enumeration: None, origin: None });
        let empty_shape = Shape::new(arena, &[], &[], &[], &[]);
        let empty = arena.alloc(Anonymous { source: Source::Built(empty_shape, 0), outer: &[], instance_of: None });
        Store {
            any: keyword(Flags::ANY, "any"),
            auto: stand_in(Flags::ANY, "any"),
            wildcard: keyword(Flags::ANY, "any"),
            pattern_any: new(Flags::ANY, Traits::HOLDS_WIDENING, Kind::Intrinsic("any")),
            unknown: keyword(Flags::UNKNOWN, "unknown"),
            widening_undefined: widening(undefined),
            missing: if exact_optional_properties { keyword(Flags::UNDEFINED, "undefined") } else { undefined },
            widening_null: widening(null),
            string: keyword(Flags::STRING, "string"),
            number: keyword(Flags::NUMBER, "number"),
            bigint: keyword(Flags::BIGINT, "bigint"),
            symbol: keyword(Flags::SYMBOL, "symbol"),
            void: keyword(Flags::VOID, "void"),
            never: keyword(Flags::NEVER, "never"),
            silent_never: stand_in(Flags::NEVER, "never"),
            implicit_never: keyword(Flags::NEVER, "never"),
            object: keyword(Flags::NON_PRIMITIVE, "object"),
            boolean: new(Flags::UNION | Flags::BOOLEAN, none, Kind::Union(boolean)),
            empty_object: new(Flags::OBJECT, none, Kind::Anonymous(empty)),
            any_function: new(Flags::OBJECT, Traits::NOT_INFERRABLE, Kind::Anonymous(empty)),
            undefined,
            null,
            r#false,
            r#true,
            fresh_false,
            fresh_true,
            empty_shape,
            arena,
            count,
            interned: RefCell::default(),
            strings: RefCell::default(),
        }
    }

    /// A type that is equal to no other.
    pub fn create(&self, flags: Flags, traits: Traits, kind: Kind<'a>, alias: Option<&'a Alias<'a>>) -> Type<'a> {
        let data = make(self.arena, &self.count, flags, traits, kind);
        data.alias = alias;
        data.traits |= alias.map_or(Traits::empty(), |alias| inherited(alias.arguments) & Traits::HAS_PARAMS);
        Type(data)
    }

    pub fn find(&self, key: &Interned) -> Option<Type<'a>> {
        let hash = key.hash();
        self.interned.borrow().find(hash, |own| own.hash == hash && *own.words == key.0[..]).map(|entry| entry.ty)
    }

    /// Keeps `ty` under `key`, unless a type has got there first, and answers the one that is kept.
    pub fn keep(&self, key: &Interned, ty: Type<'a>) -> Type<'a> {
        let (hash, mut interned) = (key.hash(), self.interned.borrow_mut());
        if interned.capacity() == 0 {
            interned.reserve(FIRST_CAPACITY, |own| own.hash);
        }
        let entry = interned.entry(hash, |own| own.hash == hash && *own.words == key.0[..], |own| own.hash);
        entry.or_insert_with(|| Entry { hash, words: self.arena.alloc_slice_copy(&key.0), ty }).get().ty
    }

    /// `create` must give the same whenever it runs. A question that can be stuck goes through the engine's cache.
    #[inline]
    pub fn intern(&self, key: Interned, create: impl FnOnce() -> Type<'a>) -> Type<'a> {
        self.find(&key).unwrap_or_else(|| self.keep(&key, create()))
    }

    pub fn literal(&self, value: Literal<'a>) -> Type<'a> {
        let create = || self.create_literal(value, None);
        match value {
            Literal::String(text) => {
                let mut strings = self.strings.borrow_mut();
                if strings.capacity() == 0 {
                    strings.reserve(FIRST_CAPACITY);
                }
                *strings.entry(text).or_insert_with(create)
            }
            // Adding zero makes `-0` the same as `0`.
            Literal::Number(number) => {
                self.intern(Interned::new("number").word((number + 0.0).to_bits() as usize), create)
            }
            Literal::BigInt(text) => self.intern(Interned::new("bigint").text(text), create),
            Literal::Boolean(true) => self.r#true,
            Literal::Boolean(false) => self.r#false,
        }
    }

    pub fn string_literal(&self, text: &'a str) -> Type<'a> {
        self.literal(Literal::String(text))
    }

    pub fn number_literal(&self, number: f64) -> Type<'a> {
        self.literal(Literal::Number(number))
    }

    pub fn create_literal(&self, value: Literal<'a>, member: Option<&'a Symbol<'a>>) -> Type<'a> {
        let flags = match value {
            Literal::String(_) => Flags::STRING_LITERAL,
            Literal::Number(_) => Flags::NUMBER_LITERAL,
            Literal::BigInt(_) => Flags::BIGINT_LITERAL,
            Literal::Boolean(_) => Flags::BOOLEAN_LITERAL,
        };
        let flags = if member.is_some() { flags | Flags::ENUM_LITERAL } else { flags };
        self.create(flags, Traits::empty(), Kind::Literal(self.arena.alloc(LiteralType { value, member })), None)
    }

    /// The literal that widens. Any other type comes back as it is.
    pub fn fresh(&self, ty: Type<'a>) -> Type<'a> {
        if !ty.is(Flags::FRESHABLE) || ty.has(Traits::FRESH) {
            return ty;
        }
        if ty.is(Flags::BOOLEAN_LITERAL) {
            return if ty == self.r#true { self.fresh_true } else { self.fresh_false };
        }
        self.intern(Interned::new("fresh").ty(ty), || {
            let fresh = self.create(ty.flags, Traits::FRESH, ty.kind, None);
            fresh.regular.set(Some(ty));
            fresh
        })
    }

    pub fn list<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub fn slot(&self, lazy: Lazy<'a>) -> &'a Slot<'a> {
        self.arena.alloc(Slot { lazy, memo: Memo::default() })
    }

    pub fn ready(&self, ty: Type<'a>) -> &'a Slot<'a> {
        self.arena.alloc(Slot { lazy: Lazy::Ready, memo: Memo::of(ty) })
    }

    /// The traits that a type takes from its members or type arguments.
    pub fn inherited(&self, types: &[Type<'a>]) -> Traits {
        inherited(types)
    }
}

fn inherited(types: &[Type]) -> Traits {
    types.iter().fold(Traits::empty(), |all, ty| all | ty.traits) & Traits::INHERITED
}
