//! Prints a model's top-level statements: modifiers, and import and export lists.

use super::Writer;
use crate::base::model::{
    Declaration, DeclarationKind, Export, Exported, Import, Imported, Mark, MarkKind, Model, SpecifierId, Statement,
    StatementKind,
};
use crate::base::names;

pub(super) fn print_file(model: &Model, writer: &mut Writer) {
    let mut rest = model.statements.as_slice();
    while let [first, others @ ..] = rest {
        let length = 1 + others.iter().take_while(|next| joins(model, first, next)).count();
        print_group(model, &rest[..length], writer);
        rest = &rest[length..];
    }
    if needs_empty_export(model) {
        writer.push("export {};\n");
    }
}

/// A declaration file exports all that it declares, unless it has an export list or assignment.
fn needs_empty_export(model: &Model) -> bool {
    let (mut has_local, mut is_module) = (false, false);
    for statement in &model.statements {
        match &statement.kind {
            StatementKind::Export(_) | StatementKind::ExportAll { .. } | StatementKind::ExportAssignment { .. } => {
                return false;
            }
            StatementKind::Declaration(Declaration { exported: Exported::No, kind, .. }) => {
                has_local |= !matches!(kind, DeclarationKind::Global | DeclarationKind::AmbientModule);
            }
            StatementKind::ExportAsNamespace { .. } => {}
            _ => is_module = true,
        }
    }
    model.is_module && (has_local || !is_module)
}

/// Whether two names can stand in one `{ … }` list.
fn joins(model: &Model, first: &Statement, next: &Statement) -> bool {
    let same_module = |a: SpecifierId, b: SpecifierId| {
        let [a, b] = [a, b].map(|id| &model.specifiers[id as usize]);
        a.value == b.value && model.str(a.attributes) == model.str(b.attributes)
    };
    // Attributes differ between a statement with `type` and one without.
    let can_mix =
        |from: SpecifierId, are_alike: bool| are_alike || model.specifiers[from as usize].attributes.is_empty();
    match (&first.kind, &next.kind) {
        (StatementKind::Import(a), StatementKind::Import(b)) => {
            let is_default = a.imported == Imported::Default && !a.type_only;
            (is_default || matches!(a.imported, Imported::Named(_)))
                && matches!(b.imported, Imported::Named(_))
                && can_mix(a.from, a.type_only == b.type_only)
                && same_module(a.from, b.from)
                && next.doc.is_empty()
        }
        (StatementKind::Export(a), StatementKind::Export(b)) => {
            let same_source = a.from.zip(b.from).map_or(a.from == b.from, |(a, b)| same_module(a, b));
            same_source
                && a.from.is_none_or(|from| can_mix(from, a.type_only == b.type_only))
                && !is_default(model, a)
                && !is_default(model, b)
                && !has_doc(model, first)
                && !has_doc(model, next)
        }
        _ => false,
    }
}

fn is_default(model: &Model, export: &Export) -> bool {
    export.from.is_none() && !export.type_only && model.str(export.exported) == "default"
}

fn has_doc(model: &Model, statement: &Statement) -> bool {
    !statement.doc.is_empty() || model.marks_of(statement).iter().any(|mark| matches!(mark.kind, MarkKind::Doc(_)))
}

fn print_group(model: &Model, group: &[Statement], writer: &mut Writer) {
    let first = &group[0];
    // Editors show a doc on a listed export only if it stands inside the braces.
    let doc_is_inside = matches!(&first.kind, StatementKind::Export(export) if !is_default(model, export));
    if !doc_is_inside {
        writer.marked(model, first.doc, split_marks(model, first).0);
    }
    match &first.kind {
        StatementKind::Declaration(declaration) => print_declaration(model, first, declaration, writer),
        StatementKind::Import(import) => print_import(model, group, import, writer),
        StatementKind::Export(export) if is_default(model, export) => {
            writer.push("export default ");
            origin(model, first, writer);
            writer.code.extend([model.str(export.local), ";"]);
        }
        StatementKind::Export(export) => print_exports(model, group, export, writer),
        StatementKind::SideEffectImport(from) => print_from(model, "import ", *from, writer),
        StatementKind::ExportAll { from, name, type_only } => {
            writer.push(if *type_only { "export type *" } else { "export *" });
            if let Some(name) = name {
                writer.push(" as ");
                origin(model, first, writer);
                names::write_name(&mut writer.code, model.str(*name));
            }
            print_from(model, " from ", *from, writer);
        }
        StatementKind::ExportAssignment { local } => writer.code.extend(["export = ", model.str(*local), ";"]),
        StatementKind::ExportAsNamespace { name } => {
            writer.code.extend(["export as namespace ", model.str(*name), ";"])
        }
    }
    writer.push("\n");
}

