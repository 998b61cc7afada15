//! Warnings: what compiles, but is probably not what a client should get.

use std::collections::HashMap;

use crate::builtin;
use crate::diagnostic::Diagnostic;
use crate::model::{Error, Registry, State, Status};

pub fn warnings(registry: &Registry) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let mut app_codes = HashMap::new();
    for error in registry.errors.iter().filter(|error| error.declared) {
        let status = registry.status(error.code).or_else(|| builtin::standard().status(error.code));
        if let Some(status) = status {
            warnings.extend(missing_headers(error, status));
            warnings.extend(retired_code(error, status));
        }
        warnings.extend(code_is_no_error(error));
        if let Some(first) = error.app_code.as_ref().and_then(|code| app_codes.insert(code, error)) {
            let message = format!("`{}` and `{}` have the same app code", first.name, error.name);
            let warning = Diagnostic::new(error.span, message, "give each error an app code of its own");
            warnings.push(Diagnostic { other: Some((first.span, "first here")), ..warning });
        }
    }
    warnings.sort_by_key(|warning| warning.span);
    warnings
}

fn missing_headers(error: &Error, status: &Status) -> Vec<Diagnostic> {
    let sent = error.header_names();
    let required = status.required_headers.iter().filter(|rule| rule.when.is_none()).map(|rule| &rule.name);
    let warning = |name: &String| {
        Diagnostic::new(
            error.code_span,
            format!(
                "a {} response must have the header `{name}`, but `{}` does not declare it",
                error.code, error.name
            ),
            format!("add `headers = {{ {name} = \"…\" }}`, or a field with `header = \"{name}\"`"),
        )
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
