//! Layers that change the head of a successful response, and leave every other alone.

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

/// A declared error may have a 2xx too. It is known by its type or, in an envelope, by being carried.
pub(super) fn is_success<B>(response: &Response<B>) -> bool {
    let content_type = response.headers().get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
    response.status().is_success()
        && !content_type.is_some_and(is_problem_json)
        && response.extensions().get::<HttpError>().is_none()
}

pub(super) fn allows_body(code: Code) -> bool {
    code.fallback().info().is_some_and(|info| info.allows_body())
}

/// Sets the status of each 2xx response. It takes only a 1xx, 2xx or 3xx type.
///
/// Where the status allows no body, as 204 does not, the body is dropped. hyper refuses any 1xx but
/// 101 as a final response.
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

/// Sets the `Content-Type` of each 2xx response, from a media type or a file extension.
///
/// ```
/// use axum::{Router, routing::get};
/// use status_core::middleware::content_type;
///
/// let app: Router = Router::new()
///     .route("/report", get(async || vec![0_u8]).layer(content_type("docx")?))
///     .route("/table", get(async || "a,b").layer(content_type("text/csv; charset=utf-8")?));
/// # Ok::<(), status_core::middleware::UnknownContentType>(())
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

/// A text that is neither a media type nor a known file extension.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownContentType(String);

impl fmt::Display for UnknownContentType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} is neither a media type, such as `text/csv`, nor a known file extension", self.0)
    }
}

impl core::error::Error for UnknownContentType {}
