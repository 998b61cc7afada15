//! Renders the bodies that are known at compile time: the body of an error without context, and an example for the
//! docs.

use std::cell::Cell;

use status_shared::envelope::render::{self, SlotValues};
use status_shared::json::into_text;

use crate::field_type::FieldType;
use crate::json::{self, Object};
use crate::markdown;
use crate::model::{Cast, Envelope, Error, JsonKind, Registry, Shape, Slot, SlotType, Syntax, Word};
use crate::template::Template;

fn head(error: &Error) -> Object {
    let mut body = Object::default();
    body.text_if("type", error.problem_type.as_deref()).text("title", &error.title);
    body.raw("status", &error.code.to_string());
    body
}

pub(super) fn sample_detail(error: &Error) -> Option<String> {
    let message = error.message.as_ref().filter(|_| error.expose)?;
    Some(message.fill(|index| text_of(&sample(&error.fields[index].ty))))
}

/// Returns the problem document of an error without fields or context. Also returns the length of the prefix that
/// holds `type`, `title` and `status`.
pub fn bare_body(error: &Error) -> (String, usize) {
    let mut body = head(error);
    let head_length = body.finish().len() - "}".len();
    let detail = error.message.as_ref().and_then(Template::fixed).filter(|_| error.expose);
    body.text_if("detail", detail).text_if("code", error.app_code.as_deref());
    (body.finish(), head_length)
}

/// Starts a hole in a prepared body. JSON cannot contain this character unescaped.
pub const HOLE: char = '\0';
/// Follows `HOLE` where the message belongs. For a field, `0` plus the field's index follows.
pub const MESSAGE_MARK: char = '!';

/// Returns the body of an error without context in its envelope, with a hole for the message and each field.
///
/// Returns `None` if a value could change the text around its hole, by being absent or by being converted.
pub fn bare_in_envelope(error: &Error, registry: &Registry) -> Option<String> {
    let envelope = registry.envelope_of(error)?;
    let sends_wait = envelope.slots().iter().any(|slot| slot.value_type() == SlotType::Wait);
    // The slot of the wait may come from the header `Retry-After`, which only status-core can parse.
    let may_have_wait = error.headers.iter().any(|(name, _)| name.eq_ignore_ascii_case("Retry-After"))
        || error.fields.iter().any(|field| field.header.is_some());
    if sends_wait && may_have_wait {
        return None;
    }
    let mut values = DeclaredValues::of(error, registry);
    if !error.has_holes() {
        return Some(values.body(envelope));
    }
    values.detail = error.expose.then(|| format!("{HOLE}{MESSAGE_MARK}"));
    values.fields.clear();
    for (index, field) in error.fields.iter().enumerate().filter(|(_, field)| !field.private) {
        if !matches!(
            field.ty,
            FieldType::String | FieldType::Bool | FieldType::Integer(_) | FieldType::OneOf(_)
        ) {
            return None;
        }
        let mark = char::from(b'0'.checked_add(u8::try_from(index).ok()?)?);
        values.fields.push((&field.wire_name, format!("{HOLE}{mark}")));
    }
    let body = matches!(envelope.body, Shape::Object(_) | Shape::List(_)).then(|| values.body(envelope))?;
    (!values.converted_a_hole.get()).then_some(body)
}

/// Returns the body and the headers of an error without its message and fields. A client cannot tell two
/// errors of one status apart if this string is the same for both.
#[cfg(feature = "command")]
pub(crate) fn identity(error: &Error, registry: &Registry, envelope: &Envelope) -> String {
    let values = DeclaredValues {
        detail: None,
        fields: Vec::new(),
        plain_message: "",
        ..DeclaredValues::of(error, registry)
    };
    let mut identity = values.body(envelope);
    for (name, template) in envelope.headers.iter() {
        identity += &format!("\n{name}: {:?}", render::header(envelope, &values, template));
    }
    identity
}

/// Returns an example body of the error, as a Markdown code block.
pub fn example_block(error: &Error, registry: &Registry) -> String {
    let Some(envelope) = registry.envelope_of(error) else {
        let mut body = head(error);
        body.text_if("detail", sample_detail(error).as_deref()).text_if("code", error.app_code.as_deref());
        for field in error.public_fields() {
            body.raw(&field.wire_name, &sample(&field.ty));
        }
        return markdown::fenced("json", &json::for_reading(&body.finish()));
    };
    let body = DeclaredValues::of(error, registry).body(envelope);
    match envelope.syntax_of(&envelope.body) {
        Syntax::Json => markdown::fenced("json", &json::for_reading(&body)),
        Syntax::Text | Syntax::Markup => markdown::fenced("text", &body),
    }
}

