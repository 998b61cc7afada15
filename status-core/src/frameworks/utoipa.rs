//! Describes errors to utoipa 5 and utoipa 6, whose models are read from the same JSON.

use alloc::collections::BTreeMap;
use alloc::string::String;

use serde_core::de::DeserializeOwned;
use serde_json::Value;
#[cfg(feature = "utoipa")]
pub use utoipa as v6;
#[cfg(feature = "utoipa5")]
pub use utoipa5 as v5;

use crate::openapi::{self, Descriptions};

pub type ByStatus<Response> = BTreeMap<String, Response>;

/// The keywords that utoipa's `anyOf` drops. They are copied to each branch. An error's schema is an
/// `anyOf` if its envelope has `body_with_issues`.
const DROPPED_KEYWORDS: [&str; 2] = ["title", "deprecated"];

/// Returns one response for each status of a type, in either version's model.
pub fn responses<Response: DeserializeOwned>(describe: fn(&mut Descriptions)) -> ByStatus<Response> {
    let mut descriptions = openapi::descriptions_of(describe);
    for description in &mut descriptions {
        let schema = &mut description["schema"];
        for keyword in DROPPED_KEYWORDS {
            let Some(value) = schema.get(keyword).cloned() else { continue };
            let branches = schema.get_mut("anyOf").and_then(Value::as_array_mut);
            branches.into_iter().flatten().for_each(|branch| branch[keyword] = value.clone());
        }
    }
    serde_json::from_value(openapi::responses(&descriptions).into())
        .expect("the schemas have only keywords that utoipa knows")
}

#[doc(hidden)]
#[macro_export]
macro_rules! __utoipa {
    (errors $($types:tt)*) => { $crate::__utoipa! { v6 $($types)* } };
    ($version:ident $([$($generics:tt)*] ($ty:ty) [$($bounds:tt)*])*) => {$(
        impl<$($generics)*> $crate::frameworks::utoipa::$version::IntoResponses for $ty where $($bounds)* {
            #[inline]
            fn responses() -> $crate::frameworks::utoipa::ByStatus<
                $crate::frameworks::utoipa::$version::openapi::RefOr<$crate::frameworks::utoipa::$version::openapi::Response>,
            > {
                $crate::frameworks::utoipa::responses(<Self as $crate::__private::Sendable>::__describe)
            }
        }
    )*};
}

#[doc(hidden)]
#[macro_export]
macro_rules! __utoipa5 {
    (errors $($types:tt)*) => { $crate::__utoipa! { v5 $($types)* } };
}
