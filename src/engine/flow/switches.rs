//! What a `switch` says: of a reference in each clause, and of whether it leaves anything out.

use super::facts::Facts;
use super::graph::Test;
use super::narrow::Narrower;
use crate::base::Literal;
use crate::bind::Scope;
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::engine::relations::MANY_MEMBERS;
use crate::syntax::ast::{Case, ExprKind, UnaryOp};
use crate::types::{Answer, Flags, Type, Types};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use std::ops::Range;

/// The word of each clause of `switch (typeof a)`, but for `default` and repeats. `None` if one is no string.
fn typeof_words<'a>(cases: &'a [Case<'a>]) -> Option<SmallVec<[Option<&'a str>; 8]>> {
    let mut seen = FxHashSet::default();
    let word = |case: &Case<'a>| match case.test.map(|test| test.kind) {
        Some(ExprKind::Literal(Literal::String(word))) => Some(seen.insert(word).then_some(word)),
        Some(_) => None,
        None => Some(None),
    };
    cases.iter().map(word).collect()
}

/// What a value must have to match none of the words outside `taken`.
fn unlike_others(words: &[Option<&str>], taken: &Range<usize>) -> Facts {
    let others = words.iter().enumerate().filter(|(index, _)| !taken.contains(index));
    others.filter_map(|(_, word)| word.map(Facts::unlike)).collect()
}

fn has_default(cases: &[Case], taken: &Range<usize>) -> bool {
    taken.is_empty() || cases[taken.clone()].iter().any(|case| case.test.is_none())
}

