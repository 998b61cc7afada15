//! The bodies that are known without running the program: that of an error without context, and an example.
//!
//! status-core renders all others. Tests hold the two renderers to the same bytes.

use crate::field_type::FieldType;
use crate::json::{self, Object};
use crate::markdown;
use crate::model::{Absent, Cast, Envelope, Error, JsonKind, Part, Registry, SPREAD, Shape, Slot, Syntax};
use crate::template::Template;

fn head(error: &Error) -> Object {
    let mut body = Object::default();
    body.text_if("type", error.problem_type.as_deref()).text("title", &error.title);
    body.raw("status", &error.code.to_string());
    body
}

fn fixed_detail(error: &Error) -> Option<&str> {
    error.message.as_ref().and_then(Template::fixed).filter(|_| error.expose)
}

pub(super) fn sample_detail(error: &Error) -> Option<String> {
    let message = error.message.as_ref().filter(|_| error.expose)?;
    Some(message.fill(|index| sample(&error.fields[index].ty).1))
}

/// The problem document of the error without fields or context, and the length of its `type`, `title` and `status`.
pub fn bare_body(error: &Error) -> (String, usize) {
    let mut body = head(error);
    let head_length = body.unclosed().len();
    (
        body.text_if("detail", fixed_detail(error)).text_if("code", error.app_code.as_deref()).finish(),
        head_length,
    )
}

/// The body of an error that has an envelope, without context. With fields, it has holes: see `with_holes`.
pub fn bare_in_envelope(error: &Error, registry: &Registry) -> Option<String> {
    let envelope = registry.envelope_of(error)?;
    let sends_wait =
        envelope.slots().iter().any(|slot| matches!(slot, Slot::RetryAfter | Slot::RetryAfterMs));
    // Reading a wait is left to status-core.
    let has_wait = error.headers.iter().any(|(name, _)| name.eq_ignore_ascii_case("Retry-After"))
        || error.fields.iter().any(|field| field.header.is_some());
    if sends_wait && has_wait {
        return None;
    }
    let values = Values::of(error, registry);
    if error.fields.is_empty() { Some(values.body(envelope)) } else { with_holes(values, envelope) }
}

/// JSON has no such character outside an escape.
const HOLE: char = '\0';

/// JSON in which a `HOLE` and one more character stand for a value: `!` for the message, and `0` onwards for each field.
///
/// There is none where a value could change what stands around it, by being absent or by being made into text.
fn with_holes(mut values: Values<'_>, envelope: &Envelope) -> Option<String> {
    let error = values.error;
    let hole = |mark: u8| format!("{HOLE}{}", char::from(mark));
    values.fields.clear();
    for (index, field) in error.fields.iter().enumerate().filter(|(_, field)| !field.private) {
        let is_always_there = matches!(
            field.ty,
            FieldType::String | FieldType::Bool | FieldType::Integer(_) | FieldType::OneOf(_)
        );
        let hole = hole(b'0' + u8::try_from(index).ok().filter(|&index| index < 64 && is_always_there)?);
        values.fields.push((&field.wire_name, (hole.clone(), hole)));
    }
    values.detail = error.expose.then(|| hole(b'!'));
    values.is_detail_a_hole = error.expose;
    let is_container = matches!(envelope.body, Shape::Object(_) | Shape::List(_));
    is_container.then(|| values.body(envelope)).filter(|body| !body.contains("\\u0000"))
}

/// All that tells the error from another of its status: its body and headers, without what may differ each time.
#[cfg(feature = "command")]
pub(crate) fn identity(error: &Error, registry: &Registry, envelope: &Envelope) -> String {
    let values =
        Values { detail: None, fields: Vec::new(), plain_message: "", ..Values::of(error, registry) };
    let headers = envelope
        .headers
        .iter()
        .filter_map(|(name, shape)| Some(format!("\n{name}: {}", values.shape(shape)?.0)));
    values.body(envelope) + &headers.collect::<String>()
}

/// A body that the error could send, as a code block of Markdown.
pub fn example_block(error: &Error, registry: &Registry) -> String {
    let Some(envelope) = registry.envelope_of(error) else {
        let mut body = head(error);
        body.text_if("detail", sample_detail(error).as_deref()).text_if("code", error.app_code.as_deref());
        error.public_fields().for_each(|field| _ = body.raw(&field.wire_name, &sample(&field.ty).0));
        return markdown::fenced("json", &json::for_reading(&body.finish()));
    };
    let body = Values::of(error, registry).body(envelope);
    match envelope.syntax_of(&envelope.body) {
        Syntax::Json => markdown::fenced("json", &json::for_reading(&body)),
        Syntax::Text | Syntax::Markup => markdown::fenced("text", &body),
    }
}

