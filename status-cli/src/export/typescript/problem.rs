//! Writes the TypeScript type and guard of an error that is sent as a problem document.
//!
//! `enveloped.rs` works from a JSON Schema. This file works from the fields, because a problem's type extends
//! `Problem_` and lists only its own members, in the order of their declaration.

use status_registry::field_type::FieldType;
use status_registry::model::{Error, JsonKind};

use super::text::{comment, property, prose, string};

/// Returns a TypeScript type, and the expression that checks a value against that type.
fn typed(ty: &FieldType) -> (String, String) {
    match ty {
        FieldType::OneOf(one_of) => {
            literals(one_of.values.iter().map(|choice| string(&choice.text)).collect())
        }
        FieldType::Optional(inner) => {
            let (ty, check) = typed(inner);
            (format!("{ty} | null"), format!("check.nullable({check})"))
        }
        FieldType::List(item) => {
            let (ty, check) = typed(item);
            let is_union = matches!(**item, FieldType::OneOf(_) | FieldType::Optional(_));
            (if is_union { format!("({ty})[]") } else { format!("{ty}[]") }, format!("check.list({check})"))
        }
        _ => {
            let (ty, check) = match ty.json_kind() {
                Some(JsonKind::String) => ("string", "string"),
                Some(JsonKind::Boolean) => ("boolean", "boolean"),
                Some(JsonKind::Integer) => ("number", "integer"),
                Some(JsonKind::Number) => ("number", "number"),
                Some(JsonKind::Array) => ("unknown[]", "list(check.unknown)"),
                Some(JsonKind::Object) => ("{ [key: string]: unknown }", "object"),
                None => ("unknown", "unknown"),
            };
            (ty.to_owned(), format!("check.{check}"))
        }
    }
}

fn literals(values: Vec<String>) -> (String, String) {
    (values.join(" | "), format!("check.oneOf([{}])", values.join(", ")))
}

/// Returns the declaration of the error's type, and the expression that its guard evaluates.
pub fn declaration(error: &Error) -> (String, String) {
    let (mut members, mut checks) = (String::new(), String::new());
    let mut add = |docs: Option<&str>, key: &str, is_optional: bool, (ty, check): (String, String)| {
        let property = property(key);
        let (mark, check) = if is_optional { ("?", format!("check.optional({check})")) } else { ("", check) };
        members += &format!("{}  {property}{mark}: {ty};\n", comment("  ", docs.map(prose)));
        checks += &format!("    [{}, {check}],\n", string(key));
    };
    let problem_type = string(error.problem_type.as_deref().unwrap_or("about:blank"));
    add(None, "type", error.problem_type.is_none(), literals(vec![problem_type]));
    add(None, "status", false, literals(vec![error.code.to_string()]));
    if error.app_code.is_some() {
        add(None, "code", false, typed(&FieldType::String));
    }
    for field in error.public_fields() {
        let ty = typed(field.ty.when_present());
        add(field.description.as_deref(), &field.wire_name, field.ty.is_optional(), ty);
    }
    let declaration = format!("interface {} extends Problem_ {{\n{members}}}", error.name);
    (declaration, format!("check.problem(body, [\n{checks}  ])"))
}
