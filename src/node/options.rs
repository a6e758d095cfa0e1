//! Reads an options object. A wrong type, a wrong value or an unknown name is a `TypeError` that names the option.
//!
//! ```ignore
//! let mut options = Options::new(value)?;
//! let (emit, hook) = options.emit()?;
//! let out_dir = options.string("outDir")?;
//! options.finish()?;
//! ```

use super::entry::type_error;
use super::hook::Hook;
use crate::base::ColdSort;
use crate::base::options::{Comments, EmitOptions, JsDocOptions, NewLine, Overloads, References, Release};
use crate::project::config::compiler::{self, Reader, TextKind};
use napi::bindgen_prelude::{FromNapiValue, Object};
use napi::{Error, JsValue, Result, Unknown, ValueType};

#[derive(Default)]
pub struct Options<'e> {
    /// Those that nobody has asked for yet.
    unread: Vec<(String, Unknown<'e>)>,
    known: Vec<&'static str>,
    /// `jsdoc.` for the options in `jsdoc`.
    prefix: String,
}

impl<'e> Options<'e> {
    /// `undefined` and `null` stand for no options.
    pub fn new(value: Unknown<'e>) -> Result<Self> {
        if is_absent(value)? {
            return Ok(Options::default());
        }
        let wrong = || type_error(format!("options must be an object, not {}", describe(value)));
        Ok(Options { unread: entries(value)?.ok_or_else(wrong)?, ..Options::default() })
    }

    /// The options that bear on one file, and `jsdoc.transform`.
    pub fn emit(&mut self) -> Result<(EmitOptions, Option<Hook>)> {
        let (jsdoc, hook) = self.nested("jsdoc")?.jsdoc()?;
        let releases = [Release::Public, Release::Beta, Release::Alpha].map(|it| (it.word(), it));
        let rest = EmitOptions {
            release: self.choice("release", &releases)?,
            new_line: self.choice("newLine", &[("lf", NewLine::Lf), ("crlf", NewLine::Crlf)])?.unwrap_or_default(),
            references: self
                .choice("references", &[("preserved", References::Preserved), ("all", References::All)])?
                .unwrap_or_default(),
            jsdoc,
            ..EmitOptions::default()
        };
        Ok((compiler::read(self, rest)?, hook))
    }

    fn jsdoc(mut self) -> Result<(JsDocOptions, Option<Hook>)> {
        let hook = self.typed("transform", ValueType::Function, "a function")?.map(Hook::new);
        let comments = [("clean", Comments::Clean), ("keep", Comments::Keep), ("none", Comments::None)];
        let overloads = [("inherit", Overloads::Inherit), ("own", Overloads::Own)];
        let remove_tags = self.strings("removeTags")?.unwrap_or_default();
        let options = JsDocOptions {
            comments: self.choice("comments", &comments)?.unwrap_or_default(),
            overloads: self.choice("overloads", &overloads)?.unwrap_or_default(),
            triple_slash: self.boolean("tripleSlash")?.unwrap_or_default(),
            abstract_tag: self.boolean("abstract")?.unwrap_or_default(),
            defaults: self.boolean("defaults")?.unwrap_or_default(),
            remove_tags: remove_tags.iter().map(|tag| tag.trim_start_matches('@').to_owned()).collect(),
            has_transform: hook.is_some(),
        };
        self.finish()?;
        Ok((options, hook))
    }

    /// Call it last: whatever was not asked for is unknown.
    pub fn finish(mut self) -> Result<()> {
        let Some((name, _)) = self.unread.first() else { return Ok(()) };
        self.known.cold_sort();
        let name = format!("{}{name}", self.prefix);
        Err(type_error(format!("unknown option {name:?}; the options here are {}", self.known.join(", "))))
    }

