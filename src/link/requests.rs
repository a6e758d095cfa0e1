//! Finds every module that a file asks for, without parsing its bodies.

use super::{Request, RequestKind};
use crate::bind::File;
use crate::jsdoc::TagKind;
use crate::model::ResolutionMode;
use crate::span::Span;
use crate::syntax::ast::{Stmt, StmtKind};
use crate::syntax::cursor::Cursor;
use crate::syntax::literals::{is_in_string, string_value};
use crate::syntax::{import_or_export_in_doc, references, vector};
use crate::types::Module;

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
pub(super) fn of<'a>(file: &'a File<'a>) -> Vec<Request> {
    let mut requests = reference_requests(file.text);
    let mut add = |module: &Module| {
        let kind = RequestKind::Module(module.mode());
        requests.push(Request { kind, specifier: module.value.to_owned(), span: module.span });
    };
    in_statements(file.parsed.statements, file.is_es_module, &mut add);
    calls(file, "import", &mut add);
    if file.is_js() && !file.parsed.language.is_json {
        calls(file, "require", &mut add);
        file.scope().symbols();
        for tag in file
            .split_docs()
            .filter(|doc| doc.has(TagKind::Import) || doc.has(TagKind::Export))
            .flat_map(|doc| doc.tags)
        {
            let kind = matches!(tag.kind, TagKind::Import | TagKind::Export)
                .then(|| import_or_export_in_doc(file.arena, file.text, tag.text, tag.kind == TagKind::Import));
            kind.flatten().and_then(module_of).map(&mut add);
        }
    }
    requests.sort_by_key(|request| request.span);
    requests.dedup_by_key(|request| request.span);
    requests
}

fn module_of<'a>(kind: StmtKind<'a>) -> Option<&'a Module<'a>> {
    match kind {
        StmtKind::Import(import) => Some(&import.from),
        StmtKind::Export(export) => export.from.as_ref(),
        _ => None,
    }
}

/// In a module, `declare module "x"` adds to `x`, and so asks for it.
fn in_statements(statements: &[Stmt], is_module: bool, add: &mut impl FnMut(&Module)) {
    for statement in statements {
        module_of(statement.kind).map(&mut *add);
        if let StmtKind::Namespace(block) = statement.kind {
            if is_module && block.kind == crate::syntax::ast::NamespaceKind::Module {
                add(&Module { value: block.name.text, span: block.name.span, attributes: "", is_require: false });
            }
            in_statements(block.body.unwrap_or_default(), false, add);
        }
    }
}

/// Each `word("x")` in code, and in JavaScript each `import("x")` in the braces of a doc comment.
fn calls<'a>(file: &'a File<'a>, word: &str, add: &mut impl FnMut(&Module)) {
    let (text, is_require) = (file.text, word == "require");
    for start in vector::places_of(text, Span::between(0, text.len()), word).map(|start| start as usize) {
        let after = start + word.len();
        let is_member = text[..start].ends_with('.') && !text[..start].ends_with("...");
        if is_member || text.as_bytes().get(after) != Some(&b'(') {
            continue;
        }
        let mut cursor = Cursor::new(text, Span::between(after + 1, text.len()), false, None);
        let Some(span) = cursor.take_string().filter(|_| matches!(cursor.at.byte, b')' | b',')) else { continue };
        let counts = if file.parsed.comments.cover(start as u32) {
            let is_in_type = |doc: &crate::jsdoc::JsDoc| {
                doc.tags
                    .iter()
                    .any(|tag| tag.ty.is_some_and(|ty| ty.contains(span.start)) || tag.name.contains(span.start))
            };
            file.is_js() && !is_require && file.doc_around(start as u32).is_some_and(is_in_type)
        } else {
            !is_in_string(&text[..start])
        };
        if counts {
            let rest = &text[span.end as usize..];
            let attributes = &rest[..rest.find(['(', ')']).unwrap_or(0)];
            add(&Module { value: string_value(file.arena, text, span), span, attributes, is_require });
        }
    }
}
