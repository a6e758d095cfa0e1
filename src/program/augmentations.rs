//! Merges each `declare module "x"` that stands in a module into `x`, once for the whole build.

use super::cache::SymbolKey;
use super::exports::own_exports;
use super::merging::{Kinds, is_augmentation};
use super::{Names, Reach, Survey};
use crate::base::Meaning;
use crate::bind::Symbol;
use crate::syntax::types::ModuleRef;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::RefCell;

#[derive(Default)]
pub(super) struct Augmentations<'a> {
    /// For a block or a symbol in one: the canonical symbol that it is a part of.
    targets: FxHashMap<SymbolKey, &'a Symbol<'a>>,
    /// The other way, in order.
    parts: FxHashMap<SymbolKey, Vec<&'a Symbol<'a>>>,
    /// Each block after its target, in order.
    blocks: Vec<(&'a Symbol<'a>, &'a Symbol<'a>)>,
}

impl<'a> Names<'a> {
    /// What a symbol of an augmentation merges into. One that is new there stands for itself.
    pub(super) fn augmented_by(&self, symbol: &'a Symbol<'a>) -> &'a Symbol<'a> {
        self.with_augmentations(|all| all.targets.get(&SymbolKey::of(symbol)).copied()).unwrap_or(symbol)
    }

    pub(super) fn add_augmentations(&self, target: &'a Symbol<'a>, parts: &mut SmallVec<[&'a Symbol<'a>; 2]>) {
        if self.may_have_augmentations(target) {
            self.with_augmentations(|all| {
                parts.extend(all.parts.get(&SymbolKey::of(target)).into_iter().flatten().copied())
            });
        }
    }

    /// The blocks that add to the modules that `is_wanted` takes.
    pub(super) fn blocks_adding_to(&self, is_wanted: impl Fn(&'a Symbol<'a>) -> bool) -> Vec<&'a Symbol<'a>> {
        self.with_augmentations(|all| all.blocks.iter().filter(|it| is_wanted(it.0)).map(|it| it.1).collect())
    }

    /// An installed package does not add to the project's modules, so for those a look at the project's files will do.
    pub(super) fn may_have_augmentations(&self, target: &'a Symbol<'a>) -> bool {
        let file = target.scope.file;
        match self.host() {
            None => !file.is_module(),
            Some(host) if file.is_module() && !self.is_global(target) && !host.is_installed(file.id) => {
                !host.survey(Reach::Own).augmenting_files().is_empty()
            }
            Some(_) => true,
        }
    }

    fn with_augmentations<R>(&self, read: impl FnOnce(&Augmentations<'a>) -> R) -> R {
        match self.merging {
            Some(so_far) => read(&so_far.borrow()),
            None => read(self.program.augmentations.get_or_init(|| self.merge_augmentations())),
        }
    }

    fn merge_augmentations(&self) -> Augmentations<'a> {
        let all = &*self.arena.alloc(RefCell::default());
        // What it learns while the merge is unfinished must not stay in the worker's caches.
        let names = Names { merging: Some(all), ..Names::new(self.arena, self.program, self.options) };
        for file in self.files_among(Survey::augmenting_files) {
            for block in file.ambient_modules().member_list().filter(|block| is_augmentation(block)) {
                if let Some(target) = names.target_of(block) {
                    names.merge(target, block, all);
                    all.borrow_mut().blocks.push((target, block));
                }
            }
        }
        all.take()
    }

    fn target_of(&self, block: &'a Symbol<'a>) -> Option<&'a Symbol<'a>> {
        let span = block.declarations().next()?.key.span;
        let module = ModuleRef { value: block.name, span, attributes: "", is_require: false };
        let target = self.required(block.scope.file, &module).and_then(|it| self.follow(it, Meaning::Namespace));
        // What is added to `./a.svg` does not hold for the rest of `*.svg`.
        target.symbol().filter(|target| !target.name.contains('*') && self.can_be_augmented(target))
    }

    fn merge(&self, target: &'a Symbol<'a>, part: &'a Symbol<'a>, all: &RefCell<Augmentations<'a>>) {
        let has_exports = Kinds::of(part).intersects(Kinds::VALUE_NAMESPACE | Kinds::TYPE_NAMESPACE);
        for (name, member) in own_exports(part).filter(|_| has_exports) {
            let meanings = [Meaning::Type, Meaning::Namespace, Meaning::Value];
            let meaning = meanings.into_iter().find(|&meaning| member.has(meaning)).unwrap_or(Meaning::Value);
            let existing = self.member(target, name, meaning).and_then(|it| self.follow(it, meaning)).symbol();
            let can_merge = |existing: &&'a Symbol<'a>| {
                !existing.is(member)
                    && self.can_be_augmented(existing)
                    && Kinds::of(existing).can_merge_with(Kinds::of(member))
            };
            if let Some(existing) = existing.filter(can_merge) {
                self.merge(existing, member, all);
            }
        }
        let mut all = all.borrow_mut();
        all.targets.insert(SymbolKey::of(part), target);
        all.parts.entry(SymbolKey::of(target)).or_default().push(part);
    }
}
