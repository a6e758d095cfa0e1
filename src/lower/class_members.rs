//! The members of a class.

use super::Lowerer;
use super::comments::Subject;
use super::functions::{Owner, Style};
use super::naming::Path;
use super::output::Level;
use super::value_types::assigned_function;
use super::written::Within;
use crate::base::model::GapKind;
use crate::base::{Meaning, Span};
use crate::bind::{AssignedIn, ClassShape, Declaration, DeclarationKind as Bound, Origin, Scope, Symbol};
use crate::jsdoc::{Tag, TagKind};
use crate::syntax::ast::{ClassMember, ClassMemberKind, Ident, KeyKind, Modifiers, Property, PropertyKind};
use crate::syntax::types::TypeNode;
use crate::types::Key;

#[derive(Clone, Copy)]
enum Item<'a> {
    Member(&'a Symbol<'a>, bool),
    Constructor,
    Index(&'a ClassMember<'a>),
}

/// How a member's name is written.
enum MemberKey<'a> {
    Known { key: Key<'a>, is_number: bool },
    Computed(Path<'a>),
}

impl<'a> Lowerer<'_, 'a> {
    /// With `@abstract`, if that counts.
    pub(super) fn modifiers(&self, member: &'a Symbol<'a>) -> Modifiers {
        let modifiers = member.modifiers();
        let is_abstract = self.options.jsdoc.abstract_tag && modifiers.contains(Modifiers::ABSTRACT_TAG);
        if is_abstract { modifiers | Modifiers::ABSTRACT } else { modifiers }
    }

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
        let outer_class = self.here.class;
        let has_heritage = class.node.is_some_and(|node| node.extends.is_some() || !node.implements.is_empty())
            || class.doc.is_some_and(|doc| doc.has(TagKind::Implements));
        for (_, item) in items {
            self.here.class = matches!(item, Item::Member(_, false)).then_some(symbol);
            match item {
                Item::Member(member, is_static) => {
                    self.here.may_override = has_heritage.then_some((member, class));
                    self.class_member(member, class, is_static);
                    self.here.may_override = None;
                }
                Item::Constructor => self.constructor(class, class_origin),
                Item::Index(member) => self.index_signature(class, member),
            }
        }
        self.here.class = outer_class;
    }

    fn constructor(&mut self, class: &'a ClassShape<'a>, class_origin: Origin<'a>) {
        let Some(context) = class.constructors.last().and_then(|scope| scope.context()) else { return };
        let at = context.function.host.get();
        let member = class.node.and_then(|node| node.members.iter().find(|member| member.start == at));
        let modifiers =
            member.map_or(Modifiers::empty(), |member| member.modifiers | self.file.doc_modifiers(context.doc));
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
        self.overloads(subject, class.constructors, |this, subject, overload| {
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
                        this.overload(overload, Style::Constructor, Owner { name, is_expression: false })
                    }
                },
            );
        });
    }

    fn index_signature(&mut self, class: &'a ClassShape<'a>, member: &'a ClassMember<'a>) {
        let ClassMemberKind::Index { key, value } = member.kind else { return };
        let origin = Origin { file: Some(self.file), at: member.start, name_at: member.key.span.start, tag: None };
        if self.is_stripped(origin) {
            return;
        }
        let within = Within::of(class.scope);
        let name = |this: &mut Self| {
            this.index_key(member.key.name, key, within);
            true
        };
        self.member_declaration(Subject::new("index", member.key.name, origin), member.modifiers, name, |this| {
            this.push(": ");
            this.checked(GapKind::Property, member.key.ident(), |this| this.written_type(value, within, Level::Any));
        });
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
        self.here.parents.push(subject.name);
        rest(self);
        self.here.parents.pop();
        self.note_type(slot, start);
        self.push(";");
    }

    fn class_member(&mut self, member: &'a Symbol<'a>, class: &'a ClassShape<'a>, is_static: bool) {
        let Some(first) = member.declaration(Meaning::Value).filter(|it| !matches!(it.key.kind, KeyKind::Private))
        else {
            return;
        };
        let is_overloaded = matches!(first.kind, Bound::Member(it) if it.function().is_some())
            && member.declarations().nth(1).is_some();
        let is_stripped = !is_overloaded && member.declarations().any(|it| self.is_stripped(it.origin()));
        if is_stripped && !self.requires_unreleased(member, class) {
            return;
        }
        let Some((name, key)) = self.member_key(first).filter(|(name, _)| *name != "constructor" || is_static) else {
            return;
        };
        let (mut modifiers, site) = (self.modifiers(member), self.site(first, name));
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
        let write_key = |this: &mut Self| this.write_key(&key);
        let is_inherited =
            || class.node.is_some_and(|it| it.extends.is_some()) && matches!(self.ask().inherited(member), Ok(Some(_)));
        if is_private && matches!(first.kind, Bound::Assigned(..)) && !is_static && is_inherited() {
            return;
        }
        if is_private {
            return self.member_declaration(subject, modifiers - Modifiers::ACCESSOR, write_key, |_| {});
        }
        let has_members = member.member_list().next().is_some();
        let scopes = match first.kind {
            Bound::Member(&ClassMember { kind: ClassMemberKind::Getter(_) | ClassMemberKind::Setter(_), .. }) => {
                return self.accessors(member, subject, modifiers, &key);
            }
            _ if has_members => Default::default(),
            Bound::Member(&ClassMember { kind: ClassMemberKind::Method(_), .. }) => member.function_scopes(),
            Bound::Assigned(_, AssignedIn::Outside)
            | Bound::Property(Property { kind: PropertyKind::Method | PropertyKind::Value, .. }) => {
                assigned_function(member, first).into_iter().collect()
            }
            _ => Default::default(),
        };
        if scopes.first().is_some_and(|scope| self.type_tag(scope).is_none()) {
            return self.overloads(Subject { kind: "method", ..subject }, &scopes, |this, subject, overload| {
                this.member_declaration(subject, modifiers - Modifiers::READONLY, write_key, |this| {
                    this.overload(overload, Style::Method, Owner::of(site, first))
                });
            });
        }
        if matches!(first.kind, Bound::Assigned(..)) {
            // tsc leaves `this[key] =` out altogether, so it is not worth a warning.
            let is_dispensable = matches!(key, MemberKey::Computed(_)) && self.ask().value(member).peeled().1.is_some();
            if is_dispensable || (!is_static && self.is_left_to_base(member, class, site)) {
                return;
            }
        }
        modifiers.set(Modifiers::READONLY, member.is_readonly());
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
    fn member_key(&mut self, declaration: &'a Declaration<'a>) -> Option<(&'a str, MemberKey<'a>)> {
        let (key, scope) = (&declaration.key, declaration.scope.innermost(declaration.key.span.start));
        let KeyKind::Computed(value) = key.kind else {
            let is_number = matches!(key.kind, KeyKind::Number);
            return Some((key.name, MemberKey::Known { key: Key::Text(key.name), is_number }));
        };
        let names = self.file.parsed.expr(value).dotted_name();
        if let Some(&["Symbol", name]) = names.as_deref()
            && scope.symbol("Symbol", Meaning::Value).is_none()
        {
            return Some((key.name, MemberKey::Known { key: Key::WellKnown(name), is_number: false }));
        }
        let known = match self.ask().key(key, scope) {
            Ok(Some(Key::Text(name))) => {
                let is_number = !name.is_empty() && name.parse::<u32>().is_ok_and(|it| it.to_string() == name);
                return Some((name, MemberKey::Known { key: Key::Text(name), is_number }));
            }
            // A declared `[key]` whose type is any string or symbol gives the class an index signature.
            Ok(None) if !matches!(declaration.kind, Bound::Member(_)) => return None,
            Ok(known) => known,
            // As written, it means to a consumer what it does here.
            Err(_) => None,
        };
        let as_written = names.and_then(|names| self.value_name(&names, scope)).map(MemberKey::Computed);
        Some((key.name, as_written.or_else(|| Some(MemberKey::Known { key: known?, is_number: false }))?))
    }

    fn write_key(&mut self, key: &MemberKey<'a>) -> bool {
        match key {
            &MemberKey::Known { key, is_number } => self.key(key, is_number),
            MemberKey::Computed(path) => {
                self.computed_key(path.clone());
                true
            }
        }
    }

    fn accessors(&mut self, member: &'a Symbol<'a>, subject: Subject<'a>, modifiers: Modifiers, key: &MemberKey<'a>) {
        let accessors = member.declarations().filter_map(|declaration| match declaration.kind {
            Bound::Member(&ClassMember { kind: ClassMemberKind::Getter(it) | ClassMemberKind::Setter(it), .. }) => {
                Some((declaration, declaration.scope.function(it)))
            }
            _ => None,
        });
        for (declaration, scope) in accessors.clone() {
            if self.is_stripped(declaration.origin()) {
                continue;
            }
            let (param, site) =
                (scope.head().params.first().and_then(|it| it.node), self.site(declaration, subject.name));
            let kind = if param.is_some() { "setter" } else { "getter" };
            let subject = Subject { kind, origin: declaration.origin(), ..subject };
            let mut scopes = [scope].into_iter().chain(accessors.clone().map(|(_, other)| other));
            let written = scopes.find_map(|scope| Some((accessor_type(scope)?, scope)));
            let access = member.modifiers_on(declaration) & (Modifiers::PRIVATE | Modifiers::PROTECTED);
            self.member_declaration(
                subject,
                (modifiers - Modifiers::READONLY) | access,
                |this| this.write_key(key),
                |this| {
                    let name = param.map_or(")", |it| it.pattern.name().map_or("value", |name| name.text));
                    this.model.text.extend(["(", name, ": "]);
                    this.checked(GapKind::Result, site, |this| match written {
                        Some((node, scope)) => this.written_type(node, Within::of(scope), Level::Any),
                        None => this.ty(this.ask().value(member), Level::Any),
                    });
                    this.push(if param.is_some() { ")" } else { "" });
                },
            );
        }
    }
}

/// The type that is written on a getter or a setter.
fn accessor_type<'a>(accessor: &'a Scope<'a>) -> Option<&'a TypeNode<'a>> {
    let head = accessor.head();
    head.params
        .first()
        .filter(|param| param.node.is_some())
        .map_or(head.result, |param| param.written)
        .or(head.type_tag)
}
