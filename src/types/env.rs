//! Where a written type stands.

use super::{Signature, Type};
use crate::bind::Scope;
use crate::syntax::types::TypeParamNode;
use std::cell::Cell;

/// A scope of the source, and the names that the types around this one bind.
pub struct Env<'a> {
    pub scope: &'a Scope<'a>,
    pub parent: Option<&'a Env<'a>>,
    /// Whether names are read by JSDoc's rules.
    pub in_doc: bool,
    pub nodes: &'a [TypeParamNode<'a>],
    /// The types of `nodes`. They are set after it is made, because their bounds are written in it.
    pub params: Cell<&'a [Type<'a>]>,
    /// The type `this`, inside an interface.
    pub this: Option<Type<'a>>,
    /// The written signature whose parameters `typeof` can name.
    pub signature: Cell<Option<&'a Signature<'a>>>,
    /// Whether it is directly part of an alias's definition, where a reference may lead back to that alias.
    pub in_alias: bool,
}

impl<'a> Env<'a> {
    /// Directly in a scope, with no type around it.
    pub fn of(scope: &'a Scope<'a>) -> Self {
        Env {
            scope,
            parent: None,
            in_doc: !scope.file.parsed.language.has_annotations,
            nodes: &[],
            params: Cell::new(&[]),
            this: None,
            signature: Cell::new(None),
            in_alias: false,
        }
    }

    pub fn ancestors(&'a self) -> impl Iterator<Item = &'a Env<'a>> {
        std::iter::successors(Some(self), |env| env.parent)
    }

    pub fn param(&'a self, name: &str) -> Option<Type<'a>> {
        self.ancestors().find_map(|env| {
            let index = env.nodes.iter().position(|node| node.name == name)?;
            env.params.get().get(index).copied()
        })
    }
}
