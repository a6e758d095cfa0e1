//! The addon's steps of `fix()`. `lib/fix/index.js` runs tsc between them.

use super::entry::{Value, guard, spawn};
use super::options::Options;
use super::project::with_native_paths;
use super::project_options;
use crate::project::{fix, paths};
use napi::bindgen_prelude::FromNapiValue;
use napi::{Env, Error, Result, Unknown, ValueType};
use napi_derive::napi;
use serde_json::json;
use std::sync::{Arc, Mutex, PoisonError};

#[napi]
pub struct Fixer(Arc<Mutex<fix::Fixer>>);

#[napi]
pub fn open_fixer(env: &Env, options: Unknown, cwd: String) -> Result<Fixer> {
    guard(env, || {
        let mut reader = Options::new(options)?;
        let (mut options, _) = project_options::read(&mut reader, &cwd)?;
        // A fix writes no docs.
        options.emit.jsdoc.has_transform = false;
        let is_dry_run = reader.boolean("dryRun")?.unwrap_or_default();
        check_options_of_javascript(&mut reader)?;
        reader.finish()?;
        Ok(Fixer(Arc::new(Mutex::new(fix::Fixer::new(options, is_dry_run)))))
    })
}

/// `verify()` takes the options of `fix()`, but for `dryRun`.
#[napi]
pub fn check_verify_options(env: &Env, options: Unknown, cwd: String) -> Result<()> {
    guard(env, || {
        let mut reader = Options::new(options)?;
        project_options::read(&mut reader, &cwd)?;
        check_options_of_javascript(&mut reader)?;
        reader.finish()
    })
}

fn check_options_of_javascript(reader: &mut Options) -> Result<()> {
    reader.string("typescript")?;
    let kinds = [
        ("timeout", ValueType::Number, "a number above 0"),
        ("memory", ValueType::Number, "a number above 0"),
        ("onProgress", ValueType::Function, "a function"),
        ("signal", ValueType::Object, "an AbortSignal"),
    ];
    for (name, kind, expected) in kinds {
        let Some(value) = reader.value(name) else { continue };
        let is_in_range = || f64::from_unknown(value).is_ok_and(|number| number > 0.0 && number.is_finite());
        if value.get_type()? != kind || kind == ValueType::Number && !is_in_range() {
            return Err(reader.wrong(name, expected, value));
        }
    }
    Ok(())
}

fn read_run(json: &str) -> Result<fix::Run> {
    serde_json::from_str(json).map_err(|error| Error::from_reason(error.to_string()))
}

/// Each step returns a promise.
#[napi]
impl Fixer {
    /// As JSON: the project's folder, the config for tsc and the sources, or `null`.
    #[napi]
    pub fn ask(&self, env: &Env, temporary: String) -> Result<Value> {
        self.step(env, move |fixer| {
            let question = fixer.ask(paths::absolute("/", &temporary));
            json!(question.map(|(folder, config, sources)| json!({ "folder": paths::to_native(&folder), "config": config, "sources": sources })))
                .to_string()
        })
    }

    #[napi]
    pub fn accepts(&self, env: &Env, version: String) -> Result<Value> {
        self.step(env, move |fixer| fixer.accepts(&version))
    }

    /// From a [`fix::Run`] to the paths and texts of the files that would change, both as JSON.
    #[napi]
    pub fn propose(&self, env: &Env, run: String) -> Result<Value> {
        let run = read_run(&run)?;
        self.step(env, move |fixer| json!(fixer.propose(&run)).to_string())
    }

    /// From a [`fix::Run`] to a [`fix::FixResult`], both as JSON.
    #[napi]
    pub fn apply(&self, env: &Env, run: String) -> Result<Value> {
        let run = read_run(&run)?;
        self.step(env, move |fixer| {
            let mut result = fixer.apply(&run);
            result.diagnostics = with_native_paths(result.diagnostics);
            result.edits.iter_mut().for_each(|edit| edit.file_name = paths::to_native(&edit.file_name));
            json!(result).to_string()
        })
    }

    /// Frees the models now, not when the collector gets round to it.
    #[napi]
    pub fn close(&self, env: &Env) -> Result<Value> {
        self.step(env, |fixer| *fixer = fix::Fixer::new(Default::default(), true))
    }
}

impl Fixer {
    fn step<T>(&self, env: &Env, work: impl FnOnce(&mut fix::Fixer) -> T + Send + 'static) -> Result<Value>
    where
        T: napi::bindgen_prelude::ToNapiValue + Send + 'static,
    {
        let fixer = self.0.clone();
        let locked = move || work(&mut fixer.lock().unwrap_or_else(PoisonError::into_inner));
        guard(env, || spawn(env, locked, |_, result| Ok(result)))
    }
}
