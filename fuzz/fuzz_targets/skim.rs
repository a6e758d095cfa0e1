//! Valid code gives the same result with the skim and without.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use support::{Verdict, judge};

libfuzzer_sys::fuzz_target!(|source: &str| {
    for file_name in ["a.js", "a.ts", "a.tsx"] {
        let verdict = judge(source, file_name, &Default::default());
        assert!(!matches!(verdict, Verdict::SkimDiffers(..)), "{file_name}: {verdict}");
    }
});
