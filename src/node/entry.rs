//! What every exported function needs: panics and wrong calls as JavaScript errors, and work off the main thread.

use crate::project::pool;
use napi::bindgen_prelude::ToNapiValue;
use napi::{Env, Error, JsError, Result, Status, check_status, sys};
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::ptr::null_mut;

/// Any JavaScript value, valid until the call that made it returns.
pub type Value = sys::napi_value;

/// An error that [`guard`] throws as a `TypeError`.
pub fn type_error(message: impl Into<String>) -> Error {
    Error::new(Status::InvalidArg, message.into())
}

/// Runs the body of an exported function. An exception that a callback left pending reaches the caller as it is.
pub fn guard<T>(env: &Env, body: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_panic(body).flatten().map_err(|error| {
        if error.status != Status::InvalidArg {
            return error;
        }
        let _ = env.throw_type_error(&error.reason.replace('\0', "\\0"), None);
        Error::from_status(Status::PendingException)
    })
}

/// Runs `work` on the pool, then `finish` on this thread, and returns a promise of what that returns.
///
/// `finish` may return the promise of another `spawn`. A panic, an error or a pending exception rejects the promise.
pub fn spawn<T: Send + 'static, R: ToNapiValue>(
    env: &Env,
    work: impl FnOnce() -> T + Send + 'static,
    finish: impl FnOnce(&Env, T) -> Result<R> + Send + 'static,
) -> Result<Value> {
    let (deferred, promise) = env.create_deferred()?;
    pool::spawn(move || {
        let outcome = catch_panic(work);
        deferred.resolve(move |env: Env| {
            guard(&env, || to_value(&env, finish(&env, outcome?)?)).or_else(|error| rejected_promise(&env, error))
        });
    });
    to_value(env, promise)
}

pub fn to_value<T: ToNapiValue>(env: &Env, value: T) -> Result<Value> {
    // SAFETY: an `Env` only exists on its own thread, inside a call from Node.
    unsafe { T::to_napi_value(env.raw(), value) }
}

/// napi would wrap a thrown value that is no `Error`. This hands it on untouched.
fn rejected_promise(env: &Env, error: Error) -> Result<Value> {
    let (mut reason, mut deferred, mut promise) = (null_mut(), null_mut(), null_mut());
    // SAFETY: as in `to_value`, and each pointer is a local to be written.
    unsafe {
        JsError::from(error).throw_into(env.raw());
        check_status!(sys::napi_get_and_clear_last_exception(env.raw(), &mut reason))?;
        check_status!(sys::napi_create_promise(env.raw(), &mut deferred, &mut promise))?;
        check_status!(sys::napi_reject_deferred(env.raw(), deferred, reason))?;
    }
    Ok(promise)
}

thread_local! {
    /// Where this thread last panicked. The payload does not say.
    static PANIC_PLACE: Cell<Option<String>> = const { Cell::new(None) };
}

/// A panic is our bug. It must neither end the user's build nor write to their terminal.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T> {
    static SILENCE: std::sync::Once = std::sync::Once::new();
    if cfg!(not(test)) {
        SILENCE.call_once(|| panic::set_hook(Box::new(|info| note_place(info.location()))));
    }
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let message = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        let place = PANIC_PLACE.take().unwrap_or_default();
        Error::from_reason(format!("internal error in jsdoc-dts{place}: {message}. Please report it, with the input."))
    })
}

fn note_place(location: Option<&panic::Location>) {
    let _ = PANIC_PLACE.try_with(|place| place.set(location.map(|at| format!(" ({}:{})", at.file(), at.line()))));
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_becomes_an_error_with_its_message() {
        let error = super::catch_panic(|| crate::base::stack::on_large_stack(|| panic!("slot {}", 3))).unwrap_err();
        assert!(error.reason.starts_with("internal error in jsdoc-dts: slot 3."), "{}", error.reason);
    }
}
