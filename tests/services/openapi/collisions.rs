//! A body fits its schema, whatever names and values its extensions and fields have.

use serde_json::{Value, json};
use status_core::HttpError;
use status_core::prelude::*;
use status_tests::validator;
use utoipa::IntoResponses;

/// Each name that a slot reads, or that a preset or the errors below use as a key.
const NAMES: &str = "retry_after retry_after_ms retryAfterSeconds type title status detail instance code \
    error_id errors error errcode message param reason causes details hint limit secret";

fn values() -> [Value; 9] {
    [
        json!("soon"),
        json!(3),
        json!(-3),
        json!(1.5),
        json!(u64::MAX),
        json!(true),
        json!(null),
        json!([1]),
        json!({ "a": 1 }),
    ]
}

/// Checks the error as it is, and with each extension, against the schemas of its type and of `Any`.
fn assert_fits<Any: IntoResponses>(error: impl StatusError + IntoResponses) {
    fn responses_of<E: IntoResponses>(_: &E) -> Value {
        json!(E::responses())
    }

    let mut errors = vec![error.clone()];
    for name in NAMES.split(' ') {
        errors.extend(values().map(|value| error.clone().with_extension(name, value)));
    }
    for response in [&responses_of(&error)["429"], &json!(Any::responses())["default"]] {
        let schema = validator(&response["content"].as_object().unwrap().values().next().unwrap()["schema"]);
        for error in &errors {
            let body: Value = serde_json::from_str(&error.response_body()).unwrap();
            schema.validate(&body).unwrap_or_else(|mismatch| panic!("{body}: {mismatch}"));
        }
    }
}

macro_rules! presets {
    ($($name:ident $envelope:tt)*) => {$(
        #[test]
        fn $name() {
            status_core::define_custom_errors! {
                #![envelope = $envelope]
                429 => Bare,
                429 => Optional { hint: Option<u8>, param: Option<String>, limit: u8, #[private] secret: u8 },
                429 => Fractional { retry_after: f64, retry_after_ms: String },
                429 => Signed { retry_after: i64, retry_after_ms: Option<u32> },
                429 => Hidden { #[private] retry_after: String, #[private] retry_after_ms: u8 },
            }

            #[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
            #[http(envelope = $envelope)]
            #[allow(dead_code)]
            enum Any {
                #[error(transparent)]
                #[http(transparent)]
                Error(HttpError),
            }

            assert_fits::<Any>(Bare::new());
            assert_fits::<Any>(Optional::new(1, 2));
            assert_fits::<Any>(Fractional::new(1.5, "soon"));
            assert_fits::<Any>(Signed::new(-1));
            assert_fits::<Any>(Hidden::new("soon", 1));
        }
    )*};
}

presets! {
    problem "problem" oauth2 "oauth2" google "google" jsonapi "jsonapi" openai "openai" anthropic "anthropic"
    stripe "stripe" matrix "matrix" oci "oci" scim "scim" kubernetes "kubernetes" azure "azure"
}
