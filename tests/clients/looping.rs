//! `RetryMiddleware` against real servers, counting how often each is asked.

use std::future::pending;
use std::time::Duration;

use axum::Router;
use axum::extract::Path;
use axum::routing::{any, post};
use http::StatusCode;
use reqwest_middleware::{ClientBuilder, ClientWithMiddleware};
use status_core::prelude::*;
use status_core::retry::{RetryMiddleware, RetryPolicy};
use status_core::{HttpError, Retry};
use tower_http::timeout::TimeoutLayer;

use crate::server::{self, Server, closed_port, scripted, serve};

const SOON: Duration = Duration::from_millis(200);

fn quick() -> RetryPolicy {
    let at_once =
        RetryPolicy::new().with_initial_delay(Duration::ZERO).with_jitter(Duration::ZERO..=Duration::ZERO);
    at_once.with_max_attempts(3)
}

fn client_with(retries: RetryMiddleware) -> ClientWithMiddleware {
    ClientBuilder::new(server::client().build().unwrap()).with(retries).build()
}

fn client() -> ClientWithMiddleware {
    client_with(RetryMiddleware::new(quick()))
}

/// How often a POST, a POST with a key and a GET are sent.
async fn runs(client: &ClientWithMiddleware, server: &Server, path: &str) -> [usize; 3] {
    let url = format!("{}{path}", server.url);
    _ = client.post(&url).send().await;
    let plain = server.runs();
    _ = client.post(&url).header("Idempotency-Key", "1").send().await;
    let keyed = server.runs();
    _ = client.get(&url).send().await;
    [plain, keyed, server.runs()]
}

