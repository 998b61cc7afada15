//! Error responses that were received, from any server.

mod apis;
mod decode;
mod display;
mod problem;
mod remote;
mod response;
#[cfg(feature = "std")]
pub(crate) mod retry;

pub(crate) use apis::advice::status_advice;
pub use decode::listed::decode_as_one_of;
#[cfg(feature = "tonic")]
pub(crate) use decode::reading::Reading;
pub use problem::Problem;
pub use remote::RemoteError;
#[cfg(feature = "reqwest")]
pub(crate) use response::MAX_BODY_BYTES;
#[cfg(feature = "std")]
pub(crate) use response::wait::retry_after;

/// What a response can be decoded into: [`HttpError`](crate::HttpError), an error struct whose public
/// fields are all `Deserialize` and whose private ones are all `Default`, or a set of such.
///
/// The macros implement it; it is not for implementing by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be decoded from a response",
    note = "it must be `HttpError`, an error struct or a set, with each public field `Deserialize` and each private one `Default`"
)]
pub trait Decodable: crate::StatusError {}

impl Decodable for crate::HttpError {}
