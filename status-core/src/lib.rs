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

#[cfg(feature = "export")]
pub mod export;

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

/// Non-standard codes, with one module for each product or company.
///
/// These codes are not in [`Status`] because their numbers clash: 499 means one thing to nginx and another to
/// Esri. Each module has the items that [`status_registry!`] generates.
///
/// ```
/// use status_core::vendor::nginx;
///
/// assert_eq!(nginx::Status::ClientClosedRequest.as_u16(), 499);
/// ```
pub mod vendor {
    status_macros::builtin_items!(@crate vendors);
}

/// The preset envelopes: the error formats of well-known APIs and standards.
///
/// In a registry, a macro or the derive, write the name in lower case: `envelope = "openai"`. Pass these
/// constants to a middleware or to [`in_envelope`](StatusError::in_envelope).
pub mod envelopes {
    status_macros::builtin_items!(@crate envelopes);
}

/// The traits that most code needs. Import them with `use status_core::prelude::*;`.
pub mod prelude {
    #[cfg(feature = "reqwest")]
    pub use crate::frameworks::ErrorForProblem as _;
    pub use crate::{OrError, StatusError};
    // Keeps the methods in scope beside another glob with that name, such as salvo's prelude.
    #[doc(hidden)]
    pub use crate::StatusError as _;
}

/// A guide to which status to send for each kind of operation.
///
#[doc = include_str!("choosing.md")]
pub mod choosing_a_status {}

/// The manual, a module for each page.
// Only rustdoc reads the pages. Their examples need other crates, so the repository's tests run them.
#[cfg(all(doc, not(doctest)))]
pub mod manual {
    status_macros::builtin_items!(@crate manual);
}
