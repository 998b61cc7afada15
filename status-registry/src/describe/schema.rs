//! Describes an error as JSON, for OpenAPI.
//!
//! A set or a layer may choose the envelope after the error is compiled. For that reason status-core builds the
//! body's schema from this description at run time, both for the macros and for `http-status export`.

pub use super::bodies::bare_body;
use super::bodies::{sample, sample_detail};
use crate::field_type::FieldType;
use crate::json::{self, Object};
use crate::markdown::{self, Flavor, code};
use crate::model::{Error, Field, Registry, Retry, Word};

/// Returns the schema of a type, to which the caller can add a description. Uses only keywords that utoipa
/// preserves.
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
    // Without a format, a generated client uses a signed 32-bit integer. There is no format for 128 bits.
    if matches!(ty, FieldType::Integer("u32" | "u64" | "i64" | "usize" | "isize")) {
        schema.text("format", "int64");
    }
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

/// Escapes prose, because OpenAPI renders every description as CommonMark, including HTML.
fn prose(text: &str) -> String {
    markdown::render(text, Flavor::CommonMark)
}

fn field(field: &Field) -> String {
    let mut schema = type_schema(field.ty.when_present(), false);
    schema.text_if("description", field.description.as_deref().map(prose).as_deref());
    Object::default()
        .text("name", &field.wire_name)
        .raw("required", &(!field.ty.is_optional()).to_string())
        .raw("schema", &schema.finish())
        .finish()
}

/// Returns the name and a description of each header that the error's response may have.
fn headers(error: &Error, home: &Registry) -> Vec<(String, String)> {
    let fixed = error.headers.iter().map(|(name, value)| {
        // The derive leaves the value empty where a field gives it.
        let holds = Some(value)
            .filter(|value| !value.is_empty())
            .map(|value| code(value) + ", unless the server sets another value.");
        (name.clone(), holds.unwrap_or_else(|| "Set for each response.".to_owned()))
    });
    let of_fields = (error.fields.iter())
        .filter_map(|field| Some((field.header.clone()?, format!("The member {}.", code(&field.wire_name)))));
    let status = home.status_of(error);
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

/// Returns the JSON that status-core's `openapi` module reads. `home` is the registry that declares the error.
pub fn description(error: &Error, home: &Registry) -> String {
    let (mut described_headers, mut constants) = (Object::default(), Object::default());
    headers(error, home).iter().for_each(|(name, holds)| _ = described_headers.text(name, holds));
    error.constants.iter().for_each(|(name, json)| _ = constants.raw(name, json));
    let mut samples = Object::default();
    error.public_fields().for_each(|field| _ = samples.raw(&field.wire_name, &sample(&field.ty)));
    Object::default()
        .text("name", &error.name)
        .raw("status", &error.code.to_string())
        .text("title", &error.title)
        .text("label", &markdown::literal(&error.title, Flavor::CommonMark))
        .text_if("type", error.problem_type.as_deref())
        .text_if("code", error.app_code.as_deref())
        .text_if("grpc", error.grpc.map(Word::word))
        .text_if("domain", home.domain())
        .text_if("detail", sample_detail(error).as_deref())
        .text_if("description", home.description_of(error).as_deref().map(prose).as_deref())
        .raw("deprecated", &error.deprecated.is_some().to_string())
        .raw("constants", &constants.finish())
        .raw("headers", &described_headers.finish())
        .raw("samples", &samples.finish())
        .raw("fields", &json::list(error.public_fields().map(field)))
        .finish()
}
