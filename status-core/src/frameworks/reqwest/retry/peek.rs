//! Reads the start of a response's body, and leaves all of it to be read again.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::future::poll_fn;
use core::pin::Pin;
use core::task::{Context, Poll};
use core::time::Duration;

use bytes::Bytes;
use http_body::{Body, Frame, SizeHint};
use reqwest::{Response, ResponseBuilderExt};

use crate::client::MAX_BODY_BYTES;

/// Returns the response with its whole body still unread, and a copy of the start of that body.
///
/// Reading stops at the decoder's size limit, or after `patience`.
pub(super) async fn body(response: Response, patience: Duration) -> (Response, Vec<u8>) {
    // An `http::Response` keeps the URL in an extension, and only a builder can create that extension.
    let mut with_url = http::Response::builder().url(response.url().clone());
    let (mut parts, rest) = http::Response::from(response).into_parts();
    parts.extensions.extend(with_url.extensions_mut().map(core::mem::take).unwrap_or_default());

    let (mut body, mut start) = (BufferedBody { read: VecDeque::new(), rest: Some(rest) }, Vec::new());
    _ = tokio::time::timeout(patience, body.read_ahead(&mut start)).await;
    (http::Response::from_parts(parts, reqwest::Body::wrap(body)).into(), start)
}

/// A body that yields the frames that were read ahead, and then the remaining frames.
struct BufferedBody {
    read: VecDeque<reqwest::Result<Frame<Bytes>>>,
    /// `None` once the body has ended. A body that broke off stays, because it knows how many bytes are missing.
    rest: Option<reqwest::Body>,
}

impl BufferedBody {
    async fn read_ahead(&mut self, start: &mut Vec<u8>) {
        while let Some(rest) = self.rest.as_mut().filter(|_| start.len() <= MAX_BODY_BYTES) {
            match poll_fn(|context| Pin::new(&mut *rest).poll_frame(context)).await {
                Some(Ok(frame)) => {
                    start.extend_from_slice(frame.data_ref().map_or(&[], |data| data));
                    self.read.push_back(Ok(frame));
                }
                Some(Err(error)) => return self.read.push_back(Err(error)),
                None => self.rest = None,
            }
        }
    }
}

impl Body for BufferedBody {
    type Data = Bytes;
    type Error = reqwest::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<reqwest::Result<Frame<Bytes>>>> {
        match (self.read.pop_front(), &mut self.rest) {
            (None, Some(rest)) => Pin::new(rest).poll_frame(context),
            (read, _) => Poll::Ready(read),
        }
    }

    fn size_hint(&self) -> SizeHint {
        let read: usize = self.read.iter().flatten().filter_map(Frame::data_ref).map(Bytes::len).sum();
        let rest = self.rest.as_ref().map_or(Some(0), |rest| rest.size_hint().exact());
        rest.map_or_else(SizeHint::new, |rest| SizeHint::with_exact(rest.saturating_add(read as u64)))
    }
}
