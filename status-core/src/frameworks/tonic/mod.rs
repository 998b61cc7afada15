//! Converts errors to gRPC statuses and back, for tonic.
//!
//! Every error converts into a `tonic::Status`, so `?` works in a service. A client converts the status
//! into a [`RemoteError`](crate::RemoteError), which has the typed error. [`FailureLayer`] hides and logs
//! a server's failures.
//!
//! ```
//! use status_core::RemoteError;
//!
//! status_core::define_custom_errors! { 404 => UserNotFound { id: u64 } }
//!
//! let status = tonic::Status::from(UserNotFound::new(7));
//! assert_eq!(status.code(), tonic::Code::NotFound);
//! assert_eq!(RemoteError::<UserNotFound>::from(status).error().unwrap().id, 7);
//! ```

mod failure;
mod fit;
mod inner_error;
mod layer;
mod names;
mod origin;
mod receive;
mod response;
mod send;

#[cfg(feature = "middleware")]
pub(crate) use inner_error::error_response;
pub use layer::{FailureLayer, FailureService};
#[cfg(feature = "__middleware")]
pub(crate) use response::status_headers;
#[doc(hidden)]
pub use {send::status_of, tonic::Status};

#[doc(hidden)]
#[macro_export]
macro_rules! __tonic {
    (errors $($types:tt)*) => {
        $crate::__through_http_error! { $crate::frameworks::tonic::Status, $crate::frameworks::tonic::status_of, $($types)* }
    };
}
