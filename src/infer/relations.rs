//! Compares types. An answer of `None` means that it takes more than can be seen.

use super::members::Members;
use super::*;
use crate::syntax::ast::{KeyKind, Modifiers, Property, PropertyKind};

#[derive(Clone, Copy, PartialEq)]
enum Relation {
    Assignable,
    /// Stricter, for dropping one member of a union in favour of another.
    Subtype,
}

/// Nested object types are compared this deep.
const MAX_LEVELS: u32 = 4;
const MAX_OBJECTS: u32 = 24;

impl<'a> Checker<'a> {
    /// Whether two types are sure to be the same.
    pub fn is_same(&self, a: Ty<'a>, b: Ty<'a>) -> bool {
        self.quietly(|| self.same(a, b, 0))
    }

    fn same(&self, a: Ty<'a>, b: Ty<'a>, level: u32) -> bool {
        if std::ptr::eq(a, b) {
            return true;
        }
        let (a, b) = (self.expand(a).regular(), self.expand(b).regular());
        let same = |a, b| level < 2 * MAX_LEVELS && self.step(|| self.same(a, b, level + 1)) == Some(true);
        let same_lists = |a: &[Ty<'a>], b: &[Ty<'a>]| a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b));
        match (*a, *b) {
            _ if std::ptr::eq(a, b) => true,
            (Type::Keyword(a), Type::Keyword(b)) => a == b,
            (Type::Literal(a), Type::Literal(b)) => a == b,
            (Type::Named(a), Type::Named(b)) if is_same_name(a, b) => same_lists(a.arguments, b.arguments),
            (Type::Named(_), _) | (_, Type::Named(_)) => {
                let (left, right) = (self.structure(a), self.structure(b));
                !(std::ptr::eq(left, a) && std::ptr::eq(right, b)) && same(left, right)
            }
            (Type::Instance(a, left), Type::Instance(b, right)) => a.is(b) && same_lists(left, right),
            (Type::Enum(a), Type::Enum(b)) | (Type::Entity(a), Type::Entity(b)) | (Type::This(a), Type::This(b)) => {
                a.is(b)
            }
            (Type::Param(a, _), Type::Param(b, _)) => a.is(b),
            (Type::Array(a), Type::Array(b))
            | (Type::Readonly(a), Type::Readonly(b))
            | (Type::Keyof(a), Type::Keyof(b)) => same(a, b),
            (Type::Indexed(a, left), Type::Indexed(b, right)) => same(a, b) && same(left, right),
            (Type::Union(a), Type::Union(b)) | (Type::Intersection(a), Type::Intersection(b)) => {
                a.len() == b.len() && a.iter().all(|a| b.iter().any(|b| same(a, b)))
            }
            (Type::Tuple(a), Type::Tuple(b)) => {
                a.len() == b.len()
                    && a.iter().zip(b).all(|(a, b)| (a.optional, a.rest) == (b.optional, b.rest) && same(a.ty, b.ty))
            }
            (Type::Object(a, _), Type::Object(b, _)) => {
                let matches = |a: &Member<'a>, b: &Member<'a>| {
                    (a.name, a.kind, a.optional, a.readonly) == (b.name, b.kind, b.optional, b.readonly)
                        && same(a.ty, b.ty)
                };
                a.len() == b.len()
                    && a.iter().zip(b).all(|(a, first)| matches(a, first) || b.iter().any(|b| matches(a, b)))
            }
            (Type::Function(a), Type::Function(b)) => {
                let same_params = a
                    .params
                    .iter()
                    .zip(b.params)
                    .all(|(a, b)| (a.optional, a.rest) == (b.optional, b.rest) && same(a.ty, b.ty));
                a.params.len() == b.params.len() && same_params && same(a.result, b.result)
            }
            _ => false,
        }
    }

    pub fn is_assignable(&self, source: Ty<'a>, target: Ty<'a>) -> Option<bool> {
        self.comparing(|| self.relate(source, target, Relation::Assignable, 0))
    }

    pub(super) fn is_subtype(&self, source: Ty<'a>, target: Ty<'a>) -> Option<bool> {
        self.comparing(|| self.relate(source, target, Relation::Subtype, 0))
    }

    /// Gives one comparison its allowance of object types to look into. Large libraries' types have no end to them.
    pub(super) fn comparing<R>(&self, compare: impl FnOnce() -> R) -> R {
        let outer = self.objects_left.replace(MAX_OBJECTS);
        let result = compare();
        self.objects_left.set(outer);
        result
    }

    pub(super) fn may_look_into_object(&self) -> bool {
        self.objects_left.replace(self.objects_left.get().saturating_sub(1)) > 0
    }

    fn relate(&self, source: Ty<'a>, target: Ty<'a>, relation: Relation, level: u32) -> Option<bool> {
        if self.is_same(source, target) {
            return Some(true);
        }
        self.step(|| self.relate_structures(self.structure(source), self.structure(target), relation, level))?
    }

    fn relate_structures(&self, source: Ty<'a>, target: Ty<'a>, relation: Relation, level: u32) -> Option<bool> {
        let relate = |source, target| self.relate(source, target, relation, level);
        let is_lenient = relation == Relation::Assignable;
        match (*source, *target) {
            (Type::Keyword(Keyword::Unresolved), _) | (_, Type::Keyword(Keyword::Unresolved)) => None,
            (_, Type::Keyword(Keyword::Any | Keyword::Unknown)) | (Type::Keyword(Keyword::Never), _) => Some(true),
            (Type::Keyword(Keyword::Any), _) => Some(is_lenient && !target.is(Keyword::Never)),
            (Type::Union(_) | Type::Keyword(Keyword::Boolean), Type::Union(_)) | (Type::Union(_), _) => {
                all(self.units(source).iter().map(|it| relate(it, target)))
            }
            (Type::Param(..) | Type::This(_), Type::Union(types))
                if types.iter().any(|it| self.is_same(source, it)) =>
            {
                Some(true)
            }
            (Type::Named(named @ Named { arguments: [inner], .. }), _)
                if named.is_global("NonNullable") && relate(inner, target) == Some(true) =>
            {
                Some(true)
            }
            (Type::Param(..), Type::Named(named))
                if named.is_global("NonNullable") && self.may_be_nullish(self.apparent(source)) =>
            {
                Some(false)
            }
            (Type::Param(..) | Type::This(_), _) => relate(self.apparent(source), target),
            (_, Type::Union(types)) => any(types.iter().map(|it| relate(source, it))),
            (_, Type::Intersection(types)) => {
                // One part may be missed, as long as the whole is not.
                let is_missed = |part| self.misses_weak_type(source, part);
                let answers: SmallVec<[_; 4]> = types.iter().map(|it| (*it, relate(source, it))).collect();
                if answers.iter().all(|(_, answer)| *answer == Some(false)) {
                    return Some(false);
                }
                all(answers.iter().map(|&(part, answer)| answer.map(|fits| fits || is_missed(part))))
            }
            (Type::Intersection(types), _) if types.iter().any(|it| relate(it, target) == Some(true)) => Some(true),
            (Type::Keyword(Keyword::Null | Keyword::Undefined), _) if !self.options.strict_null_checks => Some(true),
            (Type::Keyword(Keyword::Undefined), Type::Keyword(Keyword::Void)) => Some(true),
            (_, Type::Param(..) | Type::This(_)) => Some(false),
            _ if source.is_opaque() || target.is_opaque() => None,
            (Type::Keyword(Keyword::Null | Keyword::Undefined | Keyword::Void | Keyword::Unknown), _) => Some(false),
            (_, Type::Keyword(Keyword::Object)) => Some(self.primitive_of(source).is_none()),
            (_, Type::Keyword(wanted)) => Some(self.primitive_of(source) == Some(wanted)),
            (Type::Enum(member), Type::Enum(owner)) => Some(member.parent.is_some_and(|parent| parent.is(owner))),
            (Type::Enum(member), Type::Literal(literal)) => Some(self.enum_value(member) == Some(literal)),
            (_, Type::Enum(_)) => Some(
                is_lenient
                    && self.primitive_of(source) == Some(Keyword::Number)
                    && self.primitive_of(target) == Some(Keyword::Number),
            ),
            (Type::Literal(Literal::String(_)), Type::Template(_)) => None,
            (_, Type::Literal(_) | Type::Template(_)) => Some(false),
            (Type::Readonly(inner), Type::Readonly(wanted)) => relate(inner, wanted),
            (_, Type::Readonly(wanted)) => relate(source, wanted),
            (Type::Array(element), Type::Array(wanted)) => relate(element, wanted),
            (Type::Tuple(elements), Type::Array(wanted)) => relate(self.tuple_element(elements), wanted),
            (Type::Tuple(given), Type::Tuple(wanted))
                if given.iter().chain(wanted).any(|it| it.rest || it.optional) =>
            {
                None
            }
            (Type::Tuple(given), Type::Tuple(wanted)) => all(given
                .iter()
                .zip(wanted)
                .map(|(a, b)| relate(a.ty, b.ty))
                .chain([Some(given.len() == wanted.len())])),
            (Type::Instance(symbol, _), Type::Array(_)) if symbol.class().is_none() && !self.is_standard(symbol) => {
                None
            }
            (_, Type::Array(_) | Type::Tuple(_)) => Some(false),
            (_, Type::Instance(symbol, wanted)) => match self.as_instance_of(source, symbol) {
                Some(given) => all(given.iter().zip(wanted).map(|(a, b)| relate(a, b))),
                None if self.is_standard(symbol) => {
                    self.relate_to_standard(source, symbol.name, wanted, relation, level)
                }
                None if self.is_nominal(symbol)
                    || (symbol.class().is_some() && !is_lenient && matches!(source, Type::Instance(..))) =>
                {
                    self.bases_are_seen(source).then_some(false)
                }
                None => self.relate_members(source, target, relation, level),
            },
            _ => self.relate_members(source, target, relation, level),
        }
    }

    fn relate_to_standard(
        &self,
        source: Ty<'a>,
        name: &str,
        arguments: &[Ty<'a>],
        relation: Relation,
        level: u32,
    ) -> Option<bool> {
        let is_callable = || {
            Some(
                !self.signatures(source, MemberKind::Call)?.is_empty()
                    || !self.signatures(source, MemberKind::Construct)?.is_empty(),
            )
        };
        match (name, arguments) {
            ("Object", _) => Some(true),
            ("Function", _) => is_callable(),
            ("Iterable" | "ArrayLike", [wanted, ..]) => match self.try_iterated(source, false) {
                Some(_) if name == "ArrayLike" && self.index_type(source, true).is_none() => Some(false),
                Some(element) => self.relate(element, wanted, relation, level),
                None => {
                    self.lacks(source, if name == "Iterable" { "[Symbol.iterator]" } else { "length" }).then_some(false)
                }
            },
            _ => self.bases_are_seen(source).then_some(false),
        }
    }

    /// Only its own instances can stand for a class with a member that is not public.
    fn is_nominal(&self, symbol: &'a Symbol<'a>) -> bool {
        let is_hidden = |member| self.member_modifiers(member).intersects(Modifiers::PRIVATE | Modifiers::PROTECTED);
        symbol.class().is_some_and(|class| class.instance.iter().any(is_hidden))
    }

    fn bases_are_seen(&self, ty: Ty<'a>) -> bool {
        self.collect(ty, Query::Kind(MemberKind::Index), &mut Members::new())
    }

    fn relate_members(&self, source: Ty<'a>, target: Ty<'a>, relation: Relation, level: u32) -> Option<bool> {
        let wanted = (level < MAX_LEVELS && self.may_look_into_object()).then(|| self.all_members(target))??;
        let relate = |source, target| self.relate(source, target, relation, level + 1);
        let is_literal = |ty: Ty<'a>| matches!(ty, Type::Object(_, Shape::Literal));
        if let Type::Object(given, Shape::Literal) = *source
            && relation == Relation::Subtype
            && wanted.iter().all(Member::is_named)
            && given.iter().any(|it| !wanted.iter().any(|own| own.name == it.name))
        {
            return Some(false);
        }
        if relation == Relation::Subtype && is_literal(target) && wanted.is_empty() {
            return Some(matches!(source, Type::Object([], _)));
        }
        if relation == Relation::Assignable && self.shares_nothing(source, &wanted) {
            return Some(false);
        }
        all(wanted.iter().map(|member| match (member.kind, member.key) {
            (MemberKind::Call | MemberKind::Construct, _) => {
                let Type::Function(wanted) = *self.expand(member.ty) else { return None };
                any(self
                    .signatures(source, member.kind)?
                    .iter()
                    .map(|given| self.relate_signatures(given, wanted, relation, level + 1)))
            }
            (_, Key::Index(key)) => match (self.index_type(source, self.structure(key).is(Keyword::Number)), source) {
                (Some(given), _) => relate(given, member.ty),
                (None, Type::Object(given, _)) => {
                    all(given.iter().filter(|it| it.is_named()).map(|it| relate(it.ty, member.ty)))
                }
                (None, _) => Some(
                    relation == Relation::Assignable
                        && self.structure(member.ty).is_any()
                        && self.primitive_of(source).is_none(),
                ),
            },
            _ => match self.property(source, member.name) {
                Some(given) if given.optional && !member.optional => Some(false),
                Some(given) => relate(given.ty, if member.optional { self.or_undefined(member.ty) } else { member.ty }),
                None if member.optional => Some(relation == Relation::Assignable || is_literal(source)),
                None => (self.primitive_of(source).is_some() || self.bases_are_seen(source)).then_some(false),
            },
        }))
    }

    fn misses_weak_type(&self, source: Ty<'a>, target: Ty<'a>) -> bool {
        self.primitive_of(self.structure(target)).is_none()
            && self.quietly(|| self.all_members(target)).is_some_and(|wanted| self.shares_nothing(source, &wanted))
    }

    /// A type whose members are all optional refuses a value that has members, but none of those.
    fn shares_nothing(&self, source: Ty<'a>, wanted: &[Member<'a>]) -> bool {
        let is_weak = !wanted.is_empty() && wanted.iter().all(|it| it.optional && it.is_named());
        if !is_weak || wanted.iter().any(|it| self.property(source, it.name).is_some()) {
            return false;
        }
        let has_members = |members: Members<'a>| members.iter().any(|it| it.kind != MemberKind::Index);
        self.primitive_of(source).is_some()
            || matches!(source, Type::Array(_) | Type::Tuple(_) | Type::Function(_))
            || self.quietly(|| self.all_members(source)).is_some_and(has_members)
    }

    /// Whether an object literal that is written in place names a property that `target` is sure not to have.
    pub(super) fn has_excess_property(&self, properties: &[Property<'a>], target: Ty<'a>) -> bool {
        let objects = self.alternatives(self.non_nullable(target));
        let objects = objects.iter().filter(|it| self.primitive_of(self.structure(it)).is_none());
        let Some(shapes) = self.quietly(|| objects.map(|it| self.all_members(it)).collect::<Option<Vec<_>>>()) else {
            return false;
        };
        let is_closed = |shape: &Members<'a>| !shape.is_empty() && shape.iter().all(|it| it.kind != MemberKind::Index);
        let is_excess = |property: &Property<'a>| {
            property.kind != PropertyKind::Spread
                && matches!(property.key.kind, KeyKind::Text)
                && !shapes.iter().flatten().any(|it| it.name == property.key.name)
        };
        !shapes.is_empty() && shapes.iter().all(is_closed) && properties.iter().any(is_excess)
    }

    fn relate_signatures(
        &self,
        given: &Signature<'a>,
        wanted: &Signature<'a>,
        relation: Relation,
        level: u32,
    ) -> Option<bool> {
        (given.type_params.is_empty() && wanted.type_params.is_empty()).then_some(())?;
        let takes_any = wanted.params.last().is_some_and(|last| last.rest);
        if !takes_any && given.params.iter().filter(|it| !it.optional && !it.rest).count() > wanted.params.len() {
            return Some(false);
        }
        let pairs = given.params.iter().zip(wanted.params).filter(|(a, b)| !a.rest && !b.rest);
        let params = all(pairs
            .map(|(a, b)| self.relate(b.ty, if a.optional { self.or_undefined(a.ty) } else { a.ty }, relation, level)));
        let result = match (self.structure(given.result), self.structure(wanted.result)) {
            (_, Type::Keyword(Keyword::Void)) => Some(true),
            (Type::Predicate(_), Type::Predicate(_)) => Some(true),
            (_, Type::Predicate(_)) => Some(false),
            (Type::Predicate(_), wanted) => self.relate(keyword(Keyword::Boolean), wanted, relation, level),
            (given, wanted) => self.relate(given, wanted, relation, level),
        };
        all([params, result].into_iter())
    }

    /// The type arguments that a type gives to a class or an interface that it is or extends.
    pub(super) fn as_instance_of(&self, ty: Ty<'a>, wanted: &'a Symbol<'a>) -> Option<&'a [Ty<'a>]> {
        let (symbol, arguments) = match *self.apparent(ty) {
            Type::Instance(symbol, arguments) => (symbol, arguments),
            Type::Intersection(parts) => {
                return parts.iter().find_map(|part| self.step(|| self.as_instance_of(part, wanted))?);
            }
            _ => return None,
        };
        if symbol.is(wanted) {
            return Some(arguments);
        }
        let through = |base: Ty<'a>, params| {
            self.step(|| self.as_instance_of(self.instantiate(base, Mapping::new(params, arguments)), wanted))?
        };
        symbol.class().and_then(|class| through(self.base_instance(class)?, class.scope.type_params)).or_else(|| {
            symbol.declarations().find_map(|declaration| {
                let (definition, _) = self.closed_definition(symbol, declaration)?;
                definition.extends.iter().find_map(|base| through(base, definition.type_params))
            })
        })
    }
}

pub(super) fn is_same_name(a: &Named, b: &Named) -> bool {
    let is_same_root = match (a.root, b.root) {
        (Root::Symbol(a), Root::Symbol(b)) => a.is(b),
        (Root::Global(a), Root::Global(b)) => a == b,
        (Root::Module(a, from), Root::Module(b, other)) => a.value == b.value && from.is(other),
        _ => false,
    };
    is_same_root && a.path == b.path && a.is_typeof == b.is_typeof
}

pub(super) fn all(answers: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut is_sure = true;
    for answer in answers {
        if answer == Some(false) {
            return answer;
        }
        is_sure &= answer.is_some();
    }
    is_sure.then_some(true)
}

fn any(answers: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    all(answers.map(|answer| answer.map(|yes| !yes))).map(|none| !none)
}
