//! Adapts the responses to the model of utoipa, which is the same in versions 5 and 6.

use serde_core::de::DeserializeOwned;
use serde_json::Value;

use crate::openapi::{self, Descriptions};

/// The keywords that utoipa's `anyOf` drops. They are copied to each branch. An error's schema is an
/// `anyOf` if its envelope has `body_with_issues`.
const DROPPED_KEYWORDS: [&str; 2] = ["title", "deprecated"];

/// Returns one response for each status of a type, as a map in either version's model.
pub(super) fn responses<Responses: DeserializeOwned>(describe: fn(&mut Descriptions)) -> Responses {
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
