//! Watch mode: works out what a batch of file events has really changed, and forgets only that.
//!
//! An event is a hint to look, never a fact. So spurious ones cost no build, and our own writes start none.

use super::files::Contents;
use super::resolve::yarn;
use super::{Project, disk, extension, globals, paths};
use crate::base::FileId;
use crate::program::Summary;
use rustc_hash::FxHashSet;
use std::path::Path;

impl Project {
    /// `hints` are files and folders. Returns whether a build could now give another result.
    pub fn refresh(&mut self, hints: &[String]) -> bool {
        let old_globals = self.graph.as_ref().and_then(|graph| graph.globals_if_consulted());
        let (mut changed, needs_listing) = self.read_again(&self.with_other_names(hints));
        let mut has_changed = false;
        if needs_listing {
            let state = |project: &Project| {
                let roots = project.graph.as_ref().map(|graph| (graph.roots.clone(), graph.files.listed.clone()));
                (roots, project.setup.diagnostics.clone(), project.setup.shadowed.clone())
            };
            let before = state(self);
            // A manifest decides formats and the names of files, which no model keeps track of.
            if self.graph.as_ref().is_some_and(|graph| graph.files.resolver.packages.have_changed()) {
                self.graph = None;
            }
            match self.set_up() {
                Some(rerouted) => changed.extend(rerouted),
                None => return self.graph.is_some() || state(self) != before,
            }
            has_changed = state(self) != before;
        }
        let Some(graph) = &mut self.graph else { return has_changed };
        // A file that nothing reaches may have come to declare a global that the output uses.
        let may_be_ambient = changed.iter().any(|id| globals::may_declare_globals(&graph.files.get(*id), &graph.files));
        graph.outdate(&changed, old_globals) || has_changed || may_be_ambient
    }

    /// The files whose text has changed, and whether files or folders may have come or gone.
    fn read_again(&mut self, hints: &[String]) -> (FxHashSet<FileId>, bool) {
        let Some(graph) = &mut self.graph else { return (FxHashSet::default(), true) };
        let files = &mut graph.files;
        let has_out_dir = files.settings.out_dir.is_some();
        let (mut suspects, mut folders, mut needs_listing) = (Vec::new(), FxHashSet::default(), false);
        for hint in hints {
            match files.known(hint) {
                Some(id) => suspects.push(files.get(id)),
                None if self.written.contains(hint) && (has_out_dir || disk::has_generated_mark(hint)) => continue,
                None if extension::kind(hint).is_none() && Path::new(hint).is_file() => {}
                None => _ = folders.insert(hint.as_str()),
            }
            // Saving a file, even by a rename, changes no listing.
            let has_come_or_gone = || Path::new(hint).is_file() != files.resolver.disk.was_listed_as_file(hint);
            needs_listing |= self.setup.configs.contains(hint)
                || matches!(paths::name(hint), "package.json" | yarn::MANIFEST | yarn::DATA)
                || extension::kind(hint).is_some() && has_come_or_gone();
        }
        if !folders.is_empty() {
            let is_below = |path: &str| paths::ancestors(paths::folder(path)).any(|above| folders.contains(above));
            suspects.extend(files.all().into_iter().filter(|file| is_below(&file.path)));
            let listed = files.resolver.disk.listed_folders();
            let is_in_listed = |folder: &str| files.resolver.disk.is_listed(paths::folder(folder));
            needs_listing |= folders.iter().any(|folder| is_in_listed(folder) && Path::new(folder).is_dir())
                || self.setup.configs.iter().any(|config| is_below(config))
                || files.resolver.packages.folders().iter().any(|it| folders.contains(it.as_str()) || is_below(it))
                || files.resolver.yarn_folder().is_some_and(|folder| folders.contains(folder))
                || listed.iter().any(|folder| folders.contains(folder.as_str()) || is_below(folder));
        }
        let mut changed = FxHashSet::default();
        for file in suspects.into_iter().filter(|file| file.is_read() || file.glanced().is_some()) {
            let new = Contents::read(&file.path);
            let differs = |old: &Contents| old.text() != new.text() || old.fault != new.fault;
            if file.is_read() && differs(file.contents())
                || file.glanced().is_some_and(|old| Summary::of_declarations(new.text()).as_ref() != Some(old))
            {
                // A hand-written file that gains our mark stops being an input.
                needs_listing |= disk::is_marked(new.text().as_bytes());
                files.replace(file.id, new);
                changed.insert(file.id);
            }
        }
        (changed, needs_listing)
    }
}
