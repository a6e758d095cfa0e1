//! Prepares the addon's link step, and embeds the standard library of the pinned `typescript` package.
//!
//! The library is written without comments and cut into pieces, one for each name in each file, so that a run parses
//! only what it asks for. Each piece is deflated alone. `src/program/standard.rs` reads the result.

use flate2::{Compress, Compression, FlushCompress, Status};
use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    napi_build::setup();

    let package = PathBuf::from(env::var("CARGO_MANIFEST_DIR").unwrap()).join("node_modules/typescript");
    println!("cargo::rerun-if-changed={}", package.join("package.json").display());
    let (deflated, index) = embed(&package.join("lib"));
    let out = PathBuf::from(env::var("OUT_DIR").unwrap());
    fs::write(out.join("standard.bin"), deflated).unwrap();
    fs::write(out.join("standard.rs"), index).unwrap();
}

fn read(path: &Path) -> String {
    let advice = "the standard library comes from the `typescript` package, so run `npm install` first";
    fs::read_to_string(path).unwrap_or_else(|error| panic!("cannot read {}: {error}; {advice}", path.display()))
}

/// All the pieces, and the Rust tables that index them.
fn embed(folder: &Path) -> (Vec<u8>, String) {
    let compiler = read(&folder.join("typescript.js"));
    let options = lib_options(&compiler);
    // A file's place among these is its bit in a set, and the order in which its declarations merge.
    let files: Vec<&str> = options.iter().filter(|(name, file)| *file == file_of(name)).map(|it| it.1).collect();
    assert!(files.len() <= 128, "a set of library files must fit in 128 bits");

    let (mut deflated, mut pieces, mut names) = (Vec::new(), String::new(), Vec::new());
    let (mut count, mut deflater) = (0, Compress::new(Compression::best(), false));
    for (bit, file) in files.iter().enumerate() {
        for (declared, piece) in split(&without_comments(&read(&folder.join(file)))) {
            names.extend(declared.into_iter().map(|name| (name.len(), name.to_owned(), count)));
            let (start, length) = (deflated.len(), piece.len());
            deflated.reserve(length + 64);
            deflater.reset();
            assert_eq!(
                deflater.compress_vec(piece.as_bytes(), &mut deflated, FlushCompress::Finish).unwrap(),
                Status::StreamEnd
            );
            let has_value =
                piece.lines().any(|line| line.starts_with("declare ") && !line.starts_with("declare type "));
            write!(pieces, "Piece {{ start: {start}, length: {length}, lib: {bit}, may_have_value: {has_value} }},")
                .unwrap();
            count += 1;
        }
    }
    names.sort();

    let mut index = format!("const PIECE_COUNT: usize = {count};\nstatic PIECES: &[Piece] = &[{pieces}];\n");
    writeln!(index, "const NAME_COUNT: usize = {};", names.chunk_by(|a, b| a.1 == b.1).count()).unwrap();
    let mut all_names = String::new();
    index.push_str("static ENTRIES: &[Entry] = &[");
    for (length, name, piece) in names {
        if !all_names.ends_with(&name) {
            all_names.push_str(&name);
        }
        write!(index, "Entry {{ start: {}, length: {length}, piece: {piece} }},", all_names.len() - length).unwrap();
    }
    write!(index, "];\nstatic NAMES: &str = {all_names:?};\nstatic LIBS: &[(&str, u128)] = &[").unwrap();
    for (name, set) in lib_sets(folder, &options, &files) {
        write!(index, "({name:?}, {set:#x}),").unwrap();
    }
    (deflated, index + "];\n")
}

fn file_of(name: &str) -> String {
    format!("lib.{name}.d.ts")
}

/// Each value of the option `lib` with its file, in the compiler's order.
fn lib_options(compiler: &str) -> Vec<(&str, &str)> {
    let (_, rest) = compiler.split_once("var libEntries = [").expect("typescript.js lists its libraries");
    let strings: Vec<&str> = rest[..rest.find("];").unwrap()].split('"').skip(1).step_by(2).collect();
    strings.chunks(2).map(|pair| (pair[0], pair[1])).collect()
}

