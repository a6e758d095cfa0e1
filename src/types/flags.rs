//! What can be told of a type without looking inside it.

bitflags::bitflags! {
    /// The sort of a type. `boolean` and an enum are unions with a second flag, and an enum's member is a literal with one.
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    pub struct Flags: u32 {
        const ANY = 1;
        const UNKNOWN = 1 << 1;
        const STRING = 1 << 2;
        const NUMBER = 1 << 3;
        const BOOLEAN = 1 << 4;
        /// An enum or a member whose value is computed when the program runs.
        const ENUM = 1 << 5;
        const BIGINT = 1 << 6;
        const STRING_LITERAL = 1 << 7;
        const NUMBER_LITERAL = 1 << 8;
        const BOOLEAN_LITERAL = 1 << 9;
        const ENUM_LITERAL = 1 << 10;
        const BIGINT_LITERAL = 1 << 11;
        const SYMBOL = 1 << 12;
        const UNIQUE_SYMBOL = 1 << 13;
        const VOID = 1 << 14;
        const UNDEFINED = 1 << 15;
        const NULL = 1 << 16;
        const NEVER = 1 << 17;
        const PARAM = 1 << 18;
        const OBJECT = 1 << 19;
        const UNION = 1 << 20;
        const INTERSECTION = 1 << 21;
        const KEYOF = 1 << 22;
        const INDEXED = 1 << 23;
        const CONDITIONAL = 1 << 24;
        const NO_INFER = 1 << 25;
        /// The keyword `object`.
        const NON_PRIMITIVE = 1 << 26;
        const TEMPLATE = 1 << 27;
        const STRING_MAPPING = 1 << 28;
        /// An external type or a guess. It acts as a type variable whose constraint cannot be had.
        const OPAQUE = 1 << 29;

        const TOP = Self::ANY.bits() | Self::UNKNOWN.bits();
        const NULLABLE = Self::UNDEFINED.bits() | Self::NULL.bits();
        const LITERAL = Self::STRING_LITERAL.bits() | Self::NUMBER_LITERAL.bits() | Self::BIGINT_LITERAL.bits()
            | Self::BOOLEAN_LITERAL.bits();
        const FRESHABLE = Self::LITERAL.bits() | Self::ENUM.bits();
        const UNIT = Self::FRESHABLE.bits() | Self::UNIQUE_SYMBOL.bits() | Self::NULLABLE.bits();
        /// What names one property.
        const KEY_LITERAL = Self::STRING_LITERAL.bits() | Self::NUMBER_LITERAL.bits() | Self::UNIQUE_SYMBOL.bits();
        const STRING_LIKE = Self::STRING.bits() | Self::STRING_LITERAL.bits() | Self::TEMPLATE.bits()
            | Self::STRING_MAPPING.bits();
        const NUMBER_LIKE = Self::NUMBER.bits() | Self::NUMBER_LITERAL.bits() | Self::ENUM.bits();
        const BIGINT_LIKE = Self::BIGINT.bits() | Self::BIGINT_LITERAL.bits();
        const BOOLEAN_LIKE = Self::BOOLEAN.bits() | Self::BOOLEAN_LITERAL.bits();
        const ENUM_LIKE = Self::ENUM.bits() | Self::ENUM_LITERAL.bits();
        const SYMBOL_LIKE = Self::SYMBOL.bits() | Self::UNIQUE_SYMBOL.bits();
        const VOID_LIKE = Self::VOID.bits() | Self::UNDEFINED.bits();
        const PRIMITIVE = Self::STRING_LIKE.bits() | Self::NUMBER_LIKE.bits() | Self::BIGINT_LIKE.bits()
            | Self::BOOLEAN_LIKE.bits() | Self::ENUM_LIKE.bits() | Self::SYMBOL_LIKE.bits() | Self::VOID_LIKE.bits()
            | Self::NULL.bits();
        const COMPOSITE = Self::UNION.bits() | Self::INTERSECTION.bits();
        const STRUCTURED = Self::OBJECT.bits() | Self::COMPOSITE.bits();
        const VARIABLE = Self::PARAM.bits() | Self::INDEXED.bits() | Self::OPAQUE.bits();
        const INSTANTIABLE_NON_PRIMITIVE = Self::VARIABLE.bits() | Self::CONDITIONAL.bits() | Self::NO_INFER.bits();
        const INSTANTIABLE_PRIMITIVE = Self::KEYOF.bits() | Self::TEMPLATE.bits() | Self::STRING_MAPPING.bits();
        const INSTANTIABLE = Self::INSTANTIABLE_NON_PRIMITIVE.bits() | Self::INSTANTIABLE_PRIMITIVE.bits();
    }
}

bitflags::bitflags! {
    /// Where a type came from, and what it holds.
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    pub struct Traits: u16 {
        /// A literal that widens, or an object literal whose extra properties count.
        const FRESH = 1;
        const OBJECT_LITERAL = 1 << 1;
        const ARRAY_LITERAL = 1 << 2;
        /// An object literal of a JavaScript file, which may have any other property.
        const JS_LITERAL = 1 << 3;
        /// Holds a `null` or an `undefined` that widens to `any`.
        const HOLDS_WIDENING = 1 << 4;
        /// Holds an object or array literal.
        const HOLDS_LITERAL = 1 << 5;
        /// Holds a stand-in for what is not worked out yet, so nothing may be inferred from it.
        const NOT_INFERRABLE = 1 << 6;
        /// Instantiation could change it.
        const HAS_PARAMS = 1 << 7;
        /// An opaque type is among its members or type arguments, at any depth.
        const HOLDS_OPAQUE = 1 << 8;
        /// The type that a destructuring pattern implies.
        const PATTERN = 1 << 9;
        /// What is left of an object after a destructuring.
        const REST = 1 << 10;
        const PATTERN_WITH_COMPUTED_KEYS = 1 << 11;

        /// An object literal with a spread in it.
        const SPREAD = 1 << 14;
        /// `T & string`, where the constraint of `T` is made of primitives.
        const CONSTRAINED_VARIABLE = 1 << 15;

        const NEEDS_WIDENING = Self::HOLDS_WIDENING.bits() | Self::HOLDS_LITERAL.bits();
        /// What a type takes from its members and type arguments.
        const INHERITED = Self::NEEDS_WIDENING.bits() | Self::NOT_INFERRABLE.bits() | Self::HAS_PARAMS.bits()
            | Self::HOLDS_OPAQUE.bits();
    }
}
