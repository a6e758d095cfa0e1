//! Template literal types as targets.

use super::candidates::Walk;
use crate::base::Literal;
use crate::engine::relations::{is_printed_bigint, number_of_text};
use crate::syntax::literals::number_text;
use crate::types::{Answer, Flags, Kind, Template, Type};

/// What a piece of text is read as, when its parameter's constraint allows several.
const PREFERENCE: [Flags; 11] = [
    Flags::TEMPLATE,
    Flags::STRING_MAPPING,
    Flags::STRING_LITERAL,
    Flags::NUMBER,
    Flags::ENUM,
    Flags::NUMBER_LITERAL,
    Flags::BIGINT,
    Flags::BIGINT_LITERAL,
    Flags::BOOLEAN_LITERAL,
    Flags::UNDEFINED,
    Flags::NULL,
];

impl<'a> Walk<'_, 'a> {
    pub fn visit_template(&mut self, source: Type<'a>, template: &Template<'a>) -> Answer<()> {
        let Some(pieces) = self.split_by_template(source, template)? else {
            // Otherwise `${A}${B}` would fall back to `string`, which `""` would then match.
            if template.texts.iter().all(|text| text.is_empty()) {
                template.types.iter().for_each(|&hole| self.visit(self.never, hole));
            }
            return Ok(());
        };
        for (&piece, &hole) in pieces.iter().zip(template.types) {
            self.visit(self.read_for(piece, hole)?.unwrap_or(piece), hole);
        }
        Ok(())
    }

    /// `"1"` is `1` for `${infer N extends number}`.
    fn read_for(&self, piece: Type<'a>, hole: Type<'a>) -> Answer<Option<Type<'a>>> {
        let (Some(Literal::String(text)), Some(_)) = (piece.literal(), self.inference_for(hole)) else {
            return Ok(None);
        };
        let Some(constraint) = self.base_constraint(hole)? else { return Ok(None) };
        if constraint.alternatives().iter().any(|member| member.is(Flags::ANY | Flags::STRING)) {
            return Ok(None);
        }
        for flags in PREFERENCE {
            for &member in constraint.alternatives().iter().filter(|member| member.is(flags)) {
                if let Some(value) = self.read_as(piece, text, member)? {
                    return Ok(Some(value));
                }
            }
        }
        Ok(None)
    }

    /// The value of `ty` that prints as `text`.
    fn read_as(&self, piece: Type<'a>, text: &str, ty: Type<'a>) -> Answer<Option<Type<'a>>> {
        let number = || number_of_text(text).filter(|&number| number_text(number) == text);
        Ok(match ty.kind {
            Kind::Template(_) => self.matches_template(piece, ty)?.then_some(piece),
            Kind::StringMapping(mapping, _) => (self.string_mapping(mapping, piece) == piece).then_some(piece),
            Kind::Literal(literal) => match literal.value {
                Literal::String(own) => own == text,
                Literal::Number(own) => number() == Some(own),
                Literal::BigInt(own) => own.strip_suffix('n') == Some(text),
                Literal::Boolean(own) => text.parse() == Ok(own),
            }
            .then_some(ty),
            _ if ty.is(Flags::NUMBER | Flags::ENUM) => number().map(|number| self.number_literal(number)),
            _ if ty.is(Flags::BIGINT) => is_printed_bigint(text)
                .then(|| self.literal(Literal::BigInt(self.arena.alloc_str(&format!("{text}n"))))),
            _ => matches!(ty.kind, Kind::Intrinsic(name) if name == text).then_some(ty),
        })
    }
}
