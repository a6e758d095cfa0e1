//! The options that bear on one file's declarations, with every default filled in.

#[derive(Clone, Debug, PartialEq)]
pub struct EmitOptions {
    pub strip_internal: bool,
    /// What is tagged below this is left out.
    pub release: Option<Release>,
    pub declaration_map: bool,
    pub strict_null_checks: bool,
    pub no_implicit_any: bool,
    pub no_implicit_this: bool,
    pub strict_function_types: bool,
    pub strict_bind_call_apply: bool,
    pub strict_builtin_iterator_return: bool,
    pub use_unknown_in_catch_variables: bool,
    pub use_define_for_class_fields: bool,
    pub exact_optional_property_types: bool,
    pub no_unchecked_indexed_access: bool,
    pub es_module_interop: bool,
    pub allow_synthetic_default_imports: bool,
    pub module: ModuleKind,
    pub module_detection: ModuleDetection,
    pub lib: Lib,
    pub jsx: JsxOptions,
    pub new_line: NewLine,
    pub references: References,
    pub jsdoc: JsDocOptions,
}

impl Default for EmitOptions {
    fn default() -> Self {
        EmitOptions {
            strip_internal: false,
            release: None,
            declaration_map: false,
            strict_null_checks: true,
            no_implicit_any: true,
            no_implicit_this: true,
            strict_function_types: true,
            strict_bind_call_apply: true,
            strict_builtin_iterator_return: true,
            use_unknown_in_catch_variables: true,
            use_define_for_class_fields: true,
            exact_optional_property_types: false,
            no_unchecked_indexed_access: false,
            es_module_interop: true,
            allow_synthetic_default_imports: true,
            module: ModuleKind::Es,
            module_detection: ModuleDetection::Auto,
            lib: Lib::Newest,
            jsx: JsxOptions::default(),
            new_line: NewLine::Lf,
            references: References::Preserved,
            jsdoc: JsDocOptions::default(),
        }
    }
}

impl EmitOptions {
    /// Whether a tag can take a declaration out.
    pub fn strips(&self) -> bool {
        self.strip_internal || self.release.is_some()
    }
}

/// TSDoc's release tags, from the narrowest audience to the widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Release {
    Internal,
    Alpha,
    Beta,
    Public,
}

impl Release {
    pub const ALL: [Release; 4] = [Release::Internal, Release::Alpha, Release::Beta, Release::Public];

    /// The tag, without its `@`.
    pub fn word(self) -> &'static str {
        ["internal", "alpha", "beta", "public"][self as usize]
    }
}

/// The values of `module` that differ in what an import means.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ModuleKind {
    /// `preserve` too.
    #[default]
    Es,
    CommonJs,
    /// `node18` too.
    Node16,
    /// `nodenext` too. CommonJS can require an ES module.
    Node20,
}

/// Which sources are modules though they have no import or export.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ModuleDetection {
    /// Under `node16` or `nodenext` resolution, those of a package with `"type": "module"`.
    #[default]
    Auto,
    Legacy,
    Force,
}

/// What `lib`, `target` and `noLib` select from the standard library.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Lib {
    /// All of ES, and the DOM.
    #[default]
    Newest,
    /// In lower case. A target's default is named as its file is: `es2020.full`.
    Named(Vec<String>),
    /// Not even what a `/// <reference lib>` asks for.
    None,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct JsxOptions {
    pub runtime: JsxRuntime,
    pub import_source: Option<String>,
    /// The first name of `jsxFactory`, or `reactNamespace`.
    pub namespace: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum JsxRuntime {
    #[default]
    Classic,
    /// `react-jsx`
    Automatic,
    /// `react-jsxdev`
    Development,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct JsDocOptions {
    pub comments: Comments,
    pub overloads: Overloads,
    /// Read `///` lines as docs.
    pub triple_slash: bool,
    /// `@abstract` makes the declaration abstract.
    pub abstract_tag: bool,
    /// Add `@default` from literal initializers.
    pub defaults: bool,
    /// Tag names, without the `@`.
    pub remove_tags: Vec<String>,
    /// The caller has a `transform` hook, so the model must list its doc slots.
    pub has_transform: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Comments {
    #[default]
    Clean,
    Keep,
    None,
    /// For the API report: release tags and `@deprecated` alone. Types are printed in one style, however they were written.
    ReleaseTags,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Overloads {
    #[default]
    Inherit,
    Own,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum NewLine {
    #[default]
    Lf,
    Crlf,
}

/// Which triple-slash references reach the output.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum References {
    #[default]
    Preserved,
    All,
}
