//! What a server does with a failed request: hide the details, rewrite the response and log the error.
//!
//! No framework's types appear here. The files of this folder serve both HTTP and gRPC. The rules of the
//! HTTP middleware are in `policy`.

pub(crate) mod log;
pub(crate) mod panic;
#[cfg(feature = "__middleware")]
pub(crate) mod policy;
pub(crate) mod recast;
mod repeats;
pub(crate) mod request;
pub(crate) mod state;

pub(crate) use log::ERROR_ID_HEADER;
pub(crate) use panic::catching;
#[cfg(feature = "__middleware")]
pub use policy::{customized::Customized, head::RequestHead};
pub(crate) use request::SavedRequest;
pub(crate) use state::ResponseState;
