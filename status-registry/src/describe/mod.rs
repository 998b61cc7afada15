//! Describes a checked model as prose, schemas and examples, for rustdoc and for the command.

pub mod bodies;
pub mod envelope_json;
pub mod facts;
#[cfg(feature = "command")]
pub(crate) mod file_schema;
pub mod markdown;
#[cfg(feature = "openapi")]
pub mod schema;
