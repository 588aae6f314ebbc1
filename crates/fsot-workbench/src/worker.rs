//! The exports of the WebAssembly engine, which `js/static/worker.js` calls.
//!
//! A call and its answer take turns in one buffer. Each is a line and then a body: the line is the
//! call's name, or the answer's status and media type.

#![expect(unsafe_code, reason = "an export must keep its name")]

use std::cell::RefCell;

use fsot::Monitor;

use crate::{Answer, Workbench};

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    static WORKBENCH: Workbench = Workbench::default();
}

/// Gives the buffer this length, and says where it is.
#[unsafe(no_mangle)]
extern "C" fn fsot_buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the call in the buffer with its answer, and gives the length of that.
#[unsafe(no_mangle)]
extern "C" fn fsot_call() -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        let mut parts = buffer.splitn(2, |&byte| byte == b'\n');
        let name = String::from_utf8_lossy(parts.next().unwrap_or_default());
        let request = parts.next().unwrap_or_default();
        let Answer { status, kind, body } =
            WORKBENCH.with(|workbench| workbench.call(&name, request, Monitor::default()));
        *buffer = [format!("{} {kind}\n", status as u16).as_bytes(), &body].concat();
        buffer.len()
    })
}
