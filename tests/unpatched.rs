//! The library of a plain `cargo build` lacks the framework's patches, so no host may load it.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};

#[test]
fn the_plain_library_has_no_entry_point() {
    // Cargo builds it beside this test.
    let name = format!("{DLL_PREFIX}allverb{DLL_SUFFIX}");
    let library = std::fs::read(std::env::current_exe().unwrap().with_file_name(name)).unwrap();
    let library = String::from_utf8_lossy(&library);
    for entry in ["clap_entry\0", "GetPluginFactory\0"] {
        assert!(!library.contains(entry), "{entry}");
    }
}
