//! Describes errors, status enums and `OrProblem` to aide.

use alloc::vec::Vec;

pub use aide::OperationOutput;
pub use aide::generate::GenContext;
pub use aide::openapi::{Operation, Response};
use serde_json::Value;

use crate::openapi::{self, Descriptions};

/// Responses with their statuses. The `default` response has `None`.
pub type Responses = Vec<(Option<u16>, Response)>;

/// Returns one response for each status of a type.
pub fn responses(describe: fn(&mut Descriptions)) -> Responses {
    let by_status = openapi::responses_of(describe).into_iter();
    by_status.map(|(status, response)| (status.parse().ok(), to_model(response))).collect()
}

/// Returns all of a type's errors as one response, for `default_response::<E>()` and `response::<N, E>()`.
pub fn response(describe: fn(&mut Descriptions)) -> Option<Response> {
    let descriptions = openapi::descriptions_of(describe);
    (!descriptions.is_empty()).then(|| to_model(openapi::response(&descriptions)))
}

/// Returns the response of a status enum, for `response::<N, Status>()`.
pub fn empty_response() -> Option<Response> {
    Some(Response { description: "No body".into(), ..Response::default() })
}

fn to_model(response: Value) -> Response {
    serde_json::from_value(response).expect("the response is valid OpenAPI 3.1")
}

/// Documents the same parameters and request body as `T`.
#[cfg(feature = "axum")]
impl<T: aide::OperationInput> aide::OperationInput for super::OrProblem<T> {
    fn operation_input(context: &mut GenContext, operation: &mut Operation) {
        T::operation_input(context, operation);
    }

    /// Keeps the statuses of `T`'s rejections. Their bodies are replaced, because they are sent as errors.
    fn inferred_early_responses(context: &mut GenContext, operation: &mut Operation) -> Responses {
        let mut responses = T::inferred_early_responses(context, operation);
        for (_, rejection) in &mut responses {
            rejection.content = response(Descriptions::add_any_error).unwrap_or_default().content;
        }
        responses
    }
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
    // No response is inferred, as for `http::StatusCode`: the type does not say which status a handler sends.
    (status $name:ident) => {
        impl $crate::frameworks::aide::OperationOutput for $name {
            type Inner = Self;

            #[inline]
            fn operation_response(
                _: &mut $crate::frameworks::aide::GenContext,
                _: &mut $crate::frameworks::aide::Operation,
            ) -> ::core::option::Option<$crate::frameworks::aide::Response> {
                $crate::frameworks::aide::empty_response()
            }
        }
    };
}
