//! What JSDoc tags declare, as written types: type parameters, parameters, and the bodies of typedefs.

use super::File;
use crate::base::Span;
use crate::jsdoc::{JsDoc, Tag, TagKind};
use crate::syntax::arena::Once;
use crate::syntax::ast::Function;
use crate::syntax::literals::unescape;
use crate::syntax::types::parse::TagType;
use crate::syntax::types::{
    Definition, Keyword, MemberNode, ParamNode, Position, SignatureNode, TypeNode, TypeParamNode, keyword,
};
use crate::syntax::vector;
use smallvec::SmallVec;

/// A `@param` or a `@property`, with the dotted ones below it folded into its type.
#[derive(Clone, Copy)]
pub(super) struct DocParam<'a> {
    pub name: &'a str,
    /// For a rest parameter, the type of one element.
    pub ty: Option<&'a TypeNode<'a>>,
    pub optional: bool,
    pub rest: bool,
    pub tag: &'a Tag<'a>,
}

pub(super) type DocParams<'a> = SmallVec<[DocParam<'a>; 6]>;

/// A `@typedef`, a `@callback` or an `@enum`.
pub struct Typedef<'a> {
    pub doc: &'a JsDoc<'a>,
    /// Of its tag.
    pub index: u32,
    definition: Once<'a, Definition<'a>>,
}

/// An `@overload`. Its names belong to the scope around the function.
pub struct DocSignature<'a> {
    pub doc: &'a JsDoc<'a>,
    pub index: u32,
    pub written: SignatureNode<'a>,
}

impl<'a> File<'a> {
    /// The comment that types a function: its own, or that of the statement or member that holds it.
    pub fn function_doc(&'a self, function: &Function<'a>) -> Option<&'a JsDoc<'a>> {
        let host = function.host.get();
        let own = if host < function.span.start { self.typing_doc(function.span.start) } else { None };
        own.or_else(|| self.typing_doc(host))
    }

    /// The type of the first tag of a kind on what follows the comment. `T=` has its `undefined`.
    pub fn doc_type(&self, doc: Option<&JsDoc<'a>>, kind: TagKind) -> Option<&'a TypeNode<'a>> {
        self.whole_type(doc?.tag(kind)?)
    }

    fn whole_type(&self, tag: &Tag<'a>) -> Option<&'a TypeNode<'a>> {
        Some(self.tag_type(tag)?.whole)
    }

    pub fn tag_type(&self, tag: &Tag<'a>) -> Option<&'a TagType<'a>> {
        tag.scanned_type(self.arena(), self.text)
    }

    /// The span of a tag's type, if that does not parse.
    pub fn malformed_type(&self, tag: &Tag<'a>) -> Option<Span> {
        if self.tag_type(tag)?.ty.is(Keyword::Malformed) { tag.ty } else { None }
    }

    /// Whether it is the type of `@type {const}`.
    pub fn is_const_tag(&self, node: &TypeNode) -> bool {
        matches!(node, TypeNode::Text(written) if written.span.of(self.text) == "const")
    }

    /// Whether a comment makes a declaration of the `a.b;` at `position`.
    pub(super) fn declares_member(&'a self, position: u32) -> bool {
        self.typing_doc(position).is_some_and(|doc| doc.tag(TagKind::Type).or(doc.tag(TagKind::Member)).is_some())
    }

