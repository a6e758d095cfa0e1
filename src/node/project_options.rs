//! Reads and checks `BuildOptions`.

use super::entry::type_error;
use super::hook::Hook;
use super::options::{Options, as_string, entries, items};
use crate::project::config::compiler;
use crate::project::options::{BuildOptions, Entry, External, Format};
use crate::project::paths;
use napi::bindgen_prelude::{FromNapiValue, Object};
use napi::{Result, Unknown, ValueType};
use serde_json::Value;

/// `process_cwd` comes from JavaScript, where a worker thread or a test may have its own idea of it.
pub fn read(options: &mut Options, process_cwd: &str) -> Result<(BuildOptions, Option<Hook>)> {
    let process_cwd = paths::absolute("/", process_cwd);
    let mut compiler_options = read_compiler_options(options)?;
    // These win over the config. `emit` reports a wrong one.
    for name in compiler::NAMES.into_iter().chain(["newLine"]) {
        if let Some(value) = options.peek(name) {
            compiler_options.extend(read_json(value, 1)?.map(|json| (name.to_owned(), json)));
        }
    }
    let has_comments_option = has_comments_option(options)?;
    let (emit, hook) = options.emit()?;

    let checks_all = read_check(options)?;
    let read = BuildOptions {
        cwd: paths::absolute(&process_cwd, &options.string("cwd")?.unwrap_or_default()),
        project: options.string("project")?,
        ignore_config: options.boolean("ignoreConfig")?.unwrap_or_default(),
        include: options.strings("include")?.unwrap_or_default(),
        entries: read_entries(options)?,
        root_dir: options.string("rootDir")?,
        out_dir: options.string("outDir")?,
        declaration_dir: options.string("declarationDir")?,
        project_references: options.boolean("projectReferences")?.unwrap_or_default(),
        keep_aliases: options.boolean("rewriteAliases")? == Some(false),
        rewrite_extensions: options.boolean("rewriteExtensions")?.unwrap_or_default(),
        alias: options.record("alias")?.unwrap_or_default(),
        redirects: Default::default(),
        bundle: options.boolean("bundle")?.unwrap_or_default(),
        format: options.choice("format", &[("esm", Format::Esm), ("cjs", Format::Cjs)])?,
        external: read_external(options)?,
        inline: options.strings("inline")?.unwrap_or_default(),
        modules: options.record("modules")?.map_or(Ok(Vec::new()), |record| named_entries("modules", record))?,
        write: options.boolean("write")?.filter(|_| !checks_all).or(checks_all.then_some(false)),
        has_explicit_globals: options.choice("globals", &[("all", false), ("explicit", true)])?.unwrap_or_default(),
        force: options.boolean("force")?.unwrap_or_default(),
        clean: options.boolean("clean")?.unwrap_or_default(),
        omits_text: false,
        emit,
        compiler_options,
        has_comments_option,
    };
    match conflict(&read) {
        Some(message) => Err(type_error(message)),
        None => Ok((read, hook)),
    }
}

fn conflict(options: &BuildOptions) -> Option<&'static str> {
    Some(if options.bundle && !options.has_entries() {
        "option \"bundle\" needs \"entries\""
    } else if !options.modules.is_empty() && !options.entries.is_empty() {
        "option \"modules\" names its own entries, so it cannot go with \"entries\""
    } else if !options.inline.is_empty() && !options.is_bundled() {
        "option \"inline\" needs \"bundle\" or \"modules\""
    } else if options.has_explicit_globals && options.modules.is_empty() {
        "option \"globals\" needs \"modules\""
    } else if options.ignore_config && options.project.is_some() {
        "option \"ignoreConfig\" cannot go with \"project\""
    } else {
        return None;
    })
}

/// Whether nothing is to be written. `lib/check.js` and `lib/report/` do the rest for `check` and `report`.
fn read_check(options: &mut Options) -> Result<bool> {
    let report = options.string("report")?;
    if report.as_deref().is_some_and(str::is_empty) {
        return Err(type_error("option \"report\" must name a file"));
    }
    let Some(value) = options.value("check") else { return Ok(false) };
    let checks_all = match as_string(value)?.as_deref() {
        Some("report") if report.is_some() => return Ok(false),
        Some("report") => return Err(type_error("option \"check\" is \"report\", so it needs the option \"report\"")),
        _ if value.get_type()? == ValueType::Boolean => bool::from_unknown(value)?,
        _ => return Err(options.wrong("check", "true, false or \"report\"", value)),
    };
    if checks_all && options.peek("clean").is_some_and(|clean| bool::from_unknown(clean).unwrap_or(false)) {
        return Err(type_error("option \"check\" cannot go with \"clean\""));
    }
    Ok(checks_all)
}

