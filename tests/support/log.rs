//! An importer's logger that keeps what it is given.

use std::ffi::CStr;
use std::ptr::{from_ref, null};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::c_api::{Callbacks, Status, Text};

/// A null pointer shows as `None`.
#[derive(Clone, Debug)]
pub struct Message {
    pub instance: Option<String>,
    pub status: Status,
    pub category: Option<String>,
    pub format: String,
    pub text: String,
}

#[derive(Default)]
pub struct Log {
    messages: Mutex<Vec<Message>>,
    pub(super) count: AtomicUsize,
    /// Keeping a message allocates, which a test of allocation cannot have.
    pub(super) only_counts: AtomicBool,
}

impl Log {
    /// Callbacks that write here. The log must stay in place while they are in use.
    pub fn callbacks(&self) -> Callbacks {
        Callbacks {
            logger: receive as *const _,
            allocate_memory: null(),
            free_memory: null(),
            step_finished: null(),
            environment: from_ref(self).cast(),
        }
    }

    pub fn take(&self) -> Vec<Message> {
        std::mem::take(&mut self.messages.lock().unwrap())
    }
}

/// Stable Rust cannot define a variadic function. The first extra argument arrives like a named
/// one, except on Apple's ARM, where it follows the eight registers.
unsafe extern "C" fn receive(
    log: *const Log,
    instance: Text,
    status: Status,
    category: Text,
    format: Text,
    #[cfg(all(target_vendor = "apple", target_arch = "aarch64"))] _: usize,
    #[cfg(all(target_vendor = "apple", target_arch = "aarch64"))] _: [usize; 2],
    argument: Text,
) {
    let log = unsafe { &*log };
    log.count.fetch_add(1, Relaxed);
    if log.only_counts.load(Relaxed) {
        return;
    }
    let read = |text: Text| {
        let text = (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) })?;
        Some(text.to_str().expect("log text is UTF-8").to_owned())
    };
    let format = read(format).unwrap_or_default();
    let text = match format.as_str() {
        "%s" => read(argument).unwrap_or_default(),
        _ => format.clone(),
    };
    log.messages.lock().unwrap().push(Message {
        instance: read(instance),
        status,
        category: read(category),
        format,
        text,
    });
}
