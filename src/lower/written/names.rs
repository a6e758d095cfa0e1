//! The names in a written type, and what they mean in JSDoc that they would not in a declaration file.

use super::Within;
use crate::base::Meaning;
use crate::base::model::{MarkKind, ResolutionMode};
use crate::base::options::EmitOptions;
use crate::bind::{Binding, DeclarationKind, Scope, ScopeKind, Symbol, This};
use crate::lower::Lowerer;
use crate::lower::naming::{Path, Start};
use crate::lower::output::Level;
use crate::program::{Named, Names};
use crate::syntax::types::{Keyword, ModuleRef, NameNode, TypeNode, TypeParamNode, keyword};
use smallvec::SmallVec;

/// The module of `@typedef {import("x")} Name`.
pub fn typedef_module<'a>(symbol: &'a Symbol<'a>) -> Option<&'a ModuleRef<'a>> {
    let declaration = symbol.declaration(Meaning::Type)?;
    let (DeclarationKind::Typedef(typedef), file) = (declaration.kind, declaration.scope.file) else { return None };
    let text = typedef.tag().ty?.of(file.text);
    if !text.starts_with("import") || !text.ends_with(')') {
        return None;
    }
    match Within::of(declaration.scope).tree(typedef.definition(file).body) {
        TypeNode::Name(NameNode { module: Some(module), path: [], is_typeof: false, .. }) => Some(module),
        _ => None,
    }
}

pub fn required_arguments(params: &[TypeParamNode]) -> usize {
    params.iter().rposition(|param| param.default.is_none()).map_or(0, |last| last + 1)
}

/// The keyword that a name stands for in JSDoc.
fn intended_keyword(name: &str) -> Option<&'static str> {
    Some(match name {
        "String" => "string",
        "Number" => "number",
        "Boolean" => "boolean",
        "BigInt" => "bigint",
        "Void" => "void",
        "Undefined" => "undefined",
        "Null" => "null",
        _ => return None,
    })
}

