//! Changes, filters and adds to the alternatives of a type, keeping the names of the unions that stay whole.

use super::unions::{Members, Reduction, flags_within, has_member, written_members};
use crate::engine::Engine;
use crate::types::{Alias, Answer, Flags, Kind, Type};
use rustc_hash::FxHashSet;

impl<'a> Engine<'a> {
    /// Changes each alternative. `never` has none.
    pub fn map_type(&self, ty: Type<'a>, mut change: impl FnMut(Type<'a>) -> Type<'a>) -> Type<'a> {
        self.map_alternatives(ty, Reduction::Literal, &mut change)
    }

    pub(super) fn map_alternatives(
        &self,
        ty: Type<'a>,
        reduction: Reduction,
        change: &mut dyn FnMut(Type<'a>) -> Type<'a>,
    ) -> Type<'a> {
        let types = match ty.kind {
            Kind::Guess(nearest, stuck) => return self.guess(self.map_alternatives(nearest, reduction, change), stuck),
            Kind::Union(union) => written_members(union).unwrap_or(union.types),
            _ if ty.is(Flags::NEVER) => return ty,
            _ => return change(ty),
        };
        let mapped: Members = types.iter().map(|&member| self.map_alternatives(member, reduction, change)).collect();
        if mapped[..] == *types { ty } else { self.union_with(&mapped, reduction, None) }
    }

    /// As [`Engine::map_type`]. Only a union takes the alias.
    pub(super) fn map_type_aliased(
        &self,
        ty: Type<'a>,
        alias: Option<&'a Alias<'a>>,
        change: impl FnMut(Type<'a>) -> Type<'a>,
    ) -> Type<'a> {
        let (Kind::Union(union), Some(_)) = (ty.kind, alias) else { return self.map_type(ty, change) };
        let mapped: Members = union.types.iter().copied().map(change).collect();
        self.union_with(&mapped, Reduction::Literal, alias)
    }

    pub fn filter_type(&self, ty: Type<'a>, mut keep: impl FnMut(Type<'a>) -> bool) -> Type<'a> {
        self.or_stuck(self.filter_alternatives(ty, &mut |member| Ok(keep(member))))
    }

    pub fn try_filter_type(&self, ty: Type<'a>, mut keep: impl FnMut(Type<'a>) -> Answer<bool>) -> Answer<Type<'a>> {
        self.filter_alternatives(ty, &mut keep)
    }

    fn filter_alternatives(&self, ty: Type<'a>, keep: &mut dyn FnMut(Type<'a>) -> Answer<bool>) -> Answer<Type<'a>> {
        let union = match ty.kind {
            Kind::Guess(nearest, stuck) => return Ok(self.guess(self.filter_alternatives(nearest, keep)?, stuck)),
            Kind::Union(union) => union,
            _ => return Ok(if ty.is(Flags::NEVER) || keep(ty)? { ty } else { self.never }),
        };
        let mut kept = Members::new();
        for &member in union.types {
            if keep(member)? {
                kept.push(member);
            }
        }
        let dropped = union.types.len() - kept.len();
        if dropped == 0 {
            return Ok(ty);
        }
        let Some(written) = written_members(union) else { return Ok(self.union_of_members(&kept, None, None)) };
        let is_kept: FxHashSet<Type> = kept.iter().copied().collect();
        let left: Members = written.iter().copied().filter(|ty| ty.is(Flags::UNION) || is_kept.contains(ty)).collect();
        Ok(match left[..] {
            _ if written.len() - left.len() != dropped => self.union_of_members(&kept, None, None),
            [only] => only,
            _ => self.union_of_members(&kept, None, Some(self.written_union(&left))),
        })
    }

    pub fn with_undefined(&self, ty: Type<'a>) -> Type<'a> {
        self.with_absent(ty, self.undefined)
    }

    /// The type of an optional property.
    pub fn with_missing(&self, ty: Type<'a>) -> Type<'a> {
        self.with_absent(ty, self.missing)
    }

    fn with_absent(&self, ty: Type<'a>, absent: Type<'a>) -> Type<'a> {
        if !self.options.strict_null_checks || has_member(ty, absent) { ty } else { self.union(&[ty, absent]) }
    }

    /// Changes nothing without `exactOptionalPropertyTypes`.
    pub fn without_missing(&self, ty: Type<'a>) -> Type<'a> {
        if self.missing == self.undefined { ty } else { self.filter_type(ty, |member| member != self.missing) }
    }

    /// The type of an optional property that is known to be there.
    pub(super) fn when_present(&self, ty: Type<'a>) -> Type<'a> {
        if self.missing == self.undefined { self.without_undefined(ty) } else { self.without_missing(ty) }
    }

    /// Whether it, or a member of it, has any of `flags`.
    pub fn may_be(&self, ty: Type<'a>, flags: Flags) -> bool {
        flags_within(&[ty]).intersects(flags)
    }
}
