//! Writes the TypeScript type and guard of an error that is sent as a problem document.
//!
//! `enveloped.rs` works from a JSON Schema. This file works from the fields, because a problem's type extends
//! `Problem_` and lists only its own members, in the order of their declaration.

use serde_json::Value;
use status_registry::field_type::FieldType;
use status_registry::model::{Error, JsonKind, Word};

use super::enveloped::{Typed, of_kind};
use super::text::{comment, property, prose, string};

fn typed(ty: &FieldType) -> Typed {
    match ty {
        FieldType::OneOf(one_of) => Typed::one_of(one_of.texts().into_iter().map(string).collect()),
        FieldType::Optional(inner) => {
            let inner = typed(inner);
            Typed::new(inner.ty() + " | null", format!("nullable({})", inner.check))
        }
        FieldType::List(item) => {
            let is_union = matches!(**item, FieldType::OneOf(_) | FieldType::Optional(_));
            let item = typed(item);
            let ty = if is_union { format!("({})[]", item.ty()) } else { item.ty() + "[]" };
            Typed::new(ty, format!("list({})", item.check))
        }
        _ if ty.json_kind() == Some(JsonKind::Object) => Typed::new("{ [key: string]: unknown }", "object"),
        _ => of_kind(&ty.json_kind().map(Word::word).into(), &Value::Null, ""),
    }
}

/// Returns the declaration of the error's type, and the expression that its guard evaluates.
pub fn declaration(error: &Error) -> (String, String) {
    let (mut members, mut checks) = (String::new(), String::new());
    let mut add = |docs: Option<&str>, key: &str, is_optional: bool, typed: Typed| {
        let (property, ty, check) = (property(key), typed.ty(), typed.check);
        let (mark, check) = if is_optional { ("?", format!("check.optional({check})")) } else { ("", check) };
        members += &format!("{}  {property}{mark}: {ty};\n", comment("  ", docs.map(prose)));
        checks += &format!("    [{}, {check}],\n", string(key));
    };
    let problem_type = string(error.problem_type.as_deref().unwrap_or("about:blank"));
    add(None, "type", error.problem_type.is_none(), Typed::one_of(vec![problem_type]));
    add(None, "status", false, Typed::one_of(vec![error.code.to_string()]));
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
