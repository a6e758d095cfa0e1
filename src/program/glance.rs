//! Summarizes a declaration file in one pass that builds no tree, because most of a dependency's are never looked into.
//!
//! It reads the tokens of statements that can import or declare a global. Inside any other bracket it looks only for the
//! end and for `import(`. It may list too many globals, and gives up on anything unusual.

use super::{Request, Summary};
use crate::base::names::WORD_BYTES;
use crate::base::{ColdSort, Span};
use crate::syntax::cursor::{Cursor, comment_end, string_end};
use crate::syntax::references::code_start;
use crate::syntax::skim::Stops;
use crate::syntax::types::ModuleRef;

struct Glance<'t> {
    cursor: Cursor<'t>,
    summary: Summary,
    is_module: bool,
    /// These are globals only in a script.
    top_level: Vec<&'t str>,
    /// These ask for their modules only in a module.
    top_level_blocks: Vec<ModuleRef<'t>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Block {
    File,
    Module,
    Global,
}

/// Without what the reference directives say.
pub(super) fn summarize(text: &str) -> Option<Summary> {
    let cursor = Cursor::new(text, Span::between(code_start(text), text.len()), false, None);
    let (summary, top_level, top_level_blocks) = Default::default();
    let mut glance = Glance { cursor, summary, is_module: false, top_level, top_level_blocks };
    glance.statements(Block::File)?;
    let Glance { cursor, mut summary, is_module, top_level, top_level_blocks } = glance;
    if is_module {
        summary.augments |= !top_level_blocks.is_empty();
        summary.requests.extend(top_level_blocks.iter().map(Request::of));
        summary.requests.cold_sort_by_key(|request| request.span);
    } else {
        summary.globals.extend(top_level.into_iter().map(Box::from));
    }
    (!cursor.saw_unusual_word).then_some(summary)
}

impl<'t> Glance<'t> {
    /// Up to the end of the file, or past the brace that closes the block.
    fn statements(&mut self, block: Block) -> Option<()> {
        let mut previous = "";
        while !self.cursor.at_end() {
            let (word, byte) = (self.cursor.word(), self.cursor.at.byte);
            match byte {
                b'}' => return (block != Block::File).then(|| self.cursor.bump()),
                b'{' | b'(' | b'[' | b'`' => self.skip_group()?,
                b'"' | b'\'' if matches!(previous, "from" | "import") => self.request(false)?,
                b'"' | b'\'' => _ = self.cursor.take_string()?,
                b')' | b']' | b'/' | b'\\' | 0x80.. => return None,
                _ => {
                    self.cursor.bump();
                    self.after_word(previous, word, block)?;
                }
            }
            previous = match byte {
                b',' => ",",
                b'.' => ".",
                _ => word,
            };
        }
        (block == Block::File).then_some(())
    }

    fn after_word(&mut self, previous: &str, word: &'t str, block: Block) -> Option<()> {
        let next = self.cursor.at.byte;
        match word {
            "" => {}
            _ if previous == "." => {}
            "import" | "require" if next == b'(' => {
                let start = self.cursor.at;
                self.cursor.bump();
                if self.cursor.at_string() {
                    self.request(word == "require")?;
                    self.is_module |= word == "require" && block == Block::File;
                }
                // The group is passed as any other, but must not find the same import again.
                self.cursor.at = start;
                self.skip_group()?;
            }
            // `import a = b.c` makes no module, and declares a name.
            "import" if self.cursor.at_word() && self.cursor.peek(is_alias) => self.declare(self.cursor.word(), block),
            "import" => self.is_module |= block == Block::File,
            "export" if self.cursor.is_word("as") => {
                self.cursor.bump();
                self.cursor.eat_word("namespace").then_some(())?;
                self.summary.globals.push(self.cursor.word().into());
            }
            "export" => self.is_module |= block == Block::File,
            "global" if next == b'{' && !matches!(previous, "namespace" | "module") => self.block(Block::Global)?,
            "module" if self.cursor.at_string() => {
                let module = self.specifier(false)?;
                self.summary.modules.push(module.value.into());
                self.summary.augments |= block != Block::File;
                self.top_level_blocks.extend((block == Block::File).then_some(module));
                if self.cursor.at.byte == b'{' {
                    self.block(Block::Module)?;
                }
            }
            _ if precedes_name(previous) => self.declare(word, block),
            _ => {}
        }
        Some(())
    }

    fn declare(&mut self, name: &'t str, block: Block) {
        match block {
            Block::File if !self.is_module => self.top_level.push(name),
            Block::Global => self.summary.globals.push(name.into()),
            _ => {}
        }
    }

    fn block(&mut self, block: Block) -> Option<()> {
        self.cursor.enter()?;
        self.cursor.bump();
        self.statements(block)?;
        self.cursor.leave();
        Some(())
    }

    fn request(&mut self, is_require: bool) -> Option<()> {
        let module = self.specifier(is_require)?;
        self.summary.requests.push(Request::of(&module));
        Some(())
    }

