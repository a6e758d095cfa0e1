//! What can be wrong with one file's code, and what cannot be worked out from it.

use super::Problem;
use crate::base::MAX_NESTING;
use crate::base::Span;
use crate::base::Stuck;
use crate::base::model::GapKind;
use crate::base::options::Release;

pub fn syntax_error(span: Span, message: &str) -> Problem {
    Problem::error("syntax-error", span, printable(message))
        .help("correct the syntax; until then this file's declarations may be incomplete")
}

/// `function f(a: number) {}` in a `.js` file.
pub fn annotations_in_javascript(span: Span, is_flow: bool) -> Problem {
    let (message, help) = if is_flow {
        ("Flow syntax is not supported", "strip the Flow types first, or write them as JSDoc")
    } else {
        (
            "Type annotations, as in TypeScript or Flow, are not JavaScript",
            "rename the file to .ts, or write its types as JSDoc",
        )
    };
    Problem::error("syntax-error", span, message).help(help)
}

pub fn too_deep(span: Span) -> Problem {
    Problem::error(
        "too-deep",
        span,
        format!("This code is nested too deeply to read (the limit is about {MAX_NESTING} levels)"),
    )
    .help("move the inner parts to declarations of their own")
}

pub fn malformed_type(span: Span, tag: &str) -> Problem {
    Problem::warning(
        "malformed-type",
        span,
        format!("The type of this `@{tag}` does not parse, so it is declared as `any`"),
    )
    .help(format!("write a TypeScript or Closure type between braces, as in `@{tag} {{Array<string>}}`"))
}

pub fn malformed_import(span: Span, tag: &str) -> Problem {
    Problem::warning("malformed-tag", span, format!("This `@{tag}` does not parse, so it is ignored"))
        .help(format!("write it as in `@{tag} {{ Name }} from \"./module.js\"`"))
}

/// Under `stripInternal`.
pub fn needs_internal(span: Span, name: &str) -> Problem {
    let name = printable(name);
    Problem::warning(
        "needs-internal",
        span,
        format!("`{name}` is `@internal`, but a public type uses it, so it is kept without being exported"),
    )
    .help(format!("remove `@internal` from `{name}`, or add it to the declaration that uses `{name}`"))
}

pub fn needs_unreleased(span: Span, name: &str, release: Release) -> Problem {
    let (name, release) = (printable(name), release.word());
    let message = format!("`{name}` is left out of the {release} release, but a declaration that is kept needs it");
    Problem::warning("needs-unreleased", span, message)
        .help(format!("make `{name}` `@{release}`, or give what needs it the same release tag"))
}

/// A type that was not written, and that may differ from TypeScript's. `written` stands in its place, and may be empty.
pub fn uncertain_type(span: Span, doubt: Stuck, kind: GapKind, name: &str, written: &str, is_js: bool) -> Problem {
    let name = printable(name);
    let subject = match kind {
        GapKind::Result => ["The result type of `", &name, "`"],
        GapKind::Parameter => ["The type of parameter `", &name, "`"],
        GapKind::DefaultExport => ["The type of this export", "", ""],
        GapKind::Base => ["The base class of `", &name, "`"],
        GapKind::EnumMember => ["The value of `", &name, "`"],
        GapKind::Variable | GapKind::Property => ["The type of `", &name, "`"],
    };
    let (code, cause) = match doubt {
        Stuck::Unseen => ("unseen-type", "depends on a declaration that is not visible from here"),
        Stuck::Call => ("unresolved-call", "comes from a call that may be generic or overloaded"),
        Stuck::Narrowing => ("unresolved-narrowing", "depends on how a test or an assignment narrows a type"),
        Stuck::Inherited => ("unseen-base", "may be declared by a base class that is not visible from here"),
        Stuck::Circular => ("circular-type", "depends on itself"),
        Stuck::TooLarge => ("type-too-large", "is too large to work out or to print"),
        Stuck::Unnameable => ("unnameable-type", "uses a name that a declaration file cannot reach"),
        Stuck::Complex => ("needs-checker", "takes a type checker to work out"),
    };
    let help = match (kind, is_js) {
        (GapKind::Result, true) => "add `@returns {Type}` to its doc comment".to_owned(),
        (GapKind::Result, false) => format!("annotate its result: `{name}(…): Type`"),
        (GapKind::Parameter, true) => format!("add `@param {{Type}} {name}` to the function's doc comment"),
        (GapKind::Base, true) => {
            "move the expression to a constant with `/** @type {Type} */`, and extend that".to_owned()
        }
        (GapKind::Base, false) => {
            "move the expression to an annotated constant, `const Base: Type = …`, and extend that".to_owned()
        }
        (GapKind::EnumMember, _) => "write the value as a literal".to_owned(),
        (GapKind::DefaultExport, false) => "assert its type: `… as Type`".to_owned(),
        (_, true) => "add `/** @type {Type} */` above it".to_owned(),
        (_, false) => format!("annotate it: `{name}: Type`"),
    };
    let excerpt = excerpt(written);
    let excerpt = printable(&excerpt);
    let outcome = match &*excerpt {
        "" if kind == GapKind::EnumMember => ["it is declared with no value", "", ""],
        "" => ["it is left out", "", ""],
        "any" => ["it is declared as `any`", "", ""],
        text => ["it is declared as `", text, "`, which may be inexact"],
    };
    Problem::warning(code, span, [subject, [" ", cause, ", so "], outcome].as_flattened().concat()).help(help)
}

/// The start of a type, on one line and without its comments.
fn excerpt(mut text: &str) -> String {
    const LONGEST: usize = 120;
    let (mut line, mut quote) = (String::with_capacity(LONGEST + 8), None);
    while let Some(c) = text.chars().next() {
        if line.len() >= LONGEST {
            return line + "…";
        }
        let mut length = c.len_utf8();
        match c {
            _ if c.is_ascii_alphabetic() => {
                length = text.bytes().take(LONGEST - line.len()).take_while(u8::is_ascii_alphabetic).count();
                line.push_str(&text[..length]);
            }
            '\\' if quote.is_some() => {
                length += text[1..].chars().next().map_or(0, char::len_utf8);
                line.push_str(&text[..length]);
            }
            '/' if quote.is_none() && text.starts_with("/*") => {
                length = text.find("*/").map_or(text.len(), |at| at + 2)
            }
            _ if quote.is_none() && c.is_whitespace() => line.extend((!line.ends_with(' ')).then_some(' ')),
            '"' | '\'' | '`' if quote.is_none_or(|open| open == c) => {
                quote = quote.xor(Some(c));
                line.push(c);
            }
            _ => line.push(c),
        }
        text = &text[length..];
    }
    line.trim().to_owned()
}

/// Messages reach terminals through bundlers and callers' own code, so text from the source loses its control characters.
pub(super) fn printable(text: &str) -> std::borrow::Cow<'_, str> {
    let is_plain = text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
    if is_plain || !text.contains(char::is_control) {
        return text.into();
    }
    let mut printable = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() { printable.extend(c.escape_default()) } else { printable.push(c) }
    }
    printable.into()
}
