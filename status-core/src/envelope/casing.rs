//! An error's name in each case that an envelope may ask for.

use alloc::string::String;

pub(crate) fn cased(name: &str) -> String {
    status_shared::case::all(name)
}
