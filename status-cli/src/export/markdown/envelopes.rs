//! Writes the parts of the Markdown catalogue that describe envelopes.

use std::collections::BTreeSet;

use status_registry::envelope_json;
use status_registry::facts::{self, Fact};
use status_registry::markdown::{self, code};
use status_registry::model::{Envelope, Error, Registry, Slot};

use super::{FLAVOR, fact_list};
use crate::export::sent::ResponsePart;

/// Returns the distinct envelopes of these errors. `None` means the problem document.
pub fn in_use<'a>(errors: &[(&Error, &Registry)], registry: &'a Registry) -> Vec<Option<&'a Envelope>> {
    let used: BTreeSet<Option<usize>> = errors.iter().map(|(error, _)| error.envelope).collect();
    used.into_iter().map(|index| index.map(|index| &registry.envelopes[index])).collect()
}

pub fn introduction(envelopes: &[Option<&Envelope>]) -> String {
    match envelopes {
        [None] => format!("Each is sent as {}. Tell them apart by `type`.", format(None)),
        [only] => format!("Each is sent as {}, which is described below.", format(*only)),
        _ => "Each says which format it is sent in. The envelopes are described below.".to_owned(),
    }
}

pub fn format(envelope: Option<&Envelope>) -> String {
    match envelope {
        Some(envelope) => {
            format!("{} in the envelope {}", code(&envelope.content_type), code(&envelope.name))
        }
        None => "`application/problem+json` (RFC 9457)".to_owned(),
    }
}

pub fn describe_part(part: &ResponsePart) -> String {
    match part {
        ResponsePart::Member(path) | ResponsePart::Text(path) if path.is_empty() => "the body".to_owned(),
        ResponsePart::Member(path) | ResponsePart::Text(path) => code(path),
        ResponsePart::Header(name) => format!("the header {}", code(name)),
    }
}

/// Removes the facts that the envelope does not send, because a client cannot find them in a response.
pub fn keep_what_is_sent(facts: &mut Vec<Fact>, error: &Error, envelope: &Envelope) {
    let sends = |slot: Slot| envelope.has_slot(&slot);
    let mut constants = error.constants.to_vec();
    constants.retain(|(name, _)| sends(Slot::Constant(name.clone())));
    facts.retain_mut(|(label, value)| match *label {
        "Problem type" => sends(Slot::Type),
        "App code" => sends(Slot::Code),
        "Message" => sends(Slot::Message) || sends(Slot::Detail),
        "Constants" => {
            *value = facts::constants(&constants);
            !constants.is_empty()
        }
        _ => true,
    });
}

pub fn sections(envelopes: &[Option<&Envelope>]) -> Vec<String> {
    let mut blocks: Vec<String> = envelopes.iter().flatten().flat_map(|envelope| section(envelope)).collect();
    if !blocks.is_empty() {
        let legend =
            "A name in braces stands for a value of the error. A member that has no value is left out.";
        blocks.splice(..0, ["# Envelopes".to_owned(), legend.to_owned()]);
    }
    blocks
}

fn section(envelope: &Envelope) -> Vec<String> {
    let mut blocks = vec![format!("## {}", code(&envelope.name))];
    blocks.extend(envelope.description.as_deref().map(|text| markdown::render(text, FLAVOR)));
    let mut facts = vec![("Media type", code(&envelope.content_type))];
    facts.extend(envelope_json::header_spans(envelope).into_iter().map(|header| ("Header", header)));
    blocks.push(fact_list(facts));
    let templates = envelope_json::template_blocks(envelope).into_iter();
    blocks.extend(templates.map(|(title, block)| format!("### {title}\n\n{block}")));
    blocks
}
