//! Declarations made by assignment: `exports.a =`, `module.exports =`, `A.prototype.b =` and `f.c =`.
//!
//! TypeScript files have only the last, and only on functions.

use super::functions::first_name;
use super::{AssignedIn, Declaration, DeclarationKind, EXPORT_ASSIGNMENT, File, Scope, ScopeKind, Symbol};
use crate::base::names::WORD_BYTES;
use crate::base::{Literal, Meaning, Span};
use crate::jsdoc::TagKind;
use crate::syntax::ast::{
    Access, AssignOp, BinaryOp, Call, ClassMember, ClassMemberKind, Expr, ExprKind, Fragment, Function, FunctionBody,
    Ident, KeyKind, Modifiers, Property, PropertyKey, PropertyKind, Stmt, StmtKind, UnaryOp, VariableKind,
};
use crate::syntax::walk::Node;
use crate::syntax::{RareWord, may_be_empty, vector};
use std::cell::RefCell;

/// What an expression stands for on the left of a declaring assignment.
#[derive(Clone, Copy)]
enum Holder<'a> {
    Value(&'a Symbol<'a>),
    Prototype(&'a Symbol<'a>),
}

struct Binder<'a> {
    scope: &'a Scope<'a>,
    file: &'a File<'a>,
    /// Whether to bind CommonJS exports, and whether to bind nothing else.
    exports: bool,
    only_exports: bool,
    /// Those that assign to exports. They come last, because a function's scope depends on what it is assigned to.
    functions: RefCell<Vec<&'a Function<'a>>>,
}

pub(super) fn bind<'a>(scope: &'a Scope<'a>) {
    let file = scope.file;
    let exports = file.is_js() && !file.is_es_module && matches!(scope.kind, ScopeKind::Module);
    if !exports && !scope.statements().iter().any(|statement| may_declare_holder(statement, file)) {
        return;
    }
    Binder { scope, file, exports, only_exports: false, functions: RefCell::default() }.code();
}

impl<'a> Binder<'a> {
    fn code(self) {
        if let Some(FunctionBody::Expr(value)) = self.scope.context().map(|context| context.function.body) {
            self.expression(self.file.parsed.expr(value), value.span.start);
        }
        self.scope.statements().iter().for_each(|statement| self.statement(statement));
        for function in self.functions.take() {
            let scope = self.scope.function(function).body();
            Binder { scope, only_exports: true, functions: RefCell::default(), ..self }.code();
        }
    }

    fn statement(&self, statement: &'a Stmt<'a>) {
        let (at, parsed) = (statement.span.start, &self.file.parsed);
        match statement.kind {
            StmtKind::Expr(expr) if self.file.is_js() && matches!(expr.kind, ExprKind::Member(_)) => {
                if self.file.declares_member(at) {
                    self.assignment(expr, None, at);
                }
            }
            StmtKind::Variables(_, list) => list.iter().filter_map(|it| it.value).for_each(|it| self.fragment(it, at)),
            StmtKind::ExportDefault(value) | StmtKind::ExportAssignment(value) => self.fragment(value, at),
            StmtKind::Class(_) => {}
            StmtKind::Function(function) => self.function(function),
            _ => statement.each_expr(parsed, &mut |expr| self.expression(expr, at)),
        }
        statement.each_statement(&mut |inner| self.statement(inner));
    }

    fn fragment(&self, value: &Fragment<'a>, at: u32) {
        let is_wanted = |_: &str| self.may_assign_member(value.span) || self.may_be_commonjs(value.span);
        if let Some(value) = self.file.parsed.expr_if(value, is_wanted) {
            self.expression(value, at);
        }
    }

    /// Whether `a.b =` or `a[b] =` may stand in `span`, outside its functions' bodies.
    fn may_assign_member(&self, span: Span) -> bool {
        let bytes = self.file.text.as_bytes();
        let follows_member = |sign: usize| {
            let before = bytes[..sign].trim_ascii_end();
            let word = before.iter().rev().take_while(|&&byte| WORD_BYTES[byte as usize] || byte >= 0x80).count();
            matches!((word, &before[..before.len() - word]), (0, [.., b']']) | (1.., [.., b'.']))
        };
        let search = |gap: Span| {
            let mut at = gap.start as usize;
            while let Some(sign) = vector::find_far(bytes, at, gap.end as usize, b'=') {
                at = sign + 1;
                if !matches!(bytes.get(at), Some(b'=' | b'>')) && follows_member(sign) {
                    return true;
                }
            }
            false
        };
        vector::contains(self.file.text, span, b"=") && self.file.parsed.outside_functions(span).any(|it| search(it.0))
    }

