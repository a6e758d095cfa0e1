//! The type of the slots, from the `<slot>` tags.

use super::Template;
use crate::base::Span;
use crate::components::vue::markup::Element;
use crate::components::vue::names::key;
use rustc_hash::FxHashMap;

/// A `<slot>`, whose props are in the variable `__props{number}`.
pub struct Outlet<'a> {
    element: &'a Element<'a>,
    /// `None` for a name that is in the variable `__name{number}`.
    name: Option<&'a str>,
    number: usize,
}

/// The place of the first `<slot>`.
pub fn first_slot(element: &Element) -> Span {
    let inner = element.children.iter().find(|child| child.has_slot).filter(|_| element.name != "slot");
    inner.map_or(element.span, first_slot)
}

impl<'a> Template<'_, 'a> {
    pub(super) fn outlet(&mut self, element: &'a Element<'a>) {
        let number = self.number();
        self.code.push_for(&format!("var __props{number} = "), element.span);
        self.object(element, true);
        self.code.push(";\n");
        let mut name = Some(element.value("name").map_or("default", |name| name.of(self.source)));
        if let Some(dynamic) = element.attributes.iter().find(|it| it.directive() == Some(("bind", "name"))) {
            self.code.push(&format!("var __name{number} = __constant("));
            self.bound_value(dynamic, "name");
            self.code.push(");\n");
            name = None;
        }
        self.outlets.push(Outlet { element, name, number });
    }

    /// Writes the type of the slots. A name that comes twice must suit both, so it starts another object type.
    pub(super) fn slots_type(&mut self) {
        let mut groups: Vec<Vec<(&str, &Outlet)>> = Vec::new();
        let mut counts = FxHashMap::<&str, usize>::default();
        self.code.push("unknown");
        for outlet @ Outlet { number, .. } in &self.outlets {
            let Some(name) = outlet.name else {
                let slot = format!("(props: typeof __props{number}) => any");
                self.code.push(&format!(" & {{ [__Name in NonNullable<typeof __name{number}>]?: {slot} }}"));
                continue;
            };
            let earlier = *counts.entry(name).and_modify(|count| *count += 1).or_insert(0);
            match groups.get_mut(earlier) {
                Some(group) => group.push((name, outlet)),
                None => groups.push(vec![(name, outlet)]),
            }
        }
        for group in groups {
            self.code.push(" & {");
            for (name, Outlet { element, number, .. }) in group {
                let doc = element.comment.and_then(doc_comment).unwrap_or_default();
                let member = format!("\n{doc}{}?: (props: typeof __props{number}) => any;", key(name));
                self.code.push_advised(&member, element.span, super::HELP);
            }
            self.code.push("\n}");
        }
    }
}

/// `<!-- @slot Text -->` documents the slot below it.
fn doc_comment(comment: &str) -> Option<String> {
    let text = comment.trim().strip_prefix("@slot").filter(|rest| rest.starts_with(char::is_whitespace))?;
    Some(crate::components::common::doc_comment(text)? + "\n")
}
