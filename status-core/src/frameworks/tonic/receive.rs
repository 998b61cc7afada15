//! A `Status` that was received, as a `RemoteError`.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use tonic::Status;
use tonic_types::{FieldViolation, StatusExt};

use super::names::{self, CUT_TRAILER, NAME_TRAILER};
use crate::client::Reading;
use crate::envelope::format::NameCase;
use crate::error::rebuild::{Goal, Reader};
use crate::error::spec::Erased;
use crate::server::ERROR_ID_HEADER;
use crate::{Code, Decodable, ErrorStatus, HttpError, Issue, RemoteError};

/// A member of `E` matches by ErrorInfo's reason, or else by the gRPC code. The status is then that
/// member's, and otherwise the one that the gRPC code stands for. The headers are the metadata.
impl<E: Decodable> From<Status> for RemoteError<E> {
    fn from(status: Status) -> Self {
        let (grpc, code) = names::name_and_status(status.code());
        // One by one, so that a detail which is broken does not take the others with it.
        let (info, request) = (status.get_details_error_info(), status.get_details_request_info());
        let violations = status.get_details_bad_request().map(|request| request.field_violations);
        let trailer = |key| status.metadata().get(key).and_then(|value| value.to_str().ok());

        let reason = info.as_ref().and_then(|info| given(&info.reason));
        let members = info.iter().flat_map(|info| &info.metadata);
        let mut texts: Vec<_> = members.map(|(name, text)| (Cow::from(name), Cow::from(text))).collect();
        texts.sort();
        let error_id = request.as_ref().and_then(|request| given(&request.request_id));
        let reading = Reading {
            grpc: Some(grpc.into()),
            code: reason.map(|reason| as_declared::<E>(reason, code).into()),
            name: trailer(NAME_TRAILER).map(Cow::from),
            message: given(status.message()).map(Cow::from),
            error_id: error_id.or(trailer(ERROR_ID_HEADER)).map(Cow::from),
            wait: status.get_details_retry_info().and_then(|retry| retry.retry_delay),
            issues: violations.into_iter().flatten().map(issue).collect(),
            texts,
            may_lack_fields: reason.is_none()
                || trailer(CUT_TRAILER).is_some_and(|cut| cut.contains("fields")),
            ..Reading::default()
        };
        let code = reason.and_then(|reason| standard_status(reason, grpc)).unwrap_or(code);
        Self::from_grpc(code, status.metadata().as_ref().iter(), reading)
    }
}

/// In protobuf, a text that is absent is empty.
fn given(text: &str) -> Option<&str> {
    Some(text).filter(|text| !text.is_empty())
}

/// Many statuses share a gRPC code, and a standard error's reason tells which it was.
fn standard_status(reason: &str, grpc: &str) -> Option<Code> {
    ErrorStatus::ALL.iter().map(|status| status.code()).find(|&code| {
        let error = HttpError::received(code);
        error.__view().name_in(NameCase::UpperSnake) == Some(reason) && error.__view().grpc() == grpc
    })
}

/// The app code or the name that a reason was made from, if a member has it.
fn as_declared<E: Decodable>(reason: &str, code: Code) -> &str {
    let mut survey = Reader::new(Goal::Survey, code, &[]);
    E::__rebuild(&mut survey);
    let member = survey.offered.iter().find(|&&member| names::reason(member) == reason);
    member.and_then(|member| member.app_code().or(member.name_in(NameCase::UpperSnake))).unwrap_or(reason)
}

fn issue(violation: FieldViolation) -> Issue {
    let issue = Issue::new(violation.description).at_dotted_path(&violation.field);
    given(&violation.reason).into_iter().fold(issue, Issue::with_code)
}
