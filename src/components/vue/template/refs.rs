//! What `useTemplateRef("name")` holds, which Vue's own types leave `unknown`.

use super::Template;
use crate::components::vue::markup::Element;
use crate::components::vue::names::{key, quoted};

/// An element with a `ref`, whose type is that of the variable `__ref{number}`.
pub struct Target<'a> {
    name: &'a str,
    number: usize,
}

impl<'a> Template<'_, 'a> {
    pub(super) fn target(&mut self, element: &'a Element<'a>, name: &'a str) {
        let (number, tag) = (self.render(element), quoted(element.name));
        let instance = format!("__InstanceOf<typeof __component{number}, typeof __node{number}> | null");
        let ty = format!(
            "{tag} extends keyof HTMLElementTagNameMap ? HTMLElementTagNameMap[{tag}] : {tag} extends keyof SVGElementTagNameMap ? SVGElementTagNameMap[{tag}] : {instance}"
        );
        self.code.push(&format!("var __ref{number}!: ({ty}){};\n", if self.loops > 0 { "[]" } else { "" }));
        self.targets.push(Target { name, number });
    }

    /// Writes an object type with a member for each name that the script asks for.
    pub(super) fn refs_type(&mut self) {
        self.code.push("{");
        for (index, Target { name, .. }) in self.targets.iter().enumerate() {
            if self.targets[..index].iter().all(|earlier| earlier.name != *name) {
                let all = self.targets.iter().filter(|it| it.name == *name);
                let types: Vec<String> = all.map(|it| format!("typeof __ref{}", it.number)).collect();
                self.code.push(&format!("{}: {};", key(name), types.join(" | ")));
            }
        }
        self.code.push("}");
    }
}
