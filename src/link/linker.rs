//! Declares the files of a project one after another, on one thread.

use super::program::{Program, Store};
use super::{FileId, HandWritten, Host, Linked, requests};
use crate::bind::File;
use crate::base::diagnostics::Problem;
use crate::infer::Checker;
use crate::base::options::EmitOptions;
use crate::syntax::Reading;
use crate::base::stack;
use crate::lower;

/// Past this, the outlines are dropped and made again on need, which bounds a thread's memory.
const LARGEST_ARENA: usize = 30 << 20;

type ProgramRef<'a> = &'a Program<'a>;

self_cell::self_cell! {
    struct Outlines<'h> {
        owner: Store<'h>,
        #[not_covariant]
        dependent: ProgramRef,
    }
}

pub struct Linker<'h> {
    outlines: Outlines<'h>,
    run: u32,
}

impl<'h> Linker<'h> {
    pub fn new(host: &'h dyn Host, options: &'h EmitOptions) -> Self {
        Linker { outlines: Outlines::new(Store::new(host, options), |store| Program::new(store)), run: 0 }
    }

    /// `None` if the host cannot read the file.
    pub fn declare(&mut self, id: FileId, hand_written: HandWritten) -> Option<Linked> {
        let store = self.outlines.borrow_owner();
        if store.arena.allocated_bytes() > LARGEST_ARENA {
            *self = Linker::new(store.host, store.options);
        }
        self.run += 2;
        stack::on_large_stack(|| {
            self.outlines.with_dependent(|store, &program| {
                let (file, source) = program.load(id)?;
                let problems = store.problems.borrow().get(&id).cloned().unwrap_or_default();
                let is_well_formed = problems.is_empty();
                let linked = declare(program, file, &source.file_name, problems, hand_written, self.run);
                if !(is_well_formed && file.parsed.misread.get()) {
                    return Some(linked);
                }
                // The first reading stays the one that other files see, so that their results do not depend on order.
                let (file, problems) = program.read(id, source, Reading::Whole);
                Some(declare(program, file, &source.file_name, problems, hand_written, self.run + 1))
            })
        })
    }
}

fn declare<'a>(
    program: ProgramRef<'a>,
    file: &'a File<'a>,
    name: &str,
    problems: Vec<Problem>,
    hand_written: HandWritten,
    run: u32,
) -> Linked {
    let store = program.store;
    file.scope().symbols();
    file.parsed.misread.set(false);
    let requests = requests::of(file);
    let model = if lower::is_copied(file, store.options, hand_written) {
        lower::copy(file, name, &requests, problems)
    } else {
        lower::lower(file, name, &Checker::new(file, store.options, Some(program), run), problems)
    };
    let consulted = store.consulted.borrow_mut().drain().filter(|&other| other != file.id).collect();
    Linked { model, requests, consulted, consulted_globals: store.consulted_globals.take() }
}
