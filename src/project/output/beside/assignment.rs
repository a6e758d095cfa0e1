//! Converts between `export default` and `export =`, as a bundler did in the JavaScript.

use crate::base::Span;
use crate::base::model::{
    Declaration, DeclarationKind, Export, Exported, Import, Imported, MarkKind, Model, ResolutionMode, Specifier,
    SpecifierId, Statement, StatementKind,
};
use crate::base::names;
use rustc_hash::FxHashSet;

pub fn has_one(model: &Model) -> bool {
    model.statements.iter().any(|statement| matches!(statement.kind, StatementKind::ExportAssignment { .. }))
}

/// An ES module has a CommonJS source's value as its default export.
pub fn to_default(model: &mut Model) {
    let exported = push_text(model, "default");
    for statement in &mut model.statements {
        if let StatementKind::ExportAssignment { local } = statement.kind {
            statement.kind = StatementKind::Export(Export { local, exported, from: None, type_only: false });
        }
    }
}

/// Whether the module has a value of its own to be a default export, as `exports.a = 1` has not.
pub fn has_main_value(model: &Model) -> bool {
    model.statements.iter().any(|statement| match &statement.kind {
        StatementKind::Declaration(declaration) => matches!(declaration.exported, Exported::Default),
        StatementKind::Export(export) => model.str(export.exported) == "default",
        kind => matches!(kind, StatementKind::ExportAssignment { .. }),
    })
}

/// A module whose default export is all of another, which is how a bundler wraps CommonJS.
pub fn wrapper(specifier: String, keeps_names: bool) -> Model {
    let mut model = Model { is_module: true, ..Model::default() };
    let none = Span::default();
    model.specifiers.push(Specifier {
        value: specifier,
        quote: '"',
        mode: ResolutionMode::default(),
        attributes: none,
        source: none,
    });
    let (local, exported) = (push_text(&mut model, "_exports"), push_text(&mut model, "default"));
    for kind in [
        StatementKind::Import(Import { local, imported: Imported::Namespace, from: 0, type_only: false }),
        StatementKind::Export(Export { local, exported, from: None, type_only: false }),
        StatementKind::ExportAll { from: 0, name: None, type_only: !keeps_names },
    ] {
        push_statement(&mut model, kind);
    }
    model
}

/// Spells out each `export *` whose names are known, since TypeScript 7 ignores one beside `export =`.
pub fn list_stars(model: &mut Model, names_of: impl Fn(SpecifierId) -> Option<Vec<String>>) {
    let own = model.statements.iter().filter_map(|statement| match &statement.kind {
        StatementKind::Declaration(it) if it.exported == Exported::Named => Some(it.name),
        StatementKind::Export(it) => Some(it.exported),
        _ => None,
    });
    let mut taken: FxHashSet<String> = own.map(|name| model.str(name).to_owned()).collect();
    for statement in std::mem::take(&mut model.statements) {
        if let StatementKind::ExportAll { from, name: None, .. } = statement.kind
            && let Some(names) = names_of(from)
        {
            for name in names.iter().filter(|&name| taken.insert(name.clone())) {
                let name = push_text(model, name);
                push_statement(
                    model,
                    StatementKind::Export(Export { local: name, exported: name, from: Some(from), type_only: true }),
                );
            }
        } else {
            model.statements.push(statement);
        }
    }
}

