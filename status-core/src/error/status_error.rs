//! `StatusError`, the trait of every error struct, every set and `HttpError`.
//!
//! The trait offers rendering and records as methods. So this is the one file in `error/` that imports later
//! folders.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::error::Error;
use core::fmt::Display;
use core::time::Duration;
#[cfg(feature = "std")]
use std::backtrace::Backtrace;

use serde_core::Serialize;
use serde_json::Value;

use super::context::HeldFormat;
use super::spec::Erased;
use crate::frameworks::secrets;
use crate::headers::ResponseHeaderName;
use crate::render::{body, headers, problem};
use crate::status::header_syntax;
use crate::{Code, Envelope, ErrorRecord, HttpError, Issue, Retry, Sent, record};

/// The methods of every error struct, every set and [`HttpError`].
///
/// Import the trait with `use status_core::prelude::*`. Each `with_` method adds context to the error and
/// returns the same type. The macros implement this trait. Do not implement it by hand.
///
/// ```
/// use std::time::Duration;
/// use status_core::{errors::ServiceUnavailable, prelude::*};
///
/// let error = ServiceUnavailable::new()
///     .with_message("the pool at 10.0.0.7 is exhausted")
///     .with_error_id("req-7")
///     .with_retry_after(Duration::from_millis(200));
///
/// assert_eq!(error.to_string(), "503 Service Unavailable: the pool at 10.0.0.7 is exhausted");
/// assert_eq!(error.problem_json(), r#"{"title":"Service Unavailable","status":503,"error_id":"req-7"}"#);
/// assert_eq!(error.header("retry-after").as_deref(), Some("1"));
/// ```
pub trait StatusError: Erased + Error + Clone + Into<HttpError> {
    /// Returns the status code.
    ///
    /// ```
    /// # use status_core::{codes, errors::NotFound, prelude::*};
    /// assert_eq!(NotFound::new().status(), codes::NOT_FOUND);
    /// ```
    fn status(&self) -> Code {
        self.__view().code()
    }

    /// Returns the name that the error was declared with.
    ///
    /// ```
    /// # use status_core::{errors::NotFound, prelude::*};
    /// assert_eq!(NotFound::new().name(), "NotFound");
    /// ```
    fn name(&self) -> &str {
        self.__view().name()
    }

    /// Returns the short, human-readable name of this kind of error.
    ///
    /// ```
    /// # use status_core::{errors::NotFound, prelude::*};
    /// assert_eq!(NotFound::new().title(), "Not Found");
    /// ```
    fn title(&self) -> &str {
        self.__view().title()
    }

    /// Returns the URI by which clients recognise this kind of error. The standard errors have no such URI.
    ///
    /// ```
    /// # use status_core::{errors::Conflict, prelude::*};
    /// status_core::define_custom_errors! { 409 => NameTaken }
    ///
    /// assert_eq!(NameTaken::new().problem_type(), Some("/problems/name-taken"));
    /// assert_eq!(Conflict::new().problem_type(), None);
    /// ```
    fn problem_type(&self) -> Option<&str> {
        self.__view().problem_type()
    }

