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

mod body;
mod finish;
mod guard;
mod map_body;
mod problem;
mod success;
mod when;

use alloc::boxed::Box;
use core::pin::Pin;

pub use body::Body;
pub use finish::{Finished, OnFinish, OnFinishLayer, on_finish};
pub use guard::{Verdict, async_guard, guard};
pub use map_body::{AsyncMapBody, AsyncMapBodyLayer, MapBody, MapBodyLayer, async_map_body, map_body};
pub use problem::{ProblemLayer, ProblemService};
pub use success::{UnknownContentType, content_type, success_status};
pub use when::{When, WhenLayer, when};

type BoxFuture<T> = Pin<Box<dyn Future<Output = T> + Send>>;
