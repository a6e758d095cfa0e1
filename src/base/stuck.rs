//! Why a question about a type has no answer.

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Stuck {
    /// It depends on a declaration that cannot be seen.
    Unseen,
    /// It comes from a call that may be generic or overloaded.
    Call,
    Narrowing,
    /// A base class that cannot be seen may declare it.
    Inherited,
    Circular,
    TooLarge,
    /// It uses a name that the output cannot reach.
    Unnameable,
    /// It takes a type checker.
    Complex,
}
