//! Gives each set and each entry a name that the file has only once.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use status_shared::case::{self, RESERVED};

use super::entries::Entry;
use super::sets::{Graph, Set};

/// The names that are in use. The registry ignores case and separators.
#[derive(Default)]
struct Taken(BTreeSet<String>);

impl Taken {
    fn has(&self, name: &str) -> bool {
        RESERVED.contains(&name) || self.0.contains(&case::key(name))
    }

    /// Returns `wanted`, with a number after it if it is taken.
    fn claim(&mut self, wanted: &str) -> String {
        let mut name = String::from(wanted);
        for number in 2.. {
            if !self.has(&name) {
                break;
            }
            name = format!("{wanted}{number}");
        }
        self.0.insert(case::key(&name));
        name
    }
}

fn count_names<'a>(names: impl Iterator<Item = &'a String>) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    names.for_each(|name| *counts.entry(case::key(name)).or_default() += 1);
    counts
}

/// A name in the file has only ASCII letters and digits, and begins with a letter.
fn type_name(name: &str) -> String {
    let name = case::type_name(name);
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) { name } else { format!("Error{name}") }
}

pub(super) fn assign(sets: &mut [Set], entries: &mut [Entry], graph: &Graph<'_>) {
    let mut taken = Taken::default();
    let counts = count_names(sets.iter().map(|set| &set.name));
    let unique_name = |set: &Set| match counts[&case::key(&set.name)] {
        1 => type_name(&set.name),
        _ => type_name(&(case::pascal(set.module) + &set.name)),
    };
    let prefixes: Vec<String> = sets.iter().map(unique_name).collect();
    for (set, name) in sets.iter_mut().zip(&prefixes).filter(|(set, _)| !set.members.is_empty()) {
        set.name =
            taken.claim(&if RESERVED.contains(&&**name) { format!("{name}Set") } else { name.clone() });
    }

    // The names without a prefix are claimed first, so that a name with a prefix cannot take one of them.
    let counts = count_names(entries.iter().map(|entry| &entry.name));
    let mut needs_prefix = BTreeSet::new();
    for (index, entry) in entries.iter_mut().enumerate() {
        let is_plain_standard = entry.is_standard && entry.fields.is_empty() && !entry.has_variants_code;
        let name = type_name(&entry.name);
        if taken.has(&name) || (counts[&case::key(&entry.name)] > 1 && !is_plain_standard) {
            needs_prefix.insert(index);
        } else {
            entry.name = taken.claim(&name);
        }
    }
    for index in needs_prefix {
        let (entry, owner) = (&mut entries[index], graph.owner_of(index));
        let (ty, variant) = owner.map_or(("", ""), |(set, variant)| (&*prefixes[set], variant));
        // Two variants of one type may send one error, each with an app code of its own. A struct's own entry has
        // the type's name already.
        let prefix = if entry.has_variants_code {
            case::pascal(variant)
        } else {
            ty.strip_suffix(&entry.name)
                .filter(|_| owner.is_some_and(|(set, _)| sets[set].members.is_empty()))
                .unwrap_or(ty)
                .into()
        };
        entry.name = taken.claim(&type_name(&(prefix + &entry.name)));
    }
}
