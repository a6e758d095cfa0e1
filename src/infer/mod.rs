//! Works out types on demand, by TypeScript's rules, as far as they can be followed without a checker.
//!
//! Every step that is not sure to match TypeScript raises a [`Doubt`]. Whoever asked for the type takes the doubt and
//! warns. A type that depends on a file that cannot be seen stays *opaque*: a name, or an operation on one, such as
//! `Options["size"]`, for the consumer's compiler to work out.

mod access;
mod aliases;
mod assigned;
mod calls;
mod constants;
mod environment;
mod expressions;
mod flow;
mod functions;
mod generators;
mod generics;
mod guards;
mod instantiate;
mod iteration;
mod literals;
mod members;
mod narrow;
mod objects;
mod operators;
mod relations;
mod resolve;
mod results;
mod standard;
mod structure;
mod unions;
mod values;
mod walk;

pub use environment::is_global_value;
pub use expressions::Context;
pub use instantiate::Mapping;
pub use members::Query;
pub use standard::{Standard, is_standard_type, required_type_arguments, type_argument_count};

use crate::bind::{File, Symbol};
use crate::model::Meaning;
use crate::options::EmitOptions;
use crate::types::*;
use bumpalo::Bump;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use std::cell::{Cell, RefCell};

/// Why a type may not be the one that TypeScript would give.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Doubt {
    /// It depends on a declaration that cannot be seen.
    Unseen,
    /// It comes from a call that may be generic or overloaded.
    Call,
    Narrowing,
    /// A base class that cannot be seen may declare it.
    Inherited,
    Circular,
    TooLarge,
    /// It uses a name that the output cannot reach.
    Unnameable,
    /// It takes a type checker.
    Complex,
}

/// The rest of a project. A file on its own has none.
pub trait Modules<'a> {
    fn resolve(&self, from: &'a File<'a>, module: &Module<'a>) -> Option<&'a Symbol<'a>>;
    fn global(&self, name: &'a str, meaning: Meaning) -> Option<&'a Symbol<'a>>;
    fn standard(&self) -> &'a Standard<'a>;
    fn import_call_mode(&self, from: &File<'a>, specifier: &str) -> crate::model::ResolutionMode;
    /// For an `import()` type.
    fn specifier(&self, from: &File<'a>, to: &File<'a>) -> Option<Module<'a>>;
}

type Map<'a, K, V> = RefCell<hashbrown::HashMap<K, V, FxBuildHasher, &'a Bump>>;
fn new_map<K, V>(arena: &Bump) -> Map<'_, K, V> {
    RefCell::new(hashbrown::HashMap::with_hasher_in(FxBuildHasher, arena))
}

type Types<'a> = SmallVec<[Ty<'a>; 4]>;

/// Lives for the declarations of one file.
pub struct Checker<'a> {
    pub arena: &'a Bump,
    pub options: &'a EmitOptions,
    pub modules: Option<&'a dyn Modules<'a>>,
    /// Tells this run's memos from those of earlier runs over the same trees.
    pub run: u32,
    doubt: Cell<Option<Doubt>>,
    depth: Cell<u32>,
    /// The steps left for the type being asked for, and for the whole file.
    fuel: Cell<u32>,
    reserve: Cell<u64>,
    objects_left: Cell<u32>,
    /// The addresses of the calls whose arguments left a type argument open.
    open_calls: RefCell<rustc_hash::FxHashSet<usize>>,
    /// What opaque-looking types turned out to be, by their addresses.
    structures: RefCell<rustc_hash::FxHashMap<usize, (Ty<'a>, Option<Doubt>)>>,
    standard: &'a Standard<'a>,
    /// The types of assigned values, by the addresses of the expression and its scope.
    assigned: Map<'a, (usize, usize), &'a Memo<'a>>,
}

const MAX_DEPTH: u32 = 12_000;
const FUEL: u32 = 400_000;

#[derive(Default)]
pub struct Memo<'a> {
    run: Cell<u32>,
    /// `None` while it is being worked out.
    ty: Cell<Option<Ty<'a>>>,
    doubt: Cell<Option<Doubt>>,
}

pub struct Lazy<'a> {
    compute: &'a dyn Fn(&Checker<'a>) -> Ty<'a>,
    memo: Memo<'a>,
}

impl<'a> Checker<'a> {
    pub fn new(file: &File<'a>, options: &'a EmitOptions, modules: Option<&'a dyn Modules<'a>>, run: u32) -> Self {
        let arena = file.arena;
        Checker {
            arena,
            options,
            modules,
            run,
            doubt: Cell::new(None),
            depth: Cell::new(0),
            objects_left: Cell::new(0),
            open_calls: RefCell::default(),
            structures: RefCell::default(),
            fuel: Cell::new(FUEL),
            reserve: Cell::new(8 * u64::from(FUEL) + 16 * file.text.len() as u64),
            standard: modules.map_or_else(|| Standard::new(arena), Modules::standard),
            assigned: new_map(arena),
        }
    }

