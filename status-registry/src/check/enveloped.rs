//! Checks each error against its envelope.

use std::collections::BTreeSet;

use status_shared::http::PROBLEM_MEMBERS;

use super::envelopes;
use crate::diagnostic::{Diagnostics, Span, quoted};
use crate::model::{Cast, Envelope, Error, Registry, Rule, Shape, Slot, Text};
use crate::read::{EnvelopeDraft, ErrorDraft, Located, without_spans};
use crate::{builtin, suggest};

/// Resolves the error's envelope, and gives the error the app code and constants that it inherits.
pub(super) fn apply_envelope(draft: &mut ErrorDraft, registry: &mut Registry, diagnostics: &Diagnostics) {
    let ErrorDraft { error, envelope, constants, app_code_span, .. } = draft;
    let own = envelope.as_ref().map(|name| envelopes::find(name, &mut registry.envelopes, diagnostics));
    error.envelope = own.or(registry.envelope);
    error.constants = without_spans(constants);
    error.has_own_app_code = error.app_code.is_some();
    let Some(envelope) = registry.envelope_of(error) else { return };
    if !constants.is_empty() {
        let names = constants.iter().map(|(name, _)| name);
        check_constant_names(names, envelope, &envelope.by_status, diagnostics);
    }
    for (name, json) in constants.iter() {
        if envelope.sends_as_number(&Slot::Constant(name.text.clone().into())) {
            constant_must_be_number(json, name.span, envelope, diagnostics);
        }
    }
    let derived = envelope.app_code_for(error.code, &error.name);
    let is_from_name = envelope.app_codes.map(|case| case.apply(&error.name)) == derived;
    error.app_code = error.app_code.take().or(derived);
    error.constants = envelope.constants_for(error.code, &error.constants);
    let code = error
        .app_code
        .as_ref()
        .filter(|_| error.has_own_app_code || (is_from_name && !error.has_any_app_code));
    if let Some(code) = code.filter(|_| envelope.sends_as_number(&Slot::Code)) {
        let of_name = "this error has no `app_code`, and its name";
        let what = if error.has_own_app_code { "the app code" } else { of_name };
        must_be_number(code, what, app_code_span.unwrap_or(error.span), envelope, diagnostics);
    }
}

/// Reports each name that is not a constant of the envelope or of `rules`. A typo would silently keep the default.
///
/// If the envelope has no constants at all, any name is accepted, because the user's own renderer may read it.
pub(super) fn check_constant_names<'a>(
    names: impl Iterator<Item = &'a Located>,
    envelope: &Envelope,
    rules: &[Rule],
    diagnostics: &Diagnostics,
) {
    let mut known: BTreeSet<&str> = given_constants(envelope, rules).map(|(name, _)| &**name).collect();
    known.extend(envelope.slots().into_iter().filter_map(constant_name));
    let known = Vec::from_iter(known);
    for name in names.filter(|name| !known.is_empty() && !known.contains(&name.text.as_str())) {
        let message = format!("unknown constant {} of the envelope `{}`", quoted(&name.text), envelope.name);
        let help = suggest::help(&name.text, &known, "add it to the envelope's `constants`, which are");
        diagnostics.error(name.span, message, help);
    }
}

fn constant_name(slot: &Slot) -> Option<&str> {
    if let Slot::Constant(name) = slot { Some(name) } else { None }
}

/// Returns the name and the JSON of each constant that the envelope or one of `rules` sets.
fn given_constants<'a>(envelope: &'a Envelope, rules: &'a [Rule]) -> impl Iterator<Item = &'a (Text, Text)> {
    envelope.constants.iter().chain(rules.iter().flat_map(|rule| rule.constants.iter()))
}

fn constant_must_be_number(json: &str, span: Span, envelope: &Envelope, diagnostics: &Diagnostics) {
    let is_string_or_bool = json.starts_with(['"', 't', 'f']);
    if is_string_or_bool {
        must_be_number(json.trim_matches('"'), "the constant", span, envelope, diagnostics);
    }
}

fn must_be_number(text: &str, what: &str, span: Span, envelope: &Envelope, diagnostics: &Diagnostics) {
    if !text.parse::<i64>().is_ok_and(|number| number.to_string() == text) {
        let (text, envelope) = (quoted(text), &envelope.name);
        let message = format!("{what} {text} is not a number, which the envelope `{envelope}` sends it as");
        let help = "write a whole number without leading zeros, or remove `:number` from the slot";
        diagnostics.error(span, message, help);
    }
}

/// Checks that each constant in a slot has a value somewhere, and that each value sent with `:number` is a number.
pub(super) fn check_declared(drafts: &[EnvelopeDraft], registry: &Registry, diagnostics: &Diagnostics) {
    for draft in drafts {
        let Some(envelope) = registry.envelopes.iter().find(|envelope| envelope.name == draft.name.text)
        else {
            continue;
        };
        let is_known = |base: &Located| {
            let mut earlier = registry.envelopes.iter().take_while(|other| other.name != envelope.name);
            earlier.any(|other| other.name == base.text) || builtin::preset(&base.text).is_some()
        };
        // The unknown base is already reported, and the constants may have been meant to come from that base.
        if !draft.extends.as_ref().is_none_or(is_known) {
            continue;
        }
        let given = || given_constants(envelope, &envelope.by_status);
        let of_errors = registry.errors.iter().flat_map(|error| error.constants.iter());
        let known: BTreeSet<&str> = given().chain(of_errors).map(|(name, _)| &**name).collect();
        for (shape, span) in &draft.slots {
            let names = shape.slots().into_iter().filter_map(constant_name);
            for name in names.filter(|name| !known.contains(name)) {
                let help =
                    suggest::or(name, known.iter().copied(), "give it a value in the envelope's `constants`");
                diagnostics.error(*span, format!("unknown constant {}", quoted(name)), help);
            }
            let Shape::Slot(Slot::Constant(wanted), Cast::Number, _) = shape else { continue };
            for (_, json) in given().filter(|(name, _)| name == wanted) {
                constant_must_be_number(json, *span, envelope, diagnostics);
            }
        }
        for rule in envelope.by_status.iter().filter(|_| envelope.sends_as_number(&Slot::Code)) {
            let written = draft.by_status.iter().find(|(own, _)| own.status == rule.status);
            let span = written.map_or(draft.name.span, |&(_, span)| span);
            if let Some(code) = &rule.app_code {
                must_be_number(code, "the app code", span, envelope, diagnostics);
            }
        }
    }
}

/// Reports each public field whose name collides with another member of the object that holds the fields.
pub(super) fn fields_fit(error: &Error, registry: &Registry, diagnostics: &Diagnostics) {
    if error.fields.is_empty() {
        return;
    }
    let (taken, owner) = match registry.envelope_of(error) {
        Some(envelope) => {
            (envelope.taken_names(), format!("it collides with a member of the envelope `{}`", envelope.name))
        }
        None => (PROBLEM_MEMBERS.into(), "problem documents have that member".to_owned()),
    };
    for field in error.public_fields().filter(|field| taken.contains(&field.wire_name.as_str())) {
        let message = format!("the field name `{}` is reserved: {owner}", field.wire_name);
        let help = format!("call it something else, or set `rename`; reserved are `{}`", taken.join("`, `"));
        diagnostics.error(field.wire_span, message, help);
    }
}
