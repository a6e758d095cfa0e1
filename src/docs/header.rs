//! The comments at the top of a file that are about the file: its licence, and its module doc.

use super::{Comment, has_blank_line};
use crate::base::Span;
use crate::base::diagnostics::ignore::IGNORE_TAG;
use crate::base::options::{Comments, JsDocOptions};
use crate::bind::File;
use crate::jsdoc::{JsDoc, TagKind};

/// Each with its line end.
pub fn header_comments<'a>(file: &'a File<'a>, options: &JsDocOptions, out: &mut String) {
    let comments = &file.parsed.comments;
    if options.comments == Comments::ReleaseTags {
        return;
    }
    let mut previous_was_licence = false;
    for index in comments.within(Span::new(0, code_start(file))) {
        let (span, text) = (comments.spans[index], comments.text(index));
        let continues_run = previous_was_licence
            && text.starts_with("//")
            && !text.starts_with("///")
            && comments.text(index - 1).starts_with("//")
            && !has_blank_line(&file.text.as_bytes()[comments.spans[index - 1].end as usize..span.start as usize]);
        previous_was_licence =
            continues_run || (is_licence(text) && (!comments.is_doc(index) || is_header(file, span)));
        match file.doc(index) {
            _ if previous_was_licence && !text.contains("@ts-") && !text.contains(IGNORE_TAG) => {
                out.extend([text, "\n"])
            }
            Some(doc) if options.comments != Comments::None && is_header(file, span) => {
                let mut comment = Comment::from_doc(file, doc, None, options);
                comment.remove(|part| options.remove_tags.iter().any(|tag| tag == part.word));
                comment.write("", out);
            }
            _ => {}
        }
    }
}

fn code_start(file: &File) -> u32 {
    let is_directive =
        |statement: &&crate::syntax::ast::Stmt| file.text[statement.span.range()].starts_with(['"', '\'']);
    file.parsed
        .statements
        .iter()
        .find(|statement| !is_directive(statement))
        .map_or(file.text.len() as u32, |first| first.span.start)
}

fn is_licence(comment: &str) -> bool {
    let start = &comment.as_bytes()[..comment.len().min(400)];
    let words = ["@license", "@preserve", "@copyright", "Copyright", "License", "Licence"];
    comment.starts_with("/*!")
        || memchr::memchr3_iter(b'@', b'C', b'L', start)
            .any(|at| words.iter().any(|word| start[at..].starts_with(word.as_bytes())))
}

/// Whether a doc comment describes the file, and so not the declaration below it.
pub(super) fn is_header<'a>(file: &'a File<'a>, comment: Span) -> bool {
    if comment.start >= code_start(file) {
        return false;
    }
    let Some(doc) = file.doc_around(comment.start) else { return false };
    let after = &file.text.as_bytes()[comment.end as usize..];
    let is_detached = has_blank_line(&after[..after.len() - after.trim_ascii_start().len()]);
    !types_code(doc)
        && !doc.declares_types()
        && (doc.tags.iter().any(|tag| tag.kind == TagKind::Header && (is_detached || tag.word != "copyright"))
            || (is_detached && is_licence(comment.of(file.text))))
}

/// Whether a reader could take a comment for the file's, so that nothing may be added to it.
pub fn may_be_header<'a>(file: &'a File<'a>, doc: &JsDoc) -> bool {
    let after = &file.text.as_bytes()[doc.span.end as usize..];
    let is_detached = has_blank_line(&after[..after.len() - after.trim_ascii_start().len()]);
    doc.span.start < code_start(file)
        && !types_code(doc)
        && (is_detached || doc.has(TagKind::Header) || is_licence(doc.span.of(file.text)))
}

fn types_code(doc: &JsDoc) -> bool {
    [TagKind::Param, TagKind::Returns, TagKind::Type].iter().any(|&kind| doc.tag(kind).is_some())
}
