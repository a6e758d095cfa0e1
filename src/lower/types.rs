//! Writes a type from its tree.

use super::functions::Style;
use super::*;
use crate::base::Stuck;
use crate::base::names::{write_escaped, write_string};
use crate::syntax::literals::number_text;
use crate::types::*;

/// How tightly the text around a type binds it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    Any,
    /// After `extends` in a conditional type, or before it.
    Union,
    Intersection,
    Operator,
    Postfix,
}

/// Beyond this and ten times its file, a type is a warning.
const LONGEST_TYPE: usize = 1 << 20;

impl<'a> Lowerer<'_, 'a> {
    /// A declaration's type. It is never cut short: one that is too large is `any`.
    pub(super) fn whole_type(&mut self, ty: Ty<'a>) {
        let checkpoint = self.checkpoint();
        let outer = self.checker.swap_doubt(None);
        self.ty(ty, Level::Any);
        let doubt = self.checker.swap_doubt(outer);
        if doubt == Some(Stuck::TooLarge) {
            self.roll_back(checkpoint);
            self.push("any");
        }
        doubt.inspect(|&doubt| self.checker.doubt(doubt));
    }

    pub(super) fn ty(&mut self, ty: Ty<'a>, level: Level) {
        let checker = self.checker;
        let ty = checker.force(ty);
        match ty {
            Type::Keyword(Keyword::UniqueSymbol) | Type::Fresh(Type::Keyword(Keyword::UniqueSymbol)) => {
                return self.push("symbol");
            }
            Type::Keyword(keyword) => return self.push(keyword.text()),
            Type::Scoped(Scoped { written: Type::Text(written), scope, .. }) if self.copied(written, scope, level) => {
                return;
            }
            _ => {}
        }
        if self.model.text.len().saturating_sub(self.place.type_start) > LONGEST_TYPE + 10 * self.file.text.len() {
            checker.swap_doubt(Some(Stuck::TooLarge));
            return self.push("any");
        }
        let ty = checker.expand(ty).regular();
        let own_level = match ty {
            Type::Function(_) | Type::Constructor(_) | Type::Conditional(_) => Level::Any,
            Type::Infer(param) if param.constraint.is_some() => Level::Any,
            Type::Union(_) => Level::Union,
            Type::Intersection(_) => Level::Intersection,
            Type::Keyof(_) | Type::Readonly(_) | Type::Infer(_) => Level::Operator,
            _ => Level::Postfix,
        };
        let is_written = checker.step(|| {
            self.parenthesized(own_level < level, |this| {
                this.node(ty, if own_level < level { Level::Any } else { level })
            })
        });
        if is_written.is_none() {
            self.push("any");
        }
    }

    fn copied(&mut self, written: &'a Written<'a>, scope: &'a Scope<'a>, level: Level) -> bool {
        let text = written.span.of(scope.file.text);
        let fits_in_union = || !text.contains("=>") && !text.contains("extends") && !text.starts_with(['|', '&']);
        let needs_parens = level > Level::Any
            && ((written.is_compound && !(level == Level::Union && fits_in_union()))
                || (level == Level::Postfix && text.starts_with("typeof")));
        let checkpoint = self.checkpoint();
        let is_copied = self.parenthesized(needs_parens, |this| this.written(written, scope));
        if !is_copied {
            self.roll_back(checkpoint);
        }
        is_copied
    }

    pub(super) fn parenthesized<R>(&mut self, is_needed: bool, write: impl FnOnce(&mut Self) -> R) -> R {
        self.push(if is_needed { "(" } else { "" });
        let result = write(self);
        self.push(if is_needed { ")" } else { "" });
        result
    }

    pub(super) fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut write: impl FnMut(&mut Self, T),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            self.push(if index == 0 { "" } else { separator });
            write(self, item);
        }
    }

    fn node(&mut self, ty: Ty<'a>, level: Level) {
        match *ty {
            Type::Keyword(Keyword::UniqueSymbol) => self.push("symbol"),
            Type::Keyword(keyword) => self.push(keyword.text()),
            Type::Literal(literal) => self.literal(literal),
            Type::Array(element) => {
                self.ty(element, Level::Postfix);
                self.push("[]");
            }
            Type::Tuple(elements) => self.tuple(elements),
            // The `never` that marks a growing array says nothing.
            Type::Union([Type::Keyword(Keyword::Never), only]) => self.ty(only, Level::Union),
            Type::Union(types) => self.separated(types, " | ", |this, ty| this.ty(ty, Level::Union)),
            Type::Intersection(types) => self.separated(types, " & ", |this, ty| this.ty(ty, Level::Intersection)),
            Type::Object(members, _) => {
                self.once(members.as_ptr() as usize * usize::from(!members.is_empty()), |this| this.object(members))
            }
            Type::Function(signature) => {
                self.once(std::ptr::from_ref(signature) as usize, |this| this.signature(signature, Style::Arrow, None))
            }
            Type::Constructor(signature) => {
                self.push(if signature.is_abstract { "abstract new " } else { "new " });
                self.signature(signature, Style::Arrow, None);
            }
            Type::Keyof(operand) | Type::Readonly(operand) => {
                self.push(if matches!(ty, Type::Keyof(_)) { "keyof " } else { "readonly " });
                self.ty(operand, Level::Operator);
            }
            Type::Indexed(object, index) => {
                self.ty(object, Level::Postfix);
                self.push("[");
                self.ty(index, Level::Any);
                self.push("]");
            }
            Type::Conditional(conditional) => self.conditional(conditional),
            Type::Infer(param) => {
                self.push("infer ");
                self.type_param(param);
            }
            Type::Mapped(mapped) => self.mapped(mapped),
            Type::Template(template) => {
                self.push("`");
                for (index, text) in template.texts.iter().enumerate() {
                    write_escaped(&mut self.model.text, text, '`');
                    if let Some(part) = template.types.get(index) {
                        self.push("${");
                        self.ty(part, Level::Any);
                        self.push("}");
                    }
                }
                self.push("`");
            }
            Type::Predicate(predicate)
                if predicate.subject != "this" && !self.place.params.contains(&predicate.subject) =>
            {
                self.push(if predicate.asserts { "void" } else { "boolean" })
            }
            Type::Predicate(predicate) => {
                self.model.text.extend([
                    if predicate.asserts { "asserts " } else { "" },
                    predicate.subject,
                    predicate.ty.map_or("", |_| " is "),
                ]);
                predicate.ty.inspect(|ty| self.ty(ty, Level::Any));
            }
            Type::Named(named) => self.named(named, level),
            Type::Instance(symbol, arguments) => self.by_name(ty, symbol, Meaning::Type, arguments, level),
            Type::Enum(symbol) => self.by_name(ty, symbol, Meaning::Type, &[], level),
            Type::Entity(symbol) => self.by_name(ty, symbol, Meaning::Value, &[], level),
            Type::Param(param, _) if self.is_bound(param) => self.push(param.name),
            Type::This(class) if self.place.class.is_some_and(|own| own.is(class)) => self.push("this"),
            Type::This(class) => self.ty(self.checker.own_instance(class), level),
            _ => self.unnameable(),
        }
    }

    pub(super) fn is_bound(&self, param: &TypeParam<'a>) -> bool {
        self.place
            .type_params
            .iter()
            .rfind(|name| **name == param.name)
            .is_some_and(|name| std::ptr::eq(*name, param.name))
    }

    pub(super) fn unnameable(&mut self) {
        self.checker.doubt(Stuck::Unnameable);
        self.push("any");
    }

    /// Writes a type that has no name, unless it is already being written.
    pub(super) fn once(&mut self, address: usize, write: impl FnOnce(&mut Self)) {
        // A longer cycle runs into the limit on depth.
        if address != 0 && self.place.open_types.iter().rev().take(256).any(|&open| open == address) {
            self.checker.doubt(Stuck::Circular);
            return self.push("any");
        }
        self.place.open_types.push(address);
        write(self);
        self.place.open_types.pop();
    }

    pub(super) fn literal(&mut self, literal: Literal<'a>) {
        match literal {
            Literal::String(text) => write_string(&mut self.model.text, text, '"'),
            Literal::Number(value) if value.is_infinite() => self.push(if value > 0.0 { "1e999" } else { "-1e999" }),
            Literal::Number(value) => self.push(&number_text(value)),
            Literal::BigInt(text) => self.push(text),
            Literal::Boolean(value) => self.push(if value { "true" } else { "false" }),
        }
    }

    fn tuple(&mut self, elements: &'a [Element<'a>]) {
        self.push("[");
        self.separated(elements, ", ", |this, element| {
            if let Some(label) = element.label {
                this.document(Subject::new("", label, element.origin));
                this.model.text.extend([
                    if element.rest { "..." } else { "" },
                    label,
                    if element.optional { "?: " } else { ": " },
                ]);
                return this.ty(element.ty, Level::Any);
            }
            this.push(if element.rest { "..." } else { "" });
            this.ty(element.ty, if element.optional { Level::Postfix } else { Level::Any });
            this.push(if element.optional { "?" } else { "" });
        });
        self.push("]");
    }

    fn conditional(&mut self, conditional: &Conditional<'a>) {
        self.ty(conditional.check, Level::Union);
        self.push(" extends ");
        self.ty(conditional.extends, Level::Union);
        self.push(" ? ");
        let outer = self.place.type_params.len();
        self.place.type_params.extend(conditional.inferred.iter().map(|param| param.name));
        self.ty(conditional.then, Level::Any);
        self.place.type_params.truncate(outer);
        self.push(" : ");
        self.ty(conditional.otherwise, Level::Any);
    }

    fn mapped(&mut self, mapped: &Mapped<'a>) {
        let modifier =
            |change: Option<bool>, texts: [&'static str; 2]| change.map_or("", |adds| texts[usize::from(adds)]);
        self.model.text.extend(["{ ", modifier(mapped.readonly, ["-readonly ", "readonly "]), "["]);
        self.name(mapped.param.name, MarkKind::Binding);
        self.place.type_params.push(mapped.param.name);
        for (word, ty) in [(" in ", mapped.param.constraint), (" as ", mapped.rename)] {
            if let Some(ty) = ty {
                self.push(word);
                self.ty(ty, Level::Any);
            }
        }
        self.model.text.extend(["]", modifier(mapped.optional, ["-?", "?"]), ": "]);
        self.ty(mapped.value, Level::Any);
        self.place.type_params.pop();
        self.push(" }");
    }

    pub(super) fn or_undefined(&mut self, ty: Ty<'a>) {
        let start = self.model.text.len();
        self.ty(ty, if self.options.strict_null_checks { Level::Union } else { Level::Any });
        let text = &self.model.text[start..];
        if self.options.strict_null_checks
            && !matches!(text, "any" | "unknown" | "undefined")
            && !text.ends_with("| undefined")
            && !text.ends_with("|undefined")
        {
            self.push(" | undefined");
        }
    }
}
