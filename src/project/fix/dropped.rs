//! Finds the forms of JavaScript that TypeScript 7 no longer reads. It gives wrong types for them, with no message.

use super::gaps;
use crate::base::Span;
use crate::base::diagnostics::{Diagnostic, fix as catalogue};
use crate::base::stack::on_large_stack;
use crate::bind::File;
use crate::jsdoc::TagKind;
use crate::project::extension::Kind;
use crate::project::graph::{DeclaredFile, Graph};
use crate::syntax::ast::{AssignOp, ExprKind, StmtKind};

/// The error for the first such form in a project.
pub fn first_in(graph: &Graph, version: &str) -> Option<Diagnostic> {
    let scripts = graph.needed_modules().filter(|module| module.file.kind == Some(Kind::JavaScript));
    let in_module = |DeclaredFile { file, .. }: &DeclaredFile| {
        let (span, form) = find(gaps::read(&crate::base::Bump::new(), file))?;
        Some(catalogue::dropped_form(span, form, version).in_file(&file.path, file.contents().text()))
    };
    on_large_stack(|| scripts.into_iter().find_map(in_module))
}

/// The first such form in a file, and what it is called.
fn find<'a>(file: &'a File<'a>) -> Option<(Span, &'static str)> {
    let docs = file.docs_in(0..file.parsed.comments.spans.len());
    let in_docs = docs.flat_map(|doc| doc.tags.iter().map(move |tag| (doc, tag))).find_map(|(doc, tag)| {
        let ty: String = tag.ty.map_or("", |ty| ty.of(file.text)).split_whitespace().collect();
        let has_call =
            |word: &str| ty.match_indices(word).any(|(at, _)| !ty[..at].ends_with(|c: char| c.is_alphanumeric()));
        let next = file.text[doc.span.end as usize..].trim_start().lines().next().unwrap_or_default();
        let form = match tag.kind {
            TagKind::Enum => "`@enum`",
            TagKind::Class if next.contains("function") => "a constructor function",
            _ if has_call("function(") => "a Closure `function(…)` type",
            _ if has_call("require(") => "`require()` in a type",
            _ => return None,
        };
        Some((tag.span, form))
    });
    in_docs.or_else(|| Some((prototype_assignment(file)?, "a constructor function's prototype")))
}

fn prototype_assignment<'a>(file: &'a File<'a>) -> Option<Span> {
    file.parsed.statements.iter().find_map(|statement| {
        let StmtKind::Expr(expr) = statement.kind else { return None };
        let ExprKind::Assign(AssignOp::Assign, target, _) = expr.kind else { return None };
        let path = target.dotted_name()?;
        (path.get(1) == Some(&"prototype") && file.scope().symbols().get(path[0]).is_some()).then_some(target.span)
    })
}
