//! `declare module "./a"` has no module to name in a bundle, so its members join the declarations that they add to.

use super::resolve::Resolver;
use super::symbols::{External, ImportForm, Kind, Located, Source, SymbolId, Symbols, member_name};
use super::{Link, ModuleId};
use crate::base::diagnostics::bundle as catalogue;
use crate::base::model::{DeclarationKind, Exported, MarkKind, SpecifierId, StatementKind};

impl<'m> Symbols<'m> {
    /// Whether a statement augments a module that the bundle cannot name.
    pub fn augments_path(&self, place: Located<'m>) -> bool {
        self.augmented(place).is_some_and(|(link, _)| matches!(link, Link::Inlined(_) | Link::Broken))
    }

    fn augmented(&self, place: Located<'m>) -> Option<(&'m Link, SpecifierId)> {
        let StatementKind::Declaration(block) = &place.statement.kind else { return None };
        let marks = self.model(place.module).marks_of(place.statement).iter();
        marks.take_while(|_| block.kind == DeclarationKind::AmbientModule).find_map(|mark| match mark.kind {
            MarkKind::Specifier(from) if mark.span.start == block.name.start => {
                Some((self.link(place.module, from), from))
            }
            _ => None,
        })
    }

    pub fn merge_augmentations(&mut self) {
        for module in 0..self.scopes.len() {
            let model = self.model(module);
            for statement in &model.statements {
                let Some((&Link::Inlined(target), from)) = self.augmented(Located { module, statement }) else {
                    continue;
                };
                let StatementKind::Declaration(block) = &statement.kind else { continue };
                for statement in model.members_of(block) {
                    let is_default =
                        matches!(&statement.kind, StatementKind::Declaration(it) if it.exported == Exported::Default);
                    let name = if is_default { "default" } else { member_name(model, statement) };
                    match self.augmented_export(module, target, name) {
                        Some(symbol) => self.add_piece(symbol, Located { module, statement }, Some(target)),
                        None => {
                            let span = model.specifiers[from as usize].source;
                            self.problems.push((module, catalogue::unmerged_augmentation(span, name)));
                        }
                    }
                }
            }
        }
    }

    /// What a member of a block in `from` adds to.
    fn augmented_export(&mut self, from: ModuleId, module: ModuleId, name: &'m str) -> Option<SymbolId> {
        // A new export changes what names resolve to, so nothing is remembered from one member to the next.
        let mut resolver = Resolver::new(self);
        let found = resolver.export(module, name).filter(|_| !resolver.is_missing_from_stars(module, name));
        match found.map(|found| (found.symbol, self.all[found.symbol].kind)) {
            Some((symbol, Kind::Declared)) => Some(symbol),
            Some((_, Kind::External(external @ External { form: ImportForm::Named(name), .. })))
                if name != "default" && !self.input.is_blocks =>
            {
                let symbol = self.add(name, Kind::Augmentation(external));
                self.scopes[from].effects.push(symbol);
                Some(symbol)
            }
            None | Some((_, Kind::Member { is_property: true, .. })) => {
                let symbol = self.add(name, Kind::Declared);
                self.scopes[module].export(name, Source::Declared(symbol));
                Some(symbol)
            }
            Some(_) => None,
        }
    }
}
