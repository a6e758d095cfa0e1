//! The older syntax's `<slot>`. Its props become an object, inside code that declares what the markup around it does.

use super::Component;
use super::code::{Code, Key};
use super::markup::{Local, Slot, Value, text_of};
use rustc_hash::FxHashMap;

pub const HELPERS: &str = "
declare function $$item<T>(list: ArrayLike<T> | Iterable<T> | null | undefined): T;
declare function $$awaited<T>(promise: T): Awaited<T>;
declare function $$result<T>(snippet: (...all: any[]) => T): T;
declare function $$received<C, const Name>(instance: C, slot: Name): C extends { $$slot_def: infer Slots } ? (Name extends keyof Slots ? Slots[Name] : any) : any;";

const HELP: &str = "annotate the variables that the slot uses, or give the slots' types in `$$Slots`";

pub struct Slots {
    /// `None` if it has none.
    pub known: Option<Code>,
    pub has_default: bool,
    /// What the function needs for their types.
    pub statements: Code,
}

impl<'a> Component<'a> {
    pub(super) fn slots(&self) -> Slots {
        let name_of = |slot: &Slot| text_of(&slot.attributes, "name", self.source).unwrap_or("default");
        let all = &self.markup.slots;
        let has_default = all.iter().any(|it| name_of(it) == "default");
        if let Some(declared) = self.types.named(&self.instance, "$$Slots") {
            return Slots { known: Some(declared), has_default, statements: Code::default() };
        }
        let (mut members, mut statements) = (Code::default(), Code::default());
        // Of several with one name, the last speaks for all, with the first doc.
        let mut by_name = FxHashMap::default();
        for (index, slot) in all.iter().enumerate() {
            let (last, doc) = by_name.entry(name_of(slot)).or_insert((index, None));
            (*last, *doc) = (index, doc.or(slot.doc));
        }
        for (index, slot) in all.iter().enumerate() {
            let (last, doc) = by_name[name_of(slot)];
            if index < last {
                continue;
            }
            let (props, variable) = (self.slot_props(slot), format!("$$slot{index}"));
            let ty = if props.is_empty() { Code::of("{}") } else { Code::type_of(&variable) };
            if !props.is_empty() {
                statements.text_for(&format!("\nconst {variable} = $$now(() => {{"), slot.span);
                slot.locals.iter().for_each(|local| open_scope(local, &mut statements));
                statements.text(" const $$given = {").code(&props).text(" }; return $$given;");
                for local in slot.locals.iter().rev() {
                    statements.text(if matches!(local, Local::Parameters(_)) { " });" } else { " } }" });
                }
                statements.text(" });");
            }
            if let Some(comment) = doc {
                members.markup_doc(self.source, comment, "@slot");
            }
            members.member(Key { name: name_of(slot), span: slot.span, doc: None }, false, &ty);
        }
        members.advise(HELP);
        statements.advise(HELP);
        Slots { known: (!members.is_empty()).then(|| members.in_braces()), has_default, statements }
    }

    fn slot_props(&self, slot: &Slot) -> Code {
        let mut props = Code::default();
        for attribute in
            slot.attributes.iter().filter(|it| !matches!(it.name, "name" | "slot") && !it.name.starts_with("let:"))
        {
            match attribute.name {
                "" => props.text_for(" ...", attribute.span),
                name => props.text_for(" ", attribute.span).string(name).text(": "),
            };
            match attribute.value {
                Value::Code(code) => props.text("(").copy(code).text("),"),
                Value::None => props.text("true,"),
                Value::Text(_) | Value::Mixed => props.text("\"\","),
            };
        }
        props
    }
}

/// The value has a block of its own, since `{#each item.children as item}` reads the outer `item`.
fn open_scope(local: &Local, code: &mut Code) {
    let mut value = Code::default();
    let pattern = match *local {
        Local::Parameters(list) => {
            code.text(" return $$result(").copy(list).text(" => {");
            return;
        }
        Local::Constant(declaration) => {
            code.text(" { { const ").copy(declaration).text(";");
            return;
        }
        Local::Item { list, pattern } => {
            value.text("$$item((").copy(list).text("))");
            pattern
        }
        Local::Awaited { promise, pattern } => {
            value.text("$$awaited((").copy(promise).text("))");
            pattern
        }
        Local::Index(name) => {
            value.text("0 as number");
            name
        }
        Local::SlotProp { component: Some(component), slot, name, pattern } => {
            value
                .text("$$received($$instance(")
                .copy(component)
                .text("), ")
                .string(slot)
                .text(")[")
                .string(name)
                .text("]");
            pattern
        }
        Local::Caught(pattern) | Local::SlotProp { pattern, .. } => {
            value.text("null as any");
            pattern
        }
    };
    let name = format!("$$value{}", pattern.start);
    code.text(&format!(" {{ const {name} = "))
        .code(&value)
        .text("; { const ")
        .copy(pattern)
        .text(&format!(" = {name};"));
}
