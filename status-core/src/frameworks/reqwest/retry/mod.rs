//! `RetryMiddleware`, the retry loop for reqwest-middleware.

mod events;
mod middleware;
mod peek;
mod redirects;
mod run;
mod transport;
mod wakeups;

pub use middleware::RetryMiddleware;
