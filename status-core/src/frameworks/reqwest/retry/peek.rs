//! Reads the start of a response's body, and leaves all of it to be read again.

use alloc::vec::Vec;
use core::future::poll_fn;
use core::pin::Pin;
use core::time::Duration;

use http_body::Body;
use reqwest::{Response, ResponseBuilderExt};

use crate::client::MAX_BODY_BYTES;
use crate::frameworks::replay::Replay;

/// Returns the response with its whole body still unread, and a copy of the start of that body.
///
/// Reading stops at the decoder's size limit, or after `patience`.
pub(super) async fn body(response: Response, patience: Duration) -> (Response, Vec<u8>) {
    // An `http::Response` keeps the URL in an extension, and only a builder can create that extension.
    let mut with_url = http::Response::builder().url(response.url().clone());
    let (mut parts, rest) = http::Response::from(response).into_parts();
    parts.extensions.extend(with_url.extensions_mut().map(core::mem::take).unwrap_or_default());

    let (mut body, mut start) = (Replay::new(rest), Vec::new());
    body.keeps_length_after_error = true;
    let read_ahead = async {
        while start.len() <= MAX_BODY_BYTES {
            let chunk = poll_fn(|context| {
                body.poll_ahead(|rest| Pin::new(rest).poll_frame(context), |frame| frame.data_ref().cloned())
            });
            let Some(Ok(chunk)) = chunk.await else { break };
            start.extend_from_slice(&chunk);
        }
    };
    _ = tokio::time::timeout(patience, read_ahead).await;
    (http::Response::from_parts(parts, reqwest::Body::wrap(body)).into(), start)
}
