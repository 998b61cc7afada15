//! Reads the start of a body without consuming the body.

use alloc::collections::VecDeque;
use core::task::{Poll, ready};

#[cfg(feature = "__middleware")]
use crate::server::policy::reply::BodyStart;

/// A body that first yields the items that were already taken from `B`, and then the rest of `B`.
///
/// Each framework has its own trait for bodies, so the methods take the function that polls a `B`.
pub(super) struct Replay<B, Item> {
    taken: VecDeque<Item>,
    /// `None` after the body has ended, because a stream must not be polled after its end.
    rest: Option<B>,
    /// Whether a body that failed still announces its length. A client needs the length that the server declared.
    /// A server must announce none, so that it polls the body and meets the error.
    pub keeps_length_after_error: bool,
}

impl<B, T, E> Replay<B, Result<T, E>> {
    pub fn new(body: B) -> Self {
        Replay { taken: VecDeque::new(), rest: Some(body), keeps_length_after_error: false }
    }

    /// Takes one more item from the body, and returns its bytes. `data` returns the bytes of an item, or `None` for
    /// the trailers.
    pub fn poll_ahead<Chunk>(
        &mut self,
        poll: impl FnOnce(&mut B) -> Poll<Option<Result<T, E>>>,
        data: impl Fn(&T) -> Option<Chunk>,
    ) -> Poll<Option<Result<Chunk, ()>>> {
        let item = ready!(self.rest.as_mut().map_or(Poll::Ready(None), poll));
        let chunk = item.as_ref().and_then(|item| item.as_ref().map(data).map_err(drop).transpose());
        self.rest.take_if(|_| item.is_none());
        self.taken.extend(item);
        Poll::Ready(chunk)
    }

    /// Takes the items that are ready, without waiting. `data` is as for `poll_ahead`.
    #[cfg(feature = "__middleware")]
    pub fn peek<Chunk: AsRef<[u8]>>(
        body: B,
        size: Option<u64>,
        poll: impl Fn(&mut B, &mut core::task::Context<'_>) -> Poll<Option<Result<T, E>>>,
        data: impl Fn(&T) -> Option<Chunk>,
    ) -> (Self, BodyStart) {
        let mut replay = Replay::new(body);
        let start = BodyStart::read(size, |context| replay.poll_ahead(|body| poll(body, context), &data));
        (replay, start)
    }

    /// Returns the next item for the body's real reader.
    pub fn next(
        &mut self,
        poll: impl FnOnce(&mut B) -> Poll<Option<Result<T, E>>>,
    ) -> Poll<Option<Result<T, E>>> {
        match (self.taken.pop_front(), &mut self.rest) {
            (None, Some(rest)) => poll(rest),
            (taken, _) => Poll::Ready(taken),
        }
    }
}

impl<B: Unpin, Item> Unpin for Replay<B, Item> {}

#[cfg(any(feature = "middleware", feature = "poem", feature = "reqwest-middleware", feature = "salvo"))]
mod frames {
    use core::pin::Pin;
    use core::task::{Context, Poll};

    use bytes::Bytes;
    use http_body::{Body, Frame, SizeHint};

    impl<B: Body<Data = Bytes> + Unpin> Body for super::Replay<B, Result<Frame<Bytes>, B::Error>> {
        type Data = Bytes;
        type Error = B::Error;

        fn poll_frame(
            mut self: Pin<&mut Self>,
            context: &mut Context<'_>,
        ) -> Poll<Option<Result<Frame<Bytes>, B::Error>>> {
            self.next(|rest| Pin::new(rest).poll_frame(context))
        }

        fn is_end_stream(&self) -> bool {
            self.taken.is_empty() && self.rest.as_ref().is_none_or(Body::is_end_stream)
        }

        fn size_hint(&self) -> SizeHint {
            let chunks = self.taken.iter().flatten().filter_map(Frame::data_ref);
            let taken: u64 = chunks.map(|chunk| chunk.len() as u64).sum();
            let rest = self.rest.as_ref().map_or(Some(0), |rest| rest.size_hint().exact());
            let rest = rest.filter(|_| self.keeps_length_after_error || self.taken.iter().all(Result::is_ok));
            rest.map_or_else(SizeHint::default, |rest| SizeHint::with_exact(rest.saturating_add(taken)))
        }
    }
}
