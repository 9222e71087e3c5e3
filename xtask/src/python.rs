//! Python environments under `target/`, made from pinned requirements.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::files;
use crate::workspace::{Workspace, run};

pub const TEST_REQUIREMENTS: &str = "tests/python/requirements.txt";
pub const TOOL_REQUIREMENTS: &str = "tools/requirements.txt";
pub const LINT_REQUIREMENTS: &str = ".ci/requirements.txt";

const NEEDED: &str = "this needs Python 3.11 or later with venv and pip \
    (Debian and Ubuntu: apt install python3-venv). Set PYTHON to choose the interpreter";

pub struct Environment {
    interpreter: PathBuf,
    target_dir: PathBuf,
}

impl Environment {
    /// Makes the environment afresh unless it already holds exactly these requirements.
    pub fn prepare(workspace: &Workspace, name: &str, requirements: &[&str]) -> Result<Self> {
        let target_dir = workspace.target_dir();
        let folder = target_dir.join("python").join(name);
        let (system_python, interpreter) = match cfg!(windows) {
            true => ("python", folder.join("Scripts/python.exe")),
            false => ("python3", folder.join("bin/python")),
        };
        let environment = Self {
            interpreter,
            target_dir,
        };

        let texts = requirements
            .iter()
            .map(|file| files::read_text(Path::new(file)));
        let wanted = texts.collect::<Result<String>>()?;
        let stamp = folder.join("installed.txt");
        let is_current = fs::read_to_string(&stamp).is_ok_and(|installed| installed == wanted);
        if !is_current || !environment.interpreter.exists() {
            eprintln!("Setting up Python in {}", folder.display());
            let mut venv = Command::new(std::env::var_os("PYTHON").unwrap_or(system_python.into()));
            run(venv.args(["-m", "venv", "--clear"]).arg(&folder)).context(NEEDED)?;
            let mut pip = environment.module("pip");
            pip.args("install --quiet --no-compile --disable-pip-version-check".split(' '));
            run(pip.args(requirements.iter().flat_map(|file| ["-r", file]))).context(NEEDED)?;
            fs::write(stamp, wanted)?;
        }
        Ok(environment)
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.interpreter);
        command.env("CARGO_TARGET_DIR", &self.target_dir);
        command
    }

    pub fn module(&self, name: &str) -> Command {
        let mut command = self.command();
        command.args(["-m", name]);
        command
    }
}
