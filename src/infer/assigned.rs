//! The types of members that assignments declare: `this.a =`, `exports.a =`, `A.prototype.a =`.

use super::flow::Reference;
use super::*;
use crate::bind::{Declaration, DeclarationKind, EXPORT_ASSIGNMENT, Mentions, Place, without_fallback};
use crate::jsdoc::TagKind;
use crate::syntax::ast::*;

fn place(declaration: &Declaration) -> Option<Place> {
    if let DeclarationKind::Assigned(_, place) = declaration.kind { Some(place) } else { None }
}

impl<'a> Checker<'a> {
    pub(super) fn assigned_value(&self, symbol: &'a Symbol<'a>) -> Ty<'a> {
        let declarations = symbol.declarations().filter(|it| it.has(Meaning::Value));
        let is_set_first = |it: &Declaration| place(it) != Some(Place::Method);
        let is_late = !declarations.clone().any(is_set_first);
        let maybe = |ty| if is_late { self.or_undefined(ty) } else { ty };
        if let Some(written) = declarations.clone().find_map(|it| self.written_on(symbol, it)) {
            return maybe(written);
        }
        if let Some(constructed) = declarations
            .clone()
            .all(|it| place(it).is_some_and(|it| it != Place::Outside))
            .then(|| self.constructed_value(symbol))
            .flatten()
        {
            return constructed;
        }
        let is_set_later = declarations.clone().any(|it| place(it) == Some(Place::Method));
        if let Some(inherited) = self.inherited_type(symbol).filter(|_| is_late) {
            return inherited;
        }
        let value_of = |it: &'a Declaration<'a>| self.assigned_type(symbol, it);
        let is_empty = |ty: &Ty<'a>| {
            self.alternatives(ty)
                .iter()
                .all(|it| matches!(self.structure(it), Type::Keyword(Keyword::Null | Keyword::Undefined)))
        };
        // What the constructor assigns outweighs what the prototype has.
        let in_constructor = declarations.clone().filter(|it| place(it) == Some(Place::Constructor));
        if declarations.clone().any(|it| place(it) == Some(Place::Outside)) {
            let types: Types = in_constructor.map(value_of).collect();
            if !types.iter().all(is_empty) {
                return self.union(&types);
            }
        }
        let mut types: Types = declarations.clone().filter(|it| is_set_first(it)).map(value_of).collect();
        if is_set_later && types.iter().all(is_empty) {
            types.extend(self.inherited_type(symbol));
        }
        if is_set_later && types.iter().all(is_empty) {
            types.extend(declarations.filter(|it| !is_set_first(it)).map(value_of));
        }
        let is_export = symbol.parent.is_some_and(|parent| parent.is_module());
        if types.iter().all(is_empty)
            && symbol.scope.file.is_js()
            && !(is_export && (symbol.name == "default" || symbol.declarations().all(|it| place(it).is_none())))
        {
            return keyword(Keyword::Any);
        }
        maybe(self.widen_nullish(self.union(&types)))
    }

    fn written_on(&self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>) -> Option<Ty<'a>> {
        let Type::Scoped(scoped) = self.annotation(declaration)? else { return self.annotation(declaration) };
        Some(self.member_context(symbol, declaration).0.close(scoped.written))
    }

    fn assigned_type(&self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>) -> Ty<'a> {
        let (scope, this) = self.member_context(symbol, declaration);
        let context = Context { this: Some(this), ..self.doc_context(declaration.typing_doc(), scope) };
        let function_of = |property: &Property<'a>| {
            if let ExprKind::Function(function) = property.value.kind {
                Some(scope.function(function, this, None))
            } else {
                None
            }
        };
        let value = match declaration.kind {
            DeclarationKind::Defined(descriptor) => {
                let part = |name| descriptor.iter().find(|it| it.key.name == name);
                if let Some(getter) = part("get").filter(|it| function_of(it).is_none()) {
                    return self.result_of(self.plain(getter.value, scope));
                }
                let Some(value) = part("value") else {
                    return self.accessor_type(part("get").and_then(function_of), part("set").and_then(function_of));
                };
                if let Some(written) = scope.file.doc_type(scope.file.typing_doc(value.start), TagKind::Type) {
                    return scope.close(written);
                }
                value.value
            }
            DeclarationKind::Property(property)
                if matches!(property.kind, PropertyKind::Getter | PropertyKind::Setter) =>
            {
                let accessor = |kind| {
                    symbol.declarations().find_map(|it| {
                        if let DeclarationKind::Property(it) = it.kind {
                            function_of(it).filter(|_| it.kind == kind)
                        } else {
                            None
                        }
                    })
                };
                return self.accessor_type(accessor(PropertyKind::Getter), accessor(PropertyKind::Setter));
            }
            _ => match declaration.value() {
                Some(value) if symbol.member_list().next().is_some() => without_fallback(value),
                Some(value) => value.assigned_value(),
                None => return keyword(Keyword::Any),
            },
        };
        if matches!(value.kind, ExprKind::Array([]))
            && scope.file.is_js()
            && !matches!(declaration.kind, DeclarationKind::Property(_))
        {
            return self.array(keyword(Keyword::Any));
        }
        let ty = match value.kind {
            ExprKind::Class(class) => self.make(Type::Entity(
                symbol.assigned_class().unwrap_or_else(|| declaration.scope.class_expression(class, symbol.name)),
            )),
            _ => self.force(self.expression(value, scope, context)),
        };
        let statement = &scope.file.text[declaration.at as usize..];
        let is_spelt_out = symbol.is_listed() || statement.starts_with("exports") || statement.starts_with("module");
        let is_direct_export =
            place(declaration).is_some() && is_spelt_out && symbol.parent.is_some_and(|parent| parent.is_module());
        match ty {
            Type::Fresh(literal @ Type::Literal(_))
                if is_direct_export && !(symbol.name == EXPORT_ASSIGNMENT && scope.file.parsed.language.is_json) =>
            {
                literal
            }
            Type::Fresh(symbol @ Type::Named(_)) if place(declaration) == Some(Place::Outside) => symbol,
            _ if is_direct_export && !matches!(ty, Type::Fresh(Type::Literal(_) | Type::Named(_))) => ty,
            _ => self.widen_literals(ty),
        }
    }

    /// What a member holds when the constructor ends, unless that is only `null` or `undefined`.
    pub(super) fn constructed_value(&self, symbol: &'a Symbol<'a>) -> Option<Ty<'a>> {
        let class = symbol.parent?.class()?;
        let constructor = class.constructors.last().filter(|_| {
            class.instance.get(symbol.name).is_some_and(|it| it.is(symbol)) && self.follows_assignments(class.scope)
        })?;
        let mut in_constructor = symbol.declarations().filter(|it| place(it) == Some(Place::Constructor));
        let is_field = symbol.declarations().any(|it| matches!(it.kind, DeclarationKind::Member(_)));
        let first = in_constructor.next();
        (first.is_some() || is_field).then_some(())?;
        // A function's docs and `this` come with its declaration, which the flow knows nothing of.
        if let Some(only) = first.filter(|it| {
            in_constructor.next().is_none()
                && (it.function().is_some()
                    || it.typing_doc().is_some_and(|doc| doc.has(TagKind::Specialize) || doc.has(TagKind::Type)))
        }) {
            return Some(self.assigned_type(symbol, only));
        }
        let initial = self.lazy(move |checker| checker.inherited_type(symbol).unwrap_or(keyword(Keyword::Undefined)));
        let (reference, body) = (Reference { root: None, path: self.list(&[symbol.name]) }, constructor.body());
        let statements = class.mentions.get_or_init(|| Mentions::of(body)).statements_about(symbol.name);
        let ty = self.force(self.flow_to_end(reference, initial, body, statements));
        (!self.alternatives(ty).iter().all(|it| self.structure(it).is_nullish())).then_some(ty)
    }

    /// The member that a class, or the nearest of its bases, declares under a name.
    pub fn inherited_member(&self, instance: Ty<'a>, name: &str) -> Option<&'a Symbol<'a>> {
        let Type::Instance(symbol, _) = *self.structure(instance) else { return None };
        let class = symbol.class()?;
        class.instance.get(name).or_else(|| self.step(|| self.inherited_member(self.base_instance(class)?, name))?)
    }

    /// The type that a base class gives to a member of this name.
    pub fn inherited_type(&self, symbol: &'a Symbol<'a>) -> Option<Ty<'a>> {
        let class = symbol.parent?.class()?;
        let base =
            class.instance.get(symbol.name).filter(|it| it.is(symbol)).and_then(|_| self.base_instance(class))?;
        let found = self.property(base, symbol.name);
        if found.is_none()
            && !self.lacks(base, symbol.name)
            && !matches!(self.structure(base), Type::Instance(base, _) if self.is_standard(base))
        {
            self.doubt(Doubt::Inherited);
        }
        found.map(|member| if member.optional { self.or_undefined(member.ty) } else { member.ty })
    }
}
