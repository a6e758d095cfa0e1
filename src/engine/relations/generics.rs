//! Types that wait for type arguments: parameters, `keyof`, indexed accesses, and conditional, mapped and template types.

use super::Relation;
use super::comparison::Comparison;
use super::nesting::Sides;
use super::verdict::{Logic, MAYBE, NO, Outcome, YES, every, holds};
use crate::engine::operators::Access;
use crate::syntax::types::TypeNode;
use crate::types::{
    Answer, Conditional, ConditionalRoot, ElementKind, Flags, InferenceFlags, Kind, Mapped, Priority, PropertyFlags,
    Type, Types, Variance,
};

/// How often a conditional type recurs before it is assumed to fit.
const CONDITIONAL_EXPANSIONS: usize = 10;

impl<'a> Comparison<'_, 'a> {
    /// Both have the same flags.
    pub fn structurally_identical(&mut self, source: Type<'a>, target: Type<'a>) -> Outcome {
        match (source.kind, target.kind) {
            _ if source.is(Flags::OBJECT) => self.by_form(source, target, Sides::empty()),
            _ if source.is(Flags::COMPOSITE) => every([(source, target), (target, source)], |(own, other)| {
                let members = if own.is(Flags::UNION) { own.alternatives() } else { own.parts() };
                every(members, |&member| self.fits_some_member(member, other, Sides::empty()))
            }),
            (Kind::Keyof(own), Kind::Keyof(other)) => self.related(own, other),
            (Kind::Indexed(object, index), Kind::Indexed(other_object, other_index)) => {
                self.related(object, other_object).and_also(|| self.related(index, other_index))
            }
            (Kind::Conditional(own), Kind::Conditional(other))
                if own.root.is_distributive == other.root.is_distributive =>
            {
                self.related(own.check, other.check)
                    .and_also(|| self.related(own.extends, other.extends))
                    .and_also(|| self.related(self.then_type(source), self.then_type(target)))
                    .and_also(|| self.related(self.otherwise_type(source), self.otherwise_type(target)))
            }
            (Kind::Template(own), Kind::Template(other)) if own.texts == other.texts => {
                every(own.types.iter().zip(other.types), |(&own, &other)| self.related(own, other))
            }
            (Kind::StringMapping(mapping, own), Kind::StringMapping(other_mapping, other))
                if mapping == other_mapping =>
            {
                self.related(own, other)
            }
            _ => NO,
        }
    }

    /// By what the target accepts, and then by what the source is known to be.
    pub fn by_form(&mut self, source: Type<'a>, target: Type<'a>, within: Sides) -> Outcome {
        if let Some(outcome) = self.by_alias_arguments(source, target, within) {
            return outcome;
        }
        match (source.kind, target.kind) {
            (Kind::Param(_), Kind::Param(_)) if self.relation == Relation::Comparable => {
                return match self.param_constraint(source)? {
                    Some(bound) if bound.alternatives().iter().any(|member| member.is(Flags::PARAM)) => {
                        self.related_by_source(bound, target)
                    }
                    _ => NO,
                };
            }
            (Kind::Template(own), Kind::Template(other)) if self.relation == Relation::Comparable => {
                return Ok(super::templates::may_overlap(own, other).into());
            }
            _ => {}
        }
        self.through_lone_spread(source, target)
            .or_try(|| self.accepted_by_target(source, target, within))
            .or_try(|| self.implied_by_source(source, target, within))
    }

    /// `[...T]` is `T`.
    fn through_lone_spread(&mut self, source: Type<'a>, target: Type<'a>) -> Outcome {
        let lone_spread = |ty: Type<'a>| {
            ty.tuple().filter(|tuple| matches!(tuple.elements, [only] if only.kind == ElementKind::Variadic))
        };
        let from_source = match lone_spread(source) {
            Some(tuple) if !tuple.is_readonly => self.related_by_source(self.arguments(source)?[0], target),
            _ => NO,
        };
        from_source.or_try(|| match lone_spread(target) {
            Some(tuple) if tuple.is_readonly || self.is_mutable_list(self.base_constraint_or_type(source)?) => {
                self.related_by_target(source, self.arguments(target)?[0])
            }
            _ => NO,
        })
    }

    fn accepted_by_target(&mut self, source: Type<'a>, target: Type<'a>, within: Sides) -> Outcome {
        match target.kind {
            // `{ [P in keyof T]: T[P] }` is a `T`.
            Kind::Param(_) => match source.mapped() {
                Some(mapped) if mapped.root.node.rename.is_none() && mapped.root.node.optional != Some(true) => self
                    .related(self.keyof(target), self.mapped_keys(source))
                    .and_also(|| self.related(self.mapped_template(source), self.indexed(target, mapped.param))),
                _ => NO,
            },
            Kind::Keyof(object) => {
                let reversed = if let Kind::Keyof(own) = source.kind { self.related(object, own) } else { NO };
                reversed.or_try(|| self.is_key_of(source, object))
            }
            Kind::Indexed(object, index) => {
                let pairwise = match source.kind {
                    Kind::Indexed(own, own_index) => {
                        self.related(own, object).and_also(|| self.related(own_index, index))
                    }
                    _ => NO,
                };
                pairwise.or_try(|| self.may_be_written(source, object, index, within))
            }
            Kind::Mapped(mapped) if self.relation != Relation::Identity && self.is_generic_mapped(target) => {
                self.fits_generic_mapped(source, target, mapped)
            }
            Kind::Conditional(conditional) => self.fits_both_branches(source, target, conditional, within),
            Kind::Template(_) => {
                if source.is(Flags::TEMPLATE) {
                    self.doubt_variance_in(source, Variance::UNRELIABLE);
                }
                self.matches_template(source, target).map(Into::into)
            }
            Kind::StringMapping(..) if !source.is(Flags::STRING_MAPPING) => {
                self.is_in_string_mapping(source, target).map(Into::into)
            }
            _ => NO,
        }
    }

    fn is_key_of(&mut self, source: Type<'a>, object: Type<'a>) -> Outcome {
        if let Some(tuple) = object.tuple() {
            let place = |at: usize| self.string_literal(self.arena.alloc_str(&at.to_string()));
            let mut keys: Types = (0..tuple.fixed_length).map(place).collect();
            keys.push(self.keyof(self.array_with(self.any, tuple.is_readonly)));
            return self.related_by_target(source, self.union(&keys));
        }
        let simplified = self.simplified(object, false);
        let constraint = if simplified == object { self.constraint(object)? } else { Some(simplified) };
        let keys = match constraint {
            Some(constraint) => self.keyof(constraint),
            None if self.is_generic_mapped(object) => {
                match (self.renamed_known_keys(object)?, self.mapped_rename(object)) {
                    (Some(known), Some(rename)) => self.union(&[known, rename]),
                    (_, rename) => rename.unwrap_or_else(|| self.mapped_keys(object)),
                }
            }
            None => return NO,
        };
        // An assumption will not do: with `T extends { [K in keyof T]: string }` it would make anything a key.
        self.related_by_target(source, keys).map(|verdict| (Ok(verdict) == YES).into())
    }

    /// For `{ [K in keyof T as F<K>]: … }`: `F` of each key that `T` is known to have.
    fn renamed_known_keys(&self, ty: Type<'a>) -> Answer<Option<Type<'a>>> {
        let (Some(mapped), Some(rename)) = (ty.mapped(), self.mapped_rename(ty)) else { return Ok(None) };
        if !matches!(mapped.root.node.param.constraint, Some(TypeNode::Keyof(_))) {
            return Ok(None);
        }
        let object = self.apparent(self.mapped_modifiers(ty))?;
        let mut keys = self.named_keys(object)?;
        keys.extend(object.is(Flags::ANY).then_some(self.string));
        keys.extend(self.indexes(object)?.iter().map(|index| index.key));
        let renamed: Types =
            keys.iter().map(|&key| self.instantiate(rename, self.mapper(&[mapped.param], &[key]))).collect();
        Ok(Some(self.union(&renamed)))
    }

    fn named_keys(&self, ty: Type<'a>) -> Answer<Types<'a>> {
        let public = self.properties(ty)?.iter().filter(|property| !property.is(PropertyFlags::NOT_PUBLIC));
        Ok(public.map(|property| self.key_type(property)).collect())
    }

    /// Whether `source` can be stored in `object[index]`, as far as their constraints tell.
    fn may_be_written(&mut self, source: Type<'a>, object: Type<'a>, index: Type<'a>, within: Sides) -> Outcome {
        if !self.relation.is_lenient() {
            return NO;
        }
        let (base, index) = (self.base_constraint_or_type(object)?, self.base_constraint_or_type(index)?);
        if self.is_generic_object(base) || self.is_generic_index(index) {
            return NO;
        }
        let access = if base == object { Access::WRITING } else { Access::WRITING | Access::NO_INDEX_SIGNATURES };
        match self.try_indexed(base, index, access, None)? {
            Some(stored) => self.related_in(source, stored, Sides::TARGET, within),
            None => NO,
        }
    }

    fn fits_generic_mapped(&mut self, source: Type<'a>, target: Type<'a>, mapped: &Mapped<'a>) -> Outcome {
        let optional = mapped.root.node.optional;
        if optional == Some(false) {
            return NO;
        }
        let (rename, template) = (self.mapped_rename(target), self.mapped_template(target));
        let copied_object = |template: Type<'a>| match template.kind {
            Kind::Indexed(object, index) if rename.is_none() && index == mapped.param => Some(object),
            _ => None,
        };
        if copied_object(template) == Some(source) {
            return YES;
        }
        if self.is_generic_mapped(source) {
            return NO;
        }
        let keys = rename.unwrap_or_else(|| self.mapped_keys(target));
        let own_keys = match source.is(Flags::OBJECT) && !self.is_generic_tuple(source) {
            true => self.union(&self.named_keys(source)?),
            false => self.keyof(source),
        };
        let shared = (optional == Some(true)).then(|| self.intersection(&[keys, own_keys]));
        let has_keys = match shared {
            Some(shared) => Ok((!shared.is(Flags::NEVER)).into()),
            None => self.related(keys, own_keys),
        };
        has_keys.and_also(|| {
            if let Some(object) = copied_object(self.filter_type(template, |member| !member.is(Flags::NULLABLE))) {
                return self.related_by_target(source, object);
            }
            let index = match (rename, shared) {
                (Some(_), _) => shared.unwrap_or(keys),
                (None, Some(shared)) => self.intersection(&[shared, mapped.param]),
                (None, None) => mapped.param,
            };
            self.related(self.indexed(source, index), template)
        })
    }

    fn fits_both_branches(
        &mut self,
        source: Type<'a>,
        target: Type<'a>,
        own: &Conditional<'a>,
        within: Sides,
    ) -> Outcome {
        if self.is_deeply_nested(target, &self.targets, CONDITIONAL_EXPANSIONS) {
            return MAYBE;
        }
        let has_same_root = matches!(source.kind, Kind::Conditional(other) if std::ptr::eq(other.root, own.root));
        if !own.root.inferred.is_empty() || has_same_root || self.depends_on_distribution(own.root) {
            return NO;
        }
        let may_pass = self.is_assignable(self.permissive(own.check), self.permissive(own.extends))?;
        let must_pass = may_pass && self.is_assignable(self.restrictive(own.check), self.restrictive(own.extends))?;
        let then = if may_pass { self.related_in(source, self.then_type(target), Sides::TARGET, within) } else { YES };
        then.and_also(|| match must_pass {
            true => YES,
            false => self.related_in(source, self.otherwise_type(target), Sides::TARGET, within),
        })
    }

    fn depends_on_distribution(&self, root: &ConditionalRoot<'a>) -> bool {
        let mentions_check = |(node, env)| self.may_mention(self.type_of_node(node, env), &|param| param == root.check);
        root.is_distributive
            && [(root.node.then, root.env), (root.node.otherwise, root.outer_env)].into_iter().any(mentions_check)
    }

    fn implied_by_source(&mut self, source: Type<'a>, target: Type<'a>, within: Sides) -> Outcome {
        match (source.kind, target.kind) {
            (Kind::Indexed(..), Kind::Indexed(..)) => NO,
            (Kind::Param(_) | Kind::Indexed(..), _) => self.constraint_fits(source, target, within),
            (Kind::Keyof(object), _) => self.related_by_source(self.any_key(), target).or_try(|| {
                let Some(rename) = object.mapped().and_then(|_| self.mapped_rename(object)) else { return NO };
                self.related_by_source(self.renamed_known_keys(object)?.unwrap_or(rename), target)
            }),
            (Kind::Template(_), Kind::Template(_)) => NO,
            (Kind::StringMapping(mapping, own), Kind::StringMapping(other_mapping, other)) => {
                if mapping == other_mapping { self.related(own, other) } else { NO }
            }
            (Kind::Template(_), _) if target.is(Flags::OBJECT) => self.as_objects(source, target, within),
            (Kind::Template(_) | Kind::StringMapping(..), _) => match self.base_constraint(source)? {
                Some(constraint) if constraint != source => self.related_by_source(constraint, target),
                None | Some(_) if target.is(Flags::OBJECT) => self.related_by_source(self.string, target),
                _ => NO,
            },
            (Kind::Conditional(conditional), _) => self.conditional_fits(source, conditional, target),
            _ => self.as_objects(source, target, within),
        }
    }

    fn constraint_fits(&mut self, source: Type<'a>, target: Type<'a>, within: Sides) -> Outcome {
        let constraint =
            if source.is(Flags::PARAM) { self.param_constraint(source)? } else { self.constraint(source)? };
        let constraint = constraint.unwrap_or(self.unknown);
        self.related_in(constraint, target, Sides::SOURCE, within)
            .or_try(|| match self.with_this(constraint, source) {
                with_this if with_this == constraint => NO,
                with_this => self.related_in(with_this, target, Sides::SOURCE, within),
            })
            .or_try(|| {
                // `{ [P in "a" | "b"]: F<P> }[K]` has `F<K>` as its constraint, but is also one of the two properties.
                let Kind::Indexed(object, index) = source.kind else { return NO };
                let is_plain = |it: &Mapped| it.root.node.rename.is_none() && it.root.node.optional != Some(false);
                if !object.mapped().is_some_and(is_plain)
                    || self.is_generic_mapped(object)
                    || !self.is_generic_index(index)
                {
                    return NO;
                }
                self.constraint(index)?.map_or(NO, |keys| self.related_by_source(self.indexed(object, keys), target))
            })
    }

    fn conditional_fits(&mut self, source: Type<'a>, own: &Conditional<'a>, target: Type<'a>) -> Outcome {
        if self.is_deeply_nested(source, &self.sources, CONDITIONAL_EXPANSIONS) {
            return MAYBE;
        }
        let pairwise = match target.kind {
            Kind::Conditional(other) => self.conditionals_related(source, own, target, other),
            _ => NO,
        };
        pairwise.or_try(|| self.related_by_source(self.default_constraint_of_conditional(source), target)).or_try(
            || {
                if target.is(Flags::CONDITIONAL) {
                    return NO;
                }
                self.constraint_of_distributive(source)?
                    .map_or(NO, |constraint| self.related_by_source(constraint, target))
            },
        )
    }

    fn conditionals_related(
        &mut self,
        source: Type<'a>,
        own: &Conditional<'a>,
        target: Type<'a>,
        other: &Conditional<'a>,
    ) -> Outcome {
        let engine = self.engine;
        // Each has its own `infer` parameters, so the source's are first read as the target's.
        let mapper = (!own.root.inferred.is_empty()).then(|| {
            let context = engine.new_inference(own.root.inferred, None, InferenceFlags::empty());
            let priority = Priority::NO_CONSTRAINTS | Priority::ALWAYS_STRICT;
            engine.infer(context.inferences, other.extends, own.extends, priority, false);
            let arguments =
                engine.inferred_arguments_by(context, &mut |source, target| holds(self.related(source, target)));
            engine.mapper(own.root.inferred, arguments)
        });
        let has_same_test: Outcome =
            self.is_identical(self.instantiate_with(own.extends, mapper), other.extends).map(Into::into);
        has_same_test
            .and_also(|| self.related(own.check, other.check).or_try(|| self.related(other.check, own.check)))
            .and_also(|| self.related(self.instantiate_with(self.then_type(source), mapper), self.then_type(target)))
            .and_also(|| self.related(self.otherwise_type(source), self.otherwise_type(target)))
    }

    pub fn generic_mapped_related(&mut self, source: Type<'a>, target: Type<'a>) -> Outcome {
        let (Some(own), Some(other)) = (source.mapped(), target.mapped()) else { return NO };
        let modifiers = |mapped: &Mapped| (mapped.root.node.optional, mapped.root.node.readonly);
        let optionality = self.added_optionality(source)?;
        let modifiers_fit = match self.relation {
            Relation::Comparable => true,
            Relation::Identity => modifiers(own) == modifiers(other),
            _ => optionality <= self.added_optionality(target)?,
        };
        if !modifiers_fit {
            return NO;
        }
        let keys = self.mapped_keys(source);
        self.doubt_variance_in(keys, if optionality < 0 { Variance::UNMEASURABLE } else { Variance::UNRELIABLE });
        self.related(self.mapped_keys(target), keys).and_also(|| {
            let mapper = self.mapper(&[own.param], &[other.param]);
            let rename = |ty| self.mapped_rename(ty).map(|rename| self.instantiate(rename, mapper));
            if rename(source) != rename(target) {
                return NO;
            }
            self.related(self.instantiate(self.mapped_template(source), mapper), self.mapped_template(target))
        })
    }

    /// 1 if it adds `?`, and -1 if it removes it, itself or through the type that it maps.
    fn added_optionality(&self, ty: Type<'a>) -> Answer<i8> {
        self.deeper(|| match ty.kind {
            Kind::Mapped(mapped) => match mapped.root.node.optional {
                Some(adds) => Ok(if adds { 1 } else { -1 }),
                None => self.added_optionality(self.mapped_modifiers(ty)),
            },
            Kind::Intersection([first, rest @ ..]) => {
                rest.iter().try_fold(self.added_optionality(*first)?, |all, &part| {
                    Ok(if self.added_optionality(part)? == all { all } else { 0 })
                })
            }
            _ => Ok(0),
        })
    }
}
