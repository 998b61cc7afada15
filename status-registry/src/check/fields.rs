//! Checks an error's fields against each other and against its message.

use crate::Dialect;
use crate::diagnostic::{Diagnostics, quoted};
use crate::model::{Error, ErrorField};
use crate::read::{Located, MAX_FIELDS};
use crate::template::Template;

/// Appends the common fields, and drops each field that clashes with an earlier one.
pub(super) fn complete(error: &mut Error, common: &[ErrorField], diagnostics: &Diagnostics) {
    if error.fields.len() + common.len() > MAX_FIELDS {
        let message =
            format!("with the common fields, `{}` is over the limit of {MAX_FIELDS} fields", error.name);
        diagnostics.error(error.span, message, "group some of them in a type of your own");
    }
    let mut fields: Vec<ErrorField> = Vec::new();
    for field in error.fields.drain(..).chain(common.iter().cloned()) {
        match fields.iter().find_map(|earlier| Some((earlier.span, shared(earlier, &field)?))) {
            Some((other, what)) => {
                let (first, second) = (other.min(field.span), other.max(field.span));
                diagnostics.clash(second, first, format!("two fields have {what}"), "change one of them");
            }
            None => fields.push(field),
        }
    }
    for field in &fields {
        let is_fixed =
            |header: &&String| error.headers.iter().any(|(name, _)| name.eq_ignore_ascii_case(header));
        if let Some(header) = field.header.as_ref().filter(is_fixed) {
            let message = format!("the header `{header}` comes both from this field and from `headers`");
            diagnostics.error(field.span, message, "remove one of them");
        }
    }
    error.fields = fields;
}

/// Describes the name or header that two fields have in common, if any.
fn shared(a: &ErrorField, b: &ErrorField) -> Option<String> {
    if a.rust_name == b.rust_name {
        Some(format!("the name `{}` in Rust", a.rust_name))
    } else if a.wire_name == b.wire_name {
        Some(format!("the name {} on the wire", quoted(&a.wire_name)))
    } else {
        let (a, b) = a.header.as_ref().zip(b.header.as_ref())?;
        a.eq_ignore_ascii_case(b).then(|| format!("the header `{a}`"))
    }
}

pub(super) fn message(
    written: &Located,
    error: &Error,
    dialect: Dialect,
    diagnostics: &Diagnostics,
) -> Option<Template> {
    const DERIVE: &str = "; for format arguments, keep a thiserror type and add `#[derive(IntoHttpError)]`";
    let template = match Template::parse(&written.text, &error.fields) {
        Ok(template) => template,
        Err(failures) => {
            for (text, help) in failures {
                let is_format_spec = dialect == Dialect::Macro && text.contains(':');
                diagnostics.error(written.span, text, if is_format_spec { help + DERIVE } else { help });
            }
            return None;
        }
    };
    for field in
        template.fields().map(|index| &error.fields[index]).filter(|field| field.private && error.expose)
    {
        let message =
            format!("the message is sent to clients, but mentions the private field `{}`", field.key);
        let help = "take it out of the message, or set `expose = false`";
        diagnostics.error(written.span, message, help);
    }
    Some(template)
}
