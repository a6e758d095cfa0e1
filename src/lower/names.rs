//! Finds a way to name a symbol from the place being written, and queues whatever that name needs.

use super::*;
use crate::bind::{EXPORT_ASSIGNMENT, ImportBinding, ScopeKind};
use crate::print::names::{is_identifier_name, is_reserved_word, to_binding_name, write_string};
use crate::syntax::ast::{Imported as Binding, NamespaceKind};
use crate::types::{Module, Root};
use smallvec::SmallVec;

/// A name that is valid at the place being written.
pub(super) struct Path<'a> {
    pub start: Start<'a>,
    pub names: SmallVec<[&'a str; 3]>,
}

#[derive(Clone, Copy)]
pub(super) enum Start<'a> {
    Local(&'a Symbol<'a>),
    Global(&'a str),
    /// A parameter of a signature around it.
    Param(&'a str),
    Import(Module<'a>),
}

impl<'a> Path<'a> {
    fn new(start: Start<'a>) -> Self {
        Path { start, names: SmallVec::new() }
    }

    pub fn then(mut self, names: &[&'a str]) -> Option<Self> {
        self.names.extend_from_slice(names);
        names.iter().all(|name| is_identifier_name(name)).then_some(self)
    }
}

impl<'a> Lowerer<'_, 'a> {
    /// Queues the declarations that give a symbol a meaning, or with `None`, all of them.
    pub(super) fn need(&mut self, symbol: &'a Symbol<'a>, meaning: Option<Meaning>) {
        let is_class = meaning == Some(Meaning::Type) && !symbol.has(Meaning::Type);
        let wanted = |it: &&Declaration| {
            meaning.is_none_or(|meaning| {
                it.has(meaning)
                    || is_class
                    || (meaning == Meaning::Namespace && it.has(Meaning::Value))
                    || matches!(it.kind, Bound::Interface(_))
            })
        };
        for declaration in symbol.declarations().filter(|it| it.emitted.get() != self.checker.run).filter(wanted) {
            if !is_written_by_its_parent(symbol, declaration) {
                if self.is_stripped(declaration.origin())
                    && !declaration.is_alias()
                    && symbol.declarations().all(|it| self.is_stripped(it.origin()))
                {
                    self.problems.push(diagnostics::needs_internal(
                        if self.place.site.is_empty() { declaration.key.span } else { self.place.site },
                        symbol.name,
                    ));
                }
                self.enqueue(symbol, declaration);
            }
        }
    }

    pub(super) fn enqueue(&mut self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>) {
        if self.claim(symbol, declaration) {
            self.queue.push_back((symbol, declaration));
        }
    }

    /// `false` if it is in the output already. All the declarations of one value are written as one.
    pub(super) fn claim(&mut self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>) -> bool {
        let run = self.checker.run;
        let is_part_of_value = |it: &Declaration| {
            (it.has(Meaning::Value) && !matches!(it.kind, Bound::Namespace(..) | Bound::Enum(_)))
                || matches!(it.kind, Bound::TypedefNamespace)
        };
        let is_new = declaration.emitted.replace(run) != run;
        if is_new && is_part_of_value(declaration) {
            symbol
                .declarations()
                .filter(|it| is_part_of_value(it) && it.has(Meaning::Value) == declaration.has(Meaning::Value))
                .for_each(|it| it.emitted.set(run));
        }
        is_new
    }

    /// A symbol's name where it is declared in the output.
    #[inline]
    pub(super) fn output_name(&mut self, symbol: &'a Symbol<'a>) -> &'a str {
        let (run, name) = symbol.output_name.get();
        if run == self.checker.run { name } else { self.choose_name(symbol) }
    }

    fn choose_name(&mut self, symbol: &'a Symbol<'a>) -> &'a str {
        let is_declared_here =
            |table: &'a crate::bind::Table<'a>| table.get(symbol.name).is_some_and(|own| own.is(symbol));
        let is_own = match symbol.scope.kind {
            ScopeKind::Module => is_declared_here(symbol.scope.symbols()),
            ScopeKind::Namespace { owner, .. } => {
                is_declared_here(symbol.scope.symbols()) || is_declared_here(owner.members())
            }
            _ => false,
        };
        // Only a member can have a name that is no identifier.
        let name =
            if is_own && !is_reserved_word(symbol.name) && (symbol.parent.is_none() || is_identifier_name(symbol.name))
            {
                symbol.name
            } else {
                self.fresh_name(symbol.name, symbol.has(Meaning::Type) || symbol.class().is_some())
            };
        symbol.output_name.set((self.checker.run, name));
        name
    }

    /// A top-level name like `wanted` that nothing has, or could mean.
    pub(super) fn fresh_name(&mut self, wanted: &'a str, is_type: bool) -> &'a str {
        let base = match wanted {
            "" => "_class".to_owned(),
            EXPORT_ASSIGNMENT => "_exports".to_owned(),
            _ if is_type && crate::types::Keyword::named(wanted).is_some() => format!("_{wanted}"),
            _ => to_binding_name(wanted),
        };
        let is_taken = |name: &str| {
            let is_declared = self
                .file
                .scope()
                .symbols()
                .get(name)
                .is_some_and(|it| is_type || it.has(Meaning::Value) || it.namesake().is_some());
            is_declared
                || self.generated.contains_key(name)
                || self.place.type_params.contains(&name)
                || (is_type && crate::infer::is_standard_type(name))
                || name == "globalThis"
        };
        let name = if is_taken(&base) {
            (1 + self.generated.len() / 16..)
                .map(|count| format!("{base}_{count}"))
                .find(|name| !is_taken(name))
                .unwrap_or(base)
        } else {
            base
        };
        let name = &*self.file.arena.alloc_str(&name);
        self.generated.insert(name, is_type);
        name
    }

    pub(super) fn path_to_root(&mut self, root: Root<'a>, meaning: Meaning) -> Option<Path<'a>> {
        match root {
            Root::Symbol(symbol) => self.path_to(symbol, meaning),
            Root::Global(name) => Some(Path::new(Start::Global(name))),
            Root::Module(module, file) => self.rebased(module, file).map(|module| Path::new(Start::Import(module))),
        }
    }

    pub(super) fn path_to(&mut self, symbol: &'a Symbol<'a>, meaning: Meaning) -> Option<Path<'a>> {
        let is_here = symbol.scope.file.is(self.file);
        if is_here && self.is_in_reach(symbol, meaning) {
            return Some(Path::new(Start::Local(symbol)));
        }
        let declaration = symbol.declarations().next();
        match declaration.map(|it| it.kind) {
            Some(Bound::Import(binding)) => self.imported_path(symbol, binding, meaning),
            Some(Bound::Parameter(_)) if symbol.parent.is_none() => self
                .place
                .params
                .iter()
                .any(|name| std::ptr::eq(*name, symbol.name))
                .then(|| Path::new(Start::Param(symbol.name))),
            _ if is_here && self.can_hoist(symbol) => {
                (!self.is_shadowed_name(symbol, meaning)).then(|| Path::new(Start::Local(symbol)))
            }
            _ if self.checker.is_standard(symbol) => {
                (!symbol.name.ends_with('0')).then(|| Path::new(Start::Global(symbol.name)))
            }
            _ => self
                .path_through_parent(symbol, meaning)
                .or_else(|| if is_here { None } else { self.foreign_path(symbol, meaning) }),
        }
    }

    /// Whether its own name means it here.
    #[inline]
    pub(super) fn is_in_reach(&self, symbol: &'a Symbol<'a>, meaning: Meaning) -> bool {
        let is_found = |meaning| self.place.scope.symbol(symbol.name, meaning).is_some_and(|found| found.is(symbol));
        !self.is_shadowed(symbol.name, meaning)
            && (is_found(meaning) || (!symbol.has(meaning) && (is_found(Meaning::Value) || is_found(Meaning::Type))))
            && !(self.options.strip_internal
                && symbol.parent.is_some()
                && symbol.declarations().all(|it| self.is_stripped(it.origin())))
    }

    #[inline]
    pub(super) fn is_shadowed(&self, name: &str, meaning: Meaning) -> bool {
        match meaning {
            Meaning::Type => self.place.type_params.contains(&name),
            Meaning::Value => self.place.params.contains(&name),
            Meaning::Namespace => false,
        }
    }

    fn is_shadowed_name(&mut self, symbol: &'a Symbol<'a>, meaning: Meaning) -> bool {
        let name = self.output_name(symbol);
        self.is_shadowed(name, meaning)
            || (self.place.scope.parent.is_some() && self.place.scope.symbol(name, meaning).is_some())
    }

    /// A class or a type that has no top-level name can be given one, unless it needs a type parameter around it.
    fn can_hoist(&self, symbol: &'a Symbol<'a>) -> bool {
        if symbol.parent.is_some_and(|parent| parent.is_module()) {
            return symbol.output_name.get().0 == self.checker.run || symbol.class().is_some();
        }
        let is_top_level =
            symbol.scope.parent.is_none() && symbol.scope.symbols().get(symbol.name).is_some_and(|it| it.is(symbol));
        let is_in_namespace = matches!(symbol.scope.kind, ScopeKind::Namespace { .. })
            && symbol.scope.symbol(symbol.name, Meaning::Type).is_some_and(|it| it.is(symbol));
        let is_type = symbol.class().is_some()
            || (symbol.has(Meaning::Type)
                && symbol.parent.is_none()
                && !symbol.declarations().any(Declaration::is_alias));
        is_type
            && !is_top_level
            && !is_in_namespace
            && symbol.scope.ancestors().all(|scope| scope.type_params.is_empty())
    }

    fn path_through_parent(&mut self, symbol: &'a Symbol<'a>, meaning: Meaning) -> Option<Path<'a>> {
        let parent = symbol
            .parent
            .filter(|parent| !parent.is_module() && parent.member(symbol.name).is_some_and(|it| it.is(symbol)))?;
        if self.options.strip_internal && symbol.declarations().all(|it| self.is_stripped(it.origin())) {
            self.problems.push(diagnostics::needs_internal(self.place.site, symbol.name));
            return None;
        }
        let start = match parent.declarations().next().map(|it| (it.kind, it.key)) {
            Some((Bound::Namespace(block, _), _)) if block.kind == NamespaceKind::Global => {
                return Some(Path::new(Start::Global(symbol.name)));
            }
            Some((Bound::Namespace(block, _), key)) if block.kind == NamespaceKind::Module => {
                let module = Module { value: key.name, span: Span::default(), attributes: "", is_require: false };
                Path::new(Start::Import(if parent.scope.file.is_es_module {
                    self.rebased(&module, parent.scope.file)?
                } else {
                    module
                }))
            }
            _ => self.path_to(parent, if meaning == Meaning::Value { meaning } else { Meaning::Namespace })?,
        };
        start.then(&[symbol.name])
    }

    /// An import that is not in reach is written in full.
    fn imported_path(
        &mut self,
        symbol: &'a Symbol<'a>,
        binding: &'a ImportBinding<'a>,
        meaning: Meaning,
    ) -> Option<Path<'a>> {
        let file = symbol.scope.file;
        if !file.is(self.file)
            && let Some(local) =
                self.checker.follow(symbol, meaning).and_then(|target| self.local_name_for(target, meaning))
        {
            return Some(local);
        }
        let attributes = ResolutionMode::of_attributes(binding.from.attributes).type_attributes();
        let path = Path::new(Start::Import(self.rebased(&Module { attributes, ..binding.from }, file)?));
        // The default import of a CommonJS module is the module, which has no member of that name.
        let module = self.checker.modules.and_then(|modules| modules.resolve(file, &binding.from));
        let is_whole =
            |name| name == "default" && module.is_some_and(|it| self.checker.exports_of(it).get("default").is_none());
        if let Binding::Named(name) = binding.imported
            && !is_whole(name)
        {
            path.then(&[name])
        } else {
            Some(path)
        }
    }

    /// A specifier of another file, as this one must write it.
    fn rebased(&self, module: &Module<'a>, file: &'a File<'a>) -> Option<Module<'a>> {
        if file.is(self.file) {
            return Some(*module);
        }
        let modules = self.checker.modules?;
        let (target, from_here) = (modules.resolve(file, module), || modules.resolve(self.file, module));
        let is_same_from_here =
            !module.value.starts_with('.') && target.is_none_or(|target| from_here().is_some_and(|it| it.is(target)));
        if is_same_from_here {
            return Some(Module { span: Span::default(), ..*module });
        }
        self.specifier_for(target?.scope.file)
    }

    fn specifier_for(&self, file: &'a File<'a>) -> Option<Module<'a>> {
        self.checker.modules?.specifier(self.file, file)
    }

    /// The symbol itself if it is of this file, or an import of it.
    fn local_name_for(&mut self, target: &'a Symbol<'a>, meaning: Meaning) -> Option<Path<'a>> {
        if target.scope.file.is(self.file) {
            return self.path_to(target, meaning);
        }
        let import = self.file.scope().symbols().get(target.name).filter(|it| it.import().is_some())?;
        let is_it =
            self.checker.follow(import, meaning).is_some_and(|it| it.is(target)) && self.is_in_reach(import, meaning);
        is_it.then(|| Path::new(Start::Local(import)))
    }

    fn foreign_path(&mut self, symbol: &'a Symbol<'a>, meaning: Meaning) -> Option<Path<'a>> {
        let file = symbol.scope.file;
        if !file.is_module() {
            return symbol.scope.parent.is_none().then(|| Path::new(Start::Global(symbol.name)));
        }
        if let Some(local) = self.local_name_for(symbol, meaning) {
            return Some(local);
        }
        if let Some(path) = symbol.held_by.get().and_then(|holder| self.path_through_parent(holder, meaning)) {
            return Some(path);
        }
        let means_it = |export: &'a Symbol<'a>| {
            [Some(export), export.namesake()].into_iter().flatten().any(|it| {
                it.is(symbol)
                    || (it.import().is_none() && self.checker.follow(it, meaning).is_some_and(|it| it.is(symbol)))
            })
        };
        let exports = file.exports();
        let likely =
            [symbol.name, EXPORT_ASSIGNMENT, "default"].into_iter().filter_map(|name| Some((name, exports.get(name)?)));
        let name = if symbol.is_module() {
            EXPORT_ASSIGNMENT
        } else {
            likely.chain(exports.entries()).find(|(_, export)| means_it(export))?.0
        };
        if self.options.strip_internal && symbol.declarations().any(|it| self.is_stripped(it.origin())) {
            return None;
        }
        let path = Path::new(Start::Import(self.specifier_for(file)?));
        if name == EXPORT_ASSIGNMENT { Some(path) } else { path.then(&[name]) }
    }

    /// `meaning` is that of the whole path.
    pub(super) fn path(&mut self, path: &Path<'a>, meaning: Meaning) {
        let first = if path.names.is_empty() || meaning == Meaning::Value { meaning } else { Meaning::Namespace };
        match path.start {
            Start::Local(symbol) => self.reference(symbol, first),
            Start::Global(name) => self.global(name, first),
            Start::Param(name) => self.push(name),
            Start::Import(module) => self.import_type(&module, meaning == Meaning::Value),
        }
        path.names.iter().for_each(|name| self.model.text.extend([".", name]));
    }

    #[inline]
    pub(super) fn reference(&mut self, symbol: &'a Symbol<'a>, meaning: Meaning) {
        self.need(symbol, Some(meaning));
        let name = self.output_name(symbol);
        let is_inner = matches!(symbol.scope.kind, ScopeKind::Namespace { .. }) && !self.generated.contains_key(name);
        match symbol.scope.parent {
            _ if !is_inner => self.name(name, MarkKind::Reference(meaning)),
            Some(outer) if outer.parent.is_none() => self.name(name, MarkKind::MemberReference),
            _ => self.push(name),
        }
    }

    pub(super) fn is_global_hidden(&self, name: &str, meaning: Meaning) -> bool {
        let is_declared = |meaning| {
            self.place.scope.symbol(name, meaning).is_some_and(|it| self.model.is_module || it.scope.parent.is_some())
        };
        // A constructor function becomes a class, and so a type.
        let is_class = || {
            self.file.is_js()
                && self
                    .place
                    .scope
                    .symbol(name, Meaning::Value)
                    .is_some_and(|it| self.model.is_module && it.class().is_some())
        };
        self.is_shadowed(name, meaning)
            || is_declared(meaning)
            || (meaning == Meaning::Type && is_class())
            || (meaning == Meaning::Value && self.generated.contains_key(name))
    }

    fn global(&mut self, name: &'a str, meaning: Meaning) {
        if self.is_global_hidden(name, meaning) {
            self.name("globalThis", MarkKind::Global(meaning));
            self.model.text.extend([".", name]);
        } else {
            self.name(name, MarkKind::Global(meaning));
        }
    }

    pub(super) fn specifier(&mut self, module: &Module<'a>, attributes: Span) -> SpecifierId {
        let quote =
            if !module.span.is_empty() && self.file.text.as_bytes().get(module.span.start as usize) == Some(&b'\'') {
                '\''
            } else {
                '"'
            };
        self.model.specifiers.push(Specifier {
            value: module.value.to_owned(),
            quote,
            mode: module.mode(),
            attributes,
            source: module.span,
        });
        self.model.specifiers.len() as u32 - 1
    }

    pub(super) fn quoted_specifier(&mut self, id: SpecifierId) {
        let (start, specifier) = (self.position(), &self.model.specifiers[id as usize]);
        write_string(&mut self.model.text, &specifier.value, specifier.quote);
        self.mark(start, MarkKind::Specifier(id));
    }

    pub(super) fn import_type(&mut self, module: &Module<'a>, is_typeof: bool) {
        let (start, index) = (self.position(), self.model.marks.len());
        let from = self.specifier(module, Span::default());
        self.mark(start, MarkKind::ImportType { from, is_typeof });
        self.push("import(");
        self.quoted_specifier(from);
        // Attributes of several lines may have a comment's margins.
        let is_one_line = !module.attributes.contains(['\n', '\r']);
        self.model.text.extend([if is_one_line { module.attributes } else { module.mode().type_attributes() }, ")"]);
        self.model.marks[index].span.end = self.position();
    }
}

/// The exports of a namespace are written with it, whether or not anything names them.
fn is_written_by_its_parent(symbol: &Symbol, declaration: &Declaration) -> bool {
    symbol.parent.is_some() && matches!(declaration.scope.kind, ScopeKind::Namespace { .. })
}
