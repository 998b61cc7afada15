//! `RequestHead`, the request as a `map_errors` hook sees it.

use alloc::collections::BTreeMap;
use alloc::string::String;
use core::fmt;
use std::sync::OnceLock;

use crate::server::SavedRequest;

/// The method, the path and the headers of a request that failed.
///
/// A [`map_errors`](crate::server::Customized::map_errors) hook gets this beside the error. It shows the request as
/// it reached the middleware, so a header that an inner layer adds is missing. Under Rocket, it shows the
/// request after all request fairings.
///
/// ```
/// # use axum::{Router, body::{Body, to_bytes}, http::Request};
/// # use tower::ServiceExt;
/// use status_core::{HttpError, RequestHead, middleware::ProblemLayer, prelude::*};
///
/// fn describe(error: HttpError, request: &RequestHead) -> HttpError {
///     let client = request.header("User-Agent").unwrap_or("nobody");
///     error.with_message(format!("{} {} by {client}", request.method(), request.path()))
/// }
///
/// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), tower::BoxError> {
/// let app = Router::new().layer(ProblemLayer::new().map_errors(describe));
/// let request = Request::get("/users?page=2").header("user-agent", "curl").body(Body::empty())?;
/// let body = to_bytes(app.oneshot(request).await?.into_body(), 1024).await?;
/// assert_eq!(body, r#"{"title":"Not Found","status":404,"detail":"GET /users by curl"}"#);
/// # Ok(()) }
/// ```
pub struct RequestHead {
    pub(crate) saved: SavedRequest,
    headers: SavedHeaders,
    /// The headers by their names in lower case. Most requests succeed, so the map is built on first use.
    by_name: OnceLock<BTreeMap<String, String>>,
}

impl RequestHead {
    pub(crate) fn new(saved: SavedRequest, headers: SavedHeaders) -> Self {
        RequestHead { saved, headers, by_name: OnceLock::new() }
    }

    /// Returns the method, such as `GET`.
    pub fn method(&self) -> &str {
        self.saved.method()
    }

    /// Returns the path without the query. Percent-encoding is not decoded.
    pub fn path(&self) -> &str {
        self.saved.path()
    }

    /// Returns the value of the header `name`, which may be in any case.
    ///
    /// Several lines with one name are joined by `, `, and those of `Cookie` by `; `. A line that is not
    /// UTF-8 is ignored. [`RequestHead`] has an example.
    pub fn header(&self, name: impl AsRef<str>) -> Option<&str> {
        let by_name = self.by_name.get_or_init(|| self.headers.by_name());
        by_name.get(&name.as_ref().to_ascii_lowercase()).map(String::as_str)
    }

    pub(crate) fn is_head(&self) -> bool {
        self.saved.is_head
    }
}

/// Leaves out the headers, which may hold cookies and keys.
impl fmt::Debug for RequestHead {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = f.debug_struct("RequestHead");
        shown.field("method", &self.method()).field("path", &self.path()).finish_non_exhaustive()
    }
}

/// The request's headers that the hooks and the alternative envelopes may read.
#[derive(Default)]
pub(crate) struct SavedHeaders {
    /// One `name:value` line for each header, so that a request needs one buffer for all of them.
    lines: String,
}

impl SavedHeaders {
    pub(super) fn push(&mut self, name: &str, value: &[u8]) {
        const USUAL_BYTES: usize = 1024;
        if let Some(value) = core::str::from_utf8(value).ok().filter(|value| !value.contains('\n')) {
            self.lines.reserve(USUAL_BYTES.saturating_sub(self.lines.len()));
            self.lines.extend([name, ":", value, "\n"]);
        }
    }

    fn by_name(&self) -> BTreeMap<String, String> {
        let mut by_name = BTreeMap::<String, String>::new();
        for (name, value) in self.lines.lines().filter_map(|line| line.split_once(':')) {
            let separator = if name.eq_ignore_ascii_case("cookie") { "; " } else { ", " };
            by_name
                .entry(name.to_ascii_lowercase())
                .and_modify(|joined| joined.extend([separator, value]))
                .or_insert_with(|| value.into());
        }
        by_name
    }
}
