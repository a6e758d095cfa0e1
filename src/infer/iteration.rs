//! What iterating over a type, or awaiting it, gives.

use super::*;

impl<'a> Checker<'a> {
    /// The structure of an array or a tuple, whether or not it is `readonly`.
    pub(super) fn mutable(&self, ty: Ty<'a>) -> Ty<'a> {
        match self.structure(ty) {
            Type::Readonly(inner) => self.structure(inner),
            structure => structure,
        }
    }

    pub(super) fn tuple_element(&self, elements: &[Element<'a>]) -> Ty<'a> {
        let element = |it: &Element<'a>| match (it.rest, it.optional) {
            (true, _) => self.iterated(it.ty, false),
            (_, true) => self.or_undefined(it.ty),
            _ => it.ty,
        };
        self.union(&elements.iter().map(element).collect::<Types>())
    }

    pub(super) fn iterated(&self, ty: Ty<'a>, is_async: bool) -> Ty<'a> {
        self.try_iterated(ty, is_async).unwrap_or_else(|| self.unresolved(Doubt::Unseen))
    }

    pub(super) fn try_iterated(&self, ty: Ty<'a>, is_async: bool) -> Option<Ty<'a>> {
        self.yielded(ty, is_async).map(|element| if is_async { self.awaited(element) } else { element })
    }

    pub(super) fn yielded(&self, ty: Ty<'a>, is_async: bool) -> Option<Ty<'a>> {
        let of_one = |ty: Ty<'a>| match *self.mutable(self.apparent(ty)) {
            Type::Array(element) => Some(element),
            Type::Tuple(elements) => Some(self.tuple_element(elements)),
            ref union @ Type::Union(_) => self.try_iterated(union, is_async),
            Type::Instance(symbol, [element, ..]) if self.is_standard(symbol) && is_iterator(symbol.name) => {
                Some(*element)
            }
            ref any if any.is_any() => Some(any),
            ref other if self.primitive_of(other) == Some(Keyword::String) => Some(keyword(Keyword::String)),
            _ => {
                let method = self
                    .property(ty, "[Symbol.asyncIterator]")
                    .filter(|_| is_async)
                    .or_else(|| self.property(ty, "[Symbol.iterator]"))?;
                let iterator = self.signatures(method.ty, MemberKind::Call)?.first()?.result;
                matches!(self.structure(iterator), Type::Instance(symbol, _) if self.is_standard(symbol))
                    .then(|| self.try_iterated(iterator, is_async))?
            }
        };
        let types = self.step(|| self.alternatives(ty).into_iter().map(of_one).collect::<Option<Types>>())??;
        Some(self.union(&types))
    }

    pub(super) fn awaited(&self, ty: Ty<'a>) -> Ty<'a> {
        self.map_units(ty, |unit, structure| {
            Some(match *structure {
                Type::Named(named) if named.is_global("Awaited") => unit,
                Type::Named(named)
                    if matches!(named.root, Root::Global(_)) && !named.is_typeof && named.arguments.is_empty() =>
                {
                    unit
                }
                Type::Param(..) if self.primitive_of(self.apparent(unit)).is_some() => unit,
                Type::Param(..) => self.global_type("Awaited", &[unit]),
                _ if structure.is_opaque() => self.global_type("Awaited", &[unit]),
                Type::Instance(..) | Type::Object(..) | Type::Intersection(_) => match self.promised(unit) {
                    Some(value) => self.type_step(|| self.awaited(value)),
                    None => unit,
                },
                _ => unit,
            })
        })
    }

    /// `None` if the answer is only `Awaited<T>` again.
    pub(super) fn try_awaited(&self, ty: Ty<'a>) -> Option<Ty<'a>> {
        let awaited = self.awaited(ty);
        let is_stuck = |ty: Ty<'a>| matches!(self.force(ty), Type::Named(named) if named.is_global("Awaited"));
        let is_any_stuck = if let Type::Union(types) = self.force(awaited) {
            types.iter().any(|ty| is_stuck(ty))
        } else {
            is_stuck(awaited)
        };
        (!is_any_stuck).then_some(awaited)
    }

    /// What a promise, or anything with a `then`, resolves with.
    pub(super) fn promised(&self, ty: Ty<'a>) -> Option<Ty<'a>> {
        if let Type::Instance(symbol, arguments) = *self.structure(ty)
            && self.is_standard(symbol)
        {
            return arguments
                .first()
                .copied()
                .filter(|_| symbol.name.starts_with("Promise") && symbol.name.len() <= "PromiseLike".len());
        }
        let first_param = |function: Ty<'a>| {
            Some(self.signatures(self.non_nullable(function), MemberKind::Call)?.first()?.params.first()?.ty)
        };
        first_param(first_param(self.property(ty, "then")?.ty)?)
    }
}

/// Whether a standard type's first argument is what it yields.
fn is_iterator(name: &str) -> bool {
    ["Iterator", "Iterable", "Generator", "IteratorObject"].iter().any(|suffix| name.ends_with(suffix))
}
