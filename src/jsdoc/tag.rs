//! One tag: its kind, and where its type, name and text are.

use super::split::{skip_blank, trim};
use crate::base::names::WORD_BYTES;
use crate::base::{Bump, Span};
use crate::syntax::arena::{Arena, Once};
use crate::syntax::blanks;
use crate::syntax::cursor::{Cursor, string_end};
use crate::syntax::types::parse::{Scratch, TagType};
use crate::syntax::types::{Keyword, keyword};
use crate::syntax::vector::{self, any_of};

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum TagKind {
    Param,
    Returns,
    Type,
    Template,
    Typedef,
    Callback,
    Overload,
    Property,
    This,
    Extends,
    Implements,
    Enum,
    Class,
    Member,
    Satisfies,
    Specialize,
    Import,
    Export,
    Readonly,
    Private,
    Protected,
    Public,
    Override,
    Abstract,
    Internal,
    /// `@alpha` and `@beta`.
    Prerelease,
    /// `@dts-ignore`
    Ignore,
    Deprecated,
    Default,
    Example,
    Borrows,
    InheritDoc,
    /// `@license`, `@file` and their like, which describe a file.
    Header,
    /// A tag that is known to be one, and means nothing to types.
    Prose,
    Unknown,
}

pub struct Tag<'a> {
    pub kind: TagKind,
    /// As written, without the `@`.
    pub word: &'a str,
    /// From the `@` to the end of the text.
    pub span: Span,
    /// Without its braces.
    pub ty: Option<Span>,
    /// Without brackets or default. `@template` has a list.
    pub name: Span,
    /// The name is in brackets.
    pub optional: bool,
    /// The `10` of `[limit=10]`.
    pub default: Option<Span>,
    pub text: Span,
    /// The index of the `@typedef`, `@callback` or `@overload` that it is, or is a part of.
    pub owner: Option<u32>,
    scanned: Once<'a, TagType<'a>>,
}

impl TagKind {
    pub fn of(word: &str) -> TagKind {
        match word {
            "param" | "arg" | "argument" => Self::Param,
            "returns" | "return" => Self::Returns,
            "type" => Self::Type,
            "template" => Self::Template,
            "typedef" => Self::Typedef,
            "callback" => Self::Callback,
            "overload" => Self::Overload,
            "property" | "prop" => Self::Property,
            "this" => Self::This,
            "extends" | "augments" => Self::Extends,
            "implements" => Self::Implements,
            "enum" => Self::Enum,
            "class" | "constructor" => Self::Class,
            "member" | "var" => Self::Member,
            "satisfies" => Self::Satisfies,
            "specialize" => Self::Specialize,
            "import" => Self::Import,
            "export" => Self::Export,
            "readonly" => Self::Readonly,
            "private" => Self::Private,
            "protected" => Self::Protected,
            "public" => Self::Public,
            "override" => Self::Override,
            "abstract" => Self::Abstract,
            "internal" => Self::Internal,
            "alpha" | "beta" => Self::Prerelease,
            "dts-ignore" => Self::Ignore,
            "deprecated" => Self::Deprecated,
            "default" | "defaultValue" | "defaultvalue" => Self::Default,
            "example" => Self::Example,
            "borrows" => Self::Borrows,
            "inheritdoc" | "inheritDoc" => Self::InheritDoc,
            "license" | "preserve" | "copyright" | "file" | "fileoverview" | "module" | "packageDocumentation" => {
                Self::Header
            }
            "see" | "since" | "throws" | "remarks" | "const" | "constant" | "api" | "author" | "description"
            | "desc" | "summary" | "todo" | "version" | "category" | "typeParam" | "yields" | "experimental" => {
                Self::Prose
            }
            _ => Self::Unknown,
        }
    }

    pub fn opens_section(self) -> bool {
        matches!(self, TagKind::Typedef | TagKind::Callback | TagKind::Overload)
    }
}

struct Reader<'a> {
    /// The source up to the end of the tag, and all of it.
    bytes: &'a [u8],
    source: &'a [u8],
    at: usize,
}

