//! The type of an expression.

use super::values::is_const_tag;
use super::*;
use crate::bind::{Scope, ScopeKind, This};
use crate::jsdoc::TagKind;
use crate::syntax::ast::*;

/// What the place of an expression says about it.
#[derive(Clone, Copy, Default)]
pub struct Context<'a> {
    pub expected: Option<Ty<'a>>,
    /// Under `as const`.
    pub is_const: bool,
    /// For a function that is a member of something.
    pub this: Option<This<'a>>,
    /// From `@specialize`.
    pub type_arguments: &'a [Ty<'a>],
}

impl<'a> Context<'a> {
    pub fn expecting(expected: Option<Ty<'a>>) -> Self {
        Context { expected, ..Context::default() }
    }
}

impl<'a> Checker<'a> {
    /// `scope` is that of the function or module that it stands in, or of any block in that.
    pub fn expression(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>, context: Context<'a>) -> Ty<'a> {
        // Each starts with no doubt, so that one about a neighbour does not make it give up.
        let (ty, doubt) = self.apart(|| self.type_step(|| self.expression_kind(expr, scope, context)));
        self.raise(doubt);
        ty
    }

    pub(super) fn plain(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Ty<'a> {
        self.expression(expr, scope, Context::default())
    }

    fn expression_kind(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>, context: Context<'a>) -> Ty<'a> {
        let written = |ty| scope.innermost(expr.span.start).close(ty);
        match expr.kind {
            ExprKind::Ident(name) => self.identifier(expr, name, scope),
            ExprKind::This => self.narrowed(expr, self.this_value(scope), scope),
            ExprKind::Super => self.super_value(scope),
            ExprKind::Null => keyword(Keyword::Null),
            ExprKind::Hole => keyword(Keyword::Undefined),
            ExprKind::Literal(literal) if context.is_const => self.literal(literal),
            ExprKind::Literal(literal) => self.fresh(literal),
            ExprKind::Regex => self.global_type("RegExp", &[]),
            ExprKind::Template(template) => self.template(expr, template, scope, context),
            ExprKind::Array(elements) => self.array_literal(elements, scope, context),
            ExprKind::Object(properties) => self.object_literal(properties, scope, context),
            ExprKind::Function(function) => {
                let scope = scope.function(function, context.this.unwrap_or(This::Any), context.expected);
                self.callable(&self.visible_signatures(&[scope]))
            }
            ExprKind::Class(class) => self.class_expression(scope.class_expression(class, "")),
            ExprKind::Unary(operator, operand) => self.unary(operator, operand, scope, context),
            ExprKind::Update(operand) => self.numeric(&[operand], scope),
            ExprKind::Binary(first, rest) => self.binary(first, rest, scope, context),
            ExprKind::Assign(operator, target, value) => self.assignment(operator, target, value, scope, context),
            ExprKind::Conditional([_, then, otherwise]) => {
                let context = Context::expecting(context.expected);
                self.best_union(&[self.expression(then, scope, context), self.expression(otherwise, scope, context)])
            }
            ExprKind::Member(_) | ExprKind::Call(_) => self.chain_value(expr, scope, context),
            ExprKind::New(call) => {
                self.once(expr, call, scope, context, |context| self.construct(call, scope, context))
            }
            ExprKind::Import(specifier) => self.global_type("Promise", &[self.dynamic_import(specifier, scope)]),
            ExprKind::Sequence([.., last]) => self.expression(last, scope, context),
            ExprKind::Paren(inner) => self.parenthesized(expr, inner, scope, context),
            ExprKind::Await(operand) => {
                self.awaited(self.expression(operand, scope, Context { expected: None, ..context }))
            }
            ExprKind::Yield { delegates: false, .. } => keyword(Keyword::Any),
            ExprKind::As(_, ty) => written(ty),
            ExprKind::AsConst(inner) => {
                self.force(self.expression(inner, scope, Context { is_const: true, ..context })).regular()
            }
            ExprKind::Satisfies(inner, ty) => {
                self.expression(inner, scope, Context { expected: Some(written(ty)), ..context })
            }
            ExprKind::NonNull(inner) => self.non_nullable(self.expression(inner, scope, context)),
            ExprKind::Instantiation(call) => self.instantiation(call, scope),
            ExprKind::ImportMeta => self.global_type("ImportMeta", &[]),
            ExprKind::Jsx => self.jsx_element(scope),
            _ => self.unresolved(Doubt::Complex),
        }
    }

    /// Overloads and inference look at an argument several times, which nested calls must not multiply.
    pub(super) fn once(
        &self,
        expr: &'a Expr<'a>,
        call: &Call<'a>,
        scope: &'a Scope<'a>,
        context: Context<'a>,
        compute: impl Fn(Context<'a>) -> Ty<'a>,
    ) -> Ty<'a> {
        if call.arguments.is_empty() || !context.type_arguments.is_empty() {
            return compute(context);
        }
        // In `new Map(xs.map((x) => [x, 1]))` the place makes the callback return a tuple.
        let takes_callback = call.arguments.iter().any(|it| matches!(it.kind, ExprKind::Function(_)));
        let expected =
            context.expected.filter(|expected| takes_callback && !self.quietly(|| self.structure(expected)).is_any());
        let memo = self.memo_of(expr, scope, if expected.is_some() { 4 } else { 0 });
        let (ty, doubt) = self.apart(|| self.memoized(memo, || compute(Context::expecting(expected))));
        // A type argument that the call's own arguments leave open may come from its place.
        if expected.is_none()
            && context.expected.is_some()
            && self.open_calls.borrow().contains(&(std::ptr::from_ref(call) as usize))
        {
            return compute(context);
        }
        self.raise(doubt);
        ty
    }

    /// `purpose` keeps apart the memos of one expression.
    pub(super) fn memo_of(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>, purpose: usize) -> &'a Memo<'a> {
        let key = (std::ptr::from_ref(expr) as usize + purpose, std::ptr::from_ref(scope.container()) as usize);
        self.assigned.borrow_mut().entry(key).or_insert_with(|| self.arena.alloc(Memo::default()))
    }

    /// A mixin's class is also whatever its generic base is.
    fn class_expression(&self, symbol: &'a Symbol<'a>) -> Ty<'a> {
        let is_in_function =
            |class: &&crate::bind::ClassShape<'a>| class.scope.ancestors().any(|scope| scope.context().is_some());
        let base = symbol.class().filter(is_in_function).and_then(|class| self.quietly(|| self.base_value(class)));
        let own = self.make(Type::Entity(symbol));
        base.filter(|base| matches!(self.structure(base), Type::Param(..)))
            .map_or(own, |base| self.intersection(&[own, base]))
    }

    fn identifier(&self, expr: &'a Expr<'a>, name: &'a str, scope: &'a Scope<'a>) -> Ty<'a> {
        if let Some(symbol) = scope.innermost(expr.span.start).symbol(name, Meaning::Value) {
            return self.variable(expr, symbol, scope);
        }
        // A function expression has a name for itself.
        if let Some(own) = scope
            .ancestors()
            .find(|it| it.context().is_some_and(|it| it.function.name.is_some_and(|own| own.text == name)))
        {
            return self.make(Type::Function(self.signature(own)));
        }
        let file = scope.file;
        match name {
            "undefined" => keyword(Keyword::Undefined),
            "arguments" => self.global_type("IArguments", &[]),
            "exports" if file.is_js() && !file.is_es_module => self.make(Type::Entity(file.module())),
            _ => match self.standard_symbol(name, Meaning::Value).map(|symbol| self.type_of(symbol)) {
                Some(primitive) if matches!(self.expand(primitive), Type::Keyword(_)) => primitive,
                None if file.is_js() && !self.is_declared_global(name) => self.unresolved(Doubt::Unseen),
                _ => self.narrowed(
                    expr,
                    self.named(Named { is_typeof: true, ..Named::new(Root::Global(name), &[]) }),
                    scope,
                ),
            },
        }
    }

    pub(super) fn this_value(&self, scope: &'a Scope<'a>) -> Ty<'a> {
        for scope in scope.ancestors() {
            let this = match scope.kind {
                ScopeKind::Member(this) => this,
                ScopeKind::Function(&crate::bind::FunctionContext { function, doc, this: Some(this), .. }) => {
                    let written =
                        function.this.or_else(|| scope.file.doc_type(doc, TagKind::This)).map(|ty| scope.close(ty));
                    written.or_else(|| self.quietly(|| self.expected_signature(scope))?.this).map_or(this, This::Value)
                }
                _ => continue,
            };
            return match this {
                This::Instance(class) => self.make(Type::This(class)),
                This::Static(class) => self.make(Type::Entity(class)),
                This::Value(ty) => ty,
                This::Any => keyword(Keyword::Any),
            };
        }
        if scope.file.is_es_module { keyword(Keyword::Undefined) } else { self.unresolved(Doubt::Complex) }
    }

    fn super_value(&self, scope: &'a Scope<'a>) -> Ty<'a> {
        let base = match *self.this_value(scope) {
            Type::This(symbol) => symbol.class().and_then(|class| self.base_instance(class)),
            Type::Entity(symbol) => symbol.class().and_then(|class| self.base_value(class)),
            _ => None,
        };
        base.unwrap_or(keyword(Keyword::Any))
    }

