//! The events that `defineEmits` and `defineModel` declare. Every form first becomes a record of argument lists.

use super::macros::{Macro, listed_names};
use super::props::Model;
use super::script::Script;
use super::setup::{Form, Setup, Side};
use crate::base::{Literal, Span};
use crate::syntax::ast::StmtKind;
use crate::syntax::types::{MemberKind, MemberNode, NameNode, NoteKind, TypeNode, Written};

/// Each is how the module refers to a type.
pub struct Events {
    /// A function for each event, as Vue's types take them.
    pub emits: String,
    /// The same as props: `onChange`.
    pub listeners: String,
}

/// One overload of `defineEmits<{ (event: "change", id: number): void }>()`, for one of its names.
struct Overload<'a> {
    name: &'a str,
    span: Span,
    doc: Option<Span>,
}

const HELP: &str = "give the events' types in `defineEmits<{ … }>()`";

impl<'a> Setup<'a> {
    pub fn events(&mut self) -> Option<Events> {
        let declared = self.macros.emits.and_then(|call| Some((self.emitted(call)?, call.place())));
        let (record, place) = match (declared, self.macros.models.first()) {
            // `defineEmits` may name a model's event too.
            (Some((declared, place)), Some(_)) => {
                let (declared, mut record) =
                    (self.declare("OwnEvents", declared, place, HELP), self.side(Form::Written));
                record.code.push_for("Omit<", place);
                self.add_updates(&mut record);
                record.code.push(&format!(", keyof {declared}> & {declared}"));
                (record, place)
            }
            (None, Some(model)) => {
                let mut record = self.side(Form::Written);
                self.add_updates(&mut record);
                (record, model.place())
            }
            (declared, None) => declared?,
        };
        let record = self.declare("Events", record, place, HELP);
        let mut mapped = |suffix, keys: &str| {
            let mut side = self.side(Form::Evaluated);
            side.code
                .push_for(&format!("{{ [__Name in keyof {record}{keys}: (...args: {record}[__Name]) => any }}"), place);
            self.declare(suffix, side, place, HELP)
        };
        Some(Events {
            emits: mapped("Handlers", "]"),
            listeners: mapped("Listeners", " as `on${Capitalize<__Name & string>}`]?"),
        })
    }

    fn emitted(&mut self, call: Macro<'a>) -> Option<Side> {
        let (helper, inner) = match (call.type_argument(0), call.argument()) {
            (Some(ty), _) if let Some(overloads) = self.overloads(ty) => {
                return Some(self.of_overloads(&overloads, ty));
            }
            (Some(ty), _) if is_record(self.script.parsed.tree(ty)) => return Some(self.side_of(ty)),
            (Some(ty), _) => {
                self.module.push(OF_TYPE);
                ("__EventsOfType<", self.side_of(ty))
            }
            (None, Some(value)) if let Some(names) = listed_names(value) => {
                return Some(self.members_of_list(&names, ": any[];", Form::Written));
            }
            (None, value) => {
                self.module.push(OF_VALUE);
                ("__EventsOfValue<", self.type_of("__emitOptions", "__asEmitOptions", value?.span))
            }
        };
        let mut side = self.side(inner.form);
        side.code.push_for(helper, call.place());
        side.code.append(inner.code);
        side.code.push(">");
        Some(side)
    }

    fn add_updates(&self, record: &mut Side) {
        record.code.push("{");
        for (index, model) in self.macros.models.iter().map(Model::new).enumerate() {
            self.member(model.call.doc, &format!("update:{}", model.name), model.call.place(), record);
            record.code.push(": [value: (");
            self.model_type(&model, index, record);
            record.code.push(if model.may_be_unset() { ") | undefined];" } else { ")];" });
        }
        record.code.push("\n}");
    }

