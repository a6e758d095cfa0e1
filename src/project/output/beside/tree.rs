//! A declaration file for each module. One with a script takes the script's name, and the rest lie around them as their
//! sources do. Every specifier between them is written anew, because names and extensions differ from the sources'.

use super::super::rewrite::{self, Rewrites};
use super::{Destination, Output, Script, Scripts, assignment};
use crate::base::FileId;
use crate::base::diagnostics::Diagnostic;
use crate::base::model::{Model, ReferenceDirective};
use crate::print::{self, Printed};
use crate::project::extension::{self, Kind};
use crate::project::graph::{DeclaredFile, Graph};
use crate::project::paths;
use rustc_hash::{FxHashMap, FxHashSet};

struct Tree<'t> {
    graph: &'t Graph,
    output: &'t Scripts,
    scripts: FxHashMap<FileId, &'t Script>,
    /// Where each module's declarations go.
    paths: FxHashMap<FileId, String>,
}

pub fn plan<'g>(graph: &'g Graph, output: &Scripts, to: &Destination, found: &mut Vec<Diagnostic>) -> Vec<Output<'g>> {
    let tree = Tree::new(graph, output, &to.root);
    // Two entries can have one source. Then the second gets a copy.
    let (wrappers, plain): (Vec<_>, Vec<_>) = output.scripts.iter().partition(|script| tree.is_wrapper(script));
    let scripted = plain.iter().map(|it| (graph.roots[it.entry], print::declaration_name(&it.path)));
    let others = graph.needed.iter().filter(|id| tree.namesake(id).is_none()).map(|id| (*id, tree.paths[id].clone()));
    let mut outputs: Vec<_> = wrappers.into_iter().filter_map(|script| tree.wrapper(script, to)).collect();
    let imported_whole = rewrite::imported_whole(graph);
    for (id, path) in scripted.chain(others) {
        let module = &graph.modules[&id];
        let print: Box<dyn FnOnce() -> Printed + Send> = match module.file.kind {
            _ if module.has_failed => continue,
            Some(Kind::Json) => Box::new(|| Printed { code: module.file.contents().text().to_owned(), map: None }),
            _ => {
                let mut model =
                    Rewrites::of(module, &path, graph, to, &imported_whole, found).apply(&module.model).into_owned();
                tree.adapt(module, paths::folder(&path), &mut model);
                let layout = to.layout(graph, &path, [&*module.file.path]);
                Box::new(move || print::print(&model, &layout))
            }
        };
        outputs.push(Output { path, source: Some(module.file.path.to_string()), stamp: None, print });
    }
    outputs
}

impl<'t> Tree<'t> {
    /// `common` is a folder that holds every source.
    fn new(graph: &'t Graph, output: &'t Scripts, common: &str) -> Self {
        let scripts: FxHashMap<_, _> = output.scripts.iter().rev().map(|it| (graph.roots[it.entry], it)).collect();
        let mut tree = Tree { graph, output, scripts, paths: FxHashMap::default() };
        let names = output.scripts.iter().map(|script| print::declaration_name(&script.path));
        let mut taken: FxHashSet<String> = names.map(|name| name.to_lowercase()).collect();
        let (source_root, output_root) = tree.roots();
        for module in graph.needed_modules() {
            let source = &*module.file.path;
            let path = match tree.namesake(&module.file.id) {
                Some(script) => print::declaration_name(&script.path),
                None => {
                    let place = paths::within(source_root, source).map(str::to_owned).unwrap_or_else(|| {
                        format!("_types/{}", paths::within(common, source).unwrap_or(paths::name(source)))
                    });
                    let (stem, ending) = tree.split_name(module, &place);
                    let numbered = (1..).map(|n| if n == 1 { String::new() } else { format!("-{n}") });
                    let mut candidates =
                        numbered.map(|number| paths::join(output_root, &format!("{stem}{number}{ending}")));
                    candidates.find(|path| taken.insert(path.to_lowercase())).expect("the numbers never end")
                }
            };
            tree.paths.insert(module.file.id, path);
        }
        tree
    }

