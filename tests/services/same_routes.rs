//! One response, described once and served by axum and by actix-web behind their layers.

use std::convert::Infallible;
use std::sync::Arc;

use actix_web::middleware::from_fn;
use actix_web::{App, HttpResponse, web};
use axum::Router;
use axum::response::IntoResponse;
use bytes::Bytes;
use futures_util::{Stream, StreamExt, stream};
use http_body::{Frame, SizeHint};
use status_core::HttpError;
use status_core::frameworks::actix_problems;
use status_core::middleware::ProblemLayer;

use crate::harness::{self, Log, Server, actix_app};

#[derive(Clone)]
pub enum Content {
    Whole(Vec<u8>),
    /// These chunks, with no length.
    Stream(Vec<&'static str>),
    /// This much of an announced gigabyte, and then nothing for ever.
    Stalled(&'static str),
    /// The response of the first error, in which an inner layer has then put the second.
    Error(HttpError, Option<HttpError>),
}

pub fn whole(text: impl Into<Vec<u8>>) -> Content {
    Content::Whole(text.into())
}

pub fn error(error: impl Into<HttpError>) -> Content {
    Content::Error(error.into(), None)
}

pub const TEXT: (&str, &str) = ("content-type", "text/plain");
pub const PROBLEM: (&str, &str) = ("content-type", "application/problem+json");

const GIGABYTE: u64 = 1 << 30;

#[derive(Clone)]
pub struct Canned {
    status: u16,
    headers: Arc<[(&'static str, &'static str)]>,
    content: Content,
}

impl Canned {
    pub fn new(status: u16, headers: &[(&'static str, &'static str)], content: Content) -> Self {
        Log::global();
        Canned { status, headers: headers.into(), content }
    }

    pub fn router(&self) -> Router {
        let canned = self.clone();
        Router::new().fallback(async move || canned.for_axum())
    }

    pub fn route(&self) -> actix_web::Route {
        let canned = self.clone();
        web::to(move || std::future::ready(canned.for_actix()))
    }

    fn for_axum(&self) -> axum::response::Response {
        use axum::body::Body;
        let mut response = match self.content.clone() {
            Content::Whole(bytes) => Body::from(bytes).into_response(),
            Content::Stream(chunks) => Body::from_stream(stream_of(chunks)).into_response(),
            Content::Stalled(start) => Body::new(Stalled(Some(start))).into_response(),
            Content::Error(error, replacement) => {
                let mut response = error.into_response();
                replacement.map(|error| response.extensions_mut().insert(error));
                response
            }
        };
        *response.status_mut() = self.status.try_into().unwrap();
        for &(name, value) in &*self.headers {
            response.headers_mut().insert(name, value.parse().unwrap());
        }
        response
    }

    fn for_actix(&self) -> HttpResponse {
        let mut response = match self.content.clone() {
            Content::Whole(bytes) => HttpResponse::Ok().body(bytes),
            Content::Stream(chunks) => {
                HttpResponse::Ok().body(actix_web::body::BodyStream::new(stream_of(chunks)))
            }
            Content::Stalled(start) => {
                let chunks = stream_of(vec![start]).chain(stream::pending());
                HttpResponse::Ok().body(actix_web::body::SizedStream::new(GIGABYTE, chunks))
            }
            Content::Error(error, replacement) => {
                let mut response = HttpResponse::from_error(error);
                replacement.map(|error| response.extensions_mut().insert(error));
                response
            }
        };
        *response.status_mut() = self.status.try_into().unwrap();
        for &(name, value) in &*self.headers {
            response.headers_mut().insert(name.parse().unwrap(), value.parse().unwrap());
        }
        response
    }
}

/// Both frameworks, answering every request with this.
pub async fn servers(status: u16, headers: &[(&'static str, &'static str)], content: Content) -> [Server; 2] {
    let canned = Canned::new(status, headers, content);
    [
        harness::axum(canned.router().layer(ProblemLayer::new())).await,
        actix_app!(App::new().wrap(from_fn(actix_problems)).default_service(canned.route())),
    ]
}

fn stream_of(chunks: Vec<&'static str>) -> impl Stream<Item = Result<Bytes, Infallible>> {
    stream::iter(chunks).map(|chunk| Ok(chunk.into()))
}

struct Stalled(Option<&'static str>);

impl http_body::Body for Stalled {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(
        mut self: std::pin::Pin<&mut Self>,
        _: &mut std::task::Context<'_>,
    ) -> std::task::Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        self.0.take().map_or(std::task::Poll::Pending, |start| Some(Ok(Frame::data(start.into()))).into())
    }

    fn size_hint(&self) -> SizeHint {
        SizeHint::with_exact(GIGABYTE)
    }
}
