//! Looks up the names of a written type. The result depends on the file alone, so it is kept with the type.

use super::*;
use crate::bind::{Binding, Declaration, DeclarationKind, Scope, ScopeKind, This};
use crate::syntax::ast::{FunctionBody, TypeDeclaration};
use crate::syntax::vector;

impl<'a> Checker<'a> {
    pub(super) fn resolved(&self, scoped: &Scoped<'a>) -> Ty<'a> {
        if let Some(resolved) = scoped.resolved.get() {
            return resolved;
        }
        let scope = scoped.scope;
        if let Type::Text(written) = scoped.written
            && let Some(resolved) = written.resolved.get()
        {
            return scoped.resolved.get_or_init(|| resolved);
        }
        let resolved = match scoped.written {
            Type::Text(written) => {
                match parse::build(self.arena, scope.file.text, written.span, written.in_doc, |it| it.result_type()) {
                    Some(tree) => {
                        self.resolve(tree, scope, if written.in_doc { Spelling::JsDoc } else { Spelling::TypeScript })
                    }
                    None => keyword(Keyword::Unresolved),
                }
            }
            tree => self.resolve(tree, scope, Spelling::TypeScript),
        };
        // A function's scope is made anew for each use, so what names its parameters or locals is not shared.
        if let Type::Text(written) = scoped.written
            && scope.ancestors().all(|scope| !matches!(scope.kind, ScopeKind::Body(..)))
            && written.notes.iter().all(|note| {
                !matches!(note.kind, NoteKind::Name { meaning: Meaning::Value, .. }) || scope.parent.is_none()
            })
            && !(written.in_doc && written.notes.iter().any(|note| matches!(note.kind, NoteKind::This)))
        {
            written.resolved.get_or_init(|| resolved);
        }
        scoped.resolved.get_or_init(|| resolved)
    }

    /// An interface, a type alias or a typedef with its parts closed over its scope, which comes with it.
    pub(super) fn closed_definition(
        &self,
        symbol: &'a Symbol<'a>,
        declaration: &'a Declaration<'a>,
    ) -> Option<(&'a Definition<'a>, &'a Scope<'a>)> {
        *declaration.definition.get_or_init(|| {
            let outer = declaration.scope;
            let (written, kind) = match declaration.kind {
                DeclarationKind::Interface(it) => {
                    (self.definition(it, outer, true)?, ScopeKind::Member(This::Instance(symbol)))
                }
                DeclarationKind::TypeAlias(it) => (self.definition(it, outer, false)?, ScopeKind::Types),
                DeclarationKind::Typedef(it) => (it.definition(outer.file), ScopeKind::Types),
                _ => return None,
            };
            let scope = outer.child(kind, written.type_params);
            let body = match written.body {
                // Each member of an interface is resolved when it is asked for.
                Type::Object(members, shape) if matches!(kind, ScopeKind::Member(_)) => {
                    let close = |it: &Member<'a>| Member {
                        origin: Origin { file: Some(scope.file), ..it.origin },
                        ..it.map(&mut |ty| scope.close(ty))
                    };
                    self.make(Type::Object(self.arena.alloc_slice_fill_iter(members.iter().map(close)), *shape))
                }
                body => scope.close(body),
            };
            let extends = self.arena.alloc_slice_fill_iter(written.extends.iter().map(|base| scope.close(base)));
            Some((&*self.arena.alloc(Definition { type_params: written.type_params, extends, body }), scope))
        })
    }

    /// The parts of an interface or a type alias, as written.
    pub fn definition(
        &self,
        declaration: &TypeDeclaration<'a>,
        scope: &Scope<'a>,
        is_interface: bool,
    ) -> Option<&'a Definition<'a>> {
        *declaration.definition.get_or_init(|| {
            let read =
                |parser: &mut parse::Builder<'_, 'a>| if is_interface { parser.interface() } else { parser.alias() };
            Some(&*self.arena.alloc(parse::build(self.arena, scope.file.text, declaration.written.span, false, read)?))
        })
    }

