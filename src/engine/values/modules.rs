//! Values that come from elsewhere: imports, `require`, `import()` and globals.

use crate::base::{Meaning, Stuck};
use crate::bind::{DeclarationKind, File, Scope, Symbol};
use crate::engine::{Engine, Site};
use crate::program::Found;
use crate::syntax::ast::Imported;
use crate::syntax::types::ModuleRef;
use crate::types::{
    ExternalRoot, Flags, Interned, Key, Property, PropertyFlags, Shape, SignatureKind, Source, Traits, Type,
};

impl<'a> Engine<'a> {
    pub(in crate::engine) fn type_of_found(&self, found: Found<'a>) -> Type<'a> {
        match found {
            Found::Symbol(symbol) => self.type_of_symbol(symbol),
            Found::Property(owner, name) => self.member_type(self.type_of_symbol(owner), Key::Text(name)),
            Found::Unseen => self.stuck_type(Stuck::Unseen),
            Found::Untyped | Found::Missing => self.any,
        }
    }

    /// The type of a name that only stands for another. `None` for any other name.
    pub(super) fn aliased_value(&self, symbol: &'a Symbol<'a>) -> Option<Type<'a>> {
        let canonical = self.names.canonical(symbol);
        if !canonical.is(symbol) {
            return Some(self.type_of_symbol(canonical));
        }
        let declaration = symbol.declaration(Meaning::Value)?;
        let may_be_alias = declaration.is_alias()
            || matches!(declaration.kind, DeclarationKind::Assigned(..) | DeclarationKind::Property(_));
        if !may_be_alias {
            return None;
        }
        let ty = match self.names.follow(symbol, Meaning::Value) {
            Found::Symbol(target) if target.is(symbol) => return None,
            Found::Unseen | Found::Missing if !declaration.is_alias() => return None,
            Found::Missing if matches!(declaration.kind, DeclarationKind::Alias([_, ..])) && !symbol.is_listed() => {
                return Some(self.stuck_type(Stuck::Circular));
            }
            Found::Unseen => return Some(self.external_value(ExternalRoot::Symbol(symbol))),
            // `let x;` has no type of its own to pass on.
            found => Some(self.type_of_found(found)).map(|ty| if ty == self.auto { self.any } else { ty })?,
        };
        Some(match symbol.import() {
            Some(import) if import.imported == Imported::Namespace => {
                self.namespace_object(ty, declaration.scope, &import.from, false)
            }
            _ => ty,
        })
    }

    pub(in crate::engine) fn required_value(&self, module: ModuleRef<'a>, file: &'a File<'a>) -> Type<'a> {
        match self.names.required(file, &module) {
            Found::Unseen => self.external_value(ExternalRoot::Module(self.arena.alloc(module), file)),
            found => self.type_of_found(found),
        }
    }

    /// What `import()` resolves to.
    pub(in crate::engine) fn imported_namespace(&self, module: ModuleRef<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        self.namespace_object(self.required_value(module, scope.file), scope, &module, true)
    }

    /// The namespace of a CommonJS module has the module as its `default`, and cannot be called.
    fn namespace_object(
        &self,
        module: Type<'a>,
        scope: &'a Scope<'a>,
        from: &ModuleRef<'a>,
        is_dynamic: bool,
    ) -> Type<'a> {
        if module.is(Flags::ANY | Flags::OPAQUE) || !self.names.has_synthetic_default(scope.file, from) {
            return module;
        }
        let is_callable = |kind| self.signatures(module, kind).is_ok_and(|signatures| !signatures.is_empty());
        let has_default = || self.property(module, Key::Text("default")).is_ok_and(|found| found.is_some());
        let is_json =
            self.names.module(scope.file, from).symbol().is_some_and(|it| it.scope.file.parsed.language.is_json);
        if !(is_dynamic
            || is_json
            || is_callable(SignatureKind::Call)
            || is_callable(SignatureKind::Construct)
            || has_default())
        {
            return module;
        }
        let default =
            &*self.arena.alloc(Property::new(Key::Text("default"), PropertyFlags::empty(), self.ready(module)));
        let wrapper = self.object_type(Shape::new(self.arena, &[default], &[], &[], &[]));
        match self.is_spreadable(module) {
            Ok(true) => self.widen(self.spread(module, wrapper, false, Site::plain(scope))),
            Ok(false) => wrapper,
            Err(stuck) => self.guess(wrapper, stuck),
        }
    }

    /// What `module.exports` is inside its own file.
    pub(in crate::engine) fn own_exports(&self, file: &'a File<'a>) -> Type<'a> {
        let module = file.module();
        self.type_of_symbol(self.names.whole_export(module).unwrap_or(module))
    }

    pub(in crate::engine) fn global_this(&self) -> Type<'a> {
        self.intern(Interned::new("globalThis"), || self.anonymous(Source::GlobalThis, &[], Traits::empty(), None))
    }

    /// A name that nothing in sight declares.
    pub(in crate::engine) fn undeclared_value(&self, name: &'a str, scope: &'a Scope<'a>) -> Type<'a> {
        let file = scope.file;
        match name {
            "undefined" => self.widening_undefined,
            "globalThis" => self.global_this(),
            "arguments" => self.global_type("IArguments", &[]),
            "exports" if file.is_js() && !file.is_es_module => self.own_exports(file),
            // TypeScript reports it and takes `any`. Nothing checks JavaScript, so there the name may not exist at all.
            _ if !self.names.is_alone() => self.any,
            _ if file.is_js() => self.stuck_type(Stuck::Unseen),
            _ => self.external_value(ExternalRoot::Global(name)),
        }
    }
}
