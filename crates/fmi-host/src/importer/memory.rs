//! How much memory this process holds, with the FMUs that it has loaded.

/// An environment variable under which glibc keeps no freed blocks that it would count as in use.
pub const EXACT_HEAP: (&str, &str) = ("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0");

/// The bytes that `malloc` has handed out, whether touched or not. Only glibc tells.
pub fn allocated() -> Option<usize> {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // SAFETY: it takes nothing, and only reads. `mallinfo2` would need glibc 2.33.
        let heap = unsafe { libc::mallinfo() };
        Some(heap.uordblks as u32 as usize + heap.hblkhd as u32 as usize)
    }
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    None
}

/// The bytes in RAM. It is coarse, but also sees an FMU with an allocator of its own.
pub fn resident() -> Option<usize> {
    memory_stats::memory_stats().map(|it| it.physical_mem)
}
