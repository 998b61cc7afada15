//! Layers that change the status or a header of a successful response. Other responses pass unchanged.

use alloc::string::String;
use core::fmt;

use http::Response;
use http::header::{CONTENT_LENGTH, CONTENT_TYPE, HeaderValue};
use mime_guess::Mime;
use tower::util::MapResponseLayer;
use tower_http::set_header::{MakeHeaderValue, SetResponseHeaderLayer};

use crate::frameworks::http::set_status;
use crate::status::header_syntax::is_problem_json;
use crate::{AnyNonErrorStatus, Code, HttpError};

/// A declared error may have a 2xx too. Such a response carries the error, or is a problem document.
pub(super) fn is_success<B>(response: &Response<B>) -> bool {
    let content_type = response.headers().get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
    response.status().is_success()
        && !content_type.is_some_and(is_problem_json)
        && response.extensions().get::<HttpError>().is_none()
}

pub(super) fn allows_body(code: Code) -> bool {
    code.fallback().info().is_some_and(|info| info.allows_body())
}

/// Creates a layer that sets the status of each 2xx response.
///
/// If the new status allows no body, like 204, the body is dropped. hyper refuses to send a 1xx other than
/// 101 as a final response.
///
/// ```
/// # use axum::{Router, body::Body, extract::Request, routing::get};
/// # use tower::ServiceExt;
/// use status_core::{Success, middleware::success_status};
///
/// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), tower::BoxError> {
/// let app = Router::new().route("/", get(async || "queued").layer(success_status(Success::Accepted)));
/// assert_eq!(app.oneshot(Request::new(Body::empty())).await?.status(), 202);
/// # Ok(()) }
/// ```
///
/// Only a 1xx, 2xx or 3xx type compiles:
///
/// ```compile_fail
/// let layer = status_core::middleware::success_status::<String>(status_core::ClientError::NotFound);
/// ```
pub fn success_status<B: Default>(
    status: impl AnyNonErrorStatus,
) -> MapResponseLayer<impl Fn(Response<B>) -> Response<B> + Clone> {
    let (code, phrase) = (status.into(), status.__phrase());
    MapResponseLayer::new(move |mut response: Response<B>| {
        if is_success(&response) {
            set_status(&mut response, code, phrase);
            if !allows_body(code) {
                *response.body_mut() = B::default();
                response.headers_mut().remove(CONTENT_LENGTH);
                response.headers_mut().remove(CONTENT_TYPE);
            }
        }
        response
    })
}

/// Creates a layer that sets the `Content-Type` of each 2xx response.
///
/// Pass a media type such as `text/csv; charset=utf-8`, or a file extension such as `pdf`.
///
/// ```
/// # use axum::{Router, body::Body, extract::Request, routing::get};
/// # use tower::ServiceExt;
/// use status_core::middleware::content_type;
///
/// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), tower::BoxError> {
/// let app = Router::new().route("/", get(async || "%PDF").layer(content_type("pdf")?));
/// assert_eq!(app.oneshot(Request::new(Body::empty())).await?.headers()["content-type"], "application/pdf");
/// # Ok(()) }
/// ```
pub fn content_type<B>(
    type_or_extension: &str,
) -> Result<SetResponseHeaderLayer<impl MakeHeaderValue<Response<B>> + Clone + use<B>>, UnknownContentType> {
    let media_type = match type_or_extension.parse::<Mime>() {
        Ok(parsed) => (parsed.subtype() != "" && parsed.subtype() != "*").then_some(type_or_extension),
        Err(_) => mime_guess::from_ext(type_or_extension.trim_start_matches('.')).first_raw(),
    };
    let value = media_type.and_then(|media_type| HeaderValue::from_str(media_type).ok());
    let value = value.ok_or_else(|| UnknownContentType(type_or_extension.into()))?;
    let for_success = move |response: &Response<B>| is_success(response).then(|| value.clone());
    Ok(SetResponseHeaderLayer::overriding(CONTENT_TYPE, for_success))
}

/// The error of [`content_type`] for a string that is neither a media type nor a known file extension.
///
/// ```
/// let error = status_core::middleware::content_type::<String>("pfd").err().unwrap();
/// assert!(error.to_string().starts_with(r#""pfd" is neither a media type"#));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownContentType(String);

impl fmt::Display for UnknownContentType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} is neither a media type, such as `text/csv`, nor a known file extension", self.0)
    }
}

impl core::error::Error for UnknownContentType {}
