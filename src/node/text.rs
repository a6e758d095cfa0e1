//! Large strings in and out of JavaScript. napi's own conversions measure a string before they copy it.

use super::entry::Value;
use napi::{Env, JsValue, Result, Unknown, check_status, sys};

/// Replaces `text` with a JavaScript string. A lone surrogate becomes U+FFFD, which is one UTF-16 unit too.
pub fn read_string(env: &Env, value: Unknown, length: usize, text: &mut String) -> Result<()> {
    text.clear();
    text.reserve(length * 3 + 1);
    let mut written = 0;
    // SAFETY: napi writes at most `capacity` bytes of valid UTF-8, and says how many.
    unsafe {
        let bytes = text.as_mut_vec();
        let (start, capacity) = (bytes.as_mut_ptr().cast(), bytes.capacity());
        check_status!(sys::napi_get_value_string_utf8(env.raw(), value.raw(), start, capacity, &mut written))?;
        bytes.set_len(written);
    }
    Ok(())
}

/// In UTF-16 units, which V8 knows without looking at the text.
pub fn string_length(env: &Env, value: Unknown) -> Result<usize> {
    let mut length = 0;
    // SAFETY: with no buffer, napi only writes the length.
    check_status!(unsafe {
        sys::napi_get_value_string_utf16(env.raw(), value.raw(), std::ptr::null_mut(), 0, &mut length)
    })?;
    Ok(length)
}

/// V8 copies Latin-1 as it is, but decodes UTF-8 in two passes.
pub fn create_string(env: &Env, text: &str) -> Result<Value> {
    let create = if text.is_ascii() { sys::napi_create_string_latin1 } else { sys::napi_create_string_utf8 };
    let mut value = std::ptr::null_mut();
    // SAFETY: the pointer and the length are those of `text`.
    check_status!(unsafe { create(env.raw(), text.as_ptr().cast(), text.len() as isize, &mut value) })?;
    Ok(value)
}
