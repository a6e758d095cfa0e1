//! `transpile` and `transpileAsync`. `lib/transpile.js` is the other half of each.

use super::entry::{Value, guard, spawn};
use super::hook::Hook;
use super::options::{Options, is_absent};
use super::source::Source;
use super::text::create_string;
use crate::base::diagnostics::Severity;
use crate::base::model::Model;
use crate::base::options::EmitOptions;
use crate::print::{Layout, Printed, print};
use napi::{Env, Result, Unknown};
use napi_derive::napi;

#[napi]
pub fn transpile(
    env: &Env,
    source: Unknown,
    file_name: String,
    options: Unknown,
    is_latin1: Option<bool>,
) -> Result<Value> {
    guard(env, || {
        let (options, hook) = read_options(options)?;
        let mut model = Source::read(env, source, is_latin1 == Some(true))?.declare(&file_name, &options);
        if let Some(hook) = hook {
            hook.run(env, &mut model)?;
        }
        create_string(env, &pack(model, &options))
    })
}

#[napi]
pub fn transpile_async(
    env: &Env,
    source: Unknown,
    file_name: String,
    options: Unknown,
    is_latin1: Option<bool>,
) -> Result<Value> {
    guard(env, || {
        let (options, hook) = read_options(options)?;
        let source = Source::read(env, source, is_latin1 == Some(true))?;
        let Some(hook) = hook else {
            let work = move || pack(source.declare(&file_name, &options), &options);
            return spawn(env, work, |env, packed| create_string(env, &packed));
        };
        let work = move || (source.declare(&file_name, &options), options);
        spawn(env, work, move |env, (mut model, options)| {
            hook.run(env, &mut model)?;
            create_string(env, &pack(model, &options))
        })
    })
}

fn read_options(value: Unknown) -> Result<(EmitOptions, Option<Hook>)> {
    if is_absent(value)? {
        return Ok((EmitOptions::default(), None));
    }
    let mut options = Options::new(value)?;
    // JavaScript has passed its value as an argument. This checks its type.
    options.string("fileName")?;
    let emit = options.emit()?;
    options.finish()?;
    Ok(emit)
}

/// The result as one string: the code, the diagnostics' texts, then a line of JSON. V8 parses JSON faster than napi
/// builds objects, and cuts a string faster still.
fn pack(model: Model, options: &EmitOptions) -> String {
    let Printed { mut code, map } = print(&model, &Layout::beside_source(&model.file_name, options));
    let mut append = |text: &str| {
        code.push_str(text);
        (if text.is_ascii() { text.len() } else { text.encode_utf16().count() }) as u32
    };
    // Last first, as they are cut off.
    let numbers = model.diagnostics.iter().rev().map(|it| {
        let [help, message, code] = [it.help.as_deref().unwrap_or_default(), &it.message, it.code].map(&mut append);
        [code, message, help, u32::from(it.severity == Severity::Error), it.start, it.end, it.line, it.column]
    });
    let mut numbers: Vec<_> = numbers.collect();
    numbers.reverse();
    let mut packed = code.into_bytes();
    packed.push(b'\n');
    let file_name = model.diagnostics.first().map(|it| &it.file_name);
    let rest = (model.distinct_specifiers(), numbers.as_flattened(), map, file_name);
    serde_json::to_writer(&mut packed, &rest).expect("strings and numbers are always JSON");
    // SAFETY: the code was a string, and JSON is UTF-8.
    unsafe { String::from_utf8_unchecked(packed) }
}
