//! Infers the type arguments of a call from its arguments.

use super::relations::is_same_name;
use super::*;
use crate::bind::Scope;
use crate::syntax::ast::*;

struct Inference<'a> {
    params: &'a [TypeParam<'a>],
    /// For each parameter: the types that it must cover, and those that a callback takes it as.
    produced: Vec<Types<'a>>,
    consumed: Vec<Types<'a>>,
    is_consuming: bool,
    /// The source is what a place expects, where `never` stands for what is not known.
    is_from_place: bool,
    level: u32,
}

impl<'a> Inference<'a> {
    fn new(params: &'a [TypeParam<'a>]) -> Self {
        Inference {
            params,
            produced: vec![Types::new(); params.len()],
            consumed: vec![Types::new(); params.len()],
            is_consuming: false,
            is_from_place: false,
            level: 0,
        }
    }

    fn is_open(&self, index: usize) -> bool {
        self.produced[index].is_empty() && self.consumed[index].is_empty()
    }

    fn index_of(&self, ty: Ty<'a>) -> Option<usize> {
        let (Type::Param(param, _) | Type::Infer(param)) = ty else { return None };
        self.params.iter().position(|own| own.is(param))
    }
}

impl<'a> Checker<'a> {
    /// The `infer` parameters of a conditional type.
    pub(super) fn infer_from(&self, source: Ty<'a>, target: Ty<'a>, params: &'a [TypeParam<'a>]) -> &'a [Ty<'a>] {
        let mut inference = Inference::new(params);
        self.infer(&mut inference, source, target);
        let pick = |(produced, consumed): (&Types<'a>, &Types<'a>)| {
            if produced.is_empty() {
                consumed.first().copied().unwrap_or(keyword(Keyword::Unknown))
            } else {
                self.union(produced)
            }
        };
        self.arena.alloc_slice_fill_iter(inference.produced.iter().zip(&inference.consumed).map(pick))
    }

    pub(super) fn infer_arguments(
        &self,
        signature: &'a Signature<'a>,
        call: &'a Call<'a>,
        scope: &'a Scope<'a>,
        expected: Option<Ty<'a>>,
    ) -> &'a [Ty<'a>] {
        let params = signature.type_params;
        let mut inference = Inference::new(params);
        if let Some(this) = signature.this.filter(|this| self.mentions(this, params))
            && let Some((receiver, _)) = call.callee.as_member()
        {
            self.infer(&mut inference, self.plain(receiver, scope), this);
        }
        let mut count = call.arguments.len();
        if let Some(rest) =
            signature.params.last().filter(|last| last.rest && inference.index_of(self.expand(last.ty)).is_some())
        {
            count = count.min(signature.params.len() - 1);
            let tuple = self.array_literal(
                &call.arguments[count..],
                scope,
                Context::expecting(Some(self.make(Type::Tuple(&[])))),
            );
            self.infer(&mut inference, tuple, rest.ty);
        }
        // A callback's parameters take their types from the other arguments, so it comes last.
        for is_callback_pass in [false, true] {
            for (index, &argument) in
                call.arguments[..count].iter().enumerate().filter(|(_, it)| needs_context(it) == is_callback_pass)
            {
                let Some(target) = self.parameter_at(signature, index).filter(|target| self.mentions(target, params))
                else {
                    continue;
                };
                // Typing a callback fixes the parameters that are known, so it can add nothing to them.
                let is_known =
                    |at: usize| !inference.produced[at].is_empty() || !self.mentions(target, &params[at..=at]);
                let is_options = is_callback_pass
                    || (index > 0
                        && matches!(argument.kind, ExprKind::Object(_))
                        && inference.index_of(self.expand(target)).is_none());
                if is_options && (0..params.len()).all(is_known) {
                    // A literal widens once it is fixed, as the `0` of `reduce((sum, x) => sum + x, 0)` does.
                    let is_fixed = |&at: &usize| {
                        is_callback_pass && params[at].constraint.is_none() && self.mentions(target, &params[at..=at])
                    };
                    for at in (0..params.len()).filter(is_fixed) {
                        inference.produced[at].iter_mut().for_each(|ty| *ty = self.widen_literals(ty));
                    }
                    continue;
                }
                let is_const =
                    inference.index_of(self.expand(target)).is_some_and(|at| params[at].modifiers.starts_with("const"));
                let source = match argument.kind {
                    ExprKind::Spread(list) => self.iterated(self.plain(list, scope), false),
                    ExprKind::Call(_) | ExprKind::New(_) => {
                        // To the inner call, `never` stands for what is not known yet.
                        let known = (0..params.len())
                            .map(|at| self.chosen(&inference, signature, at).unwrap_or(keyword(Keyword::Never)));
                        let expected =
                            self.instantiate(target, Mapping::new(params, self.arena.alloc_slice_fill_iter(known)));
                        self.expression(argument, scope, Context::expecting(Some(expected)))
                    }
                    _ if is_callback_pass => self.expression(
                        argument,
                        scope,
                        Context::expecting(Some(self.with_known(&inference, signature, target, scope, expected))),
                    ),
                    _ => self.expression(argument, scope, Context { is_const, ..Context::expecting(Some(target)) }),
                };
                self.infer(&mut inference, source, target);
            }
        }
        let is_open = (0..params.len()).any(|index| inference.is_open(index));
        if is_open {
            self.open_calls.borrow_mut().insert(std::ptr::from_ref(call) as usize);
        }
        if let Some(expected) = expected.filter(|_| is_open) {
            let mut from_place = Inference { is_from_place: true, ..Inference::new(params) };
            self.infer(&mut from_place, self.non_nullable(expected), signature.result);
            for index in 0..params.len() {
                let mut found = from_place.produced[index].iter().chain(&from_place.consumed[index]);
                if let Some(ty) = found.find(|it| !it.is(Keyword::Never)).filter(|_| inference.is_open(index)) {
                    inference.produced[index].push(ty);
                }
            }
        }
        let mut arguments = Types::new();
        for (index, param) in params.iter().enumerate() {
            let earlier = Mapping::new(params, self.list(&arguments));
            let inferred = self.chosen(&inference, signature, index);
            // An argument that should have said something about it was beyond us, unless the signature is as plain as the
            // standard library's.
            let own = &params[index..=index];
            let is_fed = |(at, it): (usize, &&'a Expr<'a>)| {
                !matches!(it.kind, ExprKind::Null | ExprKind::Array([]) | ExprKind::Ident("undefined"))
                    && self.parameter_at(signature, at).is_some_and(|ty| self.mentions(ty, own))
            };

            if inferred.is_none()
                && !self.is_abridged(signature)
                && self.mentions(signature.result, own)
                && call.arguments.iter().enumerate().any(is_fed)
            {
                self.doubt(Doubt::Complex);
            }
            arguments.push(inferred.unwrap_or_else(|| self.instantiate(fallback(param, scope), earlier)));
        }
        self.list(&arguments)
    }

    /// A callback's expected type, with the type arguments that are known so far in its parameters.
    fn with_known(
        &self,
        inference: &Inference<'a>,
        signature: &'a Signature<'a>,
        target: Ty<'a>,
        scope: &'a Scope<'a>,
        expected: Option<Ty<'a>>,
    ) -> Ty<'a> {
        let known =
            inference.params.iter().enumerate().map(|(index, param)| {
                self.chosen(inference, signature, index).unwrap_or_else(|| fallback(param, scope))
            });
        let mapping = Mapping::new(inference.params, self.arena.alloc_slice_fill_iter(known));
        match self.signatures(self.non_nullable(target), MemberKind::Call).as_deref() {
            Some([only]) => self.make(Type::Function(self.arena.alloc(Signature {
                result: self.expected_result(signature, only.result, expected),
                ..*only.map(self.arena, &mut |ty| self.instantiate(ty, mapping))
            }))),
            _ => self.instantiate(target, mapping),
        }
    }

    /// A callback's result, as far as what is expected of the whole call says.
    fn expected_result(&self, signature: &'a Signature<'a>, result: Ty<'a>, expected: Option<Ty<'a>>) -> Ty<'a> {
        let Some(expected) = expected else { return result };
        let mut inference = Inference::new(signature.type_params);
        self.quietly(|| {
            match (self.structure(signature.result), self.try_iterated(self.non_nullable(expected), false)) {
                (Type::Array(element), Some(wanted)) => self.infer(&mut inference, wanted, element),
                _ => self.infer(&mut inference, self.non_nullable(expected), signature.result),
            }
        });
        let found = signature
            .type_params
            .iter()
            .zip(&inference.produced)
            .filter_map(|(param, types)| Some((*param, *types.first()?)));
        let (params, types): (Vec<_>, Vec<_>) = found.unzip();
        self.instantiate(result, Mapping::new(self.list(&params), self.list(&types)))
    }

    fn chosen(&self, inference: &Inference<'a>, signature: &'a Signature<'a>, index: usize) -> Option<Ty<'a>> {
        let (param, produced) = (&inference.params[index], &inference.produced[index]);
        if produced.is_empty() {
            return inference.consumed[index].first().copied();
        }
        // A guess, or a class whose base is not known, cannot be shown to meet a constraint, here or in the output.
        let has_unknown_base = |ty: &Ty<'a>| {
            let class = if let Type::Entity(symbol) = *self.structure(ty) { symbol.class() } else { None };
            class.is_some_and(|class| self.apart(|| self.base_value(class).map(|base| self.force(base))).1.is_some())
        };
        let is_guess = |ty: &Ty<'a>| self.is_in_doubt() && self.structure(ty).is_opaque();
        if param.constraint.is_some() && produced.iter().any(|ty| has_unknown_base(ty) || is_guess(ty)) {
            return Some(self.unresolved(Doubt::Inherited));
        }
        let is_primitive = |bound: Ty<'a>| {
            self.alternatives(bound).iter().any(|it| {
                self.primitive_of(self.apparent(it)).is_some() || matches!(self.structure(it), Type::Keyof(_))
            })
        };
        let is_bare_result =
            self.alternatives(signature.result).iter().any(|it| inference.index_of(self.expand(it)) == Some(index));
        let keeps_literals = param.modifiers.starts_with("const") || param.constraint.is_some_and(is_primitive);
        let adjust = |ty: &Ty<'a>| {
            if keeps_literals {
                self.force(ty).regular()
            } else if is_bare_result {
                *ty
            } else {
                self.widen_literals(ty)
            }
        };
        let candidates: Types = produced.iter().map(adjust).collect();
        let union = self.best_union(&candidates);
        let is_one_kind = self.primitive_of(self.structure(self.non_nullable(union))).is_some()
            || candidates.iter().any(|it| self.is_same(self.non_nullable(it), self.non_nullable(union)));
        if candidates.len() > 1
            && !is_one_kind
            && !candidates.iter().all(|it| matches!(it, Type::Object(_, Shape::Literal)))
        {
            self.doubt(Doubt::Complex);
        }
        Some(self.widen_nullish(union))
    }

    fn infer(&self, inference: &mut Inference<'a>, source: Ty<'a>, target: Ty<'a>) {
        if let Some(index) = inference.index_of(self.expand(target)) {
            return if inference.is_consuming { &mut inference.consumed } else { &mut inference.produced }[index]
                .push(self.force(source));
        }
        if !self.mentions(target, inference.params) {
            return;
        }
        if inference.level == 0 {
            inference.level = 1;
            self.comparing(|| self.infer(inference, source, target));
            inference.level = 0;
            return;
        }
        if inference.level > 9 {
            return self.doubt(Doubt::Complex);
        }
        inference.level += 1;
        match (self.expand(source), self.expand(target)) {
            (_, Type::Named(named)) if named.is_global("NoInfer") => {}
            (Type::Named(given), Type::Named(wanted)) if self.is_same_target(given, wanted) => {
                self.infer_pairs(inference, given.arguments, wanted.arguments)
            }
            (
                _,
                Type::Named(Named {
                    root: Root::Global("Partial" | "Readonly" | "Required"), arguments: [inner], ..
                }),
            ) if inference.index_of(self.expand(inner)).is_some() => {
                self.infer(inference, source, inner);
            }
            _ => self.infer_structure(inference, source, self.structure(target)),
        }
        inference.level -= 1;
    }

    fn is_same_target(&self, a: &Named<'a>, b: &Named<'a>) -> bool {
        is_same_name(a, b)
            || (!a.is_typeof && !b.is_typeof && self.target(a).zip(self.target(b)).is_some_and(|(a, b)| a.is(b)))
    }

    fn infer_pairs(&self, inference: &mut Inference<'a>, sources: &[Ty<'a>], targets: &[Ty<'a>]) {
        sources.iter().zip(targets).for_each(|(source, target)| self.infer(inference, source, target));
    }

    fn infer_structure(&self, inference: &mut Inference<'a>, source: Ty<'a>, target: Ty<'a>) {
        let given = self.apparent(source);
        match (*given, *target) {
            (_, Type::Param(..) | Type::Infer(_)) if inference.index_of(target).is_some() => {
                self.infer(inference, source, target)
            }
            (_, Type::Union(_)) => self.infer_to_union(inference, source, target),
            (_, Type::Intersection(parts)) => parts.iter().for_each(|part| self.infer(inference, source, part)),
            (Type::Keyword(Keyword::Any | Keyword::Unresolved), _) => {
                let params = inference.params;
                (0..params.len())
                    .filter(|&at| self.mentions(target, &params[at..=at]))
                    .for_each(|at| inference.produced[at].push(given));
            }
            (Type::Union(_), _) => self.alternatives(given).iter().for_each(|it| self.infer(inference, it, target)),
            _ if given.is_opaque() => self.doubt(Doubt::Unseen),
            _ if given.is_nullish() || (given.is(Keyword::Never) && inference.is_from_place) => {}
            (_, Type::Readonly(inner)) => self.infer(inference, source, inner),
            (_, Type::Array(element)) => {
                if matches!(self.mutable(given), Type::Array(_) | Type::Tuple(_) | Type::Instance(..))
                    && let Some(found) = self.index_type(given, true)
                {
                    self.infer(inference, found, element);
                }
            }
            (_, Type::Tuple(wanted)) => match *self.mutable(given) {
                Type::Tuple(elements) if !wanted.iter().chain(elements).any(|it| it.rest) => {
                    elements.iter().zip(wanted).for_each(|(a, b)| self.infer(inference, a.ty, b.ty))
                }
                Type::Array(element) if !wanted.iter().any(|it| it.rest) => {
                    wanted.iter().for_each(|it| self.infer(inference, element, it.ty))
                }
                _ => self.doubt(Doubt::Complex),
            },
            (Type::Predicate(a), Type::Predicate(b)) => self.infer_pairs(inference, a.ty.as_slice(), b.ty.as_slice()),
            (_, Type::Predicate(_)) => {}
            (_, Type::Instance(symbol, wanted)) if let Some(arguments) = self.as_instance_of(given, symbol) => {
                self.infer_pairs(inference, arguments, wanted)
            }
            (_, Type::Instance(symbol, wanted)) if self.is_standard(symbol) => {
                let found = match symbol.name {
                    "Iterable" | "AsyncIterable" => self.yielded(given, symbol.name == "AsyncIterable"),
                    "ArrayLike" => self.index_type(given, true),
                    "PromiseLike" | "Promise" => self.promised(given),
                    _ => None,
                };
                self.infer_pairs(inference, found.as_slice(), wanted);
            }
            // Nothing is inferred from `T["a"]`, `keyof T` or what a conditional type tests.
            (_, Type::Indexed(..) | Type::Keyof(_)) => {}
            (_, Type::Conditional(it))
                if !self.mentions(it.then, inference.params) && !self.mentions(it.otherwise, inference.params) => {}
            _ if target.is_opaque() || matches!(target, Type::Template(_)) => self.doubt(Doubt::Complex),
            _ if self.primitive_of(given).is_some() => {}
            _ => self.infer_members(inference, source, target),
        }
    }

    /// To `T | Promise<T> | undefined`: what matches another member goes there, and the rest to `T`.
    fn infer_to_union(&self, inference: &mut Inference<'a>, source: Ty<'a>, target: Ty<'a>) {
        let (bare, shaped): (Types, Types) =
            self.alternatives(target).into_iter().partition(|it| inference.index_of(self.expand(it)).is_some());
        let count = |inference: &Inference| {
            inference.produced.iter().chain(&inference.consumed).map(SmallVec::len).sum::<usize>()
        };
        let mut left = Types::new();
        let sources = self.alternatives(source);
        for &one in &sources {
            let before = count(inference);
            if shaped.iter().any(|it| self.is_same(one, it)) {
                continue;
            }
            for other in &shaped {
                if count(inference) == before && (bare.is_empty() || !self.structure(one).is_any()) {
                    self.infer(inference, one, other);
                }
            }
            if count(inference) == before {
                left.push(one);
            }
        }
        if let (Some(param), false) = (bare.first(), left.is_empty()) {
            self.infer(inference, if left.len() == sources.len() { source } else { self.union(&left) }, param);
        }
    }

    fn infer_members(&self, inference: &mut Inference<'a>, source: Ty<'a>, target: Ty<'a>) {
        if !self.may_look_into_object() {
            return self.doubt(Doubt::Complex);
        }
        let Some(members) = self.all_members(target) else { return self.doubt(Doubt::Unseen) };
        for member in members.iter().filter(|it| self.mentions(it.ty, inference.params)) {
            match (member.kind, member.key) {
                (MemberKind::Call | MemberKind::Construct, _) => {
                    match (self.signatures(source, member.kind).as_deref(), *self.expand(member.ty)) {
                        (Some([.., given]), Type::Function(wanted)) => self.infer_signature(inference, given, wanted),
                        (None, _) => self.doubt(Doubt::Unseen),
                        _ => {}
                    }
                }
                (_, Key::Index(key)) => {
                    let of_properties = || match self.structure(source) {
                        Type::Object(..) | Type::Entity(_) => Some(
                            self.union(
                                &self
                                    .all_members(source)?
                                    .iter()
                                    .filter(|it| it.is_named())
                                    .map(|it| it.ty)
                                    .collect::<Types>(),
                            ),
                        ),
                        _ => None,
                    };
                    let found = self.index_type(source, self.structure(key).is(Keyword::Number)).or_else(of_properties);
                    self.infer_pairs(inference, found.filter(|it| !it.is(Keyword::Never)).as_slice(), &[member.ty]);
                }
                _ => match self.property(source, member.name) {
                    Some(given) => self.infer(inference, given.ty, member.ty),
                    None if !member.optional && !self.lacks(source, member.name) => self.doubt(Doubt::Unseen),
                    None => {}
                },
            }
        }
    }

    /// A generic callback as it is for the arguments that it will get, if those are known.
    fn for_known_parameters(
        &self,
        outer: &Inference<'a>,
        given: &'a Signature<'a>,
        wanted: &'a Signature<'a>,
    ) -> Option<&'a Signature<'a>> {
        if given.type_params.is_empty() {
            return Some(given);
        }
        let mut inference = Inference { level: outer.level, ..Inference::new(given.type_params) };
        for (own, param) in given.params.iter().zip(wanted.params) {
            let argument = match outer.index_of(self.expand(param.ty)) {
                Some(index) => *outer.produced[index].first()?,
                None => Some(param.ty).filter(|ty| !self.mentions(ty, outer.params))?,
            };
            let matters =
                (0..given.type_params.len()).any(|at| self.mentions(given.result, &given.type_params[at..=at]));
            if matters {
                self.infer(&mut inference, argument, own.ty);
            }
        }
        let argument = |(at, types): (usize, &Types<'a>)| match types.first() {
            None if self.mentions(given.result, &given.type_params[at..=at]) => None,
            found => Some(found.copied().unwrap_or(keyword(Keyword::Unknown))),
        };
        let arguments = inference.produced.iter().enumerate().map(argument).collect::<Option<Types>>()?;
        let mapping = Mapping::new(given.type_params, self.list(&arguments));
        Some(self.arena.alloc(Signature {
            type_params: &[],
            params: &[],
            result: self.instantiate(given.result, mapping),
            ..*given
        }))
    }

    fn infer_signature(&self, inference: &mut Inference<'a>, given: &'a Signature<'a>, wanted: &'a Signature<'a>) {
        let Some(given) = self.for_known_parameters(inference, given, wanted) else {
            return self.doubt(Doubt::Complex);
        };
        inference.is_consuming ^= true;
        for (index, param) in wanted.params.iter().enumerate() {
            // A parameter that took its type from here has nothing to add.
            match given.params.get(index) {
                _ if param.rest => {
                    self.infer(inference, self.parameter_tuple(given.params.get(index..).unwrap_or_default()), param.ty)
                }
                Some(own) if !own.rest && !matches!(own.ty, Type::Lazy(_)) => self.infer(inference, own.ty, param.ty),
                _ => {}
            }
        }
        inference.is_consuming ^= true;
        if self.mentions(wanted.result, inference.params) {
            let is_guard = |ty| matches!(self.expand(ty), Type::Predicate(_));
            self.infer(
                inference,
                if is_guard(given.result) && !is_guard(wanted.result) {
                    keyword(Keyword::Boolean)
                } else {
                    given.result
                },
                wanted.result,
            );
        }
    }
}

/// What a type parameter is when nothing says.
fn fallback<'a>(param: &TypeParam<'a>, scope: &Scope<'a>) -> Ty<'a> {
    let is_js = scope.file.is_js();
    param.default.or(param.constraint.filter(|_| !is_js)).unwrap_or(keyword(if is_js {
        Keyword::Any
    } else {
        Keyword::Unknown
    }))
}

/// Whether a function in the expression has a parameter with no type.
fn needs_context(expr: &Expr) -> bool {
    match expr.kind {
        ExprKind::Function(function) => function.params.iter().any(|param| param.ty.is_none()),
        ExprKind::Paren(inner) => needs_context(inner),
        ExprKind::Object(properties) => properties.iter().any(|property| needs_context(property.value)),
        _ => false,
    }
}
