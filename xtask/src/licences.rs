//! Gathers the licences of everything that is linked into what we ship.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::Path;

use anyhow::{Context, Result};

use crate::bundle::{Platform, target_argument};
use crate::files;
use crate::workspace::{Workspace, cargo, output_of};

const PREAMBLE: &str = "\
Allverb is built with the crates listed below, fonts among them, and with Rust's standard library
(MIT OR Apache-2.0). The notices that they ship follow the list, each text once. For a crate that
ships none, the standard text of the licence named in the list applies.

";

pub fn third_party_notices(workspace: &Workspace, platform: &Platform) -> Result<String> {
    let linked = linked_packages(platform)?;
    let mut notices = PREAMBLE.to_owned();
    let mut users_by_text = BTreeMap::<String, BTreeSet<String>>::new();
    for package in &workspace.metadata.packages {
        let name = format!("{} v{}", package.name, package.version);
        if package.source.is_none() || !linked.contains(&name) {
            continue;
        }
        let licence = package.license.as_deref();
        let licence = licence.with_context(|| format!("{name} states no licence"))?;
        let mut line = vec![name.as_str(), licence];
        line.extend(package.repository.as_deref());
        line.extend(package.authors.iter().map(String::as_str));
        writeln!(notices, "{}", line.join("; "))?;

        let source = package.manifest_path.as_std_path().with_file_name("");
        for file in files::files_under(&source)? {
            if is_notice(file.strip_prefix(&source)?) {
                let text = String::from_utf8_lossy(&std::fs::read(&file)?)
                    .trim()
                    .to_owned();
                users_by_text.entry(text).or_default().insert(name.clone());
            }
        }
    }
    for (text, users) in users_by_text {
        let (rule, users) = ("=".repeat(80), Vec::from_iter(users).join("\n"));
        writeln!(notices, "\n{rule}\n{users}\n{rule}\n\n{text}")?;
    }
    Ok(notices)
}

/// Each as `name vVERSION`.
fn linked_packages(platform: &Platform) -> Result<BTreeSet<String>> {
    let mut tree = cargo("tree --locked --package=allverb --package=allverb-render --prefix=none");
    tree.arg("--edges=normal,no-proc-macro");
    tree.args(
        platform
            .targets()
            .iter()
            .flat_map(|&target| target_argument(target)),
    );
    let name_and_version = |line: &str| Vec::from_iter(line.split(' ').take(2)).join(" ");
    Ok(output_of(&mut tree)?
        .lines()
        .map(name_and_version)
        .collect())
}

fn is_notice(path: &Path) -> bool {
    let path = path.to_string_lossy().to_lowercase().replace('\\', "/");
    let name = path.rsplit('/').next().unwrap_or_default();
    let starts = ["licen", "unlicense", "copying", "copyright", "notice"];
    // A font's licence lies beside it, under a name such as OFL.txt.
    let is_font_licence = path.starts_with("fonts/") && name.ends_with(".txt");
    is_font_licence
        || (starts.iter().any(|start| name.starts_with(start)) && !name.ends_with(".rs"))
}
