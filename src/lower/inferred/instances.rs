//! The members of a class or an interface that we declare ourselves.
//!
//! An interface has the bases and the public members. A class of the same name adds those that have a modifier.

use super::objects::is_same_origin;
use crate::base::{Meaning, Stuck};
use crate::lower::Lowerer;
use crate::types::{Property, PropertyFlags, Shape, Type};

fn needs_class(property: &Property) -> bool {
    property.is(PropertyFlags::NOT_PUBLIC | PropertyFlags::ABSTRACT)
}

impl<'a> Lowerer<'_, 'a> {
    /// Whether no other declaration can stand for it, since it has a private or a protected member.
    pub(super) fn is_nominal(&self, ty: Type<'a>) -> bool {
        self.ask().shape(ty).is_ok_and(|shape| shape.properties.iter().any(|it| it.is(PropertyFlags::NOT_PUBLIC)))
    }

    pub(in crate::lower) fn has_class_members(&mut self, ty: Type<'a>) -> bool {
        self.ask().shape(ty).is_ok_and(|shape| shape.properties.iter().any(|it| needs_class(it)))
            && !self.class_only_members(ty).is_empty()
    }

    /// What follows the name and the type parameters of the interface.
    pub(in crate::lower) fn interface_body(&mut self, ty: Type<'a>) {
        let (ask, bases) = (self.ask(), self.named_bases(ty));
        for (index, &(base, _)) in bases.iter().enumerate() {
            let symbol = base.reference().and_then(|it| it.target.symbol());
            let Some(path) = symbol.and_then(|symbol| self.path_to(symbol, Meaning::Type)) else { continue };
            let path = self.as_expression(path);
            self.push(if index == 0 { " extends " } else { ", " });
            self.path(&path, Meaning::Type);
            self.inferred_arguments(ask.arguments(base).unwrap_or_default());
        }
        let inherited: Vec<_> = bases.iter().map(|&(_, shape)| shape).collect();
        self.instance_block(ty, |this, shape| {
            let public: Vec<_> = shape.properties.iter().copied().filter(|it| !needs_class(it)).collect();
            this.members(Shape::new(this.arena, &public, shape.calls, shape.constructs, shape.indexes), &inherited);
        });
    }

    /// The same for the class.
    pub(in crate::lower) fn class_body(&mut self, ty: Type<'a>) {
        let members = self.class_only_members(ty);
        let home = ty.reference().and_then(|it| it.target.symbol()).map(|symbol| symbol.scope.file);
        // The class's own file has a declaration of it too, and to TypeScript the two are different.
        if members.iter().any(|it| it.is(PropertyFlags::NOT_PUBLIC)) && home.is_none_or(|home| !home.is(self.file)) {
            self.note_stuck(Stuck::Unnameable);
        }
        let is_hash =
            |it: &Property| it.is(PropertyFlags::PRIVATE) && it.key.text().is_some_and(|it| it.starts_with('#'));
        self.instance_block(ty, |this, _| {
            if members.iter().any(|it| is_hash(it)) {
                this.new_line();
                this.push("#private;");
            }
            for &member in members.iter().filter(|it| !is_hash(it)) {
                match (member.is(PropertyFlags::PROTECTED), member.is(PropertyFlags::ABSTRACT)) {
                    _ if member.is(PropertyFlags::PRIVATE) => this.private_member(member),
                    (true, true) => this.modified_property(member, "protected abstract "),
                    (true, false) => this.modified_property(member, "protected "),
                    (false, _) => this.modified_property(member, "abstract "),
                }
            }
        });
    }

    fn class_only_members(&mut self, ty: Type<'a>) -> Vec<&'a Property<'a>> {
        let (ask, bases) = (self.ask(), self.named_bases(ty));
        let is_inherited = |property: &Property<'a>| {
            let mut inherited = bases.iter().filter_map(|(_, shape)| shape.property(property.key));
            inherited.any(|it| is_same_origin(it.origin, property.origin))
        };
        let shape = ty.reference().and_then(|it| ask.shape(ask.with_own_this(ty, it.target)).ok());
        let properties = shape.map_or(&[][..], |shape| shape.properties).iter().copied();
        properties.filter(|it| needs_class(it) && !is_inherited(it)).collect()
    }

    fn named_bases(&mut self, ty: Type<'a>) -> Vec<(Type<'a>, &'a Shape<'a>)> {
        let ask = self.ask();
        let bases = ty.reference().and_then(|it| ask.bases(it.target).ok()).unwrap_or_default();
        let named = |&base: &Type<'a>| {
            self.path_to(base.reference()?.target.symbol()?, Meaning::Type)?;
            Some((base, ask.shape(base).ok()?))
        };
        bases.iter().filter_map(named).collect()
    }

    fn instance_block(&mut self, ty: Type<'a>, write: impl FnOnce(&mut Self, &'a Shape<'a>)) {
        let (ask, Some(target)) = (self.ask(), ty.reference().map(|it| it.target)) else { return self.push(" {}") };
        self.push(" ");
        let outer = std::mem::replace(&mut self.here.class, target.symbol());
        match ask.shape(ask.with_own_this(ty, target)) {
            Ok(shape) => self.block(|this| write(this, shape)),
            Err(stuck) => {
                self.note_stuck(stuck);
                self.push("{}");
            }
        }
        self.here.class = outer;
    }
}
