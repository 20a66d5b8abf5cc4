//! What the library needs in its host's process.
//!
//! Nothing here pins the library, so no code in it may leave a destructor with a thread: no
//! `thread_local!`, no `std::thread::current`, and no static that owns heap memory.
//! `docs/release.md` says what Rust's own runtime leaves on each system.

use std::sync::Once;

pub fn prepare() {
    static PREPARED: Once = Once::new();
    // The hook belongs to this library's own copy of the Rust runtime. The default one prints, and
    // with RUST_BACKTRACE set it loads symbols that are never freed. This one captures nothing, so
    // its box takes no memory.
    PREPARED.call_once(|| std::panic::set_hook(Box::new(|_| {})));
}
