//! The callbacks that an instance is given, and the messages that it logs through them.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::sync::Mutex;

use super::status::Status;

type Text = *const c_char;

/// An FMU that logs at every step must not fill the memory: the newest message replaces the last.
const MAX_MESSAGES: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    pub status: Status,
    /// `None` for a null pointer.
    pub category: Option<String>,
    pub text: String,
}

pub(super) type Log = Mutex<Vec<Message>>;

#[repr(C)]
pub(super) struct Callbacks {
    logger: unsafe extern "C" fn(*const c_void, Text, c_int, Text, Text, ...),
    allocate_memory: unsafe extern "C" fn(usize, usize) -> *mut c_void,
    free_memory: unsafe extern "C" fn(*mut c_void),
    step_finished: *const c_void,
    environment: *const c_void,
}

impl Callbacks {
    pub fn new(log: &Log) -> Self {
        Self {
            logger: saf_logger,
            allocate_memory: calloc,
            free_memory: free,
            step_finished: std::ptr::null(),
            environment: std::ptr::from_ref(log).cast(),
        }
    }
}

unsafe extern "C" {
    fn calloc(count: usize, size: usize) -> *mut c_void;
    fn free(memory: *mut c_void);
    /// In logger.c, which expands the format.
    fn saf_logger(log: *const c_void, name: Text, status: c_int, category: Text, format: Text, ...);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn saf_keep_message(log: *const Log, status: c_int, category: Text, line: Text) {
    // SAFETY: the FMU passes the environment that it was given, and C strings.
    unsafe {
        if let Some(Ok(mut messages)) = log.as_ref().map(Mutex::lock) {
            messages.truncate(MAX_MESSAGES - 1);
            messages.push(Message {
                status: Status::from_code(status),
                category: (!category.is_null()).then(|| text(category)),
                text: text(line).replace("##", "#"),
            });
        }
    }
}

/// # Safety
/// `pointer` is null or a C string.
pub(super) unsafe fn text(pointer: Text) -> String {
    if pointer.is_null() {
        return String::new();
    }
    // SAFETY: the caller's promise.
    unsafe { CStr::from_ptr(pointer) }
        .to_string_lossy()
        .into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_format_is_expanded_from_registers_and_from_the_stack() {
        let log = Log::default();
        let format = c"%s %d %g %g %g %g %g %g %g %g %g %s ##1".as_ptr();
        let (null, a, z) = (std::ptr::null(), c"a".as_ptr(), c"z".as_ptr());
        let Callbacks {
            logger,
            environment,
            ..
        } = Callbacks::new(&log);
        // SAFETY: the arguments match the format.
        unsafe {
            logger(
                environment,
                null,
                3,
                null,
                format,
                a,
                -4,
                1.5,
                2.,
                3.,
                4.,
                5.,
                6.,
                7.,
                8.,
                9.5,
                z,
            );
        }
        let expected = Message {
            status: Status::Error,
            category: None,
            text: "a -4 1.5 2 3 4 5 6 7 8 9.5 z #1".into(),
        };
        assert_eq!(log.into_inner().unwrap(), [expected]);
    }
}
