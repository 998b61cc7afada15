//! The response body of every layer that may replace a body.

use alloc::string::String;
use core::any::Any;
use core::pin::Pin;
use core::task::{Context, Poll};

use bytes::Bytes;
use http_body::{Frame, SizeHint};
use http_body_util::combinators::UnsyncBoxBody;
use http_body_util::{BodyExt, Empty, Full};
use tower::BoxError;

/// The body of a response that has passed a layer of this module.
///
/// It implements `http_body::Body`, so hyper and axum can send it.
///
/// ```
/// use http_body::Body as _;
/// use status_core::{errors::Gone, middleware::Body};
///
/// let response: http::Response<Body> = Gone::new().into();
/// assert_eq!(response.body().size_hint().exact(), Some(29));
/// ```
#[derive(Debug, Default)]
pub struct Body(Kind);

/// The common body types have their own variants, which saves one allocation for each response.
#[derive(Debug)]
enum Kind {
    Full(Full<Bytes>),
    Text(String),
    #[cfg(feature = "axum")]
    Axum(axum::body::Body),
    Boxed(UnsyncBoxBody<Bytes, BoxError>),
    /// The missing body of a response to `HEAD`. Unlike an empty body, it does not announce a length of 0.
    Withheld,
}

impl Default for Kind {
    fn default() -> Self {
        Kind::Full(Full::default())
    }
}

/// Takes the value out of `slot` if it is a `T`. The compiler knows both types, so an optimized build has no test.
fn take_as<T: 'static>(slot: &mut dyn Any) -> Option<T> {
    slot.downcast_mut::<Option<T>>()?.take()
}

impl Body {
    pub(super) const WITHHELD: Body = Body(Kind::Withheld);

    pub(super) fn new(
        body: impl http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
    ) -> Self {
        let slot = &mut Some(body);
        #[cfg(feature = "axum")]
        if let Some(body) = take_as(slot) {
            return Body(Kind::Axum(body));
        }
        let kind = (take_as(slot).map(|Body(kind)| kind))
            .or_else(|| take_as(slot).map(Kind::Full))
            .or_else(|| take_as(slot).map(Kind::Text))
            .or_else(|| take_as(slot).map(Kind::Boxed))
            .or_else(|| take_as(slot).map(|_: Empty<Bytes>| Kind::default()))
            .or_else(|| slot.take().map(|body| Kind::Boxed(body.map_err(Into::into).boxed_unsync())));
        Body(kind.unwrap_or_default())
    }

    pub(super) fn full(bytes: impl Into<Bytes>) -> Self {
        Body(Kind::Full(Full::new(bytes.into())))
    }

    /// Returns `None` for a stream.
    pub(super) fn size(&self) -> Option<u64> {
        http_body::Body::size_hint(self).exact()
    }

    pub(super) async fn read(self) -> Result<Bytes, BoxError> {
        Ok(self.collect().await?.to_bytes())
    }
}

impl From<&'static str> for Body {
    fn from(text: &'static str) -> Self {
        Body::full(text)
    }
}

impl From<String> for Body {
    fn from(text: String) -> Self {
        Body::full(text)
    }
}

impl http_body::Body for Body {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        match &mut self.0 {
            Kind::Full(body) => Pin::new(body).poll_frame(context).map_err(Into::into),
            Kind::Text(body) => Pin::new(body).poll_frame(context).map_err(Into::into),
            #[cfg(feature = "axum")]
            Kind::Axum(body) => Pin::new(body).poll_frame(context).map_err(Into::into),
            Kind::Boxed(body) => Pin::new(body).poll_frame(context),
            Kind::Withheld => Poll::Ready(None),
        }
    }

    fn is_end_stream(&self) -> bool {
        match &self.0 {
            Kind::Full(body) => body.is_end_stream(),
            Kind::Text(body) => body.is_end_stream(),
            #[cfg(feature = "axum")]
            Kind::Axum(body) => body.is_end_stream(),
            Kind::Boxed(body) => body.is_end_stream(),
            Kind::Withheld => true,
        }
    }

    fn size_hint(&self) -> SizeHint {
        match &self.0 {
            Kind::Full(body) => body.size_hint(),
            Kind::Text(body) => body.size_hint(),
            #[cfg(feature = "axum")]
            Kind::Axum(body) => body.size_hint(),
            Kind::Boxed(body) => body.size_hint(),
            Kind::Withheld => SizeHint::default(),
        }
    }
}