    /// A table of data has no assignment and no call.
    fn may_declare_in(&self, span: Span) -> bool {
        vector::contains(self.file.text, span, b"=(")
    }

    fn may_be_commonjs(&self, span: Span) -> bool {
        let requires = || self.file.parsed.mentions(span, "require", |rest| rest.starts_with('('));
        self.assigns_exports(span) || (self.exports && !self.file.uses_commonjs() && requires())
    }

    fn assigns_exports(&self, span: Span) -> bool {
        let is_target = |rest: &str| {
            let rest =
                rest.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '.' | '_' | '$')).trim_start();
            rest.starts_with([',', '[']) || (rest.starts_with('=') && !rest.starts_with("=="))
        };
        self.exports && self.file.parsed.mentions_rare(span, RareWord::Exports, is_target)
    }

    /// As in TypeScript, `exports.a =` counts inside any function.
    fn function(&self, function: &'a Function<'a>) {
        if self.assigns_exports(function.span) {
            self.functions.borrow_mut().push(function);
        }
    }

    fn expression(&self, root: &'a Expr<'a>, at: u32) {
        Node::Expr(root).descend(&self.file.parsed, &mut |node| {
            let Node::Expr(expr) = node else { return false };
            match expr.kind {
                ExprKind::Ident(_) | ExprKind::Literal(_) | ExprKind::Class(_) => return false,
                ExprKind::Object(_) | ExprKind::Array(_) if !self.may_declare_in(expr.span) => return false,
                // The value that a loop assigns has no text.
                ExprKind::Assign(AssignOp::Assign, target, value) if !value.span.is_empty() => {
                    // `(A.prototype = {}).b = c` and `a = b.c = {}` declare their inner parts first.
                    self.expression(target, at);
                    self.expression(value, at);
                    self.assignment(target, Some(value), at);
                    return false;
                }
                ExprKind::Call(call) if self.file.is_js() => self.call(expr, call, at),
                ExprKind::Function(function) => self.function(function),
                _ => {}
            }
            true
        });
    }

    fn call(&self, expr: &'a Expr<'a>, call: &'a Call<'a>, at: u32) {
        if expr.required_module().is_some() && self.exports {
            self.file.mark_commonjs();
        }
        if let Some((target, name, descriptor)) = defined_property(call)
            && let Some(holder) = self.holder(target)
        {
            self.declare(holder, DeclarationKind::Defined(descriptor), at, PropertyKey::text(name));
        }
    }

    fn assignment(&self, target: &'a Expr<'a>, value: Option<&'a Expr<'a>>, at: u32) {
        let ExprKind::Member(access) = target.kind else { return };
        let Some(key) = assigned_key(self.file, access) else { return };
        if access.name.is_none() && !access.index.is_some_and(|index| self.is_constant(index)) {
            return;
        }
        if self.is_module_exports(target) {
            return self.module_exports(
                value.map(Expr::assigned_value),
                PropertyKey { name: EXPORT_ASSIGNMENT, ..key },
                at,
            );
        }
        let Some(holder) = self.holder(access.object) else { return };
        let value = value.map(|value| without_own_fallback(target, value));
        let kind = DeclarationKind::Assigned(value, AssignedIn::Outside);
        let value = value.map(Expr::assigned_value);
        match (holder, value.map(|value| value.kind)) {
            // `exports.a = void 0`, as compilers write before the real assignment.
            (Holder::Value(owner), Some(ExprKind::Unary(UnaryOp::Void, _))) if owner.is_module() => {
                self.file.mark_commonjs()
            }
            (Holder::Value(owner), Some(ExprKind::Object(properties)))
                if key.name == "prototype" && self.file.is_js() =>
            {
                for property in
                    properties.iter().filter(|it| it.kind != PropertyKind::Spread && it.key.name != "constructor")
                {
                    self.declare(
                        Holder::Prototype(owner),
                        DeclarationKind::Property(property),
                        property.start,
                        property.key,
                    );
                }
            }
            (Holder::Value(_), _) if key.name == "prototype" => {}
            (Holder::Prototype(_), _) if key.name == "constructor" => {}
            _ => self.declare(holder, kind, at, key),
        }
    }

    /// The properties of `module.exports = { a, b }` are exports like any other, so that `a` can be a type too.
    fn module_exports(&self, value: Option<&'a Expr<'a>>, key: PropertyKey<'a>, at: u32) {
        let module = Holder::Value(self.file.module());
        let is_plain = |it: &Property| it.kind != PropertyKind::Spread && matches!(it.key.kind, KeyKind::Text);
        let has_type = self
            .file
            .typing_doc(at)
            .is_some_and(|doc| doc.tag(TagKind::Type).is_some() || doc.tag(TagKind::Satisfies).is_some());
        self.file.mark_commonjs();
        match value.map(|value| value.kind) {
            _ if value.is_some_and(|value| self.is_exports(value, 0)) => {}
            Some(ExprKind::Object(properties)) if properties.iter().all(is_plain) && !has_type => {
                properties.iter().for_each(|it| self.declare(module, DeclarationKind::Property(it), it.start, it.key));
            }
            _ => self.declare(module, DeclarationKind::Assigned(value, AssignedIn::Outside), at, key),
        }
    }

    fn declare(&self, holder: Holder<'a>, kind: DeclarationKind<'a>, at: u32, key: PropertyKey<'a>) {
        let (owner, table) = match holder {
            Holder::Value(owner) => (owner, owner.table(true)),
            Holder::Prototype(owner) => (owner, owner.table(false)),
        };
        if owner.is_module() {
            self.file.mark_commonjs();
        }
        let modifiers = if matches!(holder, Holder::Value(_)) { Modifiers::STATIC } else { Modifiers::empty() };
        // The class's own method or accessor keeps its type, whatever is put in its place later.
        let is_replacement =
            own_member(owner, key.name, modifiers).is_some_and(|it| !matches!(it, ClassMemberKind::Property(..)));
        if !key.name.is_empty() && !is_replacement {
            table.declare(Declaration::new(kind, self.scope, at, key, modifiers), Some(owner));
        }
    }

    /// Whether `[key]` can name one property: a top-level constant can, and a loop's variable cannot.
    fn is_constant(&self, key: &'a Expr<'a>) -> bool {
        let ExprKind::Ident(root) = key.member_chain().0.kind else { return false };
        let is_fixed = |it: &Declaration| {
            matches!(it.kind, DeclarationKind::Variable(VariableKind::Const, _) | DeclarationKind::Import(_))
        };
        let symbol = self.scope.innermost(key.span.start).symbol(root, Meaning::Value);
        symbol.is_none_or(|symbol| symbol.scope.parent.is_none() && symbol.declarations().any(is_fixed))
    }

    fn holder(&self, expr: &'a Expr<'a>) -> Option<Holder<'a>> {
        if self.is_exports(expr, 0) {
            return Some(Holder::Value(self.file.module()));
        }
        let symbol = match expr.kind {
            ExprKind::Ident(name) if !self.only_exports => self
                .scope
                .innermost(expr.span.start)
                .symbol(name, Meaning::Value)
                .filter(|symbol| symbol.scope.container().is(self.scope))?,
            ExprKind::Member(Access { object, name: Some(name), .. }) if self.file.is_js() => {
                let Holder::Value(owner) = self.holder(object)? else { return None };
                if name.text == "prototype" {
                    let owner = if owner.is_module() { owner.bound_members().get(EXPORT_ASSIGNMENT)? } else { owner };
                    let owner = owner.assigned_class().or_else(|| owner.assigned_name()).unwrap_or(owner);
                    let function = owner.declaration(Meaning::Value).and_then(Declaration::constructor_candidate);
                    return Some(Holder::Prototype(function.and_then(first_name).unwrap_or(owner)));
                }
                // A class's members are bound late, and `A.method.b = c` needs one now.
                if matches!(own_member(owner, name.text, Modifiers::STATIC), Some(ClassMemberKind::Method(_))) {
                    owner.class();
                }
                owner.bound_members().get(name.text)?
            }
            _ => return None,
        };
        let symbol = symbol.assigned_class().unwrap_or(symbol);
        symbol.declaration(Meaning::Value).is_some_and(takes_properties).then_some(Holder::Value(symbol))
    }

    fn is_module_exports(&self, expr: &Expr<'a>) -> bool {
        self.exports
            && expr.as_member().is_some_and(|(object, name)| name.text == "exports" && object.is_ident("module"))
    }

    /// `exports`, `module.exports`, or a variable that is set to one.
    fn is_exports(&self, expr: &'a Expr<'a>, depth: u32) -> bool {
        match expr.kind {
            _ if !self.exports || depth > 8 => false,
            ExprKind::Ident("exports") => true,
            ExprKind::Paren(inner) => self.is_exports(inner, depth + 1),
            ExprKind::This => !self.only_exports && self.file.uses_commonjs(),
            ExprKind::Ident(name) => {
                let declaration =
                    self.file.scope().symbols().get(name).and_then(|symbol| symbol.declaration(Meaning::Value));
                let value = declaration.filter(|_| !self.only_exports).and_then(|it| {
                    it.value_if(|text| {
                        ["module.exports", "exports"]
                            .iter()
                            .any(|start| text.trim_start_matches('(').starts_with(start))
                    })
                });
                value.is_some_and(|value| self.is_exports(value, depth + 1))
            }
            // After `const f = module.exports = function () {}`, a property of `f` is the function's own.
            ExprKind::Assign(AssignOp::Assign, _, value)
                if matches!(value.assigned_value().kind, ExprKind::Function(_) | ExprKind::Class(_)) =>
            {
                false
            }
            ExprKind::Assign(AssignOp::Assign, target, value) => {
                self.is_exports(target, depth + 1) || self.is_exports(value, depth + 1)
            }
            _ => self.is_module_exports(expr),
        }
    }
}

