//! Whether a file is CommonJS or an ES module to TypeScript, which decides how its imports resolve.

use super::{Mode, Resolver};
use crate::base::model::ResolutionMode;
use crate::project::extension::{self, Kind};

impl Resolver {
    /// Whether a file is CommonJS to the consumer's compiler, whatever its syntax.
    pub fn is_commonjs(&self, file: &str) -> bool {
        self.implied_mode(file).map_or(self.settings.mode == Mode::BundlerRequire, |it| it == ResolutionMode::Require)
    }

    /// What the extension and the `package.json` say, without regard to the `module` option.
    pub(super) fn implied_mode(&self, file: &str) -> Option<ResolutionMode> {
        let is_module = match extension::split(file).map(|(_, _, family)| family[0]) {
            Some(".cts") => false,
            Some(".mts") => true,
            _ if self.settings.mode == Mode::Node => self.packages.is_type_module(file),
            _ if self.is_installed(file) => match self.packages.scope_of(file)?.text("type")? {
                "module" => true,
                "commonjs" => false,
                _ => return None,
            },
            _ => return None,
        };
        Some(if is_module { ResolutionMode::Import } else { ResolutionMode::Require })
    }

    /// Whether `node16` or `nodenext` resolution takes the file for an ES module.
    pub fn is_node_esm(&self, file: &str) -> bool {
        self.settings.mode == Mode::Node && extension::kind(file) != Some(Kind::Json) && !self.is_commonjs(file)
    }

    /// Whether the file is CommonJS, and its `import()` calls are not compiled to `require`.
    pub fn keeps_import_calls_in_commonjs(&self, file: &str) -> bool {
        self.settings.keeps_import_calls && self.is_commonjs(file)
    }

    /// The mode of an `import()` type for `to`. TypeScript wants one wherever CommonJS names an ES module.
    pub fn plain_mode(&self, from: &str, to: &str) -> ResolutionMode {
        if self.is_commonjs(from) && self.is_node_esm(to) { ResolutionMode::Import } else { ResolutionMode::OfFile }
    }

    pub(super) fn requires(&self, from: &str, mode: ResolutionMode) -> bool {
        mode == ResolutionMode::Require || mode == ResolutionMode::OfFile && self.is_commonjs(from)
    }
}
