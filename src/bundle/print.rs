//! Writes a chunk's declarations: the models' text, with the chunk's names in it.

use super::chunks::{Chunk, Role};
use super::names::needs_alias;
use super::symbols::{Edit, EditKind, External, ImportForm, Kind, Located, Meanings, Piece, SymbolId, Symbols};
use super::{Bundle, ChunkId, Format, Link, ModuleId};
use crate::base::Span;
use crate::base::model::{DeclarationKind, Mark, MarkKind, Meaning, ReferenceDirective, ResolutionMode};
use crate::base::names;
use crate::base::options::NewLine;
use crate::print::{Layout, Printed, Writer, split_marks};
use rustc_hash::FxHashSet;

pub(super) struct Printer<'p, 'l, 'm> {
    pub bundle: &'p Bundle<'m>,
    pub symbols: &'p Symbols<'m>,
    pub chunk: &'p Chunk<'m>,
    pub writer: &'p mut Writer<'l>,
    /// How this chunk names each of the others.
    pub specifiers: &'p [String],
    /// The modules in the order of the map's sources.
    sources: &'p [ModuleId],
    /// The symbols whose declarations say `export` themselves.
    pub exported_in_place: &'p FxHashSet<SymbolId>,
    has_map: bool,
    /// `declare `, or nothing inside a block.
    pub declare: &'static str,
}

impl<'m> Bundle<'m> {
    /// `specifiers` has each chunk as this one imports it, but the ambient one as a path. The map's sources are
    /// [`Bundle::sources`].
    pub fn print_file(&self, id: ChunkId, specifiers: &[String], layout: &Layout) -> Printed {
        let chunk = &self.chunks[id];
        let mut writer = Writer::new(layout, self.length_of(&chunk.symbols));
        self.print_head(std::slice::from_ref(chunk), &mut writer);
        for &other in chunk.effects.iter().filter(|&&other| self.chunks[other].role == Role::Ambient) {
            writer.reference(&ReferenceDirective {
                kind: "path",
                value: specifiers[other].clone(),
                rest: String::new(),
            });
        }
        self.print_chunk(chunk, &mut writer, specifiers, &chunk.sources, layout);
        writer.finish()
    }

    /// One file, in which each chunk is a `declare module` block of the given name. `sources` are the map's, sorted.
    pub fn print_blocks(&self, names: &[String], sources: &[ModuleId], layout: &Layout) -> Printed {
        let mut writer = Writer::new(layout, self.chunks.iter().map(|chunk| self.length_of(&chunk.symbols)).sum());
        self.print_head(&self.chunks, &mut writer);
        for (chunk, name) in self.chunks.iter().zip(names) {
            let is_block = chunk.role != Role::Ambient;
            if is_block {
                writer.push(self.header(chunk));
                writer.push("declare module ");
                names::write_string(&mut writer.code, name, '"');
                writer.push(" {\n");
            }
            let start = writer.code.len();
            self.print_chunk(chunk, &mut writer, names, sources, layout);
            if is_block {
                writer.indent_from(start);
            }
            writer.push(if is_block { "}\n\n" } else { "\n" });
        }
        writer.code.pop();
        writer.finish()
    }

    fn print_chunk(
        &self,
        chunk: &Chunk<'m>,
        writer: &mut Writer,
        specifiers: &[String],
        sources: &[ModuleId],
        layout: &Layout,
    ) {
        let (bundle, symbols, has_map) = (self, &self.symbols, layout.map.is_some());
        let declare = if symbols.input.is_blocks && chunk.role != Role::Ambient { "" } else { "declare " };
        let exported_in_place = &FxHashSet::default();
        let printer =
            Printer { bundle, symbols, chunk, writer, specifiers, sources, exported_in_place, has_map, declare };
        Printer { exported_in_place: &printer.find_exported_in_place(), ..printer }.print();
    }

    fn length_of(&self, symbols: &[SymbolId]) -> usize {
        let pieces = symbols.iter().flat_map(|&symbol| &self.symbols.all[symbol].pieces);
        pieces.map(|it| it.declaration.code.range().len() + it.place.statement.doc.range().len()).sum()
    }

    fn header(&self, chunk: &Chunk) -> &'m str {
        let (Role::Entry(module) | Role::Whole(module)) = chunk.role else { return "" };
        let model = self.symbols.model(module);
        model.str(model.header)
    }

    /// The entry's own header, the licences of the other modules, and the reference directives.
    fn print_head(&self, chunks: &[Chunk], writer: &mut Writer) {
        let mut seen: FxHashSet<&str> = chunks.iter().map(|chunk| self.header(chunk)).collect();
        if !self.symbols.input.is_blocks {
            writer.push(self.header(&chunks[0]));
        }
        for model in chunks.iter().flat_map(|chunk| &chunk.sources).map(|&module| self.symbols.model(module)) {
            let header = model.str(model.header);
            if ["/*!", "@license", "@preserve"].iter().any(|mark| header.contains(mark)) && seen.insert(header) {
                writer.push(header);
            }
        }
        let mut references = Vec::new();
        for &module in chunks.iter().flat_map(|chunk| &chunk.loads) {
            for &reference in &self.symbols.input.modules[module].references {
                if !references.contains(&reference) {
                    writer.reference(reference);
                    references.push(reference);
                }
            }
        }
    }
}

