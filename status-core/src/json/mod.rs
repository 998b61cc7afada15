//! Writing and splitting JSON text.

pub(crate) mod members;
mod plain_text;
mod value;
mod write;

pub(crate) use members::{Member, find};
pub(crate) use value::{is_shallow, string_of, text_of_json};
pub(crate) use write::{Escaping, into_text, write_escaped, write_json, write_string};
