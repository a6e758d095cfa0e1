//! Names, `import()` types and their type arguments.

use super::{Parser, Types};
use crate::base::Meaning;
use crate::syntax::literals::{string_value, unescape};
use crate::syntax::types::{Keyword, ModuleRef, NameNode, NoteKind, TypeNode, keyword};
use smallvec::SmallVec;

impl<'a, const BUILD: bool> Parser<'_, 'a, BUILD> {
    /// `A.B<C>` or `import("x").A<B>`.
    #[inline]
    pub fn name(&mut self, is_typeof: bool) -> Option<&'a TypeNode<'a>> {
        // Most names that are scanned are one word.
        if BUILD
            || is_typeof
            || self.cursor.is_word("import")
            || !matches!(self.cursor.byte_after_word(), 0 | b',' | b')' | b'>' | b';' | b']' | b'}' | b'[')
        {
            return self.whole_name(is_typeof);
        }
        let (word, span) = (self.cursor.word(), self.cursor.take_word()?);
        if !self.is_bound(word, Meaning::Type) {
            self.note(span, NoteKind::Name { meaning: Meaning::Type, path_end: span.end, arguments: 0 });
        }
        Some(keyword(Keyword::Any))
    }

    fn whole_name(&mut self, is_typeof: bool) -> Option<&'a TypeNode<'a>> {
        let (start, index) = (self.cursor.at.start, self.scratch.notes.len());
        let mut path = SmallVec::<[&str; 4]>::new();
        let is_import = match self.cursor.at.byte {
            b'i' => self.cursor.is_word("import"),
            b'r' => self.cursor.in_doc && self.cursor.is("require("),
            _ => false,
        };
        let module = if is_import { Some(self.import()?) } else { None };
        let first = if is_import { self.cursor.span_from(start) } else { self.cursor.take_word()? };
        if BUILD && !is_import {
            path.push(unescape(self.arena, first.of(self.cursor.text)));
        }
        let mut path_end = first.end;
        while self.cursor.at.byte == b'.' && self.cursor.second_byte() != b'<' {
            self.cursor.bump();
            self.cursor.eat(b'#');
            let part = self.word()?;
            path_end = self.cursor.at.previous_end;
            if BUILD {
                path.push(part);
            }
        }
        let meaning = match (is_typeof, path_end > first.end) {
            (true, _) => Meaning::Value,
            (false, true) => Meaning::Namespace,
            (false, false) => Meaning::Type,
        };
        let is_free = !BUILD && (is_import || !self.is_bound(first.of(self.cursor.text), meaning));
        let note = |arguments| match module {
            Some(module) => NoteKind::Import { specifier: module.span, is_typeof, path_end, arguments },
            None => NoteKind::Name { meaning, path_end, arguments },
        };
        if is_free {
            self.note(first, note(0));
        }
        if self.cursor.at.byte == b'.' && self.cursor.in_doc && self.cursor.is(".<") {
            self.is_plain = false;
            self.cursor.bump();
        }
        let mut arguments = Types::new();
        if self.cursor.at.byte == b'<' && !self.cursor.at.after_newline {
            let count = self.argument_list(&mut arguments)?;
            if is_free {
                self.scratch.notes[index].kind = note(count.min(255) as u8);
            }
        }
        let (path, arguments) = (self.slice(&path), self.slice(&arguments));
        Some(self.node(|arena| TypeNode::Name(arena.alloc(NameNode { module, path, arguments, is_typeof }))))
    }

    fn import(&mut self) -> Option<ModuleRef<'a>> {
        let is_require = self.cursor.is_word("require");
        self.is_plain &= !is_require;
        self.cursor.bump();
        self.cursor.expect(b'(')?;
        let span = self.cursor.take_string()?;
        if self.cursor.eat(b',') && self.cursor.at.byte == b'{' {
            let notes = self.scratch.notes.len();
            self.object()?;
            self.scratch.notes.truncate(notes);
        }
        let attributes = self.cursor.span_from(span.end).of(self.cursor.text);
        self.cursor.expect(b')')?;
        Some(ModuleRef { value: string_value(self.arena, self.cursor.text, span), span, attributes, is_require })
    }

    pub(super) fn argument_list(&mut self, arguments: &mut Types<'a>) -> Option<usize> {
        self.cursor.expect(b'<')?;
        if self.cursor.in_doc && self.cursor.eat(b'>') {
            self.is_plain = false;
            return Some(0);
        }
        for count in 1.. {
            let argument = if self.cursor.in_doc { self.closure_nested()? } else { self.any_type()? };
            self.keep(arguments, argument);
            if !self.cursor.eat(b',') || self.cursor.at.byte == b'>' {
                return self.cursor.expect(b'>').map(|()| count);
            }
        }
        None
    }
}
