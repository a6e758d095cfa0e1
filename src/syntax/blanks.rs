//! The white space within a line. Text pasted from a web page has no-break spaces where its author saw spaces.

/// TypeScript's list.
pub fn is_blank(c: char) -> bool {
    matches!(
        c,
        ' ' | '\t' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{a0}' | '\u{1680}' | '\u{2000}'
            ..='\u{200b}' | '\u{202f}' | '\u{205f}' | '\u{3000}' | '\u{feff}'
    )
}

/// How many bytes of blanks `bytes` starts with.
#[inline]
pub fn leading(bytes: &[u8]) -> usize {
    let mut rest = bytes;
    loop {
        rest = match rest {
            [b' ' | b'\t' | 0x0B | 0x0C, rest @ ..] => rest,
            [0xC2, _, ..] if is_one_blank(&rest[..2]) => &rest[2..],
            [0xE1..=0xEF, _, _, ..] if is_one_blank(&rest[..3]) => &rest[3..],
            _ => return bytes.len() - rest.len(),
        };
    }
}

/// How many bytes of blanks `bytes` ends with.
#[inline]
pub fn trailing(bytes: &[u8]) -> usize {
    let mut rest = bytes;
    loop {
        rest = match rest {
            [rest @ .., b' ' | b'\t' | 0x0B | 0x0C] => rest,
            [before @ .., 0xC2, _] if is_one_blank(&rest[before.len()..]) => before,
            [before @ .., 0xE1..=0xEF, _, _] if is_one_blank(&rest[before.len()..]) => before,
            _ => return bytes.len() - rest.len(),
        };
    }
}

#[cold]
fn is_one_blank(encoded: &[u8]) -> bool {
    str::from_utf8(encoded).is_ok_and(|text| text.starts_with(is_blank))
}
