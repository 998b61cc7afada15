//! Reads the start of a body without consuming the body.

use alloc::collections::VecDeque;
use core::task::{Context, Poll, ready};

use crate::server::policy::reply::BodyStart;

/// A body that first yields the items that were already taken from `B`, and then the rest of `B`.
///
/// Each framework has its own trait for bodies, so the methods take the function that polls a `B`.
pub(super) struct Replay<B, Item> {
    pub taken: VecDeque<Item>,
    /// `None` after the body has ended, because a stream must not be polled after its end.
    pub rest: Option<B>,
}

impl<B, T, E> Replay<B, Result<T, E>> {
    /// Takes the items that are ready. `data` returns the bytes of an item, or `None` for the trailers.
    pub fn peek<Chunk: AsRef<[u8]>>(
        mut body: B,
        size: Option<u64>,
        poll: impl Fn(&mut B, &mut Context<'_>) -> Poll<Option<Result<T, E>>>,
        data: impl Fn(&T) -> Option<Chunk>,
    ) -> (Self, BodyStart) {
        let (mut taken, mut has_ended) = (VecDeque::new(), false);
        let start = BodyStart::read(size, |context| {
            let item = ready!(poll(&mut body, context));
            let chunk = item.as_ref().and_then(|item| item.as_ref().map(&data).map_err(drop).transpose());
            has_ended = item.is_none();
            taken.extend(item);
            Poll::Ready(chunk)
        });
        (Replay { taken, rest: (!has_ended).then_some(body) }, start)
    }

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
