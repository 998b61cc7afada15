//! Converts an `http::Response` that a client received into a `RemoteError`.

use crate::{Decodable, RemoteError};

/// Decodes a response of hyper, ureq or any other client, once its body has been read. The status is not checked.
///
/// ```
/// use status_core::RemoteError;
///
/// let response = http::Response::builder().status(410).body(r#"{"message":"sold out"}"#)?;
/// let remote: RemoteError = response.into();
/// assert_eq!(remote.message(), Some("sold out"));
/// # Ok::<(), http::Error>(())
/// ```
impl<E: Decodable, B: AsRef<[u8]>> From<http::Response<B>> for RemoteError<E> {
    fn from(response: http::Response<B>) -> Self {
        Self::decode(response.status().into(), response.headers(), response.body())
    }
}
