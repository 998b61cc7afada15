//! aide documents a handler from its types.

use aide::axum::ApiRouter;
use aide::axum::routing::{get_with, post, post_with};
use aide::openapi::{OpenApi, Operation, Response};
use aide::{OperationInput, generate::GenContext};
use axum::extract::{Json, Path, Query};
use serde_json::{Value, json, to_value};
use status_core::frameworks::OrProblem;
use status_framework_tests::*;

fn paths(router: ApiRouter) -> Value {
    let mut api = OpenApi::default();
    let _: axum::Router = router.finish_api(&mut api);
    to_value(api).unwrap()["paths"].take()
}

#[test]
fn aide_finds_the_errors_of_a_handler_and_takes_a_set_as_one_response() {
    let handler = async || Err::<String, _>(GetUserError::from(UserNotFound::new(7, SECRET)));
    let route = get_with(handler, |operation| operation.default_response::<AppError>());
    let mut api = aide::openapi::OpenApi::default();
    let _: axum::Router = ApiRouter::new().api_route("/user", route).finish_api(&mut api);

    let responses = &to_value(api).unwrap()["paths"]["/user"]["get"]["responses"];
    let content = |status: &str| &responses[status]["content"]["application/problem+json"];
    assert_eq!(content("404")["schema"]["properties"]["id"]["type"], "integer");
    assert_eq!(content("403")["schema"]["title"], "Forbidden");
    assert_eq!(content("default")["schema"]["oneOf"].as_array().unwrap().len(), 2);
    assert!(!responses.to_string().contains("shard"));
}

#[derive(serde::Deserialize, schemars::JsonSchema)]
#[allow(dead_code)]
struct User {
    id: u64,
}

#[test]
fn or_problem_documents_what_its_extractor_does() {
    let plain = async |_: Path<User>, _: Query<User>, _: Json<User>| "";
    let wrapped = async |_: OrProblem<Path<User>>, _: OrProblem<Query<User>>, _: OrProblem<Json<User>>| "";
    let plain = paths(ApiRouter::new().api_route("/{id}", post(plain)));
    assert!(plain["/{id}"]["post"]["requestBody"].is_object());
    assert_eq!(paths(ApiRouter::new().api_route("/{id}", post(wrapped))), plain);
}

#[test]
fn or_problem_documents_a_rejection_as_an_error() {
    struct Token;

    impl OperationInput for Token {
        fn inferred_early_responses(_: &mut GenContext, _: &mut Operation) -> Vec<(Option<u16>, Response)> {
            let text = json!({ "description": "No token", "content": { "text/plain": {} } });
            vec![(Some(401), serde_json::from_value(text).unwrap())]
        }
    }

    let responses = aide::generate::in_context(|context| {
        OrProblem::<Token>::inferred_early_responses(context, &mut Operation::default())
    });
    let [(Some(401), response)] = &responses[..] else { panic!("{responses:?}") };
    assert_eq!(response.description, "No token");
    assert_eq!(Vec::from_iter(response.content.keys()), ["application/problem+json"]);
}

mod own {
    status_core::status_registry!("companions/statuses.toml");
}

#[test]
fn a_handler_returns_a_status_enum() {
    let standard = async || Ok::<_, UserNotFound>(status_core::Status::Accepted);
    let own = post_with(async || own::Status::Queued, |operation| operation.response::<299, own::Status>());
    let paths = paths(ApiRouter::new().api_route("/standard", post(standard)).api_route("/own", own));
    let statuses = |path: &str| Vec::from_iter(paths[path]["post"]["responses"].as_object().unwrap().keys());
    assert_eq!(statuses("/standard"), ["404"]);
    assert_eq!(paths["/own"]["post"]["responses"], json!({ "299": { "description": "No body" } }));
}