    /// Returns the message from [`with_message`](Self::with_message), or else the declared message, or else the
    /// title.
    ///
    /// The message is returned even if it is hidden from clients. [`Sent::message`] returns what a client sees.
    ///
    /// ```
    /// # use status_core::{errors::NotFound, prelude::*};
    /// status_core::define_custom_errors! {
    ///     #[message = "no user with id {id}"]
    ///     404 => UserNotFound { id: u64 },
    /// }
    /// assert_eq!(UserNotFound::new(7).message(), "no user with id 7");
    /// assert_eq!(NotFound::new().message(), "Not Found");
    /// ```
    fn message(&self) -> Cow<'_, str> {
        let view = self.__view();
        view.message().unwrap_or(Cow::Borrowed(view.title()))
    }

    /// Returns whether the message is sent to clients. By default, only an error below 500 is exposed.
    ///
    /// A declared message that mentions a private field is never sent.
    ///
    /// ```
    /// # use status_core::{errors::{BadGateway, NotFound}, prelude::*};
    /// assert!(NotFound::new().is_exposed());
    /// assert!(!BadGateway::new().is_exposed());
    /// ```
    fn is_exposed(&self) -> bool {
        self.__view().may_send_message()
    }

    /// Returns whether a client may send the request again: the declared advice, or else the advice for the
    /// status.
    ///
    /// A 503 or a 413 with `Retry-After` is safe to repeat, because the server refused it on purpose.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use status_core::{Retry, errors::ServiceUnavailable, prelude::*};
    /// let error = ServiceUnavailable::new();
    /// assert_eq!(error.retry(), Retry::IfIdempotent);
    /// assert_eq!(error.with_retry_after(Duration::from_secs(5)).retry(), Retry::Always);
    /// ```
    fn retry(&self) -> Retry {
        let view = self.__view();
        let names_a_wait = || headers::value(view, header_syntax::RETRY_AFTER).is_some();
        view.declared_retry().unwrap_or_else(|| crate::client::status_advice(view.code(), names_a_wait()))
    }

    /// Returns the request URL that [`with_url`](Self::with_url) set.
    fn url(&self) -> Option<&str> {
        self.__view().note(|notes| &notes.url)
    }

    /// Returns the request method that [`with_method`](Self::with_method) set.
    fn method(&self) -> Option<&str> {
        self.__view().note(|notes| &notes.method)
    }

    /// Returns the application's own code for the error.
    ///
    /// The code comes from [`with_app_code`](Self::with_app_code), from the declaration or from the envelope. A
    /// received error has the code that the server sent.
    ///
    /// ```
    /// # use status_core::{envelopes, errors::NotFound, prelude::*};
    /// assert_eq!(NotFound::new().app_code(), None);
    /// assert_eq!(NotFound::new().in_envelope(envelopes::MATRIX).app_code(), Some("M_NOT_FOUND"));
    /// ```
    fn app_code(&self) -> Option<&str> {
        let view = self.__view();
        view.app_code()
            .filter(|_| view.notes().is_none_or(|notes| !notes.lacks_app_code || notes.app_code.is_some()))
    }

    /// Returns the id that links the response to a line in the log.
    fn error_id(&self) -> Option<&str> {
        self.__view().note(|notes| &notes.error_id)
    }

    /// Returns the URI of this occurrence, which [`with_instance`](Self::with_instance) set.
    fn instance(&self) -> Option<&str> {
        self.__view().note(|notes| &notes.instance)
    }

    /// Returns the validation issues that [`with_issue`](Self::with_issue) added, or that the server sent.
    fn issues(&self) -> &[Issue] {
        self.__view()
            .notes()
            .map_or(&[], |notes| if notes.issues.is_empty() { &notes.withheld_issues } else { &notes.issues })
    }

    /// Returns the value of the extension called `key`.
    ///
    /// ```
    /// # use status_core::{errors::Conflict, prelude::*};
    /// let error = Conflict::new().with_extension("version", 3);
    /// assert_eq!(error.extension("version").unwrap(), 3);
    /// ```
    fn extension(&self, key: &str) -> Option<&Value> {
        let notes = self.__view().notes()?;
        notes.extensions.get(key).or_else(|| notes.withheld_extensions.get(key))
    }

    /// Returns the key and the value of every extension.
    ///
    /// ```
    /// # use status_core::{errors::Conflict, prelude::*};
    /// let error = Conflict::new().with_extension("version", 3);
    /// let keys: Vec<&str> = error.extensions().map(|(key, _)| key).collect();
    /// assert_eq!(keys, ["version"]);
    /// ```
    fn extensions(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.__view().all_extensions()
    }

    /// Returns the value of a header of the error's response. Several values are joined with commas.
    ///
    /// ```
    /// # use status_core::{errors::MethodNotAllowed, prelude::*};
    /// let error = MethodNotAllowed::new().with_allow(["GET"]);
    /// assert_eq!(error.header("allow").as_deref(), Some("GET"));
    /// ```
    fn header(&self, name: impl ResponseHeaderName) -> Option<String> {
        headers::value(self.__view(), name.header_name())
    }

    /// Returns how long the client is asked to wait before it tries again.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use status_core::{errors::TooManyRequests, prelude::*};
    /// let error = TooManyRequests::new().with_header("Retry-After", 30);
    /// assert_eq!(error.retry_after(), Some(Duration::from_secs(30)));
    /// ```
    fn retry_after(&self) -> Option<Duration> {
        headers::retry_after(self.__view())
    }

    /// Returns the backtrace of the place where the error was created.
    ///
    /// A 5xx captures a backtrace if `RUST_BACKTRACE` is set. A 4xx needs
    /// [`with_backtrace`](Self::with_backtrace).
    ///
    /// ```
    /// # use status_core::{errors::NotFound, prelude::*};
    /// assert!(NotFound::new().backtrace().is_none());
    /// ```
    #[cfg(feature = "std")]
    fn backtrace(&self) -> Option<&Backtrace> {
        self.__view().data?.backtrace.as_deref()
    }

    /// Returns the error as an RFC 9457 problem document, even if the error has an envelope.
    ///
    /// ```
    /// # use status_core::{errors::Gone, prelude::*};
    /// assert_eq!(Gone::new().problem_json(), r#"{"title":"Gone","status":410}"#);
    /// ```
    fn problem_json(&self) -> Cow<'static, str> {
        problem::text(self.__view())
    }

    /// Returns the body of the error's response: in the error's envelope, or else as a problem document.
    ///
    /// ```
    /// # use status_core::{envelopes, errors::NotFound, prelude::*};
    /// let error = NotFound::new().in_envelope(envelopes::MATRIX);
    /// assert_eq!(error.response_body(), r#"{"errcode":"M_NOT_FOUND","error":"Not Found"}"#);
    /// ```
    fn response_body(&self) -> Cow<'static, str> {
        body::text(self.__view())
    }

    /// Returns the headers of the error's response, starting with `Content-Type`. Invalid headers are left out.
    ///
    /// ```
    /// # use status_core::{errors::NotFound, prelude::*};
    /// let headers = NotFound::new().response_headers();
    /// assert_eq!(headers, [("Content-Type".into(), "application/problem+json".into())]);
    /// ```
    fn response_headers(&self) -> Vec<(String, String)> {
        headers::with_content_type(self.__view())
    }

    /// Returns the part of the error that a client may see. The value serializes as the response body.
    ///
    /// ```
    /// # use status_core::{errors::BadGateway, prelude::*};
    /// let error = BadGateway::new().with_message("10.0.0.7 is down");
    /// assert_eq!(error.sent().message(), "Bad Gateway");
    /// ```
    fn sent(&self) -> Sent<'_> {
        Sent(self.__view())
    }

    /// Returns the whole error and its causes as data, for a log or a queue. Never send a record to a client.
    ///
    /// ```
    /// # use status_core::{HttpError, errors::BadGateway, prelude::*};
    /// let record = BadGateway::new().with_message("10.0.0.7 is down").to_record();
    /// assert_eq!(HttpError::from(record).message(), "10.0.0.7 is down");
    /// ```
    fn to_record(&self) -> ErrorRecord {
        record::of(self, false, secrets::cause_text)
    }

    /// Returns a record like [`to_record`](Self::to_record), which also has the captured backtraces.
    ///
    /// ```
    /// # use status_core::{errors::BadGateway, prelude::*};
    /// let record = BadGateway::new().with_backtrace().to_record_with_backtrace();
    /// assert!(serde_json::to_value(record).unwrap()["backtrace"].is_string());
    /// ```
    fn to_record_with_backtrace(&self) -> ErrorRecord {
        record::of(self, true, secrets::cause_text)
    }

    /// Sets the message, replacing the declared message. An exposed error sends the message as `detail`.
    ///
    /// ```
    /// # use status_core::{errors::Gone, prelude::*};
    /// let error = Gone::new().with_message("the offer ended");
    /// assert_eq!(error.problem_json(), r#"{"title":"Gone","status":410,"detail":"the offer ended"}"#);
    /// ```
    #[must_use]
    fn with_message(mut self, message: impl Into<String>) -> Self {
        let data = self.__context().data();
        data.notes.message = Some(data.secrets.cut(message.into()));
        self
    }

    /// Sets the cause of the error. The cause is logged and recorded, but never sent.
    ///
    /// ```
    /// # use std::error::Error;
    /// # use status_core::{errors::BadGateway, prelude::*};
    /// let error = BadGateway::new().with_source("connection reset");
    /// assert_eq!(error.source().unwrap().to_string(), "connection reset");
    /// assert!(!error.response_body().contains("reset"));
    /// ```
    #[must_use]
    fn with_source(mut self, source: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        secrets::set_source(self.__context().data(), source.into());
        self
    }

    /// Sets the URL of the failed request. The URL is logged and recorded, but never sent.
    ///
    /// ```
    /// # use status_core::{errors::BadGateway, prelude::*};
    /// let error = BadGateway::new().with_url("https://billing.internal/charge");
    /// assert_eq!(error.url(), Some("https://billing.internal/charge"));
    /// ```
    #[must_use]
    fn with_url(mut self, url: impl Display) -> Self {
        self.__context().notes().url = Some(url.to_string());
        self
    }

    /// Sets the method of the failed request. The method is recorded, but never sent.
    ///
    /// ```
    /// # use status_core::{errors::BadGateway, prelude::*};
    /// assert_eq!(BadGateway::new().with_method("POST").method(), Some("POST"));
    /// ```
    #[must_use]
    fn with_method(mut self, method: impl Display) -> Self {
        self.__context().notes().method = Some(method.to_string());
        self
    }

    /// Sets the application's own code for the error. A problem document sends it as `code`.
    ///
    /// ```
    /// # use status_core::{errors::Gone, prelude::*};
    /// let error = Gone::new().with_app_code("E17");
    /// assert_eq!(error.problem_json(), r#"{"title":"Gone","status":410,"code":"E17"}"#);
    /// ```
    #[must_use]
    fn with_app_code(mut self, app_code: impl Display) -> Self {
        self.__context().notes().app_code = Some(app_code.to_string());
        self
    }

    /// Sets the id that links the response to a line in the log. A problem document sends it as `error_id`.
    ///
    /// ```
    /// # use status_core::{errors::Gone, prelude::*};
    /// let error = Gone::new().with_error_id("req-7");
    /// assert_eq!(error.problem_json(), r#"{"title":"Gone","status":410,"error_id":"req-7"}"#);
    /// ```
    #[must_use]
    fn with_error_id(mut self, error_id: impl Display) -> Self {
        self.__context().notes().error_id = Some(error_id.to_string());
        self
    }

    /// Sets the URI of this occurrence. A problem document sends it as `instance`, percent-encoded where
    /// needed.
    ///
    /// ```
    /// # use status_core::{errors::Gone, prelude::*};
    /// let error = Gone::new().with_instance("/offers/a b");
    /// assert_eq!(error.problem_json(), r#"{"title":"Gone","status":410,"instance":"/offers/a%20b"}"#);
    /// ```
    #[must_use]
    fn with_instance(mut self, instance: impl Display) -> Self {
        self.__context().notes().instance = Some(instance.to_string());
        self
    }

    /// Adds a validation issue. A problem document sends the issues as `errors`.
    ///
    /// ```
    /// # use status_core::{Issue, errors::UnprocessableContent, prelude::*};
    /// let error = UnprocessableContent::new().with_issue(Issue::new("is required").at(["email"]));
    /// assert_eq!(error.issues()[0].pointer(), Some("#/email"));
    /// ```
    #[must_use]
    fn with_issue(mut self, issue: Issue) -> Self {
        self.__context().notes().issues.push(issue);
        self
    }

    /// Adds several validation issues.
    ///
    /// ```
    /// # use status_core::{Issue, errors::UnprocessableContent, prelude::*};
    /// let error = UnprocessableContent::new().with_issues([Issue::new("too short"), Issue::new("no digit")]);
    /// assert_eq!(error.issues().len(), 2);
    /// ```
    #[must_use]
    fn with_issues(self, issues: impl IntoIterator<Item = Issue>) -> Self {
        issues.into_iter().fold(self, Self::with_issue)
    }

    /// Adds a member to the response body, or replaces the extension with that key.
    ///
    /// The extension is not sent if a standard member or a field has the same name. It is also not sent if it
    /// fails to serialize, contains a NaN or is nested over 100 deep. The record then has the key and the
    /// reason.
    ///
    /// ```
    /// # use status_core::{errors::Gone, prelude::*};
    /// let error = Gone::new().with_extension("since", 2024);
    /// assert_eq!(error.problem_json(), r#"{"title":"Gone","status":410,"since":2024}"#);
    /// ```
    #[must_use]
    fn with_extension(mut self, key: impl Into<String>, value: impl Serialize) -> Self {
        let value = crate::json::check_finite(&value).and_then(|()| serde_json::to_value(value));
        self.__context().notes().set_extension(key.into(), value);
        self
    }

    /// Adds a header to the response, replacing a declared header of that name. A second call adds a second
    /// value.
    ///
    /// A header that is not valid HTTP is recorded but not sent. The same goes for `Content-Type`,
    /// `Content-Length`, `Content-Encoding`, `Transfer-Encoding` and `Trailer`.
    ///
    /// ```
    /// # use status_core::{errors::NotFound, prelude::*};
    /// let error = NotFound::new().with_header("Cache-Control", "no-store");
    /// assert_eq!(error.header("cache-control").as_deref(), Some("no-store"));
    /// ```
    #[must_use]
    fn with_header(mut self, name: impl ResponseHeaderName, value: impl Display) -> Self {
        self.__context().notes().add_header(name.header_name(), value.to_string());
        self
    }

    /// Sets the header `Retry-After`, rounded up to whole seconds.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use status_core::{errors::TooManyRequests, prelude::*};
    /// let error = TooManyRequests::new().with_retry_after(Duration::from_millis(1500));
    /// assert_eq!(error.header("retry-after").as_deref(), Some("2"));
    /// ```
    #[must_use]
    fn with_retry_after(mut self, wait: Duration) -> Self {
        let notes = self.__context().notes();
        notes.remove_header(header_syntax::RETRY_AFTER);
        notes.retry_after = Some(wait);
        self
    }

    /// Sets the header `Allow`, which a 405 must have.
    ///
    /// ```
    /// # use status_core::{errors::MethodNotAllowed, prelude::*};
    /// let error = MethodNotAllowed::new().with_allow(["GET", "PUT"]);
    /// assert_eq!(error.header("allow").as_deref(), Some("GET, PUT"));
    /// ```
    #[must_use]
    fn with_allow(mut self, methods: impl IntoIterator<Item = impl Display>) -> Self {
        let methods: Vec<String> = methods.into_iter().map(|method| method.to_string()).collect();
        self.__context().notes().remove_header("Allow");
        self.with_header("Allow", methods.join(", "))
    }

    /// Adds a challenge to the header `WWW-Authenticate`, which a 401 must have. A 407 gets
    /// `Proxy-Authenticate`.
    ///
    /// ```
    /// # use status_core::{errors::Unauthorized, prelude::*};
    /// let error = Unauthorized::new().with_challenge("Bearer");
    /// assert_eq!(error.header("www-authenticate").as_deref(), Some("Bearer"));
    /// ```
    #[must_use]
    fn with_challenge(self, challenge: impl Display) -> Self {
        let is_proxy = self.status() == crate::codes::PROXY_AUTHENTICATION_REQUIRED;
        self.with_header(if is_proxy { "Proxy-Authenticate" } else { "WWW-Authenticate" }, challenge)
    }

    /// Captures a backtrace now, even if `RUST_BACKTRACE` is not set. The backtrace is never sent.
    ///
    /// ```
    /// # use status_core::{errors::NotFound, prelude::*};
    /// assert!(NotFound::new().with_backtrace().backtrace().is_some());
    /// ```
    #[cfg(feature = "std")]
    #[must_use]
    fn with_backtrace(mut self) -> Self {
        let data = self.__context().data();
        (data.backtrace, data.recorded_backtrace) = (Some(Backtrace::force_capture().into()), None);
        self
    }

    /// Sets the envelope of the response, unless the error already has an envelope.
    ///
    /// ```
    /// # use status_core::{envelopes, errors::NotFound, prelude::*};
    /// let error = NotFound::new().in_envelope(envelopes::TEXT);
    /// assert_eq!(error.response_body(), "Not Found");
    /// ```
    #[must_use]
    fn in_envelope(mut self, envelope: Envelope) -> Self {
        if self.__view().envelope().is_none() {
            self.__context().data().envelope = Some(HeldFormat::Declared(envelope.0));
        }
        self
    }

    /// Sets whether the message is sent to clients. A declared message that mentions a private field is never
    /// sent.
    ///
    /// ```
    /// # use status_core::{errors::ServiceUnavailable, prelude::*};
    /// let error = ServiceUnavailable::new().with_message("back at noon").exposed(true);
    /// assert_eq!(error.sent().message(), "back at noon");
    /// ```
    #[must_use]
    fn exposed(mut self, exposed: bool) -> Self {
        self.__context().notes().exposed = Some(exposed);
        self
    }
}

#[cfg(feature = "__serve")]
impl HttpError {
    /// Returns the text of each cause without secrets, nearest first.
    pub(crate) fn cause_texts(&self) -> impl Iterator<Item = String> {
        core::iter::successors(record::chain::shown_cause(self), |&cause| record::chain::shown_cause(cause))
            .take(super::causes::MAX_CAUSES)
            .map(secrets::cause_text)
    }
}
