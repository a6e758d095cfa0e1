//! Copies a type from the source, with the few edits that its names and comments need.

use super::Within;
use super::names::is_special_in_doc;
use super::nodes::kind_name;
use crate::base::model::MarkKind;
use crate::base::options::Comments;
use crate::base::{Meaning, Span};
use crate::bind::{Binding, DeclarationKind, File, Origin, Symbol};
use crate::lower::Lowerer;
use crate::lower::comments::{Subject, is_directive};
use crate::syntax::literals::string_value;
use crate::syntax::types::{MemberKind, ModuleRef, NameNode, Note, NoteKind, TypeNode, Written, parse};
use crate::syntax::vector;
use std::ops::Range;

/// How far the copy has got.
struct Copy<'a> {
    file: &'a File<'a>,
    at: u32,
    /// The comments that are still ahead.
    comments: Range<usize>,
    /// The last method met, and the first overload of its name.
    overloads: Option<(&'a str, u32, Origin<'a>)>,
    /// The indentation of the line that it starts on, if the output's differs and its other lines must follow.
    margin: Option<&'a str>,
}

impl<'a> Lowerer<'_, 'a> {
    /// `false`, with nothing written, if the text would not mean the same here.
    pub(in crate::lower) fn copied(&mut self, written: &'a Written<'a>, within: Within<'a>) -> bool {
        let scope = within.scope;
        let has_loose_object =
            || written.in_doc && !self.options.no_implicit_any && written.span.of(scope.file.text).contains("object");
        // A key may name a member that is left out.
        let has_key = || ["[\"", "['"].iter().any(|it| written.span.of(scope.file.text).contains(it));
        let is_reprinted = self.options.jsdoc.comments == Comments::ReleaseTags || (self.has_release() && has_key());
        if !written.is_plain || self.here.renamed > 0 || has_loose_object() || is_reprinted {
            return false;
        }
        let (file, checkpoint) = (scope.file, self.checkpoint());
        let has_slash = vector::contains(file.text, written.span, b"/");
        if has_slash && written.in_doc && written.span.of(file.text).contains("//") {
            return false;
        }
        let comments = if has_slash && !written.in_doc { file.parsed.comments.within(written.span) } else { 0..0 };
        let sees_members = !comments.is_empty() || self.options.jsdoc.has_transform || self.options.declaration_map;
        let margin =
            if self.here.depth > 0 && !written.in_doc { self.other_margin(file.text, written.span) } else { None };
        let mut copy = Copy { file, at: written.span.start, comments, overloads: None, margin };
        for note in written.notes {
            let is_valid = match note.kind {
                _ if note.span.start < copy.at => true,
                NoteKind::Name { .. } => self.written_name(&mut copy, note, written, within),
                NoteKind::Import { .. } => self.written_import(&mut copy, note, written, within),
                NoteKind::This => self.is_this_valid(within),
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
        self.push_lines(&copy.file.text[copy.at as usize..end.max(copy.at) as usize], copy.margin);
        copy.at = end.max(copy.at);
    }

    #[inline]
    fn other_margin(&self, text: &'a str, span: Span) -> Option<&'a str> {
        if !vector::contains(text, span, b"\n") {
            return None;
        }
        let line = text[..span.start as usize].rsplit('\n').next()?;
        let margin = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        // In a template, indentation is text.
        let splits_template = || {
            span.of(text).lines().any(|line| line.matches('`').count() % 2 == 1 && !line.trim_start().starts_with('*'))
        };
        (margin != self.indent() && !splits_template()).then_some(margin)
    }

    #[inline]
    fn push_lines(&mut self, text: &str, margin: Option<&str>) {
        let Some(margin) = margin else { return self.push(text) };
        let last = text.matches('\n').count();
        for (index, line) in text.split('\n').enumerate() {
            let rest = line.strip_prefix(margin).filter(|_| index > 0);
            let is_blank = line.trim_end_matches('\r').is_empty() && index < last;
            self.model.text.extend([
                if index > 0 { "\n" } else { "" },
                rest.filter(|_| !is_blank).map_or("", |_| self.indent()),
                rest.unwrap_or(line),
            ]);
        }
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
        let without_line = kept.strip_suffix('\n').map_or(kept, |line| line.strip_suffix('\r').unwrap_or(line));
        self.push_lines(if ends_line { without_line } else { before }, copy.margin);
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

    fn written_name(&mut self, copy: &mut Copy<'a>, note: &Note, written: &Written<'a>, within: Within<'a>) -> bool {
        let NoteKind::Name { meaning, path_end, arguments } = note.kind else { return true };
        let (name, scope) = (note.span.of(copy.file.text), within.scope);
        if let Some(declared) = within.bound(name, meaning) {
            return if meaning == Meaning::Type {
                self.is_bound(declared)
            } else {
                self.reach_param(declared).is_some()
            };
        }
        if written.in_doc && matches!(name, "module" | "exports") {
            return false;
        }
        if meaning != Meaning::Value
            && self.may_import_internals()
            && self.is_internal_path(None, Span::new(note.span.start, path_end).of(copy.file.text), within)
        {
            return false;
        }
        if self.has_release() {
            let name = self.name_of(None, Span::new(note.span.start, path_end).of(copy.file.text));
            let meaning = if meaning == Meaning::Value { meaning } else { Meaning::Type };
            if self.unreleased_part(&name, meaning, scope).is_some() {
                return false;
            }
        }
        let mut binding = scope.lookup(name, meaning);
        if written.in_doc && meaning != Meaning::Value && !matches!(binding, Some(Binding::TypeParam(..))) {
            if binding.is_none() {
                if meaning == Meaning::Type && is_special_in_doc(name, arguments.into(), self.options, self.names) {
                    return false;
                }
                binding = self.local_in_doc(scope, name, meaning).map(Binding::Symbol);
                if binding.is_none() && self.names.umd_global(copy.file, name, meaning).is_some() {
                    return false;
                }
            }
            let is_unseen =
                self.names.is_alone() && matches!(binding, Some(Binding::Symbol(it)) if it.import().is_some());
            let path = Span::new(note.span.start, path_end).of(copy.file.text);
            if !is_unseen && !self.means_what_it_says(None, path, arguments, within) {
                return false;
            }
        }
        match binding {
            Some(Binding::TypeParam(param, _)) => self.is_bound(param.name),
            Some(Binding::Symbol(symbol)) => self.written_symbol(copy, note, symbol, meaning),
            None => self.written_global(copy, note, meaning),
        }
    }

    #[inline]
    fn written_symbol(&mut self, copy: &mut Copy<'a>, note: &Note, symbol: &'a Symbol<'a>, meaning: Meaning) -> bool {
        let name = note.span.of(copy.file.text);
        if meaning == Meaning::Value
            && matches!(symbol.declarations().next().map(|it| it.kind), Some(DeclarationKind::Parameter(_)))
        {
            return self.reach_param(symbol.name).is_some();
        }
        let is_at_top = symbol.scope.is(self.here.scope) && symbol.scope.parent.is_none();
        let is_in_reach = is_at_top || (symbol.scope.file.is(self.file) && self.is_in_reach(symbol, meaning));
        if !is_in_reach || self.is_shadowed(name, meaning) {
            return false;
        }
        // A name that stays as it is can be copied with the text around it.
        if !self.marks_names && self.output_name(symbol) == name {
            self.need(symbol, Some(meaning));
        } else {
            self.copy_to(copy, note.span.start);
            self.reference(symbol, meaning);
            copy.at = note.span.end;
        }
        true
    }

    #[inline]
    fn written_global(&mut self, copy: &mut Copy<'a>, note: &Note, meaning: Meaning) -> bool {
        let (name, is_own) = (note.span.of(copy.file.text), copy.file.is(self.file));
        // Any other global of another file may be one that a consumer lacks.
        if !is_own && self.names.standard_global(name, meaning).is_none() {
            return false;
        }
        let is_from_here =
            is_own && self.here.scope.parent.is_none() && !copy.file.is_js() && !self.is_shadowed(name, meaning);
        if !is_from_here && self.is_global_hidden(name, meaning) {
            return false;
        }
        if self.marks_names {
            self.copy_to(copy, note.span.start);
            self.name(name, MarkKind::Global(meaning));
            copy.at = note.span.end;
        }
        true
    }

    /// Whether a dotted name in JSDoc is a type with all its arguments, as a declaration file needs.
    fn means_what_it_says(&self, module: Option<ModuleRef<'a>>, path: &'a str, given: u8, within: Within<'a>) -> bool {
        self.argument_count(&self.name_of(module, path), given.into(), within.scope) == Some(given.into())
    }

    fn is_internal_path(&self, module: Option<ModuleRef<'a>>, path: &'a str, within: Within<'a>) -> bool {
        self.internal_type(&self.name_of(module, path), within.scope).is_some()
    }

    fn name_of(&self, module: Option<ModuleRef<'a>>, path: &'a str) -> NameNode<'a> {
        let path = self.arena.collect(path.split('.').map(str::trim).filter(|name| !name.is_empty()));
        NameNode { module, path, arguments: &[], is_typeof: false }
    }

    fn written_import(&mut self, copy: &mut Copy<'a>, note: &Note, written: &Written<'a>, within: Within<'a>) -> bool {
        let NoteKind::Import { specifier, is_typeof, path_end, arguments } = note.kind else { return true };
        let (file, text) = (copy.file, copy.file.text);
        let attributes = Span::new(specifier.end, note.span.end - 1).of(text).trim_end();
        if !file.is(self.file) {
            return false;
        }
        let value = string_value(self.arena, text, specifier);
        let module = ModuleRef { value, span: specifier, attributes, is_require: false };
        let is_in_doubt = written.in_doc && !is_typeof && !self.names.is_alone();
        let path = Span::new(note.span.end, path_end).of(text);
        if is_in_doubt && !self.means_what_it_says(Some(module), path, arguments, within) {
            return false;
        }
        if !is_typeof && self.may_import_internals() && self.is_internal_path(Some(module), path, within) {
            return false;
        }
        let meaning = if is_typeof { Meaning::Value } else { Meaning::Type };
        if self.has_release()
            && self.unreleased_part(&self.name_of(Some(module), path), meaning, within.scope).is_some()
        {
            return false;
        }
        self.copy_to(copy, note.span.start);
        self.import_type(&module, is_typeof);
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
        let mut subject = Subject::new(kind_name(kind), name_text.trim_matches(['"', '\'']), origin);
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
                && let Some(TypeNode::Function(signature)) =
                    parse::build(self.arena, text, note.span, written.in_doc, |it| it.member()).map(|member| member.ty)
            {
                subject.params = self.arena.alloc_slice_fill_iter(signature.params.iter().map(|param| param.name));
            }
        }
        if doc.is_some() || subject.overload_of[1].is_some() || self.options.jsdoc.has_transform {
            self.copy_to(copy, doc_start);
            let line = &text[text[..start as usize].rfind(['\n', '\r']).map_or(0, |at| at + 1)..start as usize];
            let indent = &line[..line.len() - line.trim_start().len()];
            let moved =
                copy.margin.and_then(|margin| indent.strip_prefix(margin)).map(|rest| [self.indent(), rest].concat());
            let slot = self.document_at(subject, moved.as_deref().unwrap_or(indent));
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
