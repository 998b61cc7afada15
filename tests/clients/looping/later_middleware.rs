//! What a later middleware does with its own requests never repeats a POST.

use axum::Router;
use axum::response::Redirect;
use axum::routing::post;
use http::{Extensions, StatusCode};
use reqwest::{Request, Response};
use reqwest_middleware::{ClientBuilder, Middleware, Next, Result};
use status_core::retry::RetryMiddleware;

use super::quick;
use crate::server::{self, closed_port, serve};

fn builders() -> [ClientBuilder; 2] {
    let retries = RetryMiddleware::new(quick());
    [
        ClientBuilder::new(server::client().build().unwrap()).with(retries.clone()),
        retries.attach(server::client()).unwrap(),
    ]
}

/// Reports each response to another service.
struct Audits(String);

#[async_trait::async_trait]
impl Middleware for Audits {
    async fn handle(
        &self,
        request: Request,
        extensions: &mut Extensions,
        next: Next<'_>,
    ) -> Result<Response> {
        let response = next.run(request, extensions).await?;
        server::client().build()?.post(&self.0).send().await?;
        Ok(response)
    }
}

#[tokio::test]
async fn its_failed_connection_is_not_the_requests_own() {
    let ((_socket, closed), server) =
        (closed_port(), serve(Router::new().fallback(async || StatusCode::CREATED)).await);
    for builder in builders() {
        let error = builder.with(Audits(closed.clone())).build().post(&server.url).send().await.unwrap_err();
        assert_eq!((error.is_connect(), server.runs()), (true, 1));
    }
}

struct HasOwnClient;

#[async_trait::async_trait]
impl Middleware for HasOwnClient {
    async fn handle(&self, request: Request, _: &mut Extensions, _: Next<'_>) -> Result<Response> {
        Ok(server::client().build()?.execute(request).await?)
    }
}

#[tokio::test]
async fn a_redirect_in_its_own_client_is_seen_in_the_final_url() {
    let orders = Router::new().route("/orders", post(async || Redirect::to("/next")));
    let server = serve(orders.fallback(async || StatusCode::TOO_MANY_REQUESTS)).await;
    for builder in builders() {
        let response = builder.with(HasOwnClient).build().post(format!("{}/orders", server.url)).send().await;
        assert_eq!((response.unwrap().status().as_u16(), server.runs()), (429, 1));
    }
}
