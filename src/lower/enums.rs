//! Enums, with the value of each member.

use super::comments::Subject;
use super::value_types::plain_literal;
use super::{Heading, Lowerer};
use crate::base::model::GapKind;
use crate::base::{Literal, Meaning};
use crate::bind::{Declaration, Origin, ScopeKind, Symbol};
use crate::syntax::ast::{Enum, EnumMember, Modifiers};
use crate::syntax::literals::number_text;

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn enumeration(
        &mut self,
        head: Heading<'a>,
        symbol: &'a Symbol<'a>,
        it: &'a Enum<'a>,
        declaration: &'a Declaration<'a>,
    ) {
        let is_const = declaration.modifiers.contains(Modifiers::CONST);
        // In an ambient enum, a member with no value is one whose value is not known.
        let is_ambient = declaration.modifiers.contains(Modifiers::DECLARE)
            || self.file.parsed.language.is_ambient
            || matches!(declaration.scope.kind, ScopeKind::Namespace { is_ambient: true, .. });
        let head = Heading { keyword: if is_const { "const enum " } else { "enum " }, ..head };
        self.declaration(head, Subject::new("enum", it.name.text, declaration.origin()), |this| {
            this.push(" ");
            this.block(|this| {
                let mut next = Some(Literal::Number(0.0));
                for member in it.members {
                    let plain = member.value.map_or(next, |value| plain_literal(this.file.parsed.expr(value)));
                    let plain = plain.filter(|value| matches!(value, Literal::Number(_) | Literal::String(_)));
                    next = if let Some(Literal::Number(value)) = plain {
                        Some(Literal::Number(value + 1.0))
                    } else {
                        None
                    };
                    let has_value = member.value.is_some() || is_const || !is_ambient;
                    this.enum_member(member, |this| match plain {
                        _ if !has_value => {}
                        Some(value) => this.enum_initializer(value),
                        None => this.computed_enum_value(symbol, member, declaration),
                    });
                }
            });
        });
    }

    fn enum_member(&mut self, member: &'a EnumMember<'a>, value: impl FnOnce(&mut Self)) {
        let at = member.key.span.start;
        let origin = Origin { file: Some(self.file), at, name_at: at, tag: None };
        if self.is_stripped(origin) {
            return;
        }
        self.new_line();
        let initializer = member.value.filter(|_| !self.options.jsdoc.defaults).map(|it| it.span.of(self.file.text));
        self.document(Subject { initializer, ..Subject::new("enumMember", member.key.name, origin) });
        self.origin(origin);
        self.text_key(member.key.name);
        value(self);
        self.push(",");
    }

    fn computed_enum_value(&mut self, owner: &'a Symbol<'a>, member: &'a EnumMember<'a>, place: &'a Declaration<'a>) {
        let Some(symbol) = owner.member(member.key.name) else { return };
        self.checked(GapKind::EnumMember, member.key.ident(), |this| {
            let stuck = match this.ask().enum_value(symbol) {
                Ok(value) => return value.into_iter().for_each(|value| this.enum_initializer(value)),
                Err(stuck) => stuck,
            };
            // `A = Other.B` can stay as it is, for the consumer's compiler to work out.
            let names = member.value.and_then(|it| this.file.parsed.expr(it).dotted_name()).filter(|it| it.len() > 1);
            match names.and_then(|names| this.value_name(&names, place.scope)).filter(|path| path.is_expression()) {
                Some(path) => {
                    this.push(" = ");
                    this.path(&path, Meaning::Value);
                }
                None => this.note_stuck(stuck),
            }
        });
    }

    pub(super) fn enum_initializer(&mut self, value: Literal<'a>) {
        self.push(" = ");
        match value {
            Literal::Number(value) if !value.is_finite() => self.push(&number_text(value)),
            _ => self.literal(value),
        }
    }
}
