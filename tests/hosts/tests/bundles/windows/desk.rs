//! A Win32 host with the editor open, and a user at its mouse and keyboard.

use std::collections::HashSet;
use std::ptr::{null, null_mut};
use std::time::{Duration, Instant};

use allverb_hosts::{Build, Format, Instance};
use allverb_params::Param;
use windows_sys::Win32::Foundation::{HWND, RECT};
use windows_sys::Win32::Graphics::Gdi::{InvalidateRect, UpdateWindow};
use windows_sys::Win32::UI::HiDpi::*;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use super::{opengl, wide};
use crate::support::repository_file;
use crate::support::sound::silence;

/// A place or a size in the editor's own units.
pub type Points = (f32, f32);

/// Otherwise Windows would stretch the picture of a host that thinks the scale is 100 %.
pub fn use_the_screens_pixels() {
    unsafe { SetProcessDpiAwarenessContext(DPI_AWARENESS_CONTEXT_SYSTEM_AWARE) };
}

/// Where a control is, from the list that the tests on X11 use too.
pub fn place(name: &str) -> Points {
    let list = std::fs::read_to_string(repository_file("tools/editor_window/places.py")).unwrap();
    let start = format!("{name} = (");
    let numbers = list.lines().find_map(|line| line.strip_prefix(&start));
    let (x, y) = numbers.unwrap().split_once(", ").unwrap();
    (x.parse().unwrap(), y.trim_end_matches(')').parse().unwrap())
}

pub fn size_of_window(window: HWND) -> (u32, u32) {
    let mut inside = RECT::default();
    unsafe { GetClientRect(window, &mut inside) };
    (inside.right as u32, inside.bottom as u32)
}

/// The window that a host gives to an editor. It has no frame, and lies in the screen's corner.
pub struct HostWindow {
    pub handle: HWND,
}

impl HostWindow {
    pub fn new() -> Self {
        let name = wide("Allverb's test host");
        let class = WNDCLASSW {
            lpfnWndProc: Some(DefWindowProcW),
            lpszClassName: name.as_ptr(),
            ..Default::default()
        };
        let (name, style, none) = (
            name.as_ptr(),
            WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN,
            null_mut(),
        );
        let handle = unsafe {
            RegisterClassW(&class);
            CreateWindowExW(
                WS_EX_TOPMOST,
                name,
                name,
                style,
                0,
                0,
                64,
                64,
                none,
                none,
                none,
                null(),
            )
        };
        assert!(!handle.is_null());
        Self { handle }
    }

    fn resize(&self, (width, height): (u32, u32)) {
        let (width, height) = (width as i32, height as i32);
        unsafe { SetWindowPos(self.handle, null_mut(), 0, 0, width, height, SWP_NOZORDER) };
    }
}

impl Drop for HostWindow {
    fn drop(&mut self) {
        unsafe { DestroyWindow(self.handle) };
    }
}

pub struct Desk {
    pub instance: Instance,
    pub window: HostWindow,
    /// The screen's pixels per point.
    pub scale: f32,
    /// The keys that have reached the host's message loop for its own window.
    pub hosts_keys: Vec<VIRTUAL_KEY>,
    granted_size: Option<(u32, u32)>,
}

impl Desk {
    pub fn new(build: Build, format: Format) -> Self {
        let window = HostWindow::new();
        let mut desk = Self {
            instance: Instance::active(build, format),
            scale: unsafe { GetDpiForWindow(window.handle) } as f32 / 96.0,
            window,
            hosts_keys: Vec::new(),
            granted_size: None,
        };
        desk.open_editor();
        desk
    }

    pub fn open_editor(&mut self) {
        assert!(self.instance.create_editor());
        self.instance.set_scale(self.scale);
        self.window.resize(self.instance.editor_size());
        assert!(self.instance.open_editor(self.window.handle as u32));
        unsafe { SetForegroundWindow(self.window.handle) };
        self.wait_until("the editor", |desk| {
            desk.editor().is_some_and(|editor| {
                HashSet::<u8>::from_iter(opengl::picture(editor).into_iter().step_by(61)).len() > 50
            })
        });
    }

    pub fn editor(&self) -> Option<HWND> {
        let editor = unsafe { GetWindow(self.window.handle, GW_CHILD) };
        (!editor.is_null()).then_some(editor)
    }

    pub fn pixels(&self, (x, y): Points) -> (u32, u32) {
        (
            (x * self.scale).round() as u32,
            (y * self.scale).round() as u32,
        )
    }

