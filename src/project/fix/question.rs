//! The config that asks tsc for the project's declarations. It lies in a temporary folder, and so does all it writes.

use crate::base::ColdSort;
use crate::print::declaration_name;
use crate::project::extension::{self, Kind};
use crate::project::graph::Graph;
use crate::project::resolve::Via;
use crate::project::{globals, paths};
use serde_json::{Map, Value, json};

pub fn config(graph: &Graph, temporary: &str) -> Value {
    let (files, settings) = (&graph.files, &graph.files.settings);
    let (emit, resolve) = (&settings.emit, &settings.resolve);
    let mut options = Map::new();
    if settings.config_path.is_none() {
        options.extend(object(json!({ "strict": true, "target": "esnext", "module": "preserve", "jsx": "preserve" })));
    }
    options.extend(files.options.compiler_options.iter().cloned());
    options.extend(object(json!({
        "declaration": true, "emitDeclarationOnly": true, "noCheck": true, "removeComments": true, "newLine": "lf",
        "noEmit": false, "noEmitOnError": false, "declarationMap": false, "stripInternal": false, "emitBOM": false,
        "composite": false, "incremental": false, "isolatedDeclarations": false, "tsBuildInfoFile": null,
        "outFile": null, "outDir": null, "generateTrace": null, "generateCpuProfile": null,
        // tsc writes the output of a file that is outside the root beside that file.
        "rootDir": paths::ancestors(&settings.folder).last(),
        "declarationDir": paths::join(temporary, "out"),
        "allowJs": settings.specs.allow_js,
        "strictNullChecks": emit.strict_null_checks,
        "noImplicitAny": emit.no_implicit_any,
        // These start from the config's folder, which this one is not in.
        "paths": aliases(graph),
        "typeRoots": files.resolver.type_roots(),
        "rootDirs": resolve.root_dirs,
        "baseUrl": resolve.base_url,
    })));
    if !settings.types.is_empty() {
        options.insert("types".to_owned(), json!([]));
    }

    let mut roots: Vec<String> = graph.modules.values().map(|module| module.file.path.to_string()).collect();
    let others = files.listed.iter().map(|path| files.get(files.id(path)));
    roots.extend(others.filter(|file| globals::may_declare_globals(file, files)).map(|file| file.path.to_string()));
    roots.retain(|path| extension::kind(path).is_some_and(|kind| !matches!(kind, Kind::Json | Kind::Component)));
    roots.cold_sort();
    roots.dedup();
    roots.extend(globals::type_packages(files));
    let mut config = object(json!({ "compilerOptions": options, "files": roots, "include": [] }));
    config.extend(settings.config_path.as_ref().map(|path| ("extends".to_owned(), json!(path))));
    config.into()
}

/// All that a check of the project's types reads, as far as we know.
pub fn sources(graph: &Graph) -> Vec<String> {
    let listed = graph.files.listed.iter().map(|path| path.to_string());
    let mut sources: Vec<String> = listed.chain(graph.modules.values().map(|it| it.file.path.to_string())).collect();
    sources.retain(|path| extension::kind(path) != Some(Kind::Component));
    sources.cold_sort();
    sources.dedup();
    sources
}

/// Where tsc puts the declarations of `source`.
pub fn answer_path(temporary: &str, source: &str) -> String {
    let root = paths::ancestors(source).last().unwrap_or_default();
    paths::join(&paths::join(temporary, "out"), &declaration_name(&source[root.len()..]))
}

/// The project's `paths`, and whatever else tsc could only resolve by the real output folder or our `alias` option.
fn aliases(graph: &Graph) -> Map<String, Value> {
    let files = &graph.files;
    let own = files.settings.resolve.aliases.iter().map(|alias| (alias.pattern.clone(), json!(alias.targets)));
    let mut aliases: Map<String, Value> = own.collect();
    let mut found: Vec<_> = graph.modules.values().flat_map(|module| module.file.imports()).collect();
    found.cold_sort_by(|a, b| a.0.cmp(&b.0));
    for (specifier, target) in found {
        let is_ours_alone = |via| via == Via::OwnOutput || via == Via::Alias && !files.options.alias.is_empty();
        if let Some(target) = target.filter(|target| is_ours_alone(target.via)) {
            aliases.insert(specifier, json!([&*files.get(target.file).path]));
        }
    }
    aliases
}

fn object(value: Value) -> Map<String, Value> {
    if let Value::Object(map) = value { map } else { Map::new() }
}
