//! Which `Err` of a tower service is sent as itself.

use std::sync::Arc;

use axum::body::Body;
use http::{Request, Response};
use http_body_util::BodyExt;
use status_core::errors::Unauthorized;
use status_core::middleware::ProblemLayer;
use status_core::prelude::*;
use status_core::{HttpError, Retry, envelopes};
use tower::{BoxError, Layer, ServiceExt, service_fn};

#[derive(Debug, thiserror::Error)]
enum Wrapper {
    #[error(transparent)]
    Upstream(HttpError),
    #[error(transparent)]
    Typed(Unauthorized),
    #[error(transparent)]
    Boxed(BoxError),
}

fn refused() -> Unauthorized {
    Unauthorized::new().with_message("the key k-1 has expired")
}

async fn send(error: fn() -> BoxError) -> (u16, String) {
    let service = service_fn(move |_| async move { Err::<Response<Body>, _>(error()) });
    let response = ProblemLayer::new().layer(service).oneshot(Request::new(())).await.unwrap();
    let status = response.status().as_u16();
    (status, String::from_utf8(response.collect().await.unwrap().to_bytes().into()).unwrap())
}

#[tokio::test]
async fn a_transparent_wrapper_is_not_taken_for_the_error_inside() {
    let wrapped: [fn() -> BoxError; 3] = [
        || Wrapper::Upstream(refused().into()).into(),
        || Wrapper::Typed(refused()).into(),
        || Wrapper::Boxed(refused().into()).into(),
    ];
    for error in wrapped {
        let (status, body) = send(error).await;
        assert!(status == 500 && !body.contains("k-1"), "{body}");
    }
    assert_eq!(HttpError::from(anyhow::Error::from(Wrapper::Typed(refused()))).status(), 500);
}

#[tokio::test]
async fn our_own_error_is_sent_from_a_box_or_an_arc_too() {
    let ours: [fn() -> BoxError; 4] = [
        || refused().into(),
        || HttpError::from(refused()).into(),
        || Box::new(Box::new(refused())),
        || Box::new(Arc::new(HttpError::from(refused()))),
    ];
    for error in ours {
        assert_eq!(send(error).await, (401, refused().problem_json().into()));
    }
}

#[tokio::test]
async fn an_error_in_an_alternative_envelope_keeps_its_retry_advice_and_its_phrase() {
    status_core::define_custom_errors! {
        #![envelope = "matrix"]
        #[retry = "always"]
        420 => EnhanceYourCalm,
    }
    let service = service_fn(async |_| Err::<Response<Body>, _>(EnhanceYourCalm::new()));
    let request = Request::get("/").header("accept", "text/html").body(()).unwrap();
    let layer = ProblemLayer::new().with_alternative(envelopes::HTML);
    let response = layer.layer(service).oneshot(request).await.unwrap();
    assert_eq!(response.headers()["content-type"], "text/html; charset=utf-8");

    let carried = response.extensions().get::<HttpError>().unwrap();
    assert_eq!(carried.retry(), Retry::Always);
    assert_eq!(serde_json::to_value(carried.to_record()).unwrap()["phrase"], "Enhance Your Calm");
}
