//! What one worker keeps from file to file.

use crate::base::Bump;
use crate::base::options::EmitOptions;
use crate::engine::Engine;
use crate::program::Names;
use std::cell::OnceCell;

/// Making one is nearly free: the engine starts when a file first needs it.
pub struct Context<'a> {
    pub(super) arena: &'a Bump,
    pub(super) names: &'a Names<'a>,
    pub(super) options: &'a EmitOptions,
    engine: OnceCell<Box<Engine<'a>>>,
}

impl<'a> Context<'a> {
    pub fn new(arena: &'a Bump, names: &'a Names<'a>, options: &'a EmitOptions) -> Self {
        Context { arena, names, options, engine: OnceCell::new() }
    }

    pub(super) fn engine(&self) -> &Engine<'a> {
        self.engine.get_or_init(|| Box::new(Engine::new(self.arena, self.names, self.options)))
    }
}
