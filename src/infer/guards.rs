//! Narrowing by `typeof`, `instanceof` and type guards.

use super::narrow::{Narrower, subject_of};
use super::*;
use crate::syntax::ast::*;

impl<'a> Narrower<'_, 'a> {
    pub(super) fn type_of(&self, ty: Ty<'a>, name: &str, is_equal: bool) -> Ty<'a> {
        let checker = self.checker;
        let primitive = Keyword::named(name).filter(|it| *it != Keyword::Object).map(keyword);
        let is_spelt_out = checker.units(ty).iter().any(|it| self.type_name(checker.apparent(it)) == Some(name));
        checker.map_units(ty, |unit, structure| match (self.type_name(checker.apparent(unit)), primitive) {
            (Some(own), _) => ((own == name) == is_equal).then_some(unit),
            _ if structure.is_any() => Some(primitive.filter(|it| is_equal && !it.is_nullish()).unwrap_or(unit)),
            // In `string | Thing`, a test for `string` is not meant for `Thing`.
            _ if structure.is_opaque() && is_spelt_out && primitive.is_some() => (!is_equal).then_some(unit),
            (_, Some(primitive)) if is_equal && matches!(structure, Type::Param(..)) => {
                Some(checker.intersection(&[unit, primitive]))
            }
            _ if structure.is_opaque() => {
                checker.doubt(Doubt::Narrowing);
                Some(primitive.filter(|_| is_equal).unwrap_or(unit))
            }
            _ if !is_equal => Some(unit),
            (_, Some(primitive)) => Some(primitive),
            _ if !structure.is(Keyword::Unknown) => {
                checker.doubt(Doubt::Narrowing);
                Some(unit)
            }
            _ if name == "function" => Some(checker.global_type("Function", &[])),
            _ => Some(checker.union(&[keyword(Keyword::Object), keyword(Keyword::Null)])),
        })
    }

    /// What `typeof` gives for every value of a type.
    fn type_name(&self, structure: Ty<'a>) -> Option<&'static str> {
        let checker = self.checker;
        match *structure {
            Type::Keyword(Keyword::Undefined | Keyword::Void) => Some("undefined"),
            Type::Keyword(Keyword::Null) => Some("object"),
            _ if let Some(primitive) = checker.primitive_of(structure) => Some(primitive.text()),
            Type::Instance(symbol, _) if checker.is_standard(symbol) => {
                (symbol.name != "Object").then_some(if symbol.name == "Function" { "function" } else { "object" })
            }
            Type::Named(Named { root: Root::Global(_), is_typeof: false, arguments: [], .. })
            | Type::Keyword(Keyword::Object) => Some("object"),
            Type::Instance(symbol, _) if symbol.class().is_some() => Some("object"),
            Type::Keyword(_) | Type::Union(_) | Type::Object([], _) => None,
            _ => {
                let is_callable = !checker.signatures(structure, MemberKind::Call)?.is_empty()
                    || !checker.signatures(structure, MemberKind::Construct)?.is_empty();
                Some(if is_callable { "function" } else { "object" })
            }
        }
    }

    pub(super) fn instance_of(&self, ty: Ty<'a>, class: Ty<'a>, holds: bool) -> Ty<'a> {
        let checker = self.checker;
        let any = keyword(Keyword::Any);
        let instance = match (*checker.structure(class), *checker.expand(class)) {
            (Type::Entity(symbol), _) if let Some(shape) = symbol.class() => {
                checker.make(Type::Instance(symbol, checker.list(&vec![any; shape.scope.type_params.len()])))
            }
            (_, Type::Named(&Named { root: Root::Global(name), path: [], .. })) => {
                checker.global_type(name, &vec![any; required_type_arguments(name)])
            }
            (ref structure, _) if structure.is_any() => return ty,
            // The union most likely names the class.
            (_, Type::Named(named)) => {
                let is_named = |it: &Ty<'a>| matches!(checker.expand(it), Type::Named(own) if super::relations::is_same_name(own, &Named { is_typeof: false, ..*named }));
                checker
                    .alternatives(ty)
                    .into_iter()
                    .find(is_named)
                    .unwrap_or_else(|| checker.global_type("InstanceType", &[class]))
            }
            _ => checker.global_type("InstanceType", &[class]),
        };
        let is_vague = matches!(checker.expand(instance), Type::Named(named) if named.is_global("Object") || named.is_global("Function"));
        if is_vague && checker.structure(ty).is_any() { ty } else { self.to(ty, instance, holds) }
    }

    pub(super) fn guard(&self, ty: Ty<'a>, call: &'a Call<'a>, holds: bool) -> Ty<'a> {
        let checker = self.checker;
        let is_argument = call.arguments.iter().any(|it| self.is(it));
        let is_receiver = self.property_in(call.callee).is_some_and(|name| name.starts_with("is"));
        if !is_argument && !is_receiver {
            return ty;
        }
        let (signatures, doubt) =
            checker.apart(|| checker.signatures(checker.plain(call.callee, self.scope), MemberKind::Call));
        let Some(signatures) = signatures.filter(|_| doubt.is_none()) else {
            // A function that cannot be seen may be a guard if it is named like one, or has a union to choose from.
            let name =
                call.callee.member_chain().1.last().map_or(call.callee.span.of(self.scope.file.text), |name| name.text);
            let is_settled = checker.units(ty).len() == 1 && checker.primitive_of(checker.structure(ty)).is_some();
            let has_choices =
                checker.alternatives(ty).iter().filter(|it| !checker.structure(it).is_nullish()).count() > 1;
            if is_argument
                && (name.starts_with("is") || has_choices)
                && !is_settled
                && (holds || checker.units(ty).len() > 1)
            {
                checker.doubt(Doubt::Narrowing);
            }
            return ty;
        };
        let Some(&signature) = signatures.first() else { return ty };
        match *checker.quietly(|| checker.expand(signature.result)) {
            Type::Predicate(predicate @ &Predicate { asserts: false, ty: Some(wanted), .. })
                if subject_of(predicate, signature, call).is_some_and(|it| self.is(it)) =>
            {
                self.to_guarded(ty, wanted, signature, call, holds)
            }
            _ => ty,
        }
    }

    pub(super) fn to_guarded(
        &self,
        ty: Ty<'a>,
        wanted: Ty<'a>,
        signature: &'a Signature<'a>,
        call: &'a Call<'a>,
        holds: bool,
    ) -> Ty<'a> {
        let (_, mapping) = self.checker.pick_signature(&[signature], call, self.scope, Context::default());
        self.to(ty, self.checker.instantiate(wanted, mapping), holds)
    }

    /// The part of a type that is, or is not, a `wanted`.
    fn to(&self, ty: Ty<'a>, wanted: Ty<'a>, holds: bool) -> Ty<'a> {
        let checker = self.checker;
        if matches!(checker.structure(ty), Type::Keyword(Keyword::Any | Keyword::Unknown | Keyword::Unresolved)) {
            return if holds { wanted } else { ty };
        }
        let is_object = checker.primitive_of(checker.structure(wanted)).is_none()
            && !matches!(checker.structure(wanted), Type::Union(_));
        let is_within = |unit: Ty<'a>, structure: Ty<'a>| match structure {
            _ if is_object && (structure.is_nullish() || checker.primitive_of(structure).is_some()) => Some(false),
            _ => checker.is_assignable(unit, wanted),
        };
        let is_spelt_out = checker.units(ty).iter().any(|it| is_within(it, checker.structure(it)) == Some(true));
        let narrowed = checker.map_units(ty, |unit, structure| match is_within(unit, structure) {
            Some(within) if !holds => (!within).then_some(unit),
            Some(true) => Some(unit),
            None if is_spelt_out => (!holds).then_some(unit),
            None => {
                checker.doubt(Doubt::Narrowing);
                Some(if holds { wanted } else { unit })
            }
            Some(false) if is_spelt_out => None,
            Some(false) if matches!(structure, Type::Param(..) | Type::This(_)) => {
                Some(checker.intersection(&[unit, wanted]))
            }
            Some(false) => (checker.is_assignable(wanted, unit) == Some(true)).then_some(wanted),
        });
        if holds && checker.structure(narrowed).is(Keyword::Never) {
            checker.doubt(Doubt::Narrowing);
            return wanted;
        }
        narrowed
    }
}
