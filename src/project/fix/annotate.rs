//! Writes a type at a site: a JSDoc tag in JavaScript, merged into the comment that is there, or else an annotation.

use super::insertions::Insertion;
use super::sites::Site;
use super::style::Style;
use crate::base::ColdSort;
use crate::base::diagnostics::fix::Reason;
use crate::bind::File;
use crate::docs;
use crate::jsdoc::{JsDoc, TagKind};
use crate::syntax::ast::{ClassMemberKind, Expr, ExprKind, Function, FunctionBody, Modifiers, Parameter, Pattern};
use std::collections::BTreeMap;

pub struct Annotator<'a> {
    file: &'a File<'a>,
    style: Style<'a>,
    insertions: Vec<Insertion>,
    /// By host, so that a function's tags share one comment.
    tags: BTreeMap<u32, Vec<NewTag>>,
}

struct NewTag {
    kind: TagKind,
    ty: String,
    /// A parameter's, after a space.
    name: String,
}

impl<'a> Annotator<'a> {
    pub fn new(file: &'a File<'a>) -> Self {
        Annotator { file, style: Style::of(file.text), insertions: Vec::new(), tags: BTreeMap::new() }
    }

    pub fn annotate(&mut self, site: Site<'a>, ty: &str) -> Result<(), Reason> {
        if self.file.is_js() { self.in_jsdoc(site, ty) } else { self.in_typescript(site, ty) }
    }

    pub fn finish(mut self) -> Vec<Insertion> {
        // A comment goes before a parenthesis that opens at the same place.
        let others = std::mem::take(&mut self.insertions);
        for (host, mut tags) in std::mem::take(&mut self.tags) {
            tags.cold_sort_by_key(|tag| tag.kind != TagKind::Param);
            match self.doc_of(host) {
                Some(doc) => self.add_to_comment(doc, &tags),
                None => self.add_comment(host, &tags),
            }
        }
        self.insertions.extend(others);
        self.insertions
    }

    fn insert(&mut self, at: u32, text: impl Into<String>) {
        self.insertions.push(Insertion { at, text: text.into() });
    }

    fn in_typescript(&mut self, site: Site<'a>, ty: &str) -> Result<(), Reason> {
        let (at, has_type) = match site {
            Site::Variable { declarator, .. } => (declarator.pattern.span().end, declarator.ty.is_some()),
            Site::Property(member) => {
                (member.key.span.end, matches!(member.kind, ClassMemberKind::Property(Some(_), _)))
            }
            Site::Parameter(_, parameter) => (parameter.pattern.span().end, parameter.ty.is_some()),
            Site::Result(function) => (self.end_of_parameters(function)?, function.result.is_some()),
            Site::Value { value, .. } | Site::Base(value) => {
                (value.span.end, matches!(value.without_parens().kind, ExprKind::As(..)))
            }
        };
        if has_type {
            return Err(Reason::HasAnnotation);
        }
        let text = self.file.text;
        let start = if let Site::Value { value, .. } | Site::Base(value) = site { value.span.start } else { at };
        let ty = self.style.lay_out(ty, Some(self.style.indent_at(start)));
        match site {
            // In `{ a }` the value is the name.
            Site::Value { host, value } if host == value.span.start => {
                self.insert(at, format!(": {} as {ty}", value.span.of(text)))
            }
            Site::Value { value, .. } if binds_loosely(value) => self.surround(value, "(", format!(") as {ty}")),
            Site::Value { .. } => self.insert(at, format!(" as {ty}")),
            Site::Base(base) => self.surround(base, "(", format!(" as {ty})")),
            Site::Result(Function { params: [only], .. }) if only.pattern.span().end == at => {
                self.insert(only.start, "(");
                self.insert(at, format!("): {ty}"));
            }
            Site::Result(_) => self.insert(at, format!(": {ty}")),
            _ => self.insert(at + u32::from(text[at as usize..].starts_with(['?', '!'])), format!(": {ty}")),
        }
        Ok(())
    }

    fn surround(&mut self, expr: &Expr, before: impl Into<String>, after: impl Into<String>) {
        self.insert(expr.span.start, before);
        self.insert(expr.span.end, after);
    }

    fn end_of_parameters(&self, function: &Function) -> Result<u32, Reason> {
        let body = match function.body {
            FunctionBody::Block(body) => body.span.start,
            FunctionBody::Expr(body) => body.span.start,
            FunctionBody::None => return Err(Reason::NoPlace),
        };
        let end = self.end_of_token_before(body);
        Ok(if function.is(Modifiers::ARROW) { self.end_of_token_before(end - "=>".len() as u32) } else { end })
    }

    fn end_of_token_before(&self, at: u32) -> u32 {
        let comments = self.file.parsed.comments;
        let start = comments.before(at).next().map_or(at, |first| comments.spans[first].start);
        self.file.text[..start as usize].trim_end().len() as u32
    }

