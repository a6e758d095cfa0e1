//! A file that owns its memory, for all threads to read.

use super::File;
use crate::base::FileId;
use crate::base::diagnostics::Problem;
use crate::syntax::arena::{Family, Owned};
use crate::syntax::{self, Language, Reading};

pub struct SharedFile {
    file: Owned<Files>,
    problems: Vec<Problem>,
}

enum Files {}

impl Family for Files {
    type Of<'a> = File<'a>;
}

/// An outline seldom takes less memory than half its text. A larger one grows from here.
const LARGEST_FIRST_CHUNK: usize = 64 << 10;

impl SharedFile {
    /// Outlines `text`, which may be an `Arc<str>` or a `&'static str`.
    ///
    /// This and every question to the file need the [large stack](crate::base::stack).
    pub fn new(
        id: FileId,
        text: impl AsRef<str> + Send + Sync + 'static,
        language: Language,
        reading: Reading,
        reads_triple_slash: bool,
    ) -> Self {
        let (capacity, mut problems) = ((text.as_ref().len() / 2).min(LARGEST_FIRST_CHUNK), Vec::new());
        let file = Owned::<Files>::new(Box::new(text), capacity, |arena, text| {
            let (parsed, found) = syntax::parse_in(arena, text, language, reading);
            problems = found;
            File::new(id, parsed, reads_triple_slash)
        });
        SharedFile { file, problems }
    }

    pub fn file(&self) -> &File<'_> {
        self.file.get()
    }

    /// The syntax errors that the first reading found.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }
}
