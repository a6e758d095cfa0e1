//! The part of building a graph that follows expressions, in the order they run.

use super::build::{Builder, Paths};
use super::graph::{Flow, Mutation, Step, Value};
use super::mentions::can_narrow;
use super::reference::{operands, root_of};
use super::units::may_be_called;
use crate::base::{Literal, Span};
use crate::syntax::ast::{AssignOp, BinaryOp, Call, Expr, ExprKind, Fragment, KeyKind, Modifiers, UnaryOp};
use crate::syntax::{Parsed, vector};

/// The paths on which a condition holds, and those on which it fails.
type Outcomes<'a> = (Paths<'a>, Paths<'a>);

impl<'a> Builder<'a> {
    /// An initializer stays unread unless it may change something.
    pub fn fragment(&mut self, fragment: &'a Fragment<'a>) {
        let parsed = &self.scope.file.parsed;
        match parsed.expr_if(fragment, |_| may_change(parsed, fragment.span)) {
            Some(expr) => self.expression(expr),
            None => self.mark(fragment.span.start, Some(fragment)),
        }
    }

    pub fn expression_statement(&mut self, expr: &'a Expr<'a>) {
        self.expression(expr);
        if matches!(expr.kind, ExprKind::Call(call) if !call.is_tagged && is_dotted(call.callee)) {
            let test = self.new_test(expr, &[], false);
            self.add_effect(Step::Call(test));
        }
    }

    pub fn expression(&mut self, expr: &'a Expr<'a>) {
        let (entry, effects) = (self.current, self.changes.len());
        match expr.kind {
            ExprKind::Ident(_) | ExprKind::This | ExprKind::Super | ExprKind::ImportMeta => {
                self.mark(expr.span.start, None)
            }
            ExprKind::Function(function) => self.mark(function.span.start, None),
            ExprKind::Class(class) => {
                self.mark(class.span.start, None);
                class.extends.into_iter().for_each(|base| self.fragment(base));
            }
            _ if is_logical(expr) => {
                let (mut ends, no) = self.condition(expr, false);
                ends.append(&no);
                self.rejoin(&ends, entry, effects);
            }
            ExprKind::Conditional(&[test, then, otherwise]) => {
                let ((yes, no), mut ends) = (self.condition(test, false), Paths::default());
                for (paths, value) in [(yes, then), (no, otherwise)] {
                    self.current = self.join(&paths);
                    self.expression(value);
                    ends.add(self.current);
                }
                self.rejoin(&ends, entry, effects);
            }
            ExprKind::Member(_) | ExprKind::Call(_) | ExprKind::NonNull(_) => {
                let mut ends = Paths::default();
                self.links(expr, &mut ends);
                ends.add(self.current);
                self.rejoin(&ends, entry, effects);
            }
            ExprKind::Assign(operator, target, value) => self.assignment(expr, operator, target, value),
            ExprKind::Update(target) => {
                self.expression(target);
                self.assign_to(target, Value::Compound, Value::Compound);
            }
            ExprKind::Unary(UnaryOp::Delete, target) => {
                self.expression(target);
                if matches!(target.kind, ExprKind::Member(access) if access.index.is_none()) {
                    self.assign_to(target, Value::Deleted, Value::Deleted);
                }
            }
            ExprKind::Sequence(parts) => parts.iter().for_each(|part| self.expression_statement(part)),
            ExprKind::Object(properties) => {
                for property in properties {
                    if let KeyKind::Computed(key) = property.key.kind {
                        self.fragment(key);
                    }
                    self.expression(property.value);
                }
            }
            _ => expr.each_child(&mut |child| self.expression(child)),
        }
    }

    fn rejoin(&mut self, ends: &Paths<'a>, entry: Option<Flow<'a>>, effects: usize) {
        self.current = if self.changes.len() == effects { entry } else { self.join(ends) };
    }

    /// Follows a chain of members and calls. `absent` gets the paths on which a `?.` cuts it short.
    fn links(&mut self, expr: &'a Expr<'a>, absent: &mut Paths<'a>) {
        match expr.kind {
            ExprKind::NonNull(inner) => self.links(inner, absent),
            ExprKind::Member(access) => {
                self.link_from(access.object, access.optional, absent);
                access.index.into_iter().for_each(|index| self.expression(index));
            }
            ExprKind::Call(call) => self.call(call, absent),
            _ => self.expression(expr),
        }
    }

