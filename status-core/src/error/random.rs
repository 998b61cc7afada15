//! Random numbers for jitter and error ids. Neither needs to be secret.

use core::hash::BuildHasher;
use std::hash::RandomState;

/// Returns a random number. Each `RandomState` has new random keys, so no crate is needed.
pub(crate) fn next() -> u64 {
    RandomState::new().hash_one(0_u8)
}
