//! Header names, as enums that know in which direction each is sent.
//!
//! They cover IANA's permanent and provisional fields, and the common unregistered ones. A registry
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

/// A name for a header of a response: a string, or any header enum but `RequestHeader`.
#[diagnostic::on_unimplemented(message = "`{Self}` is not the name of a response header")]
pub trait ResponseHeaderName {
    /// The name, in any case.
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

/// A name that a header enum does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownHeader {
    name: String,
    target: &'static str,
}

#[doc(hidden)]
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
