//! Applies `patches/` to copies of the crates that they name.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use diffy::patch_set::{FileOperation, ParseOptions, PatchSet};

use crate::files;
use crate::workspace::Workspace;

/// The text of each file that the patches touch, by `crate-version/path`.
type Patched = BTreeMap<String, String>;

/// Writes the patched crates under `target/`, and returns the argument that makes cargo build with
/// them. An override of this kind leaves `Cargo.lock` alone.
pub fn cargo_argument(workspace: &Workspace) -> Result<String> {
    let source_dir = |name: &str| {
        let source = workspace.source_dir(name);
        source.with_context(|| format!("{name} is not in Cargo.lock"))
    };
    let mut patched = Patched::new();
    for file in files::files_under(Path::new("patches"))? {
        if file.extension().is_some_and(|ending| ending == "patch") {
            apply(&files::read_text(&file)?, &mut patched, |path| {
                let (name, inside) = path.split_once('/').context("the path names no crate")?;
                files::read_text(&source_dir(name)?.join(inside))
            })
            .with_context(|| format!("{} no longer applies", file.display()))?;
        }
    }

    let names = patched.keys().filter_map(|path| path.split('/').next());
    let mut copies = Vec::new();
    for name in BTreeSet::from_iter(names) {
        let source = source_dir(name)?;
        let copy = workspace.target_dir().join("patched").join(name);
        for file in files::files_under(source)? {
            let inside = file.strip_prefix(source)?;
            let key = format!("{name}/{}", inside.display()).replace('\\', "/");
            let mut contents = match patched.get(&key) {
                Some(text) => text.clone().into_bytes(),
                None => fs::read(&file)?,
            };
            // Cargo hides the warnings of a dependency only while it comes from a registry.
            if inside == Path::new("src/lib.rs") {
                contents.splice(..0, *b"#![allow(warnings)] ");
            }
            files::write_if_changed(&copy.join(inside), &contents)?;
        }
        copies.push(copy.display().to_string());
    }
    Ok(format!(
        "--config=paths={}",
        serde_json::to_string(&copies)?
    ))
}

fn apply(
    patch: &str,
    patched: &mut Patched,
    original: impl Fn(&str) -> Result<String>,
) -> Result<()> {
    for file in PatchSet::parse(patch, ParseOptions::unidiff()) {
        let file = file?;
        let (FileOperation::Modify { modified: path, .. }, Some(hunks)) =
            (file.operation(), file.patch().as_text())
        else {
            bail!("a patch may only change text files");
        };
        let text = match patched.entry(path.to_string()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(original(path)?),
        };
        *text = diffy::apply(text, hunks).with_context(|| format!("{path} has changed"))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn patch(from: &str, to: &str) -> String {
        format!("The reason.\n\n--- a-1/lib.rs\n+++ a-1/lib.rs\n@@ -1 +1 @@\n-{from}\n+{to}\n")
    }

    #[test]
    fn patches_build_on_each_other_and_a_stale_one_is_an_error() {
        let mut patched = Patched::new();
        let mut apply = |patch: String| apply(&patch, &mut patched, |_| Ok("one\n".to_owned()));
        apply(patch("one", "two")).unwrap();
        apply(patch("two", "three")).unwrap();
        let error = apply(patch("two", "four")).unwrap_err();
        assert_eq!(error.to_string(), "a-1/lib.rs has changed");
        assert_eq!(patched["a-1/lib.rs"], "three\n");
    }
}
