//! Problems with a config, with the layout of a project, and with reading and writing its files.

use super::Problem;
use crate::base::Span;
use std::io;

fn error(code: &'static str, message: impl Into<String>) -> Problem {
    Problem::error(code, Span::default(), message)
}

fn warning(code: &'static str, message: impl Into<String>) -> Problem {
    Problem::warning(code, Span::default(), message)
}

pub fn config_not_found() -> Problem {
    error("config-not-found", "there is no tsconfig.json or jsconfig.json here")
        .help("name a config with -p, or name the sources: jsdoc-dts src --outDir dist")
}

pub fn config_syntax(span: Span, cause: &str) -> Problem {
    Problem::error("invalid-config", span, format!("the config is not valid JSON: {}", cause.to_lowercase()))
}

pub fn config_type(name: &str, expected: &str) -> Problem {
    error("invalid-config", format!("`{name}` must be {expected}"))
}

pub fn config_base_not_found(name: &str) -> Problem {
    error("config-not-found", format!("cannot find `{name}`, which this config extends"))
        .help("correct the path, or install the package")
}

pub fn config_cycle(key: &str, name: &str) -> Problem {
    error("invalid-config", format!("`{key}` goes round in a circle through `{name}`"))
}

pub fn no_emit() -> Problem {
    warning("no-emit", "nothing was written, because the config sets `noEmit`")
        .help("pass --noEmit false, or `write: true` to build()")
}

pub fn out_file() -> Problem {
    warning("unsupported-option", "`outFile` is ignored: each source gets a declaration file of its own")
        .help("for one file, use --bundle or --modules")
}

pub fn no_inputs(has_javascript: bool) -> Problem {
    error("no-inputs", "there are no source files to declare").help(if has_javascript {
        "JavaScript files count only with \"allowJs\": true in the config, or --allowJs"
    } else {
        "check the paths given, and `files`, `include` and `exclude` in the config"
    })
}

pub fn only_references() -> Problem {
    warning("no-inputs", "this config has no files of its own, only references").help("build those with -b")
}

pub fn root_dir_changed(old_root: &str) -> Problem {
    let message = format!(
        "the output mirrors the config's folder, as in TypeScript 6; TypeScript 5.9 would have mirrored `{old_root}`"
    );
    warning("default-root-dir", message)
        .help(format!("set \"rootDir\" to \"{old_root}\" for the old layout, or to \".\""))
}

pub fn outside_root(root: &str) -> Problem {
    error("outside-root", format!("this file is not under the root `{root}`, so it has no place in the output folder"))
        .help("set `rootDir` to a folder that holds every source")
}

pub fn not_copied(span: Span, specifier: &str) -> Problem {
    let message = format!("`{specifier}` lies outside the root, so it is not copied and the output cannot find it");
    Problem::warning("outside-root", span, message).help("move the file under `rootDir`, or widen `rootDir`")
}

pub fn unresolved_import(span: Span, specifier: &str) -> Problem {
    Problem::warning("unresolved-import", span, format!("cannot find `{specifier}`"))
        .help("correct the path, or add the file")
}

pub fn entry_not_found() -> Problem {
    error("cannot-read", "this entry is not a JavaScript, TypeScript or declaration file that exists")
}

pub fn unknown_extension() -> Problem {
    error("cannot-read", "this is not a JavaScript or TypeScript file, by its extension")
}

pub fn cannot_read(cause: &io::Error) -> Problem {
    error("cannot-read", format!("cannot be read: {}", describe(cause)))
}

pub fn cannot_write(cause: &io::Error) -> Problem {
    error("cannot-write", format!("cannot be written: {}", describe(cause)))
}

/// The help of the last `cannot-write` that is shown.
pub fn more_unwritten(count: usize) -> String {
    format!("the same goes for {count} more")
}

pub fn cannot_remove(cause: &io::Error) -> Problem {
    error("cannot-write", format!("cannot be removed: {}", describe(cause)))
}

pub fn would_overwrite_input() -> Problem {
    error("would-overwrite", "this file is an input of the build, so it was not replaced by an output")
        .help("choose another output folder, or if this is an old output, add its folder to `exclude`")
}

pub fn not_generated() -> Problem {
    warning("would-overwrite", "this file has no mark that jsdoc-dts wrote it, so it was not replaced")
        .help("delete it if it is an old output of another tool")
}

const OLD_OUTPUT_HELP: &str = "delete the old outputs of tsc; for a hand-written one, `exclude` its JavaScript file";

/// On a declaration file that stands in for `source`.
pub fn looks_generated(source: &str, others: usize) -> Problem {
    let others = if others == 0 { String::new() } else { format!("; the same goes for {others} more") };
    let message =
        format!("this looks like an old output, but it counts as hand-written, so `{source}` is not declared");
    warning("source-not-declared", message + &others).help(OLD_OUTPUT_HELP)
}

pub fn every_source_gave_way() -> Problem {
    let message = "no source was declared: each has a declaration file beside it, which counts as hand-written";
    warning("source-not-declared", message).help(OLD_OUTPUT_HELP)
}

pub fn outside_out_dir() -> Problem {
    error("cannot-write", "this output would land outside the output folder, so it was not written")
}

pub fn same_output(other: &str) -> Problem {
    error("would-overwrite", format!("this file and `{other}` would have the same declaration file"))
        .help("rename one of them")
}

pub fn internal_error(cause: &str) -> Problem {
    error("internal-error", format!("jsdoc-dts failed on this file: {cause}")).help("please report it, with the file")
}

/// The system's words, without its number.
pub(super) fn describe(cause: &io::Error) -> String {
    let text = cause.to_string();
    let mut text = text.split(" (os error").next().unwrap_or_default().trim_end_matches('.').to_owned();
    text.get_mut(..1).map(str::make_ascii_lowercase);
    text
}
