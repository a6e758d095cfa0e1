//! Object literals: their properties, spreads and computed keys.

use super::*;
use crate::bind::{Scope, This};
use crate::jsdoc::TagKind;
use crate::syntax::ast::*;
use std::cell::OnceCell;

/// Each spread of a union multiplies the forms that a literal can have.
const MOST_FORMS: usize = 16;

impl<'a> Checker<'a> {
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
        let (mut forms, mut generic_parts) =
            (SmallVec::from_buf([Members::with_capacity(properties.len())]), Types::new());
        for property in properties {
            if property.kind != PropertyKind::Spread {
                let context = Context { this: Some(this), ..context };
                forms.iter_mut().for_each(|members| self.add_property(members, property, properties, scope, context));
                continue;
            }
            let source = self.plain(property.value, scope);
            if self.structure(source).is_any() {
                return self.structure(source);
            }
            generic_parts.extend(self.spread(&mut forms, source, context.is_const));
        }
        let has_spread = properties.iter().any(|it| it.kind == PropertyKind::Spread);
        let type_of = |mut members: Members<'a>| {
            if !members.computed.is_empty() {
                members.list.splice(0..0, self.index_signatures_of(&members));
            }
            let own = self.make(Type::Object(
                self.list(&members.list),
                if has_spread { Shape::Declared } else { Shape::Literal },
            ));
            let has_own = !members.list.is_empty() || generic_parts.is_empty();
            self.intersection(&generic_parts.iter().copied().chain(has_own.then_some(own)).collect::<Types>())
        };
        let ty = self.union(&forms.into_iter().map(type_of).collect::<Types>());
        whole.get_or_init(|| ty)
    }

    /// Adds the members of `source` to each form. If they are not known, it answers what to intersect with instead.
    fn spread(&self, forms: &mut Forms<'a>, source: Ty<'a>, readonly: bool) -> Option<Ty<'a>> {
        let alternatives = self.alternatives(source);
        let is_object = |it: &&Ty<'a>| {
            !self.structure(it).is_nullish()
                && self.primitive_of(self.structure(it)).is_none()
                && !self.is_empty_literal(it)
        };
        let objects: Types = alternatives.iter().filter(is_object).copied().collect();
        let may_be_absent = objects.len() < alternatives.len();
        let is_generic = |it: &Ty<'a>| matches!(self.structure(it), Type::Param(..));
        if let [only] = objects[..]
            && is_generic(&only)
        {
            return Some(only);
        }
        let copied =
            objects.iter().map(|it| self.copied_members(it).filter(|_| !is_generic(it))).collect::<Option<Vec<_>>>();
        match copied.filter(|all| (all.len() + 1) * forms.len() <= 2 * MOST_FORMS).as_deref() {
            Some([]) => {}
            Some([only]) => {
                for members in forms {
                    only.iter().for_each(|it| {
                        self.add_spread(members, Member { optional: it.optional || may_be_absent, readonly, ..*it })
                    });
                }
            }
            Some(choices) => {
                let with = |members: &Members<'a>, choice: &[Member<'a>]| {
                    let mut members = members.clone();
                    choice
                        .iter()
                        .filter(|it| !is_absent(it))
                        .for_each(|it| self.add_spread(&mut members, Member { readonly, ..*it }));
                    members
                };
                let choices = || choices.iter().map(Vec::as_slice).chain(may_be_absent.then_some(&[][..]));
                *forms = forms.iter().flat_map(|members| choices().map(move |choice| with(members, choice))).collect();
            }
            None => {
                self.doubt(Doubt::Unseen);
                let union = self.union(&objects);
                return Some(if may_be_absent { self.global_type("Partial", &[union]) } else { union });
            }
        }
        None
    }

    /// A class's methods and accessors are on its prototype, which a spread does not copy.
    fn copied_members(&self, object: Ty<'a>) -> Option<Vec<Member<'a>>> {
        let is_on_prototype = |member: &Member<'a>| {
            let mut declarations =
                self.inherited_member(self.apparent(object), member.name).into_iter().flat_map(Symbol::declarations);
            declarations
                .any(|it| matches!(it.kind, crate::bind::DeclarationKind::Member(own) if own.function().is_some()))
        };
        let members = self.all_members(object)?.into_iter();
        Some(members.filter(|it| it.is_named() && it.kind != MemberKind::Setter && !is_on_prototype(it)).collect())
    }

    /// `{}`, also after a union has given it the other members' properties as `?: undefined`.
    fn is_empty_literal(&self, ty: Ty<'a>) -> bool {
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

/// The `b?: undefined` that `{ a }` gets from a union with `{ b }`.
fn is_absent(member: &Member) -> bool {
    member.optional && matches!(member.ty, Type::Keyword(Keyword::Undefined | Keyword::Never))
}

type Forms<'a> = SmallVec<[Members<'a>; 1]>;

/// Members in order, where a later one replaces an earlier one of its name.
#[derive(Clone)]
struct Members<'a> {
    list: Vec<Member<'a>>,
    /// Those whose key names no one property, with the key's type.
    computed: Vec<(Ty<'a>, Member<'a>)>,
    positions: rustc_hash::FxHashMap<&'a str, usize>,
}

impl<'a> Members<'a> {
    fn with_capacity(count: usize) -> Self {
        let positions = rustc_hash::FxHashMap::with_capacity_and_hasher(count, FxBuildHasher);
        Members { list: Vec::with_capacity(count), computed: Vec::new(), positions }
    }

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
