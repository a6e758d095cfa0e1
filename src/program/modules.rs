//! The module that a specifier means, and what each form of import takes from it.

use super::exports::own_export;
use super::{Format, Found, Names};
use crate::base::Meaning;
use crate::base::options::ModuleKind;
use crate::bind::{DeclarationKind, File, ImportBinding, Symbol};
use crate::syntax::ast::{Imported, Modifiers};
use crate::syntax::types::ModuleRef;

/// The export that `require` gives of an ES module, if it has one.
const MODULE_EXPORTS: &str = "module.exports";

impl<'a> Names<'a> {
    /// The symbol of a file, of an ambient module, or of a wildcard such as `*.svg`.
    pub fn module(&self, from: &'a File<'a>, module: &ModuleRef<'a>) -> Found<'a> {
        let key = (from.id, module.value, module.attributes, module.is_require);
        self.modules.get_or(key, || self.find_module(from, module))
    }

    /// Whether a specifier leads to a file that has no import or export, and so is `any` as a module.
    pub fn is_script(&self, from: &'a File<'a>, module: &ModuleRef<'a>) -> bool {
        let id = self.host().and_then(|host| host.resolve(from.id, module));
        id.and_then(|id| self.program.file(id)).is_some_and(|shared| !shared.file().is_module())
    }

    /// What `require` gives: the module, or what it assigns to its exports. It is not followed.
    pub fn required(&self, from: &'a File<'a>, module: &ModuleRef<'a>) -> Found<'a> {
        self.module(from, module).and_then(|found| {
            let by_name = || self.required_export(from, module, found).filter(|_| module.is_require);
            Found::Symbol(self.whole_export(found).or_else(by_name).unwrap_or(found))
        })
    }

    /// What a module assigns to its exports, unless that is another module and it adds exports of its own.
    pub fn whole_export(&self, module: &'a Symbol<'a>) -> Option<&'a Symbol<'a>> {
        let assigned = self.export_assignment(module)?;
        let adds =
            module.scope.file.is_js() && module.member_list().any(|it| !it.is(assigned) && it.has(Meaning::Value));
        let extends = adds && self.follow(assigned, Meaning::Value).symbol().is_some_and(|it| self.is_module(it));
        (!extends).then_some(assigned)
    }

    /// Whether `default` is the whole module, as it is for CommonJS and JSON.
    pub fn has_synthetic_default(&self, from: &'a File<'a>, module: &ModuleRef<'a>) -> bool {
        let Found::Symbol(found) = self.module(from, module) else { return false };
        let file = found.is_module().then_some(found.scope.file);
        if file.is_some_and(|file| file.parsed.language.is_json) {
            return true;
        }
        if self.format_of_use(from, module) == Format::Esm {
            match file.and_then(|file| self.format(file)) {
                Some(Format::CommonJs) if matches!(self.options.module, ModuleKind::Node16 | ModuleKind::Node20) => {
                    return true;
                }
                Some(Format::Esm) => return false,
                _ => {}
            }
        }
        let export = |name| self.declared_export(found, name);
        match file {
            _ if !self.options.allow_synthetic_default_imports => false,
            Some(file) if file.is_js() => !file.is_es_module && export("__esModule").is_none(),
            Some(file) if !file.parsed.language.is_ambient => self.export_assignment(found).is_some(),
            _ => !export("default").is_some_and(is_written_as_default) && export("__esModule").is_none(),
        }
    }

    /// The format that a file's extension or its `package.json` gives it.
    pub fn format(&self, file: &File) -> Option<Format> {
        self.host().filter(|_| !self.is_standard(file))?.format(file.id)
    }

    /// The next symbol on the way from an import.
    pub(super) fn imported(&self, from: &'a File<'a>, import: &ImportBinding<'a>, meaning: Meaning) -> Found<'a> {
        let reference = &import.from;
        self.module(from, reference).and_then(|module| match import.imported {
            Imported::Require => self.required(from, reference),
            Imported::Named(name) if reference.is_require => {
                self.required(from, reference).and_then(|whole| match self.export_assignment(module) {
                    Some(_) => self.member(module, name, meaning),
                    None => self.property_of(whole, name, meaning),
                })
            }
            Imported::Namespace => self
                .required_export(from, reference, module)
                .map_or_else(|| self.required(from, reference), Found::Symbol),
            Imported::Named("default") => match self.required_export(from, reference, module) {
                Some(symbol) => Found::Symbol(symbol),
                None if self.has_synthetic_default(from, reference) => self.required(from, reference),
                None => self.member(module, "default", meaning),
            },
            Imported::Named(name) => self.member(module, name, meaning),
        })
    }

    /// A member of what `require` gave, which for a value may be a property of its type.
    fn property_of(&self, whole: &'a Symbol<'a>, name: &'a str, meaning: Meaning) -> Found<'a> {
        match self.member(whole, name, meaning) {
            Found::Missing if !self.is_module(whole) => {
                self.follow(whole, Meaning::Value).and_then(|value| Found::Property(value, name))
            }
            found => found,
        }
    }

    /// `export { x as "module.exports" }`, for an import that is compiled to `require`.
    fn required_export(
        &self,
        from: &'a File<'a>,
        reference: &ModuleRef<'a>,
        module: &'a Symbol<'a>,
    ) -> Option<&'a Symbol<'a>> {
        let requires_esm = self.options.module == ModuleKind::Node20
            && self.format_of_use(from, reference) == Format::CommonJs
            && module.is_module()
            && self.format(module.scope.file) == Some(Format::Esm);
        requires_esm.then(|| own_export(module, MODULE_EXPORTS, Meaning::Value))?
    }

    /// An export that the module or its `export =` declares itself.
    fn declared_export(&self, module: &'a Symbol<'a>, name: &str) -> Option<&'a Symbol<'a>> {
        let assigned = self.export_assignment(module).and_then(|it| self.follow(it, Meaning::Namespace).symbol());
        let mut parts = [module].into_iter().chain(assigned).flat_map(|owner| self.declared_parts(owner));
        parts.find_map(|part| own_export(part, name, Meaning::Value))
    }

    fn format_of_use(&self, from: &File, module: &ModuleRef) -> Format {
        let by_option = if self.options.module == ModuleKind::CommonJs { Format::CommonJs } else { Format::Esm };
        if module.is_require { Format::CommonJs } else { self.format(from).unwrap_or(by_option) }
    }

    fn find_module(&self, from: &'a File<'a>, module: &ModuleRef<'a>) -> Found<'a> {
        let host = self.host().filter(|_| !self.is_standard(from));
        let id = host.and_then(|host| host.resolve(from.id, module));
        // `declare module "buffer"` wins over the package of that name. The project's own files need no such check.
        let may_be_ambient = !is_relative(module.value) && host.zip(id).is_none_or(|(host, id)| host.is_installed(id));
        if may_be_ambient && let Some(ambient) = self.ambient_module_parts(from, module.value).first() {
            return found_block(ambient);
        }
        let file = id.and_then(|id| self.program.file(id)).map(|shared| shared.file());
        if let Some(file) = file.filter(|file| file.is_module()) {
            return Found::Symbol(file.module());
        }
        let ambient = self.ambient_module_parts(from, module.value).first().copied();
        match ambient.or_else(|| self.wildcard_module(from, module.value)) {
            Some(ambient) => found_block(ambient),
            None if id.is_none() && host.is_some_and(|host| host.is_untyped(from.id, module.value)) => Found::Untyped,
            // A package may only be waiting to be installed. A file of the project that is not there is `any` to everyone.
            None if host.is_some() && (is_relative(module.value) || module.value.starts_with('#')) => Found::Untyped,
            None => Found::Unseen,
        }
    }
}

fn found_block<'a>(block: &'a Symbol<'a>) -> Found<'a> {
    let first = block.declarations().next().map(|it| it.kind);
    let has_no_body = matches!(first, Some(DeclarationKind::Namespace(it, _)) if it.body.is_none());
    if has_no_body { Found::Untyped } else { Found::Symbol(block) }
}

fn is_relative(specifier: &str) -> bool {
    matches!(specifier.split('/').next(), Some("." | ".." | ""))
}

/// As opposed to a property or a static member that has this name.
fn is_written_as_default(symbol: &Symbol) -> bool {
    symbol.is_listed() || symbol.declarations().any(|it| it.modifiers.contains(Modifiers::DEFAULT))
}
