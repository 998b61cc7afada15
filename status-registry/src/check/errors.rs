//! Resolves each error's title, phrase and problem type, and decides which error represents each status.

use std::collections::HashMap;

use super::names::{Names, are_alternatives};
use super::{enveloped, fields};
use crate::diagnostic::{Diagnostics, Span};
use crate::model::{Error, Registry, Status};
use crate::read::ErrorDraft;
use crate::{Dialect, builtin, case};

pub(super) fn resolve(
    drafts: Vec<ErrorDraft>,
    registry: &mut Registry,
    names: &mut Names<'_>,
    dialect: Dialect,
    diagnostics: &Diagnostics,
) -> Vec<Error> {
    let error_statuses = registry.statuses.iter().filter(|status| status.code >= 400);
    let mut of_statuses: Vec<ErrorDraft> = error_statuses.map(of_status).collect();
    let mut declared = Vec::new();
    for mut draft in drafts {
        let error = &mut draft.error;
        let replaced = of_statuses.iter_mut().find(|own| own.error.code == error.code).filter(|own| {
            registry.status(error.code).is_some_and(|status| status.included)
                && !own.error.declared
                && case::key(&own.error.name) == case::key(&error.name)
        });
        let condition = error.condition.as_deref();
        if replaced.is_none() && !names.claim(&error.name, error.span, condition) {
            continue;
        }
        names.claim_aliases(&mut error.aliases, condition);
        names.claim_enums(&mut error.fields, condition);
        match replaced {
            Some(own) => {
                error.of_status = true;
                error.name = std::mem::take(&mut own.error.name);
                error.aliases.append(&mut own.error.aliases);
                *own = draft;
            }
            None => declared.push(draft),
        }
    }
    let mut drafts = of_statuses;
    drafts.append(&mut declared);
    let phrases = choose_representatives(&mut drafts, registry, diagnostics);
    for draft in &mut drafts {
        enveloped::apply_envelope(draft, registry, diagnostics);
    }

    let mut problem_types = HashMap::new();
    let mut errors = Vec::new();
    for ErrorDraft { mut error, title, problem_type, message, .. } in drafts {
        let (standard, status) = (builtin::standard_code(error.code), registry.status(error.code));
        error.phrase = phrases.get(&error.code).cloned();
        let code_phrase = (status.map(|status| status.phrase.clone()))
            .or(standard.map(|standard| standard.phrase.to_owned()))
            .or(error.phrase.clone());
        let default_title = code_phrase.filter(|_| error.stands_for_status);
        let has_title = title.is_some();
        error.title = title.or(default_title).unwrap_or_else(|| case::spaced(&error.name));
        let type_span = problem_type.as_ref().map(|written| written.span);
        let is_standard_error =
            standard.is_some_and(|standard| case::key(standard.name) == case::key(&error.name));
        error.problem_type = match problem_type {
            Some(written) if written.text == "about:blank" => {
                if !is_standard_error && !has_title {
                    let message = "`about:blank` is the type of a standard status's own error";
                    let help = "give this error a URI of its own, or leave `type` out";
                    diagnostics.error(written.span, message, help);
                }
                None
            }
            Some(written) => Some(written.text),
            None => (!is_standard_error).then(|| registry.type_base.clone() + &case::kebab(&error.name)),
        };
        unique_problem_type(&error, type_span, &mut problem_types, diagnostics);
        status_allows_body(&error, registry, diagnostics);
        fields::complete(&mut error, &registry.common_fields, diagnostics);
        enveloped::fields_fit(&error, registry, diagnostics);
        error.message = message.and_then(|written| fields::message(&written, &error, dialect, diagnostics));
        errors.push(error);
    }
    errors
}

fn of_status(status: &Status) -> ErrorDraft {
    let error = Error {
        name: status.name.clone(),
        code: status.code,
        of_status: true,
        aliases: status.aliases.clone(),
        expose: status.code < 500,
        span: status.span,
        code_span: status.code_span,
        ..Error::default()
    };
    ErrorDraft { error, ..ErrorDraft::default() }
}

