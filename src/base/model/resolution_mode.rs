//! Which of a package's `import` and `require` conditions a specifier resolves by.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ResolutionMode {
    /// That of the importing file's own format.
    #[default]
    OfFile,
    Import,
    Require,
}

impl ResolutionMode {
    /// The value of a `resolution-mode` attribute.
    pub fn named(value: &str) -> ResolutionMode {
        match value {
            "import" => ResolutionMode::Import,
            "require" => ResolutionMode::Require,
            _ => ResolutionMode::OfFile,
        }
    }

    /// What the attributes after a specifier ask for, in a statement or in an `import()` type.
    pub fn of_attributes(text: &str) -> ResolutionMode {
        // The text between quotes is every other part.
        let mut strings = text.split(['"', '\'', '`']).skip(1).step_by(2);
        strings.find(|&key| key == "resolution-mode").and(strings.next()).map_or(ResolutionMode::OfFile, Self::named)
    }

    /// What the other attributes of a `/// <reference types>` ask for, as the model has them.
    pub fn of_directive(rest: &str) -> ResolutionMode {
        let value = rest.split_once(r#" resolution-mode=""#).and_then(|(_, after)| after.split('"').next());
        value.map_or(ResolutionMode::OfFile, Self::named)
    }

    /// What follows the specifier of an `import()` type that asks for this mode.
    pub fn type_attributes(self) -> &'static str {
        match self {
            ResolutionMode::OfFile => "",
            ResolutionMode::Import => r#", { with: { "resolution-mode": "import" } }"#,
            ResolutionMode::Require => r#", { with: { "resolution-mode": "require" } }"#,
        }
    }
}
