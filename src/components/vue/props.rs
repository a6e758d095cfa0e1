//! The props that `defineProps`, `withDefaults` and `defineModel` declare.

use super::macros::{Macro, listed_names, properties, string};
use super::names::{camelized, quoted};
use super::script::bare;
use super::setup::{Form, Setup, Side};
use crate::base::{Literal, Span};
use crate::syntax::ast::{Expr, ExprKind, KeyKind, PatternPart, PropertyKind};

/// Each is how the module refers to a type.
#[derive(Default)]
pub struct Props {
    /// The props that have a written type.
    pub typed: Option<String>,
    /// The argument of `defineProps({ … })`.
    pub options: Option<String>,
    pub models: Option<String>,
    /// The names that have a default which `options` does not show.
    pub defaulted: Vec<String>,
}

pub struct Model<'a> {
    pub call: Macro<'a>,
    pub name: String,
    options: Option<&'a Expr<'a>>,
}

const HELP: &str = "annotate the values that the props' types and defaults come from";

impl<'a> Model<'a> {
    pub fn new(call: &Macro<'a>) -> Self {
        let name = call.argument().and_then(string);
        let options = call.call.arguments.get(usize::from(name.is_some())).copied();
        Model { call: *call, name: name.map_or_else(|| "modelValue".to_owned(), camelized), options }
    }

    fn option(&self, name: &str) -> Option<&'a Expr<'a>> {
        properties(self.options?).iter().find(|it| it.key.name == name).map(|it| it.value)
    }

    fn is_required(&self) -> bool {
        self.option("required").is_some_and(|it| matches!(bare(it).kind, ExprKind::Literal(Literal::Boolean(true))))
    }

    pub fn may_be_unset(&self) -> bool {
        !self.is_required() && self.option("default").is_none()
    }

    /// The call's result, where the written types decide it. That spares the choice among four overloads.
    pub fn written_result(&self, source: &str, vue: &str) -> Option<String> {
        let is_plain = self.call.is_bare
            && self.options.is_none_or(|it| plain_keys(it).is_some())
            && self.option("required").is_none_or(|it| matches!(it.kind, ExprKind::Literal(_)))
            && self.option("default").is_none_or(|it| !it.is_ident("undefined"));
        let value = self.call.type_argument(0).filter(|_| is_plain && self.call.call.type_arguments.len() == 1)?;
        let unset = if self.may_be_unset() { " | undefined" } else { "" };
        Some(format!("{vue}.ModelRef<({}){unset}>", value.span.of(source)))
    }

    /// Whether its options can give it a type.
    fn is_inferred(&self) -> bool {
        let is_unseen = |options| plain_keys(options).is_none();
        let says_something = |it: &&Expr| !matches!(it.kind, ExprKind::Null | ExprKind::Ident("undefined"));
        let source = self.option("type").or(self.option("default")).filter(says_something);
        self.call.type_argument(0).is_none() && (source.is_some() || self.options.is_some_and(is_unseen))
    }

    /// Its default, if nothing else gives it a type.
    fn typing_default(&self) -> Option<&'a Expr<'a>> {
        let options = self.options.filter(|it| plain_keys(it).is_some() && self.option("type").is_none())?;
        properties(options)
            .iter()
            .find(|it| it.key.name == "default" && it.kind == PropertyKind::Value)
            .map(|it| it.value)
    }
}

