//! Spells names and strings so that whatever they hold stays a name or a string.

use std::fmt::Write;

/// The ASCII bytes that a name may have.
pub const WORD_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$';
        byte += 1;
    }
    table
};

pub fn is_identifier_start(c: char) -> bool {
    c == '$' || c == '_' || unicode_id_start::is_id_start(c)
}

pub fn is_identifier_part(c: char) -> bool {
    matches!(c, '$' | '\u{200c}' | '\u{200d}') || unicode_id_start::is_id_continue(c)
}

/// Whether `text` can follow a dot. Reserved words can.
pub fn is_identifier_name(text: &str) -> bool {
    let is_ascii_word = text.bytes().fold(true, |all, byte| all & WORD_BYTES[byte as usize]);
    if is_ascii_word {
        return text.as_bytes().first().is_some_and(|first| !first.is_ascii_digit());
    }
    let mut chars = text.chars();
    chars.next().is_some_and(is_identifier_start) && chars.all(is_identifier_part)
}

/// Whether a module can declare `text`.
pub fn is_binding_name(text: &str) -> bool {
    is_identifier_name(text) && !is_reserved_word(text)
}

#[rustfmt::skip]
const RESERVED: [&str; 48] = [
    "arguments", "await", "break", "case", "catch", "class", "const", "continue", "debugger", "default", "delete", "do",
    "else", "enum", "eval", "export", "extends", "false", "finally", "for", "function", "if", "implements", "import",
    "in", "instanceof", "interface", "let", "new", "null", "package", "private", "protected", "public", "return",
    "static", "super", "switch", "this", "throw", "true", "try", "typeof", "var", "void", "while", "with", "yield",
];

/// A number from a word's length, its first two bytes and its last.
const fn sketch(word: &[u8]) -> usize {
    let [first, second, ..] = *word else { return 0 };
    (first as usize * 101 + second as usize * 37 + word[word.len() - 1] as usize * 11 + word.len() * 211) % 1024
}

/// A type may be declared under one of these names, but only a dotted name can refer to it.
pub fn is_type_operator(word: &str) -> bool {
    matches!(word, "infer" | "keyof" | "readonly" | "unique" | "intrinsic")
}

/// Every name is asked about, so all but a few are ruled out by their sketch.
#[inline]
pub fn is_reserved_word(word: &str) -> bool {
    const SKETCHES: [u64; 16] = {
        let (mut bits, mut index) = ([0; 16], 0);
        while index < RESERVED.len() {
            let sketch = sketch(RESERVED[index].as_bytes());
            bits[sketch / 64] |= 1 << (sketch % 64);
            index += 1;
        }
        bits
    };
    let sketch = sketch(word.as_bytes());
    SKETCHES[sketch / 64] >> (sketch % 64) & 1 != 0 && RESERVED.contains(&word)
}

/// Writes a property's or an export's name, in quotes if it needs them.
pub fn write_name(out: &mut String, name: &str) {
    if is_identifier_name(name) { out.push_str(name) } else { write_string(out, name, '"') }
}

/// Rust text cannot hold a lone surrogate, so decoded strings carry U+D800..=U+DFFF as this code point and the 2,047
/// private-use ones after it.
pub const FIRST_SURROGATE_STAND_IN: u32 = 0x10_F000;

pub fn write_string(out: &mut String, value: &str, quote: char) {
    out.push(quote);
    write_escaped(out, value, quote);
    out.push(quote);
}

/// Writes what stands between the quotes of a string or a template.
pub fn write_escaped(out: &mut String, value: &str, quote: char) {
    let is_plain =
        |byte: u8| matches!(byte, b' ' | b'!' | b'#' | b'%'..=b'&' | b'('..=b'[' | b']'..=b'_' | b'a'..=b'~');
    if value.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        return out.push_str(value);
    }
    let mut rest = value;
    loop {
        let (plain, from) = rest.split_at(rest.bytes().position(|byte| !is_plain(byte)).unwrap_or(rest.len()));
        out.push_str(plain);
        let Some(c) = from.chars().next() else { return };
        rest = &from[c.len_utf8()..];
        let unit = match u32::from(c).checked_sub(FIRST_SURROGATE_STAND_IN) {
            Some(surrogate @ ..0x800) => 0xD800 + surrogate,
            _ => u32::from(c),
        };
        match c {
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            '$' if quote == '`' && rest.starts_with('{') => out.push_str("\\$"),
            _ if c == quote || c == '\\' => out.extend(['\\', c]),
            _ if c.is_control() || matches!(unit, 0x2028 | 0x2029 | 0xFEFF | 0xD800..=0xDFFF) => {
                let _ = write!(out, "\\u{unit:04X}");
            }
            _ => out.push(c),
        }
    }
}

/// An identifier that resembles `text`: `max size` gives `max_size`, and `class` gives `_class`.
pub fn to_binding_name(text: &str) -> String {
    let name: String = text.chars().map(|c| if is_identifier_part(c) { c } else { '_' }).collect();
    if is_binding_name(&name) { name } else { format!("_{name}") }
}

/// `a.d.ts`, `a.d.mts`, `a.d.cts` and `a.d.css.ts`, in any letter case.
pub fn is_declaration_name(file_name: &str) -> bool {
    let base = file_name.as_bytes().rsplit(|byte| matches!(byte, b'/' | b'\\')).next().unwrap_or_default();
    let mut parts = base.rsplit(|&byte| byte == b'.');
    let extension = parts.next().unwrap_or_default();
    let is_ts = ["ts", "mts", "cts"].iter().any(|ts| extension.eq_ignore_ascii_case(ts.as_bytes()));
    let depth = if extension.len() == 2 { 2 } else { 1 };
    is_ts
        && (0..depth)
            .any(|_| parts.next().is_some_and(|part| part.eq_ignore_ascii_case(b"d")) && parts.clone().next().is_some())
}
