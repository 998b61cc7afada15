//! Gathers the clues to each public field of an error, from which `Reader` takes the value.
//!
//! Text does not say what type it came from: `7` may be a number, a string, or a list with one item. So a clue
//! has every JSON value that would have been sent as that text. The field is known only if exactly one of those
//! values fits the field's type.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use serde_core::de::IgnoredAny;
use status_shared::json::string as quoted;

use super::reading::{Arrival, Form, Origin, Reading};
use super::split::split;
use crate::error::rebuild::{Clue, Weight};
use crate::error::spec::{FieldSpec, Spec};
use crate::error::view::View;
use crate::json;

/// Returns the clues to the fields of `member`, the best first. `foreign` has the values that were found beside
/// another API's code.
pub(crate) fn clues(member: View<'_>, reading: &Reading<'_>, foreign: &[Arrival<'_>]) -> Vec<Clue> {
    let Some(spec) = member.spec() else { return Vec::new() };
    let mut clues = Vec::new();
    for (index, field) in spec.fields.iter().enumerate().filter(|(_, field)| !field.private) {
        let mut add = |weight, candidates| clues.push(Clue { index, weight, candidates });
        let arrivals = || reading.arrivals.iter().chain(foreign).filter(|arrival| arrival.name == field.name);
        // A value outranks the absence of a value, and a place for all fields outranks a slot that may be shared.
        let is_value = |arrival: &&Arrival<'_>| {
            matches!(arrival.form, Form::Json | Form::ForeignJson | Form::Metadata | Form::Displayed)
        };
        for arrival in arrivals().filter(is_value) {
            add_arrival(arrival, field, &mut add);
        }
        let is_required = matches!(reading.origin, Origin::Unknown | Origin::XmlProblem) && !field.optional;
        if (reading.has_room_for(field.name) || is_required) && !arrivals().any(|arrival| is_value(&arrival))
        {
            add(Weight::MustFit, Vec::from_iter(field.optional.then(|| "null".into())));
        }
        for arrival in arrivals().filter(|arrival| !is_value(arrival)) {
            add_arrival(arrival, field, &mut add);
        }
    }
    for (index, text) in in_message(member, spec, reading).unwrap_or_default() {
        let mut candidates = displayed(text);
        if text == "none" {
            // A message shows `None` and an empty list in this way.
            candidates =
                vec![if spec.fields[index].optional { "null".into() } else { quoted(text) }, "[]".into()];
        }
        clues.push(Clue { index, weight: Weight::StandIn, candidates });
    }
    clues
}

fn add_arrival(arrival: &Arrival<'_>, field: &FieldSpec, add: &mut dyn FnMut(Weight, Vec<String>)) {
    let text = &*arrival.text;
    let mut add =
        |weight, candidates| add(if arrival.is_certain { weight } else { Weight::StandIn }, candidates);
    let omitted = || ["null", "[]", "{}"].map(String::from);
    match arrival.form {
        Form::Json => add(Weight::MustFit, vec![text.into()]),
        Form::ForeignJson => {
            add(Weight::MayFit, vec![text.into()]);
            let other = json::string_of(text).map_or_else(|| quoted(text), String::from);
            add(Weight::MustFit, Vec::from_iter((text != "null").then_some(other)));
        }
        Form::Metadata => {
            // An option that is `None` is not sent, so its `null` is a string.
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
    let mut candidates = vec![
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
        candidates.push(format!("[{text}]"));
    }
    if text != "null" && is_unquoted_json(text) {
        candidates.push(text.into());
    }
    candidates.sort_unstable();
    candidates.dedup();
    candidates
}

/// Returns whether `text` is the JSON of anything but a string.
fn is_unquoted_json(text: &str) -> bool {
    !text.starts_with('"') && text.trim() == text && serde_json::from_str::<IgnoredAny>(text).is_ok()
}

/// Returns the position and the text of each field that the received message shows.
fn in_message<'a>(member: View<'_>, spec: &Spec, reading: &'a Reading<'_>) -> Option<Vec<(usize, &'a str)>> {
    let message = reading.message.as_deref().filter(|_| !reading.is_message_inexact)?;
    // These are sent in place of a message that is hidden.
    let substitutes = [
        Some(member.title()),
        Some(member.plain_message()),
        reading.title.as_deref(),
        member.code().reason(),
    ];
    // A title may also be translated, and any title fits a message such as `{reason}`.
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
