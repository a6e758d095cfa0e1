//! Which of the file's declarations are in the output, and under what names.

use super::Lowerer;
use crate::base::names::{is_identifier_name, is_reserved_word, is_type_operator, to_binding_name};
use crate::base::{Bump, BumpVec, Meaning};
use crate::bind::{Declaration, DeclarationKind, EXPORT_ASSIGNMENT, ScopeKind, Symbol, Table};
use crate::syntax::types::Keyword;

/// What is known of each of one file's symbols or declarations, by its index.
pub(super) struct SideTable<'a, T>(BumpVec<'a, T>);

impl<'a, T: Copy + Default> SideTable<'a, T> {
    pub fn new(length: usize, arena: &'a Bump) -> Self {
        SideTable(allocator_api2::vec![in arena; T::default(); length])
    }

    #[inline]
    pub fn get(&self, index: u32) -> T {
        self.0.get(index as usize).copied().unwrap_or_default()
    }

    #[inline]
    fn set(&mut self, index: u32, value: T) {
        if index as usize >= self.0.len() {
            self.0.resize(2 * index as usize + 1, T::default());
        }
        self.0[index as usize] = value;
    }
}

impl<'a> Lowerer<'_, 'a> {
    /// Writes all that is queued, and all that that needs.
    pub(super) fn drain(&mut self) {
        loop {
            self.settled = self.problems.len();
            if let Some((symbol, declaration)) = self.queue.pop_front() {
                self.here.borrowed.clear();
                self.lower_declaration(symbol, declaration);
            } else if let Some(base) = self.bases.pop() {
                self.base_constant(base);
            } else if !self.write_own_declaration() {
                return;
            }
        }
    }

    /// Queues the declarations that give a symbol a meaning, or with `None`, all of them.
    pub(super) fn need(&mut self, symbol: &'a Symbol<'a>, meaning: Option<Meaning>) {
        let is_class = meaning == Some(Meaning::Type) && !symbol.has(Meaning::Type);
        let is_wanted = |it: &Declaration| {
            meaning.is_none_or(|meaning| {
                it.has(meaning)
                    || is_class
                    || (meaning == Meaning::Namespace && it.has(Meaning::Value))
                    || matches!(it.kind, DeclarationKind::Interface(_))
            })
        };
        for declaration in symbol.declarations() {
            if self.emitted.get(declaration.index)
                || !is_wanted(declaration)
                || is_written_by_its_parent(symbol, declaration)
            {
                continue;
            }
            if (!declaration.is_alias() && self.is_internal(symbol)) || self.is_unreleased(symbol, meaning) {
                let site = self.here.blame.name.span;
                let span = if site.is_empty() { declaration.key.span } else { site };
                self.warn_of_stripped(span, symbol.name);
            }
            self.enqueue(symbol, declaration);
        }
    }

    pub(super) fn enqueue(&mut self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>) {
        if self.claim(symbol, declaration) {
            self.queue.push_back((symbol, declaration));
        }
    }

    /// `false` if it is in the output already.
    pub(super) fn claim(&mut self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>) -> bool {
        let is_new = !self.emitted.get(declaration.index);
        if is_new {
            self.set_emitted(symbol, declaration, true);
        }
        is_new
    }

    /// Takes back what was queued after the first `length`.
    pub(super) fn truncate_queue(&mut self, length: usize) {
        while self.queue.len() > length
            && let Some((symbol, declaration)) = self.queue.pop_back()
        {
            self.set_emitted(symbol, declaration, false);
        }
    }

    /// All the declarations of one value are written as one.
    fn set_emitted(&mut self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>, is_emitted: bool) {
        use DeclarationKind::{Enum, Namespace, TypedefNamespace};
        let is_part_of_value = |it: &Declaration| {
            (it.has(Meaning::Value) && !matches!(it.kind, Namespace(..) | Enum(_)))
                || matches!(it.kind, TypedefNamespace)
        };
        self.emitted.set(declaration.index, is_emitted);
        if !is_part_of_value(declaration) {
            return;
        }
        for other in symbol.declarations() {
            if is_part_of_value(other) && other.has(Meaning::Value) == declaration.has(Meaning::Value) {
                self.emitted.set(other.index, is_emitted);
            }
        }
    }

    /// A symbol's name where it is declared in the output.
    #[inline]
    pub(super) fn output_name(&mut self, symbol: &'a Symbol<'a>) -> &'a str {
        self.given_name(symbol).unwrap_or_else(|| self.choose_name(symbol))
    }

    #[inline]
    pub(super) fn given_name(&self, symbol: &Symbol) -> Option<&'a str> {
        self.output_names.get(symbol.index)
    }

    pub(super) fn give_name(&mut self, symbol: &Symbol, name: &'a str) {
        self.output_names.set(symbol.index, Some(name));
    }

    fn choose_name(&mut self, symbol: &'a Symbol<'a>) -> &'a str {
        let is_declared_in = |table: &'a Table<'a>| table.get(symbol.name).is_some_and(|own| own.is(symbol));
        let is_own = match symbol.scope.kind {
            ScopeKind::Module => is_declared_in(symbol.scope.symbols()),
            ScopeKind::Namespace { owner, .. } => {
                is_declared_in(symbol.scope.symbols()) || is_declared_in(owner.members())
            }
            _ => false,
        };
        // Only a member can have a name that is no identifier.
        let is_valid = !is_reserved_word(symbol.name) && (symbol.parent.is_none() || is_identifier_name(symbol.name));
        let name = if is_own && is_valid {
            symbol.name
        } else {
            self.fresh_name(symbol.name, symbol.has(Meaning::Type) || symbol.class().is_some())
        };
        self.give_name(symbol, name);
        name
    }

    /// A top-level name like `wanted` that nothing has, or could mean.
    pub(super) fn fresh_name(&mut self, wanted: &'a str, is_type: bool) -> &'a str {
        let base = match wanted {
            "" => "_class".to_owned(),
            EXPORT_ASSIGNMENT => "_exports".to_owned(),
            _ if is_type && (Keyword::named(wanted).is_some() || is_type_operator(wanted)) => format!("_{wanted}"),
            _ => to_binding_name(wanted),
        };
        let is_taken = |name: &str| {
            let declared = self.file.scope().symbols().get(name);
            declared.is_some_and(|it| is_type || it.has(Meaning::Value) || it.namesake().is_some())
                || self.generated.contains_key(name)
                || self.is_shadowed(name, Meaning::Type)
                || (is_type && self.names.standard_global(name, Meaning::Type).is_some())
                || name == "globalThis"
        };
        let mut numbered = (1 + self.generated.len() / 16..).map(|count| format!("{base}_{count}"));
        let other = if is_taken(&base) { numbered.find(|name| !is_taken(name)) } else { None };
        let name = &*self.arena.alloc_str(other.as_ref().unwrap_or(&base));
        self.generated.insert(name, is_type);
        name
    }
}

/// The exports of a namespace are written with it, whether or not anything names them.
fn is_written_by_its_parent(symbol: &Symbol, declaration: &Declaration) -> bool {
    symbol.parent.is_some() && matches!(declaration.scope.kind, ScopeKind::Namespace { .. })
}
