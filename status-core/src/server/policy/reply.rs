//! `Reply`: the response of any framework, as the policy reads and changes it.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{Debug, Display};
use core::task::{Context, Poll, Waker};

use crate::Code;
use crate::server::ResponseState;

/// The most that is read of a body. A longer text is a document, not a message.
pub(super) const MAX_MESSAGE_BYTES: usize = 64 << 10;

/// Stops the reading of a body that yields empty chunks for ever.
const MAX_CHUNKS: usize = 4096;

/// The trait that each framework's adapter implements. The policy passes header names in lower case.
pub(crate) trait Reply {
    fn status(&self) -> Code;

    /// Sets the status and its reason phrase. Without `phrase`, the status gets its standard phrase.
    fn set_status(&mut self, status: Code, phrase: Option<&'static str>);

    /// Returns all values of a header, joined by commas.
    fn header(&self, name: &str) -> Option<Cow<'_, str>>;

    fn remove_header(&mut self, name: &str);

    /// Adds a value to a header, unless the framework refuses the name or the value.
    fn append_header(&mut self, name: &str, value: &str);

    /// Returns `None` for a stream.
    fn body_size(&self) -> Option<u64>;

    /// Reads the part of the body that is ready. The body must still yield all of its bytes afterwards.
    fn peek_body(&mut self) -> BodyStart;

    /// Replaces the body. `None` is for a response to `HEAD` that must announce no length.
    fn set_body(&mut self, body: Option<String>);

    fn state(&mut self) -> &mut ResponseState;

    /// Returns the framework's own error, if the response was made from one.
    fn framework_error(&self) -> Option<&dyn FrameworkError> {
        None
    }
}

/// A framework's error type, which need not implement `std::error::Error`.
pub(crate) trait FrameworkError: Debug + Display {}

impl<T: Debug + Display> FrameworkError for T {}

/// Joins the values of a header for [`Reply::header`].
pub(crate) fn join_values<'a, V: AsRef<[u8]> + ?Sized + 'a>(
    values: impl Iterator<Item = &'a V>,
) -> Option<Cow<'a, str>> {
    // Nearly every value is valid, and `from_utf8` finds that out several times sooner than `from_utf8_lossy`.
    let text =
        |bytes| core::str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed);
    values.map(V::as_ref).map(text).reduce(|joined, next| joined + ", " + next)
}

/// The part of a body that could be read without waiting.
#[derive(Default)]
pub(crate) struct BodyStart {
    pub bytes: Vec<u8>,
    /// Whether `bytes` is the whole body.
    pub is_whole: bool,
}

impl BodyStart {
    /// Polls for chunks until the body is not ready, ends or fails, or until there are enough bytes.
    ///
    /// It never waits, because a stalled body would then hold back the status line, perhaps for ever.
    pub fn read<Chunk: AsRef<[u8]>>(
        size: Option<u64>,
        mut poll_chunk: impl FnMut(&mut Context<'_>) -> Poll<Option<Result<Chunk, ()>>>,
    ) -> BodyStart {
        let (mut bytes, mut context) = (Vec::new(), Context::from_waker(Waker::noop()));
        for _ in 0..MAX_CHUNKS {
            if bytes.len() >= MAX_MESSAGE_BYTES || size == Some(bytes.len() as u64) {
                break;
            }
            match poll_chunk(&mut context) {
                Poll::Ready(Some(Ok(chunk))) => bytes.extend_from_slice(chunk.as_ref()),
                Poll::Ready(None) => {
                    return BodyStart { is_whole: size.is_none_or(|size| size == bytes.len() as u64), bytes };
                }
                Poll::Ready(Some(Err(()))) | Poll::Pending => break,
            }
        }
        BodyStart { is_whole: size == Some(bytes.len() as u64), bytes }
    }
}
