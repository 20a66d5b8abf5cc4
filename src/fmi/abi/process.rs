//! What the library needs once in its host's process.

use std::sync::Once;

pub fn prepare() {
    static PREPARED: Once = Once::new();
    PREPARED.call_once(|| {
        // The hook belongs to this library's own copy of the Rust runtime. The default one prints,
        // and with RUST_BACKTRACE set it loads symbols that are never freed.
        std::panic::set_hook(Box::new(|_| {}));
        #[cfg(windows)]
        stay_loaded();
    });
}

/// Each load of a Rust DLL can take a thread-local index for good, and a process has about a
/// thousand. On Linux, the linker's `nodelete` keeps the library loaded.
#[cfg(windows)]
fn stay_loaded() {
    use std::ffi::c_void;

    const PIN: u32 = 1;
    const FROM_ADDRESS: u32 = 4;

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetModuleHandleExW(flags: u32, address: *const c_void, module: *mut *mut c_void) -> i32;
    }

    let mut module = std::ptr::null_mut();
    unsafe {
        GetModuleHandleExW(
            PIN | FROM_ADDRESS,
            stay_loaded as *const c_void,
            &mut module,
        )
    };
}