fn has_comments_option(options: &Options) -> Result<bool> {
    let jsdoc = options.peek("jsdoc").map(entries).transpose()?.flatten();
    Ok(jsdoc.is_some_and(|jsdoc| jsdoc.iter().any(|(name, _)| name == "comments")))
}

fn read_entries(options: &mut Options) -> Result<Vec<Entry>> {
    let Some(value) = options.peek("entries") else {
        // Asking for it puts its name among the known ones.
        options.value("entries");
        return Ok(Vec::new());
    };
    if items(value)?.is_some() {
        let list = options.strings("entries")?.filter(|list| !list.is_empty()).ok_or_else(|| empty("entries"))?;
        return Ok(list.into_iter().map(|path| Entry { name: None, path }).collect());
    }
    if entries(value)?.is_none() {
        return Err(options.wrong("entries", "an array or an object of strings", value));
    }
    named_entries("entries", options.record("entries")?.unwrap_or_default())
}

fn named_entries(option: &str, record: Vec<(String, String)>) -> Result<Vec<Entry>> {
    let entries: Vec<_> = record.into_iter().map(|(name, path)| Entry { name: Some(name), path }).collect();
    if entries.is_empty() { Err(empty(option)) } else { Ok(entries) }
}

fn empty(option: &str) -> napi::Error {
    type_error(format!("option \"{option}\" must name at least one file"))
}

fn read_external(options: &mut Options) -> Result<Vec<External>> {
    let Some(value) = options.value("external") else { return Ok(Vec::new()) };
    let list = items(value)?.ok_or_else(|| options.wrong("external", "an array of strings and RegExps", value))?;
    let read = |(index, item): (usize, Unknown)| match as_string(item)? {
        Some(name) => Ok(External::Name(name)),
        None => {
            read_pattern(item).ok_or_else(|| options.wrong(&format!("external[{index}]"), "a string or a RegExp", item))
        }
    };
    list.into_iter().enumerate().map(read).collect()
}

/// It is compiled again here, so that no pool thread has to ask JavaScript.
fn read_pattern(value: Unknown) -> Option<External> {
    let object = Object::from_unknown(value).ok().filter(|_| value.get_type().ok() == Some(ValueType::Object))?;
    let [source, flags] = ["source", "flags"].map(|key| object.get::<String>(key).ok().flatten());
    regress::Regex::with_flags(&source?, flags?.as_str()).ok().map(External::Pattern)
}

fn read_compiler_options(options: &mut Options) -> Result<Vec<(String, Value)>> {
    let Some(value) = options.value("compilerOptions") else { return Ok(Vec::new()) };
    let record = entries(value)?.ok_or_else(|| options.wrong("compilerOptions", "an object", value))?;
    let read = |(name, value): (String, Unknown)| match read_json(value, 3)? {
        Some(json) => Ok((name, json)),
        None => Err(options.wrong(&format!("compilerOptions.{name}"), "a value as in tsconfig.json", value)),
    };
    record.into_iter().map(read).collect()
}

/// `depth` ends a value that holds itself.
fn read_json(value: Unknown, depth: u8) -> Result<Option<Value>> {
    Ok(match value.get_type()? {
        ValueType::Null => Some(Value::Null),
        ValueType::Boolean => Some(bool::from_unknown(value)?.into()),
        ValueType::Number => Some(f64::from_unknown(value)?.into()),
        ValueType::String => as_string(value)?.map(Value::String),
        ValueType::Object if depth > 0 => match (items(value)?, entries(value)?) {
            (Some(list), _) => list.into_iter().map(|item| read_json(item, depth - 1)).collect::<Result<_>>()?,
            (_, record) => {
                let member = |(key, item)| Ok(read_json(item, depth - 1)?.map(|json| (key, json)));
                record.into_iter().flatten().map(member).collect::<Result<Option<_>>>()?.map(Value::Object)
            }
        },
        _ => None,
    })
}
