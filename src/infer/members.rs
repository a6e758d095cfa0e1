//! The properties, signatures and index signatures of a type.

use super::*;
use crate::bind::{ClassShape, DeclarationKind, EXPORT_ASSIGNMENT};
use crate::jsdoc::TagKind;
use crate::syntax::ast::{ClassMemberKind, ExprKind, KeyKind, Modifiers, PropertyKey, PropertyKind};

#[derive(Clone, Copy, PartialEq)]
pub enum Query<'q> {
    Name(&'q str),
    Kind(MemberKind),
    All,
}

pub type Members<'a> = SmallVec<[Member<'a>; 2]>;

impl Query<'_> {
    fn takes(self, member: &Member) -> bool {
        match self {
            Query::Name(name) => member.name == name && member.is_named(),
            Query::Kind(kind) => member.kind == kind,
            Query::All => true,
        }
    }
}

impl<'a> Checker<'a> {
    /// Adds the members that a query asks for. `false` if there may be others that cannot be seen.
    pub fn collect(&self, ty: Ty<'a>, query: Query, found: &mut Members<'a>) -> bool {
        self.collect_for(ty, ty, query, found)
    }

    /// `receiver` is what the type `this` means.
    fn collect_for(&self, ty: Ty<'a>, receiver: Ty<'a>, query: Query, found: &mut Members<'a>) -> bool {
        let standard = |name, arguments: &[Ty<'a>], found: &mut Members<'a>| {
            let symbol = self
                .standard_symbol(name, Meaning::Type)
                .filter(|_| !matches!(query, Query::Kind(MemberKind::Call | MemberKind::Construct)));
            symbol.is_none_or(|symbol| self.collect_instance(symbol, self.list(arguments), receiver, query, found))
        };
        let collected = self.step(|| match *self.apparent(ty) {
            Type::Object(members, _) => {
                found.extend(members.iter().filter(|member| query.takes(member)).copied());
                true
            }
            ref function @ (Type::Function(signature) | Type::Constructor(signature)) => {
                let kind = if matches!(function, Type::Function(_)) { MemberKind::Call } else { MemberKind::Construct };
                found.extend([self.signature_member(kind, signature)].into_iter().filter(|member| query.takes(member)));
                !matches!(query, Query::Name(_)) || standard("Function", &[], found)
            }
            Type::Intersection(parts) => {
                parts.iter().filter(|part| !self.collect_for(part, receiver, query, found)).count() == 0
            }
            Type::Instance(symbol, arguments) => self.collect_instance(symbol, arguments, receiver, query, found),
            Type::Entity(symbol) => self.collect_entity(symbol, query, found),
            Type::Readonly(inner) => self.collect_for(inner, receiver, query, found),
            Type::Array(element) => standard("Array", &[element], found),
            Type::Tuple(elements) => match query {
                Query::Name("length") if !elements.iter().any(|it| it.rest) => {
                    let counts = elements.iter().filter(|it| !it.optional).count()..=elements.len();
                    let lengths: Types = counts.map(|count| self.literal(Literal::Number(count as f64))).collect();
                    found.push(Member::property("length", self.union(&lengths)));
                    true
                }
                Query::Name(name)
                    if let Some(element) =
                        name.parse().ok().and_then(|at: usize| elements.iter().take_while(|it| !it.rest).nth(at)) =>
                {
                    found.push(Member { optional: element.optional, ..Member::property("", element.ty) });
                    true
                }
                Query::Name(name)
                    if name.parse::<usize>().is_ok()
                        && let Some(last @ Element { rest: true, .. }) = elements.last() =>
                {
                    found.push(Member::property("", self.unchecked(self.iterated(last.ty, false))));
                    true
                }
                _ => standard("Array", &[self.tuple_element(elements)], found),
            },
            Type::Keyword(Keyword::Object | Keyword::Never | Keyword::Unknown) => true,
            ref unseen @ Type::Named(_) => matches!(query, Query::Name(name) if self.is_emitter_without(unseen, name)),
            ref other => match self.primitive_of(other) {
                Some(Keyword::String) => standard("String", &[], found),
                Some(Keyword::Number | Keyword::BigInt) => standard("Number", &[], found),
                Some(Keyword::Boolean | Keyword::Symbol) => standard("Object", &[], found),
                _ => false,
            },
        });
        collected.unwrap_or(false)
    }

    pub(super) fn signature_member(&self, kind: MemberKind, signature: &'a Signature<'a>) -> Member<'a> {
        Member { kind, origin: signature.origin, ..Member::property("", self.make(Type::Function(signature))) }
    }

