//! An `http::Response` as a `RemoteError`.
