//! Interfaces, type aliases, typedefs and enums.

use super::types::Level;
use super::*;
use crate::bind::{ScopeKind, This, Typedef};
use crate::syntax::ast::{Enum, Modifiers, TypeDeclaration};
use crate::types::{Definition, Key, Literal, Type};

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn type_declaration(
        &mut self,
        head: Head<'a>,
        it: &'a TypeDeclaration<'a>,
        declaration: &'a Declaration<'a>,
    ) {
        let is_interface = head.kind == DeclarationKind::Interface;
        self.declaration(
            head,
            Subject::new(if is_interface { "interface" } else { "type" }, it.name.text, declaration.origin()),
            |this| {
                this.checked(GapKind::Variable, it.name, |this| {
                    let checkpoint = this.checkpoint();
                    this.push(if it.written.span.of(this.file.text).starts_with('<') { "" } else { " " });
                    if !this.written(it.written, declaration.scope) {
                        this.roll_back(checkpoint);
                        this.checker
                            .definition(it, declaration.scope, is_interface)
                            .inspect(|definition| this.definition(definition, declaration, is_interface));
                    }
                });
                this.push(if is_interface { "" } else { ";" });
            },
        );
    }

    pub(super) fn typedef(&mut self, head: Head<'a>, typedef: &'a Typedef<'a>, declaration: &'a Declaration<'a>) {
        self.declaration(head, Subject::new("type", declaration.key.name, declaration.origin()), |this| {
            this.checked(GapKind::Variable, declaration.key.ident(), |this| {
                this.definition(typedef.definition(this.file), declaration, false)
            });
            this.push(";");
        });
    }

    fn definition(&mut self, definition: &'a Definition<'a>, declaration: &'a Declaration<'a>, is_interface: bool) {
        let scope = declaration
            .scope
            .child(if is_interface { ScopeKind::Member(This::Any) } else { ScopeKind::Types }, definition.type_params);
        let outer = self.place.type_params.len();
        self.type_params(scope.closed_type_params());
        self.push(if definition.extends.is_empty() { "" } else { " extends " });
        self.separated(definition.extends, ", ", |this, base| this.ty(scope.close(base), Level::Any));
        self.push(if is_interface { " " } else { " = " });
        // What stands before a dot in an ES module is a namespace, whose only type is its `typeof`.
        if self.used_as_namespace.contains(declaration.key.name)
            && self.checker.modules.is_none()
            && self.file.is_es_module
        {
            self.push("typeof ");
        }
        self.whole_type(scope.close(definition.body));
        self.place.type_params.truncate(outer);
    }

    /// The `A` of `@typedef A.B`.
    pub(super) fn typedef_namespace(&mut self, head: Head<'a>, symbol: &'a Symbol<'a>) {
        self.declaration(head, Subject { name: symbol.name, ..Subject::default() }, |this| {
            this.push(" ");
            this.block(|this| {
                for (member, declaration) in
                    symbol.member_list().flat_map(|member| member.declarations().map(move |it| (member, it)))
                {
                    let head = |kind, keyword| Head {
                        kind,
                        keyword,
                        name: member.name,
                        exported: Exported::Named,
                        position: declaration.at,
                    };
                    match declaration.kind {
                        _ if this.is_stripped(declaration.origin()) => {}
                        Bound::Typedef(typedef) => {
                            this.typedef(head(DeclarationKind::TypeAlias, "type "), typedef, declaration)
                        }
                        Bound::TypedefNamespace if this.claim(member, declaration) => {
                            this.typedef_namespace(head(DeclarationKind::Namespace, "namespace "), member)
                        }
                        _ => {}
                    }
                }
            });
        });
    }

    pub(super) fn enumeration(
        &mut self,
        head: Head<'a>,
        symbol: &'a Symbol<'a>,
        it: &'a Enum<'a>,
        declaration: &'a Declaration<'a>,
    ) {
        let is_const = declaration.modifiers.contains(Modifiers::CONST);
        // In an ambient enum, a member with no value is one whose value is not known.
        let is_ambient = declaration.modifiers.contains(Modifiers::DECLARE)
            || self.file.parsed.language.is_ambient
            || matches!(declaration.scope.kind, ScopeKind::Namespace { is_ambient: true, .. });
        self.declaration(
            Head { keyword: if is_const { "const enum " } else { "enum " }, ..head },
            Subject::new("enum", it.name.text, declaration.origin()),
            |this| {
                this.push(" ");
                this.block(|this| {
                    for member in it.members {
                        let origin = Origin {
                            file: Some(this.file),
                            at: member.key.span.start,
                            name_at: member.key.span.start,
                            tag: None,
                        };
                        if this.is_stripped(origin) {
                            continue;
                        }
                        this.new_line();
                        let initializer = member
                            .value
                            .filter(|_| !this.options.jsdoc.defaults)
                            .map(|value| value.span.of(this.file.text));
                        this.document(Subject { initializer, ..Subject::new("enumMember", member.key.name, origin) });
                        this.origin(origin);
                        this.key(member.key.name, Key::Text);
                        if member.value.is_some() || is_const || !is_ambient {
                            this.checked(GapKind::EnumMember, member.key.ident(), |this| {
                                this.enum_value(symbol.member(member.key.name), member.value, declaration)
                            });
                        }
                        this.push(",");
                    }
                });
            },
        );
    }

    fn enum_value(
        &mut self,
        member: Option<&'a Symbol<'a>>,
        written: Option<&'a crate::syntax::ast::Fragment<'a>>,
        owner: &'a Declaration<'a>,
    ) {
        let checker = self.checker;
        let (value, doubt) = checker.apart(|| checker.enum_value(member?));
        // `A = Other.B` can stay as it is, for the consumer's compiler to work out.
        let name = written
            .filter(|_| doubt.is_some())
            .and_then(|it| self.file.parsed.expr(it).dotted_name())
            .filter(|path| path.len() > 1);
        let query = name.map(|path| {
            checker.make(Type::Name(checker.arena.alloc(crate::types::Name {
                module: None,
                path: checker.list(&path),
                arguments: &[],
                is_typeof: true,
            })))
        });
        match (value, query.and_then(|query| self.value_path(owner.scope.close(query)))) {
            (Some(Literal::Number(value)), _) if !value.is_finite() => {
                self.model.text.extend([" = ", &crate::syntax::literals::number_text(value)])
            }
            (Some(value), _) => {
                self.push(" = ");
                self.literal(value);
            }
            (None, Some(path)) => {
                self.push(" = ");
                self.path(&path, Meaning::Value);
            }
            (None, None) => _ = doubt.inspect(|&doubt| checker.doubt(doubt)),
        }
    }
}
