//! What a function's syntax and JSDoc say about its signature. What is not written is left to inference.

use super::tags::{DocParam, DocParams};
use super::{File, FunctionContext, Origin, Scope};
use crate::base::names::{is_reserved_word, to_binding_name};
use crate::base::{Bump, Meaning};
use crate::jsdoc::TagKind;
use crate::syntax::RareWord;
use crate::syntax::ast::{ExprKind, Function, FunctionBody, Modifiers, Parameter, Pattern};
use crate::syntax::types::{Keyword, TypeNode, keyword};
use crate::syntax::walk::Node;
use smallvec::SmallVec;

/// Its types are written in the function's scope, which also has the type parameters.
pub struct Head<'a> {
    pub params: &'a [HeadParam<'a>],
    pub this: Option<&'a TypeNode<'a>>,
    pub result: Option<&'a TypeNode<'a>>,
    /// The `@type` on the function.
    pub type_tag: Option<&'a TypeNode<'a>>,
    pub origin: Origin<'a>,
}

#[derive(Clone, Copy)]
pub struct HeadParam<'a> {
    /// A valid name that no other parameter has, for a pattern too.
    pub name: &'a str,
    /// Its annotation, inline `@type` or `@param`, without the `undefined` that being optional adds. For a rest
    /// parameter, the array.
    pub written: Option<&'a TypeNode<'a>>,
    /// `a?`, a default, `[a]` or `T=`.
    pub optional: bool,
    /// `...a`, or a last parameter under `@param {...T}`.
    pub rest: bool,
    /// `None` for the `...args` of a function that reads `arguments`.
    pub node: Option<&'a Parameter<'a>>,
}

impl<'a> Scope<'a> {
    /// Only for a function's scope.
    #[inline]
    pub fn head(&'a self) -> &'a Head<'a> {
        let context = self.context().expect("only a function has a head");
        context.head.get_or_alloc(self.file.arena(), |arena| read(self, context, arena))
    }
}

struct Reader<'a> {
    file: &'a File<'a>,
    arena: &'a Bump,
    function: &'a Function<'a>,
    tags: DocParams<'a>,
}

fn read<'a>(scope: &'a Scope<'a>, context: &FunctionContext<'a>, arena: &'a Bump) -> Head<'a> {
    let (file, &FunctionContext { function, doc, .. }) = (scope.file, context);
    let tags = doc.map(|doc| file.doc_params(doc, None, TagKind::Param)).unwrap_or_default();
    let reader = Reader { file, arena, function, tags };
    let mut params = &*arena.alloc_slice_fill_with(function.params.len(), |index| reader.param(index));
    if file.is_js() && !params.last().is_some_and(|last| last.rest) && uses_arguments(scope, function) {
        let mut all = SmallVec::<[HeadParam; 6]>::from_slice(params);
        all.push(reader.arguments_param(params));
        params = arena.alloc_slice_copy(&all);
    }
    let this_tag =
        || file.doc_type(doc, TagKind::This).or_else(|| reader.tags.iter().find(|tag| tag.name == "this")?.ty);
    let name_at = function.name.map_or(function.span.start, |name| name.span.start);
    Head {
        params,
        this: if function.is(Modifiers::ARROW) { None } else { function.this.or_else(this_tag) },
        result: function.result.or_else(|| file.doc_type(doc, TagKind::Returns)),
        type_tag: file.doc_type(doc, TagKind::Type),
        origin: Origin { file: Some(file), at: function.host.get(), name_at, tag: None },
    }
}

