//! Settles a project's settings from its config and the caller's options, with TypeScript 6's defaults.

pub mod compiler;
mod find;
mod glob;
mod list;
mod read;
mod values;

pub use find::{build_order, find_config};
pub use list::{FileList, FileSpecs};
pub use read::Setting;

use super::disk::{self, Disk};
use super::options::BuildOptions;
use super::resolve::{Mode, PathAlias, ResolveSettings};
use super::{extension, paths};
use crate::base::Span;
use crate::base::diagnostics::{Diagnostic, Problem, project as catalogue};
use crate::base::options::{Comments, EmitOptions, Lib, ModuleDetection, ModuleKind, NewLine};
use crate::link::Source;
use glob::Glob;
use read::Config;
use std::sync::Arc;
use values::Values;

/// That of the `target` that a config has by default.
const DEFAULT_LIB: &str = "es2025.full";

/// Every path is absolute.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub config_path: Option<String>,
    /// The config's folder, or without one the working folder.
    pub folder: String,
    pub specs: FileSpecs,
    /// `None` leaves it to the files: the deepest folder that holds them all.
    pub root_dir: Option<String>,
    /// `None` puts declarations beside their sources.
    pub out_dir: Option<String>,
    pub write: bool,
    pub no_emit_on_error: bool,
    pub emit: EmitOptions,
    pub resolve: ResolveSettings,
    pub types: Vec<String>,

    /// The configs of the referenced projects.
    pub references: Vec<String>,
    pub tsc_would_write_javascript: bool,
}

#[derive(Default)]
pub struct Loaded {
    pub settings: Settings,
    /// The config files that the settings depend on.
    pub inputs: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// The `outDir` of a config that leaves `rootDir` to a default that changed in TypeScript 6.
    pub default_root_at: Option<Setting>,
    /// Too little is known to build anything.
    pub is_broken: bool,
}

impl Settings {
    /// For a fault of the project as a whole.
    pub fn place(&self, problem: Problem) -> Diagnostic {
        problem.in_file(self.config_path.as_ref().unwrap_or(&self.folder), "")
    }
}

pub fn load(config_path: Option<&str>, options: &BuildOptions, disk: &Disk) -> Loaded {
    let mut config = config_path.map(read::read).unwrap_or_default();
    let folder = config_path.map_or(options.cwd.as_str(), paths::folder);
    let caller = Arc::new(Source { file_name: paths::join(&options.cwd, "options"), text: String::new() });
    for (name, value) in &options.compiler_options {
        let setting = Setting { value: value.clone(), file: caller.clone(), span: Span::default() };
        config.compiler_options.insert(name.clone(), setting);
    }
    let values = Values { config: &config, folder, diagnostics: config.diagnostics.clone().into() };
    let given = |path: &Option<String>| Some(disk.true_case(&paths::absolute(&options.cwd, path.as_ref()?)));
    let configured = |name| Some(disk.true_case(&values.path(name)?));

    // As with tsc, the config's `declarationDir` wins over `--outDir`. Entries come from a bundler that knows better.
    let mut out_dirs =
        [given(&options.declaration_dir), configured("declarationDir"), given(&options.out_dir), configured("outDir")];
    if options.has_entries() {
        out_dirs.swap(1, 2);
    }
    let out_dirs: Vec<String> = out_dirs.into_iter().flatten().collect();
    let specs = file_specs(&values, config_path, options, &out_dirs, disk);
    let chosen_root = given(&options.root_dir).or_else(|| configured("rootDir"));
    let is_whole_config = config_path.is_some() && options.include.is_empty() && !options.has_entries();
    let has_default_root = is_whole_config && chosen_root.is_none() && values.flag("composite") != Some(true);
    let root_dir = chosen_root.or_else(|| default_root(config_path, options, &specs));

    let module = values.word("module").unwrap_or_default();
    let no_emit = values.flag("noEmit") == Some(true);
    let mut settings = Settings {
        config_path: config_path.map(str::to_owned),
        folder: folder.to_owned(),
        out_dir: out_dirs.first().cloned(),
        write: options.write.unwrap_or(!(no_emit && is_whole_config)),
        no_emit_on_error: values.flag("noEmitOnError") == Some(true),
        emit: emit_options(&values, &module, config_path, options),
        resolve: resolve_settings(&values, &module, config_path, out_dirs, root_dir.as_deref(), &specs),
        types: values.strings("types").unwrap_or_default(),
        references: find::references(&values),
        tsc_would_write_javascript: is_whole_config && !no_emit && values.flag("emitDeclarationOnly") != Some(true),
        root_dir,
        specs,
    };
    let remark =
        |name, problem| values.diagnostics.borrow_mut().extend(values.setting(name).map(|it| it.place(problem)));
    if !settings.write && options.write.is_none() {
        remark("noEmit", catalogue::no_emit());
    }
    if is_whole_config {
        remark("outFile", catalogue::out_file());
    }
    let output_setting = values.setting("declarationDir").or(values.setting("outDir"));
    let default_root_at = has_default_root.then(|| output_setting.cloned().unwrap_or_else(|| start_of(config_path)));
    let mut diagnostics = values.diagnostics.into_inner();
    diagnostics.dedup();
    // The part that was lost may have named the output folder, and nobody wants declarations strewn among sources.
    let has_lost_folder =
        config.is_incomplete || config.compiler_options.contains_key("outDir") && !diagnostics.is_empty();
    settings.write &= !(has_lost_folder && settings.out_dir.is_none());
    let is_broken = config.is_incomplete && config.lists.is_empty() && is_empty(&config, options);
    Loaded { settings, inputs: config.inputs, diagnostics, default_root_at, is_broken }
}

