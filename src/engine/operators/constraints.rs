//! What is known of a generic type before it has its arguments.
//!
//! A constraint is one step up, and may be generic itself. A base constraint is as far up as one can go. A type that
//! waits for an opaque one has neither: an upper bound would pass for the answer.

use super::generic::MAY_WAIT;
use super::indexed::Access;
use super::unions::Members;
use crate::engine::Engine;
use crate::engine::cache::Cache;
use crate::engine::memo::address;
use crate::types::{Answer, ElementKind, Flags, Interned, Kind, Traits, Type, Types};
use std::cell::{Cell, RefCell};

/// As in TypeScript: the search for a base constraint stops here if it repeats itself, and at the second in any case.
const REPEATING_DEPTH: usize = 10;
const MAX_DEPTH: usize = 50;
const MAX_CONST_DEPTH: usize = 5;

#[derive(Clone, Copy)]
enum Base<'a> {
    None,
    Circular,
    Type(Type<'a>),
}

struct Open<'a> {
    ty: Type<'a>,
    is_circular: bool,
}

#[derive(Default)]
pub(super) struct Constraints<'a> {
    bases: Cache<Type<'a>, Base<'a>>,
    /// Those whose search was cut short, by the depth that it began at. Only the outermost outlive it.
    cut_short: Cache<(Type<'a>, usize), Base<'a>>,
    cuts: Cell<usize>,
    open: RefCell<Vec<Open<'a>>>,
}

/// The same for types that a recursion makes one from the other.
fn lineage(ty: Type) -> usize {
    match ty.kind {
        Kind::Indexed(object, _) => {
            let objects = std::iter::successors(Some(object), |it| match it.kind {
                Kind::Indexed(inner, _) => Some(inner),
                _ => None,
            });
            address(objects.last().unwrap_or(object).data())
        }
        Kind::Conditional(conditional) => address(conditional.root),
        Kind::Reference(reference) => address(reference.target),
        Kind::Param(param) => param.declaration.map_or(address(param), |(node, _)| address(node)),
        _ => address(ty.data()),
    }
}

