//! The trait of every error struct, every set and `HttpError`.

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

/// What every error struct, every set and [`HttpError`] can do.
///
/// The `with_` methods add context and keep the type. The macros implement this trait; it is not for
/// implementing by hand.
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
    /// The status code.
    fn status(&self) -> Code {
        self.__view().code()
    }

    /// The name that it was declared with, such as `NotFound`.
    fn name(&self) -> &str {
        self.__view().name()
    }

    /// What kind of error it is, for people. It is the same for every error of one type.
    fn title(&self) -> &str {
        self.__view().title()
    }

    /// The URI that tells clients what kind of error it is. A standard status's own error has none.
    fn problem_type(&self) -> Option<&str> {
        self.__view().problem_type()
    }

    /// What went wrong this time: the message that was given, or the declared one, or the title.
    fn message(&self) -> Cow<'_, str> {
        let view = self.__view();
        view.message().unwrap_or(Cow::Borrowed(view.title()))
    }

    /// Whether the message may be sent. By default, only for a status below 500, and never a declared one
    /// that mentions a private field.
    fn is_exposed(&self) -> bool {
        self.__view().may_send_message()
    }

    /// Whether to send the request again: what the error declares, or else the advice for its status.
    /// A 503 or a 413 that has `Retry-After` is safe to repeat.
    fn retry(&self) -> Retry {
        let view = self.__view();
        let names_a_wait = || headers::value(view, header_syntax::RETRY_AFTER).is_some();
        view.declared_retry().unwrap_or_else(|| crate::client::status_advice(view.code(), names_a_wait()))
    }

    /// The URL of the request.
    fn url(&self) -> Option<&str> {
        self.__view().note(|notes| &notes.url)
    }

    /// The method of the request.
    fn method(&self) -> Option<&str> {
        self.__view().note(|notes| &notes.method)
    }

    /// The application's own code for the error, given, declared or from its envelope. Of an error that
    /// was received, the one that came.
    fn app_code(&self) -> Option<&str> {
        let view = self.__view();
        view.app_code()
            .filter(|_| view.notes().is_none_or(|notes| !notes.lacks_app_code || notes.app_code.is_some()))
    }

    /// The id that ties a response to a line in the log.
    fn error_id(&self) -> Option<&str> {
        self.__view().note(|notes| &notes.error_id)
    }

    /// The URI of this occurrence.
    fn instance(&self) -> Option<&str> {
        self.__view().note(|notes| &notes.instance)
    }

    /// What is wrong with the request, item by item.
    fn issues(&self) -> &[Issue] {
        self.__view()
            .notes()
            .map_or(&[], |notes| if notes.issues.is_empty() { &notes.withheld_issues } else { &notes.issues })
    }

    /// The value of an extension.
    fn extension(&self, key: &str) -> Option<&Value> {
        let notes = self.__view().notes()?;
        notes.extensions.get(key).or_else(|| notes.withheld_extensions.get(key))
    }

    /// Every extension.
    fn extensions(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.__view()
            .notes()
            .into_iter()
            .flat_map(|notes| notes.withheld_extensions.iter().chain(&notes.extensions))
            .map(|(key, value)| (key.as_str(), value))
    }

    /// The value that the response has for a header, such as `Allow`. Several are joined by commas.
    fn header(&self, name: impl ResponseHeaderName) -> Option<String> {
        headers::value(self.__view(), name.header_name())
    }

    /// How long the client is asked to wait.
    fn retry_after(&self) -> Option<Duration> {
        headers::retry_after(self.__view())
    }

    /// Where it was made. A 5xx has one where `RUST_BACKTRACE` asks for it, a 4xx only on request.
    #[cfg(feature = "std")]
    fn backtrace(&self) -> Option<&Backtrace> {
        self.__view().data?.backtrace.as_deref()
    }

    /// The error as an RFC 9457 problem document, whatever its envelope.
    fn problem_json(&self) -> Cow<'static, str> {
        problem::text(self.__view())
    }

    /// The body that is sent: in the error's envelope, or else a problem document. That of a bare error is a
    /// static string.
    fn response_body(&self) -> Cow<'static, str> {
        body::text(self.__view())
    }

    /// The headers of its response, `Content-Type` first. Those that are not valid HTTP are left out.
    fn response_headers(&self) -> Vec<(String, String)> {
        headers::with_content_type(self.__view())
    }

    /// What is sent, as a value that serializes and that a renderer of your own can read.
    fn sent(&self) -> Sent<'_> {
        Sent(self.__view())
    }

    /// The whole error and its causes as data, for a log or a queue. Do not send it to a client.
    fn to_record(&self) -> ErrorRecord {
        record::of(self, false, secrets::cause_text)
    }

    /// The same, with the backtraces that were captured.
    fn to_record_with_backtrace(&self) -> ErrorRecord {
        record::of(self, true, secrets::cause_text)
    }

    /// Sets the message, in place of the declared one. It is sent as `detail` if the error is exposed.
    #[must_use]
    fn with_message(mut self, message: impl Into<String>) -> Self {
        self.__context().notes().message = Some(message.into());
        self
    }

    /// Sets the cause. It is never sent.
    #[must_use]
    fn with_source(mut self, source: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        secrets::set_source(self.__context().data(), source.into());
        self
    }

    /// Notes the URL of the request. It is never sent.
    #[must_use]
    fn with_url(mut self, url: impl Display) -> Self {
        self.__context().notes().url = Some(url.to_string());
        self
    }

    /// Notes the method of the request. It is never sent.
    #[must_use]
    fn with_method(mut self, method: impl Display) -> Self {
        self.__context().notes().method = Some(method.to_string());
        self
    }

    /// Sets the application's own code, sent as `code`.
    #[must_use]
    fn with_app_code(mut self, app_code: impl Display) -> Self {
        self.__context().notes().app_code = Some(app_code.to_string());
        self
    }

    /// Sets the id that ties the response to a line in the log, sent as `error_id`.
    #[must_use]
    fn with_error_id(mut self, error_id: impl Display) -> Self {
        self.__context().notes().error_id = Some(error_id.to_string());
        self
    }

    /// Sets the URI of this occurrence, sent as `instance`. What a URI cannot hold is sent percent-encoded.
    #[must_use]
    fn with_instance(mut self, instance: impl Display) -> Self {
        self.__context().notes().instance = Some(instance.to_string());
        self
    }

    /// Adds an issue, sent in `errors`.
    #[must_use]
    fn with_issue(mut self, issue: Issue) -> Self {
        self.__context().notes().issues.push(issue);
        self
    }

    /// Adds several issues.
    #[must_use]
    fn with_issues(self, issues: impl IntoIterator<Item = Issue>) -> Self {
        issues.into_iter().fold(self, Self::with_issue)
    }

    /// Sets a further member of the body.
    ///
    /// One that is named like a standard member or a field is not sent, and is still in the record.
    /// Of one that will not serialize or is nested over 100 deep, the record has the key and the reason.
    #[must_use]
    fn with_extension(mut self, key: impl Into<String>, value: impl Serialize) -> Self {
        let value = crate::json::check_finite(&value).and_then(|()| serde_json::to_value(value));
        self.__context().notes().set_extension(key.into(), value);
        self
    }

    /// Adds a header to the response, in place of a declared one of that name. Given twice, both are sent.
    ///
    /// One that is not valid HTTP, or that frames the body (`Content-Type`, `Content-Length`,
    /// `Content-Encoding`, `Transfer-Encoding`, `Trailer`), is not sent. It is still in the record.
    #[must_use]
    fn with_header(mut self, name: impl ResponseHeaderName, value: impl Display) -> Self {
        self.__context().notes().add_header(name.header_name(), value.to_string());
        self
    }

    /// Sets `Retry-After`, rounded up to whole seconds.
    #[must_use]
    fn with_retry_after(mut self, wait: Duration) -> Self {
        let notes = self.__context().notes();
        notes.remove_header(header_syntax::RETRY_AFTER);
        notes.retry_after = Some(wait);
        self
    }

    /// Sets `Allow`, which a 405 must have.
    #[must_use]
    fn with_allow(mut self, methods: impl IntoIterator<Item = impl Display>) -> Self {
        let methods: Vec<String> = methods.into_iter().map(|method| method.to_string()).collect();
        self.__context().notes().remove_header("Allow");
        self.with_header("Allow", methods.join(", "))
    }

    /// Adds a challenge such as `Bearer realm="api"` to `WWW-Authenticate`, which a 401 must have.
    /// On a 407 it goes to `Proxy-Authenticate`.
    #[must_use]
    fn with_challenge(self, challenge: impl Display) -> Self {
        let is_proxy = self.status() == crate::codes::PROXY_AUTHENTICATION_REQUIRED;
        self.with_header(if is_proxy { "Proxy-Authenticate" } else { "WWW-Authenticate" }, challenge)
    }

    /// Captures a backtrace here, whatever `RUST_BACKTRACE` says. It is never sent.
    #[cfg(feature = "std")]
    #[must_use]
    fn with_backtrace(mut self) -> Self {
        self.__context().data().backtrace = Some(Backtrace::force_capture().into());
        self
    }

    /// Sends it in this envelope, unless it has one already.
    #[must_use]
    fn in_envelope(mut self, envelope: Envelope) -> Self {
        if self.__view().envelope().is_none() {
            self.__context().data().envelope = Some(HeldFormat::Declared(envelope.0));
        }
        self
    }

    /// Says whether the message may be sent. A declared message that mentions a private field never is.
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
