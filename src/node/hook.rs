//! Calls the user's `jsdoc.transform` for each doc slot of a model, in order, on the JavaScript thread.

use super::entry::{Value, to_value, type_error};
use super::options::{as_string, describe, is_absent, items};
use crate::base::model::Model;
use crate::base::model::{Doc, DocSlot, DocTag};
use napi::bindgen_prelude::{FromNapiValue, FunctionRef, Object};
use napi::{Env, Error, JsValue, Result, Status, Unknown, ValueType, sys};

/// It may travel with work on the pool, but runs only where it came from.
pub struct Hook(FunctionRef<(), ()>);

impl Hook {
    pub(super) fn new(function: FunctionRef<(), ()>) -> Self {
        Hook(function)
    }

    /// What the hook throws stays pending, for `guard` or `spawn` to hand to the caller.
    pub fn run(&self, env: &Env, model: &mut Model) -> Result<()> {
        let function = self.0.borrow_back(env)?.raw();
        for slot in &mut model.doc_slots {
            env.run_in_scope(|| {
                let arguments = [doc_object(env, &slot.doc)?, target_object(env, slot, &model.file_name)?];
                let answer = call(env, function, &arguments)?;
                match answer.get_type()? {
                    ValueType::Undefined => {}
                    ValueType::Null => slot.replace(None),
                    _ => slot.replace(Some(&read_doc(answer, &slot.target.name)?)),
                }
                Ok(())
            })?;
        }
        Ok(())
    }
}

/// napi's own `call` takes the exception and wraps it.
fn call<'e>(env: &'e Env, function: Value, arguments: &[Value]) -> Result<Unknown<'e>> {
    let (this, mut answer) = (to_value(env, ())?, std::ptr::null_mut());
    // SAFETY: every value belongs to `env`'s current scope, and `answer` is read only once it is set.
    unsafe {
        match sys::napi_call_function(env.raw(), this, function, arguments.len(), arguments.as_ptr(), &mut answer) {
            sys::Status::napi_ok => Unknown::from_napi_value(env.raw(), answer),
            status => Err(Error::from_status(Status::from(status))),
        }
    }
}

fn doc_object(env: &Env, doc: &Doc) -> Result<Value> {
    let tag_object = |DocTag { tag, name, text }: &DocTag| {
        strings(env, [("tag", Some(tag.as_str())), ("name", name.as_deref()), ("text", Some(text))])
    };
    let mut object = strings(env, [("description", Some(&*doc.description))])?;
    object.set("tags", doc.tags.iter().map(tag_object).collect::<Result<Vec<_>>>()?)?;
    Ok(object.raw())
}

fn target_object(env: &Env, DocSlot { target, .. }: &DocSlot, file_name: &str) -> Result<Value> {
    let properties = [
        ("kind", Some(target.kind)),
        ("name", Some(&target.name)),
        ("parent", target.parent.as_deref()),
        ("type", target.type_text.as_deref()),
        ("initializer", target.initializer.as_deref()),
        ("fileName", Some(file_name)),
    ];
    Ok(strings(env, properties)?.raw())
}

fn strings<'e, const N: usize>(env: &'e Env, properties: [(&str, Option<&str>); N]) -> Result<Object<'e>> {
    let mut object = Object::new(env)?;
    for (key, value) in properties {
        value.map(|value| object.set(key, value)).transpose()?;
    }
    Ok(object)
}

/// A missing description, list of tags or tag text counts as empty.
fn read_doc(answer: Unknown, name: &str) -> Result<Doc> {
    let wrong = |what: &str, value: Unknown| {
        type_error(format!("option \"jsdoc.transform\" must return {what}, not {} (for {name:?})", describe(value)))
    };
    let object = |value: Unknown, what| match value.get_type()? {
        ValueType::Object if items(value)?.is_none() => Object::from_unknown(value),
        _ => Err(wrong(what, value)),
    };
    let text = |object: &Object, key: &str| match object.get(key)? {
        Some(value) if !is_absent(value)? => {
            as_string(value)?.map(Some).ok_or_else(|| wrong(&format!("a string as {key:?}"), value))
        }
        _ => Ok(None),
    };

    let doc = object(answer, "a doc, null or undefined")?;
    if answer.is_promise()? {
        return Err(type_error("option \"jsdoc.transform\" must not be async: it returned a promise"));
    }
    let mut tags = Vec::new();
    if let Some(list) = doc.get("tags")? {
        for item in items(list)?.ok_or_else(|| wrong("an array as \"tags\"", list))? {
            let tag = object(item, "objects in \"tags\"")?;
            tags.push(DocTag {
                tag: text(&tag, "tag")?.ok_or_else(|| wrong("tags that have a \"tag\"", item))?,
                name: text(&tag, "name")?,
                text: text(&tag, "text")?.unwrap_or_default(),
            });
        }
    }
    Ok(Doc { description: text(&doc, "description")?.unwrap_or_default(), tags })
}
