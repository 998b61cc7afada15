//! Compares two versions of one template of an envelope.

use status_registry::envelope_json;
use status_registry::model::{Cast, ObjectMember, Shape, Slot, SlotType};

use super::Changes;
use crate::export::sent::{leaves, member_path};

#[derive(Default)]
struct Differences<'a> {
    /// For each change: whether it breaks a client, the path of the value, and a description.
    changed: Vec<(bool, String, String)>,
    removed: Vec<(String, &'a Shape)>,
    added: Vec<(String, &'a Shape)>,
}

pub(super) fn compare(subject: &str, template: &str, [old, new]: [&Shape; 2], changes: &mut Changes) {
    let mut differences = Differences::default();
    differences.find(String::new(), old, new);
    let Differences { mut changed, removed, mut added } = differences;
    for (path, leaf) in removed {
        let moved = added.iter().position(|&(_, other)| other == leaf).map(|index| added.remove(index));
        changed.push((true, path, moved.map_or("removed".to_owned(), |(to, _)| format!("moved to `{to}`"))));
    }
    changed.extend(added.into_iter().map(|(path, _)| (false, path, "added".to_owned())));
    for (breaks, path, change) in changed {
        let place =
            if path.is_empty() { format!("the {template}") } else { format!("`{path}` of the {template}") };
        changes.add(breaks, subject, &format!("{place} {change}"));
    }
}

impl<'a> Differences<'a> {
    fn find(&mut self, path: String, old: &'a Shape, new: &'a Shape) {
        match (old, new) {
            (Shape::Object(before), Shape::Object(after)) => self.members(path, before, after),
            (Shape::List(before), Shape::List(after)) => {
                for index in 0..before.len().max(after.len()) {
                    let path = format!("{path}[{index}]");
                    match before.get(index).zip(after.get(index)) {
                        Some((old, new)) => self.find(path, old, new),
                        None if index < before.len() => self.changed.push((true, path, "removed".to_owned())),
                        // A client ignores an unknown member of an object, but reads every item of a list.
                        None => self.changed.push((true, path, "added to a list".to_owned())),
                    }
                }
            }
            _ if old == new => {}
            _ => {
                let [before, after] = [old, new].map(envelope_json::shape);
                self.changed.push((!still_fits(old, new), path, format!("changed from {before} to {after}")));
            }
        }
    }

    fn members(&mut self, path: String, before: &'a [ObjectMember], after: &'a [ObjectMember]) {
        let mut positions = Vec::new();
        for ObjectMember { key, shape: old, .. } in before {
            match after.iter().position(|other| other.key == *key) {
                Some(position) => {
                    positions.push(position);
                    self.find(member_path(&path, key), old, &after[position].shape);
                }
                None => self.removed.extend(leaves(old, member_path(&path, key))),
            }
        }
        for new in after.iter().filter(|new| before.iter().all(|old| old.key != new.key)) {
            self.added.extend(leaves(&new.shape, member_path(&path, &new.key)));
        }
        if !positions.is_sorted() {
            self.changed.push((false, path, "has its members in another order".to_owned()));
        }
    }
}

/// Returns whether a client that expects the old slot can read everything that the new slot sends, and loses
/// nothing.
fn still_fits(old: &Shape, new: &Shape) -> bool {
    let (Shape::Slot(old, old_cast, old_absent), Shape::Slot(new, new_cast, new_absent)) = (old, new) else {
        return false;
    };
    let own_cast = match new.value_type() {
        SlotType::Number => Cast::Number,
        SlotType::String | SlotType::Prose | SlotType::Id => Cast::Text,
        SlotType::Wait | SlotType::Any | SlotType::Object | SlotType::List => Cast::AsItIs,
    };
    let [old_cast, new_cast] =
        [old_cast, new_cast].map(|&cast| if cast == Cast::AsItIs { own_cast } else { cast });
    (old == new || (old, new) == (&Slot::Detail, &Slot::Message))
        && old_cast == new_cast
        && (old_absent == new_absent || new.always_has_value())
}
