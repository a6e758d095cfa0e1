//! A project as a JavaScript object, behind `build`, `watch` and the command. `lib/solution.js` is the other half.

use super::entry::{Value, catch_panic, guard, spawn, to_value};
use super::hook::Hook;
use super::options::Options;
use super::project_options;
use super::text::{create_output, create_string};
use crate::base::diagnostics::Diagnostic;
use crate::base::stack::on_large_stack;
use crate::project::{self, BuildResult, config, paths};
use napi::{Env, Result, Unknown};
use napi_derive::napi;
use serde_json::json;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[napi]
pub struct Project {
    pub(super) shared: Shared,
    is_cancelled: Arc<AtomicBool>,
    pub(super) hook: Option<Arc<Hook>>,
}

/// JavaScript makes one call at a time, so the lock is never waited for.
#[derive(Clone)]
pub(super) struct Shared(Arc<Mutex<project::Project>>);

impl Shared {
    pub(super) fn lock(&self) -> MutexGuard<'_, project::Project> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Checks the options. Nothing is read until the first build.
#[napi]
pub fn open_project(env: &Env, options: Unknown, cwd: String, omits_text: bool) -> Result<Project> {
    guard(env, || {
        let mut reader = Options::new(options)?;
        let (options, hook) = project_options::read(&mut reader, &cwd)?;
        reader.finish()?;
        let project = project::Project::new(project::options::BuildOptions { omits_text, ..options });
        let is_cancelled = project.is_cancelled.clone();
        Ok(Project { shared: Shared(Arc::new(Mutex::new(project))), is_cancelled, hook: hook.map(Arc::new) })
    })
}

#[napi]
impl Project {
    /// Resolves to what [`pack`] makes.
    #[napi]
    pub fn build(&self, env: &Env) -> Result<Value> {
        let (shared, later) = (self.shared.clone(), self.shared.clone());
        guard(env, || {
            let Some(hook) = self.hook.clone() else {
                let work = move || {
                    let mut project = shared.lock();
                    project.declare();
                    project.emit()
                };
                return spawn(env, work, pack);
            };
            let after_declare = move |env: &Env, ()| {
                run_hook(env, &hook, &mut later.lock())?;
                spawn(env, move || later.lock().emit(), pack)
            };
            spawn(env, move || shared.lock().declare(), after_declare)
        })
    }

    /// After a build, resolves to JSON: the sections of the API report, and whether this project writes files.
    /// `chosen` are the indexes of the public entries, or none for all.
    #[napi]
    pub fn report(&self, env: &Env, chosen: Vec<u32>) -> Result<Value> {
        let (shared, chosen) = (self.shared.clone(), chosen.into_iter().map(|it| it as usize).collect::<Vec<_>>());
        let work = move || {
            let project = shared.lock();
            let sections = project.graph().map(|graph| project::output::report::sections(graph, &chosen));
            let writes = project.graph().is_some_and(|graph| graph.files.settings.write);
            json!({ "sections": sections.unwrap_or_default(), "writes": writes }).to_string()
        };
        guard(env, || spawn(env, work, |env, json| create_string(env, &json)))
    }

    /// Resolves to whether a build could now give another result.
    #[napi]
    pub fn refresh(&self, env: &Env, hints: Vec<String>) -> Result<Value> {
        let shared = self.shared.clone();
        let hints: Vec<String> = hints.iter().map(|hint| paths::absolute("/", hint)).collect();
        guard(env, || spawn(env, move || shared.lock().refresh(&hints), |_, has_changed| Ok(has_changed)))
    }

    #[napi]
    pub fn folders_to_watch(&self, env: &Env) -> Result<String> {
        guard(env, || Ok(json!(native(&self.shared.lock().folders_to_watch())).to_string()))
    }

    /// As JSON: the configs that `-b` builds, in order, or the diagnostic that says why there is no order.
    #[napi]
    pub fn build_order(&self, env: &Env) -> Result<String> {
        guard(env, || {
            let found = config::find_config(self.shared.lock().options());
            let order = found.and_then(|path| path.map_or(Ok(Vec::new()), |path| config::build_order(&path)));
            let (configs, fault) = order.map_or_else(|fault| (Vec::new(), Some(*fault)), |order| (order, None));
            Ok(json!({ "configs": native(&configs), "diagnostics": with_native_paths(fault) }).to_string())
        })
    }

    /// After a build, as JSON: what `verify()` tells TypeScript, or `null` if the project could not be read.
    #[napi]
    pub fn question(&self, env: &Env, temporary: String) -> Result<Value> {
        let (shared, temporary) = (self.shared.clone(), paths::absolute("/", &temporary));
        let ask = move || json!(shared.lock().question(&temporary)).to_string();
        guard(env, || spawn(env, ask, |_, json| Ok(json)))
    }

    /// Ends a running build after the files that it is at.
    #[napi]
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Frees the models now. The collector cannot know how much memory hangs on this small object.
    #[napi]
    pub fn close(&self) {
        let shared = self.shared.clone();
        let free = move || on_large_stack(|| *shared.lock() = project::Project::new(Default::default()));
        project::pool::spawn(move || _ = catch_panic(free));
    }
}

pub(super) fn run_hook(env: &Env, hook: &Hook, project: &mut project::Project) -> Result<()> {
    project.models_for_hook(|model| {
        let path = std::mem::take(&mut model.file_name);
        model.file_name = paths::to_native(&path);
        let outcome = hook.run(env, model);
        model.file_name = path;
        outcome
    })
}

/// An array: the result as JSON without its texts, then each file's code and map, or `undefined` for none.
pub(super) fn pack(env: &Env, result: BuildResult) -> Result<Vec<Value>> {
    #[derive(serde::Serialize)]
    #[serde(rename_all = "camelCase")]
    struct Head {
        files: Vec<Names>,
        inputs: Vec<String>,
        diagnostics: Vec<Diagnostic>,
        written: Vec<String>,
        removed: Vec<String>,
        shadowed: Vec<String>,
        unresolved: Vec<Diagnostic>,
        tsc_would_write_java_script: bool,
    }

    #[derive(serde::Serialize)]
    struct Names {
        path: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        source: Option<String>,
    }

    let names = |file: &project::OutputFile| Names {
        path: paths::to_native(&file.path),
        source: file.source.as_deref().map(paths::to_native),
    };
    let head = Head {
        files: result.files.iter().map(names).collect(),
        inputs: native(&result.inputs),
        diagnostics: with_native_paths(result.diagnostics),
        written: native(&result.written),
        removed: native(&result.removed),
        shadowed: native(&result.shadowed),
        unresolved: with_native_paths(result.unresolved),
        tsc_would_write_java_script: result.tsc_would_write_javascript,
    };
    let mut values = vec![create_string(env, &serde_json::to_string(&head).expect("strings are always JSON"))?];
    if result.files.iter().any(|file| file.text.is_some()) {
        for file in result.files {
            let (code, map) = file.text.map_or((None, None), |text| (Some(text.code), text.map));
            for text in [code, map] {
                values.push(text.map_or_else(|| to_value(env, ()), |text| create_output(env, &text))?);
            }
        }
    }
    Ok(values)
}

pub(super) fn native(list: &[String]) -> Vec<String> {
    list.iter().map(|path| paths::to_native(path)).collect()
}

pub(super) fn with_native_paths(diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.into_iter().map(|it| Diagnostic { file_name: paths::to_native(&it.file_name), ..it }).collect()
}
