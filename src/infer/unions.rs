//! Makes unions, takes them apart, and widens literals.

use super::*;

impl<'a> Checker<'a> {
    /// The members of a union, through aliases, or else the type alone. Each keeps its own spelling.
    pub fn alternatives(&self, ty: Ty<'a>) -> Types<'a> {
        let mut found = Types::new();
        self.push_alternatives(ty, &mut found);
        found
    }

    fn push_alternatives(&self, ty: Ty<'a>, found: &mut Types<'a>) {
        match *self.structure(ty) {
            Type::Union(types) => _ = self.step(|| types.iter().for_each(|ty| self.push_alternatives(ty, found))),
            Type::Keyword(Keyword::Never) => {}
            _ => found.push(self.force(ty)),
        }
    }

    /// As [`Checker::alternatives`], with `boolean` as `true` and `false`, and an enum as its members.
    pub(super) fn units(&self, ty: Ty<'a>) -> Types<'a> {
        let mut units = Types::new();
        for alternative in self.alternatives(ty) {
            match *self.structure(alternative) {
                Type::Keyword(Keyword::Boolean) => {
                    units.extend([false, true].map(|value| self.literal(Literal::Boolean(value))))
                }
                Type::Enum(symbol) if symbol.has(Meaning::Namespace) => units.extend(
                    symbol.member_list().filter(|it| it.has(Meaning::Type)).map(|it| self.make(Type::Enum(it))),
                ),
                _ => units.push(alternative),
            }
        }
        units
    }

    /// Changes or drops each unit of a type. If none changes, the type keeps its name.
    pub(super) fn map_units(&self, ty: Ty<'a>, mut change: impl FnMut(Ty<'a>, Ty<'a>) -> Option<Ty<'a>>) -> Ty<'a> {
        let units = self.units(ty);
        let changed: Types = units.iter().filter_map(|&unit| change(unit, self.structure(unit))).collect();
        let is_same = changed.len() == units.len() && changed.iter().zip(&units).all(|(a, b)| std::ptr::eq(*a, *b));
        if is_same { ty } else { self.union(&changed) }
    }

    pub fn union(&self, types: &[Ty<'a>]) -> Ty<'a> {
        if let [only] = types {
            return only;
        }
        let mut flat = Types::new();
        types.iter().for_each(|ty| self.flatten(ty, &mut flat));
        // A union that grows by one member at a time is copied each time.
        self.fuel.set(self.fuel.get().saturating_sub(flat.len() as u32 / 8));
        let keywords = flat
            .iter()
            .fold(0u32, |set, ty| if let Type::Keyword(it) = self.expand(ty) { set | 1 << *it as u32 } else { set });
        let has = |wanted: Keyword| keywords & 1 << wanted as u32 != 0;
        if let Some(top) = [Keyword::Unresolved, Keyword::Any, Keyword::Unknown].into_iter().find(|&top| has(top)) {
            return keyword(top);
        }
        let has_value = flat
            .iter()
            .any(|ty| !matches!(self.expand(ty), Type::Keyword(Keyword::Null | Keyword::Undefined | Keyword::Never)));
        let mut literals = rustc_hash::FxHashMap::default();
        let mut kept = Types::new();
        for ty in flat {
            let expanded = self.expand(ty);
            match *expanded.regular() {
                Type::Keyword(Keyword::Never) => {}
                Type::Keyword(Keyword::Null | Keyword::Undefined) if has_value && !self.options.strict_null_checks => {}
                Type::Literal(literal) if has(literal.primitive()) => {}
                Type::Literal(literal) => {
                    let at = *literals.entry(literal_identity(literal)).or_insert(kept.len());
                    match kept.get_mut(at) {
                        None => kept.push(ty),
                        Some(earlier) if !matches!(expanded, Type::Fresh(_)) => *earlier = ty,
                        Some(_) => {}
                    }
                }
                _ if kept.iter().rev().take(64).any(|earlier| self.is_same(earlier, ty)) => {}
                _ => kept.push(ty),
            }
        }
        if let [Some(&first), Some(&second)] =
            [false, true].map(|value| literals.get(&literal_identity(Literal::Boolean(value))))
        {
            kept[first.min(second)] = keyword(Keyword::Boolean);
            kept.remove(first.max(second));
        }
        kept.sort_by_key(|ty| [Keyword::Null, Keyword::Undefined].iter().position(|&last| self.expand(ty).is(last)));
        match &kept[..] {
            [] => keyword(Keyword::Never),
            [only] => only,
            all => self.make(Type::Union(self.list(all))),
        }
    }

    fn flatten(&self, ty: Ty<'a>, flat: &mut Types<'a>) {
        match *self.expand(ty) {
            Type::Union(types) => _ = self.step(|| types.iter().for_each(|ty| self.flatten(ty, flat))),
            _ => flat.push(self.force(ty)),
        }
    }

    /// The union of the types of several expressions. As in TypeScript, a type that another covers is left out.
    pub(super) fn best_union(&self, types: &[Ty<'a>]) -> Ty<'a> {
        let union = self.union(types);
        if types.len() < 2 || !matches!(self.force(union), Type::Union(_)) {
            return union;
        }
        let all = self.alternatives(union);
        let is_object = |ty: Ty<'a>| !matches!(self.structure(ty), Type::Keyword(_) | Type::Literal(_) | Type::Enum(_));
        let objects: Types = all.iter().copied().filter(|ty| is_object(ty)).collect();
        let has_void = all.iter().any(|ty| self.structure(ty).is(Keyword::Void));
        let mut dropped: Types =
            all.iter().copied().filter(|ty| has_void && self.structure(ty).is(Keyword::Undefined)).collect();
        if all.iter().any(|ty| matches!(self.structure(ty), Type::Object([], Shape::Declared))) {
            dropped.extend(all.iter().copied().filter(|ty| self.primitive_of(self.structure(ty)).is_some()));
        }
        if objects.len() > 40 {
            self.doubt(Doubt::TooLarge);
            return union;
        }
        // The members of one written union are taken not to cover each other, which spares most comparisons.
        let sources: SmallVec<[Types; 4]> = types.iter().map(|source| self.alternatives(source)).collect();
        let source_of = |ty: &Ty<'a>| {
            let has = |test: &dyn Fn(&Ty<'a>) -> bool| sources.iter().position(|source| source.iter().any(test));
            has(&|it| std::ptr::eq(*it, *ty)).or_else(|| has(&|it| self.is_same(it, ty)))
        };
        let objects: SmallVec<[_; 4]> = objects.iter().map(|ty| (*ty, source_of(ty))).collect();
        for &(ty, source) in objects.iter().rev() {
            let is_dropped = |other: Ty<'a>| dropped.iter().any(|it| std::ptr::eq(*it, other));
            let mut others = objects.iter().filter(|&&(other, its_source)| its_source != source && !is_dropped(other));
            let is_covered = others.any(|&(other, _)| {
                self.quietly(|| self.is_subtype(ty, other)).unwrap_or_else(|| {
                    self.doubt(Doubt::Unseen);
                    false
                })
            });
            dropped.extend(is_covered.then_some(ty));
        }
        if dropped.is_empty() {
            return self.with_normal_objects(union, &all);
        }
        let kept: Types = all.into_iter().filter(|ty| !dropped.iter().any(|it| std::ptr::eq(*it, *ty))).collect();
        self.with_normal_objects(self.union(&kept), &kept)
    }

    /// `{ a: 1 } | { b: 2 }` is `{ a: number; b?: undefined } | { b: number; a?: undefined }`.
    fn with_normal_objects(&self, union: Ty<'a>, all: &[Ty<'a>]) -> Ty<'a> {
        let literal_members =
            |ty: &Ty<'a>| if let Type::Object(members, Shape::Literal) = **ty { Some(members) } else { None };
        if all.iter().filter_map(literal_members).count() < 2 {
            return union;
        }
        let absent =
            keyword(if self.options.exact_optional_property_types { Keyword::Never } else { Keyword::Undefined });
        let complete = |ty: &Ty<'a>| {
            let Some(own) = literal_members(ty) else { return *ty };
            let mut members = own.to_vec();
            for other in all.iter().filter_map(literal_members).flatten().filter(|it| it.is_named()) {
                if !members.iter().any(|it| it.name == other.name) {
                    members.push(Member { key: other.key, optional: true, ..Member::property(other.name, absent) });
                }
            }
            self.make(Type::Object(self.list(&members), Shape::Literal))
        };
        self.union(&all.iter().map(complete).collect::<Types>())
    }

    pub fn intersection(&self, types: &[Ty<'a>]) -> Ty<'a> {
        let mut kept = Types::new();
        for ty in types {
            if !kept.iter().any(|earlier| self.is_same(earlier, ty)) {
                kept.push(ty);
            }
        }
        if let [only] = kept[..] { only } else { self.make(Type::Intersection(self.list(&kept))) }
    }

    pub fn or_undefined(&self, ty: Ty<'a>) -> Ty<'a> {
        if self.options.strict_null_checks { self.union(&[ty, keyword(Keyword::Undefined)]) } else { ty }
    }

    pub fn without_undefined(&self, ty: Ty<'a>) -> Ty<'a> {
        self.map_units(ty, |unit, structure| (!structure.is(Keyword::Undefined)).then_some(unit))
    }

    pub(super) fn non_nullable(&self, ty: Ty<'a>) -> Ty<'a> {
        // Whoever writes `Thing | null` has no `null` in `Thing`.
        let spells_it_out = self.alternatives(ty).iter().any(|it| self.structure(it).is_nullish());
        self.map_units(ty, |unit, structure| match structure {
            _ if structure.is_nullish() => None,
            _ if !self.options.strict_null_checks => Some(unit),
            Type::Keyword(Keyword::Unknown) => Some(self.object(&[])),
            Type::Param(..) if self.may_be_nullish(self.apparent(unit)) => {
                Some(self.global_type("NonNullable", &[unit]))
            }
            Type::Named(named)
                if named.is_global("NonNullable")
                    || (matches!(named.root, Root::Global(_)) && !named.is_typeof && named.arguments.is_empty()) =>
            {
                Some(unit)
            }
            _ if structure.is_opaque() && !(spells_it_out && matches!(structure, Type::Named(_))) => {
                Some(self.global_type("NonNullable", &[unit]))
            }
            _ => Some(unit),
        })
    }

    pub(super) fn may_be_nullish(&self, ty: Ty<'a>) -> bool {
        self.alternatives(ty)
            .iter()
            .map(|it| self.structure(it))
            .any(|it| it.is_nullish() || it.is_opaque() || it.is(Keyword::Unknown))
    }

    /// The type that a variable gets from a value: `1` becomes `number`, unless it was declared as `1`.
    pub fn widen_literals(&self, ty: Ty<'a>) -> Ty<'a> {
        match *self.force(ty) {
            Type::Fresh(inner) => self.base_of_literal(inner),
            Type::Union(types) => self.union(&types.iter().map(|ty| self.widen_literals(ty)).collect::<Types>()),
            // `const LIMIT = 10` in another file would widen, and `typeof LIMIT` does not.
            Type::Named(named)
                if named.is_typeof
                    && named.spelling == Spelling::Inferred
                    && !matches!(named.root, Root::Global(_))
                    && !is_whole_module(named) =>
            {
                if self.structure(ty).is_opaque() {
                    self.doubt(Doubt::Unseen);
                }
                ty
            }
            _ => ty,
        }
    }

    /// `number` for `1`, and an enum for its member, whether or not they would widen.
    pub fn base_of_literal(&self, ty: Ty<'a>) -> Ty<'a> {
        match *self.structure(ty) {
            Type::Literal(literal) => keyword(literal.primitive()),
            Type::Keyword(Keyword::UniqueSymbol) => keyword(Keyword::Symbol),
            Type::Enum(member) if !member.has(Meaning::Namespace) => {
                member.parent.map_or(ty, |parent| self.make(Type::Enum(parent)))
            }
            Type::Union(_) => self.map_units(ty, |unit, _| Some(self.base_of_literal(unit))),
            _ => ty,
        }
    }

    /// Without `strictNullChecks`, `null` and `undefined` alone become `any`.
    pub fn widen_nullish(&self, ty: Ty<'a>) -> Ty<'a> {
        let is_nullish = |ty: &Ty<'a>| matches!(ty, Type::Keyword(Keyword::Null | Keyword::Undefined));
        let widens = !self.options.strict_null_checks
            && match self.force(ty) {
                Type::Union(types) => types.iter().all(is_nullish),
                other => is_nullish(&other),
            };
        if widens { keyword(Keyword::Any) } else { ty }
    }

    pub fn widen(&self, ty: Ty<'a>) -> Ty<'a> {
        self.widen_nullish(self.widen_literals(ty))
    }

    /// The primitive that every value of a structure has.
    pub(super) fn primitive_of(&self, structure: Ty<'a>) -> Option<Keyword> {
        let common = |types: &mut dyn Iterator<Item = Option<Keyword>>| types.reduce(|a, b| a.filter(|_| a == b))?;
        match *structure {
            Type::Keyword(
                it @ (Keyword::String | Keyword::Number | Keyword::Boolean | Keyword::BigInt | Keyword::Symbol),
            ) => Some(it),
            Type::Keyword(Keyword::UniqueSymbol) => Some(Keyword::Symbol),
            Type::Literal(literal) => Some(literal.primitive()),
            Type::Template(_) => Some(Keyword::String),
            Type::Enum(symbol) if symbol.has(Meaning::Namespace) => {
                common(&mut self.units(structure).iter().map(|it| self.primitive_of(it))).or(Some(Keyword::Number))
            }
            Type::Enum(member) => Some(self.enum_value(member).map_or(Keyword::Number, Literal::primitive)),
            Type::Union(types) => {
                self.step(|| common(&mut types.iter().map(|it| self.primitive_of(self.apparent(it)))))?
            }
            Type::Intersection(types) => {
                self.step(|| types.iter().find_map(|it| self.primitive_of(self.apparent(it))))?
            }
            _ => None,
        }
    }
}

fn literal_identity(literal: Literal<'_>) -> (Keyword, u64, Option<&str>) {
    match literal {
        Literal::String(text) | Literal::BigInt(text) => (literal.primitive(), 0, Some(text)),
        // Whole numbers differ only in their high bits, which the hash would lose.
        Literal::Number(value) => (Keyword::Number, (value + 0.0).to_bits().reverse_bits(), None),
        Literal::Boolean(value) => (Keyword::Boolean, value.into(), None),
    }
}

/// A module is an object, or what one is expected to be: nothing that widens.
fn is_whole_module(named: &Named) -> bool {
    use crate::syntax::ast::Imported;
    let is_module_import =
        |symbol: &Symbol| symbol.import().is_some_and(|it| !matches!(it.imported, Imported::Named(_)));
    named.path.is_empty()
        && (matches!(named.root, Root::Module(..))
            || matches!(named.root, Root::Symbol(symbol) if is_module_import(symbol)))
}
