//! Problems that show only when modules are merged.

use super::Problem;
use crate::base::Span;

pub fn unresolved_import(span: Span, specifier: &str) -> Problem {
    Problem::error("unresolved-import", span, format!("cannot find `{specifier}`, so the bundle cannot take it in"))
        .help("correct the path, or add the file")
}

/// It stays an import, since a framework may give consumers such a name.
pub fn unresolved_private_import(span: Span, specifier: &str) -> Problem {
    Problem::warning(
        "unresolved-import",
        span,
        format!("cannot find `{specifier}`, so it stays an import in the bundle"),
    )
    .help("add it to `imports` in package.json or to `paths`, or list it in `external`")
}

pub fn missing_export(span: Span, specifier: &str, name: &str) -> Problem {
    Problem::warning(
        "missing-export",
        span,
        format!("`{specifier}` has no export `{name}`, so the bundle lacks its type"),
    )
    .help("correct the name, or export it; with `stripInternal` or `release`, see that no tag takes it out")
}

pub fn unmerged_augmentation(span: Span, name: &str) -> Problem {
    let message =
        format!("`{name}` is not declared at the top of a bundled module, so this addition to it is left out");
    Problem::warning("unmerged-augmentation", span, message).help("augment the module that declares it")
}
