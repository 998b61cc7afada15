//! Describes errors to salvo-oapi.

pub use salvo_oapi::{Components, EndpointOutRegister, Operation, Responses, ToResponses};

use crate::openapi::{self, Descriptions};

/// Returns one response for each status of a type.
pub fn responses(describe: fn(&mut Descriptions)) -> Responses {
    serde_json::from_value(openapi::responses_of(describe).into())
        .expect("the responses are valid OpenAPI 3.1")
}

#[doc(hidden)]
#[macro_export]
macro_rules! __salvo_oapi {
    (errors $([$($generics:tt)*] ($ty:ty) [$($bounds:tt)*])*) => {$(
        impl<$($generics)*> $crate::frameworks::salvo_oapi::ToResponses for $ty where $($bounds)* {
            #[inline]
            fn to_responses(
                _: &mut $crate::frameworks::salvo_oapi::Components,
            ) -> $crate::frameworks::salvo_oapi::Responses {
                $crate::frameworks::salvo_oapi::responses(<Self as $crate::__private::Sendable>::__describe)
            }
        }

        impl<$($generics)*> $crate::frameworks::salvo_oapi::EndpointOutRegister for $ty where $($bounds)* {
            #[inline]
            fn register(
                components: &mut $crate::frameworks::salvo_oapi::Components,
                operation: &mut $crate::frameworks::salvo_oapi::Operation,
            ) {
                let mut responses = <Self as $crate::frameworks::salvo_oapi::ToResponses>::to_responses(components);
                operation.responses.append(&mut responses);
            }
        }
    )*};
}
