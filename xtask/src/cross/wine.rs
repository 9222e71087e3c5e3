//! A Windows for the tests: a prefix of Wine's under `target`, on an X server of its own.

use std::ffi::OsString;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::workspace::{Workspace, require, run};

/// Wine 8 lacks this library, from which every Rust program takes its random numbers.
const BCRYPT_PRIMITIVES: &str = "\
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *data, SIZE_T size) {
    return RtlGenRandom(data, size);
}
";

pub struct Wine {
    prefix: PathBuf,
    x_server: Child,
    display: String,
}

impl Wine {
    pub fn is_installed() -> Result<()> {
        require("wine", "wine wine64")?;
        require("Xvfb", "xvfb libgl1 libgl1-mesa-dri")
    }

    pub fn start(workspace: &Workspace) -> Result<Self> {
        let mut xvfb = Command::new("Xvfb");
        xvfb.args("-displayfd 1 -nolisten tcp -noreset -screen 0 2560x1600x24".split(' '));
        let mut x_server = xvfb.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let output = x_server.stdout.as_mut().context("Xvfb has no output")?;
        let number = BufReader::new(output).lines().next();
        let wine = Self {
            prefix: workspace.target_dir().join("wine"),
            display: format!(":{}", number.context("Xvfb did not start")??),
            x_server,
        };
        fs::create_dir_all(&wine.prefix)?;
        wine.boot()?;
        wine.add_bcrypt_primitives()?;
        wine.set_scale_percent(100)?;
        Ok(wine)
    }

    pub fn environment(&self) -> [(&str, OsString); 5] {
        [
            ("WINEPREFIX", self.prefix.clone().into()),
            ("DISPLAY", self.display.clone().into()),
            ("WINEDEBUG", "-all".into()),
            // No offer to download .NET or a browser, and no entries in the user's menus.
            (
                "WINEDLLOVERRIDES",
                "mscoree,mshtml,winemenubuilder.exe=".into(),
            ),
            // File names with accents need it.
            ("LC_ALL", "C.UTF-8".into()),
        ]
    }

    /// Sets the scale of the screen, and starts Wine anew.
    pub fn set_scale_percent(&self, percent: u32) -> Result<()> {
        let dpi = (96 * percent / 100).to_string();
        let key = r"HKCU\Control Panel\Desktop";
        for (name, value) in [("LogPixels", &*dpi), ("DpiScalingVer", "4096")] {
            let add = [
                "reg",
                "add",
                key,
                "/f",
                "/t",
                "REG_DWORD",
                "/v",
                name,
                "/d",
                value,
            ];
            self.run_quietly("wine", &add)?;
        }
        // A desktop that is still running keeps its old scale, and the mouse then misses.
        self.run_quietly("wineserver", &["--kill"])?;
        self.run_quietly("wineserver", &["--wait"])?;
        self.boot()
    }

    /// One server for all the tests spares each the start of Windows's services.
    fn boot(&self) -> Result<()> {
        self.run_quietly("wineserver", &["--persistent=60"])?;
        self.run_quietly("wine", &["wineboot"])
    }

    /// What these programs leave running would hold our own output open.
    fn run_quietly(&self, program: &str, args: &[&str]) -> Result<()> {
        let mut command = Command::new(program);
        command.args(args).envs(self.environment());
        let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status();
        let line = format!("{program} {}", args.join(" "));
        let status = status.with_context(|| format!("cannot start `{line}`"))?;
        ensure!(status.success(), "`{line}` failed ({status})");
        Ok(())
    }

    fn add_bcrypt_primitives(&self) -> Result<()> {
        let library = (self.prefix).join("drive_c/windows/system32/bcryptprimitives.dll");
        if library.exists() {
            return Ok(());
        }
        let source = self.prefix.join("bcryptprimitives.c");
        fs::write(&source, BCRYPT_PRIMITIVES)?;
        let mut gcc = Command::new("x86_64-w64-mingw32-gcc");
        run(gcc.args(["-shared", "-o"]).arg(library).arg(source))
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        // Either may have ended already.
        let _ = self.run_quietly("wineserver", &["--kill"]);
        let _ = self.x_server.kill();
        let _ = self.x_server.wait();
    }
}
