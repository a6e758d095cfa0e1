//! Runes. Svelte declares them as globals, which a file alone or a project that never imports Svelte would not see.

use super::tokens::{Token, Tokens, uses};
use crate::base::Span;
use crate::components::{ScriptLanguage, Translation};

/// Each rune that gives a value, and the members that are declared with it.
const RUNES: [(&str, &[&str], &str); 7] = [
    (
        "$state",
        &["raw", "eager"],
        "{ <T>(value: T): T; <T>(): T | undefined; raw<T>(value: T): T; raw<T>(): T | undefined; eager<T>(value: T): T }",
    ),
    ("$derived", &["by"], "{ <T>(value: T): T; by<T>(compute: () => T): T }"),
    (
        "$effect",
        &["pre", "root", "tracking", "pending"],
        "{ (run: () => any): void; pre(run: () => any): void; root(run: () => any): () => void; tracking(): boolean; pending(): number }",
    ),
    ("$props", &["id"], "{ (): any; id(): string }"),
    ("$bindable", &[], "<T>(fallback?: T) => T"),
    ("$host", &[], "<Host extends HTMLElement = HTMLElement>() => Host"),
    ("$inspect", &["trace"], "any"),
];

/// Whether this is a call of a rune. `$state.open` reads a store named `state`.
pub fn is_rune(name: &Token, after: &[Token]) -> bool {
    let is_call = |at: usize| after.get(at).is_some_and(|it| matches!(it.text, "(" | "<"));
    let Some((_, members, _)) = RUNES.iter().find(|(rune, ..)| *rune == name.text) else { return false };
    match after {
        [Token { text: ".", .. }, member, ..] => {
            is_call(2) && (members.contains(&member.text) || member.text == "snapshot")
        }
        _ => is_call(0),
    }
}

/// Declares the runes that some code calls.
pub fn declare(out: &mut Translation, tokens: &[Token]) {
    for (rune, members, ty) in RUNES {
        let own = || uses(tokens).filter(|(name, _)| name.text == rune);
        let is_beyond =
            |after: &[Token]| matches!(after, [dot, it, ..] if dot.text == "." && !members.contains(&it.text));
        if !own().any(|(name, after)| is_rune(name, after)) {
            continue;
        } else if own().any(|(_, after)| is_beyond(after)) {
            // What `$state.snapshot` gives is left to Svelte's own declarations.
            out.push("\nimport type {} from \"svelte\";");
        } else {
            out.push(&format!("\ndeclare const {rune}: {ty};"));
        }
    }
}

/// A `.svelte.js` or `.svelte.ts` file, if it uses runes.
pub fn translate_module(source: &str, file_name: &str) -> Option<Translation> {
    let language = match file_name {
        _ if file_name.ends_with(".svelte.js") => ScriptLanguage::JavaScript,
        _ if file_name.ends_with(".svelte.ts") => ScriptLanguage::TypeScript,
        _ => return None,
    };
    let all = Span::between(0, source.len());
    let mut out = Translation::new(language);
    out.copy(source, all);
    declare(&mut out, &Tokens::new(source, all).collect::<Vec<_>>());
    (out.text.len() > source.len()).then_some(out)
}