    /// The type parameters of all the `@template`s in a comment.
    pub fn templates(&self, doc: &JsDoc<'a>) -> &'a [TypeParamNode<'a>] {
        doc.templates(self.arena(), self.text)
    }

    /// Those of the function or class below the comment, which has none if a typedef takes them.
    pub(super) fn own_templates(&self, doc: Option<&JsDoc<'a>>) -> &'a [TypeParamNode<'a>] {
        doc.filter(|doc| !doc.declares_types()).map_or(&[], |doc| self.templates(doc))
    }

    /// The type arguments of `@specialize`.
    pub fn specialize_arguments(&self, doc: &JsDoc<'a>) -> &'a [&'a TypeNode<'a>] {
        doc.specialize_arguments(self.arena(), self.text)
    }

    /// The `@param`s or `@property`s of a section, or with `None`, of what follows the comment.
    pub(super) fn doc_params(&'a self, doc: &'a JsDoc<'a>, owner: Option<u32>, kind: TagKind) -> DocParams<'a> {
        if !doc.has(kind) {
            return DocParams::new();
        }
        // A brace that never closes takes the name with it. Scanning the type gets that reported.
        let scanned = doc.tags_of(owner).filter(|tag| tag.kind == kind).inspect(|tag| _ = self.tag_type(tag));
        let tags = scanned.filter(|tag| !tag.name.is_empty());
        if tags.clone().any(|tag| vector::contains(self.text, tag.name, b".[\"'\\")) {
            return self.fold(&tags.collect::<Vec<_>>(), 0);
        }
        tags.map(|tag| self.doc_param(tag, tag.name.of(self.text), None)).collect()
    }

    #[inline]
    fn doc_param(&self, tag: &'a Tag<'a>, name: &'a str, nested: Option<&'a TypeNode<'a>>) -> DocParam<'a> {
        let scanned = self.tag_type(tag);
        DocParam {
            name,
            ty: nested.or(scanned.map(|it| it.ty)),
            optional: tag.optional || scanned.is_some_and(|it| it.optional),
            rest: scanned.is_some_and(|it| it.rest),
            tag,
        }
    }

    /// `tags` have the same first `depth` names.
    fn fold(&'a self, tags: &[&'a Tag<'a>], depth: usize) -> DocParams<'a> {
        let path = |tag: &Tag| {
            let name = tag.name.of(self.text);
            name.splitn(if name.starts_with(['"', '\'']) { 1 } else { usize::MAX }, '.')
                .skip(depth)
                .map(|part| part.trim_end_matches("[]"))
        };
        let (mut params, mut rest) = (DocParams::new(), tags);
        while let [tag, others @ ..] = rest {
            let mut parts = path(tag);
            let (Some(name), is_nested) = (parts.next(), parts.next().is_some()) else { break };
            let is_child = |child: &&&Tag| {
                let mut parts = path(child);
                parts.next() == Some(name) && parts.next().is_some()
            };
            let (children, after) = others.split_at(others.iter().take_while(is_child).count());
            rest = after;
            // `@property {A} Thing.a` may repeat the typedef's name.
            if is_nested && (depth > 0 || tag.kind != TagKind::Property) {
                continue;
            }
            let (name, children) =
                if is_nested { (path(tag).last().unwrap_or(name), &[][..]) } else { (name, children) };
            rest = &others[children.len()..];
            let nested = if children.is_empty() || depth > 32 {
                None
            } else {
                self.with_properties(tag.ty, &self.fold(children, depth + 1))
            };
            params.push(self.doc_param(tag, unescape(self.bump(), name.trim_matches(['"', '\''])), nested));
        }
        params
    }

    /// An object type with these properties, if the written type is `Object` or `Object[]`.
    fn with_properties(&'a self, written: Option<Span>, properties: &[DocParam<'a>]) -> Option<&'a TypeNode<'a>> {
        let text = written.map_or("object", |span| span.of(self.text)).trim_end_matches('=');
        let element = text
            .strip_suffix("[]")
            .or_else(|| text.strip_prefix("Array")?.trim_start_matches('.').strip_prefix('<')?.strip_suffix('>'));
        matches!(element.unwrap_or(text), "Object" | "object").then_some(())?;
        let mut names = rustc_hash::FxHashSet::with_capacity_and_hasher(properties.len(), Default::default());
        let is_new = |property: &&DocParam<'a>| names.insert(property.name);
        let members: Vec<MemberNode> = properties
            .iter()
            .filter(is_new)
            .map(|property| {
                let tag = property.tag;
                let position = Position {
                    at: tag.span.start,
                    name_at: self.offset_of(property.name).unwrap_or(tag.name.start),
                    in_tag: true,
                };
                let ty = property.ty.map_or(keyword(Keyword::Any), |ty| {
                    if property.rest { self.bump().alloc(TypeNode::Array(ty)) } else { ty }
                });
                MemberNode { optional: property.optional, position, ..MemberNode::property(property.name, ty) }
            })
            .collect();
        let object = &*self.bump().alloc(TypeNode::Object(self.bump().alloc_slice_copy(&members)));
        Some(if element.is_some() { self.bump().alloc(TypeNode::Array(object)) } else { object })
    }

    /// The signature of a `@callback` or an `@overload`.
    fn section_signature(
        &'a self,
        doc: &'a JsDoc<'a>,
        index: u32,
        type_params: &'a [TypeParamNode<'a>],
    ) -> SignatureNode<'a> {
        let of_kind = |kind| doc.tags_of(Some(index)).find(|tag| tag.kind == kind).and_then(|tag| self.whole_type(tag));
        let (mut params, mut this) = (SmallVec::<[ParamNode; 6]>::new(), of_kind(TagKind::This));
        for param in self.doc_params(doc, Some(index), TagKind::Param) {
            let ty = param.ty.unwrap_or(keyword(Keyword::Any));
            let ty = if param.rest { self.bump().alloc(TypeNode::Array(ty)) } else { ty };
            match param.name {
                "this" => this = Some(ty),
                name => params.push(ParamNode { name, ty, optional: param.optional && !param.rest, rest: param.rest }),
            }
        }
        let result = of_kind(TagKind::Returns).unwrap_or(keyword(Keyword::Any));
        SignatureNode { type_params, this, ..SignatureNode::new(self.bump().alloc_slice_copy(&params), result) }
    }

    /// The `@overload`s in all the comments above a function.
    pub fn doc_overloads(&'a self, function: &Function<'a>) -> &'a [DocSignature<'a>] {
        if !self.is_js() {
            return &[];
        }
        function.bound.overloads.get_or_alloc(self.arena(), |arena| {
            let (at, mut overloads) = (function.host.get(), Vec::new());
            for doc in self.docs_before(at).filter(|doc| doc.has(TagKind::Overload)) {
                for (index, tag) in doc.sections().filter(|(_, tag)| tag.kind == TagKind::Overload) {
                    let position = Position { at, name_at: tag.span.start, in_tag: true };
                    let written = SignatureNode { position, ..self.section_signature(doc, index, self.templates(doc)) };
                    overloads.push(DocSignature { doc, index, written });
                }
            }
            arena.alloc_slice_fill_iter(overloads)
        })
    }
}

impl<'a> Typedef<'a> {
    pub(super) fn new(doc: &'a JsDoc<'a>, index: u32) -> Self {
        Typedef { doc, index, definition: Once::default() }
    }

    pub fn tag(&self) -> &'a Tag<'a> {
        &self.doc.tags[self.index as usize]
    }

    pub fn definition(&self, file: &'a File<'a>) -> &'a Definition<'a> {
        self.definition.get_or_alloc(file.arena(), |arena| {
            let (doc, tag, owner) = (self.doc, self.tag(), Some(self.index));
            let body = if tag.kind == TagKind::Callback {
                Some(&*arena.alloc(TypeNode::Function(arena.alloc(file.section_signature(doc, self.index, &[])))))
            } else {
                let properties = file.doc_params(doc, owner, TagKind::Property);
                let type_tag = doc.tags_of(owner).find(|it| it.kind == TagKind::Type);
                let object = if properties.is_empty() { None } else { file.with_properties(tag.ty, &properties) };
                object.or_else(|| file.whole_type(type_tag.unwrap_or(tag)))
            };
            Definition { type_params: file.templates(doc), extends: &[], body: body.unwrap_or(keyword(Keyword::Any)) }
        })
    }
}
