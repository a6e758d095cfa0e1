//! An import of an image or a style sheet becomes a constant. Its type comes from a block such as
//! `declare module "*.svg"`, and neither that nor the file will be where the output is.

use super::comments::Subject;
use super::output::Level;
use super::{Heading, Lowerer};
use crate::base::Meaning;
use crate::base::model::{DeclarationKind, Exported, GapKind};
use crate::bind::Symbol;
use crate::syntax::types::ModuleRef;

/// Code, and components, which have declarations of their own.
const CODE: [&str; 12] = ["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts", "json", "vue", "svelte", "astro"];

impl<'a> Lowerer<'_, 'a> {
    /// Whether an import or a re-export stands for a value of a wildcard module.
    pub(super) fn is_asset(&self, symbol: &'a Symbol<'a>) -> bool {
        let Some(from) = symbol.import().map(|it| &it.from).filter(|it| self.may_be_asset(it)) else { return false };
        self.names.module(self.file, from).symbol().is_some_and(|module| module.name.contains('*'))
            && (self.names.follow(symbol, Meaning::Value).symbol())
                .is_some_and(|it| it.has(Meaning::Value) && !it.has(Meaning::Type) && !it.has(Meaning::Namespace))
    }

    pub(super) fn may_be_asset(&self, from: &ModuleRef) -> bool {
        let extension = || from.value.rsplit_once('/')?.1.rsplit_once('.').map(|(_, it)| it);
        !self.names.is_alone() && (from.value.contains('?') || extension().is_some_and(|it| !CODE.contains(&it)))
    }

    pub(super) fn asset(&mut self, symbol: &'a Symbol<'a>, name: &'a str) {
        let Some(declaration) = symbol.declarations().next() else { return };
        let (kind, position) = (DeclarationKind::Variable, declaration.at);
        let head = Heading { kind, keyword: "const ", name, exported: Exported::No, position };
        self.declaration(head, Subject::default(), |this| {
            this.push(": ");
            this.checked(GapKind::Variable, declaration.key.ident(), |this| {
                this.ty(this.ask().value(symbol), Level::Any)
            });
            this.push(";");
        });
    }
}
