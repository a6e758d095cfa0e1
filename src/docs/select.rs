//! Which parts of a comment describe which declaration, and which of them have become syntax.

use super::{Comment, Part, has_blank_line};
use crate::base::options::{Comments, JsDocOptions, Release};
use crate::bind::{File, Origin};
use crate::jsdoc::{JsDoc, Tag, TagKind};
use crate::syntax::vector;

/// A quick look at a TypeScript file's comment. `false` means that cleaning leaves it as it is.
pub fn may_need_rewriting(comment: &str) -> bool {
    let bytes = comment.as_bytes();
    memchr::memchr_iter(b'@', bytes).any(|at| match &bytes[at + 1..] {
        [b'p', b'a', b'r', ..] | [b'a', b'r', b'g', ..] | [b'r', b'e', b't', ..] | [b't', b'e', b'm', ..] => {
            let line = &bytes[at..at + memchr::memchr2(b'\n', b'\r', &bytes[at..]).unwrap_or(bytes.len() - at)];
            memchr::memchr2_iter(b'{', b'[', line).any(|open| {
                line.get(open + 1) != Some(&b'@') && line[..open].iter().filter(|&&byte| byte == b' ').count() <= 2
            })
        }
        [b'd', b't', b's', b'-', ..] => true,
        rest => rest.starts_with(b"borrows") || rest.starts_with(b"inherit") || rest.starts_with(b"abstract"),
    })
}

/// Whether a declaration's own doc has a whole `@internal` tag, or a plain comment above it starts with one.
pub fn is_internal(origin: Origin) -> bool {
    has_plain_tag(origin, "internal") || Comment::of(origin, &JsDocOptions::default()).has(TagKind::Internal)
}

/// The lowest of a declaration's own release tags, which are found as `@internal` is.
pub fn release_of(origin: Origin) -> Release {
    let comment = Comment::of(origin, &JsDocOptions::default());
    let is_there = |word| has_plain_tag(origin, word) || comment.parts.iter().any(|part| part.word == word);
    Release::ALL.into_iter().find(|release| is_there(release.word())).unwrap_or(Release::Public)
}

fn has_plain_tag(origin: Origin, word: &str) -> bool {
    let is_plain_tag = |comment: &str| {
        let first = comment.trim_start_matches(['/', '*', ' ', '\t']).split([' ', '*', '\r', '\n']).next();
        first.and_then(|first| first.strip_prefix('@')) == Some(word)
    };
    let comments = origin.file.filter(|_| origin.tag.is_none()).map(|file| &file.parsed.comments);
    comments.is_some_and(|comments| {
        comments.before(origin.at).any(|index| !comments.is_doc(index) && is_plain_tag(comments.text(index)))
    })
}

struct Selector<'s, 'a> {
    file: &'a File<'a>,
    doc: &'a JsDoc<'a>,
    options: &'s JsDocOptions,
    comment: Comment<'a>,
    is_changed: bool,
}

impl<'a> Comment<'a> {
    /// The doc of what is declared at `origin`.
    pub fn of(origin: Origin<'a>, options: &JsDocOptions) -> Self {
        let Some(file) = origin.file else { return Comment::default() };
        let doc = match origin.tag {
            Some(tag) => file.doc_around(tag.span.start),
            None => file
                .docs_before(origin.at)
                .rfind(|doc| !file.is_js() || !is_only_imports(doc))
                .filter(|doc| !super::header::is_header(file, doc.span)),
        };
        doc.map_or_else(Comment::default, |doc| Comment::from_doc(file, doc, origin.tag, options))
    }

    pub(crate) fn from_doc(
        file: &'a File<'a>,
        doc: &'a JsDoc<'a>,
        tag: Option<&'a Tag<'a>>,
        options: &JsDocOptions,
    ) -> Self {
        let mut selector = Selector { file, doc, options, comment: Comment::default(), is_changed: false };
        match tag.and_then(|tag| doc.tags.binary_search_by_key(&tag.span.start, |own| own.span.start).ok()) {
            Some(index) if doc.tags[index].kind.opens_section() => selector.section(index),
            Some(index) if doc.tags[index].kind != TagKind::Enum => selector.property(index),
            _ => selector.host(),
        }
        let is_block = file.text.as_bytes()[doc.span.start as usize + 1] == b'*';
        let is_kept_whole = options.comments == Comments::Keep
            && !doc.has(TagKind::Ignore)
            && !selector.comment.parts.is_empty()
            && tag.is_none_or(|tag| tag.kind.opens_section());
        let untouched = (is_block && (is_kept_whole || !selector.is_changed) && !selector.comment.parts.is_empty())
            .then(|| doc.span.of(file.text));
        Comment { untouched, ..selector.comment }
    }
}

