//! What an error looks like on the wire: the fixed part of its body, its JSON Schema and an example.
//!
//! The macros and `http-status export` both take these from here, so they cannot disagree.

use crate::field_type::FieldType;
use crate::json::{self, Object};
use crate::markdown::{self, Flavor, code};
use crate::model::{Error, JsonKind, Registry, Retry, Word};
use crate::template::Template;

const STRING: &str = r#"{"type":"string"}"#;
const ISSUES: &str = concat!(
    r#"{"type":"array","items":{"type":"object","required":["detail"],"properties":"#,
    r#"{"detail":{"type":"string"},"pointer":{"type":"string"},"code":{"type":"string"}}}}"#,
);

fn head(error: &Error) -> Object {
    let mut body = Object::default();
    body.text_if("type", error.problem_type.as_deref()).text("title", &error.title);
    body.raw("status", &error.code.to_string());
    body
}

/// The body of the error without fields or context, and the length of its `type`, `title` and `status`.
pub fn bare_body(error: &Error) -> (String, usize) {
    let mut body = head(error);
    let head_length = body.unclosed().len();
    body.text_if("detail", error.message.as_ref().and_then(Template::fixed).filter(|_| error.expose));
    (body.text_if("code", error.app_code.as_deref()).finish(), head_length)
}

/// A body that the error could send, as a code block of Markdown.
pub fn example_block(error: &Error) -> String {
    markdown::fenced("json", &example(error).finish_for_reading())
}

fn example(error: &Error) -> Object {
    let mut body = head(error);
    let message = error.message.as_ref().filter(|_| error.expose);
    let detail = message.map(|message| message.fill(|index| sample(&error.fields[index].ty).1));
    body.text_if("detail", detail.as_deref()).text_if("code", error.app_code.as_deref());
    for field in error.public_fields() {
        body.raw(&field.wire_name, &sample(&field.ty).0);
    }
    body
}

/// A value of the type, as JSON and as a message prints it.
fn sample(ty: &FieldType) -> (String, String) {
    let literal = |text: &str| (text.to_owned(), text.to_owned());
    let string = |text: &str| (json::string(text), text.to_owned());
    match ty {
        FieldType::Optional(inner) => sample(inner),
        FieldType::List(inner) => {
            let (json, text) = sample(inner);
            (format!("[{json}]"), text)
        }
        FieldType::OneOf(one_of) => string(&one_of.values[0].text),
        FieldType::Bool | FieldType::Foreign { json: Some(JsonKind::Boolean), .. } => literal("true"),
        FieldType::Integer(_) | FieldType::Foreign { json: Some(JsonKind::Integer), .. } => literal("1"),
        FieldType::Float | FieldType::Foreign { json: Some(JsonKind::Number), .. } => literal("1.5"),
        FieldType::Foreign { json: Some(JsonKind::Array), .. } => ("[]".to_owned(), "none".to_owned()),
        FieldType::Foreign { json: Some(JsonKind::Object), .. } => literal("{}"),
        FieldType::String | FieldType::Foreign { .. } => string("string"),
    }
}

