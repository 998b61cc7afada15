//! `RetryMiddleware` against real servers, counting how often each is asked.

mod events;
mod later_middleware;
mod redirects;

use std::future::pending;
use std::time::Duration;

use axum::Router;
use axum::extract::Path;
use axum::routing::{any, post};
use http::{Extensions, StatusCode};
use reqwest::{Request, Response};
use reqwest_middleware::{ClientBuilder, ClientWithMiddleware, Middleware, Next, Result};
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
    retries.attach(server::client()).unwrap().build()
}

/// Returns a client that does not report its redirects.
fn unattached_client() -> ClientWithMiddleware {
    ClientBuilder::new(server::client().build().unwrap()).with(RetryMiddleware::new(quick())).build()
}

fn client() -> ClientWithMiddleware {
    client_with(RetryMiddleware::new(quick()))
}

/// Returns how often the server gets a POST, a POST with an idempotency key, and a GET.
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
    let impatient = RetryMiddleware::new(quick()).attach(server::client().timeout(SOON)).unwrap().build();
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
async fn a_reply_that_is_not_http_is_not_retried() {
    let server = scripted("SSH-2.0-server\r\n", true).await;
    for client in [client(), unattached_client()] {
        assert_eq!(runs(&client, &server, "/").await, [1, 1, 1]);
    }
}

#[tokio::test]
async fn the_caller_overrules_the_advice_for_an_error() {
    let advising = |advice| client_with(RetryMiddleware::new(quick()).with_error_advice(move |_| advice));
    let (not_http, hangs_up) = (scripted("SSH-2.0-server\r\n", true).await, scripted("", true).await);
    assert_eq!(runs(&advising(Some(Retry::Always)), &not_http, "/").await, [3, 3, 3]);
    assert_eq!(runs(&advising(Some(Retry::IfIdempotent)), &not_http, "/").await, [1, 3, 3]);
    assert_eq!(runs(&advising(Some(Retry::Never)), &hangs_up, "/").await, [1, 1, 1]);
    assert_eq!(runs(&advising(None), &hangs_up, "/").await, [1, 3, 3]);
}

#[tokio::test]
async fn the_error_of_a_later_middleware_is_retried_only_on_the_callers_advice() {
    struct Fails;

    #[async_trait::async_trait]
    impl Middleware for Fails {
        async fn handle(
            &self,
            request: Request,
            extensions: &mut Extensions,
            next: Next<'_>,
        ) -> Result<Response> {
            next.run(request, extensions).await?;
            Err(reqwest_middleware::Error::middleware(std::fmt::Error))
        }
    }

    let server = serve(Router::new()).await;
    for (advice, expected) in [(None, [1, 1, 1]), (Some(Retry::IfIdempotent), [1, 3, 3])] {
        let retries = RetryMiddleware::new(quick()).with_error_advice(move |_| advice);
        let client = retries.attach(server::client()).unwrap().with(Fails).build();
        assert_eq!(runs(&client, &server, "/").await, expected);
    }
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
async fn a_body_that_breaks_off_keeps_the_length_that_reqwest_gives_it() {
    let cases = [
        ("HTTP/1.1 404 Not Found\r\nContent-Length: 90\r\n\r\nhalf", Some(90)),
        ("HTTP/1.1 404 Not Found\r\nTransfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n", None),
    ];
    for (response, length) in cases {
        let url = scripted(response, true).await.url;
        let plain = server::client().build().unwrap().get(&url).send().await.unwrap();
        let mut peeked = client().get(&url).send().await.unwrap();
        assert_eq!([plain.content_length(), peeked.content_length()], [length; 2]);
        assert_eq!(peeked.chunk().await.unwrap().unwrap(), "half");
        assert!(peeked.chunk().await.is_err());
    }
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
