//! Parses with swc what the outline is unsure of, and converts its tree to ours.

mod declarations;
mod expressions;
mod jsx;
mod statements;
mod targets;
mod tokens;

use super::outline::Outline;
use super::{Language, Parsed};
use crate::base::diagnostics::{self, Problem};
use crate::base::{Bump, ColdSort, MAX_NESTING, Span};
use crate::syntax::ast::{Expr, Fragment, Ident, Modifiers, Stmt, StmtKind};
use crate::syntax::types::TypeNode;
use swc_core::common::comments::{Comments, SingleThreadedComments};
use swc_core::common::{BytePos, Spanned};
use swc_ecma_ast as js;
use swc_ecma_parser::error::{Error, SyntaxError};
use swc_ecma_parser::{EsSyntax, Lexer, PResult, Parser, StringInput, Syntax, TsSyntax};
use tokens::{BASE, Guard, Guarded};

#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub arena: &'a Bump,
    pub text: &'a str,
    pub language: Language,
}

struct Converter<'a> {
    source: Source<'a>,
    arena: &'a Bump,
    depth: u32,
    problem: Option<Problem>,

    /// The function bodies that were converted.
    bodies: Vec<Span>,
}

impl<'a> Source<'a> {
    pub fn expression(self, span: Span) -> Option<&'a Expr<'a>> {
        if !span.of(self.text).contains("await") {
            let parse = |parser: &mut Parser<Guarded>| parser.parse_expr();
            return self.fragment(span, span.start, "", parse, |converter, expr| Some(converter.expr(expr)));
        }
        self.in_function(span, "async function f(){return ", "\n}", |statements| match statements {
            [Stmt { kind: StmtKind::Return(expr), .. }] => *expr,
            _ => None,
        })
    }

    pub fn body(self, span: Span, modifiers: Modifiers) -> Option<&'a [Stmt<'a>]> {
        let head = match (modifiers.contains(Modifiers::ASYNC), modifiers.contains(Modifiers::GENERATOR)) {
            (false, false) => "function f(){",
            (false, true) => "function*f(){",
            (true, false) => "async function f(){",
            (true, true) => "async function*f(){",
        };
        self.in_function(Span::new(span.start + 1, span.end), head, "", Some)
    }

    /// `await`, `yield` and `return` parse only inside a function of the right kind.
    fn in_function<R>(
        self,
        span: Span,
        head: &str,
        tail: &str,
        pick: impl Fn(&'a [Stmt<'a>]) -> Option<R>,
    ) -> Option<R> {
        let code = [head, span.of(self.text), tail].concat();
        let parse = |parser: &mut Parser<Guarded>| parser.parse_stmt_list_item();
        self.fragment(span, span.start.wrapping_sub(head.len() as u32), &code, parse, |converter, function| {
            pick(converter.statements(&function.as_decl()?.as_fn_decl()?.function.body.as_ref()?.stmts))
        })
    }

    /// Parses `span`, or `wrapped` if there is one, which starts at `start`.
    fn fragment<N, R>(
        self,
        span: Span,
        start: u32,
        wrapped: &str,
        parse: impl Fn(&mut Parser<Guarded>) -> PResult<N>,
        convert: impl Fn(&mut Converter<'a>, &N) -> Option<R>,
    ) -> Option<R> {
        let code = if wrapped.is_empty() { span.of(self.text) } else { wrapped };
        with_room_to_drop(code, || {
            let node = self.run(code, start, None, &parse).ok().filter(|(_, errors)| errors.is_empty())?.0;
            let mut converter = Converter::new(self);
            convert(&mut converter, &node).filter(|_| converter.problem.is_none())
        })
    }

    /// The tree and the errors that swc went on after, or the error that it stopped at.
    fn run<N>(
        self,
        code: &str,
        start: u32,
        comments: Option<&dyn Comments>,
        parse: impl Fn(&mut Parser<Guarded>) -> PResult<N>,
    ) -> Result<(N, Vec<Problem>), Problem> {
        let start = BytePos(start.wrapping_add(BASE));
        let input = StringInput::new(code, start, start + BytePos(code.len() as u32));
        let guard = Guard::new(code.len());
        let lexer = Lexer::new(self.syntax(), js::EsVersion::EsNext, input, comments);
        let mut parser = Parser::new_from(Guarded { lexer, guard: &guard });
        let node = parse(&mut parser);
        if let Some(at) = guard.stopped_at.get() {
            return Err(diagnostics::too_deep(Span::new(at, at + 1)));
        }
        let problem = |error: &Error| diagnostics::syntax_error(span(error.span()), &error.kind().msg());
        let mut errors: Vec<Problem> =
            parser.take_errors().iter().filter(|error| is_malformed(error.kind())).map(problem).collect();
        // The error that swc stops at may follow from an earlier one.
        let node = node.map_err(|error| {
            let last = problem(&error);
            errors.iter().find(|earlier| earlier.span.start < last.span.start).cloned().unwrap_or(last)
        })?;
        if comments.is_none() && parser.input().cur() != swc_ecma_parser::unstable::Token::Eof {
            errors.push(diagnostics::syntax_error(span(parser.input().cur_span()), "Unexpected token"));
        }
        Ok((node, errors))
    }

    fn syntax(self) -> Syntax {
        let Language { has_annotations, has_jsx, is_ambient, .. } = self.language;
        if has_annotations {
            return Syntax::Typescript(TsSyntax {
                tsx: has_jsx,
                decorators: true,
                dts: is_ambient,
                ..TsSyntax::default()
            });
        }
        Syntax::Es(EsSyntax {
            jsx: true,
            decorators: true,
            decorators_before_export: true,
            import_attributes: true,
            allow_super_outside_method: true,
            allow_return_outside_function: true,
            auto_accessors: true,
            explicit_resource_management: true,
            ..EsSyntax::default()
        })
    }
}

