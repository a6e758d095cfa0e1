//! Reads the compiler options that bear on one file, from a config or from a caller, with TypeScript 6's defaults.

use crate::base::options::{EmitOptions, JsxOptions, JsxRuntime, Lib, ModuleDetection};
use crate::program::is_lib_name;

/// The names that [`read`] asks for.
pub const NAMES: [&str; 23] = [
    "strict",
    "stripInternal",
    "declarationMap",
    "strictNullChecks",
    "noImplicitAny",
    "noImplicitThis",
    "strictFunctionTypes",
    "strictBindCallApply",
    "strictBuiltinIteratorReturn",
    "useUnknownInCatchVariables",
    "useDefineForClassFields",
    "exactOptionalPropertyTypes",
    "noUncheckedIndexedAccess",
    "esModuleInterop",
    "allowSyntheticDefaultImports",
    "moduleDetection",
    "target",
    "lib",
    "noLib",
    "jsx",
    "jsxImportSource",
    "jsxFactory",
    "reactNamespace",
];

/// Where the values come from. It decides what becomes of a wrong one, for which `parse` answers `None`.
pub trait Reader {
    type Error;

    fn flag(&mut self, name: &'static str) -> Result<Option<bool>, Self::Error>;

    fn text<T>(&mut self, name: &'static str, kind: &TextKind<T>) -> Result<Option<T>, Self::Error>;

    fn texts<T>(&mut self, name: &'static str, kind: &TextKind<T>) -> Result<Option<Vec<T>>, Self::Error>;
}

pub struct TextKind<T> {
    pub expected: &'static str,
    pub parse: fn(&str) -> Option<T>,
}

/// An edition of ES, by its year.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Edition(u16);

const ES5: Edition = Edition(2009);
const FIRST_WITH_CLASS_FIELDS: Edition = Edition(2022);
const NEXT: Edition = Edition(u16::MAX);

const ANY_TEXT: TextKind<String> = TextKind { expected: "a string", parse: |text| Some(text.to_owned()) };
const TARGET: TextKind<Edition> = TextKind { expected: r#"a target such as "es2022" or "esnext""#, parse: edition };
const LIB: TextKind<String> = TextKind { expected: r#"a library such as "es2022" or "dom""#, parse: lib_name };
const JSX: TextKind<JsxRuntime> = TextKind {
    expected: r#""preserve", "react", "react-native", "react-jsx" or "react-jsxdev""#,
    parse: |text| match text.to_ascii_lowercase().as_str() {
        "preserve" | "react" | "react-native" => Some(JsxRuntime::Classic),
        "react-jsx" => Some(JsxRuntime::Automatic),
        "react-jsxdev" => Some(JsxRuntime::Development),
        _ => None,
    },
};

const DETECTION: TextKind<ModuleDetection> = TextKind {
    expected: r#""auto", "legacy" or "force""#,
    parse: |text| match text.to_ascii_lowercase().as_str() {
        "auto" => Some(ModuleDetection::Auto),
        "legacy" => Some(ModuleDetection::Legacy),
        "force" => Some(ModuleDetection::Force),
        _ => None,
    },
};

/// `rest` has the other options, and the defaults of the library and of `moduleDetection`.
pub fn read<R: Reader>(reader: &mut R, rest: EmitOptions) -> Result<EmitOptions, R::Error> {
    let target = reader.text("target", &TARGET)?;
    let lib = match (reader.flag("noLib")?, reader.texts("lib", &LIB)?, target) {
        (Some(true), ..) => Lib::None,
        (_, Some(names), _) => Lib::Named(names),
        (_, None, Some(target)) => Lib::Named(vec![format!("{}.full", target.lib_name())]),
        (_, None, None) => rest.lib,
    };
    let (factory, namespace) = (reader.text("jsxFactory", &ANY_TEXT)?, reader.text("reactNamespace", &ANY_TEXT)?);
    let jsx = JsxOptions {
        runtime: reader.text("jsx", &JSX)?.unwrap_or_default(),
        import_source: reader.text("jsxImportSource", &ANY_TEXT)?.filter(|source| !source.is_empty()),
        namespace: factory.and_then(|factory| factory.split('.').next().map(str::to_owned)).or(namespace),
    };
    let module_detection = reader.text("moduleDetection", &DETECTION)?.unwrap_or(rest.module_detection);
    let mut flag = |name, default| Ok(reader.flag(name)?.unwrap_or(default));
    let strict = flag("strict", true)?;
    let has_class_fields = target.is_none_or(|target| target >= FIRST_WITH_CLASS_FIELDS);
    Ok(EmitOptions {
        strip_internal: flag("stripInternal", false)?,
        declaration_map: flag("declarationMap", false)?,
        strict_null_checks: flag("strictNullChecks", strict)?,
        no_implicit_any: flag("noImplicitAny", strict)?,
        no_implicit_this: flag("noImplicitThis", strict)?,
        strict_function_types: flag("strictFunctionTypes", strict)?,
        strict_bind_call_apply: flag("strictBindCallApply", strict)?,
        strict_builtin_iterator_return: flag("strictBuiltinIteratorReturn", strict)?,
        use_unknown_in_catch_variables: flag("useUnknownInCatchVariables", strict)?,
        use_define_for_class_fields: flag("useDefineForClassFields", has_class_fields)?,
        exact_optional_property_types: flag("exactOptionalPropertyTypes", false)?,
        no_unchecked_indexed_access: flag("noUncheckedIndexedAccess", false)?,
        es_module_interop: flag("esModuleInterop", true)?,
        allow_synthetic_default_imports: flag("allowSyntheticDefaultImports", true)?,
        module_detection,
        lib,
        jsx,
        ..rest
    })
}

fn edition(text: &str) -> Option<Edition> {
    match text.to_ascii_lowercase().strip_prefix("es")? {
        "3" | "5" => Some(ES5),
        "6" => Some(Edition(2015)),
        "next" => Some(NEXT),
        year => year.parse().ok().filter(|year| (2015..2100).contains(year)).map(Edition),
    }
}

/// A config may be written for a newer TypeScript. What that has of a later edition, ours has under `esnext` at best.
fn lib_name(text: &str) -> Option<String> {
    let name = text.to_ascii_lowercase();
    if is_lib_name(&name) {
        return Some(name);
    }
    let (head, feature) = name.split_at(name.find('.').unwrap_or(name.len()));
    (edition(head)?.lib_name() == "esnext").then(|| format!("esnext{feature}"))
}

impl Edition {
    fn lib_name(self) -> String {
        let name = if self == ES5 { "es5".to_owned() } else { format!("es{}", self.0) };
        if is_lib_name(&name) { name } else { "esnext".to_owned() }
    }
}
