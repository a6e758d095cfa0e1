//! The values of strings and numbers as they are written.

use crate::base::names::FIRST_SURROGATE_STAND_IN;
use crate::base::{Bump, Span};

/// The value of the string at `span`, quotes included.
pub fn string_value<'a>(arena: &'a Bump, text: &'a str, span: Span) -> &'a str {
    // swc goes on after a string that never closes, which may end in any character, or at its quote.
    let inside = Span::new(span.start + 1, span.end.saturating_sub(1));
    let raw = text.get(inside.range()).unwrap_or_default();
    if super::vector::contains(text, inside, b"\\\r") { unescape(arena, raw) } else { raw }
}

/// Decodes the escapes of a string, a template or a name.
#[inline]
pub fn unescape<'a>(arena: &'a Bump, raw: &'a str) -> &'a str {
    if raw.bytes().any(|byte| byte == b'\\' || byte == b'\r') { arena.alloc_str(&decode(raw)) } else { raw }
}

#[cold]
fn decode(raw: &str) -> String {
    let raw = raw.replace("\r\n", "\n").replace('\r', "\n");
    let (mut value, mut rest) = (String::with_capacity(raw.len()), raw.as_str());
    // A run of escapes, in which two may be the halves of one character.
    let mut units: Vec<u16> = Vec::new();
    let stand_in =
        |unit: u16| char::from_u32(FIRST_SURROGATE_STAND_IN + u32::from(unit - 0xD800)).unwrap_or('\u{fffd}');
    loop {
        let (plain, escape) = rest.split_once('\\').map_or((rest, None), |(plain, escape)| (plain, Some(escape)));
        if !plain.is_empty() || escape.is_none() {
            let decoded = char::decode_utf16(units.drain(..));
            value.extend(decoded.map(|c| c.unwrap_or_else(|error| stand_in(error.unpaired_surrogate()))));
            value.push_str(plain);
        }
        let Some(escape) = escape else { return value };
        let (code, length) = decode_escape(escape);
        match code.map(|code| char::from_u32(code).ok_or(code)) {
            Some(Ok(c)) => units.extend(c.encode_utf16(&mut [0; 2]).iter()),
            Some(Err(surrogate)) => units.push(surrogate as u16),
            None => {}
        }
        rest = &escape[length..];
    }
}

/// The code point of the escape after a backslash (none for a line continuation), and the escape's length.
fn decode_escape(escape: &str) -> (Option<u32>, usize) {
    let Some(first) = escape.chars().next() else { return (None, 0) };
    let digits =
        |from: usize, to: usize, radix| escape.get(from..to).and_then(|digits| u32::from_str_radix(digits, radix).ok());
    let (code, length) = match first {
        '\n' | '\u{2028}' | '\u{2029}' => return (None, first.len_utf8()),
        'x' => (digits(1, 3, 16), 3),
        'u' if escape.starts_with("u{") => {
            escape.find('}').map_or((None, 0), |close| (digits(2, close, 16), close + 1))
        }
        'u' => (digits(1, 5, 16), 5),
        '0'..='7' => {
            let length = escape
                .bytes()
                .take(if first < '4' { 3 } else { 2 })
                .take_while(|byte| matches!(byte, b'0'..=b'7'))
                .count();
            (digits(0, length, 8), length)
        }
        _ => ("btnvfr".find(first).map(|index| index as u32 + 8), 1),
    };
    code.map_or((Some(first.into()), first.len_utf8()), |code| (Some(code), length))
}

/// The value of a number as written, or `None` for a `BigInt`.
pub fn number_value(raw: &str) -> Option<f64> {
    let cleaned = if raw.contains('_') { &raw.replace('_', "") } else { raw };
    let in_radix = |digits: &str, radix: u32| {
        digits.chars().try_fold(0.0, |sum, c| Some(sum * f64::from(radix) + f64::from(c.to_digit(radix)?)))
    };
    match cleaned.as_bytes() {
        [b'0', b'x' | b'X', ..] => in_radix(&cleaned[2..], 16),
        [b'0', b'o' | b'O', ..] => in_radix(&cleaned[2..], 8),
        [b'0', b'b' | b'B', ..] => in_radix(&cleaned[2..], 2),
        [b'0', b'0'..=b'9', ..] => in_radix(cleaned, 8).or_else(|| cleaned.parse().ok()),
        _ => cleaned.parse().ok(),
    }
}

/// A number as JavaScript prints it.
pub fn number_text(value: f64) -> String {
    dragonbox_ecma::Buffer::new().format(value).to_owned()
}

/// Judges by the quotes on the last line of `before`.
pub fn is_in_string(before: &str) -> bool {
    let line = before.as_bytes().iter().rev().take(400).take_while(|&&byte| byte != b'\n').count();
    let mut bytes = before.as_bytes()[before.len() - line..].iter();
    let mut open = None;
    while let Some(&byte) = bytes.next() {
        match (open, byte) {
            (Some(_), b'\\') => _ = bytes.next(),
            (Some(quote), _) if quote == byte => open = None,
            (None, b'"' | b'\'' | b'`') => open = Some(byte),
            _ => {}
        }
    }
    open.is_some() && line < 400
}

#[cfg(test)]
mod tests {
    use super::{decode, number_value};

    #[test]
    fn decodes_escapes() {
        assert_eq!(decode(r"a\n\x41\u0042\u{1F600}\uD83D\uDE00\q\0\101"), "a\nAB😀😀q\0A");
        assert_eq!(decode("a\\\r\nb"), "ab");
    }

    #[test]
    fn reads_numbers_in_every_radix() {
        let values = ["0x1F", "1_000", "0b11", "017", "089", ".5e1", "7n"].map(number_value);
        assert_eq!(values, [Some(31.0), Some(1000.0), Some(3.0), Some(15.0), Some(89.0), Some(5.0), None]);
    }
}
