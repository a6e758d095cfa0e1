//! What relates without looking at any member: keywords, literals and enums.

use super::Relation;
use super::comparison::Comparison;
use crate::base::Literal;
use crate::bind::{DeclarationKind, Symbol};
use crate::syntax::ast::Modifiers;
use crate::types::{Answer, Flags, Kind, Traits, Type};

/// Each primitive, with all that belongs to it.
const DOMAINS: [(Flags, Flags); 5] = [
    (Flags::STRING, Flags::STRING_LIKE),
    (Flags::NUMBER, Flags::NUMBER_LIKE),
    (Flags::BIGINT, Flags::BIGINT_LIKE),
    (Flags::BOOLEAN, Flags::BOOLEAN_LIKE),
    (Flags::SYMBOL, Flags::SYMBOL_LIKE),
];

impl<'a> Comparison<'_, 'a> {
    #[inline]
    pub fn simply_related(&self, source: Type<'a>, target: Type<'a>) -> Answer<bool> {
        let goes_both_ways = self.relation == Relation::Comparable && !target.is(Flags::NEVER);
        Ok(goes_both_ways && self.simply_fits(target, source)? || self.simply_fits(source, target)?)
    }

    fn simply_fits(&self, source: Type<'a>, target: Type<'a>) -> Answer<bool> {
        let is_strict = self.relation == Relation::StrictSubtype;
        if target.is(Flags::ANY) || source.is(Flags::NEVER) || source == self.wildcard {
            return Ok(true);
        }
        if target.is(Flags::UNKNOWN | Flags::NEVER) {
            return Ok(target.is(Flags::UNKNOWN) && !(is_strict && source.is(Flags::ANY)));
        }
        if source.is(Flags::PRIMITIVE) && self.primitive_fits(source, target)? {
            return Ok(true);
        }
        if source.is(Flags::OBJECT) && target.is(Flags::NON_PRIMITIVE) {
            // `{}` has primitives in it, so `object` must not swallow it in a union.
            return Ok(!(is_strict && self.is_empty_anonymous(source) && !source.has(Traits::FRESH)));
        }
        Ok(self.relation.is_lenient() && (source.is(Flags::ANY) || self.is_unknown_in_parts(target)))
    }

    fn primitive_fits(&self, source: Type<'a>, target: Type<'a>) -> Answer<bool> {
        if DOMAINS.iter().any(|&(primitive, domain)| target.is(primitive) && source.is(domain)) {
            return Ok(true);
        }
        if source.is(Flags::NULLABLE) {
            let own = if source.is(Flags::NULL) { Flags::NULL } else { Flags::VOID_LIKE };
            return Ok(target.is(own) || !self.options.strict_null_checks && !target.is(Flags::COMPOSITE));
        }
        let has_same_value = || source.literal().is_some_and(|value| target.literal() == Some(value));
        match (source.is(Flags::ENUM_LIKE), target.is(Flags::ENUM_LIKE)) {
            (false, false) => Ok(false),
            (true, false) => Ok(has_same_value()),
            // Numeric enums serve as bit sets, so they take any number that is not known to be wrong.
            (false, true) => Ok(self.relation.is_lenient()
                && (source.is(Flags::NUMBER) && target.is(Flags::ENUM | Flags::NUMBER_LITERAL)
                    || source.is(Flags::NUMBER_LITERAL) && (target.is(Flags::ENUM) || has_same_value()))),
            (true, true) => {
                let corresponds = match (source.kind, target.kind) {
                    (Kind::ComputedEnum(own), Kind::ComputedEnum(other)) => own.name == other.name,
                    (Kind::Union(_), Kind::Union(_)) => true,
                    _ => has_same_value(),
                };
                match (enum_of(source), enum_of(target)) {
                    (Some(own), Some(other)) if corresponds => self.enum_fits(own, other),
                    _ => Ok(false),
                }
            }
        }
    }

    /// Two copies of a package declare the same enum twice, and the two are compatible.
    fn enum_fits(&self, source: &'a Symbol<'a>, target: &'a Symbol<'a>) -> Answer<bool> {
        if self.names.canonical(source).is(self.names.canonical(target)) {
            return Ok(true);
        }
        let is_const = |symbol: &Symbol| symbol.declarations().any(|it| it.modifiers.contains(Modifiers::CONST));
        if source.name != target.name || is_const(source) || is_const(target) {
            return Ok(false);
        }
        for member in source.member_list().filter(|member| is_enum_member(member)) {
            let Some(other) = target.member(member.name).filter(|other| is_enum_member(other)) else {
                return Ok(false);
            };
            let agrees = match (self.enum_value(member)?, self.enum_value(other)?) {
                (Some(own), Some(other)) => own == other,
                // A value that is not known is a number.
                (own, other) => !matches!(own.or(other), Some(Literal::String(_))),
            };
            if !agrees {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `{} | null | undefined`
    fn is_unknown_in_parts(&self, ty: Type<'a>) -> bool {
        let Kind::Union(union) = ty.kind else { return false };
        let has = |flags| union.types.iter().any(|member| member.is(flags));
        union.types.len() >= 3
            && union.within.contains(Flags::NULL | Flags::UNDEFINED)
            && !ty.is(Flags::ENUM_LITERAL)
            && has(Flags::NULL)
            && has(Flags::UNDEFINED)
            && union.types.iter().any(|&member| self.is_empty_anonymous(member))
    }
}

fn is_enum_member(symbol: &Symbol) -> bool {
    symbol.declarations().any(|declaration| matches!(declaration.kind, DeclarationKind::EnumMember(..)))
}

fn enum_of(ty: Type<'_>) -> Option<&Symbol<'_>> {
    let symbol = match ty.kind {
        Kind::Literal(literal) => literal.member?,
        Kind::ComputedEnum(symbol) => symbol,
        Kind::Union(union) => union.enumeration?,
        _ => return None,
    };
    if is_enum_member(symbol) { symbol.parent } else { Some(symbol) }
}
