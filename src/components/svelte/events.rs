//! The older syntax's events: those that a component dispatches, and those that it forwards with a bare `on:name`.

use super::Component;
use super::code::{Code, Key};
use super::markup::{Element, attribute};
use super::tokens::{Token, uses};
use crate::base::Literal;
use crate::syntax::ast::{Expr, ExprKind, Imported, Pattern, StmtKind};
use crate::syntax::literals::string_value;
use crate::syntax::types::{MemberKind, NoteKind, TypeNode};

pub const HELPERS: &str = "
declare function $$native<Events, Name>(): Name extends keyof Events ? Events[Name] : CustomEvent<any>;
declare function $$instance<T = {}>(component: new (...all: any[]) => T): T;
declare function $$forwarded<C, const Name>(instance: C, name: Name): C extends { $$events_def: infer Events } ? (Name extends keyof Events ? Events[Name] : any) : any;";

pub struct Events {
    /// `None` if it has none.
    pub known: Option<Code>,
    /// No other name is accepted.
    pub is_strict: bool,
    /// What the function needs for their types.
    pub statements: Code,
}

/// In the order of their first mention.
type Named<'a> = Vec<(Key<'a>, Code)>;

impl<'a> Component<'a> {
    pub(super) fn events(&self) -> Events {
        if let Some(declared) = self.types.named(&self.instance, "$$Events") {
            return Events { known: Some(declared), is_strict: true, statements: Code::default() };
        }
        let (mut named, mut parts, mut statements) = (Named::new(), Vec::new(), Code::default());
        let dispatchers = self.dispatchers();
        for details in dispatchers.iter().filter_map(|(_, details)| *details) {
            if self.listed_events(details, &mut named).is_none() {
                let (details, mut mapped) = (self.types.written(details), Code::of("{ [Name in keyof ("));
                mapped.code(&details).text(")]: CustomEvent<(").code(&details).text(")[Name]> }");
                parts.push(mapped);
            }
        }
        self.forwarded_events(&mut named, &mut statements);
        for (dispatcher, _) in dispatchers.iter().filter(|(_, details)| details.is_none()) {
            for (_, after) in uses(&self.tokens).filter(|(it, _)| it.text == *dispatcher) {
                if let [Token { text: "(", .. }, first, Token { text: "," | ")", .. }, ..] = after
                    && let Some(name) = self.string_behind(first)
                {
                    set(&mut named, Key { name, span: first.span, doc: None }, Code::of("CustomEvent<any>"));
                }
            }
        }
        if !named.is_empty() {
            let mut members = Code::default();
            named.iter().for_each(|(key, ty)| members.member(*key, false, ty));
            members.advise("give the events' types in `$$Events`");
            parts.push(members.in_braces());
        }
        let known = parts.into_iter().reduce(|mut all, part| {
            all.text(" & ").code(&part);
            all
        });
        let is_strict = self.markup.instance.iter().any(|it| attribute(&it.attributes, "strictEvents").is_some());
        Events { known, is_strict, statements }
    }

    /// The variables that hold a `createEventDispatcher()`, each with its type argument.
    fn dispatchers(&self) -> Vec<(&'a str, Option<&'a TypeNode<'a>>)> {
        let statements = self.module.statements().iter().chain(self.instance.statements());
        let imports = statements.filter_map(|it| match it.kind {
            StmtKind::Import(import) if import.from.value == "svelte" => import.names,
            _ => None,
        });
        let Some(create) = imports.flatten().find(|it| it.imported == Imported::Named("createEventDispatcher")) else {
            return Vec::new();
        };
        let dispatchers = self.instance.variables().filter_map(|(_, variable)| {
            match (variable.pattern, self.instance.value_of(variable)?.kind) {
                (Pattern::Name(name), ExprKind::Call(call)) if call.callee.is_ident(create.local.text) => {
                    Some((name.text, call.type_arguments.first().copied()))
                }
                _ => None,
            }
        });
        dispatchers.collect()
    }