/// A tag as it is written.
fn whole_part<'a>(source: &'a str, tag: &Tag<'a>) -> Part<'a> {
    let before = &source.as_bytes()[..tag.span.start as usize];
    let gap =
        before.rsplit(|byte| !matches!(byte, b' ' | b'\t' | b'\n' | b'\r' | b'*' | b'/')).next().unwrap_or_default();
    let text =
        source[tag.span.start as usize + 1 + tag.word.len()..tag.span.end as usize].trim_start_matches([' ', '\t']);
    Part {
        kind: Some(tag.kind),
        word: tag.word,
        name: "",
        text,
        default: None,
        after_blank_line: has_blank_line(gap),
        starts_below: text.starts_with(['\n', '\r']),
    }
}

fn is_only_imports(doc: &JsDoc) -> bool {
    !doc.tags.is_empty() && doc.description.is_empty() && doc.tags.iter().all(|tag| tag.kind == TagKind::Import)
}

impl<'a> Selector<'_, 'a> {
    fn text(&self, span: crate::base::Span) -> &'a str {
        span.of(self.file.text)
    }

    fn describe(&mut self, text: &'a str) {
        let text = text.strip_prefix("- ").unwrap_or(text);
        if !text.is_empty() && text != "-" {
            let index = self.comment.parts.iter().take_while(|part| part.kind.is_none()).count();
            self.comment.parts.insert(index, Part::description(text));
        }
    }

    fn own_description(&mut self) {
        if !self.doc.description.is_empty() {
            self.comment.parts.push(Part::description(self.text(self.doc.description)));
        }
    }

    /// For the declaration below the comment.
    fn host(&mut self) {
        let has_sections = self.file.is_js() && self.doc.sections().next().is_some();
        self.is_changed |= has_sections;
        if has_sections
            && self.doc.declares_types()
            && [TagKind::Param, TagKind::Returns, TagKind::Type].iter().all(|&kind| self.doc.tag(kind).is_none())
        {
            return;
        }
        self.own_description();
        // A descriptive tag after an `@overload` is that overload's.
        let last_owned = if has_sections { self.doc.tags.iter().rposition(|tag| tag.owner.is_some()) } else { None };
        let first_section = self.doc.sections().next().map_or(0, |(index, _)| index as usize);
        for (index, tag) in self.doc.tags.iter().enumerate() {
            if last_owned.is_none_or(|last| index < first_section || index > last) {
                self.tag(tag);
            }
        }
    }

    /// For a `@typedef`, a `@callback` or an `@overload`: all from it to the next, and for the first, all before it.
    fn section(&mut self, index: usize) {
        let tags = self.doc.tags;
        let is_first = !tags[..index].iter().any(|tag| tag.kind.opens_section());
        let end = tags[index + 1..]
            .iter()
            .position(|tag| tag.kind.opens_section())
            .map_or(tags.len(), |count| index + 1 + count);
        self.is_changed = true;
        if is_first {
            self.own_description();
        }
        self.describe(self.text(tags[index].text));
        for (at, tag) in tags[..end].iter().enumerate().skip(if is_first { 0 } else { index }) {
            let is_of_host = tag.owner.is_none() && matches!(tag.kind, TagKind::Param | TagKind::Returns);
            if !is_of_host && self.property_of(at).is_none() {
                self.tag(tag);
            }
        }
    }

    /// The `@property` that a descriptive tag belongs to: one that it follows, if more follow or it is indented.
    fn property_of(&self, index: usize) -> Option<usize> {
        let tags = self.doc.tags;
        let is_descriptive = |tag: &Tag| {
            tag.owner.is_none() && !matches!(tag.kind, TagKind::Param | TagKind::Returns | TagKind::Template)
        };
        let before = tags[..index]
            .iter()
            .rposition(|tag| !is_descriptive(tag))
            .filter(|&at| tags[at].kind == TagKind::Property && is_descriptive(&tags[index]))?;
        let column = |tag: &Tag| {
            self.file.text[..tag.span.start as usize]
                .bytes()
                .rev()
                .take_while(|byte| !matches!(byte, b'\n' | b'\r'))
                .count()
        };
        let is_followed =
            tags[index..].iter().find(|tag| !is_descriptive(tag)).is_some_and(|next| next.kind == TagKind::Property);
        (is_followed || column(&tags[index]) > column(&tags[before])).then_some(before)
    }

    /// For a `@property` or a dotted `@param`.
    fn property(&mut self, index: usize) {
        let tags = self.doc.tags;
        self.is_changed = true;
        self.describe(self.text(tags[index].text));
        let mut next = index + 1;
        while next < tags.len() && self.property_of(next) == Some(index) {
            self.tag(&tags[next]);
            next += 1;
        }
        if let Some(default) = tags[index].default.filter(|default| !default.is_empty()) {
            self.comment.add_default(self.text(default));
        }
    }

    fn tag(&mut self, tag: &'a Tag<'a>) {
        use TagKind::{
            Abstract, Borrows, Callback, Class, Enum, Export, Extends, Implements, Import, Member, Overload, Override,
            Param, Private, Property, Protected, Public, Readonly, Returns, Satisfies, Specialize, Template, This,
            Type, Typedef,
        };
        let (is_js, source) = (self.file.is_js(), self.file.text);
        let (name, text) = (self.text(tag.name), self.text(tag.text));
        // Most tags are dropped, so a part is made only for one that stays.
        let whole = || whole_part(source, tag);
        let untyped = || Part {
            name,
            text,
            default: tag.default.map(|default| default.of(source)),
            starts_below: false,
            ..whole()
        };
        let is_syntax = match tag.kind {
            TagKind::Ignore => {
                self.is_changed = true;
                // Only its own line is the tag's.
                let below = text.find(['\n', '\r']).map_or("", |end| &text[end..]);
                return self.describe(below.trim_start_matches(['\n', '\r', ' ', '\t', '*', '/']));
            }
            _ if self.options.comments == Comments::Keep => false,
            Param | Returns | Template => {
                let is_member =
                    tag.kind == Param && is_js && vector::contains(source, tag.name, b".") && self.is_folded(tag);
                let is_dropped = is_member || (text.is_empty() && tag.default.is_none() && (is_js || tag.ty.is_some()));
                self.is_changed |= is_dropped || tag.ty.is_some() || tag.optional || name.starts_with('[');
                if !is_dropped {
                    self.comment.parts.push(Part {
                        name: if tag.kind == Template {
                            name.trim_start_matches('[').split(['=', ']']).next().unwrap_or(name)
                        } else {
                            name
                        },
                        ..untyped()
                    });
                }
                return;
            }
            Borrows => true,
            Abstract => is_js && self.options.abstract_tag,
            _ if !is_js => false,
            Property => tag.owner.is_some(),
            Export => text.starts_with(['{', '*']),
            Type | Typedef | Callback | Overload | This | Extends | Implements | Enum | Class | Member | Satisfies
            | Specialize | Import | Readonly | Private | Protected | Public | Override => true,
            _ => false,
        };
        self.is_changed |= is_syntax;
        match tag.kind {
            Param | Template if !is_syntax && tag.ty.is_none() => self.comment.parts.push(untyped()),
            _ if !is_syntax => self.comment.parts.push(whole()),
            // Prose that follows a tag which takes none is still the author's.
            Type | Enum | Member | Readonly | Protected | Public | Override | Abstract => self.describe(text),
            Class if text.contains(' ') => self.describe(text),
            _ => {}
        }
    }

    /// Whether a dotted `@param` became a member of its parent's type.
    fn is_folded(&self, tag: &Tag<'a>) -> bool {
        let root = self.text(tag.name).split(['.', '[']).next();
        let parent = self.doc.tags.iter().find(|other| {
            other.kind == TagKind::Param && other.owner == tag.owner && Some(self.text(other.name)) == root
        });
        parent.is_some_and(|parent| {
            parent.ty.is_none_or(|ty| matches!(self.text(ty).trim_end_matches(['=', '[', ']']), "Object" | "object"))
        })
    }
}
