//! Describes an error as JSON, for OpenAPI.
//!
//! A set or a layer may choose the envelope after the error is compiled. For that reason status-core builds the
//! body's schema from this description at run time, both for the macros and for `http-status export`.

pub use super::bodies::bare_body;
use super::bodies::{sample, sample_detail};
use super::envelope_json::constants;
use crate::field_type::FieldType;
use crate::json::{self, Object};
use crate::markdown::{self, Flavor, code};
use crate::model::{Error, ErrorField, Registry, Retry, Word};

/// Returns the schema of a type, to which the caller can add a description. Uses only keywords that utoipa
/// preserves.
fn type_schema(ty: &FieldType, nullable: bool) -> Object {
    if let FieldType::Optional(inner) = ty {
        return type_schema(inner, true);
    }
    let mut schema = Object::default();
    let Some(kind) = ty.json_kind().map(Word::word) else {
        schema.raw("type", r#"["string","number","boolean","array","object","null"]"#);
        return schema;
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
            schema.raw("enum", &json::list(values.chain(nullable.then(|| "null".to_owned()))))
        }
        _ => &mut schema,
    };
    schema
}

/// Escapes prose, because OpenAPI renders every description as CommonMark, including HTML.
fn prose(text: &str) -> String {
    markdown::render(text, Flavor::CommonMark)
}

fn field(field: &ErrorField) -> String {
    let mut schema = type_schema(field.ty.when_present(), false);
    schema.text_if("description", field.description.as_deref().map(prose).as_deref());
    let mut facts = Object::default();
    if cfg!(feature = "export") {
        add_declaration(field, &mut facts);
    }
    facts
        .text("name", &field.wire_name)
        .raw("required", &(!field.ty.is_optional()).to_string())
        .raw("schema", &schema.finish())
        .finish()
}

/// Adds what status-core's `export` needs besides the schema. The type names none of the user's own types.
fn add_declaration(field: &ErrorField, facts: &mut Object) {
    let mut ty = field.ty.clone();
    let (kind, values) = (ty.leaf().json_kind(), ty.one_of().map(|one_of| json::strings(one_of.texts())));
    if ty.has_foreign() || values.is_some() {
        *ty.leaf_mut() = FieldType::Foreign { rust: "_".into(), json: None };
    }
    facts.text("rust", &ty.to_string()).text_if("json", kind.map(Word::word));
    facts.raw("one_of", values.as_deref().unwrap_or("null")).text("rust_name", &field.rust_name);
    facts.text_if("header", field.header.as_deref()).text_if("doc", field.description.as_deref());
}

/// Returns the name and a description of each header that the error's response may have.
fn headers(error: &Error, home: &Registry) -> Vec<(String, String)> {
    let mut headers: Vec<(String, String)> = Vec::new();
    let mut add = |name: &str, description: String| {
        if !headers.iter().any(|(earlier, _)| earlier.eq_ignore_ascii_case(name)) {
            headers.push((name.to_owned(), description));
        }
    };
    for (name, value) in &error.headers {
        match value.as_str() {
            // The derive leaves the value empty if a field provides it.
            "" => add(name, "Set for each response.".to_owned()),
            value => add(name, code(value) + ", unless the server sets another value."),
        }
    }
    for field in &error.fields {
        if let Some(name) = &field.header {
            add(name, format!("The member {}.", code(&field.wire_name)));
        }
    }
    if let Some(status) = home.status_of(error) {
        for rule in status.required_headers.iter().chain(&status.recommended_headers) {
            add(&rule.name, format!("Expected with a {} response.", error.code));
        }
    }
    if error.effective_retry() == Retry::Always || error.code == 503 {
        add("Retry-After", "How many seconds to wait, if the server knows.".to_owned());
    }
    headers
}

/// Returns the JSON that status-core's `openapi` module reads. `home` is the registry that declares the error.
pub fn description(error: &Error, home: &Registry) -> String {
    let headers =
        headers(error, home).into_iter().map(|(name, description)| (name, json::string(&description)));
    let samples = error.public_fields().map(|field| (&field.wire_name, sample(&field.ty)));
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
        .text_if("doc", error.docs.description.as_deref().filter(|_| cfg!(feature = "export")))
        .text_if("any_code", error.has_any_app_code.then_some("yes"))
        .raw("deprecated", &error.deprecated.is_some().to_string())
        .raw("constants", &constants(&error.constants))
        .raw("headers", &json::object(headers))
        .raw("samples", &json::object(samples))
        .raw("fields", &json::list(error.public_fields().map(field)))
        .finish()
}
