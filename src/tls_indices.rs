//! Gives Windows its thread-local indices back when the library is unloaded.
//!
//! With MinGW, Rust's runtime takes a thread-local index at each unload and another at the first
//! panic, and frees neither. A process has 1,088, and the runtime aborts when they run out. So the
//! linker sends the runtime's calls here (see `fmu-build/build.rs`), and an unload frees the rest.

#![allow(unsafe_code)]

use std::ffi::c_void;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static IS_OURS: [AtomicBool; 1088] = [const { AtomicBool::new(false) }; _];

unsafe extern "system" {
    fn __real_TlsAlloc() -> u32;
    fn __real_TlsFree(index: u32) -> i32;
}

// Functions with these names would be exported from the DLL.
std::arch::global_asm!(
    ".globl __wrap_TlsAlloc, __wrap_TlsFree",
    "__wrap_TlsAlloc: jmp {allocate}",
    "__wrap_TlsFree: jmp {free}",
    allocate = sym allocate,
    free = sym free,
);

extern "system" fn allocate() -> u32 {
    let index = unsafe { __real_TlsAlloc() };
    mark(index, true);
    index
}

unsafe extern "system" fn free(index: u32) -> i32 {
    mark(index, false);
    unsafe { __real_TlsFree(index) }
}

fn mark(index: u32, is_ours: bool) {
    if let Some(mark) = IS_OURS.get(index as usize) {
        mark.store(is_ours, Relaxed);
    }
}

/// The loader calls these in the order of their sections' names. The runtime's is `.CRT$XLB`.
#[used]
#[unsafe(link_section = ".CRT$XLY")]
static CALLBACK: unsafe extern "system" fn(*mut c_void, u32, *mut c_void) = free_at_unload;

unsafe extern "system" fn free_at_unload(_module: *mut c_void, reason: u32, _: *mut c_void) {
    const DLL_PROCESS_DETACH: u32 = 0;
    if reason == DLL_PROCESS_DETACH {
        for (index, is_ours) in (0..).zip(&IS_OURS) {
            if is_ours.load(Relaxed) {
                unsafe { free(index) };
            }
        }
    }
}
