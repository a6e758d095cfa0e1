//! What a file's name says about how to read it.

/// In a translated file, `type A = __Evaluated<B>` is declared as what `B` comes to, and not as it is written. The file
/// declares this alias as the identity.
pub const EVALUATED: &str = "__Evaluated";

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
    /// `.mjs`, `.cjs`, `.mts` and `.cts` are modules even with no import or export. `moduleDetection` adds others.
    pub is_always_module: bool,
    /// Generated from another kind of file. In JavaScript, only the generated parts have annotations.
    pub is_translated: bool,
}

impl Language {
    /// Whether the author can write types only as JSDoc.
    pub fn is_written_in_js(self) -> bool {
        !self.has_annotations || self.is_js && self.is_translated
    }

    pub fn is_tsx(self) -> bool {
        self.has_jsx && !self.is_js
    }

    /// With no known extension, annotations and JSDoc types are both read.
    pub fn of(file_name: &str) -> Self {
        let written =
            file_name.as_bytes().rsplit(|&byte| byte == b'.').next().filter(|it| it.len() < file_name.len().min(5));
        let mut extension = [b' '; 4];
        extension.iter_mut().zip(written.unwrap_or_default()).for_each(|(own, byte)| *own = byte.to_ascii_lowercase());
        let is_js = matches!(&extension, b"js  " | b"mjs " | b"cjs " | b"jsx ");
        let is_ts = matches!(&extension, b"ts  " | b"mts " | b"cts " | b"tsx ");
        let is_ambient = is_ts && crate::base::names::is_declaration_name(file_name);
        Language {
            has_annotations: !is_js,
            is_js: !is_ts,
            has_jsx: !is_ts || &extension == b"tsx ",
            is_ambient,
            is_json: &extension == b"json",
            is_always_module: !is_ambient && matches!(&extension, b"mjs " | b"cjs " | b"mts " | b"cts "),
            is_translated: false,
        }
    }
}
