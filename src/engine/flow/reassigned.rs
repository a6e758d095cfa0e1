//! Whether a `let` or a parameter is assigned, and where for the last time. A closure keeps what is known of one that
//! no longer changes.
//!
//! The text is searched first, and only the code around a place that could be a target is parsed.

use super::reference::{is_plain_assignment, variable_kind};
use super::units::function_of;
use crate::base::{Meaning, Span};
use crate::bind::{Declaration, DeclarationKind, Scope, ScopeKind, Symbol};
use crate::engine::Engine;
use crate::engine::memo::address;
use crate::syntax::ast::{
    Class, ClassMemberKind, Expr, ExprKind, Fragment, Function, FunctionBody, KeyKind, Modifiers, Pattern, Stmt,
    StmtKind, VariableKind,
};
use crate::syntax::{Parsed, vector};
use smallvec::SmallVec;

#[derive(Clone, Copy, Default)]
pub struct Reassignment {
    /// The end of the last statement that assigns it, or [`ANY_TIME`].
    pub last: Option<u32>,
    /// Something gives it a value, as `a++` does not.
    pub is_definite: bool,
}

/// Another function assigns it.
const ANY_TIME: u32 = u32::MAX;

/// Whether all that can assign it is in sight: a parameter, or a `let` that is neither exported nor global.
pub fn is_local_variable(declaration: &Declaration) -> bool {
    let scope = declaration.scope;
    matches!(declaration.kind, DeclarationKind::Parameter(_) | DeclarationKind::Caught(_))
        || variable_kind(declaration) == Some(VariableKind::Let)
            && !declaration.modifiers.contains(Modifiers::EXPORT)
            && (!matches!(scope.kind, ScopeKind::Module) || scope.file.is_module())
}

impl<'a> Engine<'a> {
    pub(in crate::engine) fn never_changes(&self, symbol: &'a Symbol<'a>) -> bool {
        let Some(declaration) = symbol.declaration(Meaning::Value) else { return false };
        variable_kind(declaration) == Some(VariableKind::Const)
            || is_local_variable(declaration) && self.reassignment(symbol, declaration).last.is_none()
    }

    pub(super) fn reassignment(&self, symbol: &'a Symbol<'a>, declaration: &'a Declaration<'a>) -> Reassignment {
        self.cached(&self.flow.reassignments, address(symbol), || {
            let is_home = |scope: &&'a Scope<'a>| {
                matches!(scope.kind, ScopeKind::Function(_) | ScopeKind::Body(..) | ScopeKind::Namespace { .. })
            };
            let (file, declared_at) = (declaration.scope.file, declaration.key.span.start);
            let home = declaration.scope.ancestors().find(is_home).unwrap_or(file.scope());
            let span = match (declaration.scope.kind, function_of(home)) {
                (ScopeKind::Block(block), _) => block.span,
                (ScopeKind::Body(span, _), _) => span,
                (_, Some(function)) => function.span,
                _ => Span::between(0, file.text.len()),
            };
            let places = vector::places_of(file.text, span, symbol.name)
                .filter(|&at| at != declared_at && may_be_target(file.text, at as usize, symbol.name.len()))
                .collect();
            let mut search =
                Search { parsed: &file.parsed, symbol, home, declared_at, places, found: Reassignment::default() };
            if !search.places.is_empty() {
                search.code_of_home();
            }
            search.found
        })
    }
}

fn may_be_target(text: &str, at: usize, length: usize) -> bool {
    let before = text[..at].trim_end_matches(|c: char| c == '(' || c.is_whitespace());
    if text[..at].ends_with('.') && !before.ends_with("...") {
        return false;
    }
    let after = text[at + length..].trim_start_matches(|c: char| c == ')' || c.is_whitespace());
    let operator = after.trim_start_matches(['+', '-', '*', '%', '&', '|', '^', '?']);
    let assigns = operator.starts_with('=') && !operator.starts_with("==") && !operator.starts_with("=>");
    assigns
        || before.ends_with("++")
        || before.ends_with("--")
        || after.starts_with('!') && !after.starts_with("!=")
        || after.starts_with([',', ']', '}', '/'])
        || ["++", "--", "<<", ">>", "of", "in", "as"].iter().any(|start| after.starts_with(start))
}

/// The position that an assignment at some place counts for, if not its own.
type Extent = Option<u32>;

struct Search<'a> {
    parsed: &'a Parsed<'a>,
    symbol: &'a Symbol<'a>,
    home: &'a Scope<'a>,
    declared_at: u32,
    places: SmallVec<[u32; 8]>,
    found: Reassignment,
}

impl<'a> Search<'a> {
    fn has_place(&self, span: Span) -> bool {
        self.places.get(self.places.partition_point(|&at| at < span.start)).is_some_and(|&at| at < span.end)
    }

    fn code_of_home(&mut self) {
        match function_of(self.home) {
            Some(function) => self.function(function, None),
            None => self.statements(self.home.statements(), None),
        }
    }

    fn is_in(&self, pattern: Pattern<'a>) -> bool {
        let mut found = false;
        pattern.each_name(&mut |name| found |= name.text == self.symbol.name);
        found
    }

