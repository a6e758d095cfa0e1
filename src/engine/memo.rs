//! Keeping answers, finding cycles, and the limits that end hostile input.
//!
//! An answer that was worked out inside an open cycle or past a limit depends on what was asked first, so it is not kept.

use super::Engine;
use super::cache::Cache;
use crate::base::Stuck;
use crate::types::{Answer, Flags, Interned, Kind, Memo, Slot, Traits, Type};
use std::cell::{Cell, RefCell};
use std::hash::Hash;

/// The steps for one declaration's type. A file has twice as many, and more for each byte.
const STEPS: u32 = 3_000_000;
const MAX_DEPTH: u32 = 6_000;

/// Stands in [`Progress::lowest`] for "no open question was met".
const NONE_MET: u32 = u32::MAX;
const PAST_A_LIMIT: u32 = 0;

pub(super) struct Progress<'a> {
    /// How many questions are open.
    open: Cell<u32>,
    /// The outermost open question that the current one has led back to.
    lowest: Cell<u32>,
    /// The slots that lie on a cycle whose first question is still open.
    on_cycle: RefCell<Vec<&'a Slot<'a>>>,
    depth: Cell<u32>,
    steps: Cell<u32>,
    reserve: Cell<u64>,
}

impl Default for Progress<'_> {
    fn default() -> Self {
        let (open, on_cycle, depth, reserve) = Default::default();
        Progress { open, lowest: Cell::new(NONE_MET), on_cycle, depth, steps: Cell::new(STEPS), reserve }
    }
}

/// The key of a cache by node or by symbol.
pub fn address<T: ?Sized>(item: &T) -> usize {
    std::ptr::from_ref(item).addr()
}

impl<'a> Engine<'a> {
    pub fn begin_file(&self, length: usize) {
        self.progress.steps.set(STEPS);
        self.progress.reserve.set(u64::from(STEPS) + 2_000 * length as u64);
    }

    /// Gives the next declaration its allowance, so that one costly type does not spoil the others.
    pub fn refuel(&self) {
        let Progress { steps, reserve, .. } = &self.progress;
        let wanted = u64::from(STEPS - steps.get()).min(reserve.get());
        reserve.set(reserve.get() - wanted);
        steps.set((steps.get() + wanted as u32).max(1_000));
    }

    /// Pays for work that bad input could make endless.
    #[inline]
    pub fn spend(&self, steps: usize) -> Answer<()> {
        let left = (self.progress.steps.get() as usize).checked_sub(steps);
        self.progress.steps.set(left.unwrap_or(0) as u32);
        if left.is_some() { Ok(()) } else { Err(self.past_limit()) }
    }

    /// One step of a recursion that bad input could make endless.
    #[inline]
    pub fn deeper<T>(&self, work: impl FnOnce() -> Answer<T>) -> Answer<T> {
        self.spend(1)?;
        let depth = self.progress.depth.get();
        if depth >= MAX_DEPTH {
            return Err(self.past_limit());
        }
        self.progress.depth.set(depth + 1);
        let answer = work();
        self.progress.depth.set(depth);
        answer
    }

    /// Notes that a limit was met which depends on the way here, so that no open question keeps its answer.
    #[cold]
    pub fn past_limit(&self) -> Stuck {
        self.progress.lowest.set(PAST_A_LIMIT);
        Stuck::TooLarge
    }

    /// Runs `work`, and says whether its answer may be kept.
    #[inline]
    pub fn tracked<T>(&self, work: impl FnOnce() -> T) -> (T, bool) {
        let outer = self.progress.lowest.replace(NONE_MET);
        let answer = work();
        let lowest = self.progress.lowest.get();
        self.progress.lowest.set(outer.min(lowest));
        (answer, lowest == NONE_MET)
    }

    /// The answer in `memo`, or that of `work`. Stuck if it is needed to work itself out.
    #[inline]
    pub fn memoized<T: Copy>(&self, memo: &Memo<T>, work: impl FnOnce() -> Answer<T>) -> Answer<T> {
        if let Some(answer) = memo.get() {
            return Ok(answer);
        }
        let (answer, lowest) = self.while_open(memo, work)?;
        if let (Ok(answer), true) = (answer, lowest > self.progress.open.get()) {
            memo.set(answer);
        }
        answer
    }

