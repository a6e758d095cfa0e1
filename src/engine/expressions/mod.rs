//! The type of an expression, in its place.

mod access;
mod arrays;
mod callbacks;
mod context;
mod context_members;
mod objects;
mod operations;
mod sites;
mod this;

pub use context::Wanted;
pub use sites::{Parent, Site};

use super::Engine;
use super::cache::Cache;
use super::memo::address;
use crate::base::{Literal, Meaning, Stuck};
use crate::bind::{Binding, DeclarationKind, Scope};
use crate::jsdoc::TagKind;
use crate::program::{Found, JsxSource};
use crate::syntax::ast::{Expr, ExprKind, Template};
use crate::syntax::types::ModuleRef;
use crate::types::{Answer, External, ExternalRoot, Flags, Type, Types};
use std::cell::RefCell;

bitflags::bitflags! {
    /// Why an expression is being looked at.
    #[derive(Clone, Copy, PartialEq, Eq, Default)]
    pub struct Mode: u8 {
        /// Its contextual type is a trial, so its type may not be kept.
        const CONTEXTUAL = 1;
        /// Type arguments are being inferred from it.
        const INFERENTIAL = 1 << 1;
        /// Functions whose types depend on their place are left for later.
        const SKIP_CONTEXT_SENSITIVE = 1 << 2;
        const SKIP_GENERIC_FUNCTIONS = 1 << 3;
    }
}

/// Each cache is by the address of an expression or of a function's scope.
#[derive(Default)]
pub(super) struct State<'a> {
    types: Cache<usize, Type<'a>>,
    functions: Cache<usize, &'a callbacks::Callback<'a>>,
    /// The contextual types that outweigh what their expressions' places say, innermost last.
    trials: RefCell<Vec<context::Trial<'a>>>,
    /// The places of the first and the last spread in a long array literal.
    spreads: Cache<usize, Option<(usize, usize)>>,
    discriminated: Cache<(usize, Type<'a>), Answer<Type<'a>>>,
}

impl<'a> Engine<'a> {
    /// `scope` is that of the function or module that it stands in, or of any block in that.
    pub fn type_of_expr(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        self.cached_check(Site::new(expr, scope, Parent::Unknown))
    }

    /// For an expression that is not in the tree, and stands where its span starts.
    pub(super) fn type_of_unplaced(&self, expr: &'a Expr<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        self.check(Site::new(expr, scope, Parent::Expected(None)), Mode::empty())
    }

    pub(super) fn cached_check(&self, site: Site<'a>) -> Type<'a> {
        if let ExprKind::Literal(literal) = site.expr.kind {
            return self.fresh(self.literal(literal));
        }
        if self.in_flow_loop() {
            let known = self.expressions.types.borrow().get(&address(site.expr)).copied();
            return known.unwrap_or_else(|| self.check(site, Mode::empty()));
        }
        self.cached(&self.expressions.types, address(site.expr), || self.check(site, Mode::empty()))
    }

    pub fn type_of_returned(&self, expr: &'a Expr<'a>, function: &'a Scope<'a>, mode: Mode) -> Type<'a> {
        self.check(Site::new(expr, function.body(), Parent::Returned), mode - Mode::SKIP_GENERIC_FUNCTIONS)
    }

