//! Object literals.

use super::context::Wanted;
use super::sites::Known;
use super::{Mode, Site};
use crate::base::{Literal, Meaning, Stuck};
use crate::bind::{Origin, Scope};
use crate::engine::Engine;
use crate::engine::members::is_numeric_name;
use crate::engine::memo::address;
use crate::jsdoc::TagKind;
use crate::syntax::ast::{self, ExprKind, KeyKind, PropertyKey, PropertyKind};
use crate::types::{Answer, Flags, Index, Key, Lazy, Property, PropertyFlags, Shape, Traits, Type, Types};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

/// The properties of a literal between two spreads.
#[derive(Default)]
struct Run<'a> {
    properties: Vec<&'a Property<'a>>,
    /// Places in `properties`, once there are too many to search.
    places: FxHashMap<Key<'a>, usize>,
    /// The values under names that are any string, number or symbol, with which of those.
    computed: Vec<(Type<'a>, Type<'a>)>,
    traits: Option<Traits>,
}

impl<'a> Run<'a> {
    /// A later property of the same name takes the earlier one's place.
    fn add(&mut self, property: &'a Property<'a>) {
        let count = self.properties.len();
        if count == 16 && self.places.is_empty() {
            self.places.extend(self.properties.iter().map(|it| it.key).zip(0..));
        }
        let place = match count < 16 {
            true => self.properties.iter().position(|it| it.key == property.key).unwrap_or(count),
            false => *self.places.entry(property.key).or_insert(count),
        };
        if place == count { self.properties.push(property) } else { self.properties[place] = property }
    }

    fn is_empty(&self) -> bool {
        self.properties.is_empty() && self.computed.is_empty()
    }
}

/// Pairs up the getters and setters of a literal.
struct Accessors<'a> {
    members: &'a [ast::Property<'a>],
    /// The first getter (`true`) and setter of each name.
    by_name: OnceCell<FxHashMap<(&'a str, bool), &'a ast::Property<'a>>>,
}

impl<'a> Accessors<'a> {
    fn find(&self, name: &'a str, kind: PropertyKind) -> Option<&'a ast::Property<'a>> {
        let by_name = self.by_name.get_or_init(|| {
            let all = self.members.iter().filter(|it| matches!(it.kind, PropertyKind::Getter | PropertyKind::Setter));
            all.rev().map(|it| ((it.key.name, it.kind == PropertyKind::Getter), it)).collect()
        });
        by_name.get(&(name, kind == PropertyKind::Getter)).copied()
    }
}

impl<'a> Engine<'a> {
    /// Runs `work` with the literal's site, which by then knows its place, and with its apparent contextual type.
    pub(super) fn in_literal(
        &self,
        site: Site<'a>,
        work: impl FnOnce(&'a Site<'a>, Option<Type<'a>>) -> Type<'a>,
    ) -> Type<'a> {
        let site = Site { parent: self.parent_of(site), ..site };
        let expected = self.contextual_type(site);
        self.remembering(site, expected.ok().flatten(), || {
            let apparent =
                if matches!(expected, Ok(None)) { Ok(None) } else { self.apparent_context(site, Wanted::empty()) };
            let known = Known { is_const: self.in_const_context(site), has_context: !matches!(expected, Ok(None)) };
            work(self.within(Site { known: Some(known), ..site }), apparent.ok().flatten())
        })
    }

    pub(super) fn object_literal(&self, members: &'a [ast::Property<'a>], site: Site<'a>, mode: Mode) -> Type<'a> {
        self.in_literal(site, |literal, expected| {
            let is_const = self.in_const_context(*literal);
            let (mut spread, mut run, mut stuck) = (None, Run::default(), None);
            let accessors = Accessors { members, by_name: OnceCell::new() };
            for member in members {
                if member.kind != PropertyKind::Spread {
                    stuck = stuck.or(self.add_member(&mut run, member, &accessors, literal, expected, mode).err());
                    continue;
                }
                let mut left = spread.unwrap_or(self.empty_object);
                if !run.is_empty() {
                    left = self.spread(left, self.object_of_run(std::mem::take(&mut run), literal), is_const, *literal);
                }
                let (right, doubt) = self.check(literal.of(member.value), mode & Mode::INFERENTIAL).peeled();
                let right = self.reduced(right);
                spread = Some(match self.is_spreadable(right) {
                    // TypeScript reports it and takes `any`.
                    Ok(false) => self.any,
                    fits => self
                        .guess_if(self.spread(left, right, is_const, *literal), doubt.or(fits.err()).or(right.stuck())),
                });
            }
            let ty = match spread {
                Some(left) if !run.is_empty() => {
                    self.spread(left, self.object_of_run(run, literal), is_const, *literal)
                }
                Some(left) if left != self.empty_object => left,
                _ => self.object_of_run(run, literal),
            };
            self.guess_if(ty, stuck)
        })
    }

