//! One file's warnings: finds each one's site in the source and its type in tsc's answer, and annotates.

use super::annotate::Annotator;
use super::answer::Answer;
use super::insertions::Insertion;
use super::sites::{self, Site};
use super::{packages, question};
use crate::base::diagnostics::Locator;
use crate::base::diagnostics::fix::Reason;
use crate::base::model::{Gap, GapKind, Model};
use crate::base::names::{is_identifier_part, write_name};
use crate::base::{Bump, ColdSort, FileId, Span};
use crate::bind::File;
use crate::link::Linker;
use crate::program::Program;
use crate::project::files::{self, Contents};
use crate::project::graph::{DeclaredFile, Graph};
use crate::project::outdate::closure;
use crate::project::{extension, is_error, paths};
use crate::syntax::ast::{FunctionBody, KeyKind, Pattern};
use crate::syntax::{self, Language, Reading};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Outcome {
    pub insertions: Vec<Insertion>,
    /// With the start of each warning that stays, as its diagnostic has it.
    pub reasons: Vec<(u32, Reason)>,
}

impl Outcome {
    pub fn refused(module: &DeclaredFile, reason: &Reason) -> Outcome {
        Outcome::new(module, Vec::new(), module.model.gaps.iter().map(|gap| (gap.name.start, reason.clone())).collect())
    }

    fn new(module: &DeclaredFile, insertions: Vec<Insertion>, mut reasons: Vec<(u32, Reason)>) -> Outcome {
        let mut locator = Locator::new(module.file.contents().text());
        reasons.cold_sort_by_key(|(start, _)| *start);
        reasons.iter_mut().for_each(|(start, _)| *start = locator.position(*start).offset);
        Outcome { insertions, reasons }
    }
}

/// tsc would take a shim's type for it, or `any`.
fn imported_component(start: FileId, files: &files::Files) -> Option<String> {
    let reached = closure([start], |id, next| {
        let file = files.at(id);
        if file.kind.is_some() && !files.resolver.is_installed(&file.path) {
            let requests = files.summary(file).requests.iter();
            next.extend(requests.filter_map(|it| Some(files.target(file, it.kind, &it.specifier)?.file)));
        }
    });
    let components =
        reached.into_iter().map(|id| files.at(id)).filter(|it| it.kind == Some(extension::Kind::Component));
    components.map(|file| paths::name(&file.path)).min().map(str::to_owned)
}

pub fn close(module: &DeclaredFile, graph: &Graph, temporary: &str, tsc_output: &str) -> Outcome {
    let DeclaredFile { file, model, .. } = module;
    if graph.files.resolver.is_installed(&file.path) {
        return Outcome::refused(module, &Reason::Installed);
    }
    if model.diagnostics.iter().any(is_error) {
        return Outcome::refused(module, &Reason::HasErrors);
    }
    if let Some(name) = imported_component(file.id, &graph.files) {
        return Outcome::refused(module, &Reason::Component(name));
    }
    let Some(declarations) = Contents::read(&question::answer_path(temporary, &file.path)).source else {
        return Outcome::refused(module, &Reason::NoDeclarations(first_error(tsc_output, temporary, &file.path)));
    };
    let arena = Bump::new();
    let source = read(&arena, file);
    let answer = Answer::read(&arena, &declarations.text);
    let own_specifier = format!("./{}", extension::importable(paths::name(&file.path)));
    let unresolved = std::cell::LazyCell::new(|| missing_import(module, graph));
    let program = Program::new(&graph.files);
    let linker = Linker::new(&arena, &program, &graph.files.settings.emit);
    let sites = sites::all(&source.parsed);
    let mut annotator = Annotator::new(source);

    let mut done: FxHashMap<usize, Result<(), Reason>> = FxHashMap::default();
    let mut reasons = Vec::new();
    for gap in &model.gaps {
        let mut annotate = |index: usize| {
            let site = sites[index].1;
            let ty = match site {
                Site::Variable { declarator, .. } if declarator.pattern.name().is_none() => {
                    pattern_type(declarator.pattern, model, &answer)?
                }
                _ => answer.type_at(model, gap.ty, gap.name.of(source.text))?,
            };
            // `export const a = b` would get `typeof a` where tsc has made one name of the two.
            if ty.strip_prefix("typeof ") == Some(gap.name.of(source.text)) && gap.kind == GapKind::Variable {
                return Err(Reason::Unnameable);
            }
            let has_any = ty.split(|c| !is_identifier_part(c)).any(|word| word == "any");
            if has_any && let Some(specifier) = &*unresolved {
                return Err(Reason::Unresolved(specifier.clone()));
            }
            let ty = answer.in_scope_of(source, &own_specifier, &ty)?;
            annotator
                .annotate(site, &packages::renamed(&ty, graph.files.bound(file).ok_or(Reason::HasErrors)?, &linker)?)
        };
        // The names of one pattern share a site.
        let outcome = match site_of(gap, &sites) {
            Some(index) => done.entry(index).or_insert_with(|| annotate(index)).clone(),
            None => Err(Reason::NoPlace),
        };
        reasons.extend(outcome.err().map(|reason| (gap.name.start, reason)));
    }
    Outcome::new(module, annotator.finish(), reasons)
}