/// Whether a global's name with so many type arguments may have to be written as something else.
pub(super) fn is_special_in_doc(name: &str, arguments: usize, options: &EmitOptions, names: &Names) -> bool {
    match (name, arguments) {
        ("Array" | "array" | "promise", 0) | ("Object", 1..) => true,
        ("Object", 0) => !options.no_implicit_any,
        ("InstanceType", 1) => names.is_alone(),
        _ => intended_keyword(name).is_some(),
    }
}

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn name_node(
        &mut self,
        node: &'a TypeNode<'a>,
        name: &'a NameNode<'a>,
        within: Within<'a>,
        level: Level,
    ) {
        if name.is_typeof {
            let Some(path) = self.query_path(name, within) else {
                return self.unreached_query(node, name, within, level);
            };
            return self.parenthesized(level == Level::Postfix, |this| {
                this.push("typeof ");
                this.path(&path, Meaning::Value);
                this.written_arguments(name.arguments, name.arguments.len(), within);
            });
        }
        if let (None, &[word]) = (name.module, name.path) {
            let declared = within.bound(word, Meaning::Type).ok_or_else(|| within.scope.lookup(word, Meaning::Type));
            match declared {
                Ok(declared) | Err(Some(Binding::TypeParam(&TypeParamNode { name: declared, .. }, _))) => {
                    return match self.reach_type_param(declared, None) {
                        Some(binder) => self.push(binder.name),
                        None => self.by_meaning(node, within, level),
                    };
                }
                Err(None) if within.in_doc() && self.intended_type(word, name.arguments, within, level) => return,
                Err(_) => {}
            }
        }
        let name = self.without_module_typedef(name, within);
        let given = name.arguments.len();
        let count = if within.in_doc() { self.argument_count(name, given, within.scope) } else { Some(given) };
        match count.and_then(|count| Some((self.type_path(name, within)?, count))) {
            Some((path, count)) => {
                self.path(&path, Meaning::Type);
                self.written_arguments(name.arguments, count, within);
            }
            None => self.by_meaning(node, within, level),
        }
    }

    /// `count` arguments, with `any` for those that are missing.
    fn written_arguments(&mut self, given: &[&'a TypeNode<'a>], count: usize, within: Within<'a>) {
        let padded = given.iter().copied().chain(std::iter::repeat(keyword(Keyword::Any)));
        let arguments: SmallVec<[_; 4]> = padded.take(count).collect();
        self.type_arguments(&arguments, |this, argument| this.written_type(argument, within, Level::Any));
    }

    /// `Shapes.Circle` is `import("x").Circle` after `@typedef {import("x")} Shapes`.
    fn without_module_typedef(&mut self, name: &'a NameNode<'a>, within: Within<'a>) -> &'a NameNode<'a> {
        let Some((root, module)) = module_typedef_at(name, within.scope) else { return name };
        if within.scope.file.is(self.file) {
            self.used_as_namespace.insert(root.name);
        }
        self.arena.alloc(NameNode { module: Some(*module), path: &name.path[1..], ..*name })
    }

    /// How many type arguments a name in JSDoc needs in a declaration file. `None` if it names no type there.
    pub(super) fn argument_count(&self, name: &NameNode<'a>, given: usize, scope: &'a Scope<'a>) -> Option<usize> {
        if module_typedef_at(name, scope).is_some() {
            return None;
        }
        match self.names.type_name(scope, name, true) {
            Named::TypeParam(..) => Some(0),
            Named::Type(symbol) => {
                let params = self.type_params_of(symbol).unwrap_or_default();
                let declaration = self.names.declaration(symbol, Meaning::Type);
                let file = declaration.map_or(symbol.scope, |it| it.scope).file;
                let is_alias = declaration
                    .is_some_and(|it| matches!(it.kind, DeclarationKind::TypeAlias(_) | DeclarationKind::Typedef(_)));
                // In JSDoc, a default that says nothing gives way to `any`, unless it is an alias's.
                let becomes_any = |param: &TypeParamNode<'a>| {
                    param.default.is_none_or(|default| {
                        let tree = if let TypeNode::Text(written) = default { file.tree(written) } else { default };
                        !is_alias && matches!(tree, TypeNode::Keyword(Keyword::Unknown) | TypeNode::Object([]))
                    })
                };
                let omitted = params.get(given..).unwrap_or_default();
                let padding = omitted.iter().rposition(becomes_any).map_or(0, |last| last + 1);
                omitted[..padding].iter().all(becomes_any).then_some(given.min(params.len()) + padding)
            }
            Named::Value(..) => None,
            // `import("./only-typedefs.js").A` would not compile.
            Named::Untyped if name.module.is_some_and(|module| self.names.is_script(scope.file, &module)) => None,
            Named::Unseen | Named::Untyped => Some(given),
            // The consumer may have a global that this project lacks. A member of a local value it cannot have.
            Named::Missing => {
                let first = name.path.first().filter(|_| name.module.is_none());
                let local = first.and_then(|first| self.local_in_doc(scope, first, Meaning::Namespace));
                local.is_none_or(|it| it.has(Meaning::Namespace)).then_some(given)
            }
        }
    }

    /// Those of a class, an interface or an alias.
    pub(in crate::lower) fn type_params_of(&self, symbol: &'a Symbol<'a>) -> Option<&'a [TypeParamNode<'a>]> {
        if let Some(class) = symbol.class() {
            return Some(class.scope.type_params);
        }
        let declaration =
            symbol.declaration(Meaning::Type).or_else(|| self.names.declaration(symbol, Meaning::Type))?;
        let file = declaration.scope.file;
        // Most have none, which shows without parsing them.
        let (it, is_interface) = match declaration.kind {
            DeclarationKind::Interface(it) => (it, true),
            DeclarationKind::TypeAlias(it) => (it, false),
            DeclarationKind::Typedef(typedef) => return Some(file.templates(typedef.doc)),
            DeclarationKind::Class(class) => return Some(class.type_params),
            _ => return None,
        };
        if !it.span.of(file.text).starts_with('<') {
            return None;
        }
        Some(file.definition(it, is_interface)?.type_params)
    }

    /// The symbol of the same file that a name in JSDoc starts with, which may be a value.
    pub(super) fn local_in_doc(&self, scope: &'a Scope<'a>, name: &'a str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        match self.names.lookup_in_doc(scope, name, meaning)? {
            Binding::Symbol(symbol) if symbol.scope.file.is(scope.file) => Some(symbol),
            _ => None,
        }
    }

    /// The author's own path, if the name stands in this file. Otherwise the best one to what it means.
    fn type_path(&mut self, name: &'a NameNode<'a>, within: Within<'a>) -> Option<Path<'a>> {
        let (scope, in_doc) = (within.scope, within.in_doc());
        if self.names_unreleased(name, Meaning::Type, scope) {
            return self.unreleased_path(name, scope);
        }
        if let Some(path) = self.internal_path(name, scope) {
            return Some(path);
        }
        let is_through_exports = in_doc && name.module.is_none() && matches!(name.path, ["module" | "exports", ..]);
        if scope.file.is(self.file) && !is_through_exports {
            if let Some(module) = name.module {
                return Path::new(Start::Import(module)).then(name.path);
            }
            let (&first, rest) = name.path.split_first()?;
            let meaning = if rest.is_empty() { Meaning::Type } else { Meaning::Namespace };
            let local = || if in_doc { self.local_in_doc(scope, first, meaning) } else { None };
            if let Some(root) = scope.symbol(first, meaning).or_else(local) {
                return self.path_to(root, meaning)?.then(rest);
            }
            // The `require` that brings a UMD name may be in any body of any file, and none of those is output.
            let module = if in_doc { self.names.umd_global(self.file, first, meaning) } else { None };
            let path = module.and_then(|module| self.path_to(module, meaning));
            let path = match path {
                // One import is easier to read than a `resolution-mode` at every use.
                Some(path @ Path { start: Start::Import(it), .. }) if it.mode() == ResolutionMode::Require => {
                    self.as_expression(path)
                }
                path => path.unwrap_or(Path::new(Start::Global(first))),
            };
            return path.then(rest);
        }
        let Named::Type(symbol) = self.names.type_name(scope, name, in_doc) else { return None };
        self.inferred_path(symbol, Meaning::Type)
    }

    /// The path after `typeof`, or in a computed key.
    pub(super) fn query_path(&mut self, name: &'a NameNode<'a>, within: Within<'a>) -> Option<Path<'a>> {
        let (scope, is_own) = (within.scope, within.scope.file.is(self.file));
        let is_bound =
            || name.module.is_none() && name.path.first().is_some_and(|it| within.bound(it, Meaning::Value).is_some());
        if self.has_release() && !is_bound() && self.names_unreleased(name, Meaning::Value, scope) {
            return None;
        }
        if let Some(module) = name.module {
            return Path::new(Start::Import(module)).then(name.path).filter(|_| is_own);
        }
        let (&first, rest) = name.path.split_first()?;
        if let Some(declared) = within.bound(first, Meaning::Value) {
            return Path::new(Start::Param(self.reach_param(declared)?)).then(rest);
        }
        if first == "this" || (within.in_doc() && matches!(first, "module" | "exports")) {
            return None;
        }
        if is_own {
            return self.value_name(name.path, scope);
        }
        let Binding::Symbol(root) = self.names.lookup(scope, first, Meaning::Value)? else { return None };
        self.inferred_path(root, Meaning::Value)?.then(rest)
    }

    /// A dotted name that stands in this file's code.
    pub(in crate::lower) fn value_name(&mut self, names: &[&'a str], scope: &'a Scope<'a>) -> Option<Path<'a>> {
        let (&first, rest) = names.split_first()?;
        if self.has_release() {
            let name =
                NameNode { module: None, path: self.arena.alloc_slice_copy(names), arguments: &[], is_typeof: true };
            if self.names_unreleased(&name, Meaning::Value, scope) {
                return None;
            }
        }
        match scope.symbol(first, Meaning::Value) {
            Some(root) => self.path_to(root, Meaning::Value)?.then(rest),
            None => Path::new(Start::Global(first)).then(rest),
        }
    }

    /// `typeof this.a` is `this["a"]`.
    fn unreached_query(&mut self, node: &'a TypeNode<'a>, name: &'a NameNode<'a>, within: Within<'a>, level: Level) {
        let (None, ["this", keys @ ..], true) = (name.module, name.path, self.is_this_valid(within)) else {
            return self.by_meaning(node, within, level);
        };
        self.push("this");
        keys.iter().for_each(|key| self.model.text.extend(["[\"", key, "\"]"]));
    }

    /// Whether the type `this` means here what it does where it is written.
    pub(super) fn is_this_valid(&self, within: Within<'a>) -> bool {
        if within.env.is_none() && !within.in_doc() {
            return true;
        }
        let this = within.scope.ancestors().find_map(|scope| match scope.kind {
            ScopeKind::Member(this) => Some(this),
            ScopeKind::Function(context) => context.this.filter(|this| matches!(this, This::Instance(_))),
            _ => None,
        });
        matches!(this, Some(This::Instance(class)) if self.is_in_class(class))
    }

    pub(in crate::lower) fn is_in_class(&self, class: &'a Symbol<'a>) -> bool {
        self.here.class.is_some_and(|own| own.is(class) || self.names.canonical(own).is(class))
    }

    /// Writes what a global's name stands for in JSDoc. `false`, with nothing written, if it means what it says.
    fn intended_type(&mut self, name: &str, arguments: &[&'a TypeNode<'a>], within: Within<'a>, level: Level) -> bool {
        if !is_special_in_doc(name, arguments.len(), self.options, self.names) {
            return false;
        }
        let is_key = |key: &TypeNode| {
            matches!(key, TypeNode::Keyword(Keyword::String | Keyword::Number))
                || matches!(key, TypeNode::Name(NameNode { module: None, path: ["String" | "Number"], .. }))
        };
        match (name, arguments) {
            ("Array" | "array", _) => self.push("any[]"),
            ("promise", _) => {
                self.global("Promise", Meaning::Type);
                self.push("<any>");
            }
            ("Object", &[key, value]) if is_key(key) => self.object_block(|this| {
                this.new_line();
                this.index_key("x", key, within);
                this.push(": ");
                this.written_type(value, within, Level::Any);
                this.push(";");
            }),
            ("InstanceType", &[class]) if is_imported(class, within.scope) => {
                self.parenthesized(level > Level::Any, |this| this.instance_or_itself(class, within))
            }
            ("InstanceType", _) => return false,
            _ => self.push(intended_keyword(name).unwrap_or("any")),
        }
        true
    }

    /// In JSDoc's `InstanceType<A>`, an imported `A` may be a class that is a static property. There its name means the
    /// constructor, and in declarations the instance. This conditional type is right for both.
    fn instance_or_itself(&mut self, class: &'a TypeNode<'a>, within: Within<'a>) {
        self.written_type(class, within, Level::Union);
        self.push(" extends (abstract new (...args: any) => infer ");
        self.name("Instance", MarkKind::Binding);
        self.push(") ? Instance : ");
        self.written_type(class, within, Level::Any);
    }
}

/// The typedef of a whole module that a dotted name starts with.
fn module_typedef_at<'a>(name: &NameNode<'a>, scope: &'a Scope<'a>) -> Option<(&'a Symbol<'a>, &'a ModuleRef<'a>)> {
    let (None, [first, _, ..]) = (name.module, name.path) else { return None };
    let root = scope.symbol(first, Meaning::Type).filter(|root| !root.has(Meaning::Namespace))?;
    Some((root, typedef_module(root)?))
}

fn is_imported<'a>(node: &TypeNode<'a>, scope: &'a Scope<'a>) -> bool {
    let TypeNode::Name(name @ NameNode { is_typeof: false, .. }) = node else { return false };
    let root = name.path.first().and_then(|first| scope.symbol(first, Meaning::Type));
    name.module.is_some() || root.is_some_and(|root| root.import().is_some())
}
