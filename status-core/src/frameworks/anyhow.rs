//! anyhow's error as an `HttpError`.

pub use crate::record::chain::display;
