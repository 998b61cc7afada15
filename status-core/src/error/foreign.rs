//! Conversions from other crates' errors to ours.

use alloc::boxed::Box;
use core::error::Error;

use crate::errors::InternalServerError;
use crate::{Code, StatusError};

/// Methods that turn an `Err` or a `None` into an error with a status. The prelude imports this trait.
///
/// ```
/// use std::error::Error;
/// use status_core::{errors::{BadRequest, NotFound}, prelude::*};
///
/// let error = "x".parse::<u8>().or_error(BadRequest::new()).unwrap_err();
/// assert_eq!(error.source().unwrap().to_string(), "invalid digit found in string");
/// assert!(None::<u8>.or_error(NotFound::new()).is_err());
/// ```
pub trait OrError<T>: Sized + sealed::Sealed {
    /// Replaces the failure with `error`. The original error becomes the cause of `error`.
    ///
    /// ```
    /// # use status_core::{errors::NotFound, prelude::*};
    /// let user: Option<&str> = None;
    /// assert_eq!(user.or_error(NotFound::new()).unwrap_err().status(), 404);
    /// ```
    fn or_error<E: StatusError>(self, error: E) -> Result<T, E> {
        self.or_else_error(|| error)
    }

    /// Replaces the failure with the error that the closure returns. The original error becomes the cause.
    ///
    /// Prefer this method where creating the error costs time: a message allocates, and a 5xx captures a
    /// backtrace if `RUST_BACKTRACE` is set.
    ///
    /// ```
    /// # use status_core::{errors::BadRequest, prelude::*};
    /// let age = "x".parse::<u8>().or_else_error(|| BadRequest::new().with_message("not an age"));
    /// assert_eq!(age.unwrap_err().message(), "not an age");
    /// ```
    fn or_else_error<E: StatusError>(self, error: impl FnOnce() -> E) -> Result<T, E>;

    /// Replaces the failure with a 500. Use this for a failure that the client cannot fix, such as a database's
    /// error.
    ///
    /// ```
    /// # use status_core::prelude::*;
    /// let error = std::fs::read("/no/such/file").or_internal().unwrap_err();
    /// assert_eq!(error.problem_json(), r#"{"title":"Internal Server Error","status":500}"#);
    /// ```
    fn or_internal(self) -> Result<T, InternalServerError> {
        self.or_else_error(InternalServerError::new)
    }
}

impl<T, Cause: Into<Box<dyn Error + Send + Sync>>> OrError<T> for Result<T, Cause> {
    fn or_else_error<E: StatusError>(self, error: impl FnOnce() -> E) -> Result<T, E> {
        self.map_err(|cause| error().with_source(cause))
    }
}

impl<T> OrError<T> for Option<T> {
    fn or_else_error<E: StatusError>(self, error: impl FnOnce() -> E) -> Result<T, E> {
        self.ok_or_else(error)
    }
}

mod sealed {
    pub trait Sealed {}
    impl<T, E> Sealed for Result<T, E> {}
    impl<T> Sealed for Option<T> {}
}

/// An error type of your own that knows its HTTP status.
///
/// [`HttpError::wrap`](crate::HttpError::wrap) takes such an error. `#[derive(IntoHttpError)]` implements this
/// trait.
///
/// ```
/// use status_core::HasStatus;
///
/// #[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
/// #[error("the row is locked")]
/// #[http(status = 409)]
/// struct Locked;
///
/// assert_eq!(Locked.status(), 409);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no status",
    note = "implement `HasStatus`. A field that is marked `status` may also be a `u16`, a code type of status-core, or the `StatusCode` of http or actix-web"
)]
pub trait HasStatus {
    /// Returns the status to respond with. A status below 400 is sent as 500.
    fn status(&self) -> Code;
}
