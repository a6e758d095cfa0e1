//! Finds every module that a file asks for, without parsing its bodies.

use crate::base::model::ResolutionMode;
use crate::base::{Bump, ColdSort, Span};
use crate::bind::File;
use crate::jsdoc::TagKind;
use crate::syntax::ast::{Stmt, StmtKind};
use crate::syntax::cursor::Cursor;
use crate::syntax::literals::{is_in_string, string_value};
use crate::syntax::types::ModuleRef;
use crate::syntax::{import_or_export_in_doc, references, vector};
use rustc_hash::FxHashSet;

/// What a file asks for, whether or not its declarations do.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub kind: RequestKind,
    pub specifier: String,
    /// In the source text.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RequestKind {
    /// `import`, `export from`, `import()` in code or in a type, `@import` and `require`.
    Module(ResolutionMode),
    /// `/// <reference path>`
    Path,
    /// `/// <reference types>`
    Types(ResolutionMode),
}

impl Request {
    pub fn of(module: &ModuleRef) -> Request {
        Request { kind: RequestKind::of(module), specifier: module.value.to_owned(), span: module.span }
    }

    /// An import that is not written, as that of the JSX runtime.
    pub fn implied(specifier: &str) -> Request {
        Request::of(&ModuleRef { value: specifier, span: Span::default(), attributes: "", is_require: false })
    }
}

impl RequestKind {
    pub fn of(module: &ModuleRef) -> RequestKind {
        RequestKind::Module(module.mode())
    }
}

/// The reference directives at the top of a file. It reads no further, so a host can call it on any file cheaply.
pub fn reference_requests(text: &str) -> Vec<Request> {
    let request = |reference: references::Reference| {
        let mode = reference.others.iter().find(|(name, _)| *name == "resolution-mode");
        let kind = match reference.kind {
            "path" => RequestKind::Path,
            "types" => RequestKind::Types(mode.map(|(_, value)| ResolutionMode::named(value)).unwrap_or_default()),
            _ => return None,
        };
        Some(Request { kind, specifier: reference.value.to_owned(), span: reference.span })
    };
    references::references(text).into_iter().filter_map(request).collect()
}

/// In source order.
pub fn of<'a>(file: &'a File<'a>) -> Vec<Request> {
    let (mut requests, scratch) = (reference_requests(file.text), Bump::new());
    let mut add = |module: &ModuleRef| requests.push(Request::of(module));
    in_statements(file.parsed.statements, file.is_es_module, &mut add);
    calls(file, "import", &scratch, &mut add);
    if file.is_js() && !file.parsed.language.is_json {
        calls(file, "require", &scratch, &mut add);
        for tag in file
            .top_declaring_docs()
            .filter(|doc| doc.has(TagKind::Import) || doc.has(TagKind::Export))
            .flat_map(|doc| doc.tags)
        {
            let kind = matches!(tag.kind, TagKind::Import | TagKind::Export)
                .then(|| import_or_export_in_doc(&scratch, file.text, tag.text, tag.kind == TagKind::Import));
            kind.flatten().and_then(module_of).map(&mut add);
        }
    }
    requests.cold_sort_by_key(|request| request.span);
    requests.dedup_by_key(|request| request.span);
    requests
}

fn module_of<'a>(kind: StmtKind<'a>) -> Option<&'a ModuleRef<'a>> {
    match kind {
        StmtKind::Import(import) => Some(&import.from),
        StmtKind::Export(export) => export.from.as_ref(),
        _ => None,
    }
}

/// In a module, `declare module "x"` adds to `x`, and so asks for it.
fn in_statements(statements: &[Stmt], is_module: bool, add: &mut impl FnMut(&ModuleRef)) {
    for statement in statements {
        module_of(statement.kind).map(&mut *add);
        if let StmtKind::Namespace(block) = statement.kind {
            if is_module && block.kind == crate::syntax::ast::NamespaceKind::Module {
                add(&ModuleRef { value: block.name.text, span: block.name.span, attributes: "", is_require: false });
            }
            in_statements(block.body.unwrap_or_default(), false, add);
        }
    }
}

/// Each `word("x")` in code, and in JavaScript each `import("x")` in the braces of a doc comment.
fn calls<'a>(file: &'a File<'a>, word: &str, scratch: &Bump, add: &mut impl FnMut(&ModuleRef)) {
    let (text, is_require) = (file.text, word == "require");
    // JSDoc names one module again and again, and to check a comment means to split it.
    let mut in_docs = FxHashSet::default();
    for start in vector::places_of(text, Span::between(0, text.len()), word).map(|start| start as usize) {
        let after = start + word.len();
        let is_member = text[..start].ends_with('.') && !text[..start].ends_with("...");
        if is_member || text.as_bytes().get(after) != Some(&b'(') {
            continue;
        }
        let mut cursor = Cursor::new(text, Span::between(after + 1, text.len()), false, None);
        let Some(span) = cursor.take_string().filter(|_| matches!(cursor.at.byte, b')' | b',')) else { continue };
        let counts = if file.parsed.comments.cover(start as u32) {
            let plain = (cursor.at.byte == b')').then(|| span.of(text));
            if !file.is_js() || is_require || plain.is_some_and(|it| in_docs.contains(it)) {
                continue;
            }
            let is_in_type = |doc: &crate::jsdoc::JsDoc| {
                doc.tags
                    .iter()
                    .any(|tag| tag.ty.is_some_and(|ty| ty.contains(span.start)) || tag.name.contains(span.start))
            };
            let counts = file.doc_around(start as u32).is_some_and(is_in_type);
            in_docs.extend(plain.filter(|_| counts));
            counts
        } else {
            !is_in_string(&text[..start])
        };
        if counts {
            let rest = &text[span.end as usize..];
            let attributes = &rest[..rest.find(['(', ')']).unwrap_or(0)];
            add(&ModuleRef { value: string_value(scratch, text, span), span, attributes, is_require });
        }
    }
}
