//! Holds the outline against swc. The tests, the fuzz targets and the survey ask these questions.

use super::ast::{Class, ClassMemberKind, Expr, ExprKind, Fragment, Function, FunctionBody, Stmt, StmtKind};
use super::walk::Node;
use super::{Language, Parsed, outline, swc};
use crate::base::stack::on_large_stack;
use crate::base::{Bump, Span};

/// Where the outline stops and leaves the whole file to swc, if it does.
pub fn skim_gives_up_at(text: &str, language: Language) -> Option<u32> {
    let stopped = on_large_stack(|| outline::read(&Bump::new(), text, language, outline::OnError::Stop).err());
    stopped.map(|(outline::Stopped::Unsure(at) | outline::Stopped::TooDeep(at))| at)
}

/// The first node of a valid file that the two read differently, with every body parsed.
pub fn trees_differ_at(text: &str, language: Language) -> Option<(String, String)> {
    on_large_stack(|| {
        let arena = Bump::new();
        let outlined = outline::read(&arena, text, language, outline::OnError::Stop).ok()?;
        let (whole, _) = swc::parse_whole(&arena, text, language).ok().filter(|(_, problems)| problems.is_empty())?;
        let [ours, theirs] = [&outlined, &whole].map(|parsed| {
            let mut list = NodeList { parsed, nodes: Vec::new() };
            list.statements(parsed.statements);
            list.nodes.push(("the end".to_owned(), Span::default()));
            list.nodes
        });
        // The file is then read again, whole.
        (!outlined.is_misread()).then_some(())?;
        let describe = |(kind, span): &(String, Span)| format!("{kind} at {}: {:.80}", span.start, span.of(text));
        ours.iter().zip(&theirs).find(|(a, b)| a != b).map(|(a, b)| (describe(a), describe(b)))
    })
}

struct NodeList<'p, 'a> {
    parsed: &'p Parsed<'a>,
    nodes: Vec<(String, Span)>,
}

impl<'a> NodeList<'_, 'a> {
    fn statements(&mut self, statements: &'a [Stmt<'a>]) {
        statements.iter().for_each(|statement| self.tree(Node::Stmt(statement)));
    }

    fn fragment(&mut self, fragment: Option<&'a Fragment<'a>>) {
        fragment.inspect(|fragment| self.tree(Node::Expr(self.parsed.expr(fragment))));
    }

    fn tree(&mut self, root: Node<'a>) {
        root.descend(self.parsed, &mut |node| {
            self.nodes.push((kind_of(node), node.span()));
            match node {
                Node::Stmt(&Stmt { kind: StmtKind::Function(it), .. })
                | Node::Expr(&Expr { kind: ExprKind::Function(it), .. }) => self.function(it),
                Node::Stmt(&Stmt { kind: StmtKind::Class(it), .. })
                | Node::Expr(&Expr { kind: ExprKind::Class(it), .. }) => self.class(it),
                Node::Stmt(&Stmt { kind: StmtKind::Namespace(it), .. }) => self.statements(it.body.unwrap_or_default()),
                _ => {}
            }
            true
        });
    }

    fn function(&mut self, function: &'a Function<'a>) {
        let head = format!("function {} {}", function.modifiers.bits(), function.params.len());
        self.nodes.push((head, Span::new(function.host.get(), function.host.get())));
        for parameter in function.params {
            parameter.pattern.each_expr(self.parsed, &mut |expr| self.tree(Node::Expr(expr)));
            self.fragment(parameter.default);
        }
        match function.body {
            FunctionBody::Expr(value) => self.fragment(Some(value)),
            _ => self.statements(self.parsed.statements_of(function)),
        }
    }

    fn class(&mut self, class: &'a Class<'a>) {
        for member in class.members {
            member.function().inspect(|function| self.function(function));
            if let ClassMemberKind::Property(_, value) = member.kind {
                self.fragment(value);
            }
        }
    }
}

fn kind_of(node: Node) -> String {
    let expr = match node {
        Node::Stmt(Stmt { kind: StmtKind::Break(Some(label)) | StmtKind::Continue(Some(label)), .. }) => {
            return format!("jump to {label}");
        }
        Node::Stmt(statement) => return format!("statement {:?}", std::mem::discriminant(&statement.kind)),
        Node::Expr(expr) => expr,
    };
    match expr.kind {
        ExprKind::Literal(value) => format!("{value:?}"),
        ExprKind::Template(it) => format!("{:?}", it.texts),
        ExprKind::Unary(operator, _) => format!("unary {operator}"),
        ExprKind::Assign(operator, ..) => operator.to_string(),
        ExprKind::Binary(_, rest) => rest.iter().map(|(operator, _)| operator.as_str()).collect(),
        ExprKind::Member(it) => format!("member {} {:?}", it.optional, it.name.map(|name| name.text)),
        ExprKind::Call(it) => format!("call {} {} {}", it.optional, it.is_tagged, it.type_arguments.len()),
        ExprKind::New(it) => format!("new {}", it.type_arguments.len()),
        ExprKind::Object(all) => all
            .iter()
            .map(|it| format!("{} {} {} {}, ", it.start, it.kind as u8, it.is_shorthand, it.key.name))
            .collect(),
        kind => format!("expression {:?}", std::mem::discriminant(&kind)),
    }
}
