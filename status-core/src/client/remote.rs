//! `RemoteError`: an error response that a client received.

use alloc::boxed::Box;
use alloc::string::String;
use core::error::Error;
use core::fmt;
use core::time::Duration;

use super::decode;
use super::decode::received::Received;
use super::decode::target::Decodable;
use super::problem::Problem;
use super::response::Response;
use crate::error::context::{Cause, Context};
use crate::errors::BadGateway;
use crate::headers::ResponseHeaderName;
use crate::{Code, HttpError, Issue, Retry, StatusError};

/// An error response that a client received. `E` is the error struct or the set that you expect.
///
/// Decoding cannot fail. The status, the headers and the body are always kept, and as much as possible is read
/// from them.
///
/// ```
/// use status_core::{RemoteError, codes, errors::GatewayTimeout};
///
/// status_core::define_custom_errors! { 404 => UserNotFound { id: u64 } }
/// status_core::define_error_set! { GetUserError = UserNotFound | GatewayTimeout; }
///
/// let headers = [("content-type", "application/problem+json")];
/// let body = r#"{"type":"/problems/user-not-found","id":7}"#;
/// let remote = RemoteError::<GetUserError>::decode(codes::NOT_FOUND, headers, body);
/// assert!(matches!(remote.error(), Some(GetUserError::UserNotFound(UserNotFound { id: 7, .. }))));
///
/// let headers = [("content-type", "text/html")];
/// let remote = RemoteError::<GetUserError>::decode(codes::GATEWAY_TIMEOUT, headers, "<h1>Sorry</h1>");
/// assert!(matches!(remote.error(), Some(GetUserError::GatewayTimeout(_))));
/// assert_eq!(remote.body(), b"<h1>Sorry</h1>");
/// ```
///
/// The `?` operator converts a `RemoteError` into a 502 that has the `RemoteError` as its cause. So another
/// service's 401 never becomes your own 401. The conversion works into `HttpError`, into `BadGateway`, and into a
/// set that has `BadGateway`. To forward the error itself, use [`into_error`](Self::into_error).
#[derive(Clone)]
pub struct RemoteError<E = HttpError>(Box<Inner<E>>);

#[derive(Clone)]
struct Inner<E> {
    error: Option<E>,
    /// Lets `into_error` reach the error's context without a bound on `E`.
    context: fn(&mut E) -> &mut Context,
    received: Received,
    transport: Option<Box<Transport>>,
}

/// What the client library knows besides the response.
#[derive(Clone, Default)]
pub(crate) struct Transport {
    pub url: Option<String>,
    /// Why the body broke off.
    pub cause: Option<Cause>,
    /// A wrapper, such as a `tonic::Status`, whose `source()` says why no response arrived.
    pub wrapped_cause: Option<Cause>,
    /// Retry advice that follows from gRPC's own rules. It outranks the advice of the response and of the
    /// declaration.
    pub retry: Option<Retry>,
}

impl<E: Decodable> RemoteError<E> {
    /// Decodes a response. Only the first 1 MiB of the body is kept.
    ///
    /// ```
    /// # use status_core::{RemoteError, codes};
    /// let remote: RemoteError = RemoteError::decode(codes::GONE, [("content-type", "text/plain")], "sold out");
    /// assert_eq!((remote.status(), remote.message()), (codes::GONE, Some("sold out")));
    /// ```
    pub fn decode(
        status: Code,
        headers: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
        body: impl AsRef<[u8]>,
    ) -> Self {
        Self::from_response(Response::new(status, headers.into_iter(), body.as_ref()))
    }

    pub(crate) fn from_response(response: Response) -> Self {
        let mut error = None;
        let received = decode::decode(&mut error, response);
        Self::new(error, received)
    }

    pub(crate) fn new(error: Option<E>, received: Received) -> Self {
        RemoteError(Box::new(Inner { error, context: E::__context, received, transport: None }))
    }

    #[allow(dead_code, reason = "only the clients of reqwest and tonic call this")]
    pub(crate) fn with_transport(mut self, transport: Transport) -> Self {
        if let (Some(error), Some(retry)) = (&mut self.0.error, transport.retry) {
            error.__context().notes().retry = Some(retry);
        }
        self.0.transport = Some(Box::new(transport));
        self
    }