impl<'a> Tag<'a> {
    pub(super) fn read(source: &'a str, span: Span, word: &'a str, kind: TagKind) -> Self {
        use TagKind::{
            Callback, Enum, Extends, Implements, Member, Param, Property, Returns, Satisfies, Specialize, Template,
            This, Type, Typedef,
        };
        let after_word = span.start as usize + 1 + word.len();
        let mut reader =
            Reader { bytes: &source.as_bytes()[..span.end as usize], source: source.as_bytes(), at: after_word };
        let name = Span::between(after_word, after_word);
        let mut tag = Tag {
            kind,
            word,
            span,
            ty: None,
            name,
            optional: false,
            default: None,
            text: name,
            owner: None,
            scanned: Once::default(),
        };
        match kind {
            Param | Property | Typedef | Callback | Member => {
                tag.ty = reader.braces(b'{', b'}');
                reader.name(&mut tag);
                tag.ty = tag.ty.or_else(|| reader.braces(b'{', b'}'));
            }
            Template => {
                tag.ty = reader.braces(b'{', b'}');
                tag.name = reader.template_names();
            }
            Returns | Satisfies => tag.ty = reader.braces(b'{', b'}'),
            Specialize => tag.ty = reader.braces(b'{', b'}').or_else(|| reader.braces(b'<', b'>')),
            Type | This | Extends | Implements | Enum => {
                tag.ty = reader.braces(b'{', b'}').or_else(|| reader.bare_type(source))
            }
            _ => {}
        }
        tag.ty = tag.ty.map(|ty| trim(source, ty));
        tag.text = Span::between(skip_blank(reader.bytes, reader.at), span.end as usize);
        tag
    }

    /// A type that does not parse is [`Keyword::Malformed`].
    pub fn scanned_type(&self, arena: &Arena<'a>, source: &'a str) -> Option<&'a TagType<'a>> {
        let span = self.ty?;
        let plain = |it| TagType { ty: keyword(it), optional: false, rest: false, whole: keyword(it) };
        Some(self.scanned.get_or_alloc(arena, |arena| match Keyword::named(span.of(source)) {
            // What these two mean depends on their place and on an option.
            None | Some(Keyword::This | Keyword::Object) => {
                let cursor = &mut Cursor::new(source, span, true, None);
                TagType::scan(cursor, &mut Scratch::default(), arena).unwrap_or(plain(Keyword::Malformed))
            }
            Some(it) => plain(it),
        }))
    }
}

