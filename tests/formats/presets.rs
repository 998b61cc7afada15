//! What holds for any error under any preset, and each preset's own example.

use std::borrow::Cow;
use std::sync::LazyLock;
use std::time::Duration;

use proptest::prelude::*;
use serde_json::{Value, json};
use status_core::errors::{NotFound, ServiceUnavailable, TooManyRequests};
use status_core::prelude::*;
use status_core::{ErrorStatus, HttpError, Issue, envelopes};
use status_tests::seeded;
use utoipa::IntoResponses;

use crate::{is_allowed_by, received, restored};

const SECRET: &str = "s3cret";

fn text() -> impl Strategy<Value = String> {
    prop_oneof!["(?s).{0,12}", r#"["\\{}\[\],:#/~% \r\n\x00a1<&-]{0,8}"#]
}

/// The values of the fields, and the context.
#[derive(Clone, Debug)]
struct Content {
    which: usize,
    number: u64,
    name: String,
    tags: Vec<String>,
    message: Option<String>,
    error_id: Option<String>,
    wait: Option<u32>,
    issues: Vec<Issue>,
    extension: Option<(String, String)>,
}

fn content() -> impl Strategy<Value = Content> {
    let issue = (
        text(),
        prop::option::of(prop::collection::vec("[a-z]{1,3}|[0-9]", 1..3)),
        prop::option::of("[a-z]{1,4}"),
    );
    let issue = issue.prop_map(|(detail, path, code)| {
        code.into_iter().fold(path.into_iter().fold(Issue::new(detail), Issue::at), Issue::with_code)
    });
    let key = prop::sample::select(
        &["x", "code", "message", "error", "type", "status", "errcode", "causes", "token"][..],
    );
    let fields = (0..7_usize, any::<u64>(), text(), prop::collection::vec(text(), 0..3));
    let context = (
        prop::option::of(text()),
        prop::option::of("[a-z0-9]{1,8}"),
        prop::option::of(any::<u32>()),
        prop::collection::vec(issue, 0..3),
        prop::option::of((key.prop_map(String::from), text())),
    );
    (fields, context).prop_map(
        |((which, number, name, tags), (message, error_id, wait, issues, extension))| Content {
            which,
            number,
            name,
            tags,
            message,
            error_id,
            wait,
            issues,
            extension,
        },
    )
}

impl Content {
    fn add_to<E: StatusError>(&self, error: E) -> E {
        let message =
            if error.status().is_server_error() { Some(SECRET.to_owned()) } else { self.message.clone() };
        let mut error = message.into_iter().fold(error.with_source(SECRET).with_url(SECRET), E::with_message);
        error = self.error_id.iter().fold(error, E::with_error_id).with_issues(self.issues.clone());
        error = self
            .wait
            .into_iter()
            .fold(error, |error, wait| error.with_retry_after(Duration::from_millis(wait.into())));
        self.extension.iter().fold(error, |error, (key, value)| error.with_extension(key, value))
    }
}

/// The same declarations under each preset. `$has_fields` says whether it has room for every field.
macro_rules! under {
    ($($module:ident $preset:literal has_code: $has_code:literal has_fields: $has_fields:literal)*) => {$(
        mod $module {
            use super::*;

            status_core::define_custom_errors! {
                #![envelope = $preset]
                #![type_base = "https://shop.example/problems/"]
                #[app_code = "bad_qty"] #[message = "at most {max} of \"{name}\""]
                400 => BadQty { max: u64, name: String, tags: Vec<String>, #[private] token: String },
                #[app_code = "bad_access"]
                400 => BadAccess { #[one_of = ["read", "write"]] access: Access, param: Option<String> },
                #[app_code = "calm"] #[message = "easy, <now> {{\n}}"]
                420 => EnhanceYourCalm,
                #[app_code = "db_down"] #[message = "no answer from {dsn}"]
                503 => DatabaseDown { #[private] dsn: String },
                #[app_code = "odd"]
                612 => Odd { ratio: f64 },
            }
            status_core::define_error_set! {
                #![envelope = $preset]
                pub Any = BadQty | BadAccess | EnhanceYourCalm | DatabaseDown | Odd | NotFound | ServiceUnavailable;
            }

            static RESPONSES: LazyLock<Value> = LazyLock::new(|| json!(Any::responses()));

            fn error(content: &Content) -> Any {
                content.add_to(match content.which {
                    0 => BadQty::new(content.number, &content.name, content.tags.clone(), SECRET).into(),
                    1 => content.tags.iter().fold(BadAccess::new(Access::Write), BadAccess::with_param).into(),
                    2 => EnhanceYourCalm::new().into(),
                    3 => DatabaseDown::new(SECRET).into(),
                    4 => Odd::new(0.25).into(),
                    5 => NotFound::new().into(),
                    _ => Any::from(ServiceUnavailable::new()),
                })
            }

            proptest! {
                #![proptest_config(seeded(96))]

                #[test]
                fn any_error_is_valid_keeps_its_secrets_and_comes_back(content in content()) {
                    let sent = error(&content);
                    let response = (sent.response_headers(), sent.response_body());
                    prop_assert!(is_allowed_by(&RESPONSES, &sent), "{response:?}");
                    prop_assert!(!format!("{response:?}").contains(SECRET), "{response:?}");
                    for same in [HttpError::from(sent.clone()), restored(&sent)] {
                        prop_assert_eq!(&(same.response_headers(), same.response_body()), &response);
                    }
                    let remote = received::<Any>(&sent);
                    let decoded = remote.error().filter(|_| $has_code);
                    prop_assert_eq!(decoded.map(Any::name), $has_code.then(|| sent.name()), "{:?}", response);
                    if let Some(decoded) = decoded.filter(|_| sent.is_exposed()) {
                        prop_assert_eq!((decoded.message(), decoded.app_code()), (sent.message(), sent.app_code()));
                    }
                    if let (Some(Any::BadQty(decoded)), true) = (decoded, $has_fields) {
                        prop_assert_eq!((decoded.max, &decoded.name, &decoded.tags), (content.number, &content.name, &content.tags));
                    }
                }
            }

            #[test]
            fn a_bare_error_is_a_static_string_with_the_bytes_that_rendering_gives() {
                let (fixed, rendered) = (EnhanceYourCalm::new().response_body(), EnhanceYourCalm::new().exposed(true).response_body());
                assert!(matches!((&fixed, &rendered), (Cow::Borrowed(_), Cow::Owned(_))));
                assert_eq!(fixed, rendered);
            }

            #[test]
            fn every_example_is_valid_against_its_schema() {
                for content in RESPONSES.as_object().unwrap().values().flat_map(|response| response["content"].as_object().unwrap().values()) {
                    for example in content["examples"].as_object().unwrap().values() {
                        status_tests::validator(&content["schema"]).validate(&example["value"]).unwrap();
                    }
                    assert!(!status_tests::validator(&content["schema"]).is_valid(&json!({ "other": 1 })));
                }
            }
        }
    )*};
}

under! {
    problem "problem" has_code: true has_fields: true
    plain "text" has_code: false has_fields: false
    oauth2 "oauth2" has_code: true has_fields: true
    google "google" has_code: true has_fields: true
    jsonapi "jsonapi" has_code: true has_fields: true
    openai "openai" has_code: true has_fields: false
    anthropic "anthropic" has_code: true has_fields: false
    stripe "stripe" has_code: true has_fields: true
    matrix "matrix" has_code: true has_fields: true
    oci "oci" has_code: true has_fields: true
    scim "scim" has_code: true has_fields: false
    kubernetes "kubernetes" has_code: true has_fields: true
    azure "azure" has_code: true has_fields: true
}

status_core::define_custom_errors! {
    #[app_code = "A1"] #[message = "{name} has {tags}"]
    409 => Plain { name: String, tags: Vec<String>, note: Option<u64>, #[private] token: u8 },
    #[message = "hidden"]
    502 => Hidden,
}

proptest! {
    #![proptest_config(seeded(1024))]

    #[test]
    fn the_preset_problem_gives_the_bytes_of_the_tuned_renderer(content in content(), instance in prop::option::of(text())) {
        let error: HttpError = match content.which {
            0..=2 => Plain::new(&content.name, content.tags.clone(), 1).into(),
            3 => Plain::new("", vec![], 1).with_note(content.number).into(),
            4 => Hidden::new().into(),
            5 => HttpError::try_from(499).unwrap(),
            _ => NotFound::new().into(),
        };
        let error = instance.into_iter().fold(content.add_to(error), HttpError::with_instance);
        for tuned in [restored(&error), error] {
            let generic = tuned.clone().in_envelope(envelopes::PROBLEM);
            prop_assert_eq!((generic.response_body(), generic.response_headers()), (tuned.problem_json(), tuned.response_headers()));
        }
    }
}

#[test]
fn each_preset_has_the_shape_of_its_api() {
    status_core::define_custom_errors! {
        #![type_base = "https://shop.example/problems/"]
        #[message = "bad"]
        400 => BadQty { max: u8 },
    }
    let low = || Issue::new("low").at(["qty"]).with_code("min");
    let of = |status: u16, message: &str| HttpError::try_from(status).unwrap().with_message(message);
    let cases = [
        (
            envelopes::OAUTH2,
            of(400, "expired").with_app_code("invalid_grant"),
            r#"{"error":"invalid_grant","error_description":"expired"}"#,
        ),
        (
            envelopes::GOOGLE,
            BadQty::new(9).into(),
            r#"{"error":{"code":400,"message":"bad","status":"INVALID_ARGUMENT","details":[{"@type":"type.googleapis.com/google.rpc.ErrorInfo","reason":"BAD_QTY","domain":"shop.example","metadata":{"max":"9"}}]}}"#,
        ),
        (
            envelopes::JSONAPI,
            of(422, "bad").with_issue(low()),
            r#"{"errors":[{"status":"422","code":"min","detail":"low","source":{"pointer":"/qty"}}],"meta":{"code":"unprocessable_content","detail":"bad"}}"#,
        ),
        (
            envelopes::JSONAPI,
            of(404, "gone"),
            r#"{"errors":[{"status":"404","code":"not_found","title":"Not Found","detail":"gone"}]}"#,
        ),
        (
            envelopes::OPENAI,
            of(400, "bad"),
            r#"{"error":{"message":"bad","type":"invalid_request_error","param":null,"code":"bad_request"}}"#,
        ),
        (
            envelopes::ANTHROPIC,
            of(404, "gone").with_error_id("r1"),
            r#"{"type":"error","error":{"type":"not_found_error","message":"gone"},"request_id":"r1"}"#,
        ),
        (
            envelopes::STRIPE,
            of(402, "old").with_app_code("expired_card").with_extension("param", "exp_year"),
            r#"{"error":{"type":"card_error","code":"expired_card","message":"old","param":"exp_year"}}"#,
        ),
        (envelopes::MATRIX, of(403, "no"), r#"{"errcode":"M_FORBIDDEN","error":"no"}"#),
        (
            envelopes::MATRIX,
            TooManyRequests::new().with_retry_after(Duration::from_millis(1500)).into(),
            r#"{"errcode":"M_LIMIT_EXCEEDED","retry_after_ms":1500,"error":"Too Many Requests"}"#,
        ),
        (envelopes::OCI, of(403, "no"), r#"{"errors":[{"code":"DENIED","message":"no","detail":{}}]}"#),
        (
            envelopes::SCIM,
            of(409, "taken"),
            r#"{"schemas":["urn:ietf:params:scim:api:messages:2.0:Error"],"status":"409","scimType":"uniqueness","detail":"taken"}"#,
        ),
        (
            envelopes::KUBERNETES,
            of(422, "bad"),
            r#"{"kind":"Status","apiVersion":"v1","metadata":{},"status":"Failure","message":"bad","reason":"Invalid","code":422}"#,
        ),
        (
            envelopes::AZURE,
            of(400, "bad").with_issue(low()),
            r#"{"error":{"code":"BadRequest","message":"bad","details":[{"code":"min","message":"low","target":"qty"}]}}"#,
        ),
        (envelopes::TEXT, of(500, SECRET), "Internal Server Error"),
    ];
    for (envelope, error, body) in cases {
        assert_eq!(error.in_envelope(envelope).response_body(), body, "{envelope:?}");
    }
}

#[test]
fn every_standard_error_has_a_code_where_the_format_requires_one() {
    use envelopes::*;
    for envelope in [OAUTH2, GOOGLE, JSONAPI, OPENAI, ANTHROPIC, STRIPE, MATRIX, OCI, KUBERNETES, AZURE] {
        for error in
            ErrorStatus::ALL.iter().map(|&status| HttpError::new(status)).chain(HttpError::try_from(999))
        {
            let error = error.in_envelope(envelope);
            assert!(
                error.response_body().contains(&format!("\"{}\"", error.app_code().unwrap())),
                "{envelope:?}"
            );
            // A restored error spells its name at run time.
            assert_eq!(restored(&error).app_code(), error.app_code());
        }
    }
}
