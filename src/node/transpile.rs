//! `transpile` and `transpileAsync`. `lib/transpile.js` is the other half of each.

use super::entry::{Value, guard, spawn};
use super::hook::Hook;
use super::options::{Options, is_absent};
use super::source::Source;
use super::text::create_string;
use crate::diagnostics::Diagnostic;
use crate::model::Model;
use crate::options::EmitOptions;
use napi::{Env, Result, Unknown};
use napi_derive::napi;

#[napi]
pub fn transpile(env: &Env, source: Unknown, file_name: String, options: Unknown) -> Result<Value> {
    guard(env, || {
        let (options, hook) = read_options(options)?;
        let mut model = Source::read(env, source)?.declare(&file_name, &options);
        if let Some(hook) = hook {
            hook.run(env, &mut model)?;
        }
        create_string(env, &pack(model, &options))
    })
}

#[napi]
pub fn transpile_async(env: &Env, source: Unknown, file_name: String, options: Unknown) -> Result<Value> {
    guard(env, || {
        let (options, hook) = read_options(options)?;
        let source = Source::read(env, source)?;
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

/// The result as one string: a line of JSON, then the code. V8 parses JSON faster than napi builds objects.
fn pack(model: Model, options: &EmitOptions) -> String {
    #[derive(serde::Serialize)]
    struct Head<'r> {
        /// Holds the place of the code, so that every result has the same shape.
        code: &'r str,
        #[serde(skip_serializing_if = "Option::is_none")]
        map: Option<&'r str>,
        diagnostics: &'r [Diagnostic],
        imports: &'r [String],
    }

    let result = crate::finish(model, options);
    let head =
        Head { code: "", map: result.map.as_deref(), diagnostics: &result.diagnostics, imports: &result.imports };
    let mut json = Vec::with_capacity(result.code.len() + 1024);
    serde_json::to_writer(&mut json, &head).expect("strings and numbers are always JSON");
    let mut packed = String::from_utf8(json).expect("JSON is UTF-8");
    packed.extend(["\n", &result.code]);
    packed
}
