//! Compares the envelopes of two registries. Each change is listed once, however many errors it affects.

use std::collections::BTreeMap;

use status_registry::model::{Envelope, Registry, Shape, Slot};
use status_registry::{builtin, envelope_json, json};

use super::errors::{Lineage, Pair};
use super::{Changes, inherited, shapes, some_errors};

/// The indices of an old envelope and of the new envelope that replaces it. `None` means the problem document.
type Succession = [Option<usize>; 2];

pub(super) fn compare(registries @ [old, new]: [&Registry; 2], lineage: &Lineage<'_>, changes: &mut Changes) {
    let of_registry = [old.envelope, new.envelope];
    let mut successions: BTreeMap<Succession, Vec<Pair>> = BTreeMap::from([(of_registry, Vec::new())]);
    for pair in lineage.pairs() {
        successions.entry(pair.map(|version| version.error.envelope)).or_default().push(pair);
    }
    // An envelope that no error of the file uses may still be used by an error that is declared in Rust.
    for (before, envelope) in old.envelopes.iter().enumerate() {
        if let Some(after) = new.envelopes.iter().position(|later| later.name == envelope.name) {
            successions.entry([Some(before), Some(after)]).or_default();
        }
    }
    for (succession, errors) in successions {
        let envelopes = [0, 1].map(|side| succession[side].map(|index| &registries[side].envelopes[index]));
        let names = envelopes.map(|envelope| envelope.map(|envelope| &envelope.name));
        let change = match names {
            [None, None] => continue,
            [Some(before), Some(after)] if before == after => {
                compare_pair(&format!("envelope {before}"), envelopes, &errors, changes);
                continue;
            }
            [Some(before), Some(after)] => format!("envelope changed from {before} to {after}"),
            [None, Some(after)] => format!("envelope {after} named, in place of the problem document"),
            [Some(before), None] => format!("envelope {before} dropped, for the problem document"),
        };
        let subject = if succession == of_registry {
            "registry".to_owned()
        } else {
            some_errors(&Vec::from_iter(errors.iter().map(|[old, _]| &*old.error.name)))
        };
        let mut details = Changes::default();
        let [before, after] = names.map(|name| name.map_or("problem", |name| name));
        compare_pair(&format!("envelope {before}, now {after}"), envelopes, &errors, &mut details);
        changes.add(!details.breaking.is_empty(), &subject, &change);
        changes.breaking.append(&mut details.breaking);
        changes.compatible.append(&mut details.compatible);
    }
}

fn compare_pair(subject: &str, envelopes: [Option<&Envelope>; 2], errors: &[Pair], changes: &mut Changes) {
    let problem = || builtin::preset("problem").expect("the problem document is a preset");
    let both @ [old, new] = envelopes.map(|envelope| envelope.unwrap_or_else(problem));
    let [before, after] =
        both.map(|envelope| envelope.content_type.to_ascii_lowercase().replace([' ', '"'], ""));
    if before != after {
        let media_types = both.map(|envelope| Some(json::string(&envelope.content_type)));
        changes.value(true, subject, "media type", &media_types);
    }
    shapes::compare(subject, "body", [&old.body, &new.body], changes);
    if both.iter().any(|envelope| envelope.body_with_issues.is_some()) {
        let bodies = both.map(|envelope| envelope.body_with_issues.as_ref().unwrap_or(&envelope.body));
        shapes::compare(subject, "body with issues", bodies, changes);
    }
    if both.iter().all(|envelope| envelope.has_slot(&Slot::Issues)) {
        shapes::compare(subject, "issue", [&old.issue, &new.issue], changes);
    }
    let added = new.headers.iter().filter(|(name, _)| header(old, name).is_none());
    for (name, _) in old.headers.iter().chain(added) {
        // A header value is a string, so `1` and `"1"` are the same value.
        let values =
            both.map(|envelope| Some(json::string(&envelope_json::as_text(header(envelope, name)?))));
        changes.value(true, subject, &format!("header {name}"), &values);
    }
    inherited::compare(subject, both, errors, changes);
    if (200..=999_u16).any(|code| old.message_of_status(code) != new.message_of_status(code)) {
        changes.add(false, subject, "message of `by_status` reworded");
    }
    if old.name == new.name && old.description != new.description {
        changes.add(false, subject, "description reworded");
    }
}

fn header<'a>(envelope: &'a Envelope, wanted: &str) -> Option<&'a Shape> {
    envelope.headers.iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted)).map(|(_, shape)| shape)
}
