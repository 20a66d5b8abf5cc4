//! Messages to the importer's logger, without allocating.

use std::ffi::{CStr, CString, c_char, c_void};
use std::fmt::{self, Write};

use super::status::Status;
use crate::fmi::text::{LOG_CATEGORIES, LOG_ERRORS, LOG_EVENTS, LOG_WARNINGS};
use crate::fmi::{Log, Outcome};

/// Environment, instance name, status, category, then a `printf` format and its arguments.
type LogFunction =
    unsafe extern "C" fn(*mut c_void, *const c_char, Status, *const c_char, *const c_char, ...);

/// `fmi2CallbackFunctions`.
#[repr(C)]
pub struct Callbacks {
    logger: Option<LogFunction>,
    _allocate_memory: *const c_void,
    _free_memory: *const c_void,
    _step_finished: *const c_void,
    environment: *mut c_void,
}

pub struct Logger {
    // Copies, because some importers free the callbacks and the name after `fmi2Instantiate`.
    function: Option<LogFunction>,
    environment: *mut c_void,
    instance_name: CString,
    logs_events: bool,
}

impl Logger {
    pub fn new(callbacks: &Callbacks, instance_name: &CStr, logs_events: bool) -> Self {
        Self {
            function: callbacks.logger,
            environment: callbacks.environment,
            instance_name: instance_name.to_owned(),
            logs_events,
        }
    }

    /// Turns categories on or off; none means all. Errors and warnings stay on.
    pub fn switch(&mut self, on: bool, categories: &[&CStr]) -> Outcome {
        // Importers also pass the standard's other names, which all begin like this.
        let is_standard = |name: &CStr| name.to_bytes().starts_with(b"log");
        if let Some(unknown) = categories.iter().find(|name| !is_standard(name)) {
            let known = LOG_CATEGORIES.map(|(name, _)| name.to_string_lossy());
            let known = known.join(", ");
            return Err(format!("unknown log category {unknown:?}; use {known}"));
        }
        let covers_events = |name: &&CStr| [LOG_EVENTS, c"logAll"].contains(name);
        if categories.is_empty() || categories.iter().any(covers_events) {
            self.logs_events = on;
        }
        Ok(())
    }

    pub fn error(&self, message: fmt::Arguments) {
        self.send(Status::Error, LOG_ERRORS, message);
    }

    fn send(&self, status: Status, category: &CStr, message: fmt::Arguments) {
        let Some(function) = self.function else {
            return;
        };
        let mut line = Line {
            bytes: [0; Line::CAPACITY],
            length: 0,
        };
        // The only error is a full line, which is sent as far as it got.
        let _ = line.write_fmt(message);
        unsafe {
            function(
                self.environment,
                self.instance_name.as_ptr(),
                status,
                category.as_ptr(),
                c"%s".as_ptr(),
                line.bytes.as_ptr(),
            );
        }
    }
}

impl Log for Logger {
    fn warn(&mut self, message: fmt::Arguments) {
        self.send(Status::Warning, LOG_WARNINGS, message);
    }

    fn inform(&mut self, message: fmt::Arguments) {
        if self.logs_events {
            self.send(Status::Ok, LOG_EVENTS, message);
        }
    }
}

/// One line of UTF-8 that always ends in a zero byte.
struct Line {
    bytes: [u8; Self::CAPACITY],
    length: usize,
}

impl Line {
    /// Importers commonly format into a buffer of this size.
    const CAPACITY: usize = 1024;
}

impl Write for Line {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            let mut buffer = [0; 4];
            let encoded = match character {
                // A single one would begin a reference to a variable, such as #r12#.
                '#' => "##",
                _ if character.is_control() => " ",
                _ => character.encode_utf8(&mut buffer),
            };
            let end = self.length + encoded.len();
            if end >= Self::CAPACITY {
                return Err(fmt::Error);
            }
            self.bytes[self.length..end].copy_from_slice(encoded.as_bytes());
            self.length = end;
        }
        Ok(())
    }
}
