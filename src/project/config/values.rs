//! Takes typed values out of a config. One of the wrong type is reported at its place and counts as unset.

use super::compiler::{Reader, TextKind};
use super::glob::Glob;
use super::read::{Config, Setting};
use crate::base::diagnostics::{Diagnostic, project as catalogue};
use crate::project::paths;
use serde_json::Value;
use std::cell::RefCell;
use std::convert::Infallible;

pub struct Values<'c> {
    pub config: &'c Config,
    /// What `${configDir}` stands for: the folder of the config that the build started from.
    pub folder: &'c str,
    pub diagnostics: RefCell<Vec<Diagnostic>>,
}

impl<'c> Values<'c> {
    /// `null` unsets what a base config set.
    pub fn setting(&self, name: &str) -> Option<&'c Setting> {
        let is_list = matches!(name, "files" | "include" | "exclude" | "references");
        let settings = if is_list { &self.config.lists } else { &self.config.compiler_options };
        settings.get(name).filter(|setting| !setting.value.is_null())
    }

    pub fn typed<T>(&self, name: &str, expected: &str, read: impl FnOnce(&'c Setting) -> Option<T>) -> Option<T> {
        let setting = self.setting(name)?;
        let value = read(setting);
        if value.is_none() {
            self.diagnostics.borrow_mut().push(setting.place(catalogue::config_type(name, expected)));
        }
        value
    }

    pub fn flag(&self, name: &str) -> Option<bool> {
        self.typed(name, "true or false", |setting| setting.value.as_bool())
    }

    /// In lower case.
    pub fn word(&self, name: &str) -> Option<String> {
        self.typed(name, "a string", |setting| Some(setting.value.as_str()?.to_ascii_lowercase()))
    }

    pub fn one_of(&self, name: &str, words: &[&'static str]) -> Option<&'static str> {
        self.typed(name, &format!("one of \"{}\"", words.join("\", \"")), |setting| {
            let text = setting.value.as_str()?;
            words.iter().copied().find(|word| word.eq_ignore_ascii_case(text))
        })
    }

    pub fn strings(&self, name: &str) -> Option<Vec<String>> {
        self.list(name, |_, text| text.to_owned())
    }

    pub fn path(&self, name: &str) -> Option<String> {
        self.typed(name, "a string", |setting| Some(self.absolute(setting, setting.value.as_str()?)))
    }

    pub fn paths(&self, name: &str) -> Option<Vec<String>> {
        self.list(name, |setting, text| self.absolute(setting, text))
    }

    pub fn globs(&self, name: &str) -> Option<Vec<Glob>> {
        self.list(name, |setting, text| {
            let (folder, pattern) = self.start(paths::folder(&setting.file.file_name), text);
            Glob::new(folder, pattern)
        })
    }

    pub fn absolute(&self, setting: &Setting, text: &str) -> String {
        let (folder, rest) = self.start(paths::folder(&setting.file.file_name), text);
        paths::written(folder, rest)
    }

    /// The folder that a path starts from, and the rest of it.
    pub fn start<'t>(&'t self, folder: &'t str, text: &'t str) -> (&'t str, &'t str) {
        match text.strip_prefix("${configDir}") {
            Some(rest) => (self.folder, rest.trim_start_matches(['/', '\\'])),
            None => (folder, text),
        }
    }

    fn list<T>(&self, name: &str, read: impl Fn(&Setting, &str) -> T) -> Option<Vec<T>> {
        self.typed(name, "a list of strings", |setting| {
            Some(strings_of(&setting.value)?.into_iter().map(|text| read(setting, text)).collect())
        })
    }
}

impl Reader for &Values<'_> {
    type Error = Infallible;

    fn flag(&mut self, name: &'static str) -> Result<Option<bool>, Infallible> {
        Ok(Values::flag(self, name))
    }

    fn text<T>(&mut self, name: &'static str, kind: &TextKind<T>) -> Result<Option<T>, Infallible> {
        Ok(self.typed(name, kind.expected, |setting| (kind.parse)(setting.value.as_str()?)))
    }

    fn texts<T>(&mut self, name: &'static str, kind: &TextKind<T>) -> Result<Option<Vec<T>>, Infallible> {
        let expected = format!("a list in which each is {}", kind.expected);
        Ok(self.typed(name, &expected, |setting| strings_of(&setting.value)?.into_iter().map(kind.parse).collect()))
    }
}

pub fn strings_of(value: &Value) -> Option<Vec<&str>> {
    value.as_array()?.iter().map(Value::as_str).collect()
}
