//! An X server for one test, and the host's window on it.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use allverb_hosts::{Format, MainThread};
use rustix::process::{Pid, Signal, kill_process};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    BUTTON_PRESS_EVENT, BUTTON_RELEASE_EVENT, ConnectionExt, CreateWindowAux, EventMask,
    ImageFormat, InputFocus, KEY_PRESS_EVENT, KEY_RELEASE_EVENT, WindowClass,
};
use x11rb::protocol::xtest::ConnectionExt as _;
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use super::{child, in_both_formats};

/// Runs `test` in a child for each format, and gives what the children printed.
pub fn on_a_display(test: impl FnOnce(Format)) -> Vec<String> {
    let mut logs = Vec::new();
    if let Some(format) = child::format() {
        test(format);
    } else if let Some(server) = Server::start(&[]) {
        in_both_formats(|format| {
            logs.push(child::passes(
                child::command(format).env("DISPLAY", &server.name),
            ));
        });
    }
    logs
}

pub fn with_no_panic(logs: Vec<String>) {
    for log in logs {
        assert!(!log.contains("panicked"), "{log}");
    }
}

/// Serves the plugin's requests until something has happened.
pub fn wait_until(host: &mut dyn MainThread, what: &str, mut has_happened: impl FnMut() -> bool) {
    let start = Instant::now();
    while !has_happened() {
        assert!(start.elapsed().as_secs() < 60, "never saw {what}");
        host.idle();
        std::thread::sleep(Duration::from_millis(10));
    }
}

pub struct Server {
    process: Child,
    /// The value for `DISPLAY`.
    pub name: String,
}

impl Server {
    /// `None` if the test has to be skipped.
    pub fn start(arguments: &[&str]) -> Option<Self> {
        let mut command = Command::new("Xvfb");
        command.args("-displayfd 1 -nolisten tcp -noreset -screen 0 2000x1280x24".split(' '));
        // It complains of each display number that it finds taken.
        command.stdout(Stdio::piped()).stderr(Stdio::null());
        let Ok(mut process) = command.args(arguments).spawn() else {
            super::skip("Xvfb", "xvfb libgl1 libgl1-mesa-dri");
            return None;
        };
        let mut lines = BufReader::new(process.stdout.as_mut().unwrap()).lines();
        let name = format!(":{}", lines.next().expect("Xvfb did not start").unwrap());
        Some(Self { process, name })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // Unlike a kill, this lets the server remove its socket.
        kill_process(Pid::from_child(&self.process), Signal::TERM).unwrap();
        self.process.wait().unwrap();
    }
}

const SIZE: (u16, u16) = (1000, 640);

/// The window that a host gives to an editor.
pub struct HostWindow {
    connection: RustConnection,
    pub id: u32,
}

impl HostWindow {
    /// Opens one in a quarter of the screen, from 0 to 3.
    pub fn new(quarter: u16) -> Self {
        let (connection, screen) = x11rb::connect(None).unwrap();
        let (id, root) = (
            connection.generate_id().unwrap(),
            connection.setup().roots[screen].root,
        );
        let (x, y) = ((quarter % 2 * SIZE.0) as i16, (quarter / 2 * SIZE.1) as i16);
        let class = WindowClass::INPUT_OUTPUT;
        let black = CreateWindowAux::new().background_pixel(0);
        let options = black.event_mask(EventMask::KEY_PRESS);
        (connection.create_window(0, id, root, x, y, SIZE.0, SIZE.1, 0, class, 0, &options))
            .unwrap();
        connection.map_window(id).unwrap();
        connection.sync().unwrap();
        Self { connection, id }
    }

    /// The pixels that show in the window, the editor's among them.
    pub fn picture(&self) -> Vec<u8> {
        let format = ImageFormat::Z_PIXMAP;
        let image = (self.connection).get_image(format, self.id, 0, 0, SIZE.0, SIZE.1, !0);
        image.unwrap().reply().unwrap().data
    }

    /// Whether the picture has more shades than a blank window.
    pub fn shows_an_editor(&self) -> bool {
        let mut seen = [false; 256];
        for &shade in self.picture().iter().step_by(61) {
            seen[usize::from(shade)] = true;
        }
        seen.into_iter().filter(|&seen| seen).count() > 50
    }

    /// Presses a key as a keyboard would, with the focus in this window and the pointer over it.
    pub fn press(&self, key_code: u8) {
        let x11 = &self.connection;
        x11.set_input_focus(InputFocus::PARENT, self.id, x11rb::CURRENT_TIME)
            .unwrap();
        x11.warp_pointer(x11rb::NONE, self.id, 0, 0, 0, 0, 4, 4)
            .unwrap();
        for event in [KEY_PRESS_EVENT, KEY_RELEASE_EVENT] {
            x11.xtest_fake_input(event, key_code, 0, 0, 0, 0, 0)
                .unwrap();
        }
        x11.sync().unwrap();
    }

    /// Moves the pointer to a place in this window, and presses or releases its button there.
    pub fn point(&self, (x, y): (i16, i16), is_pressed: Option<bool>) {
        let x11 = &self.connection;
        x11.warp_pointer(x11rb::NONE, self.id, 0, 0, 0, 0, x, y)
            .unwrap();
        if let Some(is_pressed) = is_pressed {
            let event = if is_pressed {
                BUTTON_PRESS_EVENT
            } else {
                BUTTON_RELEASE_EVENT
            };
            x11.xtest_fake_input(event, 1, 0, 0, 0, 0, 0).unwrap();
        }
        x11.sync().unwrap();
    }

    /// The next key that has reached the host.
    pub fn pressed_key(&self) -> Option<u8> {
        match self.connection.poll_for_event().unwrap()? {
            Event::KeyPress(key) => Some(key.detail),
            _ => None,
        }
    }
}
