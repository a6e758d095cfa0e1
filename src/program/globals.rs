//! Globals and ambient modules: what the standard library, scripts and `declare global` declare, merged by name.

use super::merging::{is_augmentation, mergeable};
use super::names::Parts;
use super::shared::Files;
use super::standard::{LibSet, Library};
use super::summary::referenced_libs;
use super::{Members, Names, Question, Reach, Survey};
use crate::base::options::Lib;
use crate::base::{ColdSort, FileId, Meaning};
use crate::bind::{EXPORT_ASSIGNMENT, File, Symbol};
use crate::syntax::ast::StmtKind;
use smallvec::{SmallVec, smallvec};

impl<'a> Names<'a> {
    /// Canonical. For `export as namespace` it is the module, or its `export =`.
    pub fn global(&self, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        self.global_for(None, name, meaning)
    }

    /// As [`Names::global`], for a name that is written in a file.
    pub(super) fn global_for(&self, asker: Option<&File>, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        // Nothing may declare these, so they are not worth a survey.
        if matches!(name, "undefined" | "globalThis") {
            return None;
        }
        self.standard_global(name, meaning)
            .or_else(|| first_if_any_has(self.global_parts(asker, name), meaning))
            .or_else(|| self.umd_module(name, meaning))
    }

    /// What a name stands for that is global only by `export as namespace`. It is followed.
    pub fn umd_global(&self, asker: &File, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        if self.is_alone() || self.standard_global(name, meaning).is_some() {
            return None;
        }
        let module = self.umd_module(name, meaning).filter(|_| self.global_parts(Some(asker), name).is_empty())?;
        self.follow(module, meaning).symbol()
    }

    /// As [`Names::global`], for a name of the libraries that the options select. It opens no file of the project.
    pub fn standard_global(&self, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        first_if_any_has(self.standard_parts(name), meaning)
    }

