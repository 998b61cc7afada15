//! Deserializes a record. A member that is missing, unknown or of the wrong type is an error that names its
//! path.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::time::Duration;

use serde_core::de::{Deserialize, Deserializer, Error, IgnoredAny};
use serde_json::{Map, Value};

use status_shared::http::PROBLEM_MEMBERS;

use super::{EXACT_EXTENSIONS, ErrorRecord, FORMAT, RecordedCause, Snapshot};
use crate::error::causes::MAX_CAUSES;
use crate::error::context::Notes;
use crate::error::field::StoredField;
use crate::error::view::Untyped;
use crate::status::header_syntax;
use crate::{Code, Issue, Retry};

/// The error completes the sentence "damaged error record: …".
type Read<T> = Result<T, String>;

impl<'de> Deserialize<'de> for ErrorRecord {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let damaged = |what: String| Error::custom(format_args!("damaged error record: {what}"));
        let mut members = RecordObject::of(Value::deserialize(deserializer)?, "", FORMAT).map_err(damaged)?;
        let format = members
            .required("format", "a number from 1 on", |value| value.as_u64().filter(|&format| format > 0));
        match format.map_err(damaged)? {
            format @ ..=FORMAT => record(RecordObject { format, ..members }).map_err(damaged),
            newer => Err(Error::custom(format_args!(
                "this error record has format {newer}, which is newer than this version reads ({FORMAT}): update status-core"
            ))),
        }
    }
}

struct RecordObject<'a> {
    map: Map<String, Value>,
    /// The path of this object, such as `causes[0].`. It is empty at the top.
    path: &'a str,
    format: u64,
}

impl<'a> RecordObject<'a> {
    fn of(value: Value, path: &'a str, format: u64) -> Read<Self> {
        match value {
            Value::Object(map) => Ok(RecordObject { map, path, format }),
            _ if path.is_empty() => Err("it is not an object".into()),
            _ => Err(must(path, "be an object")),
        }
    }

    fn optional<T>(&mut self, key: &str, expected: &str, convert: fn(Value) -> Option<T>) -> Read<Option<T>> {
        let wrong = || format!("`{}{key}` must be {expected}", self.path);
        let value = self.map.remove(key).filter(|value| !value.is_null());
        value.map(|value| convert(value).ok_or_else(wrong)).transpose()
    }

    fn required<T>(&mut self, key: &str, expected: &str, convert: fn(Value) -> Option<T>) -> Read<T> {
        self.optional(key, expected, convert)?.ok_or_else(|| format!("`{}{key}` is missing", self.path))
    }

    fn text(&mut self, key: &str) -> Read<Option<String>> {
        self.optional(key, "a string", string)
    }

    fn flag(&mut self, key: &str) -> Read<Option<bool>> {
        self.optional(key, "true or false", |value| value.as_bool())
    }

    fn list<T>(&mut self, key: &str, item: fn(Value, &str, u64) -> Read<T>) -> Read<Vec<T>> {
        let items = self.optional(key, "a list", |mut value| value.as_array_mut().map(core::mem::take))?;
        let read = |(index, value)| item(value, &format!("{}{key}[{index}].", self.path), self.format);
        items.unwrap_or_default().into_iter().enumerate().map(read).collect()
    }

    fn finish(self) -> Read<()> {
        self.map.keys().next().map_or(Ok(()), |key| {
            Err(format!("`{}{key}` is not a member of format {}", self.path, self.format))
        })
    }
}

/// Returns the error for a whole object or item that breaks a rule.
fn must(path: &str, rule: &str) -> String {
    format!("`{}` must {rule}", path.trim_end_matches('.'))
}

fn string(value: Value) -> Option<String> {
    if let Value::String(text) = value { Some(text) } else { None }
}

fn record(mut members: RecordObject<'_>) -> Read<ErrorRecord> {
    let mut causes = members.list("causes", cause)?;
    let causes_cut = members.flag("causes_cut")?.unwrap_or(false) || causes.len() > MAX_CAUSES;
    causes.truncate(MAX_CAUSES);
    Ok(ErrorRecord { error: snapshot(members.map.into(), "", members.format)?, causes, causes_cut })
}

fn cause(value: Value, path: &str, format: u64) -> Read<RecordedCause> {
    let mut members = RecordObject::of(value, path, format)?;
    match members.text("text")? {
        Some(text) => members.finish().map(|()| RecordedCause::Foreign(text)),
        None => snapshot(members.map.into(), path, format).map(RecordedCause::Ours),
    }
}

