//! Reads an error response from any server. Each module imports only those before it:
//!
//! | Module | Job |
//! |---|---|
//! | `problem` | Any RFC 9457 document. |
//! | `response` | Bytes to text: headers, character sets, JSON, XML and HTML. |
//! | `apis` | Finds the message, the codes and the retry advice in other APIs' formats. |
//! | `decode` | Chooses the caller's typed error and fills it in. |
//! | `remote` | `RemoteError`, which offers all of that. |
//! | `retry` | Decides whether and when to send a request again. |

mod apis;
pub(crate) mod decode;
mod display;
mod listed;
mod problem;
mod remote;
pub(crate) mod response;
#[cfg(feature = "std")]
pub(crate) mod retry;

#[allow(unused_imports, reason = "only the gRPC client uses it")]
pub(crate) use apis::advice::DAILY_QUOTA_MARKS;
pub(crate) use apis::advice::status_advice;
pub use decode::target::Decodable;
pub use listed::decode_as_one_of;
pub use problem::Problem;
pub use remote::RemoteError;
#[allow(unused_imports, reason = "only the clients of reqwest and tonic use it")]
pub(crate) use remote::Transport;
#[allow(unused_imports, reason = "only the reqwest client uses it")]
pub(crate) use response::MAX_BODY_BYTES;
