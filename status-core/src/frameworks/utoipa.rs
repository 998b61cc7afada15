//! Errors as utoipa's responses.

use alloc::collections::BTreeMap;
use alloc::string::String;

pub use utoipa::IntoResponses;
use utoipa::openapi::{RefOr, Response};

use crate::openapi::Descriptions;

pub type Responses = BTreeMap<String, RefOr<Response>>;

pub fn responses(describe: fn(&mut Descriptions)) -> Responses {
    serde_json::from_value(super::utoipa_responses::for_utoipa(describe))
        .expect("the schemas have only keywords that utoipa knows")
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
