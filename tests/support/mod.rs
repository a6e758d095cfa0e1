//! What must hold for every source. The tests, the fuzz targets and `fuzz/survey.rs` share it.

use jsdoc_dts::base::diagnostics::{Diagnostic, Severity};
use jsdoc_dts::base::options::EmitOptions;
use jsdoc_dts::syntax::{Language, Reading, trees_differ_at};
use jsdoc_dts::{Transpiled, finish, link};

pub enum Verdict {
    Sound,
    /// The source has an error, so the two readings may recover differently.
    Invalid(Diagnostic),
    /// The first node or line that differs, with the skim and without.
    SkimDiffers(String, String),
    /// The error in the output, and its line.
    Unparsable(String, String),
}

pub fn judge(source: &str, file_name: &str, options: &EmitOptions) -> Verdict {
    let read = |source, file_name, reading| finish(link::declare_alone(source, file_name, options, reading), options);
    let (skimmed, whole) = (read(source, file_name, Reading::Skim), read(source, file_name, Reading::Whole));
    if let Some(error) = first_error(&whole) {
        return Verdict::Invalid(error);
    }
    if let Some((with, without)) = trees_differ_at(source, Language::of(file_name)) {
        return Verdict::SkimDiffers(with, without);
    }
    let (with, without) = (text_of(&skimmed), text_of(&whole));
    if let Some((with, without)) = with.lines().zip(without.lines()).find(|(with, without)| with != without) {
        return Verdict::SkimDiffers(with.to_owned(), without.to_owned());
    }
    first_error(&read(&whole.code, "output.d.ts", Reading::Whole)).map_or(Verdict::Sound, |error| {
        let line = whole.code.lines().nth(error.line as usize - 1).unwrap_or_default();
        Verdict::Unparsable(error.message, line.to_owned())
    })
}

fn first_error(result: &Transpiled) -> Option<Diagnostic> {
    result.diagnostics.iter().find(|it| it.severity == Severity::Error).cloned()
}

fn text_of(result: &Transpiled) -> String {
    let diagnostics = result.diagnostics.iter().map(|it| format!("{}..{} {}\n", it.start, it.end, it.message));
    format!("{}\n{}the end", result.code, diagnostics.collect::<String>())
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Verdict::Sound => write!(out, "sound"),
            Verdict::Invalid(it) => write!(out, "invalid: {}:{}: {}", it.line, it.column, it.message),
            Verdict::SkimDiffers(with, without) => write!(out, "skim differs: `{with:.200}` for `{without:.200}`"),
            Verdict::Unparsable(message, line) => write!(out, "unparsable output: {message}: `{line:.200}`"),
        }
    }
}