impl<'a> Reader<'a> {
    fn param(&self, index: usize) -> HeadParam<'a> {
        let (node, tag) = (&self.function.params[index], self.tag_for(index));
        let is_last = index + 1 == self.function.params.len();
        let rest = node.rest || (is_last && tag.is_some_and(|tag| tag.rest));
        let optional =
            node.modifiers.contains(Modifiers::OPTIONAL) || node.default.is_some() || tag.is_some_and(|it| it.optional);
        let written = node.ty.or_else(|| self.inline_type(node)).or_else(|| self.tag_type(node, tag?, is_last));
        HeadParam { name: self.name(index, tag), written, optional: optional && !rest, rest, node: Some(node) }
    }

    fn arguments_param(&self, others: &[HeadParam]) -> HeadParam<'a> {
        let element = self.tags.last().filter(|tag| tag.rest).and_then(|tag| tag.ty).unwrap_or(keyword(Keyword::Any));
        let name = if others.iter().any(|param| param.name == "args") { "_args" } else { "args" };
        let written = Some(&*self.arena.alloc(TypeNode::Array(element)));
        HeadParam { name, written, optional: false, rest: true, node: None }
    }

    /// A named parameter's tag has its name, and in a long list is looked for at its position first. A pattern's has
    /// its position.
    fn tag_for(&self, index: usize) -> Option<&DocParam<'a>> {
        let tags = &self.tags[..];
        let Some(name) = self.function.params[index].pattern.name() else {
            return tags.iter().filter(|tag| tag.name != "this").nth(index);
        };
        let at_position = if index > 16 { tags.get(index) } else { None };
        let typed = at_position.into_iter().chain(tags).find(|tag| tag.name == name.text && tag.ty.is_some());
        typed.or_else(|| tags.iter().find(|tag| tag.name == name.text))
    }

    /// A pattern has no place in a signature, so it gets its tag's name or a plain one.
    fn name(&self, index: usize, tag: Option<&DocParam<'a>>) -> &'a str {
        let params = self.function.params;
        let wanted = match (params[index].pattern, tag) {
            (Pattern::Name(name), _) if !is_reserved_word(name.text) => return name.text,
            (Pattern::Name(name), _) => name.text,
            (_, Some(tag)) => tag.name,
            (Pattern::Array(..), _) => "items",
            _ => "options",
        };
        let is_taken = params.iter().enumerate().any(|(at, other)| match other.pattern.name() {
            Some(name) => name.text == wanted && at != index,
            None => at < index && tag.is_none(),
        });
        let name = to_binding_name(wanted);
        self.arena.alloc_str(&if is_taken { format!("{name}{index}") } else { name })
    }

    /// `function (/** @type {A} */ a) {}`
    fn inline_type(&self, node: &Parameter<'a>) -> Option<&'a TypeNode<'a>> {
        let follows_comment = self.file.text[..node.start as usize].trim_ascii_end().ends_with("*/");
        if !follows_comment || node.start <= self.function.span.start {
            return None;
        }
        self.file.doc_type(self.file.typing_doc(node.start), TagKind::Type)
    }

    fn tag_type(&self, node: &Parameter<'a>, tag: &DocParam<'a>, is_last: bool) -> Option<&'a TypeNode<'a>> {
        let ty = tag.ty?;
        Some(match (tag.rest, is_last) {
            (true, false) => self.arena.alloc(TypeNode::Union(self.arena.alloc([ty, keyword(Keyword::Undefined)]))),
            (true, true) => self.arena.alloc(TypeNode::Array(ty)),
            // `@param {string} names` on `...names` can only mean each of them.
            _ if node.rest && self.is_never_a_list(ty) => self.arena.alloc(TypeNode::Array(ty)),
            _ => ty,
        })
    }

    fn is_never_a_list(&self, ty: &'a TypeNode<'a>) -> bool {
        let tree = if let TypeNode::Text(written) = ty { self.file.tree(written) } else { ty };
        matches!(tree, TypeNode::Keyword(_) | TypeNode::Literal(_) | TypeNode::Function(_)) && !tree.is_any()
    }
}

fn uses_arguments<'a>(scope: &'a Scope<'a>, function: &'a Function<'a>) -> bool {
    let parsed = &scope.file.parsed;
    let FunctionBody::Block(body) = function.body else { return false };
    if function.is(Modifiers::ARROW) || !parsed.mentions_rare(body.span, RareWord::Arguments, |_| true) {
        return false;
    }
    let mut found = false;
    for statement in parsed.statements_of(function) {
        Node::Stmt(statement).descend(parsed, &mut |node| {
            found |= matches!(node, Node::Expr(expr) if matches!(expr.kind, ExprKind::Ident("arguments")));
            !found
        });
    }
    found && scope.body().symbol("arguments", Meaning::Value).is_none()
}