impl Reader<'_> {
    /// What stands between a pair of brackets. `{@link x}` is text, and a brace that never closes takes its line.
    fn braces(&mut self, open: u8, close: u8) -> Option<Span> {
        let start = skip_blank(self.bytes, self.at);
        if self.bytes.get(start) != Some(&open) || self.bytes.get(start + 1) == Some(&b'@') {
            return None;
        }
        let end = self.closer(start, open, close).unwrap_or_else(|| {
            let line = self.bytes[start..].iter().take_while(|byte| !matches!(byte, b'\n' | b'\r'));
            start + line.count()
        });
        self.at = (end + 1).min(self.bytes.len());
        // With no closing brace, the opening one is kept so that the type does not parse.
        Some(Span::between(start + usize::from(self.bytes.get(end) == Some(&close)), end))
    }

    #[inline]
    fn closer(&self, start: usize, open: u8, close: u8) -> Option<usize> {
        let (mut at, mut depth) = (start + 1, 1);
        loop {
            at = vector::find(self.source, at, self.bytes.len(), |block| any_of(block, &[open, close, b'"', b'\'']))?;
            match self.bytes[at] {
                byte if byte == open => depth += 1,
                b'>' if self.bytes[at - 1] == b'=' => {}
                byte if byte == close && depth == 1 => return Some(at),
                byte if byte == close => depth -= 1,
                b'"' | b'\'' if !WORD_BYTES[self.bytes[at - 1] as usize] => {
                    at = string_end(self.bytes, at).map_or(at, |end| end - 1)
                }
                _ => {}
            }
            at += 1;
        }
    }

    /// `@type string` and `@extends Base<T>`, on the tag's own line.
    fn bare_type(&mut self, source: &str) -> Option<Span> {
        let line = self.bytes[self.at..].iter().take_while(|byte| !matches!(byte, b'\n' | b'\r')).count();
        let mut cursor = Cursor::new(source, Span::between(self.at, self.at + line), true, None);
        let arena = Bump::new();
        let span =
            crate::syntax::types::parse::scan(&mut cursor, &mut Scratch::default(), &arena, |it| it.any_type())?.span;
        self.at = span.end as usize;
        Some(span)
    }

    /// `a`, `a.b`, `a[].b`, `[a]`, `[a=1]`, `` `a` `` or `"a b"`.
    fn name(&mut self, tag: &mut Tag) {
        let mut start = skip_blank(self.bytes, self.at);
        let outer_end = if self.bytes.get(start) == Some(&b'[') { self.closer(start, b'[', b']') } else { None };
        if outer_end.is_some() {
            start = skip_blank(self.bytes, start + 1);
        }
        start +=
            if self.bytes[start..].starts_with(b"...") { 3 } else { usize::from(self.bytes.get(start) == Some(&b'`')) };
        let mut end = start;
        loop {
            end = vector::skip(self.source, end, self.bytes.len(), vector::word_bytes);
            end += match self.bytes[end..] {
                [b'"' | b'\'', ..] if end == start || self.bytes[end - 1] == b'.' => {
                    string_end(self.bytes, end).map_or(1, |close| close - end)
                }
                [b'[', b']', ..] => 2,
                [b'\\', b'u', b'{', ..] => memchr::memchr(b'}', &self.bytes[end..]).map_or(1, |close| close + 1),
                [b'.' | b'-' | b'~', next, ..]
                    if end > start && (WORD_BYTES[next as usize] || matches!(next, b'"' | b'\'' | 0x80..)) =>
                {
                    1
                }
                [0xE2, 0x80, ..] => break,
                [0x80..=0xFF, ..] if blanks::leading(&self.bytes[end..]) > 0 => break,
                [byte, ..] if WORD_BYTES[byte as usize] || byte >= 0x80 || byte == b'\\' => 1,
                _ => break,
            };
        }
        if end == start {
            return;
        }
        (tag.name, tag.optional) = (Span::between(start, end), outer_end.is_some());
        self.at = end + usize::from(self.bytes.get(end) == Some(&b'`'));
        if let Some(close) = outer_end.filter(|&close| close >= self.at) {
            let equals = memchr::memchr(b'=', &self.bytes[self.at..close]);
            tag.default =
                equals.map(|equals| Span::between(skip_blank(self.bytes, self.at + equals + 1).min(close), close));
            self.at = close + 1;
        }
    }

    /// `T`, `const T`, `[T=string]`, and lists of them.
    fn template_names(&mut self) -> Span {
        let start = skip_blank(self.bytes, self.at);
        let mut at = start;
        loop {
            let is_in_word = |&at: &usize| match self.bytes[at] {
                0x80.. => blanks::leading(&self.bytes[at..]) == 0,
                byte => WORD_BYTES[byte as usize],
            };
            let word = (at..self.bytes.len()).take_while(is_in_word).count();
            let end = if self.bytes.get(at) == Some(&b'[') {
                self.closer(at, b'[', b']').map_or(at, |close| close + 1)
            } else {
                at + word
            };
            if end == at {
                return Span::between(start, self.at.max(start));
            }
            self.at = end;
            let next = skip_blank(self.bytes, end);
            at = match self.bytes.get(next) {
                Some(b',') => skip_blank(self.bytes, next + 1),
                Some(_) if matches!(&self.bytes[at..end], b"const" | b"in" | b"out") => next,
                _ => return Span::between(start, end),
            };
        }
    }
}