    /// An option that has not been read yet, and still counts as unread.
    pub fn peek(&self, name: &str) -> Option<Unknown<'e>> {
        self.unread.iter().find(|(key, _)| key == name).map(|(_, value)| *value)
    }

    /// An option of any type. `undefined` counts as not set.
    pub fn value(&mut self, name: &'static str) -> Option<Unknown<'e>> {
        // With none unread there will be no unknown one, and so no use for the list.
        if self.unread.is_empty() {
            return None;
        }
        self.known.push(name);
        let index = self.unread.iter().position(|(key, _)| key == name)?;
        Some(self.unread.remove(index).1)
    }

    pub fn boolean(&mut self, name: &'static str) -> Result<Option<bool>> {
        self.typed(name, ValueType::Boolean, "true or false")
    }

    pub fn string(&mut self, name: &'static str) -> Result<Option<String>> {
        self.typed(name, ValueType::String, "a string")
    }

    pub fn strings(&mut self, name: &'static str) -> Result<Option<Vec<String>>> {
        let Some(value) = self.value(name) else { return Ok(None) };
        let items = items(value)?.ok_or_else(|| self.wrong(name, "an array of strings", value))?;
        let read =
            |(index, item)| as_string(item)?.ok_or_else(|| self.wrong(&format!("{name}[{index}]"), "a string", item));
        items.into_iter().enumerate().map(read).collect::<Result<_>>().map(Some)
    }

    /// A `Record<string, string>`, in its own order.
    pub fn record(&mut self, name: &'static str) -> Result<Option<Vec<(String, String)>>> {
        let Some(value) = self.value(name) else { return Ok(None) };
        let entries = entries(value)?.ok_or_else(|| self.wrong(name, "an object of strings", value))?;
        let read = |(key, item)| match as_string(item)? {
            Some(text) => Ok((key, text)),
            None => Err(self.wrong(&format!("{name}.{key}"), "a string", item)),
        };
        entries.into_iter().map(read).collect::<Result<_>>().map(Some)
    }

    pub fn choice<T: Copy>(&mut self, name: &'static str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let Some(value) = self.value(name) else { return Ok(None) };
        let text = as_string(value)?;
        match choices.iter().find(|(word, _)| Some(*word) == text.as_deref()) {
            Some((_, choice)) => Ok(Some(*choice)),
            None => {
                let words: Vec<String> = choices.iter().map(|(word, _)| format!("{word:?}")).collect();
                Err(self.wrong(name, &words.join(" or "), value))
            }
        }
    }

    /// An object of options inside this one. It needs its own [`Options::finish`].
    pub fn nested(&mut self, name: &'static str) -> Result<Options<'e>> {
        let Some(value) = self.value(name) else { return Ok(Options::default()) };
        let unread = entries(value)?.ok_or_else(|| self.wrong(name, "an object", value))?;
        Ok(Options { unread, known: Vec::new(), prefix: format!("{}{name}.", self.prefix) })
    }

    pub fn wrong(&self, name: &str, expected: &str, value: Unknown) -> Error {
        type_error(format!("option \"{}{name}\" must be {expected}, not {}", self.prefix, describe(value)))
    }

    fn parsed<T>(&self, name: &str, kind: &TextKind<T>, value: Unknown) -> Result<T> {
        as_string(value)?.and_then(|text| (kind.parse)(&text)).ok_or_else(|| self.wrong(name, kind.expected, value))
    }

    fn typed<T: FromNapiValue>(&mut self, name: &'static str, kind: ValueType, expected: &str) -> Result<Option<T>> {
        match self.value(name) {
            Some(value) if value.get_type()? == kind => T::from_unknown(value).map(Some),
            Some(value) => Err(self.wrong(name, expected, value)),
            None => Ok(None),
        }
    }
}

impl Reader for Options<'_> {
    type Error = Error;

    fn flag(&mut self, name: &'static str) -> Result<Option<bool>> {
        self.boolean(name)
    }

    fn text<T>(&mut self, name: &'static str, kind: &TextKind<T>) -> Result<Option<T>> {
        self.value(name).map(|value| self.parsed(name, kind, value)).transpose()
    }

    fn texts<T>(&mut self, name: &'static str, kind: &TextKind<T>) -> Result<Option<Vec<T>>> {
        let Some(value) = self.value(name) else { return Ok(None) };
        let items = items(value)?.ok_or_else(|| self.wrong(name, "an array of strings", value))?;
        let read = |(index, item)| self.parsed(&format!("{name}[{index}]"), kind, item);
        items.into_iter().enumerate().map(read).collect::<Result<_>>().map(Some)
    }
}

pub fn is_absent(value: Unknown) -> Result<bool> {
    Ok(matches!(value.get_type()?, ValueType::Undefined | ValueType::Null))
}

pub fn as_string(value: Unknown) -> Result<Option<String>> {
    (value.get_type()? == ValueType::String).then(|| String::from_unknown(value)).transpose()
}

/// `None` for anything but an array.
pub fn items(value: Unknown<'_>) -> Result<Option<Vec<Unknown<'_>>>> {
    is_array(value).then(|| Vec::from_unknown(value)).transpose()
}

/// The properties that are not `undefined`, or `None` for an array or a primitive.
pub fn entries(value: Unknown<'_>) -> Result<Option<Vec<(String, Unknown<'_>)>>> {
    if value.get_type()? != ValueType::Object || is_array(value) {
        return Ok(None);
    }
    let object = Object::from_unknown(value)?;
    let mut entries = Vec::new();
    for key in Object::keys(&object)? {
        entries.extend(object.get(&key)?.map(|value| (key, value)));
    }
    Ok(Some(entries))
}

fn is_array(value: Unknown) -> bool {
    value.is_array().unwrap_or(false)
}

/// A wrong value, as a message names it.
pub fn describe(value: Unknown) -> String {
    let kind = match value.get_type() {
        Ok(ValueType::String) => {
            let start: String = String::from_unknown(value).unwrap_or_default().chars().take(40).collect();
            return format!("{start:?}");
        }
        Ok(ValueType::Undefined) => "undefined",
        Ok(ValueType::Null) => "null",
        Ok(ValueType::Boolean) => "a boolean",
        Ok(ValueType::Number) => "a number",
        Ok(ValueType::BigInt) => "a bigint",
        Ok(ValueType::Symbol) => "a symbol",
        Ok(ValueType::Function) => "a function",
        _ if is_array(value) => "an array",
        _ => "an object",
    };
    kind.to_owned()
}
