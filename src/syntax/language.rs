//! What a file's name says about how to read it.

#[derive(Clone, Copy, Default, Debug)]
pub struct Language {
    /// TypeScript's syntax is allowed.
    pub has_annotations: bool,
    /// JSDoc gives types, and CommonJS and assignments declare things.
    pub is_js: bool,
    pub has_jsx: bool,
    /// A `.d.ts`.
    pub is_ambient: bool,
    pub is_json: bool,
    /// `.mjs`, `.cjs`, `.mts` and `.cts` are modules even with no import or export.
    pub is_always_module: bool,
}

impl Language {
    /// With no known extension, annotations and JSDoc types are both read.
    pub fn of(file_name: &str) -> Self {
        let extension = file_name.rsplit_once('.').map_or("", |(_, extension)| extension);
        let is = |names: &[&str]| names.iter().any(|name| extension.eq_ignore_ascii_case(name));
        let (is_js, is_ts) = (is(&["js", "mjs", "cjs", "jsx"]), is(&["ts", "mts", "cts", "tsx"]));
        let is_ambient = is_ts && crate::print::is_declaration_name(file_name);
        Language {
            has_annotations: !is_js,
            is_js: !is_ts,
            has_jsx: !is_ts || is(&["tsx"]),
            is_ambient,
            is_json: is(&["json"]),
            is_always_module: !is_ambient && is(&["mjs", "cjs", "mts", "cts"]),
        }
    }
}
