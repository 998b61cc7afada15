//! Lists the possible values of each public field of an error. `Reader` then picks the value.
//!
//! A received text does not say what type it came from: `7` may be a number, a string, or a list with one item. So
//! every JSON value that would have been sent as that text is a candidate. The field is known only if exactly one
//! candidate fits the field's type.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use serde_core::de::IgnoredAny;
use status_shared::json::string as quoted;

use super::parts::{EncodedField, ErrorParts, Form};
use super::split::split;
use crate::error::rebuild::{FieldCandidates, Weight};
use crate::error::spec::{FieldSpec, Spec};
use crate::error::view::View;
use crate::json;

/// Returns the candidates for the fields of `member`, the most reliable first. `foreign` has the values that were
/// found beside another API's code.
pub(crate) fn candidates(
    member: View<'_>,
    parts: &ErrorParts<'_>,
    foreign: &[EncodedField<'_>],
) -> Vec<FieldCandidates> {
    let Some(spec) = member.spec() else { return Vec::new() };
    let mut candidates = Vec::new();
    for (index, field) in spec.fields.iter().enumerate().filter(|(_, field)| !field.private) {
        let mut add = |weight, values| candidates.push(FieldCandidates { index, weight, values });
        let encoded_fields =
            || parts.encoded_fields.iter().chain(foreign).filter(|encoded| encoded.name == field.name);
        // The order is: values that were sent, then the field's absence where the format would have sent the field,
        // then weaker signs such as an empty slot or a converted number.
        let is_value = |encoded: &&EncodedField<'_>| {
            matches!(encoded.form, Form::Json | Form::ForeignJson | Form::Metadata | Form::Displayed)
        };
        for encoded in encoded_fields().filter(is_value) {
            add_encoded(encoded, field, &mut add);
        }
        if parts.has_room_for(field.name) && !encoded_fields().any(|encoded| is_value(&encoded)) {
            add(Weight::MustFit, Vec::from_iter(field.optional.then(|| "null".into())));
        }
        for encoded in encoded_fields().filter(|encoded| !is_value(encoded)) {
            add_encoded(encoded, field, &mut add);
        }
    }
    for (index, text) in in_message(member, spec, parts).unwrap_or_default() {
        let mut values = displayed(text);
        if text == "none" {
            // A message shows both `None` and an empty list as `none`.
            values =
                vec![if spec.fields[index].optional { "null".into() } else { quoted(text) }, "[]".into()];
        }
        candidates.push(FieldCandidates { index, weight: Weight::StandIn, values });
    }
    candidates
}

fn add_encoded(encoded: &EncodedField<'_>, field: &FieldSpec, add: &mut dyn FnMut(Weight, Vec<String>)) {
    let text = &*encoded.text;
    let mut add = |weight, values| add(if encoded.is_certain { weight } else { Weight::StandIn }, values);
    let omitted = || ["null", "[]", "{}"].map(String::from);
    match encoded.form {
        Form::Json => add(Weight::MustFit, vec![text.into()]),
        Form::ForeignJson => {
            add(Weight::MayFit, vec![text.into()]);
            let other = json::string_of(text).map_or_else(|| quoted(text), String::from);
            add(Weight::MustFit, Vec::from_iter((text != "null").then_some(other)));
        }
        Form::Metadata => {
            // A field that is `None` is left out of the metadata. So for an optional field, the text `null` can
            // only be the string "null".
            let is_json = is_unquoted_json(text) && !(field.optional && text == "null");
            add(Weight::MustFit, [quoted(text)].into_iter().chain(is_json.then(|| text.into())).collect());
        }
        Form::Displayed => {
            let null = (text == "none" && !field.optional).then(|| "null".into());
            add(Weight::MustFit, displayed(text).into_iter().chain(null).collect());
        }
        Form::Number => {
            add(Weight::MayFit, vec![text.into()]);
            add(Weight::StandIn, displayed(text));
        }
        Form::Omitted => add(Weight::MayFit, omitted().into()),
        Form::EmptyJson => add(Weight::MayFit, vec![quoted(""), "null".into()]),
        Form::EmptyText => add(Weight::MayFit, displayed("").into_iter().chain(omitted()).collect()),
    }
}

/// Returns the JSON values that `json::text_of_json` shows as `text`, except for the `none` of an absent value.
fn displayed(text: &str) -> Vec<String> {
    let list_of = |item: &dyn Fn(&str) -> String| {
        format!("[{}]", text.split(", ").map(item).collect::<Vec<_>>().join(", "))
    };
    let mut values = vec![
        quoted(text),
        // `a, b` may be two strings, or one string that has a comma.
        format!("[{}]", quoted(text)),
        list_of(&quoted),
        list_of(&|item| match item {
            "none" => "null".into(),
            _ if item != "null" && is_unquoted_json(item) => item.into(),
            _ => quoted(item),
        }),
    ];
    if text.starts_with(['{', '[']) {
        values.push(format!("[{text}]"));
    }
    if text != "null" && is_unquoted_json(text) {
        values.push(text.into());
    }
    values.sort_unstable();
    values.dedup();
    values
}

/// Returns whether `text` is the JSON of anything but a string.
fn is_unquoted_json(text: &str) -> bool {
    !text.starts_with('"') && text.trim() == text && serde_json::from_str::<IgnoredAny>(text).is_ok()
}

/// Returns the position and the text of each field that the received message shows.
fn in_message<'a>(member: View<'_>, spec: &Spec, parts: &'a ErrorParts<'_>) -> Option<Vec<(usize, &'a str)>> {
    let message = parts.message.as_deref().filter(|_| !parts.is_message_inexact)?;
    // A server sends one of these texts in place of a hidden message, so they hold no field.
    let substitutes =
        [Some(member.title()), Some(member.plain_message()), parts.title.as_deref(), member.code().reason()];
    // A hidden error may send a translated title. If the declared message is only `{reason}`, that title would be
    // taken for the field.
    let may_be_title = spec.hidden && !has_words(spec);
    if spec.message_is_private || may_be_title || substitutes.contains(&Some(message)) {
        return None;
    }
    let indexes = spec.message.iter().filter_map(|piece| piece.field);
    indexes.zip(split_message(spec, message)?).map(|(index, text)| Some((index, text?))).collect()
}

/// Returns whether the declared message has any text besides its fields.
pub(super) fn has_words(spec: &Spec) -> bool {
    spec.message.iter().any(|piece| !piece.text.is_empty())
}

/// Splits a received message at the literals of the declared message.
pub(super) fn split_message<'a>(spec: &Spec, message: &'a str) -> Option<Vec<Option<&'a str>>> {
    let mut literals: Vec<&str> = spec.message.iter().map(|piece| piece.text).collect();
    if spec.message.last()?.field.is_some() {
        literals.push("");
    }
    split(&literals, message)
}