/// swc drops a chain such as `a + b + …` recursively, and a chain can be as long as its text.
fn with_room_to_drop<R>(code: &str, work: impl FnOnce() -> R) -> R {
    if code.len() < 1 << 20 { work() } else { stacker::grow((128 << 20) + 64 * code.len(), work) }
}

/// Whether an error that swc went on after is about the code's form. The rest are a checker's business.
fn is_malformed(error: &SyntaxError) -> bool {
    use SyntaxError::{
        Eof, Expected, ExpectedIdent, ExpectedSemi, ExpectedSemiForExprStmt, InvalidExpr, InvalidPat,
        JSXExpectedClosingTag, TS1003, TS1005, TS1109, TS1110, TS1185, Unexpected, UnexpectedChar,
        UnexpectedTokenWithSuggestions, UnterminatedBlockComment, UnterminatedJSXContents, UnterminatedRegExp,
        UnterminatedStrLit, UnterminatedTpl,
    };
    matches!(
        error,
        Eof | Expected(..)
            | ExpectedSemi
            | ExpectedSemiForExprStmt { .. }
            | ExpectedIdent
            | Unexpected { .. }
            | UnexpectedChar { .. }
            | UnexpectedTokenWithSuggestions { .. }
            | UnterminatedBlockComment
            | UnterminatedStrLit
            | UnterminatedRegExp
            | UnterminatedTpl
            | UnterminatedJSXContents
            | JSXExpectedClosingTag { .. }
            | InvalidExpr
            | InvalidPat
            | TS1003
            | TS1005
            | TS1109
            | TS1110
            | TS1185
    )
}

pub fn parse_whole<'a>(
    arena: &'a Bump,
    text: &'a str,
    language: Language,
) -> Result<(Parsed<'a>, Vec<Problem>), Problem> {
    let parse_as = |language| with_room_to_drop(text, || parse_program(Source { arena, text, language }));
    parse_as(language).or_else(|problem| match language {
        // With no file name, `<T>x` may be an assertion.
        Language { is_js: true, has_annotations: true, .. } => {
            parse_as(Language { has_jsx: false, ..language }).or(Err(problem))
        }
        Language { has_annotations: false, .. } => {
            let is_flow = text[..text.floor_char_boundary(2048)].contains("@flow");
            let is_typed = is_flow || parse_as(Language { has_annotations: true, ..language }).is_ok();
            Err(if is_typed { diagnostics::annotations_in_javascript(problem.span, is_flow) } else { problem })
        }
        _ => Err(problem),
    })
}

fn parse_program<'a>(source: Source<'a>) -> Result<(Parsed<'a>, Vec<Problem>), Problem> {
    let collected = SingleThreadedComments::default();
    let start = if source.text.starts_with('\u{feff}') { 3 } else { 0 };
    let (program, problems) =
        source.run(&source.text[start..], start as u32, Some(&collected), |parser| parser.parse_program())?;
    let mut converter = Converter::new(source);
    let statements = match &program {
        js::Program::Module(module) => converter.items(&module.body),
        js::Program::Script(script) => converter.statements(&script.body),
    };
    let (leading, trailing) = collected.borrow_all();
    let mut comments: Vec<Span> =
        leading.values().chain(trailing.values()).flatten().map(|comment| span(comment.span)).collect();
    comments.cold_sort();
    comments.dedup();
    converter.bodies.cold_sort();
    let parsed = Parsed::new(source.arena, source.text, source.language, statements, &comments, &converter.bodies);
    converter.problem.map_or(Ok((parsed, problems)), Err)
}

