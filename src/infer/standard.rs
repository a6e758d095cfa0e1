//! The standard library, from the table in `standard.d.ts`. Only the entries that a file needs are parsed.

use super::*;
use crate::link::FileId;
use crate::syntax::{self, Language, Reading};
use once_cell::sync::Lazy as LazyStatic;
use rustc_hash::FxHashMap;

const TABLE: &str = include_str!("standard.d.ts");
const STANDARD: FileId = FileId(u32::MAX);

#[derive(Clone, Copy, Default)]
struct Entry {
    text: &'static str,
    is_type: bool,
    is_generic: bool,
    required_arguments: u8,
}

/// A declaration starts on an unindented line, and those of one name stand together.
static ENTRIES: LazyStatic<FxHashMap<&str, Entry>> = LazyStatic::new(|| {
    let mut entries = FxHashMap::<&str, Entry>::default();
    let (mut current, mut start, mut at) = ("", 0, 0);
    for line in TABLE.split_inclusive('\n') {
        let head = ["interface ", "type ", "declare var ", "declare function "]
            .iter()
            .find_map(|keyword| line.strip_prefix(keyword));
        let (name, rest) =
            head.map_or((current, ""), |head| head.split_at(head.find(|c: char| !c.is_alphanumeric()).unwrap_or(0)));
        if name != current {
            (current, start) = (name, at);
        }
        at += line.len();
        let entry = entries.entry(name).or_default();
        entry.text = &TABLE[start..at];
        if head.is_some() && !line.starts_with("declare") {
            entry.is_type = true;
            entry.is_generic = rest.starts_with('<');
            entry.required_arguments = count_required(rest);
        }
    }
    entries
});

/// Counts the type parameters at the start of `rest` that have no default.
fn count_required(rest: &str) -> u8 {
    let list = rest.strip_prefix('<').and_then(|list| list.split_once('>')).map(|(list, _)| list);
    list.map_or(0, |list| list.split(',').filter(|param| !param.contains('=')).count() as u8)
}

/// How many type arguments a global type needs, as far as the table knows.
pub fn required_type_arguments(name: &str) -> usize {
    ENTRIES.get(name).map_or(0, |entry| entry.required_arguments.into())
}

/// How many type arguments to write for a global type that was given some.
pub fn type_argument_count(name: &str, given: usize) -> usize {
    match ENTRIES.get(name) {
        Some(entry) if entry.is_type && !entry.is_generic => 0,
        entry => given.max(entry.map_or(0, |entry| entry.required_arguments.into())),
    }
}

pub(super) fn is_method_name(name: &str) -> bool {
    static NAMES: LazyStatic<rustc_hash::FxHashSet<&str>> = LazyStatic::new(|| {
        let before_brackets = memchr::memchr2_iter(b'(', b'<', TABLE.as_bytes()).map(|at| &TABLE[..at]);
        before_brackets.filter_map(|text| text.rsplit(|c: char| !c.is_ascii_alphanumeric()).next()).collect()
    });
    NAMES.contains(name)
}

pub fn is_standard_type(name: &str) -> bool {
    ENTRIES.get(name).is_some_and(|entry| entry.is_type)
}

impl<'a> Checker<'a> {
    pub(super) fn standard_symbol(&self, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        let (name, entry) = ENTRIES.get_key_value(name)?;
        self.standard_file(name, entry.text).scope().symbol(name, meaning)
    }

    fn standard_file(&self, name: &'a str, text: &'a str) -> &'a File<'a> {
        self.standard.borrow_mut().entry(name).or_insert_with(|| {
            File::new(STANDARD, syntax::parse(self.arena, text, Language::of("standard.d.ts"), Reading::Skim).0, false)
        })
    }

    /// Whether a signature is the table's, whose parameters may be typed more loosely than the real ones.
    pub(super) fn is_abridged(&self, signature: &Signature) -> bool {
        signature.origin.file.is_some_and(|file| file.id == STANDARD)
    }

    pub fn is_standard(&self, symbol: &Symbol) -> bool {
        symbol.scope.file.id == STANDARD
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_parses_and_declares_its_name() {
        let arena = Bump::new();
        for (name, entry) in ENTRIES.iter().filter(|(name, _)| !name.is_empty()) {
            let (parsed, problems) = syntax::parse(&arena, entry.text, Language::of("standard.d.ts"), Reading::Skim);
            assert_eq!(problems, [], "{name}");
            let symbol = File::new(STANDARD, parsed, false).scope().symbols().get(name);
            assert_eq!(symbol.map(|symbol| symbol.has(Meaning::Type)), Some(entry.is_type), "{name}");
        }
    }
}
