//! Status codes and header names, and what the registry says about each code.

pub(crate) mod code;
pub(crate) mod header_syntax;
pub mod headers;
pub(crate) mod info;
pub mod lookup;
mod loose;
pub(crate) mod text;

pub use code::{Class, Code};
pub use info::{Frequency, HeaderRule, Redirect, Retry, State, StatusInfo};
pub use loose::{AnyNonErrorStatus, Code1xx, Code2xx, Code3xx, Code4xx, Code5xx, ErrorCode};
pub use text::InvalidCode;
