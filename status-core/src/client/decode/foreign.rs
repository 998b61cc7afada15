//! Finds the fields of a declared error in the body of another API.

use alloc::string::ToString;
use alloc::vec::Vec;

use serde_json::Value;

use super::parts::{EncodedField, ErrorParts, Form};
use crate::client::apis::places::Places;
use crate::client::apis::table::FIELD_HOLDERS;
use crate::client::response::{Response, body};
use crate::error::view::View;

/// Looks for each field of `member` beside the code, in any casing: `bucket_name` may be `BucketName`.
pub(super) fn fields(
    member: View<'_>,
    parts: &ErrorParts<'_>,
    text: &str,
    response: &Response,
) -> Vec<EncodedField<'static>> {
    let Some(spec) = member.spec().filter(|spec| !spec.fields.is_empty()) else { return Vec::new() };
    let body = body::parse(text, response);
    let holders =
        Places { response, body: &body.value, is_problem: body.is_problem, page: "" }.values(FIELD_HOLDERS);
    // If the body is in the member's own envelope, a key such as `name` or `status` may belong to the envelope and
    // not to a field.
    let is_certain = parts.format().is_none();
    let mut encoded_fields = Vec::new();
    for field in spec.fields {
        let values = || holders.iter().filter_map(|holder| member_like(holder, field.name));
        if let Some(value) = values().find(|value| !value.is_null()).or_else(|| values().next()) {
            encoded_fields.push(EncodedField {
                is_certain,
                ..EncodedField::new(field.name, Form::ForeignJson, value.to_string())
            });
        }
    }
    encoded_fields
}

fn member_like<'a>(holder: &'a Value, name: &str) -> Option<&'a Value> {
    let members = if holder.is_array() { &holder[0] } else { holder }.as_object()?;
    members.get(name).or_else(|| Some(members.iter().find(|(key, _)| letters(key).eq(letters(name)))?.1))
}

fn letters(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().filter(|byte| !matches!(byte, b'_' | b'-')).map(|byte| byte.to_ascii_lowercase())
}
