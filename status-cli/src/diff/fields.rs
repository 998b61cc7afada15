//! Compares the fields of two versions of an error.

use status_registry::field_type::FieldType;
use status_registry::model::{ErrorField, Word};

use super::errors::Pair;
use super::{Changes, missing_from};
use crate::export::sent;

pub(super) fn compare(subject: &str, [old, new]: Pair, changes: &mut Changes) {
    for field in &old.error.fields {
        let has_room = old
            .envelope
            .is_none_or(|envelope| !sent::parts_with_field(envelope, &field.wire_name).is_empty());
        let was_sent = !field.private && (has_room || field.header.is_some());
        let later = new.error.fields.iter().find(|later| later.wire_name == field.wire_name);
        compare_field(field, later, |breaks, change| {
            changes.add(breaks && was_sent, subject, &format!("{} {change}", label(field)));
        });
    }
    let is_new =
        |field: &&ErrorField| old.error.fields.iter().all(|earlier| earlier.wire_name != field.wire_name);
    for field in new.error.fields.iter().filter(is_new) {
        changes.add(false, subject, &format!("{} added", label(field)));
    }
}

fn label(field: &ErrorField) -> String {
    format!("{}field `{}`", if field.private { "private " } else { "" }, field.wire_name)
}

/// Calls `add` for each change, with whether the change breaks a client that receives the field.
fn compare_field(old: &ErrorField, new: Option<&ErrorField>, mut add: impl FnMut(bool, &str)) {
    let Some(new) = new else { return add(true, "removed") };
    if old.private != new.private {
        return add(true, if new.private { "made private" } else { "made public" });
    }
    if old.ty.is_optional() != new.ty.is_optional() {
        add(new.ty.is_optional(), if new.ty.is_optional() { "made optional" } else { "made required" });
    }
    let [before, after] = [old, new].map(|field| shape(field.ty.when_present()));
    if before != after {
        add(true, &format!("retyped from {before} to {after}"));
    } else if let (Some(before), Some(after)) = (old.ty.one_of(), new.ty.one_of()) {
        let [before, after] = [before, after].map(|one_of| one_of.texts());
        missing_from(&before, &after).for_each(|value| add(true, &format!("gained the value {value:?}")));
        missing_from(&after, &before).for_each(|value| add(false, &format!("lost the value {value:?}")));
    } else if old.ty.leaf().to_string() != new.ty.leaf().to_string() {
        add(false, &format!("is now {} in Rust, and the same kind of JSON", new.ty));
    }
    if old.description != new.description {
        add(false, "reworded");
    }
}

/// Describes a type as a client sees it: without Rust names, and without the values of a `one_of`.
fn shape(ty: &FieldType) -> String {
    match ty {
        FieldType::OneOf(_) => "one_of".to_owned(),
        FieldType::List(item) => format!("Vec<{}>", shape(item)),
        FieldType::Optional(inner) => format!("Option<{}>", shape(inner)),
        FieldType::Foreign { json: Some(kind), .. } => format!("JSON {}", kind.word()),
        other => other.to_string(),
    }
}
