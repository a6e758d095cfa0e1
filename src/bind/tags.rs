//! What JSDoc tags declare, as written types: type parameters, parameters, and the bodies of typedefs.

use super::{File, Typedef};
use crate::jsdoc::{JsDoc, Tag, TagKind};
use crate::base::Span;
use crate::syntax::ast::Function;
use crate::syntax::cursor::Cursor;
use crate::syntax::literals::unescape;
use crate::syntax::vector;
use crate::syntax::types::parse::{self, Scratch};
use crate::syntax::types::*;
use smallvec::SmallVec;

/// A `@param` or a `@property`, with the dotted ones below it folded into its type.
#[derive(Clone, Copy)]
pub struct DocParam<'a> {
    pub name: &'a str,
    /// For a rest parameter, the type of one element.
    pub ty: Option<Ty<'a>>,
    pub optional: bool,
    pub rest: bool,
    pub tag: &'a Tag<'a>,
}

pub type DocParams<'a> = SmallVec<[DocParam<'a>; 6]>;

/// An `@overload`.
pub struct DocSignature<'a> {
    pub doc: &'a JsDoc<'a>,
    pub index: u32,
    pub written: Signature<'a>,
}

impl<'a> File<'a> {
    /// The comment that types a function: its own, or that of the statement or member that holds it.
    pub fn function_doc(&'a self, function: &Function<'a>) -> Option<&'a JsDoc<'a>> {
        let host = function.host.get();
        let own = if host < function.span.start { self.typing_doc(function.span.start) } else { None };
        own.or_else(|| self.typing_doc(host))
    }

    /// The type of the first tag of a kind on what follows the comment. `T=` has its `undefined`.
    pub fn doc_type(&self, doc: Option<&JsDoc<'a>>, kind: TagKind) -> Option<Ty<'a>> {
        self.whole_type(doc?.tag(kind)?)
    }

    fn whole_type(&self, tag: &Tag<'a>) -> Option<Ty<'a>> {
        let scanned = self.tag_type(tag)?;
        let ty = if scanned.rest { self.arena.alloc(Type::Array(scanned.ty)) } else { scanned.ty };
        Some(if scanned.optional {
            self.arena.alloc(Type::Union(self.arena.alloc_slice_copy(&[ty, keyword(Keyword::Undefined)])))
        } else {
            ty
        })
    }

    pub fn templates(&self, tags: &'a [Tag<'a>]) -> &'a [TypeParam<'a>] {
        let mut params = SmallVec::<[TypeParam; 4]>::new();
        for tag in tags.iter().filter(|tag| tag.kind == TagKind::Template) {
            let mut cursor = Cursor::new(self.text, tag.name, true, None);
            // The constraint is the first name's alone.
            let mut constraint = self.whole_type(tag);
            loop {
                let mut modifiers = parse::type_param_modifiers(&mut cursor);
                cursor.eat(b'[');
                if modifiers.is_empty() {
                    modifiers = parse::type_param_modifiers(&mut cursor);
                }
                let Some(name) = cursor.take_word().map(|span| span.of(self.text)) else { break };
                let default = cursor
                    .eat(b'=')
                    .then(|| parse::scan(&mut cursor, &mut Scratch::default(), self.arena, |it| it.any_type()))
                    .flatten();
                if params.iter().all(|earlier| earlier.name != name) {
                    let default = default.map(|written| &*self.arena.alloc(Type::Text(written)));
                    params.push(TypeParam { modifiers, name, constraint: constraint.take(), default });
                }
                cursor.eat(b']');
                cursor.eat(b',');
            }
        }
        self.arena.alloc_slice_copy(&params)
    }

    /// The `@param`s or `@property`s of a section, or with `None`, of what follows the comment.
    pub fn doc_params(&'a self, doc: &'a JsDoc<'a>, owner: Option<u32>, kind: TagKind) -> DocParams<'a> {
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
    fn doc_param(&self, tag: &'a Tag<'a>, name: &'a str, nested: Option<Ty<'a>>) -> DocParam<'a> {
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
            params.push(self.doc_param(tag, unescape(self.arena, name.trim_matches(['"', '\''])), nested));
        }
        params
    }