fn is_empty(config: &Config, options: &BuildOptions) -> bool {
    config.compiler_options.len() <= options.compiler_options.len()
}

fn start_of(config_path: Option<&str>) -> Setting {
    let file = Source { file_name: config_path.unwrap_or_default().to_owned(), text: String::new() };
    Setting { value: serde_json::Value::Null, file: Arc::new(file), span: Span::default() }
}

fn is_jsconfig(config_path: Option<&str>) -> bool {
    config_path.is_some_and(|path| paths::name(path) == "jsconfig.json")
}

fn file_specs(
    values: &Values,
    config_path: Option<&str>,
    options: &BuildOptions,
    out_dirs: &[String],
    disk: &Disk,
) -> FileSpecs {
    let mut specs = FileSpecs::default();
    let outputs = |include: &[Glob]| {
        let holds_all_inputs = |folder: &str| include.iter().all(|glob| paths::contains(folder, &glob.base));
        out_dirs.iter().filter(|folder| !holds_all_inputs(folder)).map(|folder| Glob::literal(folder)).collect()
    };
    if !options.include.is_empty() {
        for pattern in &options.include {
            let path = paths::absolute(&options.cwd, pattern);
            match Glob::new(&options.cwd, pattern) {
                glob if glob.is_literal() && !disk::is_folder(&path) => specs.files.push(path),
                glob => specs.include.push(glob),
            }
        }
        specs.exclude = outputs(&specs.include);
    } else if config_path.is_some() {
        let (files, include) = (values.paths("files"), values.globs("include"));
        let names_nothing = values.setting("files").is_none() && values.setting("include").is_none();
        specs.include = if names_nothing { vec![Glob::literal(values.folder)] } else { include.unwrap_or_default() };
        specs.files = files.unwrap_or_default();
        specs.exclude = values.globs("exclude").unwrap_or_else(|| outputs(&specs.include));
    }
    let is_folder = |path: &str| !paths::name(path).contains('.') || disk::is_folder(path);
    specs.include = specs.include.into_iter().map(|glob| glob.with_contents(is_folder)).collect();
    let bases = specs.include.iter_mut().chain(&mut specs.exclude).map(|glob| &mut glob.base);
    bases.chain(&mut specs.files).for_each(|path| *path = disk.true_case(path));
    for path in specs.files.iter_mut().filter(|path| !paths::name(path).contains('.')) {
        *path = disk.find(path, extension::IMPLIED).unwrap_or_else(|| path.clone());
    }

    let by_default = is_jsconfig(config_path) || values.flag("checkJs") == Some(true);
    specs.allow_js =
        !options.include.is_empty() || options.has_entries() || values.flag("allowJs").unwrap_or(by_default);
    specs
}