/// The files that each value of `lib`, and each target's default, brings in.
fn lib_sets(folder: &Path, options: &[(&str, &str)], files: &[&str]) -> BTreeMap<String, u128> {
    let mut starts: Vec<(String, String)> =
        options.iter().map(|(name, file)| ((*name).into(), (*file).into())).collect();
    starts.extend([("es5.full".into(), "lib.d.ts".into()), ("es2015.full".into(), file_of("es6"))]);
    let defaults = options.iter().map(|(name, _)| format!("{name}.full")).map(|name| (name.clone(), file_of(&name)));
    starts.extend(defaults.filter(|(_, file)| folder.join(file).exists()));

    let references_of = |file: &str| -> Vec<&str> {
        let text = read(&folder.join(file));
        let names = text.lines().filter_map(|line| line.strip_prefix("/// <reference lib=\"")?.split('"').next());
        names.map(|name| options.iter().find(|it| it.0 == name).expect("a library names a known one").1).collect()
    };
    let references: Vec<Vec<&str>> = files.iter().map(|file| references_of(file)).collect();
    let set_of = |start: &str| {
        let mut next = if files.contains(&start) { vec![start] } else { references_of(start) };
        let mut set = 0;
        while let Some(file) = next.pop() {
            let bit = files.iter().position(|it| *it == file).unwrap();
            if set & 1 << bit == 0 {
                set |= 1 << bit;
                next.extend(&references[bit]);
            }
        }
        set
    };
    starts.into_iter().map(|(name, file)| (name, set_of(&file))).collect()
}

/// Empty lines go too.
fn without_comments(mut rest: &str) -> String {
    let mut code = String::new();
    while let Some(at) = rest.find(['/', '"', '\'', '`']) {
        code.push_str(&rest[..at]);
        rest = &rest[at..];
        let end = if let Some(comment) = rest.strip_prefix("/*") {
            comment.find("*/").unwrap() + 4
        } else if rest.starts_with("//") {
            rest.find('\n').unwrap_or(rest.len())
        } else {
            let end = rest[1..].find(&rest[..1]).unwrap() + 2;
            code.push_str(&rest[..end]);
            end
        };
        rest = &rest[end..];
    }
    code.push_str(rest);
    code.lines().map(str::trim_end).filter(|line| !line.is_empty()).flat_map(|line| [line, "\n"]).collect()
}

/// The pieces of a file, each with the globals that it declares. A statement starts on a line that is not indented.
fn split(code: &str) -> Vec<(Vec<&str>, String)> {
    // A module's `declare global` needs the declarations around it.
    if let Some((_, block)) = code.split_once("\ndeclare global {") {
        let mut names: Vec<&str> = block.lines().filter_map(|line| declared_name(line.strip_prefix("    ")?)).collect();
        names.sort_unstable();
        names.dedup();
        return vec![(names, code.to_owned())];
    }
    let (mut pieces, mut name) = (BTreeMap::<&str, String>::new(), None);
    for line in code.split_inclusive('\n') {
        assert!(!line.starts_with(char::is_alphabetic) || declared_name(line).is_some(), "unknown statement: {line}");
        name = declared_name(line).or(name);
        pieces.entry(name.expect("a library starts with a declaration")).or_default().push_str(line);
    }
    pieces.into_iter().map(|(name, piece)| (vec![name], piece)).collect()
}

fn declared_name(line: &str) -> Option<&str> {
    let line = line.strip_prefix("declare ").unwrap_or(line);
    let keywords = ["interface ", "type ", "var ", "const ", "function ", "class ", "abstract class ", "namespace "];
    let rest = keywords.iter().find_map(|keyword| line.strip_prefix(keyword))?;
    rest.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '$').next()
}
