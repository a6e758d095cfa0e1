//! `transpile` and `transpileAsync`. `lib/transpile.js` is the other half of each.

use super::entry::{Value, guard, spawn, type_error};
use super::options::{Options, describe};
use super::text::{create_string, read_string, string_length};
use crate::decode::{Decoded, MAX_SOURCE_SIZE, decode};
use crate::diagnostics::Diagnostic;
use crate::model::Model;
use crate::options::EmitOptions;
use napi::bindgen_prelude::{FromNapiValue, Uint8ArraySlice};
use napi::{Env, Result, Unknown, ValueType};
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

fn read_options(value: Unknown) -> Result<(EmitOptions, Option<super::hook::Hook>)> {
    if super::options::is_absent(value)? {
        return Ok((EmitOptions::default(), None));
    }
    let mut options = Options::new(value)?;
    // JavaScript has passed its value as an argument. This checks its type.
    options.string("fileName")?;
    let emit = options.emit()?;
    options.finish()?;
    Ok(emit)
}

/// A copy, because another thread may write to a `Uint8Array` while it is read.
enum Source {
    Text(String),
    Bytes(Vec<u8>),
    TooLarge,
}

impl Source {
    fn read(env: &Env, value: Unknown) -> Result<Self> {
        if value.get_type()? == ValueType::String {
            let length = string_length(env, value)?;
            if length > MAX_SOURCE_SIZE {
                return Ok(Source::TooLarge);
            }
            let mut text = String::new();
            read_string(env, value, length, &mut text)?;
            return Ok(if text.len() > MAX_SOURCE_SIZE { Source::TooLarge } else { Source::Text(text) });
        }
        match Uint8ArraySlice::from_unknown(value) {
            Ok(bytes) if bytes.len() > MAX_SOURCE_SIZE => Ok(Source::TooLarge),
            Ok(bytes) => Ok(Source::Bytes(bytes.to_vec())),
            Err(_) => Err(type_error(format!("source must be a string or a Uint8Array, not {}", describe(value)))),
        }
    }

    fn declare(&self, file_name: &str, options: &EmitOptions) -> Model {
        let Decoded { text, problem } = match self {
            Source::Text(text) => Decoded { text: text.into(), problem: None },
            Source::Bytes(bytes) => decode(bytes),
            Source::TooLarge => Decoded::too_large(),
        };
        let mut model = crate::declare(&text, file_name, options);
        if let Some(problem) = problem {
            let diagnostic = problem.in_file(file_name, &text);
            let index = model.diagnostics.partition_point(|other| other.start < diagnostic.start);
            model.diagnostics.insert(index, diagnostic);
        }
        model
    }
}

/// The result as one string: a line of JSON, then the code. V8 parses JSON faster than napi builds objects.
fn pack(model: Model, options: &EmitOptions) -> String {
    #[derive(serde::Serialize)]
    struct Head<'r> {
        code: u8,
        #[serde(skip_serializing_if = "Option::is_none")]
        map: Option<&'r str>,
        diagnostics: &'r [Diagnostic],
        imports: &'r [String],
    }

    let result = crate::finish(model, options);
    let head = Head { code: 0, map: result.map.as_deref(), diagnostics: &result.diagnostics, imports: &result.imports };
    let mut packed = serde_json::to_string(&head).expect("strings and numbers are always JSON");
    packed.extend(["\n", &result.code]);
    packed
}
