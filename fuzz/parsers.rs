//! One program for every parser, as ddn is slow to link. `DDN_PARSER` chooses.

#![no_main]

use std::sync::LazyLock;

static PARSER: LazyLock<String> =
    LazyLock::new(|| std::env::var("DDN_PARSER").expect("DDN_PARSER names the parser"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ddn::fuzzing::run(&PARSER, bytes));
