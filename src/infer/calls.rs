//! Calls and `new`: picks a signature and gives its result.

use super::*;
use crate::bind::Scope;
use crate::syntax::ast::*;

impl<'a> Checker<'a> {
    /// The calls whose results no plain signature describes.
    pub(super) fn special_call(&self, expr: &'a Expr<'a>, call: &'a Call<'a>, scope: &'a Scope<'a>) -> Option<Ty<'a>> {
        if let Some(module) = expr.required_module().filter(|_| scope.file.is_js()) {
            return Some(self.module_type(module, scope));
        }
        if matches!(call.callee.kind, ExprKind::Super) {
            return Some(keyword(Keyword::Void));
        }
        if let Some((function, method)) =
            call.callee.as_member().filter(|(_, name)| matches!(name.text, "bind" | "call" | "apply"))
        {
            return self.function_method(self.plain(function, scope), method.text, call, scope);
        }
        if let (Some((list, Ident { text: "flat", .. })), []) = (call.callee.as_member(), call.arguments)
            && let Type::Array(element) = *self.mutable(self.plain(list, scope))
        {
            let flat = |ty: Ty<'a>| {
                if self.structure(ty).is_opaque() {
                    self.unresolved(Doubt::Unseen)
                } else if let Type::Array(_) | Type::Tuple(_) = self.mutable(ty) {
                    self.iterated(ty, false)
                } else {
                    ty
                }
            };
            return Some(self.array(self.union(&self.alternatives(element).into_iter().map(flat).collect::<Types>())));
        }
        let name =
            call.callee.dotted_name().filter(|name| matches!(name[0], "Symbol" | "Object" | "Promise" | "require"))?;
        scope.innermost(expr.span.start).symbol(name[0], Meaning::Value).is_none().then_some(())?;
        match (&name[..], call.arguments) {
            (["Symbol"] | ["Symbol", "for"], _) => Some(self.make(Type::Fresh(keyword(Keyword::UniqueSymbol)))),
            (["require"], _) => Some(keyword(Keyword::Any)),
            (["require", "resolve"], _) => Some(keyword(Keyword::String)),
            (["Object", "freeze"], [object]) if call.type_arguments.is_empty() => Some(self.frozen(object, scope)),
            (["Promise", method @ ("all" | "allSettled")], [values]) if call.type_arguments.is_empty() => {
                let outcome = |it| {
                    if *method == "all" {
                        self.awaited(it)
                    } else {
                        self.global_type("PromiseSettledResult", &[self.awaited(it)])
                    }
                };
                let values = self.expression(values, scope, Context::expecting(Some(self.make(Type::Tuple(&[])))));
                let awaited = match *self.mutable(values) {
                    Type::Tuple(elements) if !elements.iter().any(|it| it.rest) => {
                        self.mutable(values).map_children(self.arena, &mut |it| outcome(it))
                    }
                    ref any if any.is_any() => any,
                    _ => self.array(outcome(self.iterated(values, false))),
                };
                Some(self.global_type("Promise", &[awaited]))
            }
            _ => None,
        }
    }

    /// A frozen object keeps the literals of its own properties.
    fn frozen(&self, object: &'a Expr<'a>, scope: &'a Scope<'a>) -> Ty<'a> {
        let literals = [Literal::String(""), Literal::Number(0.0), Literal::BigInt("0n"), Literal::Boolean(true)]
            .map(|it| self.literal(it));
        let expected =
            self.object(&[Member::index(keyword(Keyword::String), self.make(Type::Union(self.list(&literals))))]);
        let ty = self.expression(
            object,
            scope,
            Context::expecting(matches!(object.kind, ExprKind::Object(_)).then_some(expected)),
        );
        match self.structure(ty) {
            Type::Function(_) | Type::Entity(_) | Type::Readonly(_) | Type::Keyword(_) => ty,
            Type::Array(_) | Type::Tuple(_) => self.make(Type::Readonly(self.structure(ty))),
            _ => self.global_type("Readonly", &[ty]),
        }
    }

    fn function_method(
        &self,
        function: Ty<'a>,
        method: &str,
        call: &'a Call<'a>,
        scope: &'a Scope<'a>,
    ) -> Option<Ty<'a>> {
        let function = if self.structure(function).is_opaque() { function } else { self.non_nullable(function) };
        match self.structure(function) {
            any if any.is_any() => return Some(any),
            Type::Instance(symbol, _) if self.is_standard(symbol) && symbol.name == "Function" => {
                return Some(keyword(Keyword::Any));
            }
            // `call` may be a function of a module, and `apply` one of `Reflect`.
            Type::Named(Named { is_typeof: true, path: [], .. }) if method != "bind" => return None,
            opaque if opaque.is_opaque() && method == "bind" && call.arguments.len() == 1 => {
                return Some(self.global_type("OmitThisParameter", &[function]));
            }
            Type::Named(Named { is_typeof: true, .. }) if method != "bind" => {
                return Some(self.deferred_call(function, call, scope));
            }
            // It may be an object with a method of that name, as a hook is.
            opaque if opaque.is_opaque() => return Some(self.unresolved(Doubt::Call)),
            _ => {}
        }
        let signature = *self
            .signatures(function, MemberKind::Call)?
            .last()
            .filter(|_| self.property(function, method).is_none())?;
        if method == "bind" && call.arguments.len() <= 1 && signature.this.is_none() {
            return Some(function);
        }
        if !signature.type_params.is_empty() {
            self.doubt(Doubt::Complex);
        }
        let erased =
            Mapping::new(signature.type_params, self.padded(signature.type_params, &[], keyword(Keyword::Unknown)));
        let bound = (call.arguments.len().saturating_sub(1)).min(signature.params.iter().filter(|it| !it.rest).count());
        let rest = Signature { type_params: &[], this: None, params: &signature.params[bound..], ..*signature };
        Some(if method == "bind" {
            self.instantiate(self.make(Type::Function(self.arena.alloc(rest))), erased)
        } else {
            self.returned_value(self.instantiate(signature.result, erased))
        })
    }

    pub(super) fn call(
        &self,
        callee: Ty<'a>,
        call: &'a Call<'a>,
        scope: &'a Scope<'a>,
        context: Context<'a>,
    ) -> Ty<'a> {
        let of_one = |callee: Ty<'a>| match (self.structure(callee), self.signatures(callee, MemberKind::Call)) {
            (any, _) if any.is_any() => any,
            (_, Some(signatures)) if signatures.is_empty() => keyword(Keyword::Any),
            (_, Some(signatures)) => self.returned_value(self.resolve_call(&signatures, call, scope, context)),
            (_, None) => self.deferred_call(callee, call, scope),
        };
        match &self.alternatives(callee)[..] {
            [_] => of_one(callee),
            all => self.best_union(&all.iter().map(|it| of_one(it)).collect::<Types>()),
        }
    }

    /// What a function returns when it is called with nothing, as a getter is.
    pub(super) fn result_of(&self, function: Ty<'a>) -> Ty<'a> {
        match self.signatures(function, MemberKind::Call).as_deref() {
            Some([only]) if only.type_params.is_empty() => only.result,
            _ if self.structure(function).is_any() => function,
            _ => self.unresolved(Doubt::Call),
        }
    }

    /// The result of a function that cannot be seen. With arguments, it may depend on them.
    fn deferred_call(&self, callee: Ty<'a>, call: &'a Call<'a>, scope: &'a Scope<'a>) -> Ty<'a> {
        if self.is_in_doubt() {
            return keyword(Keyword::Unresolved);
        }
        if !call.arguments.is_empty() && call.type_arguments.is_empty() {
            self.doubt(Doubt::Call);
        }
        match (*self.expand(callee), call.type_arguments) {
            (_, []) => self.global_type("ReturnType", &[callee]),
            (Type::Named(named), _) if named.is_typeof => self.global_type(
                "ReturnType",
                &[self.named(Named { arguments: self.written_arguments(call, scope), ..*named })],
            ),
            _ => self.unresolved(Doubt::Call),
        }
    }

    fn returned_value(&self, result: Ty<'a>) -> Ty<'a> {
        let may_be_predicate = match self.force(result) {
            Type::Scoped(Scoped { written: Type::Text(written), scope, .. }) => {
                written.span.of(scope.file.text).contains("is")
                    || written.span.of(scope.file.text).starts_with("asserts")
            }
            _ => true,
        };
        match may_be_predicate.then(|| self.expand(result)) {
            Some(Type::Predicate(predicate)) => {
                keyword(if predicate.asserts { Keyword::Void } else { Keyword::Boolean })
            }
            _ => result,
        }
    }

    pub(super) fn construct(&self, call: &'a Call<'a>, scope: &'a Scope<'a>, context: Context<'a>) -> Ty<'a> {
        let callee = self.non_nullable_callee(call, scope);
        let arguments = if context.type_arguments.is_empty() {
            self.written_arguments(call, scope)
        } else {
            context.type_arguments
        };
        let structure = self.structure(callee);
        if let Type::Entity(symbol) = *structure
            && let Some(class) =
                symbol.class().filter(|class| class.scope.type_params.is_empty() || !arguments.is_empty())
        {
            return self
                .make(Type::Instance(symbol, self.complete_arguments(class.scope, arguments, keyword(Keyword::Any))));
        }
        match (self.signatures(callee, MemberKind::Construct), *self.expand(callee)) {
            _ if structure.is_any() => structure,
            (Some(signatures), _) if signatures.is_empty() => keyword(Keyword::Any),
            (Some(signatures), _) => self.resolve_call(&signatures, call, scope, context),
            (None, Type::Named(named)) if named.is_typeof && !arguments.is_empty() => {
                self.named(Named { is_typeof: false, arguments, ..*named })
            }
            // The class may be generic, and then its name alone would not compile.
            (None, _) => {
                if !call.arguments.is_empty() {
                    self.doubt(Doubt::Call);
                }
                self.global_type("InstanceType", &[callee])
            }
        }
    }

    fn non_nullable_callee(&self, call: &'a Call<'a>, scope: &'a Scope<'a>) -> Ty<'a> {
        let callee = self.plain(call.callee, scope);
        if self.alternatives(callee).iter().any(|it| self.structure(it).is_nullish()) {
            self.non_nullable(callee)
        } else {
            callee
        }
    }

    fn written_arguments(&self, call: &'a Call<'a>, scope: &'a Scope<'a>) -> &'a [Ty<'a>] {
        self.arena.alloc_slice_fill_iter(
            call.type_arguments.iter().map(|ty| scope.innermost(call.callee.span.start).close(ty)),
        )
    }

    /// `f<T>`
    pub(super) fn instantiation(&self, call: &'a Call<'a>, scope: &'a Scope<'a>) -> Ty<'a> {
        let (value, arguments) = (self.plain(call.callee, scope), self.written_arguments(call, scope));
        match *self.expand(value) {
            Type::Named(named) if named.is_typeof => self.named(Named { arguments, ..*named }),
            Type::Entity(symbol) => {
                self.named(Named { is_typeof: true, ..Named::new(Root::Symbol(symbol), arguments) })
            }
            _ => self.with_type_arguments(value, arguments).unwrap_or_else(|| self.unresolved(Doubt::Complex)),
        }
    }

    pub(super) fn with_type_arguments(&self, value: Ty<'a>, arguments: &'a [Ty<'a>]) -> Option<Ty<'a>> {
        let signatures = self.signatures(value, MemberKind::Call).filter(|all| !all.is_empty())?;
        let apply = |it: &&'a Signature<'a>| {
            let mapping =
                Mapping::new(it.type_params, self.padded(it.type_params, arguments, keyword(Keyword::Unknown)));
            Signature { type_params: &[], ..**it }.map(self.arena, &mut |ty| self.instantiate(ty, mapping))
        };
        Some(self.callable(
            &signatures.iter().filter(|it| it.type_params.len() >= arguments.len()).map(apply).collect::<Vec<_>>(),
        ))
    }

    /// As [`Checker::complete_arguments`], for type parameters that are closed over their scope.
    pub(super) fn padded(&self, params: &'a [TypeParam<'a>], given: &[Ty<'a>], missing: Ty<'a>) -> &'a [Ty<'a>] {
        let mut arguments = Types::from_slice(&given[..given.len().min(params.len())]);
        for param in &params[arguments.len()..] {
            arguments.push(
                param
                    .default
                    .map_or(missing, |default| self.instantiate(default, Mapping::new(params, self.list(&arguments)))),
            );
        }
        self.list(&arguments)
    }

    fn resolve_call(
        &self,
        signatures: &[&'a Signature<'a>],
        call: &'a Call<'a>,
        scope: &'a Scope<'a>,
        context: Context<'a>,
    ) -> Ty<'a> {
        let (signature, mapping) = self.pick_signature(signatures, call, scope, context);
        self.instantiate(signature.result, mapping)
    }

    /// The first signature that takes the arguments. `signatures` is not empty.
    pub(super) fn pick_signature(
        &self,
        signatures: &[&'a Signature<'a>],
        call: &'a Call<'a>,
        scope: &'a Scope<'a>,
        context: Context<'a>,
    ) -> (&'a Signature<'a>, Mapping<'a>) {
        let written = if context.type_arguments.is_empty() {
            self.written_arguments(call, scope)
        } else {
            context.type_arguments
        };
        let has_spread = call.arguments.iter().any(|it| matches!(it.kind, ExprKind::Spread(_)));
        let fits = |it: &&'a Signature<'a>| {
            let required =
                it.params.iter().rposition(|param| !param.optional && !param.rest).map_or(0, |last| last + 1);
            let takes_count = call.arguments.len() <= it.params.len() || it.params.last().is_some_and(|last| last.rest);
            written.len() <= it.type_params.len() && (has_spread || (required <= call.arguments.len() && takes_count))
        };
        let mut candidates: SmallVec<[&Signature; 4]> = signatures.iter().copied().filter(fits).collect();
        if candidates.is_empty() {
            candidates.push(signatures[0]);
        }
        let mapping_for = |it: &'a Signature<'a>, is_needed: bool| match (it.type_params, written) {
            (params, []) if is_needed && !params.is_empty() => {
                Mapping::new(params, self.infer_arguments(it, call, scope, context.expected))
            }
            (params, _) => Mapping::new(params, self.padded(params, written, keyword(Keyword::Unknown))),
        };
        let first = candidates[0];
        let is_generic = |it: &'a Signature<'a>| {
            !it.type_params.is_empty() && self.quietly(|| self.mentions(it.result, it.type_params))
        };
        if candidates[1..].iter().all(|other| !is_generic(first) && self.is_same(first.result, other.result)) {
            return (first, mapping_for(first, is_generic(first)));
        }
        let result_of = |it: &'a Signature<'a>| self.instantiate(it.result, mapping_for(it, false));
        if !written.is_empty() && candidates[1..].iter().all(|other| self.is_same(result_of(first), result_of(other))) {
            return (first, mapping_for(first, false));
        }
        let mut unsure = None;
        let attempt = |candidate| {
            self.apart(|| {
                let (mapping, mut leans_on_any) = (mapping_for(candidate, true), false);
                (mapping, self.takes_arguments(candidate, mapping, call, scope, &mut leans_on_any), leans_on_any)
            })
        };
        for (index, &candidate) in candidates.iter().enumerate() {
            let ((mapping, answer, leans_on_any), doubt) = attempt(candidate);
            match (answer, unsure) {
                (Some(false), _) if doubt.is_none() => {}
                (Some(true), None) => {
                    self.raise(doubt);
                    // TypeScript first tries every overload with `any` fitting nothing but `any` and `unknown`.
                    let later = if leans_on_any { &candidates[index + 1..] } else { &[] };
                    let stricter = later.iter().find_map(|&other| match attempt(other) {
                        ((mapping, Some(true), false), None) => Some((other, mapping)),
                        _ => None,
                    });
                    return stricter.unwrap_or((candidate, mapping));
                }
                (Some(true), Some(_)) => {
                    self.doubt(Doubt::Call);
                    return (candidate, mapping);
                }
                // The program compiles, so the last that may fit does.
                (None, None) if std::ptr::eq(candidate, candidates[candidates.len() - 1]) => {
                    self.raise(doubt);
                    return (candidate, mapping);
                }
                _ => unsure = unsure.or(Some((candidate, mapping))),
            }
        }
        self.doubt(Doubt::Call);
        unsure.unwrap_or_else(|| (first, mapping_for(first, true)))
    }

    /// A constraint that cannot be compared counts as met, but for the keys of an unseen type: few take every string.
    fn meets_constraints(&self, signature: &'a Signature<'a>, mapping: Mapping<'a>) -> Option<bool> {
        super::relations::all(signature.type_params.iter().zip(mapping.arguments).map(|(param, &argument)| {
            let Some(constraint) = param.constraint.map(|it| self.instantiate(it, mapping)) else { return Some(true) };
            self.quietly(|| {
                let is_any_key = || {
                    self.structure(argument).is(Keyword::String) && matches!(self.expand(constraint), Type::Keyof(_))
                };
                self.is_assignable(argument, constraint).or_else(|| (!is_any_key()).then_some(true))
            })
        }))
    }

    fn takes_arguments(
        &self,
        signature: &'a Signature<'a>,
        mapping: Mapping<'a>,
        call: &'a Call<'a>,
        scope: &'a Scope<'a>,
        leans_on_any: &mut bool,
    ) -> Option<bool> {
        if let answer @ (None | Some(false)) = self.meets_constraints(signature, mapping) {
            return answer;
        }
        super::relations::all(call.arguments.iter().enumerate().map(|(index, argument)| {
            let expected = self.instantiate(self.parameter_at(signature, index)?, mapping);
            match argument.kind {
                _ if self.structure(expected).is_any() => Some(true),
                ExprKind::Spread(_) => None,
                ExprKind::Object(properties) if self.has_excess_property(properties, expected) => Some(false),
                _ => {
                    let given = self.expression(argument, scope, Context::expecting(Some(expected)));
                    *leans_on_any |=
                        self.structure(given).is(Keyword::Any) && !self.structure(expected).is(Keyword::Unknown);
                    self.is_assignable(given, expected)
                }
            }
        }))
    }
}
