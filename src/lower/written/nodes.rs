//! Prints a written type from its tree: for Closure's syntax, and for text whose names must change.

use super::Within;
use crate::base::model::MarkKind;
use crate::base::{Literal, Meaning, Stuck};
use crate::lower::Lowerer;
use crate::lower::comments::Subject;
use crate::lower::functions::Style;
use crate::lower::inferred::MappedPart;
use crate::lower::output::Level;
use crate::syntax::types::{
    ConditionalNode, ElementNode, KeyNode, Keyword, MappedNode, MemberKind, MemberNode, PredicateNode, SignatureNode,
    TypeNode, TypeParamNode, keyword,
};

/// As the `transform` hook is told.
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

fn level_of(node: &TypeNode) -> Level {
    match node {
        TypeNode::Function(_) | TypeNode::Constructor(_) | TypeNode::Conditional(_) => Level::Any,
        TypeNode::Infer(param) if param.constraint.is_some() => Level::Any,
        TypeNode::Union(_) => Level::Union,
        TypeNode::Intersection(_) => Level::Intersection,
        TypeNode::Keyof(_) | TypeNode::Readonly(_) | TypeNode::Infer(_) => Level::Operator,
        _ => Level::Postfix,
    }
}

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn node(&mut self, node: &'a TypeNode<'a>, within: Within<'a>, level: Level) {
        if level_of(node) < level {
            return self.parenthesized(true, |this| this.node(node, within, Level::Any));
        }
        let each = |level| move |this: &mut Self, part: &&'a TypeNode<'a>| this.written_type(part, within, level);
        match *node {
            TypeNode::Text(_) => self.written_type(node, within, level),
            TypeNode::Keyword(word) => self.keyword(word, node, within, level),
            TypeNode::Literal(literal) => self.literal(literal),
            TypeNode::Name(name) => self.name_node(node, name, within, level),
            TypeNode::Array(element) => {
                self.written_type(element, within, Level::Postfix);
                self.push("[]");
            }
            TypeNode::Tuple(elements) => self.tuple_node(elements, within),
            TypeNode::Union(parts) => self.separated(parts, " | ", each(Level::Union)),
            TypeNode::Intersection(parts) => self.separated(parts, " & ", each(Level::Intersection)),
            TypeNode::Object(members) => {
                self.object_block(|this| members.iter().for_each(|member| this.member_node(member, within)))
            }
            TypeNode::Function(signature) => self.written_signature(signature, within, Style::Arrow),
            TypeNode::Constructor(signature) => {
                self.push(if signature.is_abstract { "abstract new " } else { "new " });
                self.written_signature(signature, within, Style::Arrow);
            }
            TypeNode::Keyof(operand) | TypeNode::Readonly(operand) => {
                self.push(if matches!(node, TypeNode::Keyof(_)) { "keyof " } else { "readonly " });
                self.written_type(operand, within, Level::Operator);
            }
            TypeNode::Indexed(object, index)
                if self.has_release() && self.has_unreleased_key(object, index, within) =>
            {
                self.by_meaning(node, within, level)
            }
            TypeNode::Indexed(object, index) => {
                self.written_type(object, within, Level::Postfix);
                self.push("[");
                self.written_type(index, within, Level::Any);
                self.push("]");
            }
            TypeNode::Conditional(conditional) => self.conditional_node(conditional, within),
            TypeNode::Infer(param) => {
                let name = self.inferred_name(param.name);
                self.push("infer ");
                self.type_param_node(name, param, within);
            }
            TypeNode::Mapped(mapped) => self.mapped_node(mapped, within),
            TypeNode::Template(it) => {
                self.template(it.texts, |this, index| this.written_type(it.types[index], within, Level::Any))
            }
            TypeNode::Predicate(predicate) => self.predicate_node(predicate, within),
        }
    }

    fn has_unreleased_key(&mut self, object: &'a TypeNode<'a>, index: &'a TypeNode<'a>, within: Within<'a>) -> bool {
        let (TypeNode::Name(name), &TypeNode::Literal(Literal::String(key))) =
            (within.tree(object), within.tree(index))
        else {
            return false;
        };
        // The engine does not know what the types around the node bind.
        let is_bound =
            |first: &&str| within.bound(first, if name.is_typeof { Meaning::Value } else { Meaning::Type }).is_some();
        !name.path.first().is_some_and(is_bound)
            && (within.frame.is_none() || name.arguments.is_empty())
            && self.indexes_unreleased(object, key, within.scope)
    }

    fn keyword(&mut self, word: Keyword, node: &'a TypeNode<'a>, within: Within<'a>, level: Level) {
        match word {
            Keyword::UniqueSymbol => self.push("symbol"),
            Keyword::Object if within.in_doc() && !self.options.no_implicit_any => self.push("any"),
            Keyword::This if !self.is_this_valid(within) => self.by_meaning(node, within, level),
            Keyword::Malformed if within.env.is_some() => self.by_meaning(node, within, level),
            Keyword::Malformed => self.malformed(),
            _ => self.push(word.text()),
        }
    }

    fn tuple_node(&mut self, elements: &'a [ElementNode<'a>], within: Within<'a>) {
        self.push("[");
        self.separated(elements, ", ", |this, element| {
            let dots = if element.rest { "..." } else { "" };
            if let Some(label) = element.label {
                this.document(Subject::new("", label, within.scope.file.origin(element.position)));
                this.model.text.extend([dots, label, if element.optional { "?: " } else { ": " }]);
                return this.written_type(element.ty, within, Level::Any);
            }
            this.push(dots);
            this.written_type(element.ty, within, if element.optional { Level::Postfix } else { Level::Any });
            this.push(if element.optional { "?" } else { "" });
        });
        self.push("]");
    }

    fn conditional_node(&mut self, conditional: &'a ConditionalNode<'a>, within: Within<'a>) {
        self.written_type(conditional.check, within, Level::Union);
        self.push(" extends ");
        let inner = within.with(conditional.inferred, &[], self.arena);
        self.binding(|this| {
            this.bind_type_params(conditional.inferred.iter().map(|param| (param.name, None)));
            this.written_type(conditional.extends, within, Level::Union);
            this.push(" ? ");
            this.written_type(conditional.then, inner, Level::Any);
        });
        self.push(" : ");
        self.written_type(conditional.otherwise, within, Level::Any);
    }

    fn mapped_node(&mut self, mapped: &'a MappedNode<'a>, within: Within<'a>) {
        let inner = within.with(std::slice::from_ref(mapped.param), &[], self.arena);
        self.binding(|this| {
            let name = this.bind_type_param(mapped.param.name, None);
            this.mapped_type(name, [mapped.readonly, mapped.optional], mapped.rename.is_some(), |this, part| {
                let node = match part {
                    MappedPart::Keys => mapped.param.constraint,
                    MappedPart::Rename => mapped.rename,
                    MappedPart::Value => Some(mapped.value),
                };
                this.written_type(node.unwrap_or(keyword(Keyword::Any)), inner, Level::Any);
            });
        });
    }

    fn predicate_node(&mut self, predicate: &'a PredicateNode<'a>, within: Within<'a>) {
        let subject = if predicate.subject == "this" { Some("this") } else { self.param_named(predicate.subject) };
        let Some(subject) = subject else { return self.push(if predicate.asserts { "void" } else { "boolean" }) };
        self.model.text.extend([if predicate.asserts { "asserts " } else { "" }, subject]);
        if let Some(ty) = predicate.ty {
            self.push(" is ");
            self.written_type(ty, within, Level::Any);
        }
    }

    fn member_node(&mut self, member: &'a MemberNode<'a>, within: Within<'a>) {
        let origin = within.scope.file.origin(member.position);
        let signature = match (member.kind, member.ty) {
            (MemberKind::Method | MemberKind::Call | MemberKind::Construct, TypeNode::Function(it)) => Some(*it),
            _ => None,
        };
        let lead = match member.kind {
            MemberKind::Construct => "new ",
            MemberKind::Getter => "get ",
            MemberKind::Setter => "set ",
            _ if member.readonly && signature.is_none() => "readonly ",
            _ => "",
        };
        let subject = Subject::new(kind_name(member.kind), member.name, origin);
        self.member_line(
            subject,
            lead,
            |this| this.key_node(member, within),
            |this| {
                this.push(if member.optional { "?" } else { "" });
                if let Some(signature) = signature {
                    return this.written_signature(signature, within, Style::Method);
                }
                this.push(match member.kind {
                    MemberKind::Getter => "(): ",
                    MemberKind::Setter => "(value: ",
                    _ => ": ",
                });
                if this.takes_undefined(member.optional, origin) {
                    this.or_undefined(|this, level| this.written_type(member.ty, within, level));
                } else {
                    this.written_type(member.ty, within, Level::Any);
                }
                this.push(if member.kind == MemberKind::Setter { ")" } else { "" });
            },
        );
    }

    /// `false` if a computed key's name is out of reach.
    fn key_node(&mut self, member: &'a MemberNode<'a>, within: Within<'a>) -> bool {
        match member.key {
            _ if matches!(member.kind, MemberKind::Call | MemberKind::Construct) => {}
            KeyNode::Text => self.text_key(member.name),
            KeyNode::Number => self.number_key(member.name),
            KeyNode::Index(key) => self.index_key(member.name, key, within),
            KeyNode::Computed(query) => {
                let TypeNode::Name(name) = within.tree(query) else { return false };
                let Some(path) = self.query_path(name, within) else { return false };
                self.computed_key(path);
            }
        }
        true
    }

    pub(in crate::lower) fn index_key(&mut self, name: &str, key: &'a TypeNode<'a>, within: Within<'a>) {
        self.model.text.extend(["[", name, ": "]);
        self.written_type(key, within, Level::Any);
        self.push("]");
    }

    pub(in crate::lower) fn written_signature(&mut self, node: &'a SignatureNode<'a>, outer: Within<'a>, style: Style) {
        let type_params = if style == Style::Constructor { &[] } else { node.type_params };
        let (within, params) = (outer.with(type_params, node.params, self.arena), node.params);
        let required = params.iter().rposition(|param| !param.optional && !param.rest).map_or(0, |last| last + 1);
        self.binding(|this| {
            let first = this.here.params.len();
            params.iter().for_each(|param| this.bind_param(param.name));
            this.written_type_params(type_params, within);
            this.push("(");
            if let Some(receiver) = node.this.filter(|_| style != Style::Constructor) {
                this.push("this: ");
                this.written_type(receiver, within, Level::Any);
                this.push(if params.is_empty() { "" } else { ", " });
            }
            this.separated(params.iter().enumerate(), ", ", |this, (index, param)| {
                this.push(if param.rest && index + 1 == params.len() { "..." } else { "" });
                this.param_name(first, index, false);
                this.push(if param.optional && index >= required { "?: " } else { ": " });
                if param.optional && index < required {
                    this.or_undefined(|this, level| this.written_type(param.ty, within, level));
                } else {
                    this.written_type(param.ty, within, Level::Any);
                }
            });
            this.push(style.after_params());
            if style != Style::Constructor {
                this.written_type(node.result, within, Level::Any);
            }
        });
    }

    /// `<A, B>`. They stay in reach until the [`Lowerer::binding`] around this ends.
    #[inline]
    pub(in crate::lower) fn written_type_params(&mut self, params: &'a [TypeParamNode<'a>], within: Within<'a>) {
        if params.is_empty() {
            return;
        }
        let (first, mut has_default) = (self.here.type_params.len(), false);
        self.bind_type_params(params.iter().map(|param| (param.name, None)));
        self.push("<");
        self.separated(params.iter().enumerate(), ", ", |this, (index, param)| {
            this.push(param.modifiers);
            this.type_param_node(this.here.type_params[first + index].name, param, within);
            // JSDoc lets a parameter with no default follow one that has one.
            if let Some(default) = param.default.or(has_default.then(|| keyword(Keyword::Any))) {
                has_default = true;
                this.push(" = ");
                this.written_type(default, within, Level::Any);
            }
        });
        self.push(">");
    }

    fn type_param_node(&mut self, name: &str, param: &'a TypeParamNode<'a>, within: Within<'a>) {
        self.name(name, MarkKind::Binding);
        if let Some(constraint) = param.constraint {
            self.push(" extends ");
            self.written_type(constraint, within, Level::Any);
        }
    }

    /// Leaves a node to the engine. In a type that has been moved, that goes for the whole type.
    pub(super) fn by_meaning(&mut self, node: &'a TypeNode<'a>, within: Within<'a>, level: Level) {
        // The engine does not know what the types around the node bind.
        let may_use_frame =
            within.frame.is_some() && matches!(node, TypeNode::Name(name) if !name.arguments.is_empty());
        if within.env.is_some() || may_use_frame {
            return self.give_up(None, Stuck::Unnameable, level);
        }
        self.ty(self.ask().written(node, within.scope), level);
    }
}
