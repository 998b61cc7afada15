//! Layers for tower services, under axum or plain hyper.
//!
//! [`ProblemLayer`] gives a whole service one error format. The functions make small layers for a route.
//!
//! ```
//! use axum::{Router, extract::Request, routing::post};
//! use status_core::Success;
//! use status_core::middleware::{ProblemLayer, guard, success_status};
//!
//! let is_staff = |request: &Request| request.headers().contains_key("x-staff");
//! let app: Router = Router::new()
//!     .route("/users", post(async || "created").layer(success_status(Success::Created)))
//!     .route_layer(guard(is_staff))
//!     .layer(ProblemLayer::new());
//! ```
//!
//! # Setting a header
//!
//! tower-http's `SetResponseHeaderLayer` does that, and our header enums convert into its names.
//! `appending` adds a value, where `overriding` replaces those that are there.
//!
//! ```
//! use axum::{Router, http::HeaderValue};
//! use status_core::headers::ResponseHeader;
//! use tower_http::set_header::SetResponseHeaderLayer;
//!
//! let no_store = HeaderValue::from_static("no-store");
//! let app: Router = Router::new()
//!     .layer(SetResponseHeaderLayer::overriding(ResponseHeader::CacheControl.into(), no_store));
//! ```

pub use crate::frameworks::tower::*;