    fn add_member(
        &self,
        run: &mut Run<'a>,
        member: &'a ast::Property<'a>,
        accessors: &Accessors<'a>,
        literal: &'a Site<'a>,
        expected: Option<Type<'a>>,
        mode: Mode,
    ) -> Answer<()> {
        let (scope, file) = (literal.scope, literal.scope.file);
        let key = self.key_of_name(&member.key, scope)?;
        let mut property = match member.kind {
            PropertyKind::Getter | PropertyKind::Setter => self.literal_accessor(member, accessors, scope),
            _ => {
                let ty = match file
                    .doc_type(file.typing_doc(member.start), TagKind::Type)
                    .filter(|tag| !file.is_const_tag(tag))
                {
                    Some(tag) => self.written(tag, scope.innermost(member.start)),
                    None => self.literal_part(literal.of(member.value), expected.is_some(), mode),
                };
                run.traits = Some(run.traits.unwrap_or(Traits::empty()) | ty.traits & Traits::INHERITED);
                let mut flags =
                    if member.kind == PropertyKind::Method { PropertyFlags::METHOD } else { PropertyFlags::empty() };
                flags.set(PropertyFlags::READONLY, self.in_const_context(*literal));
                Property::new(Key::Text(""), flags, self.ready(ty))
            }
        };
        let Some(key) = key else {
            run.computed.push((self.sort_of_key(self.type_of_name(&member.key, scope))?, self.force(property.ty)));
            return Ok(());
        };
        // What a pattern has a default for may be missing.
        if let Some(pattern) = expected.filter(|it| it.has(Traits::PATTERN)) {
            property
                .flags
                .set(PropertyFlags::OPTIONAL, self.property(pattern, key)?.is_some_and(Property::is_optional));
        }
        if matches!(member.key.kind, KeyKind::Computed(_)) {
            property.key_type = key.text().map(|_| self.type_of_name(&member.key, scope));
        }
        property.flags.set(PropertyFlags::NUMERIC, matches!(member.key.kind, KeyKind::Number));
        let origin = Origin { file: Some(file), at: member.start, name_at: member.key.span.start, tag: None };
        run.add(self.arena.alloc(Property { key, origin, ..property }));
        Ok(())
    }

    /// The type of a property's value or of an element, which can be changed later and so widens.
    pub(super) fn literal_part(&self, site: Site<'a>, notes_inference: bool, mode: Mode) -> Type<'a> {
        let ty = self.check(site, mode);
        if notes_inference
            && mode & (Mode::INFERENTIAL | Mode::SKIP_CONTEXT_SENSITIVE) == Mode::INFERENTIAL
            && self.is_context_sensitive(site.expr, site.scope)
            && let (Some(context), Ok(Some(expected))) = (self.inference_at(site), self.contextual_type(site))
        {
            context.checked_parts.borrow_mut().push((ty, expected));
        }
        if !self.may_be(ty.peeled().0, Flags::FRESHABLE | Flags::UNIQUE_SYMBOL | Flags::OPAQUE) {
            return ty;
        }
        if self.in_const_context(site) {
            return self.regular(ty);
        }
        if matches!(site.expr.without_parens().kind, ExprKind::As(..) | ExprKind::AsConst(_)) {
            return ty;
        }
        match self.contextual_type(site) {
            Ok(expected) => {
                self.widen_for_context(ty, expected.map(|it| self.instantiate_contextual(it, site, Wanted::empty())))
            }
            Err(stuck) => {
                let widened = self.widen_for_context(ty, None);
                if widened == ty { ty } else { self.guess(widened, stuck) }
            }
        }
    }

    fn literal_accessor(
        &self,
        member: &'a ast::Property<'a>,
        accessors: &Accessors<'a>,
        scope: &'a Scope<'a>,
    ) -> Property<'a> {
        let find = |kind| {
            let own = accessors.find(member.key.name, kind)?;
            if let ExprKind::Function(function) = own.value.kind { Some(scope.function(function)) } else { None }
        };
        let (getter, setter) = (find(PropertyKind::Getter), find(PropertyKind::Setter));
        let mut flags = PropertyFlags::empty();
        flags.set(PropertyFlags::GETTER, getter.is_some());
        flags.set(PropertyFlags::SETTER, setter.is_some());
        flags.set(PropertyFlags::READONLY, setter.is_none());
        let write = getter.and(setter).and_then(|setter| self.written_on_setter(setter));
        Property { write, ..Property::new(Key::Text(""), flags, self.slot(Lazy::Accessor(getter, setter))) }
    }