/// The marks of a statement's doc, and the others.
pub fn split_marks<'m>(model: &'m Model, statement: &Statement) -> (&'m [Mark], &'m [Mark]) {
    let marks = model.marks_of(statement);
    let is_in_doc = |mark: &&Mark| matches!(mark.kind, MarkKind::Doc(_)) && mark.span.end <= statement.doc.end;
    marks.split_at(marks.iter().take_while(is_in_doc).count())
}

fn origin(model: &Model, statement: &Statement, writer: &mut Writer) {
    if let Some(Mark { kind: MarkKind::Origin { line, column }, .. }) = split_marks(model, statement).1.first() {
        writer.origin(*line, *column);
    }
}

fn print_declaration(model: &Model, statement: &Statement, declaration: &Declaration, writer: &mut Writer) {
    origin(model, statement, writer);
    let is_bare =
        matches!(declaration.kind, DeclarationKind::Interface | DeclarationKind::TypeAlias | DeclarationKind::Alias);
    writer.push(match (declaration.exported, is_bare) {
        (Exported::Default, _) => "export default ",
        (Exported::Named, true) => "export ",
        (Exported::Named, false) => "export declare ",
        (Exported::No, true) => "",
        (Exported::No, false) => "declare ",
    });
    writer.marked(model, declaration.code, split_marks(model, statement).1);
}

fn print_import(model: &Model, group: &[Statement], first: &Import, writer: &mut Writer) {
    let has_only_types = group.iter().all(is_type_only);
    writer.push(if has_only_types { "import type " } else { "import " });
    let print_name = |statement: &Statement, writer: &mut Writer| {
        if let StatementKind::Import(Import { local, imported: Imported::Named(name), type_only, .. }) = statement.kind
        {
            writer.push(if type_only && !has_only_types { "type " } else { "" });
            print_renamed(model.str(name), model.str(local), writer);
        }
    };
    let local = model.str(first.local);
    match first.imported {
        Imported::Default => {
            writer.code.extend([local, if group.len() > 1 { ", " } else { "" }]);
            if group.len() > 1 {
                print_list(&group[1..], writer, print_name);
            }
        }
        Imported::Namespace => writer.code.extend(["* as ", local]),
        Imported::Require => {
            writer.code.extend([local, " = require("]);
            writer.specifier(model, first.from);
            return writer.push(");");
        }
        Imported::Named(_) => print_list(group, writer, print_name),
    }
    print_from(model, " from ", first.from, writer);
}

fn print_exports(model: &Model, group: &[Statement], first: &Export, writer: &mut Writer) {
    let has_only_types = group.iter().all(is_type_only);
    writer.push(if has_only_types { "export type " } else { "export " });
    print_list(group, writer, |statement, writer| {
        if let StatementKind::Export(export) = &statement.kind {
            if has_doc(model, statement) {
                writer.push("\n");
                writer.marked(model, statement.doc, split_marks(model, statement).0);
            }
            writer.push(if export.type_only && !has_only_types { "type " } else { "" });
            origin(model, statement, writer);
            print_renamed(model.str(export.local), model.str(export.exported), writer);
        }
    });
    match first.from {
        Some(from) => print_from(model, " from ", from, writer),
        None => writer.push(";"),
    }
}

fn is_type_only(statement: &Statement) -> bool {
    matches!(
        statement.kind,
        StatementKind::Import(Import { type_only: true, .. }) | StatementKind::Export(Export { type_only: true, .. })
    )
}

fn print_list(group: &[Statement], writer: &mut Writer, print_item: impl Fn(&Statement, &mut Writer)) {
    for (index, statement) in group.iter().enumerate() {
        writer.push(if index == 0 { "{ " } else { ", " });
        print_item(statement, writer);
    }
    writer.push(" }");
}

fn print_renamed(name: &str, new_name: &str, writer: &mut Writer) {
    names::write_name(&mut writer.code, name);
    if name != new_name {
        writer.push(" as ");
        names::write_name(&mut writer.code, new_name);
    }
}

fn print_from(model: &Model, before: &str, from: SpecifierId, writer: &mut Writer) {
    writer.push(before);
    writer.specifier(model, from);
    writer.code.extend([model.str(model.specifiers[from as usize].attributes), ";"]);
}
