//! Pairs each old error with its new version, and lists the changes that do not come from an envelope.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use status_registry::json;
use status_registry::model::{Envelope, Error, Registry, Slot, Word};

use super::inherited::Setting;
use super::{Changes, fields, some_errors};
use crate::model_json;

/// One version of an error, from the old registry or from the new registry.
#[derive(Clone, Copy)]
pub(super) struct Version<'a> {
    pub error: &'a Error,
    pub envelope: Option<&'a Envelope>,
    /// Whether this is a standard error that the registry only names in a set.
    is_adopted: bool,
}

/// The old and the new version of an error.
pub(super) type Pair<'a> = [Version<'a>; 2];

impl Version<'_> {
    fn sends_type(&self) -> bool {
        self.envelope.is_none_or(|envelope| envelope.has_slot(&Slot::Type))
    }

    /// Returns the values by which a client recognises the error, even after a rename.
    fn identities(&self) -> impl Iterator<Item = Identity> {
        let by_code =
            (!self.sends_type()).then(|| Identity::Code(self.error.code, self.error.app_code.clone()));
        self.error.problem_type.clone().map(Identity::Type).into_iter().chain(by_code)
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Type(String),
    Code(u16, Option<String>),
}

/// Records which new error each old error has become.
pub(super) struct Lineage<'a> {
    /// Each old error and its new version, or `None` if the error was removed.
    successors: Vec<(Version<'a>, Option<Version<'a>>)>,
    added: Vec<Version<'a>>,
}

impl<'a> Lineage<'a> {
    /// Pairs errors by name. An old error whose name is gone is paired with an added error that has the same identity.
    pub fn of(registries: [&'a Registry; 2], reachable: [&'a [(Cow<'a, Error>, &'a Registry)]; 2]) -> Self {
        let [before, after] = [0, 1].map(|side| {
            let registry = registries[side];
            Vec::from_iter(reachable[side].iter().map(|(error, home)| Version {
                error,
                envelope: registry.envelope_of(error),
                is_adopted: !std::ptr::eq(*home, registry),
            }))
        });
        let by_name: HashMap<&String, Version> = after.iter().map(|&new| (&new.error.name, new)).collect();
        let mut taken: HashSet<&String> = before.iter().map(|old| &old.error.name).collect();
        let mut added: Vec<Version> =
            after.into_iter().filter(|new| !new.is_adopted && !taken.contains(&new.error.name)).collect();
        let mut by_identity: HashMap<Identity, Vec<Version>> = HashMap::new();
        for new in &added {
            for identity in new.identities() {
                by_identity.entry(identity).or_default().push(*new);
            }
        }
        let mut successor = |old: Version| {
            let mut alike = old.identities().filter_map(|identity| by_identity.get(&identity)).flatten();
            by_name.get(&old.error.name).or_else(|| alike.find(|new| taken.insert(&new.error.name))).copied()
        };
        let successors = before.into_iter().map(|old| (old, successor(old))).collect();
        added.retain(|new| !taken.contains(&new.error.name));
        Lineage { successors, added }
    }

    pub fn pairs(&self) -> impl Iterator<Item = Pair<'a>> {
        self.successors.iter().filter_map(|&(old, new)| Some([old, new?]))
    }
}

pub(super) fn compare(lineage: &Lineage<'_>, changes: &mut Changes) {
    for &(old, new) in &lineage.successors {
        let subject = format!("error {}", old.error.name);
        match new {
            Some(new) => compare_error(&subject, [old, new], changes),
            // A standard error is gone only because no set lists it any more. The change of the set is reported instead.
            None if old.is_adopted => {}
            None => changes.add(true, &subject, "removed"),
        }
    }
    let retyped = lineage.pairs().filter(|[old, new]| old.error.problem_type != new.error.problem_type);
    let unseen: Vec<&str> =
        retyped.filter(|[old, _]| !old.sends_type()).map(|[old, _]| &*old.error.name).collect();
    if !unseen.is_empty() {
        changes.add(false, &some_errors(&unseen), "problem type changed, which the envelope does not send");
    }
    for new in &lineage.added {
        changes.add(false, &format!("error {}", new.error.name), "added");
    }
}

fn compare_error(subject: &str, pair @ [old, new]: Pair, changes: &mut Changes) {
    let errors = [old.error, new.error];
    if old.error.name != new.error.name {
        let (breaks, remark) = match old.envelope {
            Some(envelope) if envelope.has_slot(&Slot::Name) => (true, ", and the name is sent"),
            _ if old.sends_type() => (false, ", with the same type"),
            _ => (false, ""),
        };
        changes.add(breaks, subject, &format!("renamed to {}{remark}", new.error.name));
    }
    changes.value(true, subject, "status", &errors.map(|error| Some(error.code.to_string())));
    if old.sends_type() {
        match errors.map(|error| error.problem_type.as_deref().map(json::string)) {
            // A missing type means `about:blank`, so adding a type changes what the client sees.
            [None, Some(added)] => changes.add(true, subject, &format!("problem type {added} added")),
            types => changes.value(true, subject, "problem type", &types),
        }
    }
    for setting in Setting::all(errors.map(|error| &error.constants)) {
        if !setting.is_inherited(pair) {
            let values = errors.map(|error| setting.of_error(error));
            changes.value(setting.matters(old.envelope), subject, &setting.label(), &values);
        }
    }
    // Without an explicit `grpc`, the code follows the status, whose change is already listed.
    if errors.iter().any(|error| error.grpc.is_some()) {
        let codes = errors.map(|error| Some(error.effective_grpc().word().into()));
        changes.value(true, subject, "gRPC code", &codes);
    }
    fields::compare(subject, pair, changes);
    compare_headers(subject, pair, changes);
    let [before, after] = errors.map(model_json::error);
    let judged = ["name", "status", "type", "app_code", "constants", "grpc", "fields", "headers"];
    changes.remaining_keys(subject, &before, &after, &judged);
}

fn compare_headers(subject: &str, [old, new]: Pair, changes: &mut Changes) {
    for (from, to, breaks, change) in [(old, new, true, "removed"), (new, old, false, "added")] {
        let known = to.error.header_names(to.envelope);
        for name in from.error.header_names(None) {
            if !known.iter().any(|other| other.eq_ignore_ascii_case(name)) {
                changes.add(breaks, subject, &format!("header {name} {change}"));
            }
        }
    }
    for (name, value) in &old.error.headers {
        let is_changed = |(other, now): &&(String, String)| other.eq_ignore_ascii_case(name) && now != value;
        if let Some((_, now)) = new.error.headers.iter().find(is_changed) {
            changes.add(false, subject, &format!("header {name} changed from {value:?} to {now:?}"));
        }
    }
}