    /// Returns the public fields of the typed error that did not arrive as a value of their own.
    ///
    /// Every public field that is not listed equals what the server sent. A listed field holds its type's default,
    /// or a value that was recovered from the message. It is left out if you send the error on. The names are
    /// those on the wire.
    ///
    /// ```
    /// # use status_core::{RemoteError, codes};
    /// status_core::define_custom_errors! {
    ///     #![envelope = "openai"]
    ///     403 => Denied { param: String, user: u64 },
    /// }
    ///
    /// // OpenAI's format has a place for `param`, but not for `user`.
    /// let body = r#"{"error":{"message":"Denied","code":"denied","param":"model"}}"#;
    /// let remote = RemoteError::<Denied>::decode(codes::FORBIDDEN, [("content-type", "application/json")], body);
    /// assert_eq!(remote.error().unwrap().param, "model");
    /// assert_eq!(remote.missing_fields().collect::<Vec<_>>(), ["user"]);
    /// ```
    pub fn missing_fields(&self) -> impl Iterator<Item = &str> {
        let names = self.error().into_iter().flat_map(|error| error.__view().missing_fields());
        names.map(|name| -> &str { name })
    }

    /// Returns whether the request may be sent again.
    ///
    /// The first of these that applies decides:
    ///
    /// 1. The server's own yes or no, in `X-Should-Retry` or `Stripe-Should-Retry`.
    /// 2. The advice that the typed error declares.
    /// 3. A code that is known to mean throttling, or a quota that a short wait does not refill.
    /// 4. The status. A 403, 413 or 503 that names a wait is safe to repeat.
    ///
    /// ```
    /// # use status_core::{RemoteError, Retry, codes};
    /// let remote: RemoteError = RemoteError::decode(codes::BAD_REQUEST, [("x-amzn-errortype", "Throttling")], "");
    /// assert_eq!(remote.retry(), Retry::Always);
    /// ```
    pub fn retry(&self) -> Retry {
        let declared = self.error().and_then(|error| error.__view().declared_retry());
        self.transport()
            .and_then(|transport| transport.retry)
            .unwrap_or_else(|| self.0.received.retry_hints().advice(declared))
    }
}

impl<E> RemoteError<E> {
    /// Returns the code of the status line, whatever the body says.
    pub fn status(&self) -> Code {
        self.0.received.response.status
    }

    /// Returns the typed error, if the response is one of the errors of `E`.
    ///
    /// A member of `E` matches by its problem type, or else by its app code. If no member matches, the member that
    /// stands for the status is chosen: `NotFound` stands for 404, and `UserNotFound` does not. The result is `None`
    /// if a received value does not fit its field. Private fields hold their defaults, and so may the
    /// [missing fields](Self::missing_fields).
    pub fn error(&self) -> Option<&E> {
        self.0.error.as_ref()
    }

    /// Takes the typed error out, or returns `self` if there is none.
    ///
    /// The error keeps two of the received headers: `Retry-After`, and the header that its status requires, such as
    /// the `Allow` of a 405. The extensions and issues of a 5xx can be read, but they are not sent on.
    ///
    /// ```
    /// # use status_core::{RemoteError, codes, errors::Gone, prelude::*};
    /// let remote = RemoteError::<Gone>::decode(codes::GONE, [("content-type", "text/plain")], "sold out");
    /// assert_eq!(remote.into_error().unwrap().message(), "sold out");
    /// ```
    pub fn into_error(mut self) -> Result<E, Self> {
        let Some(mut error) = self.0.error.take() else { return Err(self) };
        if self.status().as_u16() >= 500 {
            (self.0.context)(&mut error).withhold();
        }
        Ok(error)
    }

    /// Returns the body as a problem document, if its media type or its members say that it is one.
    ///
    /// ```
    /// # use status_core::{RemoteError, codes};
    /// let remote: RemoteError = RemoteError::decode(codes::GONE, [("server", "a")], r#"{"title":"Sold Out"}"#);
    /// assert_eq!(remote.problem().unwrap().title(), Some("Sold Out"));
    /// ```
    pub fn problem(&self) -> Option<&Problem> {
        self.0.received.summary().problem.as_ref()
    }

    /// Returns the message for people, from any API's format, an HTML page, a short plain text or `WWW-Authenticate`.
    ///
    /// ```
    /// # use status_core::{RemoteError, codes};
    /// let body = r#"{"error":{"message":"sold out"}}"#;
    /// let remote: RemoteError = RemoteError::decode(codes::GONE, [("server", "a")], body);
    /// assert_eq!(remote.message(), Some("sold out"));
    /// ```
    pub fn message(&self) -> Option<&str> {
        self.0.received.summary().message.as_deref()
    }

