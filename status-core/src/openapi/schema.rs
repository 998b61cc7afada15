//! Builds the JSON Schema of an error's body from its envelope.
//!
//! The methods here mirror those of the renderer in status-shared's `envelope/render.rs`, and
//! must change with them.

use alloc::string::ToString;
use alloc::vec::Vec;

use serde_json::{Map, Value, json};
use status_shared::envelope::SPREAD;

use super::facts::{fields, is_any_error, string};
use super::keywords::{any_value, constant, object, of_type, or_value};
use crate::envelope::format::{Absent, Cast, Format, ObjectMember, Shape, Slot, Syntax};
use crate::error::view::View;
use crate::json::text_of_json;

/// The schema of a part of the body, and whether that part is always sent. A part that is never sent is `None`.
struct SchemaPart(Value, bool);

struct SchemaBuilder<'a> {
    facts: &'a Value,
    /// A sample of the error, which supplies the values that never change.
    view: View<'a>,
    format: &'a Format,
}

pub(super) fn of_error(facts: &Value, view: View<'_>, format: &Format) -> Value {
    let builder = SchemaBuilder { facts, view, format };
    let mut bodies: Vec<Value> = format.bodies().into_iter().map(|body| builder.body(body)).collect();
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

impl SchemaBuilder<'_> {
    fn field(&self, name: &str) -> Option<&Value> {
        fields(self.facts).iter().find(|field| field["name"] == name)
    }

    fn body(&self, shape: &Shape) -> Value {
        match shape {
            _ if self.format.syntax_of(shape) != Syntax::Json => of_type("string"),
            Shape::Object(members) => self.object(members).0,
            Shape::List(items) => self.list(items).0,
            Shape::Slot(slot, cast, Absent::Nothing) if slot.is_collection() => {
                self.slot_or(slot, *cast, Absent::Empty).map_or(json!({}), |part| part.0)
            }
            _ => match self.shape(shape) {
                Some(SchemaPart(schema, true)) => schema,
                Some(SchemaPart(schema, false)) => or_value(schema, Value::Null),
                None => of_type("null"),
            },
        }
    }

    fn shape(&self, shape: &Shape) -> Option<SchemaPart> {
        match shape {
            Shape::Literal(json) => {
                Some(SchemaPart(constant(serde_json::from_str(json).unwrap_or_default()), true))
            }
            Shape::Slot(slot, cast, absent) => self.slot_or(slot, *cast, *absent),
            Shape::Text(parts) => {
                let mut slots = parts.iter().filter_map(|(_, slot)| slot.as_ref());
                let is_always_sent = slots.try_fold(true, |is_always_sent, slot| {
                    Some(self.slot(slot, Cast::AsItIs)?.1 && is_always_sent)
                })?;
                Some(SchemaPart(of_type("string"), is_always_sent))
            }
            Shape::Object(members) => Some(self.object(members)),
            Shape::List(items) => Some(self.list(items)),
        }
    }

    fn object(&self, members: &[ObjectMember]) -> SchemaPart {
        let (mut properties, mut required, mut has_value) = (Map::new(), Vec::new(), false);
        for member in members {
            if let (true, Shape::Slot(Slot::Fields, cast, _)) = (member.is_spread(), &member.shape) {
                for field in fields(self.facts) {
                    let (name, is_always_sent) = (string(field, "name"), field["required"] == true);
                    if !members.iter().any(|other| other.key == name) {
                        properties.insert(name.into(), field_schema(field, *cast));
                        required.extend(is_always_sent.then_some(name));
                        has_value |= is_always_sent;
                    }
                }
            } else if let Some(SchemaPart(schema, is_always_sent)) =
                self.shape(&member.shape).filter(|_| !member.is_spread())
            {
                properties.insert(member.key.to_string(), schema);
                required.extend(is_always_sent.then_some(&*member.key));
                has_value |= is_always_sent && member.shape.has(&|_| true);
            }
        }
        let is_literal = !members.iter().any(|member| member.shape.has(&|_| true));
        SchemaPart(object(properties, required), has_value || is_literal)
    }

    fn list(&self, items: &[Shape]) -> SchemaPart {
        let (mut kinds, mut has_item, mut has_value) = (Vec::new(), false, false);
        for item in items {
            let Some(SchemaPart(schema, is_always_sent)) = self.shape(item) else { continue };
            kinds.push(schema);
            has_item |= is_always_sent;
            has_value |= is_always_sent && item.has(&|_| true);
        }
        let items_schema = match kinds.len() {
            0 => any_value(),
            1 => kinds.remove(0),
            _ => json!({ "anyOf": kinds }),
        };
        let mut schema = json!({ "type": "array", "items": items_schema });
        if has_item {
            schema["minItems"] = 1.into();
        }
        SchemaPart(schema, has_value || !items.iter().any(|item| item.has(&|_| true)))
    }

    /// Applies `:null` or `:empty`, which send a stand-in for a slot that has no value.
    fn slot_or(&self, slot: &Slot, cast: Cast, absent: Absent) -> Option<SchemaPart> {
        let is_collection = slot.is_collection();
        let stand_in = if absent == Absent::Null { Value::Null } else { "".into() };
        match (self.cast(slot, cast), absent) {
            (part @ Some(SchemaPart(_, true)), _) | (part, Absent::Nothing) => part,
            (Some(SchemaPart(schema, _)), Absent::Empty)
                if is_collection && (cast == Cast::AsItIs || *slot == Slot::Fields) =>
            {
                Some(SchemaPart(schema, true))
            }
            (Some(_), Absent::Empty) if is_collection => Some(SchemaPart(any_value(), true)),
            (Some(SchemaPart(schema, _)), _) => Some(SchemaPart(or_value(schema, stand_in), true)),
            (None, _) => Some(SchemaPart(constant(stand_in), true)),
        }
    }

    /// Applies `:text` or `:number`.
    fn cast(&self, slot: &Slot, cast: Cast) -> Option<SchemaPart> {
        let SchemaPart(schema, is_always_sent) = self.slot(slot, cast)?;
        let values = schema["enum"].as_array().filter(|values| values.len() == 1);
        let fixed_text = values.map(|values| text_of_json(values[0].to_string()));
        let is_number = schema["type"] == "integer" || schema["type"] == "number";
        let schema = match (cast, fixed_text) {
            _ if *slot == Slot::Fields => schema,
            (Cast::Text, Some(text)) => constant(text.into()),
            (Cast::Text, None) if schema["type"] != "string" => of_type("string"),
            (Cast::Number, Some(text)) if !is_number => constant(text.parse::<i64>().ok()?.into()),
            (Cast::Number, None) if !is_number => return Some(SchemaPart(of_type("number"), false)),
            _ => schema,
        };
        Some(SchemaPart(schema, is_always_sent))
    }

    fn slot(&self, slot: &Slot, cast: Cast) -> Option<SchemaPart> {
        let (view, is_any) = (self.view, is_any_error(self.facts));
        let any_string = |is_always_sent| SchemaPart(of_type("string"), is_always_sent);
        let fixed = |value: Value| SchemaPart(constant(value), true);
        // If the body identifies the error by its type or name, `with_app_code` is free to change the code.
        let code_is_free = self.facts["replaces_code"] == true
            || self.facts["any_code"].is_string()
            || self.format.sends(&Slot::Type)
            || self.format.sends(&Slot::Name);
        Some(match slot {
            Slot::Status if is_any => SchemaPart(of_type("integer"), true),
            Slot::Name | Slot::Grpc if is_any => any_string(true),
            Slot::Type | Slot::Domain if is_any => any_string(false),
            Slot::Constant(_) if is_any => {
                SchemaPart(json!({ "type": ["string", "number", "boolean"] }), false)
            }
            Slot::Code if is_any => any_string(self.format.app_codes.is_some()),
            Slot::Status => fixed(view.code().as_u16().into()),
            Slot::Name => fixed(view.name().into()),
            Slot::Grpc => fixed(view.grpc().into()),
            Slot::Type => match view.problem_type() {
                Some(uri) => fixed(uri.into()),
                None => SchemaPart(constant("about:blank".into()), false),
            },
            Slot::Code => match view.app_code() {
                Some(code) if !code_is_free => fixed(code.into()),
                code => any_string(code.is_some()),
            },
            Slot::Constant(name) => fixed(serde_json::from_str(view.constant(name)?).ok()?),
            Slot::Domain => any_string(view.declared_domain().is_some() || !self.format.domain.is_empty()),
            Slot::Title | Slot::Message | Slot::IssueDetail => any_string(true),
            Slot::ErrorId | Slot::Instance | Slot::Detail => any_string(false),
            Slot::IssueCode | Slot::Pointer | Slot::Path | Slot::Fragment => any_string(false),
            // Without a wait, the slot takes a declared field of its name, whatever the field's type is.
            Slot::RetryAfter | Slot::RetryAfterMs if is_any => SchemaPart(any_value(), false),
            Slot::RetryAfter | Slot::RetryAfterMs => match self.field(slot.keyword()) {
                Some(field) if field["schema"]["type"] != "integer" => SchemaPart(any_value(), false),
                field => SchemaPart(
                    json!({ "type": "integer", "format": "int64" }),
                    field.is_some_and(|field| field["required"] == true),
                ),
            },
            Slot::Field(name) => match self.field(name) {
                // An empty list or object is left out.
                Some(field) => {
                    let is_scalar =
                        !matches!(field["schema"]["type"].as_str(), None | Some("array" | "object"));
                    SchemaPart(field["schema"].clone(), is_scalar && field["required"] == true)
                }
                // An extension of any type may have this name.
                None => SchemaPart(any_value(), false),
            },
            Slot::Fields => {
                self.object(&[ObjectMember::new(SPREAD, Shape::Slot(Slot::Fields, cast, Absent::Nothing))])
            }
            Slot::Issues => {
                SchemaPart(json!({ "type": "array", "items": self.shape(&self.format.issue)?.0 }), false)
            }
            Slot::IssuesByField => {
                let texts = json!({ "type": "array", "items": of_type("string") });
                SchemaPart(json!({ "type": "object", "additionalProperties": texts }), false)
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