pub(super) fn snapshot(value: Value, path: &str, format: u64) -> Read<Box<Snapshot>> {
    let mut members = RecordObject::of(value, path, format)?;
    let message = members.text("message")?;
    let is_private =
        |origin: Value| (origin == "template" || origin == "private-template").then(|| origin != "template");
    let message_is_private =
        members.optional("message_from", "\"template\" or \"private-template\"", is_private)?;
    let (given, declared) = if message_is_private.is_some() { (None, message) } else { (message, None) };
    let code = members.required("status", "a status code that can have a body", status)?;
    let (name, title) =
        (members.required("name", "a string", string)?, members.required("title", "a string", string)?);
    let named = Untyped::new(code, &name, title, members.text("type")?);
    let mut untyped = Untyped {
        phrase: members.optional("phrase", "one line of text", |value| {
            string(value).filter(|text| header_syntax::is_line(text))
        })?,
        retry: members.optional("retry", "\"never\", \"always\" or \"if-idempotent\"", |value| {
            Retry::WORDS.iter().find(|(_, word)| value == *word).map(|&(retry, _)| retry)
        })?,
        message: declared,
        message_is_private: message_is_private.unwrap_or(false),
        fields: members.list("fields", field)?,
        ..named
    };
    let mut names = Map::new();
    let is_taken = |field: &&StoredField| {
        (format == 1 && PROBLEM_MEMBERS.contains(&&*field.name))
            || names.insert(field.name.clone(), Value::Null).is_some()
    };
    if let Some(StoredField { name, .. }) = untyped.fields.iter().find(is_taken) {
        return Err(format!("`{path}fields` has the name {name:?}, which is reserved or there twice"));
    }
    let extensions = |value| if let Value::Object(map) = value { Some(map) } else { None };
    let mut notes = Notes {
        message: given,
        url: members.text("url")?,
        method: members.text("method")?,
        app_code: members.text("app_code")?,
        error_id: members.text("error_id")?,
        instance: members.text("instance")?,
        issues: members.list("issues", issue)?,
        extensions: members.optional("extensions", "an object", extensions)?.unwrap_or_default(),
        unserializable: members.list("unserializable_extensions", pair)?,
        headers: members.list("headers", pair)?,
        retry_after: members.optional("retry_after", "an object of `secs` and `nanos`", duration)?,
        exposed: members.flag("exposed")?,
        ..Notes::default()
    };
    let backtrace = members.text("backtrace")?;
    let mut envelope = None;
    if format >= 2 {
        envelope = members.text("envelope")?;
        if let Some(Err(mistake)) = envelope.as_deref().map(crate::envelope::parse::parse) {
            return Err(format!("`{path}envelope` is not an envelope: {mistake}"));
        }
        untyped.constants = members.list("constants", constant)?;
        (untyped.grpc, untyped.domain) = (members.text("grpc")?, members.text("domain")?);
        notes.withheld_issues = members.list("withheld_issues", issue)?;
        notes.withheld_extensions =
            members.optional("withheld_extensions", "an object", extensions)?.unwrap_or_default();
    }
    untyped.domain = match untyped.domain.take() {
        Some(written) => Some(written).filter(|domain| !domain.is_empty()),
        None => untyped.problem_type.as_deref().and_then(status_shared::http::host).map(String::from),
    };
    restore_exact_extensions(&mut untyped.fields, &mut notes);
    members.finish().map(|()| Box::new(Snapshot { untyped, notes, backtrace, envelope }))
}

fn restore_exact_extensions(fields: &mut Vec<StoredField>, notes: &mut Notes) {
    let Some(index) = fields.iter().position(|field| field.private && field.name == EXACT_EXTENSIONS) else {
        return;
    };
    let json = fields.remove(index).value.unwrap_or_default();
    for (key, value) in crate::json::from_str::<Map<String, Value>>(&json).unwrap_or_default() {
        if let Some(parsed) = notes.extensions.get_mut(&key).or(notes.withheld_extensions.get_mut(&key)) {
            *parsed = value;
        }
    }
}

fn constant(value: Value, path: &str, format: u64) -> Read<(String, String)> {
    let constant = Some(pair(value, path, format)?).filter(|(_, json)| is_json(json));
    constant.ok_or_else(|| must(path, "have JSON as its second string"))
}

/// Returns whether the string is exactly one JSON value. The string is copied into responses unchanged.
fn is_json(text: &str) -> bool {
    text.trim() == text && serde_json::from_str::<IgnoredAny>(text).is_ok()
}

fn status(value: Value) -> Option<Code> {
    Code::new(value.as_u64()?.try_into().ok()?)
        .filter(|code| !status_shared::http::forbids_body(code.as_u16()))
}

fn duration(value: Value) -> Option<Duration> {
    let nanos = u32::try_from(value.get("nanos")?.as_u64()?).ok().filter(|&nanos| nanos < 1_000_000_000)?;
    Some(Duration::new(value.get("secs")?.as_u64()?, nanos))
}

fn pair(value: Value, path: &str, _: u64) -> Read<(String, String)> {
    match value.as_array().map(Vec::as_slice) {
        Some([Value::String(name), Value::String(text)]) => Ok((name.clone(), text.clone())),
        _ => Err(must(path, "be a list of two strings")),
    }
}

fn issue(value: Value, path: &str, format: u64) -> Read<Issue> {
    let mut members = RecordObject::of(value, path, format)?;
    let detail = members.required("detail", "a string", string)?;
    let issue = Issue { detail, pointer: members.text("pointer")?, code: members.text("code")? };
    members.finish().map(|()| issue)
}

fn field(value: Value, path: &str, format: u64) -> Read<StoredField> {
    let mut members = RecordObject::of(value, path, format)?;
    let (name, private) =
        (members.required("name", "a string", string)?, members.flag("private")?.unwrap_or(false));
    let json = |value| string(value).filter(|json| is_json(json.trim()));
    let forms = (
        members.map.remove("value"),
        members.optional("json", "JSON in a string", json)?,
        members.text("unserializable")?,
    );
    let value = match forms {
        (Some(value), None, None) => Ok(value.to_string()),
        (None, Some(json), None) => Ok(json),
        (None, None, Some(debug)) => Err(debug),
        _ => return Err(must(path, "have one of `value`, `json` and `unserializable`")),
    };
    members.finish().map(|()| StoredField { name, private, value })
}