    /// The script whose name a module's declarations take.
    fn namesake(&self, id: &FileId) -> Option<&'t Script> {
        self.scripts.get(id).copied().filter(|script| !self.is_wrapper(script))
    }

    /// Whether the script's default export is its whole source, which only a second file can declare.
    fn is_wrapper(&self, script: &Script) -> bool {
        let module = &self.graph.modules[&self.graph.roots[script.entry]];
        script.wraps_commonjs && !module.has_failed && !assignment::has_main_value(&module.model)
    }

    fn wrapper<'g>(&self, script: &Script, to: &Destination) -> Option<Output<'g>> {
        let (id, path) = (self.graph.roots[script.entry], print::declaration_name(&script.path));
        let source = &*self.graph.modules[&id].file.path;
        let specifier = paths::relative_specifier(paths::folder(&path), &extension::importable(&self.paths[&id]))?;
        let model = Model { file_name: source.to_owned(), ..assignment::wrapper(specifier, script.has_names) };
        let layout = to.layout(self.graph, &path, [source]);
        let print = Box::new(move || print::print(&model, &layout));
        Some(Output { path, source: Some(source.to_owned()), stamp: None, print })
    }

    /// The folders that stand for each other: `src/a/b.ts` and `dist/es/a/b.js` give `src` and `dist/es`.
    fn roots(&self) -> (&'t str, &'t str) {
        let of_script = |script: &'t Script| {
            let mut source = paths::folder(&self.graph.modules[&self.graph.roots[script.entry]].file.path);
            let mut output = paths::folder(&script.path);
            while output.len() > self.output.out_dir.len() && paths::name(source) == paths::name(output) {
                (source, output) = (paths::folder(source), paths::folder(output));
            }
            (source, output)
        };
        self.output.scripts.iter().map(of_script).min_by_key(|(source, _)| source.len()).expect("there is a script")
    }

    /// A module with no script takes the scripts' extension, which decides its format.
    fn split_name<'p>(&self, module: &DeclaredFile, place: &'p str) -> (&'p str, &'p str) {
        let stem = extension::split(place).map_or(place, |(stem, ..)| stem);
        let is_script = [".js", ".mjs", ".cjs"].iter().any(|ending| extension::importable(place).ends_with(ending));
        match extension::split(&self.output.scripts[0].path).map(|(_, ending, _)| ending) {
            _ if module.file.kind == Some(Kind::Component) => (place, ".d.ts"),
            _ if !is_script => place.split_at(place.rfind(".d.").unwrap_or(stem.len())),
            _ if assignment::has_one(&module.model) => (stem, ".d.cts"),
            Some(".cjs") => (stem, ".d.cts"),
            Some(".mjs") => (stem, ".d.mts"),
            _ => (stem, ".d.ts"),
        }
    }

    fn adapt(&self, module: &DeclaredFile, folder: &str, model: &mut Model) {
        let assigns_default = |id| self.scripts.get(&id).is_some_and(|script| script.assigns_default);
        for (index, (written, target)) in module.model.specifiers.iter().zip(&module.targets).enumerate() {
            if let Some(target) = target.filter(|_| !self.graph.files.options.is_external(&written.value))
                && let Some(path) = self.paths.get(&target.file).filter(|_| target.joins)
                && let Some(specifier) = paths::relative_specifier(folder, &extension::importable(path))
            {
                model.specifiers[index].value = specifier;
                if assigns_default(target.file) {
                    assignment::import_whole(model, index as u32);
                }
            }
        }
        let relative = |id: &FileId| paths::relative(folder, self.paths.get(id)?);
        for (reference, target) in model.references.iter_mut().zip(&module.reference_targets) {
            if let Some(path) = target.and_then(|target| relative(&target.file)) {
                (reference.kind, reference.value) = ("path", path);
            }
        }
        let Some(script) = self.scripts.get(&module.file.id) else { return };
        // A consumer has no config that lists the files with our globals.
        let ambient = self.graph.ambient.iter().filter_map(relative);
        model.references.extend(ambient.map(|value| ReferenceDirective { kind: "path", value, rest: String::new() }));
        if assigns_default(module.file.id) {
            assignment::list_stars(model, |from| self.graph.files.star_exports(module.targets[from as usize]?.file));
            assignment::from_default(model, |from| {
                module.targets[from as usize].is_some_and(|it| assigns_default(it.file))
            });
        } else if script.wraps_commonjs || !self.output.is_commonjs {
            assignment::to_default(model);
        }
    }
}
