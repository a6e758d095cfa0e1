//! Reads a `tsconfig.json` and those that it extends into one set of values, each of which remembers its place.

use crate::base::Span;
use crate::base::diagnostics::{Diagnostic, Problem, project as catalogue};
use crate::link::Source;
use crate::project::files::Contents;
use crate::project::resolve::Resolver;
use crate::project::{disk, paths};
use jsonc_parser::ast;
use jsonc_parser::common::Ranged;
use jsonc_parser::{CollectOptions, ParseOptions};
use rustc_hash::FxHashMap;
use serde_json::Value;
use std::path::Path;
use std::sync::Arc;

/// Far more than any real chain. It also ends configs that each extend the next one twice.
const MAX_CONFIGS: usize = 200;

#[derive(Default)]
pub struct Config {
    pub compiler_options: FxHashMap<String, Setting>,
    /// `files`, `include`, `exclude` and `references`.
    pub lists: FxHashMap<String, Setting>,
    /// Every config that was read or looked for.
    pub inputs: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// A file could not be read at all, so any setting may be missing.
    pub is_incomplete: bool,
}

#[derive(Clone)]
pub struct Setting {
    pub value: Value,
    /// The config that gave it. Its paths start from that file's folder.
    pub file: Arc<Source>,
    pub span: Span,
}

impl Setting {
    pub fn place(&self, problem: Problem) -> Diagnostic {
        Problem { span: self.span, ..problem }.in_file(&self.file.file_name, &self.file.text)
    }
}

pub fn read(path: &str) -> Config {
    let mut config = Config::default();
    crate::base::stack::on_large_stack(|| config.add(path, &mut Vec::new()));
    config
}

impl Config {
    /// `chain` holds the configs that lead here through `extends`.
    fn add(&mut self, path: &str, chain: &mut Vec<String>) {
        self.inputs.push(path.to_owned());
        let Contents { source, fault, .. } = Contents::read(path);
        self.diagnostics.extend(fault);
        self.is_incomplete |= source.is_none();
        let Some(file) = source else { return };
        let Some(root) = self.parse(&file) else { return };
        let setting = |value: &ast::Value| Setting {
            value: value.clone().into(),
            file: file.clone(),
            span: Span::between(value.start(), value.end()),
        };
        let last = |name: &str| root.properties.iter().rfind(|it| it.name.as_str() == name).map(|it| &it.value);

        chain.push(path.to_owned());
        match last("extends") {
            Some(ast::Value::Array(bases)) => bases.elements.iter().for_each(|base| self.extend(&setting(base), chain)),
            Some(ast::Value::NullKeyword(_)) | None => {}
            Some(base) => self.extend(&setting(base), chain),
        }
        chain.pop();

        match last("compilerOptions") {
            Some(ast::Value::Object(options)) => {
                let settings = options.properties.iter().map(|it| (it.name.as_str().to_owned(), setting(&it.value)));
                self.compiler_options.extend(settings);
            }
            Some(ast::Value::NullKeyword(_)) | None => {}
            Some(other) => self.give_up(setting(other).place(catalogue::config_type("compilerOptions", "an object"))),
        }
        for name in ["files", "include", "exclude", "references"] {
            if let Some(value) = last(name).filter(|_| name != "references" || chain.is_empty()) {
                self.lists.insert(name.to_owned(), setting(value));
            }
        }
    }

    /// After a slip such as a missing comma it reports that, and reads on if the meaning is clear.
    fn parse<'t>(&mut self, file: &'t Source) -> Option<ast::Object<'t>> {
        let parse = |options| jsonc_parser::parse_to_ast(&file.text, &CollectOptions::default(), &options);
        let strict = ParseOptions {
            allow_loose_object_property_names: false,
            allow_missing_commas: false,
            allow_single_quoted_strings: false,
            ..ParseOptions::default()
        };
        let place = |problem: Problem| problem.in_file(&file.file_name, &file.text);
        let parsed = parse(strict).or_else(|error| {
            let span = Span::between(error.range().start, error.range().end);
            self.diagnostics.push(place(catalogue::config_syntax(span, &error.kind().to_string())));
            parse(ParseOptions::default())
        });
        match parsed.map(|parsed| parsed.value) {
            Ok(Some(ast::Value::Object(root))) => return Some(root),
            Ok(Some(_)) => self.give_up(place(catalogue::config_type("the config", "an object"))),
            Ok(None) => {}
            Err(_) => self.is_incomplete = true,
        }
        None
    }

    fn extend(&mut self, base: &Setting, chain: &mut Vec<String>) {
        let Value::String(name) = &base.value else {
            return self.give_up(base.place(catalogue::config_type("extends", "a string or a list of strings")));
        };
        let folder = paths::folder(&base.file.file_name);
        match find_base(folder, name) {
            Some(path) if chain.contains(&path) || self.inputs.len() > MAX_CONFIGS => {
                self.give_up(base.place(catalogue::config_cycle("extends", name)));
            }
            Some(path) => self.add(&path, chain),
            None => {
                self.inputs.push(paths::written(folder, name));
                self.give_up(base.place(catalogue::config_base_not_found(name)));
            }
        }
    }

    fn give_up(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
        self.is_incomplete = true;
    }
}

fn find_base(folder: &str, name: &str) -> Option<String> {
    if paths::is_relative_specifier(name) || Path::new(name).has_root() {
        let path = paths::written(folder, name);
        let candidates = [format!("{path}.json"), format!("{path}/tsconfig.json")];
        return std::iter::once(path).chain(candidates).find(|path| disk::is_file(path));
    }
    Resolver::config_in_package(folder, name)
}
