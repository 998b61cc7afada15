//! The items that generated code and the `http-status` command use. They are not public API, because both
//! always have the same version as this crate.

pub use alloc::string::String;
pub use alloc::vec::Vec;

pub use serde_core as serde;
pub use serde_json::Value as JsonValue;
pub use status_macros as macros;

pub use crate::client::decode_as_one_of;
pub use crate::envelope::parse::parse as parse_envelope;
pub use crate::error::context::Context;
pub use crate::error::field::{Field, text as field_text};
pub use crate::error::format::{debug, source};
pub use crate::error::rebuild::{Fallback, Probe, Reader, Unsent};
pub use crate::error::sendable::{Sendable, build};
pub use crate::error::spec::{BodyPart, Erased, FieldSpec, Fields, Piece, Spec};
pub use crate::error::view::View;
pub use crate::headers::find_header;
pub use crate::json::members::items as json_items;
pub use crate::record::probe::display;
pub use crate::status::code::code;
pub use crate::status::info::{Facts, header_rule, redirect};
pub use crate::status::lookup::pattern::Pattern;
pub use crate::status::lookup::search::{Searchable, rank};
pub use crate::status::text::{
    deserialize_choice, deserialize_code, display_status, invalid_code, parse_status,
};
pub use crate::templates::derived::private::*;

/// The types that an envelope's constant is built from.
pub mod format {
    pub use crate::envelope::format::*;
}

/// Gives a set's member the set's envelope, unless the member has an envelope.
pub fn of_set(error: crate::HttpError, envelope: Option<crate::Envelope>) -> crate::HttpError {
    match envelope {
        Some(envelope) => crate::StatusError::in_envelope(error, envelope),
        None => error,
    }
}
