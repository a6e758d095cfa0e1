//! Template literal types, and `Uppercase` and its like.

use super::generic::MAY_WAIT;
use super::{count_combinations, peel_all, replaced};
use crate::base::Literal;
use crate::engine::Engine;
use crate::types::{Answer, Flags, Interned, Kind, StringMapping, Template, Type, Types};

/// A template whose literal parts have been joined.
#[derive(Default)]
struct Spans<'a> {
    texts: Vec<&'a str>,
    types: Types<'a>,
    /// The text after the last of `types`.
    tail: String,
}

fn change_case(mapping: StringMapping, text: &str) -> String {
    let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
    match mapping {
        StringMapping::Uppercase => text.to_uppercase(),
        StringMapping::Lowercase => text.to_lowercase(),
        StringMapping::Capitalize => first.to_uppercase() + rest,
        StringMapping::Uncapitalize => first.to_lowercase() + rest,
    }
}

impl<'a> Engine<'a> {
    /// There is one more of `texts` than of `types`.
    pub fn template(&self, texts: &[&'a str], types: &[Type<'a>]) -> Type<'a> {
        if let Some((nearest, stuck)) = peel_all(types) {
            return self.guess(self.template(texts, &nearest), stuck);
        }
        self.deeper(|| self.build_template(texts, types)).unwrap_or_else(|stuck| self.guess(self.string, stuck))
    }

    fn build_template(&self, texts: &[&'a str], types: &[Type<'a>]) -> Answer<Type<'a>> {
        if let Some(at) = types.iter().position(|ty| ty.is(Flags::UNION | Flags::NEVER)) {
            count_combinations(types)?;
            return Ok(self.map_type(types[at], |ty| self.template(texts, &replaced(types, at, ty))));
        }
        if types.contains(&self.wildcard) {
            return Ok(self.wildcard);
        }
        let mut spans = Spans::default();
        if !self.add_spans(texts, types, &mut spans) {
            return Ok(self.string);
        }
        let Spans { mut texts, types, tail } = spans;
        // `${S}${S}` doubles at each step of a recursion.
        self.spend(tail.len() / 16 + types.len() + texts.iter().map(|text| text.len() / 16).sum::<usize>())?;
        let tail = &*self.arena.alloc_str(&tail);
        if types.is_empty() {
            return Ok(self.string_literal(tail));
        }
        texts.push(tail);
        if texts.iter().all(|text| text.is_empty()) {
            match types[..] {
                _ if types.iter().all(|ty| ty.is(Flags::STRING)) => return Ok(self.string),
                [only] if self.is_pattern_literal(only) => return Ok(only),
                _ => {}
            }
        }
        let key = texts.iter().fold(Interned::new("template").types(&types), |key, text| key.text(text));
        Ok(self.intern(key, || {
            let template = self.arena.alloc(Template { texts: self.list(&texts), types: self.list(&types) });
            self.create(Flags::TEMPLATE, self.inherited(&types) & MAY_WAIT, Kind::Template(template), None)
        }))
    }

    /// False if one of `types` could be any text.
    fn add_spans(&self, texts: &[&'a str], types: &[Type<'a>], spans: &mut Spans<'a>) -> bool {
        let mut texts = texts.iter().copied();
        spans.tail.extend(texts.next());
        for &ty in types {
            match ty.kind {
                Kind::Literal(literal) => spans.tail.push_str(match literal.value {
                    Literal::String(text) => text,
                    Literal::Number(number) => self.number_key(number),
                    Literal::BigInt(text) => text.trim_end_matches('n'),
                    Literal::Boolean(true) => "true",
                    Literal::Boolean(false) => "false",
                }),
                Kind::Intrinsic(text) if ty.is(Flags::NULLABLE) => spans.tail.push_str(text),
                Kind::Template(inner) => {
                    self.add_spans(inner.texts, inner.types, spans);
                }
                _ if self.is_generic_index(ty) || self.is_placeholder(ty) => {
                    spans.texts.push(self.arena.alloc_str(&spans.tail));
                    spans.types.push(ty);
                    spans.tail.clear();
                }
                _ => return false,
            }
            spans.tail.extend(texts.next());
        }
        true
    }

    /// Whether it is a template or a string mapping with nothing generic in it: `` `id-${number}` ``.
    pub fn is_pattern_literal(&self, ty: Type<'a>) -> bool {
        match ty.kind {
            Kind::Template(template) => template.types.iter().all(|&ty| self.is_placeholder(ty)),
            Kind::StringMapping(_, operand) => self.is_placeholder(operand),
            _ => false,
        }
    }

    fn is_placeholder(&self, ty: Type<'a>) -> bool {
        let Kind::Intersection(parts) = ty.kind else {
            return ty.is(Flags::ANY | Flags::STRING | Flags::NUMBER | Flags::BIGINT) || self.is_pattern_literal(ty);
        };
        // An object among the parts is a brand.
        let mut primitives = parts.iter().filter(|part| !part.is(Flags::OBJECT)).peekable();
        primitives.peek().is_some()
            && primitives.all(|&it| it.is(Flags::LITERAL | Flags::NULLABLE) || self.is_placeholder(it))
    }

    pub fn string_mapping(&self, mapping: StringMapping, ty: Type<'a>) -> Type<'a> {
        let deferred = |operand: Type<'a>| {
            self.intern(Interned::new("string mapping").word(mapping as usize).ty(operand), || {
                self.create(
                    Flags::STRING_MAPPING,
                    operand.traits & MAY_WAIT,
                    Kind::StringMapping(mapping, operand),
                    None,
                )
            })
        };
        self.map_type(ty, |ty| match (ty.kind, ty.literal()) {
            (_, Some(Literal::String(text))) => self.string_literal(self.arena.alloc_str(&change_case(mapping, text))),
            (Kind::Template(template), _) => self.map_template_case(mapping, template),
            (Kind::StringMapping(own, _), _) if own == mapping => ty,
            _ if ty.is(Flags::ANY | Flags::STRING | Flags::STRING_MAPPING) || self.is_generic_index(ty) => deferred(ty),
            _ if self.is_placeholder(ty) => deferred(self.template(&["", ""], &[ty])),
            _ => ty,
        })
    }

    fn map_template_case(&self, mapping: StringMapping, template: &Template<'a>) -> Type<'a> {
        let (mut texts, mut types) = (template.texts.to_vec(), Types::from_slice(template.types));
        let (text_count, type_count) = match mapping {
            StringMapping::Uppercase | StringMapping::Lowercase => (texts.len(), types.len()),
            StringMapping::Capitalize | StringMapping::Uncapitalize => (1, usize::from(texts[0].is_empty())),
        };
        for text in &mut texts[..text_count] {
            *text = self.arena.alloc_str(&change_case(mapping, text));
        }
        for ty in &mut types[..type_count] {
            *ty = self.string_mapping(mapping, *ty);
        }
        self.template(&texts, &types)
    }
}
