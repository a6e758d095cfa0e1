//! The few specifiers that cannot stay as written. One that leads nowhere stays too: that is for tsc to check.

use super::Destination;
use crate::base::diagnostics::{Diagnostic, project as catalogue};
use crate::base::model::{
    Declaration, DeclarationKind, Exported, Import, Imported, Model, Specifier, Statement, StatementKind,
};
use crate::base::{FileId, Span};
use crate::project::extension::{self, Kind};
use crate::project::files::Target;
use crate::project::graph::{DeclaredFile, Graph};
use crate::project::paths;
use crate::project::resolve::Via;
use rustc_hash::FxHashSet;
use std::borrow::Cow;

/// New values, by index. The model itself stays as it is, for the next build in watch mode.
#[derive(Default, Hash)]
pub struct Rewrites {
    specifiers: Vec<(usize, String)>,
    references: Vec<(usize, String)>,
    /// The specifiers of `import "./style.css"` and the like, which only a bundler understands.
    dropped: Vec<usize>,
    /// The function or class of `export =`, where it needs an empty namespace: `import * as` takes none without one.
    opened: Option<Span>,
}

struct Rewriter<'r> {
    module: &'r DeclaredFile,
    /// Of the module's output.
    folder: &'r str,
    graph: &'r Graph,
    to: &'r Destination,
}

impl Rewrites {
    pub fn of(
        module: &DeclaredFile,
        output: &str,
        graph: &Graph,
        to: &Destination,
        imported_whole: &FxHashSet<FileId>,
        found: &mut Vec<Diagnostic>,
    ) -> Rewrites {
        let rewriter = Rewriter { module, folder: paths::folder(output), graph, to };
        let DeclaredFile { model, file, .. } = module;
        let opened = imported_whole.contains(&file.id).then(|| assigned_callable(model)).flatten();
        let mut rewrites = Rewrites { opened, ..Rewrites::default() };
        let mut problems = Vec::new();
        for (index, (specifier, target)) in model.specifiers.iter().zip(&module.targets).enumerate() {
            let Specifier { value, source, .. } = specifier;
            match target {
                Some(target) if rewriter.is_lost(value, *target) => {
                    problems.push(catalogue::not_copied(*source, value))
                }
                None if graph.files.options.has_entries() && is_asset(value) => rewrites.dropped.push(index),
                _ => {}
            }
            let rewritten = rewriter.specifier(specifier, *target).filter(|rewritten| rewritten != value);
            rewrites.specifiers.extend(rewritten.map(|value| (index, value)));
        }
        for (index, (reference, target)) in model.references.iter().zip(&module.reference_targets).enumerate() {
            if let Some(target) = target.filter(|_| reference.kind == "path") {
                let path = crate::print::declaration_name(&rewriter.published_path(target));
                let rewritten = paths::relative(rewriter.folder, &path);
                let is_same = |value: &String| value == reference.value.trim_start_matches("./");
                rewrites.references.extend(rewritten.filter(|value| !is_same(value)).map(|value| (index, value)));
            }
        }
        found.extend(crate::base::diagnostics::locate_all(problems, &file.path, file.contents().text()));
        rewrites
    }

    pub fn apply<'m>(&self, model: &'m Model) -> Cow<'m, Model> {
        let mut model = Cow::Borrowed(model);
        for (index, value) in &self.specifiers {
            model.to_mut().specifiers[*index].value.clone_from(value);
        }
        for (index, value) in &self.references {
            model.to_mut().references[*index].value.clone_from(value);
        }
        if !self.dropped.is_empty() {
            let is_dropped = |id: u32| self.dropped.contains(&(id as usize));
            model
                .to_mut()
                .statements
                .retain(|it| !matches!(it.kind, StatementKind::SideEffectImport(id) if is_dropped(id)));
        }
        if let Some(name) = self.opened {
            let model = model.to_mut();
            let start = model.text.len();
            model.text.push_str(&format!("namespace {} {{}}", model.str(name)));
            let code = Span::between(start, model.text.len());
            let namespace = Declaration { kind: DeclarationKind::Namespace, name, code, exported: Exported::No };
            let (doc, marks) = Default::default();
            model.statements.push(Statement { kind: StatementKind::Declaration(namespace), doc, marks });
        }
        model
    }
}

