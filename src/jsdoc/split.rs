//! Finds where a comment's tags start, and which `@typedef`, `@callback` or `@overload` each belongs to.

use super::{JsDoc, Tag, TagKind};
use crate::base::{Bump, Span};
use crate::syntax::blanks;
use crate::syntax::cursor::margin_width;
use crate::syntax::vector::{self, any_of};
use smallvec::SmallVec;

/// `span` is a `/** */` comment or a run of `///` lines.
pub fn split<'a>(arena: &'a Bump, source: &'a str, span: Span) -> &'a JsDoc<'a> {
    let is_block = source.as_bytes()[span.start as usize + 1] == b'*';
    let mut inside = Span::new(span.start + 3, if is_block { span.end - 2 } else { span.end });
    while is_block && inside.end > inside.start && source.as_bytes()[inside.end as usize - 1] == b'*' {
        inside.end -= 1;
    }
    let starts = tag_starts(source, inside);
    let end_of = |index: usize| starts.get(index).map_or(inside.end, |next| next.0);
    let tags = arena.alloc_slice_fill_iter(starts.iter().enumerate().map(|(index, &(start, word, kind))| {
        Tag::read(source, trim(source, Span::new(start, end_of(index + 1))), word, kind)
    }));
    let kinds = tags.iter().fold(0, |kinds, tag| kinds | 1 << tag.kind as u8);
    if tags.iter().any(|tag| tag.kind.opens_section()) {
        assign_owners(source, tags);
    }
    arena.alloc(JsDoc {
        span,
        description: trim(source, Span::new(inside.start, end_of(0))),
        tags,
        kinds,
        templates: Default::default(),
        specialization: Default::default(),
    })
}

/// A quick look for a tag that declares or passes on a name. `false` is sure, and spares splitting the comment.
pub fn may_declare(source: &str, comment: Span) -> bool {
    let (bytes, mut at) = (source.as_bytes(), comment.start as usize);
    while let Some(sign) = vector::find_far(bytes, at, comment.end as usize, b'@') {
        at = sign + 1;
        let starts_with = |word: &[u8]| bytes[at..].starts_with(word);
        if [&b"typedef"[..], b"callback", b"enum", b"import", b"export"].into_iter().any(starts_with) {
            return true;
        }
    }
    false
}

/// An `@` starts a tag at the start of a line, or a known one after a space; never in code.
fn tag_starts(source: &str, inside: Span) -> SmallVec<[(u32, &str, TagKind); 8]> {
    let (bytes, first) = (&source.as_bytes()[..inside.end as usize], inside.start as usize);
    let mut starts = SmallVec::<[(u32, &str, TagKind); 8]>::new();
    let mut at = first;
    while let Some(start) = vector::find(source.as_bytes(), at, bytes.len(), |block| any_of(block, b"@`")) {
        if bytes[start] == b'`' {
            at = code_end(bytes, first, start);
            continue;
        }
        at = vector::skip(source.as_bytes(), start + 1, bytes.len(), |block| {
            vector::word_bytes(block) | any_of(block, b"-")
        });
        let indent = line_indent(&bytes[first..start]);
        if at == start + 1 || (indent.is_none() && blanks::trailing(&bytes[first..start]) == 0) {
            continue;
        }
        let word = &source[start + 1..at];
        let kind = TagKind::of(word);
        let in_example = starts.last().is_some_and(|last| last.2 == TagKind::Example);
        let looks_like_code =
            matches!(bytes.get(at), Some(b'(' | b'.' | b'/')) || bytes[start + 1].is_ascii_uppercase();
        let is_tag = match (indent, kind) {
            (None, _) => kind != TagKind::Unknown && !in_example && !looks_like_code,
            // A decorator in an example, or a package's name.
            (Some(indent), TagKind::Unknown) => {
                !(in_example && (looks_like_code || indent > 1)) && bytes.get(at) != Some(&b'/')
            }
            (Some(_), _) => !(in_example && looks_like_code),
        };
        if is_tag {
            starts.push((start as u32, word, kind));
        }
    }
    starts
}

/// If `before` ends with nothing on its last line but a margin: the spaces after that margin.
fn line_indent(before: &[u8]) -> Option<usize> {
    let rest = trim_end(before);
    let margin = rest.iter().rev().take_while(|byte| matches!(byte, b'*' | b'/')).count();
    let indent = before[rest.len()..].iter().filter(|&&byte| !matches!(byte, 0x80..0xC0)).count();
    let is_line_start = matches!(trim_end(&rest[..rest.len() - margin]), [] | [.., b'\n' | b'\r']);
    is_line_start.then_some(if margin == 0 { 0 } else { indent })
}

fn trim_end(line: &[u8]) -> &[u8] {
    &line[..line.len() - blanks::trailing(line)]
}