    fn link_from(&mut self, object: &'a Expr<'a>, is_optional: bool, absent: &mut Paths<'a>) {
        self.links(object, absent);
        if is_optional {
            let (yes, no) = self.outcomes(object, true);
            absent.append(&no);
            self.current = self.join(&yes);
        }
    }

    fn call(&mut self, call: &'a Call<'a>, absent: &mut Paths<'a>) {
        if let (ExprKind::Function(function), false) = (call.callee.without_parens().kind, call.is_tagged) {
            call.arguments.iter().for_each(|argument| self.expression(argument));
            self.mark(function.span.start, None);
            if !function.is(Modifiers::ASYNC | Modifiers::GENERATOR) {
                self.inlines.push(function.span);
                self.add_effect(Step::Inline(function));
            }
            return;
        }
        self.link_from(call.callee, call.optional, absent);
        call.arguments.iter().for_each(|argument| self.expression(argument));
        if let ExprKind::Member(access) = call.callee.kind
            && access.index.is_none()
            && access.name.is_some_and(|name| matches!(name.text, "push" | "unshift"))
        {
            self.mutate(access.object, None, call.arguments);
        }
    }

    fn mutate(&mut self, array: &'a Expr<'a>, index: Option<&'a Expr<'a>>, values: &'a [&'a Expr<'a>]) {
        if root_of(array).is_some() {
            self.change(Step::Mutation(self.arena.alloc(Mutation { array, index, values })));
        }
    }

    fn assignment(&mut self, whole: &'a Expr<'a>, operator: AssignOp, target: &'a Expr<'a>, value: &'a Expr<'a>) {
        self.target_values(target);
        self.expression(value);
        if operator != AssignOp::Assign {
            return self.assign_to(target, Value::Compound, Value::Compound);
        }
        self.assign_to(target, Value::Assigned(whole), Value::Destructured(whole));
        if let ExprKind::Member(access) = target.kind
            && access.index.is_some()
        {
            self.mutate(access.object, access.index, self.arena.alloc_slice_copy(&[value]));
        }
    }

    /// Runs what a target needs, without taking the `a = 1` of `[a = 1] = b` for an assignment.
    pub fn target_values(&mut self, target: &'a Expr<'a>) {
        match target.kind {
            ExprKind::Array(_) | ExprKind::Object(_) | ExprKind::Spread(_) => {
                target.each_child(&mut |part| self.target_values(part))
            }
            ExprKind::Assign(_, target, default) => {
                self.target_values(target);
                self.expression(default);
            }
            _ => self.expression(target),
        }
    }

    /// `part` is what the targets inside a pattern get.
    pub fn assign_to(&mut self, target: &'a Expr<'a>, whole: Value<'a>, part: Value<'a>) {
        match target.kind {
            ExprKind::Array(parts) => parts.iter().for_each(|inner| self.assign_to(inner, part, part)),
            ExprKind::Object(parts) => parts.iter().for_each(|inner| self.assign_to(inner.value, part, part)),
            ExprKind::Spread(inner) | ExprKind::Assign(_, inner, _) => self.assign_to(inner, part, part),
            _ if root_of(target).is_some() => self.assign(target, whole),
            _ => {}
        }
    }

