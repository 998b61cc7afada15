//! Checks at compile time that a variant with `as` has the fields of the error that it is sent as.
//!
//! The derive sees only the path of that error, so the check runs as a constant in the user's crate.

use crate::error::spec::{FieldSpec, Spec};

/// A field of the variant.
pub struct OfferedField {
    pub name: &'static str,
    /// The JSON type, such as `integer`. It is empty if the type is not known.
    pub json_kind: &'static str,
    pub is_optional: bool,
    /// Whether the type is `Serialize + Debug`.
    pub can_be_sent: bool,
}

/// Returns the first field of `target` that the variant cannot supply.
pub const fn check_fields(target: &Spec, offered: &[OfferedField]) -> Option<Mismatch> {
    let mut rest = target.fields;
    while let [field, others @ ..] = rest {
        if let Some(reason) = why_not_supplied(field, find(field.rust_name, offered)) {
            return Some(Mismatch::joined(&[
                "`",
                target.name,
                "` has the field `",
                field.rust_name,
                "`, ",
                reason,
            ]));
        }
        rest = others;
    }
    None
}

const fn find<'a>(name: &str, mut offered: &'a [OfferedField]) -> Option<&'a OfferedField> {
    while let [others @ .., field] = offered {
        if are_equal(field.name, name) {
            return Some(field);
        }
        offered = others;
    }
    None
}

const fn why_not_supplied(field: &FieldSpec, offered: Option<&OfferedField>) -> Option<&'static str> {
    Some(match offered {
        _ if field.private => return None,
        None if field.optional => return None,
        None => {
            "which this variant lacks: add it, or give one of its fields that name with `#[http(rename = \"…\")]`"
        }
        Some(own) if !own.can_be_sent => "and that of this variant is not `Serialize + Debug`",
        Some(own) if own.is_optional && !field.optional => {
            "which is required, and that of this variant is an `Option`"
        }
        Some(own) if own.json_kind.is_empty() || field.json_kind.is_empty() => return None,
        Some(own) if are_equal(own.json_kind, field.json_kind) => return None,
        Some(_) => "and that of this variant is another kind of JSON: give both the same type",
    })
}

/// `==` is not available in a constant.
const fn are_equal(left: &str, right: &str) -> bool {
    let (mut left, mut right) = (left.as_bytes(), right.as_bytes());
    while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
        if *a != *b {
            return false;
        }
        (left, right) = (left_rest, right_rest);
    }
    left.is_empty() && right.is_empty()
}

/// An error message in a fixed buffer, because a panic in a constant can show one string and cannot format.
pub struct Mismatch {
    bytes: [u8; 512],
    length: usize,
}

impl Mismatch {
    const fn joined(mut pieces: &[&str]) -> Self {
        let (mut bytes, mut length) = ([0; 512], 0);
        while let [piece, others @ ..] = pieces {
            let mut rest = piece.as_bytes();
            while let ([byte, after @ ..], true) = (rest, length < bytes.len()) {
                bytes[length] = *byte;
                (length, rest) = (length + 1, after);
            }
            pieces = others;
        }
        Mismatch { bytes, length }
    }

    pub const fn text(&self) -> &str {
        match core::str::from_utf8(self.bytes.split_at(self.length).0) {
            Ok(text) => text,
            Err(_) => "the fields of this variant do not fit the error that it is sent as",
        }
    }
}
