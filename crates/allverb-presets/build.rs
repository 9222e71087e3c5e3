//! Lists the files in `presets/`, so that adding one there is all it takes to build it in.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    const FOLDER: &str = "../../presets";
    println!("cargo::rerun-if-changed={FOLDER}");

    let mut list = String::from("&[");
    for entry in fs::read_dir(FOLDER)? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if name.ends_with(".toml") && !name.starts_with('.') {
            let path = format!("/{FOLDER}/{name}");
            list += &format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?})),");
        }
    }
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    Ok(fs::write(out_dir.join("factory.rs"), list + "]")?)
}
