//! Writes error types out as a registry file.
//!
//! The typed client, TypeScript, the catalogue and `http-status diff` all start from such a file. Turn on the feature
//! `export` in `[dev-dependencies]`, and keep the file current with a test:
//!
//! ```no_run
//! # #[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
//! # enum AppError {}
//! // In a function with #[test]:
//! status_core::export::RegistryFile::new().with::<AppError>().assert_file("errors.toml");
//! ```
//!
//! The export runs in a test, because only the compiled program knows the types that an enum wraps.
//! [`RegistryFile`] says what the file has.

mod compare;
mod entries;
mod envelopes;
mod fields;
mod names;
mod sets;
mod toml;
mod write;

use alloc::string::String;
use alloc::vec::Vec;
use std::path::Path;

use crate::error::descriptions::Descriptions;
use crate::error::sendable::Sendable;

/// The registry file of one or more error types.
///
/// ```
/// use status_core::export::RegistryFile;
///
/// #[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
/// enum AppError {
///     /// Nobody has that id.
///     #[error("no user with id {id}")]
///     #[http(status = 404)]
///     UserNotFound { #[http(public)] id: u64, shard: u8 },
///     #[error("the database failed")]
///     Database(#[from] std::io::Error),
/// }
///
/// assert!(RegistryFile::new().with::<AppError>().to_toml().ends_with(
///     r#"[[error]]
/// name = "UserNotFound"
/// status = 404
/// description = "Nobody has that id."
/// fields.id = "u64"
///
/// [sets]
/// AppError = ["UserNotFound", "InternalServerError"]
/// "#
/// ));
/// ```
///
/// A client that expands the file decodes the response of each listed variant as the member of the same name, with
/// equal fields.
///
/// | In your crate | In the file |
/// |---|---|
/// | a variant with a fixed status | an `[[error]]` with the doc comment and the public fields |
/// | a variant with `as`, or without a mark | the error that it is sent as |
/// | a status that is decided at run time | an error for each of its `statuses`, named like the standard error, with the variant's fields and app code |
/// | an enum | a set of the same name, which includes what the enum wraps |
/// | a field that a wrapper adds | a field of each error inside. It is an `Option` unless every exported type adds it |
/// | a field of a type of your own | its `json` type: `String`, `bool`, `i128`, `f64`, or else `Json` |
/// | a private field, or the message of a hidden error | nothing |
/// | the result of `map`, an `anyhow::Error`, or a run-time status without `statuses` | a comment |
///
/// Variants that send the same response share an entry. If two names still clash, each gets its type's name as a
/// prefix, as in `UserErrorNotFound`. A variant that gives a standard error its own app code is the prefix itself, as
/// in `CancelledConflict`. So a new variant can rename an entry, which changes no response. Two types of one name get their module's name. A type with a reserved name,
/// such as `ClientError`, becomes `ClientErrorSet`.
///
/// # Limits
///
/// - Give a variant its envelope through the derive. The export cannot see a middleware's `with_envelope` or hooks.
/// - Some envelopes identify an error by nothing but its app code. A client then cannot recognise a variant whose app
///   code is decided at run time, unless the variant is sent as a standard error. The same holds for `{name}` and a prefix.
/// - `http-status check` warns where the envelope cannot tell two errors apart, or does not send a field.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct RegistryFile {
    types: Vec<fn(&mut Descriptions)>,
}

impl RegistryFile {
    /// Creates a file without errors.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a derived type, a set or a declared error, and every type that it wraps.
    pub fn with<E: Sendable>(mut self) -> Self {
        self.types.push(E::__describe);
        self
    }

    /// Returns the text of the file. The same types always give the same text.
    pub fn to_toml(&self) -> String {
        let mut walk = Descriptions::default();
        walk.keeps_codes_apart = true;
        self.types.iter().for_each(|describe| describe(&mut walk));
        write::file(&walk)
    }

    /// Checks that the file at `path` has the text of [`to_toml`](Self::to_toml). With the environment variable
    /// `STATUS_UPDATE=1`, writes the file instead.
    ///
    /// A relative path starts at the current directory. In a test, that is the folder of the crate's `Cargo.toml`.
    ///
    /// # Panics
    ///
    /// Panics with the first difference, or if the file cannot be read or written.
    #[track_caller]
    pub fn assert_file(&self, path: impl AsRef<Path>) {
        let should_update = std::env::var_os("STATUS_UPDATE").is_some_and(|value| value == "1");
        if let Err(message) = compare::with_file(path.as_ref(), &self.to_toml(), should_update) {
            panic!("{message}");
        }
    }
}
