//! The responses in the form that utoipa's model keeps whole, in version 5 as in 6.

use serde_json::Value;

use crate::openapi::{Descriptions, descriptions_of, responses};

/// What its `anyOf` has no room for. An error has one where its envelope has a second body for issues.
const LOST: [&str; 2] = ["title", "deprecated"];

pub(crate) fn for_utoipa(describe: fn(&mut Descriptions)) -> Value {
    let mut descriptions = descriptions_of(describe);
    for description in &mut descriptions {
        let schema = &mut description["schema"];
        for key in LOST {
            let Some(value) = schema.get(key).cloned() else { continue };
            let branches = schema.get_mut("anyOf").and_then(Value::as_array_mut);
            branches.into_iter().flatten().for_each(|branch| branch[key] = value.clone());
        }
    }
    responses(&descriptions).into()
}
