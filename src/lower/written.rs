//! Copies a type from the source, with the few edits that its names and comments need.

use super::comments::is_directive;
use super::*;
use crate::bind::Binding;
use crate::base::options::Comments;
use crate::syntax::literals::string_value;
use crate::syntax::vector;
use crate::types::{Keyword, MemberKind, Module, Named, Note, NoteKind, Root, Spelling, Type, Written, keyword};
use std::ops::Range;

/// How far the copy has got.
struct Copy<'a> {
    file: &'a File<'a>,
    at: u32,
    /// The comments that are still ahead.
    comments: Range<usize>,
    /// The last method met, and the first overload of its name.
    overloads: Option<(&'a str, u32, Origin<'a>)>,
}

impl<'a> Lowerer<'_, 'a> {
    /// `false`, with nothing written, if the text would not mean the same here.
    pub(super) fn written(&mut self, written: &'a Written<'a>, scope: &'a Scope<'a>) -> bool {
        let has_loose_object =
            || written.in_doc && !self.options.no_implicit_any && written.span.of(scope.file.text).contains("object");
        if !written.is_plain || has_loose_object() {
            return false;
        }
        let (file, checkpoint) = (scope.file, self.checkpoint());
        let has_slash = vector::contains(file.text, written.span, b"/");
        if has_slash && written.in_doc && written.span.of(file.text).contains("//") {
            return false;
        }
        let comments = if has_slash && !written.in_doc { file.parsed.comments.within(written.span) } else { 0..0 };
        let sees_members = !comments.is_empty() || self.options.jsdoc.has_transform || self.options.declaration_map;
        let mut copy = Copy { file, at: written.span.start, comments, overloads: None };
        for note in written.notes {
            let is_valid = match note.kind {
                _ if note.span.start < copy.at => true,
                NoteKind::Name { .. } => self.written_name(&mut copy, note, written, scope),
                NoteKind::Import { .. } => self.written_import(&mut copy, note, written),
                NoteKind::This => {
                    !written.in_doc && (file.is(self.file) || self.place.class.is_some())
                        || matches!(self.checker.this_type(scope), Type::This(class) if self.place.class.is_some_and(|own| own.is(class)))
                }
                NoteKind::Binding if self.marks_names => {
                    self.copy_to(&mut copy, note.span.start);
                    self.name(note.span.of(file.text), MarkKind::Binding);
                    copy.at = note.span.end;
                    true
                }
                NoteKind::Member { .. } if sees_members => {
                    self.written_member(&mut copy, note, written);
                    true
                }
                _ => true,
            };
            if !is_valid {
                self.roll_back(checkpoint);
                return false;
            }
        }
        self.copy_to(&mut copy, written.span.end);
        true
    }

    #[inline]
    fn copy_to(&mut self, copy: &mut Copy<'a>, end: u32) {
        while !copy.comments.is_empty() && copy.file.parsed.comments.spans[copy.comments.start].start < end {
            self.copy_comment(copy);
        }
        self.push(&copy.file.text[copy.at as usize..end.max(copy.at) as usize]);
        copy.at = end.max(copy.at);
    }

    /// Only doc comments belong in the output. One that goes takes its line with it.
    fn copy_comment(&mut self, copy: &mut Copy<'a>) {
        let (comments, text, index) = (&copy.file.parsed.comments, copy.file.text, copy.comments.start);
        let span = comments.spans[index];
        copy.comments.start += 1;
        let is_kept = (comments.is_doc(index) && self.options.jsdoc.comments != Comments::None)
            || (copy.file.parsed.language.is_ambient && is_directive(span.of(text)));
        if span.start < copy.at || is_kept {
            return;
        }
        let (before, after) = (&text[copy.at as usize..span.start as usize], &text[span.end as usize..]);
        let kept = before.trim_end_matches([' ', '\t']);
        let ends_line = after.trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
        self.push(if ends_line {
            kept.strip_suffix('\n').map_or(kept, |line| line.strip_suffix('\r').unwrap_or(line))
        } else {
            before
        });
        if !ends_line {
            self.push(if span.of(text).contains(['\n', '\r']) {
                "\n"
            } else if kept.len() == before.len() && !after.starts_with(' ') {
                " "
            } else {
                ""
            });
        }
        copy.at = span.end;
    }

    fn written_name(&mut self, copy: &mut Copy<'a>, note: &Note, written: &Written<'a>, scope: &'a Scope<'a>) -> bool {
        let NoteKind::Name { meaning, path_end, arguments } = note.kind else { return true };
        let name = note.span.of(copy.file.text);
        if written.in_doc && matches!(name, "module" | "exports") {
            return false;
        }
        let mut binding = scope.lookup(name, meaning);
        if written.in_doc && meaning != Meaning::Value {
            let is_special = meaning == Meaning::Type
                && self.checker.intended_type(name, &[keyword(Keyword::Any); 2][..arguments.min(2).into()]).is_some();
            if binding.is_none() && (is_special || (name == "InstanceType" && self.checker.modules.is_none())) {
                return false;
            }
            binding = binding.or_else(|| self.checker.jsdoc_fallback(scope, name, meaning));
            let root = match binding {
                Some(Binding::Symbol(symbol)) => Some(Root::Symbol(symbol)),
                None => Some(Root::Global(name)),
                _ => None,
            };
            if root.is_some_and(|root| {
                !self.means_what_it_says(root, Span::new(note.span.end, path_end).of(copy.file.text), arguments)
            }) {
                return false;
            }
        }
        match binding {
            Some(Binding::TypeParam(param, _)) => self.is_bound(param),
            Some(Binding::Param(..)) => self.place.params.contains(&name),
            Some(Binding::Symbol(symbol))
                if matches!(symbol.declarations().next().map(|it| it.kind), Some(Bound::Parameter(_))) =>
            {
                self.path_to(symbol, meaning).is_some()
            }
            Some(Binding::Symbol(symbol)) => {
                let is_at_top = symbol.scope.is(self.place.scope)
                    && symbol.scope.parent.is_none()
                    && !self.is_shadowed(name, meaning);
                let is_valid = is_at_top || (symbol.scope.file.is(self.file) && self.is_in_reach(symbol, meaning));
                // A name that stays as it is can be copied with the text around it.
                if is_valid && !self.marks_names && self.output_name(symbol) == name {
                    self.need(symbol, Some(meaning));
                } else if is_valid {
                    self.copy_to(copy, note.span.start);
                    self.reference(symbol, meaning);
                    copy.at = note.span.end;
                }
                is_valid
            }
            None => {
                let is_from_here = copy.file.is(self.file)
                    && self.place.scope.parent.is_none()
                    && !copy.file.is_js()
                    && !self.is_shadowed(name, meaning);
                let is_valid = is_from_here || !self.is_global_hidden(name, meaning);
                if is_valid && self.marks_names {
                    self.copy_to(copy, note.span.start);
                    self.name(name, MarkKind::Global(meaning));
                    copy.at = note.span.end;
                }
                is_valid
            }
        }
    }

    /// Whether a name in JSDoc is a type with all its arguments, as a declaration file needs. `path` is `.B.C`.
    fn means_what_it_says(&mut self, root: Root<'a>, path: &'a str, arguments: u8) -> bool {
        let is_unseen =
            matches!(root, Root::Module(..)) || matches!(root, Root::Symbol(symbol) if symbol.import().is_some());
        if is_unseen && self.checker.modules.is_none() {
            return true;
        }
        let path: smallvec::SmallVec<[&str; 4]> = path.split('.').skip(1).map(str::trim).collect();
        let named = Named { path: self.checker.list(&path), spelling: Spelling::JsDoc, ..Named::new(root, &[]) };
        self.argument_count(&named, arguments.into()) == Some(arguments.into())
    }

    fn written_import(&mut self, copy: &mut Copy<'a>, note: &Note, written: &Written<'a>) -> bool {
        let NoteKind::Import { specifier, is_typeof, path_end, arguments } = note.kind else { return true };
        let (file, text) = (copy.file, copy.file.text);
        let attributes = Span::new(specifier.end, note.span.end - 1).of(text).trim_end();
        let module = &*file.arena.alloc(Module {
            value: string_value(file.arena, text, specifier),
            span: specifier,
            attributes,
            is_require: false,
        });
        let is_as_written = is_typeof
            || !written.in_doc
            || self.means_what_it_says(
                Root::Module(module, file),
                Span::new(note.span.end, path_end).of(text),
                arguments,
            );
        if !file.is(self.file) || !is_as_written {
            return false;
        }
        self.copy_to(copy, note.span.start);
        self.import_type(module, is_typeof);
        copy.at = note.span.end;
        true
    }

    fn written_member(&mut self, copy: &mut Copy<'a>, note: &Note, written: &Written<'a>) {
        let NoteKind::Member { kind, name, type_start } = note.kind else { return };
        let (file, start, text) = (copy.file, note.span.start, copy.file.text);
        let origin = Origin { file: Some(file), at: start, name_at: name.start, tag: None };
        let doc = if copy.comments.is_empty() {
            None
        } else {
            file.parsed
                .comments
                .before(start)
                .rfind(|&index| file.parsed.comments.is_doc(index) || file.doc(index).is_some())
        };
        let doc_start = doc.map_or(start, |index| {
            if file.parsed.comments.is_doc(index) {
                file.parsed.comments.spans[index].start
            } else {
                file.doc(index).map_or(start, |doc| doc.span.start)
            }
        });
        // A new doc goes above a `@ts-ignore`, which is then written again.
        let directive = file
            .parsed
            .comments
            .before(start)
            .next_back()
            .filter(|&last| is_directive(file.parsed.comments.text(last)));
        let doc_start = directive.map_or(doc_start, |last| doc_start.min(file.parsed.comments.spans[last].start));
        if !copy.comments.is_empty() && self.is_stripped(origin) {
            let doc_start = file
                .parsed
                .comments
                .before(start)
                .next()
                .map_or(start, |first| file.parsed.comments.spans[first].start)
                .max(copy.at);
            self.copy_to(copy, copy.at + text[copy.at as usize..doc_start as usize].trim_end().len() as u32);
            copy.at = note.span.end;
            return;
        }
        let name_text = name.of(text);
        let mut subject = Subject::new(super::objects::kind_name(kind), name_text.trim_matches(['"', '\'']), origin);
        if kind == MemberKind::Method {
            let is_next = |&(own, end, _): &(&str, u32, Origin)| {
                own == name_text
                    && file
                        .parsed
                        .comments
                        .before(start)
                        .next()
                        .map_or(start, |index| file.parsed.comments.spans[index].start)
                        <= end + 160
            };
            let first = copy.overloads.filter(is_next).map(|(.., first)| first);
            copy.overloads = Some((name_text, note.span.end, first.unwrap_or(origin)));
            subject.overload_of[1] = first;
            if first.is_some()
                && let Some(Type::Function(signature)) =
                    crate::types::parse::build(file.arena, text, note.span, written.in_doc, |it| it.member())
                        .map(|member| member.ty)
            {
                subject.params = signature.params;
            }
        }
        if doc.is_some() || subject.overload_of[1].is_some() || self.options.jsdoc.has_transform {
            self.copy_to(copy, doc_start);
            let line = &text[text[..start as usize].rfind(['\n', '\r']).map_or(0, |at| at + 1)..start as usize];
            let slot = self.document_at(subject, &line[..line.len() - line.trim_start().len()]);
            if let Some(slot) = slot {
                self.model.doc_slots[slot].target.type_text =
                    Some(Span::new(type_start, note.span.end).of(text).trim_end_matches([';', ',']).to_owned());
            }
            copy.at = start;
        }
        if self.options.declaration_map {
            // A computed name starts with a bracket, so the names in it are still ahead.
            for place in [start, name.start] {
                self.copy_to(copy, place);
                self.origin(origin);
            }
        }
    }
}
