//! Writes a type by its name, or where that is out of reach, by what it stands for.

use super::names::{Path, Start};
use super::types::Level;
use super::*;
use crate::base::Stuck;
use crate::syntax::ast::Modifiers;
use crate::types::*;

impl<'a> Lowerer<'_, 'a> {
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
                return Some(if named.path.is_empty() {
                    crate::infer::type_argument_count(name, given)
                } else {
                    given
                });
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

    pub(super) fn named(&mut self, named: &'a Named<'a>, level: Level) {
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
    pub(super) fn by_name(
        &mut self,
        ty: Ty<'a>,
        symbol: &'a Symbol<'a>,
        meaning: Meaning,
        arguments: &'a [Ty<'a>],
        level: Level,
    ) {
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
            checker.doubt(Stuck::Unnameable);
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
