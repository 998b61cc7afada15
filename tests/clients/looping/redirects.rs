//! A POST is not repeated after a redirect, and keeps its retries if there was no redirect.

use axum::Router;
use axum::response::Redirect;
use axum::routing::post;
use futures_util::future::join_all;
use http::{Extensions, StatusCode, Version};
use reqwest::redirect::Policy;
use reqwest::{Request, Response};
use reqwest_middleware::{ClientBuilder, ClientWithMiddleware, Middleware, Next, Result};
use status_core::Retry;
use status_core::retry::RetryMiddleware;

use super::{client, client_with, quick, runs, unattached_client};
use crate::server::{self, Server, closed_port, serve};

const VERSIONS: [Version; 2] = [Version::HTTP_11, Version::HTTP_2];

fn attached(version: Version) -> ClientBuilder {
    let builder = server::client();
    let builder = if version == Version::HTTP_2 { builder.http2_prior_knowledge() } else { builder };
    RetryMiddleware::new(quick()).attach(builder).unwrap()
}

/// A POST to `/next` is redirected to the same URL. Every other request gets a 429.
async fn busy_server() -> Server {
    let busy = async |_: String| StatusCode::TOO_MANY_REQUESTS;
    serve(Router::new().route("/next", post(async || Redirect::to("/next")).get(busy)).fallback(busy)).await
}

async fn post_order(client: &ClientWithMiddleware, server: &Server, path: &str) -> Version {
    let response = client.post(format!("{}{path}", server.url)).body("order").send().await.unwrap();
    assert_eq!(response.status(), 429);
    response.version()
}

#[tokio::test]
async fn a_post_whose_redirect_failed_runs_once() {
    let (_socket, closed) = closed_port();
    let busy = busy_server().await;
    for client in [client(), attached(Version::HTTP_2).build(), unattached_client()] {
        for status in [301, 302, 303].map(|status| StatusCode::from_u16(status).unwrap()) {
            for target in [closed.clone(), busy.url.clone()] {
                let server =
                    serve(Router::new().fallback(async move || (status, [("location", target)]))).await;
                assert_eq!(runs(&client, &server, "/").await, [1, 3, 3], "{status}");
                _ = client.post(&server.url).body("order").send().await;
                assert_eq!(server.runs(), 1, "{status}");
            }
        }
    }
}

#[tokio::test]
async fn a_post_that_was_only_forwarded_keeps_its_retries() {
    let (_socket, closed) = closed_port();
    let busy = busy_server().await;
    for status in [StatusCode::TEMPORARY_REDIRECT, StatusCode::PERMANENT_REDIRECT] {
        // `/next` answers the forwarded POST with a 303.
        for (target, posts) in [(closed.clone(), 3), (busy.url.clone(), 3), (format!("{}/next", busy.url), 1)]
        {
            let server = serve(Router::new().fallback(async move || (status, [("location", target)]))).await;
            assert_eq!(runs(&client(), &server, "/").await, [posts, 3, 3], "{status}");
            assert_eq!(runs(&unattached_client(), &server, "/").await, [1, 3, 3], "{status}");
        }
    }
}

#[tokio::test]
async fn a_post_that_is_redirected_to_its_own_url_runs_once() {
    let server = busy_server().await;
    let clients = VERSIONS.map(|version| (attached(version).build(), version));
    for (client, version) in clients.into_iter().chain([(unattached_client(), Version::HTTP_11)]) {
        assert_eq!((post_order(&client, &server, "/next").await, server.runs()), (version, 1));
    }
}

/// The body of a test runs in the runtime's `block_on`, as `main` does.
#[tokio::test(flavor = "multi_thread")]
async fn each_of_200_posts_in_one_task_knows_its_own_redirects() {
    let (redirecting, busy) = (busy_server().await, busy_server().await);
    for version in VERSIONS {
        let client = attached(version).build();
        for _ in 0..5 {
            join_all((0..200).map(|_| post_order(&client, &busy, "/"))).await;
            assert_eq!(busy.runs(), 600);
        }
        let targets = [(&redirecting, "/next"), (&busy, "/")].into_iter().cycle().take(200);
        join_all(targets.map(|(server, path)| post_order(&client, server, path))).await;
        assert_eq!([redirecting.runs(), busy.runs()], [100, 300]);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_post_in_its_own_task_is_never_taken_for_redirected() {
    let server = busy_server().await;
    for new_client in [client, unattached_client] {
        let shared = new_client();
        let posts = (0..100).map(|turn| {
            let client = if turn % 2 == 0 { shared.clone() } else { new_client() };
            tokio::spawn(client.post(&server.url).body("x".repeat(turn * 1000)).send())
        });
        for response in join_all(posts).await {
            assert_eq!(response.unwrap().unwrap().status(), 429);
        }
        assert_eq!(server.runs(), 300);
    }
}

/// Yields, changes the URL, and makes a redirected request of its own, as a middleware that signs in might.
struct SignsIn(ClientWithMiddleware, Server);

#[async_trait::async_trait]
impl Middleware for SignsIn {
    async fn handle(
        &self,
        mut request: Request,
        extensions: &mut Extensions,
        next: Next<'_>,
    ) -> Result<Response> {
        tokio::task::yield_now().await;
        post_order(&self.0, &self.1, "/next").await;
        request.url_mut().set_query(Some("token=1"));
        next.run(request, extensions).await
    }
}

#[tokio::test]
async fn a_later_middleware_is_not_taken_for_a_redirect() {
    let server = busy_server().await;
    for version in VERSIONS {
        let client = attached(version).with(SignsIn(client(), busy_server().await)).build();
        for (path, expected) in [("/", 3), ("/next", 1)] {
            post_order(&client, &server, path).await;
            assert_eq!(server.runs(), expected, "{path}");
        }
    }
}

#[tokio::test]
async fn the_callers_redirect_policy_decides() {
    let server = busy_server().await;
    let url = format!("{}/next", server.url);
    let outcome = async |policy| {
        let client = RetryMiddleware::new(quick()).attach_with_redirects(server::client(), policy).unwrap();
        let response = client.build().post(&url).send().await;
        (
            response.map(|response| response.status().as_u16()).map_err(|error| error.is_redirect()),
            server.runs(),
        )
    };
    assert_eq!(outcome(Policy::none()).await, (Ok(303), 1));
    assert_eq!(outcome(Policy::limited(0)).await, (Err(true), 1));
    assert_eq!(outcome(Policy::custom(|redirect| redirect.follow())).await, (Ok(429), 1));
}

#[tokio::test]
async fn a_redirect_loop_ends_as_it_does_in_reqwest() {
    let server = serve(Router::new().fallback(async || Redirect::to("/"))).await;
    assert!(client().get(&server.url).send().await.unwrap_err().is_redirect());
    assert_eq!(server.runs(), 11);
}

#[tokio::test]
async fn no_advice_repeats_a_post_after_a_redirect() {
    let (_socket, closed) = closed_port();
    let server = serve(Router::new().fallback(async move || Redirect::to(&closed))).await;
    let client = client_with(RetryMiddleware::new(quick()).with_error_advice(|_| Some(Retry::Always)));
    assert_eq!(runs(&client, &server, "/").await, [1, 3, 3]);
}
