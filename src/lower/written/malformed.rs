//! Reports the tags that do not parse, of the comments that the output takes types from.

use crate::base::{Span, Stuck, diagnostics};
use crate::jsdoc::{JsDoc, Tag, TagKind};
use crate::lower::Lowerer;
use crate::syntax::import_or_export_in_doc;

fn gives_type(tag: &Tag) -> bool {
    use TagKind::{Enum, Extends, Implements, Member, Param, Property, Returns, Template, This, Type, Typedef};
    matches!(
        tag.kind,
        Param | Returns | Property | Type | Typedef | Template | This | Enum | Member | Extends | Implements
    )
}

impl<'a> Lowerer<'_, 'a> {
    /// For the tags of one section of a comment, or with `None`, for those about what follows it.
    pub(in crate::lower) fn report_malformed_in(&mut self, doc: &'a JsDoc<'a>, section: Option<u32>) {
        let own = section.map(|index| &doc.tags[index as usize]);
        for tag in own.into_iter().chain(doc.tags_of(section)) {
            self.report_tag(tag);
        }
    }

    #[inline]
    fn report_tag(&mut self, tag: &Tag<'a>) -> bool {
        let span = if gives_type(tag) { self.file.malformed_type(tag) } else { None };
        self.problems.extend(span.map(|span| diagnostics::malformed_type(span, tag.word)));
        span.is_some()
    }

    /// Writes a type that does not parse. It has no place of its own, so the comments of its declaration are searched.
    #[cold]
    pub(super) fn malformed(&mut self) {
        let (file, at, name) = (self.file, self.here.documented_at, self.here.blame.name.span);
        let inside = file.parsed.comments.within(Span::new(at, name.end.max(at)));
        let docs = file.docs_before(at).chain(file.doc_around(at)).chain(file.docs_in(inside));
        let docs = docs.chain(file.docs_in(file.parsed.comments.within(Span::new(name.end, name.end + 200))).take(1));
        let mut is_reported = false;
        for tag in docs.flat_map(|doc| doc.tags) {
            is_reported |= self.report_tag(tag);
        }
        if !is_reported {
            self.note_stuck(Stuck::Complex);
        }
        self.push("any");
    }

    /// A tag that fails to declare a name leaves nothing that could be asked for.
    pub(in crate::lower) fn report_unread_tags(&mut self) {
        let file = self.file;
        if !file.is_js() {
            return;
        }
        for tag in file.top_declaring_docs().flat_map(|doc| doc.tags) {
            // A brace that never closes swallows the name.
            if tag.name.is_empty() && tag.kind == TagKind::Typedef {
                self.report_tag(tag);
            }
            if tag.kind == TagKind::Import && import_or_export_in_doc(self.arena, file.text, tag.text, true).is_none() {
                self.problems.push(diagnostics::malformed_import(tag.span, tag.word));
            }
        }
    }
}