    pub fn type_of_yielded(
        &self,
        expr: &'a Expr<'a>,
        is_delegated: bool,
        function: &'a Scope<'a>,
        mode: Mode,
    ) -> Type<'a> {
        self.check(
            Site::new(expr, function.body(), Parent::Yielded { is_delegated }),
            mode - Mode::SKIP_GENERIC_FUNCTIONS,
        )
    }

    /// The right side of an assignment.
    pub fn type_of_assigned(&self, assign: &'a Expr<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        let ExprKind::Assign(_, _, value) = assign.kind else { return self.stuck_type(Stuck::Complex) };
        self.cached_check(self.within(Site::new(assign, scope, Parent::Unknown)).of(value))
    }

    pub(super) fn check(&self, site: Site<'a>, mode: Mode) -> Type<'a> {
        self.or_stuck(self.deeper(|| {
            let ty = self.check_kind(site, mode);
            if mode.intersects(Mode::INFERENTIAL | Mode::SKIP_GENERIC_FUNCTIONS)
                && ty.is(Flags::OBJECT)
                && !ty.has(crate::types::Traits::HOLDS_LITERAL)
            {
                return Ok(self.fit_generic_function(site, ty, mode).unwrap_or(ty));
            }
            Ok(ty)
        }))
    }

    fn check_kind(&self, site: Site<'a>, mode: Mode) -> Type<'a> {
        let (expr, scope) = (site.expr, site.scope);
        let inner = |child| self.check(self.within(site).of(child), mode);
        match expr.kind {
            ExprKind::Ident(name) => self.identifier(name, site),
            ExprKind::This => self.narrowed_access(expr, self.this_value(site), None, site),
            ExprKind::Super => self.super_value(site),
            ExprKind::Null => self.widening_null,
            ExprKind::Hole => self.widening_undefined,
            ExprKind::Literal(literal) => self.fresh(self.literal(literal)),
            ExprKind::Regex => self.global_type("RegExp", &[]),
            ExprKind::Template(template) => self.template_literal(template, site),
            ExprKind::Array(elements) => self.array_literal(elements, site, mode),
            ExprKind::Spread(list) => self.iterated(inner(list), false),
            ExprKind::Object(properties) => self.object_literal(properties, site, mode),
            ExprKind::Function(function) => self.function_expression(scope.function(function), site, mode),
            ExprKind::Class(class) => self.type_of_symbol(scope.class_expression(class)),
            ExprKind::Unary(operator, operand) => self.unary(operator, self.within(site).of(operand)),
            ExprKind::Update(operand) => self.numeric(&[self.within(site).of(operand)]),
            ExprKind::Binary(first, rest) => self.binary(first, rest, site, mode),
            ExprKind::Assign(operator, target, value) => self.assignment(operator, target, value, site, mode),
            ExprKind::Conditional([_, then, otherwise]) => self.best_union(&[inner(then), inner(otherwise)]),
            ExprKind::Member(_) | ExprKind::Call(_) | ExprKind::NonNull(_) => self.chain_value(site, mode),
            ExprKind::New(call) => self.call_value(call, site, mode).0,
            ExprKind::Import(specifier) => self.dynamic_import(specifier, scope),
            ExprKind::Sequence([.., last]) => inner(last),
            ExprKind::Paren(child) => {
                match scope.file.doc_type(scope.file.typing_doc(expr.span.start), TagKind::Type) {
                    Some(cast) if scope.file.is_const_tag(cast) => self.regular(inner(child)),
                    Some(cast) => self.written(cast, scope.innermost(expr.span.start)),
                    None => inner(child),
                }
            }
            ExprKind::Await(operand) => self.awaited(inner(operand)),
            ExprKind::Yield { value, delegates } => self.or_stuck(self.yield_value(value.filter(|_| delegates), site)),
            ExprKind::As(_, written) => self.written(written, scope.innermost(expr.span.start)),
            ExprKind::AsConst(child) => self.regular(inner(child)),
            ExprKind::Satisfies(child, _) => inner(child),
            ExprKind::Instantiation(call) => {
                let scope = scope.innermost(expr.span.start);
                let arguments: Types =
                    call.type_arguments.iter().map(|argument| self.written(argument, scope)).collect();
                self.with_type_arguments(self.check(self.within(site).of(call.callee), Mode::empty()), &arguments)
            }
            ExprKind::ImportMeta => self.global_type("ImportMeta", &[]),
            ExprKind::NewTarget => self.new_target(scope),
            ExprKind::Jsx(_) => self.jsx_element(scope),
            ExprKind::Sequence([]) | ExprKind::Other => self.stuck_type(Stuck::Complex),
        }
    }

    fn identifier(&self, name: &'a str, site: Site<'a>) -> Type<'a> {
        let scope = site.scope.innermost(site.expr.span.start);
        let is_own_exports = name == "exports" && scope.file.is_js() && !scope.file.is_es_module;
        let symbol = match if is_own_exports {
            scope.lookup(name, Meaning::Value)
        } else {
            self.names.lookup(scope, name, Meaning::Value)
        } {
            Some(Binding::Symbol(symbol)) => symbol,
            _ => return self.undeclared_value(name, scope),
        };
        let declared = self.type_of_symbol(symbol);
        match symbol.declaration(Meaning::Value).map(|declaration| declaration.kind) {
            None
            | Some(
                DeclarationKind::Function(_)
                | DeclarationKind::Class(_)
                | DeclarationKind::Enum(_)
                | DeclarationKind::EnumMember(..)
                | DeclarationKind::Namespace(..),
            ) => declared,
            Some(_) => self.variable_reference(site.expr, symbol, declared, site),
        }
    }

    fn template_literal(&self, template: &'a Template<'a>, site: Site<'a>) -> Type<'a> {
        // `${imported}` may be a constant, but as a `string` it loses little, and nothing once it widens.
        if let Ok(Some(text @ Literal::String(_))) = self.constant(site.expr, site.scope) {
            return self.fresh(self.literal(text));
        }
        if !self.wants_template(site) {
            return self.string;
        }
        let printable = self.union(&[self.string, self.number, self.boolean, self.bigint, self.null, self.undefined]);
        let placeholder = |part: &&'a Expr<'a>| {
            let ty = self.check(self.within(site).of(part), Mode::empty());
            if self.is_assignable(ty, printable) == Ok(false) { self.string } else { ty }
        };
        self.template(template.texts, &template.parts.iter().map(placeholder).collect::<Types>())
    }

    fn wants_template(&self, site: Site<'a>) -> bool {
        let is_index = matches!(site.parent, Parent::Expr(parent) if matches!(parent.expr.kind, ExprKind::Member(_)));
        let is_stringy = |ty: &Type<'a>| {
            ty.is(Flags::STRING_LITERAL | Flags::TEMPLATE)
                || (ty.is(Flags::INSTANTIABLE_NON_PRIMITIVE)
                    && self
                        .base_constraint(*ty)
                        .is_ok_and(|bound| bound.is_some_and(|it| self.may_be(it, Flags::STRING_LIKE))))
        };
        is_index
            || self.in_const_context(site)
            || self.contextual_type(site).ok().flatten().is_some_and(|ty| ty.alternatives().iter().any(is_stringy))
    }

    fn dynamic_import(&self, specifier: &'a Expr<'a>, scope: &'a Scope<'a>) -> Type<'a> {
        let ExprKind::Literal(Literal::String(value)) = specifier.kind else {
            return self.global_type("Promise", &[self.any]);
        };
        let mode = self.names.import_call_mode(scope.file, value);
        let module = ModuleRef { span: specifier.span, ..ModuleRef::added(value, mode) };
        self.global_type("Promise", &[self.imported_namespace(module, scope)])
    }

    /// `delegate` is the operand of a `yield*`.
    fn yield_value(&self, delegate: Option<&'a Expr<'a>>, site: Site<'a>) -> Answer<Type<'a>> {
        let Some(function) = site.function() else { return Ok(self.any) };
        let is_async = sites::is_async(function);
        if let Some(delegate) = delegate {
            let iteration =
                self.iteration_types(self.type_of_yielded(delegate, true, function, Mode::empty()), is_async)?;
            return Ok(iteration.map_or(self.any, |iteration| iteration.returned));
        }
        let Some(result) = self.contextual_result(function)? else { return Ok(self.any) };
        Ok(self.generator_types(result, is_async)?.map_or(self.any, |iteration| iteration.next))
    }

    fn jsx_element(&self, scope: &'a Scope<'a>) -> Type<'a> {
        let element = match self.names.jsx_runtime(scope.file) {
            Found::Symbol(namespace) => self.names.member(namespace, "Element", Meaning::Type),
            other => other,
        };
        match element.symbol().map_or(element, |symbol| self.names.follow(symbol, Meaning::Type)) {
            Found::Symbol(symbol) => self.declared_type(symbol),
            Found::Unseen => self.guess(self.unseen_jsx_element(scope).unwrap_or(self.any), Stuck::Unseen),
            Found::Property(..) | Found::Untyped | Found::Missing => self.any,
        }
    }

    /// The `JSX.Element` of the module that the file's JSX is set to come from, if the file imports that.
    fn unseen_jsx_element(&self, scope: &'a Scope<'a>) -> Option<Type<'a>> {
        let symbols = scope.file.scope().symbols();
        let from =
            |module: &str| symbols.iter().filter_map(|symbol| symbol.import()).find(|it| it.from.value == module);
        let import = match self.names.jsx_source(scope.file) {
            JsxSource::Module(runtime) => from(runtime.rsplit_once('/')?.0),
            JsxSource::Namespace(factory) => {
                symbols.get(factory).and_then(|symbol| symbol.import()).or_else(|| from("react"))
            }
        }?;
        let root = ExternalRoot::Module(&import.from, scope.file);
        Some(self.external(External { root, path: &["JSX", "Element"], arguments: &[], is_typeof: false }))
    }
}
