//! What a status has of an error, and what it leaves out.

use std::collections::HashMap;
use std::time::Duration;

use status_core::errors::{BadRequest, InternalServerError, ServiceUnavailable, UnprocessableContent};
use status_core::prelude::*;
use status_core::{HttpError, Issue, RemoteError};
use status_framework_tests::*;
use tonic::{Code, Status};
use tonic_types::StatusExt;

use crate::errors::*;
use crate::service::{BUY, WATCH, start, through};

pub fn out_of_stock(sku: &str) -> OutOfStock {
    OutOfStock::new(sku, 2, vec!["S".to_owned(), "a, b".to_owned()], SECRET)
}

fn metadata(status: &Status) -> HashMap<String, String> {
    status.get_details_error_info().unwrap().metadata
}

fn has_secret(status: &Status) -> bool {
    format!("{} {} {:?}", status.message(), String::from_utf8_lossy(status.details()), status.metadata())
        .contains(SECRET)
}

#[tokio::test]
async fn each_part_of_an_error_has_its_detail() {
    let error = out_of_stock("té \"1\"")
        .with_extension("shelf", serde_json::json!({ "row": 4 }))
        .with_issue(Issue::new("is too many").at(["items", "0", "count"]).with_code("range"))
        .with_retry_after(Duration::from_millis(1500))
        .with_error_id("1f")
        .with_source(SECRET);
    let status = through(error).await;
    assert_eq!((status.code(), status.message()), (Code::Aborted, "only 2 of té \"1\" are left"));
    assert!(!has_secret(&status));

    let details = status.check_error_details().unwrap();
    let info = details.error_info().unwrap();
    assert_eq!((&*info.reason, &*info.domain), ("OUT_OF_STOCK", "shop.example"));
    let texts = [("sku", "té \"1\""), ("left", "2"), ("sizes", r#"["S","a, b"]"#), ("shelf", r#"{"row":4}"#)];
    assert_eq!(info.metadata, texts.map(|(name, text)| (name.into(), text.into())).into());
    let [violation] = &details.bad_request().unwrap().field_violations[..] else { panic!() };
    assert_eq!(
        [&violation.field, &violation.description, &violation.reason],
        ["items[0].count", "is too many", "range"]
    );
    assert_eq!(details.retry_info().unwrap().retry_delay, Some(Duration::from_millis(1500)));
    assert_eq!(details.request_info().unwrap().request_id, "1f");
}

#[tokio::test]
async fn each_kind_of_error_converts_and_shows_nothing_private() {
    let long = TheNameOfThisErrorIsSoMuchLongerThanAReasonMayBeThatItMustBeCutShort::new();
    let cut = "THE_NAME_OF_THIS_ERROR_IS_SO_MUCH_LONGER_THAN_A_REASON_MAY_BE_T";
    let hidden = InternalServerError::new().with_message(SECRET);
    let cases: [(Status, Code, &str, &str); 12] = [
        (
            GetUserError::from(UserNotFound::new(7, SECRET)).into(),
            Code::NotFound,
            "USER_NOT_FOUND",
            "no user with id 7",
        ),
        (
            AppError::Shipped { id: 3, carrier: SECRET }.into(),
            Code::Aborted,
            "SHIPPED",
            "order 3 has shipped",
        ),
        (Generic::<_, 1>::Held(SECRET).into(), Code::FailedPrecondition, "HELD", "the lock is held"),
        (database_error().into(), Code::Internal, "INTERNAL_SERVER_ERROR", "Internal Server Error"),
        (HttpError::from(hidden).into(), Code::Internal, "INTERNAL_SERVER_ERROR", "Internal Server Error"),
        (TooLong::new("name").into(), Code::InvalidArgument, "TOO_LONG", "name is too long"),
        (Taken::new().into(), Code::Aborted, "TAKEN", "the name is taken"),
        (RoomClosed::new().into(), Code::PermissionDenied, "M_FORBIDDEN", "Room Closed"),
        (OrderExists::new(1).into(), Code::AlreadyExists, "ORDER_EXISTS", "Order Exists"),
        (CartChanged::new().into(), Code::Aborted, "CART_CHANGED_MEANWHILE", "Cart Changed"),
        (BadRequest::new().with_app_code("нет").into(), Code::InvalidArgument, "BAD_REQUEST", "Bad Request"),
        (long.with_message("long").into(), Code::InvalidArgument, cut, "long"),
    ];
    for (status, code, reason, message) in cases {
        let status = through(status).await;
        let info = status.get_details_error_info().unwrap();
        assert_eq!((status.code(), &*info.reason), (code, reason));
        assert_eq!(status.message().to_lowercase(), message.to_lowercase());
        assert!(!has_secret(&status), "{status:?}");
    }
}

pub fn issues(count: usize) -> impl Iterator<Item = Issue> {
    (0..count).map(|index| Issue::new("muß größer sein").at(["items", &index.to_string()]))
}

/// Errors that are too large, each with the parts that must give way.
pub fn oversized() -> Vec<(HttpError, &'static str)> {
    let huge = |text: &str| text.repeat(50_000);
    let crowded =
        (0..3000).fold(out_of_stock("tea"), |error, index| error.with_extension(format!("k{index}"), index));
    vec![
        (
            UnprocessableContent::new().with_message("x".repeat(1500)).with_issues(issues(5000)).into(),
            "issues",
        ),
        (BadRequest::new().with_issue(Issue::new(huge("x"))).into(), "issues"),
        (out_of_stock("tea").with_message(huge("x")).with_issues(issues(3)).into(), "message, issues"),
        (out_of_stock("tea").with_message(huge("😀 %")).into(), "message"),
        (out_of_stock(&huge("é")).into(), "fields, message"),
        (crowded.into(), "fields"),
        (
            BadRequest::new()
                .with_error_id(huge("7"))
                .with_app_code(huge("a"))
                .with_message(huge("é"))
                .into(),
            "message",
        ),
    ]
}

#[tokio::test]
async fn trailers_stay_under_8_kib_and_issues_go_first() {
    for (error, cut) in oversized() {
        let status = Status::from(error.clone());
        let mut trailers = http::HeaderMap::new();
        status.add_header(&mut trailers).unwrap();
        let size: usize = trailers.iter().map(|(name, value)| name.as_str().len() + value.len() + 32).sum();
        assert!(size <= 7 << 10, "{size} for {cut}");

        let server = start(move |_| status.clone());
        for path in ["/shop.Shop/Buy", "/shop.Shop/Watch"] {
            let status = server.call(path).await;
            assert_eq!(status.metadata().get("x-error-cut").unwrap(), cut);
            assert_eq!(status.message() == error.sent().message(), !cut.contains("message"));
            assert!(error.sent().message().starts_with(status.message().trim_end_matches('…')));
            if error.is::<OutOfStock>() {
                assert_eq!(metadata(&status)["left"], "2");
            }
            let remote = RemoteError::<ShopError>::from(status);
            assert_eq!(remote.error().map(StatusError::name), Some(error.name()));
            assert!(error.issues().starts_with(remote.issues()));
            assert!(error.issues().len() < 5000 || remote.issues().len() > 20);
        }
    }
}

#[tokio::test]
async fn a_wait_or_a_refusal_is_sent_as_pushback() {
    status_core::define_custom_errors! { #[retry = "never"] 429 => QuotaSpent }

    let waiting = |wait| HttpError::from(ServiceUnavailable::new().with_retry_after(wait));
    let cases = [
        (waiting(Duration::from_millis(1500)), Some("1500")),
        (waiting(Duration::from_nanos(1)), Some("1")),
        (waiting(Duration::ZERO), Some("0")),
        (waiting(Duration::from_secs(1 << 40)), Some("2147483647")),
        (ServiceUnavailable::new().with_header("Retry-After", 2).into(), Some("2000")),
        (QuotaSpent::new().into(), Some("-1")),
        (ServiceUnavailable::new().into(), None),
        (BadRequest::new().into(), None),
    ];
    for (error, expected) in cases {
        let server = start(move |_| error.clone().into());
        for path in [BUY, WATCH] {
            let status = server.call(path).await;
            let pushback = status.metadata().get("grpc-retry-pushback-ms");
            assert_eq!(pushback.map(|ms| ms.to_str().unwrap()), expected, "{status:?}");
        }
    }
}
