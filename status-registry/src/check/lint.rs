//! Finds warnings: declarations that compile, but probably give a client the wrong response.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

use crate::diagnostic::{Diagnostic, quoted};
use crate::model::{
    Envelope, Error, ErrorField, MemberTarget, Registry, Set, SetMember, Slot, State, Status,
};
use crate::{bodies, builtin, suggest};

pub fn warnings(registry: &Registry) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let mut app_codes = HashMap::new();
    for error in registry.errors.iter().filter(|error| error.declared) {
        let status = registry.status(error.code).or_else(|| builtin::standard().status(error.code));
        if let Some(status) = status {
            warnings.extend(missing_headers(error, registry, status));
            warnings.extend(retired_code(error, status));
        }
        warnings.extend(code_is_no_error(error));
        warnings.extend(replacement_without_type(error, registry));
        warnings.extend(fields_not_sent(error, registry));
        let own_code = error.app_code.as_ref().filter(|_| error.has_own_app_code);
        if let Some(first) = own_code.and_then(|code| app_codes.insert(code, error)) {
            let message = format!("`{}` and `{}` have the same app code", first.name, error.name);
            let help = "give each error an app code of its own";
            warnings.push(Diagnostic::new(error.span, message, help).after(first.span));
        }
    }
    warnings.extend(slots_without_a_field(registry));
    for set in &registry.sets {
        let members: Vec<_> = set.members.iter().filter_map(|member| enveloped(member, registry)).collect();
        warnings.extend(lookalikes(set, &members, registry));
        warnings.extend(members.iter().filter_map(code_is_left_out));
        warnings.extend(shared_types(set, registry));
    }
    warnings.sort_by_key(|warning| warning.span);
    // A member of a nested set is checked once for each outer set, so its warnings can repeat.
    warnings.dedup_by(|a, b| a.span == b.span && a.message == b.message);
    warnings
}

fn missing_headers(error: &Error, registry: &Registry, status: &Status) -> Vec<Diagnostic> {
    let sent = error.header_names(registry.envelope_of(error));
    let required = status.required_headers.iter().filter(|rule| rule.when.is_none()).map(|rule| &rule.name);
    let (code, error_name) = (error.code, &error.name);
    let warning = |name: &String| {
        let message = format!(
            "a {code} response must have the header `{name}`, but `{error_name}` does not declare it"
        );
        let help = format!("add `headers = {{ {name} = \"…\" }}`, or a field with `header = \"{name}\"`");
        Diagnostic::new(error.code_span, message, help)
    };
    required.filter(|name| !sent.iter().any(|sent| sent.eq_ignore_ascii_case(name))).map(warning).collect()
}

fn retired_code(error: &Error, status: &Status) -> Option<Diagnostic> {
    let reason = match status.state {
        State::Deprecated | State::Obsoleted => "is no longer to be used",
        State::Unused => "is reserved, and has no meaning",
        _ if status.on_wire == Some(false) => "is meant for logs, not for responses",
        _ => return None,
    };
    Some(Diagnostic::new(error.code_span, format!("{} {reason}", error.code), "choose another status"))
}

fn code_is_no_error(error: &Error) -> Option<Diagnostic> {
    let message = match error.code {
        ..400 => format!("most clients will not take {} for an error", error.code),
        600.. => format!("{} is outside HTTP's range of 100 to 599, and a proxy may refuse it", error.code),
        _ => return None,
    };
    Some(Diagnostic::new(error.code_span, message, "prefer a 4xx or 5xx status"))
}

/// Warns of an error that replaces a standard error but has no `type`. A client would decode every response with
/// that status as this error.
fn replacement_without_type(error: &Error, registry: &Registry) -> Option<Diagnostic> {
    let standard = builtin::standard_code(error.code).filter(|_| error.problem_type.is_none())?;
    let sends_type =
        registry.envelope_of(error).is_none_or(|envelope| envelope.slots().contains(&&Slot::Type));
    let difference = if error.public_fields().any(|field| !field.ty.is_optional()) {
        "required fields"
    } else if error.title != standard.phrase {
        "a title of its own"
    } else {
        return None;
    };
    let message = format!("`{}` replaces the standard error and has {difference}, but no `type`", error.name);
    let help = format!("give it a `type`, so that a client can tell it from any other {}", error.code);
    sends_type.then(|| Diagnostic::new(error.span, message, help))
}

/// Warns of required fields that the envelope does not send. A client can only list such a field as missing.
fn fields_not_sent(error: &Error, registry: &Registry) -> Vec<Diagnostic> {
    let Some(envelope) = registry.envelope_of(error).filter(|envelope| !envelope.name.is_empty()) else {
        return Vec::new();
    };
    let is_lost = |field: &&ErrorField| {
        !field.ty.is_optional() && field.header.is_none() && !envelope.sends_field(&field.wire_name)
    };
    let warning = |field: &ErrorField| {
        let (name, envelope) = (&field.wire_name, &envelope.name);
        let message = format!("the envelope `{envelope}` does not send the required field {}", quoted(name));
        let otherwise = "make the field private or an `Option`";
        let help = format!("put `{{fields.{name}}}` or `{{fields}}` in the envelope, or {otherwise}");
        Diagnostic::new(field.span, message, help)
    };
    error.public_fields().filter(is_lost).map(warning).collect()
}

