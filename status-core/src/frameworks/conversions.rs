//! Converts codes and header names to and from the types of `http` 1, and of the `http` 0.2 that actix-web uses.

/// Writes the conversions for the `StatusCode` and `HeaderName` that are in scope.
macro_rules! http_conversions {
    () => {
        // Both types hold exactly 100 to 999, so neither conversion ever uses its fallback.
        impl From<crate::Code> for StatusCode {
            fn from(code: crate::Code) -> Self {
                StatusCode::from_u16(code.as_u16()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
            }
        }

        impl From<StatusCode> for crate::Code {
            fn from(status: StatusCode) -> Self {
                Self::new(status.as_u16()).unwrap_or(crate::codes::INTERNAL_SERVER_ERROR)
            }
        }

        impl PartialEq<StatusCode> for crate::Code {
            fn eq(&self, status: &StatusCode) -> bool {
                self.as_u16() == status.as_u16()
            }
        }

        impl crate::headers::ResponseHeaderName for HeaderName {
            fn header_name(&self) -> &str {
                self.as_str()
            }
        }

        #[doc(hidden)]
        pub fn header_name(name: &'static str) -> HeaderName {
            HeaderName::from_bytes(name.as_bytes()).expect("a registry has only valid header names")
        }
    };
}

pub(super) use http_conversions;
