//! Adapts actix-web's response to the policy.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use core::mem;
use core::pin::Pin;
use core::task::{Context, Poll};

use actix_web::body::{self, BodySize, BoxBody, MessageBody};
use actix_web::http::header::{HeaderName, HeaderValue};
use actix_web::web::Bytes;
use actix_web::{Error, HttpResponse};

use crate::Code;
use crate::frameworks::replay::Replay;
use crate::server::ResponseState;
use crate::server::policy::reply::{BodyStart, FrameworkError, Reply, join_values};

pub(super) struct ActixReply<'a> {
    pub head: HttpResponse<()>,
    pub body: BoxBody,
    pub state: ResponseState,
    /// The `Err` of an inner middleware. The `Err` of a handler is inside `head`.
    pub error: Option<&'a Error>,
}

impl Reply for ActixReply<'_> {
    fn status(&self) -> Code {
        self.head.status().into()
    }

    fn set_status(&mut self, status: Code, phrase: Option<&'static str>) {
        *self.head.status_mut() = status.into();
        self.head.head_mut().reason = Some(phrase.or(status.reason()).unwrap_or(status.class_phrase()));
    }

    fn header(&self, name: &str) -> Option<Cow<'_, str>> {
        join_values(self.head.headers().get_all(name))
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

    fn peek_body(&mut self) -> BodyStart {
        let (size, exact_size) = (self.body.size(), self.body_size());
        match mem::replace(&mut self.body, BoxBody::new(())).try_into_bytes() {
            Ok(bytes) => {
                self.body = BoxBody::new(bytes.clone());
                BodyStart { bytes: bytes.into(), is_whole: true }
            }
            Err(stream) => {
                let poll = |body: &mut BoxBody, context: &mut Context<'_>| Pin::new(body).poll_next(context);
                let (chunks, start) = Replay::peek(stream, exact_size, poll, |bytes| Some(bytes.clone()));
                self.body = BoxBody::new(PeekedBody { size, chunks });
                start
            }
        }
    }

    fn set_body(&mut self, body: Option<String>) {
        self.body = body.map_or_else(|| BoxBody::new(body::None::new()), BoxBody::new);
    }

    fn state(&mut self) -> &mut ResponseState {
        &mut self.state
    }

    fn framework_error(&self) -> Option<&dyn FrameworkError> {
        Some(self.error.or(self.head.error())?)
    }
}

type Chunk = Result<Bytes, Box<dyn core::error::Error>>;

struct PeekedBody {
    size: BodySize,
    chunks: Replay<BoxBody, Chunk>,
}

impl MessageBody for PeekedBody {
    type Error = Box<dyn core::error::Error>;

    fn size(&self) -> BodySize {
        self.size
    }

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Chunk>> {
        self.chunks.next(|rest| Pin::new(rest).poll_next(context))
    }
}
