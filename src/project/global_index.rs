//! Which of the global files may declare a name, so that link need not outline all of `@types/node` to look for one.

use super::extension::Kind;
use super::files::Files;
use super::parallel;
use crate::base::FileId;
use crate::base::Span;
use crate::base::names::WORD_BYTES;
use memchr::{memchr, memchr2, memmem};
use rustc_hash::FxHashMap;

/// It errs towards too many files.
#[derive(Default)]
pub struct GlobalIndex {
    /// Each list is in the order of the global files, and has those of `unindexed` too.
    by_name: FxHashMap<Box<str>, Vec<FileId>>,
    /// Sources, and declarations that the scan could not follow.
    unindexed: Vec<FileId>,
}

impl GlobalIndex {
    pub fn new(global_files: &[FileId], files: &Files) -> GlobalIndex {
        let mut index = GlobalIndex::default();
        let global_files: Vec<_> = global_files.iter().map(|&id| files.get(id)).collect();
        let scanned = parallel::map(global_files.iter().collect(), |file| {
            let contents = file.contents();
            let scan = || outer_names(contents.text());
            (file, (file.kind == Some(Kind::Declaration)).then(|| contents.outer_names.get_or_init(scan)))
        });
        for (file, names) in scanned {
            let (id, text) = (file.id, file.contents().text());
            let Some(Some(names)) = names else {
                index.by_name.values_mut().chain([&mut index.unindexed]).for_each(|list| list.push(id));
                continue;
            };
            for name in names {
                let list = index.by_name.entry(name.of(text).into()).or_insert_with(|| index.unindexed.clone());
                list.extend((list.last() != Some(&id)).then_some(id));
            }
        }
        index
    }

    pub fn files_for(&self, name: &str) -> &[FileId] {
        self.by_name.get(name).unwrap_or(&self.unindexed)
    }
}

/// The words and strings of a declaration file that stand outside all braces, or directly in a `global` block.
/// `None` if the braces do not match, or an escape could spell a name.
fn outer_names(text: &str) -> Option<Vec<Span>> {
    let (bytes, comment_end) = (text.as_bytes(), memmem::Finder::new("*/"));
    let (mut names, mut at) = (Vec::new(), 0);
    // For each open brace, whether it is a `global` block's.
    let mut blocks = Vec::new();
    while let Some(&byte) = bytes.get(at) {
        let (start, is_outer) = (at, blocks.last() != Some(&false));
        at += 1;
        match (byte, bytes.get(at)) {
            (b'/', Some(b'*')) => at += comment_end.find(&bytes[at + 1..])? + 3,
            (b'/', Some(b'/')) => at = memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |end| at + end),
            (b'"' | b'\'' | b'`', _) => {
                let inside = &text[at..at + memchr(byte, &bytes[at..])?];
                if inside.ends_with('\\') || is_outer && inside.contains('\\') {
                    return None;
                }
                names.extend(is_outer.then(|| Span::between(at, at + inside.len())));
                at += inside.len() + 1;
            }
            (b'{', _) => blocks.push(may_open_global(&text[..start])),
            (b'}', _) => _ = blocks.pop()?,
            _ if !is_outer => at += bytes[at..].iter().take_while(|byte| !IS_STRUCTURE[**byte as usize]).count(),
            // What is not ASCII may be part of a name, or a space between two.
            (b'\\' | 0x80.., _) => return None,
            _ if byte.is_ascii() && WORD_BYTES[byte as usize] => {
                at += bytes[at..].iter().take_while(|it| it.is_ascii() && WORD_BYTES[**it as usize]).count();
                names.push(Span::between(start, at));
            }
            _ => {}
        }
    }
    blocks.is_empty().then_some(names)
}

/// A comment could stand between the word and its brace.
fn may_open_global(before: &str) -> bool {
    let before = before.trim_end_matches([' ', '\t']);
    before.ends_with("global") || before.ends_with(['/', '\n', '\r'])
}

/// The bytes that may start or end a comment, a string or a block.
const IS_STRUCTURE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 128 {
        table[byte as usize] = matches!(byte, b'/' | b'"' | b'\'' | b'`' | b'{' | b'}');
        byte += 1;
    }
    table
};

#[cfg(test)]
mod tests {
    use super::outer_names;

    #[test]
    fn finds_the_names_that_can_be_global() {
        let text = "/** no { */ declare var a, b: { no: '}' } // no\n declare module 'm' { class No {} global { type C = 1 } }";
        let names = ["declare", "var", "a", "b", "declare", "module", "m", "type", "C", "1"];
        assert_eq!(outer_names(text).unwrap().iter().map(|name| name.of(text)).collect::<Vec<_>>(), names);
    }

    #[test]
    fn gives_up_on_what_it_cannot_follow() {
        for text in ["interface A {", "}", "/*", r"declare var \u0061", "declare var é", r"interface A { a: '\'' }"] {
            assert_eq!(outer_names(text), None, "{text}");
        }
    }
}