#[tokio::test]
async fn a_request_is_repeated_only_where_the_response_makes_it_safe() {
    let status = |Path(status): Path<u16>| StatusCode::from_u16(status).unwrap();
    let server = serve(
        Router::new()
            .route("/{status}", any(async move |path| status(path)))
            .route("/{status}/later", any(async move |path| (status(path), [("retry-after", "0")])))
            .route(
                "/{status}/{code}",
                any(async |Path((status, code)): Path<(u16, String)>| {
                    (StatusCode::from_u16(status).unwrap(), format!(r#"{{"error":{{"code":"{code}"}}}}"#))
                }),
            ),
    )
    .await;
    let cases = [
        (&["/200", "/304", "/404", "/403", "/413", "/429/insufficient_quota"][..], [1, 1, 1]),
        (&["/408", "/500", "/503", "/502/later"], [1, 3, 3]),
        (&["/429", "/503/later", "/413/later", "/403/later", "/400/Throttling"], [3, 3, 3]),
    ];
    for (paths, expected) in cases {
        for path in paths {
            assert_eq!(runs(&client(), &server, path).await, expected, "{path}");
        }
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_post_is_never_taken_for_redirected_when_it_was_not() {
    let server = serve(Router::new().fallback(async |_: String| StatusCode::TOO_MANY_REQUESTS)).await;
    let shared = client();
    let posts = (0..100).map(|turn| {
        let client = if turn % 2 == 0 { shared.clone() } else { client() };
        tokio::spawn(client.post(&server.url).body("x".repeat(turn * 1000)).send())
    });
    for post in posts.collect::<Vec<_>>() {
        assert_eq!(post.await.unwrap().unwrap().status(), 429);
    }
    assert_eq!(server.runs(), 300);
}

#[tokio::test]
async fn a_post_that_a_timeout_layer_cut_short_runs_once() {
    for status in [StatusCode::REQUEST_TIMEOUT, StatusCode::SERVICE_UNAVAILABLE] {
        let timeout = TimeoutLayer::with_status_code(status, Duration::from_millis(10));
        let server = serve(Router::new().route("/pay", any(pending::<()>)).layer(timeout)).await;
        assert_eq!(runs(&client(), &server, "/pay").await, [1, 3, 3]);
    }
}

#[tokio::test]
async fn a_timeout_or_a_broken_connection_is_repeated_only_if_idempotent() {
    let impatient = server::client().timeout(SOON).build().unwrap();
    let impatient = ClientBuilder::new(impatient).with(RetryMiddleware::new(quick())).build();
    assert_eq!(runs(&impatient, &scripted("", false).await, "/").await, [1, 3, 3]);
    assert_eq!(runs(&client(), &scripted("", true).await, "/").await, [1, 3, 3]);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_post_that_could_not_connect_is_sent_once_the_server_is_up() {
    for host in ["127.0.0.1", "localhost"] {
        let (socket, url) = closed_port();
        tokio::spawn(async move {
            tokio::time::sleep(SOON).await;
            let echo = Router::new().route("/", post(async |body: String| body));
            axum::serve(socket.listen(1).unwrap(), echo).await
        });
        let patient = quick().with_initial_delay(SOON / 20).with_multiplier(1.0).with_max_attempts(1000);
        let request = client_with(RetryMiddleware::new(patient)).post(url.replace("127.0.0.1", host));
        assert_eq!(request.body("order").send().await.unwrap().text().await.unwrap(), "order");
    }
}

#[tokio::test]
async fn a_post_whose_redirect_failed_runs_once() {
    let (_socket, closed) = closed_port();
    let busy = serve(Router::new().fallback(async || StatusCode::TOO_MANY_REQUESTS)).await;
    for status in [301, 302, 303, 307, 308].map(|status| StatusCode::from_u16(status).unwrap()) {
        for target in [closed.clone(), busy.url.clone()] {
            let server = serve(Router::new().fallback(async move || (status, [("location", target)]))).await;
            assert_eq!(runs(&client(), &server, "/").await, [1, 3, 3], "{status}");
            _ = client().post(&server.url).body("order").send().await;
            assert_eq!(server.runs(), 1, "{status}");
        }
    }

    let to_itself =
        post(async || axum::response::Redirect::to("/next")).get(async || StatusCode::TOO_MANY_REQUESTS);
    let server = serve(Router::new().route("/next", to_itself)).await;
    assert_eq!(client().post(format!("{}/next", server.url)).send().await.unwrap().status(), 429);
    assert_eq!(server.runs(), 1);
}

#[tokio::test]
async fn a_body_that_cannot_be_cloned_is_sent_once() {
    let server =
        serve(Router::new().fallback(async |body: String| (StatusCode::TOO_MANY_REQUESTS, body))).await;
    let stream = reqwest::Body::wrap(http_body_util::Full::new(bytes::Bytes::from("order")));
    let response = client().put(&server.url).body(stream).send().await.unwrap();
    assert_eq!((response.text().await.unwrap(), server.runs()), ("order".into(), 1));
}

#[tokio::test]
async fn the_last_response_is_whole() {
    for (status, length) in [(StatusCode::GONE, 5), (StatusCode::GONE, 3 << 20), (StatusCode::BAD_GATEWAY, 5)]
    {
        let answer = async move || (status, [("x-kept", "yes")], "x".repeat(length));
        let url = serve(Router::new().fallback(answer)).await.url + "/a?b";
        let response = client().get(&url).send().await.unwrap();
        assert_eq!((response.status(), response.url().as_str()), (status, &*url));
        assert_eq!(
            (response.content_length(), response.remote_addr().is_some()),
            (Some(length as u64), true)
        );
        assert_eq!(response.headers()["x-kept"], "yes");
        assert_eq!(response.text().await.unwrap().len(), length);
    }
}

#[tokio::test]
async fn a_body_that_stalls_or_breaks_off_does_not_hold_back_its_response() {
    let half = "HTTP/1.1 404 Not Found\r\nContent-Length: 90\r\n\r\nhalf";
    let mut stalled = client().get(scripted(half, false).await.url).send().await.unwrap();
    assert_eq!(stalled.chunk().await.unwrap().unwrap(), "half");

    let broken = client().get(scripted(half, true).await.url).send().await.unwrap();
    let remote = broken.error_for_problem::<HttpError>().await.unwrap_err();
    assert_eq!((remote.body(), remote.is_body_cut()), (&b"half"[..], true));
}

#[tokio::test]
async fn the_budget_ends_the_waiting_and_an_attempt_that_hangs() {
    let later = async || (StatusCode::TOO_MANY_REQUESTS, [("retry-after", "50")], "later");
    let server = serve(Router::new().fallback(later)).await;
    let client = client_with(RetryMiddleware::new(quick()).with_budget(Duration::from_secs(40)));
    assert_eq!(client.get(&server.url).send().await.unwrap().text().await.unwrap(), "later");
    assert_eq!(server.runs(), 1);

    let client = client_with(RetryMiddleware::new(quick()).with_budget(SOON));
    let error = client.get(scripted("", false).await.url).send().await.unwrap_err();
    assert_eq!(error.to_string(), "no response within the time budget of 200ms");
    assert_eq!(HttpError::from(error).status(), 504);
}

#[tokio::test]
async fn declared_errors_and_the_caller_have_their_say() {
    status_core::define_custom_errors! { #[retry = "always"] 503 => Draining }
    let server = serve(Router::new().fallback(async || Draining::new())).await;
    let retries = RetryMiddleware::new(quick());
    assert_eq!(runs(&client_with(retries.clone()), &server, "/").await, [1, 3, 3]);

    let retries = retries.with_errors::<Draining>();
    assert_eq!(runs(&client_with(retries.clone()), &server, "/").await, [3, 3, 3]);

    let retries = retries.with_advice(|remote| (remote.status() == 503).then_some(Retry::Never));
    assert_eq!(runs(&client_with(retries), &server, "/").await, [1, 1, 1]);
}
