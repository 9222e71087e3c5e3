//! The host's own use of OpenGL.

use std::ffi::CStr;
use std::ptr::null_mut;

use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::Graphics::Gdi::{GetDC, HDC};
use windows_sys::Win32::Graphics::OpenGL::*;

use super::desk::{HostWindow, size_of_window};

/// A context that draws in a window.
pub struct Context(HDC, HGLRC);

impl Context {
    pub fn new(window: HWND) -> Self {
        unsafe {
            let surface = GetDC(window);
            if GetPixelFormat(surface) == 0 {
                let wanted = PIXELFORMATDESCRIPTOR {
                    nSize: size_of::<PIXELFORMATDESCRIPTOR>() as u16,
                    nVersion: 1,
                    dwFlags: PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL,
                    ..Default::default()
                };
                SetPixelFormat(surface, ChoosePixelFormat(surface, &wanted), &wanted);
            }
            Self(surface, wglCreateContext(surface))
        }
    }

    pub fn make_current(&self) -> bool {
        unsafe { wglMakeCurrent(self.0, self.1) != 0 }
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        unsafe {
            wglMakeCurrent(null_mut(), null_mut());
            wglDeleteContext(self.1);
        }
    }
}

/// Without one, Windows offers only OpenGL 1.1.
pub fn has_a_driver() -> bool {
    let window = HostWindow::new();
    let context = Context::new(window.handle);
    context.make_current() && {
        let version = unsafe { CStr::from_ptr(glGetString(GL_VERSION).cast()) };
        !version.to_bytes().starts_with(b"1.")
    }
}

/// The green of each pixel that a window shows. Under Wine a screenshot would miss them.
pub fn picture(window: HWND) -> Vec<u8> {
    let (context, (width, height)) = (Context::new(window), size_of_window(window));
    assert!(context.make_current());
    let mut pixels = vec![0_u8; (width * height) as usize];
    unsafe {
        // A new context sees the last frame only where it was drawn.
        glReadBuffer(GL_BACK);
        glPixelStorei(GL_PACK_ALIGNMENT, 1);
        let (size, to) = ((width as i32, height as i32), pixels.as_mut_ptr().cast());
        glReadPixels(0, 0, size.0, size.1, GL_GREEN, GL_UNSIGNED_BYTE, to);
    }
    pixels
}
