//! Large strings in and out of JavaScript.
//!
//! V8 encodes UTF-8 a character at a time as soon as a string has one that is not ASCII, which costs about as much as
//! the skim. It copies Latin-1 and UTF-16 at the speed of memory, so a source crosses as one of those and is
//! encoded here.

use super::entry::Value;
use napi::{Env, JsValue, Result, Unknown, check_status, sys};
use std::ptr::null_mut;

/// In UTF-16 units.
pub fn length_of(env: &Env, string: Unknown) -> Result<usize> {
    let mut length = 0;
    // SAFETY: with no buffer napi only writes the length, which V8 knows without reading the text.
    check_status!(unsafe { sys::napi_get_value_string_utf16(env.raw(), string.raw(), null_mut(), 0, &mut length) })?;
    Ok(length)
}

/// `string` has no character above U+00FF.
pub fn read_latin1(env: &Env, string: Unknown, mut length: usize) -> Result<String> {
    let mut bytes = Vec::<u8>::with_capacity(length + 1);
    // SAFETY: there is room for the bytes and napi's terminator, and napi says how many it wrote.
    unsafe {
        let start = bytes.as_mut_ptr().cast();
        check_status!(sys::napi_get_value_string_latin1(env.raw(), string.raw(), start, length + 1, &mut length))?;
        bytes.set_len(length);
    }
    if !bytes.is_ascii() {
        let mut text = String::new();
        crate::decode::push_utf16(&mut text, &bytes.into_iter().map(u16::from).collect::<Vec<u16>>());
        return Ok(text);
    }
    // SAFETY: ASCII is UTF-8.
    Ok(unsafe { String::from_utf8_unchecked(bytes) })
}

/// Replaces `units` with a string's.
pub fn read_utf16(env: &Env, string: Unknown, mut length: usize, units: &mut Vec<u16>) -> Result<()> {
    units.clear();
    units.reserve(length + 1);
    // SAFETY: there is room for the units and napi's terminator, and napi says how many it wrote.
    unsafe {
        let start = units.as_mut_ptr();
        check_status!(sys::napi_get_value_string_utf16(env.raw(), string.raw(), start, length + 1, &mut length))?;
        units.set_len(length);
    }
    Ok(())
}

/// V8 copies Latin-1 as it is, but decodes UTF-8 in two passes.
pub fn create_string(env: &Env, text: &str) -> Result<Value> {
    let mut value = null_mut();
    if !text.is_ascii() {
        let units = to_utf16(text);
        // SAFETY: the pointer and the length are those of `units`, which Node copies.
        check_status!(unsafe {
            sys::napi_create_string_utf16(env.raw(), units.as_ptr(), units.len() as isize, &mut value)
        })?;
        return Ok(value);
    }
    let create = sys::napi_create_string_latin1;
    // SAFETY: the pointer and the length are those of `text`.
    check_status!(unsafe { create(env.raw(), text.as_ptr().cast(), text.len() as isize, &mut value) })?;
    Ok(value)
}

/// As [`create_string`], for a text that may never be read. One wide character would double the size of a whole bundle,
/// so that is made in pieces, which V8 joins when it has to.
pub fn create_output(env: &Env, mut text: &str) -> Result<Value> {
    const PIECE: usize = 32 << 10;
    if text.len() < 4 * PIECE || text.is_ascii() {
        return create_string(env, text);
    }
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let (piece, rest) = text.split_at(text.ceil_char_boundary(PIECE.max(text.len() / 4096)));
        pieces.push(create_string(env, piece)?);
        text = rest;
    }
    let (first, others, mut concat, mut whole) = (pieces[0], &pieces[1..], null_mut(), null_mut());
    // SAFETY: the values are of this call, and each pointer is to a local or to as many values as are counted.
    unsafe {
        check_status!(sys::napi_get_named_property(env.raw(), first, c"concat".as_ptr(), &mut concat))?;
        check_status!(sys::napi_call_function(env.raw(), first, concat, others.len(), others.as_ptr(), &mut whole))?;
    }
    Ok(whole)
}

/// V8 decodes UTF-8 a byte at a time. Declarations are nearly all ASCII, which widens a block at a time.
fn to_utf16(mut text: &str) -> Vec<u16> {
    let mut units = Vec::with_capacity(text.len());
    while !text.is_empty() {
        let (block, rest) = text.split_at(text.ceil_char_boundary(128));
        if block.is_ascii() {
            units.extend(block.bytes().map(u16::from));
        } else {
            units.extend(block.encode_utf16());
        }
        text = rest;
    }
    units
}
