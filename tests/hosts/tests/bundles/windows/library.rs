//! The plugin as a file that Windows describes, loads and unloads.

use std::ffi::c_void;
use std::path::Path;
use std::ptr::null_mut;
use std::sync::{Arc, Barrier};

use allverb_hosts::{Build, Format, Player};
use windows_sys::Win32::Foundation::{FreeLibrary, HWND, LPARAM};
use windows_sys::Win32::Storage::FileSystem::*;
use windows_sys::Win32::System::LibraryLoader::{GetModuleHandleW, GetProcAddress};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::WindowsAndMessaging::{EnumThreadWindows, GetClassNameW};

use super::desk::{Desk, HostWindow, dispatch_messages, place};
use super::{on_the_screen, wide, with_no_panic};
use crate::support::in_both_formats;
use crate::support::sound::noise;

#[test]
fn windows_reads_the_version_from_the_library() {
    in_both_formats(|format| {
        let path = wide(Build::Bundle.library(format));
        let size = unsafe { GetFileVersionInfoSizeW(path.as_ptr(), null_mut()) };
        let mut block = vec![0_u32; size as usize];
        let block: *mut c_void = block.as_mut_ptr().cast();
        assert!(unsafe { GetFileVersionInfoW(path.as_ptr(), 0, size, block) } != 0);
        let query = |key: &str| {
            let (mut value, mut length) = (null_mut(), 0);
            let found =
                unsafe { VerQueryValueW(block, wide(key).as_ptr(), &mut value, &mut length) };
            assert!(found != 0, "there is no {key}");
            (value, length as usize)
        };

        let [language, code_page] =
            unsafe { *query(r"\VarFileInfo\Translation").0.cast::<[u16; 2]>() };
        let text = |key: &str| {
            let (value, length) = query(&format!(
                r"\StringFileInfo\{language:04x}{code_page:04x}\{key}"
            ));
            String::from_utf16_lossy(unsafe {
                std::slice::from_raw_parts(value.cast(), length - 1)
            })
        };
        assert_eq!(text("ProductName"), "Allverb");
        assert_eq!(text("FileVersion"), env!("CARGO_PKG_VERSION"));

        let numbers = unsafe { *query(r"\").0.cast::<VS_FIXEDFILEINFO>() };
        let (high, low) = (numbers.dwFileVersionMS, numbers.dwFileVersionLS);
        let version = format!("{}.{}.{}", high >> 16, high & 0xffff, low >> 16);
        assert_eq!(version, env!("CARGO_PKG_VERSION"));
    });
}

/// Undoes every loading of a library, as a host does after it has removed the last instance.
fn unload(library: &Path, format: Format) {
    let name = wide(library.file_name().unwrap());
    let module = || unsafe { GetModuleHandleW(name.as_ptr()) };
    if format == Format::Vst3 {
        let exit = unsafe { GetProcAddress(module(), c"ExitDll".as_ptr().cast()) };
        unsafe { exit.unwrap()() };
    }
    let unloaded = (0..10).any(|_| unsafe { FreeLibrary(module()) } == 0);
    assert!(unloaded && module().is_null());
}

/// The classes of this thread's windows.
fn windows() -> Vec<String> {
    unsafe extern "system" fn add(window: HWND, classes: LPARAM) -> i32 {
        let mut name = [0; 256];
        let length = unsafe { GetClassNameW(window, name.as_mut_ptr(), 256) } as usize;
        let classes = unsafe { &mut *(classes as *mut Vec<String>) };
        classes.push(String::from_utf16_lossy(&name[..length]));
        1
    }
    let mut classes = Vec::new();
    unsafe { EnumThreadWindows(GetCurrentThreadId(), Some(add), &raw mut classes as LPARAM) };
    classes
}

#[test]
fn the_library_unloads_and_leaves_no_window_behind() {
    with_no_panic(on_the_screen(|format| {
        let window = HostWindow::new();
        let before = windows();
        for _ in 0..2 {
            let mut desk = Desk::new(Build::Bundle, format);
            desk.click(place("MIX_VALUE"));
            // The host's audio thread outlives the library, so no scope can hold it.
            let player = std::ptr::from_mut(desk.instance.player()) as usize;
            let step = Arc::new(Barrier::new(2));
            let its_step = step.clone();
            let audio = std::thread::spawn(move || {
                unsafe { &mut *(player as *mut Player) }.play(&noise(512), &[]);
                its_step.wait();
                its_step.wait();
            });
            step.wait();
            drop(desk);
            unload(&Build::Bundle.library(format), format);
            step.wait();
            audio.join().unwrap();
            dispatch_messages(&window);
            assert_eq!(windows(), before);
        }
    }));
}
