//! Converts a `Status` that a client received into a `RemoteError`.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::error::Error;
use core::time::Duration;

use tonic::Status;
use tonic_types::{ErrorInfo, FieldViolation, StatusExt};

use super::names::{self, CUT_TRAILER, NAME_TRAILER, PUSHBACK_TRAILER};
use crate::client::decode::choice;
use crate::client::decode::context::{self, ContextSources};
use crate::client::decode::parts::{EncodedField, ErrorParts, Form, Origin};
use crate::client::decode::received::Received;
use crate::client::decode::target::{self, Target};
use crate::client::response::Response;
use crate::client::{DAILY_QUOTA_MARKS, Transport};
use crate::envelope::format::NameCase;
use crate::error::context::Cause;
use crate::error::rebuild::Goal;
use crate::error::spec::{Erased, present};
use crate::error::view::View;
use crate::server::ERROR_ID_HEADER;
use crate::{Code, Decodable, ErrorStatus, HttpError, Issue, RemoteError, Retry};

/// Decodes a gRPC status. A member of `E` matches by `ErrorInfo`'s reason and domain, or else by the gRPC code.
///
/// [`status`](RemoteError::status) is that member's HTTP status, or else the status that the gRPC code stands
/// for. The headers are the metadata. If no server answered, no member matches, and `source()` is the
/// transport's error.
impl<E: Decodable> From<Status> for RemoteError<E> {
    fn from(status: Status) -> Self {
        let mut error = None;
        let (received, is_named) = decode(&mut error, &status);
        let remote = RemoteError::new(error, received);
        let is_declared =
            is_named && remote.error().and_then(|error: &E| error.__view().spec()?.retry).is_some();
        let limit = advice_limit(&status, is_declared, remote.retry_after().is_some());
        let retry = limit.filter(|_| remote.retry() != Retry::Never);
        let wrapped_cause = is_transport_failure(&status).then(|| Arc::new(status) as Cause);
        remote.with_transport(Transport { retry, wrapped_cause, ..Transport::default() })
    }
}

/// Returns whether tonic made the status from a local error, such as a refused connection. Only such a status has a
/// source and no details: a received status has no source, and a status made from one of our errors always has
/// details.
fn is_transport_failure(status: &Status) -> bool {
    status.source().is_some() && status.details().is_empty()
}

/// Returns more cautious retry advice than the HTTP status gives, if gRPC's rules call for it. For example,
/// `DATA_LOSS` maps to 500 but is never retried. `is_declared` is true if the status names an error that declares
/// its own advice.
fn advice_limit(status: &Status, is_declared: bool, has_wait: bool) -> Option<Retry> {
    let has_daily_quota = || {
        let mut violations =
            status.get_details_quota_failure().into_iter().flat_map(|quota| quota.violations);
        violations.any(|violation| DAILY_QUOTA_MARKS.iter().any(|mark| violation.quota_id.contains(mark)))
    };
    match (pushback(status), status.code()) {
        (Some(Pushback::Stop), _) => Some(Retry::Never),
        _ if is_declared => None,
        (_, tonic::Code::DataLoss) => Some(Retry::Never),
        (_, tonic::Code::ResourceExhausted) if has_daily_quota() => Some(Retry::Never),
        // gRPC libraries also send this code for a response that is too large, after the call has had its effect.
        (_, tonic::Code::ResourceExhausted) if !has_wait && status.details().is_empty() => {
            Some(Retry::IfIdempotent)
        }
        _ => None,
    }
}

enum Pushback {
    Wait(Duration),
    Stop,
}

/// Reads `grpc-retry-pushback-ms`, a signed 32-bit number. A value that is negative or malformed asks the client
/// not to retry (gRFC A6). Two values are not one number, so they are malformed.
fn pushback(status: &Status) -> Option<Pushback> {
    let mut values = status.metadata().get_all(PUSHBACK_TRAILER).iter();
    let number = values.next()?.to_str().ok().and_then(|text| text.parse::<i32>().ok());
    Some(match number.and_then(|number| u64::try_from(number).ok()) {
        Some(milliseconds) if values.next().is_none() => Pushback::Wait(Duration::from_millis(milliseconds)),
        _ => Pushback::Stop,
    })
}

/// Returns the longer of `RetryInfo` and the pushback, unless the pushback is only `RetryInfo` rounded up.
fn wait(status: &Status) -> Option<Duration> {
    let exact = status.get_details_retry_info().and_then(|info| info.retry_delay);
    let Some(Pushback::Wait(wait)) = pushback(status) else { return exact };
    exact.filter(|&exact| wait.saturating_sub(exact).as_millis() == 0).or(Some(wait))
}

