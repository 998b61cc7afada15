//! Errors as the statuses of gRPC, and back.
//!
//! Every error converts into a `tonic::Status`, so `?` works in a service. A client converts that into
//! a [`RemoteError`](crate::RemoteError), which has the typed error. [`FailureLayer`] logs a server's 5xx.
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

mod carried;
mod fit;
mod layer;
mod log;
mod names;
mod receive;
mod send;
mod stream;

pub use layer::{FailureLayer, FailureService};
#[doc(hidden)]
pub use {send::status_of, tonic::Status};

#[doc(hidden)]
#[macro_export]
macro_rules! __tonic {
    (errors $([$($generics:tt)*] ($ty:ty) [$($bounds:tt)*])*) => {$(
        impl<$($generics)*> ::core::convert::From<$ty> for $crate::frameworks::tonic::Status where $($bounds)* {
            #[inline]
            fn from(error: $ty) -> Self {
                $crate::frameworks::tonic::status_of(::core::convert::Into::into(error))
            }
        }
    )*};
}
