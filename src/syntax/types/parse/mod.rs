//! Parses written types, TypeScript's and Closure's.
//!
//! One grammar serves two jobs. With `BUILD` off it only finds a type's end and takes its [`Note`]s, which is all that
//! most types ever need. With `BUILD` on it makes the tree. Every function answers `None` at a syntax error, and
//! leaves the cursor there.

mod closure;
mod members;
mod names;
mod signatures;

pub use closure::TagType;
pub use signatures::type_param_modifiers;

use crate::base::{Bump, Literal, Meaning, Span};
use crate::syntax::cursor::Cursor;
use crate::syntax::literals::{number_value, string_value, unescape};
use crate::syntax::types::{
    ConditionalNode, Definition, Keyword, Note, NoteKind, PredicateNode, TemplateNode, TypeNode, TypeParamNode,
    Written, keyword,
};
use smallvec::SmallVec;

/// Buffers that scans can share.
#[derive(Default)]
pub struct Scratch<'a> {
    notes: SmallVec<[Note; 16]>,
    /// The names that enclosing signatures, mapped types and `infer`s bind.
    bound: SmallVec<[Bound<'a>; 16]>,
}

#[derive(Clone, Copy)]
struct Bound<'a> {
    /// The name's length and first byte, and whether it is a value. That tells most names apart in one comparison.
    key: u32,
    name: &'a str,
}

impl<'a> Bound<'a> {
    #[inline]
    fn new(name: &'a str, is_value: bool) -> Self {
        let first = name.as_bytes().first().copied().unwrap_or(0);
        Bound { key: (name.len() as u32) << 9 | u32::from(first) << 1 | u32::from(is_value), name }
    }
}

pub struct Parser<'c, 'a, const BUILD: bool> {
    cursor: &'c mut Cursor<'a>,
    scratch: &'c mut Scratch<'a>,
    arena: &'a Bump,
    is_plain: bool,
    /// The `infer` parameters of the conditional types being read.
    inferred: Vec<TypeParamNode<'a>>,
    /// Where `infer U` has turned out to have no constraint. Trying again at each level would take exponential time.
    unconstrained: rustc_hash::FxHashSet<u32>,
    /// After `extends`, a conditional type needs parentheses.
    in_extends: bool,
    is_compound: bool,
}

pub type Scanner<'c, 'a> = Parser<'c, 'a, false>;
pub type Builder<'c, 'a> = Parser<'c, 'a, true>;

/// Passes what `read` reads, and keeps it as text.
#[inline]
pub fn scan<'a, R>(
    cursor: &mut Cursor<'a>,
    scratch: &mut Scratch<'a>,
    arena: &'a Bump,
    read: impl FnOnce(&mut Scanner<'_, 'a>) -> Option<R>,
) -> Option<&'a Written<'a>> {
    let start = cursor.at.start;
    cursor.saw_margin = false;
    scratch.notes.clear();
    scratch.bound.clear();
    let mut scanner = Parser::new(cursor, scratch, arena);
    read(&mut scanner)?;
    let (is_plain, is_compound) = (scanner.is_plain && !scanner.cursor.saw_margin, scanner.is_compound);
    let notes = arena.alloc_slice_copy(&scratch.notes);
    Some(arena.alloc(Written {
        span: cursor.span_from(start),
        notes,
        in_doc: cursor.in_doc,
        is_plain,
        is_compound,
        tree: Default::default(),
    }))
}

/// Passes what `read` reads, and keeps nothing.
pub fn pass<'a, R>(
    cursor: &mut Cursor<'a>,
    scratch: &mut Scratch<'a>,
    arena: &'a Bump,
    read: impl FnOnce(&mut Scanner<'_, 'a>) -> Option<R>,
) -> Option<()> {
    scratch.notes.clear();
    scratch.bound.clear();
    read(&mut Parser::new(cursor, scratch, arena)).map(|_| ())
}

/// Makes the tree of something that was scanned before.
pub fn build<'a, R>(
    arena: &'a Bump,
    source: &'a str,
    span: Span,
    in_doc: bool,
    read: impl FnOnce(&mut Builder<'_, 'a>) -> Option<R>,
) -> Option<R> {
    read(&mut Parser::new(&mut Cursor::new(source, span, in_doc, None), &mut Scratch::default(), arena))
}

type Types<'a> = SmallVec<[&'a TypeNode<'a>; 4]>;

