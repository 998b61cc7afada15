//! Serves the errors of one registry over REST and gRPC, on one port, and calls both.
//!
//! Run it with `cargo run -p status-framework-tests --example one_port`.

mod proto;

use axum::extract::Path;
use axum::routing::get;
use axum::{Json, Router};
use status_core::RemoteError;
use status_core::errors::InternalServerError;
use status_core::frameworks::tonic::FailureLayer;
use status_core::middleware::ProblemLayer;
use status_core::prelude::*;
use tokio::net::TcpListener;
use tonic::service::Routes;
use tonic::transport::Endpoint;
use tonic::{Request, Response};
use tower::BoxError;

use self::errors::{PriceError, ProductNotFound};

// The path starts at the manifest that lists this example, which is tests/frameworks/Cargo.toml.
status_core::status_registry!("../../examples/one_port/errors.toml");

/// Returns a price in cents. This function knows nothing of either protocol.
fn price(sku: &str) -> Result<u32, PriceError> {
    match sku {
        "tea" => Ok(450),
        "kettle" => Err(InternalServerError::new().with_source("the price table is locked"))?,
        _ => Err(ProductNotFound::new(sku))?,
    }
}

async fn rest_price(Path(sku): Path<String>) -> Result<Json<u32>, PriceError> {
    Ok(Json(price(&sku)?))
}

fn grpc_price(request: Request<String>) -> Result<Response<u32>, tonic::Status> {
    Ok(Response::new(price(request.get_ref())?))
}

fn router() -> Router {
    // tonic's fallback would answer an unknown REST path with `200 OK` and a gRPC status.
    let grpc = Routes::new(proto::ShopServer(grpc_price)).into_axum_router().reset_fallback();
    Router::new()
        .route("/prices/{sku}", get(rest_price))
        .merge(grpc)
        .layer(FailureLayer::new())
        .layer(ProblemLayer::new())
}

/// Starts the server on a free port, and returns its URL.
async fn start() -> Result<String, BoxError> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let url = format!("http://{}", listener.local_addr()?);
    tokio::spawn(axum::serve(listener, router()).into_future());
    Ok(url)
}

/// Asks for a price over REST and over gRPC. Both clients get the same error type.
async fn ask_both(url: &str, sku: &str) -> Result<[Result<u32, RemoteError<PriceError>>; 2], BoxError> {
    let response =
        reqwest::Client::builder().no_proxy().build()?.get(format!("{url}/prices/{sku}")).send().await?;
    let rest = match response.error_for_problem().await {
        Ok(response) => Ok(response.json().await?),
        Err(error) => Err(error),
    };
    let channel = Endpoint::from_shared(url.to_owned())?.connect().await?;
    Ok([rest, proto::call_price(channel, sku).await.map_err(RemoteError::from)])
}

#[tokio::main]
async fn main() -> Result<(), BoxError> {
    tracing_subscriber::fmt().init();
    let url = start().await?;
    for sku in ["tea", "samovar", "kettle"] {
        for (protocol, answer) in ["REST", "gRPC"].into_iter().zip(ask_both(&url, sku).await?) {
            match answer {
                Ok(cents) => println!("{protocol} {sku}: {cents} cents"),
                Err(error) => println!("{protocol} {sku}: {error}"),
            }
        }
    }
    Ok(())
}

#[tokio::test]
async fn both_protocols_give_the_same_answers() -> Result<(), BoxError> {
    let url = start().await?;
    for answer in ask_both(&url, "tea").await? {
        assert_eq!(answer?, 450);
    }
    for answer in ask_both(&url, "samovar").await? {
        let error = answer.unwrap_err();
        assert!(
            matches!(error.error(), Some(PriceError::ProductNotFound(product)) if product.sku == "samovar")
        );
    }
    for answer in ask_both(&url, "kettle").await? {
        let error = answer.unwrap_err();
        assert!(matches!(error.error(), Some(PriceError::InternalServerError(_))));
        assert!(error.error_id().is_some() && !format!("{error:?}").contains("locked"));
    }

    let client = reqwest::Client::builder().no_proxy().build()?;
    assert_eq!(client.get(format!("{url}/no-such-path")).send().await?.status(), 404);
    Ok(())
}
