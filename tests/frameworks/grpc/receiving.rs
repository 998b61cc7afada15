//! A client gets the typed error back.

use std::time::Duration;

use status_core::errors::{BadRequest, NotFound, ServiceUnavailable, UnprocessableContent};
use status_core::prelude::*;
use status_core::{ErrorStatus, HttpError, RemoteError};
use tonic::{Code, Status};
use tonic_types::{ErrorDetails, StatusExt};

use crate::errors::*;
use crate::sending::{issues, out_of_stock};
use crate::service::through;

async fn received(status: impl Into<Status>) -> RemoteError<ShopError> {
    through(status).await.into()
}

#[tokio::test]
async fn each_member_comes_back_as_itself_though_several_share_a_code() {
    let members: [ShopError; 9] = [
        OutOfStock::new("12", 2, vec!["a, b".to_owned()], "").with_note("null").into(),
        CartChanged::new().into(),
        OrderExists::new(u64::MAX).into(),
        TheNameOfThisErrorIsSoMuchLongerThanAReasonMayBeThatItMustBeCutShort::new().into(),
        RoomClosed::new().into(),
        UserBanned::new().into(),
        UnprocessableContent::new().with_issues(issues(2)).into(),
        BadRequest::new().with_message("no").into(),
        NotFound::new().into(),
    ];
    for member in members {
        let remote = received(member.clone()).await;
        assert_eq!(remote.status(), member.status());
        let error = remote.into_error().unwrap();
        assert_eq!((error.name(), error.response_body()), (member.name(), member.response_body()));
    }
}

#[tokio::test]
async fn the_context_comes_with_it() {
    let wait = Duration::from_millis(1500);
    let sent = out_of_stock("tea").with_retry_after(wait).with_error_id("1f").with_app_code("LOW");
    let remote = received(sent).await;
    assert_eq!(
        (remote.message(), remote.app_code(), remote.retry_after(), remote.error_id()),
        (Some("only 2 of tea are left"), Some("LOW"), Some(wait), Some("1f")),
    );
    let Some(ShopError::OutOfStock(error)) = remote.error() else { panic!("{remote:?}") };
    assert_eq!(
        (&*error.sku, &*error.bin, error.app_code(), error.retry_after()),
        ("tea", "", Some("LOW"), Some(wait))
    );
}

#[tokio::test]
async fn a_status_without_details_matches_by_its_code() {
    let cases = [
        (Code::NotFound, Some("NotFound"), 404),
        (Code::InvalidArgument, Some("BadRequest"), 400),
        (Code::AlreadyExists, Some("OrderExists"), 409),
        (Code::Unauthenticated, None, 401),
    ];
    for (code, name, status) in cases {
        let remote = received(Status::new(code, "as it is")).await;
        assert_eq!((remote.error().map(StatusError::name), remote.status().as_u16()), (name, status));
        assert_eq!(remote.message(), Some("as it is"));
    }
    let remote = received(Status::unavailable("draining")).await;
    assert!(HttpError::from(remote.into_error().unwrap()).is::<ServiceUnavailable>());
}

#[tokio::test]
async fn details_that_are_foreign_or_broken_do_no_harm() {
    let with_info =
        |code, reason| Status::with_error_details(code, "", ErrorDetails::with_error_info(reason, "", []));
    let remote = received(with_info(Code::NotFound, "NO_SUCH_BUCKET")).await;
    assert_eq!((remote.error().unwrap().name(), remote.app_code()), ("NotFound", Some("NO_SUCH_BUCKET")));

    assert!(received(with_info(Code::Aborted, "OUT_OF_STOCK")).await.error().is_none());

    let broken = Status::with_details(Code::NotFound, "gone", b"\xff\xff\xff"[..].into());
    assert_eq!(received(broken).await.error().unwrap().name(), "NotFound");
}

#[test]
fn every_status_has_the_code_of_its_row_and_reads_back_as_an_error() {
    for &status in ErrorStatus::ALL {
        let expected = match status.code().as_u16() {
            400 | 422 => Code::InvalidArgument,
            401 => Code::Unauthenticated,
            403 => Code::PermissionDenied,
            404 => Code::NotFound,
            409 => Code::Aborted,
            416 => Code::OutOfRange,
            429 => Code::ResourceExhausted,
            501 => Code::Unimplemented,
            503 => Code::Unavailable,
            504 => Code::DeadlineExceeded,
            ..=499 => Code::FailedPrecondition,
            _ => Code::Internal,
        };
        let sent = Status::from(HttpError::new(status));
        assert_eq!(sent.code(), expected, "{status}");
        let error = RemoteError::<HttpError>::from(sent).into_error().unwrap();
        assert_eq!(error.status(), status.code());
    }
}
