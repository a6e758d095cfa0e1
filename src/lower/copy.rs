//! A hand-written `.d.ts` passes through as it is, unless an option changes it.

use crate::base::Span;
use crate::base::diagnostics::{self, Problem};
use crate::base::model::{Mark, MarkKind, Model, Specifier};
use crate::base::options::{Comments, EmitOptions};
use crate::bind::File;
use crate::program::{Request, RequestKind};

/// What becomes of a hand-written `.d.ts`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HandWritten {
    /// Its text as it is, unless an option changes comments. Specifiers can still be rewritten.
    Copy,
    /// Its statements, one by one, for the bundler.
    Split,
}

pub fn is_copied(file: &File, options: &EmitOptions, hand_written: HandWritten) -> bool {
    let jsdoc = &options.jsdoc;
    let changes_comments =
        jsdoc.comments == Comments::None || jsdoc.has_transform || jsdoc.triple_slash || !jsdoc.remove_tags.is_empty();
    // Under `release`, a file with no tag may still name what another leaves out.
    let may_change = || ["@alpha", "@beta", "@internal", "import", "from"].iter().any(|it| file.text.contains(it));
    let strips = || {
        (options.release.is_some() && may_change())
            || (options.strip_internal && file.text.contains("@internal"))
            || file.text.contains(diagnostics::ignore::IGNORE_TAG)
    };
    file.parsed.language.is_ambient && hand_written == HandWritten::Copy && !changes_comments && !strips()
}

pub fn copy<'a>(file: &'a File<'a>, file_name: &str, requests: &[Request], problems: Vec<Problem>) -> Model {
    let mut model = Model {
        file_name: file_name.to_owned(),
        text: file.text.to_owned(),
        verbatim: Some(Span::between(0, file.text.len())),
        is_module: file.is_es_module,
        diagnostics: diagnostics::locate_all(problems, file_name, file.text),
        ..Model::default()
    };
    for request in requests {
        let RequestKind::Module(mode) = request.kind else { continue };
        let id = model.specifiers.len() as u32;
        let (value, quote) = (request.specifier.clone(), file.text.as_bytes()[request.span.start as usize].into());
        model.specifiers.push(Specifier { value, quote, mode, attributes: Span::default(), source: request.span });
        model.marks.push(Mark { span: request.span, kind: MarkKind::Specifier(id) });
    }
    model
}
