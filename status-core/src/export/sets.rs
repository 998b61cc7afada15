//! Turns the types that the walk passed into the sets of the file.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::entries::Entry;
use crate::error::descriptions::{Content, Descriptions, Holder};

pub(super) struct Set {
    pub name: String,
    /// The name of the type's module.
    pub module: &'static str,
    pub members: Vec<Member>,
    /// The words that name each variant which the set cannot list.
    pub unlisted: Vec<&'static str>,
}

/// An index among the entries, or among the sets.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Member {
    Entry(usize),
    Set(usize),
}

/// Which type holds what.
pub(super) struct Graph<'a> {
    contents: BTreeMap<Holder, Vec<&'a Content>>,
    /// The holders that become sets. A type that was found under two envelopes is two holders, and only one set.
    named: Vec<Holder>,
    /// The entry of each error that the walk found.
    entry_of: &'a [Option<usize>],
}

impl<'a> Graph<'a> {
    pub fn new(walk: &'a Descriptions, entry_of: &'a [Option<usize>]) -> Self {
        let mut graph = Graph { contents: BTreeMap::new(), named: Vec::new(), entry_of };
        let (exported, wrapped): (Vec<_>, Vec<_>) =
            walk.contents.iter().partition(|(parent, _)| parent.is_none());
        for (parent, content) in exported.into_iter().chain(wrapped) {
            parent.inspect(|&parent| graph.contents.entry(parent).or_default().push(content));
            match content {
                Content::Holder(holder) if graph.named.iter().all(|(ty, _)| *ty != holder.0) => {
                    graph.named.push(*holder)
                }
                _ => {}
            }
        }
        graph
    }

    fn contents_of(&self, holder: Holder) -> &[&'a Content] {
        self.contents.get(&holder).map_or(&[], |contents| contents)
    }

    /// Returns everything inside `holder`, at any depth. `enters` says whether to look inside a wrapped type.
    fn inside(&self, holder: Holder, enters: &dyn Fn(Holder) -> bool) -> Vec<&'a Content> {
        let (mut found, mut seen) = (Vec::new(), BTreeSet::from([holder]));
        let mut pending: Vec<&Content> = self.contents_of(holder).iter().rev().copied().collect();
        while let Some(content) = pending.pop() {
            found.push(content);
            match *content {
                Content::Holder(inner) if enters(inner) && seen.insert(inner) => {
                    pending.extend(self.contents_of(inner).iter().rev())
                }
                _ => {}
            }
        }
        found
    }

    fn entry(&self, content: &Content) -> Option<usize> {
        if let Content::Error(index, _) = content { self.entry_of[*index] } else { None }
    }

    /// Returns the index of the first set whose type holds the entry itself, and the words that name the variant.
    pub fn owner_of(&self, entry: usize) -> Option<(usize, &'static str)> {
        let variant = |content: &&Content| match content {
            Content::Error(_, variant) if self.entry(content) == Some(entry) => Some(*variant),
            _ => None,
        };
        self.named.iter().enumerate().find_map(|(set, (ty, _))| {
            let mut holders = self.contents.iter().filter(|(holder, _)| holder.0 == *ty);
            Some((set, holders.find_map(|(_, contents)| contents.iter().find_map(variant))?))
        })
    }

    pub fn sets(&self, entries: &[Entry]) -> Vec<Set> {
        let everything: Vec<_> = self.named.iter().map(|&holder| self.inside(holder, &|_| true)).collect();
        let entries_of = |set: usize| everything[set].iter().filter_map(|content| self.entry(content));
        // A struct is one error, whose entry has the name already. A set cannot be empty.
        let has_set = |set: usize| {
            let name = split_path(self.named[set].0.1).1;
            entries_of(set).any(|entry| entries[entry].name != name || entries[entry].is_standard)
                || entries_of(set).collect::<BTreeSet<_>>().len() > 1
        };
        let set = |(index, &holder): (usize, &Holder)| {
            // A set cannot contain itself, so the types of a cycle are flattened.
            let holds_this = |set: usize| {
                everything[set]
                    .iter()
                    .any(|other| matches!(other, Content::Holder(inner) if *inner == holder))
            };
            let set_of = |inner| {
                self.named
                    .iter()
                    .position(|named| *named == inner)
                    .filter(|&set| has_set(set) && !holds_this(set))
            };
            let (module, name) = split_path(holder.0.1);
            let mut set = Set { name: name.into(), module, members: Vec::new(), unlisted: Vec::new() };
            let inside = self.inside(holder, &|inner| set_of(inner).is_none());
            let members = inside.iter().filter_map(|content| match content {
                Content::Holder(inner) => set_of(*inner).map(Member::Set),
                error => self.entry(error).map(Member::Entry),
            });
            if has_set(index) {
                let rivals = rivals(entries_of(index).collect(), entries);
                push_distinct(&mut set.members, rivals.into_iter().map(Member::Entry).chain(members));
            }
            let unlisted = self.contents_of(holder).iter().filter_map(|content| match content {
                Content::Error(_, variant) if self.entry(content).is_none() => Some(*variant),
                _ => None,
            });
            push_distinct(&mut set.unlisted, unlisted);
            set
        };
        self.named.iter().enumerate().map(set).collect()
    }
}

/// Returns the entries that share their status and their problem type with another entry.
///
/// A client takes the first of those whose fields fit. So they lead the set, and the one with most fields is first.
fn rivals(mut members: Vec<usize>, entries: &[Entry]) -> Vec<usize> {
    let identity = |index: usize| Some((entries[index].view.code(), entries[index].view.problem_type()?));
    let all = members.clone();
    members.retain(|&own| {
        identity(own).is_some() && all.iter().any(|&other| other != own && identity(other) == identity(own))
    });
    members.sort_by_key(|&index| Reverse(entries[index].fields.len()));
    members
}

fn push_distinct<T: PartialEq>(list: &mut Vec<T>, items: impl Iterator<Item = T>) {
    for item in items {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}

/// Returns the last module and the type's name.
fn split_path(path: &'static str) -> (&'static str, &'static str) {
    let mut segments = path.rsplit("::").map(|segment| segment.trim_start_matches("r#"));
    let name = segments.next().unwrap_or_default();
    (segments.next().unwrap_or_default(), name)
}
