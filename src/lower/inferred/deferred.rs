//! Conditional and mapped types that wait for a type argument.
//!
//! What either does depends on whether its operand is written as a bare type parameter. Where instantiation has changed
//! that, its text would mean something else, so the operand is first given a name by `infer`. Where that would lose a
//! constraint, the type gets a declaration of our own.

use crate::base::model::MarkKind;
use crate::lower::Lowerer;
use crate::lower::naming::Family;
use crate::lower::output::Level;
use crate::lower::questions::MappedParts;
use crate::types::{Conditional, Flags, Kind, Mapped, Type};

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn conditional(&mut self, ty: Type<'a>, conditional: &'a Conditional<'a>, level: Level) {
        let root = conditional.root;
        if conditional.mapper.is_some() && root.is_distributive != conditional.check.peeled().0.is(Flags::PARAM) {
            if let Some((param, general)) = self.ask().over_new_param(ty)
                && let Kind::Conditional(inner) = general.kind
            {
                return self.with_operand(conditional.check, param, level, |this| {
                    // The test gives the parameter the operand's constraint.
                    this.ty(param, Level::Union);
                    this.push(" extends ");
                    this.ty(conditional.check, Level::Union);
                    this.push(" ? ");
                    this.conditional(general, inner, Level::Any);
                    this.push(" : never");
                });
            }
            return self.own_type(ty, Family::of_structure(ty), level);
        }
        let [then, otherwise] = self.ask().branches(ty);
        self.parenthesized(level > Level::Any, |this| {
            this.ty(conditional.check, Level::Union);
            this.push(" extends ");
            this.binding(|this| {
                let first = this.here.type_params.len();
                this.bind_type_params(root.inferred.iter().filter_map(|&it| Some((it.param()?.name, Some(it)))));
                this.set_inferring(first, true);
                this.ty(conditional.extends, Level::Union);
                this.set_inferring(first, false);
                // Nothing is inferred for a parameter that has dropped out of the clause.
                for binder in this.here.type_params[first..].iter_mut().filter(|binder| !binder.is_declared) {
                    binder.name = "unknown";
                }
                this.push(" ? ");
                this.ty(then, Level::Any);
            });
            this.push(" : ");
            this.ty(otherwise, Level::Any);
        });
    }

    /// `Operand extends infer T ? … : never`, so that what `write` does can use a bare `T`.
    fn with_operand(&mut self, operand: Type<'a>, param: Type<'a>, level: Level, mut write: impl FnMut(&mut Self)) {
        self.parenthesized(level > Level::Any, |this| {
            this.ty(operand, Level::Union);
            this.push(" extends infer ");
            this.binding(|this| {
                let name = this.bind_type_param(param.param().map_or("T", |param| param.name), Some(param));
                this.name(name, MarkKind::Binding);
                this.push(" ? ");
                write(this);
            });
            this.push(" : never");
        });
    }

    fn set_inferring(&mut self, first: usize, is_inferring: bool) {
        self.here.type_params[first..].iter_mut().for_each(|binder| binder.is_inferring = is_inferring);
    }

    pub(super) fn mapped(&mut self, ty: Type<'a>, mapped: &'a Mapped<'a>, level: Level) {
        let Some(parts) = self.ask().mapped_parts(ty) else { return self.object(ty, level) };
        if mapped.instance_of.is_some() && !self.keeps_meaning(&parts) {
            if let Some((param, general)) = self.ask().over_new_param(ty)
                && let Some(inner) = general.mapped()
            {
                return self
                    .with_operand(parts.modifiers, param, level, |this| this.mapped(general, inner, Level::Any));
            }
            return self.own_type(ty, Family::of_structure(ty), level);
        }
        let node = mapped.root.node;
        let omitted = (node.optional == Some(true)).then(|| self.ask().missing());
        self.binding(|this| {
            let name = this.bind_type_param(node.param.name, Some(mapped.param));
            this.mapped_type(name, [node.readonly, node.optional], parts.rename.is_some(), |this, part| match part {
                MappedPart::Keys => this.ty(parts.keys, Level::Any),
                MappedPart::Rename => parts.rename.into_iter().for_each(|rename| this.ty(rename, Level::Any)),
                MappedPart::Value => this.type_without(parts.template, omitted, Level::Any),
            });
        });
    }

    /// Whether the keys, as they would be written, lead to the type whose modifiers it takes, and only to that.
    fn keeps_meaning(&mut self, parts: &MappedParts<'a>) -> bool {
        let keys = parts.keys.peeled().0;
        let constraint = if keys.is(Flags::PARAM) { self.ask().constraint(keys).ok().flatten() } else { None };
        match constraint.unwrap_or(keys).kind {
            Kind::Keyof(operand) => operand == parts.modifiers && operand.is(Flags::PARAM),
            _ => parts.modifiers.is(Flags::UNKNOWN),
        }
    }

    /// `{ [name in …]: … }`, with `readonly` and `?` each added, removed or left alone.
    pub(in crate::lower) fn mapped_type(
        &mut self,
        name: &str,
        [readonly, optional]: [Option<bool>; 2],
        has_rename: bool,
        mut write: impl FnMut(&mut Self, MappedPart),
    ) {
        let modifier =
            |change: Option<bool>, texts: [&'static str; 2]| change.map_or("", |adds| texts[usize::from(adds)]);
        self.model.text.extend(["{ ", modifier(readonly, ["-readonly ", "readonly "]), "["]);
        self.name(name, MarkKind::Binding);
        self.push(" in ");
        write(self, MappedPart::Keys);
        if has_rename {
            self.push(" as ");
            write(self, MappedPart::Rename);
        }
        self.model.text.extend(["]", modifier(optional, ["-?", "?"]), ": "]);
        write(self, MappedPart::Value);
        self.push(" }");
    }
}

#[derive(Clone, Copy)]
pub enum MappedPart {
    Keys,
    Rename,
    Value,
}