/// Passes the fenced block or the inline code that opens at `start`, or only its backticks if it never closes.
fn code_end(bytes: &[u8], first: usize, start: usize) -> usize {
    let run = |at: usize| bytes[at..].iter().take_while(|&&byte| byte == b'`').count();
    let (width, after) = (run(start), start + run(start));
    let is_fence =
        width >= 3 && (line_indent(&bytes[first..start]).is_some() || bytes[..start].ends_with(b"@example "));
    let mut at = after;
    while let Some(offset) =
        if is_fence { memchr::memchr(b'`', &bytes[at..]) } else { memchr::memchr3(b'`', b'\n', b'\r', &bytes[at..]) }
    {
        let found = run(at + offset);
        at += offset + found;
        if found == 0 {
            break;
        }
        if found >= width {
            return at;
        }
    }
    after
}

/// Drops the spaces, line ends and margins at both ends.
#[inline]
pub(super) fn trim(source: &str, span: Span) -> Span {
    match source.as_bytes().get(span.range()) {
        Some([b'!'..=b'~', .., b'0'..=b'~']) => span,
        _ => trim_blanks(source, span),
    }
}

fn trim_blanks(source: &str, span: Span) -> Span {
    let bytes = &source.as_bytes()[..span.end as usize];
    let start = skip_blank(bytes, span.start as usize);
    let mut end = bytes.len();
    loop {
        let text = bytes[start..end].trim_ascii_end();
        end = start + trim_end(text).len();
        if end < start + text.len() {
            continue;
        }
        let margin = if text.ends_with(b"///") { 3 } else { usize::from(text.ends_with(b"*")) };
        if margin == 0 || !matches!(trim_end(&text[..text.len() - margin]), [.., b'\n' | b'\r']) {
            return Span::between(start, end);
        }
        end -= margin;
    }
}

/// Passes spaces, line ends and margins.
#[inline]
pub(super) fn skip_blank(bytes: &[u8], at: usize) -> usize {
    match bytes.get(at..) {
        Some([b' ', b'!'..=b'~', ..]) => at + 1,
        Some([] | [b'!'..=b'~', ..]) => at,
        _ => skip_lines(bytes, at),
    }
}

fn skip_lines(bytes: &[u8], mut at: usize) -> usize {
    let mut at_line_start = false;
    loop {
        at += blanks::leading(bytes.get(at..).unwrap_or_default());
        match bytes.get(at) {
            Some(b'\n' | b'\r') => (at, at_line_start) = (at + 1, true),
            Some(_) if at_line_start && margin_width(&bytes[at..]) > 0 => {
                (at, at_line_start) = (at + margin_width(&bytes[at..]), false)
            }
            _ => return at.min(bytes.len()),
        }
    }
}

/// A section takes the tags that can be its parts and, unlike in TypeScript, is not ended by a descriptive tag.
fn assign_owners(source: &str, tags: &mut [Tag]) {
    use TagKind::{Callback, Overload, Param, Property, Returns, This, Type, Typedef};
    let mut open: Option<(u32, TagKind)> = None;
    for (index, tag) in (0..).zip(tags) {
        if tag.kind.opens_section() {
            let takes_properties =
                tag.ty.is_none_or(|ty| matches!(ty.of(source).trim_end_matches("[]"), "Object" | "object"));
            tag.owner = Some(index);
            open = (tag.kind != Typedef || takes_properties).then_some((index, tag.kind));
            continue;
        }
        match (open, tag.kind) {
            (Some((owner, Typedef)), Property | Type) | (Some((owner, Callback | Overload)), Param | This) => {
                tag.owner = Some(owner)
            }
            (Some((owner, Callback | Overload)), Returns) => (tag.owner, open) = (Some(owner), None),
            (Some((_, Typedef)), Param | Returns) => open = None,
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Bump, Span, split};

    fn words(comment: &str) -> Vec<String> {
        let arena = Bump::new();
        split(&arena, comment, Span::between(0, comment.len())).tags.iter().map(|tag| tag.word.to_owned()).collect()
    }

    #[test]
    fn an_at_sign_in_prose_or_code_is_no_tag() {
        assert_eq!(words("/** Mail a@b.c about `@type` or @someone, see {@link X}. @deprecated */"), ["deprecated"]);
        assert_eq!(words("/**\n * ```\n * @param x\n * ```\n * @custom\n */"), ["custom"]);
        assert_eq!(
            words("/**\n * @example\n * @Component({})\n * class A {\n *   @input x\n * }\n * @see y\n */"),
            ["example", "see"]
        );
    }

    #[test]
    fn a_fence_that_never_closes_hides_nothing() {
        assert_eq!(words("/**\n * ```\n * @param x\n */"), ["param"]);
    }

    #[test]
    fn tags_may_share_a_line_or_lack_a_margin() {
        assert_eq!(words("/** @param {A} a @returns {B} */"), ["param", "returns"]);
        assert_eq!(words("/**\r  @param {A} a\r  @return {B}\r**/"), ["param", "return"]);
    }
}
