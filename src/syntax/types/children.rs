//! Visits the types directly inside a type.

use super::{KeyNode, SignatureNode, TypeNode, TypeParamNode};

type Visit<'v, 'a> = &'v mut dyn FnMut(&'a TypeNode<'a>);

impl<'a> TypeNode<'a> {
    /// In source order. A [`TypeNode::Text`] has no children: its tree has.
    pub fn each_child(&self, visit: Visit<'_, 'a>) {
        match *self {
            TypeNode::Keyword(_) | TypeNode::Literal(_) | TypeNode::Text(_) => {}
            TypeNode::Array(child) | TypeNode::Keyof(child) | TypeNode::Readonly(child) => visit(child),
            TypeNode::Tuple(elements) => elements.iter().for_each(|element| visit(element.ty)),
            TypeNode::Union(children) | TypeNode::Intersection(children) => children.iter().copied().for_each(visit),
            TypeNode::Object(members) => {
                for member in members {
                    if let KeyNode::Computed(key) | KeyNode::Index(key) = member.key {
                        visit(key);
                    }
                    visit(member.ty);
                }
            }
            TypeNode::Function(signature) | TypeNode::Constructor(signature) => signature.each_child(visit),
            TypeNode::Indexed(object, index) => [object, index].into_iter().for_each(visit),
            TypeNode::Conditional(it) => [it.check, it.extends, it.then, it.otherwise].into_iter().for_each(visit),
            TypeNode::Infer(param) => param.each_child(visit),
            TypeNode::Mapped(mapped) => {
                mapped.param.each_child(visit);
                mapped.rename.into_iter().chain([mapped.value]).for_each(visit);
            }
            TypeNode::Template(template) => template.types.iter().copied().for_each(visit),
            TypeNode::Predicate(predicate) => predicate.ty.into_iter().for_each(visit),
            TypeNode::Name(name) => name.arguments.iter().copied().for_each(visit),
        }
    }
}

impl<'a> SignatureNode<'a> {
    pub fn each_child(&self, visit: Visit<'_, 'a>) {
        self.type_params.iter().for_each(|param| param.each_child(visit));
        self.this.into_iter().chain(self.params.iter().map(|param| param.ty)).chain([self.result]).for_each(visit);
    }
}

impl<'a> TypeParamNode<'a> {
    pub fn each_child(&self, visit: Visit<'_, 'a>) {
        self.constraint.into_iter().chain(self.default).for_each(visit);
    }
}
