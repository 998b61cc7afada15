//! The impls that are the same for the types of `http` 1, and for those of actix-web, which uses `http` 0.2.

/// Writes the conversions for the `StatusCode` and `HeaderName` that are in scope. `$extensions` is the type of a
/// response's extensions.
macro_rules! http_conversions {
    ($extensions:ty) => {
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

        crate::__response_headers! { HeaderName }

        #[cfg(feature = "__serve")]
        impl crate::server::state::Extensions for $extensions {
            fn take<T: Send + Sync + 'static>(&mut self) -> Option<T> {
                self.remove()
            }

            fn put<T: Clone + Send + Sync + 'static>(&mut self, value: T) {
                self.insert(value);
            }
        }

        pub fn header_name(name: &'static str) -> HeaderName {
            HeaderName::from_bytes(name.as_bytes()).expect("a registry has only valid header names")
        }
    };
}

pub(super) use http_conversions;
