//! Puts each declaration's doc comment in front of it.

use super::Lowerer;
use crate::base::model::{DocSlot, DocTarget, MarkKind};
use crate::base::options::{Comments, JsDocOptions, Overloads, Release};
use crate::bind::{File, Origin, Symbol};
use crate::docs::{self, Comment};
use crate::jsdoc::TagKind;

/// Something that can have a doc comment.
#[derive(Clone, Copy, Default)]
pub(super) struct Subject<'a> {
    /// As the `transform` hook is told.
    pub kind: &'static str,
    pub name: &'a str,
    pub origin: Origin<'a>,
    pub initializer: Option<&'a str>,
    pub is_private: bool,
    /// For an overload: the implementation, the first overload, and its own parameters.
    pub overload_of: [Option<Origin<'a>>; 2],
    pub params: &'a [&'a str],
    /// The member that `@inheritdoc` means.
    pub base: Option<Origin<'a>>,
}

impl<'a> Subject<'a> {
    pub fn new(kind: &'static str, name: &'a str, origin: Origin<'a>) -> Self {
        Subject { kind, name, origin, ..Subject::default() }
    }
}

impl<'a> Lowerer<'_, 'a> {
    /// Writes the doc and the line end after it. Answers its slot, if a hook will see it.
    pub(super) fn document(&mut self, subject: Subject<'a>) -> Option<usize> {
        self.document_at(subject, self.indent())
    }

    pub(super) fn document_at(&mut self, subject: Subject<'a>, indent: &str) -> Option<usize> {
        let (options, start) = (&self.options.jsdoc, self.position());
        self.here.documented_at = subject.origin.at;
        if options.comments == Comments::ReleaseTags {
            self.release_tags(subject, indent);
            return None;
        }
        if !options.has_transform && self.copy_plain_doc(subject, indent) {
            return None;
        }
        let is_hidden =
            options.comments == Comments::None || (subject.is_private && options.comments == Comments::Clean);
        let comment = if is_hidden { Comment::default() } else { self.comment(subject) };
        comment.write(indent, &mut self.model.text);
        let slot = (options.has_transform && !subject.kind.is_empty()).then(|| {
            let (name, parent) = (subject.name.to_owned(), self.here.parents.last().map(|&parent| parent.to_owned()));
            let target = DocTarget {
                kind: subject.kind,
                name,
                parent,
                type_text: None,
                initializer: subject.initializer.map(str::to_owned),
            };
            self.mark(start, MarkKind::Doc(self.model.doc_slots.len() as u32));
            self.model.doc_slots.push(DocSlot {
                doc: comment.to_doc(),
                target,
                indent: indent.to_owned(),
                replacement: None,
            });
            self.model.doc_slots.len() - 1
        });
        self.keep_directive(subject.origin, indent);
        slot
    }

    /// `@public` is what no tag means, so it makes no difference.
    #[cold]
    fn release_tags(&mut self, subject: Subject<'a>, indent: &str) {
        let release = Some(docs::release_of(subject.origin)).filter(|it| *it != Release::Public);
        let is_deprecated = Comment::of(subject.origin, &JsDocOptions::default()).has(TagKind::Deprecated);
        let words: Vec<&str> =
            release.map(Release::word).into_iter().chain(is_deprecated.then_some("deprecated")).collect();
        if !words.is_empty() {
            self.model.text.extend(["/** @", &words.join(" @"), " */\n", indent]);
        }
    }

    /// Most TypeScript comments need only be copied, which takes no splitting.
    fn copy_plain_doc(&mut self, subject: Subject<'a>, indent: &str) -> bool {
        let options = &self.options.jsdoc;
        let has_rules = options.comments == Comments::None
            || options.defaults
            || options.triple_slash
            || !options.remove_tags.is_empty();
        let is_simple = !has_rules
            && !subject.is_private
            && subject.origin.tag.is_none()
            && subject.overload_of.iter().all(Option::is_none)
            && self.here.borrowed.is_empty();
        let Some(file) =
            subject.origin.file.filter(|file| is_simple && !file.is_js() && !file.parsed.language.is_ambient)
        else {
            return false;
        };
        let comments = &file.parsed.comments;
        let Some(index) = comments.before(subject.origin.at).rfind(|&index| comments.is_doc(index)) else {
            return true;
        };
        let may_be_header =
            file.parsed.statements.first().is_some_and(|first| comments.spans[index].start < first.span.start);
        let is_plain = !may_be_header && !docs::may_need_rewriting(comments.text(index));
        if is_plain {
            docs::write_as_written(comments.text(index), indent, &mut self.model.text);
        }
        is_plain
    }

    fn comment(&mut self, subject: Subject<'a>) -> Comment<'a> {
        let options = &self.options.jsdoc;
        let mut comment = Comment::of(subject.origin, options);
        if options.comments == Comments::Clean {
            self.note_borrows(subject.origin);
            let borrowed =
                self.here.borrowed.iter().rfind(|(name, _)| *name == subject.name).map(|&(_, origin)| origin);
            if let Some(source) = borrowed.or(subject.base) {
                comment.inherit(&Comment::of(source, options));
            }
            for other in subject.overload_of.into_iter().flatten().filter(|_| options.overloads == Overloads::Inherit) {
                let params = subject.params;
                if !comment.has_description()
                    || params
                        .iter()
                        .any(|name| !comment.parts.iter().any(|part| part.name == *name && !part.text.is_empty()))
                {
                    comment.inherit_from_overload(&Comment::of(other, options), params);
                }
            }
        }
        if let Some(value) = subject.initializer.filter(|value| options.defaults && is_literal(value)) {
            comment.add_default(value);
        }
        if !options.remove_tags.is_empty() {
            comment.remove(|part| {
                options.remove_tags.iter().any(|tag| tag.trim_start_matches('@') == part.word && part.kind.is_some())
            });
        }
        comment
    }

    /// `@borrows a as b` gives the doc of `a` to the member `b`.
    fn note_borrows(&mut self, origin: Origin<'a>) {
        let Some(file) = origin.file.filter(|_| origin.tag.is_none()) else { return };
        let Some(doc) = file.docs_before(origin.at).next_back().filter(|doc| doc.has(TagKind::Borrows)) else { return };
        for tag in doc.tags.iter().filter(|tag| tag.kind == TagKind::Borrows) {
            let mut words = tag.text.of(file.text).split_whitespace();
            let (Some(source), Some("as"), Some(target)) = (words.next(), words.next(), words.next()) else { continue };
            let mut path = source.split(['.', '#']).filter(|name| *name != "prototype");
            let root = path.next().and_then(|name| file.scope().symbols().get(name));
            let member = |owner: &'a Symbol<'a>, name| {
                owner.class().and_then(|class| class.instance.get(name)).or_else(|| owner.member(name))
            };
            if let Some(declaration) =
                root.and_then(|root| path.try_fold(root, member)).and_then(|symbol| symbol.declarations().next())
            {
                self.here.borrowed.push((target.rsplit(['.', '#']).next().unwrap_or(target), declaration.origin()));
            }
        }
    }

    /// A hand-written declaration may not compile without its `@ts-ignore`, and neither may an import.
    pub(super) fn keep_directive(&mut self, origin: Origin<'a>, indent: &str) {
        let needs_it =
            |file: &File| file.parsed.language.is_ambient || file.text[origin.at as usize..].starts_with("import ");
        let Some(file) = origin.file.filter(|file| file.is(self.file) && needs_it(file)) else {
            return;
        };
        let comments = &file.parsed.comments;
        if let Some(last) =
            comments.before(origin.at).next_back().map(|index| comments.text(index)).filter(|text| is_directive(text))
        {
            let is_written = !self.options.jsdoc.has_transform && self.model.text.trim_end().ends_with(last);
            self.model.text.extend(if is_written { ["", ""] } else { ["// @ts-ignore\n", indent] });
        }
    }

    /// Tells a slot's target its type: what has been written since `start`.
    pub(super) fn note_type(&mut self, slot: Option<usize>, start: u32) {
        let Some(slot) = slot.filter(|&slot| {
            !matches!(self.model.doc_slots[slot].target.kind, "class" | "interface" | "enum" | "namespace" | "module")
        }) else {
            return;
        };
        let text =
            self.model.text[start as usize..].trim_start_matches(['?', ':', '=', ' ']).trim_end_matches([';', ',']);
        self.model.doc_slots[slot].target.type_text = (!text.is_empty()).then(|| text.to_owned());
    }

    /// Slots are made in the order of the queue, and the hook gets them in the order of the output.
    pub(super) fn sort_doc_slots(&mut self) {
        let mut old: Vec<Option<DocSlot>> = self.model.doc_slots.drain(..).map(Some).collect();
        for statement in self.model.statements.iter().filter(|_| self.options.jsdoc.has_transform) {
            for mark in &mut self.model.marks[statement.marks.range()] {
                if let MarkKind::Doc(index) = &mut mark.kind {
                    let slot = old[std::mem::replace(index, self.model.doc_slots.len() as u32) as usize].take();
                    self.model.doc_slots.extend(slot);
                }
            }
        }
    }

    pub(super) fn is_stripped(&self, origin: Origin<'a>) -> bool {
        (self.options.strip_internal && docs::is_internal(origin)) || self.is_below_release(origin)
    }
}

pub(super) fn is_directive(comment: &str) -> bool {
    let last_line = comment.lines().next_back().unwrap_or_default().trim_start_matches(['/', '*', ' ', '\t']);
    last_line.starts_with("@ts-ignore") || last_line.starts_with("@ts-expect-error")
}

/// A string, a number, a boolean, `null`, or an empty array or object.
fn is_literal(text: &str) -> bool {
    let is_string =
        text.starts_with(['"', '\'']) && crate::syntax::cursor::string_end(text.as_bytes(), 0) == Some(text.len());
    let is_template =
        text.len() > 1 && text.starts_with('`') && text[1..].find(['`', '$', '\n', '\r']) == Some(text.len() - 2);
    let digits = text.trim_start_matches(['-', '+']).trim_end_matches('n');
    let is_number = digits.starts_with(|c: char| c.is_ascii_digit() || c == '.')
        && crate::syntax::literals::number_value(digits).is_some();
    is_string || is_template || is_number || matches!(text, "true" | "false" | "null" | "[]" | "{}")
}
