//! Ten times as many types or errors take about ten times the work.

use serde_json::{Value, json};
use status_core::errors::NotFound;
use status_core::{IntoHttpError, openapi};
use utoipa::IntoResponses;

/// Declares enums that each wrap the next one twice, so the number of paths doubles at each level.
macro_rules! ladder {
    ($name:ident $inner:ident $($rest:ident)*) => {
        #[derive(Debug, thiserror::Error, IntoHttpError)]
        #[http(frameworks = ["utoipa"])]
        #[allow(dead_code)]
        enum $name {
            #[error("own")]
            #[http(status = 409)]
            Own,
            #[error(transparent)]
            #[http(transparent)]
            Left(Box<$inner>),
            #[error(transparent)]
            #[http(transparent)]
            Right(Box<$inner>),
        }

        ladder! { $inner $($rest)* }
    };
    ($last:ident) => {};
}

ladder! { L18 L17 L16 L15 L14 L13 L12 L11 L10 L9 L8 L7 L6 L5 L4 L3 L2 L1 NotFound }

fn allocations<T>(work: impl FnOnce() -> T) -> u64 {
    allocation_counter::measure(|| drop(work())).count_total
}

#[test]
fn nested_enums_cost_by_type_and_not_by_path() {
    assert!(allocations(L18::responses) < 3 * allocations(L9::responses));
    assert_eq!(Vec::from_iter(L18::responses().into_keys()), ["404", "409"]);
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[allow(dead_code)]
enum Plain {
    #[error("gone")]
    #[http(status = 410)]
    Gone,
    #[error(transparent)]
    #[http(transparent)]
    Text(Box<AsText>),
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[http(envelope = "text")]
#[allow(dead_code)]
enum AsText {
    #[error(transparent)]
    #[http(transparent)]
    Plain(Box<Plain>),
}

#[test]
fn a_type_that_is_reached_in_two_envelopes_is_described_in_both() {
    let content = json!(Plain::responses())["410"]["content"].take();
    let sent = status_core::HttpError::from(Plain::Text(AsText::Plain(Plain::Gone.into()).into()));
    let content_type = status_core::StatusError::response_headers(&sent).remove(0).1;
    assert!(content_type.starts_with("text/plain") && content.get(content_type).is_some());
    assert!(content.get("application/problem+json").is_some());
}

/// Describes a 409 that has this problem type, or none.
fn conflict(name: &str, problem_type: Option<String>) -> Value {
    let facts = json!({ "name": name, "status": 409, "title": "Conflict", "label": "Conflict", "type": problem_type });
    openapi::description(&facts.to_string(), None)
}

fn conflicts(count: usize) -> Vec<Value> {
    (0..count).map(|index| conflict("Conflict", Some(format!("/problems/{index}")))).collect()
}

fn media(errors: &[Value]) -> Value {
    openapi::response(errors)["content"]["application/problem+json"].take()
}

/// The union compares a number of pairs that is linear, and gives `anyOf` if those do not suffice.
/// So `oneOf` here shows that it did not need to compare the two million pairs.
#[test]
fn two_thousand_errors_of_one_status_are_told_apart_in_linear_work() {
    let mut errors = conflicts(2000);
    errors.push(conflict("Untyped", None));
    assert!(allocations(|| media(&errors)) < 12 * allocations(|| media(&errors[..200])));

    let all = media(&errors);
    assert_eq!(all["schema"]["oneOf"].as_array().unwrap().len(), 2001);
    assert_eq!(all["examples"].as_object().unwrap().len(), 2001);
}

#[test]
fn one_pair_that_overlaps_among_many_errors_is_found() {
    for problem_type in [Some("/problems/150".to_owned()), None] {
        let mut errors = conflicts(300);
        errors.extend([conflict("First", None), conflict("Second", problem_type)]);
        assert_eq!(media(&errors)["schema"]["anyOf"].as_array().unwrap().len(), 302);
    }
}

/// Like `ladder`, but one of the two variants adds a field, so every path gives another body.
macro_rules! adding_ladder {
    ($name:ident $field:ident $inner:ident $($rest:ident)*) => {
        #[derive(Debug, thiserror::Error, IntoHttpError)]
        #[http(frameworks = ["utoipa"])]
        #[allow(dead_code)]
        enum $name {
            #[error("{inner}")]
            #[http(transparent)]
            Adding { #[http(source)] inner: Box<$inner>, #[http(public)] $field: u8 },
            #[error(transparent)]
            #[http(transparent)]
            Plain(Box<$inner>),
        }

        adding_ladder! { $inner $($rest)* }
    };
    ($last:ident) => {};
}

adding_ladder! { A a B b C c D d E e F f G g H h I i J j K k L l M m N n O o P p NotFound }

#[test]
fn fields_that_some_paths_add_are_optional_in_one_schema() {
    assert!(allocations(A::responses) < 5 * allocations(I::responses));
    let responses = json!(A::responses());
    let schema = &responses["404"]["content"]["application/problem+json"]["schema"];
    assert_eq!([&schema["properties"]["a"]["type"], &schema["properties"]["p"]["type"]], ["integer"; 2]);
    assert_eq!(schema["required"], json!(["title", "status"]));
}
