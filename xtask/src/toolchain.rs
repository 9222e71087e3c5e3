//! What building for another system takes, beyond cargo.
//!
//! That is a linker, from the system's packages; Rust's standard library, from rustup or else built
//! here from its source; and for Linux an old glibc to link against. What [`install`] sets up lies
//! outside the checkout, so that every clone shares it.

use std::env;
use std::fs;
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::thread;

use anyhow::{Context, Result, ensure};

use crate::files;
use crate::target::{APPLE_SILICON, ARM_LINUX, System, Target, WINDOWS};
use crate::workspace::{self, ask_rustc, is_on_path, require, run};

pub const FOLDER_VARIABLE: &str = "ALLVERB_TOOLCHAIN";

/// The oldest system that the bundles load on.
pub const OLDEST_MACOS: &str = "11.0";

const CONDA_PACKAGES: [&str; 3] = [
    "sysroot_linux-64=2.17",
    "sysroot_linux-aarch64=2.17",
    "actionlint",
];

pub fn folder() -> PathBuf {
    let usual = || env::home_dir().unwrap_or_default().join(".cache/allverb");
    env::var_os(FOLDER_VARIABLE).map_or_else(usual, PathBuf::from)
}

fn conda_prefix() -> PathBuf {
    folder().join("conda")
}

pub fn actionlint() -> Result<Command> {
    let ours = conda_prefix().join("bin/actionlint");
    ensure!(
        ours.exists() || is_on_path("actionlint"),
        "actionlint is missing (`cargo xtask toolchain` installs it)"
    );
    Ok(Command::new(if ours.exists() {
        ours
    } else {
        "actionlint".into()
    }))
}

/// Cargo, set to build for `target`. It fails if something is missing, and says what to install.
pub fn cargo(target: &Target, args: &str) -> Result<Command> {
    let mut cargo = workspace::cargo(args);
    if target.system == System::MacOs {
        cargo.env("MACOSX_DEPLOYMENT_TARGET", OLDEST_MACOS);
    }
    if target.is_host {
        return Ok(cargo);
    }
    aim_at(target, &mut cargo)?;
    let mut flags = old_glibc_flags(target).unwrap_or_default();
    if !rustc_has_std(target)? {
        let sysroot = our_rust_sysroot()?;
        ensure!(
            std_folder(&sysroot, target).is_dir(),
            "Rust's standard library for {0} is missing: run `rustup target add {0}`, or without \
             rustup `cargo xtask toolchain`",
            target.triple
        );
        flags.push(format!("--sysroot={}", sysroot.display()));
    }
    if !flags.is_empty() {
        let users = env::var("RUSTFLAGS").unwrap_or_default();
        flags.extend(users.split_whitespace().map(String::from));
        cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
    }
    Ok(cargo)
}

/// The name of a target's setting in cargo's environment.
pub fn variable(target: &Target, setting: &str) -> String {
    let name = format!("CARGO_TARGET_{}_{setting}", target.triple);
    name.to_uppercase().replace('-', "_")
}

fn aim_at(target: &Target, cargo: &mut Command) -> Result<()> {
    cargo.arg(format!("--target={}", target.triple));
    let (linker, packages) = match target.triple.as_str() {
        WINDOWS => ("x86_64-w64-mingw32-gcc", "gcc-mingw-w64-x86-64-win32"),
        ARM_LINUX => (
            "aarch64-linux-gnu-gcc",
            "gcc-aarch64-linux-gnu libc6-dev-arm64-cross",
        ),
        "x86_64-unknown-linux-gnu" => (
            "x86_64-linux-gnu-gcc",
            "gcc-x86-64-linux-gnu libc6-dev-amd64-cross",
        ),
        triple => {
            ensure!(
                !triple.ends_with("msvc") || cfg!(windows),
                "{triple} needs Visual Studio's linker. From here, build for {WINDOWS}"
            );
            return Ok(());
        }
    };
    let variable = variable(target, "LINKER");
    if env::var_os(&variable).is_none() {
        require(linker, packages)?;
        cargo.env(variable, linker);
    }
    Ok(())
}

/// The flags for rustc that link against glibc 2.17. A binary loads on the glibc that it was linked
/// against and on later ones. The linker stays the system's, because conda's adds an RPATH.
pub fn old_glibc_flags(target: &Target) -> Result<Vec<String>> {
    if !target.triple.ends_with("linux-gnu") {
        return Ok(Vec::new());
    }
    let sysroot = format!("{}-conda-linux-gnu/sysroot", target.architecture());
    let sysroot = conda_prefix().join(sysroot);
    ensure!(
        sysroot.is_dir(),
        "there is no old glibc to link against: run `cargo xtask toolchain`"
    );
    let sysroot = sysroot.display();
    Ok(vec![
        format!("-Clink-arg=--sysroot={sysroot}"),
        // Otherwise gcc finds its own start-up files and libraries first.
        format!("-Clink-arg=-B{sysroot}/usr/lib64"),
        format!("-Lnative={sysroot}/usr/lib64"),
        // A call that only a newer glibc has must fail here, and not at the user's.
        "-Clink-arg=-Wl,-z,defs".into(),
        // This machine's libgcc_s needs a newer glibc, but the user's own is loaded in its place.
        "-Clink-arg=-Wl,--allow-shlib-undefined".into(),
    ])
}

