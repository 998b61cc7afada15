//! Writes a Markdown catalogue of the errors, which can be published at the base URL of the problem types.

mod envelopes;

use std::collections::{HashMap, HashSet};

use status_registry::facts::{self, Fact};
use status_registry::markdown::{self, Flavor, code, table};
use status_registry::model::{EntryDocs, Envelope, Error, ErrorField, Registry};
use status_registry::{bodies, case};

use super::sent::{self, ResponsePart};
use super::{described_type, reachable_errors};

const FLAVOR: Flavor = Flavor::CommonMark;

fn literal(text: &str) -> String {
    markdown::literal(text, FLAVOR)
}

pub fn catalogue(registry: &Registry) -> String {
    let reachable = reachable_errors(registry);
    let mut errors: Vec<(&Error, &Registry)> =
        reachable.iter().map(|(error, home)| (&**error, *home)).collect();
    errors.sort_by_key(|(error, _)| error.code);
    let anchors = anchors(&errors, &registry.type_base);
    let link = |name: &String| format!("[{name}](<#{}>)", anchors[name]);
    let envelopes = envelopes::in_use(&errors, registry);
    let mut blocks = vec!["# Errors".to_owned()];
    if !errors.is_empty() {
        blocks.push(envelopes::introduction(&envelopes));
        let row =
            |(error, _): &(&Error, _)| vec![error.code.to_string(), link(&error.name), literal(&error.title)];
        blocks.push(table(&["Status", "Error", "Title"], errors.iter().map(row)));
    }
    for (error, home) in &errors {
        blocks.push(format!("<a id=\"{}\"></a>", anchors[&error.name]));
        blocks.extend(error_section(error, home, registry, envelopes.len() > 1));
    }
    for status in registry.statuses.iter().filter(|status| status.code < 400 && !status.included) {
        blocks.push(format!("## {} {}", status.code, literal(&status.phrase)));
        blocks.extend(prose(&status.docs).into_iter().chain([fact_list(facts::of_status(status, FLAVOR))]));
    }
    blocks.extend((!registry.sets.is_empty()).then(|| "# Sets".to_owned()));
    for set in &registry.sets {
        blocks.push(format!("## {}", set.name));
        blocks.extend(set.description.as_deref().map(|text| markdown::render(text, FLAVOR)));
        let members: Vec<String> = set.members.iter().map(|member| link(&member.name)).collect();
        blocks.push(format!("One of {}.", members.join(", ")));
    }
    blocks.extend(envelopes::sections(&envelopes));
    blocks.extend((!registry.headers.is_empty()).then(|| "# Headers".to_owned()));
    for header in &registry.headers {
        blocks.push(format!("## {}", code(&header.name)));
        blocks.extend(prose(&header.docs).into_iter().chain([fact_list(facts::of_header(header, FLAVOR))]));
    }
    blocks.join("\n\n") + "\n"
}

/// Returns a unique anchor for each error's name.
///
/// The anchor is the part of the problem type after `#` or after the base. The fallback is the name in kebab case.
fn anchors<'a>(errors: &[(&'a Error, &Registry)], base: &str) -> HashMap<&'a String, String> {
    let of_type = |error: &Error| {
        let uri = error.problem_type.as_deref()?;
        let own = uri.split_once('#').map(|(_, fragment)| fragment).or(uri.strip_prefix(base))?;
        (!own.is_empty()).then(|| own.replace('&', "&amp;"))
    };
    let mut errors: Vec<&Error> = errors.iter().map(|&(error, _)| error).collect();
    errors.sort_by_key(|error| of_type(error).is_none());
    let mut taken = HashSet::new();
    let unique = |error: &'a Error| {
        let mut anchor = of_type(error).unwrap_or_else(|| case::kebab(&error.name));
        while !taken.insert(anchor.clone()) {
            anchor = format!("{anchor}-{}", case::kebab(&error.name));
        }
        (&error.name, anchor)
    };
    errors.into_iter().map(unique).collect()
}

fn error_section(error: &Error, home: &Registry, registry: &Registry, formats_differ: bool) -> Vec<String> {
    let envelope = registry.envelope_of(error);
    let mut blocks = vec![format!("## {} {}", error.code, literal(&error.title))];
    if let Some(note) = &error.deprecated {
        blocks.push(format!("**Deprecated.** {}", literal(note)).trim_end().into());
    }
    blocks.extend(prose(home.docs_of(error)));
    let mut facts = facts::of_error(error, home.status_of(error), FLAVOR);
    // A message that is not sent stays out of the catalogue, because it may name a private field.
    facts.retain(|&(label, _)| error.expose || label != "Message");
    if let Some(envelope) = envelope {
        envelopes::keep_what_is_sent(&mut facts, error, envelope);
    }
    facts.extend(formats_differ.then(|| ("Sent as", envelopes::format(envelope))));
    blocks.push(fact_list(facts));
    let rows: Vec<_> = error.public_fields().filter_map(|field| field_row(field, envelope)).collect();
    if !rows.is_empty() {
        blocks.push(table(&["Member", "Type", "Meaning"], rows));
    }
    blocks.push(bodies::example_block(error, registry));
    blocks
}

/// Returns the table row of a field, or `None` if the response does not contain the field.
fn field_row(field: &ErrorField, envelope: Option<&Envelope>) -> Option<Vec<String>> {
    let parts = match envelope {
        Some(envelope) => sent::parts_with_field(envelope, &field.wire_name),
        None => vec![ResponsePart::Member(field.wire_name.clone())],
    };
    let members: Vec<String> = parts.iter().map(envelopes::describe_part).collect();
    let (members, header) = match &field.header {
        None if members.is_empty() => return None,
        Some(name) if members.is_empty() => (format!("the header {}", code(name)), None),
        header => (members.join(", "), header.as_deref()),
    };
    let description = field.description.as_deref().map(|text| markdown::line(text, FLAVOR));
    let header = header.map(|name| format!("Also sent as the header {}.", code(name)));
    let meaning: Vec<String> = description.into_iter().chain(header).collect();
    let as_text =
        if parts.iter().any(|part| matches!(part, ResponsePart::Text(_))) { ", as text" } else { "" };
    Some(vec![members, described_type(&field.ty) + as_text, meaning.join(" ")])
}

/// Renders the facts under a heading. Without the heading, Markdown would join them to a list that ends the prose.
fn fact_list(facts: Vec<Fact>) -> String {
    format!("### Facts\n\n{}", facts::list(&facts))
}

fn prose(docs: &EntryDocs) -> Vec<String> {
    let render = |text: &Option<String>| text.as_deref().map(|text| markdown::render(text, FLAVOR));
    let mut blocks: Vec<String> =
        render(&docs.summary).into_iter().chain(render(&docs.description)).collect();
    let sections = [
        ("When it is sent", render(&docs.usage).unwrap_or_default()),
        ("Common causes", markdown::list(&docs.causes, FLAVOR)),
        ("How to handle it", markdown::list(&docs.handling, FLAVOR)),
    ];
    let sections = sections.into_iter().filter(|(_, body)| !body.is_empty());
    blocks.extend(sections.map(|(title, body)| format!("### {title}\n\n{body}")));
    blocks
}
