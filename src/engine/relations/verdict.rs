//! The result of comparing two types, and how results combine when some are stuck.

use crate::base::Stuck;
use crate::types::Answer;

/// From the weakest to the strongest. All but `No` count as related in the end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(super) enum Verdict {
    No,
    /// It rests on a variance that is still being measured, so it is never kept.
    Unmeasured,
    /// It holds if the comparisons that are open do.
    Maybe,
    Yes,
}

pub(super) type Outcome = Answer<Verdict>;

pub(super) const NO: Outcome = Ok(Verdict::No);
pub(super) const MAYBE: Outcome = Ok(Verdict::Maybe);
pub(super) const YES: Outcome = Ok(Verdict::Yes);

impl From<bool> for Verdict {
    fn from(holds: bool) -> Self {
        if holds { Verdict::Yes } else { Verdict::No }
    }
}

#[inline]
pub(super) fn holds(outcome: Outcome) -> Answer<bool> {
    outcome.map(|verdict| verdict != Verdict::No)
}

pub(super) trait Logic: Sized {
    /// Whether it is known to be related.
    fn passes(self) -> bool;
    fn and_also(self, next: impl FnOnce() -> Self) -> Self;
    fn or_try(self, next: impl FnOnce() -> Self) -> Self;
}

impl Logic for Outcome {
    #[inline]
    fn passes(self) -> bool {
        matches!(self, Ok(verdict) if verdict != Verdict::No)
    }

    #[inline]
    fn and_also(self, next: impl FnOnce() -> Self) -> Self {
        if matches!(self, NO | Err(Stuck::TooLarge)) {
            return self;
        }
        match next() {
            NO => NO,
            next => Ok(self?.min(next?)),
        }
    }

    #[inline]
    fn or_try(self, next: impl FnOnce() -> Self) -> Self {
        if self.passes() || self == Err(Stuck::TooLarge) {
            return self;
        }
        let next = next();
        if self.is_ok() || next.passes() { next } else { self }
    }
}

#[inline]
pub(super) fn every<T>(items: impl IntoIterator<Item = T>, mut test: impl FnMut(T) -> Outcome) -> Outcome {
    let mut outcome = YES;
    for item in items {
        outcome = outcome.and_also(|| test(item));
        if outcome == NO {
            break;
        }
    }
    outcome
}

#[inline]
pub(super) fn some<T>(items: impl IntoIterator<Item = T>, mut test: impl FnMut(T) -> Outcome) -> Outcome {
    let mut outcome = NO;
    for item in items {
        outcome = outcome.or_try(|| test(item));
        if outcome.passes() {
            break;
        }
    }
    outcome
}
