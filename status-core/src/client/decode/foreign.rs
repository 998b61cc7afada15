//! Finds the fields of a declared error in a body whose format the caller did not describe.
//!
//! The search walks the body's own JSON text. A parsed number would lose digits that a `String` field must keep.

use alloc::string::ToString;
use alloc::vec::Vec;

use status_shared::http::PROBLEM_MEMBERS;

use super::parts::{EncodedField, ErrorParts, Form};
use super::received::Received;
use crate::client::apis::general::{CODES, MESSAGES, OTHER_MESSAGES, says_nothing};
use crate::client::apis::names::is_same;
use crate::client::response::body;
use crate::error::spec::FieldSpec;
use crate::error::view::View;
use crate::json::{self, Member, members};
use crate::status::header_syntax::{RETRY_AFTER, is_problem_json};

/// The places of the objects that hold the fields, unless a vendor's row names others. The likeliest comes first.
const HOLDERS: &[&str] = &["error", "", "error/details", "details", "errors", "detail", "error/data"];

/// The objects that describe the error itself, and so also have the members of the format.
const ERROR_OBJECTS: &[&str] = &["", "error", "errors", "detail", "errors/error"];

/// Members that always belong to the format in an object that describes the error, as its code and its message do.
const FORMAT_MEMBERS: &[&str] = &["error", "errors", "error_id"];

/// Members that belong to the format in an item of `errors`, by JSON:API and by GraphQL.
const ITEM_MEMBERS: &[&str] =
    &["id", "links", "source", "meta", "locations", "extensions", "status", "title"];

/// Returns what the body says about each field of `member`. A name matches in any casing, so `bucket_name` finds
/// `BucketName`. A field that is not returned is reported as missing.
pub(super) fn fields(
    member: View<'_>,
    parts: &ErrorParts<'_>,
    text: &str,
    received: &Received,
) -> Vec<EncodedField<'static>> {
    let Some(spec) = member.spec().filter(|spec| !spec.fields.is_empty()) else { return Vec::new() };
    let (response, summary) = (&received.response, received.summary());
    let from_xml =
        text.trim_ascii_start().starts_with('<').then(|| body::parse(text, response).value.to_string());
    let json = from_xml.as_deref().unwrap_or(text);
    let places = summary.vendor_of_fields.and_then(|vendor| vendor.fields).unwrap_or(HOLDERS);
    let holders: Vec<(&str, Vec<Member<'_>>)> =
        places.iter().map(|&place| (place, members_at(json, place))).collect();
    // A problem has a place for every field. So an `Option` that is absent from a problem is `None`.
    let has_all_fields = summary.problem.is_some() && is_problem_json(response.content_type());

    let encode = |field: &FieldSpec| {
        let is_other_field =
            |key: &str| key != field.name && spec.fields.iter().any(|other| other.name == key);
        let mut named = Vec::new();
        for (place, members) in &holders {
            let alike = members.iter().rev().filter(|member| is_same(&member.key, field.name));
            let best = alike
                .filter(|member| !is_other_field(&member.key))
                .min_by_key(|member| member.key != field.name);
            named.extend(best.map(|member| (*place, member)));
        }
        let own = named
            .iter()
            .filter(|(place, member)| !belongs_to_format(place, member, has_all_fields, received));
        let (form, text) = match own.min_by_key(|(_, member)| member.json == "null") {
            Some((place, member)) => match json::string_of(member.json) {
                Some(text) if place.ends_with("/metadata") => (Form::Metadata, text.into_owned()),
                _ => (Form::ForeignJson, member.json.into()),
            },
            // The format has no place for this field, or the caller's envelope knows better whether it has one.
            None if !named.is_empty() || places.is_empty() || parts.format().is_some() => return None,
            None if has_all_fields && PROBLEM_MEMBERS.contains(&field.name) => return None,
            None if field.optional => has_all_fields.then(|| (Form::Json, "null".into()))?,
            // An empty text is not JSON, so it fits no type. The response is then not this error.
            None => (Form::Json, "".into()),
        };
        // In the member's own envelope, a key such as `name` may belong to the envelope. And a member called
        // `retry_after` may repeat the header.
        let may_be_wait = field.name.starts_with("retry_after") && response.header(RETRY_AFTER).is_some();
        let is_certain = parts.format().is_none() && (has_all_fields || form == Form::Json || !may_be_wait);
        Some(EncodedField { is_certain, ..EncodedField::new(field.name, form, text) })
    };
    spec.fields.iter().filter_map(encode).collect()
}

/// Returns whether `member`, of the object at `place`, is a part of the format and so cannot be a field.
fn belongs_to_format(place: &str, member: &Member<'_>, is_problem: bool, received: &Received) -> bool {
    let summary = received.summary();
    let is_called = |names: &[&str]| names.iter().any(|name| is_same(name, &member.key));
    if summary.vendor_of_fields.is_some_and(|vendor| is_called(vendor.own_members)) {
        return true;
    }
    if !ERROR_OBJECTS.iter().any(|object| object.eq_ignore_ascii_case(place)) {
        return false;
    }
    if is_problem && place.is_empty() {
        return PROBLEM_MEMBERS.contains(&&*member.key);
    }
    // `reason`, `title`, `type` and `status` are also common names of fields. Their values tell which they are.
    let value = json::text_of_json(member.json.into());
    let was_read = [&summary.message, &summary.app_code].iter().any(|read| read.as_ref() == Some(&value));
    let describes_error = was_read || says_nothing(&value, received.response.status);
    [CODES, MESSAGES, FORMAT_MEMBERS].into_iter().any(is_called)
        || (describes_error && (is_called(OTHER_MESSAGES) || is_called(&["type", "error_type", "status"])))
        || (place == "error" && is_called(&["type", "details"]))
        || (place == "errors" && is_called(ITEM_MEMBERS))
}

/// Returns the members of the first object at `place`. `apis::places` describes how a place is written.
fn members_at<'a>(json: &'a str, place: &str) -> Vec<Member<'a>> {
    let (step, rest) = place.split_once('/').unwrap_or((place, ""));
    let objects = json::items(json).unwrap_or_else(|| Vec::from([json]));
    let in_object = |object: &'a str| {
        let members = members::parse(object)?;
        let found = match step.strip_prefix('@') {
            _ if place.is_empty() => return Some(members),
            Some(name) => {
                json::string_of(json::find(&members, "@type")?).filter(|url| url.ends_with(name))?;
                object
            }
            None => members.iter().rfind(|member| step == "*" || is_same(&member.key, step))?.json,
        };
        Some(members_at(found, rest)).filter(|members| !members.is_empty())
    };
    objects.into_iter().find_map(in_object).unwrap_or_default()
}
