//! Writes the parts of the Markdown catalogue that describe envelopes.

use std::collections::BTreeSet;

use status_registry::facts::Fact;
use status_registry::markdown::{self, code};
use status_registry::model::{Envelope, Error, Registry, Shape, Slot, Syntax};
use status_registry::{envelope_json, json};

use super::{FLAVOR, fact_list};
use crate::export::sent::{self, Place};

/// Returns the distinct envelopes of these errors. `None` means the problem document.
pub fn in_use<'a, 'b>(
    errors: impl Iterator<Item = &'b Error>,
    registry: &'a Registry,
) -> Vec<Option<&'a Envelope>> {
    let used: BTreeSet<Option<usize>> = errors.map(|error| error.envelope).collect();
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

pub fn place(place: &Place) -> String {
    match place {
        Place::Member(path) | Place::Text(path) if path.is_empty() => "the body".to_owned(),
        Place::Member(path) | Place::Text(path) => code(path),
        Place::Header(name) => format!("the header {}", code(name)),
    }
}

/// Removes the facts that the envelope does not send, because a client cannot find them in a response.
pub fn keep_what_is_sent(facts: &mut Vec<Fact>, error: &Error, envelope: &Envelope) {
    let sends = |slot: Slot| sent::has_slot(envelope, &slot);
    let constants = error.constants.iter().filter(|(name, _)| sends(Slot::Constant(name.clone())));
    let constants: Vec<String> = constants.map(|(name, json)| code(&format!("{name} = {json}"))).collect();
    facts.retain_mut(|(label, value)| match *label {
        "Problem type" => sends(Slot::Type),
        "App code" => sends(Slot::Code),
        "Message" => sends(Slot::Message) || sends(Slot::Detail),
        "Constants" => {
            *value = constants.join(", ");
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
    let as_text = |shape: &Shape| json::text_of(&envelope_json::shape(shape));
    let mut blocks = vec![format!("## {}", code(&envelope.name))];
    blocks.extend(envelope.description.as_deref().map(|text| markdown::render(text, FLAVOR)));
    let headers =
        envelope.headers.iter().map(|(name, shape)| ("Header", code(&format!("{name}: {}", as_text(shape)))));
    blocks
        .push(fact_list([("Media type", code(&envelope.content_type))].into_iter().chain(headers).collect()));
    let templates = [
        ("Body", Some(&envelope.body)),
        ("Body with issues", envelope.body_with_issues.as_ref()),
        ("Each issue", sent::has_slot(envelope, &Slot::Issues).then_some(&envelope.issue)),
    ];
    for (title, shape) in templates.into_iter().filter_map(|(title, shape)| Some((title, shape?))) {
        let block = match envelope.syntax_of(shape) {
            Syntax::Json => markdown::fenced("json", &envelope_json::for_reading(shape)),
            Syntax::Text | Syntax::Markup => markdown::fenced("text", &as_text(shape)),
        };
        blocks.push(format!("### {title}\n\n{block}"));
    }
    blocks
}