impl<'a> Engine<'a> {
    /// `never` for `default`.
    fn case_types(&self, switch: &'a Test<'a>, scope: &'a Scope<'a>) -> &'a [Type<'a>] {
        let of_case = |case: &Case<'a>| case.test.map_or(self.never, |it| self.regular(self.type_of_expr(it, scope)));
        let work = || self.list(&switch.cases.iter().map(of_case).collect::<Types<'a>>());
        // A constant is the same in every round of a loop.
        let is_constant = |case: &Case<'a>| case.test.is_none_or(|it| matches!(it.kind, ExprKind::Literal(_)));
        let kept = self.flow.case_types.borrow().get(&address(switch)).copied();
        match kept {
            Some(types) => types,
            None if self.in_flow_loop() && !switch.cases.iter().all(is_constant) => work(),
            None => self.cached(&self.flow.case_types, address(switch), work),
        }
    }

    pub(super) fn is_exhaustive(&self, switch: &'a Test<'a>, scope: &'a Scope<'a>) -> Answer<bool> {
        let (answers, met) = (&self.flow.exhaustive, &self.flow.open_switches_met);
        let known = answers.borrow().get(&address(switch)).copied();
        match known {
            Some(Some(answer)) => return answer,
            // In a loop, the subject's type may depend on what follows the `switch`.
            Some(None) => {
                met.set(met.get().wrapping_add(1));
                return Ok(false);
            }
            None => answers.borrow_mut().insert(address(switch), None),
        };
        let (answer, may_keep) = self.tracked(|| self.outside_flow_loops(|| self.covers_subject(switch, scope)));
        match may_keep {
            true => answers.borrow_mut().insert(address(switch), Some(answer)),
            false => answers.borrow_mut().remove(&address(switch)),
        };
        answer
    }

    fn covers_subject(&self, switch: &'a Test<'a>, scope: &'a Scope<'a>) -> Answer<bool> {
        if let ExprKind::Unary(UnaryOp::TypeOf, subject) = switch.expr.kind {
            let Some(words) = typeof_words(switch.cases) else { return Ok(false) };
            let unlike = unlike_others(&words, &(0..0));
            if unlike.contains((Facts::NE_TYPEOF - Facts::NE_HOST) | Facts::NE_UNDEFINED) {
                return Ok(true);
            }
            let subject = self.base_constraint_or_type(self.type_of_expr(subject, scope))?;
            for &member in subject.alternatives() {
                if self.facts_among(member, unlike)? == unlike {
                    return Ok(false);
                }
            }
            return Ok(true);
        }
        let subject = self.base_constraint_or_type(self.type_of_expr(switch.expr, scope).known()?)?;
        let members = subject.alternatives();
        if members.is_empty() || members.iter().any(|member| !member.is(Flags::UNIT | Flags::OPAQUE)) {
            return Ok(false);
        }
        let mut covered = FxHashSet::default();
        for &case in self.case_types(switch, scope) {
            if !self.is_unit(case.known()?) && !case.is(Flags::NEVER) {
                return Ok(false);
            }
            covered.insert(case);
        }
        for &member in members {
            let member = if member.known()?.is(Flags::UNDEFINED) { self.undefined } else { self.regular(member) };
            if !covered.contains(&member) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl<'a> Narrower<'_, 'a> {
    /// The `switch` went to one of the clauses in `taken`, or to none if that is empty.
    pub fn by_clauses(&self, ty: Type<'a>, switch: &'a Test<'a>, taken: Range<usize>) -> Type<'a> {
        let (engine, subject) = (self.engine, switch.expr.without_parens());
        if self.is_reference(subject) {
            return self.by_values(ty, switch, &taken);
        }
        let (chain, absent) = match subject.kind {
            ExprKind::Unary(UnaryOp::TypeOf, inner) if self.is_reference(inner) => {
                return self.by_words(ty, switch.cases, &taken);
            }
            ExprKind::Literal(Literal::Boolean(true)) => return self.by_tests(ty, switch.cases, &taken),
            ExprKind::Unary(UnaryOp::TypeOf, inner) => (inner, engine.string_literal("undefined")),
            _ => (subject, engine.undefined),
        };
        if let Some(member) = self.member_for_clause(ty, switch, &taken) {
            return member;
        }
        let is_there = self.is_in_chain(chain)
            && !has_default(switch.cases, &taken)
            && !engine.case_types(switch, self.scope)[taken.clone()].contains(&absent);
        let ty = if is_there { engine.with_facts(ty, Facts::NE_NULLISH) } else { ty };
        self.by_tag(ty, subject, |tag| self.by_values(tag, switch, &taken)).unwrap_or(ty)
    }

    /// A `switch` has as many clauses as its union has members, so each must not try them all.
    fn member_for_clause(&self, ty: Type<'a>, switch: &'a Test<'a>, taken: &Range<usize>) -> Option<Type<'a>> {
        if taken.len() != 1 || ty.alternatives().len() < MANY_MEMBERS || has_default(switch.cases, taken) {
            return None;
        }
        let (engine, key) = (self.engine, self.tag_in(switch.expr.without_parens())?.key);
        let value = engine.case_types(switch, self.scope)[taken.start];
        let member =
            value.is(Flags::STRING_LITERAL | Flags::NUMBER_LITERAL).then(|| engine.member_tagged(ty, key, value))?;
        member.filter(|_| engine.is_discriminant(self.declared, key) == Ok(true))
    }

    fn by_values(&self, ty: Type<'a>, switch: &'a Test<'a>, taken: &Range<usize>) -> Type<'a> {
        let engine = self.engine;
        let (all, is_default) = (engine.case_types(switch, self.scope), has_default(switch.cases, taken));
        let values = &all[taken.clone()];
        if let Some(stuck) = if is_default { all } else { values }.iter().find_map(|value| value.stuck()) {
            return engine.unsure(ty, stuck);
        }
        if ty.is(Flags::UNKNOWN) && !is_default {
            let ground = |&value: &Type<'a>| match value.is(Flags::OBJECT) {
                true => Some(engine.object),
                false => value.is(Flags::PRIMITIVE | Flags::NON_PRIMITIVE).then_some(value),
            };
            return values.iter().map(ground).collect::<Option<Types<'a>>>().map_or(ty, |types| engine.union(&types));
        }
        let value = engine.union(values);
        let matched = match value.is(Flags::NEVER) {
            true => engine.never,
            false => engine.with_literals_of(engine.members_passing(ty, |it| engine.may_equal(value, it)), value),
        };
        if !is_default {
            return matched;
        }
        let listed: FxHashSet<Type<'a>> = all.iter().copied().collect();
        let has_enums = all.iter().any(|case| case.is(Flags::ENUM_LIKE));
        let rest = engine.members_passing(ty, |member| {
            let Some(unit) = engine.unit_in(member)? else { return Ok(true) };
            let unit = if unit.is(Flags::UNDEFINED) { engine.undefined } else { engine.regular(unit) };
            if listed.contains(&unit) {
                return Ok(false);
            }
            // A member of an enum is equal to its value too.
            let may_be_equal = has_enums || unit.is(Flags::ENUM_LIKE);
            for &case in all.iter().filter(|&&case| may_be_equal && engine.is_unit(case)) {
                if engine.may_equal(case, unit)? {
                    return Ok(false);
                }
            }
            Ok(true)
        });
        if matched.is(Flags::NEVER) { rest } else { self.either(ty, &[matched, rest]) }
    }

    fn by_words(&self, ty: Type<'a>, cases: &'a [Case<'a>], taken: &Range<usize>) -> Type<'a> {
        let (engine, Some(words)) = (self.engine, typeof_words(cases)) else { return ty };
        if has_default(cases, taken) {
            let unlike = unlike_others(&words, taken);
            return engine.members_passing(ty, |member| Ok(engine.facts_among(member, unlike)? == unlike));
        }
        let each: Types<'a> =
            words[taken.clone()].iter().flatten().map(|it| engine.after_typeof(ty, it, true)).collect();
        self.either(ty, &each)
    }

    /// `switch (true)`
    fn by_tests(&self, ty: Type<'a>, cases: &'a [Case<'a>], taken: &Range<usize>) -> Type<'a> {
        let tests = |cases: &'a [Case<'a>]| cases.iter().filter_map(|case| case.test);
        let past = |ty, cases| tests(cases).fold(ty, |ty, test| self.by_condition(ty, test, false));
        let ty = past(ty, &cases[..taken.start]);
        if has_default(cases, taken) {
            return past(ty, &cases[taken.end..]);
        }
        let each: Types<'a> = tests(&cases[taken.clone()]).map(|test| self.by_condition(ty, test, true)).collect();
        self.either(ty, &each)
    }
}