/// The other exports can only be types. They move to a namespace that merges with the value.
/// `is_assigned` tells whether another module gets the same treatment.
pub fn from_default(model: &mut Model, is_assigned: impl Fn(SpecifierId) -> bool) {
    let (mut value, mut types) = (None, Vec::<(String, String)>::new());
    let mut statements = model.statements.clone();
    for (index, statement) in statements.iter_mut().enumerate() {
        let (local, exported) = match &mut statement.kind {
            StatementKind::Declaration(declaration) => match std::mem::replace(&mut declaration.exported, Exported::No)
            {
                Exported::No => continue,
                Exported::Named => (declaration.name, model.str(declaration.name)),
                Exported::Default => (declaration.name, "default"),
            },
            StatementKind::Export(Export { local, exported, from: None, .. }) => (*local, model.str(*exported)),
            &mut StatementKind::Export(Export { local: name, exported, from: Some(from), type_only }) => {
                let local = push_text(model, &format!("_exported{index}"));
                statement.kind =
                    StatementKind::Import(Import { local, imported: Imported::Named(name), from, type_only });
                (local, model.str(exported))
            }
            _ => continue,
        };
        let pair = (model.str(local).to_owned(), exported.to_owned());
        if exported == "default" {
            value = Some(local);
        } else if !types.contains(&pair) {
            types.push(pair);
        }
    }
    let Some(mut value) = value else { return };
    statements.retain(|it| !matches!(it.kind, StatementKind::Export(_)));
    let mut has_stars = false;
    for statement in &mut statements {
        if let StatementKind::ExportAll { type_only, .. } = &mut statement.kind {
            (*type_only, has_stars) = (true, true);
        }
    }
    model.statements = statements;

    let name = model.str(value).to_owned();
    let import_of = |local: &str| {
        model.statements.iter().find_map(|it| match &it.kind {
            StatementKind::Import(import) if model.str(import.local) == local => Some(import),
            _ => None,
        })
    };
    let is_imported = |local: &str| import_of(local).is_some();
    // Such a module's value brings that module's types along.
    let (count, source) = (types.len(), import_of(&name).map(|it| it.from).filter(|&from| is_assigned(from)));
    let comes_along = |import: &Import, exported: &str| {
        source.is_some_and(|from| model.specifiers[from as usize].value == model.specifiers[import.from as usize].value)
            && matches!(import.imported, Imported::Named(name) if model.str(name) == exported)
    };
    types.retain(|(local, exported)| !import_of(local).is_some_and(|import| comes_along(import, exported)));
    let is_variable = model.statements.iter().any(|it| {
        matches!(&it.kind, StatementKind::Declaration(it) if it.kind == DeclarationKind::Variable && model.str(it.name) == name)
    });
    // A namespace that lists an import counts as a value, and so cannot merge with a variable.
    let lists_import = types.iter().any(|(local, _)| is_imported(local)) || (1..count).contains(&types.len());
    if has_stars || (lists_import && (is_variable || is_imported(&name))) {
        return assign_beside(model, value, types);
    }
    // Nothing merges with an import.
    if !types.is_empty() && is_imported(&name) {
        value = push_text(model, "_exported");
        push_declaration(model, DeclarationKind::Variable, value, &format!("const _exported: typeof {name};"));
    }
    if !types.is_empty() {
        let mut code = format!("namespace {} {{\n", model.str(value));
        for (local, exported) in types {
            code.extend(["    export type { ", &local]);
            if local != exported {
                code.push_str(" as ");
                names::write_name(&mut code, &exported);
            }
            code.push_str(" };\n");
        }
        push_declaration(model, DeclarationKind::Namespace, value, &(code + "}"));
    }
    push_statement(model, StatementKind::ExportAssignment { local: value });
}

/// Every version of TypeScript finds types that stand beside `export =`, but the older ones object.
fn assign_beside(model: &mut Model, value: Span, types: Vec<(String, String)>) {
    for (local, exported) in types {
        let (local, exported) = (push_text(model, &local), push_text(model, &exported));
        push_statement(model, StatementKind::Export(Export { local, exported, from: None, type_only: true }));
    }
    let doc = push_text(model, "// @ts-ignore\n");
    model.statements.push(Statement {
        kind: StatementKind::ExportAssignment { local: value },
        doc,
        marks: Span::default(),
    });
}

/// After [`from_default`] on a module, what was `import("./x").default` is `import("./x")`. An import statement needs
/// no change. The member is blanked out, so that every span stays right.
pub fn import_whole(model: &mut Model, specifier: SpecifierId) {
    const MEMBER: &str = ".default";
    for mark in &model.marks {
        let end = mark.span.end as usize;
        if matches!(mark.kind, MarkKind::ImportType { from, .. } if from == specifier)
            && let Some(rest) = model.text[end..].strip_prefix(MEMBER)
            && !rest.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | '$'))
        {
            model.text.replace_range(end..end + MEMBER.len(), &" ".repeat(MEMBER.len()));
        }
    }
}

fn push_text(model: &mut Model, text: &str) -> Span {
    model.text.push_str(text);
    Span::between(model.text.len() - text.len(), model.text.len())
}

fn push_declaration(model: &mut Model, kind: DeclarationKind, name: Span, code: &str) {
    let code = push_text(model, code);
    push_statement(model, StatementKind::Declaration(Declaration { kind, name, code, exported: Exported::No }));
}

fn push_statement(model: &mut Model, kind: StatementKind) {
    model.statements.push(Statement { kind, doc: Span::default(), marks: Span::default() });
}