/// The schema of a type, left open for a description. It uses only keywords that utoipa's model keeps.
fn type_schema(ty: &FieldType, nullable: bool) -> Object {
    let mut schema = Object::default();
    let kind = match ty {
        FieldType::Optional(inner) => return type_schema(inner, true),
        FieldType::Foreign { json: None, .. } => {
            schema.raw("type", r#"["string","number","boolean","array","object","null"]"#);
            return schema;
        }
        FieldType::Foreign { json: Some(kind), .. } => kind.word(),
        FieldType::String | FieldType::OneOf(_) => "string",
        FieldType::Bool => "boolean",
        FieldType::Integer(_) => "integer",
        FieldType::Float => "number",
        FieldType::List(_) => "array",
    };
    schema.raw("type", &if nullable { json::strings([kind, "null"]) } else { json::string(kind) });
    match ty {
        FieldType::List(item) => schema.raw("items", &type_schema(item, false).finish()),
        FieldType::Integer(name) if name.starts_with('u') => schema.raw("minimum", "0"),
        FieldType::OneOf(one_of) => {
            let values = one_of.values.iter().map(|choice| json::string(&choice.text));
            let values: Vec<String> = values.chain(nullable.then(|| "null".to_owned())).collect();
            schema.raw("enum", &format!("[{}]", values.join(",")))
        }
        _ => &mut schema,
    };
    schema
}

/// OpenAPI reads every description as CommonMark, HTML included.
fn prose(text: &str) -> String {
    markdown::render(text, Flavor::CommonMark)
}

fn standard_properties(problem_type: &str, status: &str) -> Object {
    let mut properties = Object::default();
    properties.raw("type", problem_type).raw("title", STRING).raw("status", status);
    for name in ["detail", "instance", "code", "error_id"] {
        properties.raw(name, STRING);
    }
    properties.raw("errors", ISSUES);
    properties
}

/// The JSON Schema of the error's body. The `type` member keeps the schemas of one status apart.
fn schema(error: &Error, registry: &Registry) -> String {
    let problem_type = error.problem_type.as_deref().unwrap_or("about:blank");
    let mut properties = standard_properties(
        &format!(r#"{{"type":"string","enum":[{}]}}"#, json::string(problem_type)),
        &format!(r#"{{"type":"integer","enum":[{}]}}"#, error.code),
    );
    let mut required: Vec<&str> =
        error.problem_type.iter().map(|_| "type").chain(["title", "status"]).collect();
    required.extend(error.app_code.iter().map(|_| "code"));
    for field in error.public_fields() {
        let mut schema = type_schema(field.ty.when_present(), false);
        properties.raw(
            &field.wire_name,
            &schema.text_if("description", field.description.as_deref().map(prose).as_deref()).finish(),
        );
        required.extend((!field.ty.is_optional()).then_some(field.wire_name.as_str()));
    }
    let description = registry.description_of(error);
    let mut schema = Object::default();
    schema.text("type", "object").text("title", &error.name);
    schema.text_if("description", description.as_deref().map(prose).as_deref());
    if error.deprecated.is_some() {
        schema.raw("deprecated", "true");
    }
    schema.raw("required", &json::strings(required)).raw("properties", &properties.finish()).finish()
}

/// The headers that the error's response may have, each with what it holds.
fn headers(error: &Error, registry: &Registry) -> Vec<(String, String)> {
    let fixed = error.headers.iter().map(|(name, value)| {
        (name.clone(), format!("{}, unless the server sets another value.", code(value)))
    });
    let of_fields = (error.fields.iter())
        .filter_map(|field| Some((field.header.clone()?, format!("The member {}.", code(&field.wire_name)))));
    let status = registry.status_of(error);
    let rules = status
        .into_iter()
        .flat_map(|status| status.required_headers.iter().chain(&status.recommended_headers));
    let of_status =
        rules.map(|rule| (rule.name.clone(), format!("Expected with a {} response.", error.code)));
    let retry_after = (error.effective_retry() == Retry::Always || error.code == 503)
        .then(|| ("Retry-After".to_owned(), "How many seconds to wait, if the server knows.".to_owned()));
    let mut headers: Vec<(String, String)> = Vec::new();
    for header in fixed.chain(of_fields).chain(of_status).chain(retry_after) {
        if !headers.iter().any(|(name, _)| name.eq_ignore_ascii_case(&header.0)) {
            headers.push(header);
        }
    }
    headers
}

/// All that an OpenAPI response needs, in the form that status-core groups by status.
pub fn description(error: &Error, registry: &Registry) -> String {
    let mut described_headers = Object::default();
    for (name, holds) in headers(error, registry) {
        described_headers.text(&name, &holds);
    }
    Object::default()
        .text("name", &error.name)
        .text("status", &error.code.to_string())
        .text("title", &error.title)
        .text("label", &markdown::literal(&error.title, Flavor::CommonMark))
        .raw("headers", &described_headers.finish())
        .raw("schema", &schema(error, registry))
        .raw("example", &example(error).finish())
        .finish()
}

/// The same for `HttpError`, which may be any error.
pub fn description_of_any_error() -> String {
    let mut schema = Object::default();
    schema.text("type", "object").text("title", "HttpError").raw("required", r#"["title","status"]"#);
    schema.raw("properties", &standard_properties(STRING, r#"{"type":"integer"}"#).finish());
    Object::default()
        .text("name", "HttpError")
        .text("status", "default")
        .text("title", "Any error")
        .text("label", "Any error")
        .raw("schema", &schema.finish())
        .raw("example", r#"{"title":"Internal Server Error","status":500}"#)
        .finish()
}