fn rustc_has_std(target: &Target) -> Result<bool> {
    Ok(std_folder(Path::new(&ask_rustc("--print=sysroot")?), target).is_dir())
}

fn std_folder(sysroot: &Path, target: &Target) -> PathBuf {
    sysroot.join("lib/rustlib").join(&target.triple).join("lib")
}

/// A standard library serves only the compiler that built it.
fn our_rust_sysroot() -> Result<PathBuf> {
    Ok(folder().join(format!("rust-{}", rust_version()?)))
}

fn rust_version() -> Result<String> {
    let line = ask_rustc("--version")?;
    Ok(line
        .split(' ')
        .nth(1)
        .context("rustc has no version")?
        .into())
}

/// Sets up whatever is not there yet.
pub fn install() -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "only Linux needs a toolchain");
    let mut without_std = Vec::new();
    for triple in [WINDOWS, ARM_LINUX, APPLE_SILICON] {
        let target = Target::new(triple)?;
        if !rustc_has_std(&target)? {
            without_std.push(target);
        }
    }
    let mut packages = Vec::from(CONDA_PACKAGES.map(String::from));
    if !without_std.is_empty() {
        packages.push(format!("rust-src={}", rust_version()?));
    }
    install_from_conda_forge(&packages)?;
    // Each is mostly one crate after another, so they run side by side.
    thread::scope(|scope| {
        let start = |target| scope.spawn(move || build_std(target));
        let builds = Vec::from_iter(without_std.iter().map(start));
        let mut results = builds.into_iter().map(|build| build.join());
        results.try_for_each(|result| result.unwrap_or_else(|panic| resume_unwind(panic)))
    })?;
    println!("The toolchain is in {}", folder().display());
    Ok(())
}

fn install_from_conda_forge(packages: &[String]) -> Result<()> {
    let (prefix, wanted) = (conda_prefix(), packages.join("\n"));
    let stamp = prefix.join("installed.txt");
    if fs::read_to_string(&stamp).is_ok_and(|installed| installed == wanted) {
        return Ok(());
    }
    let mut clients = ["micromamba", "mamba", "conda"].into_iter();
    let client = clients.find(|client| is_on_path(client));
    let mut create = Command::new(client.context("this needs micromamba, mamba or conda")?);
    files::remove(&prefix)?;
    create.args("create --yes --quiet --override-channels --channel=conda-forge".split(' '));
    run(create.arg("--prefix").arg(&prefix).args(packages))?;
    Ok(fs::write(stamp, wanted)?)
}

fn build_std(target: &Target) -> Result<()> {
    let destination = &std_folder(&our_rust_sysroot()?, target);
    if destination.is_dir() {
        return Ok(());
    }
    // Nothing is linked for macOS here, and checking takes only the libraries' metadata.
    let (verb, ending) = match target.system {
        System::MacOs => ("check", "rmeta"),
        _ => ("build", "rlib"),
    };
    let scratch = folder().join(format!("scratch-{}", target.triple));
    let source = conda_prefix().join("lib/rustlib/src/rust/library/sysroot/Cargo.toml");
    let mut cargo = workspace::cargo(&format!("{verb} --locked --release --features=backtrace"));
    if let Err(reason) = aim_at(target, &mut cargo) {
        eprintln!("Leaving out {}: {reason}", target.triple);
        return Ok(());
    }
    cargo.arg("--manifest-path").arg(source);
    cargo.arg("--target-dir").arg(&scratch);
    // The standard library is written in unstable Rust, whichever compiler it belongs to.
    cargo.env("RUSTC_BOOTSTRAP", "1");
    cargo.env("CARGO_PROFILE_RELEASE_CODEGEN_UNITS", "1");
    let flags = "-Zforce-unstable-if-unmarked -Cembed-bitcode=yes -Awarnings";
    run(cargo.env("RUSTFLAGS", flags))?;

    let built = scratch.join(&target.triple).join("release/deps");
    for file in files::files_under(&built)? {
        if file.extension().is_none_or(|other| other != ending) {
            files::remove(&file)?;
        }
    }
    files::create_parent(destination)?;
    fs::rename(built, destination)?;
    files::remove(&scratch).map(drop)
}
