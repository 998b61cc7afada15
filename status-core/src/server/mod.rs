//! What a server does with a failed request: hide the details, rewrite the response and log the error.
//!
//! No framework's types appear here. The files of this folder serve both HTTP and gRPC. The rules of the
//! HTTP middleware are in `policy`.

pub(crate) mod grpc;
pub(crate) mod log;
pub(crate) mod panic;
#[cfg(feature = "__middleware")]
pub(crate) mod policy;
mod request;

pub(crate) use log::{ERROR_ID_HEADER, Logged};
#[allow(unused_imports, reason = "Rocket catches the panics of handlers itself")]
pub(crate) use panic::catch_panic;
pub(crate) use panic::catching;
#[cfg(feature = "__middleware")]
pub use policy::{customized::Customized, head::RequestHead};
pub(crate) use request::{REQUEST_ID_HEADER, SavedRequest};
