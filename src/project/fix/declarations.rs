//! A declaration file as a tree of types that a path can walk.
//!
//! tsc and we spell one thing in different ways: an object as a namespace, a function's type as a function. The tree
//! hides that, so the path to a type in our output leads to the same type in tsc's.

use crate::base::names::write_name;
use crate::base::{Bump, Span};
use crate::syntax::ast::{Class, ClassMemberKind, Function, Ident, Modifiers, Namespace, Stmt, StmtKind, VariableKind};
use crate::syntax::cursor::Cursor;
use crate::syntax::types::parse::{Scratch, build, scan};
use crate::syntax::types::{MemberKind, TypeNode};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step<'a> {
    /// Of a namespace, an object or a class itself.
    Member(&'a str),
    InstanceMember(&'a str),
    /// These two start with the index of a signature.
    Result(usize),
    Parameter(usize, usize),
}

#[derive(Clone, Default)]
pub struct Node<'a> {
    /// The type, if it is written as one.
    pub written: Option<Span>,
    /// `export { other as this }`
    pub alias_of: Option<&'a str>,
    signatures: Vec<Signature>,
    members: Vec<(Step<'a>, Node<'a>)>,
    /// The name after `extends`.
    pub base: Option<&'a str>,
    /// A class, an enum or a type, which no object type can stand for.
    is_nominal: bool,
    is_readonly: bool,
    /// A namespace's member that only the other members see.
    is_hidden: bool,
}

#[derive(Clone)]
struct Signature {
    /// From the type parameters to the closing parenthesis.
    head: Span,
    parameters: Vec<Option<Span>>,
    result: Option<Span>,
}

/// The text that a tree's spans are in.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub arena: &'a Bump,
    pub text: &'a str,
}

impl<'a> Node<'a> {
    fn typed(written: Option<Span>) -> Self {
        Node { written, ..Node::default() }
    }

    pub fn member(&self, step: Step) -> Option<&Node<'a>> {
        self.members.iter().find(|(own, _)| *own == step).map(|(_, node)| node)
    }

    /// Overloads and merged declarations follow one another, so the search starts at the end.
    fn entry(&mut self, step: Step<'a>) -> &mut Node<'a> {
        let index = self.members.iter().rposition(|(own, _)| *own == step).unwrap_or_else(|| {
            self.members.push((step, Node::default()));
            self.members.len() - 1
        });
        &mut self.members[index].1
    }
}

fn span_of(ty: Option<&TypeNode>) -> Option<Span> {
    if let Some(TypeNode::Text(written)) = ty { Some(written.span) } else { None }
}