    /// Returns the API's own code for the error, such as `NoSuchBucket` or `invalid_grant`.
    ///
    /// ```
    /// # use status_core::{RemoteError, codes};
    /// let body = r#"{"__type":"com.amazonaws.dynamodb#ThrottlingException"}"#;
    /// let remote: RemoteError = RemoteError::decode(codes::BAD_REQUEST, [("server", "aws")], body);
    /// assert_eq!(remote.app_code(), Some("ThrottlingException"));
    /// ```
    pub fn app_code(&self) -> Option<&str> {
        self.0.received.summary().app_code.as_deref()
    }

    /// Returns the id under which the server logged the error: the member `error_id`, or the header `X-Error-Id`.
    ///
    /// ```
    /// # use status_core::{RemoteError, codes};
    /// let remote: RemoteError = RemoteError::decode(codes::BAD_GATEWAY, [("x-error-id", "5f2c9a")], "");
    /// assert_eq!(remote.error_id(), Some("5f2c9a"));
    /// ```
    pub fn error_id(&self) -> Option<&str> {
        self.0.received.summary().error_id.as_deref()
    }

    /// Returns the URL of a reqwest response, without its user, password and query.
    pub fn url(&self) -> Option<&str> {
        self.transport()?.url.as_deref()
    }

    /// Returns the validation issues, whether the body has them as a list or as a map of fields.
    ///
    /// The issues, the message and the code are at most 4 MiB of text together. Further issues are only in the body.
    ///
    /// ```
    /// # use status_core::{RemoteError, codes};
    /// let remote: RemoteError = RemoteError::decode(codes::BAD_REQUEST, [("server", "a")], r#"{"email":["is taken"]}"#);
    /// assert_eq!((remote.issues()[0].pointer(), remote.issues()[0].detail()), (Some("#/email"), "is taken"));
    /// ```
    pub fn issues(&self) -> &[Issue] {
        &self.0.received.summary().issues
    }

    /// Returns the first value of a header. Bytes that are not UTF-8 are replaced.
    ///
    /// ```
    /// # use status_core::{RemoteError, codes};
    /// let remote: RemoteError = RemoteError::decode(codes::METHOD_NOT_ALLOWED, [("Allow", "GET")], "");
    /// assert_eq!(remote.header("allow"), Some("GET"));
    /// ```
    pub fn header(&self, name: impl ResponseHeaderName) -> Option<&str> {
        self.0.received.response.header(name.header_name())
    }

    /// Returns every header, in the order received.
    pub fn headers(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.received.response.headers()
    }

    /// Returns how long the server asks the client to wait.
    ///
    /// A header in milliseconds comes first, then `Retry-After`, then the body and the reset of a spent rate limit.
    /// If there are several values, the longest counts. A date or a Unix time is measured from the response's `Date`,
    /// or else from now, and needs the feature `std`.
    ///
    /// ```
    /// # use status_core::{RemoteError, codes};
    /// let remote: RemoteError = RemoteError::decode(codes::TOO_MANY_REQUESTS, [("retry-after", "30")], "");
    /// assert_eq!(remote.retry_after(), Some(std::time::Duration::from_secs(30)));
    /// ```
    pub fn retry_after(&self) -> Option<Duration> {
        self.0.received.retry_hints().wait()
    }

    /// Returns the first 1 MiB of the body.
    pub fn body(&self) -> &[u8] {
        self.0.received.response.body()
    }

    /// Returns whether the body was longer than 1 MiB, or broke off. If it broke off, `source()` says why.
    pub fn is_body_cut(&self) -> bool {
        self.0.received.response.is_cut
    }

    fn transport(&self) -> Option<&Transport> {
        self.0.transport.as_deref()
    }
}

impl<E: fmt::Debug> Error for RemoteError<E> {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        let transport = self.transport()?;
        match &transport.cause {
            Some(cause) => Some(&**cause),
            None => transport.wrapped_cause.as_ref()?.source(),
        }
    }
}

impl<E: Decodable> From<RemoteError<E>> for BadGateway {
    fn from(remote: RemoteError<E>) -> Self {
        BadGateway::new().with_source(remote)
    }
}

impl<E: Decodable> From<RemoteError<E>> for HttpError {
    fn from(remote: RemoteError<E>) -> Self {
        BadGateway::from(remote).into()
    }
}
