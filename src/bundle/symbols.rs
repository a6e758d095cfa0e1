//! Everything that can have a top-level name in a bundle, and each module's own names.

use super::exports::{ExportTable, Exported as Listed};
use super::resolve::Found;
use super::{Input, Link, ModuleId};
use crate::base::Span;
use crate::base::diagnostics::Problem;
use crate::base::model::{
    Declaration, DeclarationKind, Export, Exported, Import, Meaning, Model, SpecifierId, Statement, StatementKind,
};
use crate::base::names::{is_binding_name, to_binding_name};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::rc::Rc;

pub type SymbolId = usize;

pub struct Symbols<'m> {
    pub input: &'m Input<'m>,
    pub all: Vec<Symbol<'m>>,
    pub scopes: Vec<Scope<'m>>,
    /// The names that `declare global` blocks and scripts declare.
    pub declared_globals: FxHashSet<&'m str>,
    /// Those among them that go in only if something names them.
    pub private_globals: FxHashMap<&'m str, SymbolId>,
    /// The inner names of the reached declarations that end in a digit, as the names that we make up do.
    pub numbered_bindings: FxHashSet<&'m str>,
    /// The symbols that no module declares, so that each is made once.
    pub made: FxHashMap<Kind<'m>, SymbolId>,
    pub problems: Vec<(ModuleId, Problem)>,
}

/// What is worth remembering while names are resolved.
#[derive(Default)]
pub struct Followed<'m> {
    /// By the address of an import or export. `None` while it is being followed.
    pub followed: FxHashMap<*const Statement, Option<Found<'m>>>,
    pub tables: FxHashMap<ModuleId, Rc<ExportTable<'m>>>,
}

#[derive(Default)]
pub struct Scope<'m> {
    pub declared: FxHashMap<&'m str, SymbolId>,
    /// The `const A` beside an `export type A`, or the other way round, which must not be exported with it.
    pub private: FxHashMap<&'m str, SymbolId>,
    pub imported: FxHashMap<&'m str, &'m Statement>,
    /// Without what `export *` brings.
    pub exports: FxHashMap<&'m str, Source<'m>>,
    pub export_order: Vec<&'m str>,
    pub assignment: Option<&'m Statement>,
    /// What takes effect as soon as the module is loaded.
    pub effects: Vec<SymbolId>,
}

#[derive(Clone, Copy)]
pub enum Source<'m> {
    Declared(SymbolId),
    Statement(&'m Statement),
}