    /// `number`, `symbol` or `string`. What is no valid key, as `string | undefined`, is `unknown`: it makes no index
    /// signature, but its value counts for that of `string`.
    fn sort_of_key(&self, key: Type<'a>) -> Answer<Type<'a>> {
        for sort in [self.number, self.symbol] {
            if self.is_assignable(key, sort)? {
                return Ok(sort);
            }
        }
        let is_key = self.is_assignable(key, self.union(&[self.string, self.number, self.symbol]))?;
        Ok(if is_key { self.string } else { self.unknown })
    }

    fn object_of_run(&self, run: Run<'a>, literal: &'a Site<'a>) -> Type<'a> {
        let mut indexes = Vec::new();
        for sort in [self.string, self.number, self.symbol]
            .into_iter()
            .filter(|sort| run.computed.iter().any(|(own, _)| own == sort))
        {
            let covers = |key: Key| match key.text() {
                Some(name) => sort == self.string || (sort == self.number && is_numeric_name(name)),
                None => sort == self.symbol,
            };
            let named = run.properties.iter().filter(|it| covers(it.key)).map(|it| self.force(it.ty));
            let computed =
                run.computed.iter().filter(|(own, _)| *own == sort || (sort == self.string && *own != self.symbol));
            let values: Types = named.chain(computed.map(|&(_, value)| value)).collect();
            indexes.push(Index::new(sort, self.best_union(&values), self.in_const_context(*literal)));
        }
        let mut traits =
            run.traits.unwrap_or(Traits::empty()) | Traits::FRESH | Traits::OBJECT_LITERAL | Traits::HOLDS_LITERAL;
        let file = literal.scope.file;
        let has_context = literal.known.is_some_and(|known| known.has_context);
        traits.set(Traits::JS_LITERAL, file.is_js() && !file.parsed.language.is_json && !has_context);
        self.literal_object(
            Shape::new(self.arena, &run.properties, &[], &[], &indexes),
            traits,
            *literal,
            address(literal.expr),
        )
    }

    /// `None` for a computed name that is no single key.
    pub fn key_of_name(&self, name: &PropertyKey<'a>, scope: &'a Scope<'a>) -> Answer<Option<Key<'a>>> {
        let KeyKind::Computed(value) = name.kind else { return Ok(Some(Key::Text(name.name))) };
        if let Some((object, member)) = scope.file.parsed.expr(value).as_member()
            && object.is_ident("Symbol")
            && scope.innermost(value.span.start).symbol("Symbol", Meaning::Value).is_none()
        {
            return Ok(Some(Key::WellKnown(member.text)));
        }
        self.key_from(self.type_of_name(name, scope))
            .map_err(|stuck| if stuck == Stuck::Circular { stuck } else { Stuck::Unseen })
    }

    pub(in crate::engine) fn type_of_name(&self, name: &PropertyKey<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        match name.kind {
            KeyKind::Computed(value) => self.regular(self.type_of_expr(scope.file.parsed.expr(value), scope)),
            KeyKind::Number => self.literal(Literal::Number(name.name.parse().unwrap_or_default())),
            KeyKind::Text | KeyKind::Private => self.string_literal(name.name),
        }
    }
}
