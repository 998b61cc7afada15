//! Writes an envelope as JSON, with the keys of a registry file. Records store this JSON, and `export` shows it.

use crate::json::{self, Object};
use crate::markdown::{code, fenced};
use crate::model::{Constants, Envelope, Shape, Slot, Syntax, Word};

pub fn text(envelope: &Envelope, domain: Option<&str>) -> String {
    let by_status = json::object(envelope.by_status.iter().map(|rule| {
        let mut written = Object::default();
        written.text_if("app_code", rule.app_code.as_deref()).text_if("message", rule.message.as_deref());
        (rule.key(), written.raw("constants", &constants(&rule.constants)).finish())
    }));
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
    let headers = json::object(envelope.headers.iter().map(|(name, value)| (name, shape(value))));
    written
        .raw("issue", &shape(&envelope.issue))
        .raw("headers", &headers)
        .raw("by_status", &by_status)
        .finish()
}

pub(super) fn constants(constants: &Constants) -> String {
    json::object(constants.iter().map(|(name, json)| (name, json)))
}

pub fn shape(shape: &Shape) -> String {
    let doubled = |text: &str| text.replace('{', "{{").replace('}', "}}");
    let braced = |slot: &Slot, suffix: &str| format!("{{{}{suffix}}}", slot.word());
    match shape {
        Shape::Literal(json) => doubled(json),
        Shape::Slot(slot, cast, absent) => {
            let modifiers = [cast.word(), absent.word()].into_iter().filter(|word| !word.is_empty());
            json::string(&braced(slot, &modifiers.map(|word| format!(":{word}")).collect::<String>()))
        }
        Shape::Text(parts) => {
            let written = parts.iter().map(|(text, slot)| {
                doubled(text) + &slot.as_ref().map(|slot| braced(slot, "")).unwrap_or_default()
            });
            json::string(&written.collect::<String>())
        }
        Shape::Object(members) => {
            json::object(members.iter().map(|member| (&member.key, self::shape(&member.shape))))
        }
        Shape::List(items) => json::list(items.iter().map(self::shape)),
    }
}

/// Returns a template that is a string, such as a header value, without JSON's quotes and escapes.
pub fn as_text(template: &Shape) -> String {
    json::text_of(&shape(template))
}

/// Returns each header of the envelope as a Markdown code span, for rustdoc and for the catalogue.
pub fn header_spans(envelope: &Envelope) -> Vec<String> {
    envelope.headers.iter().map(|(name, value)| code(&format!("{name}: {}", as_text(value)))).collect()
}

/// Returns a title and a Markdown code block for each template of the body, for rustdoc and for the catalogue.
pub fn template_blocks(envelope: &Envelope) -> Vec<(&'static str, String)> {
    let block = |template: &Shape| match envelope.syntax_of(template) {
        Syntax::Json => fenced("json", &json::for_reading(&shape(template))),
        Syntax::Text | Syntax::Markup => fenced("text", &as_text(template)),
    };
    let templates = [
        ("Body", Some(&envelope.body)),
        ("Body with issues", envelope.body_with_issues.as_ref()),
        ("Each issue", envelope.has_slot(&Slot::Issues).then_some(&envelope.issue)),
    ];
    templates.into_iter().filter_map(|(title, template)| Some((title, block(template?)))).collect()
}
