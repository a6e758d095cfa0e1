//! TypeScript's standard library, as `build.rs` embeds it.
//!
//! A piece holds what one library file declares under one name. It is parsed when it is first asked for, and then
//! serves every build and every call in the process.

use super::globals::declared_in;
use crate::base::options::Lib;
use crate::base::stack::on_large_stack;
use crate::base::{FileId, Meaning};
use crate::bind::{File, SharedFile};
use crate::syntax::{Language, Reading};
use flate2::{Decompress, FlushDecompress};
use once_cell::race::OnceBox;

include!(concat!(env!("OUT_DIR"), "/standard.rs"));

static DEFLATED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/standard.bin"));
static PARSED: [OnceBox<SharedFile>; PIECE_COUNT] = [const { OnceBox::new() }; PIECE_COUNT];

/// No host has this many files.
const FIRST_ID: u32 = 1 << 31;

struct Piece {
    /// In [`DEFLATED`].
    start: u32,
    /// Of its text.
    length: u32,
    /// Its file's bit in a [`LibSet`].
    lib: u8,
    may_have_value: bool,
}

/// A name in [`NAMES`], and a piece that declares it. They are sorted by length, then by name, then in merging order.
struct Entry {
    start: u32,
    length: u8,
    piece: u16,
}

/// Some of the library's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LibSet(u128);

/// Whether `lib` can have this value, in lower case.
pub fn is_lib_name(name: &str) -> bool {
    LibSet::named(name) != LibSet::default()
}

/// Whether any file of the library declares this name.
pub fn is_standard_global(name: &str) -> bool {
    on_large_stack(|| LibSet(u128::MAX).files_declaring(name).next().is_some())
}

/// Whether some edition of ES has a global type of this name.
pub fn is_standard_type(name: &str) -> bool {
    on_large_stack(|| {
        let files = LibSet::named("esnext").files_declaring(name);
        files.flat_map(|file| declared_in(file, name)).flatten().any(|symbol| symbol.has(Meaning::Type))
    })
}

pub(super) fn is_standard(file: &File) -> bool {
    file.id.0 >= FIRST_ID
}

impl LibSet {
    pub fn selected_by(lib: &Lib) -> LibSet {
        match lib {
            Lib::Newest => LibSet::named("esnext.full"),
            Lib::Named(names) => names.iter().fold(LibSet::default(), |set, name| set.with(LibSet::named(name))),
            Lib::None => LibSet::default(),
        }
    }

    /// A library with all that it references. An unknown name selects nothing.
    pub fn named(name: &str) -> LibSet {
        let lower_case = || name.bytes().map(|byte| byte.to_ascii_lowercase());
        LibSet(LIBS.binary_search_by(|(known, _)| known.bytes().cmp(lower_case())).map_or(0, |at| LIBS[at].1))
    }

    pub fn with(self, other: LibSet) -> LibSet {
        LibSet(self.0 | other.0)
    }

    /// The pieces of these files that declare a global, in the order in which they merge.
    pub fn files_declaring<'a>(self, name: &str) -> impl Iterator<Item = &'a File<'a>> {
        let order = move |entry: &Entry| {
            let text = || &NAMES.as_bytes()[entry.start as usize..][..name.len()];
            usize::from(entry.length).cmp(&name.len()).then_with(|| text().cmp(name.as_bytes()))
        };
        let first = ENTRIES.partition_point(|entry| order(entry).is_lt());
        let pieces = ENTRIES[first..].iter().take_while(move |entry| order(entry).is_eq());
        pieces.filter(move |entry| self.has(entry)).map(|entry| parsed(entry.piece).file())
    }

    /// The globals of these files that may be values. A name may come several times in a row.
    pub fn value_names(self) -> impl Iterator<Item = &'static str> {
        let entries =
            ENTRIES.iter().filter(move |entry| self.has(entry) && PIECES[usize::from(entry.piece)].may_have_value);
        entries.map(|entry| &NAMES[entry.start as usize..][..usize::from(entry.length)])
    }

    fn has(self, entry: &Entry) -> bool {
        self.0 >> PIECES[usize::from(entry.piece)].lib & 1 != 0
    }
}

fn parsed(piece: u16) -> &'static SharedFile {
    PARSED[usize::from(piece)].get_or_init(|| {
        let (id, text) = (FileId(FIRST_ID + u32::from(piece)), inflated(&PIECES[usize::from(piece)]));
        Box::new(SharedFile::new(id, text, Language::of("lib.d.ts"), Reading::Skim, false))
    })
}

fn inflated(piece: &Piece) -> String {
    let mut text = Vec::with_capacity(piece.length as usize);
    let status =
        Decompress::new(false).decompress_vec(&DEFLATED[piece.start as usize..], &mut text, FlushDecompress::Finish);
    debug_assert!(status.is_ok() && text.len() == piece.length as usize);
    String::from_utf8(text).expect("build.rs deflated a string")
}

#[cfg(test)]
mod tests {
    use super::{ENTRIES, LibSet, NAMES, PIECES, declared_in, on_large_stack, parsed};
    use crate::base::Meaning;

    #[test]
    fn every_piece_parses_and_declares_its_name() {
        for entry in ENTRIES {
            let name = &NAMES[entry.start as usize..][..usize::from(entry.length)];
            on_large_stack(|| {
                let shared = parsed(entry.piece);
                assert!(shared.problems().is_empty(), "{name}");
                let symbols = declared_in(shared.file(), name);
                assert!(symbols.iter().any(Option::is_some), "{name}");
                let is_value = symbols.iter().flatten().any(|symbol| symbol.has(Meaning::Value));
                assert!(!is_value || PIECES[usize::from(entry.piece)].may_have_value, "{name}");
            });
        }
    }

    #[test]
    fn a_library_brings_those_that_it_references() {
        let has = |lib, name: &str| LibSet::named(lib).value_names().any(|declared| declared == name);
        assert!(has("ES2021", "WeakRef") && has("es2021", "Array") && has("es6", "Map"));
        assert!(!has("es2020", "WeakRef") && !has("esnext", "document") && !has("es5", "Map"));
        assert!(has("es5.full", "document") && has("webworker", "WorkerGlobalScope"));
    }
}
