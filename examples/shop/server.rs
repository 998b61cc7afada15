//! The shop's API, on axum.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use axum::extract::{Path, Request, State};
use axum::http::StatusCode;
use axum::routing::{get, post};
use axum::{Json, Router};
use status_core::frameworks::OrProblem;
use status_core::middleware::{ProblemLayer, guard, success_status};
use status_core::prelude::*;
use status_core::{HttpError, Issue, Success};
use tower::ServiceBuilder;
use tower_http::compression::CompressionLayer;
use tower_http::cors::CorsLayer;
use tower_http::limit::RequestBodyLimitLayer;
use tower_http::request_id::{MakeRequestUuid, PropagateRequestIdLayer, SetRequestIdLayer};
use tower_http::timeout::TimeoutLayer;
use tower_http::trace::TraceLayer;
use utoipa::OpenApi;

use crate::errors::*;
use crate::{Order, Product, Receipt};

const TIME_BETWEEN_SALES: Duration = Duration::from_secs(1);
const TIME_FOR_A_REQUEST: Duration = Duration::from_secs(10);
const MAX_BODY_BYTES: usize = 64 << 10;

struct Shop {
    products: Vec<Product>,
    balance: u64,
    last_sale: Option<Instant>,
}

type Shared = Arc<Mutex<Shop>>;

#[derive(OpenApi)]
#[openapi(info(title = "Shop"), paths(product, checkout))]
struct Api;

/// Creates a shop with a few products.
pub fn router() -> Router {
    let products = [("tea", 400, 3), ("samovar", 90_000, 1), ("lighter", 150, 40), ("gift-card", 1000, 99)];
    let products = products.map(|(sku, price, stock)| Product { sku: sku.into(), price, stock }).into();
    let orders = post(checkout).route_layer(success_status(Success::Created));
    // The first layer is the outermost. So the response to a panic or a timeout gets CORS headers and the request id.
    let layers = ServiceBuilder::new()
        .layer(SetRequestIdLayer::x_request_id(MakeRequestUuid))
        .layer(PropagateRequestIdLayer::x_request_id())
        // `ProblemLayer` logs each 5xx, so `TraceLayer` does not have to.
        .layer(TraceLayer::new_for_http().on_failure(()))
        .layer(CorsLayer::permissive())
        .layer(CompressionLayer::new())
        .layer(ProblemLayer::new())
        .layer(RequestBodyLimitLayer::new(MAX_BODY_BYTES))
        .layer(TimeoutLayer::with_status_code(StatusCode::GATEWAY_TIMEOUT, TIME_FOR_A_REQUEST));
    Router::new()
        .route("/products/{sku}", get(product))
        .route("/orders", orders.route_layer(guard(signed_in)))
        .route("/openapi.json", get(async || Json(Api::openapi())))
        .layer(layers)
        .with_state(Arc::new(Mutex::new(Shop { products, balance: 5000, last_sale: None })))
}

fn signed_in(request: &Request) -> Result<(), Unauthorized> {
    request.headers().get("authorization").or_error(Unauthorized::new()).map(drop)
}

fn lock(shop: &Shared) -> MutexGuard<'_, Shop> {
    shop.lock().unwrap_or_else(PoisonError::into_inner)
}

#[utoipa::path(
    get,
    path = "/products/{sku}",
    params(("sku" = String, Path)),
    responses((status = 200, description = "The product", body = Product), ProductNotFound, HttpError)
)]
async fn product(
    State(shop): State<Shared>,
    OrProblem(Path(sku)): OrProblem<Path<String>>,
) -> Result<Json<Product>, ProductNotFound> {
    Ok(Json(lock(&shop).find(&sku)?.clone()))
}

#[utoipa::path(
    post,
    path = "/orders",
    request_body = Order,
    responses((status = 201, description = "The order is paid", body = Receipt), CheckoutError, HttpError)
)]
async fn checkout(
    State(shop): State<Shared>,
    OrProblem(Json(order)): OrProblem<Json<Order>>,
) -> Result<Json<Receipt>, CheckoutError> {
    match (order.sku.as_str(), order.quantity) {
        (_, 0) => {
            Err(UnprocessableContent::new().with_issue(Issue::new("must be positive").at(["quantity"])))?
        }
        (_, 1000..) => Err(EnhanceYourCalm::new())?,
        ("lighter", _) => Err(RegionBlocked::new("lighter", RegionBlockedReason::Customs))?,
        ("gift-card", _) => issue_gift_card().or_else_error(BadGateway::new)?,
        _ => {}
    }
    lock(&shop).sell(&order).map(Json)
}

/// Stands for a service behind the shop that is down. The log gets this text, and the client does not.
fn issue_gift_card() -> io::Result<()> {
    Err(io::Error::new(io::ErrorKind::ConnectionRefused, "cards.internal refused the connection"))
}

impl Shop {
    fn find(&mut self, sku: &str) -> Result<&mut Product, ProductNotFound> {
        self.products.iter_mut().find(|product| product.sku == sku).or_error(ProductNotFound::new(sku))
    }

    fn sell(&mut self, order: &Order) -> Result<Receipt, CheckoutError> {
        let (balance, last_sale) = (self.balance, self.last_sale);
        let product = self.find(&order.sku)?;
        let cost = product.price * u64::from(order.quantity);
        if order.quantity > product.stock {
            Err(OutOfStock::new(&order.sku, product.stock))?;
        }
        if cost > balance {
            Err(OutOfCredit::new(balance, cost).with_ledger("eu-2"))?;
        }
        if let Some(wait) = last_sale.and_then(|sale| TIME_BETWEEN_SALES.checked_sub(sale.elapsed())) {
            Err(TooManyRequests::new().with_retry_after(wait))?;
        }
        product.stock -= order.quantity;
        (self.balance, self.last_sale) = (balance - cost, Some(Instant::now()));
        Ok(Receipt { balance: self.balance })
    }
}