    /// Parentheses after a doc comment may be a cast.
    fn parenthesized(
        &self,
        expr: &'a Expr<'a>,
        inner: &'a Expr<'a>,
        scope: &'a Scope<'a>,
        context: Context<'a>,
    ) -> Ty<'a> {
        let (file, scope) = (scope.file, scope.innermost(expr.span.start));
        let Some(doc) = file.typing_doc(expr.span.start) else { return self.expression(inner, scope, context) };
        if let Some(ty) = file.doc_type(Some(doc), TagKind::Type).filter(|ty| !is_const_tag(ty, file)) {
            return scope.close(ty);
        }
        let tagged = self.doc_context(Some(doc), scope);
        let ty = self.expression(
            inner,
            scope,
            Context {
                expected: tagged.expected.or(context.expected),
                is_const: tagged.is_const || context.is_const,
                this: context.this,
                ..tagged
            },
        );
        if tagged.is_const { self.force(ty).regular() } else { ty }
    }

    fn template(
        &self,
        expr: &'a Expr<'a>,
        template: &'a crate::syntax::ast::Template<'a>,
        scope: &'a Scope<'a>,
        context: Context<'a>,
    ) -> Ty<'a> {
        // `${imported}` may be a constant, but as a `string` it loses little, and nothing once it widens.
        if let Some(value) = self.quietly(|| self.constant(expr, scope)) {
            return if context.is_const { self.literal(value) } else { self.fresh(value) };
        }
        if !context.is_const
            && !context.expected.is_some_and(|it| self.quietly(|| self.expects_literal(it, Some(Keyword::String))))
        {
            return keyword(Keyword::String);
        }
        // Only a primitive can stand in a template type.
        let placeholder = |part| {
            let ty = self.force(self.plain(part, scope)).regular();
            let is_primitive = |it: &Ty<'a>| {
                let it = self.apparent(it);
                it.is_any() || it.is_nullish() || self.primitive_of(it).is_some_and(|kind| kind != Keyword::Symbol)
            };
            let stands = self.structure(ty).is_opaque() || self.alternatives(ty).iter().all(is_primitive);
            if stands { ty } else { keyword(Keyword::String) }
        };
        let types: Types = template.parts.iter().map(|part| placeholder(part)).collect();
        let as_literal = |ty: &Ty<'a>| if let Type::Literal(it) = *self.structure(ty) { Some(it) } else { None };
        if let Some(text) = self.joined(template.texts, types.iter().map(as_literal)) {
            return self.literal(text);
        }

        self.make(Type::Template(
            self.arena.alloc(crate::types::Template { texts: template.texts, types: self.list(&types) }),
        ))
    }

    /// `typeof import("x")`
    pub(super) fn module_type(&self, module: Module<'a>, scope: &'a Scope<'a>) -> Ty<'a> {
        self.named(Named { is_typeof: true, ..Named::new(Root::Module(self.arena.alloc(module), scope.file), &[]) })
    }

    fn dynamic_import(&self, specifier: &'a Expr<'a>, scope: &'a Scope<'a>) -> Ty<'a> {
        let ExprKind::Literal(Literal::String(value)) = specifier.kind else { return keyword(Keyword::Any) };
        let attributes =
            self.modules.map_or("", |modules| modules.import_call_mode(scope.file, value).type_attributes());
        self.module_type(Module { value, span: specifier.span, attributes, is_require: false }, scope)
    }

    /// Whose `JSX` is meant depends on compiler options, so the likeliest stands in.
    fn jsx_element(&self, scope: &'a Scope<'a>) -> Ty<'a> {
        let mut imports = scope.file.scope().symbols().iter().filter_map(Symbol::import);
        self.doubt(Doubt::Unseen);
        match imports.find(|import| matches!(import.from.value, "react" | "preact" | "solid-js")) {
            Some(import) => self
                .named(Named { path: &["JSX", "Element"], ..Named::new(Root::Module(&import.from, scope.file), &[]) }),
            None => keyword(Keyword::Unresolved),
        }
    }
}
