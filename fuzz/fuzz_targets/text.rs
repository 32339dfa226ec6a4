#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    drop(bosquet::Model::from_flatzinc(bytes));
});
