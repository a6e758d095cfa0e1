//! TypeScript's standard library, as `build.rs` embeds it.
//!
//! A piece holds what one library file declares under one name. It is parsed when it is first asked for, and then
//! serves every build and every call in the process.

use super::globals::declared_in;
use super::merging::mergeable;
use super::names::Parts;
use crate::base::options::Lib;
use crate::base::stack::on_large_stack;
use crate::base::{FileId, Meaning};
use crate::bind::{File, SharedFile, Symbol};
use crate::syntax::{Language, Reading};
use flate2::{Decompress, FlushDecompress};
use once_cell::race::OnceBox;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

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

/// A name in [`NAMES`], and a piece that declares it. Those of one name stand together, in merging order.
struct Entry {
    start: u32,
    length: u8,
    piece: u16,
}

/// Some of the library's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LibSet(u128);

/// The globals of some of the library's files, each merged once for the process.
pub(super) struct Library {
    pub files: LibSet,
    /// By [`Global::index`].
    merged: Box<[OnceBox<Box<[&'static Symbol<'static>]>>]>,
    /// That of other files. A process seldom has more than two.
    next: OnceBox<Library>,
}

/// A name that some file of the library declares.
struct Global {
    index: u16,
    entries: std::ops::Range<u16>,
}

static GLOBALS: LazyLock<FxHashMap<&str, Global>> = LazyLock::new(|| {
    let (mut globals, mut end) = (FxHashMap::with_capacity_and_hasher(NAME_COUNT, Default::default()), 0);
    for (index, entries) in (0..).zip(ENTRIES.chunk_by(|a, b| (a.start, a.length) == (b.start, b.length))) {
        end += entries.len() as u16;
        globals.insert(entries[0].name(), Global { index, entries: end - entries.len() as u16..end });
    }
    globals
});

impl Entry {
    fn name(&self) -> &'static str {
        &NAMES[self.start as usize..][..usize::from(self.length)]
    }
}

impl Library {
    pub fn of(files: LibSet) -> &'static Library {
        static FIRST: OnceBox<Library> = OnceBox::new();
        let new = || {
            let merged = (0..NAME_COUNT).map(|_| OnceBox::new()).collect();
            Box::new(Library { files, merged, next: OnceBox::new() })
        };
        let mut library = FIRST.get_or_init(new);
        while library.files != files {
            library = library.next.get_or_init(new);
        }
        library
    }

    /// The declarations of a global that merge, in their order.
    pub fn parts<'a>(&'static self, name: &str) -> Parts<'a> {
        let Some(global) = GLOBALS.get(name) else { return &[] };
        let parts = self.merged[usize::from(global.index)].get_or_init(|| {
            let files = self.files.files_declaring(name);
            Box::new(mergeable(files.flat_map(|file| declared_in(file, name)).flatten()).into_boxed_slice())
        });
        // SAFETY: only the lifetime changes, as it does for whoever asks a `SharedFile` for these symbols.
        unsafe { std::mem::transmute::<Parts<'static>, Parts<'a>>(parts) }
    }
}

/// Whether `lib` can have this value, in lower case.
pub fn is_lib_name(name: &str) -> bool {
    LibSet::named(name) != LibSet::default()
}

/// Whether any file of the library declares this name.
pub fn is_standard_global(name: &str) -> bool {
    GLOBALS.contains_key(name)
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
        let entries = GLOBALS.get(name).map_or(0..0, |global| global.entries.clone());
        let entries = entries.map(|index| &ENTRIES[usize::from(index)]);
        entries.filter(move |entry| self.has(entry)).map(|entry| parsed(entry.piece).file())
    }

    /// The globals of these files that may be values. A name may come several times in a row.
    pub fn value_names(self) -> impl Iterator<Item = &'static str> {
        let entries =
            ENTRIES.iter().filter(move |entry| self.has(entry) && PIECES[usize::from(entry.piece)].may_have_value);
        entries.map(Entry::name)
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
    use super::{ENTRIES, LibSet, Library, PIECES, declared_in, on_large_stack, parsed};
    use crate::base::Meaning;

    #[test]
    fn every_piece_parses_and_declares_its_name() {
        for entry in ENTRIES {
            let name = entry.name();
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
    fn each_choice_of_files_has_its_own_parts() {
        let count = |lib, name| on_large_stack(|| Library::of(LibSet::named(lib)).parts(name).len());
        assert_eq!([count("es5", "Array"), count("es5", "Map"), count("es5", "NoSuchName")], [1, 0, 0]);
        assert!(count("es2015", "Array") > 1 && count("es2015", "Map") > 0);
        assert_eq!(count("es5", "Array"), 1);
    }

    #[test]
    fn a_library_brings_those_that_it_references() {
        let has = |lib, name: &str| LibSet::named(lib).value_names().any(|declared| declared == name);
        assert!(has("ES2021", "WeakRef") && has("es2021", "Array") && has("es6", "Map"));
        assert!(!has("es2020", "WeakRef") && !has("esnext", "document") && !has("es5", "Map"));
        assert!(has("es5.full", "document") && has("webworker", "WorkerGlobalScope"));
    }
}
