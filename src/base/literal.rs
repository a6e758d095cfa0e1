//! The value of a literal, in code or in a type.

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Literal<'a> {
    String(&'a str),
    Number(f64),
    /// As written, with its `n`.
    BigInt(&'a str),
    Boolean(bool),
}

impl Literal<'_> {
    pub fn is_truthy(self) -> bool {
        match self {
            Literal::String(text) => !text.is_empty(),
            Literal::Number(value) => value != 0.0,
            Literal::BigInt(text) => text != "0n",
            Literal::Boolean(value) => value,
        }
    }
}
