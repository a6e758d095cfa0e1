//! The files of a build as the program sees them.

use super::extension::{self, Kind};
use super::files::{Files, request_key};
use super::paths;
use crate::base::FileId;
use crate::base::model::ResolutionMode;
use crate::base::options::ModuleKind;
use crate::bind::SharedFile;
use crate::program::{Format, Host, Question, Reach, RequestKind, Survey};
use crate::syntax::types::ModuleRef;

impl Host for Files {
    fn file(&self, file: FileId) -> Option<&SharedFile> {
        self.bound(self.at(file))
    }

    fn resolve(&self, from: FileId, module: &ModuleRef) -> Option<FileId> {
        let from = self.at(from);
        let target = self.target(from, RequestKind::of(module), module.value)?.file;
        from.note_followed(target);
        Some(target)
    }

    fn is_untyped(&self, from: FileId, specifier: &str) -> bool {
        self.is_untyped_package(self.at(from), specifier)
    }

    fn is_installed(&self, file: FileId) -> bool {
        self.at(file).is_installed
    }

    fn format(&self, file: FileId) -> Option<Format> {
        let file = self.at(file);
        let is_node = matches!(self.settings.emit.module, ModuleKind::Node16 | ModuleKind::Node20);
        let is_type_module = || self.resolver.packages.is_type_module(&file.path);
        match extension::split(&file.path).map(|(_, _, family)| family[0]) {
            _ if file.kind == Some(Kind::Json) => None,
            Some(".mts") => Some(Format::Esm),
            Some(".cts") => Some(Format::CommonJs),
            // Without Node's rules, TypeScript reads `type` only of installed packages.
            _ if (is_node || self.is_installed(file.id)) && is_type_module() => Some(Format::Esm),
            _ => is_node.then_some(Format::CommonJs),
        }
    }

    fn is_relative(&self, from: FileId, to: FileId) -> bool {
        self.are_together(self.at(from), self.at(to))
    }

    fn specifier(&self, from: FileId, to: FileId) -> Option<(String, ResolutionMode)> {
        let is_relative = self.is_relative(from, to);
        let (from, to) = (&self.at(from).path, &self.at(to).path);
        if is_relative {
            let specifier = paths::relative_specifier(paths::folder(from), &extension::importable(to))?;
            Some((specifier, self.resolver.plain_mode(from, to)))
        } else {
            self.specifiers.get(&request_key(from, RequestKind::Path, to), || {
                let modes = [self.resolver.plain_mode(from, to), ResolutionMode::Import, ResolutionMode::Require];
                modes.into_iter().find_map(|mode| Some((self.resolver.package_specifier(from, to, mode)?, mode)))
            })
        }
    }

    fn import_call_mode(&self, from: FileId, specifier: &str) -> ResolutionMode {
        let from = self.at(from);
        if !self.resolver.keeps_import_calls_in_commonjs(&from.path) {
            return ResolutionMode::OfFile;
        }
        let resolve = |mode| Some(self.target(from, RequestKind::Module(mode), specifier)?.file);
        let Some(loaded) = resolve(ResolutionMode::Import) else { return ResolutionMode::OfFile };
        if resolve(ResolutionMode::OfFile) != Some(loaded) {
            return ResolutionMode::Import;
        }
        self.resolver.plain_mode(&from.path, &self.at(loaded).path)
    }

    fn may_depend_on(&self, from: FileId, to: FileId) -> bool {
        self.package_depends_on(&self.at(from).path, &self.at(to).path)
    }

    fn package_entries(&self, file: FileId) -> Vec<String> {
        self.entries_of_package(&self.at(file).path)
    }

    fn survey(&self, reach: Reach) -> &Survey {
        self.surveyed(reach)
    }

    fn note_question(&self, asker: Option<FileId>, question: Question) {
        asker.map_or(&self.questions, |id| &self.at(id).questions).lock().unwrap().insert(question);
    }
}