/// Builds the typed error in `target`. Also returns whether the status names that error.
fn decode(target: &mut dyn Target, status: &Status) -> (Received, bool) {
    let (grpc, by_code) = names::name_and_status(status.code());
    let members = target::members(target, by_code);
    // Each detail is read by itself, so a broken detail does not spoil the others.
    let info = status.get_details_error_info().unwrap_or_else(|| ErrorInfo::new("", "", []));
    let mut parts = read(status, &info, grpc, &members);
    let code = standard_status(&info.reason, grpc).unwrap_or(by_code);
    let own = parts.own_parts();
    let received =
        |code| Received::new(Response::new(code, status.metadata().as_ref().iter(), &[]), Some(own));

    if members.is_empty() {
        let received = received(code);
        if let Some(untyped) = target.build(&mut parts.reader(Goal::Untyped, code)) {
            context::add(untyped, ContextSources::new(&received, &parts));
        }
        return (received, false);
    }
    if is_transport_failure(status) {
        return (received(code), false);
    }
    for choice in choice::best(&members, code, None, &|_| &parts) {
        let member = choice.member;
        // The metadata of another domain's error is not this member's fields.
        let no_fields = ErrorParts { origin: Origin::Grpc, ..ErrorParts::default() };
        let source = if choice::is_of_other_domain(member, &parts) { &no_fields } else { &parts };
        let Some(error) = target::build_member(target, &choice, source, &[]) else { continue };

        // In place of a missing app code, a server sends the error's name. In place of a missing message, it sends
        // the title. Drop both substitutes.
        let (name, app_code) = (member.name_in(NameCase::UpperSnake), member.app_code());
        parts.code.take_if(|reason| Some(&**reason) == name && Some(&**reason) != app_code);
        let has_message = member.spec().is_some_and(|spec| !spec.message.is_empty());
        parts.message.take_if(|message| choice.is_named() && !has_message && message == member.title());
        let received = received(member.code());
        let sources = ContextSources::new(&received, &parts);
        context::add(error, ContextSources { is_identified: choice.is_named(), ..sources });
        return (received, choice.is_named());
    }
    (received(code), false)
}

fn read<'a>(
    status: &'a Status,
    info: &'a ErrorInfo,
    grpc: &'a str,
    members: &[View<'static>],
) -> ErrorParts<'a> {
    let trailer = |key| status.metadata().get(key).and_then(|value| value.to_str().ok());
    let is_cut = |part| trailer(CUT_TRAILER).is_some_and(|parts| parts.contains(part));
    let request_id =
        status.get_details_request_info().map(|request| request.request_id).filter(|id| !id.is_empty());
    let violations =
        status.get_details_bad_request().map(|request| request.field_violations).unwrap_or_default();
    // Protobuf sends an absent string as an empty string.
    let reason = present(&info.reason);
    // Sorted, because the order of a `HashMap` differs from run to run.
    let metadata = BTreeMap::from_iter(&info.metadata).into_iter();
    let mut parts = ErrorParts {
        origin: Origin::Grpc,
        grpc: Some(grpc.into()),
        domain: present(&info.domain).map(Cow::from),
        name: trailer(NAME_TRAILER).map(Cow::from),
        message: present(status.message()).map(Cow::from),
        is_message_inexact: is_cut("message"),
        error_id: request_id.map(Cow::from).or(trailer(ERROR_ID_HEADER).map(Cow::from)),
        wait: wait(status),
        issues: violations.into_iter().map(issue).collect(),
        encoded_fields: metadata.map(|(name, text)| EncodedField::new(name, Form::Metadata, text)).collect(),
        all_fields_but: (reason.is_some() && !is_cut("fields")).then(Vec::new),
        ..ErrorParts::default()
    };
    // A reason is an app code or a name, in upper snake case and cut short. Restore the form that was declared.
    let sender = members.iter().find(|&&member| {
        reason.is_some_and(|reason| names::reason(member) == reason)
            && !choice::is_of_other_domain(member, &parts)
    });
    let declared = sender.and_then(|member| member.app_code().or(member.name_in(NameCase::UpperSnake)));
    parts.code = declared.or(reason).map(Cow::from);
    parts
}

/// Returns the status of the standard error that has this reason. Many statuses share one gRPC code.
fn standard_status(reason: &str, grpc: &str) -> Option<Code> {
    ErrorStatus::ALL.iter().map(|status| status.code()).find(|&code| {
        let error = HttpError::received(code);
        error.__view().name_in(NameCase::UpperSnake) == Some(reason) && error.__view().grpc() == grpc
    })
}

fn issue(violation: FieldViolation) -> Issue {
    let issue = Issue::new(violation.description).at_dotted_path(&violation.field);
    if violation.reason.is_empty() { issue } else { issue.with_code(violation.reason) }
}