impl<'a> Reader<'a> {
    /// Adds the values that `statements` declare. An anonymous default export is named `default`.
    pub fn declare(self, statements: &'a [Stmt<'a>], scope: &mut Node<'a>) {
        let has_list = statements.iter().any(|it| matches!(it.kind, StmtKind::Export(_)));
        for statement in statements {
            let is_hidden = has_list && !statement.modifiers.contains(Modifiers::EXPORT);
            let mut entry = |name: Option<Ident<'a>>, fill: &mut dyn FnMut(&mut Node<'a>)| {
                let node = scope.entry(Step::Member(name.map_or("default", |name| name.text)));
                node.is_hidden = is_hidden;
                fill(node);
            };
            match statement.kind {
                StmtKind::Variables(kind, list) => list.iter().for_each(|it| {
                    entry(it.pattern.name(), &mut |node| {
                        node.written = span_of(it.ty).or(it.value.map(|value| value.span));
                        node.is_readonly = kind == VariableKind::Const;
                    });
                }),
                StmtKind::Function(it) => {
                    let start = it.name.map_or(statement.span.start, |name| name.span.end);
                    entry(it.name, &mut |node| node.signatures.push(self.signature(it, start)));
                }
                StmtKind::Class(it) => entry(it.name, &mut |node| self.class(it, node)),
                StmtKind::Enum(it) => entry(Some(it.name), &mut |node| node.is_nominal = true),
                StmtKind::Namespace(it) => entry(Some(it.name), &mut |node| self.namespace(it, node)),
                StmtKind::Alias(name, path) => {
                    entry(Some(*name), &mut |node| node.alias_of = Some(self.arena.alloc_str(&path.join("."))));
                }
                _ => {}
            }
        }
    }

    fn namespace(self, namespace: &Namespace<'a>, node: &mut Node<'a>) {
        let body = namespace.body.unwrap_or_default();
        self.declare(body, node);
        let lists = body.iter().filter_map(|it| if let StmtKind::Export(list) = it.kind { Some(list) } else { None });
        for (local, exported) in lists.flat_map(|list| list.names).filter_map(|it| it.local.zip(it.exported)) {
            let alias = Node { alias_of: Some(local.text), ..Node::default() };
            let target = node.member(Step::Member(local.text)).cloned().unwrap_or(alias);
            *node.entry(Step::Member(exported.text)) = Node { is_hidden: false, ..target };
        }
    }

    fn class(self, class: &Class<'a>, node: &mut Node<'a>) {
        node.is_nominal = true;
        node.base = class.extends.map(|base| base.span.of(self.text));
        for member in class.members {
            let step = if member.modifiers.contains(Modifiers::STATIC) { Step::Member } else { Step::InstanceMember };
            let node = node.entry(step(member.key.name));
            match member.kind {
                ClassMemberKind::Property(ty, value) => node.written = span_of(ty).or(value.map(|value| value.span)),
                ClassMemberKind::Getter(it) => node.written = span_of(it.result),
                ClassMemberKind::Setter(it) => {
                    node.written = node.written.or(span_of(it.params.first().and_then(|it| it.ty)))
                }
                ClassMemberKind::Method(it) | ClassMemberKind::Constructor(it) => {
                    node.signatures.push(self.signature(it, member.key.span.end));
                }
                ClassMemberKind::Index { .. } | ClassMemberKind::StaticBlock(_) => {}
            }
        }
    }

    fn signature(self, function: &Function<'a>, after_name: u32) -> Signature {
        let result = span_of(function.result);
        let before_result = &self.text[..result.map_or(after_name, |it| it.start) as usize];
        let end = before_result.trim_end().trim_end_matches(':').len().max(after_name as usize);
        let start = self.text[after_name as usize..end].find(['(', '<']).map_or(end, |at| after_name as usize + at);
        let head = Span::between(start, end);
        Signature { head, parameters: function.params.iter().map(|it| span_of(it.ty)).collect(), result }
    }

    /// Looks inside a written function or object type.
    fn opened(self, node: &Node<'a>) -> Node<'a> {
        let Some(written) = node.written else { return node.clone() };
        let mut cursor = Cursor::new(self.text, written, false, None);
        let mut opened = Node::default();
        if cursor.eat(b'{') {
            while cursor.at.byte != b'}' && self.read_member(&mut cursor, &mut opened).is_some() {}
        } else if cursor.eat_word("typeof") {
            opened.alias_of = Some(Span::new(cursor.at.start, written.end).of(self.text));
        } else {
            opened.signatures.extend(self.read_signature(&mut cursor));
        }
        opened
    }

    fn read_member(self, cursor: &mut Cursor<'a>, object: &mut Node<'a>) -> Option<()> {
        let whole = scan(cursor, &mut Scratch::default(), self.arena, |it| it.member())?;
        let member = build(self.arena, self.text, whole.span, false, |it| it.member())?;
        let crate::syntax::types::NoteKind::Member { type_start, .. } = whole.notes.first()?.kind else { return None };
        let mut rest = Cursor::new(self.text, Span::new(type_start, whole.span.end), false, None);
        match member.kind {
            MemberKind::Call => object.signatures.extend(self.read_signature(&mut rest)),
            MemberKind::Method => {
                object.entry(Step::Member(member.name)).signatures.extend(self.read_signature(&mut rest))
            }
            MemberKind::Getter => {
                object.entry(Step::Member(member.name)).written = self.read_signature(&mut rest)?.result
            }
            MemberKind::Property => object.entry(Step::Member(member.name)).written = self.read_type(&mut rest),
            MemberKind::Setter | MemberKind::Construct | MemberKind::Index => {}
        }
        Some(())
    }

    fn read_signature(self, cursor: &mut Cursor<'a>) -> Option<Signature> {
        let start = cursor.at.start;
        scan(cursor, &mut Scratch::default(), self.arena, |it| it.type_params())?;
        cursor.expect(b'(')?;
        let mut parameters = Vec::new();
        while !cursor.eat(b')') {
            let is_this = cursor.is_word("this");
            // A name, or a pattern, which has colons of its own.
            let mut depth = 0;
            while depth > 0 || !matches!(cursor.at.byte, b':' | b',' | b')') {
                (!cursor.at_end()).then_some(())?;
                depth +=
                    i32::from(matches!(cursor.at.byte, b'{' | b'[')) - i32::from(matches!(cursor.at.byte, b'}' | b']'));
                if cursor.take_word().is_none() && (!cursor.at_string() || cursor.take_string().is_none()) {
                    cursor.bump();
                }
            }
            let ty = if cursor.eat(b':') { self.read_type(cursor) } else { None };
            parameters.extend((!is_this).then_some(ty));
            cursor.eat(b',');
        }
        let head = cursor.span_from(start);
        let result = if cursor.eat(b':') || cursor.eat_symbol("=>") { self.read_type(cursor) } else { None };
        Some(Signature { head, parameters, result })
    }

    fn read_type(self, cursor: &mut Cursor<'a>) -> Option<Span> {
        Some(scan(cursor, &mut Scratch::default(), self.arena, |it| it.result_type())?.span)
    }

    /// The way from `node` to the outermost written type that lies in `wanted`, or else the innermost that holds it.
    pub fn path_to(self, node: &Node<'a>, wanted: Span, path: &mut Vec<Step<'a>>) -> bool {
        match node.written {
            Some(own) if wanted.start <= own.start && own.end <= wanted.end => return true,
            Some(own) if !own.contains(wanted.start) => return false,
            _ => {}
        }
        let opened = self.opened(node);
        let of_signatures = opened.signatures.iter().enumerate().flat_map(|(index, signature)| {
            let parameters =
                signature.parameters.iter().enumerate().map(move |(at, ty)| (Step::Parameter(index, at), *ty));
            parameters.chain([(Step::Result(index), signature.result)]).map(|(step, ty)| (step, Node::typed(ty)))
        });
        for (step, child) in of_signatures.chain(opened.members.iter().cloned()) {
            path.push(step);
            if self.path_to(&child, wanted, path) {
                return true;
            }
            path.pop();
        }
        node.written.is_some()
    }

    /// `top` holds the names that an alias or a `typeof` may mean.
    pub fn step(self, node: &Node<'a>, step: Step, top: &Node<'a>) -> Option<Node<'a>> {
        let mut opened = self.opened(node);
        for _ in 0..8 {
            let Some(name) = opened.alias_of else { break };
            opened = self.opened(top.member(Step::Member(name))?);
        }
        match step {
            Step::Result(index) => Some(Node::typed(opened.signatures.get(index)?.result)),
            Step::Parameter(index, at) => Some(Node::typed(*opened.signatures.get(index)?.parameters.get(at)?)),
            _ => opened.member(step).cloned(),
        }
    }

    /// The node as a type, in tsc's layout.
    pub fn type_text(self, node: &Node<'a>) -> Option<String> {
        match (node.written, node.alias_of, &node.signatures[..], &node.members[..]) {
            _ if node.is_nominal => None,
            (Some(written), ..) => Some(self.dedented(written)),
            (_, Some(name), ..) => Some(format!("typeof {name}")),
            (_, _, [], []) => None,
            (_, _, [only], []) => self.signature_text(only, " => "),
            _ => self.object_text(node),
        }
    }

    fn object_text(self, node: &Node<'a>) -> Option<String> {
        let mut members: Vec<String> =
            node.signatures.iter().map(|it| self.signature_text(it, ": ")).collect::<Option<_>>()?;
        for (step, member) in node.members.iter().filter(|(_, member)| !member.is_hidden) {
            let Step::Member(name) = step else { return None };
            let mut key = String::from(if member.is_readonly { "readonly " } else { "" });
            write_name(&mut key, name);
            if member.signatures.is_empty() || !member.members.is_empty() {
                members.push(format!("{key}: {}", self.type_text(member)?));
            } else {
                for signature in &member.signatures {
                    members.push(format!("{key}{}", self.signature_text(signature, ": ")?));
                }
            }
        }
        let lines: String = members.iter().map(|member| format!("    {};\n", member.replace('\n', "\n    "))).collect();
        Some(format!("{{\n{lines}}}"))
    }

    fn signature_text(self, signature: &Signature, separator: &str) -> Option<String> {
        Some(format!("{}{separator}{}", self.dedented(signature.head), self.dedented(signature.result?)))
    }

    /// Without the indentation of the line that it starts on.
    fn dedented(self, span: Span) -> String {
        let line = self.text[..span.start as usize].rsplit('\n').next().unwrap_or_default();
        let indent = &line[..line.len() - line.trim_start().len()];
        span.of(self.text).replace(&format!("\n{indent}"), "\n")
    }
}
