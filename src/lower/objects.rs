//! Writes object types and their members.

use super::functions::Style;
use super::types::Level;
use super::*;
use crate::base::Stuck;
use crate::base::names::{write_name, write_string};
use crate::types::*;

pub(super) fn kind_name(kind: MemberKind) -> &'static str {
    match kind {
        MemberKind::Property => "property",
        MemberKind::Method => "method",
        MemberKind::Getter => "getter",
        MemberKind::Setter => "setter",
        MemberKind::Call => "call",
        MemberKind::Construct => "constructor",
        MemberKind::Index => "index",
    }
}

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn object(&mut self, members: &[Member<'a>]) {
        let class = self.place.class.take();
        self.block(|this| members.iter().for_each(|member| this.member(member)));
        self.place.class = class;
    }

    fn member(&mut self, member: &Member<'a>) {
        let checker = self.checker;
        if self.is_stripped(member.origin) {
            return;
        }
        // A method's overloads come as one member, and a value that was a method may no longer be a function.
        let signatures = (member.kind == MemberKind::Method).then(|| match checker.expand(member.ty) {
            Type::Function(_) | Type::Object(..) => {
                checker.signatures(member.ty, MemberKind::Call).filter(|all| !all.is_empty())
            }
            _ => None,
        });
        match (member.kind, signatures.flatten(), checker.expand(member.ty)) {
            (_, Some(signatures), _) => {
                signatures.iter().for_each(|signature| self.member_line(member, Some(signature)))
            }
            (MemberKind::Call | MemberKind::Construct, _, Type::Function(signature)) => {
                self.member_line(member, Some(signature))
            }
            _ => self.member_line(member, None),
        }
    }

    fn member_line(&mut self, member: &Member<'a>, signature: Option<&'a Signature<'a>>) {
        let checkpoint = self.checkpoint();
        self.new_line();
        // A lone signature's doc is the doc of whatever has it as its type.
        let origin = if member.kind == MemberKind::Call
            && member.origin.tag.is_none()
            && member.origin.file.is_some_and(File::is_js)
        {
            Origin::default()
        } else {
            member.origin
        };
        let slot = self.document(Subject {
            initializer: self.initializer_at(member.origin).filter(|_| matches!(member.ty, Type::Lazy(_))),
            ..Subject::new(kind_name(member.kind), member.name, origin)
        });
        self.origin(member.origin);
        self.push(match member.kind {
            MemberKind::Construct => "new ",
            MemberKind::Getter => "get ",
            MemberKind::Setter => "set ",
            _ if member.readonly && signature.is_none() => "readonly ",
            _ => "",
        });
        self.origin(member.origin);
        if !matches!(member.kind, MemberKind::Call | MemberKind::Construct) && !self.key(member.name, member.key) {
            self.checker.doubt(Stuck::Unnameable);
            return self.roll_back(checkpoint);
        }
        let start = self.position();
        self.push(if member.optional { "?" } else { "" });
        self.place.parents.push(member.name);
        match (signature, member.kind) {
            (Some(signature), _) => self.signature(signature, Style::Method, None),
            (None, kind) => {
                self.push(match kind {
                    MemberKind::Getter => "(): ",
                    MemberKind::Setter => "(value: ",
                    _ => ": ",
                });
                // As tsc does, so that consumers under `exactOptionalPropertyTypes` can pass what this project can.
                let takes_undefined = member.optional
                    && member
                        .origin
                        .tag
                        .is_some_and(|tag| !(tag.optional && self.options.exact_optional_property_types));
                if takes_undefined {
                    self.or_undefined(member.ty)
                } else {
                    self.ty(member.ty, Level::Any)
                }
                self.push(if kind == MemberKind::Setter { ")" } else { "" });
            }
        }
        self.place.parents.pop();
        self.note_type(slot, start);
        self.push(";");
    }

    /// The text of the value of the object literal's property at `origin`, if anything will look at it.
    fn initializer_at(&self, origin: Origin<'a>) -> Option<&'a str> {
        let file = origin
            .file
            .filter(|_| (self.options.jsdoc.defaults || self.options.jsdoc.has_transform) && origin.tag.is_none())?;
        crate::syntax::property_value(&file.parsed, origin.at, origin.name_at)
    }

    /// `false` if a computed key's name is out of reach.
    pub(super) fn key(&mut self, name: &'a str, key: Key<'a>) -> bool {
        match key {
            Key::Text if name == "new" || name == "constructor" => write_string(&mut self.model.text, name, '"'),
            Key::Text => write_name(&mut self.model.text, name),
            Key::Number if name.starts_with('-') => self.model.text.extend(["[", name, "]"]),
            Key::Number => self.push(name),
            Key::Index(key) => {
                self.model.text.extend(["[", name, ": "]);
                self.ty(key, Level::Any);
                self.push("]");
            }
            Key::Computed(value) => {
                let Some(path) = self.value_path(value) else { return false };
                self.push("[");
                self.path(&path, Meaning::Value);
                self.push("]");
            }
        }
        true
    }
}
