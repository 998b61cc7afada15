//! Writes and splits JSON text.

mod exact;
mod finite;
pub(crate) mod members;
mod value;
mod write;

pub(crate) use exact::{from_str, has_long_float};
pub(crate) use finite::check_finite;
pub(crate) use members::{Member, find, items, string_of};
pub(crate) use status_shared::json::{close, into_text, key, object, write_key, write_string};
pub(crate) use value::{is_shallow, map_of, text_of_json};
pub(crate) use write::{Escaping, write_json};
