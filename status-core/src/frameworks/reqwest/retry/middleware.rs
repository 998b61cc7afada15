//! `RetryMiddleware` and its settings.

use alloc::sync::Arc;
use core::fmt;
use core::time::Duration;

use reqwest::{Response, redirect};
use reqwest_middleware::{ClientBuilder, Error};

use super::received;
use super::redirects;
use crate::client::retry::{Failure, RetryPolicy};
use crate::{Decodable, HttpError, RemoteError, Retry};

/// The hidden start of each example: a runtime, and `mock`, which serves the given responses in turn.
macro_rules! example_start {
    () => {
        r#"# use status_core::retry::{RetryMiddleware, RetryPolicy};
# use std::io::{BufRead, BufReader, Write};
# fn mock<const N: usize>(heads: [&'static str; N]) -> String {
#     let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
#     let url = format!("http://{}", listener.local_addr().unwrap());
#     std::thread::spawn(move || for head in heads {
#         let (mut socket, _) = listener.accept().unwrap();
#         BufReader::new(&socket).lines().find(|line| line.as_ref().unwrap().is_empty());
#         write!(socket, "HTTP/1.1 {head}\r\nConnection: close\r\n\r\n").unwrap();
#     });
#     url
# }
# let builder = reqwest::Client::builder().no_proxy();
# let policy = RetryPolicy::new().with_initial_delay(std::time::Duration::ZERO);
# tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(async {"#
    };
}

/// A user's function that overrules what the middleware reads from a `T`.
type Overrule<T, Value> = Option<Arc<dyn Fn(&T) -> Option<Value> + Send + Sync>>;

/// A reqwest middleware that sends a failed request again, for as long as a [`RetryPolicy`] advises.
///
/// ```
#[doc = example_start!()]
/// let builder = reqwest::Client::builder();
/// # let builder = builder.no_proxy();
/// let client = RetryMiddleware::new(RetryPolicy::new()).attach(builder)?.build();
///
/// // In these examples, `mock` starts a server that sends the given responses in turn.
/// let url = mock(["429 Too Many Requests", "201 Created"]);
/// assert_eq!(client.post(url).send().await?.status(), 201);
/// # Ok::<_, Box<dyn std::error::Error>>(()) }).unwrap();
/// ```
///
/// A request is idempotent if its method is, or if it has an `Idempotency-Key` header.
///
/// | What happened | The request is sent again |
/// |---|---|
/// | a status of 400 or above | as [`RemoteError::retry`] and the policy advise |
/// | no connection could be made | always |
/// | a timeout, or a broken connection | if it is idempotent |
/// | any of the above after a redirect other than 307 and 308 | only if it is idempotent |
/// | rustls rejected the handshake, a proxy answered 407, or the reply was not HTTP/1 | never |
/// | the request's body is a stream | never |
///
/// You get the last response, with its whole body unread, or the last error. The middleware needs tokio's timer.
/// Each retry, and the reason for giving up, is a `tracing` event with the target `status_core`.
#[derive(Clone)]
pub struct RetryMiddleware {
    pub(super) policy: RetryPolicy,
    pub(super) budget: Duration,
    pub(super) decode: fn(&Response, &[u8]) -> Failure,
    pub(super) advise_on_response: Overrule<RemoteError, Retry>,
    pub(super) advise_on_error: Overrule<Error, Retry>,
    pub(super) read_wait: Overrule<RemoteError, Duration>,
    /// Whether the client's redirect policy reports to this middleware.
    pub(super) is_attached: bool,
}

impl RetryMiddleware {
    /// Creates a middleware that follows `policy` and has no time budget.
    ///
    /// ```
    #[doc = example_start!()]
    /// let client = RetryMiddleware::new(policy.with_max_attempts(2)).attach(builder)?.build();
    ///
    /// let url = mock(["500 Internal Server Error", "502 Bad Gateway", "200 OK"]);
    /// assert_eq!(client.get(url).send().await?.status(), 502);
    /// # Ok::<_, Box<dyn std::error::Error>>(()) }).unwrap();
    /// ```
    pub fn new(policy: RetryPolicy) -> Self {
        RetryMiddleware {
            policy,
            budget: Duration::MAX,
            decode: decode::<HttpError>,
            read_wait: None,
            advise_on_response: None,
            advise_on_error: None,
            is_attached: false,
        }
    }

