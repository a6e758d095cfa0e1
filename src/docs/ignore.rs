//! What a `@dts-ignore` comment covers: the declaration below it, with its members and parameters.

use crate::base::Span;
use crate::base::diagnostics::ignore::{codes, line_start};
use crate::base::diagnostics::{Problem, Severity};
use crate::bind::File;
use crate::syntax::ast::{Stmt, StmtKind};

pub fn is_silenced(file: &File, problem: &Problem) -> bool {
    let (comments, text, at) = (&file.parsed.comments, file.text, problem.span.start);
    if problem.severity != Severity::Warning || comments.spans.is_empty() {
        return false;
    }
    // After code, a line comment is about its own line and not the next.
    let is_trailing = |index: usize| {
        let before = &text[line_start(text, comments.spans[index].start)..comments.spans[index].start as usize];
        comments.text(index).starts_with("//") && !before.trim_start_matches('\u{feff}').trim().is_empty()
    };
    let line = &text[line_start(text, at)..];
    let first_on_line = (text.len() - line.trim_start_matches([' ', '\t', '\u{feff}']).len()) as u32;
    let line_end = (text.len() - line.len() + line.find(['\n', '\r']).unwrap_or(line.len())) as u32;

    let mut heads = vec![at, first_on_line];
    // A fault in a tag belongs to the declaration that its comment stands before.
    let next = comments.spans.partition_point(|comment| comment.end <= at);
    let around = comments.spans.get(next).filter(|comment| comment.contains(at));
    let mut place = around.map_or(at, |comment| comment.start);
    for comment in &comments.spans[next..] {
        if comment.start != place {
            break;
        }
        place = (text.len() - text[comment.end as usize..].trim_start().len()) as u32;
    }
    heads.push(place);
    add_heads(file.parsed.statements, place, &mut heads);

    let above = heads.into_iter().flat_map(|head| comments.before(head)).filter(|&index| !is_trailing(index));
    let beside = comments.within(Span::new(at, line_end.max(at))).filter(|&index| is_trailing(index));
    above.chain(beside).any(|index| codes(comments.text(index)).any(|code| code == problem.code))
}

/// The starts of the statements and the class member around a place.
fn add_heads(statements: &[Stmt], at: u32, heads: &mut Vec<u32>) {
    let statement = statements.get(statements.partition_point(|it| it.span.end <= at));
    let Some(statement) = statement.filter(|it| it.span.contains(at)) else { return };
    heads.push(statement.span.start);
    match statement.kind {
        StmtKind::Namespace(namespace) => add_heads(namespace.body.unwrap_or_default(), at, heads),
        StmtKind::Class(class) => heads.extend(class.members.iter().map(|it| it.start).rfind(|&start| start <= at)),
        _ => {}
    }
}
