//! The stream that carries a VST3 plugin's state.

use std::cell::RefCell;
use std::ffi::c_void;
use std::io::{Read, Seek, SeekFrom, Write};
use std::slice;

use vst3::Steinberg::IBStream_::IStreamSeekMode_::{kIBSeekCur, kIBSeekEnd};
use vst3::Steinberg::{IBStream, IBStreamTrait, kNotImplemented, kResultOk, tresult};
use vst3::{Class, ComWrapper};

use crate::Quirks;
use crate::trickle::Trickle;

pub struct Stream(RefCell<Trickle>);

impl Stream {
    pub fn new(bytes: &[u8], quirks: Quirks) -> ComWrapper<Self> {
        ComWrapper::new(Self(Trickle::new(bytes, quirks).into()))
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.0.borrow().contents()
    }
}

impl Class for Stream {
    type Interfaces = (IBStream,);
}

/// The plugin may leave out the place for an answer.
unsafe fn answer<T>(place: *mut T, value: T) -> tresult {
    if !place.is_null() {
        unsafe { place.write(value) };
    }
    kResultOk
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, wanted: i32, count: *mut i32) -> tresult {
        let mut bytes = vec![0; wanted as usize];
        let read = self.0.borrow_mut().read(&mut bytes).unwrap();
        unsafe {
            buffer.copy_from(bytes.as_ptr().cast(), read);
            answer(count, read as i32)
        }
    }

    unsafe fn write(&self, buffer: *mut c_void, length: i32, count: *mut i32) -> tresult {
        let bytes = unsafe { slice::from_raw_parts(buffer.cast(), length as usize) };
        let written = self.0.borrow_mut().write(bytes).unwrap();
        unsafe { answer(count, written as i32) }
    }

    unsafe fn seek(&self, offset: i64, mode: i32, position: *mut i64) -> tresult {
        let target = match mode {
            _ if mode == kIBSeekCur as i32 => SeekFrom::Current(offset),
            _ if mode == kIBSeekEnd as i32 => SeekFrom::End(offset),
            _ => SeekFrom::Start(offset as u64),
        };
        match self.0.borrow_mut().seek(target) {
            Ok(reached) => unsafe { answer(position, reached as i64) },
            Err(_) => kNotImplemented,
        }
    }

    unsafe fn tell(&self, position: *mut i64) -> tresult {
        unsafe { self.seek(0, kIBSeekCur as i32, position) }
    }
}
