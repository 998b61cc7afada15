//! actix-web's response, as the server's policy sees it.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use actix_web::body::{self, BodySize, BoxBody, MessageBody};
use actix_web::http::header::{HeaderName, HeaderValue};
use actix_web::web::Bytes;
use actix_web::{Error, HttpResponse};

use crate::server::{Foreign, Logged, Reply, Seen};
use crate::{Code, HttpError};

pub(super) struct ActixReply<'a> {
    pub head: HttpResponse<()>,
    pub body: BoxBody,
    /// The `Err` of a middleware. A handler's is in the response.
    pub error: Option<&'a Error>,
}

impl Reply for ActixReply<'_> {
    fn status(&self) -> Code {
        self.head.status().into()
    }

    fn set_status(&mut self, code: Code) {
        *self.head.status_mut() = code.into();
        self.head.head_mut().reason = Some(code.reason().unwrap_or(code.class_phrase()));
    }

    fn header(&self, name: &str) -> Option<String> {
        let values: Vec<&[u8]> = self.head.headers().get_all(name).map(HeaderValue::as_bytes).collect();
        (!values.is_empty()).then(|| String::from_utf8_lossy(&values.join(&b", "[..])).into())
    }

    fn remove_header(&mut self, name: &str) {
        self.head.headers_mut().remove(name);
    }

    fn append_header(&mut self, name: &str, value: &str) {
        if let (Ok(name), Ok(value)) = (HeaderName::try_from(name), HeaderValue::try_from(value)) {
            self.head.headers_mut().append(name, value);
        }
    }

    fn body_size(&self) -> Option<u64> {
        match self.body.size() {
            BodySize::None => Some(0),
            BodySize::Sized(size) => Some(size),
            BodySize::Stream => None,
        }
    }

    fn peek_body(&mut self) -> Seen {
        let (size, exact) = (self.body.size(), self.body_size());
        let mut rest = match mem::replace(&mut self.body, BoxBody::new(())).try_into_bytes() {
            Ok(bytes) => {
                self.body = BoxBody::new(bytes.clone());
                return Seen { bytes: bytes.into(), is_whole: true };
            }
            Err(stream) => stream,
        };
        let (mut taken, mut has_ended) = (VecDeque::new(), false);
        let seen = Seen::read(exact, |context| {
            let chunk = ready!(Pin::new(&mut rest).poll_next(context));
            let copy = chunk.as_ref().map(|chunk| chunk.as_ref().cloned().map_err(drop));
            has_ended = chunk.is_none();
            taken.extend(chunk);
            Poll::Ready(copy)
        });
        self.body = BoxBody::new(Replay { size, taken, rest: (!has_ended).then_some(rest) });
        seen
    }

    fn set_body(&mut self, body: Option<String>) {
        self.body = body.map_or_else(|| BoxBody::new(body::None::new()), BoxBody::new);
    }

    fn error(&self) -> Option<HttpError> {
        self.head.extensions().get().cloned()
    }

    fn set_error(&mut self, error: HttpError) {
        self.head.extensions_mut().insert(error);
    }

    fn is_logged(&self) -> bool {
        self.head.extensions().contains::<Logged>()
    }

    fn set_logged(&mut self) {
        self.head.extensions_mut().insert(Logged);
    }

    fn foreign_error(&self) -> Option<&dyn Foreign> {
        Some(self.error.or(self.head.error())?)
    }
}

type Chunk = Result<Bytes, Box<dyn core::error::Error>>;

/// A body that yields again the chunks that were taken from it, and then the rest.
struct Replay {
    size: BodySize,
    taken: VecDeque<Chunk>,
    /// None once it has ended, since a stream must not be polled after that.
    rest: Option<BoxBody>,
}

impl MessageBody for Replay {
    type Error = Box<dyn core::error::Error>;

    fn size(&self) -> BodySize {
        self.size
    }

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Chunk>> {
        match (self.taken.pop_front(), &mut self.rest) {
            (None, Some(rest)) => Pin::new(rest).poll_next(context),
            (taken, _) => Poll::Ready(taken),
        }
    }
}
