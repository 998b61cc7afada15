//! Adapts Rocket's response to the policy.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use core::mem;
use core::pin::Pin;
use core::task::{Context, Poll, ready};
use std::io::{self, Cursor};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rocket::http::Status;
use rocket::response::Body;
use rocket::tokio::io::{AsyncRead, AsyncReadExt, ReadBuf};
use rocket::{Request, Response};

use crate::server::ResponseState;
use crate::server::policy::reply::{BodyStart, Reply, join_values};
use crate::{Code, StatusError, codes};

/// Returns the state of the response. Rocket's responses have no extensions, so the state is kept in the request.
pub(super) fn state_of<'r>(request: &'r Request<'_>) -> MutexGuard<'r, ResponseState> {
    request.local_cache(Mutex::<ResponseState>::default).lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) struct RocketReply<'a, 'r> {
    pub response: &'a mut Response<'r>,
    pub state: ResponseState,
}

impl RocketReply<'_, '_> {
    /// Drops the saved error unless the response has that error's body.
    ///
    /// The state belongs to the request. So its error may come from a response that a responder discarded.
    pub fn forget_discarded_error(&mut self) {
        let Some(error) = self.state.error.take() else { return };
        let is_own_body = if self.header("content-encoding").is_some() {
            self.header("content-type").as_deref() == error.header("content-type").as_deref()
        } else {
            let body = error.response_body();
            self.body_size() == Some(body.len() as u64)
                && body.as_bytes().starts_with(&self.peek_body().bytes)
        };
        self.state.error = is_own_body.then_some(error);
    }
}

impl Reply for RocketReply<'_, '_> {
    fn status(&self) -> Code {
        Code::new(self.response.status().code).unwrap_or(codes::INTERNAL_SERVER_ERROR)
    }

    fn set_status(&mut self, status: Code, _: Option<&'static str>) {
        self.response.set_status(Status::new(status.as_u16()));
    }

    fn header(&self, name: &str) -> Option<Cow<'_, str>> {
        join_values(self.response.headers().get(name))
    }

    fn remove_header(&mut self, name: &str) {
        self.response.remove_header(name);
    }

    fn append_header(&mut self, name: &str, value: &str) {
        self.response.adjoin_raw_header(String::from(name), String::from(value));
    }

    fn body_size(&self) -> Option<u64> {
        self.response.body().preset_size().map(|size| size as u64)
    }

    fn peek_body(&mut self) -> BodyStart {
        let (size, mut rest) = (self.body_size(), mem::take(self.response.body_mut()));
        let (chunk_size, mut failure) = (rest.max_chunk_size(), None);
        let start = BodyStart::read(size, |context| {
            let mut buffer = [0; Body::DEFAULT_MAX_CHUNK];
            let mut chunk = ReadBuf::new(&mut buffer);
            if let Err(error) = ready!(Pin::new(&mut rest).poll_read(context, &mut chunk)) {
                failure = Some(error);
                return Poll::Ready(Some(Err(())));
            }
            Poll::Ready((!chunk.filled().is_empty()).then(|| Ok(chunk.filled().to_vec())))
        });
        let taken = Cursor::new(start.bytes.clone());
        if start.is_whole {
            self.response.set_sized_body(start.bytes.len(), taken);
        } else {
            // Rocket knows the size only of a body that can seek, and this body no longer can.
            if let Some(size) = size {
                self.response.set_raw_header("Content-Length", size.to_string());
            }
            self.response.set_streamed_body(taken.chain(ReadError(failure)).chain(rest));
        }
        self.response.set_max_chunk_size(chunk_size);
        start
    }

    fn set_body(&mut self, body: Option<String>) {
        match body {
            Some(text) => self.response.set_sized_body(text.len(), Cursor::new(text)),
            None => self.response.set_streamed_body(rocket::tokio::io::empty()),
        }
    }

    fn state(&mut self) -> &mut ResponseState {
        &mut self.state
    }
}

/// A reader that returns the error which occurred while peeking, if there was one.
struct ReadError(Option<io::Error>);

impl AsyncRead for ReadError {
    fn poll_read(mut self: Pin<&mut Self>, _: &mut Context<'_>, _: &mut ReadBuf<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(self.0.take().map_or(Ok(()), Err))
    }
}