pub fn read<'a>(arena: &'a Bump, file: &'a files::File) -> &'a File<'a> {
    let (parsed, _) = syntax::parse(arena, file.contents().text(), Language::of(&file.path), Reading::Whole);
    File::new(file.id, parsed, false)
}

/// The innermost site of the gap's kind whose head, the part before any value or body, has the gap's name.
fn site_of(gap: &Gap, sites: &[(Span, Site)]) -> Option<usize> {
    let at = gap.name.start;
    let fits = |site: &Site| match (gap.kind, *site) {
        (GapKind::Variable, Site::Variable { declarator, .. }) => declarator.pattern.span().contains(at),
        (GapKind::Property, Site::Property(member)) => at < member.key.span.end,
        (GapKind::Property | GapKind::Parameter, Site::Parameter(_, parameter)) => at < parameter.pattern.span().end,
        (GapKind::Property | GapKind::DefaultExport, Site::Value { value, .. }) => at <= value.span.start,
        (GapKind::Result, Site::Result(function)) => match function.body {
            FunctionBody::Block(body) => at < body.span.start,
            FunctionBody::Expr(body) => at < body.span.start,
            FunctionBody::None => false,
        },
        (GapKind::Base, Site::Base(_)) => true,
        _ => false,
    };
    sites.iter().rposition(|(span, site)| span.contains(at) && fits(site))
}

/// `const { a, b } = f()` needs a type for the whole pattern. A default or a rest would change what that has to say.
fn pattern_type(pattern: Pattern, model: &Model, answer: &Answer) -> Result<String, Reason> {
    let Pattern::Object(_, parts) = pattern else {
        return answer.type_of_variable(model, pattern.name().ok_or(Reason::NoPlace)?.text);
    };
    let mut text = String::from("{\n");
    for part in parts {
        let is_plain = !part.rest && part.default.is_none();
        let key = part.key.filter(|key| is_plain && matches!(key.kind, KeyKind::Text)).ok_or(Reason::NoPlace)?;
        text.push_str("    ");
        write_name(&mut text, key.name);
        text.extend([": ", &pattern_type(part.pattern, model, answer)?.replace('\n', "\n    "), ";\n"]);
    }
    Ok(text + "}")
}

/// A package that is not installed. To tsc all that comes from it is `any`, but only until the next install.
fn missing_import(module: &DeclaredFile, graph: &Graph) -> Option<String> {
    let is_ambient = |specifier: &str| {
        let (names, specifiers) = (FxHashSet::default(), FxHashSet::from_iter([specifier]));
        let declares = |id: &_| graph.files.summary(graph.files.at(*id)).declares_any(&names, &specifiers);
        graph.files.global_files().iter().any(declares)
    };
    let is_missing = |specifier: &String| {
        !graph.files.resolver.is_untyped_package(&module.file.path, specifier) && !is_ambient(specifier)
    };
    let is_package = |specifier: &String| !specifier.starts_with(['.', '#', '/']);
    module.file.unresolved().into_iter().filter(is_package).filter(is_missing).min()
}

/// tsc names files relative to the folder that it runs in.
fn first_error(output: &str, temporary: &str, path: &str) -> Option<String> {
    output.lines().find_map(|line| {
        let (place, message) = line.split_once("): error ")?;
        let (file, position) = place.rsplit_once('(')?;
        (paths::absolute(temporary, file) == path).then(|| format!("({position}) {message}"))
    })
}

pub fn byte_offset(text: &str, utf16_offset: u32) -> u32 {
    let mut units = 0;
    let before = text.chars().take_while(|c| {
        units += c.len_utf16() as u32;
        units <= utf16_offset
    });
    before.map(char::len_utf8).sum::<usize>() as u32
}
