//! Error responses that were received, from any server.

mod advice;
mod apis;
mod charset;
mod decode;
mod display;
mod document;
mod field_maps;
mod header_syntax;
mod html;
mod places;
mod problem;
mod remote;
mod response;
#[cfg(feature = "std")]
pub(crate) mod retry;
mod shapes;
mod signals;
mod wait;
#[cfg(feature = "xml")]
mod xml;

pub(crate) use advice::status_advice;
pub use decode::listed::decode_as_one_of;
#[cfg(feature = "tonic")]
pub(crate) use decode::reading::Reading;
pub use problem::Problem;
pub use remote::RemoteError;
#[cfg(feature = "reqwest")]
pub(crate) use response::MAX_BODY_BYTES;
#[cfg(feature = "std")]
pub(crate) use wait::retry_after;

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
