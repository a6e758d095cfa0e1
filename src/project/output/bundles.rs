//! Hands a graph to the bundler, and gives the chunks that come back their paths.

use super::beside::Scripts;
use super::{Destination, Output, rewrite, shipped};
use crate::base::diagnostics::{self, Diagnostic, bundle as catalogue, project};
use crate::base::model::{ResolutionMode, StatementKind};
use crate::base::options::ModuleKind;
use crate::base::{ColdSort, FileId};
use crate::bundle::{self, Bundle, DefaultForm, Entry, Input, Link, ModuleId, Required, Role};
use crate::docs;
use crate::print::{self, Printed};
use crate::program::requests::reference_requests;
use crate::program::{self, Host, RequestKind};
use crate::project::graph::{DeclaredFile, Graph};
use crate::project::options::Format;
use crate::project::outdate::closure;
use crate::project::{extension, parallel, paths};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;

/// An entry, and the path of its output or the name of its block.
struct Wanted {
    file: FileId,
    name: String,
    default: DefaultForm,
}

pub(super) struct Bundling<'b> {
    graph: &'b Graph,
    to: &'b Destination,
    /// Where the chunks that are not entries go.
    folder: &'b str,
    /// The JavaScript bundler has left the relative imports that match `external` as they are.
    has_relative_externals: bool,
    ids: FxHashMap<FileId, ModuleId>,
    /// The only modules whose globals are published.
    explicit: Option<FxHashSet<FileId>>,
}

pub fn plan<'g>(graph: &'g Graph, to: &Destination, found: &mut Vec<Diagnostic>) -> Vec<Output<'g>> {
    let options = &graph.files.options;
    let path = |id: &FileId| graph.modules.get(id).map_or("", |module| &*module.file.path);
    let common = paths::common_folder(graph.roots.iter().map(|id| paths::folder(path(id)))).unwrap_or(&to.root);
    // Without an output folder a bundle lies beside its entry.
    let folder = if graph.files.settings.out_dir.is_some() { &to.out_dir } else { common };
    let default = match options.format {
        None => DefaultForm::AsWritten,
        Some(Format::Esm) => DefaultForm::Default,
        Some(Format::Cjs) => DefaultForm::AssignedIfAlone,
    };
    let wanted = options.all_entries().iter().zip(&graph.roots).map(|(entry, &file)| {
        let source = path(&file);
        let name = match &entry.name {
            Some(name) if !options.modules.is_empty() => name.clone(),
            Some(name) => paths::written(folder, name) + ending(graph, folder, source),
            None => {
                let place = paths::within(common, source).unwrap_or(paths::name(source));
                paths::join(folder, stem(place)) + ending(graph, folder, source)
            }
        };
        Wanted { file, name, default }
    });
    Bundling::new(graph, to, folder, false).outputs(wanted.collect(), found)
}

pub fn plan_beside<'g>(
    graph: &'g Graph,
    output: &Scripts,
    to: &Destination,
    found: &mut Vec<Diagnostic>,
) -> Vec<Output<'g>> {
    let wanted = output.scripts.iter().map(|script| {
        let default = match (script.assigns_default, output.is_commonjs) {
            (true, _) => DefaultForm::Assigned,
            _ if script.wraps_commonjs => DefaultForm::Wrapped { keeps_names: script.has_names },
            (false, true) => DefaultForm::AsWritten,
            (false, false) => DefaultForm::Default,
        };
        Wanted { file: graph.roots[script.entry], name: print::declaration_name(&script.path), default }
    });
    let folders = output.scripts.iter().map(|script| paths::folder(&script.path));
    let folder = paths::common_folder(folders).unwrap_or(&output.out_dir);
    Bundling::new(graph, to, folder, true).outputs(wanted.collect(), found)
}

impl<'b> Bundling<'b> {
    pub fn new(graph: &'b Graph, to: &'b Destination, folder: &'b str, has_relative_externals: bool) -> Self {
        let ids = graph.needed.iter().copied().zip(0..).collect();
        let explicit = graph.files.options.has_explicit_globals.then(|| Self::asked_for(graph));
        Bundling { graph, to, folder, has_relative_externals, ids, explicit }
    }

