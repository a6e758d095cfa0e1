//! tsc's declarations for one source: finds the type for a gap, and spells it with names that the source has.

use super::declarations::{Node, Reader, Step};
use crate::base::diagnostics::fix::Reason;
use crate::base::model::{Exported, Model, StatementKind};
use crate::base::names::{is_identifier_name, write_string};
use crate::base::{Bump, Span};
use crate::bind::{EXPORT_ASSIGNMENT, File};
use crate::syntax::ast::{
    Class, Enum, Export, Function, Imported, Modifiers, Namespace, Stmt, StmtKind, TypeDeclaration,
};
use crate::syntax::cursor::Cursor;
use crate::syntax::types::NoteKind;
use crate::syntax::types::parse::{Scratch, scan};
use crate::syntax::{self, Language, Reading};
use rustc_hash::FxHashMap;

/// In characters. Past it, the annotation would bury the code.
pub const MAX_LENGTH: usize = 10_000;

pub struct Answer<'a> {
    reader: Reader<'a>,
    top: Node<'a>,
    /// From the exported name to the local one.
    exports: FxHashMap<&'a str, &'a str>,
    /// Every name at the top, with where it is imported from.
    names: FxHashMap<&'a str, Option<(&'a str, Imported<'a>)>>,
}

impl<'a> Answer<'a> {
    pub fn read(arena: &'a Bump, text: &'a str) -> Answer<'a> {
        let (reader, statements) = (Reader { arena, text }, statements_of(arena, text));
        let mut answer =
            Answer { reader, top: Node::default(), exports: FxHashMap::default(), names: FxHashMap::default() };
        reader.declare(statements, &mut answer.top);
        statements.iter().for_each(|statement| answer.note_names(statement));
        answer
    }

    fn note_names(&mut self, statement: &'a Stmt<'a>) {
        let mut declared = Vec::new();
        match statement.kind {
            StmtKind::Import(import) => {
                let names = import.names.unwrap_or_default().iter();
                self.names.extend(names.map(|name| (name.local.text, Some((import.from.value, name.imported)))));
            }
            StmtKind::Export(Export { from: None, names }) => {
                self.exports.extend(names.iter().filter_map(|name| Some((name.exported?.text, name.local?.text))));
            }
            StmtKind::ExportDefault(value) => _ = self.exports.insert("default", value.span.of(self.reader.text)),
            StmtKind::ExportAssignment(value) => {
                _ = self.exports.insert(EXPORT_ASSIGNMENT, value.span.of(self.reader.text))
            }
            StmtKind::Variables(_, list) => declared.extend(list.iter().map(|it| it.pattern.name())),
            StmtKind::Function(Function { name, .. }) | StmtKind::Class(Class { name, .. }) => declared.push(*name),
            StmtKind::Interface(TypeDeclaration { name, .. })
            | StmtKind::TypeAlias(TypeDeclaration { name, .. })
            | StmtKind::Enum(Enum { name, .. })
            | StmtKind::Namespace(Namespace { name, .. })
            | StmtKind::Alias(name, _) => declared.push(Some(*name)),
            _ => {}
        }
        for name in declared.into_iter().map(|name| name.map_or("default", |name| name.text)) {
            self.names.insert(name, None);
            if statement.modifiers.contains(Modifiers::EXPORT) {
                self.exports
                    .insert(if statement.modifiers.contains(Modifiers::DEFAULT) { "default" } else { name }, name);
            }
        }
    }

    /// tsc's type for what `model` has at `printed`, which the source calls `written_name`.
    pub fn type_at(&self, model: &'a Model, printed: Span, written_name: &'a str) -> Result<String, Reason> {
        let path = self.path_in(model, printed).ok_or(Reason::NoAnswer)?;
        let [Step::Member(name), steps @ ..] = &path[..] else { return Err(Reason::NoAnswer) };
        let take = |node: Node<'a>, step: &Step<'a>| {
            // We print `[Codes.SYNC]() {}` under the constant's value, and tsc as it is written.
            let as_written = match step {
                Step::Member(_) if written_name.starts_with('[') => Step::Member(written_name),
                Step::InstanceMember(_) if written_name.starts_with('[') => Step::InstanceMember(written_name),
                _ => *step,
            };
            self.reader.step(&node, *step, &self.top).or_else(|| self.reader.step(&node, as_written, &self.top))
        };
        let walk = |start: Node<'a>| steps.iter().try_fold(start, take);
        let node = self.counterparts(model, name).into_iter().find_map(walk).ok_or(Reason::NoAnswer)?;
        self.reader.type_text(&node).ok_or(Reason::Unnameable)
    }

    /// tsc's type for a variable of the source.
    pub fn type_of_variable(&self, model: &Model, name: &str) -> Result<String, Reason> {
        let node = self.counterparts(model, name).into_iter().next().ok_or(Reason::NoAnswer)?;
        self.reader.type_text(&node).ok_or(Reason::Unnameable)
    }

    fn path_in(&self, model: &'a Model, printed: Span) -> Option<Vec<Step<'a>>> {
        let code = model.statements.iter().find_map(|statement| match &statement.kind {
            StatementKind::Declaration(it) if it.code.contains(printed.start) => Some(it.code),
            _ => None,
        })?;
        let reader = Reader { text: model.str(code), ..self.reader };
        let (mut top, mut path) = (Node::default(), Vec::new());
        reader.declare(statements_of(reader.arena, reader.text), &mut top);
        reader.path_to(&top, Span::new(printed.start - code.start, printed.end - code.start), &mut path).then_some(path)
    }

    /// What our top-level `name` may be in tsc's file. Local names are each tool's own choice, so exported ones go first.
    fn counterparts(&self, model: &Model, name: &str) -> Vec<Node<'a>> {
        let local = |name: &str| self.top.member(Step::Member(name)).cloned();
        let exported = |name: &str| local(self.exports.get(name)?);
        let mut found = Vec::new();
        for export in exported_names(model, name) {
            found.extend(exported(export));
            if export == EXPORT_ASSIGNMENT && !self.exports.contains_key(export) {
                found.push(self.top.clone());
            }
            found.extend(
                exported(EXPORT_ASSIGNMENT).and_then(|all| self.reader.step(&all, Step::Member(export), &self.top)),
            );
        }
        if let Some(class) = name.strip_suffix("_base") {
            found.extend(self.counterparts(model, class).iter().filter_map(|class| local(class.base?)));
        }
        found.extend(local(name));
        found
    }

    /// Writes `import("…")` for each name that only the declaration file imports.
    pub fn in_scope_of(&self, source: &'a File<'a>, own_specifier: &str, ty: &str) -> Result<String, Reason> {
        if ty.contains("/*elided*/") {
            return Err(Reason::Unnameable);
        }
        let arena = Bump::new();
        let mut cursor = Cursor::new(ty, Span::between(0, ty.len()), false, None);
        let written =
            scan(&mut cursor, &mut Scratch::default(), &arena, |it| it.result_type()).ok_or(Reason::Unnameable)?;
        let (mut spelt, mut copied) = (String::new(), 0);
        for note in written.notes {
            let name = note.span.of(ty);
            if matches!(note.kind, NoteKind::Name { .. })
                && self.names.contains_key(name)
                && source.scope().symbols().get(name).is_none()
            {
                spelt.extend([&ty[copied..note.span.start as usize], &self.imported(name, own_specifier)?]);
                copied = note.span.end as usize;
            }
        }
        spelt.push_str(&ty[copied..]);
        let length = spelt.lines().map(|line| line.trim_start().chars().count()).sum();
        if length > MAX_LENGTH { Err(Reason::TooLong(length)) } else { Ok(spelt) }
    }

    fn imported(&self, name: &str, own_specifier: &str) -> Result<String, Reason> {
        let own_export = || {
            let exported =
                self.exports.iter().filter(|(_, local)| **local == name).map(|(exported, _)| *exported).min()?;
            Some((
                own_specifier,
                if exported == EXPORT_ASSIGNMENT { Imported::Require } else { Imported::Named(exported) },
            ))
        };
        let (specifier, imported) = self.names[name].or_else(own_export).ok_or(Reason::Unnameable)?;
        let mut text = String::from("import(");
        write_string(&mut text, specifier, '"');
        match imported {
            Imported::Named(member) if is_identifier_name(member) => Ok(format!("{text}).{member}")),
            Imported::Named(_) => Err(Reason::Unnameable),
            Imported::Namespace | Imported::Require => Ok(text + ")"),
        }
    }
}

fn statements_of<'a>(arena: &'a Bump, text: &'a str) -> &'a [Stmt<'a>] {
    syntax::parse(arena, text, Language::of("answer.d.ts"), Reading::Skim).0.statements
}

fn exported_names<'m>(model: &'m Model, local: &'m str) -> impl Iterator<Item = &'m str> {
    model.statements.iter().filter_map(move |statement| match &statement.kind {
        StatementKind::Declaration(it) if model.str(it.name) == local => match it.exported {
            Exported::No => None,
            Exported::Named => Some(local),
            Exported::Default => Some("default"),
        },
        StatementKind::Export(it) if it.from.is_none() && model.str(it.local) == local => Some(model.str(it.exported)),
        StatementKind::ExportAssignment { local: it } if model.str(*it) == local => Some(EXPORT_ASSIGNMENT),
        _ => None,
    })
}