/// Warns of each `{fields.NAME}` that no error of the file fills. A file without errors gets no warning, because
/// its envelopes are for errors that are declared in Rust.
fn slots_without_a_field(registry: &Registry) -> Vec<Diagnostic> {
    let fields = registry.errors.iter().flat_map(Error::public_fields);
    let known: BTreeSet<&str> = fields.map(|field| field.wire_name.as_str()).collect();
    let warning = |(name, span): &(String, _)| {
        let help = match suggest::nearest(name, known.iter().copied()) {
            Some(near) => format!("did you mean `{{fields.{near}}}`?"),
            None => "declare the field, unless an extension or an error in Rust fills the slot".to_owned(),
        };
        Diagnostic::new(*span, format!("no error of this file has the public field {}", quoted(name)), help)
    };
    let has_errors = registry.errors.iter().any(|error| error.declared);
    let written = registry.envelopes.iter().flat_map(|envelope| &envelope.written_fields);
    written.filter(|(name, _)| has_errors && !known.contains(name.as_str())).map(warning).collect()
}

/// A member of a set that is sent in an envelope.
struct Enveloped<'a> {
    member: &'a SetMember,
    error: Cow<'a, Error>,
    envelope: &'a Envelope,
}

fn enveloped<'a>(member: &'a SetMember, registry: &'a Registry) -> Option<Enveloped<'a>> {
    let error = match member.target {
        MemberTarget::Local(index) => Cow::Borrowed(&registry.errors[index]),
        MemberTarget::Standard(code) if registry.envelope.is_some() => {
            Cow::Owned(registry.adopted(builtin::standard_error(code)?))
        }
        MemberTarget::Standard(_) | MemberTarget::Path(_) => return None,
    };
    Some(Enveloped { member, envelope: registry.envelope_of(&error)?, error })
}

/// Warns of members of a set that have the same status, and whose responses differ only in the message and the
/// fields.
fn lookalikes(set: &Set, members: &[Enveloped<'_>], registry: &Registry) -> Vec<Diagnostic> {
    let (mut seen, mut warnings) = (HashMap::new(), Vec::new());
    for Enveloped { member, error, envelope } in members {
        let first = *seen.entry((error.code, bodies::identity(error, registry, envelope))).or_insert(member);
        if first.name != member.name {
            let message = format!(
                "the envelope `{}` cannot tell `{}` and `{}` apart in the set `{}`",
                envelope.name, first.name, member.name, set.name
            );
            let help = if envelope.slots().contains(&&Slot::Code) {
                "give each of them an `app_code` of its own"
            } else {
                "put `{code}` in the body or in a header, and give each of them an `app_code` of its own"
            };
            warnings.push(Diagnostic::new(member.span, message, help).after(first.span));
        }
    }
    warnings
}

/// Warns of members of a set that are problem documents with the same status and the same type.
fn shared_types(set: &Set, registry: &Registry) -> Vec<Diagnostic> {
    let mut seen = HashMap::new();
    let warning = |member: &SetMember| {
        let MemberTarget::Local(index) = member.target else { return None };
        let error = Some(&registry.errors[index]).filter(|error| error.envelope.is_none())?;
        let first = seen.insert((error.code, &error.problem_type), error)?;
        let message = format!(
            "`{}` and `{}` have the same status and type in the set `{}`",
            first.name, error.name, set.name
        );
        let help = "a client can tell them apart only by their fields: give each a `type` of its own";
        Some(Diagnostic::new(error.span, message, help).after(first.span))
    };
    set.members.iter().filter_map(warning).collect()
}

/// Warns of a standard error whose app code is omitted because the envelope needs a number. For an error that the
/// file declares, the checker reports an error instead.
fn code_is_left_out(Enveloped { member, error, envelope }: &Enveloped<'_>) -> Option<Diagnostic> {
    let code = error.app_code.as_ref()?;
    let is_from_name = envelope.app_codes.is_some_and(|case| case.apply(&error.name) == *code);
    let is_standard = matches!(member.target, MemberTarget::Standard(_));
    (is_standard && is_from_name && envelope.sends_as_number(&Slot::Code)).then(|| {
        let message =
            format!("`{}` is sent without its app code, since `{code}` is not a number", error.name);
        let help =
            format!("give {} a number in the `by_status` of the envelope `{}`", error.code, envelope.name);
        Diagnostic::new(member.span, message, help)
    })
}
