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
    /// The first part at once, and the second a moment later. The length is announced.
    Late(&'static str, &'static str),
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
            Content::Stalled(start) => {
                Body::new(Announced(GIGABYTE, Body::from_stream(stalled(start)))).into_response()
            }
            Content::Late(start, rest) => {
                let size = (start.len() + rest.len()) as u64;
                Body::new(Announced(size, Body::from_stream(late(start, rest)))).into_response()
            }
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
                HttpResponse::Ok().body(actix_web::body::SizedStream::new(GIGABYTE, stalled(start)))
            }
            Content::Late(start, rest) => {
                let size = (start.len() + rest.len()) as u64;
                HttpResponse::Ok().body(actix_web::body::SizedStream::new(size, late(start, rest)))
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

fn stalled(start: &'static str) -> impl Stream<Item = Result<Bytes, Infallible>> {
    stream_of(vec![start]).chain(stream::pending())
}

fn late(start: &'static str, rest: &'static str) -> impl Stream<Item = Result<Bytes, Infallible>> {
    let rest = stream::once(async move {
        tokio::task::yield_now().await;
        Ok(rest.into())
    });
    stream_of([start].into_iter().filter(|start| !start.is_empty()).collect()).chain(rest)
}

/// A stream with a known length, as a proxy relays it.
struct Announced(u64, axum::body::Body);

impl http_body::Body for Announced {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(
        mut self: std::pin::Pin<&mut Self>,
        context: &mut std::task::Context<'_>,
    ) -> std::task::Poll<Option<Result<Frame<Bytes>, axum::Error>>> {
        let frame = std::task::ready!(std::pin::Pin::new(&mut self.1).poll_frame(context));
        self.0 -=
            frame.iter().flatten().filter_map(Frame::data_ref).map(|data| data.len() as u64).sum::<u64>();
        frame.into()
    }

    fn size_hint(&self) -> SizeHint {
        SizeHint::with_exact(self.0)
    }
}
