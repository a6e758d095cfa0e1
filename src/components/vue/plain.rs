//! A `<script>` without `setup`. It is a module already, whose options only lack their `defineComponent`.

use super::script::{Script, bare};
use super::{macros, names};
use crate::base::Span;
use crate::base::diagnostics::{Problem, component::unhandled};
use crate::components::{ScriptLanguage, Translation};
use crate::syntax::ast::{Expr, ExprKind, Modifiers, PropertyKind, Stmt, StmtKind, VariableKind};

/// `<script src="./a.ts">`
pub fn from_other_file(source: &str, src: Span) -> Translation {
    let path = src.of(source);
    // A consumer's compiler would refuse `.ts`.
    let importable = [(".ts", ".js"), (".tsx", ".js"), (".mts", ".mjs"), (".cts", ".cjs")]
        .into_iter()
        .find_map(|(written, imported)| Some(path.strip_suffix(written)?.to_owned() + imported));
    let from = names::quoted(importable.as_deref().unwrap_or(path));
    let mut module = Translation::new(ScriptLanguage::TypeScript);
    module.push_for(&format!("export * from {from};\nexport {{ default }} from {from};\n"), src);
    module
}

/// Copies the plain script, with `lead` in the place of its `export default`.
pub fn copy_plain(script: &Script, lead: &str, vue: &str, source: &str, module: &mut Translation) {
    let mut rest = script.content;
    // After the script's own imports, so that its licence stays first.
    let imports = script.parsed.statements.iter().take_while(|it| matches!(it.kind, StmtKind::Import(_))).last();
    if let Some(last) = imports {
        module.copy(source, Span::new(rest.start, last.span.end));
        module.push(&import_of_vue(vue));
        rest.start = last.span.end;
    }
    if let Some((statement, value)) = script.default_export() {
        let options = options_object(script, value);
        let value_start = if let StmtKind::ExportDefault(it) = statement.kind { it.span } else { value.span };
        let keywords = Span::new(statement.span.start, statement.span.start + "export".len() as u32);
        let head = Span::new(keywords.end, value_start.start).of(source).trim_start();
        module.copy(source, Span::new(rest.start, statement.span.start));
        module.push_advised(lead, keywords, "annotate the props, data, computed values and methods that it depends on");
        // A JSDoc cast stands between the keywords and the value.
        let comments = head.strip_prefix("default").unwrap_or_default();
        module.push(&if options.is_some() { format!("{vue}.defineComponent({comments}") } else { comments.to_owned() });
        // Only in the call do options get their context, so those in a variable are copied here.
        module.copy(source, options.map_or(value_start, |it| it.span));
        module.push(if options.is_some() { ")" } else { "" });
        rest.start = value_start.end;
    }
    module.copy(source, rest);
    module.push(&if imports.is_some() { "\n;\n".to_owned() } else { import_of_vue(vue) });
}

pub fn import_of_vue(name: &str) -> String {
    format!("\n;import * as {name} from \"vue\";\n")
}

pub fn exports_default(statement: &Stmt) -> bool {
    match statement.kind {
        StmtKind::ExportDefault(_) => true,
        StmtKind::Export(export) => export.names.iter().any(|it| it.exported.is_some_and(|it| it.text == "default")),
        _ => statement.modifiers.contains(Modifiers::DEFAULT),
    }
}

/// The object literal that a value is, or names. One with a written type is left to that.
fn options_object<'a>(script: &Script<'a>, value: &'a Expr<'a>) -> Option<&'a Expr<'a>> {
    let is_typed = |at| script.doc_before(at).is_some_and(|doc| script.gives_type(doc));
    let unchecked = |mut value: &'a Expr<'a>| {
        while let ExprKind::Paren(inner) | ExprKind::Satisfies(inner, _) | ExprKind::AsConst(inner) = value.kind {
            if is_typed(value.span.start) {
                break;
            }
            value = inner;
        }
        value
    };
    let mut value = unchecked(value);
    if let ExprKind::Ident(name) = value.kind {
        let (statement, variable) = script.parsed.statements.iter().find_map(|statement| {
            let StmtKind::Variables(VariableKind::Const, list) = statement.kind else { return None };
            Some((statement, list.iter().find(|it| it.pattern.name().is_some_and(|it| it.text == name))?))
        })?;
        let initial = variable.value.filter(|_| variable.ty.is_none() && !is_typed(statement.span.start))?;
        value = unchecked(script.parsed.expr(initial));
    }
    matches!(value.kind, ExprKind::Object(_)).then_some(value)
}

/// The warning for `module.exports = …`, which only some loaders take for the component.
pub fn commonjs_export(script: &Script) -> Option<Problem> {
    let place = script.parsed.statements.iter().find_map(|statement| match statement.kind {
        StmtKind::ExportAssignment(_) => Some(statement.span),
        StmtKind::Expr(Expr { kind: ExprKind::Assign(_, target, _), .. }) => {
            let path: Vec<&str> = target.span.of(script.parsed.text).split('.').map(str::trim).collect();
            matches!(path[..], ["module", "exports", ..] | ["exports", "default"]).then_some(target.span)
        }
        _ => None,
    })?;
    Some(unhandled(place, "A CommonJS export", "the component is declared as `any`", "write `export default { … }`"))
}

/// Vue merges `defineOptions`, and the options of a `<script>`, into a `<script setup>`. Most have no bearing on the type.
pub fn unmerged_option<'a>(script: &Script<'a>, value: &'a Expr<'a>) -> Option<Problem> {
    let value = if let ExprKind::Call(call) = bare(value).kind { call.arguments.first()? } else { value };
    let (place, form) =
        macros::properties(options_object(script, value).unwrap_or(value)).iter().find_map(|it| {
            match (it.kind, it.key.name) {
                (PropertyKind::Spread, _) => Some((it.value.span, "A spread of options".to_owned())),
                (_, name @ ("props" | "emits" | "mixins" | "extends")) => {
                    Some((it.key.span, format!("The option `{name}`")))
                }
                _ => None,
            }
        })?;
    let form = format!("{form} of a `<script setup>` component");
    Some(unhandled(place, &form, "what it adds is not declared", "use `defineProps` and `defineEmits`"))
}
