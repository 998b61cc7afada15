//! Gives an actix-web application one error format.

use actix_web::body::{self, BodySize, BoxBody, MessageBody};
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::error::InternalError;
use actix_web::http::header::{CONTENT_ENCODING, CONTENT_TYPE, HeaderName, HeaderValue};
use actix_web::middleware::Next;
use actix_web::{Error, HttpResponse};

use crate::serve::failure::{self, ERROR_ID_HEADER, Logged};
use crate::serve::normalize::{Outline, STALE_HEADERS};
use crate::wire::headers::PROBLEM_JSON;
use crate::{Code, HttpError, StatusError};

/// Middleware that gives an actix-web application one error format.
///
/// ```
/// use actix_web::{App, middleware::from_fn};
///
/// let app = App::new().wrap(from_fn(status_core::frameworks::actix_problems));
/// ```
///
/// An error response with an empty or a plain-text body becomes a problem, and keeps its status and
/// its headers. That covers the errors of extractors and of routing. A panic becomes a 500. Each 5xx
/// has its text hidden, and is logged once through `tracing`, with an id that the client sees too.
pub async fn actix_problems(
    request: ServiceRequest,
    next: Next<impl MessageBody + 'static>,
) -> Result<ServiceResponse, Error> {
    // The router needs the only handle to the request, so this keeps what the log needs and no clone.
    let (method, uri) = (request.method().clone(), request.uri().clone());
    let outcome = failure::catch_panic(async move { next.call(request).await }).await;
    match outcome.unwrap_or_else(|panic| Err(panic.into())) {
        Ok(response) => {
            let (request, response) = response.map_into_boxed_body().into_parts();
            Ok(ServiceResponse::new(request, normalize(response, method.as_str(), uri.path()).await))
        }
        Err(error) => {
            let response = normalize(error.error_response(), method.as_str(), uri.path()).await;
            Err(InternalError::from_response(error, response).into())
        }
    }
}

async fn normalize(response: HttpResponse, method: &str, path: &str) -> HttpResponse {
    let code = Code::from(response.status());
    if code.as_u16() < 400 || response.extensions().contains::<Logged>() {
        return response;
    }
    let carried = response.extensions().get::<HttpError>().cloned();
    let (mut head, mut body) = response.into_parts();
    let content_type = head.headers().get(CONTENT_TYPE).cloned();
    let outline = Outline {
        code,
        content_type: content_type.as_ref().map(HeaderValue::as_bytes),
        is_encoded: head.headers().contains_key(CONTENT_ENCODING),
        size: match body.size() {
            BodySize::None => Some(0),
            BodySize::Sized(size) => Some(size),
            BodySize::Stream => None,
        },
        is_head: false,
    };
    let mut plain = None;
    if outline.is_plain() {
        let text = body::to_bytes(body).await.unwrap_or_default();
        plain = outline.error_of(&text);
        body = BoxBody::new(text);
    }
    let settled = failure::settle(&outline, plain, carried, method, path);
    if let Some(problem) = settled.problem {
        for stale in STALE_HEADERS {
            head.headers_mut().remove(stale);
        }
        head.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(PROBLEM_JSON));
        body = BoxBody::new(problem);
    }
    if let Some(error) = settled.logged {
        if let Some(id) = error.error_id().and_then(|id| HeaderValue::from_str(id).ok()) {
            head.headers_mut().insert(HeaderName::from_static(ERROR_ID_HEADER), id);
        }
        head.extensions_mut().insert(Logged);
        head.extensions_mut().insert(error);
    }
    head.set_body(body)
}