    pub fn doubt(&self, doubt: Doubt) {
        self.doubt.set(self.doubt.get().or(Some(doubt)));
    }

    pub fn unresolved(&self, doubt: Doubt) -> Ty<'a> {
        self.doubt(doubt);
        keyword(Keyword::Unresolved)
    }

    /// An operation on a type that is only a guess may not even compile, so callers give up instead.
    fn is_in_doubt(&self) -> bool {
        self.doubt.get().is_some()
    }

    /// Replaces the doubt raised so far.
    pub fn swap_doubt(&self, doubt: Option<Doubt>) -> Option<Doubt> {
        self.doubt.replace(doubt)
    }

    /// Runs `work` and hands over its doubt instead of raising it.
    pub fn apart<R>(&self, work: impl FnOnce() -> R) -> (R, Option<Doubt>) {
        let outer = self.doubt.take();
        let result = work();
        (result, self.doubt.replace(outer))
    }

    /// For a look whose answer cannot make the type wrong.
    pub fn quietly<R>(&self, work: impl FnOnce() -> R) -> R {
        self.apart(work).0
    }

    fn raise(&self, doubt: Option<Doubt>) {
        self.doubt.set(self.doubt.get().or(doubt));
    }

    /// Gives the next declaration its allowance of steps, so that one costly type does not spoil the others.
    pub fn refuel(&self) {
        let wanted = u64::from(FUEL - self.fuel.get()).min(self.reserve.get());
        self.reserve.set(self.reserve.get() - wanted);
        self.fuel.set((self.fuel.get() + wanted as u32).max(64));
    }

    /// One step of a recursion that bad input could make endless. `None` once the limits are reached.
    #[inline]
    pub fn step<R>(&self, work: impl FnOnce() -> R) -> Option<R> {
        let depth = self.depth.get();
        if depth >= MAX_DEPTH || self.fuel.get() == 0 {
            self.doubt.set(Some(Doubt::TooLarge));
            return None;
        }
        self.fuel.set(self.fuel.get() - 1);
        self.depth.set(depth + 1);
        let result = work();
        self.depth.set(depth);
        Some(result)
    }

    fn type_step(&self, work: impl FnOnce() -> Ty<'a>) -> Ty<'a> {
        self.step(work).unwrap_or(keyword(Keyword::Unresolved))
    }

    /// `None` if the answer is needed to work itself out.
    fn try_memoized(&self, memo: &Memo<'a>, compute: impl FnOnce() -> Ty<'a>) -> Option<Ty<'a>> {
        if memo.run.replace(self.run) != self.run {
            memo.ty.set(None);
            let (ty, doubt) = self.apart(|| self.type_step(compute));
            memo.ty.set(Some(ty));
            memo.doubt.set(doubt);
        }
        let ty = memo.ty.get()?;
        self.raise(memo.doubt.get());
        Some(ty)
    }

    fn memoized(&self, memo: &Memo<'a>, compute: impl FnOnce() -> Ty<'a>) -> Ty<'a> {
        self.try_memoized(memo, compute).unwrap_or_else(|| self.unresolved(Doubt::Circular))
    }

    pub fn lazy(&self, compute: impl Fn(&Checker<'a>) -> Ty<'a> + Copy + 'a) -> Ty<'a> {
        self.make(Type::Lazy(self.arena.alloc(Lazy { compute: self.arena.alloc(compute), memo: Memo::default() })))
    }

    /// Works out a lazy type. Written text stays as it is.
    pub fn force(&self, mut ty: Ty<'a>) -> Ty<'a> {
        while let Type::Lazy(lazy) = ty {
            ty = self.memoized(&lazy.memo, || self.force((lazy.compute)(self)));
        }
        ty
    }

    /// The tree of a type, with names still as they were written.
    pub fn expand(&self, ty: Ty<'a>) -> Ty<'a> {
        match self.force(ty) {
            Type::Scoped(scoped) => self.expand(self.resolved(scoped)),
            ty => ty,
        }
    }

    pub fn make(&self, ty: Type<'a>) -> Ty<'a> {
        self.arena.alloc(ty)
    }

    pub fn list<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub fn global_type(&self, name: &'a str, arguments: &[Ty<'a>]) -> Ty<'a> {
        self.named(Named::new(Root::Global(name), self.list(arguments)))
    }

    pub fn named(&self, named: Named<'a>) -> Ty<'a> {
        self.make(Type::Named(self.arena.alloc(named)))
    }

    fn literal(&self, literal: Literal<'a>) -> Ty<'a> {
        self.make(Type::Literal(literal))
    }

    fn fresh(&self, literal: Literal<'a>) -> Ty<'a> {
        self.make(Type::Fresh(self.literal(literal)))
    }

    fn array(&self, element: Ty<'a>) -> Ty<'a> {
        self.make(Type::Array(element))
    }

    pub fn object(&self, members: &[Member<'a>]) -> Ty<'a> {
        self.make(Type::Object(self.list(members), Shape::Declared))
    }
}
