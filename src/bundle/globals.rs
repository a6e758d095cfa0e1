//! With `globals: "explicit"`, what a module adds to the world is private unless an entry asks for that module.
//!
//! A private global still goes in if a published declaration names it, and a private ambient module if one is imported.

use super::symbols::{EditKind, Kind, Located, SymbolId, Symbols, member_name};
use super::{Link, ModuleId};
use crate::base::Span;
use crate::base::model::{Declaration, DeclarationKind, Model};
use crate::base::names::is_identifier_part;

impl<'m> Symbols<'m> {
    /// Whether a declaration that takes effect by being loaded is left out, or only kept at hand.
    pub(super) fn withholds(&mut self, place: Located<'m>, declaration: &'m Declaration, kind: Kind) -> bool {
        let model = self.model(place.module);
        match kind {
            _ if !self.input.modules[place.module].has_private_globals => return false,
            Kind::AmbientModule => return !self.is_imported(model.str(declaration.name).trim_matches(['"', '\''])),
            Kind::Script => self.add_private(model.str(declaration.name), place),
            Kind::Block if declaration.kind == DeclarationKind::Global => {
                for statement in model.members_of(declaration) {
                    self.add_private(member_name(model, statement), Located { statement, ..place });
                    let symbol = self.private_globals[member_name(model, statement)];
                    self.all[symbol].pieces.last_mut().into_iter().for_each(|piece| piece.is_indented = true);
                }
            }
            Kind::Block => {}
            _ => return false,
        }
        true
    }

    fn add_private(&mut self, name: &'m str, place: Located<'m>) {
        let symbol = self.private_globals.get(name).copied().unwrap_or_else(|| self.add("_", Kind::Script));
        self.private_globals.insert(name, symbol);
        self.add_piece(symbol, place, None);
    }

    fn is_imported(&self, pattern: &str) -> bool {
        let is_match = |specifier: &str| match pattern.split_once('*') {
            Some((before, after)) => specifier.starts_with(before) && specifier.ends_with(after),
            None => specifier == pattern,
        };
        let mut links = self.input.modules.iter().flat_map(|module| &module.links);
        links.any(|link| matches!(link, Link::External { specifier, .. } if is_match(specifier)))
    }

    /// The private global that an edit names. An addition to `Window` is none: the name works without it.
    pub(super) fn private_global(&self, module: ModuleId, span: Span, kind: EditKind) -> Option<SymbolId> {
        if self.private_globals.is_empty() || !matches!(kind, EditKind::Global(_)) {
            return None;
        }
        let name = global_name(self.model(module), span);
        self.private_globals.get(name).copied().filter(|_| !(self.input.is_declared_outside)(name))
    }
}

fn global_name(model: &Model, span: Span) -> &str {
    match (model.str(span), model.text[span.end as usize..].strip_prefix('.')) {
        ("globalThis", Some(rest)) => rest.split(|c| !is_identifier_part(c)).next().unwrap_or_default(),
        (name, _) => name,
    }
}