impl<'c, 'a, const BUILD: bool> Parser<'c, 'a, BUILD> {
    fn new(cursor: &'c mut Cursor<'a>, scratch: &'c mut Scratch<'a>, arena: &'a Bump) -> Self {
        Parser {
            cursor,
            scratch,
            arena,
            is_plain: true,
            inferred: Vec::new(),
            unconstrained: Default::default(),
            in_extends: false,
            is_compound: false,
        }
    }

    /// A whole type, or a type predicate.
    pub fn result_type(&mut self) -> Option<&'a TypeNode<'a>> {
        let is_subject = |cursor: &mut Cursor| cursor.at_word() && !cursor.at.after_newline;
        let asserts =
            self.cursor.is_word("asserts") && self.cursor.peek(|next| is_subject(next) && !next.is_word("is"));
        if asserts {
            self.cursor.bump();
        } else if !(self.cursor.at_word() && self.is_before_is()) {
            return self.any_type();
        }
        let subject = self.word()?;
        let ty =
            if !self.cursor.at.after_newline && self.cursor.eat_word("is") { Some(self.any_type()?) } else { None };
        Some(self.node(|arena| TypeNode::Predicate(arena.alloc(PredicateNode { asserts, subject, ty }))))
    }

    fn is_before_is(&mut self) -> bool {
        matches!(self.cursor.byte_after_word(), b' ' | b'\t' | b'/')
            && self.cursor.peek(|next| next.is_word("is") && !next.at.after_newline)
    }

    /// A whole type.
    #[inline]
    pub fn any_type(&mut self) -> Option<&'a TypeNode<'a>> {
        if !self.at_lone_word() {
            return self.with_extends(false, Self::conditional);
        }
        self.is_compound = false;
        self.word_type()
    }

    /// Most types are one word, which need not go down through the grammar.
    #[inline]
    fn at_lone_word(&self) -> bool {
        self.cursor.at_word() && matches!(self.cursor.byte_after_word(), 0 | b',' | b')' | b'>' | b';' | b']' | b'}')
    }

    #[inline]
    fn with_extends(
        &mut self,
        in_extends: bool,
        read: impl FnOnce(&mut Self) -> Option<&'a TypeNode<'a>>,
    ) -> Option<&'a TypeNode<'a>> {
        self.cursor.enter()?;
        let outer = std::mem::replace(&mut self.in_extends, in_extends);
        let ty = read(self);
        self.in_extends = outer;
        self.cursor.leave();
        ty
    }

