//! Gathers the licences of everything that is linked into what we ship.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cargo_metadata::Package;
use spdx::{Expression, ParseMode};

use crate::files;
use crate::target::Platform;
use crate::workspace::{Workspace, ask_rustc, cargo, output_of};

const PREAMBLE: &str = "\
Allverb is built with the crates listed below, fonts among them, and with Rust's standard library,
whose notices are in RUST-LICENSES.html. The source of each crate is at the address beside it. Their
notices follow the list, each text once.

";

/// Where Debian, Fedora and Arch keep the notices of MinGW-w64, whose start-up code is linked in.
const MINGW_NOTICES: [&str; 3] = [
    "/usr/share/doc/mingw-w64-common/copyright",
    "/usr/share/licenses/mingw64-crt/COPYING",
    "/usr/share/licenses/mingw-w64-crt/COPYING.MinGW-w64-runtime.txt",
];

/// Puts our licences, and every notice that we owe to others, in `folder`.
pub fn add(workspace: &Workspace, platform: &Platform, folder: &Path) -> Result<()> {
    for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
        files::copy(Path::new(licence), &folder.join(licence))?;
    }
    let notices = third_party_notices(workspace, platform)?;
    fs::write(folder.join("THIRD-PARTY-LICENSES.txt"), notices)?;
    fs::write(folder.join("RUST-LICENSES.html"), rust_notices()?)?;
    if platform.targets[0].triple.ends_with("windows-gnu") {
        let notices = MINGW_NOTICES
            .iter()
            .map(Path::new)
            .find(|file| file.exists());
        let notices = notices.context(
            "the notices of MinGW-w64 are missing (Debian and Ubuntu: apt install mingw-w64-common)",
        )?;
        files::copy(notices, &folder.join("MINGW-LICENSES.txt"))?;
    }
    Ok(())
}

/// rustup ships them with the compiler. A system's own Rust may not.
fn rust_notices() -> Result<String> {
    let sysroot = PathBuf::from(ask_rustc("--print=sysroot")?);
    let shipped = fs::read_to_string(sysroot.join("share/doc/rust/COPYRIGHT-library.html"));
    shipped.or_else(|_| {
        let notice = standard_notice("MIT", "The Rust Project Developers")?;
        Ok(format!("<pre>{notice}</pre>"))
    })
}

fn third_party_notices(workspace: &Workspace, platform: &Platform) -> Result<String> {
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

        for text in notices_of(package, licence)? {
            users_by_text.entry(text).or_default().insert(name.clone());
        }
    }
    for (text, users) in users_by_text {
        let (rule, users) = ("=".repeat(80), Vec::from_iter(users).join("\n"));
        writeln!(notices, "\n{rule}\n{users}\n{rule}\n\n{text}")?;
    }
    Ok(notices)
}

/// The notices that a crate ships, or if it has none the standard ones in its authors' names.
fn notices_of(package: &Package, licence: &str) -> Result<Vec<String>> {
    let source = package.manifest_path.as_std_path().with_file_name("");
    let (mut texts, mut has_its_own) = (Vec::new(), false);
    for file in files::files_under(&source)? {
        let inside = file.strip_prefix(&source)?;
        if is_notice(inside) {
            texts.push(String::from_utf8_lossy(&fs::read(&file)?).trim().into());
            has_its_own |= inside.iter().count() == 1;
        }
    }
    if !has_its_own {
        let holders = match &package.authors[..] {
            [] => format!("the authors of {}", package.name),
            authors => authors.join(", "),
        };
        let expression = Expression::parse_mode(licence, ParseMode::LAX)?;
        for id in expression.requirements().filter_map(|r| r.req.license.id()) {
            texts.push(standard_notice(id.name, &holders)?);
        }
    }
    Ok(texts)
}

fn standard_notice(licence: &str, holders: &str) -> Result<String> {
    let id = spdx::license_id(licence).with_context(|| format!("{licence} is not a licence"))?;
    let filled = |line: &str| match line.starts_with("Copyright") && line.contains("<year>") {
        true => format!("Copyright (c) {holders}"),
        false => line.into(),
    };
    Ok(Vec::from_iter(id.text().trim().lines().map(filled)).join("\n"))
}

/// Each as `name vVERSION`.
fn linked_packages(platform: &Platform) -> Result<BTreeSet<String>> {
    let mut tree = cargo("tree --locked --package=allverb --package=allverb-render --prefix=none");
    tree.arg("--edges=normal,no-proc-macro");
    let targets = platform.targets.iter();
    tree.args(targets.map(|target| format!("--target={}", target.triple)));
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