/// Most functions declare nothing that an assignment can add a member to, and need not be searched for one.
fn may_declare_holder<'a>(statement: &'a Stmt<'a>, file: &'a File<'a>) -> bool {
    let may_hold = |value: &Fragment<'a>| {
        let kind = file.parsed.expr_if(value, |_| false).map(|it| it.assigned_value().kind);
        let text = value.span.of(file.text);
        matches!(kind, Some(ExprKind::Function(_) | ExprKind::Class(_)))
            || (file.is_js() && (may_be_container(text) || starts_with_assignment(text)))
    };
    let mut found = match statement.kind {
        StmtKind::Function(_) => true,
        StmtKind::Class(_) => file.is_js(),
        StmtKind::Variables(_, list) => list.iter().filter_map(|it| it.value).any(may_hold),
        _ => false,
    };
    statement.each_statement(&mut |inner| found = found || may_declare_holder(inner, file));
    found
}

/// `{}`, a function that is called on the spot, or a fallback to one.
fn may_be_container(text: &str) -> bool {
    text.ends_with("{}") || may_be_empty(text, '{') || text.starts_with('(') || text.contains("||")
}

/// What the body of a class declares under a name, on the side that `side` is: `STATIC`, or empty.
fn own_member<'a>(class: &Symbol<'a>, name: &str, side: Modifiers) -> Option<ClassMemberKind<'a>> {
    let DeclarationKind::Class(class) = class.declaration(Meaning::Value)?.kind else { return None };
    class.members.iter().find(|it| it.key.name == name && it.modifiers & Modifiers::STATIC == side).map(|it| it.kind)
}

