#![doc = include_str!("guide.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// A folder imports only the folders that come before it here.
mod status;

mod json;

mod envelope;

mod error;

mod render;

#[cfg(feature = "__openapi")]
#[doc(hidden)]
pub mod openapi;
mod record;

mod client;

#[cfg(feature = "__serve")]
mod server;

pub mod frameworks;

mod templates;

// The public paths that differ from those folders.
mod macros;
#[cfg(feature = "middleware")]
pub mod middleware;
#[cfg(feature = "std")]
pub mod retry;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use client::{Decodable, Problem, RemoteError};
pub use envelope::Envelope;
pub use error::{AnyErrorStatus, DeclaredError, HasStatus, HttpError, Issue, OrError, StatusError, ToIssues};
pub use record::ErrorRecord;
pub use render::Sent;
#[cfg(feature = "__middleware")]
pub use server::RequestHead;
pub use status::{
    AnyNonErrorStatus, Class, Code, Code1xx, Code2xx, Code3xx, Code4xx, Code5xx, ErrorCode, Frequency,
    HeaderRule, InvalidCode, Redirect, Retry, State, StatusInfo, headers, lookup,
};

#[doc = include_str!("derive.md")]
pub use status_macros::IntoHttpError;

status_registry!();

/// The codes that one product or company uses, a module for each.
///
/// They are kept out of [`Status`] because their numbers clash: 499 means one thing to nginx and
/// another to Esri. Each module has the same items as [`status_registry!`] generates.
pub mod vendor {
    status_macros::builtin_items!(@crate vendors);
}

/// The presets: the error formats of well-known APIs and standards.
///
/// A registry, a macro or the derive names one in lower case, as in `envelope = "openai"`. The constants
/// are for a layer and for [`in_envelope`](StatusError::in_envelope).
pub mod envelopes {
    status_macros::builtin_items!(@crate envelopes);
}

/// The traits whose methods most code calls: `use status_core::prelude::*;`.
pub mod prelude {
    #[cfg(feature = "reqwest")]
    pub use crate::frameworks::ErrorForProblem as _;
    pub use crate::{OrError, StatusError};
    // Keeps the methods in scope beside another glob with that name, such as salvo's prelude.
    #[doc(hidden)]
    pub use crate::StatusError as _;
}

/// Which status to send for each kind of operation.
///
#[doc = include_str!("choosing.md")]
pub mod choosing_a_status {}

/// The manual, a module for each page.
// Only rustdoc reads the pages. Their examples need other crates, so the repository's tests run them.
#[cfg(all(doc, not(doctest)))]
pub mod manual {
    status_macros::builtin_items!(@crate manual);
}
