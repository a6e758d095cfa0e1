//! Unions and intersections.

use crate::base::Literal;
use crate::bind::Symbol;
use crate::lower::Lowerer;
use crate::lower::output::Level;
use crate::types::{Flags, Kind, Type, Types};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
enum Part<'a> {
    Type(Type<'a>),
    Boolean,
}

impl<'a> Lowerer<'_, 'a> {
    /// A type without the `undefined` that a `?` before it already says.
    pub(in crate::lower) fn type_without(&mut self, ty: Type<'a>, omitted: Option<Type<'a>>, level: Level) {
        let Some(omitted) = omitted else { return self.ty(ty, level) };
        match ty.kind {
            Kind::Guess(nearest, stuck) => {
                self.note_stuck(stuck);
                self.type_without(nearest, Some(omitted), level);
            }
            Kind::Union(union) if ty.alias.is_none() && union.contains(omitted) => self.union(ty, Some(omitted), level),
            _ if ty == omitted && omitted != self.ask().undefined() => self.push("never"),
            _ => self.ty(ty, level),
        }
    }

    pub(super) fn union(&mut self, ty: Type<'a>, omitted: Option<Type<'a>>, level: Level) {
        let Kind::Union(union) = ty.kind else { return self.ty(ty, level) };
        if let Some(symbol) = union.enumeration {
            return self.enum_type(ty, symbol, level);
        }
        let members = match union.origin.map(|origin| (origin, origin.kind)) {
            Some((_, Kind::Union(origin))) => origin.types,
            Some((origin, Kind::Keyof(operand))) if omitted.is_none() && self.has_name(operand) => {
                return self.structure(origin, level);
            }
            Some((_, Kind::Intersection(parts))) if omitted.is_none() => return self.joined(parts, level),
            _ => union.types,
        };
        let members: Types = members.iter().copied().filter(|&member| Some(member) != omitted).collect();
        match self.union_parts(&members)[..] {
            [] => self.push("never"),
            [only] => self.union_part(only, level),
            ref parts => self.parenthesized(level > Level::Union, |this| {
                this.separated(parts, " | ", |this, &part| this.union_part(part, Level::Union));
            }),
        }
    }

    fn union_part(&mut self, part: Part<'a>, level: Level) {
        match part {
            Part::Type(ty) => self.ty(ty, level),
            Part::Boolean => self.push("boolean"),
        }
    }

    /// `true` and `false` become `boolean`, all the members of an enum the enum, and `null` and `undefined` go last.
    fn union_parts(&mut self, members: &[Type<'a>]) -> Vec<Part<'a>> {
        let has = |value| members.iter().any(|member| member.literal() == Some(Literal::Boolean(value)));
        let (has_boolean, enums) = (has(true) && has(false), self.whole_enums(members));
        let (mut parts, mut is_boolean_written, mut written_enums) = (Vec::new(), false, Types::new());
        for &member in members.iter().filter(|member| !member.is(Flags::NULLABLE)) {
            if has_boolean && member.is(Flags::BOOLEAN_LITERAL) {
                if !std::mem::replace(&mut is_boolean_written, true) {
                    parts.push(Part::Boolean);
                }
                continue;
            }
            match enum_of(member).and_then(|owner| enums.get(&std::ptr::from_ref(owner))) {
                Some(whole) if written_enums.contains(whole) => {}
                Some(&whole) => {
                    written_enums.push(whole);
                    parts.push(Part::Type(whole));
                }
                None => parts.push(Part::Type(member)),
            }
        }
        for flag in [Flags::NULL, Flags::UNDEFINED] {
            parts.extend(members.iter().find(|member| member.is(flag)).map(|&member| Part::Type(member)));
        }
        parts
    }

    /// The enums whose members are all among `members`.
    fn whole_enums(&mut self, members: &[Type<'a>]) -> FxHashMap<*const Symbol<'a>, Type<'a>> {
        let mut counts: FxHashMap<*const Symbol<'a>, (&'a Symbol<'a>, usize)> = FxHashMap::default();
        for owner in members.iter().filter_map(|&member| enum_of(member)) {
            counts.entry(owner).or_insert((owner, 0)).1 += 1;
        }
        let whole = |(key, (owner, count))| {
            let ty = self.ask().declared_type(self.names.canonical(owner));
            (ty.alternatives().len() == count).then_some((key, ty))
        };
        counts.into_iter().filter_map(whole).collect()
    }

    pub(super) fn intersection(&mut self, ty: Type<'a>, parts: &'a [Type<'a>], level: Level) {
        if self.ask().reduced(ty).is(Flags::NEVER) {
            return self.push("never");
        }
        self.joined(parts, level);
    }

    fn joined(&mut self, parts: &[Type<'a>], level: Level) {
        self.parenthesized(level > Level::Intersection, |this| {
            this.separated(parts, " & ", |this, &part| this.ty(part, Level::Intersection));
        });
    }
}

fn enum_of<'a>(member: Type<'a>) -> Option<&'a Symbol<'a>> {
    let symbol = match member.kind {
        Kind::Literal(literal) => literal.member?,
        Kind::ComputedEnum(symbol) => symbol,
        _ => return None,
    };
    super::named::enum_of_member(symbol)
}
