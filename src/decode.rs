//! Turns a file's bytes into text: UTF-8, or UTF-16 behind a byte order mark. It never fails, and does no I/O.

use crate::base::Span;
use crate::base::diagnostics::{Problem, input};
use std::borrow::Cow;

/// In bytes. Every offset fits a `u32`, and the output a JavaScript string.
pub const MAX_SOURCE_SIZE: usize = 128 << 20;

pub struct Decoded<'b> {
    /// Without the byte order mark. Empty if `problem` is an error.
    pub text: Cow<'b, str>,
    /// Its span refers to `text`.
    pub problem: Option<Problem>,
}

/// Borrows valid UTF-8.
pub fn decode(bytes: &[u8]) -> Decoded<'_> {
    match bytes {
        _ if bytes.len() > MAX_SOURCE_SIZE => Decoded::too_large(),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Decoded::refused(input::unsupported_encoding("UTF-32")),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest, 3),
        [1..=0x7F, 0, 1..=0x7F, 0, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => {
            Decoded::refused(input::unsupported_encoding("UTF-16 without a byte order mark"))
        }
        _ => utf8(bytes, 0),
    }
}

/// The same for bytes that the caller owns. Plain UTF-8 is not copied.
pub fn decode_owned(bytes: Vec<u8>) -> (String, Option<Problem>) {
    match decode(&bytes) {
        Decoded { text: Cow::Borrowed(text), problem: None } if text.len() == bytes.len() => {
            // SAFETY: `decode` has just borrowed all of them as a `str`.
            (unsafe { String::from_utf8_unchecked(bytes) }, None)
        }
        Decoded { text, problem } => (text.into_owned(), problem),
    }
}

impl Decoded<'_> {
    pub fn too_large() -> Self {
        Decoded::refused(input::source_too_large(MAX_SOURCE_SIZE))
    }

    fn refused(problem: Problem) -> Self {
        Decoded { text: Cow::Borrowed(""), problem: Some(problem) }
    }
}

fn utf8(bytes: &[u8], mark_length: usize) -> Decoded<'_> {
    match simdutf8::compat::from_utf8(bytes) {
        Ok(text) => Decoded { text: text.into(), problem: None },
        Err(error) => {
            let at = error.valid_up_to();
            let problem = input::invalid_encoding("UTF-8", mark_length + at, replacement_at(at));
            Decoded { text: String::from_utf8_lossy(bytes), problem: Some(problem) }
        }
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded<'static> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::new();
    push_utf16(&mut text, &pairs.iter().copied().map(unit).collect::<Vec<u16>>());
    let mut problem = None;
    if !odd.is_empty() {
        problem = Some(input::invalid_encoding("UTF-16", bytes.len() + 1, replacement_at(text.len())));
        text.push(char::REPLACEMENT_CHARACTER);
    }
    Decoded { text: text.into(), problem }
}

/// Appends what `String::from_utf16_lossy` gives, many times faster on text that is mostly ASCII. A lone surrogate
/// becomes U+FFFD, which is one unit too, so offsets keep their meaning.
pub fn push_utf16(text: &mut String, mut units: &[u16]) {
    text.reserve(units.len());
    while !units.is_empty() {
        units = &units[push_ascii(text, units)..];
        let others = units.iter().take_while(|&&unit| unit >= 0x80).count();
        text.extend(
            char::decode_utf16(units[..others].iter().copied()).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)),
        );
        units = &units[others..];
    }
}

/// Appends the ASCII that `units` starts with, and returns its length.
fn push_ascii(text: &mut String, units: &[u16]) -> usize {
    // SAFETY: whatever is not ASCII is cut off again before the function returns.
    let bytes = unsafe { text.as_mut_vec() };
    let start = bytes.len();
    for block in units.chunks(256) {
        // With no branch inside, this loop compiles to vector instructions.
        let (length, mut bits) = (bytes.len(), 0);
        bytes.extend(block.iter().map(|&unit| {
            bits |= unit;
            unit as u8
        }));
        if bits >= 0x80 {
            bytes.truncate(length + block.iter().take_while(|&&unit| unit < 0x80).count());
            break;
        }
    }
    bytes.len() - start
}

fn replacement_at(offset: usize) -> Span {
    Span::between(offset, offset + char::REPLACEMENT_CHARACTER.len_utf8())
}

#[cfg(test)]
mod tests {
    use super::{Decoded, decode, decode_owned, push_utf16};

    #[test]
    fn every_supported_encoding_gives_the_same_text() {
        let text = "let é = '😀';";
        let marked = format!("\u{FEFF}{text}");
        let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.as_bytes(), marked.as_bytes(), &little, &big] {
            assert_eq!(decode_owned(bytes.to_vec()), (text.to_owned(), None));
        }
    }

    #[test]
    fn bad_bytes_are_placed_and_the_rest_is_kept() {
        let Decoded { text, problem } = decode(b"\xEF\xBB\xBFa\n// caf\xE9\nb");
        let diagnostic = problem.unwrap().in_file("a.js", &text);
        assert_eq!(text, "a\n// caf\u{FFFD}\nb");
        assert_eq!((diagnostic.line, diagnostic.column, diagnostic.start, diagnostic.end), (2, 7, 8, 9));
        assert!(diagnostic.message.contains("byte 11"));
    }

    #[test]
    fn surrogates_decode_alike_wherever_a_block_ends() {
        let oddities: [&[u16]; 6] =
            [&[0xD83D, 0xDE00], &[0xD83D], &[0xDE00], &[0xDE00, 0xD83D, 0xDE00], &[0xD83D, 0xD83D, 0xDE00], &[0x80]];
        for (before, oddity) in (250..260).flat_map(|before| oddities.map(|oddity| (before, oddity))) {
            let units = [&[0x61; 260][..before], oddity, &[0x62; 70], oddity].concat();
            let mut text = String::new();
            push_utf16(&mut text, &units);
            assert_eq!(text, String::from_utf16_lossy(&units));
        }
    }

    #[test]
    fn wide_text_without_a_mark_is_refused() {
        assert_eq!(decode(b"l\0e\0t\0").problem.unwrap().code, "unsupported-encoding");
    }
}
