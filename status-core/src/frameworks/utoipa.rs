//! Errors as utoipa's responses.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::Value;
pub use utoipa::IntoResponses;
use utoipa::openapi::{RefOr, Response};

use crate::{HttpError, openapi};

#[doc(hidden)]
pub type Responses = BTreeMap<String, RefOr<Response>>;

/// An error struct or a set, which has a description for each of its errors.
#[doc(hidden)]
#[diagnostic::on_unimplemented(message = "`{Self}` is not an error struct or a set")]
pub trait Described {
    fn describe(descriptions: &mut Vec<&'static str>);
}

#[doc(hidden)]
pub fn responses(describe: fn(&mut Vec<&'static str>)) -> Responses {
    let mut descriptions = Vec::new();
    describe(&mut descriptions);
    let parse = |json: &&str| serde_json::from_str(json).expect("the macros write valid JSON");
    let responses = openapi::responses(&descriptions.iter().map(parse).collect::<Vec<Value>>());
    serde_json::from_value(responses.into()).expect("the schemas have only keywords that utoipa knows")
}

impl Described for HttpError {
    fn describe(descriptions: &mut Vec<&'static str>) {
        descriptions.push(status_macros::builtin_items!(@crate any_error));
    }
}

/// It may have any status, so it is the `default` response.
impl IntoResponses for HttpError {
    fn responses() -> Responses {
        responses(Self::describe)
    }
}

#[doc(hidden)]
#[macro_export]
macro_rules! __utoipa {
    ($name:ident [$($description:literal)?] [$($member:ty),*]) => {
        impl $crate::frameworks::utoipa::Described for $name {
            #[inline]
            fn describe(descriptions: &mut $crate::__private::Vec<&'static str>) {
                $(descriptions.push($description);)?
                $(<$member as $crate::frameworks::utoipa::Described>::describe(descriptions);)*
            }
        }

        impl $crate::frameworks::utoipa::IntoResponses for $name {
            #[inline]
            fn responses() -> $crate::frameworks::utoipa::Responses {
                $crate::frameworks::utoipa::responses(<Self as $crate::frameworks::utoipa::Described>::describe)
            }
        }
    };
}
