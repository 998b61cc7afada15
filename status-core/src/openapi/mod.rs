//! Errors as OpenAPI responses, for every library of OpenAPI and for `http-status export` alike.

mod schema;
mod union;

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde_json::{Map, Value, json};

pub use self::union::union;
use crate::envelope::format::{Format, Syntax};
use crate::error::context::{Data, HeldFormat};
pub use crate::error::descriptions::Descriptions;
use crate::error::field::StoredField;
use crate::error::view::{Kind, Untyped, View};
use crate::render::body;
use crate::{Code, codes, envelopes};

/// Returns the description of each error that a type may be sent as.
pub(crate) fn descriptions_of(describe: fn(&mut Descriptions)) -> Vec<Value> {
    let mut descriptions = Descriptions::default();
    describe(&mut descriptions);
    let listed = descriptions.list.into_iter();
    listed.map(|(facts, envelope)| description(facts, envelope.map(|format| &*format.source))).collect()
}

/// The responses of a type, by their keys in an operation.
pub fn responses_of(describe: fn(&mut Descriptions)) -> Map<String, Value> {
    responses(&descriptions_of(describe))
}

/// All of a type's errors as one response, whatever their statuses. None where it has no errors.
#[cfg(feature = "aide")]
pub(crate) fn one_response_of(describe: fn(&mut Descriptions)) -> Option<Value> {
    let (descriptions, mut errors) = (descriptions_of(describe), Vec::new());
    for description in &descriptions {
        if !errors.contains(&description) {
            errors.push(description);
        }
    }
    (!errors.is_empty()).then(|| response(&errors))
}

/// An error with the schema and an example of its body. `facts` is what status-registry's
/// `schema::description` writes, and `envelope` what its `envelope_json::text` does.
pub fn description(facts: &str, envelope: Option<&str>) -> Value {
    let mut facts: Value = serde_json::from_str(facts).expect("status-registry writes valid JSON");
    let restored =
        envelope.map(|source| crate::envelope::parse::parse(source).expect("and a valid envelope"));
    let held = restored
        .map_or(HeldFormat::Declared(envelopes::PROBLEM.0), |format| HeldFormat::Restored(format.into()));
    let (example, mut data) = (sample(&facts), Data { envelope: Some(held.clone()), ..Data::default() });
    (data.notes.app_code, data.notes.exposed) = (facts["code"].as_str().map(Into::into), Some(true));
    let (view, format) = (View::new(Kind::Untyped(&example), Some(&data)), held.get());

    facts["schema"] = schema::of_error(&facts, view, format);
    facts["example"] = example_body(view, format);
    facts["content_type"] = format.content_type.as_ref().into();
    for (name, _) in &*format.headers {
        let own = facts["headers"].as_object().into_iter().flat_map(Map::keys);
        if !own.into_iter().any(|own| own.eq_ignore_ascii_case(name)) {
            facts["headers"][&**name] = "Set by the envelope, where it has a value.".into();
        }
    }
    facts
}

fn text<'a>(description: &'a Value, key: &str) -> &'a str {
    description[key].as_str().unwrap_or_default()
}

fn sample(facts: &Value) -> Untyped {
    let owned = |key: &str| facts[key].as_str().map(String::from);
    let field =
        |field: &Value| StoredField::of(text(field, "name"), false, &facts["samples"][text(field, "name")]);
    let constants = facts["constants"].as_object().into_iter().flatten();
    let named = match facts["status"].as_u64().and_then(|status| Code::new(status.try_into().ok()?)) {
        Some(code) => Untyped::new(code, text(facts, "name"), text(facts, "title").into(), owned("type")),
        None => Untyped::new(
            codes::INTERNAL_SERVER_ERROR,
            "InternalServerError",
            "Internal Server Error".into(),
            None,
        ),
    };
    Untyped {
        message: owned("detail"),
        fields: facts["fields"].as_array().into_iter().flatten().map(field).collect(),
        constants: constants.map(|(name, value)| (name.clone(), value.to_string())).collect(),
        grpc: owned("grpc"),
        domain: owned("domain"),
        ..named
    }
}

fn example_body(view: View<'_>, format: &Format) -> Value {
    let body = body::text(view);
    match format.syntax_of(&format.body) {
        Syntax::Json => serde_json::from_str(&body).unwrap_or_default(),
        Syntax::Text | Syntax::Markup => body.into(),
    }
}

/// One response for each status. A description may have a `reference`, which then stands for its schema.
pub fn responses(descriptions: &[Value]) -> Map<String, Value> {
    let mut by_status: BTreeMap<String, Vec<&Value>> = BTreeMap::new();
    for description in descriptions {
        // OpenAPI has no key for a status from 600 on.
        let status = description["status"].as_u64().filter(|&status| status < 600);
        let errors =
            by_status.entry(status.map_or("default".into(), |status| status.to_string())).or_default();
        // Nested sets may list one error twice.
        if !errors.contains(&description) {
            errors.push(description);
        }
    }
    by_status.into_iter().map(|(status, errors)| (status, response(&errors))).collect()
}

fn response(errors: &[&Value]) -> Value {
    let (mut headers, mut content) = (Map::new(), Map::new());
    for error in errors {
        for (name, holds) in error["headers"].as_object().into_iter().flatten() {
            headers
                .entry(name)
                .or_insert_with(|| json!({ "description": holds, "schema": { "type": "string" } }));
        }
        let content_type = text(error, "content_type");
        content.entry(content_type).or_insert_with(|| {
            let alike = errors.iter().filter(|other| text(other, "content_type") == content_type);
            media(&alike.copied().collect::<Vec<_>>())
        });
    }
    let labels: Vec<&str> = errors.iter().map(|error| text(error, "label")).collect();
    let mut response = json!({ "description": labels.join("; "), "content": content });
    if !headers.is_empty() {
        response["headers"] = headers.into();
    }
    response
}

fn media(errors: &[&Value]) -> Value {
    let mut examples = Map::new();
    for error in errors {
        // Errors of two registries, or of two derived types, may have one name.
        let name = text(error, "name");
        let mut keys = (1..).map(|count| if count == 1 { name.into() } else { format!("{name}{count}") });
        let key = keys.find(|key: &String| !examples.contains_key(key)).unwrap_or_default();
        examples.insert(key, json!({ "summary": error["title"], "value": error["example"] }));
    }
    let schema = match errors {
        [only] => only.get("reference").unwrap_or(&only["schema"]).clone(),
        several => union(several),
    };
    json!({ "schema": schema, "examples": examples })
}
