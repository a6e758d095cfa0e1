//! Object types and their members.

use crate::base::names::{write_name, write_string};
use crate::base::{Meaning, Stuck};
use crate::bind::{File, Origin, Symbol};
use crate::lower::Lowerer;
use crate::lower::comments::Subject;
use crate::lower::functions::Style;
use crate::lower::naming::{Path, Start};
use crate::lower::output::Level;
use crate::types::{
    Declared, Flags, Index, Key, Kind, Property, PropertyFlags, Shape, Signature, SignatureFlags, Type,
};

pub(super) fn is_same_origin(a: Origin, b: Origin) -> bool {
    a.at == b.at && a.name_at == b.name_at && a.file.zip(b.file).is_some_and(|(a, b)| a.is(b))
}

fn is_listed(property: &Property) -> bool {
    !property.is(PropertyFlags::PROTOTYPE)
}

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn object(&mut self, ty: Type<'a>, level: Level) {
        let shape = match self.ask().shape(ty) {
            Ok(shape) => shape,
            Err(stuck) => return self.give_up(None, stuck, level),
        };
        if let Some(owner) = shape.properties.iter().find_map(|it| self.unreached_symbol(it.key))
            && self.through_export(ty, Some(owner), level)
        {
            return;
        }
        let has_members = shape.properties.iter().any(|it| is_listed(it)) || !shape.indexes.is_empty();
        match (shape.calls, shape.constructs, has_members) {
            (&[only], [], false) => self.function_type(only, "", level),
            ([], &[only], false) => self.constructor_type(only, level),
            (_, constructs, _) if constructs.iter().any(|it| it.is(SignatureFlags::ABSTRACT)) => {
                self.abstract_class(shape, level)
            }
            _ => self.object_block(|this| this.members(shape, &[])),
        }
    }

    /// The constant of a symbol key that has no name here.
    fn unreached_symbol(&mut self, key: Key<'a>) -> Option<&'a Symbol<'a>> {
        let Key::Symbol(ty) = key else { return None };
        let Kind::UniqueSymbol(unique) = ty.kind else { return None };
        unique.owner.filter(|_| self.value_path(ty).is_none())
    }

    fn function_type(&mut self, signature: &'a Signature<'a>, lead: &str, level: Level) {
        self.parenthesized(level > Level::Any, |this| {
            this.push(lead);
            this.inferred_signature(signature, Style::Arrow);
        });
    }

    fn constructor_type(&mut self, signature: &'a Signature<'a>, level: Level) {
        self.function_type(
            signature,
            if signature.is(SignatureFlags::ABSTRACT) { "abstract new " } else { "new " },
            level,
        );
    }

    /// A member cannot be an abstract constructor.
    fn abstract_class(&mut self, shape: &'a Shape<'a>, level: Level) {
        self.parenthesized(level > Level::Intersection, |this| {
            this.separated(shape.constructs, " & ", |this, it| this.constructor_type(it, Level::Intersection));
            this.push(" & ");
            let rest = Shape::new(this.arena, shape.properties, shape.calls, &[], shape.indexes);
            this.object_block(|this| this.members(rest, &[]));
        });
    }

    /// A line for each member, but for those that come from one of `bases`.
    pub(super) fn members(&mut self, shape: &'a Shape<'a>, bases: &[&'a Shape<'a>]) {
        for (signatures, lead) in [(shape.calls, ""), (shape.constructs, "new ")] {
            let inherited = bases.iter().flat_map(|base| base.calls.iter().chain(base.constructs));
            for signature in signatures {
                if !inherited.clone().any(|it| is_same_origin(it.origin, signature.origin)) {
                    self.signature_member(signature, lead);
                }
            }
        }
        for index in shape.indexes {
            if !bases.iter().flat_map(|base| base.indexes).any(|it| is_same_origin(it.origin, index.origin)) {
                self.index_member(index);
            }
        }
        for property in shape.properties.iter().filter(|it| is_listed(it)) {
            let mut inherited = bases.iter().filter_map(|base| base.property(property.key));
            if !inherited.any(|it| is_same_origin(it.origin, property.origin)) {
                self.property(property);
            }
        }
    }

    /// One line of an object type. Nothing is written if `name` answers `false`.
    pub(in crate::lower) fn member_line(
        &mut self,
        subject: Subject<'a>,
        lead: &str,
        name: impl FnOnce(&mut Self) -> bool,
        rest: impl FnOnce(&mut Self),
    ) {
        if self.is_stripped(subject.origin) {
            return;
        }
        let checkpoint = self.checkpoint();
        self.new_line();
        // A lone signature's doc is the doc of whatever has it as its type.
        let is_lone =
            subject.kind == "call" && subject.origin.tag.is_none() && subject.origin.file.is_some_and(File::is_js);
        let slot = self.document(if is_lone { Subject { origin: Origin::default(), ..subject } } else { subject });
        self.origin(subject.origin);
        self.push(lead);
        self.origin(subject.origin);
        if !name(self) {
            self.roll_back(checkpoint);
            return self.note_stuck(Stuck::Unnameable);
        }
        let start = self.position();
        self.here.parents.push(subject.name);
        let watched = self.watch_member();
        rest(self);
        if let Some(watched) = watched {
            self.blame_member(subject.name, subject.origin, watched);
        }
        self.here.parents.pop();
        self.note_type(slot, start);
        self.push(";");
    }

    fn signature_member(&mut self, signature: &'a Signature<'a>, lead: &str) {
        let subject = Subject::new(if lead.is_empty() { "call" } else { "constructor" }, "", signature.origin);
        self.member_line(subject, lead, |_| true, |this| this.inferred_signature(signature, Style::Method));
    }

    fn index_member(&mut self, index: &Index<'a>) {
        let name = |this: &mut Self| {
            this.model.text.extend(["[", index.name, ": "]);
            this.ty(index.key, Level::Any);
            this.push("]");
            true
        };
        let lead = if index.is_readonly { "readonly " } else { "" };
        self.member_line(Subject::new("index", index.name, index.origin), lead, name, |this| {
            this.push(": ");
            this.ty(index.ty, Level::Any);
        });
    }

    pub(in crate::lower) fn property(&mut self, property: &'a Property<'a>) {
        // Members alone do not make a value of a class that has private ones.
        if property.is(PropertyFlags::NOT_PUBLIC) {
            return self.note_stuck(Stuck::Unnameable);
        }
        self.modified_property(property, "");
    }

    pub(super) fn private_member(&mut self, property: &'a Property<'a>) {
        let subject = Subject { is_private: true, ..Subject::new("property", key_name(property.key), property.origin) };
        self.member_line(subject, "private ", |this| this.key(property.key, false), |_| {});
    }

    /// `modifiers` are a class's, each with a space after it.
    pub(super) fn modified_property(&mut self, property: &'a Property<'a>, modifiers: &str) {
        if self.is_stripped(property.origin) {
            return;
        }
        let subject = |kind| Subject::new(kind, key_name(property.key), property.origin);
        let key = |this: &mut Self| this.key(property.key, property.is(PropertyFlags::NUMERIC));
        let mark = if property.is_optional() { "?" } else { "" };
        if let Some(signatures) = self.method_signatures(property) {
            for signature in signatures {
                let origin = if signatures.len() > 1 { signature.origin } else { property.origin };
                self.member_line(Subject { origin, ..subject("method") }, modifiers, key, |this| {
                    this.push(mark);
                    this.inferred_signature(signature, Style::Method);
                });
            }
            return;
        }
        let ask = self.ask();
        if let Some(write) = property.write.filter(|&it| mark.is_empty() && ask.force(it) != ask.force(property.ty)) {
            self.member_line(subject("getter"), &[modifiers, "get "].concat(), key, |this| {
                this.push("(): ");
                this.slot(property.ty, None, Level::Any);
            });
            return self.member_line(subject("setter"), &[modifiers, "set "].concat(), key, |this| {
                this.push("(value: ");
                this.slot(write, None, Level::Any);
                this.push(")");
            });
        }
        let lead = &[modifiers, if property.is(PropertyFlags::READONLY) { "readonly " } else { "" }].concat();
        let subject = Subject { initializer: self.initializer_of(property), ..subject("property") };
        self.member_line(subject, lead, key, |this| {
            this.model.text.extend([mark, ": "]);
            let omitted = property.is_optional().then(|| ask.missing());
            if this.takes_undefined(property.is_optional(), property.origin) {
                this.or_undefined(|this, level| this.slot(property.ty, omitted, level));
            } else {
                this.slot(property.ty, omitted, Level::Any);
            }
        });
    }

    /// An optional `@property` says so, as with tsc, so that consumers under `exactOptionalPropertyTypes` can pass what
    /// this project can.
    pub(in crate::lower) fn takes_undefined(&self, is_optional: bool, origin: Origin<'a>) -> bool {
        is_optional && origin.tag.is_some_and(|tag| !(tag.optional && self.options.exact_optional_property_types))
    }

    /// `None` if it is no method, or has become something that a method cannot say.
    fn method_signatures(&mut self, property: &'a Property<'a>) -> Option<&'a [&'a Signature<'a>]> {
        if !property.is(PropertyFlags::METHOD) || property.is(PropertyFlags::READONLY) {
            return None;
        }
        let ty = self.ask().force(property.ty);
        let mut present = ty.alternatives().iter().filter(|it| !(property.is_optional() && it.is(Flags::UNDEFINED)));
        let function = present.next().filter(|it| matches!(it.kind, Kind::Anonymous(_)) && present.next().is_none())?;
        let shape = self.ask().shape(*function).ok()?;
        let is_function = shape.properties.is_empty() && shape.constructs.is_empty() && !shape.calls.is_empty();
        is_function.then_some(shape.calls)
    }

    /// The text of an object literal's value, if anything will look at it.
    fn initializer_of(&self, property: &Property<'a>) -> Option<&'a str> {
        let (origin, options) = (property.origin, &self.options.jsdoc);
        if !(options.defaults || options.has_transform) || matches!(property.declared, Declared::Node(..)) {
            return None;
        }
        crate::syntax::property_value(&origin.file.filter(|_| origin.tag.is_none())?.parsed, origin.at, origin.name_at)
    }

    /// `false` if a computed key's name is out of reach.
    pub(in crate::lower) fn key(&mut self, key: Key<'a>, is_number: bool) -> bool {
        let path = match key {
            Key::Text(name) => {
                if is_number {
                    self.number_key(name)
                } else {
                    self.text_key(name)
                }
                return true;
            }
            Key::WellKnown(name) => Path::new(Start::Global("Symbol")).then(&[name]),
            Key::Symbol(ty) => self.value_path(ty).or_else(|| self.stand_in_key(ty)),
        };
        path.is_some_and(|path| {
            self.computed_key(path);
            true
        })
    }

    fn stand_in_key(&mut self, ty: Type<'a>) -> Option<Path<'a>> {
        let Kind::UniqueSymbol(unique) = ty.kind else { return None };
        // The file that has the symbol may ask for the property, and would not find it.
        if unique.owner.is_none_or(|owner| !owner.scope.file.is(self.file)) {
            self.note_stuck(Stuck::Unnameable);
        }
        Some(self.own_unique_symbol(ty, unique.name))
    }

    pub(in crate::lower) fn computed_key(&mut self, path: Path<'a>) {
        let path = self.as_expression(path);
        self.push("[");
        self.path(&path, Meaning::Value);
        self.push("]");
    }

    pub(in crate::lower) fn text_key(&mut self, name: &str) {
        if name == "new" || name == "constructor" {
            write_string(&mut self.model.text, name, '"');
        } else {
            write_name(&mut self.model.text, name);
        }
    }

    pub(in crate::lower) fn number_key(&mut self, name: &str) {
        self.model.text.extend(if name.starts_with('-') { ["[", name, "]"] } else { ["", name, ""] });
    }
}

/// What the `transform` hook calls a property.
fn key_name(key: Key<'_>) -> &str {
    match key {
        Key::Text(name) | Key::WellKnown(name) => name,
        Key::Symbol(ty) => match ty.kind {
            Kind::UniqueSymbol(unique) => unique.name,
            _ => "",
        },
    }
}
