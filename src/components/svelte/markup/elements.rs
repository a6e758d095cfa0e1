//! Tags and their attributes.

use super::{Attribute, Element, Local, OpenKind, Reader, ScriptTag, Slot, Value, attribute, text_of};
use crate::base::Span;
use crate::base::diagnostics::Problem;
use crate::base::diagnostics::component::{malformed, unhandled};
use crate::components::svelte::tokens::{Token, span_of};
use crate::syntax::cursor::comment_end;

const VOID: &str = "area base br col command embed hr img input keygen link meta param source track wbr";
const WITH_OPTIONAL_END: &str = "dd dt li optgroup option p rp rt tbody td tfoot th thead tr";

fn is_among(name: &str, list: &str) -> bool {
    list.split(' ').any(|it| it == name)
}

impl<'a> Reader<'a> {
    pub(super) fn start_tag(&mut self) -> Result<(), Problem> {
        let start = self.at;
        self.at += 1;
        let name = self.take_until(|c| c.is_whitespace() || matches!(c, '/' | '>'));
        let span = self.since(start);
        if !name.starts_with(|c: char| c.is_alphabetic() || matches!(c, '!' | '_' | '$')) {
            return Err(malformed(span, "This `<` starts no tag; in text it is written `&lt;`"));
        }
        let is_raw = matches!(name, "script" | "style");
        let (attributes, is_empty) = self.attributes(span, is_raw && self.open.is_empty())?;
        let foreign = text_of(&attributes, "lang", self.source).filter(|it| name == "template" && *it != "html");
        if let Some(language) = foreign {
            let (form, loss) = (format!("A template in `{language}`"), "its slots and events are not declared");
            self.markup.problems.push(unhandled(span, &form, loss, "declare them in `$$Slots` and `$$Events`"));
        }
        if is_raw || foreign.is_some() || name == "textarea" {
            let content = if is_empty { self.since(self.at) } else { self.raw_text(name, span)? };
            if name == "script" && self.open.is_empty() {
                return self.script(ScriptTag { span, attributes, content });
            } else if name != "textarea" {
                return Ok(());
            }
        }
        let element = element(name, span, &attributes);
        if matches!(element, Element::Component(_)) {
            self.markup.component_names.extend(name.split('.').next());
        }
        let forwarded = attributes.iter().filter(|it| it.name.starts_with("on:") && matches!(it.value, Value::None));
        self.markup.forwarded.extend(forwarded.map(|it| (*it, element)));
        let received = self.slot_props(element, &attributes);
        match name {
            "slot"
                if let Some(name) = attribute(&attributes, "name").filter(|it| !matches!(it.value, Value::Text(_))) =>
            {
                self.markup.problems.push(malformed(name.span, "A slot's name must be plain text"))
            }
            "slot" => {
                let is_next = self.source[self.comment.end as usize..start].trim_end() == "-->";
                let doc =
                    Some(self.comment).filter(|it| is_next && it.of(self.source).trim_start().starts_with("@slot"));
                self.markup.slots.push(Slot { span, attributes, doc, locals: self.locals.clone() })
            }
            "svelte:options" => self.markup.options = attributes,
            _ => {}
        }
        if !(is_empty || name == "textarea" || name.starts_with('!') || is_among(name, VOID)) {
            self.enter(name, span, OpenKind::Element(element));
            self.locals.extend(received);
        }
        Ok(())
    }

    pub(super) fn end_tag(&mut self) -> Result<(), Problem> {
        let start = self.at;
        self.at += "</".len();
        let name = self.take_until(|c| c.is_whitespace() || c == '>');
        let span = self.since(start);
        self.skip_space();
        if !self.eat(">") {
            return Err(malformed(span, "This tag lacks its `>`"));
        }
        let Some(index) = self.open.iter().rposition(|it| it.name == name && matches!(it.kind, OpenKind::Element(_)))
        else {
            return Err(malformed(span, &format!("This `</{name}>` closes nothing that is open")));
        };
        // It closes the plain elements inside it too.
        let needs_end = |kind| !matches!(kind, OpenKind::Element(Element::Html(_)));
        if let Some(inner) = self.open[index + 1..].iter().rfind(|it| needs_end(it.kind)) {
            return Err(inner.never_closed());
        }
        self.open.truncate(index + 1);
        self.leave();
        Ok(())
    }

    /// In `<li>a<li>b</li>`, the first is still on the stack.
    pub(super) fn close_optional_elements(&mut self) {
        while self.open.last().is_some_and(|it| is_among(it.name, WITH_OPTIONAL_END)) {
            self.leave();
        }
    }

    fn script(&mut self, tag: ScriptTag<'a>) -> Result<(), Problem> {
        let is_module = attribute(&tag.attributes, "module").is_some()
            || text_of(&tag.attributes, "context", self.source) == Some("module");
        let (place, kind) = if is_module {
            (&mut self.markup.module, "<script module>")
        } else {
            (&mut self.markup.instance, "<script>")
        };
        if place.is_some() {
            return Err(malformed(tag.span, &format!("A component can have only one `{kind}`")));
        }
        *place = Some(tag);
        Ok(())
    }