impl<'a> Setup<'a> {
    pub fn props(&mut self) -> Props {
        let mut props = Props { models: self.models(), ..Props::default() };
        let defaulted = self.macros.models.iter().map(Model::new).filter(|it| it.option("default").is_some());
        props.defaulted.extend(defaulted.map(|model| quoted(&model.name)));
        let Some(call) = self.macros.props else { return props };
        match (call.type_argument(0), call.argument()) {
            (Some(ty), _) => props.typed = Some(self.declare("Props", self.side_of(ty), call.place(), HELP)),
            (None, Some(value)) if let Some(names) = listed_names(value) => {
                let side = self.members_of_list(&names, "?: any;", Form::Written);
                props.typed = Some(self.declare("Props", side, call.place(), HELP));
            }
            (None, Some(value)) => {
                self.module.push(PROP_OPTIONS);
                let side = self.type_of("__propOptions", "__asPropOptions", value.span);
                props.options = Some(self.declare("Props", side, call.place(), HELP));
            }
            (None, None) => {}
        }
        match self.macros.defaults.map(|defaults| (defaults, plain_keys(defaults))) {
            Some((_, Some(keys))) => props.defaulted.extend(keys.into_iter().map(quoted)),
            Some((defaults, None)) => {
                let mut side = self.side(Form::Local);
                side.code.push_for("keyof ", defaults.span);
                side.code.append(self.type_of("__defaults", "", defaults.span).code);
                props.defaulted.push(self.declare("Defaults", side, call.place(), HELP));
            }
            None => {
                let parts = call.pattern.iter().flat_map(|pattern| pattern.parts()).filter(|it| it.default.is_some());
                let name = |it: &PatternPart<'a>| Some(quoted(it.key?.name));
                props.defaulted.extend(parts.filter_map(name));
            }
        }
        props
    }

    /// `["a", "b"]` as an object type, with `rest` after each name.
    pub fn members_of_list(&self, names: &[(&str, Span)], rest: &str, form: Form) -> Side {
        let mut side = self.side(form);
        side.code.push("{");
        for &(name, place) in names {
            self.member(self.script.doc_before(place.start), name, place, &mut side);
            side.code.push(rest);
        }
        side.code.push("\n}");
        side
    }

    fn models(&mut self) -> Option<String> {
        let first = self.macros.models.first()?;
        self.module.push(MODEL_OF);
        let mut side = self.side(Form::Written);
        side.code.push("{");
        for (index, model) in self.macros.models.iter().map(Model::new).enumerate() {
            if model.is_inferred() {
                // `defineModel({ default: 1 })` itself would hold only ever `1`.
                let (wrapper, value) =
                    model.typing_default().map_or(("", model.call.span), |it| ("__modelOf", it.span));
                self.type_of(&format!("__model{index}"), wrapper, value);
            }
            self.member(model.call.doc, &model.name, model.call.place(), &mut side);
            side.code.push(if model.is_required() { ": " } else { "?: " });
            self.model_type(&model, index, &mut side);
            side.code.push(";");
            if let Some(modifiers) = model.call.type_argument(1) {
                let stem = if model.name == "modelValue" { "model" } else { &model.name };
                self.member(None, &format!("{stem}Modifiers"), model.call.place(), &mut side);
                side.code.push("?: Partial<Record<");
                self.copy_type(modifiers, &mut side);
                side.code.push(", true>>;");
            }
        }
        side.code.push("\n}");
        Some(self.declare("Models", side, first.place(), "give the model's type: `defineModel<Type>()`"))
    }

    pub fn model_type(&self, model: &Model<'a>, index: usize, side: &mut Side) {
        match model.call.type_argument(0) {
            Some(ty) => self.copy_type(ty, side),
            None if model.is_inferred() => {
                side.code.push(&format!("(typeof __model{index})[\"value\"]"));
                side.form = Form::Local;
            }
            None => side.code.push("any"),
        }
    }
}

const MODEL_OF: &str =
    "declare function __modelOf<T>(initial: T): { value: T extends (props: any) => infer Made ? Made : T };\n";

/// The constraint keeps `required: true` from widening, as Vue's does, and needs no Vue to be seen.
const PROP_OPTIONS: &str = "\
declare function __asPropOptions<Options extends __PropOptions>(options: Options):
  Options extends readonly string[] ? { [Name in Options[number]]: null } : Options;
type __PropOptions = readonly string[] | {
  [name: string]: { type?: object | true | null; required?: boolean; validator?(value: unknown, props: Record<string, unknown>): unknown } | object | null;
};
";

/// The keys of an object literal that are set to something. `None` if some cannot be seen.
fn plain_keys<'a>(object: &'a Expr<'a>) -> Option<Vec<&'a str>> {
    let ExprKind::Object(all) = object.kind else { return None };
    let is_plain = all.iter().all(|it| it.kind != PropertyKind::Spread && matches!(it.key.kind, KeyKind::Text));
    is_plain.then(|| all.iter().filter(|it| !it.value.is_ident("undefined")).map(|it| it.key.name).collect())
}
