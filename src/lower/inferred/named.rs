//! Types that have a name: aliases, instances, enums, symbols, values, and what is not seen.

use crate::base::names::{is_identifier_name, write_string};
use crate::base::{Meaning, Stuck};
use crate::bind::{DeclarationKind, Symbol};
use crate::lower::Lowerer;
use crate::lower::naming::{Family, Path, Start, leading};
use crate::lower::output::Level;
use crate::syntax::ast::{StmtKind, VariableKind};
use crate::types::{External, ExternalRoot, Kind, Reference, Source, Type, UniqueSymbol};

/// The enum that a symbol is a member of.
pub(super) fn enum_of_member<'a>(symbol: &'a Symbol<'a>) -> Option<&'a Symbol<'a>> {
    symbol.parent.filter(|_| symbol.declarations().any(|it| matches!(it.kind, DeclarationKind::EnumMember(..))))
}

impl<'a> Lowerer<'_, 'a> {
    /// Nobody wrote this use, so it must not bring back what `stripInternal` takes out.
    pub(in crate::lower) fn inferred_path(&mut self, symbol: &'a Symbol<'a>, meaning: Meaning) -> Option<Path<'a>> {
        let is_stripped = symbol.class().is_none() && symbol.declarations().any(|it| self.is_stripped(it.origin()));
        if is_stripped { None } else { self.path_to(symbol, meaning) }
    }

    pub(super) fn has_name(&mut self, ty: Type<'a>) -> bool {
        let symbol = ty.alias.map(|alias| alias.symbol).or_else(|| ty.reference()?.target.symbol());
        symbol.is_some_and(|symbol| self.inferred_path(symbol, Meaning::Type).is_some())
    }

    /// `false`, with nothing written, if it has no alias that is in reach.
    pub(super) fn by_alias(&mut self, ty: Type<'a>) -> bool {
        let Some(alias) = ty.alias else { return false };
        let Some(path) = self.inferred_path(alias.symbol, Meaning::Type) else {
            self.warn_if_unreleased(alias.symbol, Meaning::Type);
            return false;
        };
        self.path(&path, Meaning::Type);
        self.inferred_arguments(self.ask().without_defaults(self.ask().alias_params(alias.symbol), alias.arguments));
        true
    }

    /// As [`Lowerer::by_alias`], for an instance and for the type of a value.
    pub(super) fn by_name(&mut self, ty: Type<'a>, level: Level) -> bool {
        match ty.kind {
            Kind::Reference(reference) => self.ask().array_kind(ty).is_none() && self.named_instance(ty, reference),
            Kind::Anonymous(_) => self.by_value(ty, level) || self.by_component(ty, ty, level),
            Kind::Intersection(&[.., last]) => self.by_component(ty, last, level),
            _ => false,
        }
    }

    /// `Name<Arguments>`
    pub(super) fn named_instance(&mut self, ty: Type<'a>, reference: &'a Reference<'a>) -> bool {
        let Some(symbol) = reference.target.symbol() else { return false };
        let Some(path) = self.path_to(symbol, Meaning::Type) else {
            self.warn_if_unreleased(symbol, Meaning::Type);
            return ty.alias.is_none() && self.hidden_type(ty, symbol, Meaning::Type);
        };
        let Ok(arguments) = self.ask().arguments(ty) else { return false };
        let (target, count) = (reference.target, reference.target.params.len().min(arguments.len()));
        let arguments = &arguments[target.outer_count.min(count)..count];
        self.path(&path, Meaning::Type);
        self.inferred_arguments(self.ask().without_defaults(&target.params[target.outer_count..], arguments));
        true
    }

    /// An instance of a class or an interface, where no alias names it.
    pub(super) fn instance(&mut self, ty: Type<'a>, reference: &'a Reference<'a>, level: Level) {
        if self.named_instance(ty, reference)
            || (self.is_nominal(ty) && self.through_export(ty, reference.target.symbol(), level))
        {
            return;
        }
        // With its base named, it need not repeat what it inherits.
        if self.has_class_members(ty)
            || self.ask().bases(reference.target).is_ok_and(|bases| bases.iter().any(|&base| self.has_name(base)))
        {
            return self.own_type(ty, Family::of_structure(ty), level);
        }
        self.object(ty, level);
    }

    /// `typeof name`
    fn by_value(&mut self, ty: Type<'a>, level: Level) -> bool {
        let Some(path) = self.value_path(ty) else {
            let Some(Source::Value(symbol)) = ty.anonymous().map(|it| it.source) else { return false };
            if symbol.class().is_some() {
                self.warn_if_unreleased(symbol, Meaning::Value);
            }
            return symbol.class().is_some() && self.hidden_type(ty, symbol, Meaning::Value);
        };
        self.type_query(&path, level);
        true
    }

    /// `typeof Button`, for the default export of the translated file in which `part` of the type is written. Its
    /// structure would be pages of a framework's internals.
    fn by_component(&mut self, ty: Type<'a>, part: Type<'a>, level: Level) -> bool {
        let Some(Source::Node(_, env)) = part.anonymous().map(|it| it.source) else { return false };
        let file = env.scope.file;
        if !file.parsed.language.is_translated || file.is(self.file) {
            return false;
        }
        let component = self.names.follow_path(file.module(), &["default"], Meaning::Value).symbol();
        let path = component.filter(|&it| self.ask().value(it) == ty).and_then(|it| self.path_to(it, Meaning::Value));
        path.inspect(|path| self.type_query(path, level)).is_some()
    }

    fn type_query(&mut self, path: &Path<'a>, level: Level) {
        self.parenthesized(level == Level::Postfix, |this| {
            this.push("typeof ");
            this.path(path, Meaning::Value);
        });
    }

    /// The name of the value that has this type and no other.
    pub(in crate::lower) fn value_path(&mut self, ty: Type<'a>) -> Option<Path<'a>> {
        let symbol = match ty.kind {
            Kind::External(external) if external.is_typeof && external.arguments.is_empty() => {
                return self.external_root(external)?.then(external.path);
            }
            Kind::UniqueSymbol(unique) if unique.is_well_known => {
                return Path::new(Start::Global("Symbol")).then(&[unique.name]);
            }
            Kind::UniqueSymbol(unique) => return self.path_to(unique.owner?, Meaning::Value),
            Kind::Literal(literal) => return self.path_to(literal.member?, Meaning::Value),
            Kind::ComputedEnum(symbol) => return self.path_to(symbol, Meaning::Value),
            Kind::Anonymous(anonymous) if anonymous.instance_of.is_none() => match anonymous.source {
                Source::GlobalThis => return Some(Path::new(Start::Global("globalThis"))),
                Source::Value(symbol) => symbol,
                Source::Signatures(_) | Source::Built(..) => self.constant_of(ty, anonymous.source)?,
                Source::Node(..) | Source::ReverseMapped(_) => return None,
            },
            _ => return None,
        };
        // Its members say as much as its name, so that is not worth the renaming of a parameter.
        let is_shadowed = symbol.class().is_none() && self.is_shadowed(symbol.name, Meaning::Value);
        if is_shadowed { None } else { self.inferred_path(symbol, Meaning::Value) }
    }

    /// The top-level constant that is set to an object or a function. Its name keeps its docs, and the output small.
    fn constant_of(&mut self, ty: Type<'a>, source: Source<'a>) -> Option<&'a Symbol<'a>> {
        let (file, at) = match source {
            Source::Built(shape, _) => shape.properties.last().and_then(|it| Some((it.origin.file?, it.origin.at)))?,
            _ => source.function().and_then(|scope| Some((scope.file, scope.context()?.function.span.start)))?,
        };
        let statements = file.parsed.statements;
        let statement = statements.get(statements.partition_point(|it| it.span.end <= at))?;
        let StmtKind::Variables(VariableKind::Const, variables) = statement.kind else { return None };
        let variable = variables.iter().find(|it| it.value.is_some_and(|value| value.span.contains(at)))?;
        let symbol = file.scope().symbol(variable.pattern.name()?.text, Meaning::Value)?;
        let is_being_declared = self.here.value.is_some_and(|(own, start)| own.is(symbol) && start == self.position());
        (!is_being_declared && self.ask().value(symbol) == ty).then_some(symbol)
    }

    /// An enum or one of its members.
    pub(super) fn enum_type(&mut self, ty: Type<'a>, symbol: &'a Symbol<'a>, level: Level) {
        let owner = self.names.canonical(enum_of_member(symbol).unwrap_or(symbol));
        self.warn_if_unreleased(symbol, Meaning::Type);
        // The nearest type to a member that is left out is its enum.
        let is_whole = enum_of_member(symbol).is_none()
            || self.ask().declared_type(owner) == self.ask().regular(ty)
            || self.is_unreleased(symbol, None);
        let path = match self.path_to(owner, if is_whole { Meaning::Type } else { Meaning::Namespace }) {
            Some(path) => path,
            None if self.hidden_type(ty, owner, Meaning::Type) => return,
            None => self.own_enum(owner),
        };
        if is_whole {
            return self.path(&path, Meaning::Type);
        }
        match path.clone().then(&[symbol.name]) {
            Some(member) => self.path(&member, Meaning::Type),
            None => self.query_with_keys(&path, &[symbol.name], level),
        }
    }

    /// `(typeof a)["b-c"]`
    fn query_with_keys(&mut self, path: &Path<'a>, keys: &[&str], level: Level) {
        self.type_query(path, if keys.is_empty() { level } else { Level::Postfix });
        for key in keys {
            self.push("[");
            write_string(&mut self.model.text, key, '"');
            self.push("]");
        }
    }

    pub(super) fn unique_symbol(&mut self, ty: Type<'a>, unique: &'a UniqueSymbol<'a>, level: Level) {
        if let Some(path) = self.value_path(ty) {
            return self.type_query(&path, level);
        }
        if self.through_export(ty, unique.owner, level) {
            return;
        }
        // One that a function makes is another on each call, so `symbol` is all that can be said.
        if unique.owner.is_none_or(|owner| owner.scope.parent.is_none() || owner.parent.is_some()) {
            self.note_stuck(Stuck::Unnameable);
        }
        self.push("symbol");
    }

    fn external_root(&mut self, external: &External<'a>) -> Option<Path<'a>> {
        let meaning = if external.is_typeof { Meaning::Value } else { Meaning::Type };
        match external.root {
            ExternalRoot::Symbol(symbol) => {
                self.path_to(symbol, if external.path.is_empty() { meaning } else { leading(meaning) })
            }
            ExternalRoot::Global(name) => Some(Path::new(Start::Global(name))),
            ExternalRoot::Module(module, file) => self.module_path(module, file),
        }
    }

    pub(super) fn external(&mut self, external: &'a External<'a>, level: Level) {
        let (names, keys) =
            external.path.split_at(external.path.iter().take_while(|it| is_identifier_name(it)).count());
        let Some(path) = self.external_root(external).and_then(|root| root.then(names)) else {
            return self.give_up(None, Stuck::Unnameable, level);
        };
        if !keys.is_empty() {
            return self.query_with_keys(&path, keys, level);
        }
        self.parenthesized(external.is_typeof && level == Level::Postfix, |this| {
            this.push(if external.is_typeof { "typeof " } else { "" });
            this.path(&path, if external.is_typeof { Meaning::Value } else { Meaning::Type });
            this.inferred_arguments(external.arguments);
        });
    }
}