    /// As [`Engine::memoized`], for a value's type. As in TypeScript, every value on a cycle is `any`.
    pub(super) fn memoized_slot(&self, slot: &'a Slot<'a>, work: impl FnOnce() -> Answer<Type<'a>>) -> Type<'a> {
        let (answer, lowest) = match self.while_open(&slot.memo, work) {
            Ok(outcome) => outcome,
            Err(stuck) => return self.stuck_type(stuck),
        };
        // A callback's parameter gets its type from the call, which may have come back to it meanwhile.
        if let Some(given) = slot.memo.get() {
            return given;
        }
        match lowest {
            PAST_A_LIMIT => self.or_stuck(answer),
            NONE_MET => {
                let ty = self.or_stuck(answer);
                slot.memo.set(ty);
                ty
            }
            _ if lowest > self.progress.open.get() => {
                let ty = self.stuck_type(Stuck::Circular);
                slot.memo.set(ty);
                ty
            }
            _ => {
                slot.memo.open_at.set(lowest);
                self.progress.on_cycle.borrow_mut().push(slot);
                self.stuck_type(Stuck::Circular)
            }
        }
    }

    /// Also answers the outermost open question that `work` led back to, this one included.
    fn while_open<T: Copy>(&self, memo: &Memo<T>, work: impl FnOnce() -> Answer<T>) -> Answer<(Answer<T>, u32)> {
        let Progress { open, lowest, on_cycle, .. } = &self.progress;
        if memo.is_open() {
            lowest.set(lowest.get().min(memo.open_at.get()));
            return Err(Stuck::Circular);
        }
        let (level, outer, first_on_cycle) = (open.get() + 1, lowest.replace(NONE_MET), on_cycle.borrow().len());
        open.set(level);
        memo.open_at.set(level);
        let answer = self.deeper(work);
        memo.open_at.set(0);
        open.set(level - 1);
        let met = lowest.get();
        lowest.set(if met < level { outer.min(met) } else { outer });
        if met != NONE_MET {
            self.pass_on_cycle(first_on_cycle, met, level);
        }
        Ok((answer, met))
    }

    /// The slots from `first` on now wait for the question at `met`. If that is the one that ends, they are settled.
    #[cold]
    fn pass_on_cycle(&self, first: usize, met: u32, level: u32) {
        let mut slots = self.progress.on_cycle.borrow_mut();
        if met != PAST_A_LIMIT && met < level {
            return slots[first..].iter().for_each(|slot| slot.memo.open_at.set(met));
        }
        for slot in slots.drain(first..) {
            slot.memo.open_at.set(0);
            if met == level && slot.memo.get().is_none() {
                slot.memo.set(self.stuck_type(Stuck::Circular));
            }
        }
    }

    /// The answer under `key`, or that of `work`. It finds no cycles.
    #[inline]
    pub fn cached<K: Hash + Eq, V: Copy>(&self, cache: &Cache<K, V>, key: K, work: impl FnOnce() -> V) -> V {
        if let Some(&answer) = cache.borrow().get(&key) {
            return answer;
        }
        let (answer, may_keep) = self.tracked(work);
        if may_keep { *cache.borrow_mut().entry(key).or_insert(answer) } else { answer }
    }

    /// As [`Engine::cached`], for a type under a key of any length.
    #[inline]
    pub fn cached_type(&self, key: Interned, work: impl FnOnce() -> Answer<Type<'a>>) -> Type<'a> {
        if let Some(ty) = self.find(&key) {
            return ty;
        }
        let (ty, may_keep) = self.tracked(|| self.or_stuck(self.deeper(work)));
        if may_keep { self.keep(&key, ty) } else { ty }
    }

    /// `nearest`, marked as no more than a guess.
    pub fn guess(&self, nearest: Type<'a>, stuck: Stuck) -> Type<'a> {
        if matches!(nearest.kind, Kind::Guess(..)) {
            return nearest;
        }
        self.intern(Interned::new("guess").ty(nearest).word(stuck as usize), || {
            let traits = nearest.traits & Traits::INHERITED | Traits::HOLDS_OPAQUE;
            self.create(Flags::OPAQUE, traits, Kind::Guess(nearest, stuck), None)
        })
    }

    pub fn guess_if(&self, ty: Type<'a>, stuck: Option<Stuck>) -> Type<'a> {
        stuck.map_or(ty, |stuck| self.guess(ty, stuck))
    }

    /// The guess that says nothing.
    #[cold]
    pub fn stuck_type(&self, stuck: Stuck) -> Type<'a> {
        self.guess(self.any, stuck)
    }

    #[inline]
    pub fn or_stuck(&self, answer: Answer<Type<'a>>) -> Type<'a> {
        answer.unwrap_or_else(|stuck| self.stuck_type(stuck))
    }

    /// Changes a type, or the nearest type of a guess, which stays one.
    #[inline]
    pub fn through_guess(&self, ty: Type<'a>, change: impl FnOnce(Type<'a>) -> Type<'a>) -> Type<'a> {
        let (nearest, stuck) = ty.peeled();
        self.guess_if(change(nearest), stuck)
    }
}
