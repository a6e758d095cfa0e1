//! Calls of what is not seen, as forms that the consumer's compiler works out.

use crate::base::Stuck;
use crate::engine::{Engine, Site};
use crate::syntax::ast::Call;
use crate::types::{External, Flags, Kind, Source, Type};

impl<'a> Engine<'a> {
    /// With arguments, the result may depend on them.
    pub(super) fn unseen_call(
        &self,
        callee: Type<'a>,
        is_new: bool,
        call: &'a Call<'a>,
        site: &'a Site<'a>,
    ) -> Type<'a> {
        let type_arguments = self.list(&self.written_type_arguments(call, site));
        // A class that inherits its constructor from an unseen one still makes its own instances.
        if let Some(Source::Value(class)) = callee.anonymous().map(|it| it.source).filter(|_| is_new) {
            let target = self.target_of(class);
            let is_inferred = target.params.len() > target.outer_count && type_arguments.is_empty();
            let instance = self.reference(target, self.target_arguments(target, type_arguments, true));
            return self.guess_if(instance, is_inferred.then_some(Stuck::Call));
        }
        let deferred = |callee| self.global_type(if is_new { "InstanceType" } else { "ReturnType" }, &[callee]);
        match (callee.kind, type_arguments) {
            (Kind::External(external @ External { is_typeof: true, .. }), [_, ..]) => {
                let applied = External { arguments: type_arguments, ..*external };
                if is_new {
                    self.external(External { is_typeof: false, ..applied })
                } else {
                    deferred(self.external(applied))
                }
            }
            (_, []) if !callee.is(Flags::UNION | Flags::PARAM) => {
                self.guess_if(deferred(callee), (!call.arguments.is_empty()).then_some(Stuck::Call))
            }
            _ => self.stuck_type(Stuck::Call),
        }
    }
}
