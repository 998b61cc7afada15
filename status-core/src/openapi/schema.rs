//! The JSON Schema of an error's body, from its envelope. It uses only keywords that utoipa's model keeps.

use alloc::string::ToString;
use alloc::vec::Vec;

use serde_json::{Map, Value, json};

use super::text;
use crate::envelope::format::{Absent, Cast, Format, Member, Shape, Slot, Syntax};
use crate::error::view::View;
use crate::json::text_of_json;

const ANY_TYPE: [&str; 6] = ["string", "number", "boolean", "array", "object", "null"];

/// A schema, and whether its value is in every body. What is in none has no sketch.
struct Sketch(Value, bool);

struct Sketcher<'a> {
    facts: &'a Value,
    /// An example of the error.
    view: View<'a>,
    format: &'a Format,
}

pub(super) fn of_error(facts: &Value, view: View<'_>, format: &Format) -> Value {
    let sketcher = Sketcher { facts, view, format };
    let mut bodies: Vec<Value> = format.bodies().into_iter().map(|body| sketcher.body(body)).collect();
    let mut schema = if bodies.len() == 1 { bodies.remove(0) } else { json!({ "anyOf": bodies }) };
    schema["title"] = facts["name"].clone();
    if let Some(description) = facts.get("description") {
        schema["description"] = description.clone();
    }
    if facts["deprecated"] == true {
        schema["deprecated"] = true.into();
    }
    schema
}

fn of_type(kind: &str) -> Value {
    json!({ "type": kind })
}

fn constant(value: Value) -> Value {
    let kind = match &value {
        Value::Null => return of_type("null"),
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.is_f64() => "number",
        Value::Number(_) => "integer",
        _ => "string",
    };
    json!({ "type": kind, "enum": [value] })
}

fn object(properties: Map<alloc::string::String, Value>, required: Vec<&str>) -> Value {
    let mut schema = of_type("object");
    if !required.is_empty() {
        schema["required"] = required.into();
    }
    if !properties.is_empty() {
        schema["properties"] = properties.into();
    }
    schema
}

/// The schema, which now takes this value too.
fn also(mut schema: Value, value: Value) -> Value {
    let kind = constant(value.clone())["type"].take();
    let mut kinds = schema["type"].as_array().cloned().unwrap_or_else(|| [schema["type"].clone()].into());
    if !kinds.contains(&kind) {
        kinds.push(kind);
        schema["type"] = kinds.into();
    }
    schema
        .get_mut("enum")
        .and_then(Value::as_array_mut)
        .into_iter()
        .for_each(|values| values.push(value.clone()));
    schema
}

