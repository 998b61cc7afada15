//! Advice for an attempt that got no response. It depends on the error's type, and never on its message.

use core::error::Error;
use core::iter;
use std::io;

use hyper_util::client::legacy::connect::HttpConnector;
use hyper_util::client::legacy::connect::proxy::Tunnel;

use super::redirects::Route;
use crate::Retry;
use crate::error::causes::MAX_CAUSES;

/// The error of a proxy's `CONNECT`. hyper-util makes the enum public only as this associated type.
type TunnelError = <Tunnel<HttpConnector> as tower_service::Service<http::Uri>>::Error;

/// Returns whether a request that failed with this error may be sent again.
pub(super) fn advice(error: &reqwest_middleware::Error, route: &Route) -> Retry {
    let error = match error {
        // A later middleware passes its own requests' errors on in the same variant, with `?`.
        reqwest_middleware::Error::Reqwest(error) if route.is_source_of(error) => error,
        _ => return Retry::Never,
    };
    if error.is_connect() {
        let is_permanent = causes(error).any(|cause| is_refused_by_tls(cause) || needs_proxy_login(cause));
        if is_permanent { Retry::Never } else { Retry::Always }
    } else if (error.is_timeout() || error.is_request()) && !causes(error).any(is_not_http) {
        Retry::IfIdempotent
    } else {
        Retry::Never
    }
}

fn causes<'a>(error: &'a (dyn Error + 'static)) -> impl Iterator<Item = &'a (dyn Error + 'static)> {
    // The `source` of an `io::Error` skips the error that it wraps.
    let next = |&error: &&'a (dyn Error + 'static)| match error.downcast_ref::<io::Error>() {
        Some(error) => error.get_ref().map(|inner| inner as &dyn Error),
        None => error.source(),
    };
    iter::successors(Some(error), next).take(MAX_CAUSES)
}

/// Returns whether rustls rejected the handshake. rustls reports `InvalidData` for an untrusted certificate, an
/// alert, or a reply that is not TLS. A connection that breaks during the handshake has another `ErrorKind`.
fn is_refused_by_tls(cause: &(dyn Error + 'static)) -> bool {
    cause.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::InvalidData)
}

fn needs_proxy_login(cause: &(dyn Error + 'static)) -> bool {
    matches!(cause.downcast_ref(), Some(TunnelError::ProxyAuthRequired))
}

fn is_not_http(cause: &(dyn Error + 'static)) -> bool {
    cause.downcast_ref().is_some_and(hyper::Error::is_parse)
}