    /// As when the user drags the frame of the host's window.
    pub fn resize(&mut self, (width, height): (u32, u32)) {
        self.window.resize((width, height));
        self.instance.resize_editor(width, height);
    }

    pub fn wait_until(&mut self, what: &str, mut has_happened: impl FnMut(&mut Self) -> bool) {
        let start = Instant::now();
        while !has_happened(self) {
            assert!(start.elapsed().as_secs() < 60, "never saw {what}");
            self.serve();
        }
    }

    pub fn hosts_text(&mut self, param: Param) -> String {
        let position = self.instance.position(param);
        self.instance.text(param, position)
    }

    /// Whether the editor, the host's window and what the host is told all have this size.
    pub fn has_size(&mut self, size: Points) -> bool {
        let (size, windows) = (
            self.pixels(size),
            [self.window.handle, self.editor().unwrap()],
        );
        windows.map(size_of_window) == [size; 2] && self.instance.editor_size() == size
    }

    pub fn wait_for_size(&mut self, size: Points) {
        self.wait_until(&format!("a size of {size:?}"), |desk| desk.has_size(size));
    }

    /// One turn of the host: its messages, the plugin's requests, and a block of audio.
    pub fn serve(&mut self) {
        std::thread::sleep(Duration::from_millis(5));
        self.hosts_keys.extend(dispatch_messages(&self.window));
        self.instance.idle();
        let wanted = self.instance.requests().editor_size;
        if let Some(size) = wanted.filter(|_| wanted != self.granted_size) {
            self.granted_size = wanted;
            self.window.resize(size);
        }
        let player = self.instance.player();
        std::thread::scope(|scope| drop(scope.spawn(|| player.play(&silence(64), &[]))));
    }

    /// Lets the editor draw what has happened so far, as it does between a person's moves.
    fn pause(&mut self) {
        for _ in 0..2 {
            self.serve();
            if let Some(editor) = self.editor() {
                unsafe {
                    InvalidateRect(editor, null(), 0);
                    UpdateWindow(editor);
                }
            }
        }
    }

    fn point_at(&mut self, place: Points) {
        let (x, y) = self.pixels(place);
        unsafe {
            SetCursorPos(x as i32, y as i32);
            mouse_event(MOUSEEVENTF_MOVE, 0, 0, 0, 0);
        }
        self.pause();
    }

    /// A hand never rests. Wine reports now and then that a captured pointer has left the window,
    /// and the editor drops a move that comes in the same frame.
    pub fn drag_until(
        &mut self,
        from: Points,
        by: Points,
        mut is_done: impl FnMut(&mut Self) -> bool,
    ) {
        self.point_at(from);
        unsafe { mouse_event(MOUSEEVENTF_LEFTDOWN, 0, 0, 0, 0) };
        self.pause();
        self.wait_until("the drag take effect", |desk| {
            desk.point_at((from.0 + by.0, from.1 + by.1));
            is_done(desk)
        });
        unsafe { mouse_event(MOUSEEVENTF_LEFTUP, 0, 0, 0, 0) };
        self.pause();
    }

    /// Both halves at once, since a slow machine would make a long press of it.
    pub fn click(&mut self, place: Points) {
        self.point_at(place);
        for half in [MOUSEEVENTF_LEFTDOWN, MOUSEEVENTF_LEFTUP] {
            unsafe { mouse_event(half, 0, 0, 0, 0) };
        }
        self.pause();
    }

    /// Digits, the space bar and Enter, whose keys have the codes of their characters.
    pub fn type_keys(&mut self, keys: &str) {
        for key in keys.bytes() {
            let scan_code = unsafe { MapVirtualKeyW(key.into(), MAPVK_VK_TO_VSC) } as u8;
            for half in [0, KEYEVENTF_KEYUP] {
                unsafe { keybd_event(key, scan_code, half, 0) };
            }
            self.pause();
        }
    }
}

/// Runs the thread's message loop up to the next picture, and gives the keys pressed in `window`.
pub fn dispatch_messages(window: &HostWindow) -> Vec<VIRTUAL_KEY> {
    let (mut message, mut keys) = (MSG::default(), Vec::new());
    while message.message != WM_PAINT
        && unsafe { PeekMessageW(&mut message, null_mut(), 0, 0, PM_REMOVE) } != 0
    {
        if (message.hwnd, message.message) == (window.handle, WM_KEYDOWN) {
            keys.push(message.wParam as VIRTUAL_KEY);
        }
        unsafe {
            TranslateMessage(&message);
            DispatchMessageW(&message);
        }
    }
    keys
}
