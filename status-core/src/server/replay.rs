//! Looks into an `http_body::Body` and loses nothing of it. Several frameworks have such bodies.

use alloc::collections::VecDeque;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use bytes::Bytes;
use http_body::{Body, Frame, SizeHint};

use super::Seen;

/// A body that yields again the frames that were taken from it, and then the rest.
pub(crate) struct Replay<B: Body> {
    taken: VecDeque<Result<Frame<Bytes>, B::Error>>,
    /// None once it has ended, since a stream must not be polled after that.
    rest: Option<B>,
}

impl<B: Body<Data = Bytes> + Unpin> Replay<B> {
    pub fn peek(mut body: B) -> (Self, Seen) {
        let (mut taken, mut has_ended) = (VecDeque::new(), false);
        let seen = Seen::read(body.size_hint().exact(), |context| {
            let Some(frame) = ready!(Pin::new(&mut body).poll_frame(context)) else {
                has_ended = true;
                return Poll::Ready(None);
            };
            // A frame without data has the trailers, which come last.
            let chunk = frame.as_ref().map(|frame| frame.data_ref().cloned()).map_err(drop).transpose();
            taken.push_back(frame);
            Poll::Ready(chunk)
        });
        (Replay { taken, rest: (!has_ended).then_some(body) }, seen)
    }
}

impl<B: Body + Unpin> Unpin for Replay<B> {}

impl<B: Body<Data = Bytes> + Unpin> Body for Replay<B> {
    type Data = Bytes;
    type Error = B::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, B::Error>>> {
        match (self.taken.pop_front(), &mut self.rest) {
            (None, Some(rest)) => Pin::new(rest).poll_frame(context),
            (taken, _) => Poll::Ready(taken),
        }
    }

    fn is_end_stream(&self) -> bool {
        self.taken.is_empty() && self.rest.as_ref().is_none_or(Body::is_end_stream)
    }

    fn size_hint(&self) -> SizeHint {
        let chunks = self.taken.iter().flatten().filter_map(Frame::data_ref);
        let taken: u64 = chunks.map(|chunk| chunk.len() as u64).sum();
        let rest = self.rest.as_ref().map_or(Some(0), |rest| rest.size_hint().exact());
        // A body that failed has no length to announce, and must be polled to show that it failed.
        let rest = rest.filter(|_| self.taken.iter().all(Result::is_ok));
        rest.map_or_else(SizeHint::default, |rest| SizeHint::with_exact(rest.saturating_add(taken)))
    }
}
