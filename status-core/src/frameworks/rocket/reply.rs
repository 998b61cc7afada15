//! Rocket's response, as the server's policy sees it.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::mem;
use core::pin::Pin;
use core::task::{Context, Poll, ready};
use std::io::{self, Cursor};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rocket::http::Status;
use rocket::response::Body;
use rocket::tokio::io::{AsyncRead, AsyncReadExt, ReadBuf};
use rocket::{Request, Response};

use crate::server::{Reply, Seen};
use crate::{Code, HttpError, codes};

/// What other frameworks keep in a response's extensions, which Rocket's has not.
#[derive(Default)]
pub(super) struct Carried {
    pub error: Option<HttpError>,
    pub is_logged: bool,
}

impl Carried {
    pub fn of<'r>(request: &'r Request<'_>) -> MutexGuard<'r, Carried> {
        request.local_cache(Mutex::<Carried>::default).lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct RocketReply<'a, 'r> {
    pub response: &'a mut Response<'r>,
    pub carried: Carried,
}

impl Reply for RocketReply<'_, '_> {
    fn status(&self) -> Code {
        Code::new(self.response.status().code).unwrap_or(codes::INTERNAL_SERVER_ERROR)
    }

    fn set_status(&mut self, code: Code) {
        self.response.set_status(Status::new(code.as_u16()));
    }

    fn header(&self, name: &str) -> Option<String> {
        let values: Vec<&str> = self.response.headers().get(name).collect();
        (!values.is_empty()).then(|| values.join(", "))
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

    fn peek_body(&mut self) -> Seen {
        let (size, mut rest) = (self.body_size(), mem::take(self.response.body_mut()));
        let (chunk_size, mut failure) = (rest.max_chunk_size(), None);
        let seen = Seen::read(size, |context| {
            let mut room = [0; Body::DEFAULT_MAX_CHUNK];
            let mut chunk = ReadBuf::new(&mut room);
            if let Err(error) = ready!(Pin::new(&mut rest).poll_read(context, &mut chunk)) {
                failure = Some(error);
                return Poll::Ready(Some(Err(())));
            }
            Poll::Ready((!chunk.filled().is_empty()).then(|| Ok(chunk.filled().to_vec())))
        });
        let taken = Cursor::new(seen.bytes.clone());
        if seen.is_whole {
            self.response.set_sized_body(seen.bytes.len(), taken);
        } else {
            // Rocket knows the size only of a body that can seek, which this one no longer can.
            if let Some(size) = size {
                self.response.set_raw_header("Content-Length", size.to_string());
            }
            self.response.set_streamed_body(taken.chain(Failure(failure)).chain(rest));
        }
        self.response.set_max_chunk_size(chunk_size);
        seen
    }

    fn set_body(&mut self, body: Option<String>) {
        match body {
            Some(text) => self.response.set_sized_body(text.len(), Cursor::new(text)),
            None => self.response.set_streamed_body(rocket::tokio::io::empty()),
        }
    }

    fn error(&self) -> Option<HttpError> {
        self.carried.error.clone()
    }

    fn set_error(&mut self, error: HttpError) {
        self.carried.error = Some(error);
    }

    fn is_logged(&self) -> bool {
        self.carried.is_logged
    }

    fn set_logged(&mut self) {
        self.carried.is_logged = true;
    }
}

/// Gives again the error that reading a body met, if it met one.
struct Failure(Option<io::Error>);

impl AsyncRead for Failure {
    fn poll_read(mut self: Pin<&mut Self>, _: &mut Context<'_>, _: &mut ReadBuf<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(self.0.take().map_or(Ok(()), Err))
    }
}