    /// What follows the name of an interface or a type alias.
    pub fn definition(&mut self, is_interface: bool) -> Option<Definition<'a>> {
        let (type_params, extends) = self.definition_head(is_interface)?;
        let body = if is_interface { self.object()? } else { self.any_type()? };
        Some(Definition { type_params, extends, body })
    }

    /// The type parameters, and then an interface's bases or an alias's `=`.
    pub fn definition_head(&mut self, is_interface: bool) -> Option<(&'a [TypeParamNode<'a>], &'a [&'a TypeNode<'a>])> {
        let type_params = self.type_params()?;
        let mut extends = Types::new();
        if !is_interface {
            self.cursor.expect(b'=')?;
        } else if self.cursor.eat_word("extends") {
            while extends.is_empty() || self.cursor.eat(b',') {
                extends.push(self.name(false)?);
            }
        }
        Some((type_params, self.slice(&extends)))
    }

    fn conditional(&mut self) -> Option<&'a TypeNode<'a>> {
        if self.at_function_type() {
            let function = self.function_type();
            self.is_compound = true;
            return function;
        }
        let check = self.joined(b'|')?;
        if self.in_extends || self.cursor.at.after_newline || !self.cursor.eat_word("extends") {
            return Some(check);
        }
        let (bound, first_inferred) = (self.scratch.bound.len(), self.inferred.len());
        let extends = self.with_extends(true, Self::conditional)?;
        let own: SmallVec<[TypeParamNode; 2]> = self.inferred.drain(first_inferred..).collect();
        self.scratch.bound.truncate(bound);
        self.scratch.bound.extend(own.iter().map(|param| Bound::new(param.name, false)));
        self.cursor.expect(b'?')?;
        let then = self.any_type()?;
        self.scratch.bound.truncate(bound);
        self.cursor.expect(b':')?;
        let otherwise = self.any_type()?;
        let inferred = self.slice(&own);
        self.is_compound = true;
        Some(self.node(|arena| {
            TypeNode::Conditional(arena.alloc(ConditionalNode { check, extends, then, otherwise, inferred }))
        }))
    }

    /// A union or an intersection, or the one operand.
    #[inline]
    fn joined(&mut self, operator: u8) -> Option<&'a TypeNode<'a>> {
        let has_leading = self.cursor.eat(operator);
        let first = self.operand_of(operator)?;
        if self.cursor.at.byte != operator {
            self.is_compound |= has_leading;
            return Some(first);
        }
        let mut types = Types::new();
        self.keep(&mut types, first);
        // In `x as T || y` the type has ended.
        while self.cursor.at.byte == operator && self.cursor.second_byte() != operator {
            self.cursor.bump();
            let next = if self.at_function_type() {
                self.is_plain = false;
                self.with_extends(self.in_extends, Self::function_type)?
            } else {
                self.operand_of(operator)?
            };
            self.keep(&mut types, next);
        }
        self.is_compound = true;
        let types = self.slice(&types);
        Some(self.node(|_| if operator == b'|' { TypeNode::Union(types) } else { TypeNode::Intersection(types) }))
    }

    #[inline]
    fn operand_of(&mut self, operator: u8) -> Option<&'a TypeNode<'a>> {
        if operator == b'|' { self.joined(b'&') } else { self.operator() }
    }

    fn operator(&mut self) -> Option<&'a TypeNode<'a>> {
        let word = if matches!(self.cursor.at.byte, b'k' | b'r' | b'u' | b'i') { self.cursor.word() } else { "" };
        let starts_type = |next: &mut Cursor| {
            next.at_word() || matches!(next.at.byte, b'0'..=b'9' | b'-' | b'(' | b'[' | b'{' | b'"' | b'\'' | b'`')
        };
        if !matches!(word, "keyof" | "readonly" | "unique" | "infer") || !self.cursor.peek(starts_type) {
            return self.postfix();
        }
        self.cursor.bump();
        let ty = if word == "infer" {
            self.infer()?
        } else {
            let operand = self.with_extends(self.in_extends, Self::operator)?;
            self.node(|_| match word {
                "keyof" => TypeNode::Keyof(operand),
                "readonly" => TypeNode::Readonly(operand),
                _ => TypeNode::Keyword(Keyword::UniqueSymbol),
            })
        };
        self.is_compound = true;
        Some(ty)
    }

    fn infer(&mut self) -> Option<&'a TypeNode<'a>> {
        let name = self.binding()?;
        let (here, notes) = (self.cursor.at, self.scratch.notes.len());
        let mut constraint = None;
        if !self.unconstrained.contains(&here.start) && self.cursor.eat_word("extends") {
            constraint = self.with_extends(true, Self::conditional);
            // In `infer U extends V ? X : Y` the `extends` opens a conditional type.
            if constraint.is_none() || (!self.in_extends && self.cursor.at.byte == b'?') {
                (self.cursor.at, constraint) = (here, None);
                self.scratch.notes.truncate(notes);
                self.unconstrained.insert(here.start);
            }
        }
        let param = TypeParamNode { modifiers: "", name, constraint, default: None };
        self.inferred.push(param);
        Some(self.node(|arena| TypeNode::Infer(arena.alloc(param))))
    }

    fn postfix(&mut self) -> Option<&'a TypeNode<'a>> {
        let mut ty = self.primary()?;
        for _ in 0..crate::base::MAX_NESTING {
            if self.cursor.at.byte == b'[' && !self.cursor.at.after_newline {
                self.cursor.bump();
                let index = if self.cursor.at.byte == b']' { None } else { Some(self.any_type()?) };
                self.cursor.expect(b']')?;
                ty = self.node(|_| index.map_or(TypeNode::Array(ty), |index| TypeNode::Indexed(ty, index)));
            } else if self.cursor.in_doc && self.at_closure_suffix() {
                ty = self.closure_suffix(ty);
            } else {
                self.is_compound = false;
                return Some(ty);
            }
        }
        self.cursor.too_deep = true;
        None
    }

    fn primary(&mut self) -> Option<&'a TypeNode<'a>> {
        if self.cursor.at_word() {
            return self.word_type();
        }
        let literal = match self.cursor.at.byte {
            b'{' => return if self.at_mapped_type() { self.mapped() } else { self.object() },
            b'[' => return self.tuple(),
            b'`' => return self.template(),
            b'(' => {
                self.cursor.bump();
                let ty = if self.cursor.in_doc { self.closure_nested()? } else { self.any_type()? };
                return self.cursor.expect(b')').map(|()| ty);
            }
            b'"' | b'\'' => {
                let span = self.cursor.take_string()?;
                Literal::String(if BUILD { string_value(self.arena, self.cursor.text, span) } else { "" })
            }
            b'-' | b'.' | b'0'..=b'9' => self.number()?,
            _ if self.cursor.in_doc => return self.closure_prefix(),
            _ => return None,
        };
        Some(self.node(|_| TypeNode::Literal(literal)))
    }

    fn number(&mut self) -> Option<Literal<'a>> {
        let start = self.cursor.at.start;
        let sign = if self.cursor.eat(b'-') { -1.0 } else { 1.0 };
        let digits = self.cursor.at_number().then(|| self.cursor.take_number())?.of(self.cursor.text);
        match number_value(digits) {
            Some(value) => Some(Literal::Number(sign * value)),
            None => digits.ends_with('n').then(|| Literal::BigInt(self.cursor.span_from(start).of(self.cursor.text))),
        }
    }

    fn word_type(&mut self) -> Option<&'a TypeNode<'a>> {
        let word = self.cursor.word();
        if !self.cursor.at.byte.is_ascii_lowercase() {
            return self.name(false);
        }
        let after = self.cursor.byte_after_word();
        if let Some(found) = Keyword::named(word).filter(|_| after != b'.') {
            let span = self.cursor.take_word()?;
            if found == Keyword::This {
                self.note(span, NoteKind::This);
            }
            return Some(keyword(found));
        }
        match word {
            "true" | "false" => {
                self.cursor.bump();
                Some(self.node(|_| TypeNode::Literal(Literal::Boolean(word == "true"))))
            }
            "typeof" => {
                self.cursor.bump();
                self.name(true)
            }
            "function" if self.cursor.in_doc => self.closure_function(),
            "module" if self.cursor.in_doc && after == b':' => self.namepath(),
            _ => self.name(false),
        }
    }

    /// `<A, B>`
    pub fn type_arguments(&mut self) -> Option<&'a [&'a TypeNode<'a>]> {
        let mut arguments = Types::new();
        self.argument_list(&mut arguments)?;
        Some(self.slice(&arguments))
    }

    fn template(&mut self) -> Option<&'a TypeNode<'a>> {
        let (mut texts, mut types) = (SmallVec::<[&str; 4]>::new(), Types::new());
        loop {
            let (text, is_open) = self.cursor.template_text()?;
            texts.push(unescape(self.arena, text));
            if !is_open {
                break;
            }
            types.push(self.any_type()?);
            (self.cursor.at.byte == b'}').then_some(())?;
        }
        let template = TemplateNode { texts: self.slice(&texts), types: self.slice(&types) };
        Some(self.node(|arena| match template.texts {
            [text] => TypeNode::Literal(Literal::String(text)),
            _ => TypeNode::Template(arena.alloc(template)),
        }))
    }

    #[inline]
    fn is_bound(&self, name: &str, meaning: Meaning) -> bool {
        let is_value = meaning == Meaning::Value;
        let key = Bound::new(name, is_value).key;
        let is_name = |bound: &Bound| bound.key == key && (name.len() == 1 || bound.name == name);
        (is_value && name == "this") || (meaning != Meaning::Namespace && self.scratch.bound.iter().any(is_name))
    }

    /// The name of a type parameter that is declared here.
    fn binding(&mut self) -> Option<&'a str> {
        let span = self.cursor.take_word()?;
        let name = span.of(self.cursor.text);
        self.note(span, NoteKind::Binding);
        self.scratch.bound.push(Bound::new(name, false));
        Some(name)
    }

    #[inline]
    fn word(&mut self) -> Option<&'a str> {
        let word = self.cursor.word();
        self.cursor.take_word().map(|_| word)
    }

    #[inline]
    fn note(&mut self, span: Span, kind: NoteKind) {
        if !BUILD {
            self.scratch.notes.push(Note { span, kind });
        }
    }

    #[inline]
    fn node(&self, make: impl FnOnce(&'a Bump) -> TypeNode<'a>) -> &'a TypeNode<'a> {
        if BUILD { self.arena.alloc(make(self.arena)) } else { keyword(Keyword::Any) }
    }

    #[inline]
    fn keep<A: smallvec::Array>(&self, list: &mut SmallVec<A>, item: A::Item) {
        if BUILD {
            list.push(item);
        }
    }

    #[inline]
    fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        if BUILD { self.arena.alloc_slice_copy(items) } else { &[] }
    }
}