    fn resolve(&self, ty: Ty<'a>, scope: &'a Scope<'a>, spelling: Spelling) -> Ty<'a> {
        let within = |scope: &'a Scope<'a>, ty: Ty<'a>| {
            ty.map_children(self.arena, &mut |child| self.resolve(child, scope, spelling))
        };
        let in_file = |origin: Origin<'a>| Origin { file: Some(scope.file), ..origin };
        match *ty {
            Type::Text(_) => scope.close(ty),
            Type::Name(name) => self.resolve_name(name, scope, spelling),
            Type::Keyword(Keyword::Object) if spelling == Spelling::JsDoc && !self.options.no_implicit_any => {
                keyword(Keyword::Any)
            }
            Type::Keyword(Keyword::This) => self.this_type(scope),
            Type::Function(signature) | Type::Constructor(signature) => {
                let inner = scope.child(ScopeKind::Signature(signature), signature.type_params);
                let resolved = signature.map(self.arena, &mut |child| self.resolve(child, inner, spelling));
                let resolved = self.arena.alloc(Signature { origin: in_file(signature.origin), ..*resolved });
                self.make(if matches!(ty, Type::Function(_)) {
                    Type::Function(resolved)
                } else {
                    Type::Constructor(resolved)
                })
            }
            Type::Mapped(mapped) => within(scope.with_type_params(std::slice::from_ref(mapped.param)), ty),
            Type::Conditional(it) => {
                let inner = scope.with_type_params(it.inferred);
                let [check, extends, otherwise] =
                    [it.check, it.extends, it.otherwise].map(|part| self.resolve(part, scope, spelling));
                self.make(Type::Conditional(self.arena.alloc(Conditional {
                    check,
                    extends,
                    then: self.resolve(it.then, inner, spelling),
                    otherwise,
                    ..*it
                })))
            }
            Type::Object(members, shape) => {
                let resolve = |member: &Member<'a>| Member {
                    origin: in_file(member.origin),
                    ..member.map(&mut |child| self.resolve(child, scope, spelling))
                };
                self.make(Type::Object(self.arena.alloc_slice_fill_iter(members.iter().map(resolve)), shape))
            }
            Type::Tuple(elements) => {
                let resolve = |it: &Element<'a>| Element {
                    origin: in_file(it.origin),
                    ty: self.resolve(it.ty, scope, spelling),
                    ..*it
                };
                self.make(Type::Tuple(self.arena.alloc_slice_fill_iter(elements.iter().map(resolve))))
            }
            _ => within(scope, ty),
        }
    }

    /// What the type `this` means in a scope.
    pub fn this_type(&self, scope: &'a Scope<'a>) -> Ty<'a> {
        let this = scope.ancestors().find_map(|scope| match scope.kind {
            ScopeKind::Member(this) => Some(this),
            ScopeKind::Function(context) => context.this.filter(|this| matches!(this, This::Instance(_))),
            _ => None,
        });
        if let Some(This::Instance(symbol)) = this { self.make(Type::This(symbol)) } else { keyword(Keyword::Any) }
    }

    fn resolve_name(&self, name: &Name<'a>, scope: &'a Scope<'a>, spelling: Spelling) -> Ty<'a> {
        let arguments = &*self
            .arena
            .alloc_slice_fill_iter(name.arguments.iter().map(|argument| self.resolve(argument, scope, spelling)));
        let named = |root, path| self.named(Named { root, path, arguments, is_typeof: name.is_typeof, spelling });
        let (first, path) = match (name.module, name.path) {
            (None, [first, path @ ..]) => (*first, path),
            (Some(module), path) => return named(Root::Module(self.arena.alloc(module), scope.file), path),
            (None, []) => return keyword(Keyword::Any),
        };
        let meaning = match (name.is_typeof, path) {
            (true, _) => Meaning::Value,
            (false, []) => Meaning::Type,
            (false, _) => Meaning::Namespace,
        };
        let members_of = |ty: Ty<'a>| {
            path.iter().fold(ty, |object, name| self.make(Type::Indexed(object, self.literal(Literal::String(name)))))
        };
        if name.is_typeof && first == "this" {
            return members_of(self.this_type(scope));
        }
        if let Some(path) = exported_path(scope.file, first, path) {
            return named(Root::Symbol(scope.file.module()), path);
        }
        let mut binding = scope.lookup(first, meaning);
        if spelling == Spelling::JsDoc && !name.is_typeof {
            if let Some(intended) =
                self.intended_type(first, arguments).filter(|_| path.is_empty() && binding.is_none())
            {
                return intended;
            }
            binding = binding.or_else(|| self.jsdoc_fallback(scope, first, meaning));
        }
        if let (None, "InstanceType", [class], Spelling::JsDoc) = (binding, first, arguments, spelling)
            && self.is_unseen_import(class)
        {
            return self.instance_or_itself(class, scope);
        }
        match binding {
            Some(Binding::TypeParam(param, scope)) => self.make(Type::Param(param, scope)),
            Some(Binding::Param(ty, scope)) => members_of(scope.close(ty)),
            Some(Binding::Symbol(symbol)) => named(Root::Symbol(symbol), path),
            None => named(Root::Global(first), path),
        }
    }

    /// Whether a type is a name from another module, which this run does not look into.
    fn is_unseen_import(&self, ty: Ty<'a>) -> bool {
        let Type::Named(named @ Named { is_typeof: false, .. }) = ty else { return false };
        self.modules.is_none()
            && match named.root {
                Root::Symbol(symbol) => symbol.import().is_some(),
                root => matches!(root, Root::Module(..)),
            }
    }

    /// In JSDoc's `InstanceType<A>`, an imported `A` may be a class that is a static property. There its name means the
    /// constructor, and in declarations the instance. `A extends abstract new (...) => infer I ? I : A` is right for both.
    fn instance_or_itself(&self, class: Ty<'a>, scope: &'a Scope<'a>) -> Ty<'a> {
        let inferred = self.list(&[TypeParam { modifiers: "", name: "Instance", constraint: None, default: None }]);
        let params = self.list(&[Param { name: "args", ty: keyword(Keyword::Any), optional: false, rest: true }]);
        let signature = Signature { is_abstract: true, ..Signature::new(params, self.make(Type::Infer(&inferred[0]))) };
        let then = self.make(Type::Param(&inferred[0], scope));
        let extends = self.make(Type::Constructor(self.arena.alloc(signature)));
        self.make(Type::Conditional(self.arena.alloc(Conditional {
            check: class,
            extends,
            then,
            otherwise: class,
            inferred,
        })))
    }

    /// In JSDoc a value can name a type, and a class or a typedef of a module can stand before a dot.
    pub fn jsdoc_fallback(&self, scope: &'a Scope<'a>, name: &str, meaning: Meaning) -> Option<Binding<'a>> {
        let as_type = if meaning == Meaning::Namespace { scope.symbol(name, Meaning::Type) } else { None };
        let Some(symbol) = as_type.or_else(|| scope.symbol(name, Meaning::Value)) else {
            return declared_in_body(scope, name).map(Binding::Symbol);
        };
        // A global type wins over a local value, as in `function Text() {}` or `const Request = globalThis.Request`.
        let is_global_type = meaning == Meaning::Type && symbol.class().is_none() && is_standard_type(name);
        (!is_global_type).then_some(Binding::Symbol(symbol))
    }

    /// The names that mean something else in JSDoc.
    pub fn intended_type(&self, name: &'a str, arguments: &[Ty<'a>]) -> Option<Ty<'a>> {
        let any = keyword(Keyword::Any);
        Some(match (name, arguments) {
            ("String", _) => keyword(Keyword::String),
            ("Number", _) => keyword(Keyword::Number),
            ("Boolean", _) => keyword(Keyword::Boolean),
            ("BigInt", _) => keyword(Keyword::BigInt),
            ("Void", _) => keyword(Keyword::Void),
            ("Undefined", _) => keyword(Keyword::Undefined),
            ("Null", _) => keyword(Keyword::Null),
            ("Array" | "array", []) => self.array(any),
            ("Promise" | "promise", []) => self.global_type("Promise", &[any]),
            ("Object", [key, value]) if key.is(Keyword::String) || key.is(Keyword::Number) => {
                self.object(&[Member::index(key, value)])
            }
            ("Object", [_, ..]) => any,
            ("Object", []) if !self.options.no_implicit_any => any,
            (_, []) if is_global_value(name) => {
                self.named(Named { is_typeof: true, ..Named::new(Root::Global(name), &[]) })
            }
            _ => return None,
        })
    }
}

/// A function's own doc comment can name a class, a function or a typedef at the top of its body.
fn declared_in_body<'a>(scope: &'a Scope<'a>, name: &str) -> Option<&'a Symbol<'a>> {
    let function = scope.ancestors().find(|it| !matches!(it.kind, ScopeKind::Signature(_) | ScopeKind::Types))?;
    let FunctionBody::Block(body) = function.context().filter(|_| !is_standard_type(name))?.function.body else {
        return None;
    };
    let text = scope.file.text;
    let is_declaration = |at: u32| {
        let before = text[..at as usize].trim_ascii_end();
        ["class", "function", "@typedef", "@callback", "}"].iter().any(|word| before.ends_with(word))
    };
    vector::places_of(text, body.span, name).any(is_declaration).then(|| function.body().symbols().get(name))?
}

/// The `a.b` of `exports.a.b` and `module.exports.a.b` in a CommonJS file.
fn exported_path<'a>(file: &File, first: &str, path: &'a [&'a str]) -> Option<&'a [&'a str]> {
    match (first, path) {
        ("module", ["exports", rest @ ..]) | ("exports", rest) => (file.is_js() && !file.is_es_module).then_some(rest),
        _ => None,
    }
}
