//! What the names in a template's expressions mean.

use crate::components::vue::events::Events;
use crate::components::vue::script::{Script, declared_names};
use crate::components::vue::setup::Setup;
use crate::syntax::ast::{Stmt, StmtKind};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The globals that a template can see.
#[rustfmt::skip]
pub const GLOBALS: [&str; 27] = [
    "Array", "BigInt", "Boolean", "Date", "Error", "Infinity", "Intl", "JSON", "Map", "Math", "NaN", "Number", "Object",
    "RegExp", "Set", "String", "Symbol", "console", "decodeURI", "decodeURIComponent", "encodeURI",
    "encodeURIComponent", "isFinite", "isNaN", "parseFloat", "parseInt", "undefined",
];

/// Opens a block in which each name means what it does in a template: a ref its value, and an unknown name a prop.
pub fn open(setup: &Setup, values: &Values, names: &BTreeSet<String>, props: &str, events: Option<&Events>) -> String {
    let vue = setup.vue;
    let (mut outer, mut inner) = (String::new(), String::new());
    let has_options = setup.plain.is_some_and(|it| it.default_export().is_some());
    let instance = if has_options {
        "InstanceType<typeof __options>".to_owned()
    } else {
        format!("{vue}.ComponentPublicInstance")
    };
    for name in names {
        let ty = match (values.get(name.as_str()).map(|it| it.kind), name.as_str()) {
            (Some(StmtKind::Function(_) | StmtKind::Class(_) | StmtKind::Enum(_)), _) => continue,
            (Some(_), _) if is_never_a_ref(setup, name) => continue,
            (Some(_), _) => format!("__Unwrapped<typeof {name}>"),
            (None, name) if GLOBALS.contains(&name) => continue,
            (None, "$props") => props.to_owned(),
            (None, "$emit") if let Some(events) = events => format!("{vue}.EmitFn<{}>", events.emits),
            (None, _) if name.starts_with('$') => format!("__Member<{instance}, \"{name}\">"),
            (None, _) => format!("__Prop<{props}, {instance}, \"{name}\">"),
        };
        outer += &format!("let __outer_{name}!: {ty};\n");
        inner += &format!("const {name} = __outer_{name};\n");
    }
    outer + "{\n" + &inner
}

/// The statement that declares each value of either script.
pub type Values<'a> = FxHashMap<&'a str, &'a Stmt<'a>>;

pub fn values<'a>(setup: &Setup<'a>) -> Values<'a> {
    let mut values = Values::default();
    let scripts = [Some(setup.script), setup.plain].into_iter().flatten();
    for statement in scripts.flat_map(|script: &Script| script.parsed.statements) {
        let names = match statement.kind {
            StmtKind::Interface(_) | StmtKind::TypeAlias(_) => continue,
            StmtKind::Import(import) => {
                import.names.into_iter().flatten().filter(|it| !it.type_only).map(|it| it.local.text).collect()
            }
            _ => declared_names(statement),
        };
        names.into_iter().for_each(|name| _ = values.entry(name).or_insert(statement));
    }
    values
}

/// A type parameter could be a ref for all that a conditional type knows. A prop is never unwrapped.
fn is_never_a_ref(setup: &Setup, name: &str) -> bool {
    let mut is_prop = false;
    if let Some(pattern) = setup.macros.props.and_then(|call| call.pattern) {
        pattern.each_name(&mut |it| is_prop |= it.text == name);
    }
    is_prop
}
