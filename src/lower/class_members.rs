//! The members of a class.

use super::functions::{Owner, Style};
use super::*;
use crate::bind::{ClassShape, Place as Where, This};
use crate::base::Stuck;
use crate::jsdoc::Tag;
use crate::syntax::ast::{ClassMember, ClassMemberKind, KeyKind, Modifiers, PropertyKind};
use crate::types::{Key, Type};

#[derive(Clone, Copy)]
enum Item<'a> {
    Member(&'a Symbol<'a>, bool),
    Constructor,
    Index(&'a ClassMember<'a>),
}

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn class_members(
        &mut self,
        symbol: &'a Symbol<'a>,
        class: &'a ClassShape<'a>,
        in_namespace: &[&'a Symbol<'a>],
        class_origin: Origin<'a>,
    ) {
        let position = |member: &Symbol| member.declaration(Meaning::Value).map_or(0, |it| it.at);
        let is_own = |member: &&'a Symbol<'a>| {
            member.declarations().any(|it| it.modifiers.contains(Modifiers::STATIC))
                && !in_namespace.iter().any(|other| other.is(member))
        };
        let mut items: Vec<(u32, Item)> =
            class.instance.iter().map(|member| (position(member), Item::Member(member, false))).collect();
        items.extend(symbol.member_list().filter(is_own).map(|member| (position(member), Item::Member(member, true))));
        items.extend(
            class
                .constructors
                .first()
                .and_then(|scope| scope.context())
                .map(|context| (context.function.span.start, Item::Constructor)),
        );
        let members = class.node.map_or(&[][..], |node| node.members);
        items.extend(
            members
                .iter()
                .filter(|it| matches!(it.kind, ClassMemberKind::Index { .. }))
                .map(|it| (it.start, Item::Index(it))),
        );
        items.sort_by_key(|item| item.0);
        if members.iter().any(|member| matches!(member.key.kind, KeyKind::Private)) {
            self.new_line();
            self.push("#private;");
        }
        let (outer_class, type_params) = (self.place.class, self.place.type_params.clone());
        let has_heritage = class.node.is_some_and(|node| node.extends.is_some() || !node.implements.is_empty())
            || class.doc.is_some_and(|doc| doc.has(TagKind::Implements));
        for (_, item) in items {
            let is_static = matches!(item, Item::Member(_, true));
            self.place.class = matches!(item, Item::Member(_, false)).then_some(symbol);
            if is_static {
                self.place.type_params.truncate(type_params.len() - class.scope.type_params.len());
            }
            match item {
                Item::Member(member, _) => {
                    self.place.may_override = has_heritage.then_some((member, class));
                    self.class_member(member, class, is_static);
                    self.place.may_override = None;
                }
                Item::Constructor => self.constructor(class, class_origin),
                Item::Index(member) => self.index_signature(class, member),
            }
            if is_static {
                self.place.type_params.clone_from(&type_params);
            }
        }
        self.place.class = outer_class;
    }

    fn constructor(&mut self, class: &'a ClassShape<'a>, class_origin: Origin<'a>) {
        let Some(context) = class.constructors.last().and_then(|scope| scope.context()) else { return };
        let at = context.function.host.get();
        let member = class.node.and_then(|node| node.members.iter().find(|member| member.start == at));
        let modifiers =
            member.map_or(Modifiers::empty(), |member| member.modifiers | self.checker.doc_modifiers(context.doc));
        let origin = member.map_or(class_origin, |member| Origin {
            file: Some(self.file),
            at,
            name_at: member.key.span.start,
            tag: None,
        });
        let subject = Subject {
            is_private: modifiers.contains(Modifiers::PRIVATE),
            ..Subject::new("constructor", "constructor", origin)
        };
        let name = Ident { text: "constructor", span: Span::new(origin.name_at, origin.name_at + 1) };
        if class.constructors.len() == 1 && member.is_some() && self.is_stripped(origin) {
            return;
        }
        let mut is_first = true;
        self.overloads(subject, class.constructors, |this, subject, signature, function| {
            if subject.is_private && !std::mem::take(&mut is_first) {
                return;
            }
            this.member_declaration(
                subject,
                modifiers - Modifiers::READONLY - Modifiers::ABSTRACT,
                |this| {
                    this.push("constructor");
                    true
                },
                |this| {
                    if subject.is_private {
                        this.push("()")
                    } else {
                        this.signature(signature, Style::Constructor, Some(Owner { name, function }))
                    }
                },
            );
        });
    }

    fn index_signature(&mut self, class: &'a ClassShape<'a>, member: &'a ClassMember<'a>) {
        let ClassMemberKind::Index { key, value } = member.kind else { return };
        let origin = Origin { file: Some(self.file), at: member.start, name_at: member.key.span.start, tag: None };
        if !self.is_stripped(origin) {
            self.member_declaration(
                Subject::new("index", member.key.name, origin),
                member.modifiers,
                |this| this.key(member.key.name, Key::Index(class.scope.close(key))),
                |this| {
                    this.annotation(GapKind::Property, member.key.ident(), |_| class.scope.close(value));
                },
            );
        }
    }

    /// One line of a class. Nothing is written if `name` answers `false`.
    fn member_declaration(
        &mut self,
        subject: Subject<'a>,
        modifiers: Modifiers,
        name: impl FnOnce(&mut Self) -> bool,
        rest: impl FnOnce(&mut Self),
    ) {
        const WORDS: [(Modifiers, &str); 6] = [
            (Modifiers::PRIVATE, "private "),
            (Modifiers::PROTECTED, "protected "),
            (Modifiers::STATIC, "static "),
            (Modifiers::ABSTRACT, "abstract "),
            (Modifiers::READONLY, "readonly "),
            (Modifiers::ACCESSOR, "accessor "),
        ];
        let checkpoint = self.checkpoint();
        self.new_line();
        let slot = self.document(subject);
        self.origin(subject.origin);
        let clashing = if modifiers.contains(Modifiers::PRIVATE) {
            Modifiers::PROTECTED | Modifiers::ABSTRACT
        } else if modifiers.contains(Modifiers::STATIC) {
            Modifiers::ABSTRACT
        } else {
            Modifiers::empty()
        };
        self.model.text.extend(
            WORDS.iter().filter(|(modifier, _)| (modifiers - clashing).contains(*modifier)).map(|(_, word)| *word),
        );
        self.push(match subject.kind {
            "getter" => "get ",
            "setter" => "set ",
            _ => "",
        });
        self.origin(subject.origin);
        if !name(self) {
            return self.roll_back(checkpoint);
        }
        self.push(if modifiers.contains(Modifiers::OPTIONAL) { "?" } else { "" });
        let start = self.position();
        self.place.parents.push(subject.name);
        rest(self);
        self.place.parents.pop();
        self.note_type(slot, start);
        self.push(";");
    }

    fn class_member(&mut self, member: &'a Symbol<'a>, class: &'a ClassShape<'a>, is_static: bool) {
        let checker = self.checker;
        let Some(first) = member.declaration(Meaning::Value).filter(|it| !matches!(it.key.kind, KeyKind::Private))
        else {
            return;
        };
        let is_overloaded = matches!(first.kind, Bound::Member(it) if it.function().is_some())
            && member.declarations().nth(1).is_some();
        if !is_overloaded && member.declarations().any(|it| self.is_stripped(it.origin())) {
            return;
        }
        let Some((name, key)) = self.member_key(first).filter(|(name, _)| *name != "constructor" || is_static) else {
            return;
        };
        let (mut modifiers, site) = (checker.member_modifiers(member), self.site(first, name));
        let is_private = modifiers.contains(Modifiers::PRIVATE);
        let origin = Origin {
            name_at: first.key.span.start,
            tag: self.parameter_tag(first),
            ..self.documented(member, first).origin()
        };
        let subject = Subject {
            is_private,
            base: self.inherited_doc(member, class, is_static),
            ..Subject::new("property", name, origin)
        };
        let write_key = |this: &mut Self| this.key(name, key);
        let is_inherited = || checker.quietly(|| checker.property(checker.base_instance(class)?, name)).is_some();
        if is_private && matches!(first.kind, Bound::Assigned(..)) && !is_static && is_inherited() {
            return;
        }
        if is_private {
            return self.member_declaration(subject, modifiers - Modifiers::ACCESSOR, write_key, |_| {});
        }
        let this = member.parent.map_or(This::Any, if is_static { This::Static } else { This::Instance });
        let scopes = match first.kind {
            Bound::Member(&ClassMember { kind: ClassMemberKind::Getter(_) | ClassMemberKind::Setter(_), .. }) => {
                return self.accessors(member, subject, modifiers, key, this);
            }
            Bound::Member(&ClassMember { kind: ClassMemberKind::Method(_), .. })
                if member.member_list().next().is_none() =>
            {
                checker.function_scopes(member, this)
            }
            Bound::Assigned(_, Where::Outside)
            | Bound::Property(crate::syntax::ast::Property {
                kind: PropertyKind::Method | PropertyKind::Value, ..
            }) if checker.annotation(first).is_none() && member.member_list().next().is_none() => first
                .function()
                .and_then(|function| checker.assigned_function(member, first, function))
                .into_iter()
                .collect(),
            _ => Default::default(),
        };
        if scopes.first().is_some_and(|scope| checker.type_tag(scope).is_none()) {
            return self.overloads(
                Subject { kind: "method", ..subject },
                &scopes,
                |this, subject, signature, function| {
                    this.member_declaration(subject, modifiers - Modifiers::READONLY, write_key, |this| {
                        this.signature(signature, Style::Method, Some(Owner { name: site, function }))
                    });
                },
            );
        }
        // tsc leaves `this[key] =` out altogether, so it is not worth a warning.
        let is_dispensable = matches!(key, Key::Computed(_))
            && matches!(first.kind, Bound::Assigned(..))
            && self.doubt_about(member).is_some();
        if is_dispensable
            || (!is_static && matches!(first.kind, Bound::Assigned(..)) && self.is_left_to_base(member, class, site))
        {
            return;
        }
        modifiers.set(Modifiers::READONLY, checker.is_readonly(member));
        self.member_declaration(
            Subject { initializer: self.initializer(first), ..subject },
            modifiers,
            write_key,
            |this| {
                this.value_type(
                    member,
                    first,
                    GapKind::Property,
                    site,
                    modifiers.contains(Modifiers::READONLY) && !modifiers.contains(Modifiers::OPTIONAL),
                );
            },
        );
    }

    /// A parameter property with no comment of its own is described by the constructor's `@param`.
    fn parameter_tag(&self, declaration: &Declaration<'a>) -> Option<&'a Tag<'a>> {
        let is_bare =
            matches!(declaration.kind, Bound::Parameter(_)) && self.file.docs_before(declaration.at).next().is_none();
        let doc =
            self.file.docs_before(is_bare.then(|| declaration.scope.context())??.function.host.get()).next_back()?;
        doc.tags.iter().find(|tag| tag.kind == TagKind::Param && tag.name.of(self.file.text) == declaration.key.name)
    }

    /// `None` for a computed key that TypeScript leaves out too.
    fn member_key(&mut self, declaration: &'a Declaration<'a>) -> Option<(&'a str, Key<'a>)> {
        let (checker, key) = (self.checker, declaration.key);
        let KeyKind::Computed(value) = key.kind else {
            return Some((key.name, checker.member_key(key, declaration.scope)?));
        };
        let named = checker.quietly(|| checker.computed_key(key, self.file.parsed.expr(value), declaration.scope)).ok();
        // A declared `[key]` whose type is any string or symbol gives the class an index signature.
        let is_declared = matches!(declaration.kind, Bound::Member(_));
        named.or_else(|| Some((key.name, checker.member_key(key, declaration.scope).filter(|_| is_declared)?)))
    }

    /// Whether `this.a = b` only sets a property that a base class declares.
    fn is_left_to_base(&mut self, member: &'a Symbol<'a>, class: &'a ClassShape<'a>, site: Ident<'a>) -> bool {
        let checker = self.checker;
        let Some(base) = checker.quietly(|| checker.base_instance(class)) else { return false };
        let is_late = member
            .declarations()
            .all(|it| matches!(it.kind, Bound::Assigned(_, Where::Method)) && checker.annotation(it).is_none());
        if let Some(inherited) = checker.quietly(|| checker.property(base, member.name)) {
            // A property cannot take the place of a method, an accessor or a private member.
            let is_fixed = inherited.kind != crate::types::MemberKind::Property
                || checker.quietly(|| checker.inherited_member(base, member.name)).is_some_and(|it| {
                    checker.member_modifiers(it).contains(Modifiers::PRIVATE)
                        || it.declarations().any(|it| matches!(it.kind, Bound::Member(own) if own.function().is_some()))
                });
            if is_late || is_fixed {
                return true;
            }
            let doubt = self.doubt_about(member);
            self.checked(GapKind::Property, site, |_| _ = doubt.inspect(|&doubt| checker.doubt(doubt)));
            return doubt.is_some();
        }
        let mut is_unsure = false;
        if is_late {
            self.checked(GapKind::Property, site, |_| {
                let (_, doubt) = checker.apart(|| checker.inherited_type(member));
                is_unsure = doubt.inspect(|&doubt| checker.doubt(doubt)).is_some();
            });
        }
        is_unsure
    }

    fn doubt_about(&self, member: &'a Symbol<'a>) -> Option<Stuck> {
        self.checker.apart(|| self.checker.force(self.checker.type_of(member))).1
    }

    /// Whether the member being written may have to fit one that it inherits or implements, which a guess may not.
    pub(super) fn must_fit_base(&self) -> bool {
        let Some((member, class)) = self.place.may_override else { return false };
        let checker = self.checker;
        let implements = class.node.is_some_and(|node| !node.implements.is_empty())
            || class.doc.is_some_and(|doc| doc.has(TagKind::Implements));
        // A property that is named as a private one is rarely shared with a base.
        let is_own = (member.name.starts_with('_') || member.name.ends_with('_'))
            && !member.declarations().any(|it| matches!(it.kind, Bound::Member(own) if own.function().is_some()));
        let in_base =
            |base| checker.property(base, member.name).is_some() || !(is_own || checker.lacks(base, member.name));
        implements
            || checker.member_modifiers(member).contains(Modifiers::OVERRIDE)
            || checker.quietly(|| checker.base_instance(class).is_some_and(in_base))
    }

    /// The member of a base class in this file whose doc `@inheritdoc` takes.
    fn inherited_doc(
        &self,
        member: &'a Symbol<'a>,
        mut class: &'a ClassShape<'a>,
        is_static: bool,
    ) -> Option<Origin<'a>> {
        let inherits = |member: &'a Symbol<'a>| {
            let comments = &self.file.parsed.comments;
            member.declarations().any(|it| {
                comments.before(it.at).any(|index| {
                    comments.text(index).contains("@inherit")
                        && self.file.doc(index).is_some_and(|doc| doc.has(TagKind::InheritDoc))
                })
            })
        };
        class.node?.extends.filter(|_| inherits(member))?;
        for _ in 0..100 {
            let Type::Entity(base) =
                *self.checker.quietly(|| Some(self.checker.structure(self.checker.base_value(class)?)))?
            else {
                return None;
            };
            class = base.class().filter(|_| base.scope.file.is(self.file))?;
            if let Some(found) = if is_static { base.member(member.name) } else { class.instance.get(member.name) }
                .filter(|found| !inherits(found))
            {
                return Some(self.documented(found, found.declarations().next()?).origin());
            }
        }
        None
    }

    fn accessors(
        &mut self,
        member: &'a Symbol<'a>,
        subject: Subject<'a>,
        modifiers: Modifiers,
        key: Key<'a>,
        this: This<'a>,
    ) {
        let checker = self.checker;
        for declaration in member.declarations() {
            let Bound::Member(&ClassMember {
                kind: ClassMemberKind::Getter(function) | ClassMemberKind::Setter(function),
                ..
            }) = declaration.kind
            else {
                continue;
            };
            if self.is_stripped(declaration.origin()) {
                continue;
            }
            let (scope, is_setter, site) = (
                declaration.scope.function(function, this, None),
                !function.params.is_empty(),
                self.site(declaration, subject.name),
            );
            let subject =
                Subject { kind: if is_setter { "setter" } else { "getter" }, origin: declaration.origin(), ..subject };
            self.member_declaration(
                subject,
                modifiers - Modifiers::READONLY,
                |this| this.key(subject.name, key),
                |this| {
                    let name =
                        function.params.first().map_or("", |it| it.pattern.name().map_or("value", |name| name.text));
                    this.model.text.extend(["(", name, if is_setter { "" } else { ")" }]);
                    let own = if is_setter { checker.written_parameter(scope, 0) } else { None };
                    this.annotation(GapKind::Result, site, |checker| own.unwrap_or_else(|| checker.type_of(member)));
                    this.push(if is_setter { ")" } else { "" });
                },
            );
        }
    }
}