/// A JSON file is a module that assigns its value to `module.exports`.
pub fn parse_json<'a>(arena: &'a Bump, text: &'a str, language: Language) -> (Parsed<'a>, Vec<Problem>) {
    let source = Source { arena, text, language: Language { has_annotations: false, ..language } };
    let mut converter = Converter::new(source);
    let value = with_room_to_drop(text, || {
        source
            .run(text, 0, None, |parser| parser.parse_expr())
            .map(|(value, problems)| (converter.expr(&value), problems))
    });
    let (statements, problems): (&[Stmt], _) = match converter.problem.map_or(value, Err) {
        Ok((value, problems)) => {
            let kind = StmtKind::ExportAssignment(Fragment::new(arena, value.span, Some(value)));
            (arena.alloc_slice_copy(&[Stmt { span: value.span, modifiers: Modifiers::empty(), kind }]), problems)
        }
        Err(problem) => (&[], vec![problem]),
    };
    (Parsed::new(arena, text, language, statements, &[], &[]), problems)
}

fn span(span: swc_core::common::Span) -> Span {
    Span::new(span.lo.0.saturating_sub(BASE), span.hi.0.saturating_sub(BASE))
}

impl<'a> Converter<'a> {
    fn new(source: Source<'a>) -> Self {
        Converter { source, arena: source.arena, depth: 0, problem: None, bodies: Vec::new() }
    }

    /// Converts one level further in, or reports that there are too many.
    fn nested<R>(&mut self, at: Span, convert: impl FnOnce(&mut Self) -> R) -> Option<R> {
        // A function or a block is two levels of the tree for one of the source.
        if self.depth >= 4 * MAX_NESTING {
            self.problem.get_or_insert_with(|| diagnostics::too_deep(Span::new(at.start, at.start + 1)));
            return None;
        }
        self.depth += 1;
        let result = convert(self);
        self.depth -= 1;
        Some(result)
    }

    fn each<N, R>(&mut self, nodes: &[N], mut convert: impl FnMut(&mut Self, &N) -> R) -> &'a [R] {
        self.arena.alloc_slice_fill_iter(nodes.iter().map(|node| convert(self, node)))
    }

    /// Reads a part that holds no code with the outline.
    fn outlined<R>(&mut self, node: &impl Spanned, read: impl FnOnce(&mut Outline<'a>) -> Option<R>) -> Option<R> {
        let at = span(node.span());
        let mut outline = Outline::over(self.arena, self.source.text, self.source.language, at);
        let result = read(&mut outline);
        if result.is_none() {
            self.problem.get_or_insert_with(|| {
                if outline.is_too_deep() {
                    diagnostics::too_deep(at)
                } else {
                    diagnostics::syntax_error(at, "Malformed declaration")
                }
            });
        }
        result
    }

    fn annotation(&mut self, annotation: &Option<Box<js::TsTypeAnn>>) -> Option<&'a TypeNode<'a>> {
        self.outlined(&annotation.as_ref()?.type_ann, Outline::ty)
    }

    fn type_arguments(&mut self, arguments: &Option<Box<js::TsTypeParamInstantiation>>) -> &'a [&'a TypeNode<'a>] {
        let types = arguments.as_ref().map_or(&[][..], |arguments| &arguments.params);
        self.each(types, |this, ty| this.ty(ty))
    }

    fn ty(&mut self, ty: &impl Spanned) -> &'a TypeNode<'a> {
        self.outlined(ty, Outline::ty).unwrap_or(crate::syntax::types::keyword(crate::syntax::types::Keyword::Any))
    }

    /// A name's text is a slice of the source unless it has escapes.
    fn ident(&self, at: swc_core::common::Span, name: &str) -> Ident<'a> {
        let start = span(at).start as usize;
        match self.source.text.get(start..start + name.len()).filter(|text| *text == name) {
            Some(text) => Ident { text, span: Span::between(start, start + name.len()) },
            None => Ident { text: self.arena.alloc_str(name), span: span(at) },
        }
    }
}
