//! Errors as aide's responses.

use alloc::vec::Vec;

pub use aide::OperationOutput;
pub use aide::generate::GenContext;
pub use aide::openapi::{Operation, Response};
use serde_json::Value;

use crate::openapi::{self, Descriptions};

/// The `default` response has no status.
pub type Responses = Vec<(Option<u16>, Response)>;

pub fn responses(describe: fn(&mut Descriptions)) -> Responses {
    let by_status = openapi::responses_of(describe).into_iter();
    by_status.map(|(status, response)| (status.parse().ok(), model(response))).collect()
}

/// All of a type's errors in one response, for `default_response` and for a status that the user names.
pub fn response(describe: fn(&mut Descriptions)) -> Option<Response> {
    openapi::one_response_of(describe).map(model)
}

fn model(response: Value) -> Response {
    serde_json::from_value(response).expect("it is a response of OpenAPI 3.1")
}

#[doc(hidden)]
#[macro_export]
macro_rules! __aide {
    (errors $([$($generics:tt)*] ($ty:ty) [$($bounds:tt)*])*) => {$(
        impl<$($generics)*> $crate::frameworks::aide::OperationOutput for $ty where $($bounds)* {
            type Inner = Self;

            #[inline]
            fn operation_response(
                _: &mut $crate::frameworks::aide::GenContext,
                _: &mut $crate::frameworks::aide::Operation,
            ) -> ::core::option::Option<$crate::frameworks::aide::Response> {
                $crate::frameworks::aide::response(<Self as $crate::__private::Sendable>::__describe)
            }

            #[inline]
            fn inferred_responses(
                _: &mut $crate::frameworks::aide::GenContext,
                _: &mut $crate::frameworks::aide::Operation,
            ) -> $crate::frameworks::aide::Responses {
                $crate::frameworks::aide::responses(<Self as $crate::__private::Sendable>::__describe)
            }
        }
    )*};
    (status $name:ident) => {};
}
