//! What a file's extension says about it. Letter case does not matter.

use crate::base::names::is_declaration_name;
use crate::components::Framework;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    JavaScript,
    TypeScript,
    Declaration,
    Json,
    /// `.vue` or `.svelte`
    Component,
}

/// The extensions of files that are one module to tsc, in the order in which it prefers them.
const FAMILIES: [&[&str]; 4] = [
    &[".ts", ".tsx", ".d.ts", ".js", ".jsx"],
    &[".mts", ".d.mts", ".mjs"],
    &[".cts", ".d.cts", ".cjs"],
    &[".d.json.ts", ".json"],
];

/// What a specifier without an extension may stand for.
pub const IMPLIED: &[&str] = FAMILIES[0];

pub fn kind(path: &str) -> Option<Kind> {
    let Some((_, extension, _)) = split(path) else { return Framework::of(path).map(|_| Kind::Component) };
    Some(match extension {
        ".json" => Kind::Json,
        ".js" | ".jsx" | ".mjs" | ".cjs" => Kind::JavaScript,
        _ if is_declaration_name(path) => Kind::Declaration,
        _ => Kind::TypeScript,
    })
}

pub fn is_source(path: &str) -> bool {
    matches!(kind(path), Some(Kind::JavaScript | Kind::TypeScript | Kind::Component))
}

/// `a.D.ts` gives `a`, `.d.ts` and the extensions of its family.
pub fn split(path: &str) -> Option<(&str, &'static str, &'static [&'static str])> {
    let ends_with = |extension: &str| {
        let start = path.len().checked_sub(extension.len());
        start.is_some_and(|start| path.as_bytes()[start..].eq_ignore_ascii_case(extension.as_bytes()))
    };
    // Nearly every path ends in one of these. A longer extension has a `d` or an `n` before its `.ts`.
    let common = match path.as_bytes() {
        [.., b'.', b'j', b's'] => Some(".js"),
        [.., b'.', b'd', b'.', b't', b's'] => Some(".d.ts"),
        [.., last, b'.', b't', b's'] if !b"dDnN".contains(last) => Some(".ts"),
        _ => None,
    };
    if let Some(extension) = common {
        return Some((&path[..path.len() - extension.len()], extension, IMPLIED));
    }
    let all = FAMILIES.iter().flat_map(|family| family.iter().map(move |extension| (*extension, *family)));
    let (extension, family) = all.filter(|(it, _)| ends_with(it)).max_by_key(|(it, _)| it.len())?;
    Some((&path[..path.len() - extension.len()], extension, family))
}

/// `A.vue` gives `A`, and the endings of the declaration files that speak for it: `.d.vue.ts` and `.vue.d.ts`.
pub fn declarations_of_component(path: &str) -> Option<(&str, &'static [&'static str])> {
    let endings: &[&str] = match Framework::of(path)? {
        Framework::Vue => &[".d.vue.ts", ".vue.d.ts"],
        Framework::Svelte => &[".d.svelte.ts", ".svelte.d.ts"],
    };
    Some((path.rsplit_once('.')?.0, endings))
}

/// How an import names this file once it is published: `a.d.mts` gives `a.mjs`, and `a.d.css.ts` gives `a.css`.
pub fn importable(path: &str) -> String {
    match split(path) {
        Some((stem, ".ts", _)) if is_declaration_name(path) => match stem.rsplit_once(".d.") {
            Some((stem, extension)) => format!("{stem}.{extension}"),
            None => path.to_owned(),
        },
        Some((stem, ".ts" | ".tsx" | ".d.ts" | ".js" | ".jsx", _)) => format!("{stem}.js"),
        Some((stem, _, [.., last])) => format!("{stem}{last}"),
        _ => path.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::importable;

    #[test]
    fn a_published_file_is_imported_by_its_run_time_name() {
        let names = ["a.d.mts", "a.cts", "a.TSX", "a.d.css.ts", "a.d.json.ts", "a.b.d.ts", "a.vue"];
        assert_eq!(names.map(importable), ["a.mjs", "a.cjs", "a.js", "a.css", "a.json", "a.b.js", "a.vue"]);
    }
}