    /// Passes an element's content and its end tag.
    fn raw_text(&mut self, name: &str, tag: Span) -> Result<Span, Problem> {
        let start = self.at;
        while let Some(skipped) = memchr::memmem::find(self.rest().as_bytes(), b"</") {
            let end = self.at + skipped;
            self.at = end + "</".len();
            if self.eat(name) && self.rest().trim_start().starts_with('>') {
                self.skip_space();
                self.at += 1;
                return Ok(Span::between(start, end));
            }
        }
        Err(malformed(tag, &format!("This `<{name}>` is never closed")))
    }

    /// What the `let:` directives of an element declare.
    fn slot_props(&self, element: Element, attributes: &[Attribute<'a>]) -> Vec<Local<'a>> {
        let component = |element| if let Element::Component(code) = element { Some(code) } else { None };
        let local = |directive: &Attribute<'a>| {
            let name = directive.name.strip_prefix("let:")?;
            let slot = text_of(attributes, "slot", self.source);
            let mut around = self.open.iter().rev().filter_map(|it| match it.kind {
                OpenKind::Element(element) => component(element),
                OpenKind::Block(_) => None,
            });
            let owner = component(element).filter(|_| slot.is_none()).or_else(|| around.next());
            let pattern = match directive.value {
                Value::Code(pattern) => pattern,
                _ => Span::new(directive.span.end - name.len() as u32, directive.span.end),
            };
            Some(Local::SlotProp { component: owner.flatten(), slot: slot.unwrap_or("default"), name, pattern })
        };
        attributes.iter().filter_map(local).collect()
    }

    /// Passes the rest of a start tag, and says whether it ends in `/>`. Braces mean nothing in a plain one.
    fn attributes(&mut self, tag: Span, is_plain: bool) -> Result<(Vec<Attribute<'a>>, bool), Problem> {
        let mut attributes = Vec::new();
        loop {
            self.skip_space();
            let start = self.at;
            if self.eat(">") || self.eat("/>") {
                return Ok((attributes, self.at - start == 2));
            } else if self.rest().starts_with('/')
                && let Some(end) = comment_end(self.source.as_bytes(), start)
            {
                self.at = end;
            } else if self.eat("{") {
                attributes.extend(shorthand(&self.code(start)?));
            } else {
                let name = self.take_until(|c| c.is_whitespace() || matches!(c, '=' | '/' | '>' | '<' | '"' | '\''));
                if name.is_empty() {
                    return Err(malformed(tag, "This tag lacks its `>`"));
                }
                let span = self.since(start);
                self.skip_space();
                let value = if self.eat("=") { self.value(is_plain)? } else { Value::None };
                attributes.push(Attribute { name, span, value });
            }
        }
    }

    fn value(&mut self, is_plain: bool) -> Result<Value, Problem> {
        self.skip_space();
        let opener = Span::between(self.at, self.at + 1);
        let quote = ["\"", "'"].into_iter().find(|quote| self.eat(quote));
        let (start, mut parts, mut code) = (self.at, 0, None);
        loop {
            let Some(next) = self.rest().chars().next() else {
                return if quote.is_some() {
                    Err(malformed(opener, "This quote is never closed"))
                } else {
                    Ok(Value::None)
                };
            };
            let is_end = match quote {
                Some(quote) => quote.starts_with(next),
                None => next.is_whitespace() || next == '>' || (parts > 0 && self.rest().starts_with("/>")),
            };
            if is_end {
                break;
            }
            self.at += next.len_utf8();
            parts += 1;
            if next == '{' && !is_plain {
                code = span_of(&self.code(self.at - 1)?);
            }
        }
        let text = self.since(start);
        self.at += usize::from(quote.is_some());
        Ok(code.map_or(Value::Text(text), |code| if parts == 1 { Value::Code(code) } else { Value::Mixed }))
    }
}

fn element<'a>(name: &'a str, tag: Span, attributes: &[Attribute]) -> Element<'a> {
    match (name, attribute(attributes, "this").map(|it| it.value)) {
        ("svelte:component", Some(Value::Code(code))) => Element::Component(Some(code)),
        ("svelte:component" | "svelte:self", _) => Element::Component(None),
        _ if !name.contains([':', '-']) && (name.starts_with(char::is_uppercase) || name.contains('.')) => {
            Element::Component(Some(Span::new(tag.start + 1, tag.end)))
        }
        _ => Element::Html(name),
    }
}

/// `{name}` or `{...all}`
fn shorthand<'a>(code: &[Token<'a>]) -> Option<Attribute<'a>> {
    match code {
        [Token { text: "...", span, .. }, rest @ ..] => {
            Some(Attribute { name: "", span: *span, value: Value::Code(span_of(rest)?) })
        }
        &[Token { text, span, .. }] => Some(Attribute { name: text, span, value: Value::Code(span) }),
        _ => None,
    }
}
