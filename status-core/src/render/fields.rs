//! Writes the public fields and the extensions of an error as JSON.

use alloc::vec::Vec;

use crate::error::field::Field;
use crate::error::view::View;
use crate::json::write_key;

/// Appends `,"name":value` for each public field and extension. Skips a taken name, a `None`, and a value that
/// cannot be serialized.
///
/// `skip_declared_check` says that no declared field can have a taken name.
pub(super) fn write(
    view: View<'_>,
    is_taken: &dyn Fn(&str) -> bool,
    skip_declared_check: bool,
    out: &mut Vec<u8>,
) {
    for (index, field) in view.spec().map_or(&[][..], |spec| spec.fields).iter().enumerate() {
        let is_sent = !field.private && (skip_declared_check || !is_taken(field.name));
        let Some(value) = view.field(index).filter(|_| is_sent) else { continue };
        let start = out.len();
        out.extend_from_slice(field.prefix.as_bytes());
        if !value.write_json(out) || (field.optional && out[start + field.prefix.len()..] == *b"null") {
            out.truncate(start);
        }
    }
    if view.spec().is_none() || view.notes().is_some_and(|notes| !notes.extensions.is_empty()) {
        undeclared(view, is_taken, out);
    }
}

/// Returns the public fields and the extensions as a JSON object.
pub(super) fn object(view: View<'_>) -> Vec<u8> {
    let mut object = Vec::new();
    write(view, &|_| false, true, &mut object);
    crate::json::close(b"{}", 0, &mut object);
    object
}

/// Appends the fields of a restored error, and the extensions.
fn undeclared(view: View<'_>, is_taken: &dyn Fn(&str) -> bool, out: &mut Vec<u8>) {
    let fields = view.fields();
    for field in &fields {
        if view.spec().is_none() && !field.private && !is_taken(field.name) {
            named(field.name, field.value, out);
        }
    }
    let Some(notes) = view.notes() else { return };
    for (key, value) in &notes.extensions {
        if !is_taken(key) && !fields.iter().any(|field| field.name == key) {
            named(key, value, out);
        }
    }
}

fn named(key: &str, value: &dyn Field, out: &mut Vec<u8>) {
    let start = out.len();
    write_key(key, out);
    if !value.write_json(out) {
        out.truncate(start);
    }
}

/// Appends the value of one public field or extension, and returns whether it has a value.
pub(super) fn write_one(view: View<'_>, name: &str, out: &mut Vec<u8>) -> bool {
    let start = out.len();
    let declared = view.spec().and_then(|spec| spec.fields.iter().enumerate().find(|(_, f)| f.name == name));
    if let Some((field, value)) = declared.and_then(|(index, field)| Some((field, view.field(index)?))) {
        return !field.private && value.write_json(out) && !(field.optional && out[start..] == *b"null");
    }
    if let Some(field) =
        view.untyped().and_then(|untyped| untyped.fields.iter().find(|field| field.name == name))
    {
        return !field.private && field.write_json(out);
    }
    view.notes().and_then(|notes| notes.extensions.get(name)).is_some_and(|value| value.write_json(out))
}
