//! `namespace`, `declare module` and `declare global` blocks.

use super::comments::Subject;
use super::{Heading, Lowerer};
use crate::base::model::{DeclarationKind, Exported, MarkKind};
use crate::base::names::{write_name, write_string};
use crate::base::{ColdSort, Meaning, Span};
use crate::bind::{Declaration, DeclarationKind as Bound, Scope, ScopeKind, Symbol};
use crate::syntax::ast::{Export, ExprKind, Namespace, NamespaceKind, Stmt, StmtKind};
use crate::syntax::types::ModuleRef;

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn namespace(
        &mut self,
        head: Heading<'a>,
        symbol: &'a Symbol<'a>,
        it: &'a Namespace<'a>,
        scope: &'a Scope<'a>,
        declaration: &'a Declaration<'a>,
    ) {
        let quoted = it.name.span.of(self.file.text);
        let head = match it.kind {
            NamespaceKind::Named => head,
            NamespaceKind::Module => Heading {
                kind: DeclarationKind::AmbientModule,
                keyword: "module ",
                name: quoted,
                exported: Exported::No,
                ..head
            },
            NamespaceKind::Global => {
                Heading { kind: DeclarationKind::Global, keyword: "", name: "global", exported: Exported::No, ..head }
            }
        };
        let subject = Subject::new(
            if it.kind == NamespaceKind::Named { "namespace" } else { "module" },
            it.name.text,
            declaration.origin(),
        );
        self.declaration(head, subject, |this| {
            match it.kind {
                NamespaceKind::Named => {}
                NamespaceKind::Module if this.file.is_es_module => {
                    let start = this.position();
                    let id = this.specifier(
                        &ModuleRef { value: it.name.text, span: it.name.span, attributes: "", is_require: false },
                        Span::default(),
                    );
                    this.push(quoted);
                    this.mark(start, MarkKind::Specifier(id));
                }
                _ => this.push(head.name),
            }
            if it.body.is_none() {
                return this.push(";");
            }
            let outer = std::mem::replace(&mut this.here.scope, scope);
            this.push(" ");
            this.block(|this| this.namespace_body(symbol, scope));
            this.here.scope = outer;
        });
    }

    fn namespace_body(&mut self, owner: &'a Symbol<'a>, scope: &'a Scope<'a>) {
        let is_ambient = matches!(scope.kind, ScopeKind::Namespace { is_ambient: true, .. });
        let mut exports: Vec<_> = owner
            .member_list()
            .filter(|member| !member.is_listed())
            .flat_map(|member| member.declarations().map(move |it| (member, it)))
            .collect();
        exports.extend(self.file.globals().declarations().map(|it| (self.file.globals(), it)));
        exports.retain(|(_, it)| it.scope.is(scope) && !matches!(it.kind, Bound::Assigned(..)));
        exports.cold_sort_by_key(|(_, it)| it.at);
        for (member, declaration) in exports {
            if !self.is_wholly_stripped(member, declaration) && self.claim(member, declaration) {
                self.lower_declaration(member, declaration);
            }
        }
        let mut has_list = false;
        for statement in scope.statements() {
            has_list |= self.inner_export(statement, scope);
        }
        let mut has_local = false;
        while let Some((symbol, declaration)) = self
            .queue
            .iter()
            .position(|(_, it)| {
                it.scope.is(scope)
                    && !matches!(it.kind, Bound::Class(class) if class.host.get() != it.at || it.key.name.is_empty())
            })
            .and_then(|at| self.queue.remove(at))
        {
            has_local |= !declaration.is_alias();
            self.lower_declaration(symbol, declaration);
        }
        if has_local && !has_list && !is_ambient {
            self.new_line();
            self.push("export {};");
        }
    }

    /// Writes an export list or assignment of an ambient block, if the statement is one.
    fn inner_export(&mut self, statement: &'a Stmt<'a>, scope: &'a Scope<'a>) -> bool {
        match statement.kind {
            StmtKind::Export(list) => self.inner_export_list(list, scope),
            StmtKind::ExportDefault(value) | StmtKind::ExportAssignment(value) => {
                let (root, path) = self.file.parsed.expr(value).member_chain();
                let ExprKind::Ident(name) = root.kind else { return false };
                self.new_line();
                self.push(if matches!(statement.kind, StmtKind::ExportDefault(_)) {
                    "export default "
                } else {
                    "export = "
                });
                self.any_reference(name, scope, MarkKind::Reference(Meaning::Value));
                path.iter().for_each(|name| self.model.text.extend([".", name.text]));
                self.push(";");
            }
            _ => return false,
        }
        true
    }

    fn inner_export_list(&mut self, list: &'a Export<'a>, scope: &'a Scope<'a>) {
        self.new_line();
        match list.names {
            [star] if star.local.is_none() => {
                self.push(if star.type_only { "export type *" } else { "export *" });
                if let Some(name) = star.exported {
                    self.push(" as ");
                    write_name(&mut self.model.text, name.text);
                }
            }
            names => {
                self.push("export { ");
                self.separated(
                    names.iter().filter_map(|name| Some((name.local?.text, name.exported?.text, name.type_only))),
                    ", ",
                    |this, (local, exported, type_only)| {
                        this.push(if type_only { "type " } else { "" });
                        let start = this.position();
                        match list.from {
                            Some(_) => write_name(&mut this.model.text, local),
                            None => this.any_reference(
                                local,
                                scope,
                                if local == exported {
                                    MarkKind::ExportedReference
                                } else {
                                    MarkKind::Reference(Meaning::Value)
                                },
                            ),
                        }
                        if local != exported {
                            this.push(" as ");
                            write_name(&mut this.model.text, exported);
                        }
                        this.note_listed(start, local, exported, type_only);
                    },
                );
                self.push(" }");
            }
        }
        if let Some(from) = &list.from {
            self.push(" from ");
            self.inner_specifier(from);
        }
        self.push(";");
    }

    /// In a script's `declare module`, a specifier names a package or another such block.
    pub(super) fn inner_specifier(&mut self, module: &ModuleRef<'a>) {
        if self.model.is_module {
            let id = self.specifier(module, Span::default());
            return self.quoted_specifier(id);
        }
        write_string(&mut self.model.text, module.value, '"');
    }

    /// Writes a name with all its meanings.
    pub(super) fn any_reference(&mut self, name: &'a str, scope: &'a Scope<'a>, mark: MarkKind) {
        let Some(symbol) = [Meaning::Value, Meaning::Type, Meaning::Namespace]
            .into_iter()
            .find_map(|meaning| scope.symbol(name, meaning))
        else {
            return self.name(name, MarkKind::Global(Meaning::Value));
        };
        self.need(symbol, None);
        let name = self.output_name(symbol);
        if symbol.scope.parent.is_none() { self.name(name, mark) } else { self.push(name) }
    }

    /// `import a = b.c`
    pub(super) fn alias(&mut self, head: Heading<'a>, path: &'a [&'a str], declaration: &'a Declaration<'a>) {
        self.declaration(head, Subject::new("", head.name, declaration.origin()), |this| {
            this.push(" = ");
            match declaration.scope.symbol(path[0], Meaning::Namespace) {
                Some(root) => {
                    this.need(root, None);
                    this.reference(root, Meaning::Namespace);
                }
                None => this.name(path[0], MarkKind::Global(Meaning::Namespace)),
            }
            path[1..].iter().for_each(|name| this.model.text.extend([".", name]));
            this.push(";");
        });
    }
}
