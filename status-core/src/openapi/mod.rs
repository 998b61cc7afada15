//! Describes errors as OpenAPI 3.1 responses, for every OpenAPI library and for `http-status export`.
//!
//! The work has three steps, and the data between them is JSON:
//!
//! 1. The *facts* of an error are written at compile time, by status-registry's `schema::description`.
//! 2. A *description* is the facts plus the `schema`, `example` and `content_type` of the body. It is made
//!    at run time, because a set may choose the envelope after its members are compiled.
//! 3. The descriptions that share a status become one *response*.

mod description;
pub(crate) mod facts;
mod keywords;
mod responses;
mod schema;
mod union;

use alloc::string::String;

use serde_json::{Map, Value};

pub use self::description::{description, descriptions_of};
pub use self::responses::{response, responses};
pub use self::union::union;
pub use crate::error::descriptions::Descriptions;

/// Returns the responses of a type, by their keys in an operation. `describe` is the type's `__describe`.
pub fn responses_of(describe: fn(&mut Descriptions)) -> Map<String, Value> {
    responses(&descriptions_of(describe))
}
