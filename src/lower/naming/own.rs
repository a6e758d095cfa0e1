//! Declarations that the source lacks, for a type that has no name here and that its structure cannot stand for: it
//! holds itself, it distributes over its argument, or it is an enum or a symbol.
//!
//! A generic type is declared once, as it was before instantiation, so its meaning stays the same.

use super::{Path, Start, has_outer_params};
use crate::base::model::{DeclarationKind, Exported, Import, Imported, ResolutionMode, StatementKind};
use crate::base::names::{is_identifier_part, to_binding_name};
use crate::base::{Meaning, Stuck};
use crate::bind::{Origin, Symbol};
use crate::lower::comments::Subject;
use crate::lower::gaps::Blame;
use crate::lower::output::Level;
use crate::lower::questions::Generic;
use crate::lower::{Heading, Lowerer};
use crate::syntax::types::ModuleRef;
use crate::types::{Kind, Type};
use rustc_hash::FxHashMap;

/// A type that is nested this often in other instantiations of itself is taken to go on for ever.
const DEEPEST_NESTING: usize = 5;

/// What all the instantiations of one type have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Family<'a> {
    Alias(*const Symbol<'a>),
    /// The address of what they are made from.
    Structure(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Structure(Family<'a>),
    Name(Family<'a>),
    Symbol(*const Symbol<'a>),
    Import(&'a str, Option<&'a str>),
}

#[derive(Clone, Copy)]
enum Form<'a> {
    /// `type A<T> = …`
    Structure(Generic<'a>),
    Interface(Generic<'a>),
    /// A copy of another file's `@internal` type, which is used as the author wrote it, defaults and all.
    Internal(Generic<'a>, bool),
    /// It merges with the interface of its name, and has the members that no interface can have.
    Class(Generic<'a>),
    /// A second name for a top-level one that a namespace's member hides.
    Name(Generic<'a>),
    Enum(&'a Symbol<'a>),
    UniqueSymbol,
    Import(ModuleRef<'a>, Option<&'a str>),
}

#[derive(Clone, Copy)]
struct Own<'a> {
    name: &'a str,
    form: Form<'a>,
    /// What first needed it.
    blame: Blame<'a>,
    is_written: bool,
}

#[derive(Default)]
pub struct OwnDeclarations<'a> {
    list: Vec<Own<'a>>,
    places: FxHashMap<Key<'a>, usize>,
    /// Places in `list`, once for each use.
    pub wanted: Vec<usize>,
    /// The types whose structure is being written.
    open: Vec<(Family<'a>, Type<'a>)>,
}

impl<'a> Family<'a> {
    /// By its alias, if that can be declared at the top of a file.
    pub fn of(ty: Type<'a>) -> Self {
        match ty.alias.filter(|alias| !has_outer_params(alias.symbol)) {
            Some(alias) => Family::Alias(alias.symbol),
            None => Family::of_structure(ty),
        }
    }

    pub fn of_structure(ty: Type<'a>) -> Self {
        let generic = match ty.kind {
            Kind::Conditional(it) => return Family::Structure(std::ptr::from_ref(it.root).addr()),
            Kind::Reference(it) if it.deferred.is_none() && it.target.symbol().is_some() => {
                return Family::Structure(std::ptr::from_ref(it.target).addr());
            }
            Kind::Reference(it) => it.instance_of,
            Kind::Anonymous(it) => it.instance_of,
            Kind::Mapped(it) => it.instance_of,
            _ => None,
        };
        Family::Structure(std::ptr::from_ref(generic.map_or(ty, |(generic, _)| generic).data()).addr())
    }
}

impl<'a> Lowerer<'_, 'a> {
    /// Writes a type's structure with `write`, unless it turns out to hold itself.
    pub(in crate::lower) fn once(&mut self, ty: Type<'a>, level: Level, write: impl FnOnce(&mut Self)) {
        let family = Family::of(ty);
        let is_declared = |this: &Self| this.own.places.contains_key(&Key::Structure(family));
        let mut relatives = self.own.open.iter().filter(|(open, _)| *open == family);
        if is_declared(self)
            || relatives.clone().any(|(_, open)| *open == ty)
            || relatives.nth(DEEPEST_NESTING).is_some()
        {
            return self.own_type(ty, family, level);
        }
        let checkpoint = self.checkpoint();
        self.own.open.push((family, ty));
        write(self);
        self.own.open.pop();
        if is_declared(self) {
            self.roll_back(checkpoint);
            self.own_type(ty, family, level);
        }
    }

    /// `Name<Arguments>`, for a declaration of our own with the type's structure.
    pub(in crate::lower) fn own_type(&mut self, ty: Type<'a>, family: Family<'a>, level: Level) {
        let is_instance = ty.reference().is_some_and(|it| it.deferred.is_none() && it.target.symbol().is_some());
        let is_interface = is_instance && matches!(family, Family::Structure(_));
        self.own_reference(
            ty,
            family,
            level,
            Key::Structure(family),
            if is_interface { Form::Interface } else { Form::Structure },
        );
    }

    /// `false`, with nothing written, unless the symbol has a name at the top of the file that is hidden here.
    pub(in crate::lower) fn hidden_type(&mut self, ty: Type<'a>, symbol: &'a Symbol<'a>, meaning: Meaning) -> bool {
        if self.here.scope.parent.is_none() {
            return false;
        }
        let scope = std::mem::replace(&mut self.here.scope, self.file.scope());
        let has_name = self.path_to(symbol, meaning).is_some();
        self.here.scope = scope;
        if has_name {
            let family = Family::of(ty);
            self.own_reference(ty, family, Level::Any, Key::Name(family), Form::Name);
        }
        has_name
    }

    fn own_reference(
        &mut self,
        ty: Type<'a>,
        family: Family<'a>,
        level: Level,
        key: Key<'a>,
        form: fn(Generic<'a>) -> Form<'a>,
    ) {
        let (generic, arguments) = match self.ask().generic_form(ty, matches!(family, Family::Alias(_))) {
            Ok(found) => found,
            Err(stuck) => return self.give_up(None, stuck, level),
        };
        let wanted = match source_name(ty).filter(|name| !name.is_empty()) {
            Some(name) => name.to_owned(),
            None => format!("{}_type", self.here.blame.name.text),
        };
        let path = self.want(key, &wanted, form(generic));
        self.path(&path, Meaning::Type);
        self.type_arguments(&arguments, |this, argument| match argument.param() {
            // It stands around the type's source and not around this use, so the type does not depend on it.
            Some(param) if param.this_of.is_none() && this.reach_type_param(param.name, Some(argument)).is_none() => {
                this.push("any")
            }
            _ => this.ty(argument, Level::Any),
        });
    }

    /// A copy of an enum. TypeScript takes two of one name with the same members for each other.
    pub(in crate::lower) fn own_enum(&mut self, symbol: &'a Symbol<'a>) -> Path<'a> {
        self.want(Key::Symbol(symbol), symbol.name, Form::Enum(symbol))
    }

    /// A copy of a type that `stripInternal` takes out of its own file.
    pub(super) fn own_internal(&mut self, symbol: &'a Symbol<'a>) -> Path<'a> {
        if symbol.member_list().any(is_enum_member) {
            return self.own_enum(symbol);
        }
        let ty = self.ask().declared_type(symbol);
        let target = ty.reference().map(|it| it.target).filter(|it| it.symbol().is_some_and(|own| own.is(symbol)));
        let params = target.map_or_else(|| self.ask().alias_params(symbol), |target| target.params);
        self.want(Key::Symbol(symbol), symbol.name, Form::Internal(Generic { ty, params }, target.is_some()))
    }

    /// A stand-in for a symbol that no consumer can name either.
    pub(in crate::lower) fn own_unique_symbol(&mut self, ty: Type<'a>, name: &str) -> Path<'a> {
        self.want(Key::Structure(Family::of_structure(ty)), name, Form::UniqueSymbol)
    }

    /// The same path from a name, where `import()` cannot stand.
    pub(in crate::lower) fn as_expression(&mut self, path: Path<'a>) -> Path<'a> {
        let Start::Import(module) = path.start else { return path };
        // Only `import a = require(…)` is sure to find a package's entry for CommonJS.
        let named = path.names.split_first().filter(|_| module.mode() != ResolutionMode::Require);
        let (first, rest) = named.map_or((None, &path.names[..]), |(&first, rest)| (Some(first), rest));
        let start =
            self.want(Key::Import(module.value, first), first.unwrap_or(module.value), Form::Import(module, first));
        Path { names: rest.into(), ..start }
    }

    fn want(&mut self, key: Key<'a>, wanted: &str, form: Form<'a>) -> Path<'a> {
        if !self.own.places.contains_key(&key) {
            let mut name = self.fresh_name(self.arena.alloc_str(&to_binding_name(wanted)), true);
            // A name that JSDoc uses and nothing declares may be a global of the consumer's.
            let is_enum = matches!(form, Form::Enum(_));
            let mut refused = Vec::new();
            while self.names.lookup(self.here.scope, name, Meaning::Type).is_some()
                || (!is_enum && self.is_in_comments(name))
            {
                refused.push(name);
                name = self.fresh_name(name, true);
            }
            refused.into_iter().for_each(|name| _ = self.generated.remove(name));
            self.own.places.insert(key, self.own.list.len());
            self.own.list.push(Own { name, form, blame: self.here.blame, is_written: false });
        }
        let place = self.own.places[&key];
        self.own.wanted.push(place);
        Path::new(Start::Own(self.own.list[place].name))
    }

    fn is_in_comments(&self, name: &str) -> bool {
        let text = self.file.text;
        let is_word = |at: usize| {
            !text[..at].ends_with(is_identifier_part) && !text[at + name.len()..].starts_with(is_identifier_part)
        };
        self.file.is_js()
            && text.match_indices(name).any(|(at, _)| is_word(at) && self.file.parsed.comments.cover(at as u32))
    }

    /// Writes one of those that are wanted. `false` if there is none.
    pub(in crate::lower) fn write_own_declaration(&mut self) -> bool {
        let Some(place) = self.own.wanted.pop() else { return false };
        if std::mem::replace(&mut self.own.list[place].is_written, true) {
            return true;
        }
        let Own { name, form, blame, .. } = self.own.list[place];
        if let Form::Interface(generic) = form
            && self.has_class_members(generic.ty)
        {
            self.own.wanted.push(self.own.list.len());
            self.own.list.push(Own { name, form: Form::Class(generic), blame, is_written: false });
        }
        let (kind, keyword) = match form {
            Form::Structure(_) | Form::Name(_) | Form::Internal(_, false) => (DeclarationKind::TypeAlias, "type "),
            Form::Interface(_) | Form::Internal(_, true) => (DeclarationKind::Interface, "interface "),
            Form::Class(_) => (DeclarationKind::Class, "abstract class "),
            Form::Enum(_) => (DeclarationKind::Enum, "enum "),
            Form::UniqueSymbol => (DeclarationKind::Variable, "const "),
            Form::Import(module, imported) => {
                self.own_import(name, &module, imported);
                return true;
            }
        };
        let head = Heading { kind, keyword, name, exported: Exported::No, position: blame.name.span.end };
        self.refuel();
        self.declaration(head, Subject::default(), |this| {
            let outer = std::mem::replace(&mut this.here.blame, blame);
            this.here.type_start = this.model.text.len();
            let checkpoint = this.checkpoint();
            this.binding(|this| this.own_body(form));
            if this.stuck == Some(Stuck::TooLarge) {
                this.roll_back(checkpoint);
                this.binding(|this| this.own_stub(form));
                this.note_stuck(Stuck::TooLarge);
            }
            if let Some(stuck) = this.stuck.take() {
                this.warn(blame, stuck, this.span_from((this.here.type_start - name.len() - keyword.len()) as u32));
            }
            this.here.blame = outer;
        });
        true
    }

    fn own_import(&mut self, name: &'a str, module: &ModuleRef<'a>, imported: Option<&'a str>) {
        let imported = match imported {
            Some("default") => Imported::Default,
            Some(name) => Imported::Named(self.stored(name)),
            None => Imported::Require,
        };
        let from = self.statement_specifier(&ModuleRef { attributes: "", ..*module });
        let import = Import { local: self.stored(name), imported, from, type_only: false };
        self.documented_statement(StatementKind::Import(import), Origin::default(), 0);
    }

    fn own_body(&mut self, form: Form<'a>) {
        match form {
            Form::Structure(generic) | Form::Name(generic) => {
                self.inferred_type_params(generic.params, false);
                self.push(" = ");
                if matches!(form, Form::Name(_)) {
                    self.ty(generic.ty, Level::Any);
                } else {
                    self.structure(generic.ty, Level::Any);
                }
                self.push(";");
            }
            Form::Interface(generic) => {
                self.inferred_type_params(generic.params, false);
                self.interface_body(generic.ty);
            }
            Form::Internal(generic, is_interface) => {
                self.inferred_type_params(generic.params, true);
                if is_interface {
                    return self.interface_body(generic.ty);
                }
                self.push(" = ");
                self.structure(generic.ty, Level::Any);
                self.push(";");
            }
            Form::Class(generic) => {
                self.inferred_type_params(generic.params, false);
                self.class_body(generic.ty);
            }
            Form::Enum(symbol) => self.enum_body(symbol),
            Form::UniqueSymbol => self.push(": unique symbol;"),
            Form::Import(..) => {}
        }
    }

    /// What stands for a body that is too large.
    fn own_stub(&mut self, form: Form<'a>) {
        let (Form::Structure(generic)
        | Form::Name(generic)
        | Form::Interface(generic)
        | Form::Class(generic)
        | Form::Internal(generic, _)) = form
        else {
            return self.push(" {}");
        };
        let indexes: Vec<usize> = (0..generic.params.len()).collect();
        self.type_arguments(&indexes, |this, index| this.push(&format!("T{index}")));
        self.push(match form {
            Form::Class(_) => " {}",
            Form::Interface(_) | Form::Internal(_, true) => " { [key: string]: any; }",
            _ => " = any;",
        });
    }

    fn enum_body(&mut self, symbol: &'a Symbol<'a>) {
        self.push(" ");
        self.block(|this| {
            for &(name, member) in this.names.members(symbol).list.iter().filter(|(_, it)| is_enum_member(it)) {
                this.new_line();
                let origin = member.declarations().next().map(|it| it.origin()).unwrap_or_default();
                this.document(Subject::new("enumMember", name, origin));
                this.text_key(name);
                match this.ask().enum_value(member) {
                    Ok(value) => value.into_iter().for_each(|value| this.enum_initializer(value)),
                    Err(stuck) => this.note_stuck(stuck),
                }
                this.push(",");
            }
        });
    }
}

pub(super) fn is_enum_member(symbol: &Symbol) -> bool {
    symbol.declarations().any(|it| matches!(it.kind, crate::bind::DeclarationKind::EnumMember(..)))
}

/// The name that a type has where it is declared.
fn source_name<'a>(ty: Type<'a>) -> Option<&'a str> {
    let symbol = match ty.kind {
        _ if ty.alias.is_some() => ty.alias?.symbol,
        Kind::Reference(reference) => reference.target.symbol().filter(|_| reference.deferred.is_none())?,
        Kind::Conditional(conditional) => conditional.root.alias?.symbol,
        Kind::Union(union) => union.enumeration?,
        _ => return None,
    };
    Some(symbol.name)
}
