//! Writes a chunk's imports and exports.

use super::chunks::Role;
use super::exports::Exported;
use super::names::needs_alias;
use super::print::Printer;
use super::resolve::Found;
use super::symbols::{External, ImportForm, Kind, Located, Meanings, SymbolId};
use super::{ChunkId, Link};
use crate::base::model::{DeclarationKind, StatementKind};
use crate::base::names::{write_name, write_string};
use rustc_hash::{FxHashMap, FxHashSet};

/// Longer lists get a line for each name.
const NAMES_ON_A_LINE: usize = 6;

impl<'p, 'm> Printer<'p, '_, 'm> {
    /// How a symbol that this chunk does not declare is imported.
    fn source_of(&self, symbol: SymbolId) -> External<'p> {
        let kind = self.symbols.all[symbol].kind;
        let Some(id) = self.bundle.homes[symbol] else {
            let Kind::External(external) = kind else { unreachable!("every other symbol that is used has a home") };
            return external;
        };
        let home = &self.bundle.chunks[id];
        let form = match (&home.role, kind) {
            (Role::Whole(whole), Kind::Module(module)) if *whole == module => ImportForm::Namespace,
            (Role::Shared(_), _) => ImportForm::Named(home.names.of(symbol, self.symbols)),
            _ => {
                let exports = home.surface.exports.iter().filter(|it| it.found.symbol == symbol);
                ImportForm::Named(exports.min_by_key(|it| it.found.type_only).expect("it was pinned as an export").name)
            }
        };
        self.of_chunk(id, form)
    }

    fn of_chunk(&self, chunk: ChunkId, form: ImportForm<'p>) -> External<'p> {
        External { specifier: &self.specifiers[chunk], attributes: "", form, is_ignored: false }
    }

    /// A script has no import statements.
    pub fn import_type(&self, symbol: SymbolId, out: &mut String) {
        let source = self.source_of(symbol);
        out.push_str("import(");
        write_string(out, source.specifier, '"');
        out.push(')');
        if let ImportForm::Named(name) = source.form {
            out.extend([".", name]);
        }
    }

    /// Answers whether there were any.
    pub fn imports(&mut self) -> bool {
        let start = self.writer.code.len();
        let mut lists: Vec<(External, Vec<(&str, &str)>)> = Vec::new();
        let mut indexes = FxHashMap::default();
        for &symbol in &self.chunk.imports {
            let (source, local) = (self.source_of(symbol), self.name(symbol));
            match source.form {
                ImportForm::Named(name) if name != "default" => {
                    let source = External { form: ImportForm::Named(""), ..source };
                    let index = *indexes.entry(source).or_insert_with(|| {
                        lists.push((source, Vec::new()));
                        lists.len() - 1
                    });
                    lists[index].1.push((name, local));
                }
                _ => lists.push((source, vec![("", local)])),
            }
        }
        let mut loaded: FxHashSet<&str> = lists.iter().map(|(source, _)| source.specifier).collect();
        for source in self.side_effects().into_iter().filter(|source| loaded.insert(source.specifier)) {
            self.start_line(source, "import ");
            self.end_line(source);
        }
        for (source, names) in lists {
            self.import(source, &names);
        }
        self.writer.code.len() > start
    }

    fn side_effects(&self) -> Vec<External<'p>> {
        let mut sources = Vec::new();
        for &module in &self.chunk.loads {
            let model = self.symbols.model(module);
            for statement in &model.statements {
                if let StatementKind::SideEffectImport(from) = statement.kind
                    && matches!(self.symbols.link(module, from), Link::External { .. })
                {
                    sources.extend(self.symbols.external(Located { module, statement }, from, ImportForm::Namespace));
                }
            }
        }
        let is_module =
            |chunk: &&ChunkId| !self.symbols.input.is_blocks && self.bundle.chunks[**chunk].role != Role::Ambient;
        sources.extend(
            self.chunk.effects.iter().filter(is_module).map(|&chunk| self.of_chunk(chunk, ImportForm::Namespace)),
        );
        sources
    }

    fn import(&mut self, source: External, names: &[(&str, &str)]) {
        // Only `import type` may choose how it resolves.
        self.start_line(source, if source.attributes.contains("resolution-mode") { "import type " } else { "import " });
        let (code, local) = (&mut self.writer.code, names[0].1);
        match source.form {
            ImportForm::Named("default") => code.push_str(local),
            ImportForm::Namespace => code.extend(["* as ", local]),
            ImportForm::Require => {
                code.extend([local, " = require("]);
                write_string(code, source.specifier, '"');
                return code.push_str(");\n");
            }
            ImportForm::Named(_) => {
                for (index, (name, local)) in names.iter().enumerate() {
                    code.push_str(if index == 0 { "{ " } else { ", " });
                    write_renamed(code, name, local);
                }
                code.push_str(" }");
            }
        }
        code.push_str(" from ");
        self.end_line(source);
    }

    fn start_line(&mut self, source: External, keywords: &str) {
        self.writer.code.extend([if source.is_ignored { "// @ts-ignore\n" } else { "" }, keywords]);
    }

    fn end_line(&mut self, source: External) {
        write_string(&mut self.writer.code, source.specifier, '"');
        self.writer.code.extend([source.attributes, ";\n"]);
    }

    pub fn find_exported_in_place(&self) -> FxHashSet<SymbolId> {
        let exports = self.chunk.surface.exports.iter().filter(|it| self.can_export_in_place(it));
        let lent = self.chunk.lent.iter().copied().filter(|&symbol| !self.has_alias(symbol));
        exports.map(|it| it.found.symbol).chain(lent).collect()
    }

    /// An alias merges with a declaration only if a list exports the two.
    fn has_alias(&self, symbol: SymbolId) -> bool {
        let symbol = &self.symbols.all[symbol];
        needs_alias(symbol) && !symbol.listed.is_empty()
    }

    fn can_export_in_place(&self, export: &Exported) -> bool {
        let (id, symbol) = (export.found.symbol, &self.symbols.all[export.found.symbol]);
        let hides_value = export.found.type_only && (symbol.meanings != Meanings::TYPE || symbol.namesake.is_some());
        self.chunk.surface.assigned.is_none()
            && !hides_value
            && !self.has_alias(id)
            && export.found.doc.is_none()
            && self.name(id) == export.name
            && self.is_declared_here(id)
    }

    fn is_declared_here(&self, symbol: SymbolId) -> bool {
        self.chunk.imports.binary_search(&symbol).is_err()
    }

    /// `is_closed` says that `export {}` is there already.
    pub fn exports(&mut self, is_closed: bool) {
        let surface = &self.chunk.surface;
        if let Some(value) = surface.assigned {
            self.assignment(value);
        } else {
            let mut listed: Vec<_> =
                surface.exports.iter().copied().filter(|it| !self.can_export_in_place(it)).collect();
            let lent = self.chunk.symbols.iter().filter(|it| self.chunk.lent.contains(it) && self.has_alias(**it));
            listed.extend(lent.map(|&symbol| Exported { name: self.name(symbol), found: symbol.into() }));
            // Without a list, a declaration file exports all that it declares.
            self.writer.push(if listed.is_empty() && !is_closed { "export {};\n" } else { "" });
            self.export_list("", listed.into_iter());
        }
        for star in &surface.stars {
            self.start_line(star.from, if star.type_only { "export type * from " } else { "export * from " });
            self.end_line(star.from);
        }
        if let Role::Entry(module) = self.chunk.role
            && (!self.symbols.input.is_blocks || self.symbols.input.is_report)
        {
            let model = self.symbols.model(module);
            for statement in &model.statements {
                if let StatementKind::ExportAsNamespace { name } = statement.kind {
                    self.writer.code.extend(["export as namespace ", model.str(name), ";\n"]);
                }
            }
        }
    }

    /// The types beside an `export =` go in a namespace that merges with the value.
    fn assignment(&mut self, value: SymbolId) {
        let (surface, symbol) = (&self.chunk.surface, &self.symbols.all[value]);
        let is_local_type = |it: &Exported| {
            self.is_declared_here(it.found.symbol) && self.symbols.all[it.found.symbol].meanings == Meanings::TYPE
        };
        let can_merge = symbol.kind == Kind::Declared
            && self.is_declared_here(value)
            && surface.stars.is_empty()
            && !symbol.has(DeclarationKind::Alias)
            && (!symbol.has(DeclarationKind::Variable) || surface.exports.iter().all(is_local_type));
        // The value's own namespace has the first claim to a name.
        let is_new = |it: &&Exported| self.symbols.members(value).all(|(name, _)| name != it.name);
        let types: Vec<_> = surface
            .exports
            .iter()
            .filter(is_new)
            .map(|it| Exported { found: Found { type_only: true, ..it.found }, ..*it })
            .collect();
        let (has_types, types) = (!types.is_empty(), types.into_iter());
        if can_merge && has_types {
            self.writer.code.extend([self.declare, "namespace ", self.name(value), " {\n"]);
            self.export_list("  ", types);
            self.writer.push("}\n");
        } else if has_types || !surface.stars.is_empty() {
            // Every version of TypeScript finds types that stand beside `export =`, but the older ones object.
            self.export_list("", types);
            self.writer.push("// @ts-ignore\n");
        }
        self.writer.code.extend(["export = ", self.name(value), ";\n"]);
    }

    pub fn export_list(&mut self, indent: &str, exports: impl Iterator<Item = Exported<'p>> + Clone) {
        let count = exports.clone().count();
        let is_long = count > NAMES_ON_A_LINE || exports.clone().any(|it| it.found.doc.is_some());
        let gap = if is_long { ["\n", indent, "  "] } else { [" ", "", ""] };
        for (index, Exported { name, found }) in exports.enumerate() {
            self.writer.code.extend(if index == 0 { [indent, "export {"] } else { [",", ""] });
            self.writer.code.extend(gap);
            found.doc.into_iter().for_each(|place| self.doc(place));
            self.writer.push(if found.type_only { "type " } else { "" });
            let local = self.name(found.symbol);
            write_renamed(&mut self.writer.code, local, name);
        }
        if count > 0 {
            self.writer.code.extend([gap[0], gap[1], "};\n"]);
        }
    }
}

fn write_renamed(out: &mut String, name: &str, new_name: &str) {
    write_name(out, name);
    if name != new_name {
        out.push_str(" as ");
        write_name(out, new_name);
    }
}
