//! Layers for tower services, under axum or plain hyper.
//!
//! [`ProblemLayer`] gives a whole service one error format. Each function of this module creates a small
//! layer for a route.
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
//! Use tower-http's `SetResponseHeaderLayer`. The header enums of this crate convert into its header names.
//! `appending` adds a value, and `overriding` replaces the existing values.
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