pub struct Symbol<'m> {
    /// The name that it gets unless something clashes.
    pub name: Cow<'m, str>,
    pub kind: Kind<'m>,
    pub meanings: Meanings,
    /// Its declarations.
    pub pieces: Vec<Piece<'m>>,
    /// An import or export of the same name, which gives it another meaning: `type A` beside `export { A } from`.
    pub namesake: Option<Located<'m>>,
    /// The doc of a module's `export * as`.
    pub doc: Option<Located<'m>>,
    /// `None` until it is reached.
    pub uses: Option<Vec<SymbolId>>,
    /// What a module exports, or what the namesake stands for.
    pub listed: Vec<Listed<'m>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind<'m> {
    Declared,
    /// A module as a whole, written as a namespace.
    Module(ModuleId),
    /// What `import * as` makes of CommonJS: its exports, and itself as `default`.
    Imported(ModuleId),
    External(External<'m>),
    /// A named import from an `export =`. It is a property, unless a namespace declares it.
    Member {
        owner: SymbolId,
        name: &'m str,
        is_property: bool,
    },
    /// An export that a specifier's module does not have.
    Missing {
        module: ModuleId,
        from: SpecifierId,
        name: &'m str,
    },
    /// A name that comes through a [`Link::Broken`].
    Lost(&'m str),
    /// `declare global`, or the augmentation of an external module.
    Block,
    /// What is added to a package's export through a bundled module that passes it on.
    Augmentation(External<'m>),
    /// The declarations of a script, which are global.
    Script,
    /// A script's `declare module`, which would turn into an augmentation if it moved into a module.
    AmbientModule,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct External<'m> {
    pub specifier: &'m str,
    pub attributes: &'m str,
    pub form: ImportForm<'m>,
    /// It has a `@ts-ignore`, since the package is optional.
    pub is_ignored: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum ImportForm<'m> {
    Named(&'m str),
    Namespace,
    Require,
}

#[derive(Clone, Copy)]
pub struct Located<'m> {
    pub module: ModuleId,
    pub statement: &'m Statement,
}

pub struct Piece<'m> {
    pub place: Located<'m>,
    pub declaration: &'m Declaration,
    /// The module that it augments, whose exports it sees.
    pub augments: Option<ModuleId>,
    /// It is a member of a block that is not written.
    pub is_indented: bool,
    /// In text order.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Copy)]
pub struct Edit {
    pub span: Span,
    pub kind: EditKind,
}

#[derive(Clone, Copy)]
pub enum EditKind {
    Use {
        symbol: SymbolId,
        /// Here an inner name hides the symbol's own.
        is_hidden: bool,
    },
    /// In a namespace's export list, where only a plain name can stand.
    Listed {
        symbol: SymbolId,
        is_hidden: bool,
        needs_as: bool,
    },
    /// `owner.default`, for which no alias can stand.
    DefaultOf(SymbolId),
    /// The name in a [`Kind::Augmentation`], which is the package's.
    Augmented(SymbolId),
    Global(Meaning),
    Specifier(SpecifierId),
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub struct Meanings: u8 {
        const TYPE = 1;
        const VALUE = 2;
        const NAMESPACE = 4;
    }
}

impl From<Meaning> for Meanings {
    fn from(meaning: Meaning) -> Self {
        match meaning {
            Meaning::Type => Meanings::TYPE,
            Meaning::Value => Meanings::VALUE,
            Meaning::Namespace => Meanings::NAMESPACE,
        }
    }
}

impl Symbol<'_> {
    pub fn has(&self, kind: DeclarationKind) -> bool {
        self.pieces.iter().any(|piece| piece.declaration.kind == kind)
    }
}

impl<'m> Symbols<'m> {
    pub fn new(input: &'m Input<'m>) -> Self {
        let (scopes, declared_globals, private_globals, numbered_bindings, made, problems) = Default::default();
        let all = Vec::with_capacity(input.modules.iter().map(|module| module.model.statements.len()).sum());
        let mut symbols =
            Symbols { input, all, scopes, declared_globals, private_globals, numbered_bindings, made, problems };
        for module in 0..input.modules.len() {
            let scope = symbols.scope(module);
            symbols.scopes.push(scope);
        }
        symbols
    }

    pub fn model(&self, module: ModuleId) -> &'m Model {
        self.input.modules[module].model
    }

    pub fn link(&self, module: ModuleId, specifier: SpecifierId) -> &'m Link {
        &self.input.modules[module].links[specifier as usize]
    }

    pub fn external(&self, place: Located<'m>, from: SpecifierId, form: ImportForm<'m>) -> Option<External<'m>> {
        let model = self.model(place.module);
        let Link::External { specifier, .. } = self.link(place.module, from) else { return None };
        let attributes = model.str(model.specifiers[from as usize].attributes);
        let is_ignored =
            ["@ts-ignore", "@ts-expect-error"].iter().any(|it| model.str(place.statement.doc).contains(it));
        Some(External { specifier, attributes, form, is_ignored })
    }

    /// What the namespaces of a symbol declare and list.
    pub fn members(&self, owner: SymbolId) -> impl Iterator<Item = (&'m str, Located<'m>)> {
        let blocks = self.all[owner].pieces.iter().filter(|piece| piece.declaration.kind == DeclarationKind::Namespace);
        blocks.flat_map(|piece| {
            let (module, model) = (piece.place.module, self.model(piece.place.module));
            let members = model.members_of(piece.declaration).iter();
            members.map(move |statement| (member_name(model, statement), Located { module, statement }))
        })
    }

    pub fn add(&mut self, name: &'m str, kind: Kind<'m>) -> SymbolId {
        let name = match kind {
            Kind::External(External { form: ImportForm::Named(own), .. })
                if self.input.is_report && own != "default" =>
            {
                own
            }
            _ => name,
        };
        let name = if is_binding_name(name) { name.into() } else { to_binding_name(name).into() };
        let meanings = match kind {
            Kind::Module(_) | Kind::Imported(_) => Meanings::VALUE | Meanings::NAMESPACE,
            Kind::External(_) | Kind::Member { .. } | Kind::Missing { .. } | Kind::Lost(_) => Meanings::all(),
            _ => Meanings::empty(),
        };
        let (pieces, listed) = Default::default();
        self.all.push(Symbol { name, kind, meanings, pieces, namesake: None, doc: None, uses: None, listed });
        self.all.len() - 1
    }

    /// The one symbol of this kind. The first caller names it.
    pub fn make(&mut self, name: &'m str, kind: Kind<'m>) -> SymbolId {
        if let Some(&symbol) = self.made.get(&kind) {
            return symbol;
        }
        let symbol = self.add(name, kind);
        self.made.insert(kind, symbol);
        symbol
    }

    pub fn add_piece(&mut self, symbol: SymbolId, place: Located<'m>, augments: Option<ModuleId>) {
        let StatementKind::Declaration(declaration) = &place.statement.kind else { return };
        let meanings = meanings_of(self.model(place.module), declaration);
        let symbol = &mut self.all[symbol];
        symbol.meanings |= meanings;
        // Most symbols have one piece, and a vector would start with room for four.
        symbol.pieces.reserve_exact(usize::from(symbol.pieces.is_empty()));
        symbol.pieces.push(Piece { place, declaration, augments, is_indented: augments.is_some(), edits: Vec::new() });
    }

    fn scope(&mut self, module: ModuleId) -> Scope<'m> {
        let (model, mut scope) = (self.model(module), Scope::default());
        let partly_exported = partly_exported(model);
        scope.declared.reserve(model.statements.len());
        scope.exports.reserve(model.statements.len());
        for statement in &model.statements {
            let place = Located { module, statement };
            match &statement.kind {
                StatementKind::Declaration(Declaration { name, exported: Exported::No, kind, .. })
                    if *kind != DeclarationKind::Global && partly_exported.contains(model.str(*name)) =>
                {
                    let name = model.str(*name);
                    let symbol = *scope.private.entry(name).or_insert_with(|| self.add(name, Kind::Declared));
                    self.add_piece(symbol, place, None);
                }
                StatementKind::Declaration(declaration) => self.declare(&mut scope, place, declaration),
                StatementKind::Import(import) => _ = scope.imported.insert(model.str(import.local), statement),
                StatementKind::ExportAssignment { .. } => scope.assignment = Some(statement),
                _ => {}
            }
        }
        for statement in &model.statements {
            let (StatementKind::Export(Export { exported: name, .. })
            | StatementKind::ExportAll { name: Some(name), .. }
            | StatementKind::Import(Import { local: name, .. })) = statement.kind
            else {
                continue;
            };
            let (name, place) = (model.str(name), Some(Located { module, statement }));
            if matches!(statement.kind, StatementKind::Import(_)) {
                scope.declared.get(name).into_iter().for_each(|&symbol| self.all[symbol].namesake = place);
            } else if let Some(&Source::Declared(symbol)) = scope.exports.get(name) {
                self.all[symbol].namesake = self.all[symbol].namesake.or(place);
            } else {
                scope.export(name, Source::Statement(statement));
            }
        }
        scope
    }

    fn declare(&mut self, scope: &mut Scope<'m>, place: Located<'m>, declaration: &'m Declaration) {
        let model = self.model(place.module);
        let name = model.str(declaration.name);
        let kind = match declaration.kind {
            DeclarationKind::AmbientModule if !model.is_module => Kind::AmbientModule,
            DeclarationKind::AmbientModule if self.augments_path(place) => return,
            DeclarationKind::AmbientModule => Kind::Block,
            DeclarationKind::Global => {
                self.declared_globals.extend(model.members_of(declaration).iter().map(|it| member_name(model, it)));
                Kind::Block
            }
            _ if !model.is_module => {
                self.declared_globals.insert(name);
                Kind::Script
            }
            _ => Kind::Declared,
        };
        if self.withholds(place, declaration, kind) {
            return;
        }
        let symbol = match (kind, scope.effects.iter().find(|&&it| self.all[it].kind == Kind::Script)) {
            (Kind::Declared, _) => *scope.declared.entry(name).or_insert_with(|| self.add(name, kind)),
            (Kind::Script, Some(&script)) => script,
            _ => {
                scope.effects.push(self.add("_", kind));
                self.all.len() - 1
            }
        };
        self.add_piece(symbol, place, None);
        match declaration.exported {
            Exported::No => {}
            Exported::Named => scope.export(name, Source::Declared(symbol)),
            Exported::Default => scope.export("default", Source::Declared(symbol)),
        }
    }
}

