#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    setcert_properties::machines::check(bytes, std::time::Duration::from_millis(100));
});
