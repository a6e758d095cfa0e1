//! Matching strings against template literal types.

use super::all_of;
use crate::base::Literal;
use crate::engine::Engine;
use crate::syntax::literals::number_value;
use crate::types::{Answer, Flags, Kind, Template, Type, Types};
use smallvec::SmallVec;

/// A place in a template: which of its texts, and how far into it.
type Position = (usize, usize);

impl<'a> Engine<'a> {
    pub fn matches_template(&self, source: Type<'a>, template: Type<'a>) -> Answer<bool> {
        let Kind::Template(template) = template.known()?.kind else { return Ok(false) };
        let Some(pieces) = self.split_by_template(source, template)? else { return Ok(false) };
        all_of(pieces.iter().zip(template.types), |(&piece, &hole)| self.deeper(|| self.fills_hole(piece, hole)))
    }

    /// What `source` has in the place of each of the template's types.
    pub(in crate::engine) fn split_by_template(
        &self,
        source: Type<'a>,
        template: &Template<'a>,
    ) -> Answer<Option<Types<'a>>> {
        if let Some(stuck) = self.opaque_reason(source) {
            return Err(stuck);
        }
        let own = match (source.kind, source.literal()) {
            (_, Some(Literal::String(text))) => return Ok(self.split_texts(&[text], &[], template.texts)),
            (Kind::Template(own), _) => own,
            _ => return Ok(None),
        };
        if own.texts != template.texts {
            return Ok(self.split_texts(own.texts, own.types, template.texts));
        }
        let piece = |(&ty, &hole): (&Type<'a>, &Type<'a>)| {
            let stays = ty.is(Flags::ANY | Flags::STRING_LIKE)
                || self.is_assignable(self.base_constraint_or_type(ty)?, self.base_constraint_or_type(hole)?)?;
            Ok(if stays { ty } else { self.template(&["", ""], &[ty]) })
        };
        own.types.iter().zip(template.types).map(piece).collect::<Answer<_>>().map(Some)
    }

    /// Each hole takes as little as it can, and one character if another follows at once. The last takes the rest.
    fn split_texts(&self, texts: &[&'a str], types: &[Type<'a>], pattern: &[&str]) -> Option<Types<'a>> {
        let [prefix, separators @ .., suffix] = pattern else { return None };
        let mut texts = SmallVec::<[&'a str; 4]>::from_slice(texts);
        let last = texts.len().checked_sub(1)?;
        texts[0] = texts[0].strip_prefix(prefix)?;
        texts[last] = texts[last].strip_suffix(suffix)?;
        let between = |(first, start): Position, (last, end): Position| {
            if first == last {
                return self.string_literal(&texts[first][start..end]);
            }
            let mut piece = texts[first..=last].to_vec();
            piece[0] = &texts[first][start..];
            piece[last - first] = &texts[last][..end];
            self.template(&piece, &types[first..last])
        };
        let (mut pieces, mut from) = (Types::new(), (0, 0));
        for separator in separators {
            let to = match texts[from.0][from.1..].chars().next() {
                _ if !separator.is_empty() => (from.0..=last).find_map(|at| {
                    let start = if at == from.0 { from.1 } else { 0 };
                    Some((at, start + texts[at][start..].find(separator)?))
                })?,
                Some(next) => (from.0, from.1 + next.len_utf8()),
                None if from.0 < last => (from.0 + 1, 0),
                None => return None,
            };
            pieces.push(between(from, to));
            from = (to.0, to.1 + separator.len());
        }
        pieces.push(between(from, (last, texts[last].len())));
        Some(pieces)
    }

    fn fills_hole(&self, piece: Type<'a>, hole: Type<'a>) -> Answer<bool> {
        if let Kind::Intersection(parts) = hole.kind {
            return all_of(parts, |&part| Ok(self.is_empty_anonymous(part) || self.fills_hole(piece, part)?));
        }
        if hole.is(Flags::STRING) || self.is_assignable(piece, hole)? {
            return Ok(true);
        }
        match (piece.kind, piece.literal()) {
            (_, Some(Literal::String(text))) => Ok(match (hole.kind, hole.literal()) {
                _ if hole.is(Flags::NUMBER) => number_of_text(text).is_some(),
                _ if hole.is(Flags::BIGINT) => is_bigint_text(text),
                (_, Some(Literal::Boolean(value))) => text.parse() == Ok(value),
                (Kind::Intrinsic(name), _) => hole.is(Flags::NULLABLE) && name == text,
                _ => false,
            }),
            (Kind::Template(&Template { texts: ["", ""], types: &[only] }), _) => self.is_assignable(only, hole),
            _ => Ok(false),
        }
    }

    /// `"AB"` is an `Uppercase<string>`, because the mapping leaves it as it is.
    pub(super) fn is_in_string_mapping(&self, source: Type<'a>, mut target: Type<'a>) -> Answer<bool> {
        let mut mappings = Vec::new();
        while let Kind::StringMapping(mapping, inner) = target.kind {
            mappings.push(mapping);
            target = inner;
        }
        if mappings.iter().rev().fold(source, |ty, &mapping| self.string_mapping(mapping, ty)) != source {
            return Ok(false);
        }
        Ok(target.known()?.is(Flags::ANY)
            || target.is(Flags::STRING | Flags::TEMPLATE) && self.is_assignable(source, target)?)
    }
}

/// False if the two start or end differently.
pub(super) fn may_overlap(a: &Template, b: &Template) -> bool {
    let starts = a.texts.first().zip(b.texts.first()).is_none_or(|(a, b)| a.starts_with(b) || b.starts_with(a));
    starts && a.texts.last().zip(b.texts.last()).is_none_or(|(a, b)| a.ends_with(b) || b.ends_with(a))
}

/// JavaScript's `+text`, if the text is not empty and the number is finite.
pub fn number_of_text(text: &str) -> Option<f64> {
    let number = match text.trim() {
        "" => (!text.is_empty()).then_some(0.0),
        trimmed if has_radix(trimmed) => number_value(trimmed),
        trimmed => trimmed.parse().ok(),
    };
    number.filter(|number| number.is_finite())
}

/// Whether some `bigint` prints as `text`.
pub fn is_printed_bigint(text: &str) -> bool {
    is_decimal(text.strip_prefix('-').unwrap_or(text)) && text != "-0"
}

fn is_bigint_text(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    is_decimal(digits) || has_radix(digits) && number_value(digits).is_some()
}

fn is_decimal(digits: &str) -> bool {
    digits == "0" || !digits.is_empty() && !digits.starts_with('0') && digits.bytes().all(|byte| byte.is_ascii_digit())
}

fn has_radix(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0', b'x' | b'X' | b'o' | b'O' | b'b' | b'B', _, ..]) && !text.contains('_')
}