/// A value as JSON, and as text shows it.
type Value = (String, String);

struct Values<'a> {
    error: &'a Error,
    domain: Option<&'a str>,
    detail: Option<String>,
    is_detail_a_hole: bool,
    /// What `{message}` is without a detail.
    plain_message: &'a str,
    fields: Vec<(&'a str, Value)>,
}

impl<'a> Values<'a> {
    fn of(error: &'a Error, registry: &'a Registry) -> Self {
        let fields =
            error.public_fields().map(|field| (field.wire_name.as_str(), sample(&field.ty))).collect();
        let plain_message = registry
            .envelope_of(error)
            .and_then(|envelope| envelope.message_for(error.code))
            .unwrap_or(&error.title);
        Values {
            error,
            domain: registry.domain(),
            detail: sample_detail(error),
            is_detail_a_hole: false,
            plain_message,
            fields,
        }
    }

    fn body(&self, envelope: &Envelope) -> String {
        match (&envelope.body, envelope.syntax_of(&envelope.body)) {
            (Shape::Object(_) | Shape::List(_), _) => self.container(&envelope.body).0,
            (body @ Shape::Slot(Slot::Fields | Slot::Issues | Slot::IssuesByField, ..), Syntax::Json) => {
                self.shape(body).map_or_else(|| empty(body.slots()[0]).to_owned(), |(json, _)| json)
            }
            (body, Syntax::Json) => self.shape(body).map_or_else(|| "null".to_owned(), |(json, _)| json),
            (Shape::Literal(json), _) => json::text_of(json),
            (body, syntax) => {
                let text = |slot: &Slot| self.slot(slot).map(|(_, text)| text).unwrap_or_default();
                let shown = |slot: &Slot| {
                    if syntax == Syntax::Markup { escape_markup(&text(slot)) } else { text(slot) }
                };
                match body {
                    Shape::Text(parts) => parts
                        .iter()
                        .map(|part| part.text.clone() + &part.slot.as_ref().map(shown).unwrap_or_default())
                        .collect(),
                    slot => slot.slots().into_iter().map(shown).collect(),
                }
            }
        }
    }

    /// The JSON, and whether a slot is left in it. None is left out.
    fn shape(&self, shape: &Shape) -> Option<(String, bool)> {
        match shape {
            Shape::Literal(json) => Some((json.clone(), false)),
            Shape::Slot(slot, cast, absent) => {
                let instead = || match absent {
                    Absent::Nothing => None,
                    Absent::Null => Some("null".to_owned()),
                    Absent::Empty => Some(empty(slot).to_owned()),
                };
                Some((self.cast(slot, *cast).or_else(instead)?, true))
            }
            Shape::Text(parts) => {
                let fill = |Part { text, slot }: &Part| match slot {
                    Some(slot) => Some(text.clone() + &self.slot(slot)?.1),
                    None => Some(text.clone()),
                };
                Some((json::string(&parts.iter().map(fill).collect::<Option<String>>()?), true))
            }
            Shape::Object(_) | Shape::List(_) => {
                let (json, is_filled) = self.container(shape);
                (is_filled || shape.slots().is_empty()).then_some((json, is_filled))
            }
        }
    }

    fn container(&self, shape: &Shape) -> (String, bool) {
        let mut kept: Vec<(String, bool)> = Vec::new();
        if let Shape::List(items) = shape {
            kept.extend(items.iter().filter_map(|item| self.shape(item)));
        }
        let members = if let Shape::Object(members) = shape { &members[..] } else { &[] };
        for (key, member) in members {
            match member {
                Shape::Slot(Slot::Fields, cast, _) if key == SPREAD => {
                    let free = self
                        .field_members(*cast)
                        .filter(|(name, _)| members.iter().all(|(key, _)| key != name));
                    kept.extend(free.map(|(name, json)| (format!("{}:{json}", json::string(name)), true)));
                }
                _ if key == SPREAD => {}
                _ => kept.extend(
                    self.shape(member)
                        .map(|(json, is_filled)| (format!("{}:{json}", json::string(key)), is_filled)),
                ),
            }
        }
        let inside = kept.iter().map(|(json, _)| json.as_str()).collect::<Vec<_>>().join(",");
        let json =
            if matches!(shape, Shape::List(_)) { format!("[{inside}]") } else { format!("{{{inside}}}") };
        (json, kept.iter().any(|&(_, is_filled)| is_filled))
    }