/// The modules that some output has an `import * as` of.
pub fn imported_whole(graph: &Graph) -> FxHashSet<FileId> {
    let mut found = FxHashSet::default();
    for DeclaredFile { model, targets, .. } in graph.needed_modules() {
        found.extend(model.statements.iter().filter_map(|statement| match statement.kind {
            StatementKind::Import(Import { imported: Imported::Namespace, from, .. }) => {
                Some(targets[from as usize]?.file)
            }
            _ => None,
        }));
    }
    found
}

/// The name after `export =`, if it is a function or a class and nothing else.
fn assigned_callable(model: &Model) -> Option<Span> {
    let name = model.statements.iter().find_map(|statement| match statement.kind {
        StatementKind::ExportAssignment { local } => Some(local),
        _ => None,
    })?;
    let kinds = model.statements.iter().filter_map(|statement| match &statement.kind {
        StatementKind::Declaration(it) if model.str(it.name) == model.str(name) => Some(it.kind),
        _ => None,
    });
    let has = |wanted: [DeclarationKind; 2]| kinds.clone().any(|kind| wanted.contains(&kind));
    (has([DeclarationKind::Function, DeclarationKind::Class])
        && !has([DeclarationKind::Namespace, DeclarationKind::Variable]))
    .then_some(name)
}

/// How a bundle in `folder` names a module that it does not take in.
pub fn external_specifier(
    module: &DeclaredFile,
    index: usize,
    folder: &str,
    graph: &Graph,
    to: &Destination,
) -> String {
    let specifier = &module.model.specifiers[index];
    let target = module.targets[index].filter(|target| !target.joins);
    Rewriter { module, folder, graph, to }.specifier(specifier, target).unwrap_or_else(|| specifier.value.clone())
}

impl Rewriter<'_> {
    fn specifier(&self, specifier: &Specifier, target: Option<Target>) -> Option<String> {
        let (files, written) = (&self.graph.files, specifier.value.as_str());
        match target {
            Some(target) if target.via == Via::Alias && !files.options.keep_aliases => {
                self.without_alias(specifier, target)
            }
            _ if files.options.rewrite_extensions && paths::is_relative_specifier(written) => {
                (extension::kind(written) == Some(Kind::TypeScript)).then(|| extension::importable(written))
            }
            _ => None,
        }
    }

    fn without_alias(&self, specifier: &Specifier, target: Target) -> Option<String> {
        let (files, written) = (&self.graph.files, specifier.value.as_str());
        let (resolver, from, path) = (&files.resolver, &*self.module.file.path, files.get(target.file).path.clone());
        if resolver.is_own_name(from, written)
            || resolver.is_own_name(&path, written)
            || files.options.is_external(written)
        {
            return None;
        }
        let is_elsewhere = resolver.is_installed(&path) || !target.joins && !resolver.packages.are_same(from, &path);
        match resolver.in_package(from, written, specifier.mode) {
            Some((found, via)) if found == *path || via != Via::Package => None,
            _ if is_elsewhere => resolver.package_specifier(from, &path, specifier.mode),
            _ => paths::relative_specifier(self.folder, &extension::importable(&self.published_path(target))),
        }
    }

    /// Where the target is from the output's point of view: in the output folder, or else where it was.
    fn published_path(&self, target: Target) -> String {
        let file = self.graph.files.get(target.file);
        let is_output = target.joins && (file.is_source() || !self.to.holds(&file.path));
        self.to.mirrored(&file.path).filter(|_| is_output).unwrap_or_else(|| file.path.to_string())
    }

    /// Whether this is a hand-written file that cannot be copied, and that the specifier no longer leads to.
    fn is_lost(&self, written: &str, target: Target) -> bool {
        if target.via != Via::Relative || !target.joins || !written.starts_with("..") {
            return false;
        }
        let file = &self.graph.modules[&target.file].file;
        !file.is_source()
            && !paths::contains(&self.to.root, &file.path)
            && paths::written(self.folder, written) != paths::written(paths::folder(&self.module.file.path), written)
    }
}

/// `./a.css`, `./a.js?worker` and `virtual:b`. A package's name, which may have a dot, is not one.
pub fn is_asset(specifier: &str) -> bool {
    let has_other_extension = specifier.rsplit_once('/').is_some_and(|(_, name)| name.trim_matches('.').contains('.'))
        && extension::kind(specifier).is_none();
    has_other_extension || specifier.contains(['?', '\0']) || specifier.contains(':') && !specifier.starts_with("node:")
}