    /// Every global value, by name. It parses much of the library.
    pub fn global_values(&self) -> Members<'a> {
        let mut names: Vec<&'a str> = self.all_libs().value_names().map(|name| name as &'a str).collect();
        match self.program.files {
            Files::Alone(file) => names.extend(all_declared_in(file).map(|symbol| symbol.name)),
            Files::Project(host) => names.extend(host.survey(Reach::All).global_names()),
        }
        self.note_question(None, Question::EVERY_GLOBAL);
        names.cold_sort();
        names.dedup();
        let value = |name| Some((name, first_if_any_has(self.global_parts(None, name), Meaning::Value)?));
        let list: Vec<_> = names.into_iter().filter_map(value).collect();
        Members { list: self.arena.alloc_slice_copy(&list), is_complete: !self.is_alone() }
    }

    pub(super) fn standard_parts(&self, name: &str) -> Parts<'a> {
        self.library().parts(name)
    }

    /// The library's, then those of scripts, then those of `declare global`. What cannot merge with those before it is
    /// left out.
    pub(super) fn global_parts(&self, asker: Option<&File>, name: &str) -> Parts<'a> {
        if self.is_library_all() {
            return self.standard_parts(name);
        }
        self.note_question(asker, Question::about(name));
        self.globals.named_or(name, || {
            let (selected, files) =
                (self.standard_parts(name), self.files_among(|survey| survey.files_with_global(name)));
            let own =
                [0, 1].into_iter().flat_map(|kind| files.iter().filter_map(move |it| declared_in(it, name)[kind]));
            if self.all_libs() == self.selected_libs() && own.clone().next().is_none() {
                return selected;
            }
            // A library that only a reference brings must not change which part is the canonical one.
            let first = selected.first().copied();
            let standard = self.all_libs().files_declaring(name).flat_map(|file| declared_in(file, name)).flatten();
            let others = standard.filter(|part| !first.is_some_and(|first| first.is(part)));
            self.arena.alloc_slice_copy(&mergeable(first.into_iter().chain(others).chain(own)))
        })
    }

    /// The `declare module` blocks of scripts that have this name or pattern.
    pub(super) fn ambient_module_parts(&self, asker: &File, name: &str) -> Parts<'a> {
        self.note_question(Some(asker), Question::about(name));
        self.ambient_modules.named_or(name, || {
            let files = self.files_among(|survey| survey.files_with_module(name));
            let blocks = files.iter().filter_map(|file| file.ambient_modules().member(name));
            let parts: SmallVec<[_; 2]> = blocks.filter(|block| !is_augmentation(block)).collect();
            self.arena.alloc_slice_copy(&parts)
        })
    }

    /// Of the patterns such as `*.svg` that match, the first with the most text before its star.
    pub(super) fn wildcard_module(&self, asker: &File, specifier: &str) -> Option<&'a Symbol<'a>> {
        let patterns: SmallVec<[&str; 8]> = match self.program.files {
            Files::Alone(file) => file.ambient_modules().member_list().map(|block| block.name).collect(),
            Files::Project(host) => host.survey(Reach::All).patterns().collect(),
        };
        let matching = patterns.into_iter().rev().filter_map(|pattern| {
            let (before, after) = pattern.split_once('*')?;
            specifier.strip_prefix(before)?.strip_suffix(after)?;
            Some((before.len(), *self.ambient_module_parts(asker, pattern).first()?))
        });
        matching.max_by_key(|(length, _)| *length).map(|(_, module)| module)
    }

    fn umd_module(&self, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        let exports_as = |file: &&'a File<'a>| {
            let mut statements = file.parsed.statements.iter();
            statements.any(|it| matches!(it.kind, StmtKind::ExportAsNamespace(own) if own.text == name))
        };
        let files = self.files_among(|survey| survey.files_with_global(name));
        let file = files.into_iter().filter(|file| file.parsed.language.is_ambient).find(exports_as)?;
        let whole = file.exports().get(EXPORT_ASSIGNMENT).unwrap_or(file.module());
        let is_type = || self.follow(whole, meaning).symbol().is_some_and(|it| self.has(it, meaning));
        (meaning != Meaning::Type || is_type()).then_some(whole)
    }

    fn note_question(&self, asker: Option<&File>, question: Question) {
        let Some(host) = self.host() else { return };
        // No import leads to the library, so what it asks, any file may depend on.
        let asker = asker.filter(|file| !self.is_standard(file)).map(|file| file.id);
        self.questions.get_or((asker, question), || host.note_question(asker, question));
    }

    /// The files that `pick` takes from the survey, or the one file that there is.
    pub(super) fn files_among(&self, pick: impl FnOnce(&'a Survey) -> &'a [FileId]) -> SmallVec<[&'a File<'a>; 4]> {
        match self.program.files {
            Files::Alone(file) => smallvec![file],
            Files::Project(host) => {
                pick(host.survey(Reach::All)).iter().filter_map(|&id| Some(self.program.file(id)?.file())).collect()
            }
        }
    }

    /// The libraries in use, if the file is alone and declares no global.
    pub fn untouched_library(&self) -> Option<LibSet> {
        let Files::Alone(file) = self.program.files else { return None };
        all_declared_in(file).next().is_none().then(|| self.all_libs())
    }

    /// Whether there are no globals but those that the options select.
    fn is_library_all(&self) -> bool {
        *self.is_library_all.get_or_init(|| self.untouched_library() == Some(self.selected_libs()))
    }

    fn library(&self) -> &'static Library {
        self.library.get_or_init(|| Library::of(LibSet::selected_by(&self.options.lib)))
    }

    fn selected_libs(&self) -> LibSet {
        self.library().files
    }

    fn all_libs(&self) -> LibSet {
        *self.all_libs.get_or_init(|| match self.program.files {
            _ if self.options.lib == Lib::None => LibSet::default(),
            Files::Alone(file) => self.selected_libs().with(referenced_libs(file.text)),
            Files::Project(host) => self.selected_libs().with(host.survey(Reach::All).libs),
        })
    }
}

fn first_if_any_has<'a>(parts: Parts<'a>, meaning: Meaning) -> Option<&'a Symbol<'a>> {
    parts.iter().any(|part| part.has(meaning)).then(|| parts[0])
}

/// What a file declares under a global name: at its top level if it is a script, and in `declare global`.
pub(super) fn declared_in<'a>(file: &'a File<'a>, name: &str) -> [Option<&'a Symbol<'a>>; 2] {
    let in_script = if file.is_module() { None } else { file.scope().symbols().get(name) };
    [in_script, file.globals().member(name)]
}

pub(super) fn all_declared_in<'a>(file: &'a File<'a>) -> impl Iterator<Item = &'a Symbol<'a>> {
    let in_script = (!file.is_module()).then(|| file.scope().symbols().iter());
    in_script.into_iter().flatten().chain(file.globals().member_list())
}