    /// Builds the client, and adds this middleware to it as the first one.
    ///
    /// The result is a `reqwest_middleware::ClientBuilder`, whose `build` gives a `ClientWithMiddleware`.
    ///
    /// The client reports each redirect to the middleware, so a POST that a server has already carried out is
    /// not repeated. If you add the middleware with `ClientBuilder::with` instead, it can only estimate
    /// whether there was a redirect. It may then repeat such a POST, or fail to retry another.
    ///
    /// **This replaces the redirect policy of `client`** with reqwest's default, which follows 10 redirects.
    /// To keep your own policy, use [`attach_with_redirects`](Self::attach_with_redirects).
    ///
    /// ```
    #[doc = example_start!()]
    /// let client = RetryMiddleware::new(policy).attach(builder)?.build();
    ///
    /// // The order was placed. Only the request for the receipt failed, so the POST is not repeated.
    /// let url = mock(["303 See Other\r\nLocation: /receipt", "429 Too Many Requests"]);
    /// assert_eq!(client.post(url).send().await?.status(), 429);
    /// # Ok::<_, Box<dyn std::error::Error>>(()) }).unwrap();
    /// ```
    ///
    /// # Errors
    ///
    /// Returns reqwest's error if the client cannot be built.
    pub fn attach(self, client: reqwest::ClientBuilder) -> reqwest::Result<ClientBuilder> {
        self.attach_with_redirects(client, redirect::Policy::default())
    }

    /// Builds the client like [`attach`](Self::attach), with your own redirect policy.
    ///
    /// ```
    #[doc = example_start!()]
    /// use reqwest::redirect::Policy;
    ///
    /// let client = RetryMiddleware::new(policy).attach_with_redirects(builder, Policy::none())?.build();
    ///
    /// let url = mock(["302 Found\r\nLocation: /elsewhere"]);
    /// assert_eq!(client.get(url).send().await?.status(), 302);
    /// # Ok::<_, Box<dyn std::error::Error>>(()) }).unwrap();
    /// ```
    pub fn attach_with_redirects(
        self,
        client: reqwest::ClientBuilder,
        redirects: redirect::Policy,
    ) -> reqwest::Result<ClientBuilder> {
        let client = client.redirect(redirects::reporting(redirects)).build()?;
        Ok(ClientBuilder::new(client).with(RetryMiddleware { is_attached: true, ..self }))
    }

    /// Limits the total time of all attempts and waits, up to the headers of the last response.
    ///
    /// If a wait does not fit into the budget, you get the response that asked for the wait. If an attempt is
    /// still running when the budget ends, you get an [`io::Error`](std::io::Error) of the kind `TimedOut`.
    ///
    /// ```
    #[doc = example_start!()]
    /// use std::time::Duration;
    ///
    /// let client = RetryMiddleware::new(policy).with_budget(Duration::from_secs(30)).attach(builder)?.build();
    ///
    /// let url = mock(["429 Too Many Requests\r\nRetry-After: 45", "200 OK"]);
    /// assert_eq!(client.get(url).send().await?.status(), 429);
    /// # Ok::<_, Box<dyn std::error::Error>>(()) }).unwrap();
    /// ```
    #[must_use]
    pub fn with_budget(self, budget: Duration) -> Self {
        RetryMiddleware { budget, ..self }
    }

    /// Decodes responses as `E`, and follows the `retry` that the matching error declares.
    ///
    /// ```
    #[doc = example_start!()]
    /// status_core::define_custom_errors! { #[app_code = "Busy"] #[retry = "always"] 423 => Busy }
    ///
    /// let client = RetryMiddleware::new(policy).with_errors::<Busy>().attach(builder)?.build();
    ///
    /// let url = mock(["423 Locked\r\nX-Amzn-ErrorType: Busy", "200 OK"]);
    /// assert_eq!(client.post(url).send().await?.status(), 200);
    /// # Ok::<_, Box<dyn std::error::Error>>(()) }).unwrap();
    /// ```
    #[must_use]
    pub fn with_errors<E: Decodable>(self) -> Self {
        RetryMiddleware { decode: decode::<E>, ..self }
    }