impl<'p, 'm> Printer<'p, '_, 'm> {
    fn print(mut self) {
        if self.chunk.role == Role::Ambient {
            return self.chunk.symbols.iter().for_each(|&symbol| self.symbol(symbol));
        }
        let ends_in_comment = self.writer.code.trim_ascii_end().ends_with("*/");
        let has_imports = self.imports();
        // Without a statement between them, the header would be the doc of the first declaration.
        let is_closed = ends_in_comment && !has_imports && self.chunk.surface.assigned.is_none();
        self.writer.push(if is_closed { "export {};\n" } else { "" });
        self.declarations();
        if !self.chunk.names.outer.is_empty() {
            let outer: Vec<&str> = self.chunk.names.outer.iter().map(|&symbol| self.name(symbol)).collect();
            let (name, list) = (&*self.chunk.names.outer_name, outer.join(", "));
            self.writer.code.extend([self.declare, "namespace ", name, " {\n  export { ", &list, " };\n}\n"]);
        }
        self.exports(is_closed);
    }

    /// A large chunk is written in parts, on all cores. A map needs one writer to see it all.
    fn declarations(&mut self) {
        const PART: usize = 500;
        if self.chunk.symbols.len() <= PART || self.has_map {
            return self.chunk.symbols.iter().for_each(|&symbol| self.symbol(symbol));
        }
        let layout = Layout { new_line: NewLine::Lf, banner: None, map: None };
        let write = |symbols: &[SymbolId]| {
            let mut writer = Writer::new(&layout, self.bundle.length_of(symbols));
            let mut printer = Printer { writer: &mut writer, exported_in_place: self.exported_in_place, ..*self };
            symbols.iter().for_each(|&symbol| printer.symbol(symbol));
            writer.code
        };
        let parts = (self.symbols.input.in_parallel)(self.chunk.symbols.chunks(PART).collect(), &write);
        self.writer.code.extend(parts);
    }

    pub fn name(&self, symbol: SymbolId) -> &'p str {
        self.chunk.names.of(symbol, self.symbols)
    }

    fn symbol(&mut self, id: SymbolId) {
        let symbol = &self.symbols.all[id];
        let export = if self.exported_in_place.contains(&id) { "export " } else { "" };
        match symbol.kind {
            Kind::Declared | Kind::Block | Kind::AmbientModule => {
                symbol.pieces.iter().for_each(|piece| self.piece(piece, export, self.declare));
                symbol.listed.iter().for_each(|namesake| self.namesake(id, namesake.found.symbol, export));
            }
            Kind::Script => {
                self.writer.code.extend([self.declare, "global {\n"]);
                // An alias in such a block is global only if it says so.
                let export =
                    |piece: &Piece| if piece.declaration.kind == DeclarationKind::Alias { "export " } else { "" };
                let start = self.writer.code.len();
                symbol.pieces.iter().for_each(|piece| self.piece(piece, export(piece), ""));
                self.writer.indent_from(start);
                self.writer.push("}\n");
            }
            Kind::Augmentation(external) => {
                self.writer.code.extend([self.declare, "module "]);
                names::write_string(&mut self.writer.code, external.specifier, '"');
                self.writer.push(" {\n");
                let start = self.writer.code.len();
                symbol.pieces.iter().for_each(|piece| self.piece(piece, "", ""));
                self.writer.indent_from(start);
                self.writer.push("}\n");
            }
            // No namespace can list a variable's properties.
            Kind::Imported(module)
                if let [only] = symbol.listed[..]
                    && self.symbols.all[only.found.symbol].has(DeclarationKind::Variable) =>
            {
                let value = self.name(only.found.symbol);
                self.writer.code.extend([
                    export,
                    self.declare,
                    "const ",
                    self.name(id),
                    ": { default: typeof ",
                    value,
                    " }",
                ]);
                let has_names = self.symbols.input.modules[module].format != Format::Json;
                self.writer.code.extend(if has_names { [" & typeof ", value, ";\n"] } else { ["", "", ";\n"] });
            }
            Kind::Module(_) | Kind::Imported(_) => {
                symbol.doc.into_iter().for_each(|place| self.doc(place));
                self.writer.code.extend([export, self.declare, "namespace ", self.name(id), " {\n"]);
                self.export_list("  ", symbol.listed.iter().copied());
                // A module is a value even if it exports none.
                if !symbol.listed.iter().any(|it| {
                    self.symbols.all[it.found.symbol].meanings.contains(Meanings::VALUE)
                        && !self.symbols.all[it.found.symbol].has(DeclarationKind::Namespace)
                }) {
                    self.writer.code.extend(["  const ", &self.chunk.names.outer_name, ": never;\n  export {};\n"]);
                }
                self.writer.push("}\n");
            }
            Kind::Member { owner, name, is_property } if is_property || !names::is_identifier_name(name) => {
                self.writer.code.extend([export, self.declare, "const ", self.name(id), ": typeof ", self.name(owner)]);
                if names::is_identifier_name(name) {
                    self.writer.code.extend([".", name, ";\n"]);
                } else {
                    self.writer.push("[");
                    names::write_string(&mut self.writer.code, name, '"');
                    self.writer.push("];\n");
                }
            }
            Kind::Member { owner, name, .. } => {
                self.writer.code.extend([export, "import ", self.name(id), " = ", self.name(owner), ".", name, ";\n"])
            }
            // An alias that leads nowhere is `any` in every meaning, and takes any type arguments.
            Kind::Missing { .. } | Kind::Lost(_) => self.writer.code.extend([
                "// @ts-ignore\n",
                export,
                "import ",
                self.name(id),
                " = globalThis.missing.name;\n",
            ]),
            Kind::External(_) => {}
        }
    }

    fn namesake(&mut self, id: SymbolId, other: SymbolId, export: &str) {
        let (name, other, outer) = (self.name(id), self.name(other), &*self.chunk.names.outer_name);
        if needs_alias(&self.symbols.all[id]) {
            self.writer.code.extend([export, "import ", name, " = ", outer, ".", other, ";\n"]);
        } else {
            self.writer.code.extend([export, self.declare, "const ", name, ": typeof ", other, ";\n"]);
        }
    }

    pub fn doc(&mut self, Located { module, statement }: Located) {
        let model = self.symbols.model(module);
        self.writer.marked(model, statement.doc, split_marks(model, statement).0);
    }

    fn piece(&mut self, piece: &Piece<'m>, export: &str, declare: &str) {
        let Piece { place, declaration, .. } = *piece;
        let model = self.symbols.model(place.module);
        let mut marks = split_marks(model, place.statement).1;
        self.writer.source = self.sources.partition_point(|&source| source < place.module) as u32;
        let start = self.writer.code.len();
        self.doc(place);
        if let Some(MarkKind::Origin { line, column }) = marks.first().map(|mark| mark.kind) {
            self.writer.origin(line, column);
        }
        use DeclarationKind::{Alias, Interface, TypeAlias};
        self.writer
            .code
            .extend([export, if matches!(declaration.kind, Interface | TypeAlias | Alias) { "" } else { declare }]);
        let (mut copied, mut text) = (declaration.code.start, String::new());
        for edit in &piece.edits {
            text.clear();
            if !self.replace(piece, edit, &mut text) {
                continue;
            }
            let is_before = |mark: &&Mark| mark.span.end <= edit.span.start;
            let (before, rest) = marks.split_at(marks.iter().take_while(is_before).count());
            self.writer.marked(model, Span::new(copied, edit.span.start), before);
            self.writer.push(&text);
            (copied, marks) = (edit.span.end, rest);
        }
        self.writer.marked(model, Span::new(copied, declaration.code.end), marks);
        if piece.is_indented {
            self.writer.outdent_from(start);
        }
        self.writer.push("\n");
    }

    /// Writes what takes the place of an edit's text. `false` if that can stay.
    fn replace(&self, piece: &Piece<'m>, edit: &Edit, out: &mut String) -> bool {
        let (module, names) = (piece.place.module, &self.chunk.names);
        let model = self.symbols.model(module);
        let written = model.str(edit.span);
        match edit.kind {
            EditKind::Use { symbol, .. } if self.chunk.role == Role::Ambient => self.import_type(symbol, out),
            EditKind::Use { symbol, is_hidden: true } if names.outer.binary_search(&symbol).is_ok() => {
                out.extend([&names.outer_name, ".", self.name(symbol)])
            }
            EditKind::Use { symbol, .. } | EditKind::Listed { symbol, .. } if self.name(symbol) == written => {}
            EditKind::Listed { symbol, needs_as: true, .. } => out.extend([self.name(symbol), " as ", written]),
            EditKind::Use { symbol, .. } | EditKind::Listed { symbol, .. } => out.push_str(self.name(symbol)),
            EditKind::Global(Meaning::Type) if names.hidden_globals.contains(written) => {
                out.extend(["globalThis.", written])
            }
            EditKind::Global(_) => {}
            EditKind::DefaultOf(owner) => out.extend([self.name(owner), ".default"]),
            EditKind::Augmented(symbol) => {
                if let Kind::Augmentation(External { form: ImportForm::Named(name), .. }) =
                    self.symbols.all[symbol].kind
                {
                    out.push_str(name);
                }
            }
            EditKind::Specifier(id) => {
                if let Link::External { specifier: value, required, .. } = self.symbols.link(module, id) {
                    names::write_string(out, value, model.specifiers[id as usize].quote);
                    let is_plain_import_type = model.text[edit.span.end as usize..].starts_with(')');
                    out.push_str(if required.is_some() && is_plain_import_type {
                        ResolutionMode::Require.type_attributes()
                    } else {
                        ""
                    });
                }
            }
        }
        !out.is_empty()
    }
}
