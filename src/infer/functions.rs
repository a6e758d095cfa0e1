//! Signatures, from a function's syntax and its JSDoc. Each takes the function's scope.

use super::*;
use crate::bind::{ClassShape, DeclarationKind, DocParam, DocSignature, FunctionContext, Scope, ScopeKind, This};
use crate::jsdoc::TagKind;
use crate::print::names::{is_reserved_word, to_binding_name};
use crate::syntax::RareWord;
use crate::syntax::ast::*;

type Signatures<'a> = SmallVec<[&'a Signature<'a>; 2]>;

impl<'a> Checker<'a> {
    /// The scopes of a function's or a method's declarations: the overloads, then the implementation.
    pub fn function_scopes(&self, symbol: &'a Symbol<'a>, this: This<'a>) -> SmallVec<[&'a Scope<'a>; 2]> {
        let function_of = |it: &crate::bind::Declaration<'a>| match it.kind {
            DeclarationKind::Function(function)
            | DeclarationKind::Member(&ClassMember { kind: ClassMemberKind::Method(function), .. }) => {
                Some(it.scope.function(function, this, None))
            }
            _ => None,
        };
        symbol.declarations().filter_map(function_of).collect()
    }

    pub(super) fn overloaded(&self, symbol: &'a Symbol<'a>, this: This<'a>) -> Ty<'a> {
        let scopes = self.function_scopes(symbol, this);
        scopes
            .first()
            .and_then(|scope| self.type_tag(scope))
            .unwrap_or_else(|| self.callable(&self.visible_signatures(&scopes)))
    }

    /// The `@type` of a function or a method, unless it says no more than that it is one.
    pub fn type_tag(&self, scope: &'a Scope<'a>) -> Option<Ty<'a>> {
        let ty = scope.close(scope.file.doc_type(scope.context()?.doc, TagKind::Type)?);
        let structure = self.structure(ty);
        let is_callable = structure.is_opaque()
            || self.signatures(self.non_nullable(ty), MemberKind::Call).is_none_or(|all| !all.is_empty());
        (is_callable && !structure.is_any()).then_some(ty)
    }

    pub fn callable(&self, signatures: &[&'a Signature<'a>]) -> Ty<'a> {
        match signatures {
            [only] => self.make(Type::Function(only)),
            all => self.object(
                &all.iter().map(|signature| self.signature_member(MemberKind::Call, signature)).collect::<Vec<_>>(),
            ),
        }
    }

    /// The signatures that callers see: the overloads, or with none, the implementation.
    pub fn visible_signatures(&self, scopes: &[&'a Scope<'a>]) -> Signatures<'a> {
        let has_body = |scope: &&&Scope| scope.context().is_some_and(|it| it.function.has_body());
        let mut signatures: Signatures =
            scopes.iter().filter(|scope| !has_body(scope)).map(|scope| self.signature(scope)).collect();
        if let Some((scope, context)) = scopes
            .iter()
            .rfind(has_body)
            .filter(|_| signatures.is_empty())
            .and_then(|scope| Some((*scope, scope.context()?)))
        {
            signatures.extend(
                scope.file.doc_overloads(context.function).iter().map(|overload| self.doc_signature(scope, overload)),
            );
            if signatures.is_empty() {
                signatures.push(self.signature(scope));
            }
        }
        signatures
    }

    fn doc_signature(&self, implementation: &'a Scope<'a>, overload: &DocSignature<'a>) -> &'a Signature<'a> {
        let written = &*self.arena.alloc(overload.written);
        let scope =
            implementation.parent.unwrap_or(implementation).child(ScopeKind::Signature(written), written.type_params);
        let tag = &overload.doc.tags[overload.index as usize];
        let origin = Origin {
            file: Some(scope.file),
            at: implementation.context().map_or(0, |it| it.function.host.get()),
            name_at: tag.span.start,
            tag: Some(tag),
        };
        self.arena.alloc(Signature { origin, ..*written.map(self.arena, &mut |ty| scope.close(ty)) })
    }

    pub fn signature(&self, scope: &'a Scope<'a>) -> &'a Signature<'a> {
        let Some(context @ &FunctionContext { function, doc, .. }) = scope.context() else {
            return self.arena.alloc(Signature::new(&[], keyword(Keyword::Any)));
        };
        let tags = self.param_tags(scope);
        let mut params = SmallVec::<[Param; 6]>::new();
        for (index, parameter) in function.params.iter().enumerate() {
            let tag = tag_for(function, index, &tags);
            let ty = self.written_type(scope, parameter, tag).unwrap_or_else(|| {
                match (parameter.pattern, parameter.default, context.expected) {
                    (Pattern::Name(_), None, None) if !parameter.rest => keyword(Keyword::Any),
                    _ => self.lazy(move |checker| checker.inferred_parameter(scope, index)),
                }
            });
            let is_last = index + 1 == function.params.len();
            let rest = parameter.rest || (is_last && tag.is_some_and(|tag| tag.rest));
            let optional = !rest
                && (parameter.modifiers.contains(Modifiers::OPTIONAL)
                    || parameter.default.is_some()
                    || tag.is_some_and(|tag| tag.optional));
            params.push(Param { name: self.parameter_name(function, index, tag), ty, optional, rest });
        }
        if scope.file.is_js() && !params.last().is_some_and(|last| last.rest) && self.uses_arguments(scope, function) {
            let element = tags
                .last()
                .filter(|tag| tag.rest)
                .and_then(|tag| tag.ty)
                .map_or(keyword(Keyword::Any), |ty| scope.close(ty));
            let name = if params.iter().any(|param| param.name == "args") { "_args" } else { "args" };
            params.push(Param { name, ty: self.array(element), optional: false, rest: true });
        }
        let this_tag =
            || scope.file.doc_type(doc, TagKind::This).or_else(|| tags.iter().find(|tag| tag.name == "this")?.ty);
        let at = function.host.get();
        self.arena.alloc(Signature {
            type_params: scope.closed_type_params(),
            this: function.this.or_else(this_tag).filter(|_| !function.is(Modifiers::ARROW)).map(|ty| scope.close(ty)),
            params: self.list(&params),
            result: self
                .written_result(scope)
                .unwrap_or_else(|| self.lazy(move |checker| checker.inferred_result(scope))),
            is_abstract: false,
            origin: Origin {
                file: Some(scope.file),
                at,
                name_at: function.name.map_or(function.span.start, |name| name.span.start),
                tag: None,
            },
        })
    }

    fn param_tags(&self, scope: &'a Scope<'a>) -> SmallVec<[DocParam<'a>; 6]> {
        scope
            .context()
            .and_then(|context| context.doc)
            .map(|doc| scope.file.doc_params(doc, None, TagKind::Param))
            .unwrap_or_default()
    }

    /// A pattern has no place in a signature, so it gets its tag's name or a plain one.
    fn parameter_name(&self, function: &Function<'a>, index: usize, tag: Option<&DocParam<'a>>) -> &'a str {
        let pattern = function.params[index].pattern;
        let wanted = match (pattern, tag) {
            (Pattern::Name(name), _) if !is_reserved_word(name.text) => return name.text,
            (Pattern::Name(name), _) => name.text,
            (_, Some(tag)) => tag.name,
            (Pattern::Array(..), _) => "items",
            _ => "options",
        };
        let is_taken = function.params.iter().enumerate().any(|(at, other)| match other.pattern.name() {
            Some(name) => name.text == wanted && at != index,
            None => at < index && tag.is_none(),
        });
        let name = to_binding_name(wanted);
        self.arena.alloc_str(&if is_taken { format!("{name}{index}") } else { name })
    }

    fn uses_arguments(&self, scope: &'a Scope<'a>, function: &'a Function<'a>) -> bool {
        let parsed = &scope.file.parsed;
        let FunctionBody::Block(body) = function.body else { return false };
        if function.is(Modifiers::ARROW) || !parsed.mentions_rare(body.span, RareWord::Arguments, |_| true) {
            return false;
        }
        let mut found = false;
        for statement in parsed.statements_of(function) {
            crate::syntax::walk::Node::Stmt(statement).descend(parsed, &mut |node| {
                found |= matches!(node, crate::syntax::walk::Node::Expr(expr) if expr.is_ident("arguments"));
                !found
            });
        }
        found && scope.body().symbol("arguments", Meaning::Value).is_none()
    }

    fn written_type(
        &self,
        scope: &'a Scope<'a>,
        parameter: &Parameter<'a>,
        tag: Option<&DocParam<'a>>,
    ) -> Option<Ty<'a>> {
        let file = scope.file;
        let inline = || {
            let follows_comment = file.text[..parameter.start as usize].trim_ascii_end().ends_with("*/")
                && parameter.start > scope.context()?.function.span.start;
            file.doc_type(follows_comment.then(|| file.typing_doc(parameter.start))?, TagKind::Type)
        };
        if let Some(written) = parameter.ty.or_else(inline) {
            return Some(scope.close(written));
        }
        let ty = scope.close(tag?.ty?);
        // `@param {string} names` on `...names` can only mean each of them.
        let is_element = parameter.rest
            && matches!(self.structure(ty), Type::Keyword(_) | Type::Literal(_) | Type::Function(_))
            && !self.structure(ty).is_any();
        let is_last = scope.context()?.function.params.last().is_some_and(|last| last.start == parameter.start);
        Some(match (tag?.rest, is_last) {
            (true, false) => self.or_undefined(ty),
            (true, true) => self.array(ty),
            _ if is_element => self.array(ty),
            _ => ty,
        })
    }

    pub fn written_parameter(&self, scope: &'a Scope<'a>, index: usize) -> Option<Ty<'a>> {
        let function = scope.context()?.function;
        let (parameter, tags) = (function.params.get(index)?, self.param_tags(scope));
        let tag = tag_for(function, index, &tags);
        let written = self.written_type(scope, parameter, tag)?;
        Some(if tag.is_some_and(|tag| tag.optional) { self.or_undefined(written) } else { written })
    }

    pub fn written_result(&self, scope: &'a Scope<'a>) -> Option<Ty<'a>> {
        let context = scope.context()?;
        Some(scope.close(context.function.result.or_else(|| scope.file.doc_type(context.doc, TagKind::Returns))?))
    }

    /// The one signature that a function's place, or its `@type`, gives it.
    pub(super) fn expected_signature(&self, scope: &'a Scope<'a>) -> Option<&'a Signature<'a>> {
        let expected = self.type_tag(scope).or(scope.context()?.expected)?;
        let mut found = None;
        for alternative in self
            .alternatives(expected)
            .into_iter()
            .filter(|it| self.primitive_of(self.structure(it)).is_none() && !self.structure(it).is_nullish())
        {
            match self.signatures(alternative, MemberKind::Call).as_deref() {
                None if !self.structure(alternative).is_any() => self.doubt(Doubt::Unseen),
                Some(&[only]) => found = found.or(Some(only)),
                _ => {}
            }
        }
        found
    }

    fn inferred_parameter(&self, scope: &'a Scope<'a>, index: usize) -> Ty<'a> {
        let any = keyword(Keyword::Any);
        let Some(parameter) = scope.context().map(|context| &context.function.params[index]) else { return any };
        if let Some(expected) = self.expected_signature(scope) {
            let given = match expected.params.get(index) {
                Some(param) if parameter.rest && param.rest => Some(param.ty),
                _ if parameter.rest => Some(self.parameter_tuple(expected.params.get(index..).unwrap_or_default())),
                _ => self.parameter_at(expected, index),
            };
            if let Some(given) = given {
                return given;
            }
        }
        self.implied(parameter.pattern, parameter.default, scope).unwrap_or(if parameter.rest {
            self.array(any)
        } else {
            any
        })
    }

    pub(super) fn parameter_tuple(&self, params: &[Param<'a>]) -> Ty<'a> {
        let element = |it: &Param<'a>| Element {
            label: Some(it.name),
            optional: it.optional,
            rest: it.rest,
            ..Element::plain(it.ty)
        };
        match params {
            [only] if only.rest => only.ty,
            _ => self.make(Type::Tuple(self.arena.alloc_slice_fill_iter(params.iter().map(element)))),
        }
    }

    /// The type that a signature takes as its argument at `index`.
    pub(super) fn parameter_at(&self, signature: &Signature<'a>, index: usize) -> Option<Ty<'a>> {
        match signature.params.get(index).filter(|param| !param.rest) {
            Some(param) => Some(if param.optional { self.or_undefined(param.ty) } else { param.ty }),
            None => {
                let rest = signature.params.last().filter(|last| last.rest)?;
                let position = self.literal(Literal::Number((index + 1 - signature.params.len()) as f64));
                Some(self.keyed_type(rest.ty, position).unwrap_or_else(|| self.make(Type::Indexed(rest.ty, position))))
            }
        }
    }

    /// The type that a default value and the shape of a pattern imply.
    fn implied(&self, pattern: Pattern<'a>, default: Option<&'a Fragment<'a>>, scope: &'a Scope<'a>) -> Option<Ty<'a>> {
        let any = keyword(Keyword::Any);
        let part_type = |part: &PatternPart<'a>| self.implied(part.pattern, part.default, scope).unwrap_or(any);
        let property = |part: &PatternPart<'a>| match part.key {
            Some(key) if matches!(key.kind, KeyKind::Text | KeyKind::Number) => {
                Some(Member { optional: part.default.is_some(), ..Member::property(key.name, part_type(part)) })
            }
            _ => part.rest.then(|| Member::index(keyword(Keyword::String), any)),
        };
        let Some(default) = default.map(|default| scope.file.parsed.expr(default)) else {
            return match pattern {
                Pattern::Object(_, parts) => Some(self.object(&parts.iter().filter_map(property).collect::<Vec<_>>())),
                Pattern::Array(_, [] | [PatternPart { rest: true, .. }]) => {
                    Some(self.global_type("Iterable", &[any, keyword(Keyword::Void), keyword(Keyword::Undefined)]))
                }
                Pattern::Array(_, parts) => {
                    let required = parts
                        .iter()
                        .rposition(|it| !it.rest && it.default.is_none() && !matches!(it.pattern, Pattern::Hole))
                        .map_or(0, |last| last + 1);
                    let element = |(index, part): (usize, &PatternPart<'a>)| Element {
                        optional: index >= required && !part.rest,
                        rest: part.rest,
                        ..Element::plain(if part.rest { self.array(any) } else { part_type(part) })
                    };
                    Some(
                        self.make(Type::Tuple(self.arena.alloc_slice_fill_iter(parts.iter().enumerate().map(element)))),
                    )
                }
                _ => None,
            };
        };
        if matches!(default.kind, ExprKind::Array([])) && scope.file.is_js() && pattern.name().is_some() {
            return Some(self.array(any));
        }
        let expected = matches!(pattern, Pattern::Array(..)).then(|| self.make(Type::Tuple(&[])));
        let ty = self.widen(self.expression(default, scope, Context::expecting(expected)));
        Some(match (pattern, *self.force(ty)) {
            (Pattern::Object(_, parts), Type::Object(given, _)) => {
                let added = parts
                    .iter()
                    .filter(|part| part.default.is_some())
                    .filter_map(property)
                    .filter(|it| !given.iter().any(|own| own.name == it.name));
                self.object(&given.iter().copied().chain(added).collect::<Vec<_>>())
            }
            (Pattern::Array(_, parts), Type::Tuple(given)) => {
                let added = parts
                    .iter()
                    .skip(given.len())
                    .filter(|part| !part.rest)
                    .map(|part| Element { optional: true, ..Element::plain(part_type(part)) });
                self.make(Type::Tuple(self.list(&given.iter().copied().chain(added).collect::<Vec<_>>())))
            }
            _ => ty,
        })
    }

    /// A parameter's type inside its function.
    pub(super) fn parameter_variable(&self, scope: &'a Scope<'a>, index: usize) -> Ty<'a> {
        let Some(function) = scope.context().map(|context| context.function) else { return keyword(Keyword::Any) };
        let (parameter, tags) = (&function.params[index], self.param_tags(scope));
        let tag = tag_for(function, index, &tags);
        let Some(written) = self
            .written_type(scope, parameter, tag.filter(|tag| parameter.rest || !tag.rest))
            .or_else(|| Some(self.or_undefined(scope.close(tag?.ty?))))
        else {
            // The parameters of a function that is called on the spot take their types from its arguments.
            let after = scope.file.text[function.span.end as usize..].trim_start_matches([')', ' ']);
            if after.starts_with('(') && scope.context().is_some_and(|it| it.expected.is_none()) {
                self.doubt(Doubt::Complex);
            }
            let inferred = self.inferred_parameter(scope, index);
            return if parameter.default.is_some() && scope.context().is_some_and(|it| it.expected.is_some()) {
                self.without_undefined(inferred)
            } else {
                inferred
            };
        };
        match parameter.default.map(|default| scope.file.parsed.expr_if(default, |_| false)) {
            Some(Some(default)) if default.is_ident("undefined") => self.or_undefined(written),
            Some(_) => self.without_undefined(written),
            None if !parameter.rest
                && (parameter.modifiers.contains(Modifiers::OPTIONAL) || tag.is_some_and(|tag| tag.optional)) =>
            {
                self.or_undefined(written)
            }
            None => written,
        }
    }

    /// The signatures of `new`, which a class with no constructor inherits. `None` if they cannot be seen.
    pub(super) fn constructors(&self, symbol: &'a Symbol<'a>, class: &ClassShape<'a>) -> Option<Signatures<'a>> {
        let (type_params, result) = (class.scope.closed_type_params(), self.own_instance(symbol));
        let of_class =
            |signature: &Signature<'a>| &*self.arena.alloc(Signature { type_params, result, this: None, ..*signature });
        if !class.constructors.is_empty() {
            return Some(self.visible_signatures(class.constructors).iter().map(|it| of_class(it)).collect());
        }
        let Some(base) = self.base_value(class) else {
            return Some([of_class(&Signature::new(&[], result))].into_iter().collect());
        };
        let inherit = |it: &&'a Signature<'a>| {
            let mapping = Mapping::new(
                it.type_params,
                self.padded(it.type_params, self.base_arguments(class), keyword(Keyword::Any)),
            );
            of_class(it.map(self.arena, &mut |ty| self.instantiate(ty, mapping)))
        };
        Some(self.signatures(base, MemberKind::Construct)?.iter().map(inherit).collect())
    }
}

/// A named parameter's tag has its name, and in a long list is looked for at its position first. A pattern's has its
/// position.
fn tag_for<'t, 'a>(function: &Function<'a>, index: usize, tags: &'t [DocParam<'a>]) -> Option<&'t DocParam<'a>> {
    match function.params[index].pattern.name() {
        Some(name) => tags
            .get(index)
            .filter(|_| index > 16)
            .into_iter()
            .chain(tags)
            .find(|tag| tag.name == name.text && tag.ty.is_some())
            .or_else(|| tags.iter().find(|tag| tag.name == name.text)),
        None => tags.iter().filter(|tag| tag.name != "this").nth(index),
    }
}
