//! Converts the checked model to JSON, for `--json` and for the JSON export.

use serde_json::{Value, json};
use status_registry::envelope_json;
use status_registry::field_type::{FieldType, OneOf};
use status_registry::model::{
    Alias, Class, Constants, EntryDocs, Envelope, Error, ErrorField, FORMAT, Header, HeaderRule, Registry,
    Rule, Set, Shape, Status, Word,
};

use crate::export::standard_errors;

/// Pretty-prints JSON with sorted keys, because the order of serde_json's map depends on a Cargo feature.
pub fn text(mut value: Value) -> String {
    value.sort_all_objects();
    format!("{value:#}\n")
}

pub fn registry(registry: &Registry) -> Value {
    let with_envelope = |error: &Error| {
        let mut entry = self::error(error);
        entry["envelope"] = json!(registry.envelope_of(error).map(|envelope| &envelope.name));
        entry
    };
    json!({
        "format": FORMAT,
        "domain": registry.domain(),
        "envelope": registry.envelope.map(|index| &registry.envelopes[index].name),
        "envelopes": Value::from_iter(registry.envelopes.iter().map(envelope)),
        "type_base": registry.type_base,
        "statuses": Value::from_iter(registry.statuses.iter().map(status)),
        "errors": Value::from_iter(registry.errors.iter().map(with_envelope)),
        "standard_errors": Value::from_iter(standard_errors(registry).map(|error| with_envelope(&error))),
        "headers": Value::from_iter(registry.headers.iter().map(header)),
        "sets": Value::from_iter(registry.sets.iter().map(set)),
    })
}

fn with_prose(mut entry: Value, docs: &EntryDocs) -> Value {
    entry["summary"] = json!(docs.summary);
    entry["description"] = json!(docs.description);
    entry["usage"] = json!(docs.usage);
    entry["reference"] = json!(docs.reference);
    entry["url"] = json!(docs.url);
    entry["causes"] = json!(docs.causes);
    entry["handling"] = json!(docs.handling);
    entry
}

fn aliases(aliases: &[Alias]) -> Value {
    aliases.iter().map(|alias| alias.text.as_str()).collect()
}

pub fn status(status: &Status) -> Value {
    let rule = |rule: &HeaderRule| json!({ "name": rule.name, "when": rule.when });
    let redirect = status
        .redirect
        .map(|redirect| json!({ "permanent": redirect.permanent, "keeps_method": redirect.keeps_method }));
    let entry = json!({
        "kind": "status",
        "code": status.code,
        "name": status.name,
        "phrase": status.phrase,
        "class": Class::of(status.code).map(Word::word),
        "aliases": aliases(&status.aliases),
        "see_also": status.see_also,
        "state": status.state.word(),
        "frequency": status.frequency.map(Word::word),
        "vendor": status.vendor,
        "caching": status.caching.word(),
        "body": status.body,
        "required_headers": Value::from_iter(status.required_headers.iter().map(rule)),
        "recommended_headers": Value::from_iter(status.recommended_headers.iter().map(rule)),
        "redirect": redirect,
        "retry": status.retry.word(),
        "on_wire": status.on_wire,
        "confirmed": status.confirmed,
    });
    with_prose(entry, &status.docs)
}

pub fn error(error: &Error) -> Value {
    let headers = error.headers.iter().map(|(name, value)| json!({ "name": name, "value": value }));
    let entry = json!({
        "kind": "error",
        "name": error.name,
        "status": error.code,
        "title": error.title,
        "type": error.problem_type,
        "phrase": error.phrase,
        "aliases": aliases(&error.aliases),
        "stands_for_status": error.stands_for_status,
        "message": error.message.as_ref().map(|message| &message.written),
        "app_code": error.app_code,
        "constants": constants(&error.constants),
        "grpc": error.effective_grpc().word(),
        "fields": Value::from_iter(error.fields.iter().map(field)),
        "headers": Value::from_iter(headers),
        "expose": error.expose,
        "retry": error.effective_retry().word(),
        "deprecated": error.deprecated,
    });
    with_prose(entry, &error.docs)
}

fn field(field: &ErrorField) -> Value {
    let kind = if let FieldType::Foreign { json, .. } = field.ty.leaf() { *json } else { None };
    json!({
        "name": field.wire_name,
        "rust_name": field.rust_name,
        "type": field.ty.to_string(),
        "optional": field.ty.is_optional(),
        "one_of": field.ty.one_of().map(OneOf::texts),
        "json": kind.map(Word::word),
        "private": field.private,
        "header": field.header,
        "description": field.description,
    })
}

pub fn header(header: &Header) -> Value {
    json!({
        "kind": "header",
        "name": header.name,
        "direction": header.direction.word(),
        "state": header.state.map(Word::word),
        "description": header.docs.description,
        "reference": header.docs.reference,
        "url": header.docs.url,
    })
}

pub fn set(set: &Set) -> Value {
    let members = Value::from_iter(set.members.iter().map(|member| member.name.as_str()));
    json!({ "kind": "set", "name": set.name, "description": set.description, "members": members })
}

fn envelope(envelope: &Envelope) -> Value {
    let rule = |rule: &Rule| {
        json!({
            "status": rule.key(),
            "app_code": rule.app_code,
            "message": rule.message,
            "constants": constants(&rule.constants),
        })
    };
    json!({
        "kind": "envelope",
        "name": envelope.name,
        "description": envelope.description,
        "content_type": envelope.content_type,
        "app_codes": envelope.app_codes.map(Word::word),
        "constants": constants(&envelope.constants),
        "body": template(&envelope.body),
        "body_with_issues": envelope.body_with_issues.as_ref().map(template),
        "issue": template(&envelope.issue),
        "headers": Value::from_iter(envelope.headers.iter().map(|(name, shape)| named_template(name, shape))),
        "by_status": Value::from_iter(envelope.by_status.iter().map(rule)),
    })
}

fn parsed(json: &str) -> Value {
    serde_json::from_str(json).expect("status-registry writes valid JSON")
}

fn constants(constants: &Constants) -> Value {
    constants.iter().map(|(name, json)| (&**name, parsed(json))).collect()
}

/// Converts a template. An object's members become a list, because their order is part of the response and many
/// JSON parsers lose that order.
fn template(shape: &Shape) -> Value {
    match shape {
        Shape::Object(members) => {
            let members = members.iter().map(|member| named_template(&member.key, &member.shape));
            json!({ "members": Value::from_iter(members) })
        }
        Shape::List(items) => items.iter().map(template).collect(),
        leaf => parsed(&envelope_json::shape(leaf)),
    }
}

fn named_template(name: &str, shape: &Shape) -> Value {
    json!({ "name": name, "value": template(shape) })
}
