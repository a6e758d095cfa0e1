//! What iterating over a value gives, by the protocol: `[Symbol.iterator]()`, then `next()`, then `value`.

use crate::engine::Engine;
use crate::engine::flow::Facts;
use crate::types::{Answer, Flags, Key, Signature, SignatureKind, Type, Types};
use smallvec::SmallVec;

#[derive(Clone, Copy)]
pub struct Iteration<'a> {
    pub yielded: Type<'a>,
    pub returned: Type<'a>,
    /// What `next()` must be given.
    pub next: Type<'a>,
}

/// The library's types that are iterable and iterators at once, with the three types as their arguments.
const GENERATORS: [[&str; 3]; 2] = [
    ["Generator", "IterableIterator", "IteratorObject"],
    ["AsyncGenerator", "AsyncIterableIterator", "AsyncIteratorObject"],
];
const BUILT_IN_ITERATORS: [&str; 4] = ["ArrayIterator", "MapIterator", "SetIterator", "StringIterator"];

impl<'a> Engine<'a> {
    /// What `for of` and a spread give. It is `any` for what cannot be iterated over, which is an error.
    pub fn iterated(&self, ty: Type<'a>, is_async: bool) -> Type<'a> {
        self.map_type(self.reduced(ty), |member| {
            let element = self.or_stuck(self.element_of_member(member, is_async));
            if is_async { self.awaited(element) } else { element }
        })
    }

    fn element_of_member(&self, ty: Type<'a>, is_async: bool) -> Answer<Type<'a>> {
        if let Some(element) = self.listed_element(ty.known()?)? {
            return Ok(element);
        }
        if let Some(types) = self.member_iteration(ty, is_async)? {
            return Ok(types.yielded);
        }
        // A library from before iterators goes by indexes.
        let index = if self.is_array_like(ty)? { self.index_with_key(self.apparent(ty)?, self.number)? } else { None };
        Ok(index.map_or(self.any, |index| index.ty))
    }

    /// Arrays, tuples and strings need no look at their members.
    fn listed_element(&self, ty: Type<'a>) -> Answer<Option<Type<'a>>> {
        Ok(match ty.tuple() {
            Some(_) if self.is_generic_tuple(ty) => Some(self.indexed(ty, self.number)),
            Some(_) => Some(self.union(self.arguments(ty)?)),
            None if ty.is(Flags::STRING_LIKE) => Some(self.string),
            None => self.array_element(ty),
        })
    }

    /// With `is_async`, a value that is only iterable counts too, and its elements are awaited.
    pub fn iteration_types(&self, ty: Type<'a>, is_async: bool) -> Answer<Option<Iteration<'a>>> {
        self.of_each_member(ty, |member| self.member_iteration(member, is_async))
    }

    /// For the result of a generator function, which may also be written as a bare iterator.
    pub fn generator_types(&self, result: Type<'a>, is_async: bool) -> Answer<Option<Iteration<'a>>> {
        match self.of_each_member(result, |member| self.iterable_types(member, is_async))? {
            Some(types) => Ok(Some(types)),
            None => self.iterator_types(result, is_async),
        }
    }

    fn of_each_member(
        &self,
        ty: Type<'a>,
        types_of: impl Fn(Type<'a>) -> Answer<Option<Iteration<'a>>>,
    ) -> Answer<Option<Iteration<'a>>> {
        let mut all = SmallVec::<[Iteration<'a>; 2]>::new();
        for &member in self.reduced(ty.known()?).alternatives() {
            let Some(types) = types_of(member.known()?)? else { return Ok(None) };
            all.push(types);
        }
        Ok(self.combined_iteration(&all))
    }

    fn combined_iteration(&self, all: &[Iteration<'a>]) -> Option<Iteration<'a>> {
        if all.len() < 2 {
            return all.first().copied();
        }
        let each = |pick: fn(&Iteration<'a>) -> Type<'a>| all.iter().map(pick).collect::<Types<'a>>();
        Some(Iteration {
            yielded: self.union(&each(|it| it.yielded)),
            returned: self.union(&each(|it| it.returned)),
            next: self.intersection(&each(|it| it.next)),
        })
    }

    fn any_iteration(&self) -> Iteration<'a> {
        Iteration { yielded: self.any, returned: self.any, next: self.any }
    }

    pub(super) fn awaited_iteration(&self, types: Iteration<'a>) -> Iteration<'a> {
        Iteration { yielded: self.awaited(types.yielded), returned: self.awaited(types.returned), ..types }
    }

    fn member_iteration(&self, ty: Type<'a>, is_async: bool) -> Answer<Option<Iteration<'a>>> {
        if is_async && let Some(types) = self.iterable_types(ty, true)? {
            return Ok(Some(types));
        }
        Ok(self.iterable_types(ty, false)?.map(|types| if is_async { self.awaited_iteration(types) } else { types }))
    }

    /// Reads the types from the arguments of one of the library's own, or of `other`.
    fn standard_iteration(&self, ty: Type<'a>, is_async: bool, other: &'static str) -> Answer<Option<Iteration<'a>>> {
        if ty.is(Flags::ANY) {
            return Ok(Some(self.any_iteration()));
        }
        let Some(symbol) = ty.reference().and_then(|reference| reference.target.symbol()) else { return Ok(None) };
        let is_one_of =
            |names: &[&'static str]| names.iter().any(|&name| symbol.name == name && self.is_global(ty, name));
        if is_one_of(&GENERATORS[usize::from(is_async)]) || is_one_of(&[other]) {
            let &[yielded, returned, next] = self.arguments(ty)? else { return Ok(None) };
            return Ok(Some(Iteration { yielded, returned, next }));
        }
        if is_async || !is_one_of(&BUILT_IN_ITERATORS) {
            return Ok(None);
        }
        let returned = if self.options.strict_builtin_iterator_return { self.undefined } else { self.any };
        Ok(self.arguments(ty)?.first().map(|&yielded| Iteration { yielded, returned, next: self.unknown }))
    }

    /// By one protocol alone.
    fn iterable_types(&self, ty: Type<'a>, is_async: bool) -> Answer<Option<Iteration<'a>>> {
        let (name, key) = if is_async { ("AsyncIterable", "asyncIterator") } else { ("Iterable", "iterator") };
        if let Some(types) = self.standard_iteration(ty, is_async, name)? {
            return Ok(Some(if is_async { self.awaited_iteration(types) } else { types }));
        }
        let method = self.property(self.apparent(ty)?, Key::WellKnown(key))?.filter(|method| !method.is_optional());
        let Some(method) = method.map(|method| self.force(method.ty)) else { return Ok(None) };
        if method.known()?.is(Flags::ANY) {
            return Ok(Some(self.any_iteration()));
        }
        let signatures = self.signatures(method, SignatureKind::Call)?.iter();
        let iterators: Types<'a> =
            signatures.filter(|it| self.min_arguments(it) == 0).map(|it| self.result(it)).collect();
        if iterators.is_empty() { Ok(None) } else { self.iterator_types(self.intersection(&iterators), is_async) }
    }

    fn iterator_types(&self, ty: Type<'a>, is_async: bool) -> Answer<Option<Iteration<'a>>> {
        let name = if is_async { "AsyncIterator" } else { "Iterator" };
        if let Some(types) = self.standard_iteration(ty.known()?, is_async, name)? {
            return Ok(Some(types));
        }
        let mut all = SmallVec::<[Iteration<'a>; 3]>::new();
        for name in ["next", "return", "throw"] {
            let Some(method) = self.property_type(self.apparent(ty)?, Key::Text(name))? else { continue };
            let method = self.with_facts(method, Facts::NE_NULLISH).known()?;
            if method.is(Flags::ANY) {
                return Ok(Some(self.any_iteration()));
            }
            let signatures = self.signatures(method, SignatureKind::Call)?;
            if !signatures.is_empty() {
                all.push(self.method_iteration(name, signatures, is_async)?);
            }
        }
        Ok(self.combined_iteration(&all))
    }

    fn method_iteration(&self, name: &str, signatures: &[&'a Signature<'a>], is_async: bool) -> Answer<Iteration<'a>> {
        let settled = |ty: Type<'a>| if is_async { self.awaited(ty) } else { ty };
        let given = || {
            let types: Types<'a> = signatures.iter().filter_map(|it| self.first_argument(it)).collect();
            if types.is_empty() { self.unknown } else { self.union(&types) }
        };
        let results: Types<'a> = signatures.iter().map(|signature| self.result(signature)).collect();
        let (yielded, returned) = self.step_values(settled(self.intersection(&results)))?;
        Ok(Iteration {
            yielded,
            returned: if name == "return" { self.union(&[settled(given()), returned]) } else { returned },
            next: if name == "next" { given() } else { self.unknown },
        })
    }

    /// The library's `next(...[value]: [] | [TNext])` and `return(value?: TReturn)` take no `undefined` of their own.
    fn first_argument(&self, signature: &'a Signature<'a>) -> Option<Type<'a>> {
        let is_standard = signature.origin.file.is_some_and(|file| self.names.is_standard(file));
        let first = signature.params.first().filter(|_| is_standard);
        match first.map(|first| self.force(first.ty)) {
            Some(rest) if signature.has_rest() => {
                rest.alternatives().iter().find_map(|&tuple| self.arguments(tuple).ok()?.first().copied())
            }
            Some(ty) if ty.is(Flags::UNION) => Some(self.filter_type(ty, |member| !member.is(Flags::UNDEFINED))),
            _ => self.param_at(signature, 0),
        }
    }

    /// The `value` of a `{ done, value }` while it is not done, and when it is.
    fn step_values(&self, step: Type<'a>) -> Answer<(Type<'a>, Type<'a>)> {
        let (mut yielded, mut returned) = (Types::new(), Types::new());
        for &member in step.alternatives() {
            let member = self.apparent(member.known()?)?;
            let Some(value) = self.property_type(member, Key::Text("value"))? else { continue };
            let done = self.property_type(member, Key::Text("done"))?.unwrap_or(self.r#false);
            yielded.extend(self.is_assignable(self.r#false, done)?.then_some(value));
            returned.extend(self.is_assignable(self.r#true, done)?.then_some(value));
        }
        if yielded.is_empty() && returned.is_empty() {
            return Ok((self.any, self.any));
        }
        Ok((self.union(&yielded), if returned.is_empty() { self.void } else { self.union(&returned) }))
    }
}
