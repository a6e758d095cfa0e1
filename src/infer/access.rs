//! Reading a property or an element, and optional chains.

use super::*;
use crate::bind::Scope;
use crate::syntax::ast::*;

impl<'a> Checker<'a> {
    /// The table of the standard library abridges its signatures, so a method that is not called is only named.
    fn standard_method(&self, object: Ty<'a>, name: &'a str) -> Option<Ty<'a>> {
        let member = super::standard::is_method_name(name).then(|| self.quietly(|| self.property(object, name)))??;
        let is_standard =
            member.kind == MemberKind::Method && member.origin.file.is_some_and(|file| self.is_standard(file.module()));
        is_standard.then(|| self.deferred_member(object, name))
    }

    /// The value of a member or a call.
    pub(super) fn chain_value(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>, context: Context<'a>) -> Ty<'a> {
        match self.chain(expr, scope, context, true) {
            (ty, true) => self.or_undefined(ty),
            (ty, false) => ty,
        }
    }

    /// A member or a call, and whether a `?.` in it can cut it short.
    fn chain(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>, context: Context<'a>, is_last: bool) -> (Ty<'a>, bool) {
        let start_of = |inner: &'a Expr<'a>, optional: bool| {
            let (ty, is_cut) = match inner.kind {
                ExprKind::Member(_) | ExprKind::Call(_) => self
                    .step(|| self.chain(inner, scope, Context::default(), false))
                    .unwrap_or((keyword(Keyword::Unresolved), false)),
                _ => (self.plain(inner, scope), false),
            };
            let alternatives = self.alternatives(ty);
            let is_nullable = alternatives.iter().any(|it| self.structure(it).is_nullish());
            if optional && !is_nullable && alternatives.iter().any(|it| self.structure(it).is_opaque()) {
                self.doubt(Doubt::Unseen);
            }
            let may_cut = optional && (is_nullable || self.may_be_nullish(ty));
            (if is_nullable || may_cut { self.non_nullable(ty) } else { ty }, is_cut || may_cut)
        };
        match expr.kind {
            ExprKind::Member(access) => {
                if access.object.is_ident("module")
                    && access.name.is_some_and(|name| name.text == "exports")
                    && !scope.file.is_es_module
                {
                    let module = scope.file.module();
                    return (self.type_of(module.member(crate::bind::EXPORT_ASSIGNMENT).unwrap_or(module)), false);
                }
                let (object, is_cut) = start_of(access.object, access.optional);
                let ty = match (access.name, access.index) {
                    (Some(name), _) if is_last && let Some(method) = self.standard_method(object, name.text) => {
                        return (method, is_cut);
                    }
                    (Some(name), _)
                        if matches!(access.object.kind, ExprKind::Super)
                            && let Some(member) = self.property_for(object, self.this_value(scope), name.text) =>
                    {
                        member.ty
                    }
                    (Some(name), index)
                        if index.is_none_or(|it| matches!(it.kind, ExprKind::Literal(Literal::String(_)))) =>
                    {
                        self.member_type(object, name.text, scope)
                    }
                    (_, index) => index.map_or(keyword(Keyword::Any), |index| self.element_type(object, index, scope)),
                };
                (self.narrowed(expr, ty, scope), is_cut)
            }
            ExprKind::Call(call) => {
                if let Some(special) = self.special_call(expr, call, scope) {
                    return (special, false);
                }
                let (callee, is_cut) = start_of(call.callee, call.optional);
                (self.once(expr, call, scope, context, |context| self.call(callee, call, scope, context)), is_cut)
            }
            _ => (self.plain(expr, scope), false),
        }
    }

    /// `object.name`. What cannot be seen is left to the consumer's compiler.
    pub(super) fn member_type(&self, object: Ty<'a>, name: &'a str, scope: &'a Scope<'a>) -> Ty<'a> {
        let of_one = |object: Ty<'a>| {
            if let Some(found) = self.property_type(object, name) {
                let is_indexed = self.options.no_unchecked_indexed_access
                    && !self.structure(object).is_any()
                    && self.property(object, name).is_none();
                return if is_indexed { self.or_undefined(found) } else { found };
            }
            if scope.file.is_js() && self.is_global_object(object) && !self.is_declared_global(name) {
                return self.unresolved(Doubt::Unseen);
            }
            if self.lacks(object, name) {
                // TypeScript reports it and takes `any`, unless we lack part of a merged or augmented type.
                return if scope.file.is_js() && (self.modules.is_none() || self.is_own_type(object, scope)) {
                    keyword(Keyword::Any)
                } else {
                    self.unresolved(Doubt::Unseen)
                };
            }
            self.deferred_member(object, name)
        };
        match &self.alternatives(object)[..] {
            [] => keyword(Keyword::Never),
            [_] => of_one(object),
            all => {
                // Code that compiles reads only what all have, so a test that was not understood has left some out.
                let (without, with): (Types, Types) =
                    all.iter().copied().partition(|it| self.property_type(it, name).is_none() && self.lacks(it, name));
                let is_narrowed = !with.is_empty() && !without.is_empty();
                if is_narrowed {
                    self.doubt(Doubt::Narrowing);
                }
                self.union(&if is_narrowed { &with[..] } else { all }.iter().map(|it| of_one(it)).collect::<Types>())
            }
        }
    }

    fn is_own_type(&self, ty: Ty<'a>, scope: &'a Scope<'a>) -> bool {
        match *self.apparent(ty) {
            Type::Instance(symbol, _) | Type::Entity(symbol) => {
                symbol.scope.file.is(scope.file) || !symbol.scope.file.parsed.language.is_ambient
            }
            _ => true,
        }
    }

    fn deferred_member(&self, object: Ty<'a>, name: &'a str) -> Ty<'a> {
        // A private member has no type in a declaration file.
        if self.is_in_doubt()
            || matches!(self.structure(object), Type::Conditional(_)) && !matches!(self.expand(object), Type::Named(_))
            || name.starts_with(['_', '#'])
            || name.ends_with('_')
        {
            return self.unresolved(Doubt::Unseen);
        }
        let object = match *self.expand(object) {
            Type::This(symbol) => symbol.class().and_then(|class| self.base_instance(class)).unwrap_or(object),
            Type::Param(..) => self.apparent(object),
            Type::Named(named)
                if named.is_typeof && named.arguments.is_empty() && crate::print::names::is_identifier_name(name) =>
            {
                let path = self.list(&[named.path, &[name]].concat());
                return self.named(Named { path, spelling: Spelling::Inferred, ..*named });
            }
            _ => object.regular(),
        };
        self.make(Type::Indexed(object, self.literal(Literal::String(name))))
    }

    /// `object[index]`
    fn element_type(&self, object: Ty<'a>, index: &'a Expr<'a>, scope: &'a Scope<'a>) -> Ty<'a> {
        let structure = self.structure(object);
        if structure.is_any() {
            return structure;
        }
        if let Some(member) = self.property(object, PropertyKey::from_expr(self.arena, index.span, index).name) {
            return if member.optional { self.or_undefined(member.ty) } else { member.ty };
        }
        // An array has one type of element, whatever the index is.
        let (key, doubt) = self.apart(|| self.force(self.plain(index, scope)));
        if let Type::Array(element) = *self.mutable(self.apparent(object))
            && !matches!(structure, Type::Param(..))
            && self.primitive_of(self.apparent(key)) != Some(Keyword::String)
        {
            return self.unchecked(element);
        }
        let only_index =
            self.all_members(object).filter(|members| matches!(members[..], [Member { kind: MemberKind::Index, .. }]));
        if let Some(members) = only_index.filter(|_| !matches!(self.structure(key), Type::Param(..))) {
            return self.unchecked(members[0].ty);
        }
        self.raise(doubt);
        let has_generic_key = matches!(self.structure(key), Type::Param(..) | Type::Keyof(_));
        let found = self.alternatives(key).iter().map(|key| self.keyed_type(object, key)).collect::<Option<Types>>();
        match found {
            _ if has_generic_key
                || (found.is_some() && matches!(structure, Type::Param(..)) && !self.structure(key).is_any()) =>
            {
                self.make(Type::Indexed(object, key.regular()))
            }
            Some(types) if self.key_name(key).is_some() && matches!(self.mutable(object), Type::Tuple(_)) => {
                self.union(&types)
            }
            Some(types) => self.unchecked(self.union(&types)),
            None if structure.is_opaque()
                && !self.is_in_doubt()
                && matches!(self.structure(key), Type::Literal(_) | Type::Keyword(Keyword::Number)) =>
            {
                self.make(Type::Indexed(object, key.regular()))
            }
            None if self.structure(key).is_opaque() || self.all_members(object).is_none() => {
                self.unresolved(Doubt::Unseen)
            }
            None => keyword(Keyword::Any),
        }
    }
}