impl<'a> Engine<'a> {
    pub fn constraint(&self, ty: Type<'a>) -> Answer<Option<Type<'a>>> {
        let is_circular = || matches!(self.search_base(ty), Ok(Base::Circular));
        match ty.kind {
            Kind::Param(_) => {
                let bound = self.param_constraint(ty)?;
                Ok(bound.filter(|bound| !(self.is_generic(*bound) && is_circular())))
            }
            Kind::Indexed(..) | Kind::Conditional(_) if is_circular() => Ok(None),
            Kind::Indexed(object, index) => self.deeper(|| self.constraint_of_access(ty, object, index)),
            Kind::Conditional(_) => self.constraint_of_conditional(ty).map(Some),
            _ => self.base_constraint(ty),
        }
    }

    /// `None` for a type that has none, and for most that need none.
    pub fn base_constraint(&self, ty: Type<'a>) -> Answer<Option<Type<'a>>> {
        if self.has_base(ty) { self.base_of(ty) } else { Ok(None) }
    }

    pub fn base_constraint_or_type(&self, ty: Type<'a>) -> Answer<Type<'a>> {
        Ok(self.base_constraint(ty)?.unwrap_or(ty))
    }

    fn has_base(&self, ty: Type<'a>) -> bool {
        ty.is(Flags::INSTANTIABLE | Flags::COMPOSITE) || self.is_generic_tuple(ty)
    }

    /// The type itself if it is not generic.
    fn base_of(&self, ty: Type<'a>) -> Answer<Option<Type<'a>>> {
        if !self.has_base(ty) || ty.is(Flags::COMPOSITE) && !ty.has(MAY_WAIT) {
            return Ok(Some(ty));
        }
        Ok(if let Base::Type(base) = self.search_base(ty.known()?)? { Some(base) } else { None })
    }

    fn search_base(&self, ty: Type<'a>) -> Answer<Base<'a>> {
        let Constraints { bases, cut_short, cuts, open } = &self.operators.constraints;
        if let Some(&base) = bases.borrow().get(&ty) {
            return Ok(base);
        }
        let depth = open.borrow().len();
        let first_on_cycle = open.borrow().iter().position(|it| it.ty == ty);
        if let Some(first) = first_on_cycle {
            open.borrow_mut()[first..].iter_mut().for_each(|it| it.is_circular = true);
            return Ok(Base::Circular);
        }
        let repeats = || open.borrow().iter().any(|it| lineage(it.ty) == lineage(ty));
        let is_too_deep = depth >= MAX_DEPTH || depth >= REPEATING_DEPTH && repeats();
        let cut = if is_too_deep { Some(Base::None) } else { cut_short.borrow().get(&(ty, depth)).copied() };
        if let Some(base) = cut {
            cuts.set(cuts.get() + 1);
            return Ok(base);
        }
        let cuts_before = cuts.get();
        open.borrow_mut().push(Open { ty, is_circular: false });
        let (found, may_keep) = self.tracked(|| self.deeper(|| self.find_base(self.simplified(ty, false))));
        let is_circular = open.borrow_mut().pop().is_some_and(|it| it.is_circular);
        let was_cut = cuts.get() != cuts_before;
        if depth == 0 && was_cut {
            cut_short.borrow_mut().retain(|(_, depth), _| *depth == 0);
        }
        let base = if is_circular { Base::Circular } else { found?.map_or(Base::None, Base::Type) };
        if may_keep && was_cut {
            cut_short.borrow_mut().insert((ty, depth), base);
        } else if may_keep {
            bases.borrow_mut().insert(ty, base);
        }
        Ok(base)
    }

    fn find_base(&self, ty: Type<'a>) -> Answer<Option<Type<'a>>> {
        let above = |bound: Option<Type<'a>>| bound.map_or(Ok(None), |bound| self.base_of(bound));
        let of_each = |types: &[Type<'a>]| -> Answer<Members<'a>> {
            types.iter().filter_map(|&ty| self.base_of(ty).transpose()).collect()
        };
        Ok(match ty.known()?.kind {
            Kind::Param(_) => above(self.param_constraint(ty)?)?,
            Kind::Union(union) => match of_each(union.types)? {
                bases if bases[..] == *union.types => Some(ty),
                bases => (bases.len() == union.types.len()).then(|| self.union(&bases)),
            },
            Kind::Intersection(parts) => match of_each(parts)? {
                bases if bases[..] == *parts => Some(ty),
                bases => (!bases.is_empty()).then(|| self.intersection(&bases)),
            },
            Kind::Keyof(object) => {
                self.opaque_reason(ty).map_or(Ok(()), Err)?;
                self.renamed_keys(object).map_or_else(|| Ok(Some(self.any_key())), |keys| self.base_of(keys))?
            }
            Kind::Template(template) => match of_each(template.types)? {
                bases if bases.len() == template.types.len() => Some(self.template(template.texts, &bases)),
                _ => Some(self.string),
            },
            Kind::StringMapping(mapping, operand) => {
                let base = self.base_of(operand)?.filter(|&base| base != operand);
                Some(base.map_or(self.string, |base| self.string_mapping(mapping, base)))
            }
            Kind::Indexed(object, index) if self.is_lookup_in_mapped(object, index) => {
                self.base_of(self.substitute_mapped(object, index))?
            }
            Kind::Indexed(object, index) => {
                self.opaque_reason(ty).map_or(Ok(()), Err)?;
                let (Some(object), Some(index)) = (self.base_of(object)?, self.base_of(index)?) else {
                    return Ok(None);
                };
                above(self.try_indexed(object, index, Access::empty(), None)?)?
            }
            Kind::Conditional(_) => self.base_of(self.constraint_of_conditional(ty)?)?,
            Kind::NoInfer(operand) => self.base_of(operand)?,
            _ if self.is_generic_tuple(ty) => Some(self.base_of_tuple(ty)?),
            _ => Some(ty),
        })
    }

    /// `[A, ...T]` with the constraint of `T`, if that is an array or a tuple.
    fn base_of_tuple(&self, ty: Type<'a>) -> Answer<Type<'a>> {
        let Some(tuple) = ty.tuple() else { return Ok(ty) };
        self.opaque_reason(ty).map_or(Ok(()), Err)?;
        let is_list = |&ty: &Type<'a>| self.is_array_or_tuple(ty) && !self.is_generic_tuple(ty);
        let mut types = Types::from_slice(self.arguments(ty)?);
        for (own, element) in types.iter_mut().zip(tuple.elements) {
            if element.kind == ElementKind::Variadic && own.is(Flags::PARAM) {
                *own = self.base_of(*own)?.filter(|base| base.alternatives().iter().all(is_list)).unwrap_or(*own);
            }
        }
        Ok(self.tuple(&types, tuple.elements, tuple.is_readonly))
    }

    /// `{ [P in Keys]: F<P> }[K]`, with known keys and a generic `K`, is `F<K>`.
    fn is_lookup_in_mapped(&self, object: Type<'a>, index: Type<'a>) -> bool {
        object.mapped().is_some_and(|it| it.root.node.optional != Some(false) && it.root.node.rename.is_none())
            && !self.is_generic_mapped(object)
            && self.is_generic_index(index)
            && self.opaque_reason(index).is_none()
    }

    fn simplified_or_constraint(&self, ty: Type<'a>) -> Answer<Option<Type<'a>>> {
        let simpler = self.simplified(ty, false);
        Ok(if simpler == ty { self.constraint(ty)?.filter(|&bound| bound != ty) } else { Some(simpler) })
    }

    fn constraint_of_access(&self, ty: Type<'a>, object: Type<'a>, index: Type<'a>) -> Answer<Option<Type<'a>>> {
        self.opaque_reason(ty).map_or(Ok(()), Err)?;
        if self.is_lookup_in_mapped(object, index) {
            return Ok(Some(self.substitute_mapped(object, index)));
        }
        if let Some(index) = self.simplified_or_constraint(index)?
            && let Some(found) = self.try_indexed(object, index, Access::empty(), None)?
        {
            return Ok(Some(found));
        }
        let Some(object) = self.simplified_or_constraint(object)? else { return Ok(None) };
        self.try_indexed(object, index, Access::empty(), None)
    }

    fn constraint_of_conditional(&self, ty: Type<'a>) -> Answer<Type<'a>> {
        self.constraint_of_distributive(ty)?.unwrap_or_else(|| self.default_constraint_of_conditional(ty)).known()
    }

    /// `T extends U ? X : Y` with the constraint of `T` in the place of `T`.
    pub fn constraint_of_distributive(&self, ty: Type<'a>) -> Answer<Option<Type<'a>>> {
        let Kind::Conditional(conditional) = ty.kind else { return Ok(None) };
        conditional.stuck.map_or(Ok(()), Err)?;
        if !conditional.root.is_distributive {
            return Ok(None);
        }
        let Some(check) = self.deeper(|| self.simplified_or_constraint(conditional.check))? else { return Ok(None) };
        Ok(Some(self.conditional_for(conditional, check, true)).filter(|bound| !bound.is(Flags::NEVER)))
    }

    /// Either branch. One that is `any` would hide the other, so it does not count.
    pub fn default_constraint_of_conditional(&self, ty: Type<'a>) -> Type<'a> {
        let Kind::Conditional(conditional) = ty.kind else { return ty };
        self.cached_type(Interned::new("either branch").ty(ty), || {
            let then = match conditional.inferring_mapper {
                Some(mapper) => {
                    self.instantiate(self.type_of_node(conditional.root.node.then, conditional.root.env), mapper)
                }
                None => self.then_type(ty),
            };
            // `Extract<T, U>` is a `U` as well as a `T`.
            let then = match then == conditional.check
                && conditional.root.inferred.is_empty()
                && !conditional.extends.is(Flags::TOP)
            {
                true => self.intersection(&[then, conditional.extends]),
                false => then,
            };
            let either = match self.otherwise_type(ty) {
                otherwise if then.is(Flags::ANY) => otherwise,
                otherwise if otherwise.is(Flags::ANY) => then,
                otherwise => self.union(&[then, otherwise]),
            };
            Ok(self.guess_if(either, conditional.stuck))
        })
    }

    /// Whether what is inferred for it keeps its literals, as for `<const T>`.
    pub fn is_const_param(&self, ty: Type<'a>) -> bool {
        self.leads_to_const(ty, 0)
    }

    fn leads_to_const(&self, ty: Type<'a>, depth: usize) -> bool {
        if depth == MAX_CONST_DEPTH || !ty.has(Traits::HAS_PARAMS) {
            return false;
        }
        let any = |types: &[Type<'a>]| types.iter().any(|&ty| self.leads_to_const(ty, depth));
        match ty.kind {
            Kind::Param(param) => param.has_modifier("const"),
            Kind::Union(union) => any(union.types),
            Kind::Intersection(parts) => any(parts),
            Kind::NoInfer(operand) => any(&[operand]),
            Kind::Indexed(object, _) => self.leads_to_const(object, depth + 1),
            Kind::Conditional(_) => {
                matches!(self.constraint(ty), Ok(Some(bound)) if self.leads_to_const(bound, depth + 1))
            }
            Kind::Mapped(_) => any(self.homomorphic_variable(ty).as_slice()),
            _ => ty.tuple().filter(|_| self.is_generic_tuple(ty)).is_some_and(|tuple| {
                let mut elements = tuple.elements.iter().zip(self.arguments(ty).unwrap_or_default());
                elements.any(|(element, &ty)| element.kind == ElementKind::Variadic && any(&[ty]))
            }),
        }
    }
}
