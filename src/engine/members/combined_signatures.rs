//! The signatures of a union or an intersection.

use crate::engine::Engine;
use crate::types::{
    Answer, Flags, Lazy, Mapper, Parameter, Signature, SignatureFlags, SignatureKind, Slot, Type, Types,
};
use smallvec::SmallVec;

pub(super) type Signatures<'a> = SmallVec<[&'a Signature<'a>; 2]>;

impl<'a> Engine<'a> {
    fn add_distinct(&self, list: &mut Signatures<'a>, more: &[&'a Signature<'a>]) {
        let earlier = list.len();
        for &signature in more {
            let is_same = |known: &&'a Signature<'a>| {
                self.are_signatures_identical(known, signature, false, false, false) == Ok(true)
            };
            if !list[..earlier].iter().any(is_same) {
                list.push(signature);
            }
        }
    }

    pub(super) fn intersection_calls(&self, parts: &[Type<'a>]) -> Answer<Signatures<'a>> {
        let mut calls = Signatures::new();
        for &part in parts {
            self.add_distinct(&mut calls, self.signatures(part, SignatureKind::Call)?);
        }
        Ok(calls)
    }

    /// A mixin, `new (...args: any[]) => M`, adds its instance to those of the other constructors.
    pub(super) fn intersection_constructs(&self, parts: &[Type<'a>]) -> Answer<Signatures<'a>> {
        let lists: Answer<SmallVec<[_; 4]>> =
            parts.iter().map(|part| self.signatures(*part, SignatureKind::Construct)).collect();
        let lists = lists?;
        let mut is_mixin: SmallVec<[bool; 4]> = lists.iter().map(|list| self.is_mixin_constructor(list)).collect();
        if lists.iter().zip(&is_mixin).all(|(list, is_mixin)| list.is_empty() || *is_mixin) {
            is_mixin.iter_mut().filter(|is_mixin| **is_mixin).take(1).for_each(|first| *first = false);
        }
        let mut constructs = Signatures::new();
        for (index, list) in lists.iter().enumerate().filter(|&(index, _)| !is_mixin[index]) {
            let with_mixins = |signature: &&'a Signature<'a>| {
                if !is_mixin.contains(&true) {
                    return *signature;
                }
                let result_at = |at: usize| {
                    if at == index { Some(signature.result) } else { is_mixin[at].then(|| lists[at][0].result) }
                };
                let results: SmallVec<[&Slot; 4]> = (0..lists.len()).filter_map(result_at).collect();
                let result = self.slot(Lazy::Intersection(self.list(&results)));
                &*self.arena.alloc(Signature { result, instance_of: None, ..signature.copy() })
            };
            self.add_distinct(&mut constructs, &list.iter().map(with_mixins).collect::<Signatures>());
        }
        Ok(constructs)
    }

    fn is_mixin_constructor(&self, signatures: &[&'a Signature<'a>]) -> bool {
        let [only] = signatures else { return false };
        let [rest] = only.params else { return false };
        let is_any = |ty: Type<'a>| self.array_element(ty).unwrap_or(ty).is(Flags::ANY);
        !only.is_generic() && only.has_rest() && is_any(self.force(rest.ty))
    }

    pub(super) fn union_signatures(&self, union: Type<'a>, kind: SignatureKind) -> Answer<Signatures<'a>> {
        let mut lists = SmallVec::<[&[&Signature]; 4]>::new();
        for &member in union.alternatives() {
            let list = if kind == SignatureKind::Call && self.is_global(member, "Function") {
                self.list(&[&*self.arena.alloc(Signature::new(&[], 0, self.ready(self.any)))])
            } else {
                self.signatures(member, kind)?
            };
            if list.is_empty() {
                return Ok(Signatures::new());
            }
            lists.push(list);
        }
        let mut shared = Signatures::new();
        for (index, list) in lists.iter().enumerate() {
            for &signature in *list {
                self.spend(lists.len())?;
                if self.matching_signature(&shared, signature, false, true)?.is_none()
                    && let Some(matches) = self.matches_in_all(&lists, signature, index)?
                {
                    shared.push(self.union_of_signatures(signature, &matches));
                }
            }
        }
        if shared.is_empty() { self.merged_signatures(&lists) } else { Ok(shared) }
    }

    fn matching_signature(
        &self,
        list: &[&'a Signature<'a>],
        signature: &'a Signature<'a>,
        partial: bool,
        ignore_results: bool,
    ) -> Answer<Option<&'a Signature<'a>>> {
        for &other in list {
            if self.are_signatures_identical(other, signature, partial, false, ignore_results)? {
                return Ok(Some(other));
            }
        }
        Ok(None)
    }

    /// A signature of each list that takes the same parameters. A generic one must be the same in all.
    fn matches_in_all(
        &self,
        lists: &[&[&'a Signature<'a>]],
        signature: &'a Signature<'a>,
        own: usize,
    ) -> Answer<Option<Signatures<'a>>> {
        let mut matches = Signatures::new();
        for (index, list) in lists.iter().enumerate() {
            let found = match (index == own, signature.is_generic()) {
                (_, true) if own > 0 => None,
                (true, _) => Some(signature),
                (false, true) => self.matching_signature(list, signature, false, false)?.map(|_| signature),
                (false, false) => match self.matching_signature(list, signature, false, true)? {
                    None => self.matching_signature(list, signature, true, true)?,
                    exact => exact,
                },
            };
            let Some(found) = found else { return Ok(None) };
            if !matches.iter().any(|known| std::ptr::eq(*known, found)) {
                matches.push(found);
            }
        }
        Ok(Some(matches))
    }

    /// `like`, with the results of all.
    pub(in crate::engine) fn union_of_signatures(
        &self,
        like: &'a Signature<'a>,
        all: &[&'a Signature<'a>],
    ) -> &'a Signature<'a> {
        if all.len() == 1 {
            return like;
        }
        let all = self.list(all);
        let result = self.slot(Lazy::Results { of: all, is_union: true });
        let signature = Signature { result, combined: Some((all, true)), instance_of: None, ..like.copy() };
        let receivers: SmallVec<[&Slot; 2]> = all.iter().filter_map(|it| it.this.get()).collect();
        signature.this.set((!receivers.is_empty()).then(|| self.slot(Lazy::Intersection(self.list(&receivers)))));
        self.arena.alloc(signature)
    }

    /// Signatures that take what every member takes. Only one member may have overloads.
    fn merged_signatures(&self, lists: &[&[&'a Signature<'a>]]) -> Answer<Signatures<'a>> {
        let mut overloaded = (0..lists.len()).filter(|&index| lists[index].len() > 1);
        let (main, None) = (overloaded.next().unwrap_or(0), overloaded.next()) else { return Ok(Signatures::new()) };
        let mut merged = Signatures::from_slice(lists[main]);
        for other in (0..lists.len()).filter(|&index| index != main).map(|index| lists[index][0]) {
            for own in &mut merged {
                let Some(both) = self.merge_signatures(own, other, true)? else { return Ok(Signatures::new()) };
                *own = both;
            }
        }
        Ok(merged)
    }

    /// For a union each parameter must fit both, and for an intersection either. `None` if their type parameters differ.
    pub(in crate::engine) fn merge_signatures(
        &self,
        left: &'a Signature<'a>,
        mut right: &'a Signature<'a>,
        is_union: bool,
    ) -> Answer<Option<&'a Signature<'a>>> {
        let (left_params, right_params) = (left.type_params.get(), right.type_params.get());
        if left.is_generic() && right.is_generic() {
            let Some(mapper) = self.same_type_params(left_params, right_params)? else { return Ok(None) };
            right = self.instantiate_signature(right, mapper, true);
        }
        let join = |types: &[Type<'a>]| if is_union { self.intersection(types) } else { self.union(types) };
        let (longest, shortest) =
            if self.param_count(left) >= self.param_count(right) { (left, right) } else { (right, left) };
        let (count, has_rest) = (self.param_count(longest), self.has_open_rest(left) || self.has_open_rest(right));
        let min_arguments = self.min_arguments(left).max(self.min_arguments(right));
        let ends_in_rest = has_rest && self.has_open_rest(longest);
        let mut params = SmallVec::<[Parameter; 4]>::new();
        for index in 0..count + usize::from(has_rest && !ends_in_rest) {
            let types: Types = [longest, shortest].iter().filter_map(|it| self.param_at(it, index)).collect();
            let is_rest = index == count || (ends_in_rest && index + 1 == count);
            let ty = if is_rest { self.array(join(&types)) } else { join(&types) };
            let name = longest.params.get(index).map_or("args", |param| param.name);
            params.push(Parameter { name, ty: self.ready(ty), is_optional: !is_rest && index >= min_arguments });
        }
        let earlier =
            left.combined.filter(|&(_, kind)| kind == is_union).map_or(std::slice::from_ref(&left), |(all, _)| all);
        let all = self.list(&[earlier, &[right]].concat());
        let mut flags = left.flags | right.flags;
        flags.set(SignatureFlags::REST, has_rest);
        let result = self.slot(Lazy::Results { of: all, is_union });
        let merged = Signature {
            flags,
            combined: Some((all, is_union)),
            ..Signature::new(self.list(&params), min_arguments, result)
        };
        merged.type_params.set(if left.is_generic() { left_params } else { right_params });
        let receivers: Types = [left, right].iter().filter_map(|it| self.this_param(it)).collect();
        merged.this.set((!receivers.is_empty()).then(|| self.ready(join(&receivers))));
        Ok(Some(self.arena.alloc(merged)))
    }

    /// What maps the second to the first, if they have the same constraints.
    fn same_type_params(&self, left: &'a [Type<'a>], right: &'a [Type<'a>]) -> Answer<Option<Mapper<'a>>> {
        if left.len() != right.len() {
            return Ok(None);
        }
        let mapper = self.mapper(right, left);
        for (&a, &b) in left.iter().zip(right) {
            let [a, b] =
                [self.param_constraint(a)?, self.param_constraint(b)?].map(|bound| bound.unwrap_or(self.unknown));
            if !self.is_identical(a, self.instantiate(b, mapper))? {
                return Ok(None);
            }
        }
        Ok(Some(mapper))
    }
}
