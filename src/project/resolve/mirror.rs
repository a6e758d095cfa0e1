//! Leads from the project's outputs back to their sources, so that a clean checkout resolves as a built one does.

use super::Resolver;
use crate::project::extension::{self, Kind};
use crate::project::paths;

impl Resolver {
    /// The source of a file in the output folder, which need not exist.
    pub(super) fn source_of(&self, output: &str) -> Option<String> {
        let (stem, _, family) =
            extension::split(output).filter(|_| extension::kind(output) != Some(Kind::TypeScript))?;
        let inner = self.settings.out_dirs.iter().filter_map(|folder| paths::within(folder, stem));
        let mut stems = inner.flat_map(|rest| self.settings.source_dirs.iter().map(|folder| paths::join(folder, rest)));
        stems.find_map(|stem| self.source_at(&stem, family))
    }

    /// What the project's own `package.json` means by a file: its source, be that elsewhere or beside it.
    pub(super) fn own_source(&self, found: &str) -> Option<String> {
        let Some((stem, _, family)) = extension::split(found) else { return self.component(found) };
        self.source_of(found).or_else(|| self.source_at(stem, family))
    }

    /// The stem of `A.vue.d.ts` is its source.
    fn source_at(&self, stem: &str, family: &[&str]) -> Option<String> {
        self.disk.find(stem, family).or_else(|| self.component(stem))
    }

    fn component(&self, path: &str) -> Option<String> {
        (extension::kind(path) == Some(Kind::Component)).then(|| self.disk.find(path, &[""]))?
    }
}
