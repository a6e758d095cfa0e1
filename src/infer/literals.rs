//! Array and object literals.

use super::*;
use crate::bind::{Scope, This};
use crate::jsdoc::TagKind;
use crate::syntax::ast::*;
use std::cell::OnceCell;

/// As in TypeScript.
const LONGEST_SPREAD_TUPLE: usize = 10_000;

impl<'a> Checker<'a> {
    /// A literal in an array, an object or a result widens, unless literals of its kind are expected there.
    pub(super) fn for_mutable_place(&self, ty: Ty<'a>, expected: Option<Ty<'a>>) -> Ty<'a> {
        let ty = self.force(ty);
        let has_fresh = matches!(ty, Type::Fresh(_))
            || matches!(ty, Type::Union(types) if types.iter().any(|it| matches!(it, Type::Fresh(_))));
        let Some(expected) = expected.filter(|_| has_fresh) else { return self.widen_literals(ty) };
        let primitive = self.alternatives(ty).first().and_then(|first| self.primitive_of(self.structure(first)));
        let keeps = |unit: &Ty<'a>| match self.structure(unit) {
            literal @ (Type::Literal(_) | Type::Enum(_) | Type::Template(_)) => self.primitive_of(literal) == primitive,
            Type::Param(..) => self
                .alternatives(self.apparent(unit))
                .iter()
                .any(|bound| self.primitive_of(self.structure(bound)) == primitive),
            Type::Keyof(_) => primitive == Some(Keyword::String),
            other => {
                if other.is_opaque() {
                    self.doubt(Doubt::Unseen);
                }
                false
            }
        };
        match ty {
            _ if !self.units(expected).iter().any(keeps) => self.widen_literals(ty),
            Type::Union(types) => self.union(&types.iter().map(|it| it.regular()).collect::<Types>()),
            _ => ty.regular(),
        }
    }

    fn element_value(&self, value: &'a Expr<'a>, scope: &'a Scope<'a>, context: Context<'a>) -> Ty<'a> {
        let ty = self.expression(value, scope, context);
        if context.is_const { self.force(ty).regular() } else { self.for_mutable_place(ty, context.expected) }
    }

    /// What is expected of a part of a literal, given what is expected of the whole.
    fn expected_part(
        &self,
        whole: Option<Ty<'a>>,
        part: impl Fn(&Checker<'a>, Ty<'a>) -> Option<Ty<'a>> + Copy + 'a,
    ) -> Option<Ty<'a>> {
        let whole = whole?;
        Some(self.lazy(move |checker| {
            let of_one = |it: Ty<'a>| if checker.structure(it).is_opaque() { Some(it) } else { part(checker, it) };
            checker
                .union(&checker.alternatives(checker.apparent(whole)).into_iter().filter_map(of_one).collect::<Types>())
        }))
    }

    pub(super) fn array_literal(
        &self,
        elements: &'a [&'a Expr<'a>],
        scope: &'a Scope<'a>,
        context: Context<'a>,
    ) -> Ty<'a> {
        let expects_tuple = |expected| {
            self.alternatives(self.apparent(expected)).iter().any(|it| match self.mutable(it) {
                // These have a property `0`, which makes a type like a tuple.
                Type::Instance(symbol, _) => matches!(symbol.name, "RegExpMatchArray" | "RegExpExecArray"),
                other => matches!(other, Type::Tuple(_)),
            })
        };
        let is_tuple = context.is_const || context.expected.is_some_and(expects_tuple);
        let mut parts = Vec::<Element>::with_capacity(if is_tuple { elements.len() } else { 2 });
        for (index, &element) in elements.iter().enumerate() {
            // A long table of literals has one type, and should not use up the allowance of steps.
            let is_like_last = index > 0
                && matches!((element.kind, elements[index - 1].kind), (ExprKind::Literal(a), ExprKind::Literal(b)) if a.primitive() == b.primitive());
            if is_like_last && !is_tuple && context.expected.is_none() {
                continue;
            }
            self.fuel.set(
                self.fuel.get().saturating_add(u32::from(self.fuel.get() > 0 && scope.parent.is_none()) * 16).min(FUEL),
            );
            let part = match element.kind {
                ExprKind::Spread(source) => {
                    let ty =
                        self.expression(source, scope, Context { is_const: context.is_const, ..Context::default() });
                    match *self.mutable(ty) {
                        Type::Tuple(inner) if is_tuple && parts.len() + inner.len() > LONGEST_SPREAD_TUPLE => {
                            return self.unresolved(Doubt::TooLarge);
                        }
                        Type::Tuple(inner) if is_tuple => {
                            parts.extend(inner);
                            continue;
                        }
                        Type::Param(..) if is_tuple => Element { rest: true, ..Element::plain(ty) },
                        _ if is_tuple => Element { rest: true, ..Element::plain(self.array(self.iterated(ty, false))) },
                        _ => Element::plain(self.iterated(ty, false)),
                    }
                }
                _ => {
                    let expected =
                        self.expected_part(context.expected, move |checker, whole| match *checker.mutable(whole) {
                            Type::Tuple(elements) => match elements.iter().take(index + 1).find(|it| it.rest) {
                                Some(rest) => checker.try_iterated(rest.ty, false),
                                None => elements.get(index).map(|it| it.ty),
                            },
                            _ => checker.try_iterated(whole, false),
                        });
                    Element::plain(self.element_value(
                        element,
                        scope,
                        Context { expected, is_const: context.is_const, ..Context::default() },
                    ))
                }
            };
            if is_tuple || !parts.iter().rev().take(8).any(|earlier| self.is_same(earlier.ty, part.ty)) {
                parts.push(part);
            }
        }
        if is_tuple {
            let tuple = self.make(Type::Tuple(self.list(&parts)));
            let expects_mutable = |expected| {
                self.alternatives(expected)
                    .iter()
                    .any(|it| matches!(self.apparent(it), Type::Array(_) | Type::Tuple(_)))
            };
            return if context.is_const && !context.expected.is_some_and(expects_mutable) {
                self.make(Type::Readonly(tuple))
            } else {
                tuple
            };
        }
        let types: Types = parts.iter().map(|part| part.ty).collect();
        self.array(if types.is_empty() && !self.options.strict_null_checks {
            keyword(Keyword::Any)
        } else {
            self.widen_nullish(self.best_union(&types))
        })
    }

    pub(super) fn object_literal(
        &self,
        properties: &'a [Property<'a>],
        scope: &'a Scope<'a>,
        context: Context<'a>,
    ) -> Ty<'a> {
        let whole: &'a OnceCell<Ty<'a>> = self.arena.alloc(OnceCell::new());
        let this = This::Value(
            context
                .expected
                .filter(|_| !scope.file.is_js())
                .unwrap_or_else(|| self.lazy(move |_| whole.get().copied().unwrap_or(keyword(Keyword::Any)))),
        );
        let (mut members, mut generic_parts) = (Members::default(), Types::new());
        for property in properties {
            if property.kind != PropertyKind::Spread {
                self.add_property(&mut members, property, properties, scope, Context { this: Some(this), ..context });
                continue;
            }
            let source = self.plain(property.value, scope);
            if self.structure(source).is_any() {
                return self.structure(source);
            }
            let alternatives = self.alternatives(source);
            let is_object = |it: &&Ty<'a>| {
                !self.structure(it).is_nullish()
                    && self.primitive_of(self.structure(it)).is_none()
                    && !self.is_empty_literal(it)
            };
            let objects: Types = alternatives.iter().filter(is_object).copied().collect();
            let may_be_absent = objects.len() < alternatives.len();
            match (&objects[..], objects.first().and_then(|first| self.all_members(first))) {
                ([], _) => {}
                ([only], _) if matches!(self.structure(only), Type::Param(..)) => generic_parts.push(only),
                ([only], Some(spread)) => {
                    // A class's methods and accessors are on its prototype, which a spread does not copy.
                    let is_on_prototype = |member: &Member<'a>| {
                        let declarations = self
                            .inherited_member(self.apparent(only), member.name)
                            .into_iter()
                            .flat_map(Symbol::declarations);
                        declarations.into_iter().any(|it| matches!(it.kind, crate::bind::DeclarationKind::Member(own) if own.function().is_some()))
                    };
                    for member in spread
                        .into_iter()
                        .filter(|it| it.is_named() && it.kind != MemberKind::Setter && !is_on_prototype(it))
                    {
                        self.add_spread(
                            &mut members,
                            Member { optional: member.optional || may_be_absent, readonly: context.is_const, ..member },
                        );
                    }
                }
                _ => {
                    self.doubt(Doubt::Unseen);
                    generic_parts.push(if may_be_absent {
                        self.global_type("Partial", &[self.union(&objects)])
                    } else {
                        self.union(&objects)
                    });
                }
            }
        }
        members.list.splice(0..0, self.index_signatures_of(&members));
        let has_spread = properties.iter().any(|it| it.kind == PropertyKind::Spread);
        if !members.list.is_empty() || generic_parts.is_empty() {
            generic_parts.push(self.make(Type::Object(
                self.list(&members.list),
                if has_spread { Shape::Declared } else { Shape::Literal },
            )));
        }
        whole.get_or_init(|| self.intersection(&generic_parts))
    }

    /// `{}`, also after a union has given it the other members' properties as `?: undefined`.
    fn is_empty_literal(&self, ty: Ty<'a>) -> bool {
        let is_absent =
            |it: &Member| it.optional && matches!(it.ty, Type::Keyword(Keyword::Undefined | Keyword::Never));
        matches!(self.structure(ty), Type::Object(members, _) if members.iter().all(is_absent))
    }

    fn add_spread(&self, members: &mut Members<'a>, member: Member<'a>) {
        let kind = if member.kind == MemberKind::Method && !member.optional {
            MemberKind::Method
        } else {
            MemberKind::Property
        };
        members.set(match members.get(member.name) {
            Some(earlier) if member.optional => {
                let ty = self.lazy(move |checker| {
                    // Under `exactOptionalPropertyTypes` an `undefined` that is written can be copied.
                    let is_exact = checker.options.exact_optional_property_types;
                    checker.best_union(&[
                        earlier.ty,
                        if is_exact { member.ty } else { checker.without_undefined(member.ty) },
                    ])
                });
                Member { kind, ty, optional: earlier.optional, ..member }
            }
            _ => Member { kind, ..member },
        });
    }

    fn add_property(
        &self,
        members: &mut Members<'a>,
        property: &'a Property<'a>,
        all: &'a [Property<'a>],
        scope: &'a Scope<'a>,
        context: Context<'a>,
    ) {
        let (file, name) = (scope.file, property.key.name);
        let expected = self.expected_part(context.expected, move |checker, whole| checker.property_type(whole, name));
        let context = Context { expected, type_arguments: &[], ..context };
        let accessor = move |kind| {
            let found = all.iter().find(|it| it.key.name == name && it.kind == kind)?;
            if let ExprKind::Function(function) = found.value.kind {
                Some(scope.function(function, context.this?, None))
            } else {
                None
            }
        };
        let ty = self.lazy(move |checker| {
            let (doc, scope) = (file.typing_doc(property.start), scope.innermost(property.start));
            match (property.kind, file.doc_type(doc, TagKind::Type).filter(|ty| !super::values::is_const_tag(ty, file)))
            {
                (PropertyKind::Getter | PropertyKind::Setter, _) => {
                    checker.accessor_type(accessor(PropertyKind::Getter), accessor(PropertyKind::Setter))
                }
                (_, Some(written)) => scope.close(written),
                _ => {
                    let tagged = checker.doc_context(doc, scope);
                    let context = Context {
                        expected: tagged.expected.or(expected),
                        type_arguments: tagged.type_arguments,
                        ..context
                    };
                    let ty = checker.element_value(property.value, scope, context);
                    if context.is_const { ty } else { checker.widen_nullish(ty) }
                }
            }
        });
        let is_lone_getter = property.kind == PropertyKind::Getter
            && !all.iter().any(|it| it.key.name == name && it.kind == PropertyKind::Setter);
        let is_accessor = matches!(property.kind, PropertyKind::Getter | PropertyKind::Setter);
        let mut member = Member {
            kind: if property.kind == PropertyKind::Method && !context.is_const {
                MemberKind::Method
            } else {
                MemberKind::Property
            },
            key: if matches!(property.key.kind, KeyKind::Number) { Key::Number } else { Key::Text },
            readonly: is_lone_getter || (context.is_const && !is_accessor),
            origin: Origin { file: Some(file), at: property.start, name_at: property.key.span.start, tag: None },
            ..Member::property(name, ty)
        };
        if let KeyKind::Computed(key) = property.key.kind {
            match self.computed_key(property.key, file.parsed.expr(key), scope) {
                Ok((name, key)) => (member.name, member.key) = (name, key),
                Err(key_type) => return members.computed.push((key_type, member)),
            }
        }
        if !(is_accessor && members.get(member.name).is_some()) {
            members.set(member);
        }
    }

    /// The property that `[key]` names or, if it names no one property, the type of the key.
    pub fn computed_key(
        &self,
        key: PropertyKey<'a>,
        value: &'a Expr<'a>,
        scope: &'a Scope<'a>,
    ) -> Result<(&'a str, Key<'a>), Ty<'a>> {
        let ty = self.plain(value, scope);
        if let Some(named) = self.key_name(ty) {
            return Ok(named);
        }
        let structure = self.structure(ty);
        let is_constant = || {
            let ExprKind::Ident(root) = value.member_chain().0.kind else { return false };
            scope
                .innermost(value.span.start)
                .symbol(root, Meaning::Value)
                .is_none_or(|it| it.scope.container().parent.is_none() || it.parent.is_some())
        };
        // A name that cannot be seen is taken for a constant, as `[Symbol.iterator]` and `[TypeId]` are.
        match self.member_key(key, scope) {
            Some(computed) if structure.is(Keyword::UniqueSymbol) || (structure.is_opaque() && is_constant()) => {
                Ok((key.name, computed))
            }
            _ if structure.is_opaque() => {
                self.doubt(Doubt::Unseen);
                Err(keyword(Keyword::String))
            }
            _ => Err(keyword(
                self.primitive_of(structure)
                    .filter(|it| matches!(it, Keyword::Number | Keyword::Symbol))
                    .unwrap_or(if structure.is_any() { Keyword::Number } else { Keyword::String }),
            )),
        }
    }

    /// The index signatures that computed keys give. One for strings covers the literal's other properties too.
    fn index_signatures_of(&self, members: &Members<'a>) -> Vec<Member<'a>> {
        let signature = |kind: Keyword| {
            let own = members.computed.iter().find(|(key, _)| key.is(kind))?.1;
            let is_covered = |key: Ty<'a>| key.is(kind) || (kind == Keyword::String && key.is(Keyword::Number));
            let named = members.list.iter().filter(|it| {
                is_covered(keyword(match it.key {
                    Key::Number => Keyword::Number,
                    Key::Computed(_) => Keyword::Symbol,
                    _ => Keyword::String,
                }))
            });
            let computed = members.computed.iter().filter(|(key, _)| is_covered(key)).map(|(_, member)| member);
            let types = self.list(&computed.chain(named).map(|it| it.ty).collect::<Types>());
            Some(Member {
                readonly: own.readonly,
                ..Member::index(keyword(kind), self.lazy(move |checker| checker.best_union(types)))
            })
        };
        [Keyword::String, Keyword::Number, Keyword::Symbol].into_iter().filter_map(signature).collect()
    }
}

/// Members in order, where a later one replaces an earlier one of its name.
#[derive(Default)]
struct Members<'a> {
    list: Vec<Member<'a>>,
    /// Those whose key names no one property, with the key's type.
    computed: Vec<(Ty<'a>, Member<'a>)>,
    positions: rustc_hash::FxHashMap<&'a str, usize>,
}

impl<'a> Members<'a> {
    fn get(&self, name: &str) -> Option<Member<'a>> {
        self.positions.get(name).map(|&at| self.list[at])
    }

    fn set(&mut self, member: Member<'a>) {
        let at = *self.positions.entry(member.name).or_insert(self.list.len());
        match self.list.get_mut(at) {
            Some(earlier) => *earlier = member,
            None => self.list.push(member),
        }
    }
}
