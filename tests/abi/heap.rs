//! Counts what this thread takes from the C heap, which is where an FMU's memory comes from.
//!
//! The dynamic linker prefers a program's own `malloc` to glibc's, for loaded libraries too.

use std::cell::Cell;
use std::ffi::{c_int, c_void};

type Block = *mut c_void;

#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub allocations: usize,
    /// Bytes taken, less bytes given back.
    pub kept: isize,
}

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(Usage { allocations: 0, kept: 0 }) };
}

pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.set(Usage::default());
    (work(), USAGE.get())
}

unsafe extern "C" {
    fn __libc_malloc(size: usize) -> Block;
    fn __libc_calloc(count: usize, size: usize) -> Block;
    fn __libc_realloc(block: Block, size: usize) -> Block;
    fn __libc_memalign(alignment: usize, size: usize) -> Block;
    fn __libc_free(block: Block);
    fn malloc_usable_size(block: Block) -> usize;
}

unsafe fn taken(block: Block) -> Block {
    let mut usage = USAGE.get();
    usage.allocations += 1;
    usage.kept += unsafe { malloc_usable_size(block) } as isize;
    USAGE.set(usage);
    block
}

unsafe fn given_back(block: Block) -> Block {
    let mut usage = USAGE.get();
    usage.kept -= unsafe { malloc_usable_size(block) } as isize;
    USAGE.set(usage);
    block
}

#[unsafe(no_mangle)]
unsafe extern "C" fn malloc(size: usize) -> Block {
    unsafe { taken(__libc_malloc(size)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn calloc(count: usize, size: usize) -> Block {
    unsafe { taken(__libc_calloc(count, size)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn realloc(block: Block, size: usize) -> Block {
    unsafe { taken(__libc_realloc(given_back(block), size)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn posix_memalign(block: *mut Block, alignment: usize, size: usize) -> c_int {
    const OUT_OF_MEMORY: c_int = 12;
    unsafe {
        *block = taken(__libc_memalign(alignment, size));
        if (*block).is_null() { OUT_OF_MEMORY } else { 0 }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn free(block: Block) {
    unsafe { __libc_free(given_back(block)) }
}
