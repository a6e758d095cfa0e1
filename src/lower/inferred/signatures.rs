//! The engine's signatures and type parameters.

use crate::base::Stuck;
use crate::base::model::MarkKind;
use crate::lower::Lowerer;
use crate::lower::functions::Style;
use crate::lower::output::Level;
use crate::types::{Answer, Lazy, Param, Signature, Subject, Type};

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn inferred_signature(&mut self, signature: &'a Signature<'a>, style: Style) {
        let ask = self.ask();
        let is_written = signature.params.last().is_some_and(|last| matches!(last.ty.lazy, Lazy::Node(..)));
        let (params, has_rest) =
            if is_written { (signature.params, signature.has_rest()) } else { ask.spread_params(signature) };
        let fixed = params.len() - usize::from(has_rest && !params.is_empty());
        let required = params[..fixed].iter().rposition(|param| !param.is_optional).map_or(0, |last| last + 1);
        self.binding(|this| {
            let first = this.here.params.len();
            params.iter().for_each(|param| this.bind_param(param.name));
            this.inferred_type_params(signature.type_params.get(), true);
            this.push("(");
            if let Some(slot) = signature.this.get() {
                this.push("this: ");
                this.slot(slot, None, Level::Any);
                this.push(if params.is_empty() { "" } else { ", " });
            }
            this.separated(params.iter().enumerate(), ", ", |this, (index, param)| {
                let is_optional = param.is_optional && index < fixed;
                this.push(if index == fixed { "..." } else { "" });
                this.param_name(first, index, false);
                this.push(if is_optional && index >= required { "?: " } else { ": " });
                let omitted = is_optional.then(|| ask.undefined());
                if is_optional && index < required {
                    this.or_undefined(|this, level| this.slot(param.ty, omitted, level));
                } else {
                    this.slot(param.ty, omitted, Level::Any);
                }
            });
            this.push(style.after_params());
            this.inferred_result(signature, first);
        });
    }

    /// The result, or the predicate that stands for it. The signature's parameters are bound from `first_param` on.
    pub(in crate::lower) fn inferred_result(&mut self, signature: &'a Signature<'a>, first_param: usize) {
        let predicate = self.ask().predicate(signature).unwrap_or_else(|stuck| {
            self.note_stuck(stuck);
            None
        });
        let subject = predicate.and_then(|predicate| match predicate.subject {
            Subject::This => Some("this"),
            Subject::Parameter(index) => Some(self.here.params.get(first_param + index)?.name),
        });
        let (Some(predicate), Some(subject)) = (predicate, subject) else {
            return self.slot(signature.result, None, Level::Any);
        };
        self.model.text.extend([if predicate.asserts { "asserts " } else { "" }, subject]);
        if let Some(ty) = predicate.ty {
            self.push(" is ");
            self.ty(ty, Level::Any);
        }
    }

    /// `<A extends B, C>`. They stay in reach until the [`Lowerer::binding`] around this ends.
    pub(in crate::lower) fn inferred_type_params(&mut self, params: &[Type<'a>], is_of_signature: bool) {
        if params.is_empty() {
            return;
        }
        let (ask, first) = (self.ask(), self.here.type_params.len());
        let name = |param: &'a Param<'a>| if param.this_of.is_some() { "This" } else { param.name };
        self.bind_type_params(params.iter().map(|&ty| (ty.param().map_or("T", name), Some(ty))));
        self.push("<");
        let mut has_default = false;
        self.separated(params.iter().enumerate(), ", ", |this, (index, &ty)| {
            let is_const = is_of_signature && ty.param().is_some_and(|param| param.has_modifier("const"));
            this.push(if is_const { "const " } else { "" });
            this.name(this.here.type_params[first + index].name, MarkKind::Binding);
            this.bound(" extends ", ask.constraint(ty));
            if is_of_signature {
                let is_written = this.bound(" = ", ask.default(ty));
                // JSDoc lets a parameter with no default follow one that has one.
                this.push(if has_default && !is_written { " = any" } else { "" });
                has_default |= is_written;
            }
        });
        self.push(">");
    }

    /// A constraint or a default after its `lead`. `false` if there is none.
    fn bound(&mut self, lead: &str, bound: Answer<Option<Type<'a>>>) -> bool {
        let Some(bound) = bound.transpose() else { return false };
        self.push(lead);
        match bound {
            Ok(ty) => self.ty(ty, Level::Any),
            Err(stuck) => self.give_up(None, stuck, Level::Any),
        }
        true
    }

    pub(super) fn type_param_use(&mut self, ty: Type<'a>, param: &'a Param<'a>, level: Level) {
        let declared = if param.this_of.is_some() { "" } else { param.name };
        match (self.reach_type_param(declared, Some(ty)), param.this_of) {
            (Some(binder), _) if binder.is_inferring => self.infer(ty, param, binder.name, level),
            (Some(binder), _) => self.push(binder.name),
            (None, Some(class)) if self.is_in_class(class) => self.push("this"),
            (None, Some(class)) => self.ty(self.ask().declared_type(class), level),
            (None, None) => self.give_up(None, Stuck::Unnameable, level),
        }
    }

    fn infer(&mut self, ty: Type<'a>, param: &'a Param<'a>, name: &str, level: Level) {
        if let Some(binder) = self.here.type_params.iter_mut().rfind(|binder| binder.name == name) {
            binder.is_declared = true;
        }
        let has_constraint = param.declaration.is_some_and(|(node, _)| node.constraint.is_some());
        self.parenthesized(level > if has_constraint { Level::Any } else { Level::Operator }, |this| {
            this.push("infer ");
            this.name(name, MarkKind::Binding);
            if has_constraint {
                this.bound(" extends ", this.ask().constraint(ty));
            }
        });
    }
}
