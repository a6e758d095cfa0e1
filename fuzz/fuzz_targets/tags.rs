//! Any doc comment splits into parts that are slices of it.
#![no_main]

use jsdoc_dts::base::FileId;
use jsdoc_dts::bind::File;
use jsdoc_dts::jsdoc;
use jsdoc_dts::syntax::{self, Language, Reading};

libfuzzer_sys::fuzz_target!(|inside: &str| {
    let (arena, comment) = (jsdoc_dts::base::Bump::new(), format!("/** {}*/", inside.replace("*/", "* /")));
    let file = File::new(FileId(0), syntax::parse(&arena, &comment, Language::of("a.js"), Reading::Skim).0, false);
    let doc = file.doc(0).expect("the text is one doc comment");
    let parts =
        doc.tags.iter().flat_map(|tag| [tag.span, tag.name, tag.text].into_iter().chain(tag.ty).chain(tag.default));
    for span in parts.chain([doc.description]) {
        jsdoc::plain_text(&comment[span.range()]);
    }
    for tag in doc.tags {
        file.tag_type(tag);
    }
});
