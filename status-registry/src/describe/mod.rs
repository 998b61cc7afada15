//! A checked model in words, schemas and examples, for rustdoc and the command alike.

pub mod bodies;
pub mod envelope_json;
pub mod facts;
pub(crate) mod file_schema;
pub mod markdown;
pub mod schema;