impl Sketcher<'_> {
    /// `HttpError` has no status, and none of its values is fixed.
    fn is_any_error(&self) -> bool {
        self.facts.get("status").is_none()
    }

    fn fields(&self) -> impl Iterator<Item = &Value> {
        self.facts["fields"].as_array().into_iter().flatten()
    }

    fn body(&self, shape: &Shape) -> Value {
        match shape {
            _ if self.format.syntax_of(shape) != Syntax::Json => of_type("string"),
            Shape::Object(members) => self.object(members).0,
            Shape::List(items) => self.list(items).0,
            Shape::Slot(
                slot @ (Slot::Fields | Slot::Issues | Slot::IssuesByField),
                cast,
                Absent::Nothing,
            ) => self.slot_or(slot, *cast, Absent::Empty).map_or(json!({}), |sketch| sketch.0),
            _ => match self.shape(shape) {
                Some(Sketch(schema, true)) => schema,
                Some(Sketch(schema, false)) => also(schema, Value::Null),
                None => of_type("null"),
            },
        }
    }

    fn shape(&self, shape: &Shape) -> Option<Sketch> {
        match shape {
            Shape::Literal(json) => {
                Some(Sketch(constant(serde_json::from_str(json).unwrap_or_default()), true))
            }
            Shape::Slot(slot, cast, absent) => self.slot_or(slot, *cast, *absent),
            Shape::Text(parts) => {
                let mut slots = parts.iter().filter_map(|(_, slot)| slot.as_ref());
                let is_sure = slots
                    .try_fold(true, |is_sure, slot| Some(self.slot(slot, Cast::AsItIs)?.1 && is_sure))?;
                Some(Sketch(of_type("string"), is_sure))
            }
            Shape::Object(members) => Some(self.object(members)),
            Shape::List(items) => Some(self.list(items)),
        }
    }

    fn object(&self, members: &[Member]) -> Sketch {
        let (mut properties, mut required, mut has_value) = (Map::new(), Vec::new(), false);
        for member in members {
            if let (true, Shape::Slot(Slot::Fields, cast, _)) = (member.is_spread(), &member.shape) {
                for field in self
                    .fields()
                    .filter(|field| !members.iter().any(|other| other.key == text(field, "name")))
                {
                    properties.insert(text(field, "name").into(), field_schema(field, *cast));
                    required.extend((field["required"] == true).then(|| text(field, "name")));
                    has_value |= field["required"] == true;
                }
            } else if let Some(Sketch(schema, is_sure)) =
                self.shape(&member.shape).filter(|_| !member.is_spread())
            {
                properties.insert(member.key.to_string(), schema);
                required.extend(is_sure.then_some(&*member.key));
                has_value |= is_sure && member.shape.has(&|_| true);
            }
        }
        let is_literal = !members.iter().any(|member| member.shape.has(&|_| true));
        Sketch(object(properties, required), has_value || is_literal)
    }

    fn list(&self, items: &[Shape]) -> Sketch {
        let (mut kinds, mut has_item, mut has_value) = (Vec::new(), false, false);
        for (item, Sketch(schema, is_sure)) in items.iter().filter_map(|item| Some((item, self.shape(item)?)))
        {
            kinds.push(schema);
            has_item |= is_sure;
            has_value |= is_sure && item.has(&|_| true);
        }
        let items_schema = match kinds.len() {
            0 => json!({ "type": ANY_TYPE }),
            1 => kinds.remove(0),
            _ => json!({ "anyOf": kinds }),
        };
        let mut schema = json!({ "type": "array", "items": items_schema });
        if has_item {
            schema["minItems"] = 1.into();
        }
        Sketch(schema, has_value || !items.iter().any(|item| item.has(&|_| true)))
    }

    fn slot_or(&self, slot: &Slot, cast: Cast, absent: Absent) -> Option<Sketch> {
        let is_collection = matches!(slot, Slot::Fields | Slot::Issues | Slot::IssuesByField);
        let instead = if absent == Absent::Null { Value::Null } else { "".into() };
        match (self.cast(slot, cast), absent) {
            (sketch @ Some(Sketch(_, true)), _) | (sketch, Absent::Nothing) => sketch,
            (Some(Sketch(schema, _)), Absent::Empty)
                if is_collection && (cast == Cast::AsItIs || *slot == Slot::Fields) =>
            {
                Some(Sketch(schema, true))
            }
            (Some(_), Absent::Empty) if is_collection => Some(Sketch(json!({ "type": ANY_TYPE }), true)),
            (Some(Sketch(schema, _)), _) => Some(Sketch(also(schema, instead), true)),
            (None, _) => Some(Sketch(constant(instead), true)),
        }
    }

    fn cast(&self, slot: &Slot, cast: Cast) -> Option<Sketch> {
        let Sketch(schema, is_sure) = self.slot(slot, cast)?;
        let only = schema["enum"]
            .as_array()
            .filter(|values| values.len() == 1)
            .map(|values| text_of_json(values[0].to_string()));
        let is_number = schema["type"] == "integer" || schema["type"] == "number";
        Some(match (cast, only) {
            _ if *slot == Slot::Fields => Sketch(schema, is_sure),
            (Cast::Text, Some(only)) => Sketch(constant(only.into()), is_sure),
            (Cast::Text, None) if schema["type"] != "string" => Sketch(of_type("string"), is_sure),
            (Cast::Number, Some(only)) if !is_number => {
                Sketch(constant(only.parse::<i64>().ok()?.into()), is_sure)
            }
            (Cast::Number, None) if !is_number => Sketch(of_type("number"), false),
            _ => Sketch(schema, is_sure),
        })
    }

    fn slot(&self, slot: &Slot, cast: Cast) -> Option<Sketch> {
        let (view, is_any) = (self.view, self.is_any_error());
        let string = |is_sure| Sketch(of_type("string"), is_sure);
        let fixed = |value: Value| Sketch(constant(value), true);
        // Where the body names the error in another way, `with_app_code` is free to change the code.
        let code_is_free = is_any || self.format.sends(&Slot::Type) || self.format.sends(&Slot::Name);
        Some(match slot {
            Slot::Status if is_any => Sketch(of_type("integer"), true),
            Slot::Name | Slot::Grpc if is_any => string(true),
            Slot::Type | Slot::Domain if is_any => string(false),
            Slot::Constant(_) if is_any => Sketch(json!({ "type": ["string", "number", "boolean"] }), false),
            Slot::Code if is_any => string(self.format.app_codes.is_some()),
            Slot::Status => fixed(view.code().as_u16().into()),
            Slot::Name => fixed(view.name().into()),
            Slot::Grpc => fixed(view.grpc().into()),
            Slot::Type => Sketch(
                constant(view.problem_type().unwrap_or("about:blank").into()),
                view.problem_type().is_some(),
            ),
            Slot::Code => match view.app_code() {
                Some(code) if !code_is_free => fixed(code.into()),
                code => string(code.is_some()),
            },
            Slot::Constant(name) => fixed(serde_json::from_str(view.constant(name)?).ok()?),
            Slot::Domain => string(view.declared_domain().is_some() || !self.format.domain.is_empty()),
            Slot::Title | Slot::Message | Slot::IssueDetail => string(true),
            Slot::ErrorId
            | Slot::Instance
            | Slot::Detail
            | Slot::IssueCode
            | Slot::Pointer
            | Slot::Path
            | Slot::Fragment => string(false),
            Slot::RetryAfter | Slot::RetryAfterMs => {
                match self.fields().find(|field| text(field, "name") == slot.field_of_wait()) {
                    Some(field) if field["schema"]["type"] != "integer" => {
                        Sketch(json!({ "type": ANY_TYPE }), false)
                    }
                    field => Sketch(
                        json!({ "type": "integer", "format": "int64" }),
                        field.is_some_and(|field| field["required"] == true),
                    ),
                }
            }
            Slot::Field(name) => match self.fields().find(|field| text(field, "name") == *name) {
                // An empty list or object is left out.
                Some(field) => {
                    let is_scalar = field["schema"]["type"]
                        .as_str()
                        .is_some_and(|kind| !matches!(kind, "array" | "object"));
                    Sketch(field["schema"].clone(), is_scalar && field["required"] == true)
                }
                // An extension may have the name.
                None => Sketch(json!({ "type": ANY_TYPE }), false),
            },
            Slot::Fields => {
                let spread = Member {
                    key: "...".into(),
                    prefix: "".into(),
                    shape: Shape::Slot(Slot::Fields, cast, Absent::Nothing),
                };
                self.object(&[spread])
            }
            Slot::Issues => {
                Sketch(json!({ "type": "array", "items": self.shape(&self.format.issue)?.0 }), false)
            }
            Slot::IssuesByField => {
                let texts = json!({ "type": "array", "items": of_type("string") });
                Sketch(json!({ "type": "object", "additionalProperties": texts }), false)
            }
        })
    }
}

fn field_schema(field: &Value, cast: Cast) -> Value {
    let schema = &field["schema"];
    if cast != Cast::Text || schema["type"] == "string" {
        return schema.clone();
    }
    let mut text = of_type("string");
    if let Some(description) = schema.get("description") {
        text["description"] = description.clone();
    }
    text
}
