//! The public fields of an exported error.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde_json::Value;
use status_shared::case;
use status_shared::http::PROBLEM_MEMBERS;

use super::toml;
use crate::envelope::format::{Format, ObjectMember, Shape, Slot};
use crate::error::spec::Spec;

#[derive(Clone)]
pub(super) struct Field {
    /// The name in the file, from which a client gets the name in Rust.
    pub key: String,
    pub wire_name: String,
    /// The keys that give the type, with their values as TOML.
    ty: Vec<(&'static str, String)>,
    header: Option<String>,
    description: Option<String>,
}

/// Returns the fields that `facts` lists and that the response can have.
pub(super) fn of_error(facts: &Value, spec: Option<&Spec>, envelope: Option<&Format>) -> Vec<Field> {
    let mut fields: Vec<Field> = Vec::new();
    for facts in facts["fields"].as_array().into_iter().flatten() {
        let text = |key: &str| facts[key].as_str().map(String::from);
        let wire_name = text("name").unwrap_or_default();
        if is_reserved(&wire_name, envelope) {
            continue;
        }
        let mut key = key_for(&wire_name, text("rust_name").unwrap_or_default());
        while fields.iter().any(|other| case::snake(&other.key) == case::snake(&key)) {
            key += "_field";
        }
        // A wrapper may send its field in a header that the error has already.
        let fixed = spec.iter().flat_map(|spec| spec.headers).map(|(name, _)| *name);
        let mut taken = fixed.chain(fields.iter().filter_map(|other| other.header.as_deref()));
        let header = text("header").filter(|header| !taken.any(|other| other.eq_ignore_ascii_case(header)));
        drop(taken);
        fields.push(Field { key, wire_name, ty: type_of(facts), header, description: text("doc") });
    }
    fields
}

/// Prefers the name on the wire, which needs no `rename`. The derive calls a tuple's fields `field0` and so on.
fn key_for(wire_name: &str, rust_name: String) -> String {
    let is_identifier = wire_name.starts_with(|first: char| first.is_ascii_alphabetic())
        && wire_name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte));
    let is_position = rust_name.strip_prefix("field").is_some_and(|rest| rest.parse::<u8>().is_ok());
    if is_identifier && (is_position || case::snake(wire_name) == rust_name) {
        wire_name.into()
    } else {
        rust_name
    }
}

/// Returns whether a member of the body has this name, so that the field is not sent.
fn is_reserved(name: &str, envelope: Option<&Format>) -> bool {
    let Some(format) = envelope else { return PROBLEM_MEMBERS.contains(&name) };
    let spreads =
        |member: &ObjectMember| member.is_spread() && matches!(member.shape, Shape::Slot(Slot::Fields, ..));
    let takes_name = |member: &ObjectMember| {
        member.key == name
            && !matches!(&member.shape, Shape::Slot(slot, ..) if *slot != Slot::Fields && slot.sends_field(name))
    };
    let mut shapes = format.bodies().into_iter().flat_map(Shape::all);
    shapes.any(
        |shape| matches!(shape, Shape::Object(all) if all.iter().any(spreads) && all.iter().any(takes_name)),
    )
}

/// In the facts, `_` stands for a type that the registry does not have.
fn type_of(facts: &Value) -> Vec<(&'static str, String)> {
    if facts["has_two_types"] == true {
        return [("type", toml::string("Option<Json>"))].into();
    }
    let (written, kind) = (facts["rust"].as_str().unwrap_or("_"), facts["json"].as_str());
    let leaf = match kind {
        Some("string") => "String",
        Some("boolean") => "bool",
        // No smaller type holds both every `u64` and every `i64`.
        Some("integer") => "i128",
        Some("number") => "f64",
        _ => "Json",
    };
    let mut rust = written.replace('_', leaf);
    if facts["required"] != true && !rust.starts_with("Option<") {
        rust = format!("Option<{rust}>");
    }
    let mut keys = Vec::from([("type", toml::string(&rust))]);
    keys.extend(kind.filter(|_| rust.contains("Json")).map(|kind| ("json", toml::string(kind))));
    keys.extend(
        facts["one_of"].is_array().then(|| ("one_of", toml::from_json(&facts["one_of"].to_string()))),
    );
    keys
}

impl Field {
    /// Returns whether both fields look the same in a response.
    pub fn is_sent_as(&self, other: &Field) -> bool {
        (&self.wire_name, &self.ty, &self.header) == (&other.wire_name, &other.ty, &other.header)
    }

    pub fn to_toml(&self) -> String {
        let rename = Some(&self.wire_name).filter(|name| **name != self.key);
        let texts = [
            ("rename", rename),
            ("header", self.header.as_ref()),
            ("description", self.description.as_ref()),
        ];
        let mut keys = self.ty.clone();
        keys.extend(texts.into_iter().filter_map(|(key, text)| Some((key, toml::string(text?)))));
        if keys.len() == 1 { keys.remove(0).1 } else { toml::table(keys) }
    }
}