    /// Whether a statement declares the name for its block, or with `hoisted` for its function.
    fn declares(&self, statement: &'a Stmt<'a>, hoisted: bool) -> bool {
        let mut found = match statement.kind {
            StmtKind::Variables(kind, list) if hoisted == (kind == VariableKind::Var) => {
                list.iter().any(|it| self.is_in(it.pattern))
            }
            _ => false,
        };
        if hoisted {
            statement.each_statement(&mut |inner| found = found || self.declares(inner, true));
        }
        found
    }

    fn statements(&mut self, statements: &'a [Stmt<'a>], extent: Extent) {
        // Inner functions are searched without scopes, so a name that hides this one is found by its declaration.
        if extent == Some(ANY_TIME) && statements.iter().any(|statement| self.declares(statement, false)) {
            return;
        }
        statements.iter().for_each(|statement| self.statement(statement, extent));
    }

    fn statement(&mut self, statement: &'a Stmt<'a>, extent: Extent) {
        if !self.has_place(statement.span) {
            return;
        }
        let extends = statement.span.start > self.declared_at
            && !matches!(statement.kind, StmtKind::Block(_) | StmtKind::Labeled(..) | StmtKind::Return(_));
        let extent = extent.or(extends.then_some(statement.span.end));
        match statement.kind {
            StmtKind::Block(body) => self.statements(body, extent),
            StmtKind::Namespace(it) => self.statements(it.body.unwrap_or_default(), extent),
            StmtKind::Function(function) => self.inner_function(function),
            StmtKind::Class(class) => self.class(class, extent),
            StmtKind::ExportDefault(value) | StmtKind::ExportAssignment(value) => self.fragment(Some(value), extent),
            StmtKind::Export(list) if list.from.is_none() => {
                if list.names.iter().any(|it| it.local.is_some_and(|name| name.text == self.symbol.name)) {
                    self.found.last = Some(ANY_TIME);
                }
            }
            StmtKind::Variables(_, list) => list.iter().for_each(|it| self.binding(it.pattern, it.value, extent)),
            StmtKind::Loop(it) if extent == Some(ANY_TIME) && it.init.iter().any(|it| self.declares(it, false)) => {}
            _ => {
                statement.each_expr(self.parsed, &mut |expr| self.expression(expr, extent));
                statement.each_statement(&mut |inner| self.statement(inner, extent));
            }
        }
    }

    fn binding(&mut self, pattern: Pattern<'a>, value: Option<&'a Fragment<'a>>, extent: Extent) {
        self.fragment(value, extent);
        pattern.parts().iter().for_each(|part| self.binding(part.pattern, part.default, extent));
    }

    fn fragment(&mut self, fragment: Option<&'a Fragment<'a>>, extent: Extent) {
        if let Some(fragment) = fragment.filter(|fragment| self.has_place(fragment.span)) {
            self.expression(self.parsed.expr(fragment), extent);
        }
    }

    fn inner_function(&mut self, function: &'a Function<'a>) {
        if self.has_place(function.span)
            && !function.params.iter().any(|parameter| self.is_in(parameter.pattern))
            && !self.parsed.statements_of(function).iter().any(|statement| self.declares(statement, true))
        {
            self.function(function, Some(ANY_TIME));
        }
    }

    fn function(&mut self, function: &'a Function<'a>, extent: Extent) {
        function.params.iter().for_each(|it| self.binding(it.pattern, it.default, extent));
        match function.body {
            FunctionBody::Expr(value) => self.fragment(Some(value), extent),
            _ => self.statements(self.parsed.statements_of(function), extent),
        }
    }

    fn class(&mut self, class: &'a Class<'a>, extent: Extent) {
        self.fragment(class.extends, extent);
        for member in class.members {
            match member.kind {
                ClassMemberKind::Property(_, value) => self.fragment(value, extent),
                ClassMemberKind::StaticBlock(body) if self.has_place(body.span) => {
                    self.statements(self.parsed.body(body, Modifiers::empty()), extent)
                }
                _ => member.function().into_iter().for_each(|function| self.inner_function(function)),
            }
        }
    }

    fn expression(&mut self, expr: &'a Expr<'a>, extent: Extent) {
        if !self.has_place(expr.span) {
            return;
        }
        match expr.kind {
            ExprKind::Function(function) => return self.inner_function(function),
            ExprKind::Class(class) => return self.class(class, extent),
            ExprKind::Assign(operator, target, _) => self.target(target, is_plain_assignment(operator), extent),
            ExprKind::Update(target) => self.target(target, false, extent),
            ExprKind::Object(properties) => {
                for property in properties {
                    if let KeyKind::Computed(key) = property.key.kind {
                        self.fragment(Some(key), extent);
                    }
                }
            }
            _ => {}
        }
        expr.each_child(&mut |child| self.expression(child, extent));
    }

    fn target(&mut self, target: &'a Expr<'a>, is_definite: bool, extent: Extent) {
        match target.kind {
            ExprKind::Ident(name) if name == self.symbol.name => {
                let meant = || self.home.body().innermost(target.span.start).symbol(name, Meaning::Value);
                if extent == Some(ANY_TIME) || meant().is_some_and(|symbol| symbol.is(self.symbol)) {
                    self.found.last = self.found.last.max(extent.or(Some(target.span.start)));
                    self.found.is_definite |= is_definite;
                }
            }
            ExprKind::Array(_)
            | ExprKind::Object(_)
            | ExprKind::Spread(_)
            | ExprKind::Paren(_)
            | ExprKind::NonNull(_) => target.each_child(&mut |part| self.target(part, is_definite, extent)),
            _ => {}
        }
    }
}
