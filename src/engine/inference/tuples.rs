//! Tuples as targets: the fixed elements at both ends pair up, and what is spread takes the middle.

use super::candidates::Walk;
use crate::types::{Answer, Element, ElementKind, Priority, TupleTarget, Type};

impl<'a> Walk<'_, 'a> {
    /// `source` is an array or a tuple.
    pub fn visit_tuple(&mut self, source: Type<'a>, target: Type<'a>, wanted: &TupleTarget<'a>) -> Answer<()> {
        let (sources, targets) = (self.arguments(source)?, self.arguments(target)?);
        let as_array = [Element::of(ElementKind::Rest)];
        let elements = source.tuple().map_or(&as_array[..], |tuple| tuple.elements);
        let openness = |element: &Element| element.kind.is_open().then_some(element.kind);
        if source.tuple().is_some() && elements.iter().map(openness).eq(wanted.elements.iter().map(openness)) {
            sources.iter().zip(targets).for_each(|(&source, &target)| self.visit(source, target));
            return Ok(());
        }
        let start = source.tuple().map_or(0, |tuple| tuple.fixed_length.min(wanted.fixed_length));
        let end = if wanted.is_open() { fixed_at_end(elements).min(fixed_at_end(wanted.elements)) } else { 0 };
        sources.iter().zip(targets).take(start).for_each(|(&source, &target)| self.visit(source, target));

        let middle = start..targets.len().saturating_sub(end).max(start);
        let (middle_elements, middle_types) = (&wanted.elements[middle.clone()], &targets[middle]);
        if sources.len() == start + end + 1 && elements[start].kind == ElementKind::Rest {
            for (element, &target) in middle_elements.iter().zip(middle_types) {
                let is_spread = element.kind == ElementKind::Variadic;
                self.visit(if is_spread { self.array(sources[start]) } else { sources[start] }, target);
            }
        } else {
            self.visit_middle(source, wanted, middle_types, (start, end))?;
        }
        sources
            .iter()
            .rev()
            .zip(targets.iter().rev())
            .take(end)
            .for_each(|(&source, &target)| self.visit(source, target));
        Ok(())
    }

    fn visit_middle(
        &mut self,
        source: Type<'a>,
        wanted: &TupleTarget<'a>,
        targets: &[Type<'a>],
        (start, end): (usize, usize),
    ) -> Answer<()> {
        let count = self.arguments(source)?.len();
        let kind = |at: usize| wanted.elements[start + at].kind;
        match *targets {
            [only] if kind(0) == ElementKind::Variadic => {
                // In `[...T, X?]` the last element may or may not be the `X`.
                let is_unsure = wanted.elements.last().is_some_and(|last| last.kind == ElementKind::Optional);
                let priority = if is_unsure { Priority::SPECULATIVE_TUPLE } else { Priority::empty() };
                self.visit_with(priority, self.slice_tuple(source, start, end), only);
            }
            [only] if kind(0) == ElementKind::Rest => self.visit_elements(source, start, end, only),
            [first, second] => match (kind(0), kind(1)) {
                // `[...T, ...U]`, where the call's rest arguments say how long `T` is.
                (ElementKind::Variadic, ElementKind::Variadic) => {
                    if let Some(arity) = self.inference_for(first).and_then(|inference| inference.implied_arity.get()) {
                        self.visit(self.slice_tuple(source, start, (end + count).saturating_sub(arity)), first);
                        self.visit(self.slice_tuple(source, start + arity, end), second);
                    }
                }
                (ElementKind::Variadic, ElementKind::Rest) => {
                    if let Some(arity) = self.constrained_arity(first)? {
                        self.visit(self.slice_tuple(source, start, count.saturating_sub(start + arity)), first);
                        self.visit_elements(source, start + arity, end, second);
                    }
                }
                (ElementKind::Rest, ElementKind::Variadic) => {
                    if let Some((arity, tuple)) = self.constrained_arity(second)?.zip(source.tuple()) {
                        let to = count.saturating_sub(fixed_at_end(wanted.elements));
                        let last = to.saturating_sub(arity)..to;
                        self.visit_elements(source, start, end + arity, first);
                        self.visit(
                            self.tuple(&self.arguments(source)?[last.clone()], &tuple.elements[last], false),
                            second,
                        );
                    }
                }
                _ => {}
            },
            _ => {}
        }
        Ok(())
    }

    fn visit_elements(&mut self, source: Type<'a>, start: usize, end: usize, target: Type<'a>) {
        if let Some(element) = self.tuple_slice_element(source, start, end) {
            self.visit(element, target);
        }
    }

    /// 2 for `T extends [unknown, unknown]`.
    fn constrained_arity(&self, param: Type<'a>) -> Answer<Option<usize>> {
        if self.inference_for(param).is_none() {
            return Ok(None);
        }
        let tuple = self.base_constraint(param)?.and_then(Type::tuple);
        Ok(tuple.filter(|tuple| !tuple.is_open()).map(|tuple| tuple.fixed_length))
    }
}

fn fixed_at_end(elements: &[Element]) -> usize {
    elements.iter().rev().take_while(|element| !element.kind.is_open()).count()
}
