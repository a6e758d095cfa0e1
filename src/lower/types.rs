//! Writes a type from its tree.

use super::functions::Style;
use super::names::{Path, Start};
use super::*;
use crate::infer::{Doubt, required_type_arguments};
use crate::print::names::{write_escaped, write_name, write_string};
use crate::syntax::ast::Modifiers;
use crate::syntax::cursor::number_text;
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

pub(super) fn kind_name(kind: MemberKind) -> &'static str {
    match kind {
        MemberKind::Property => "property",
        MemberKind::Method => "method",
        MemberKind::Getter => "getter",
        MemberKind::Setter => "setter",
        MemberKind::Call => "call",
        MemberKind::Construct => "constructor",
        MemberKind::Index => "index",
    }
}

impl<'a> Lowerer<'_, 'a> {
    /// A declaration's type. It is never cut short: one that is too large is `any`.
    pub(super) fn whole_type(&mut self, ty: Ty<'a>) {
        let checkpoint = self.checkpoint();
        let outer = self.checker.swap_doubt(None);
        self.ty(ty, Level::Any);
        let doubt = self.checker.swap_doubt(outer);
        if doubt == Some(Doubt::TooLarge) {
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
            checker.swap_doubt(Some(Doubt::TooLarge));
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

    fn parenthesized<R>(&mut self, is_needed: bool, write: impl FnOnce(&mut Self) -> R) -> R {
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

    fn unnameable(&mut self) {
        self.checker.doubt(Doubt::Unnameable);
        self.push("any");
    }

    /// Writes a type that has no name, unless it is already being written.
    fn once(&mut self, address: usize, write: impl FnOnce(&mut Self)) {
        // A longer cycle runs into the limit on depth.
        if address != 0 && self.place.open_types.iter().rev().take(256).any(|&open| open == address) {
            self.checker.doubt(Doubt::Circular);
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

    pub(super) fn object(&mut self, members: &[Member<'a>]) {
        let class = self.place.class.take();
        self.block(|this| members.iter().for_each(|member| this.member(member)));
        self.place.class = class;
    }

    fn member(&mut self, member: &Member<'a>) {
        let checker = self.checker;
        if self.is_stripped(member.origin) {
            return;
        }
        // A method's overloads come as one member, and a value that was a method may no longer be a function.
        let signatures = (member.kind == MemberKind::Method).then(|| match checker.expand(member.ty) {
            Type::Function(_) | Type::Object(..) => {
                checker.signatures(member.ty, MemberKind::Call).filter(|all| !all.is_empty())
            }
            _ => None,
        });
        match (member.kind, signatures.flatten(), checker.expand(member.ty)) {
            (_, Some(signatures), _) => {
                signatures.iter().for_each(|signature| self.member_line(member, Some(signature)))
            }
            (MemberKind::Call | MemberKind::Construct, _, Type::Function(signature)) => {
                self.member_line(member, Some(signature))
            }
            _ => self.member_line(member, None),
        }
    }

    fn member_line(&mut self, member: &Member<'a>, signature: Option<&'a Signature<'a>>) {
        let checkpoint = self.checkpoint();
        self.new_line();
        // A lone signature's doc is the doc of whatever has it as its type.
        let origin = if member.kind == MemberKind::Call
            && member.origin.tag.is_none()
            && member.origin.file.is_some_and(File::is_js)
        {
            Origin::default()
        } else {
            member.origin
        };
        let slot = self.document(Subject {
            initializer: self.initializer_at(member.origin).filter(|_| matches!(member.ty, Type::Lazy(_))),
            ..Subject::new(kind_name(member.kind), member.name, origin)
        });
        self.origin(member.origin);
        self.push(match member.kind {
            MemberKind::Construct => "new ",
            MemberKind::Getter => "get ",
            MemberKind::Setter => "set ",
            _ if member.readonly && signature.is_none() => "readonly ",
            _ => "",
        });
        self.origin(member.origin);
        if !matches!(member.kind, MemberKind::Call | MemberKind::Construct) && !self.key(member.name, member.key) {
            self.checker.doubt(Doubt::Unnameable);
            return self.roll_back(checkpoint);
        }
        let start = self.position();
        self.push(if member.optional { "?" } else { "" });
        self.place.parents.push(member.name);
        match (signature, member.kind) {
            (Some(signature), _) => self.signature(signature, Style::Method, None),
            (None, kind) => {
                self.push(match kind {
                    MemberKind::Getter => "(): ",
                    MemberKind::Setter => "(value: ",
                    _ => ": ",
                });
                // As tsc does, so that consumers under `exactOptionalPropertyTypes` can pass what this project can.
                let takes_undefined = member.optional
                    && member
                        .origin
                        .tag
                        .is_some_and(|tag| !(tag.optional && self.options.exact_optional_property_types));
                if takes_undefined {
                    self.or_undefined(member.ty)
                } else {
                    self.ty(member.ty, Level::Any)
                }
                self.push(if kind == MemberKind::Setter { ")" } else { "" });
            }
        }
        self.place.parents.pop();
        self.note_type(slot, start);
        self.push(";");
    }

    /// The text of the value of the object literal's property at `origin`, if anything will look at it.
    fn initializer_at(&self, origin: Origin<'a>) -> Option<&'a str> {
        let file = origin
            .file
            .filter(|_| (self.options.jsdoc.defaults || self.options.jsdoc.has_transform) && origin.tag.is_none())?;
        crate::syntax::property_value(&file.parsed, origin.at, origin.name_at)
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

    /// `false` if a computed key's name is out of reach.
    pub(super) fn key(&mut self, name: &'a str, key: Key<'a>) -> bool {
        match key {
            Key::Text if name == "new" || name == "constructor" => write_string(&mut self.model.text, name, '"'),
            Key::Text => write_name(&mut self.model.text, name),
            Key::Number if name.starts_with('-') => self.model.text.extend(["[", name, "]"]),
            Key::Number => self.push(name),
            Key::Index(key) => {
                self.model.text.extend(["[", name, ": "]);
                self.ty(key, Level::Any);
                self.push("]");
            }
            Key::Computed(value) => {
                let Some(path) = self.value_path(value) else { return false };
                self.push("[");
                self.path(&path, Meaning::Value);
                self.push("]");
            }
        }
        true
    }

    /// The dotted name of a `typeof`, for where an expression must stand.
    pub(super) fn value_path(&mut self, ty: Ty<'a>) -> Option<Path<'a>> {
        let path = match *self.checker.expand(ty).regular() {
            Type::Named(named) if named.is_typeof && named.arguments.is_empty() => {
                self.path_to_root(named.root, Meaning::Value)?.then(named.path)?
            }
            Type::Entity(symbol) | Type::Enum(symbol) => self.path_to(symbol, Meaning::Value)?,
            _ => return None,
        };
        (!matches!(path.start, Start::Import(_))).then_some(path)
    }

    /// How many type arguments a name in JSDoc needs in a declaration file. `None` if it names no type there.
    pub(super) fn argument_count(&mut self, named: &Named<'a>, given: usize) -> Option<usize> {
        let checker = self.checker;
        let target = match named.root {
            Root::Global(name) if crate::infer::is_standard_type(name) || checker.modules.is_none() => {
                return Some(if named.path.is_empty() { given.max(required_type_arguments(name)) } else { given });
            }
            Root::Global(_) => match checker.quietly(|| checker.target(named)) {
                None => return Some(given),
                target => target,
            },
            Root::Symbol(root) if !named.path.is_empty() && checker.typedef_module(root).is_some() => return None,
            Root::Symbol(root) => match checker.quietly(|| checker.target(named)) {
                None if root.import().is_none() && !root.has(Meaning::Namespace) => return None,
                target => target,
            },
            Root::Module(..) => checker.quietly(|| checker.target(named)),
        };
        let Some(target) = target else {
            // It may be a property of an imported value.
            return checker.quietly(|| checker.modules.and_then(|_| checker.queried(named))).is_none().then_some(given);
        };
        // A class that is a static property is reached by its value.
        let is_static = target.parent.is_some_and(|parent| parent.class().is_some())
            && !target.has(Meaning::Type)
            && target.class().is_none();
        match checker.type_param_scope(target).map(|scope| scope.type_params) {
            Some(params) if !is_static => Some(given.clamp(
                params.iter().rposition(|param| param.default.is_none()).map_or(0, |last| last + 1),
                params.len(),
            )),
            _ => target.has(Meaning::Type).then_some(0),
        }
    }

    fn named(&mut self, named: &'a Named<'a>, level: Level) {
        let checker = self.checker;
        let mut count = Some(named.arguments.len());
        if named.spelling == Spelling::JsDoc && !named.is_typeof {
            if let Root::Symbol(root) = named.root
                && let Some((module, file)) = checker.typedef_module(root).filter(|_| !named.path.is_empty())
            {
                self.used_as_namespace.insert(root.name);
                return self.named(checker.arena.alloc(Named { root: Root::Module(module, file), ..*named }), level);
            }
            count = self.argument_count(named, named.arguments.len());
        }
        let meaning = if named.is_typeof { Meaning::Value } else { Meaning::Type };
        let is_hidden = |this: &Self| {
            named.spelling == Spelling::Inferred
                && matches!(named.root, Root::Symbol(root) if root.declarations().any(|it| this.is_stripped(it.origin())))
        };
        let path = count.filter(|_| !is_hidden(self)).and_then(|_| {
            self.path_to_root(
                named.root,
                if named.path.is_empty() || named.is_typeof { meaning } else { Meaning::Namespace },
            )?
            .then(named.path)
        });
        if let (Some(path), Some(count)) = (path, count) {
            let padding = std::iter::repeat(keyword(Keyword::Any));
            return self.reference_type(
                &path,
                meaning,
                &named.arguments.iter().copied().chain(padding).take(count).collect::<smallvec::SmallVec<[Ty; 4]>>(),
                level,
            );
        }
        let address = if let Root::Symbol(root) = named.root {
            std::ptr::from_ref(root) as usize + named.path.len() + 1
        } else {
            0
        };
        match if named.is_typeof { checker.queried(named) } else { checker.referenced(named) } {
            Some(meant) => {
                self.once(if named.arguments.is_empty() { address } else { 0 }, |this| this.ty(meant, level))
            }
            // TypeScript reports a name that means nothing, and takes `any`.
            None if count.is_none() => self.push("any"),
            None => self.unnameable(),
        }
    }

    fn reference_type(&mut self, path: &Path<'a>, meaning: Meaning, arguments: &[Ty<'a>], level: Level) {
        self.parenthesized(meaning == Meaning::Value && level == Level::Postfix, |this| {
            this.push(if meaning == Meaning::Value { "typeof " } else { "" });
            this.path(path, meaning);
            this.type_arguments(arguments);
        });
    }

    pub(super) fn type_arguments(&mut self, arguments: &[Ty<'a>]) {
        if !arguments.is_empty() {
            self.push("<");
            // `typeof f<<T>() => T>` would read as a shift.
            let is_generic = |ty: Ty<'a>| match self.checker.force(ty) {
                Type::Scoped(Scoped { written: Type::Text(written), scope, .. }) => {
                    written.span.of(scope.file.text).starts_with('<')
                }
                _ => matches!(self.checker.expand(ty), Type::Function(signature) if !signature.type_params.is_empty()),
            };
            self.push(if is_generic(arguments[0]) { " " } else { "" });
            self.separated(arguments, ", ", |this, ty| this.ty(ty, Level::Any));
            self.push(">");
        }
    }

    /// A symbol's type by its name, or else by its members.
    fn by_name(&mut self, ty: Ty<'a>, symbol: &'a Symbol<'a>, meaning: Meaning, arguments: &'a [Ty<'a>], level: Level) {
        let checker = self.checker;
        let is_hidden = symbol.class().is_none()
            && meaning == Meaning::Value
            && symbol.declarations().any(|it| self.is_stripped(it.origin()));
        if let Some(path) = self.path_to(symbol, meaning).filter(|_| !is_hidden) {
            return self.reference_type(&path, meaning, arguments, level);
        }
        // Members alone do not make a value of a class that has private ones.
        let is_private =
            |member| checker.member_modifiers(member).intersects(Modifiers::PRIVATE | Modifiers::PROTECTED);
        if symbol.class().is_some_and(|class| class.instance.iter().any(is_private)) {
            checker.doubt(Doubt::Unnameable);
        }
        let is_plain_function =
            meaning == Meaning::Value && symbol.class().is_none() && symbol.member_list().next().is_none();
        self.once(
            std::ptr::from_ref(symbol) as usize + usize::from(meaning == Meaning::Value) * 4,
            |this| match checker.own_value(symbol).filter(|_| is_plain_function) {
                Some(function) if !matches!(ty, Type::Enum(_)) => this.ty(function, level),
                _ => match checker.all_members(ty).filter(|_| !matches!(ty, Type::Enum(_))) {
                    Some(members) => this.object(&members),
                    None => this.unnameable(),
                },
            },
        );
    }
}
