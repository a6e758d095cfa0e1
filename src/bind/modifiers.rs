//! A member's modifiers, from its syntax and its JSDoc.

use super::{Declaration, DeclarationKind, File, Symbol};
use crate::base::Literal;
use crate::jsdoc::{JsDoc, TagKind};
use crate::syntax::ast::{ClassMemberKind, ExprKind, KeyKind, Modifiers, Property, PropertyKind};

impl File<'_> {
    pub fn doc_modifiers(&self, doc: Option<&JsDoc>) -> Modifiers {
        const TAGS: [(TagKind, Modifiers); 5] = [
            (TagKind::Private, Modifiers::PRIVATE),
            (TagKind::Protected, Modifiers::PROTECTED),
            (TagKind::Readonly, Modifiers::READONLY),
            (TagKind::Override, Modifiers::OVERRIDE),
            (TagKind::Abstract, Modifiers::ABSTRACT_TAG),
        ];
        let Some(doc) = doc else { return Modifiers::empty() };
        TAGS.into_iter().filter(|&(kind, _)| doc.tag(kind).is_some()).map(|(_, modifier)| modifier).collect()
    }
}

impl Symbol<'_> {
    /// Those of all its declarations. A `#name` is private.
    pub fn modifiers(&self) -> Modifiers {
        let mut modifiers = Modifiers::empty();
        for declaration in self.declarations() {
            let own = self.modifiers_on(declaration);
            // A setter may be more secret than its getter, which is the one that counts.
            let has_getter =
                || self.declarations().any(|it| matches!(member_kind(it), Some(ClassMemberKind::Getter(_))));
            let is_paired_setter = matches!(member_kind(declaration), Some(ClassMemberKind::Setter(_))) && has_getter();
            modifiers |= if is_paired_setter { own - Modifiers::PRIVATE - Modifiers::PROTECTED } else { own };
            if matches!(declaration.key.kind, KeyKind::Private) {
                modifiers |= Modifiers::PRIVATE;
            }
        }
        modifiers
    }

    pub fn modifiers_on(&self, declaration: &Declaration) -> Modifiers {
        declaration.modifiers | self.scope.file.doc_modifiers(declaration.typing_doc())
    }

    pub fn is_readonly(&self) -> bool {
        let has = |descriptor: &[Property], name| {
            let is_false = |it: &Property| matches!(it.value.kind, ExprKind::Literal(Literal::Boolean(false)));
            descriptor.iter().any(|it| it.key.name == name && !is_false(it))
        };
        self.modifiers().contains(Modifiers::READONLY)
            || self.declarations().all(|declaration| match declaration.kind {
                DeclarationKind::Defined(descriptor) => !has(descriptor, "set") && !has(descriptor, "writable"),
                DeclarationKind::Member(member) => matches!(member.kind, ClassMemberKind::Getter(_)),
                DeclarationKind::Property(property) => property.kind == PropertyKind::Getter,
                DeclarationKind::EnumMember(..) => true,
                _ => false,
            })
    }
}

fn member_kind<'a>(declaration: &Declaration<'a>) -> Option<ClassMemberKind<'a>> {
    if let DeclarationKind::Member(member) = declaration.kind { Some(member.kind) } else { None }
}
