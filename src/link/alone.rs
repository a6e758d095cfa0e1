//! Declares one file with no project around it.

use super::HandWritten;
use crate::base::model::Model;
use crate::base::options::{EmitOptions, ModuleDetection};
use crate::base::{Bump, FileId, stack};
use crate::bind::File;
use crate::components;
use crate::lower::Context;
use crate::program::{Names, Program};
use crate::syntax::{self, Language, Reading};
use std::cell::Cell;

thread_local! {
    /// Only its memory is kept between calls.
    static ARENA: Cell<Bump> = Cell::default();
}

/// After an unusually large file, the memory goes back.
const LARGEST_KEPT_ARENA: usize = 16 << 20;

pub fn declare_alone(source: &str, file_name: &str, options: &EmitOptions, reading: Reading) -> Model {
    let Some(translation) = components::translate(source, file_name) else {
        return declare_module(source, file_name, Language::of(file_name), options, reading);
    };
    let mut model = declare_module(&translation.text, file_name, translation.language.syntax(), options, reading);
    translation.place(&mut model, source);
    model
}

fn declare_module(
    source: &str,
    file_name: &str,
    mut language: Language,
    options: &EmitOptions,
    reading: Reading,
) -> Model {
    let mut arena = ARENA.take();
    language.is_always_module |= options.module_detection == ModuleDetection::Force && !language.is_ambient;
    let declare = |arena: &Bump, reading| {
        let (parsed, problems) = syntax::parse(arena, source, language, reading);
        let file = File::new(FileId(0), parsed, options.jsdoc.triple_slash);
        let must_reread = reading == Reading::Skim && problems.is_empty();
        let program = Program::alone(file);
        let names = arena.alloc(Names::new(arena, &program, options));
        let context = Context::new(arena, names, options);
        let model = super::declare(file, file_name, problems, HandWritten::Copy, &context, options);
        (model, must_reread && file.parsed.is_misread())
    };
    let model = stack::on_large_stack(|| match declare(&arena, reading) {
        (_, true) => declare(&arena, Reading::Whole).0,
        (model, false) => model,
    });
    if arena.allocated_bytes() <= LARGEST_KEPT_ARENA {
        arena.reset();
        ARENA.set(arena);
    }
    model
}
