//! Whatever type the scanner accepts, the builder makes a tree of.
#![no_main]

use jsdoc_dts::base::Span;
use jsdoc_dts::syntax::cursor::Cursor;
use jsdoc_dts::syntax::types::parse::{build, scan};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let arena = jsdoc_dts::base::Bump::new();
    for in_doc in [false, true] {
        let mut cursor = Cursor::new(text, Span::between(0, text.len()), in_doc, None);
        if let Some(written) = scan(&mut cursor, &mut Default::default(), &arena, |it| it.result_type()) {
            assert!(build(&arena, text, written.span, in_doc, |it| it.result_type()).is_some(), "in_doc: {in_doc}");
        }
    }
});
