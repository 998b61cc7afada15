//! A 5xx is logged once, under the id that the client gets.

use std::sync::Mutex;

use axum::middleware::map_response;
use status_core::RemoteError;
use status_core::errors::BadGateway;
use status_core::frameworks::tonic::FailureLayer;
use status_core::prelude::*;
use status_framework_tests::*;
use tonic::service::Routes;
use tonic::{Code, Status};

use crate::service::{BUY, Shop, WATCH, start, start_router, through};

/// Returns the one log line of a failure, after checking that the client got its id and no secret.
#[track_caller]
pub fn line_of(status: Status) -> String {
    assert!(!format!("{status:?}").contains(SECRET), "{status:?}");
    assert!(!status.metadata().contains_key("x-error-unlogged"));
    let remote: RemoteError = status.into();
    assert_eq!(remote.error_id(), remote.header("x-error-id"));
    line_with(remote.error_id().unwrap())
}

#[tokio::test]
async fn an_error_is_logged_with_its_cause_and_its_call() {
    let mut status = Status::from(database_error());
    status.metadata_mut().insert("x-region", "eu".parse().unwrap());
    let status = through(status).await;
    assert_eq!(status.metadata().get("x-region").unwrap(), "eu");
    let line = line_of(status);
    for part in [SECRET, "status=500", r#"path="/shop.Shop/Buy""#, r#"request_id="r-17""#] {
        assert!(line.contains(part), "{line}");
    }
    assert!(line_of(through(BadGateway::new().with_error_id("given-9")).await).contains("given-9"));
}

#[tokio::test]
async fn a_panic_and_a_bare_text_are_hidden_and_logged() {
    let panicked = start(|_| panic!("{SECRET}")).call("/shop.Shop/Buy").await;
    let boxed = through(Status::from_error(Box::new(std::io::Error::other(SECRET)))).await;
    let bare = through(Status::unavailable(SECRET)).await;
    for (status, code) in [(panicked, Code::Internal), (boxed, Code::Unknown), (bare, Code::Unavailable)] {
        assert_eq!(status.code(), code);
        assert!(line_of(status).contains(SECRET));
    }
}

#[tokio::test]
async fn in_the_middle_of_a_stream_it_is_the_same() {
    let failures: [fn(u32) -> Status; 3] =
        [|_| database_error().into(), |_| Status::internal(SECRET), |_| panic!("{SECRET}")];
    for fail in failures {
        let line = line_of(start(fail).call("/shop.Shop/Watch").await);
        assert!(line.contains(SECRET) && line.contains(r#"path="/shop.Shop/Watch""#), "{line}");
    }
}

#[tokio::test]
async fn a_relayed_status_keeps_its_details_and_its_id() {
    for path in ["/shop.Shop/Buy", "/shop.Shop/Watch"] {
        let upstream = through(BadGateway::new()).await;
        let relayed = upstream.clone();
        let status = start(move |_| relayed.clone()).call(path).await;
        assert_eq!(status.details(), upstream.details());
        let id = status.metadata().get("x-error-id").unwrap().to_str().unwrap();
        assert_eq!(lines_with(id).len(), 2, "once by each service");
    }
}

#[tokio::test]
async fn a_mistake_of_the_client_is_not_logged() {
    status_core::define_custom_errors! { #[grpc = "UNAVAILABLE"] 421 => WrongShard }

    let server = start(|_| WrongShard::new().with_source("why").into());
    for path in ["/shop.Other/Buy", "/shop.Shop/Buy", "/shop.Shop/Watch"] {
        assert_eq!(RemoteError::<WrongShard>::from(server.call(path).await).error_id(), None, "{path}");
    }
    assert_eq!([lines_with("shop.Other"), lines_with("WrongShard")].concat(), [""; 0]);
}

fn failure(cause: &str) -> Status {
    BadGateway::new().with_source(cause.to_owned()).into()
}

#[tokio::test]
async fn a_status_from_another_task_is_logged_with_its_cause() {
    let made = Mutex::new(Some(tokio::task::spawn_blocking(|| failure("made elsewhere")).await.unwrap()));
    let status = start(move |_| made.lock().unwrap().take().unwrap()).call(WATCH).await;
    assert!(line_of(status).contains("made elsewhere"));
}

#[tokio::test]
async fn an_error_that_was_never_sent_is_not_logged_as_the_cause() {
    let lookalikes: [fn(u32) -> Status; 3] = [
        |_| {
            let unsent = failure("never sent");
            Status::with_details(unsent.code(), unsent.message(), unsent.details().to_vec().into())
        },
        |_| Status::with_metadata(Code::Internal, SECRET, failure("never sent").metadata().clone()),
        |_| {
            static KEPT: Mutex<Vec<Status>> = Mutex::new(Vec::new());
            drop(failure("never sent"));
            let sent = failure("sent");
            KEPT.lock().unwrap().push(sent.clone());
            sent
        },
    ];
    for fail in lookalikes {
        for path in [BUY, WATCH] {
            let line = line_of(start(fail).call(path).await);
            assert!(!line.contains("never sent"), "{line}");
        }
    }
}

#[tokio::test]
async fn an_error_that_an_inner_layer_recovered_from_is_neither_logged_nor_restored() {
    let recover = async |mut response: axum::response::Response| {
        response.headers_mut().remove("grpc-status-details-bin");
        Status::not_found("try the archive").add_header(response.headers_mut()).unwrap();
        response
    };
    let router = Routes::new(Shop::new(|_| failure("recovered from"))).into_axum_router();
    let server = start_router(router.layer(map_response(recover)).layer(FailureLayer::new())).await;
    let status = server.call(BUY).await;
    assert_eq!((status.code(), status.message()), (Code::NotFound, "try the archive"));
    assert_eq!(lines_with("recovered from"), [""; 0]);
}
