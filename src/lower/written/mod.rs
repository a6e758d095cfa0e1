//! Writes a type as its author did, with no help from the engine.
//!
//! Its [`text`] is copied if that means the same in a declaration file. If not, it is printed from its tree
//! ([`nodes`]), with its [`names`] looked up. Only a name that neither way can write is left to the engine.

mod malformed;
mod names;
mod nodes;
mod text;

pub use names::{required_arguments, typedef_module};

use super::Lowerer;
use super::output::Level;
use crate::base::{Bump, Meaning};
use crate::bind::Scope;
use crate::syntax::types::{ParamNode, TypeNode, TypeParamNode, Written};
use crate::types::{Env, SignatureSource};

/// Where a written type stands.
#[derive(Clone, Copy)]
pub struct Within<'a> {
    scope: &'a Scope<'a>,
    /// For one that is part of an inferred type, and so is written somewhere else than it stands.
    env: Option<&'a Env<'a>>,
    frame: Option<&'a Frame<'a>>,
}

/// The names that a type around it binds.
struct Frame<'a> {
    type_params: &'a [TypeParamNode<'a>],
    params: &'a [ParamNode<'a>],
    parent: Option<&'a Frame<'a>>,
}

impl<'a> Within<'a> {
    pub fn of(scope: &'a Scope<'a>) -> Self {
        Within { scope, env: None, frame: None }
    }

    pub fn with(self, type_params: &'a [TypeParamNode<'a>], params: &'a [ParamNode<'a>], arena: &'a Bump) -> Self {
        if type_params.is_empty() && params.is_empty() {
            return self;
        }
        Within { frame: Some(arena.alloc(Frame { type_params, params, parent: self.frame })), ..self }
    }

    pub fn tree(self, node: &'a TypeNode<'a>) -> &'a TypeNode<'a> {
        if let TypeNode::Text(written) = node { self.scope.file.tree(written) } else { node }
    }

    fn in_doc(self) -> bool {
        self.scope.file.is_js()
    }

    /// The declaration of a name that the types around it bind.
    #[inline]
    fn bound(self, name: &str, meaning: Meaning) -> Option<&'a str> {
        if self.frame.is_none() && self.env.is_none() {
            return None;
        }
        let frames = std::iter::successors(self.frame, |frame| frame.parent);
        let envs = self.env.into_iter().flat_map(Env::ancestors);
        match meaning {
            Meaning::Type => {
                let params = frames.flat_map(|frame| frame.type_params).chain(envs.flat_map(|env| env.nodes));
                params.map(|param| param.name).find(|own| *own == name)
            }
            Meaning::Value => {
                let outer = envs.filter_map(|env| match env.signature.get()?.source {
                    SignatureSource::Node(node, _) => Some(node.params),
                    _ => None,
                });
                frames.map(|frame| frame.params).chain(outer).flatten().map(|param| param.name).find(|own| *own == name)
            }
            Meaning::Namespace => None,
        }
    }
}

impl<'a> Lowerer<'_, 'a> {
    #[inline]
    pub(super) fn written_type(&mut self, node: &'a TypeNode<'a>, within: Within<'a>, level: Level) {
        match node {
            TypeNode::Text(written) if self.copied_at(written, within, level) => {}
            _ => self.node(within.tree(node), within, level),
        }
    }

    /// Writes a part of an inferred type as it was written. `false`, with nothing written, if that is not valid here.
    pub(super) fn moved_type(&mut self, node: &'a TypeNode<'a>, env: &'a Env<'a>, level: Level) -> bool {
        let (checkpoint, problems, outer) = (self.checkpoint(), self.problems.len(), self.stuck.take());
        self.written_type(node, Within { env: Some(env), ..Within::of(env.scope) }, level);
        let is_valid = std::mem::replace(&mut self.stuck, outer).is_none();
        if !is_valid {
            self.roll_back(checkpoint);
            self.problems.truncate(problems);
        }
        is_valid
    }

    #[inline]
    fn copied_at(&mut self, written: &'a Written<'a>, within: Within<'a>, level: Level) -> bool {
        let needs_parens = level > Level::Any && {
            let text = written.span.of(within.scope.file.text);
            let fits_in_union = || !text.contains("=>") && !text.contains("extends") && !text.starts_with(['|', '&']);
            (written.is_compound && !(level == Level::Union && fits_in_union()))
                || (level == Level::Postfix && text.starts_with("typeof"))
        };
        if !needs_parens {
            return self.copied(written, within);
        }
        let checkpoint = self.checkpoint();
        let is_copied = self.parenthesized(true, |this| this.copied(written, within));
        if !is_copied {
            self.roll_back(checkpoint);
        }
        is_copied
    }
}
