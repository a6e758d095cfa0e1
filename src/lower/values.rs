//! A value as a declaration: a class, a function, a variable, or a namespace of what is assigned to it.

use super::comments::Subject;
use super::functions::Owner;
use super::value_types::assigned_function;
use super::{Heading, Lowerer};
use crate::base::model::{DeclarationKind, Exported, GapKind, MarkKind};
use crate::base::names::{is_binding_name, is_identifier_name, to_binding_name};
use crate::base::{Meaning, Span};
use crate::bind::{Declaration, DeclarationKind as Bound, EXPORT_ASSIGNMENT, Origin, Scope, Symbol};
use crate::syntax::ast::{ExprKind, Ident, KeyKind, VariableKind};
use crate::syntax::vector;
use smallvec::SmallVec;

pub(super) enum Form<'a> {
    Class,
    /// With the scope of each overload.
    Function(SmallVec<[&'a Scope<'a>; 2]>),
    Namespace,
    Variable,
}

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn form(&self, symbol: &'a Symbol<'a>) -> Form<'a> {
        let Some(declaration) = symbol.declaration(Meaning::Value) else { return Form::Variable };
        if symbol.class().is_some() {
            return Form::Class;
        }
        let is_entity = symbol.is_entity();
        if is_entity && !symbol.member_list().all(|member| is_identifier_name(member.name)) {
            return Form::Variable;
        }
        let is_one_function = match declaration.kind {
            Bound::Function(_) => true,
            Bound::Variable(kind, _) => {
                is_entity || (kind == VariableKind::Const && self.file.parsed.language.is_written_in_js())
            }
            _ => self.file.is_js() && symbol.declarations().filter(|it| it.has(Meaning::Value)).count() == 1,
        };
        let scopes = match declaration.kind {
            Bound::Function(_) => symbol.function_scopes(),
            _ if is_one_function => assigned_function(symbol, declaration).into_iter().collect(),
            _ => SmallVec::new(),
        };
        let is_empty_object = || {
            matches!(declaration.value().map(|value| value.kind), Some(ExprKind::Object([])))
                || (!matches!(declaration.kind, Bound::Namespace(..) | Bound::Enum(_))
                    && self.ask().is_blank(self.ask().own_value(symbol)))
        };
        match scopes.first() {
            Some(first) if self.type_tag(first).is_none() => Form::Function(scopes),
            None if is_entity && is_empty_object() => Form::Namespace,
            _ => Form::Variable,
        }
    }

    pub(super) fn value(
        &mut self,
        symbol: &'a Symbol<'a>,
        declaration: &'a Declaration<'a>,
        name: &'a str,
        mut exported: Exported,
    ) {
        let form = self.form(symbol);
        if exported == Exported::Default {
            self.share_default_name(name);
        }
        let has_default_typedef =
            || self.file.scope().symbol("default", Meaning::Type).is_some_and(|it| !it.is(symbol));
        let is_alone = symbol.member_list().next().is_none()
            && !(exported == Exported::Default && has_default_typedef())
            && matches!(declaration.kind, Bound::Class(_) | Bound::Function(_));
        let has_own_default = matches!(form, Form::Class if matches!(declaration.kind, Bound::Class(_)))
            || matches!(form, Form::Function(_));
        if exported == Exported::Default && !(is_alone && has_own_default) && self.here.depth == 0 {
            exported = Exported::No;
            self.export_local(name, "default", false, Origin::default(), declaration.at + 1);
        }
        let head = |kind, keyword| Heading { kind, keyword, name, exported, position: declaration.at };
        let origin =
            self.destructured_origin(declaration).unwrap_or_else(|| self.documented(symbol, declaration).origin());
        let subject = |kind| Subject::new(kind, if symbol.name.is_empty() { name } else { symbol.name }, origin);
        match form {
            Form::Class => self.class(head(DeclarationKind::Class, "class "), subject("class"), symbol, declaration),
            Form::Function(scopes) => {
                self.function(
                    head(DeclarationKind::Function, "function "),
                    subject("function"),
                    Owner::of(self.site(declaration, name), declaration),
                    &scopes,
                );
                self.assigned_namespace(
                    head(DeclarationKind::Namespace, "namespace "),
                    Subject::default(),
                    &value_members(symbol).collect::<Vec<_>>(),
                );
            }
            Form::Namespace => self.assigned_namespace(
                head(DeclarationKind::Namespace, "namespace "),
                subject("namespace"),
                &value_members(symbol).collect::<Vec<_>>(),
            ),
            Form::Variable => self.variable(
                head(DeclarationKind::Variable, self.variable_keyword(symbol, declaration)),
                subject("variable"),
                symbol,
                declaration,
            ),
        }
    }

    /// The place of `b` in `const { a, /** Text */ b } = c`, if it has a comment of its own.
    fn destructured_origin(&self, declaration: &Declaration<'a>) -> Option<Origin<'a>> {
        let Bound::Variable(_, variable) = declaration.kind else { return None };
        let (mut pattern, mut at) = (variable.pattern, None);
        while let Some(index) = pattern.part_at(declaration.key.span.start) {
            let part = pattern.parts()[index];
            (pattern, at) = (part.pattern, Some(part.key.map_or(part.pattern.span(), |key| key.span).start));
        }
        at.filter(|&at| self.file.docs_before(at).next().is_some()).map(|at| Origin { at, ..declaration.origin() })
    }

    /// The first declaration of a value that has a comment.
    pub(super) fn documented(&self, symbol: &'a Symbol<'a>, first: &'a Declaration<'a>) -> &'a Declaration<'a> {
        let has_description = |it: &&Declaration| {
            it.has(Meaning::Value)
                && self.file.docs_before(it.at).next_back().is_some_and(|doc| !doc.description.is_empty())
        };
        if matches!(first.kind, Bound::Assigned(..) | Bound::Member(_)) && symbol.declarations().nth(1).is_some() {
            symbol.declarations().find(has_description).unwrap_or(first)
        } else {
            first
        }
    }

    /// What a warning about a declaration points at and calls it.
    pub(super) fn site(&self, declaration: &Declaration<'a>, name: &'a str) -> Ident<'a> {
        let span = declaration.key.span;
        let is_word =
            vector::skip(self.file.text.as_bytes(), span.start as usize, span.end as usize, vector::word_bytes)
                == span.end as usize;
        if is_word
            && matches!(declaration.key.kind, KeyKind::Text)
            && std::ptr::eq(declaration.key.name, span.of(self.file.text))
        {
            return declaration.key.ident();
        }
        let first_line =
            span.of(self.file.text).find(['\n', '\r']).map_or(span.end, |length| span.start + length as u32);
        Ident {
            text: if is_identifier_name(declaration.key.name) { declaration.key.name } else { name },
            span: Span::new(span.start, first_line),
        }
    }

    fn variable_keyword(&self, symbol: &'a Symbol<'a>, declaration: &Declaration<'a>) -> &'static str {
        match declaration.kind {
            Bound::Variable(VariableKind::Var, _) | Bound::LoopVariable(..) => "var ",
            Bound::Variable(VariableKind::Let, _) => "let ",
            Bound::Variable(..) | Bound::Function(_) => "const ",
            _ if symbol.is_readonly() => "const ",
            // A property of `module.exports = { … }` can be set by whoever requires it.
            Bound::Property(_) => "let ",
            _ if symbol.parent.is_some_and(|parent| parent.is_module()) => "const ",
            _ => "let ",
        }
    }

    fn variable(
        &mut self,
        head: Heading<'a>,
        subject: Subject<'a>,
        symbol: &'a Symbol<'a>,
        declaration: &'a Declaration<'a>,
    ) {
        let kind = match declaration.kind {
            Bound::Variable(..) | Bound::Function(_) | Bound::LoopVariable(..) => GapKind::Variable,
            _ if symbol.name == EXPORT_ASSIGNMENT || (symbol.name == "default" && self.file.is_es_module) => {
                GapKind::DefaultExport
            }
            _ => GapKind::Property,
        };
        // A constant's value is no default.
        let initializer = self
            .initializer(declaration)
            .filter(|_| head.keyword != "const " || self.options.jsdoc.has_transform && !self.options.jsdoc.defaults);
        self.declaration(head, Subject { initializer, ..subject }, |this| {
            this.value_type(symbol, declaration, kind, this.site(declaration, head.name), head.keyword == "const ");
            this.push(";");
        });
    }

    pub(super) fn initializer(&self, declaration: &Declaration<'a>) -> Option<&'a str> {
        let is_wanted = self.options.jsdoc.defaults || self.options.jsdoc.has_transform;
        let span = match declaration.kind {
            _ if !is_wanted => None,
            Bound::Parameter(index) => {
                declaration.scope.context()?.function.params[index].default.map(|value| value.span)
            }
            _ => declaration.value().map(|value| value.span),
        };
        span.map(|span| span.of(self.file.text))
    }

    /// The top-level symbol that a member is only another name for, so that it is a type too if that is one.
    pub(super) fn aliased(&mut self, member: &'a Symbol<'a>) -> Option<&'a Symbol<'a>> {
        if let Some(class) = member.assigned_class().or_else(|| member.class().map(|_| member)) {
            return self.path_to(class, Meaning::Value).map(|_| class);
        }
        let declaration =
            member.declaration(Meaning::Value).filter(|it| member.is_whole_export() || it.annotation().is_none())?;
        let ExprKind::Ident(name) = declaration.simple_value()?.kind else { return None };
        let target = declaration.scope.innermost(declaration.key.span.start).symbol(name, Meaning::Value)?;
        let is_same_everywhere = member
            .declarations()
            .all(|it| !it.has(Meaning::Value) || it.simple_value().is_some_and(|value| value.is_ident(name)));
        let is_export = member.parent.is_some_and(|parent| parent.is_module());
        let is_fixed = is_export || target.import().is_some() || target.class().is_some();
        let variable = target.declaration(Meaning::Value)?;
        let is_automatic = variable.annotation().is_none()
            && matches!(variable.kind, Bound::Variable(kind, it) if kind != VariableKind::Const && it.value.is_none());
        let is_reachable = target.scope.parent.is_none()
            || (target.class().is_some() && self.path_to(target, Meaning::Value).is_some());
        (is_same_everywhere && is_fixed && is_reachable && !is_automatic && member.member_list().next().is_none())
            .then_some(target)
    }

    /// A namespace for the members that are assigned to a function, a class or an object.
    pub(super) fn assigned_namespace(&mut self, head: Heading<'a>, subject: Subject<'a>, members: &[&'a Symbol<'a>]) {
        if members.is_empty() {
            return;
        }
        let subject = Subject { name: head.name, ..subject };
        self.declaration(Heading { position: head.position.saturating_add(1), ..head }, subject, |this| {
            this.push(" ");
            this.block(|this| members.iter().for_each(|member| this.assigned_member(member)));
        });
    }

    fn assigned_member(&mut self, member: &'a Symbol<'a>) {
        let Some(declaration) = member.declaration(Meaning::Value).filter(|it| !self.is_stripped(it.origin())) else {
            return;
        };
        if let Some(target) = self.aliased(member) {
            self.need(target, None);
            let local = self.output_name(target);
            return self.listed_in_namespace(local, member.name);
        }
        // Under its own name it could hide one that its neighbours' types use.
        let is_free = is_binding_name(member.name)
            && self.file.scope().symbol(member.name, Meaning::Value).is_none()
            && !self.generated.contains_key(member.name);
        if is_free {
            return self.value(member, declaration, member.name, Exported::Named);
        }
        let name = self.fresh_name(
            self.arena.alloc_str(&format!("_{}", to_binding_name(member.name).trim_start_matches('_'))),
            false,
        );
        self.value(member, declaration, name, Exported::No);
        self.new_line();
        self.model.text.extend(["export { ", name, " as ", member.name, " };"]);
    }

    pub(super) fn listed_in_namespace(&mut self, local: &'a str, name: &'a str) {
        self.new_line();
        self.push("export { ");
        let start = self.position();
        self.name(local, if local == name { MarkKind::ExportedReference } else { MarkKind::Reference(Meaning::Value) });
        self.model.text.extend(if local == name { ["", ""] } else { [" as ", name] });
        self.note_listed(start, local, name, false);
        self.push(" };");
    }
}

/// What assignments add to a symbol, without the members that a `namespace` or a `@typedef` declares.
pub(super) fn value_members<'a>(symbol: &'a Symbol<'a>) -> impl Iterator<Item = &'a Symbol<'a>> {
    symbol
        .member_list()
        .filter(|member| member.declarations().any(|it| matches!(it.kind, Bound::Assigned(..) | Bound::Defined(_))))
}