impl<'m> Scope<'m> {
    pub fn export(&mut self, name: &'m str, source: Source<'m>) {
        self.exports.entry(name).or_insert_with(|| {
            self.export_order.push(name);
            source
        });
    }
}

/// The names that have one declaration with `export` and one without.
fn partly_exported(model: &Model) -> FxHashSet<&str> {
    let names = |wanted: Exported| {
        model.statements.iter().filter_map(move |statement| match statement.kind {
            StatementKind::Declaration(Declaration { name, exported, .. }) if exported == wanted => {
                Some(model.str(name))
            }
            _ => None,
        })
    };
    let private: FxHashSet<&str> = names(Exported::No).collect();
    names(Exported::Named).filter(|name| private.contains(name)).collect()
}

/// `member` is one of [`Model::members`].
pub fn member_name<'m>(model: &'m Model, member: &Statement) -> &'m str {
    match &member.kind {
        StatementKind::Declaration(declaration) => model.str(declaration.name),
        StatementKind::Export(export) => model.str(export.exported),
        _ => "",
    }
}

fn meanings_of(model: &Model, declaration: &Declaration) -> Meanings {
    let is_type = |member: &Statement| {
        use DeclarationKind::{Interface, TypeAlias};
        matches!(&member.kind, StatementKind::Declaration(Declaration { kind: Interface | TypeAlias, .. }))
    };
    match declaration.kind {
        DeclarationKind::Variable | DeclarationKind::Function => Meanings::VALUE,
        DeclarationKind::Class => Meanings::VALUE | Meanings::TYPE,
        DeclarationKind::Interface | DeclarationKind::TypeAlias => Meanings::TYPE,
        DeclarationKind::Namespace if matches!(model.members_of(declaration), members @ [_, ..] if members.iter().all(is_type)) => {
            Meanings::NAMESPACE
        }
        DeclarationKind::Namespace => Meanings::NAMESPACE | Meanings::VALUE,
        DeclarationKind::Enum | DeclarationKind::Alias => Meanings::all(),
        DeclarationKind::AmbientModule | DeclarationKind::Global => Meanings::empty(),
    }
}
