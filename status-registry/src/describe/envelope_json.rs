//! Writes an envelope as JSON, with the keys of a registry file. Records store this JSON, and `export` shows it.

use crate::json::{self, Object};
use crate::model::{Absent, Cast, Constants, Envelope, Shape, Slot, Word};

pub fn text(envelope: &Envelope, domain: Option<&str>) -> String {
    let mut by_status = Object::default();
    for rule in envelope.by_status.iter() {
        let mut written = Object::default();
        written
            .text_if("app_code", rule.app_code.as_deref())
            .text_if("message", rule.message.as_deref())
            .raw("constants", &constants(&rule.constants));
        by_status.raw(&rule.key(), &written.finish());
    }
    let mut written = Object::default();
    written
        .text("name", &envelope.name)
        .text("content_type", &envelope.content_type)
        .text("syntax", envelope.syntax.word());
    written.text_if("app_codes", envelope.app_codes.map(Word::word)).text_if("domain", domain);
    written.raw("constants", &constants(&envelope.constants)).raw("body", &shape(&envelope.body));
    if let Some(body) = &envelope.body_with_issues {
        written.raw("body_with_issues", &shape(body));
    }
    written
        .raw("issue", &shape(&envelope.issue))
        .raw("headers", &object(envelope.headers.iter().map(|(name, value)| (&**name, value))));
    written.raw("by_status", &by_status.finish()).finish()
}

pub(super) fn constants(constants: &Constants) -> String {
    let mut object = Object::default();
    for (name, json) in constants.iter() {
        object.raw(name, json);
    }
    object.finish()
}

fn object<'a>(members: impl Iterator<Item = (&'a str, &'a Shape)>) -> String {
    let mut object = Object::default();
    for (key, value) in members {
        object.raw(key, &shape(value));
    }
    object.finish()
}

pub fn shape(shape: &Shape) -> String {
    let doubled = |text: &str| text.replace('{', "{{").replace('}', "}}");
    let braced = |slot: &Slot, suffix: &str| format!("{{{}{suffix}}}", slot.word());
    match shape {
        Shape::Literal(json) => doubled(json),
        Shape::Slot(slot, cast, absent) => {
            let cast = match cast {
                Cast::AsItIs => "",
                Cast::Text => ":text",
                Cast::Number => ":number",
            };
            let absent = match absent {
                Absent::Nothing => "",
                Absent::Null => ":null",
                Absent::Empty => ":empty",
            };
            json::string(&braced(slot, &[cast, absent].concat()))
        }
        Shape::Text(parts) => {
            let written = parts.iter().map(|(text, slot)| {
                doubled(text) + &slot.as_ref().map(|slot| braced(slot, "")).unwrap_or_default()
            });
            json::string(&written.collect::<String>())
        }
        Shape::Object(members) => object(members.iter().map(|member| (&*member.key, &member.shape))),
        Shape::List(items) => json::list(items.iter().map(self::shape)),
    }
}

/// Returns a template that is a string, such as a header value, without JSON's quotes and escapes.
pub fn as_text(template: &Shape) -> String {
    json::text_of(&shape(template))
}

/// Returns a template as indented JSON, for documentation.
pub fn for_reading(body: &Shape) -> String {
    json::for_reading(&shape(body))
}