/// The values that an error's declaration gives to the slots of an envelope.
struct DeclaredValues<'a> {
    error: &'a Error,
    domain: Option<&'a str>,
    /// The message as JSON, or a hole.
    detail: Option<String>,
    /// The value of `{message}` if there is no detail.
    plain_message: &'a str,
    /// The wire name of each public field, and a sample value as JSON or a hole.
    fields: Vec<(&'a str, String)>,
    converted_a_hole: Cell<bool>,
}

impl<'a> DeclaredValues<'a> {
    fn of(error: &'a Error, registry: &'a Registry) -> Self {
        let by_status =
            registry.envelope_of(error).and_then(|envelope| envelope.message_of_status(error.code));
        DeclaredValues {
            error,
            domain: registry.domain(),
            detail: sample_detail(error).map(|detail| json::string(&detail)),
            plain_message: by_status.unwrap_or(&error.title),
            fields: error.public_fields().map(|field| (&*field.wire_name, sample(&field.ty))).collect(),
            converted_a_hole: Cell::new(false),
        }
    }

    fn body(&self, envelope: &Envelope) -> String {
        let mut body = Vec::new();
        render::body(envelope, self, &mut body);
        into_text(body)
    }

    fn json(&self, slot: &Slot) -> Option<String> {
        let error = self.error;
        Some(json::string(match slot {
            Slot::Status => return Some(error.code.to_string()),
            Slot::Field(_) | Slot::RetryAfter | Slot::RetryAfterMs => {
                let (_, json) = self.fields.iter().find(|(name, _)| slot.sends_field(name))?;
                return Some(json.clone());
            }
            Slot::Constant(wanted) => {
                let (_, json) = error.constants.iter().find(|(name, _)| name == wanted)?;
                return Some(json.to_string());
            }
            Slot::Message if self.detail.is_none() => self.plain_message,
            Slot::Message | Slot::Detail => return self.detail.clone(),
            Slot::Title => &error.title,
            Slot::Name => &error.name,
            Slot::Type => error.problem_type.as_ref()?,
            Slot::Code => error.app_code.as_ref()?,
            Slot::Grpc => error.effective_grpc().word(),
            Slot::Domain => self.domain?,
            // Only an error at run time has these values. The renderer builds `{fields}` from `write_members`.
            Slot::ErrorId | Slot::Instance | Slot::Fields | Slot::Issues | Slot::IssuesByField => {
                return None;
            }
            Slot::IssueDetail | Slot::IssueCode | Slot::Pointer | Slot::Path | Slot::Fragment => return None,
        }))
    }

    fn note_conversion(&self, json: &str) {
        self.converted_a_hole.set(self.converted_a_hole.get() || json.contains(HOLE));
    }
}

impl SlotValues for DeclaredValues<'_> {
    fn write(&self, slot: &Slot, _: Option<usize>, out: &mut Vec<u8>) -> bool {
        self.json(slot).map(|json| out.extend_from_slice(json.as_bytes())).is_some()
    }

    /// Only `{fields}` has members here. There are no issues, and the sample of an object is empty.
    fn write_members(&self, slot: &Slot, cast: Cast, is_taken: &dyn Fn(&str) -> bool, out: &mut Vec<u8>) {
        for (name, json) in self.fields.iter().filter(|(name, _)| *slot == Slot::Fields && !is_taken(name)) {
            if cast == Cast::Text {
                self.note_conversion(json);
            }
            render::write_member(name, json, cast, out);
        }
    }

    fn text_of(&self, json: String) -> String {
        self.note_conversion(&json);
        text_of(&json)
    }

    fn issue_count(&self) -> usize {
        0
    }
}

/// Returns a sample value as a message shows it. A sample list has at most one item.
fn text_of(sample: &str) -> String {
    match sample.strip_prefix('[').and_then(|list| list.strip_suffix(']')) {
        Some("") => "none".to_owned(),
        item => json::text_of(item.unwrap_or(sample)),
    }
}

/// Returns a sample value of the type, as JSON.
pub(super) fn sample(ty: &FieldType) -> String {
    match (ty, ty.json_kind()) {
        (FieldType::Optional(inner), _) => return sample(inner),
        (FieldType::List(inner), _) => return format!("[{}]", sample(inner)),
        (FieldType::OneOf(one_of), _) => return json::string(&one_of.values[0].text),
        (_, Some(JsonKind::Boolean)) => "true",
        (_, Some(JsonKind::Integer)) => "1",
        (_, Some(JsonKind::Number)) => "1.5",
        (_, Some(JsonKind::Array)) => "[]",
        (_, Some(JsonKind::Object)) => "{}",
        (_, Some(JsonKind::String) | None) => "\"string\"",
    }
    .to_owned()
}
