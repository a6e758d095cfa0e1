//! The members of a module, a namespace, an enum or a class, over all of its parts.

use super::cache::SymbolKey;
use super::exports::{StarTable, own_export, own_exports};
use super::{Found, Names};
use crate::base::Meaning;
use crate::bind::{EXPORT_ASSIGNMENT, Symbol};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

#[derive(Clone, Copy)]
pub struct Members<'a> {
    pub list: &'a [(&'a str, &'a Symbol<'a>)],
    /// Otherwise there may be more, in a module that cannot be seen.
    pub is_complete: bool,
}

impl<'a> Names<'a> {
    /// An export of a module, a member of a namespace or an enum, a static member, or an assigned property.
    ///
    /// It is canonical and not followed. It lacks the meaning only if no member of this name has it.
    pub fn member(&self, owner: &'a Symbol<'a>, name: &str, meaning: Meaning) -> Found<'a> {
        match self.follow(owner, Meaning::Namespace) {
            Found::Symbol(owner) if self.is_module(owner) => self.export(owner, name, meaning),
            Found::Symbol(owner) => self.inner_member(owner, name, meaning).map_or(Found::Missing, Found::Symbol),
            Found::Property(..) => Found::Missing,
            other => other,
        }
    }

    /// In source order, with those of `export *` and of augmentations. For `export =` they are its target's.
    pub fn members(&self, owner: &'a Symbol<'a>) -> Members<'a> {
        match self.follow(owner, Meaning::Namespace) {
            Found::Symbol(owner) => self.member_lists.get_or(SymbolKey::of(owner), || self.list_members(owner)),
            other => Members { list: &[], is_complete: matches!(other, Found::Missing) },
        }
    }

    /// A module's `export =` or `module.exports =`, not followed.
    pub fn export_assignment(&self, module: &'a Symbol<'a>) -> Option<&'a Symbol<'a>> {
        let assigned = |part| own_export(part, EXPORT_ASSIGNMENT, Meaning::Value);
        if module.is_module() { assigned(module) } else { self.declared_parts(module).into_iter().find_map(assigned) }
    }

    fn export(&self, module: &'a Symbol<'a>, name: &str, meaning: Meaning) -> Found<'a> {
        let Some((module, target)) = self.behind_assignments(module, |it| self.declares(it, name)) else {
            return Found::Missing;
        };
        match target {
            None => self.plain_export(module, name, meaning),
            Some(Found::Symbol(target)) => {
                let member = self.inner_member(target, name, meaning).or_else(|| self.in_parts(module, name, meaning));
                match member {
                    Some(member) if meaning != Meaning::Value || self.has(member, meaning) => Found::Symbol(member),
                    _ if self.has(target, Meaning::Value) => Found::Property(target, self.arena.alloc_str(name)),
                    _ => member.map_or(Found::Missing, Found::Symbol),
                }
            }
            Some(Found::Property(..)) => Found::Unseen,
            Some(other) => other,
        }
    }

    /// Whether JavaScript adds this name to what it assigns to its exports, by a typedef or an assignment.
    fn declares(&self, module: &'a Symbol<'a>, name: &str) -> bool {
        module.scope.file.is_js() && own_export(module, name, Meaning::Value).is_some()
    }

    /// Passes modules that only hand on another, up to one that `stops` takes. Answers the last, with what it assigns
    /// to its exports. `None` for a cycle.
    fn behind_assignments(
        &self,
        mut module: &'a Symbol<'a>,
        mut stops: impl FnMut(&'a Symbol<'a>) -> bool,
    ) -> Option<(&'a Symbol<'a>, Option<Found<'a>>)> {
        let mut seen = SmallVec::<[&Symbol; 2]>::new();
        while !seen.iter().any(|other| other.is(module)) {
            seen.push(module);
            let assigned = self.export_assignment(module).filter(|_| !stops(module));
            match assigned.map(|assigned| self.follow(assigned, Meaning::Namespace)) {
                Some(Found::Symbol(next)) if self.is_module(next) => module = next,
                target => return Some((module, target)),
            }
        }
        None
    }

    fn plain_export(&self, module: &'a Symbol<'a>, name: &str, meaning: Meaning) -> Found<'a> {
        let own = self.among(self.declared_parts(module), name, meaning);
        let stars = (own.is_none() && name != "default").then(|| self.star_table(module));
        let declared = own.or_else(|| Some(self.canonical(stars?.get(name, meaning)?)));
        if let Some(symbol) = declared.filter(|symbol| symbol.has(meaning)) {
            return Found::Symbol(symbol);
        }
        let added = self.among(self.blocks_for(module, stars), name, meaning);
        match added.filter(|it| declared.is_none() || self.has(it, meaning)).or(declared) {
            Some(symbol) => Found::Symbol(symbol),
            None if stars.is_some_and(|stars| stars.has_gap) => Found::Unseen,
            None => Found::Missing,
        }
    }

    /// The augmentations of a module, and of those that its stars lead to.
    fn blocks_for(&self, module: &'a Symbol<'a>, stars: Option<&StarTable<'a>>) -> Vec<&'a Symbol<'a>> {
        let stars = stars.filter(|stars| !stars.is_empty());
        if !stars.is_some_and(|stars| stars.leaves_project) && !self.may_have_augmentations(module) {
            return Vec::new();
        }
        self.blocks_adding_to(|target| target.is(module) || stars.is_some_and(|stars| stars.includes(target)))
    }

    /// A member of anything but a module.
    fn inner_member(&self, owner: &'a Symbol<'a>, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        let own = self.in_parts(owner, name, meaning);
        if own.is_some_and(|own| meaning == Meaning::Value || self.has(own, meaning)) {
            return own;
        }
        self.assigning_module(owner).and_then(|module| self.among([module], name, meaning)).or(own)
    }

    /// The module of `module.exports = owner`, whose other exports count as members of `owner`.
    fn assigning_module(&self, owner: &'a Symbol<'a>) -> Option<&'a Symbol<'a>> {
        let file = owner.scope.file;
        let assigned = self.follow(file.exports().get(EXPORT_ASSIGNMENT)?, Meaning::Value).symbol()?;
        assigned.is(owner).then(|| file.module())
    }

    /// The first part mostly has it, and then the others need not be looked for.
    fn in_parts(&self, owner: &'a Symbol<'a>, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        match own_export(owner, name, meaning).filter(|member| member.has(meaning)) {
            Some(member) => Some(self.canonical(member)),
            None => self.among(self.parts(owner), name, meaning),
        }
    }

    fn among(
        &self,
        parts: impl IntoIterator<Item = &'a Symbol<'a>>,
        name: &str,
        meaning: Meaning,
    ) -> Option<&'a Symbol<'a>> {
        let members = parts.into_iter().filter_map(|part| own_export(part, name, meaning));
        members.min_by_key(|member| !member.has(meaning)).map(|member| self.canonical(member))
    }

    fn list_members(&self, owner: &'a Symbol<'a>) -> Members<'a> {
        let (mut all, mut is_complete) = (Vec::new(), true);
        let mut target = Some(Found::Symbol(owner));
        if self.is_module(owner) {
            let list_added = |module: &'a Symbol<'a>| {
                all.extend(own_exports(module).filter(|_| module.scope.file.is_js()));
                false
            };
            let Some((module, assigned)) = self.behind_assignments(owner, list_added) else {
                return Members { list: &[], is_complete };
            };
            target = assigned;
            if assigned.is_none() {
                let stars = self.star_table(module);
                all.extend(self.declared_parts(module).into_iter().flat_map(own_exports));
                all.extend(&stars.list);
                all.extend(self.blocks_for(module, Some(stars)).into_iter().flat_map(own_exports));
                is_complete = !stars.has_gap;
            }
        }
        match target {
            Some(Found::Symbol(target)) => {
                let assigning = self.assigning_module(target).filter(|module| module.scope.file.is_js());
                all.extend(self.parts(target).into_iter().chain(assigning).flat_map(own_exports));
            }
            None | Some(Found::Missing) => {}
            Some(_) => is_complete = false,
        }
        let mut names = FxHashSet::default();
        all.retain(|(name, _)| names.insert(*name));
        let list = all.into_iter().map(|(name, symbol)| (name, self.canonical(symbol))).collect::<Vec<_>>();
        Members { list: self.arena.alloc_slice_copy(&list), is_complete }
    }
}
