//! What a pair of types is known by, in the cache and among the open assumptions.
//!
//! Each comparison of generic methods makes new type parameters. So that `List<A>` against `Set<A>` is recognised when it
//! returns as `List<B>` against `Set<B>`, such a pair is known by its pattern, in which parameters are numbered.

use super::Relation;
use super::comparison::Comparison;
use super::nesting::Sides;
use crate::engine::memo::address;
use crate::types::{Flags, Traits, Type, Types};
use smallvec::SmallVec;

const MAX_PATTERN_DEPTH: usize = 4;
/// In the place of the source's id, when the target's is the number of a pattern.
const PATTERN: u32 = u32::MAX;

pub(super) type Pattern = SmallVec<[usize; 8]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Pair {
    ids: u64,
    way: u8,
}

#[derive(Clone, Copy)]
pub(super) struct PairKeys {
    pub kept: Pair,
    pub assumed: Pair,
    /// The pattern without constraints. If that is assumed, this narrower pair is too.
    pub broadest: Option<Pair>,
}

impl Pair {
    fn new(source: u32, target: u32, relation: Relation, within: Sides) -> Self {
        Pair { ids: u64::from(source) << 32 | u64::from(target), way: (relation as u8) << 2 | within.bits() }
    }
}

#[derive(Default)]
struct PatternWriter<'a> {
    words: Pattern,
    numbered: Types<'a>,
    ignores_constraints: bool,
    has_constraints: bool,
    /// Whether something that is not numbered might mention a parameter that is, as the `U` in `T extends U`.
    is_entangled: bool,
}

impl<'a> Comparison<'_, 'a> {
    #[inline]
    pub fn keys(&self, source: Type<'a>, target: Type<'a>, within: Sides) -> PairKeys {
        let exact = Pair::new(source.id, target.id, self.relation, within);
        if !has_param_arguments(source, 0) || !has_param_arguments(target, 0) {
            return PairKeys { kept: exact, assumed: exact, broadest: None };
        }
        let pattern = |ignores_constraints| {
            let mut writer = PatternWriter { ignores_constraints, ..PatternWriter::default() };
            self.write_pattern(&mut writer, source, 0);
            self.write_pattern(&mut writer, target, 0);
            let mut patterns = self.relations.patterns.borrow_mut();
            let next = patterns.len() as u32;
            let number = *patterns.entry(std::mem::take(&mut writer.words)).or_insert(next);
            (Pair::new(PATTERN, number, self.relation, within), writer)
        };
        let (assumed, writer) = pattern(false);
        let broadest = writer.has_constraints.then(|| pattern(true).0);
        PairKeys { kept: if writer.is_entangled { exact } else { assumed }, assumed, broadest }
    }

    /// A target's number of arguments is fixed, and no address is as small as a number, so this needs no brackets.
    fn write_pattern(&self, writer: &mut PatternWriter<'a>, ty: Type<'a>, depth: usize) {
        let Some(reference) = ty.reference() else { return };
        writer.words.push(address(reference.target));
        for &argument in reference.arguments.get().unwrap_or_default() {
            self.write_argument(writer, argument, depth);
        }
        match reference.this {
            Some(this) => self.write_argument(writer, this, depth),
            None => writer.words.push(usize::MAX),
        }
    }

    fn write_argument(&self, writer: &mut PatternWriter<'a>, argument: Type<'a>, depth: usize) {
        if self.relations.variances.is_marker(argument) {
            return writer.words.push(address(argument.data()));
        }
        if argument.is(Flags::PARAM) {
            if writer.ignores_constraints || self.param_constraint(argument) == Ok(None) {
                let known = writer.numbered.iter().position(|&param| param == argument);
                writer.words.push(known.unwrap_or(writer.numbered.len()));
                return writer.numbered.extend(known.is_none().then_some(argument));
            }
            writer.has_constraints = true;
        } else if depth < MAX_PATTERN_DEPTH && has_param_arguments(argument, depth + 1) {
            return self.write_pattern(writer, argument, depth + 1);
        }
        writer.is_entangled |= argument.has(Traits::HAS_PARAMS);
        writer.words.push(address(argument.data()));
    }
}

#[inline]
fn has_param_arguments(ty: Type, depth: usize) -> bool {
    if !ty.has(Traits::HAS_PARAMS) || depth > MAX_PATTERN_DEPTH {
        return false;
    }
    let Some(reference) = ty.reference().filter(|reference| reference.deferred.is_none()) else { return false };
    let mut arguments = reference.arguments.get().unwrap_or_default().iter().chain(&reference.this);
    arguments.any(|&argument| argument.is(Flags::PARAM) || has_param_arguments(argument, depth + 1))
}
