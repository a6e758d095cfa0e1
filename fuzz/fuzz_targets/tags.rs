//! Any doc comment splits into parts that are slices of it.
#![no_main]

use jsdoc_dts::base::Span;
use jsdoc_dts::jsdoc;

libfuzzer_sys::fuzz_target!(|inside: &str| {
    let (arena, comment) = (bumpalo::Bump::new(), format!("/** {}*/", inside.replace("*/", "* /")));
    let doc = jsdoc::split(&arena, &comment, Span::between(0, comment.len()));
    let parts =
        doc.tags.iter().flat_map(|tag| [tag.span, tag.name, tag.text].into_iter().chain(tag.ty).chain(tag.default));
    for span in parts.chain([doc.description]) {
        jsdoc::plain_text(&comment[span.range()]);
    }
    for tag in doc.tags {
        tag.scanned_type(&arena, &comment);
    }
});
