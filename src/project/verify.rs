//! What `--verify` must know of a declared project to put it before TypeScript. `lib/verify/` does the comparing.

use super::fix::{dropped, question};
use super::output::Destination;
use super::{Project, paths};
use crate::base::diagnostics::Diagnostic;
use serde::Serialize;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Question {
    folder: String,
    config: serde_json::Value,
    /// The file of each entry, in their order.
    entries: Vec<String>,
    /// The hand-written declarations among those that the output consists of.
    hand_written: Vec<String>,
    /// Those of them that need no copy.
    held: Vec<String>,
    /// The first form that TypeScript 7 misreads.
    dropped: Option<Diagnostic>,
}

impl Project {
    pub fn question(&self, temporary: &str) -> Option<Question> {
        let graph = self.graph()?;
        let to = Destination::of(graph);
        let hand_written = || graph.needed_modules().filter(|it| !it.file.is_source()).map(|it| &*it.file.path);
        let is_held = |path: &&str| !self.options.is_bundled() && to.holds(path);
        let entries = graph.roots.iter().filter(|_| self.options.has_entries());
        Some(Question {
            folder: paths::to_native(&graph.files.settings.folder),
            config: question::config(graph, temporary),
            entries: entries.map(|id| graph.files.get(*id).path.to_string()).collect(),
            held: hand_written().filter(is_held).map(str::to_owned).collect(),
            hand_written: hand_written().map(str::to_owned).collect(),
            dropped: dropped::first_in(graph, "7")
                .map(|it| Diagnostic { file_name: paths::to_native(&it.file_name), ..it }),
        })
    }
}
