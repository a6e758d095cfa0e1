//! Conditional types.
//!
//! A chain of them, and one that ends in itself, is followed in a loop, so that it takes no depth. One whose test needs
//! an external type stays deferred under its alias, and says why in [`Conditional::stuck`].

use super::generic::MAY_WAIT;
use super::instantiate::bind_copies;
use super::replaced;
use crate::base::Stuck;
use crate::engine::Engine;
use crate::syntax::types::TypeNode;
use crate::types::{
    Alias, Answer, Conditional, ConditionalRoot, Flags, InferenceFlags, Interned, Kind, Mapper, Memo, Priority, Traits,
    Type, Types,
};

/// TypeScript's limit.
const MAX_TAIL_CALLS: usize = 1_000;

/// One test of a chain.
#[derive(Clone, Copy)]
struct Test<'a> {
    root: &'a ConditionalRoot<'a>,
    mapper: Option<Mapper<'a>>,
    alias: Option<&'a Alias<'a>>,
}

enum Verdict {
    Then,
    Otherwise,
    Both,
    Deferred(Option<Stuck>),
}

struct Outcome<'a> {
    verdict: Verdict,
    /// Also maps the `infer` parameters.
    then_mapper: Option<Mapper<'a>>,
    /// Set if it rests on a guess.
    doubt: Option<Stuck>,
}

/// The length of `[A, B]`, if it has nothing optional or spread.
fn simple_tuple_length(node: &TypeNode) -> Option<usize> {
    let TypeNode::Tuple(elements) = node else { return None };
    elements.iter().all(|element| !element.optional && !element.rest).then_some(elements.len())
}

impl<'a> Engine<'a> {
    /// It does not distribute: instantiation does.
    pub fn conditional(
        &self,
        root: &'a ConditionalRoot<'a>,
        mapper: Option<Mapper<'a>>,
        alias: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        self.or_stuck(self.deeper(|| self.follow_tests(Test { root, mapper, alias }, false)))
    }

    /// `arguments` are for the root's outer parameters. `for_constraint` also takes a branch that only some values reach.
    pub(super) fn instantiate_conditional(
        &self,
        root: &'a ConditionalRoot<'a>,
        arguments: &[Type<'a>],
        for_constraint: bool,
        alias: Option<&'a Alias<'a>>,
    ) -> Type<'a> {
        let key = Interned::new("conditional").address(root).types(arguments).word(for_constraint.into()).alias(alias);
        self.cached_type(key, || {
            let follow = |arguments: &[Type<'a>], alias| {
                let mapper = Some(self.outer_mapper(root.outer, arguments));
                self.follow_tests(Test { root, mapper, alias }, for_constraint)
            };
            let Some(at) = root.outer.iter().position(|&param| root.is_distributive && param == root.check) else {
                return follow(arguments, alias);
            };
            let check = self.reduced(arguments[at]);
            if !check.peeled().0.is(Flags::UNION | Flags::NEVER) {
                return follow(arguments, alias);
            }
            Ok(self.map_type_aliased(check, alias, |ty| self.or_stuck(follow(&replaced(arguments, at, ty), None))))
        })
    }

