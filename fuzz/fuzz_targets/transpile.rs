//! No bytes cause a panic, and the declarations of valid code parse.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use jsdoc_dts::base::options::{Comments, EmitOptions};
use support::{Verdict, judge};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The last byte picks the options, so that a source file is a seed as it stands.
    let Some((&choice, bytes)) = bytes.split_last() else { return };
    let is_set = |bit: u8| choice >> bit & 1 == 1;
    let mut options = EmitOptions { strip_internal: is_set(0), declaration_map: is_set(1), ..Default::default() };
    (options.jsdoc.triple_slash, options.jsdoc.defaults, options.jsdoc.abstract_tag) =
        (is_set(2), is_set(3), is_set(4));
    options.jsdoc.comments = if is_set(5) { Comments::Keep } else { Comments::Clean };
    let source = String::from_utf8_lossy(bytes);
    for file_name in ["a.js", if is_set(6) { "a.tsx" } else { "a.ts" }] {
        let verdict = judge(&source, file_name, &options);
        assert!(!matches!(verdict, Verdict::Unparsable(..)), "{file_name}: {verdict}");
    }
});
