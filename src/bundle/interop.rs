//! Imports across module formats. They keep the meaning that they have between files, though the bundle has one format.

use super::exports::Exported;
use super::resolve::{Found, Resolver};
use super::symbols::{External, ImportForm, Kind, SymbolId};
use super::{Format, ModuleId, Required};
use crate::base::model::DeclarationKind;

const MODULE_EXPORTS: &str = "module.exports";

impl<'m> Resolver<'_, 'm> {
    /// `None` where the formats make no difference.
    pub fn across_formats(
        &mut self,
        from: ModuleId,
        to: ModuleId,
        form: ImportForm<'m>,
        local: &'m str,
    ) -> Option<Found<'m>> {
        let formats = [from, to].map(|module| self.input.modules[module].format);
        let is_synthetic = matches!(formats, [Format::Esm, Format::CommonJs | Format::Json]);
        let is_required = self.input.requires_esm && formats == [Format::CommonJs, Format::Esm];
        match form {
            ImportForm::Named(name) if name != "default" => None,
            _ if is_required && self.scopes[to].exports.contains_key(MODULE_EXPORTS) => self.export(to, MODULE_EXPORTS),
            ImportForm::Named(_) if is_synthetic => Some(self.make(local, Kind::Module(to)).into()),
            ImportForm::Namespace if is_synthetic || self.assigns_callable(to) => {
                Some(self.make(local, Kind::Imported(to)).into())
            }
            _ => None,
        }
    }

    fn assigns_callable(&mut self, module: ModuleId) -> bool {
        let kinds = [DeclarationKind::Function, DeclarationKind::Class];
        self.assigned(module).is_some_and(|found| kinds.into_iter().any(|kind| self.all[found.symbol].has(kind)))
    }

    /// What a [`Kind::Imported`] lists. `default` is the last.
    pub fn imported_exports(&mut self, module: ModuleId) -> Vec<Exported<'m>> {
        let mut exports = self.exports_with_stars(module);
        exports.retain(|it| it.name != "default");
        let whole = self.whole(module);
        exports.push(Exported { name: "default", found: self.settle(whole).into() });
        exports
    }

    /// `import a = require("package")` is the one import that resolves as CommonJS does and keeps values.
    pub fn required(&mut self, external: External<'m>, required: Required, local: &'m str) -> SymbolId {
        let whole = Kind::External(External { form: ImportForm::Require, attributes: "", ..external });
        match external.form {
            ImportForm::Named(name) if name != "default" || required.has_default => {
                let owner = self.make(external.specifier, whole);
                self.make(local, Kind::Member { owner, name, is_property: name == "default" })
            }
            _ => self.make(local, whole),
        }
    }
}
