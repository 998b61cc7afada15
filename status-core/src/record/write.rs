//! Serializes a record. `docs/wire.md` describes each member.

use alloc::string::ToString;
use alloc::vec::Vec;

use serde_core::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{EXACT_EXTENSIONS, ErrorRecord, RecordedCause, Snapshot};
use crate::error::context::Notes;
use crate::error::field::StoredField;
use crate::json::{has_long_float, is_shallow, map_of};
use crate::{Issue, Retry};

/// The members of an object, in the order in which they are written.
type Members = Vec<(&'static str, Value)>;

impl Serialize for ErrorRecord {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let cause = |cause: &RecordedCause| match cause {
            RecordedCause::Ours(error) => object(snapshot(error)),
            RecordedCause::Foreign(text) => object([("text", text.as_str().into())].into()),
        };
        let of_cause =
            |cause: &RecordedCause| if let RecordedCause::Ours(error) = cause { error.format() } else { 1 };
        let format = self.causes.iter().map(of_cause).fold(self.error.format(), u64::max);
        let mut members: Members = [("format", format.into())].into();
        members.extend(snapshot(&self.error));
        members.extend(present([
            ("causes", self.causes.iter().map(cause).collect()),
            ("causes_cut", flag(self.causes_cut)),
        ]));
        serializer.collect_map(members)
    }
}

pub(super) fn object(members: Members) -> Value {
    map_of(members.into_iter().map(|(name, value)| (name.into(), value))).into()
}

/// Returns the members without those that are null or empty.
fn present<const N: usize>(members: [(&'static str, Value); N]) -> Members {
    let is_empty = |value: &Value| value.is_null() || *value == json!([]) || *value == json!({});
    members.into_iter().filter(|(_, value)| !is_empty(value)).collect()
}

fn flag(is_set: bool) -> Value {
    is_set.then_some(true).into()
}

pub(super) fn snapshot(snapshot: &Snapshot) -> Members {
    let Snapshot { untyped, notes, backtrace, envelope } = snapshot;
    let origin = if untyped.message_is_private { "private-template" } else { "template" };
    let retry = Retry::WORDS.iter().find(|&&(retry, _)| Some(retry) == untyped.retry).map(|&(_, word)| word);
    let retry_after = (notes.retry_after)
        .map(|wait| object([("secs", wait.as_secs().into()), ("nanos", wait.subsec_nanos().into())].into()));
    let issue = |Issue { detail, pointer, code }: &Issue| {
        object(present([("detail", json!(detail)), ("pointer", json!(pointer)), ("code", json!(code))]))
    };

    present([
        ("status", untyped.code.as_u16().into()),
        ("name", untyped.name.as_str().into()),
        ("title", untyped.title.as_str().into()),
        ("type", json!(untyped.problem_type)),
        ("phrase", json!(untyped.phrase)),
        ("message", notes.message.as_deref().or(untyped.message.as_deref()).into()),
        ("message_from", untyped.message.is_some().then_some(origin).into()),
        ("exposed", notes.exposed.into()),
        ("retry", retry.into()),
        ("app_code", json!(notes.app_code)),
        ("error_id", json!(notes.error_id)),
        ("instance", json!(notes.instance)),
        ("method", json!(notes.method)),
        ("url", json!(notes.url)),
        ("fields", untyped.fields.iter().chain(&exact_extensions(notes)).map(field).collect()),
        ("issues", notes.issues.iter().map(issue).collect()),
        ("extensions", notes.extensions.clone().into()),
        ("unserializable_extensions", json!(notes.unserializable)),
        ("headers", json!(notes.headers)),
        ("retry_after", retry_after.into()),
        ("backtrace", json!(backtrace)),
        ("envelope", json!(envelope)),
        ("constants", json!(untyped.constants)),
        ("grpc", json!(untyped.grpc)),
        ("domain", snapshot.written_domain().into()),
        ("withheld_issues", notes.withheld_issues.iter().map(issue).collect()),
        ("withheld_extensions", notes.withheld_extensions.clone().into()),
    ])
}

/// Returns a private field that repeats each extension with a long float as JSON text. The user's deserializer may
/// round such a float, and cannot round text.
fn exact_extensions(notes: &Notes) -> Option<StoredField> {
    let extensions = notes.extensions.iter().chain(&notes.withheld_extensions);
    let long = extensions.filter(|(_, value)| contains_long_float(value));
    let long = map_of(long.map(|(key, value)| (key.clone(), value.clone())));
    (!long.is_empty()).then(|| StoredField::of(EXACT_EXTENSIONS, true, &long))
}

fn contains_long_float(value: &Value) -> bool {
    match value {
        Value::Number(number) => number.is_f64() && has_long_float(&number.to_string()),
        Value::Array(items) => items.iter().any(contains_long_float),
        Value::Object(members) => members.values().any(contains_long_float),
        _ => false,
    }
}

fn field(field: &StoredField) -> Value {
    let value = match &field.value {
        Ok(json) => match serde_json::from_str::<Value>(json) {
            Ok(value) if is_faithful(&value, json) => ("value", value),
            _ => ("json", json.as_str().into()),
        },
        Err(debug) => ("unserializable", debug.as_str().into()),
    };
    let mut members = present([("name", field.name.as_str().into()), ("private", flag(field.private))]);
    members.push(value);
    object(members)
}

/// Returns whether a reader gets the same JSON back from the value. That fails for an integer beyond
/// 64 bits, for an object whose keys `Value` sorts, and for a long float.
fn is_faithful(value: &Value, json: &str) -> bool {
    let rewritten = value.to_string();
    rewritten == json && is_shallow(value) && !contains_long_float(value)
}
