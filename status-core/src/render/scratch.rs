//! A buffer that each thread reuses for rendering, so that a body is allocated once, at its final size.
//!
//! Without the buffer, the benchmark counts one more allocation to send an error, and one more to decode it.

use alloc::vec::Vec;

/// The buffer's size in bytes, which is enough for a usual body. A buffer that has grown larger is dropped after use.
const CAPACITY: usize = 2048;

#[cfg(feature = "std")]
pub(super) fn with_scratch<T>(work: impl FnOnce(&mut Vec<u8>) -> T) -> T {
    std::thread_local!(static SCRATCH: core::cell::Cell<Vec<u8>> = const { core::cell::Cell::new(Vec::new()) });
    // The buffer is moved out of the cell, because a field's `Serialize` may itself render an error.
    let mut buffer = SCRATCH.try_with(core::cell::Cell::take).unwrap_or_default();
    buffer.clear();
    buffer.reserve_exact(CAPACITY);
    let result = work(&mut buffer);
    if buffer.capacity() <= CAPACITY {
        _ = SCRATCH.try_with(|scratch| scratch.set(buffer));
    }
    result
}

#[cfg(not(feature = "std"))]
pub(super) fn with_scratch<T>(work: impl FnOnce(&mut Vec<u8>) -> T) -> T {
    work(&mut Vec::with_capacity(CAPACITY / 8))
}
