//! Describes errors to utoipa 6.

use alloc::collections::BTreeMap;
use alloc::string::String;

pub use utoipa::IntoResponses;
use utoipa::openapi::{RefOr, Response};

use crate::openapi::Descriptions;

pub type Responses = BTreeMap<String, RefOr<Response>>;

/// Returns one response for each status of a type.
pub fn responses(describe: fn(&mut Descriptions)) -> Responses {
    super::utoipa_responses::responses(describe)
}

#[doc(hidden)]
#[macro_export]
macro_rules! __utoipa {
    (errors $([$($generics:tt)*] ($ty:ty) [$($bounds:tt)*])*) => {$(
        impl<$($generics)*> $crate::frameworks::utoipa::IntoResponses for $ty where $($bounds)* {
            #[inline]
            fn responses() -> $crate::frameworks::utoipa::Responses {
                $crate::frameworks::utoipa::responses(<Self as $crate::__private::Sendable>::__describe)
            }
        }
    )*};
}