    /// The members of a type in this file that has only call signatures. No type operator could keep their docs.
    fn overloads(&self, ty: &'a Written<'a>) -> Option<Vec<Overload<'a>>> {
        let (script, written, members) = match self.script.parsed.tree(ty) {
            TypeNode::Object(members) => (self.script, ty, *members),
            TypeNode::Name(NameNode { module: None, path: [name], arguments: [], is_typeof: false }) => {
                let script = [Some(self.script), self.plain]
                    .into_iter()
                    .flatten()
                    .find(|it| it.names().any(|it| it == *name))?;
                let (written, members) = members_of(script, name)?;
                (script, written, members)
            }
            _ => return None,
        };
        let mut overloads = Vec::new();
        for member in members {
            let (MemberKind::Call, TypeNode::Function(signature)) = (member.kind, member.ty) else { return None };
            let is_own = |span: Span, kind| span.start == member.position.at && matches!(kind, NoteKind::Member { .. });
            let span = written.notes.iter().find(|note| is_own(note.span, note.kind))?.span;
            let first = &signature.params.first()?.ty;
            for name in if let TypeNode::Union(names) = first { *names } else { std::slice::from_ref(first) } {
                let TypeNode::Literal(Literal::String(name)) = name else { return None };
                overloads.push(Overload { name, span, doc: script.doc_before(span.start) });
            }
        }
        Some(overloads)
    }

    fn of_overloads(&mut self, overloads: &[Overload], ty: &'a Written<'a>) -> Side {
        self.module.push(AFTER_NAME);
        let mut side = self.side(if self.is_local(ty) { Form::Local } else { Form::Written });
        side.code.push("{");
        for (index, first) in overloads.iter().enumerate() {
            if overloads[..index].iter().any(|it| it.name == first.name) {
                continue;
            }
            self.member(first.doc, first.name, first.span, &mut side);
            side.code.push(":");
            for overload in overloads.iter().filter(|it| it.name == first.name) {
                side.code.push(" | __AfterName<{ ");
                side.code.copy(self.source, overload.span);
                side.code.push(" }>");
            }
            side.code.push(";");
        }
        side.code.push("\n}");
        side
    }
}

/// Whether it is plainly `{ change: [id: number] }`. A test by a conditional type would wait for any type parameter.
fn is_record(ty: &TypeNode) -> bool {
    fn is_list(ty: &TypeNode) -> bool {
        match ty {
            TypeNode::Union(all) => all.iter().all(|it| is_list(it)),
            TypeNode::Conditional(it) => is_list(it.then) && is_list(it.otherwise),
            _ => matches!(ty, TypeNode::Tuple(_) | TypeNode::Array(_)),
        }
    }
    matches!(ty, TypeNode::Object(members) if members.iter().all(|it| !it.optional && is_list(it.ty)))
}

/// Those of an interface or an alias that is declared once, and has all its members in its own braces.
fn members_of<'a>(script: &Script<'a>, name: &str) -> Option<(&'a Written<'a>, &'a [MemberNode<'a>])> {
    let mut all = script.parsed.statements.iter().filter_map(|statement| match statement.kind {
        StmtKind::Interface(it) if it.name.text == name => Some((it, true)),
        StmtKind::TypeAlias(it) if it.name.text == name => Some((it, false)),
        _ => None,
    });
    let (declaration, is_interface) = all.next().filter(|_| all.next().is_none())?;
    let definition = script.parsed.definition(declaration, is_interface)?;
    let ([], [], TypeNode::Object(members)) = (definition.type_params, definition.extends, definition.body) else {
        return None;
    };
    Some((script.parsed.written(declaration)?, members))
}

const AFTER_NAME: &str = "type __AfterName<F> = F extends (name: any, ...args: infer Args) => any ? Args : never;\n";

/// `infer` sees only the last overload. With that one put first, which drops it from the end, it sees the one before.
const OF_TYPE: &str = "\
type __EventsOfType<E> = E extends (...args: any[]) => any ? __CalledEvents<__Overloads<E>> & __ListedEvents<E> : __ListedEvents<E>;
type __ListedEvents<E> = { [K in keyof E]-?: NonNullable<E[K]> extends [...infer Args] ? Args : [] };
type __CalledEvents<Call extends any[]> = {
  [K in Call[0] & string]: Call extends [infer Name, ...infer Args] ? (K extends Name ? Args : never) : never;
};
type __Overloads<F, Seen = unknown> = Seen extends F
  ? never
  : Seen & F extends (...args: infer Args) => infer Result
    ? __Overloads<F, Seen & ((...args: Args) => Result)> | Args
    : never;
";

const OF_VALUE: &str = "\
declare function __asEmitOptions<const Options>(options: Options): Options;
type __EventsOfValue<E> = E extends readonly string[]
  ? { [K in E[number]]: any[] }
  : { -readonly [K in keyof E]: E[K] extends (...args: infer Args) => any ? Args : any[] };
";