    fn collect_instance(
        &self,
        symbol: &'a Symbol<'a>,
        arguments: &'a [Ty<'a>],
        receiver: Ty<'a>,
        query: Query,
        found: &mut Members<'a>,
    ) -> bool {
        let (start, mut bases) = (found.len(), Types::new());
        let map = |member: Member<'a>, mapping| match member.ty {
            Type::Keyword(_) => member,
            ty => Member { ty: self.lazy(move |checker| checker.instantiate(ty, mapping)), ..member },
        };
        if let Some(class) = symbol.class() {
            let mapping = Mapping::new(class.scope.type_params, arguments).with_this(receiver);
            match query {
                Query::Name(name) => {
                    found.extend(class.instance.get(name).map(|member| map(self.member_of(member), mapping)))
                }
                Query::All => found.extend(
                    class
                        .instance
                        .iter()
                        .filter(|it| self.is_public(it))
                        .map(|member| map(self.member_of(member), mapping)),
                ),
                Query::Kind(_) => {}
            }
            found.extend(
                self.index_signatures(class, false)
                    .filter(|member| query.takes(member))
                    .map(|member| map(member, mapping)),
            );
            if found.len() == start || !matches!(query, Query::Name(_)) {
                bases.extend(self.base_instance(class).map(|base| self.instantiate(base, mapping)));
            }
        }
        for declaration in symbol.declarations() {
            let interface = matches!(declaration.kind, DeclarationKind::Interface(_))
                .then(|| self.closed_definition(symbol, declaration));
            let Some((definition @ Definition { body: Type::Object(members, _), .. }, scope)) = interface.flatten()
            else {
                continue;
            };
            let mapping = Mapping::new(definition.type_params, arguments).with_this(receiver);
            found.extend(members.iter().filter(|member| query.takes(member)).map(|member| map(*member, mapping)));
            if self.is_standard(symbol) {
                found.extend(self.standard_members(symbol.name, scope, query).map(|member| map(member, mapping)));
            }
            if found.len() == start || !matches!(query, Query::Name(_)) {
                bases.extend(definition.extends.iter().map(|base| self.instantiate(base, mapping)));
            }
        }
        // The table of the standard library has only the common members.
        let mut is_complete = !self.is_standard(symbol)
            || matches!(query, Query::Kind(_))
            || (symbol.name == "Object" && query != Query::All);
        for base in bases {
            if matches!(query, Query::Name(_)) && found.len() > start {
                break;
            }
            let mut inherited = Members::new();
            is_complete &= self.collect_for(base, receiver, query, &mut inherited);
            let own = found.len();
            for member in inherited {
                if !member.is_named() || !found[start..own].iter().any(|it| it.name == member.name) {
                    found.push(member);
                }
            }
        }
        is_complete
    }

    fn index_signatures(&self, class: &ClassShape<'a>, is_static: bool) -> impl Iterator<Item = Member<'a>> + use<'a> {
        let scope = class.scope;
        let members = class
            .node
            .filter(|_| class.has_index_signature)
            .map_or(&[][..], |node| node.members)
            .iter()
            .filter(move |it| it.modifiers.contains(Modifiers::STATIC) == is_static);
        members.filter_map(move |member| match member.kind {
            ClassMemberKind::Index { key, value } => Some(Member::index(scope.close(key), scope.close(value))),
            _ => None,
        })
    }

    fn collect_entity(&self, symbol: &'a Symbol<'a>, query: Query, found: &mut Members<'a>) -> bool {
        let (class, start) = (symbol.class(), found.len());
        let is_value = |member: &&'a Symbol<'a>| {
            self.follow(member, Meaning::Value).is_none_or(|it| it.has(Meaning::Value) || it.is_module())
        };
        match query {
            Query::Name("prototype") if class.is_some() => {
                found.push(Member::property("prototype", self.own_instance(symbol)))
            }
            Query::Name(name) => found.extend(
                self.member_symbol(symbol, name, Meaning::Value)
                    .filter(is_value)
                    .map(|it| Member { name: self.arena.alloc_str(name), ..self.member_of(it) }),
            ),
            Query::All => {
                let members = self
                    .exports_of(symbol)
                    .entries()
                    .filter(|(name, it)| *name != EXPORT_ASSIGNMENT && is_value(it) && self.is_public(it));
                found.extend(members.map(|(name, it)| Member { name, ..self.member_of(it) }));
            }
            Query::Kind(_) => {}
        }
        if found.len() > start && matches!(query, Query::Name(_)) {
            return true;
        }
        let Some(class) = class else {
            if symbol.declarations().any(|it| matches!(it.kind, DeclarationKind::Enum(_)))
                && query == Query::Kind(MemberKind::Index)
            {
                found.push(Member::index(keyword(Keyword::Number), keyword(Keyword::String)));
            }
            let has_stars = !self.star_exports(symbol).is_empty();
            return self.own_value(symbol).is_none_or(|own| self.collect(own, query, found)) && !has_stars;
        };
        found.extend(self.index_signatures(class, true).filter(|member| query.takes(member)));
        match query {
            Query::Name(_) => {
                self.collect(self.base_value(class).unwrap_or_else(|| self.global_type("Function", &[])), query, found)
            }
            Query::Kind(MemberKind::Index) => true,
            Query::Kind(MemberKind::Call) => {
                class.node.is_some() || self.own_value(symbol).is_none_or(|own| self.collect(own, query, found))
            }
            _ => {
                let constructors = self.constructors(symbol, class);
                found.extend(
                    constructors
                        .iter()
                        .flatten()
                        .map(|signature| self.signature_member(MemberKind::Construct, signature)),
                );
                constructors.is_some()
            }
        }
    }

    /// The modifiers of a class's member, those from JSDoc too.
    pub fn member_modifiers(&self, member: &'a Symbol<'a>) -> Modifiers {
        let mut modifiers = Modifiers::empty();
        for declaration in member.declarations() {
            modifiers |= declaration.modifiers | self.doc_modifiers(declaration.typing_doc());
            if matches!(declaration.key.kind, KeyKind::Private) {
                modifiers |= Modifiers::PRIVATE;
            }
        }
        modifiers
    }

    pub fn doc_modifiers(&self, doc: Option<&crate::jsdoc::JsDoc<'a>>) -> Modifiers {
        let tags = [
            (TagKind::Private, Modifiers::PRIVATE),
            (TagKind::Protected, Modifiers::PROTECTED),
            (TagKind::Readonly, Modifiers::READONLY),
            (TagKind::Override, Modifiers::OVERRIDE),
            (TagKind::Abstract, Modifiers::ABSTRACT),
        ];
        let Some(doc) = doc else { return Modifiers::empty() };
        let counts = |kind| kind != TagKind::Abstract || self.options.jsdoc.abstract_tag;
        tags.into_iter()
            .filter(|&(kind, _)| doc.tag(kind).is_some() && counts(kind))
            .map(|(_, modifier)| modifier)
            .collect()
    }

    fn is_public(&self, member: &'a Symbol<'a>) -> bool {
        member.parent.is_none_or(|parent| parent.class().is_none())
            || !self.member_modifiers(member).intersects(Modifiers::PRIVATE | Modifiers::PROTECTED)
    }

    /// A symbol as a member of its parent's type.
    pub fn member_of(&self, symbol: &'a Symbol<'a>) -> Member<'a> {
        let member = Member::property(symbol.name, self.lazy(move |checker| checker.reference_to(symbol)));
        let Some(first) = symbol.declaration(Meaning::Value) else { return member };
        let is_method = match first.kind {
            DeclarationKind::Member(it) => matches!(it.kind, ClassMemberKind::Method(_)),
            DeclarationKind::Property(it) => it.kind == PropertyKind::Method,
            _ => false,
        };
        Member {
            kind: if is_method { MemberKind::Method } else { MemberKind::Property },
            key: self.member_key(first.key, first.scope).unwrap_or(Key::Text),
            optional: first.modifiers.contains(Modifiers::OPTIONAL),
            readonly: self.is_readonly(symbol),
            origin: first.origin(),
            ..member
        }
    }

    pub fn is_readonly(&self, symbol: &'a Symbol<'a>) -> bool {
        let has = |descriptor: &[crate::syntax::ast::Property], name| {
            descriptor
                .iter()
                .any(|it| it.key.name == name && !matches!(it.value.kind, ExprKind::Literal(Literal::Boolean(false))))
        };
        self.member_modifiers(symbol).contains(Modifiers::READONLY)
            || symbol.declarations().all(|declaration| match declaration.kind {
                DeclarationKind::Defined(descriptor) => !has(descriptor, "set") && !has(descriptor, "writable"),
                DeclarationKind::Member(member) => matches!(member.kind, ClassMemberKind::Getter(_)),
                DeclarationKind::Property(property) => property.kind == PropertyKind::Getter,
                DeclarationKind::EnumMember(..) => true,
                _ => false,
            })
    }

    /// `None` for a computed key that is no dotted name.
    pub fn member_key(&self, key: PropertyKey<'a>, scope: &'a crate::bind::Scope<'a>) -> Option<Key<'a>> {
        Some(match key.kind {
            KeyKind::Number => Key::Number,
            KeyKind::Computed(name) => {
                let path = self.list(&scope.file.parsed.expr(name).dotted_name()?);
                let written = self.make(Type::Name(self.arena.alloc(Name {
                    module: None,
                    path,
                    arguments: &[],
                    is_typeof: true,
                })));
                Key::Computed(scope.innermost(name.span.start).close(written))
            }
            _ => Key::Text,
        })
    }

    pub fn all_members(&self, ty: Ty<'a>) -> Option<Members<'a>> {
        let mut found = Members::new();
        self.collect(ty, Query::All, &mut found).then_some(found)
    }

    /// A property of a type that is no union. Overloads, and the parts of an intersection, come as one.
    pub fn property(&self, ty: Ty<'a>, name: &str) -> Option<Member<'a>> {
        self.property_for(ty, ty, name)
    }

    pub(super) fn property_for(&self, ty: Ty<'a>, receiver: Ty<'a>, name: &str) -> Option<Member<'a>> {
        let mut found = Members::new();
        self.collect_for(ty, receiver, Query::Name(name), &mut found);
        if found.len() > 1 {
            found.retain(|member| member.kind != MemberKind::Setter);
        }
        let first = *found.first()?;
        let ty = match &found[..] {
            [only] => only.ty,
            all if all.iter().all(|it| it.kind == MemberKind::Method) => self.object(
                &all.iter().map(|it| Member { kind: MemberKind::Call, optional: false, ..*it }).collect::<Members>(),
            ),
            all => self.intersection(&all.iter().map(|it| it.ty).collect::<Types>()),
        };
        Some(Member { ty, optional: found.iter().all(|it| it.optional), ..first })
    }

    /// The type that reading a property gives. `None` if there is none, or it cannot be seen.
    pub fn property_type(&self, object: Ty<'a>, name: &str) -> Option<Ty<'a>> {
        let of_one = |object: Ty<'a>| {
            let apparent = self.apparent(object);
            if apparent.is_any() {
                return Some(apparent);
            }
            if matches!(apparent, Type::Union(_)) {
                return self.step(|| self.property_type(apparent, name))?;
            }
            match self.property(object, name) {
                Some(member) => Some(if member.optional { self.or_undefined(member.ty) } else { member.ty }),
                None if self.lacks(object, name) => self
                    .index_type(object, name.parse::<f64>().is_ok())
                    .or_else(|| Some(self.property(self.global_type("Object", &[]), name)?.ty)),
                None => name.parse::<f64>().ok().and_then(|_| self.index_type(object, true)),
            }
        };
        match &self.alternatives(object)[..] {
            [only] => of_one(only),
            all => Some(self.union(&all.iter().map(|it| of_one(it)).collect::<Option<Types>>()?)),
        }
    }

    /// Whether it is sure that the type has no such property.
    pub fn lacks(&self, ty: Ty<'a>, name: &str) -> bool {
        let mut found = Members::new();
        self.collect(ty, Query::Name(name), &mut found) && found.is_empty()
    }

    pub(super) fn index_type(&self, object: Ty<'a>, is_number: bool) -> Option<Ty<'a>> {
        let mut found = Members::new();
        self.collect(object, Query::Kind(MemberKind::Index), &mut found);
        if found.iter().any(|it| matches!(it.key, Key::Index(key) if matches!(self.structure(key), Type::Template(_))))
        {
            self.doubt(Doubt::Complex);
        }
        let keyed = |wanted| {
            found.iter().find(|it| matches!(it.key, Key::Index(key) if self.alternatives(key).iter().any(|key| self.structure(key).is(wanted))))
        };
        Some(keyed(Keyword::Number).filter(|_| is_number).or_else(|| keyed(Keyword::String))?.ty)
    }

    /// `object[key]`, for a key that is no union.
    pub(super) fn keyed_type(&self, object: Ty<'a>, key: Ty<'a>) -> Option<Ty<'a>> {
        if let Some((name, _)) = self.key_name(key) {
            return self.property_type(object, name);
        }
        let is_number = match self.primitive_of(self.structure(key)) {
            Some(Keyword::String) => false,
            Some(Keyword::Number) => true,
            _ => self.structure(key).is_any().then_some(true)?,
        };
        let of_one = |object: Ty<'a>| {
            if self.structure(object).is_any() { Some(object) } else { self.index_type(object, is_number) }
        };
        Some(self.union(&self.alternatives(object).into_iter().map(of_one).collect::<Option<Types>>()?))
    }

    /// `None` if they cannot all be seen.
    pub fn signatures(&self, ty: Ty<'a>, kind: MemberKind) -> Option<SmallVec<[&'a Signature<'a>; 2]>> {
        let mut found = Members::new();
        self.collect(ty, Query::Kind(kind), &mut found).then_some(())?;
        found
            .iter()
            .map(|member| if let Type::Function(signature) = *self.expand(member.ty) { Some(signature) } else { None })
            .collect()
    }

    pub fn is_constructor(&self, ty: Ty<'a>) -> bool {
        let mut found = Members::new();
        self.collect(ty, Query::Kind(MemberKind::Construct), &mut found);
        !found.is_empty()
    }

    /// What a class extends, as a value.
    pub fn base_value(&self, class: &ClassShape<'a>) -> Option<Ty<'a>> {
        let base = class.scope.file.parsed.expr(class.node?.extends?);
        (!matches!(base.kind, ExprKind::Null))
            .then(|| self.expression(base, class.scope.parent.unwrap_or(class.scope), Context::default()))
    }

    /// The type arguments of a base class, from `extends` or `@extends`.
    pub fn base_arguments(&self, class: &ClassShape<'a>) -> &'a [Ty<'a>] {
        match class.scope.file.doc_type(class.doc, TagKind::Extends).map(|ty| self.expand(class.scope.close(ty))) {
            Some(Type::Named(named)) if !named.arguments.is_empty() => named.arguments,
            _ => self.arena.alloc_slice_fill_iter(
                class.node.map_or(&[][..], |node| node.extends_arguments).iter().map(|ty| class.scope.close(ty)),
            ),
        }
    }

    pub fn base_instance(&self, class: &ClassShape<'a>) -> Option<Ty<'a>> {
        let (base, arguments) = (self.base_value(class)?, self.base_arguments(class));
        let any = keyword(Keyword::Any);
        Some(match (self.structure(base), self.expand(base)) {
            (Type::Entity(symbol), _) if let Some(shape) = symbol.class() => {
                self.make(Type::Instance(symbol, self.complete_arguments(shape.scope, arguments, any)))
            }
            (structure, _) if structure.is_any() => structure,
            (structure, Type::Named(name))
                if name.is_typeof && (structure.is_opaque() || matches!(name.root, Root::Global(_))) =>
            {
                self.named(Named { is_typeof: false, arguments, ..**name })
            }
            _ => match self.signatures(base, MemberKind::Construct).as_deref() {
                Some([first, ..]) => self.instantiate(
                    first.result,
                    Mapping::new(first.type_params, self.padded(first.type_params, arguments, any)),
                ),
                _ => self.global_type("InstanceType", &[base]),
            },
        })
    }
}
