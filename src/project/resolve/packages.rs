//! The `package.json` above a file.

use crate::project::disk::{self, SharedMap};
use crate::project::paths;
use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::{Map, Value};
use std::sync::Arc;

#[derive(PartialEq)]
pub struct Package {
    pub folder: String,
    fields: Map<String, Value>,
}

/// The others do not bear on resolution, so in watch mode a change to them outdates nothing.
const FIELDS: [&str; 10] =
    ["name", "version", "type", "main", "types", "typings", "typesVersions", "exports", "imports", "tsconfig"];

/// Reads the [`FIELDS`] of a manifest. The rest, which is most of it, is only passed.
struct Fields;

impl<'de> Visitor<'de> for Fields {
    type Value = Map<String, Value>;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut all: A) -> Result<Self::Value, A::Error> {
        let mut fields = Map::new();
        while let Some(name) = all.next_key::<String>()? {
            if FIELDS.contains(&name.as_str()) {
                fields.insert(name, all.next_value()?);
            } else {
                all.next_value::<IgnoredAny>()?;
            }
        }
        Ok(fields)
    }
}

impl Package {
    /// `null` if there is none.
    pub fn field(&self, name: &str) -> &Value {
        debug_assert!(FIELDS.contains(&name));
        self.fields.get(name).unwrap_or(&Value::Null)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.field(name).as_str().filter(|text| !text.is_empty())
    }

    pub fn name(&self) -> Option<&str> {
        self.text("name")
    }

    pub fn has_exports(&self) -> bool {
        !matches!(self.field("exports"), Value::Null | Value::Bool(false))
    }

    pub fn is_stub(&self) -> bool {
        self.fields.get("typings").is_some_and(Value::is_null)
    }
}

#[derive(Default)]
pub struct Packages {
    by_folder: SharedMap<Option<Arc<Package>>>,
    published_in: SharedMap<Option<Arc<Package>>>,
}

impl Packages {
    /// The package that a file is published in. A `package.json` without a name only sets a folder's format.
    pub fn of(&self, file: &str) -> Option<Arc<Package>> {
        let folder = paths::folder(file);
        self.published_in.get(folder, || self.above(file).find(|package| package.name().is_some()))
    }

    /// The nearest, with or without a name.
    pub fn scope_of(&self, file: &str) -> Option<Arc<Package>> {
        self.above(file).next()
    }

    pub fn is_type_module(&self, file: &str) -> bool {
        self.scope_of(file).is_some_and(|package| package.text("type") == Some("module"))
    }

    pub fn are_same(&self, a: &str, b: &str) -> bool {
        self.of(a).as_ref().map(|package| &package.folder) == self.of(b).as_ref().map(|package| &package.folder)
    }

    /// Whether the disk now says something else about any folder that was asked about.
    pub fn have_changed(&self) -> bool {
        let now = Packages::default();
        self.by_folder.keys().iter().any(|folder| self.at(folder) != now.at(folder))
    }

    /// The folders whose manifests have been read.
    pub fn folders(&self) -> Vec<String> {
        self.by_folder.keys().into_iter().filter(|folder| self.at(folder).is_some()).collect()
    }

    fn above(&self, file: &str) -> impl Iterator<Item = Arc<Package>> {
        paths::ancestors(paths::folder(file)).filter_map(|folder| self.at(folder))
    }

    pub fn at(&self, folder: &str) -> Option<Arc<Package>> {
        self.by_folder.get(folder, || {
            let bytes = disk::read(&paths::join(folder, "package.json")).ok()?;
            // To tsc, too, a broken manifest is an empty one.
            let mut json = serde_json::Deserializer::from_slice(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes));
            let fields = json.deserialize_map(Fields).ok().filter(|_| json.end().is_ok()).unwrap_or_default();
            Some(Arc::new(Package { folder: folder.to_owned(), fields }))
        })
    }
}
