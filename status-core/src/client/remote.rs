//! `RemoteError`: an error response that was received.

use alloc::boxed::Box;
use alloc::string::String;
use core::error::Error;
use core::fmt;
use core::time::Duration;

use crate::client::Decodable;
use crate::client::Problem;
use crate::client::apis::advice;
use crate::client::apis::advice::Hints;
use crate::client::decode;
use crate::client::response::Response;
use crate::client::response::signals;
use crate::error::context::{Cause, Context};
use crate::errors::BadGateway;
use crate::headers::ResponseHeaderName;
use crate::{Code, HttpError, Issue, Retry, StatusError};

/// An error response that was received. `E` is the error struct or set that you expect.
///
/// Decoding cannot fail. Whatever the body is, the status, the headers and the body are kept, and
/// as much is read from them as they allow.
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
/// With `?` it becomes a 502 that has it as its cause, so that an upstream's 401 never turns into
/// yours. That works into `HttpError`, `BadGateway`, and a set that has it. To pass an error on, take
/// it out with [`into_error`](Self::into_error).
#[derive(Clone)]
pub struct RemoteError<E = HttpError>(Box<Inner<E>>);

#[derive(Clone)]
struct Inner<E> {
    error: Option<E>,
    /// For `into_error`, which asks nothing of `E`.
    context: fn(&mut E) -> &mut Context,
    response: Response,
    url: Option<String>,
    /// Why the body broke off.
    interruption: Option<Cause>,
}

impl<E: Decodable> RemoteError<E> {
    /// Reads a response. Only the first 1 MiB of the body is kept.
    pub fn decode(
        status: Code,
        headers: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
        body: impl AsRef<[u8]>,
    ) -> Self {
        let mut response = Response::new(status, headers.into_iter(), body.as_ref());
        Self::new(decode::decode(&mut response), response)
    }

    pub(super) fn new(error: Option<E>, response: Response) -> Self {
        let context: fn(&mut E) -> &mut Context = E::__context;
        RemoteError(Box::new(Inner { error, context, response, url: None, interruption: None }))
    }

    /// Whether to send the request again. The first of these decides:
    ///
    /// 1. the server's own yes or no, in `X-Should-Retry` or `Stripe-Should-Retry`;
    /// 2. what the typed error declares;
    /// 3. a code that is known to mean throttling, or a quota that is spent for good;
    /// 4. the status. A 403, 413 or 503 that says when to come back is safe to repeat.
    pub fn retry(&self) -> Retry {
        let response = &self.0.response;
        let signals = signals::read(response);
        let stated = signals.verdict.or_else(|| self.error()?.__view().declared_retry());
        stated.unwrap_or_else(|| advice::inferred(response.status, signals, Hints::of(response.document())))
    }
}

impl<E> RemoteError<E> {
    /// The code on the status line, whatever the body says.
    pub fn status(&self) -> Code {
        self.0.response.status
    }

    /// The typed error.
    ///
    /// A member of `E` matches by problem type, or else by app code. Failing those, one matches by status if
    /// it stands for that status, as `NotFound` does and `UserNotFound` does not. There is none if the
    /// fields do not fit. Its private fields are not sent, so they hold their defaults.
    pub fn error(&self) -> Option<&E> {
        self.0.error.as_ref()
    }

    /// Takes the typed error out, or gives the response back if there is none.
    ///
    /// Of the received headers it has `Retry-After`, and the one that its status requires, such as the
    /// `Allow` of a 405. The extensions and issues of a 5xx can be read, and are not sent on.
    pub fn into_error(mut self) -> Result<E, Self> {
        let Some(mut error) = self.0.error.take() else { return Err(self) };
        if let Some(data) = (self.0.context)(&mut error).0.as_mut().filter(|_| self.status().as_u16() >= 500)
        {
            data.notes.withhold();
        }
        Ok(error)
    }

    /// The body, if it is a problem document by its media type or by its members.
    pub fn problem(&self) -> Option<&Problem> {
        self.0.response.document().problem.as_ref()
    }

    /// The text for people: from the body in any API's format, a page's title, a short plain text, or
    /// `WWW-Authenticate`.
    pub fn message(&self) -> Option<&str> {
        self.0.response.document().message.as_deref()
    }

    /// The code for programs, wherever its API puts it, such as `NoSuchBucket` or `invalid_grant`.
    ///
    /// ```
    /// use status_core::{RemoteError, codes};
    ///
    /// let body = r#"{"__type":"com.amazonaws.dynamodb#ThrottlingException"}"#;
    /// let remote: RemoteError = RemoteError::decode(codes::BAD_REQUEST, [("server", "aws")], body);
    /// assert_eq!(remote.app_code(), Some("ThrottlingException"));
    /// ```
    pub fn app_code(&self) -> Option<&str> {
        self.0.response.document().app_code.as_deref()
    }

    /// The id under which the server logged it: the member `error_id`, or the header `X-Error-Id`.
    pub fn error_id(&self) -> Option<&str> {
        self.0.response.document().error_id.as_deref()
    }

    /// Where it came from, without the user, the password and the query. Only one from reqwest knows.
    pub fn url(&self) -> Option<&str> {
        self.0.url.as_deref()
    }

    /// The validation issues, from a list or from a map of fields.
    ///
    /// With the message and the code they are at most 4 MiB of text. Any more are only in the body.
    pub fn issues(&self) -> &[Issue] {
        &self.0.response.document().issues
    }

    /// The first value of a header. Bytes that are not UTF-8 are replaced.
    pub fn header(&self, name: impl ResponseHeaderName) -> Option<&str> {
        self.0.response.header(name.header_name())
    }

    /// Every header, in the order given.
    pub fn headers(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.response.headers()
    }

    /// How long the server asks to wait: by a header in milliseconds, or else `Retry-After`, or else
    /// the body and the rate-limit headers of a quota that is spent. Of several values, the longest.
    ///
    /// A date or a Unix time counts from the response's `Date`, or else from now, and is read only with
    /// the feature `std`.
    pub fn retry_after(&self) -> Option<Duration> {
        let signals = signals::read(&self.0.response);
        if signals.asked.is_some() && self.0.response.envelope.is_none() {
            return signals.asked;
        }
        let document = self.0.response.document();
        signals.wait(document.own_wait, document.wait)
    }

    /// The body, up to 1 MiB.
    pub fn body(&self) -> &[u8] {
        self.0.response.body()
    }

    /// Whether the body was longer than what is kept, or broke off. If it broke off, `source()` says why.
    pub fn is_body_cut(&self) -> bool {
        self.0.response.is_cut
    }

    #[cfg(feature = "reqwest")]
    pub(crate) fn fetched(mut self, url: Option<String>, interruption: Option<Cause>) -> Self {
        self.0.url = url;
        self.0.response.is_cut |= interruption.is_some();
        self.0.interruption = interruption;
        self
    }
}

/// A response of hyper, ureq or any other client whose body has been read. Its status is not checked.
#[cfg(feature = "http")]
impl<E: Decodable, B: AsRef<[u8]>> From<http::Response<B>> for RemoteError<E> {
    fn from(response: http::Response<B>) -> Self {
        Self::decode(response.status().into(), response.headers(), response.body())
    }
}

impl<E: fmt::Debug> Error for RemoteError<E> {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&**self.0.interruption.as_ref()?)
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
