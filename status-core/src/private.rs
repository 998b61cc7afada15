//! What generated code and the `http-status` command call. None of it is public API: they are
//! always the same version as this crate.

pub use alloc::string::String;
pub use alloc::vec::Vec;

pub use serde_core as serde;
pub use status_macros as macros;

pub use crate::error::context::Context;
pub use crate::error::field::Field;
pub use crate::error::format::{debug, display, source};
pub use crate::error::rebuild::{Fallback, Probe, Reader, Unsent};
pub use crate::error::spec::{Erased, FieldSpec, Piece, Spec};
pub use crate::error::view::View;
pub use crate::headers::find_header;
pub use crate::openapi::responses as openapi_responses;
pub use crate::status::code::code;
pub use crate::status::info::{Facts, header_rule, redirect};
pub use crate::status::lookup::{Pattern, relevance};
pub use crate::status::text::{
    deserialize_choice, deserialize_code, display_status, invalid_code, parse_status,
};