    /// The events of `{ name: Detail }`, with their docs. `None` for a type of another form.
    fn listed_events(&self, details: &TypeNode<'a>, named: &mut Named<'a>) -> Option<()> {
        let TypeNode::Text(written) = details else { return None };
        let TypeNode::Object(members) = self.instance.parsed.tree(written) else { return None };
        let events = members.iter().map(|member| {
            let (span, name, start) = written.notes.iter().find_map(|note| match note.kind {
                NoteKind::Member { kind: MemberKind::Property, name, type_start }
                    if name.start == member.position.name_at =>
                {
                    Some((note.span, name, type_start))
                }
                _ => None,
            })?;
            let detail = self.source.get(start as usize..span.end as usize)?.trim_end_matches([';', ',']);
            (!member.optional && !member.name.starts_with('[') && !detail.is_empty()).then_some(())?;
            let detail = self.types.copy(written, crate::base::Span::new(start, start + detail.len() as u32));
            let mut event = Code::of("CustomEvent<");
            event.code(&detail).text(">");
            Some((Key { name: member.name, span: name, doc: self.instance.doc_at(member.position.at) }, event))
        });
        events.collect::<Option<Named>>()?.into_iter().for_each(|(key, ty)| set(named, key, ty));
        Some(())
    }

    fn forwarded_events(&self, named: &mut Named<'a>, statements: &mut Code) {
        let mut forwarded = Named::new();
        for (index, (directive, element)) in self.markup.forwarded.iter().enumerate() {
            let name = directive.name["on:".len()..].split('|').next().unwrap_or_default();
            let (variable, mut value) = (format!("$$event{index}"), Code::default());
            match *element {
                Element::Component(None) => continue,
                Element::Component(Some(code)) => {
                    value.text("$$forwarded($$instance(").copy(code).text("), ").string(name).text(")")
                }
                Element::Html(tag) => {
                    let events = match tag {
                        "svelte:window" => "WindowEventMap & HTMLBodyElementEventMap",
                        "svelte:document" => "DocumentEventMap",
                        "svelte:body" => "HTMLBodyElementEventMap",
                        "audio" | "video" => "HTMLMediaElementEventMap",
                        _ => "HTMLElementEventMap",
                    };
                    value.text(&format!("$$native<{events}, ")).string(name).text(">()")
                }
            };
            statements.text_for(&format!("\nconst {variable} = "), directive.span).code(&value).text(";");
            match forwarded.iter_mut().find(|(key, _)| key.name == name) {
                Some((_, union)) => _ = union.text(" | ").code(&Code::type_of(&variable)),
                None => forwarded.push((Key { name, span: directive.span, doc: None }, Code::type_of(&variable))),
            }
        }
        for (index, (key, union)) in forwarded.into_iter().enumerate() {
            // As the type of one value, the union has each member once.
            statements.text_for(&format!("\nconst $$any_event{index} = $$now((): "), key.span);
            statements.code(&union).text(" => null as any);");
            set(named, key, Code::type_of(&format!("$$any_event{index}")));
        }
    }

    /// The value of a string, or of a variable that starts as one.
    fn string_behind(&self, token: &Token<'a>) -> Option<&'a str> {
        if token.text.len() > 1 && token.text.starts_with(['"', '\'', '`']) {
            return Some(string_value(self.arena, self.source, token.span));
        }
        [&self.instance, &self.module].into_iter().find_map(|script| {
            let (_, variable) =
                script.variables().find(|(_, it)| it.pattern.name().is_some_and(|it| it.text == token.text))?;
            match script.value_of(variable)? {
                Expr { kind: ExprKind::Literal(Literal::String(value)), .. } => Some(*value),
                _ => None,
            }
        })
    }
}

/// The last type of an event holds.
fn set<'a>(named: &mut Named<'a>, key: Key<'a>, ty: Code) {
    match named.iter_mut().find(|(other, _)| other.name == key.name) {
        Some((_, old)) => *old = ty,
        None => named.push((key, ty)),
    }
}