/// `a.b = …`
fn starts_with_assignment(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '.' | '_' | '$'));
    rest.len() < text.len() && matches!(rest.trim_start().as_bytes(), [b'=', next, ..] if !matches!(next, b'=' | b'>'))
}

/// Whether assigning a property to what it declares adds that property to its type.
fn takes_properties(declaration: &Declaration) -> bool {
    let is_js = declaration.scope.file.is_js();
    match declaration.kind {
        DeclarationKind::Function(_) => true,
        DeclarationKind::Class(_) | DeclarationKind::Member(ClassMember { kind: ClassMemberKind::Method(_), .. }) => {
            is_js
        }
        DeclarationKind::Variable(kind, variable)
            if variable.ty.is_some() || !(is_js || kind == VariableKind::Const) =>
        {
            false
        }
        _ if !is_js => declaration.function().is_some(),
        _ => declaration.value_if(may_be_container).is_some_and(|value| match without_fallback(value).kind {
            ExprKind::Function(_) | ExprKind::Class(_) | ExprKind::Object([]) => true,
            ExprKind::Call(call) => matches!(call.callee.without_parens().kind, ExprKind::Function(_)),
            _ => false,
        }),
    }
}

/// The `{}` of `a = a || {}`.
pub fn without_fallback<'a>(value: &'a Expr<'a>) -> &'a Expr<'a> {
    match value.assigned_value().kind {
        ExprKind::Binary(first, [(BinaryOp::LogicalOr | BinaryOp::NullishCoalescing, fallback)])
            if first.dotted_name().is_some() =>
        {
            fallback
        }
        _ => value.assigned_value(),
    }
}

