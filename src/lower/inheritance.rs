//! What a class's member has to do with those of its base.

use super::Lowerer;
use crate::base::Meaning;
use crate::base::model::GapKind;
use crate::bind::{AssignedIn, ClassShape, Declaration, DeclarationKind, Origin, Symbol};
use crate::jsdoc::TagKind;
use crate::syntax::ast::{Function, Ident, Modifiers};
use crate::types::{Flags, PropertyFlags};

impl<'a> Lowerer<'_, 'a> {
    /// Whether `this.a = b` only sets a property that a base class declares, or may.
    pub(super) fn is_left_to_base(&mut self, member: &'a Symbol<'a>, class: &ClassShape<'a>, site: Ident<'a>) -> bool {
        if class.node.is_none_or(|node| node.extends.is_none()) {
            return false;
        }
        let is_late = member
            .declarations()
            .all(|it| matches!(it.kind, DeclarationKind::Assigned(_, AssignedIn::Method)) && it.annotation().is_none());
        let is_on_prototype =
            || member.declarations().all(|it| matches!(it.kind, DeclarationKind::Assigned(_, AssignedIn::Outside)));
        // A property cannot take the place of a method, an accessor or a private member.
        let fixed = PropertyFlags::METHOD | PropertyFlags::ACCESSOR | PropertyFlags::PRIVATE;
        let stuck = match self.ask().inherited(member) {
            Ok(None) => None,
            // `B.prototype.size = "big"` is no method, whatever the base says.
            Ok(Some(it))
                if it.is(PropertyFlags::METHOD)
                    && is_on_prototype()
                    && self.ask().value(member).is(Flags::PRIMITIVE) =>
            {
                None
            }
            Ok(Some(inherited)) if is_late || inherited.is(fixed) => return true,
            // The base's type is nearer than a guess.
            Ok(Some(_)) => self.ask().value(member).peeled().1,
            Err(stuck) => is_late.then_some(stuck),
        };
        let Some(stuck) = stuck else { return false };
        self.checked(GapKind::Property, site, |this| this.note_stuck(stuck));
        true
    }

    /// Whether the member being written may have to fit one that it inherits or implements, which a guess may not.
    pub(super) fn must_fit_base(&self) -> bool {
        let Some((member, class)) = self.here.may_override else { return false };
        class.node.is_some_and(|node| !node.implements.is_empty())
            || class.doc.is_some_and(|doc| doc.has(TagKind::Implements))
            || member.modifiers().contains(Modifiers::OVERRIDE)
            || match self.ask().inherited(member) {
                Ok(inherited) => inherited.is_some(),
                // Methods are overridden all the time. A field that may be left unset is likely the base's too.
                Err(_) => {
                    let is_method =
                        |it: &Declaration| matches!(it.kind, DeclarationKind::Member(own) if own.function().is_some());
                    let may_be_unset =
                        || self.ask().value(member).peeled().0.alternatives().iter().any(|it| it.is(Flags::UNDEFINED));
                    member.declarations().any(is_method) || may_be_unset()
                }
            }
    }

    /// Whether `name` is that of the member being written, and that returns a promise whatever its body does.
    pub(super) fn is_in_async_method(&self, name: Ident<'a>) -> bool {
        let Some((member, _)) = self.here.may_override else { return false };
        let is_async = |function: &Function| function.is(Modifiers::ASYNC) && !function.is(Modifiers::GENERATOR);
        member.declarations().any(|it| {
            it.key.span == name.span
                && matches!(it.kind, DeclarationKind::Member(own) if own.function().is_some_and(is_async))
        })
    }

    /// The member of a base class in this file whose doc `@inheritdoc` takes.
    pub(super) fn inherited_doc(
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
            let base = class.scope.file.parsed.expr(class.node?.extends?);
            let base = self.names.entity(class.scope, base.without_parens(), Meaning::Value).symbol()?;
            class = base.class().filter(|_| base.scope.file.is(self.file))?;
            if let Some(found) = if is_static { base.member(member.name) } else { class.instance.get(member.name) }
                .filter(|found| !inherits(found))
            {
                return Some(self.documented(found, found.declarations().next()?).origin());
            }
        }
        None
    }
}
