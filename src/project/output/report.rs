//! The declarations for the API report: a bundle of all entries, in which no trace is left of how the source is written.
//! `lib/report/` sorts them and makes the Markdown.

use super::Destination;
use super::bundles::{Bundling, stem};
use crate::base::options::{Comments, EmitOptions, JsDocOptions, NewLine};
use crate::base::{ColdSort, FileId};
use crate::bundle::{self, Role};
use crate::print::Layout;
use crate::project::extension::Kind;
use crate::project::graph::Graph;
use crate::project::paths;

#[derive(serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Section {
    name: String,
    is_entry: bool,
    code: String,
}

/// `chosen` are indexes into the project's entries, where only some of those are public.
pub fn sections(graph: &Graph, chosen: &[usize]) -> Vec<Section> {
    let (to, emit) = (Destination::of(graph), &graph.files.settings.emit);
    let (mut names, entries): (Vec<String>, Vec<FileId>) = named_entries(graph, &to, chosen).into_iter().unzip();
    let jsdoc = JsDocOptions {
        comments: Comments::ReleaseTags,
        triple_slash: emit.jsdoc.triple_slash,
        abstract_tag: emit.jsdoc.abstract_tag,
        ..JsDocOptions::default()
    };
    let options = EmitOptions { declaration_map: false, jsdoc, ..emit.clone() };
    let modules = graph.declare_again(graph.needed.clone(), &options);
    Bundling::new(graph, &to, &to.root, false).with_modules(&modules, &entries, true, |input| {
        let bundle = bundle::bundle(input);
        names.extend(bundle.roles().skip(entries.len()).map(|role| match role {
            Role::Whole(module) => format!("~{}", input.modules[*module].name),
            Role::Ambient => "~ambient".to_owned(),
            Role::Entry(_) | Role::Shared(_) => "~shared".to_owned(),
        }));
        let specifiers: Vec<String> = names.iter().map(|name| format!("./{name}")).collect();
        let layout = Layout { new_line: NewLine::Lf, banner: None, map: None };
        let section = |(id, name)| Section {
            name,
            is_entry: id < entries.len(),
            code: bundle.print_file(id, &specifiers, &layout).code,
        };
        names.into_iter().enumerate().map(section).collect()
    })
}

/// Sorted by name. Without entries, each file of the output is one.
fn named_entries(graph: &Graph, to: &Destination, chosen: &[usize]) -> Vec<(String, FileId)> {
    let options = &graph.files.options;
    let mut entries: Vec<(Option<&str>, FileId)> = if options.has_entries() {
        let given = options.all_entries().iter().map(|entry| entry.name.as_deref()).zip(graph.roots.iter().copied());
        given.enumerate().filter(|(index, _)| chosen.is_empty() || chosen.contains(index)).map(|(_, it)| it).collect()
    } else {
        graph.needed_modules().filter(|it| it.file.kind != Some(Kind::Json)).map(|it| (None, it.file.id)).collect()
    };
    entries.retain(|(_, id)| graph.modules.get(id).is_some_and(|module| !module.has_failed));
    let path = |id: FileId| &*graph.modules[&id].file.path;
    let common = paths::common_folder(entries.iter().map(|&(_, id)| paths::folder(path(id))));
    let root = common.filter(|_| options.has_entries()).unwrap_or(&to.root);
    let by_place = |id| stem(paths::within(root, path(id)).unwrap_or(paths::name(path(id))));
    let mut named: Vec<_> = entries.iter().map(|&(name, id)| (name.unwrap_or(by_place(id)).to_owned(), id)).collect();
    named.cold_sort_by(|a, b| a.0.cmp(&b.0));
    named
}
