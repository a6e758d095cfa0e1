//! The methods of a project that the plugins use. `lib/plugins/declarations.js` is the other half.

use super::entry::{Value, guard, spawn, type_error};
use super::project::{Project, native, pack, run_hook};
use super::text::create_string;
use napi::{Env, Result};
use napi_derive::napi;
use serde_json::json;

#[napi]
impl Project {
    /// Takes `Redirects` as JSON, and resolves to JSON: the inputs and the imports. It leaves the hook for later, since
    /// the caller may start again.
    #[napi]
    pub fn declare(&self, env: &Env, redirects: String) -> Result<Value> {
        guard(env, || {
            let redirects = serde_json::from_str(&redirects).map_err(|error| type_error(error.to_string()))?;
            let shared = self.shared.clone();
            let work = move || {
                let mut project = shared.lock();
                project.redirect(redirects);
                project.declare();
                json!({ "inputs": native(&project.inputs()), "imports": project.imports() }).to_string()
            };
            spawn(env, work, |env, json| create_string(env, &json))
        })
    }

    /// Takes `Scripts` as JSON, and resolves to what [`pack`] makes.
    #[napi]
    pub fn emit_beside(&self, env: &Env, output: String) -> Result<Value> {
        guard(env, || {
            let output = serde_json::from_str(&output).map_err(|error| type_error(error.to_string()))?;
            let shared = self.shared.clone();
            if let Some(hook) = &self.hook {
                run_hook(env, hook, &mut shared.lock())?;
            }
            spawn(env, move || shared.lock().emit_beside(output), pack)
        })
    }
}
