//! One file's declarations as they will be printed, the same for JavaScript and TypeScript.
//!
//! A declaration is text with [`Mark`]s on everything that a later step may change or must find: names, module
//! specifiers, doc comments and places in the source. No step searches the text. A model owns its data, so it can
//! cross threads and outlive its source. Unless a field says otherwise, a [`Span`] is a range of [`Model::text`].

mod docs;
mod resolution_mode;

pub use docs::{Doc, DocSlot, DocTag, DocTarget};
pub use resolution_mode::ResolutionMode;

use crate::base::Span;
use crate::base::diagnostics::Diagnostic;
use smallvec::SmallVec;

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub file_name: String,
    pub text: String,
    /// The marks of one statement are consecutive and sorted by `span.start`.
    pub marks: Vec<Mark>,
    /// In source order.
    pub statements: Vec<Statement>,
    /// For the bundler: the declarations and listed exports that stand directly in a top-level block, in text order.
    /// Their text and marks are part of the block's.
    pub members: Vec<Statement>,
    /// Licence and module comments from the top of the file, with their line ends.
    pub header: Span,
    pub references: Vec<ReferenceDirective>,
    /// Every use of a module specifier in the output.
    pub specifiers: Vec<Specifier>,
    /// False for a global script.
    pub is_module: bool,
    /// Set for a hand-written `.d.ts` that needs no change: it prints as this text, byte for byte.
    pub verbatim: Option<Span>,
    /// What the `transform` hook is asked about, in source order. Empty without a hook.
    pub doc_slots: Vec<DocSlot>,
    /// The types that were warned about, for `--fix`.
    pub gaps: Vec<Gap>,
    pub diagnostics: Vec<Diagnostic>,
}

/// A place where an annotation would settle a warning.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    pub kind: GapKind,
    /// The warning's place, in the source text: the name of what lacks a type, or for a result, of its function.
    pub name: Span,
    /// What was printed in its stead. Empty if nothing was.
    pub ty: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GapKind {
    Variable,
    /// Of a class, or assigned to `exports`, a function or a prototype.
    Property,
    Parameter,
    Result,
    /// `export default`, `export =` or `module.exports =` of an expression.
    DefaultExport,
    /// The expression after `extends`.
    Base,
    EnumMember,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// The comments above it, with their line ends. They are followed directly by a declaration's `code`.
    pub doc: Span,
    /// A range of [`Model::marks`]: those of the doc, then those of the code.
    pub marks: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Declaration(Declaration),
    /// One imported name. The printer joins neighbours into one statement.
    Import(Import),
    /// `import "./x"`
    SideEffectImport(SpecifierId),
    /// One exported name, `export default x` included. The printer joins neighbours into one statement.
    Export(Export),
    /// `export * from "./x"`, or `export * as name from "./x"`
    ExportAll {
        from: SpecifierId,
        name: Option<Span>,
        type_only: bool,
    },
    /// `export = local`
    ExportAssignment {
        local: Span,
    },
    /// `export as namespace name`
    ExportAsNamespace {
        name: Span,
    },
}

/// Overloads and merged declarations are several of these with one name.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub kind: DeclarationKind,
    /// Always an identifier, but for an ambient module (its quoted name) and `global`.
    pub name: Span,
    /// From the keyword to the closing `;` or `}`, without `export`, `default` or `declare`.
    pub code: Span,
    pub exported: Exported,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeclarationKind {
    Variable,
    Function,
    Class,
    Interface,
    TypeAlias,
    Enum,
    Namespace,
    /// `import name = other.name`
    Alias,
    /// `declare module "x" {}`. In a module it is an augmentation, and its name has a [`MarkKind::Specifier`].
    AmbientModule,
    /// `declare global {}`
    Global,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exported {
    No,
    /// Under its own name.
    Named,
    Default,
}

#[derive(Clone, Debug)]
pub struct Import {
    pub local: Span,
    pub imported: Imported,
    pub from: SpecifierId,
    pub type_only: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Imported {
    Default,
    /// The name's value, without quotes: it need not be an identifier.
    Named(Span),
    /// `import * as local from`
    Namespace,
    /// `import local = require()`
    Require,
}

/// `export { local as exported }`. Both names are values, without quotes.
#[derive(Clone, Debug)]
pub struct Export {
    /// A name of this file, or with `from`, an export of that module.
    pub local: Span,
    pub exported: Span,
    pub from: Option<SpecifierId>,
    pub type_only: bool,
}

/// An index into [`Model::specifiers`].
pub type SpecifierId = u32;

#[derive(Clone, Debug)]
pub struct Specifier {
    /// The decoded text. Change it and the output follows.
    pub value: String,
    /// The quote that the author used.
    pub quote: char,
    pub mode: ResolutionMode,
    /// ` with { type: "json" }` after an import or export, or empty.
    pub attributes: Span,
    /// Where it stands in the source text. Empty for one that link added.
    pub source: Span,
}

/// `/// <reference kind="value" />`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReferenceDirective {
    /// `path`, `types`, `lib` or `no-default-lib`.
    pub kind: &'static str,
    pub value: String,
    /// The other attributes, as written, each after a space.
    pub rest: String,
}

#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub span: Span,
    pub kind: MarkKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkKind {
    /// The name that a top-level declaration declares.
    Name,
    /// A use of a name that is declared or imported at the top of this file: the `a` of `a.b.C`.
    Reference(Meaning),
    /// The same in `export { a }` inside a namespace, where a new name needs `as a`.
    ExportedReference,
    /// A use of a name that the top-level block around it declares.
    MemberReference,
    /// A use of a name that this file does not declare.
    Global(Meaning),
    /// A name that the declaration binds inside itself: a type parameter, a parameter, a namespace's member.
    Binding,
    /// A quoted module specifier.
    Specifier(SpecifierId),
    /// `import("./x")`, with any attributes and without `typeof` or `.Name`. Its specifier's mark comes next.
    ImportType { from: SpecifierId, is_typeof: bool },
    /// A doc comment with the line end and indent after it, or the empty place for one: an index into
    /// [`Model::doc_slots`].
    Doc(u32),
    /// An empty span: what follows comes from this place in the source. From 0, and the column in UTF-16 units.
    Origin { line: u32, column: u32 },
}

/// Which of a name's declarations a use needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Type,
    Value,
    Namespace,
}

impl Model {
    pub fn str(&self, span: Span) -> &str {
        span.of(&self.text)
    }

    pub fn marks_of(&self, statement: &Statement) -> &[Mark] {
        &self.marks[statement.marks.range()]
    }

    pub fn members_of(&self, block: &Declaration) -> &[Statement] {
        let before = |position| self.members.partition_point(|member| member.doc.start < position);
        &self.members[before(block.code.start)..before(block.code.end)]
    }

    /// The modules that the output names, each once, in source order.
    pub fn distinct_specifiers(&self) -> SmallVec<[&str; 16]> {
        let mut uses: SmallVec<[(&str, u32); 16]> =
            self.specifiers.iter().map(|it| (it.value.as_str(), it.source.start)).collect();
        // The names of one import statement come together.
        uses.dedup_by_key(|&mut (value, start)| (start, value));
        uses.sort_unstable_by_key(|&(value, start)| (value.len(), value, start));
        uses.dedup_by_key(|&mut (value, _)| value);
        uses.sort_by_key(|&(_, start)| start);
        uses.iter().map(|&(value, _)| value).collect()
    }
}