/// The function or class of `a.b = a.b || function () {}`, where the second `a.b` may also be `window.a.b`.
fn without_own_fallback<'a>(target: &'a Expr<'a>, value: &'a Expr<'a>) -> &'a Expr<'a> {
    let ExprKind::Binary(first, [(BinaryOp::LogicalOr | BinaryOp::NullishCoalescing, fallback)]) = value.kind else {
        return value;
    };
    let is_same = || {
        let (own, (root, names)) = (target.dotted_name()?, first.member_chain());
        let root = if let ExprKind::Ident(root) = root.kind { root } else { "this" };
        let read: Vec<&str> = [root].into_iter().chain(names.iter().map(|name| name.text)).collect();
        Some(matches!(read.strip_suffix(&own[..])?, [] | ["this" | "window" | "self" | "global" | "globalThis"]))
    };
    let declares = matches!(fallback.kind, ExprKind::Function(_) | ExprKind::Class(_) | ExprKind::Object([]));
    if declares && is_same() == Some(true) { fallback.hosted_at(target.span.start) } else { value }
}

/// The name that `object.name =` or `object[name] =` declares.
pub(super) fn assigned_key<'a>(file: &File<'a>, access: &Access<'a>) -> Option<PropertyKey<'a>> {
    match (access.name, access.index) {
        (Some(name), None) if name.text.starts_with('#') => None,
        (Some(name), None) => Some(PropertyKey::text(name)),
        (_, index) => index.map(|index| PropertyKey::from_expr(file.bump(), index.span, index)),
    }
}

/// The target, the name and the descriptor of `Object.defineProperty(target, "name", { … })`.
fn defined_property<'a>(call: &Call<'a>) -> Option<(&'a Expr<'a>, Ident<'a>, &'a [Property<'a>])> {
    let [target, name, descriptor] = call.arguments else { return None };
    call.callee.as_member().filter(|(object, method)| method.text == "defineProperty" && object.is_ident("Object"))?;
    let ExprKind::Literal(Literal::String(text)) = name.kind else { return None };
    Some((
        target,
        Ident { text, span: name.span },
        if let ExprKind::Object(properties) = descriptor.kind { properties } else { &[] },
    ))
}

impl<'a> Symbol<'a> {
    /// The class of `a.b = class {}`.
    pub fn assigned_class(&'a self) -> Option<&'a Symbol<'a>> {
        let declaration = self
            .declaration(Meaning::Value)
            .filter(|it| matches!(it.kind, DeclarationKind::Assigned(..) | DeclarationKind::Property(_)))?;
        let ExprKind::Class(class) = declaration.simple_value()?.kind else { return None };
        Some(declaration.scope.class_expression(class))
    }

    /// The symbol `b` of `a = b`.
    fn assigned_name(&self) -> Option<&'a Symbol<'a>> {
        let declaration = self.declaration(Meaning::Value)?;
        let ExprKind::Ident(name) = declaration.simple_value()?.kind else { return None };
        declaration.scope.symbol(name, Meaning::Value)
    }
}
