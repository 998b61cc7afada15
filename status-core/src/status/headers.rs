//! Enums of header names: all headers, request headers and response headers.
//!
//! The enums cover IANA's permanent and provisional fields, and the common unregistered ones. A registry
//! file's `[[header]]` entries give a module like this one in your own crate.
//!
//! ```
//! use status_core::headers::{Header, RequestHeader, ResponseHeader};
//!
//! assert_eq!(ResponseHeader::RetryAfter.as_str(), "Retry-After");
//! assert_eq!("x-request-id".parse(), Ok(RequestHeader::XRequestId));
//! assert!(RequestHeader::try_from(Header::RetryAfter).is_err());
//! ```

use alloc::string::String;
use core::fmt;

mod generated {
    status_macros::builtin_items!(@crate headers);
}

pub use generated::headers::{Header, RequestHeader, ResponseHeader};

/// The name of a response header: a string, a `HeaderName`, or any header enum except `RequestHeader`.
///
/// ```
/// use status_core::headers::{ResponseHeader, ResponseHeaderName};
///
/// assert_eq!(ResponseHeader::RetryAfter.header_name(), "Retry-After");
/// ```
#[diagnostic::on_unimplemented(message = "`{Self}` is not the name of a response header")]
pub trait ResponseHeaderName {
    /// Returns the name as a string, in any letter case.
    fn header_name(&self) -> &str;
}

impl ResponseHeaderName for str {
    fn header_name(&self) -> &str {
        self
    }
}

impl ResponseHeaderName for String {
    fn header_name(&self) -> &str {
        self
    }
}

impl<T: ResponseHeaderName + ?Sized> ResponseHeaderName for &T {
    fn header_name(&self) -> &str {
        T::header_name(self)
    }
}

/// The error for a header name that is not a variant of the requested enum.
///
/// ```
/// let error = "x-unheard-of".parse::<status_core::headers::Header>().unwrap_err();
/// assert_eq!(error.to_string(), r#""x-unheard-of" is not a known `Header`"#);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownHeader {
    name: String,
    target: &'static str,
}

/// Returns the header in `all` that has this name, in any case.
pub fn find_header<H: AsRef<str> + Copy>(
    all: &[H],
    name: &str,
    target: &'static str,
) -> Result<H, UnknownHeader> {
    let found = all.iter().find(|header| header.as_ref().eq_ignore_ascii_case(name));
    found.copied().ok_or_else(|| UnknownHeader { name: name.into(), target })
}

impl fmt::Display for UnknownHeader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} is not a known `{}`", self.name, self.target)
    }
}

impl core::error::Error for UnknownHeader {}
