//! Stands in for `src/lib.rs`, since no call is known that makes the real library panic.

#![allow(unsafe_code)]

#[path = "../crates/saf-model/src/fmi/abi/process.rs"]
mod process;
#[cfg(wraps_tls_indices)]
mod tls_indices;

/// Returns 1 if it caught a panic whose message is the text of a file.
#[unsafe(no_mangle)]
extern "C" fn read_and_panic() -> std::ffi::c_int {
    process::prepare();
    let work = || panic!("{}", std::fs::read_to_string("message.txt").unwrap());
    let panic = std::panic::catch_unwind::<_, ()>(work).unwrap_err();
    (panic.downcast_ref() == Some(&String::from("from the file"))).into()
}
