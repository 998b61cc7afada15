//! `RetryMiddleware`, the retry loop for reqwest-middleware.

mod events;
mod middleware;
mod peek;
mod redirects;
mod run;
mod transport;
mod wakeups;

pub use middleware::RetryMiddleware;

use super::code_of;
use crate::client::Transport;
use crate::frameworks::secrets::urls::public_part;
use crate::{Decodable, RemoteError};

/// Decodes a response from a copy of its body.
fn received<E: Decodable>(response: &reqwest::Response, body: &[u8]) -> RemoteError<E> {
    let transport = Transport { url: public_part(response.url()), ..Transport::default() };
    RemoteError::decode(code_of(response), response.headers(), body).with_transport(transport)
}
