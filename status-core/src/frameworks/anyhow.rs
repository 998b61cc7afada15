//! anyhow's error as an `HttpError`.