/// Marks the error that represents each code, and returns the phrase of each non-standard code.
///
/// A standard code is represented by the error with the code's name. A code without a `[[status]]` is represented
/// by its first error without fields, so `420 => EnhanceYourCalm` declares the code itself.
fn choose_representatives(
    drafts: &mut [ErrorDraft],
    registry: &Registry,
    diagnostics: &Diagnostics,
) -> HashMap<u16, String> {
    let mut represented: HashMap<u16, String> = HashMap::new();
    let mut written: HashMap<u16, String> = HashMap::new();
    for ErrorDraft { error, phrase, problem_type, .. } in drafts.iter_mut() {
        let (standard, status) = (builtin::standard_code(error.code), registry.status(error.code));
        error.stands_for_status = match (standard, status) {
            _ if error.of_status || problem_type.as_ref().is_some_and(|uri| uri.text == "about:blank") => {
                true
            }
            (Some(standard), _) => case::key(standard.name) == case::key(&error.name),
            (None, Some(_)) => false,
            // A name can occur twice only under different `cfg` conditions. Both errors then represent the code.
            (None, None) => {
                error.fields.is_empty()
                    && represented.get(&error.code).is_none_or(|name| *name == case::spaced(&error.name))
            }
        };
        if error.stands_for_status {
            represented.insert(error.code, case::spaced(&error.name));
        }
        if let Some(status) = status.filter(|status| status.vendor.is_some() || standard.is_none()) {
            error.retry.get_or_insert(status.retry);
        }
        let Some(phrase) = phrase.take() else { continue };
        let settled =
            standard.map(|standard| standard.phrase).or(status.map(|status| status.phrase.as_str()));
        let first = settled.unwrap_or_else(|| written.entry(error.code).or_insert(phrase.text.clone()));
        if first != phrase.text {
            let message = format!("{} already has the phrase \"{first}\"", error.code);
            let help = "a code has one phrase: use `title` for this error's wording";
            diagnostics.error(phrase.span, message, help);
        }
    }
    let mut phrases = HashMap::new();
    let errors = drafts.iter().map(|draft| &draft.error);
    for error in errors.filter(|error| builtin::standard_code(error.code).is_none()) {
        phrases.entry(error.code).or_insert_with(|| {
            (registry.status(error.code).map(|status| status.phrase.clone()))
                .or_else(|| written.remove(&error.code))
                .or_else(|| represented.remove(&error.code))
                .unwrap_or_else(|| case::spaced(&error.name))
        });
    }
    phrases
}

/// Two errors may share a type only if both write it, as the entries of two exported variants of one name do.
fn unique_problem_type(
    error: &Error,
    written: Option<Span>,
    taken: &mut HashMap<String, (String, Span, Option<String>, bool)>,
    diagnostics: &Diagnostics,
) {
    let (Some(problem_type), span) = (&error.problem_type, written.unwrap_or(error.span)) else { return };
    let claim = (error.name.clone(), span, error.condition.clone(), written.is_some());
    let Some((name, first, condition, was_written)) = taken.insert(problem_type.clone(), claim) else {
        return;
    };
    if !(was_written && written.is_some()
        || are_alternatives(condition.as_deref(), error.condition.as_deref()))
    {
        let message = format!("`{name}` and `{}` have the same problem type, {problem_type}", error.name);
        let help = "a client tells errors apart by their type: give one of them another `type`";
        diagnostics.clash(span.max(first), span.min(first), message, help);
    }
}

fn status_allows_body(error: &Error, registry: &Registry, diagnostics: &Diagnostics) {
    if registry.status(error.code).is_some_and(|status| !status.body) {
        let message =
            format!("{} cannot be an error, because its `[[status]]` has `body = false`", error.code);
        diagnostics.error(error.code_span, message, "use a code that can have a body");
    }
}
