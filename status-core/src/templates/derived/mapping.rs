//! Checks at compile time that a variant with `as` has the fields of the error that it is sent as.
//!
//! The derive sees only the path of that error, so this runs as a constant. A signature is a field's
//! name, a space, what it is in JSON if that is known, and `?` if it is an option.

use crate::error::spec::Spec;

/// Each field of the variant has its signature, and whether it is `Serialize`.
pub const fn check_fields(target: &Spec, offered: &[(&str, bool)]) -> Option<Mistake> {
    let mut index = 0;
    while index < target.fields.len() {
        let field = &target.fields[index];
        let (name, kind, _) = parts(field.signature);
        let (mut found, mut other) = (None, 0);
        while other < offered.len() {
            if same(parts(offered[other].0).0, name) {
                found = Some((parts(offered[other].0), offered[other].1));
            }
            other += 1;
        }
        let mistake = match found {
            _ if field.private => "",
            None if field.optional => "",
            None => {
                "`, which this variant lacks: add it, or give one of its fields that name with `#[http(rename = \"…\")]`"
            }
            Some((_, false)) => "`, and that of this variant is not `Serialize + Debug`",
            Some(((_, _, true), _)) if !field.optional => {
                "`, which is required, and that of this variant is an `Option`"
            }
            Some(((_, own, _), _)) if !own.is_empty() && !kind.is_empty() && !same(own, kind) => {
                "`, and that of this variant is another kind of JSON: give both the same type"
            }
            Some(_) => "",
        };
        if !mistake.is_empty() {
            return Some(Mistake::of(&[
                b"`",
                target.name.as_bytes(),
                b"` has the field `",
                name,
                mistake.as_bytes(),
            ]));
        }
        index += 1;
    }
    None
}

const fn parts(signature: &str) -> (&[u8], &[u8], bool) {
    let (bytes, mut space) = (signature.as_bytes(), 0);
    while space < bytes.len() && bytes[space] != b' ' {
        space += 1;
    }
    match bytes.split_at(space) {
        (name, [_, kind @ .., b'?']) => (name, kind, true),
        (name, [_, kind @ ..] | kind) => (name, kind, false),
    }
}

const fn same(a: &[u8], b: &[u8]) -> bool {
    match (a, b) {
        ([first, a @ ..], [other, b @ ..]) => *first == *other && same(a, b),
        _ => a.is_empty() && b.is_empty(),
    }
}

/// A message that is put together here, since a constant's panic can show one string and format nothing.
pub struct Mistake {
    bytes: [u8; 512],
    length: usize,
}

impl Mistake {
    const fn of(pieces: &[&[u8]]) -> Self {
        let (mut bytes, mut length, mut index) = ([0; 512], 0, 0);
        while index < pieces.len() && length + pieces[index].len() <= bytes.len() {
            bytes.split_at_mut(length).1.split_at_mut(pieces[index].len()).0.copy_from_slice(pieces[index]);
            length += pieces[index].len();
            index += 1;
        }
        Mistake { bytes, length }
    }

    pub const fn text(&self) -> &str {
        match core::str::from_utf8(self.bytes.split_at(self.length).0) {
            Ok(text) => text,
            Err(_) => "the fields of this variant do not fit the error that it is sent as",
        }
    }
}
