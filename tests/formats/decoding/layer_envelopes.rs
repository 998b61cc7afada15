//! If only the server's middleware names the envelope, each field is still what was sent, or is listed as missing.

use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};
use status_core::envelopes::*;
use status_core::middleware::ProblemLayer;
use status_core::prelude::*;
use status_core::{Issue, RemoteError};
use status_tests::seeded;
use tower::{Layer, ServiceExt};

/// Declares an error whose fields are all optional and named like the members of the presets.
macro_rules! clashing {
    ($($field:ident)*) => {
        status_core::define_custom_errors! {
            #[app_code = "over_quota"]
            402 => OverQuota { $($field: Option<String>,)* seats: Option<u32>, retry_after_ms: Option<u64>, any: Option<Value> },
        }

        const NAMES: &[&str] = &[$(stringify!($field)),*];

        fn texts(error: &mut OverQuota) -> Vec<&mut Option<String>> {
            vec![$(&mut error.$field),*]
        }
    };
}

clashing! {
    plan id message kind reason error error_description errcode param target details causes meta metadata source
    schemas scim_type api_version request_id domain innererror links
}

fn fields(mut error: OverQuota) -> Vec<(&'static str, Value)> {
    let others = [
        ("seats", json!(error.seats)),
        ("retry_after_ms", json!(error.retry_after_ms)),
        ("any", json!(error.any)),
    ];
    NAMES.iter().copied().zip(texts(&mut error).into_iter().map(|text| json!(text))).chain(others).collect()
}

fn error() -> impl Strategy<Value = OverQuota> {
    use prop::option::{of, weighted};
    let text = weighted(0.3, select(vec!["pro", "7", "null", "a sentence", ""]).prop_map(String::from));
    let others = (of(0..9_u32), of(0..9_u64), of(select(vec![json!(7), json!("7"), json!([1])])));
    (prop::collection::vec(text, NAMES.len()), others, any::<[bool; 3]>()).prop_map(
        |(values, others, [has_issue, has_id, has_wait])| {
            let mut error = OverQuota::new();
            texts(&mut error).into_iter().zip(values).for_each(|(field, value)| *field = value);
            (error.seats, error.retry_after_ms, error.any) = others;
            error = if has_issue {
                error.with_issue(Issue::new("low").at(["qty"]).with_code("min"))
            } else {
                error
            };
            error = if has_id { error.with_error_id("1f") } else { error };
            if has_wait { error.with_retry_after(Duration::from_secs(30)) } else { error }
        },
    )
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_field_that_is_not_listed_equals_what_was_sent(error in error()) {
        let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
        for envelope in [PROBLEM, ANTHROPIC, AZURE, GOOGLE, JSONAPI, KUBERNETES, MATRIX, OAUTH2, OCI, OPENAI, SCIM, STRIPE] {
            let sent = error.clone();
            let service = tower::service_fn(move |_| std::future::ready(Err::<http::Response<String>, _>(sent.clone())));
            let call = ProblemLayer::new().with_envelope(envelope).layer(service).oneshot(http::Request::new(()));
            let (head, body) = runtime.block_on(call).unwrap().into_parts();
            let body = runtime.block_on(http_body_util::BodyExt::collect(body)).unwrap().to_bytes();

            let remote = RemoteError::<OverQuota>::decode(head.status.into(), &head.headers, &body);
            let Some(decoded) = remote.error() else { return Err(TestCaseError::fail(format!("no error in {body:?}"))) };
            for ((name, decoded), (_, sent)) in fields(decoded.clone()).into_iter().zip(fields(error.clone())) {
                let is_listed = remote.missing_fields().any(|missing| missing == name);
                prop_assert!(is_listed || decoded == sent, "{} is {}, not {}, in {:?}", name, decoded, sent, body);
            }
        }
    }
}
