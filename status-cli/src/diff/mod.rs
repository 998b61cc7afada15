//! `http-status diff`: lists the changes between two registries, and says which changes break a client.

mod envelopes;
mod errors;
mod fields;
mod inherited;
mod shapes;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use serde_json::Value;
use status_registry::json;
use status_registry::model::Registry;

use crate::export::reachable_errors;
use crate::outcome::{self, CommandFailure, Outcome};
use crate::screen::{BOLD, ERROR, GOOD, Screen, styled};
use crate::{load, model_json};

/// The keys that hold prose. A change to one of these keys is reported as a rewording.
const PROSE: [&str; 9] =
    ["title", "message", "summary", "description", "usage", "causes", "handling", "reference", "url"];

#[derive(Default)]
struct Changes {
    breaking: Vec<String>,
    compatible: Vec<String>,
}

impl Changes {
    fn add(&mut self, breaks: bool, subject: &str, change: &str) {
        let list = if breaks { &mut self.breaking } else { &mut self.compatible };
        list.push(format!("{subject}: {change}"));
    }

    /// Records the change of an optional value. If the value `matters`, changing or removing it breaks a client.
    fn value(&mut self, matters: bool, subject: &str, label: &str, values: &[Option<String>; 2]) {
        if let Some(change) = change_of(values) {
            self.add(matters && values[0].is_some(), subject, &format!("{label} {change}"));
        }
    }

    /// Records a compatible change for each key that differs, except for the keys in `judged`.
    fn remaining_keys(&mut self, subject: &str, old: &Value, new: &Value, judged: &[&str]) {
        let keys = new.as_object().into_iter().flat_map(|entry| entry.keys()).map(String::as_str);
        let mut keys: Vec<&str> =
            keys.filter(|&key| old[key] != new[key] && !judged.contains(&key)).collect();
        keys.sort_unstable();
        let (reworded, changed): (Vec<&str>, Vec<&str>) =
            keys.into_iter().partition(|key| PROSE.contains(key));
        for key in changed {
            self.add(false, subject, &format!("`{key}` changed from {} to {}", old[key], new[key]));
        }
        if !reworded.is_empty() {
            self.add(false, subject, &format!("{} reworded", reworded.join(", ")));
        }
    }

    /// Compares two lists of entries, which are matched by the value of `key`.
    fn entries(&mut self, kind: &str, key: &str, [old, new]: [Vec<Value>; 2], removal_breaks: bool) {
        let by_key = |entries: Vec<Value>| -> BTreeMap<String, Value> {
            let subject = |entry: &Value| format!("{kind} {}", entry[key].to_string().trim_matches('"'));
            entries.into_iter().map(|entry| (subject(&entry), entry)).collect()
        };
        let (old, new) = (by_key(old), by_key(new));
        for (subject, before) in &old {
            match new.get(subject) {
                Some(after) => self.remaining_keys(subject, before, after, &["members"]),
                None => self.add(removal_breaks, subject, "removed"),
            }
        }
        for subject in new.keys().filter(|subject| !old.contains_key(*subject)) {
            self.add(false, subject, "added");
        }
    }

    /// Compares the members of sets. A new member breaks a client whose `match` covers every old member.
    fn members(&mut self, old: &Registry, new: &Registry, renames: &HashMap<&str, &str>) {
        let earlier: HashMap<&String, _> = old.sets.iter().map(|set| (&set.name, &set.members)).collect();
        for set in &new.sets {
            let Some(before) = earlier.get(&set.name) else { continue };
            let before: Vec<&str> = before.iter().map(|member| member.name.as_str()).collect();
            let before: Vec<&str> = before.iter().map(|name| *renames.get(name).unwrap_or(name)).collect();
            let after: Vec<&str> = set.members.iter().map(|member| member.name.as_str()).collect();
            let subject = format!("set {}", set.name);
            missing_from(&before, &after)
                .for_each(|name| self.add(true, &subject, &format!("gained {name}")));
            missing_from(&after, &before).for_each(|name| self.add(false, &subject, &format!("lost {name}")));
        }
    }
}

fn change_of(values: &[Option<String>; 2]) -> Option<String> {
    match values {
        [Some(before), Some(after)] if before != after => Some(format!("changed from {before} to {after}")),
        [None, Some(after)] => Some(format!("{after} added")),
        [Some(before), None] => Some(format!("{before} removed")),
        _ => None,
    }
}

/// Formats names as `error A`, or as `errors A, B, C and 285 more`.
fn some_errors(names: &[&str]) -> String {
    const SHOWN: usize = 3;
    match names {
        [only] => format!("error {only}"),
        _ if names.len() <= SHOWN => format!("errors {}", names.join(", ")),
        _ => format!("errors {} and {} more", names[..SHOWN].join(", "), names.len() - SHOWN),
    }
}

/// Returns the `items` that are not in `list`.
fn missing_from<'a>(list: &[&'a str], items: &[&'a str]) -> impl Iterator<Item = &'a str> {
    let list: HashSet<&str> = list.iter().copied().collect();
    items.iter().copied().filter(move |item| !list.contains(item))
}

fn compare(old: &Registry, new: &Registry) -> Changes {
    let mut changes = Changes::default();
    let reachable = [old, new].map(reachable_errors);
    let lineage = errors::Lineage::of([old, new], [&reachable[0], &reachable[1]]);
    let domains = [old, new].map(|registry| registry.domain().map(json::string));
    changes.value(true, "registry", "domain", &domains);
    envelopes::compare([old, new], &lineage, &mut changes);
    errors::compare(&lineage, &mut changes);
    let names = lineage.pairs().map(|pair| pair.map(|version| version.error.name.as_str()));
    let renames = names.map(|[before, after]| (before, after)).collect();
    let both = |entries: fn(&Registry) -> Vec<Value>| [old, new].map(entries);
    let sets = both(|registry| registry.sets.iter().map(model_json::set).collect());
    changes.entries("set", "name", sets, true);
    changes.members(old, new, &renames);
    // A status of 400 or more also has an error, which was compared above. An included status cannot change.
    let statuses = both(|registry| {
        registry.statuses.iter().filter(|status| !status.included).map(model_json::status).collect()
    });
    changes.entries("status", "code", statuses, false);
    let headers = both(|registry| registry.headers.iter().map(model_json::header).collect());
    changes.entries("header", "name", headers, false);
    changes
}

pub fn run(old: &Path, new: &Path) -> Outcome {
    let Changes { breaking, compatible } = compare(&load::registry(old)?, &load::registry(new)?);
    let mut screen = Screen::for_stdout();
    for (style, title, changes) in [(ERROR, "Breaking", &breaking), (GOOD, "Compatible", &compatible)] {
        if !changes.is_empty() {
            screen.heading(0, &[styled(style, title)]);
            changes.iter().for_each(|change| screen.labelled(2, "-", change));
            screen.blank_line();
        }
    }
    let counts = [(&breaking, "breaking change"), (&compatible, "compatible change")];
    let summary = counts.map(|(changes, noun)| load::counted(changes.len(), noun)).join(", ");
    screen.heading(0, &[styled(BOLD, &summary)]);
    outcome::print(&screen.finish())?;
    if breaking.is_empty() { Ok(()) } else { Err(CommandFailure::Reported(1)) }
}
