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

/// The result as one string: the code, then the rest as values that `lib/transpile.js` takes from its end. V8 cuts a
/// string faster than it parses JSON, and much faster than napi builds objects.
fn pack(model: Model, options: &EmitOptions) -> String {
    let Printed { code, map } = print(&model, &Layout::beside_source(&model.file_name, options));
    let mut packed = Packed(code);
    for it in model.diagnostics.iter().rev() {
        [it.column, it.line, it.end, it.start].into_iter().for_each(|number| packed.number(number as usize));
        packed.text(it.help.as_deref().unwrap_or_default());
        packed.text(&it.message);
        packed.number(usize::from(it.severity == Severity::Error));
        packed.text(it.code);
    }
    packed.text(model.diagnostics.first().map_or("", |it| &it.file_name));
    packed.number(model.diagnostics.len());
    let imports = model.distinct_specifiers();
    imports.iter().rev().for_each(|specifier| packed.text(specifier));
    packed.number(imports.len());
    packed.text(map.as_deref().unwrap_or_default());
    packed.0
}

/// A stack of values, the last of which is read first.
struct Packed(String);

impl Packed {
    /// In base 64, a character for each digit. All but the first have 64 added.
    fn number(&mut self, number: usize) {
        let is_first = number < 64;
        if !is_first {
            self.number(number / 64);
        }
        self.0.push(char::from((number % 64) as u8 + if is_first { 0 } else { 64 }));
    }

    /// With its length in UTF-16 units after it.
    fn text(&mut self, text: &str) {
        self.0.push_str(text);
        self.number(if text.is_ascii() { text.len() } else { text.encode_utf16().count() });
    }
}
