//! The end of the command. `lib/cli/main.js` is the other half.

use napi_derive::napi;

unsafe extern "C" {
    safe fn _exit(status: i32) -> !;
}

/// Ends the process without the clean-up of Node and of the allocator, which only free what the system is about to.
#[napi]
pub fn exit_at_once(code: i32) {
    _exit(code)
}
