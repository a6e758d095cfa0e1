//! Splits a `<script setup>` into what belongs to the module and the body of its setup function.
//!
//! Imports and exports are the module's. So is each type that can do without the function, which keeps its name that way.

use super::names;
use super::script::{Script, declared_names};
use crate::base::Span;
use crate::base::diagnostics::component::malformed;
use crate::components::Translation;
use crate::syntax::ast::{Import, Imported, Modifiers, Stmt, StmtKind};
use rustc_hash::FxHashSet;

pub struct Hoisting<'a> {
    script: &'a Script<'a>,
    /// The names that the plain `<script>` has.
    outer: FxHashSet<&'a str>,
    /// By statement.
    is_hoisted: Vec<bool>,
    /// The names that mean something only inside the function, its type parameters aside.
    pub locals: FxHashSet<&'a str>,
}

impl<'a> Hoisting<'a> {
    /// `generic` is the text of the type parameters, and `params` are their names.
    pub fn new(script: &'a Script<'a>, plain: Option<&Script<'a>>, generic: &'a str, params: &[&'a str]) -> Self {
        let statements = script.parsed.statements;
        let outer: FxHashSet<&str> = plain.into_iter().flat_map(Script::names).collect();
        let declared: Vec<Vec<&str>> = statements.iter().map(declared_names).collect();
        let can_move = |index: usize| {
            !declared[index].iter().any(|name| outer.contains(name))
                && (params.is_empty() || !script.mentions(&statements[index]).iter().any(|it| params.contains(it)))
        };

        // `export type Size = keyof typeof sizes` takes `sizes` with it.
        let mut is_hoisted: Vec<bool> = statements.iter().map(belongs_to_module).collect();
        let needy = statements.iter().filter(|it| belongs_to_module(it) && !matches!(it.kind, StmtKind::Import(_)));
        let mut needed: Vec<&str> = needy.flat_map(|it| script.mentions(it)).chain(names::words(generic)).collect();
        let mut seen = FxHashSet::default();
        while let Some(name) = needed.pop() {
            let declaring = if seen.insert(name) { 0..statements.len() } else { 0..0 };
            for index in declaring.filter(|&index| declared[index].contains(&name)) {
                if !is_hoisted[index] && can_move(index) {
                    is_hoisted[index] = true;
                    needed.extend(script.mentions(&statements[index]));
                }
            }
        }

        let (mut types, others): (Vec<usize>, Vec<usize>) = (0..statements.len())
            .filter(|&index| !is_hoisted[index])
            .partition(|&index| is_type(&statements[index]) && can_move(index));
        let mut locals: FxHashSet<&str> = others.iter().flat_map(|&index| &declared[index]).copied().collect();
        let is_tied = |index: usize, locals: &FxHashSet<&str>| {
            script.mentions(&statements[index]).iter().chain(&declared[index]).any(|name| locals.contains(name))
        };
        while let Some(at) = types.iter().position(|&index| is_tied(index, &locals)) {
            locals.extend(&declared[types.remove(at)]);
        }
        types.into_iter().for_each(|index| is_hoisted[index] = true);
        Hoisting { script, outer, is_hoisted, locals }
    }

    /// Appends each statement, with the comments before it, to `module` or to `body`. `insertions` are for the body.
    pub fn split(&self, source: &str, insertions: &[(u32, String)], module: &mut Translation, body: &mut Translation) {
        let mut copied = self.script.content.start;
        for (statement, &is_hoisted) in self.script.parsed.statements.iter().zip(&self.is_hoisted) {
            let (trivia, whole) = (Span::new(copied, statement.span.start), Span::new(copied, statement.span.end));
            copied = whole.end;
            if exports_a_value(statement) {
                let keyword = Span::new(statement.span.start, statement.span.start + "export".len() as u32);
                module.report(malformed(keyword, "`<script setup>` can export only types; values go in a `<script>`"));
                continue;
            }
            match statement.kind {
                StmtKind::Import(import) if declared_names(statement).iter().any(|it| self.outer.contains(it)) => {
                    module.copy(source, trivia);
                    self.import_others(import, source, module);
                }
                _ if is_hoisted => module.copy(source, whole),
                _ => {
                    self.split_comments(trivia, source, module, body);
                    let mut rest = statement.span;
                    for (at, text) in insertions.iter().filter(|(at, _)| statement.span.contains(at - 1)) {
                        body.copy(source, Span::new(rest.start, *at));
                        body.push(text);
                        rest.start = *at;
                    }
                    body.copy(source, rest);
                }
            }
            if is_hoisted { module.push(";\n") } else { body.push(";\n") }
        }
        self.split_comments(Span::new(copied, self.script.content.end), source, module, body);
    }

    /// A `@typedef` is a type declaration like any other.
    fn split_comments(&self, trivia: Span, source: &str, module: &mut Translation, body: &mut Translation) {
        let comments = &self.script.parsed.comments;
        for index in comments.within(trivia) {
            let is_tied = || {
                let mut operands = comments.text(index).split("typeof ").skip(1);
                operands.any(|rest| names::words(rest).next().is_some_and(|name| self.locals.contains(name)))
            };
            let is_hoisted = self.script.declares_types(index) && !is_tied();
            let to = if is_hoisted { &mut *module } else { &mut *body };
            to.copy(source, comments.spans[index]);
            to.push(if is_hoisted { "\n;\n" } else { "\n" });
        }
    }

    /// Both scripts may import one name, which a module may not.
    fn import_others(&self, import: &Import, source: &str, module: &mut Translation) {
        for name in import.names.into_iter().flatten().filter(|it| !self.outer.contains(it.local.text)) {
            let (kind, local) = (if name.type_only { "type " } else { "" }, name.local.text);
            let clause = match name.imported {
                Imported::Named(imported) => format!("{{ {} as {local} }}", names::key(imported)),
                Imported::Namespace | Imported::Require => format!("* as {local}"),
            };
            module.push_for(&format!("import {kind}{clause} from "), name.local.span);
            module.copy(source, import.from.span);
            module.push(&format!("{};\n", import.from.attributes));
        }
    }
}

fn belongs_to_module(statement: &Stmt) -> bool {
    statement.modifiers.intersects(Modifiers::EXPORT | Modifiers::DECLARE)
        || matches!(statement.kind, StmtKind::Import(_) | StmtKind::Export(_) | StmtKind::Namespace(_))
}

fn is_type(statement: &Stmt) -> bool {
    matches!(statement.kind, StmtKind::Interface(_) | StmtKind::TypeAlias(_) | StmtKind::Enum(_))
}

fn exports_a_value(statement: &Stmt) -> bool {
    match statement.kind {
        StmtKind::ExportDefault(_) | StmtKind::ExportAssignment(_) => true,
        StmtKind::Variables(..) | StmtKind::Function(_) | StmtKind::Class(_) => {
            statement.modifiers & (Modifiers::EXPORT | Modifiers::DECLARE) == Modifiers::EXPORT
        }
        _ => false,
    }
}