    /// Overrules the advice for a response. If `advise` returns `None`, the usual advice applies.
    ///
    /// ```
    #[doc = example_start!()]
    /// use status_core::Retry;
    ///
    /// let client = RetryMiddleware::new(policy)
    ///     .with_advice(|remote| (remote.status() == 409).then_some(Retry::Always))
    ///     .attach(builder)?
    ///     .build();
    ///
    /// let url = mock(["409 Conflict", "200 OK"]);
    /// assert_eq!(client.post(url).send().await?.status(), 200);
    /// # Ok::<_, Box<dyn std::error::Error>>(()) }).unwrap();
    /// ```
    #[must_use]
    pub fn with_advice(self, advise: impl Fn(&RemoteError) -> Option<Retry> + Send + Sync + 'static) -> Self {
        RetryMiddleware { advise_on_response: Some(Arc::new(advise)), ..self }
    }

    /// Reads the wait that a response asks for, such as from a rate-limit header of the API's own.
    ///
    /// If `read` returns `None`, the usual wait applies. The wait does not decide whether a request is sent again:
    /// use [`with_advice`](Self::with_advice) for that.
    ///
    /// ```
    #[doc = example_start!()]
    /// use std::time::Duration;
    ///
    /// let client = RetryMiddleware::new(policy)
    ///     .with_wait(|remote| remote.header("X-Pause")?.parse().ok().map(Duration::from_secs))
    ///     .attach(builder)?
    ///     .build();
    ///
    /// // An hour is longer than the policy waits, so you get the 429.
    /// let url = mock(["429 Too Many Requests\r\nX-Pause: 3600", "200 OK"]);
    /// assert_eq!(client.get(url).send().await?.status(), 429);
    /// # Ok::<_, Box<dyn std::error::Error>>(()) }).unwrap();
    /// ```
    #[must_use]
    pub fn with_wait(self, read: impl Fn(&RemoteError) -> Option<Duration> + Send + Sync + 'static) -> Self {
        RetryMiddleware { read_wait: Some(Arc::new(read)), ..self }
    }

    /// Overrules the advice for an attempt that got no response.
    ///
    /// `advise` gets the errors of reqwest and of later middleware. If it returns `None`, the usual advice
    /// applies, which is never to retry after a middleware's error. A request that is not idempotent is
    /// still not repeated after a redirect.
    ///
    /// ```
    #[doc = example_start!()]
    /// use status_core::Retry;
    ///
    /// // This server sometimes sends a malformed response, which is usually not retried.
    /// let client = RetryMiddleware::new(policy)
    ///     .with_error_advice(|error| error.is_request().then_some(Retry::IfIdempotent))
    ///     .attach(builder)?
    ///     .build();
    ///
    /// let url = mock(["not a status", "200 OK"]);
    /// assert_eq!(client.get(url).send().await?.status(), 200);
    /// # Ok::<_, Box<dyn std::error::Error>>(()) }).unwrap();
    /// ```
    #[must_use]
    pub fn with_error_advice(self, advise: impl Fn(&Error) -> Option<Retry> + Send + Sync + 'static) -> Self {
        RetryMiddleware { advise_on_error: Some(Arc::new(advise)), ..self }
    }
}

fn decode<E: Decodable>(response: &Response, body: &[u8]) -> Failure {
    Failure::from(&received::<E>(response, body))
}

impl Default for RetryMiddleware {
    fn default() -> Self {
        Self::new(RetryPolicy::default())
    }
}

impl fmt::Debug for RetryMiddleware {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut debug = f.debug_struct("RetryMiddleware");
        debug.field("policy", &self.policy).field("budget", &self.budget).finish_non_exhaustive()
    }
}
