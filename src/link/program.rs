//! The files that one thread has outlined, and the lookups across them that inference asks for.

use super::{FileId, Host, Source};
use crate::bind::{File, Symbol};
use crate::diagnostics::Problem;
use crate::infer::{Modules, Standard};
use crate::model::{Meaning, ResolutionMode};
use crate::options::EmitOptions;
use crate::span::Span;
use crate::syntax::{self, Language, Reading};
use crate::types::Module;
use bumpalo::Bump;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::sync::Arc;

type Map<'a, K, V> = hashbrown::HashMap<K, V, FxBuildHasher, &'a Bump>;

type Loaded<'a> = (&'a File<'a>, &'a Source);

/// Who asks, for which specifier, and how.
type Request<'a> = (FileId, &'a str, ResolutionMode);

/// An ambient module has no meaning.
type GlobalName<'a> = (&'a str, Option<Meaning>);

/// What a program borrows. The arena drops nothing, so all that must be dropped is here.
pub(super) struct Store<'h> {
    pub arena: Bump,
    pub host: &'h dyn Host,
    pub options: &'h EmitOptions,
    sources: RefCell<Vec<Arc<Source>>>,
    pub problems: RefCell<FxHashMap<FileId, Vec<Problem>>>,
    pub consulted: RefCell<FxHashSet<FileId>>,
    pub consulted_globals: RefCell<FxHashSet<Box<str>>>,
}

pub(super) struct Program<'a> {
    pub store: &'a Store<'a>,
    files: RefCell<Map<'a, FileId, Option<Loaded<'a>>>>,
    resolved: RefCell<Map<'a, Request<'a>, Option<FileId>>>,
    globals: RefCell<Map<'a, GlobalName<'a>, Option<&'a Symbol<'a>>>>,
    standard: &'a Standard<'a>,
}

impl<'h> Store<'h> {
    pub fn new(host: &'h dyn Host, options: &'h EmitOptions) -> Self {
        let (arena, sources, problems, consulted, consulted_globals) = Default::default();
        Store { arena, host, options, sources, problems, consulted, consulted_globals }
    }

    fn source(&self, id: FileId) -> Option<&Source> {
        let source = self.host.source(id)?;
        let address = Arc::as_ptr(&source);
        self.sources.borrow_mut().push(source);
        // SAFETY: the source is on the heap and never changes, and `sources` keeps it for as long as the store lives.
        Some(unsafe { &*address })
    }

    fn map<K, V>(&self) -> Map<'_, K, V> {
        Map::with_hasher_in(FxBuildHasher, &self.arena)
    }
}

impl<'a> Program<'a> {
    pub fn new(store: &'a Store<'a>) -> &'a Self {
        store.arena.alloc(Program {
            store,
            files: RefCell::new(store.map()),
            resolved: RefCell::new(store.map()),
            globals: RefCell::new(store.map()),
            standard: Standard::new(&store.arena),
        })
    }

    pub fn read(&self, id: FileId, source: &'a Source, reading: Reading) -> (&'a File<'a>, Vec<Problem>) {
        let mut language = Language::of(&source.file_name);
        language.is_always_module |= self.store.host.is_forced_module(id);
        let (parsed, problems) = syntax::parse(&self.store.arena, &source.text, language, reading);
        (File::new(id, parsed, self.store.options.jsdoc.triple_slash), problems)
    }

    pub fn load(&self, id: FileId) -> Option<Loaded<'a>> {
        *self.files.borrow_mut().entry(id).or_insert_with(|| {
            let source = self.store.source(id)?;
            let (file, problems) = self.read(id, source, Reading::Skim);
            self.store.problems.borrow_mut().insert(id, problems);
            Some((file, source))
        })
    }

    fn file(&self, id: FileId) -> Option<&'a File<'a>> {
        self.load(id).map(|(file, _)| file)
    }

    /// The first declaration of a global with this meaning, or without one, of an ambient module.
    fn find_global(&self, name: &'a str, meaning: Option<Meaning>) -> Option<&'a Symbol<'a>> {
        if !self.store.consulted_globals.borrow().contains(name) {
            self.store.consulted_globals.borrow_mut().insert(name.into());
        }
        let in_file = |file: &'a File<'a>| {
            let script = Some(file).filter(|file| !file.is_module());
            let Some(meaning) = meaning else { return script?.ambient_modules().members().get(name) };
            let tables = [file.globals().members()].into_iter().chain(script.map(|file| file.scope().symbols()));
            tables.filter_map(|table| table.get(name)).find(|symbol| symbol.has(meaning))
        };
        *self.globals.borrow_mut().entry((name, meaning)).or_insert_with(|| {
            self.store.host.global_files_for(name).iter().filter_map(|&id| self.file(id)).find_map(in_file)
        })
    }
}

impl<'a> Modules<'a> for Program<'a> {
    fn resolve(&self, from: &'a File<'a>, module: &Module<'a>) -> Option<&'a Symbol<'a>> {
        let key = (from.id, module.value, module.mode());
        let id = *self
            .resolved
            .borrow_mut()
            .entry(key)
            .or_insert_with(|| self.store.host.resolve(from.id, module.value, module.mode()));
        self.store.consulted.borrow_mut().extend(id);
        match id.and_then(|id| self.file(id)) {
            Some(file) if file.is_module() => Some(file.module()),
            _ if module.value.starts_with('.') => None,
            _ => self.find_global(module.value, None),
        }
    }

    fn global(&self, name: &'a str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        self.find_global(name, Some(meaning))
    }

    fn standard(&self) -> &'a Standard<'a> {
        self.standard
    }

    fn import_call_mode(&self, from: &File<'a>, specifier: &str) -> ResolutionMode {
        self.store.host.import_call_mode(from.id, specifier)
    }

    fn specifier(&self, from: &File<'a>, to: &File<'a>) -> Option<Module<'a>> {
        let (value, mode) = self.store.host.specifier(from.id, to.id)?;
        let value = self.store.arena.alloc_str(&value);
        Some(Module { value, span: Span::default(), attributes: mode.type_attributes(), is_require: false })
    }
}
