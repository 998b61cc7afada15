//! Every library for OpenAPI 3.1 gets the same responses, and its model keeps all of them.

use aide::OperationOutput;
use serde_json::{Map, Value, json, to_value};
use status_core::__private::Sendable;
use status_core::HttpError;
use status_framework_tests::*;

/// Reports the first place where `kept` differs from `given`.
#[track_caller]
fn assert_same(kept: &Value, given: &Value, place: &str) {
    match (kept, given) {
        // utoipa's `anyOf` has no room for these, so each branch has them.
        (_, Value::Object(members))
            if place.starts_with("utoipa")
                && members.contains_key("anyOf")
                && members.contains_key("title") =>
        {
            let mut moved = members.clone();
            for (key, value) in ["title", "deprecated"].map(|key| (key, moved.remove(key))) {
                for branch in moved["anyOf"].as_array_mut().unwrap() {
                    branch.as_object_mut().unwrap().extend(value.clone().map(|value| (key.into(), value)));
                }
            }
            assert_same(kept, &moved.into(), place);
        }
        (Value::Object(kept), Value::Object(given)) => {
            for key in kept.keys().chain(given.keys().filter(|&key| !kept.contains_key(key))) {
                // aide writes out the default style of a header.
                if !(key == "style" && place.contains("/headers/")) {
                    let absent = json!("(absent)");
                    let [kept, given] = [kept, given].map(|object| object.get(key).unwrap_or(&absent));
                    assert_same(kept, given, &format!("{place}/{key}"));
                }
            }
        }
        (Value::Array(kept), Value::Array(given)) if kept.len() == given.len() => {
            for (index, (kept, given)) in kept.iter().zip(given).enumerate() {
                assert_same(kept, given, &format!("{place}/{index}"));
            }
        }
        (Value::Number(kept), Value::Number(given)) => assert_eq!(kept.as_f64(), given.as_f64(), "{place}"),
        _ => assert_eq!(kept, given, "{place}"),
    }
}

fn assert_kept<E>()
where
    E: Sendable + OperationOutput + utoipa::IntoResponses + utoipa5::IntoResponses + salvo_oapi::ToResponses,
{
    let given = Value::from(status_core::openapi::responses_of(E::__describe));
    assert_ne!(given, json!({}));
    let of_aide =
        aide::generate::in_context(|context| E::inferred_responses(context, &mut Default::default()));
    let of_aide = of_aide.into_iter().map(|(status, response)| {
        (status.map_or("default".into(), |status| status.to_string()), to_value(response).unwrap())
    });
    let models = [
        ("aide", of_aide.collect::<Map<_, _>>().into()),
        ("salvo", to_value(E::to_responses(&mut Default::default())).unwrap()),
        ("utoipa 6", to_value(<E as utoipa::IntoResponses>::responses()).unwrap()),
        ("utoipa 5", to_value(<E as utoipa5::IntoResponses>::responses()).unwrap()),
    ];
    for (library, kept) in models {
        assert_same(&kept, &given, &format!("{library}, {}: ", std::any::type_name::<E>()));
    }
}

#[test]
fn each_kind_of_error_is_described() {
    assert_kept::<UserNotFound>();
    assert_kept::<GetUserError>();
    assert_kept::<ChargeError>();
    assert_kept::<AppError>();
    assert_kept::<Generic<u8, 1>>();
    assert_kept::<TooLong>();
    assert_kept::<DiskFull>();
    assert_kept::<HttpError>();
}

macro_rules! presets {
    ($($name:ident $envelope:tt)*) => {$(
        pub mod $name {
            use status_core::errors::{BadRequest, ServiceUnavailable, TooManyRequests, Unauthorized};

            status_core::define_custom_errors! {
                #![envelope = $envelope]
                #[message = "{param} is over {limit}"]
                400 => OverLimit { param: String, limit: u8, share: f64, tags: Vec<String>, hint: Option<i64>, is_hard: bool },
                #[deprecated]
                410 => Retired,
            }

            status_core::define_error_set! {
                #![envelope = $envelope]
                pub All = OverLimit | BadRequest | Unauthorized | TooManyRequests | ServiceUnavailable;
            }

            #[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
            #[http(envelope = $envelope)]
            #[allow(dead_code)]
            pub enum Derived {
                #[error("it is stale")]
                #[http(status = 409)]
                Stale { #[http(public)] current: std::collections::BTreeMap<String, u8> },
                #[error(transparent)]
                #[http(transparent)]
                Any(status_core::HttpError),
            }

            #[test]
            #[allow(deprecated)]
            fn survives_each_model() {
                super::assert_kept::<All>();
                super::assert_kept::<Retired>();
                super::assert_kept::<Derived>();
            }
        }
    )*

        /// Returns the documents of a set and of a derived type in each preset.
        pub fn documents() -> Vec<[Value; 3]> {
            vec![$(crate::documents::of::<$name::All>(), crate::documents::of::<$name::Derived>()),*]
        }
    };
}

presets! {
    problem "problem" text "text" oauth2 "oauth2" google "google" jsonapi "jsonapi" openai "openai"
    anthropic "anthropic" stripe "stripe" matrix "matrix" oci "oci" scim "scim" kubernetes "kubernetes" azure "azure"
}
