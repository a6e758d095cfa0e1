//! The `source` argument, copied so that it can go to the pool and no JavaScript thread can write to it meanwhile.

use super::entry::type_error;
use super::options::describe;
use super::text::{length_of, read_latin1, read_utf16};
use crate::base::model::Model;
use crate::base::options::EmitOptions;
use crate::decode::{Decoded, MAX_SOURCE_SIZE, decode, push_utf16};
use napi::bindgen_prelude::{FromNapiValue, Uint8ArraySlice};
use napi::{Env, Result, Unknown, ValueType};
use std::cell::Cell;

pub enum Source {
    Text(String),
    Bytes(Vec<u8>),
    TooLarge,
}

/// Buffers up to this many items are kept for the next call: memory that was just used is still in the cache.
const KEPT: usize = 1 << 20;

thread_local! {
    static UNITS: Cell<Vec<u16>> = const { Cell::new(Vec::new()) };
}

impl Source {
    /// Only JavaScript can tell cheaply that a string `is_latin1`.
    pub fn read(env: &Env, value: Unknown, is_latin1: bool) -> Result<Self> {
        if value.get_type()? == ValueType::String {
            return Source::read_string(env, value, is_latin1);
        }
        match Uint8ArraySlice::from_unknown(value) {
            Ok(bytes) if bytes.len() > MAX_SOURCE_SIZE => Ok(Source::TooLarge),
            Ok(bytes) => Ok(Source::Bytes(bytes.to_vec())),
            Err(_) => Err(type_error(format!("source must be a string or a Uint8Array, not {}", describe(value)))),
        }
    }

    fn read_string(env: &Env, value: Unknown, is_latin1: bool) -> Result<Self> {
        let text = match length_of(env, value)? {
            length if length > MAX_SOURCE_SIZE => return Ok(Source::TooLarge),
            length if is_latin1 => read_latin1(env, value, length)?,
            length => {
                let (mut units, mut text) = (UNITS.take(), String::with_capacity(length + length / 32));
                read_utf16(env, value, length, &mut units)?;
                push_utf16(&mut text, &units);
                if units.capacity() <= KEPT {
                    UNITS.set(units);
                }
                text
            }
        };
        Ok(if text.len() > MAX_SOURCE_SIZE { Source::TooLarge } else { Source::Text(text) })
    }

    pub fn declare(self, file_name: &str, options: &EmitOptions) -> Model {
        let Decoded { text, problem } = match &self {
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
