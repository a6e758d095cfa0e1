//! What functions give: results and predicates inferred from bodies, and what awaiting or iterating over a value yields.

mod awaiting;
mod generators;
mod iteration;
mod results;

pub use iteration::Iteration;
