//! A response of any framework, as the policy reads and changes it.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{Debug, Display};
use core::task::{Context, Poll, Waker};

use crate::{Code, HttpError};

/// No more of a body is asked for than this. A longer text is a document, not a message.
pub(super) const MAX_MESSAGE_BYTES: usize = 64 << 10;

/// Ends the reading of a body that is always ready with next to nothing.
const MAX_CHUNKS: usize = 4096;

/// What an adapter implements. Header names are asked for in lower case.
pub(crate) trait Reply {
    fn status(&self) -> Code;

    /// Also drops a reason phrase that was set for another status.
    fn set_status(&mut self, code: Code);

    /// Every value, joined by commas.
    fn header(&self, name: &str) -> Option<String>;

    fn remove_header(&mut self, name: &str);

    /// Adds a value. One that the framework refuses is left out.
    fn append_header(&mut self, name: &str, value: &str);

    /// None for a stream.
    fn body_size(&self) -> Option<u64>;

    /// What is ready of the body, through [`Seen::read`]. The body must still yield all of it afterwards.
    fn peek_body(&mut self) -> Seen;

    /// None is for the answer to `HEAD`, where the length that `GET` would have is unknown.
    fn set_body(&mut self, body: Option<String>);

    /// The error that the response carries.
    fn error(&self) -> Option<HttpError>;

    fn set_error(&mut self, error: HttpError);

    /// Whether an inner layer has called [`set_logged`](Self::set_logged).
    fn is_logged(&self) -> bool;

    fn set_logged(&mut self);

    /// The framework's own error that the response was made from.
    fn foreign_error(&self) -> Option<&dyn Foreign> {
        None
    }
}

/// For the extensions of a response that has been logged, so that an outer layer does not log it again.
#[derive(Clone, Copy)]
pub(crate) struct Logged;

/// An error of a framework, which need not be a `std::error::Error`.
pub(crate) trait Foreign: Debug + Display {}

impl<T: Debug + Display> Foreign for T {}

/// What could be had of a body without waiting.
#[derive(Default)]
pub(crate) struct Seen {
    pub bytes: Vec<u8>,
    /// Whether that is all of it.
    pub is_whole: bool,
}

impl Seen {
    /// Polls for chunks until one is not ready, the body ends or fails, or there is enough.
    ///
    /// Nothing is waited for: a stalled body would hold back the status line, perhaps for ever.
    pub fn read<Chunk: AsRef<[u8]>>(
        size: Option<u64>,
        mut poll_chunk: impl FnMut(&mut Context<'_>) -> Poll<Option<Result<Chunk, ()>>>,
    ) -> Seen {
        let (mut bytes, mut context) = (Vec::new(), Context::from_waker(Waker::noop()));
        for _ in 0..MAX_CHUNKS {
            if bytes.len() >= MAX_MESSAGE_BYTES || size == Some(bytes.len() as u64) {
                break;
            }
            match poll_chunk(&mut context) {
                Poll::Ready(Some(Ok(chunk))) => bytes.extend_from_slice(chunk.as_ref()),
                Poll::Ready(None) => return Seen { bytes, is_whole: true },
                Poll::Ready(Some(Err(()))) | Poll::Pending => break,
            }
        }
        Seen { is_whole: size == Some(bytes.len() as u64), bytes }
    }
}
