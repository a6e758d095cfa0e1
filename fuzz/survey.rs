//! Declares every source file under some folders, with the skim and without, and lists what goes wrong.
//!
//! Usage: `cargo run --profile quick --example survey -- node_modules`

#[path = "../tests/support/mod.rs"]
mod support;

use jsdoc_dts::syntax::{Language, skim_gives_up_at};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use support::{Verdict, judge};

const EXTENSIONS: [&str; 8] = ["js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx"];

fn main() -> std::io::Result<ExitCode> {
    let mut files = Vec::new();
    for argument in std::env::args().skip(1) {
        collect(Path::new(&argument), &mut files)?;
    }
    files.sort();
    let mut counts = BTreeMap::from([("files", files.len())]);
    for path in files {
        let (name, bytes) = (path.to_string_lossy(), std::fs::read(&path)?);
        let source = String::from_utf8_lossy(&bytes);
        let verdict = std::panic::catch_unwind(|| judge(&source, &name, &Default::default())).ok();
        let (kind, detail) = match &verdict {
            None => ("panics", "panic".to_owned()),
            Some(it @ Verdict::Invalid(_)) => ("invalid sources", it.to_string()),
            Some(it @ Verdict::SkimDiffers(..)) => ("differences", it.to_string()),
            Some(it @ Verdict::Unparsable(..)) => ("unparsable outputs", it.to_string()),
            Some(Verdict::Sound) => match skim_gives_up_at(&source, Language::of(&name)) {
                Some(at) => {
                    ("read whole", format!("read whole: {at}: {:?}", format!("{:.60}", &source[at as usize..])))
                }
                None => continue,
            },
        };
        println!("{name}: {detail}");
        *counts.entry(kind).or_default() += 1;
    }
    println!("{counts:?}");
    let has_faults = ["panics", "differences", "unparsable outputs"].iter().any(|kind| counts.contains_key(kind));
    Ok(if has_faults { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

/// Follows no link to a folder but the ones given, since links may form a cycle.
fn collect(path: &Path, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
    if path.is_file() {
        let is_source = path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension == *known));
        files.extend(is_source.then(|| path.to_owned()));
        return Ok(());
    }
    for entry in std::fs::read_dir(path)? {
        let entry = entry?;
        if !entry.file_type()?.is_symlink() {
            collect(&entry.path(), files)?;
        }
    }
    Ok(())
}
