//! Runs the steps from text to model for one file, alone or with the rest of a project in view.
//!
//! Link does no I/O. All threads share one [`Program`](crate::program::Program), and each has a [`Linker`] of its own.

mod alone;
mod linker;

pub use crate::base::FileId;
pub use crate::lower::HandWritten;

pub use alone::declare_alone;
pub use linker::Linker;

use crate::base::diagnostics::Problem;
use crate::base::model::Model;
use crate::base::options::EmitOptions;
use crate::bind::File;
use crate::lower::{self, Context};
use crate::program::requests;

pub struct Source {
    /// The extension picks the language. It becomes [`Model::file_name`] and the diagnostics' file name.
    pub file_name: String,
    pub text: String,
}

fn declare<'a>(
    file: &'a File<'a>,
    name: &str,
    problems: Vec<Problem>,
    hand_written: HandWritten,
    context: &Context<'a>,
    options: &EmitOptions,
) -> Model {
    if lower::is_copied(file, options, hand_written) {
        lower::copy(file, name, &requests::of(file), problems)
    } else {
        lower::lower(file, name, context, problems)
    }
}
