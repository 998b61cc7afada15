//! Random numbers for jitter and error ids, neither of which needs to be secret.

use core::hash::BuildHasher;
use std::hash::RandomState;

/// The standard library gives each `RandomState` other keys, so no crate is needed for this.
pub(crate) fn next() -> u64 {
    RandomState::new().hash_one(0_u8)
}