    /// An object type with these properties, if the written type is `Object` or `Object[]`.
    fn with_properties(&'a self, written: Option<Span>, properties: &[DocParam<'a>]) -> Option<Ty<'a>> {
        let text = written.map_or("object", |span| span.of(self.text)).trim_end_matches('=');
        let element = text
            .strip_suffix("[]")
            .or_else(|| text.strip_prefix("Array")?.trim_start_matches('.').strip_prefix('<')?.strip_suffix('>'));
        matches!(element.unwrap_or(text), "Object" | "object").then_some(())?;
        let mut names = rustc_hash::FxHashSet::with_capacity_and_hasher(properties.len(), Default::default());
        let is_new = |property: &&DocParam<'a>| names.insert(property.name);
        let members: Vec<Member> = properties
            .iter()
            .filter(is_new)
            .map(|property| {
                let tag = property.tag;
                let origin = Origin {
                    file: Some(self),
                    at: tag.span.start,
                    name_at: self.offset_of(property.name).unwrap_or(tag.name.start),
                    tag: Some(tag),
                };
                let ty = property.ty.map_or(keyword(Keyword::Any), |ty| {
                    if property.rest { self.arena.alloc(Type::Array(ty)) } else { ty }
                });
                Member { optional: property.optional, origin, ..Member::property(property.name, ty) }
            })
            .collect();
        let object = &*self.arena.alloc(Type::Object(self.arena.alloc_slice_copy(&members), Shape::Declared));
        Some(if element.is_some() { self.arena.alloc(Type::Array(object)) } else { object })
    }

    /// The signature of a `@callback` or an `@overload`.
    fn section_signature(&'a self, doc: &'a JsDoc<'a>, index: u32, type_params: &'a [TypeParam<'a>]) -> Signature<'a> {
        let of_kind = |kind| doc.tags_of(Some(index)).find(|tag| tag.kind == kind).and_then(|tag| self.whole_type(tag));
        let (mut params, mut this) = (SmallVec::<[Param; 6]>::new(), of_kind(TagKind::This));
        for param in self.doc_params(doc, Some(index), TagKind::Param) {
            let ty = param.ty.unwrap_or(keyword(Keyword::Any));
            let ty = if param.rest { self.arena.alloc(Type::Array(ty)) } else { ty };
            match param.name {
                "this" => this = Some(ty),
                name => params.push(Param { name, ty, optional: param.optional && !param.rest, rest: param.rest }),
            }
        }
        let result = of_kind(TagKind::Returns).unwrap_or(keyword(Keyword::Any));
        Signature { type_params, this, ..Signature::new(self.arena.alloc_slice_copy(&params), result) }
    }

    /// The `@overload`s in all the comments above a function.
    pub fn doc_overloads(&'a self, function: &Function<'a>) -> Vec<DocSignature<'a>> {
        let docs = self.docs_before(function.host.get()).filter(|doc| self.is_js() && doc.has(TagKind::Overload));
        let overloads = docs.flat_map(|doc| {
            doc.sections().filter(|(_, tag)| tag.kind == TagKind::Overload).map(move |(index, _)| (doc, index))
        });
        overloads
            .map(|(doc, index)| DocSignature {
                doc,
                index,
                written: self.section_signature(doc, index, self.templates(doc.tags)),
            })
            .collect()
    }
}

impl<'a> Typedef<'a> {
    pub fn tag(&self) -> &'a Tag<'a> {
        &self.doc.tags[self.index as usize]
    }

    pub fn definition(&self, file: &'a File<'a>) -> &'a Definition<'a> {
        self.definition.get_or_init(|| {
            let (doc, tag, owner) = (self.doc, self.tag(), Some(self.index));
            let body = if tag.kind == TagKind::Callback {
                Some(&*file.arena.alloc(Type::Function(file.arena.alloc(file.section_signature(doc, self.index, &[])))))
            } else {
                let properties = file.doc_params(doc, owner, TagKind::Property);
                let type_tag = doc.tags_of(owner).find(|it| it.kind == TagKind::Type);
                let object = if properties.is_empty() { None } else { file.with_properties(tag.ty, &properties) };
                object.or_else(|| file.whole_type(type_tag.unwrap_or(tag)))
            };
            file.arena.alloc(Definition {
                type_params: if doc.has(TagKind::Template) { file.templates(doc.tags) } else { &[] },
                extends: &[],
                body: body.unwrap_or(keyword(Keyword::Any)),
            })
        })
    }
}
