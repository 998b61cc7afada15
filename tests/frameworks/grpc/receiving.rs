//! A client gets the typed error back.

use std::error::Error;
use std::time::Duration;

use status_core::errors::{BadRequest, NotFound, ServiceUnavailable, UnprocessableContent};
use status_core::prelude::*;
use status_core::{ErrorStatus, HttpError, RemoteError, Retry};
use tonic::{Code, Status};
use tonic_types::{ErrorDetails, QuotaViolation, StatusExt};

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

mod calls {
    status_core::define_custom_errors! {
        #![domain = "shop.example"]
        #[retry = "always"] 503 => pub Maintenance { until: u64 },
        #[retry = "always"] 429 => pub Calm,
        #[retry = "always"] #[grpc = "DATA_LOSS"] 500 => pub BadReplica,
        #[message = "{text} at {line}"] 400 => pub Syntax { text: String, line: u32, hint: Option<String> },
    }
    status_core::define_error_set! {
        pub CallError = Maintenance | Calm | BadReplica | Syntax | status_core::errors::NotFound;
    }
}

fn with_pushback(mut status: Status, values: &[&'static str]) -> Status {
    for value in values {
        status.metadata_mut().append("grpc-retry-pushback-ms", value.parse().unwrap());
    }
    status
}

/// The advice of the response, which the typed error must share.
fn advice<E: status_core::Decodable>(status: impl Into<Status>) -> Retry {
    let remote = RemoteError::<E>::from(status.into());
    assert_eq!(remote.error().unwrap().retry(), remote.retry());
    remote.retry()
}

#[tokio::test]
async fn no_declared_error_matches_if_no_server_answered() {
    // A socket that is bound and does not listen refuses connections, and keeps its port from other tests.
    let socket = tokio::net::TcpSocket::new_v4().unwrap();
    socket.bind("127.0.0.1:0".parse().unwrap()).unwrap();
    let endpoint =
        tonic::transport::Endpoint::from_shared(format!("http://{}", socket.local_addr().unwrap()));
    let mut client = tonic::client::Grpc::new(endpoint.unwrap().connect_lazy());
    client.ready().await.unwrap();
    let codec = tonic_prost::ProstCodec::<u32, u32>::default();
    let status =
        client.unary(tonic::Request::new(0), "/shop.Shop/Buy".parse().unwrap(), codec).await.unwrap_err();

    assert!(RemoteError::<ServiceUnavailable>::from(status.clone()).error().is_none());
    let remote = RemoteError::<calls::CallError>::from(status);
    assert_eq!(
        (remote.error().is_none(), remote.status().as_u16(), remote.retry()),
        (true, 503, Retry::IfIdempotent)
    );
    assert!(remote.source().unwrap().is::<tonic::transport::Error>());

    let answered = RemoteError::<calls::CallError>::from(through(calls::Maintenance::new(9)).await);
    assert!(answered.error().is_some() && answered.source().is_none());
}

#[test]
fn a_reason_matches_unless_both_domains_are_known_and_differ() {
    let name = |code, reason, domain| {
        let details = ErrorDetails::with_error_info(reason, domain, [("until".to_owned(), "9".to_owned())]);
        let remote = RemoteError::<calls::CallError>::from(Status::with_error_details(code, "", details));
        remote.error().map(|error| error.name().to_owned())
    };
    let names =
        ["shop.example", "", "mill.example"].map(|domain| name(Code::Unavailable, "MAINTENANCE", domain));
    assert_eq!(names, [Some("Maintenance".into()), Some("Maintenance".into()), None]);
    assert_eq!(name(Code::NotFound, "MAINTENANCE", "mill.example").as_deref(), Some("NotFound"));
}

#[tokio::test]
async fn fields_that_did_not_arrive_are_listed() {
    let read = |status: Status| {
        let remote = RemoteError::<calls::Syntax>::from(status);
        let error = remote.error().unwrap();
        (error.text.clone(), error.line, remote.missing_fields().collect::<Vec<_>>().join(" "))
    };
    assert_eq!(read(through(calls::Syntax::new("7", 2)).await), ("7".into(), 2, "".into()));
    assert_eq!(read(Status::invalid_argument("x at 2")), ("x".into(), 2, "text line hint".into()));
    let cut = calls::Syntax::new("x".repeat(20_000), 2);
    assert_eq!(read(through(cut).await), ("".into(), 2, "text hint".into()));
}

#[test]
fn resource_exhausted_is_safe_to_repeat_only_with_details_or_a_wait() {
    let bare = || Status::resource_exhausted("the response is too large");
    assert_eq!([advice::<HttpError>(bare()), advice::<calls::CallError>(bare())], [Retry::IfIdempotent; 2]);
    assert_eq!(advice::<HttpError>(with_pushback(bare(), &["5"])), Retry::Always);
    assert_eq!(advice::<calls::CallError>(calls::Calm::new()), Retry::Always);

    let quota = |id: &str| {
        let violation = QuotaViolation { quota_id: id.into(), ..QuotaViolation::default() };
        Status::with_error_details(Code::ResourceExhausted, "", ErrorDetails::with_quota_failure([violation]))
    };
    let advices = ["RequestsPerMinute", "RequestsPerDay"].map(|id| advice::<HttpError>(quota(id)));
    assert_eq!(advices, [Retry::Always, Retry::Never]);
}

#[test]
fn data_loss_is_not_repeated_unless_its_own_declaration_says_so() {
    let lost = || Status::data_loss("a block is corrupt");
    assert_eq!([advice::<HttpError>(lost()), advice::<calls::CallError>(lost())], [Retry::Never; 2]);
    assert_eq!(advice::<calls::CallError>(calls::BadReplica::new()), Retry::Always);
}

#[test]
fn pushback_is_a_wait_or_else_a_refusal() {
    let busy = |values| with_pushback(Status::unavailable("busy"), values);
    let remote = RemoteError::<HttpError>::from(busy(&["1500"]));
    assert_eq!((remote.retry(), remote.retry_after()), (Retry::Always, Some(Duration::from_millis(1500))));
    for values in [&["-1"][..], &["soon"], &["1.5"], &[""], &["2147483648"], &["1", "2"]] {
        assert_eq!(advice::<calls::CallError>(busy(values)), Retry::Never, "{values:?}");
        assert_eq!(RemoteError::<HttpError>::from(busy(values)).retry_after(), None);
    }

    let exact = Duration::from_micros(1500);
    let ours = Status::from(ServiceUnavailable::new().with_retry_after(exact));
    assert_eq!(RemoteError::<HttpError>::from(ours).retry_after(), Some(exact));
}
