//! A checked model in words, schemas and examples, for rustdoc and the command alike.

pub mod facts;
pub mod markdown;
pub mod schema;