    fn module(&self, id: ModuleId) -> &'b DeclaredFile {
        &self.graph.modules[&self.graph.needed[id]]
    }

    fn outputs<'g>(&self, mut wanted: Vec<Wanted>, found: &mut Vec<Diagnostic>) -> Vec<Output<'g>> {
        let mut sources_by_name = FxHashMap::default();
        wanted.retain(|entry| {
            let Some(module) = self.ids.get(&entry.file).map(|&id| self.module(id)) else { return false };
            let other = sources_by_name.insert(entry.name.clone(), &*module.file.path);
            let clash = other.filter(|other| **other != *module.file.path);
            found.extend(clash.map(|other| project::same_output(paths::name(other)).in_file(&module.file.path, "")));
            other.is_none() && !module.has_failed
        });
        if wanted.is_empty() {
            return Vec::new();
        }
        // A JavaScript bundler turns every import into its output's kind.
        let keeps_require = !self.has_relative_externals
            && self.graph.files.options.format != Some(Format::Cjs)
            && wanted.iter().all(|it| self.format(&self.graph.modules[&it.file]) == bundle::Format::Esm);
        let exports_of = |id, from| self.graph.files.star_exports(self.module(id).targets[from as usize]?.file);

        let input = Input {
            is_declared_outside: &|name| self.is_declared_outside(name),
            exports_of: &exports_of,
            in_parallel: |parts, write| parallel::map(parts, write),
            modules: self.graph.needed_modules().map(|module| self.input(module, keeps_require, found)).collect(),
            entries: wanted.iter().map(|it| Entry { module: self.ids[&it.file], default: it.default }).collect(),
            ambient: self.graph.ambient.iter().filter_map(|id| self.ids.get(id).copied()).collect(),
            is_blocks: !self.graph.files.options.modules.is_empty(),
            requires_esm: self.graph.files.settings.emit.module == ModuleKind::Node20,
            strips_internal: self.graph.files.settings.emit.strips(),
            is_report: false,
        };
        let bundle = bundle::bundle(&input);
        shipped::keep_of_bundle(self.graph, &bundle, found);
        for (id, problem) in &bundle.problems {
            let file = &self.module(*id).file;
            if !self.graph.files.bound(file).is_some_and(|it| docs::is_silenced(it.file(), problem)) {
                found.push(problem.clone().in_file(&file.path, file.contents().text()));
            }
        }
        if input.is_blocks { vec![self.blocks(&bundle, &wanted)] } else { self.files(&bundle, &wanted) }
    }

    /// For a bundle that is looked at and not written. The models in `instead` take the place of the graph's.
    pub fn with_modules<R>(
        &self,
        instead: &'b FxHashMap<FileId, DeclaredFile>,
        entries: &[FileId],
        is_report: bool,
        look: impl FnOnce(&Input) -> R,
    ) -> R {
        let module = |id| instead.get(id).unwrap_or(&self.graph.modules[id]);
        let modules: Vec<&DeclaredFile> = self.graph.needed.iter().map(module).collect();
        let ids = |files: &[FileId]| files.iter().filter_map(|id| self.ids.get(id).copied()).collect::<Vec<_>>();
        let emit = &self.graph.files.settings.emit;
        look(&Input {
            is_declared_outside: &|name| self.is_declared_outside(name),
            exports_of: &|id, from| self.graph.files.star_exports(modules[id].targets[from as usize]?.file),
            in_parallel: |parts, write| parallel::map(parts, write),
            modules: modules.iter().map(|module| self.input(module, false, &mut Vec::new())).collect(),
            entries: ids(entries).into_iter().map(|module| Entry { module, default: DefaultForm::AsWritten }).collect(),
            ambient: ids(&self.graph.ambient),
            is_blocks: is_report,
            requires_esm: emit.module == ModuleKind::Node20,
            strips_internal: emit.strips(),
            is_report,
        })
    }

    fn input(&self, module: &'b DeclaredFile, keeps_require: bool, found: &mut Vec<Diagnostic>) -> bundle::Module<'b> {
        let DeclaredFile { model, file, .. } = module;
        let (mut brings, mut references, mut problems) = (Vec::new(), Vec::new(), Vec::new());
        for (reference, target) in model.references.iter().zip(&module.reference_targets) {
            match target.filter(|target| target.joins).and_then(|target| self.ids.get(&target.file)) {
                Some(&id) => brings.push(id),
                None if reference.kind != "path" => references.push(reference),
                None => {
                    let requests = reference_requests(file.contents().text());
                    let span = requests.iter().find(|it| it.specifier == reference.value).map(|it| it.span);
                    problems.push(catalogue::unresolved_import(span.unwrap_or_default(), &reference.value));
                }
            }
        }
        let format = self.format(module);
        let links = model.specifiers.iter().zip(&module.targets).enumerate().map(|(index, (specifier, target))| {
            let (value, is_relative) = (&specifier.value, paths::is_relative_specifier(&specifier.value));
            if is_relative && self.has_relative_externals && self.graph.files.options.is_external(value) {
                return Link::external(value.clone());
            }
            let is_for_effect = || {
                model
                    .statements
                    .iter()
                    .any(|it| matches!(it.kind, StatementKind::SideEffectImport(id) if id as usize == index))
            };
            match target.filter(|target| target.joins).and_then(|target| self.ids.get(&target.file)) {
                Some(&id) => {
                    brings.push(id);
                    // A package whose types are a script has them in a `declare module` of its name.
                    if is_relative || self.module(id).model.is_module || is_for_effect() {
                        return Link::Inlined(id);
                    }
                }
                None if target.is_some() => {}
                None if rewrite::is_asset(value) && is_for_effect() => return Link::Dropped,
                None if is_relative && !(rewrite::is_asset(value) && self.is_ambient(value)) => {
                    problems.push(catalogue::unresolved_import(specifier.source, value));
                    return Link::Broken;
                }
                None if value.starts_with('#')
                    && !self.graph.files.options.is_external(value)
                    && !self.is_ambient(value) =>
                {
                    problems.push(catalogue::unresolved_private_import(specifier.source, value))
                }
                None => {}
            }
            let may_differ =
                keeps_require && format == bundle::Format::CommonJs && specifier.mode == ResolutionMode::OfFile;
            Link::External {
                specifier: rewrite::external_specifier(module, index, self.folder, self.graph, self.to),
                exports: Default::default(),
                required: may_differ.then(|| self.required(module, index)).flatten(),
            }
        });
        let links = links.collect();
        if !problems.is_empty() {
            found.extend(diagnostics::locate_all(problems, &file.path, file.contents().text()));
        }
        let has_private_globals = self.explicit.as_ref().is_some_and(|it| !it.contains(&file.id));
        let name = match stem(paths::name(&file.path)) {
            "index" => paths::name(paths::folder(&file.path))
                .split('.')
                .next()
                .filter(|_| paths::folder(&file.path) != self.graph.files.settings.folder),
            _ => None,
        };
        bundle::Module {
            model,
            name: name.unwrap_or(stem(paths::name(&file.path))),
            format,
            links,
            brings,
            has_private_globals,
            references,
        }
    }

    /// The entries, and what they load by `import "./x"` or `/// <reference>`, in any number of steps.
    fn asked_for(graph: &Graph) -> FxHashSet<FileId> {
        closure(graph.roots.iter().copied(), |id, next| {
            let Some(module) = graph.modules.get(&id) else { return };
            let imported = module.model.statements.iter().filter_map(|it| match it.kind {
                StatementKind::SideEffectImport(from) => module.targets.get(from as usize),
                _ => None,
            });
            next.extend(imported.chain(&module.reference_targets).flatten().map(|target| target.file));
        })
    }

    fn is_declared_outside(&self, name: &str) -> bool {
        let (files, names) = (&self.graph.files, FxHashSet::from_iter([name]));
        let declares = |id: &FileId| files.summary(files.at(*id)).declares_any(&names, &FxHashSet::default());
        program::is_standard_global(name)
            || files.global_files().iter().any(|id| !self.ids.contains_key(id) && declares(id))
    }

    fn format(&self, module: &DeclaredFile) -> bundle::Format {
        let files = &self.graph.files;
        match Host::format(files, module.file.id) {
            _ if !matches!(files.settings.emit.module, ModuleKind::Node16 | ModuleKind::Node20) => {
                bundle::Format::Unset
            }
            Some(program::Format::Esm) => bundle::Format::Esm,
            Some(program::Format::CommonJs) => bundle::Format::CommonJs,
            None => bundle::Format::Json,
        }
    }

    /// `None` if an ES module would find the same file and take the same from it.
    fn required(&self, module: &DeclaredFile, index: usize) -> Option<Required> {
        let (files, target) = (&self.graph.files, module.targets[index]?.file);
        let imported = files.target(
            &module.file,
            RequestKind::Module(ResolutionMode::Import),
            &module.model.specifiers[index].value,
        );
        let is_same = imported.is_some_and(|it| it.file == target);
        let has_default = crate::base::stack::on_large_stack(|| {
            files.bound(files.at(target)).is_some_and(|it| it.file().exports().get("default").is_some())
        });
        (!is_same || (has_default && Host::format(files, target) == Some(program::Format::CommonJs)))
            .then_some(Required { has_default })
    }

    /// Whether something like `declare module "*.svg"` gives the specifier its types.
    fn is_ambient(&self, specifier: &str) -> bool {
        let (files, specifiers) = (&self.graph.files, FxHashSet::from_iter([specifier]));
        let declares = |id: &FileId| files.summary(files.at(*id)).declares_any(&FxHashSet::default(), &specifiers);
        files.global_files().iter().any(declares)
    }

    fn files<'g>(&self, bundle: &Bundle, wanted: &[Wanted]) -> Vec<Output<'g>> {
        let chunk_paths = self.chunk_paths(bundle, wanted);
        let is_ambient: Vec<bool> = bundle.roles().map(|role| *role == Role::Ambient).collect();
        let mut specifiers_by_folder = FxHashMap::default();
        for folder in chunk_paths.iter().map(|path| paths::folder(path)) {
            let specifier = |(path, is_ambient): (&String, &bool)| {
                let path = if *is_ambient { path.clone() } else { extension::importable(path) };
                paths::relative_specifier(folder, &path).unwrap_or(path)
            };
            specifiers_by_folder
                .entry(folder)
                .or_insert_with(|| chunk_paths.iter().zip(&is_ambient).map(specifier).collect::<Vec<_>>());
        }
        let printed = parallel::map(chunk_paths.iter().enumerate().collect(), |(id, path)| {
            let sources = bundle.sources(id).iter().map(|&source| &*self.module(source).file.path);
            bundle.print_file(
                id,
                &specifiers_by_folder[paths::folder(path)],
                &self.to.layout(self.graph, path, sources),
            )
        });
        let source = |id: usize| wanted.get(id).map(|entry| self.graph.modules[&entry.file].file.path.to_string());
        printed
            .into_iter()
            .enumerate()
            .map(|(id, printed)| output(chunk_paths[id].clone(), source(id), printed))
            .collect()
    }

    /// A chunk's name has a hash of its entries' names, so that builds which share a folder keep out of each other's way.
    fn chunk_paths(&self, bundle: &Bundle, wanted: &[Wanted]) -> Vec<String> {
        let ending = extension::split(&wanted[0].name).map_or(".d.ts", |(_, ending, _)| ending);
        let entries: Vec<_> = wanted.iter().map(|entry| paths::relative(self.folder, &entry.name)).collect();
        let mut taken: FxHashSet<String> = wanted.iter().map(|entry| entry.name.to_lowercase()).collect();
        let path = |(id, role): (usize, &Role)| {
            let (name, users) = match role {
                Role::Entry(_) => return wanted[id].name.clone(),
                Role::Whole(module) => (stem(paths::name(&self.module(*module).file.path)), entries.iter().collect()),
                Role::Shared(users) => ("shared", users.iter().filter_map(|&user| entries.get(user)).collect()),
                Role::Ambient => ("ambient", entries.iter().collect::<Vec<_>>()),
            };
            // A `.d.mts` or `.d.cts` file may count as a module, whatever it holds.
            let ending = if *role == Role::Ambient { ".d.ts" } else { ending };
            let hashes = (0u32..).map(|attempt| FxBuildHasher.hash_one((&users, attempt)) as u32);
            let mut candidates = hashes.map(|hash| paths::join(self.folder, &format!("{name}-{hash:08x}{ending}")));
            candidates.find(|path| taken.insert(path.to_lowercase())).expect("the hashes never end")
        };
        bundle.roles().enumerate().map(path).collect()
    }

    fn blocks<'g>(&self, bundle: &Bundle, wanted: &[Wanted]) -> Output<'g> {
        let name = |(id, role): (usize, &Role)| match role {
            Role::Entry(_) => wanted[id].name.clone(),
            Role::Shared(_) => format!("{}/~shared", wanted[0].name.replace('*', "")),
            Role::Whole(_) | Role::Ambient => format!("{}/~{id}", wanted[0].name.replace('*', "")),
        };
        let names: Vec<String> = bundle.roles().enumerate().map(name).collect();
        let mut sources: Vec<ModuleId> = (0..names.len()).flat_map(|id| bundle.sources(id)).copied().collect();
        sources.cold_sort();
        sources.dedup();
        let path = paths::join(self.folder, "index.d.ts");
        let layout = self.to.layout(self.graph, &path, sources.iter().map(|&id| &*self.module(id).file.path));
        output(path, None, bundle.print_blocks(&names, &sources, &layout))
    }
}

fn output<'g>(path: String, source: Option<String>, printed: Printed) -> Output<'g> {
    let stamp = Some(FxBuildHasher.hash_one((&printed.code, &printed.map)));
    Output { path, source, stamp, print: Box::new(|| printed) }
}

pub(super) fn stem(path: &str) -> &str {
    let of_component = || extension::declarations_of_component(path).map(|(stem, _)| stem);
    extension::split(path).map(|(stem, ..)| stem).or_else(of_component).unwrap_or(path)
}

/// The extension that makes a file in `folder` a module of the wanted format, or without one, of its source's.
fn ending(graph: &Graph, folder: &str, source: &str) -> &'static str {
    let is_esm_package = || graph.files.resolver.packages.is_type_module(&paths::join(folder, "index.js"));
    match graph.files.options.format {
        Some(Format::Esm) if !is_esm_package() => ".d.mts",
        Some(Format::Cjs) if is_esm_package() => ".d.cts",
        Some(_) => ".d.ts",
        None => match extension::split(source).map(|(.., family)| family[0]) {
            Some(".mts") => ".d.mts",
            Some(".cts") => ".d.cts",
            _ => ".d.ts",
        },
    }
}
