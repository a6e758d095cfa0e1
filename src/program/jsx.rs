//! Where a file's JSX gets its types from.

use super::{Found, Names};
use crate::base::options::{JsxOptions, JsxRuntime};
use crate::base::{Meaning, Span};
use crate::bind::{Binding, File};
use crate::syntax::cursor::Cursor;
use crate::syntax::references::code_start;
use crate::syntax::types::ModuleRef;

/// What is expected to have the namespace `JSX`.
pub enum JsxSource<'t> {
    /// A module that the file imports without saying so: `react/jsx-runtime`.
    Module(String),
    /// The first name of the factory: `React`.
    Namespace(&'t str),
}

impl<'a> Names<'a> {
    /// The followed `JSX` namespace that applies to a file.
    pub fn jsx_runtime(&self, file: &'a File<'a>) -> Found<'a> {
        let factory = |name| match self.lookup(file.scope(), name, Meaning::Namespace) {
            Some(Binding::Symbol(symbol)) => Found::Symbol(symbol),
            _ => self.undeclared(),
        };
        let holder = match self.jsx_source(file) {
            JsxSource::Namespace(name) => factory(name),
            JsxSource::Module(specifier) => {
                let value = self.arena.alloc_str(&specifier);
                self.module(file, &ModuleRef { value, span: Span::default(), attributes: "", is_require: false })
            }
        };
        let own = holder.and_then(|holder| self.follow_path(holder, &["JSX"], Meaning::Namespace));
        match own {
            Found::Symbol(_) => own,
            Found::Unseen if self.is_alone() => own,
            _ => match self.global_for(Some(file), "JSX", Meaning::Namespace) {
                Some(global) => self.follow(global, Meaning::Namespace),
                None if matches!(own, Found::Property(..)) => Found::Missing,
                None => own,
            },
        }
    }

    pub fn jsx_source(&self, file: &'a File<'a>) -> JsxSource<'a> {
        jsx_source(file.text, &self.options.jsx)
    }
}

/// By the pragmas at the top of a file, and then by the options.
pub fn jsx_source<'t>(text: &'t str, options: &'t JsxOptions) -> JsxSource<'t> {
    let cursor = Cursor::new(text, Span::between(code_start(text), text.len()), false, Some(Vec::new()));
    let mut comments = cursor.comments.unwrap_or_default();
    comments.retain(|span| ["@j", "@J"].iter().any(|start| span.of(text).contains(start)));
    let pragmas = |name: &'static str| {
        let blocks = comments.iter().filter_map(|span| span.of(text).strip_prefix("/*")?.strip_suffix("*/"));
        blocks.flat_map(|block| block.split('@').skip(1)).filter_map(move |pragma| {
            let mut words = pragma.split_whitespace();
            words.next().filter(|word| word.eq_ignore_ascii_case(name)).and(words.next())
        })
    };
    let (runtime, source) = (pragmas("jsxRuntime").last(), pragmas("jsxImportSource").last());
    let source = source.or(options.import_source.as_deref());
    let is_automatic = options.runtime != JsxRuntime::Classic || source.is_some() || runtime == Some("automatic");
    if is_automatic && runtime != Some("classic") {
        let entry = if options.runtime == JsxRuntime::Development { "jsx-dev-runtime" } else { "jsx-runtime" };
        return JsxSource::Module(format!("{}/{entry}", source.unwrap_or("react")));
    }
    let by_pragma = pragmas("jsx").next().and_then(|factory| factory.split('.').next());
    JsxSource::Namespace(by_pragma.or(options.namespace.as_deref()).unwrap_or("React"))
}
