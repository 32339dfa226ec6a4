#![no_main]

// An opening brace is what selects the JSON parser.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    drop(bosquet::Model::from_flatzinc(&[b"{", bytes.strip_prefix(b"{").unwrap_or(bytes)].concat()));
});
