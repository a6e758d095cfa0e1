//! Infers type arguments: finds candidates for each type parameter by laying one type over another, then picks among them.
//!
//! Where a type that could hold a candidate cannot be looked into, the parameters concerned are marked, and what is
//! inferred for them is a guess unless a candidate of a better priority turns up.

mod candidates;
mod choice;
mod objects;
mod reverse;
mod signatures;
mod templates;
mod tuples;
mod unions;

use super::Engine;
use super::cache::Cache;
use super::relations::Sides;
use crate::base::BumpVec;
use crate::types::{Answer, Inference, InferenceContext, InferenceFlags, Mapper, Mapping, Priority, Signature, Type};
use std::cell::{Cell, RefCell};

/// Whether the first type fits the second, for checking constraints.
pub(super) type Fits<'f, 'a> = &'f mut dyn FnMut(Type<'a>, Type<'a>) -> Answer<bool>;

#[derive(Default)]
pub(super) struct State<'a> {
    /// By the value, the mapped type and its `keyof T`.
    unmapped: Cache<[Type<'a>; 3], Type<'a>>,
    unmapping_sources: RefCell<Vec<Type<'a>>>,
    unmapping_targets: RefCell<Vec<Type<'a>>>,
    expanding: Cell<Sides>,
}

impl<'a> Engine<'a> {
    pub fn new_inference(
        &self,
        params: &[Type<'a>],
        signature: Option<&'a Signature<'a>>,
        flags: InferenceFlags,
    ) -> &'a InferenceContext<'a> {
        self.inference_context(self.new_inferences(params), signature, flags)
    }

    pub fn new_inferences(&self, params: &[Type<'a>]) -> &'a [Inference<'a>] {
        self.arena.alloc_slice_fill_iter(params.iter().map(|&param| self.blank_inference(param)))
    }

    pub fn copy_inference(&self, context: &InferenceContext<'a>, extra: InferenceFlags) -> &'a InferenceContext<'a> {
        let copies = self.arena.alloc_slice_fill_iter(context.inferences.iter().map(|it| self.copied_inference(it)));
        self.inference_context(copies, context.signature, context.flags.get() | extra)
    }

    /// A copy with only the parameters of which something is known.
    pub fn inferred_part(&self, context: &InferenceContext<'a>) -> Option<&'a InferenceContext<'a>> {
        let known = context.inferences.iter().filter(|it| it.has_candidates() || it.stuck.get().is_some());
        let copies = self.arena.collect(known.map(|it| self.copied_inference(it)));
        (!copies.is_empty()).then(|| self.inference_context(copies, context.signature, context.flags.get()))
    }

    /// Each of `target` that has no candidates takes those of its partner in `source`.
    pub fn merge_inferences(&self, target: &[Inference<'a>], source: &[Inference<'a>]) {
        for (target, source) in target.iter().zip(source).filter(|(target, _)| !target.has_candidates()) {
            if source.has_candidates() || source.stuck.get().is_some() {
                overwrite(target, source);
            }
        }
    }

    pub fn inference_mapper(&self, context: &'a InferenceContext<'a>, fixes: bool) -> Mapper<'a> {
        self.arena.alloc(Mapping::Inferred { context, fixes })
    }

    fn inference_context(
        &self,
        inferences: &'a [Inference<'a>],
        signature: Option<&'a Signature<'a>>,
        flags: InferenceFlags,
    ) -> &'a InferenceContext<'a> {
        self.arena.alloc(InferenceContext {
            inferences,
            signature,
            flags: Cell::new(flags),
            return_mapper: Cell::new(None),
            lifted_params: RefCell::new(BumpVec::new_in(self.arena)),
            checked_parts: RefCell::new(BumpVec::new_in(self.arena)),
        })
    }

    fn blank_inference(&self, param: Type<'a>) -> Inference<'a> {
        Inference {
            param,
            candidates: RefCell::new(BumpVec::new_in(self.arena)),
            contra_candidates: RefCell::new(BumpVec::new_in(self.arena)),
            inferred: Cell::new(None),
            priority: Cell::new(None),
            is_top_level: Cell::new(true),
            is_passed_whole: Cell::new(false),
            is_fixed: Cell::new(false),
            implied_arity: Cell::new(None),
            stuck: Cell::new(None),
            stuck_priority: Cell::new(Priority::empty()),
        }
    }

    fn copied_inference(&self, original: &Inference<'a>) -> Inference<'a> {
        let copy = self.blank_inference(original.param);
        overwrite(&copy, original);
        copy
    }
}

fn overwrite<'a>(target: &Inference<'a>, source: &Inference<'a>) {
    target.candidates.replace(source.candidates.borrow().clone());
    target.contra_candidates.replace(source.contra_candidates.borrow().clone());
    target.inferred.set(source.inferred.get());
    target.priority.set(source.priority.get());
    target.is_top_level.set(source.is_top_level.get());
    target.is_fixed.set(source.is_fixed.get());
    target.implied_arity.set(source.implied_arity.get());
    target.stuck.set(source.stuck.get());
    target.stuck_priority.set(source.stuck_priority.get());
}

/// One parameter's constraint or default may name another, so news of any makes all that are not fixed stale.
fn forget_choices(inferences: &[Inference]) {
    inferences.iter().filter(|it| !it.is_fixed.get()).for_each(|it| it.inferred.set(None));
}
