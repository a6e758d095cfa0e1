//! The type parameters and parameters around the place being written.
//!
//! Each keeps its name, unless that turns out to hide one that is needed inside. Then what it belongs to is written
//! again, with another name for it.

use crate::base::{BumpVec, Meaning};
use crate::lower::Lowerer;
use crate::types::Type;

#[derive(Clone, Copy)]
pub struct Binder<'a> {
    /// A slice of the source, whose address tells it from others of its name.
    declared: &'a str,
    pub name: &'a str,
    /// For a type parameter that comes from the engine.
    ty: Option<Type<'a>>,
    /// It stands in the `extends` clause that is being written, as `infer T`.
    pub is_inferring: bool,
    /// Its `infer T` has been written.
    pub is_declared: bool,
    hides_a_name: bool,
}

pub type Binders<'a> = BumpVec<'a, Binder<'a>>;

impl<'a> Lowerer<'_, 'a> {
    /// Runs `write`, whose binders are in reach until it ends, and runs it again while any of them hides a name.
    #[inline]
    pub(in crate::lower) fn binding<R>(&mut self, mut write: impl FnMut(&mut Self) -> R) -> R {
        let (type_params, params, renamed) = (self.here.type_params.len(), self.here.params.len(), self.here.renamed);
        let (checkpoint, problems, gaps) = (self.checkpoint(), self.problems.len(), self.model.gaps.len());
        loop {
            let result = write(self);
            let hides = |binders: &[Binder]| binders.iter().any(|binder| binder.hides_a_name);
            let must_repeat = !self.captors.is_empty()
                && (hides(&self.here.type_params[type_params..]) || hides(&self.here.params[params..]));
            self.here.type_params.truncate(type_params);
            self.here.params.truncate(params);
            self.here.renamed = renamed;
            if !must_repeat {
                return result;
            }
            self.roll_back(checkpoint);
            self.problems.truncate(problems);
            self.model.gaps.truncate(gaps);
        }
    }

    pub(in crate::lower) fn bind_type_param(&mut self, declared: &'a str, ty: Option<Type<'a>>) -> &'a str {
        let binder = self.binder(declared, ty);
        self.here.type_params.push(binder);
        binder.name
    }

    #[inline]
    pub(in crate::lower) fn bind_param(&mut self, declared: &'a str) {
        let binder = self.binder(declared, None);
        self.here.params.push(binder);
    }

    #[inline]
    fn binder(&mut self, declared: &'a str, ty: Option<Type<'a>>) -> Binder<'a> {
        let is_captor = !self.captors.is_empty() && self.captors.contains(&declared.as_ptr());
        let name = if is_captor { self.other_name(declared) } else { declared };
        Binder { declared, name, ty, is_inferring: false, is_declared: false, hides_a_name: false }
    }

    #[cold]
    fn other_name(&mut self, declared: &'a str) -> &'a str {
        let is_taken = |name: &str| {
            self.here.type_params.iter().chain(&self.here.params).any(|binder| binder.name == name)
                || self.file.scope().symbols().get(name).is_some()
                || self.generated.contains_key(name)
        };
        let name = (1..).map(|count| format!("{declared}_{count}")).find(|name| !is_taken(name)).unwrap_or_default();
        self.here.renamed += 1;
        self.arena.alloc_str(&name)
    }

    /// Has the binders of one list of type parameters get different names.
    pub(in crate::lower) fn bind_type_params(&mut self, params: impl Iterator<Item = (&'a str, Option<Type<'a>>)>) {
        let first = self.here.type_params.len();
        for (declared, ty) in params {
            if ty.is_some() && self.here.type_params[first..].iter().any(|earlier| earlier.name == declared) {
                self.captors.insert(declared.as_ptr());
            }
            self.bind_type_param(declared, ty);
        }
    }

    /// Whether a binder has this name.
    #[inline]
    pub(in crate::lower) fn is_shadowed(&self, name: &str, meaning: Meaning) -> bool {
        match meaning {
            Meaning::Type => self.here.type_params.iter().any(|binder| binder.name == name),
            Meaning::Value => self.here.params.iter().any(|binder| binder.name == name),
            Meaning::Namespace => false,
        }
    }

    /// Whether a type parameter of the source is what its name means here.
    pub(in crate::lower) fn is_bound(&self, declared: &str) -> bool {
        let innermost = self.here.type_params.iter().rfind(|binder| binder.name == declared);
        innermost.is_some_and(|binder| std::ptr::eq(binder.declared, declared))
    }

    /// The binder of a type parameter, which nothing will hide. `ty` is given for one that comes from the engine.
    pub(in crate::lower) fn reach_type_param(&mut self, declared: &str, ty: Option<Type<'a>>) -> Option<Binder<'a>> {
        let binders = &self.here.type_params;
        let by_type = ty.and_then(|ty| binders.iter().rposition(|binder| binder.ty == Some(ty)));
        let index = by_type.or_else(|| binders.iter().rposition(|binder| std::ptr::eq(binder.declared, declared)))?;
        let binder = binders[index];
        self.uncover_from(index + 1, binder.name, Meaning::Type);
        Some(binder)
    }

    /// The name that a parameter has here, which nothing will hide.
    pub(in crate::lower) fn reach_param(&mut self, declared: &str) -> Option<&'a str> {
        let index = self.here.params.iter().rposition(|binder| std::ptr::eq(binder.declared, declared))?;
        let name = self.here.params[index].name;
        self.uncover_from(index + 1, name, Meaning::Value);
        Some(name)
    }

    /// The name of the innermost parameter that was declared so.
    pub(in crate::lower) fn param_named(&self, declared: &str) -> Option<&'a str> {
        self.here.params.iter().rfind(|binder| binder.declared == declared).map(|binder| binder.name)
    }

    /// The name of an `infer` parameter. Several of one name are one.
    pub(in crate::lower) fn inferred_name(&self, declared: &'a str) -> &'a str {
        self.here.type_params.iter().rfind(|binder| binder.declared == declared).map_or(declared, |binder| binder.name)
    }

    /// Has every binder that hides `name` renamed.
    pub(in crate::lower) fn uncover(&mut self, name: &str, meaning: Meaning) {
        self.uncover_from(0, name, meaning);
    }

    fn uncover_from(&mut self, first: usize, name: &str, meaning: Meaning) {
        let binders = match meaning {
            Meaning::Type => &mut self.here.type_params,
            Meaning::Value => &mut self.here.params,
            Meaning::Namespace => return,
        };
        for binder in binders[first..].iter_mut().filter(|binder| binder.name == name && binder.declared == name) {
            binder.hides_a_name = true;
            self.captors.insert(binder.declared.as_ptr());
        }
    }
}
