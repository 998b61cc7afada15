//! Writes the TypeScript type and guard of an error that has an envelope, from the JSON Schema of its body.
//!
//! Only the keywords that status-core's `openapi` module writes are supported.

use serde_json::Value;

use super::text::{comment, inert, property, string};

/// The number of JSON types, with integers counted as numbers.
const JSON_TYPES: usize = 6;

/// A TypeScript type, and the expression that checks a value against that type.
pub struct Typed {
    /// The members of a union, or one type.
    types: Vec<String>,
    pub check: String,
}

impl Typed {
    pub fn new(ty: impl Into<String>, check: impl AsRef<str>) -> Self {
        Typed { types: vec![ty.into()], check: format!("check.{}", check.as_ref()) }
    }

    pub fn one_of(literals: Vec<String>) -> Self {
        Typed { check: format!("check.oneOf([{}])", literals.join(", ")), types: literals }
    }

    pub fn ty(&self) -> String {
        self.types.join(" | ")
    }
}

/// Returns the declaration of the type, and the expression that its guard evaluates.
pub fn declaration(name: &str, schema: &Value) -> (String, String) {
    let typed = typed(schema, "");
    let declaration = if schema["type"] == "object" {
        format!("interface {name} {}", typed.ty())
    } else {
        format!("type {name} = {};", typed.ty())
    };
    // The expression is indented one level more than the type. No string literal in it contains a line break.
    (declaration, format!("{}(body)", typed.check.replace('\n', "\n  ")))
}

fn typed(schema: &Value, indent: &str) -> Typed {
    if let Some(values) = schema["enum"].as_array() {
        let literal = |value: &Value| value.as_str().map_or_else(|| value.to_string(), string);
        return Typed::one_of(values.iter().map(literal).collect());
    }
    if let Some(branches) = schema["anyOf"].as_array() {
        return union(branches.iter().map(|branch| typed(branch, indent)).collect());
    }
    match &schema["type"] {
        Value::Array(kinds) if kinds.len() < JSON_TYPES => {
            union(kinds.iter().map(|kind| of_kind(kind, schema, indent)).collect())
        }
        kind => of_kind(kind, schema, indent),
    }
}

fn union(branches: Vec<Typed>) -> Typed {
    let checks: Vec<&str> = branches.iter().map(|branch| branch.check.as_str()).collect();
    let check = format!("check.anyOf([{}])", checks.join(", "));
    Typed { types: branches.into_iter().flat_map(|branch| branch.types).collect(), check }
}

pub fn of_kind(kind: &Value, schema: &Value, indent: &str) -> Typed {
    match kind.as_str() {
        Some(kind @ ("string" | "number" | "boolean")) => Typed::new(kind, kind),
        Some("integer") => Typed::new("number", "integer"),
        Some("null") => Typed::new("null", "oneOf([null])"),
        Some("array") => list(schema, indent),
        Some("object") => object(schema, indent),
        _ => Typed::new("unknown", "unknown"),
    }
}

fn list(schema: &Value, indent: &str) -> Typed {
    let item = typed(&schema["items"], indent);
    let ty = if item.types.len() > 1 { format!("({})[]", item.ty()) } else { format!("{}[]", item.ty()) };
    let check = format!("list({})", item.check);
    Typed::new(ty, if schema["minItems"] == 1 { format!("filled(check.{check})") } else { check })
}

fn object(schema: &Value, indent: &str) -> Typed {
    let Some(properties) = schema["properties"].as_object() else {
        let each = typed(&schema["additionalProperties"], indent);
        return Typed::new(format!("{{ [key: string]: {} }}", each.ty()), format!("values({})", each.check));
    };
    // Sort the keys, because the order of serde_json's map depends on a Cargo feature.
    let mut properties: Vec<(&String, &Value)> = properties.iter().collect();
    properties.sort_by_key(|&(key, _)| key);
    let inner = format!("{indent}  ");
    let (mut members, mut checks) = (String::new(), String::new());
    for (key, member) in properties {
        let is_required =
            schema["required"].as_array().is_some_and(|keys| keys.contains(&key.as_str().into()));
        let typed = typed(member, &inner);
        let docs = comment(&inner, member["description"].as_str().map(inert));
        let mark = if is_required { "" } else { "?" };
        members += &format!("{docs}{inner}{}{mark}: {};\n", property(key), typed.ty());
        let check = if is_required { typed.check } else { format!("check.optional({})", typed.check) };
        checks += &format!("{inner}[{}, {check}],\n", string(key));
    }
    Typed::new(format!("{{\n{members}{indent}}}"), format!("members([\n{checks}{indent}])"))
}
