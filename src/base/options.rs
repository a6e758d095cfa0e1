//! The options that bear on one file's declarations, with every default filled in.

#[derive(Clone, Debug, PartialEq)]
pub struct EmitOptions {
    pub strip_internal: bool,
    pub declaration_map: bool,
    pub strict_null_checks: bool,
    pub no_implicit_any: bool,
    pub exact_optional_property_types: bool,
    pub no_unchecked_indexed_access: bool,
    pub new_line: NewLine,
    pub references: References,
    pub jsdoc: JsDocOptions,
}

impl Default for EmitOptions {
    fn default() -> Self {
        EmitOptions {
            strip_internal: false,
            declaration_map: false,
            strict_null_checks: true,
            no_implicit_any: true,
            exact_optional_property_types: false,
            no_unchecked_indexed_access: false,
            new_line: NewLine::Lf,
            references: References::Preserved,
            jsdoc: JsDocOptions::default(),
        }
    }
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
