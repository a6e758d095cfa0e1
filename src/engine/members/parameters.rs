//! A signature's parameters by position, with a rest parameter's tuple spread out.

use crate::engine::Engine;
use crate::types::{Element, ElementKind, Flags, Parameter, Signature, SignatureFlags, TupleTarget, Type, Types};
use smallvec::SmallVec;

impl<'a> Engine<'a> {
    fn rest_param(&self, signature: &'a Signature<'a>) -> Option<Type<'a>> {
        signature.params.last().filter(|_| signature.has_rest()).map(|last| self.force(last.ty))
    }

    fn rest_tuple(&self, signature: &'a Signature<'a>) -> Option<&'a TupleTarget<'a>> {
        self.rest_param(signature)?.tuple()
    }

    fn plain_count(signature: &Signature) -> usize {
        signature.params.len() - usize::from(signature.has_rest())
    }

    /// The type that it takes as its argument at `index`.
    pub fn param_at(&self, signature: &'a Signature<'a>, index: usize) -> Option<Type<'a>> {
        let Some(offset) = index.checked_sub(Self::plain_count(signature)) else {
            let param = signature.params[index];
            let ty = self.force(param.ty);
            return Some(if param.is_optional { self.with_undefined(ty) } else { ty });
        };
        let rest = self.rest_param(signature)?;
        if rest.tuple().is_some_and(|tuple| !tuple.is_open() && offset >= tuple.fixed_length) {
            return None;
        }
        Some(self.array_element(rest).unwrap_or_else(|| self.indexed(rest, self.number_literal(offset as f64))))
    }

    /// A rest parameter counts as one.
    pub fn param_count(&self, signature: &'a Signature<'a>) -> usize {
        match self.rest_tuple(signature) {
            Some(tuple) => signature.params.len() - 1 + tuple.fixed_length + usize::from(tuple.is_open()),
            None => signature.params.len(),
        }
    }

    pub fn min_arguments(&self, signature: &'a Signature<'a>) -> usize {
        let is_required = |element: &&Element| element.kind == ElementKind::Required;
        let in_rest =
            self.rest_tuple(signature).map_or(0, |tuple| tuple.elements.iter().take_while(is_required).count());
        let mut count = match in_rest {
            0 if signature.is(SignatureFlags::UNTYPED)
                && !signature.function().is_some_and(|it| self.has_context(it)) =>
            {
                return 0;
            }
            0 => signature.min_arguments,
            _ => signature.params.len() - 1 + in_rest,
        };
        // An argument for `void` may be left out.
        let takes_void = |index| {
            self.param_at(signature, index).is_some_and(|ty| ty.alternatives().iter().any(|it| it.is(Flags::VOID)))
        };
        while count > 0 && takes_void(count - 1) {
            count -= 1;
        }
        count
    }

    /// Whether it takes any number of arguments.
    pub fn has_open_rest(&self, signature: &'a Signature<'a>) -> bool {
        self.rest_param(signature).is_some_and(|rest| rest.tuple().is_none_or(TupleTarget::is_open))
    }

    /// The type of the arguments that follow all that have a position of their own.
    pub fn effective_rest(&self, signature: &'a Signature<'a>) -> Option<Type<'a>> {
        let rest = self.rest_param(signature)?;
        match rest.tuple() {
            None if rest.is(Flags::ANY) => Some(self.array(self.any)),
            None => Some(rest),
            Some(tuple) => tuple.is_open().then(|| self.slice_tuple(rest, tuple.fixed_length, 0)),
        }
    }

    /// A rest type that the arguments must fit as one tuple.
    pub fn non_array_rest(&self, signature: &'a Signature<'a>) -> Option<Type<'a>> {
        self.effective_rest(signature).filter(|&rest| !self.is_array(rest))
    }

    /// The parameters from `start` on, as a tuple.
    pub fn rest_from(&self, signature: &'a Signature<'a>, start: usize, is_readonly: bool) -> Type<'a> {
        let (count, rest) = (self.param_count(signature), self.effective_rest(signature));
        if let Some(rest) = rest.filter(|_| start + 1 >= count) {
            return if start + 1 == count { rest } else { self.array(self.indexed(rest, self.number)) };
        }
        let (required, named) = (self.min_arguments(signature), self.expanded_params(signature));
        let (mut types, mut elements) = (Types::new(), SmallVec::<[Element; 4]>::new());
        for index in start..count {
            let (ty, kind) = match rest.filter(|_| index + 1 == count) {
                Some(rest) => (rest, ElementKind::Variadic),
                None => {
                    let kind = if index < required { ElementKind::Required } else { ElementKind::Optional };
                    (self.param_at(signature, index).unwrap_or(self.any), kind)
                }
            };
            types.push(ty);
            elements.push(Element { label: named.get(index).map(|param| param.name), ..Element::of(kind) });
        }
        self.tuple(&types, &elements, is_readonly)
    }

    /// With `...args: [a: A, b?: B]` as two parameters. The last is a rest if [`Engine::has_open_rest`].
    pub fn expanded_params(&self, signature: &'a Signature<'a>) -> &'a [Parameter<'a>] {
        let Some((rest, tuple)) = self.rest_param(signature).and_then(|rest| Some((rest, rest.tuple()?))) else {
            return signature.params;
        };
        let (Some((last, plain)), Ok(types)) = (signature.params.split_last(), self.arguments(rest)) else {
            return signature.params;
        };
        let mut params = SmallVec::<[Parameter; 4]>::from_slice(plain);
        for (index, element) in tuple.elements.iter().enumerate().take(tuple.fixed_length + 1) {
            let numbered = || &*self.arena.alloc_str(&format!("{}_{index}", last.name));
            let (name, ty) = match index < tuple.fixed_length {
                true => (element.label.unwrap_or_else(numbered), types[index]),
                false => (element.label.unwrap_or(last.name), self.slice_tuple(rest, index, 0)),
            };
            params.push(Parameter { name, ty: self.ready(ty), is_optional: element.kind == ElementKind::Optional });
        }
        self.list(&params)
    }
}
