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

/// The response as it was, and as much of its body as the decoder reads and as came in time.
pub(super) async fn body(response: Response, patience: Duration) -> (Response, Vec<u8>) {
    // The URL gets through `http::Response` only as an extension, which only a builder can make.
    let mut with_url = http::Response::builder().url(response.url().clone());
    let (mut parts, rest) = http::Response::from(response).into_parts();
    parts.extensions.extend(with_url.extensions_mut().map(core::mem::take).unwrap_or_default());

    let (mut replay, mut start) = (Replay { read: VecDeque::new(), rest: Some(rest) }, Vec::new());
    _ = tokio::time::timeout(patience, replay.read_ahead(&mut start)).await;
    (http::Response::from_parts(parts, reqwest::Body::wrap(replay)).into(), start)
}

struct Replay {
    read: VecDeque<reqwest::Result<Frame<Bytes>>>,
    /// Until it has ended or failed.
    rest: Option<reqwest::Body>,
}

impl Replay {
    async fn read_ahead(&mut self, start: &mut Vec<u8>) {
        while let Some(rest) = self.rest.as_mut().filter(|_| start.len() <= MAX_BODY_BYTES) {
            let frame = poll_fn(|context| Pin::new(&mut *rest).poll_frame(context)).await;
            match &frame {
                Some(Ok(frame)) => start.extend_from_slice(frame.data_ref().map_or(&[], |data| data)),
                Some(Err(_)) | None => self.rest = None,
            }
            self.read.extend(frame);
        }
    }
}

impl Body for Replay {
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