    /// Gives up on escapes and on attributes.
    fn specifier(&mut self, is_require: bool) -> Option<ModuleRef<'t>> {
        let span = self.cursor.take_string()?;
        let value = &self.cursor.text[span.start as usize + 1..span.end as usize - 1];
        let has_attributes = self.cursor.at.byte == b',' || matches!(self.cursor.word(), "with" | "assert");
        (!has_attributes && !value.contains('\\')).then_some(ModuleRef { value, span, attributes: "", is_require })
    }

    /// Passes the bracket or the template that starts here.
    fn skip_group(&mut self) -> Option<()> {
        let (bytes, first) = (self.cursor.text.as_bytes(), self.cursor.at.start as usize);
        // The depth of each `${` that is open.
        let (mut stops, mut depth, mut templates) = (Stops::new(bytes, first, false), 0_usize, Vec::new());
        loop {
            let at = stops.next()?;
            let closes_substitution = bytes[at] == b'}' && templates.last() == Some(&depth);
            let end = match bytes[at] {
                b'/' => comment_end(bytes, at)?,
                b'"' | b'\'' => string_end(bytes, at)?,
                byte if byte == b'`' || closes_substitution => {
                    if closes_substitution {
                        templates.pop();
                        depth -= 1;
                    }
                    self.cursor.move_to(at);
                    let (_, is_open) = self.cursor.template_text()?;
                    if is_open {
                        depth += 1;
                        templates.push(depth);
                    }
                    self.cursor.at.start as usize
                }
                b'{' | b'(' | b'[' => {
                    depth += 1;
                    if bytes[at] == b'(' && at > first && ends_with_import(&bytes[..at]) {
                        self.cursor.move_to(at + 1);
                        if self.cursor.at_string() {
                            self.request(false)?;
                        }
                    }
                    at + 1
                }
                _ => {
                    depth = depth.checked_sub(1)?;
                    at + 1
                }
            };
            if depth == 0 {
                self.cursor.move_to(end);
                return Some(());
            }
            stops.skip_to(end);
        }
    }
}

/// A comma may part the variables of one statement.
fn precedes_name(word: &str) -> bool {
    matches!(
        word,
        "," | "interface" | "type" | "var" | "let" | "const" | "function" | "class" | "enum" | "namespace" | "module"
    )
}

/// After the `a` of `import a = b.c`.
fn is_alias(cursor: &mut Cursor) -> bool {
    cursor.eat(b'=') && !cursor.is_word("require")
}

fn ends_with_import(before: &[u8]) -> bool {
    let rest = before.strip_suffix(b"import");
    rest.is_some_and(|rest| rest.last().is_none_or(|&byte| !WORD_BYTES[usize::from(byte)]))
}

#[cfg(test)]
mod tests {
    use crate::base::FileId;
    use crate::base::stack::on_large_stack;
    use crate::bind::SharedFile;
    use crate::program::Summary;
    use crate::syntax::{Language, Reading};

    fn check(text: &str, requests: &[&str], globals: &[&str], modules: &[&str], augments: bool) {
        let summary = Summary::of_declarations(text).expect(text);
        assert_eq!(summary.requests.iter().map(|it| &*it.specifier).collect::<Vec<_>>(), requests);
        assert_eq!(summary.globals.iter().map(|it| &**it).collect::<Vec<_>>(), globals);
        assert_eq!(summary.modules.iter().map(|it| &**it).collect::<Vec<_>>(), modules);
        assert_eq!(summary.augments, augments);
    }

    #[test]
    fn a_script_declares_globals_and_modules() {
        let text = "/** no { */ declare var a: '}', b: { no: 1 } // no
            declare module 'm' { import x from 'x'; export class No {} global { type C = `${'}'}{` } }";
        check(text, &["x"], &["C", "a", "b"], &["m"], false);
    }

    #[test]
    fn a_module_declares_only_what_it_says() {
        let text = "interface No { a: import('a').A } export * from 'b'; import c = require('c'); import 'd';
            export as namespace E; declare global { var f: typeof import('f') } declare module 'g' {}";
        check(text, &["a", "b", "c", "d", "f", "g"], &["E", "f"], &["g"], true);
    }

    #[test]
    fn an_alias_or_an_import_type_makes_no_module() {
        check("import a = b.c; type D = import('d').D", &["d"], &["a", "D"], &[], false);
    }

    #[test]
    fn finds_what_the_parser_finds_in_the_types_of_node() {
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/node_modules/@types/node")).unwrap();
        for path in folder.map(|entry| entry.unwrap().path()).filter(|path| path.extension() == Some("ts".as_ref())) {
            let text = std::fs::read_to_string(&path).unwrap();
            let Some(glanced) = Summary::of_declarations(&text) else { continue };
            let bind = || SharedFile::new(FileId(0), text, Language::of("a.d.ts"), Reading::Skim, false);
            let parsed = on_large_stack(|| Summary::of(bind().file()));
            assert_eq!(glanced.requests, parsed.requests, "{path:?}");
            assert!(parsed.globals.iter().all(|name| glanced.globals.contains(name)), "{path:?}");
            assert!(parsed.modules.iter().all(|name| glanced.modules.contains(name)), "{path:?}");
        }
    }

    #[test]
    fn gives_up_on_what_it_cannot_follow() {
        let texts = ["interface A {", "}", r"declare var \u0061", "declare var é", "import 'a' with { type: 'json' }"];
        for text in texts {
            assert_eq!(Summary::of_declarations(text), None, "{text}");
        }
    }
}
