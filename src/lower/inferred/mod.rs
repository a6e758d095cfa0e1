//! Writes the engine's types, as a reader would: by a name wherever one is in reach.
//!
//! The text depends on what a type is and on the order that the source gave its parts, never on ids.

mod deferred;
mod instances;
mod named;
mod objects;
mod signatures;
mod unions;

pub use deferred::MappedPart;

use super::Lowerer;
use super::comments::Subject;
use super::naming::Family;
use super::output::Level;
use crate::base::{Meaning, Stuck};
use crate::types::{ElementKind, Kind, Lazy, Slot, StringMapping, TupleTarget, Type};

/// Beyond this and ten times its file, a type is a warning.
const LONGEST_TYPE: usize = 1 << 20;

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn ty(&mut self, ty: Type<'a>, level: Level) {
        if let Kind::Intrinsic(keyword) = ty.kind {
            return self.push(keyword);
        }
        let length = self.model.text.len().saturating_sub(self.here.type_start);
        if self.stuck == Some(Stuck::TooLarge) || length > LONGEST_TYPE + 10 * self.file.text.len() {
            return self.give_up(None, Stuck::TooLarge, level);
        }
        if let Err(stuck) = self.ask().deeper(|| self.named_or_structure(ty, level)) {
            self.give_up(None, stuck, level);
        }
    }

    fn named_or_structure(&mut self, ty: Type<'a>, level: Level) {
        if let Kind::Guess(nearest, stuck) = ty.kind {
            return self.give_up(Some(nearest), stuck, level);
        }
        if self.by_alias(ty) || self.by_name(ty, level) {
            return;
        }
        let may_hold_itself = match ty.kind {
            Kind::Anonymous(_) | Kind::Mapped(_) | Kind::Conditional(_) => true,
            Kind::Reference(it) => {
                it.deferred.is_some() || (ty.tuple().is_none() && self.ask().array_kind(ty).is_none())
            }
            _ => false,
        };
        if may_hold_itself || (ty.alias.is_some() && matches!(Family::of(ty), Family::Alias(_))) {
            self.once(ty, level, |this| this.structure(ty, level));
        } else {
            self.structure(ty, level);
        }
    }

    /// What a type is made of, whatever alias it has.
    pub(super) fn structure(&mut self, ty: Type<'a>, level: Level) {
        match ty.kind {
            Kind::Intrinsic(keyword) => self.push(keyword),
            Kind::Literal(literal) => match literal.member {
                Some(member) => self.enum_type(ty, member, level),
                None => self.literal(literal.value),
            },
            Kind::ComputedEnum(symbol) => self.enum_type(ty, symbol, level),
            Kind::UniqueSymbol(unique) => self.unique_symbol(ty, unique, level),
            Kind::Union(_) => self.union(ty, None, level),
            Kind::Intersection(parts) => self.intersection(ty, parts, level),
            Kind::Reference(reference) => match (ty.tuple(), self.ask().array_kind(ty), self.ask().arguments(ty)) {
                (.., Err(stuck)) => self.give_up(None, stuck, level),
                (Some(tuple), _, Ok(types)) => self.readonly(tuple.is_readonly, level, |this| this.tuple(tuple, types)),
                (_, Some(is_readonly), Ok(&[element, ..])) => {
                    self.readonly(is_readonly, level, |this| this.array(element))
                }
                _ => self.instance(ty, reference, level),
            },
            Kind::Anonymous(_) => self.object(ty, level),
            Kind::Mapped(mapped) => self.mapped(ty, mapped, level),
            Kind::Param(param) => self.type_param_use(ty, param, level),
            Kind::Keyof(operand) => self.parenthesized(level > Level::Operator, |this| {
                this.push("keyof ");
                this.ty(operand, Level::Operator);
            }),
            Kind::Indexed(object, index) => {
                self.ty(object, Level::Postfix);
                self.push("[");
                self.ty(index, Level::Any);
                self.push("]");
            }
            Kind::Conditional(conditional) => self.conditional(ty, conditional, level),
            Kind::Template(it) => self.template(it.texts, |this, index| this.ty(it.types[index], Level::Any)),
            Kind::StringMapping(mapping, operand) => self.utility(mapping_name(mapping), operand),
            Kind::NoInfer(operand) => self.utility("NoInfer", operand),
            Kind::EvolvingArray(element) => self.array(element),
            Kind::External(external) => self.external(external, level),
            Kind::Guess(nearest, stuck) => self.give_up(Some(nearest), stuck, level),
        }
    }

    /// A slot's type as its author wrote it, if it is not instantiated. `omitted` is left out of a union.
    pub(super) fn slot(&mut self, slot: &'a Slot<'a>, omitted: Option<Type<'a>>, level: Level) {
        match slot.lazy {
            Lazy::Optional { slot, .. } if omitted.is_some() => self.slot(slot, omitted, level),
            // Whether such a slot was wrapped at all depends on what had been asked before.
            Lazy::Instantiated(generic, _) if !self.ask().force(generic).has(crate::types::Traits::HAS_PARAMS) => {
                self.slot(generic, omitted, level)
            }
            Lazy::Node(node, env) if self.moved_type(node, env, level) => {}
            _ => self.type_without(self.ask().force(slot), omitted, level),
        }
    }

    fn readonly(&mut self, is_readonly: bool, level: Level, write: impl FnOnce(&mut Self)) {
        self.parenthesized(is_readonly && level > Level::Operator, |this| {
            this.push(if is_readonly { "readonly " } else { "" });
            write(this);
        });
    }

    fn array(&mut self, element: Type<'a>) {
        self.ty(element, Level::Postfix);
        self.push("[]");
    }

    fn utility(&mut self, name: &'static str, operand: Type<'a>) {
        self.global(name, Meaning::Type);
        self.inferred_arguments(&[operand]);
    }

    pub(super) fn inferred_arguments(&mut self, arguments: &[Type<'a>]) {
        self.type_arguments(arguments, |this, argument| this.ty(argument, Level::Any));
    }

    fn tuple(&mut self, tuple: &'a TupleTarget<'a>, types: &[Type<'a>]) {
        self.push("[");
        self.separated(tuple.elements.iter().zip(types), ", ", |this, (element, &ty)| {
            let is_optional = element.kind == ElementKind::Optional;
            if let Some(label) = element.label {
                this.document(Subject::new("", label, element.origin));
            }
            this.push(if element.kind.is_open() { "..." } else { "" });
            if let Some(label) = element.label {
                this.model.text.extend([label, if is_optional { "?: " } else { ": " }]);
            }
            let has_mark = is_optional && element.label.is_none();
            if element.kind == ElementKind::Rest {
                this.array(ty);
            } else {
                let omitted = is_optional.then(|| this.ask().missing());
                this.type_without(ty, omitted, if has_mark { Level::Postfix } else { Level::Any });
            }
            this.push(if has_mark { "?" } else { "" });
        });
        self.push("]");
    }
}

fn mapping_name(mapping: StringMapping) -> &'static str {
    match mapping {
        StringMapping::Uppercase => "Uppercase",
        StringMapping::Lowercase => "Lowercase",
        StringMapping::Capitalize => "Capitalize",
        StringMapping::Uncapitalize => "Uncapitalize",
    }
}