    fn in_jsdoc(&mut self, site: Site<'a>, ty: &str) -> Result<(), Reason> {
        // In a string, `*/` would end the comment.
        let ty = ty.replace("*/", "*\\/");
        let (host, kind, name) = match site {
            Site::Variable { host, .. } | Site::Value { host, .. } => (host, TagKind::Type, None),
            Site::Property(member) => (member.start, TagKind::Type, None),
            Site::Result(function) => (function.host.get(), TagKind::Returns, None),
            Site::Parameter(function, Parameter { pattern: Pattern::Name(name), .. }) => {
                (function.host.get(), TagKind::Param, Some(name.text))
            }
            // A `@param` for a pattern is found by its position, which the other tags may not keep to.
            Site::Parameter(_, parameter) => (parameter.start, TagKind::Type, None),
            Site::Base(Expr { kind: ExprKind::Paren(_), span }) if self.file.typing_doc(span.start).is_some() => {
                return Err(Reason::HasAnnotation);
            }
            Site::Base(base) => {
                self.surround(base, format!("/** @type {{{}}} */ (", self.style.lay_out(&ty, None)), ")");
                return Ok(());
            }
        };
        let doc = self.doc_of(host);
        let is_same =
            |tag: &&crate::jsdoc::Tag| tag.kind == kind && name.is_none_or(|name| tag.name.of(self.file.text) == name);
        match doc.and_then(|doc| doc.tags_of(None).find(is_same).or(doc.tag(TagKind::Type))) {
            Some(tag) if tag.ty.is_some() => return Err(Reason::HasAnnotation),
            Some(tag) => {
                let ty = self.style.lay_out(&ty, self.margin_of(tag.span.start).as_deref());
                self.insert(tag.span.start + 1 + tag.word.len() as u32, format!(" {{{ty}}}"));
            }
            None => {
                let name = name.map(|name| format!(" {name}")).unwrap_or_default();
                self.tags.entry(host).or_default().push(NewTag { kind, ty, name });
            }
        }
        Ok(())
    }

    /// A comment that declares a type, or describes the file, is not about what happens to follow it.
    fn doc_of(&self, host: u32) -> Option<&'a JsDoc<'a>> {
        self.file.typing_doc(host).filter(|doc| {
            let is_apart =
                self.file.text[doc.span.end as usize..host as usize].matches(self.style.new_line).count() > 1;
            let is_header = (is_apart && doc.has(TagKind::Header)) || docs::may_be_header(self.file, doc);
            !is_header && !doc.declares_types() && !doc.has(TagKind::Overload) && !doc.has(TagKind::Import)
        })
    }

    /// What starts the comment line that `at` is the first word of.
    fn margin_of(&self, at: u32) -> Option<String> {
        Some(self.style.line_before(at)).filter(|margin| matches!(margin.trim(), "*" | "")).map(str::to_owned)
    }

    fn spell(&self, tag: &NewTag, margin: Option<&str>) -> String {
        let word = match tag.kind {
            TagKind::Param => "@param",
            TagKind::Returns => self.style.returns_tag,
            _ => "@type",
        };
        format!("{word} {{{}}}{}", self.style.lay_out(&tag.ty, margin), tag.name)
    }

    /// Each tag on a new line, with no line end after the last.
    fn lines(&self, tags: &[NewTag], margin: &str) -> String {
        tags.iter().map(|tag| format!("{}{margin}{}", self.style.new_line, self.spell(tag, Some(margin)))).collect()
    }

    fn inline(&self, tags: &[NewTag]) -> String {
        tags.iter().map(|tag| format!(" {}", self.spell(tag, None))).collect()
    }

    fn add_comment(&mut self, host: u32, tags: &[NewTag]) {
        let (new_line, indent) = (self.style.new_line, self.style.indent_at(host));
        let lines = self.lines(tags, &format!("{indent} * "));
        let comment = if !self.style.starts_line(host) {
            format!("/**{} */ ", self.inline(tags))
        } else if lines.matches(new_line).count() == 1 {
            format!("/**{} */{new_line}{indent}", self.inline(tags))
        } else {
            format!("/**{lines}{new_line}{indent} */{new_line}{indent}")
        };
        // `// @ts-expect-error` and `// eslint-disable-next-line` must stay on the line above the code.
        let comments = self.file.parsed.comments;
        let is_directive = |index: &usize| {
            let text = comments.text(*index).trim_start_matches(['/', '*', ' ']);
            let is_about_next_line = ["@ts-ignore", "@ts-expect-error"].iter().any(|it| text.starts_with(it))
                || ["-next-line", "-ignore"]
                    .iter()
                    .any(|it| text.split(' ').next().is_some_and(|word| word.ends_with(it)));
            is_about_next_line && !comments.is_doc(*index) && self.style.starts_line(comments.spans[*index].start)
        };
        let directive =
            comments.before(host).rev().take_while(is_directive).last().filter(|_| self.style.starts_line(host));
        self.insert(directive.map_or(host, |index| comments.spans[index].start), comment);
    }

    fn add_to_comment(&mut self, doc: &JsDoc, tags: &[NewTag]) {
        let (new_line, indent) = (self.style.new_line, self.style.indent_at(doc.span.start));
        let whole = doc.span.of(self.file.text);
        let content = whole[..whole.len() - 2].trim_end_matches('*').trim_end();
        let end = doc.span.start + content.len().max(3) as u32;
        let own_margin = doc.tags.iter().find_map(|tag| self.margin_of(tag.span.start));
        let margin = own_margin.unwrap_or_else(|| format!("{indent} * "));
        if !self.style.starts_line(doc.span.start) {
            return self.insert(end, self.inline(tags));
        }
        if !whole.contains(['\n', '\r']) {
            self.insert(doc.span.start + 3, format!("{new_line}{indent} *"));
            return self.insert(end, format!("{}{new_line}{indent}", self.lines(tags, &margin)));
        }
        let returns = doc.tag(TagKind::Returns).map(|tag| tag.span.start).filter(|at| self.margin_of(*at).is_some());
        let end = returns
            .map_or(end, |at| self.file.text[..at as usize - self.style.line_before(at).len()].trim_end().len() as u32);
        self.insert(end, self.lines(tags, &margin));
    }
}

/// Whether `as` after it would apply to its last part only.
fn binds_loosely(expr: &Expr) -> bool {
    use ExprKind::{Assign, Binary, Class, Conditional, Function, Sequence, Yield};
    matches!(expr.kind, Binary(..) | Conditional(_) | Assign(..) | Sequence(_) | Yield { .. } | Function(_) | Class(_))
}
