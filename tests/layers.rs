//! Each top-level module of the crate uses only those before it.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 16] = [
    "base",
    "decode",
    "syntax",
    "jsdoc",
    "components",
    "bind",
    "docs",
    "program",
    "types",
    "engine",
    "lower",
    "link",
    "print",
    "bundle",
    "project",
    "node",
];

/// The names that `lib.rs` declares, which stand on `link` and `print`.
const ENTRY_POINTS: [&str; 4] = ["transpile", "declare", "finish", "Transpiled"];

#[test]
fn no_use_runs_upward() {
    let mut upward = Vec::new();
    for (own, path, code) in sources() {
        for name in used_modules(&code) {
            let used = rank(if ENTRY_POINTS.contains(&name) { "bundle" } else { name });
            if used > own {
                upward.push(format!("{} uses crate::{name}", path.display()));
            }
        }
    }
    assert_eq!(upward, [""; 0]);
}

#[test]
fn nothing_after_bind_allocates_in_a_files_arena() {
    let allocates = |(own, _, code): &(usize, PathBuf, String)| *own > rank("bind") && code.contains("parsed.arena()");
    assert_eq!(
        sources().into_iter().filter(allocates).map(|(_, path, _)| path).collect::<Vec<_>>(),
        Vec::<PathBuf>::new()
    );
}

#[test]
fn a_list_of_uses_is_read_to_its_end() {
    assert_eq!(used_modules("use crate::{a::{x, y}, b};\nlet _ = crate::c::z(1, 2);"), ["a", "b", "c"]);
}

fn rank(module: &str) -> usize {
    LAYERS.iter().position(|layer| *layer == module).unwrap_or_else(|| panic!("`{module}` has no place in LAYERS"))
}

/// Each file with its layer, and without its comments.
fn sources() -> Vec<(usize, PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut pending, mut found) = (vec![root.clone()], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let top = path.strip_prefix(&root).unwrap().iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
        if path.extension().is_some_and(|it| it == "rs") && !matches!(top, "lib" | "allocator") {
            let text = fs::read_to_string(&path).unwrap();
            let code: Vec<&str> = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
            found.push((rank(top), path.clone(), code.join("\n")));
        }
    }
    found
}

/// The word after each `crate::`, or the first word of each item in the braces after it.
fn used_modules(code: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for rest in code.split("crate::").skip(1) {
        names.push(first_word(rest));
        let mut depth = 0;
        for (at, byte) in rest.bytes().enumerate() {
            depth += i32::from(byte == b'{') - i32::from(byte == b'}');
            match (depth, byte) {
                (..=0, _) => break,
                (1, b'{' | b',') => names.push(first_word(&rest[at + 1..])),
                _ => {}
            }
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

fn first_word(text: &str) -> &str {
    text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
}
