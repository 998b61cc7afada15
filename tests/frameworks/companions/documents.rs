//! Real handlers of poem-openapi and salvo-oapi, and the documents that describe them.

use std::process::Command;

use poem::Endpoint;
use poem_openapi::payload::PlainText;
use poem_openapi::{ApiResponse, OpenApi, OpenApiService};
use salvo_core::Router;
use salvo_oapi::{EndpointOutRegister, Operation, PathItem, PathItemType, endpoint};
use serde_json::{Value, json, to_value};
use status_core::HttpError;
use status_framework_tests::*;
use utoipa::IntoResponses;

/// An API with one operation that fails with `E`.
struct Failing<E>(fn() -> E);

#[OpenApi]
impl<E: ApiResponse + Into<poem::Error> + Send + Sync + 'static> Failing<E> {
    #[oai(path = "/", method = "get")]
    async fn get(&self) -> Result<PlainText<String>, E> {
        Err(self.0())
    }
}

/// Returns the responses of `E` under utoipa, and the whole documents of poem and salvo.
pub fn of<E>() -> [Value; 3]
where
    E: IntoResponses + ApiResponse + EndpointOutRegister + Into<poem::Error> + Send + Sync + 'static,
{
    let poem = OpenApiService::new(Failing::<E>(|| unreachable!()), "Test", "1").spec();
    let mut operation = Operation::new();
    <Result<String, E> as EndpointOutRegister>::register(&mut Default::default(), &mut operation);
    let salvo =
        salvo_oapi::OpenApi::new("Test", "1").add_path("/", PathItem::new(PathItemType::Get, operation));
    [to_value(E::responses()).unwrap(), serde_json::from_str(&poem).unwrap(), to_value(salvo).unwrap()]
}

fn all() -> Vec<[Value; 3]> {
    let kinds = [
        of::<UserNotFound>(),
        of::<GetUserError>(),
        of::<AppError>(),
        of::<Generic<u8, 1>>(),
        of::<HttpError>(),
    ];
    kinds.into_iter().chain([of::<Nullable>()]).chain(crate::openapi::documents()).collect()
}

/// Returns the description, the headers and the content types of each error response.
fn outline(responses: &Value) -> Vec<Value> {
    let keys = |object: &Value| {
        let mut keys: Vec<String> =
            object.as_object().into_iter().flat_map(|map| map.keys().cloned()).collect();
        keys.sort();
        keys
    };
    let errors = keys(responses).into_iter().filter(|status| status != "200");
    let outline = |status: String| {
        let response = &responses[&status];
        json!([status, response["description"], keys(&response["headers"]), keys(&response["content"])])
    };
    errors.map(outline).collect()
}

#[test]
fn both_documents_list_the_responses_of_utoipa() {
    for [utoipa, poem, salvo] in all() {
        assert!(!outline(&utoipa).is_empty());
        for document in [poem, salvo] {
            assert_eq!(outline(&document["paths"]["/"]["get"]["responses"]), outline(&utoipa));
        }
    }
}

status_core::define_custom_errors! {
    #![envelope = "openai"]
    400 => Nullable { param: Option<u8> },
}

#[test]
fn poem_gets_the_keywords_of_openapi_3_0() {
    let schema = |[_, poem, _]: [Value; 3], status: &str, content_type: &str| {
        poem["paths"]["/"]["get"]["responses"][status]["content"][content_type]["schema"].clone()
    };
    let user = schema(of::<UserNotFound>(), "404", "application/problem+json");
    assert_eq!(user["properties"]["id"], json!({ "type": "integer", "format": "int64", "minimum": 0.0 }));
    assert_eq!(user["properties"]["status"], json!({ "type": "integer", "enum": [404] }));
    assert_eq!(user["example"]["status"], 404);

    let nullable = schema(of::<Nullable>(), "400", "application/json");
    assert_eq!(
        nullable["properties"]["error"]["properties"]["param"],
        json!({ "type": "integer", "minimum": 0.0, "nullable": true })
    );
}

#[test]
fn poem_gets_nullable_only_beside_a_type() {
    fn count_nullable(json: &Value) -> usize {
        let children = json
            .as_array()
            .into_iter()
            .flatten()
            .chain(json.as_object().into_iter().flat_map(|all| all.values()));
        assert!(json["nullable"] != true || json["type"].is_string(), "{json}");
        usize::from(json["nullable"] == true) + children.map(count_nullable).sum::<usize>()
    }
    let documents = all().into_iter().chain([of::<Nullable>(), of::<TooLong>()]);
    assert!(documents.map(|[_, poem, _]| count_nullable(&poem)).sum::<usize>() > 1);
}

#[tokio::test]
async fn a_poem_operation_sends_its_error() {
    let service =
        OpenApiService::new(Failing(|| GetUserError::from(UserNotFound::new(7, SECRET))), "Test", "1");
    let response = poem::Route::new().nest("/", service).get_response(poem::Request::default()).await;
    assert_eq!(response.status(), 404);
    assert_eq!(response.into_body().into_json::<Value>().await.unwrap()["id"], 7);
}

#[test]
fn salvo_documents_an_endpoint_from_its_return_type_or_its_attribute() {
    #[endpoint]
    async fn returned() -> Result<String, GetUserError> {
        Err(UserNotFound::new(7, SECRET).into())
    }

    #[endpoint(responses(GetUserError))]
    async fn named() {}

    let router = Router::new()
        .push(Router::with_path("returned").get(returned))
        .push(Router::with_path("named").get(named));
    let document = to_value(salvo_oapi::OpenApi::new("Test", "1").merge_router(&router)).unwrap();
    for path in ["/returned", "/named"] {
        let responses = &document["paths"][path]["get"]["responses"];
        assert_eq!(outline(responses), outline(&to_value(GetUserError::responses()).unwrap()));
    }
}

#[test]
#[ignore = "needs openapi-spec-validator on the PATH"]
fn a_real_validator_accepts_both_documents() {
    let all = all();
    for (index, name) in [(1, "poem"), (2, "salvo")] {
        let mut document = all[0][index].clone();
        for (number, documents) in all.iter().enumerate() {
            document["paths"][format!("/{number}")] = documents[index]["paths"]["/"].clone();
        }
        let valid = document.to_string();
        let broken = valid.replace(r#""type":"integer""#, r#""type":"whole""#);
        let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.json"));
        for (text, is_valid) in [(broken, false), (valid, true)] {
            std::fs::write(&file, text).unwrap();
            let output = Command::new("openapi-spec-validator").arg(&file).output().unwrap();
            assert_eq!(
                output.status.success(),
                is_valid,
                "{name}: {}",
                String::from_utf8_lossy(&output.stdout)
            );
        }
    }
}