    fn field_members(&self, cast: Cast) -> impl Iterator<Item = (&str, String)> {
        self.fields.iter().map(move |(name, (json, _))| {
            (
                *name,
                if cast == Cast::Text && !json.starts_with('"') { json::string(json) } else { json.clone() },
            )
        })
    }

    fn cast(&self, slot: &Slot, cast: Cast) -> Option<String> {
        if *slot == Slot::Fields {
            let mut object = Object::default();
            self.field_members(cast).for_each(|(name, json)| _ = object.raw(name, &json));
            return (!object.is_empty()).then(|| object.finish());
        }
        let (json, text) = self.slot(slot)?;
        match cast {
            Cast::AsItIs => Some(json),
            Cast::Text => Some(json::string(&text)),
            // The escape tells `with_holes` that this cannot be known yet.
            Cast::Number if json.starts_with(HOLE) => Some(json::string(&text)),
            Cast::Number if json.starts_with('"') => {
                text.parse::<i64>().ok().map(|number| number.to_string())
            }
            Cast::Number => json.parse::<f64>().is_ok().then_some(json),
        }
    }

    fn slot(&self, slot: &Slot) -> Option<Value> {
        let error = self.error;
        let field = |wanted: &str| {
            self.fields.iter().find(|(name, _)| *name == wanted).map(|(_, value)| value.clone())
        };
        let text = match slot {
            Slot::Status => return Some((error.code.to_string(), error.code.to_string())),
            Slot::Field(name) => return field(name).filter(|(json, _)| json != "[]" && json != "{}"),
            Slot::RetryAfter | Slot::RetryAfterMs => return field(&slot.word()),
            Slot::Fields => return self.cast(slot, Cast::AsItIs).map(|json| (json.clone(), json)),
            Slot::Constant(wanted) => {
                let (_, json) = error.constants.iter().find(|(name, _)| name == wanted)?;
                return Some((json.clone(), json::text_of(json)));
            }
            Slot::Message | Slot::Detail if self.is_detail_a_hole => {
                return self.detail.clone().map(|hole| (hole.clone(), hole));
            }
            Slot::Title => &error.title,
            Slot::Name => &error.name,
            Slot::Type => error.problem_type.as_ref()?,
            Slot::Code => error.app_code.as_ref()?,
            Slot::Message => self.detail.as_deref().unwrap_or(self.plain_message),
            Slot::Detail => self.detail.as_ref()?,
            Slot::Grpc => crate::model::Word::word(error.effective_grpc()),
            Slot::Domain => self.domain?,
            _ => return None,
        };
        Some((json::string(text), text.to_owned()))
    }
}

fn empty(slot: &Slot) -> &'static str {
    match slot {
        Slot::Fields | Slot::IssuesByField => "{}",
        Slot::Issues => "[]",
        _ => "\"\"",
    }
}

fn escape_markup(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// A value of the type, as JSON and as a message prints it.
pub(super) fn sample(ty: &FieldType) -> (String, String) {
    let literal = |text: &str| (text.to_owned(), text.to_owned());
    let string = |text: &str| (json::string(text), text.to_owned());
    match ty {
        FieldType::Optional(inner) => sample(inner),
        FieldType::List(inner) => {
            let (json, text) = sample(inner);
            (format!("[{json}]"), text)
        }
        FieldType::OneOf(one_of) => string(&one_of.values[0].text),
        FieldType::Bool | FieldType::Foreign { json: Some(JsonKind::Boolean), .. } => literal("true"),
        FieldType::Integer(_) | FieldType::Foreign { json: Some(JsonKind::Integer), .. } => literal("1"),
        FieldType::Float | FieldType::Foreign { json: Some(JsonKind::Number), .. } => literal("1.5"),
        FieldType::Foreign { json: Some(JsonKind::Array), .. } => ("[]".to_owned(), "none".to_owned()),
        FieldType::Foreign { json: Some(JsonKind::Object), .. } => literal("{}"),
        FieldType::String | FieldType::Foreign { .. } => string("string"),
    }
}