fn default_root(config_path: Option<&str>, options: &BuildOptions, specs: &FileSpecs) -> Option<String> {
    if options.include.is_empty() {
        return config_path.map(|path| paths::folder(path).to_owned());
    }
    let folders = specs.include.iter().map(|glob| glob.base.as_str());
    let all = folders.chain(specs.files.iter().map(|file| paths::folder(file)));
    paths::common_folder(all).filter(|_| !specs.include.is_empty()).map(str::to_owned)
}

fn emit_options(mut values: &Values, module: &str, config_path: Option<&str>, options: &BuildOptions) -> EmitOptions {
    let rest = EmitOptions {
        module: match module {
            "commonjs" => ModuleKind::CommonJs,
            "node16" | "node18" => ModuleKind::Node16,
            _ if module.starts_with("node") => ModuleKind::Node20,
            _ => ModuleKind::Es,
        },
        module_detection: if module.starts_with("node") { ModuleDetection::Force } else { ModuleDetection::Auto },
        lib: if config_path.is_some() { Lib::Named(vec![DEFAULT_LIB.to_owned()]) } else { Lib::Newest },
        new_line: if values.one_of("newLine", &["lf", "crlf"]) == Some("crlf") { NewLine::Crlf } else { NewLine::Lf },
        ..options.emit.clone()
    };
    let Ok(mut emit) = compiler::read(&mut values, rest);
    if values.flag("removeComments") == Some(true) && !options.has_comments_option {
        emit.jsdoc.comments = Comments::None;
    }
    emit
}

fn resolve_settings(
    values: &Values,
    module: &str,
    config_path: Option<&str>,
    out_dirs: Vec<String>,
    root_dir: Option<&str>,
    specs: &FileSpecs,
) -> ResolveSettings {
    let kinds = ["bundler", "node16", "nodenext", "node10", "node", "classic"];
    let mode = match values.one_of("moduleResolution", &kinds) {
        Some("node16" | "nodenext") => Mode::Node,
        None if module.starts_with("node") => Mode::Node,
        Some("node10" | "node") => Mode::Legacy,
        Some("classic") => Mode::Classic,
        None if matches!(module, "amd" | "umd" | "system" | "none") => Mode::Classic,
        _ if module == "commonjs" => Mode::BundlerRequire,
        _ => Mode::Bundler,
    };
    let base_url = values.path("baseUrl");
    let aliases = values.typed("paths", "an object whose values are lists of strings", |setting| {
        let base = base_url.as_deref().unwrap_or(paths::folder(&setting.file.file_name));
        let absolute = |target| {
            let (folder, rest) = values.start(base, target);
            paths::written(folder, rest)
        };
        let alias = |(pattern, targets): (&String, _)| {
            let targets = values::strings_of(targets)?.into_iter().map(absolute).collect();
            Some(PathAlias { pattern: pattern.clone(), targets })
        };
        setting.value.as_object()?.iter().map(alias).collect()
    });
    // A bundler's config often has no `rootDir`, and its output mirrors the folder that `include` names.
    let included = paths::common_folder(specs.include.iter().map(|glob| glob.base.as_str()));
    let js_depth = values.typed("maxNodeModuleJsDepth", "a number", |setting| setting.value.as_f64());
    ResolveSettings {
        mode,
        keeps_import_calls: mode == Mode::Node || module == "preserve" && mode == Mode::Bundler,
        // `node16` and `nodenext` take no notice of it.
        ignores_exports: values.flag("resolvePackageJsonExports") == Some(false) && mode != Mode::Node,
        allows_js: specs.allow_js,
        aliases: aliases.unwrap_or_default(),
        base_url,
        conditions: values.strings("customConditions").unwrap_or_default(),
        root_dirs: values.paths("rootDirs").unwrap_or_default(),
        module_suffixes: values.strings("moduleSuffixes").unwrap_or_default(),
        type_roots: values.paths("typeRoots"),
        preserve_symlinks: values.flag("preserveSymlinks") == Some(true),
        reads_installed_js: js_depth.map_or(is_jsconfig(config_path), |depth| depth > 0.0),
        out_dirs,
        source_dirs: root_dir.into_iter().chain(included).map(str::to_owned).collect(),
    }
}
