//! tsc names a type by the package that declares it. A source may only name those that its project depends on.

use crate::base::diagnostics::fix::Reason;
use crate::base::{Bump, Meaning, Span};
use crate::bind::SharedFile;
use crate::link::Linker;
use crate::syntax::cursor::Cursor;
use crate::syntax::literals::string_value;
use crate::syntax::types::NoteKind;
use crate::syntax::types::parse::{Scratch, scan};

/// Gives each `import("package").Name` in a type the name that the file's own declarations would have for it.
pub fn renamed<'a>(ty: &str, file: &'a SharedFile, linker: &Linker<'a>) -> Result<String, Reason> {
    let arena = Bump::new();
    let mut cursor = Cursor::new(ty, Span::between(0, ty.len()), false, None);
    let written =
        scan(&mut cursor, &mut Scratch::default(), &arena, |it| it.result_type()).ok_or(Reason::Unnameable)?;
    let (mut text, mut copied) = (String::new(), 0);
    for note in written.notes {
        let NoteKind::Import { specifier, is_typeof, path_end, .. } = note.kind else { continue };
        let specifier = string_value(&arena, ty, specifier);
        if specifier.starts_with('.') && !specifier.contains("node_modules/") {
            continue;
        }
        let mut path = Span::new(note.span.end, path_end).of(ty).split('.').skip(1);
        let (name, is_last) = (path.next(), path.next().is_none());
        let meaning = match (is_typeof, is_last) {
            (true, _) => Meaning::Value,
            (false, true) => Meaning::Type,
            (false, false) => Meaning::Namespace,
        };
        let ours = linker.name_of_export(file, specifier, name, meaning).ok_or(Reason::Unnameable)?;
        text.extend([&ty[copied..note.span.start as usize], &ours]);
        copied = note.span.end as usize + name.map_or(0, |name| ".".len() + name.len());
    }
    Ok(text + &ty[copied..])
}