    /// A distributive conditional type, with another type to check.
    pub(super) fn conditional_for(
        &self,
        conditional: &Conditional<'a>,
        check: Type<'a>,
        for_constraint: bool,
    ) -> Type<'a> {
        let root = conditional.root;
        let argument =
            |&param| if param == root.check { check } else { self.instantiate_with(param, conditional.mapper) };
        self.instantiate_conditional(root, &root.outer.iter().map(argument).collect::<Types>(), for_constraint, None)
    }

    fn follow_tests(&self, first: Test<'a>, for_constraint: bool) -> Answer<Type<'a>> {
        let (mut test, mut results, mut doubt, mut tail_calls) = (first, Types::new(), None, 0);
        let last = loop {
            self.spend(1)?;
            let root = test.root;
            let [check, extends] = [root.check, root.extends].map(|ty| self.instantiate_with(ty, test.mapper));
            if check == self.wildcard || extends == self.wildcard {
                return Ok(self.wildcard);
            }
            let outcome = self.run_test(test, check, extends, for_constraint)?;
            doubt = doubt.or(outcome.doubt);
            let then = || self.type_of_node(root.node.then, root.env);
            let otherwise = || self.type_of_node(root.node.otherwise, root.outer_env);
            let (branch, mapper) = match outcome.verdict {
                Verdict::Then => (then(), outcome.then_mapper),
                Verdict::Otherwise => (otherwise(), test.mapper),
                Verdict::Both => {
                    results.push(self.instantiate_with(then(), outcome.then_mapper));
                    (otherwise(), test.mapper)
                }
                Verdict::Deferred(stuck) => {
                    let named = if stuck.is_some() && results.is_empty() && first.is_named() { first } else { test };
                    let alias = named.alias.or_else(|| self.instantiate_alias(named.root.alias, named.mapper));
                    break self.deferred_conditional(
                        Test { alias, ..test },
                        [check, extends],
                        outcome.then_mapper,
                        stuck,
                    );
                }
            };
            let Some(next) = self.next_test(test, branch, mapper) else { break self.instantiate_with(branch, mapper) };
            tail_calls += usize::from(next.root.alias.is_some());
            if tail_calls == MAX_TAIL_CALLS {
                return Err(Stuck::TooLarge);
            }
            test = next;
        };
        results.push(last);
        Ok(self.guess_if(self.union(&results), doubt))
    }

    /// The test that a branch is, unless it has to distribute.
    fn next_test(&self, test: Test<'a>, branch: Type<'a>, mapper: Option<Mapper<'a>>) -> Option<Test<'a>> {
        let Kind::Conditional(next) = branch.kind else { return None };
        let root = next.root;
        let is_chained =
            matches!(test.root.node.otherwise, TypeNode::Conditional(node) if std::ptr::eq(*node, root.node));
        if is_chained && next.mapper.is_none() && (!root.is_distributive || root.check == test.root.check) {
            return Some(Test { root, ..test });
        }
        if !branch.has(Traits::HAS_PARAMS) {
            return None;
        }
        let mapper = self.outer_mapper(root.outer, &self.outer_arguments(root.outer, next.mapper, mapper?));
        if root.is_distributive && self.map_param(root.check, mapper).peeled().0.is(Flags::UNION | Flags::NEVER) {
            return None;
        }
        Some(Test { root, mapper: Some(mapper), alias: None })
    }

    fn run_test(
        &self,
        test: Test<'a>,
        check: Type<'a>,
        extends: Type<'a>,
        for_constraint: bool,
    ) -> Answer<Outcome<'a>> {
        let Test { root, mapper, .. } = test;
        let ((check, check_doubt), (mut extends, extends_doubt)) = (check.peeled(), extends.peeled());
        let mut doubt = check_doubt.or(extends_doubt);
        if doubt == Some(Stuck::TooLarge) {
            return Err(Stuck::TooLarge);
        }
        // `[T] extends [U]` waits for `T` as `T extends U` does.
        let length = simple_tuple_length(root.node.check);
        let is_wrapped = length.is_some() && length == simple_tuple_length(root.node.extends);
        if let Some(verdict) = self.wait_for(check, is_wrapped) {
            let then_mapper = if root.inferred.is_empty() {
                mapper
            } else {
                let nothing =
                    self.inference_mapper(self.new_inference(root.inferred, None, InferenceFlags::empty()), true);
                Some(mapper.map_or(nothing, |mapper| self.composed(Some(nothing), mapper)))
            };
            return Ok(Outcome { verdict, then_mapper, doubt });
        }
        let mut then_mapper = mapper;
        if !root.inferred.is_empty() {
            then_mapper = Some(self.infer_from_check(test, check, extends));
            let (inferred, inferred_doubt) = self.instantiate_with(root.extends, then_mapper).peeled();
            (extends, doubt) = (inferred, doubt.or(inferred_doubt));
        }
        let verdict =
            self.wait_for(extends, is_wrapped).map_or_else(|| self.judge_test(check, extends, for_constraint), Ok);
        let verdict = match verdict {
            Ok(verdict) => verdict,
            Err(Stuck::TooLarge) => return Err(Stuck::TooLarge),
            Err(stuck @ (Stuck::Unseen | Stuck::Inherited)) => Verdict::Deferred(Some(stuck)),
            // What could not be compared stands for `any`, which fits.
            Err(stuck) => {
                doubt = Some(stuck);
                Verdict::Then
            }
        };
        Ok(Outcome { verdict, then_mapper, doubt })
    }

    fn wait_for(&self, ty: Type<'a>, is_wrapped: bool) -> Option<Verdict> {
        let elements = if is_wrapped && ty.tuple().is_some() { self.arguments(ty).unwrap_or_default() } else { &[] };
        // A guess among the elements is compared as it is.
        let elements = elements.iter().filter(|element| element.peeled().1.is_none());
        let mut waiting = std::iter::once(&ty).chain(elements).filter(|&&ty| self.is_generic(ty)).peekable();
        waiting.peek()?;
        Some(Verdict::Deferred(waiting.find_map(|&ty| self.opaque_reason(ty))))
    }

    fn judge_test(&self, check: Type<'a>, extends: Type<'a>, for_constraint: bool) -> Answer<Verdict> {
        if extends.is(Flags::TOP) {
            return Ok(Verdict::Then);
        }
        if check.is(Flags::ANY) {
            return Ok(Verdict::Both);
        }
        let (loose_check, loose_extends) = (self.permissive(check), self.permissive(extends));
        if !self.is_assignable(loose_check, loose_extends)? {
            for &alternative in if for_constraint { loose_extends.alternatives() } else { &[] } {
                if self.is_assignable(alternative, loose_check)? {
                    return Ok(Verdict::Both);
                }
            }
            return Ok(Verdict::Otherwise);
        }
        let is_concrete = !(check.traits | extends.traits).contains(Traits::HAS_PARAMS);
        let always_fits = is_concrete || self.is_assignable(self.restrictive(check), self.restrictive(extends))?;
        Ok(if always_fits { Verdict::Then } else { Verdict::Deferred(None) })
    }

    /// A mapper for both the outer and the `infer` parameters.
    fn infer_from_check(&self, test: Test<'a>, check: Type<'a>, mut extends: Type<'a>) -> Mapper<'a> {
        let Test { root, mapper, .. } = test;
        let arguments: Types = root.outer.iter().map(|&param| self.instantiate_with(param, mapper)).collect();
        let with_inferred = |inferred: &[Type<'a>]| {
            let join = |a: &[Type<'a>], b: &[Type<'a>]| a.iter().chain(b).copied().collect::<Types>();
            self.mapper(&join(root.inferred, root.outer), &join(inferred, &arguments))
        };
        // The bound of `infer U extends T` needs the argument of `T`, so a copy of `U` stands in.
        let is_bound_outside = |&param: &Type<'a>| matches!(self.param_constraint(param), Ok(Some(bound)) if self.instantiate_with(bound, mapper) != bound);
        let mut params = Types::from_slice(root.inferred);
        if mapper.is_some() && root.inferred.iter().any(is_bound_outside) {
            for param in &mut params {
                *param = self.intern(Interned::new("infer").ty(*param).types(&arguments), || self.copy_param(*param));
            }
            let to_copies = with_inferred(&params);
            bind_copies(root.inferred, &params, to_copies);
            extends = self.instantiate(root.extends, to_copies);
        }
        let context = self.new_inference(&params, None, InferenceFlags::empty());
        self.infer(context.inferences, check, extends, Priority::NO_CONSTRAINTS | Priority::ALWAYS_STRICT, false);
        with_inferred(self.inferred_arguments(context))
    }

    fn deferred_conditional(
        &self,
        Test { root, mapper, alias }: Test<'a>,
        [check, extends]: [Type<'a>; 2],
        then_mapper: Option<Mapper<'a>>,
        stuck: Option<Stuck>,
    ) -> Type<'a> {
        let arguments: Types = root.outer.iter().map(|&param| self.instantiate_with(param, mapper)).collect();
        let key = Interned::new("deferred conditional").address(root).types(&arguments).word(stuck.is_some().into());
        self.intern(key.alias(alias), || {
            let mut traits = (self.inherited(&arguments) | check.traits) & MAY_WAIT;
            traits |= if stuck.is_some() { Traits::HOLDS_OPAQUE } else { extends.traits & MAY_WAIT };
            let mapper = mapper.filter(|_| arguments[..] != *root.outer);
            let inferring_mapper = then_mapper.filter(|_| !root.inferred.is_empty());
            let (then, otherwise) = (Memo::default(), Memo::default());
            let conditional = Conditional { root, check, extends, mapper, inferring_mapper, then, otherwise, stuck };
            self.create(Flags::CONDITIONAL, traits, Kind::Conditional(self.arena.alloc(conditional)), alias)
        })
    }

    /// The true branch of a deferred conditional type, with its `infer` parameters still in it.
    pub fn then_type(&self, ty: Type<'a>) -> Type<'a> {
        let Kind::Conditional(&Conditional { root, mapper, ref then, .. }) = ty.kind else { return ty };
        self.or_stuck(
            self.memoized(then, || Ok(self.instantiate_with(self.type_of_node(root.node.then, root.env), mapper))),
        )
    }

    pub fn otherwise_type(&self, ty: Type<'a>) -> Type<'a> {
        let Kind::Conditional(&Conditional { root, mapper, ref otherwise, .. }) = ty.kind else { return ty };
        let written = || self.type_of_node(root.node.otherwise, root.outer_env);
        self.or_stuck(self.memoized(otherwise, || Ok(self.instantiate_with(written(), mapper))))
    }
}

impl Test<'_> {
    fn is_named(&self) -> bool {
        self.alias.is_some() || self.root.alias.is_some()
    }
}
