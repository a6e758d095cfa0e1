//! The trace of the paths that builds look at. A list of paths crosses as one string, with a NUL between them.

use super::entry::guard;
use crate::project::trace;
use napi::{Env, Result};
use napi_derive::napi;
use std::time::{Duration, UNIX_EPOCH};

#[napi]
pub fn start_trace() {
    trace::start();
}

#[napi]
pub fn end_trace() -> String {
    trace::end().join("\0")
}

/// With `since`, in milliseconds as `Date.now()` counts, there is none if a path has changed from then on.
#[napi]
pub fn fingerprint(env: &Env, paths: String, since: Option<i64>) -> Result<Option<String>> {
    guard(env, || {
        let paths: Vec<&str> = paths.split('\0').collect();
        let fingerprint = trace::fingerprint(&paths);
        let is_settled = |since: i64| trace::are_older(&paths, UNIX_EPOCH + Duration::from_millis(since.max(0) as u64));
        Ok(since.is_none_or(is_settled).then(|| fingerprint.to_string()))
    })
}
