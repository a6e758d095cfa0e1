//! Declares the files of a project one after another, on one thread. It must be on the large stack.

use super::HandWritten;
use crate::base::model::Model;
use crate::base::options::EmitOptions;
use crate::base::{Bump, Meaning};
use crate::bind::SharedFile;
use crate::lower::{self, Context};
use crate::program::{Names, Program};
use crate::syntax::Reading;

/// It keeps what it learns about names and types for the whole build.
pub struct Linker<'a> {
    arena: &'a Bump,
    program: &'a Program<'a>,
    options: &'a EmitOptions,
    context: Context<'a>,
}

impl<'a> Linker<'a> {
    pub fn new(arena: &'a Bump, program: &'a Program<'_>, options: &'a EmitOptions) -> Self {
        let names = arena.alloc(Names::new(arena, program, options));
        Linker { arena, program: program.for_worker(), options, context: Context::new(arena, names, options) }
    }

    /// Forgets all that it has learned, which a panic may have left unfinished.
    pub fn start_over(&mut self) {
        *self = Linker::new(self.arena, self.program, self.options);
    }

    /// `read_again` makes a copy of the file that nothing else reads.
    pub fn declare(
        &self,
        file: &'a SharedFile,
        name: &str,
        hand_written: HandWritten,
        read_again: impl Fn(Reading) -> SharedFile,
    ) -> Model {
        let model = self.declare_as_read(file, name, hand_written);
        if !file.problems().is_empty() || !file.file().parsed.is_misread() {
            return model;
        }
        // Another file's declarations may have been the ones to meet the part that does not parse.
        let copy = read_again(Reading::Skim);
        self.declare_apart(&copy, name, hand_written);
        if !copy.file().parsed.is_misread() {
            return model;
        }
        // The first reading stays the one that other files see, so that their results do not depend on order.
        self.declare_apart(&read_again(Reading::Whole), name, hand_written)
    }

    /// See [`lower::name_of_export`].
    pub fn name_of_export(
        &self,
        file: &'a SharedFile,
        specifier: &str,
        name: Option<&str>,
        meaning: Meaning,
    ) -> Option<String> {
        lower::name_of_export(file.file(), &self.context, self.arena.alloc_str(specifier), name, meaning)
    }

    fn declare_apart(&self, copy: &SharedFile, name: &str, hand_written: HandWritten) -> Model {
        let (arena, program) = (Bump::new(), self.program.with_copy(copy));
        Linker::new(&arena, &program, self.options).declare_as_read(copy, name, hand_written)
    }

    fn declare_as_read(&self, file: &'a SharedFile, name: &str, hand_written: HandWritten) -> Model {
        super::declare(file.file(), name, file.problems().to_vec(), hand_written, &self.context, self.options)
    }
}
