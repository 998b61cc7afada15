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
pub struct Body(BodyKind);

/// The common body types have their own variants, which saves one allocation for each response.
#[derive(Debug)]
enum BodyKind {
    Full(Full<Bytes>),
    Text(String),
    #[cfg(feature = "axum")]
    Axum(axum::body::Body),
    Boxed(UnsyncBoxBody<Bytes, BoxError>),
    /// The missing body of a response to `HEAD`. Unlike an empty body, it does not announce a length of 0.
    Withheld,
}

impl Default for BodyKind {
    fn default() -> Self {
        BodyKind::Full(Full::default())
    }
}

/// Takes the value out of `slot` if it is a `T`. The compiler knows both types, so an optimized build has no test.
fn take_as<T: 'static>(slot: &mut dyn Any) -> Option<T> {
    slot.downcast_mut::<Option<T>>()?.take()
}

impl Body {
    pub(super) const WITHHELD: Body = Body(BodyKind::Withheld);

    pub(super) fn new(
        body: impl http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
    ) -> Self {
        let slot = &mut Some(body);
        #[cfg(feature = "axum")]
        if let Some(body) = take_as(slot) {
            return Body(BodyKind::Axum(body));
        }
        let kind = (take_as(slot).map(|Body(kind)| kind))
            .or_else(|| take_as(slot).map(BodyKind::Full))
            .or_else(|| take_as(slot).map(BodyKind::Text))
            .or_else(|| take_as(slot).map(BodyKind::Boxed))
            .or_else(|| take_as(slot).map(|_: Empty<Bytes>| BodyKind::default()))
            .or_else(|| slot.take().map(|body| BodyKind::Boxed(body.map_err(Into::into).boxed_unsync())));
        Body(kind.unwrap_or_default())
    }

    pub(super) fn full(bytes: impl Into<Bytes>) -> Self {
        Body(BodyKind::Full(Full::new(bytes.into())))
    }

    /// Returns `None` for a stream.
    pub(super) fn size(&self) -> Option<u64> {
        http_body::Body::size_hint(self).exact()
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

/// Evaluates `$call` with the inner body, whatever its type. A withheld body gives `$withheld`.
macro_rules! dispatch {
    ($kind:expr, |$body:ident| $call:expr, $withheld:expr) => {
        match $kind {
            BodyKind::Full($body) => $call,
            BodyKind::Text($body) => $call,
            #[cfg(feature = "axum")]
            BodyKind::Axum($body) => $call,
            BodyKind::Boxed($body) => $call,
            BodyKind::Withheld => $withheld,
        }
    };
}

impl http_body::Body for Body {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        dispatch!(
            &mut self.0,
            |body| Pin::new(body).poll_frame(context).map_err(Into::into),
            Poll::Ready(None)
        )
    }

    fn is_end_stream(&self) -> bool {
        dispatch!(&self.0, |body| body.is_end_stream(), true)
    }

    fn size_hint(&self) -> SizeHint {
        dispatch!(&self.0, |body| body.size_hint(), SizeHint::default())
    }
}