    pub fn condition(&mut self, expr: &'a Expr<'a>, is_presence: bool) -> Outcomes<'a> {
        let file = self.scope.file;
        match expr.kind {
            // `/** @type {A} */ (a)` is a cast.
            ExprKind::Paren(inner) if file.is_js() && file.typing_doc(expr.span.start).is_some() => {
                self.expression(inner);
                (Paths::of(self.current), Paths::of(self.current))
            }
            ExprKind::Paren(inner) => self.condition(inner, is_presence),
            ExprKind::Unary(UnaryOp::Bang, inner) if !is_presence => {
                let (yes, no) = self.condition(inner, false);
                (no, yes)
            }
            ExprKind::Binary(first, rest) if is_logical(expr) => self.logical(first, rest),
            ExprKind::Assign(operator, target, value) if is_logical(expr) => {
                self.logical_assignment(expr, operator, target, value)
            }
            _ => {
                let mut absent = Paths::default();
                self.links(expr, &mut absent);
                let (yes, no) = self.outcomes(expr, is_presence);
                absent.append(&no);
                (yes, absent)
            }
        }
    }

    /// Splits the current path by an expression that has just run.
    fn outcomes(&mut self, expr: &'a Expr<'a>, is_presence: bool) -> Outcomes<'a> {
        let (yes, no) = match expr.kind {
            ExprKind::Literal(Literal::Boolean(value)) if !is_presence => {
                (self.current.filter(|_| value), self.current.filter(|_| !value))
            }
            _ if can_narrow(expr) => {
                let test = self.new_test(expr, &[], is_presence);
                (self.after(Step::Condition(test, true)), self.after(Step::Condition(test, false)))
            }
            _ => (self.current, self.current),
        };
        (Paths::of(yes), Paths::of(no))
    }

    fn logical(&mut self, first: &'a Expr<'a>, rest: &'a [(BinaryOp, &'a Expr<'a>)]) -> Outcomes<'a> {
        let (left, rest) = operands(self.arena, first, rest, is_logical_operator);
        let is_presence = matches!(rest.first(), Some((BinaryOp::NullishCoalescing, _)));
        let (mut yes, mut no) = self.condition(left, is_presence);
        for &(operator, right) in rest {
            let undecided = if operator == BinaryOp::LogicalAnd { &mut yes } else { &mut no };
            self.current = self.join(&std::mem::take(undecided));
            let outcomes = self.condition(right, false);
            yes.append(&outcomes.0);
            no.append(&outcomes.1);
        }
        (yes, no)
    }

    fn logical_assignment(
        &mut self,
        whole: &'a Expr<'a>,
        operator: AssignOp,
        target: &'a Expr<'a>,
        value: &'a Expr<'a>,
    ) -> Outcomes<'a> {
        let (mut yes, mut no) = self.condition(target, operator == AssignOp::NullishAssign);
        let undecided = if operator == AssignOp::AndAssign { &mut yes } else { &mut no };
        self.current = self.join(&std::mem::take(undecided));
        self.expression(value);
        self.assign_to(target, Value::Assigned(whole), Value::Assigned(whole));
        let outcomes = self.outcomes(whole, false);
        yes.append(&outcomes.0);
        no.append(&outcomes.1);
        (yes, no)
    }
}

fn is_logical_operator(operator: BinaryOp) -> bool {
    matches!(operator, BinaryOp::LogicalAnd | BinaryOp::LogicalOr | BinaryOp::NullishCoalescing)
}

fn is_logical(expr: &Expr) -> bool {
    match expr.kind {
        ExprKind::Binary(_, [.., (operator, _)]) => is_logical_operator(*operator),
        ExprKind::Assign(operator, ..) => operator.may_short_circuit(),
        _ => false,
    }
}

/// Only a call of a name such as `a.b.c` can assert something or end the flow.
fn is_dotted(callee: &Expr) -> bool {
    let mut expr = callee;
    loop {
        expr = match expr.kind {
            ExprKind::Member(access) if access.index.is_none() => access.object,
            ExprKind::Paren(inner) => inner,
            ExprKind::Super => return !std::ptr::eq(expr, callee),
            kind => return matches!(kind, ExprKind::Ident(_) | ExprKind::This),
        }
    }
}

/// Whether the text of an expression could assign, delete, add to an array, or call a function on the spot.
fn may_change(parsed: &Parsed, span: Span) -> bool {
    parsed.outside_functions(span).any(|(gap, body)| {
        has_changing_operator(parsed.text.as_bytes(), gap)
            || ["push", "unshift", "delete"].iter().any(|word| vector::has_word(parsed.text, gap, word))
            || body.is_some_and(|body| body.end < span.end && may_be_called(parsed.text, body.end))
    })
}

fn has_changing_operator(bytes: &[u8], span: Span) -> bool {
    let (mut from, end) = (span.start as usize, span.end as usize);
    while let Some(at) = vector::find(bytes, from, end, |block| vector::any_of(block, b"=+-")) {
        let changes = match (&bytes[..at], &bytes[at..]) {
            (_, [b'+', b'+', ..] | [b'-', b'-', ..]) => true,
            (_, [b'+' | b'-', ..] | [b'=', b'=' | b'>', ..]) => false,
            ([.., b'<', b'<'] | [.., b'>', b'>'], _) => true,
            // `a!= b` compares, whatever it looks like.
            (before, _) => !matches!(before, [.., b'=' | b'!' | b'<' | b'>']),
        };
        if changes {
            return true;
        }
        from = at + 1;
    }
    false
}
