//! Finds which error of a registry a response is. It uses the library's decoder, so a client gets the same answer.

use std::borrow::Cow;
use std::cell::Cell;

use serde_json::Value;
use status_core::__private::format::Format;
use status_core::__private::{FieldSpec, Piece, Reader, Spec, code, decode_as_one_of, parse_envelope};
use status_core::{RemoteError, Retry};
use status_registry::envelope_json;
use status_registry::field_type::FieldType;
use status_registry::model::{self, Error, ErrorField, JsonKind, MemberTarget, Registry, Word};

use super::transcript::PrintedResponse;
use crate::export::{described_type, reachable_errors};

pub struct Declared<'a> {
    pub error: Cow<'a, Error>,
    pub brief: Option<String>,
    registry: &'a Registry,
}

/// Returns the errors that the files declare, and the standard errors that their sets name.
pub fn errors(registries: &[Registry]) -> Vec<Declared<'_>> {
    let mut errors = Vec::new();
    for registry in registries {
        for (index, (error, home)) in reachable_errors(registry).into_iter().enumerate() {
            let is_local = index < registry.errors.len();
            let is_included =
                is_local && !error.declared && registry.status_of(&error).is_some_and(|own| own.included);
            let mut members = registry.sets.iter().flat_map(|set| &set.members);
            if is_included && !members.any(|member| member.target == MemberTarget::Local(index)) {
                continue;
            }
            let brief = home.docs_of(&error).brief().filter(|_| error.declared);
            errors.push(Declared { error, brief, registry });
        }
    }
    errors
}

/// Decodes the response as a client of these errors would. Also returns the declared error, or why none matches.
pub fn identify<'a>(
    response: &PrintedResponse<'_>,
    errors: &'a [Declared<'a>],
) -> (RemoteError, Result<&'a Declared<'a>, String>) {
    let mut formats = Vec::new();
    let specs: Vec<&'static Spec> = errors.iter().map(|declared| spec(declared, &mut formats)).collect();
    let misfit = Cell::new(None);
    let fits = |index: usize, reader: &Reader<'_>| {
        let error = &errors[index].error;
        let mut fields = error.fields.iter().enumerate();
        let wrong = fields.find(|&(index, field)| !field.private && !is_readable(field, index, reader));
        misfit.set(misfit.get().or(wrong.map(|(_, field)| (error, field))));
        wrong.is_none()
    };
    let headers: Vec<(&str, &[u8])> =
        response.headers.iter().map(|(name, value)| (&**name, &**value)).collect();
    let (remote, index) = decode_as_one_of(&specs, &fits, response.status, &headers, response.body);
    let why_not = || match misfit.get() {
        Some((error, ErrorField { wire_name, ty, .. })) => {
            format!(
                "the response looks like `{}`, but has no `{wire_name}` that fits: {}",
                error.name,
                described_type(ty)
            )
        }
        None => "the response is none of the declared errors".to_owned(),
    };
    (remote, index.map(|index| &errors[index]).ok_or_else(why_not))
}

fn is_readable(field: &ErrorField, index: usize, reader: &Reader<'_>) -> bool {
    reader
        .can_read(index, &|json| serde_json::from_str(json).is_ok_and(|value| is_of_type(&value, &field.ty)))
}

fn is_of_type(value: &Value, ty: &FieldType) -> bool {
    match (ty, ty.json_kind()) {
        (FieldType::Optional(inner), _) => value.is_null() || is_of_type(value, inner),
        (FieldType::List(item), _) => {
            value.as_array().is_some_and(|items| items.iter().all(|it| is_of_type(it, item)))
        }
        (FieldType::OneOf(one_of), _) => one_of.values.iter().any(|choice| *value == choice.text),
        (FieldType::Integer(name), _) if name.starts_with('u') => value.is_u64(),
        (_, Some(JsonKind::Integer)) => value.is_i64() || value.is_u64(),
        (_, Some(JsonKind::Number)) => value.is_number(),
        (_, Some(JsonKind::String)) => value.is_string(),
        (_, Some(JsonKind::Boolean)) => value.is_boolean(),
        (_, Some(JsonKind::Array)) => value.is_array(),
        (_, Some(JsonKind::Object)) => value.is_object(),
        (_, None) => true,
    }
}

/// The decoder needs `'static` data, which the macros write as constants. The command exits soon, so it can leak.
fn leak(text: &str) -> &'static str {
    text.to_owned().leak()
}

/// Builds the parts of a `Spec` that the decoder reads. `formats` caches each parsed envelope by its address.
fn spec(
    Declared { error, registry, .. }: &Declared<'_>,
    formats: &mut Vec<(*const model::Envelope, Option<&'static Format>)>,
) -> &'static Spec {
    let envelope = registry.envelope_of(error).and_then(|envelope| {
        let made =
            formats.iter().find(|(known, _)| std::ptr::eq(*known, envelope)).map(|&(_, format)| format);
        made.unwrap_or_else(|| {
            let format = parse_envelope(&envelope_json::text(envelope, registry.domain())).ok();
            let format = format.map(|format| &*Box::leak(Box::new(format)));
            formats.push((envelope, format));
            format
        })
    });
    let pieces = error.message.iter().flat_map(|message| &message.pieces).map(|piece| Piece {
        text: leak(&piece.text),
        json: "",
        field: piece.field,
    });
    let fields = error.fields.iter().map(|field| FieldSpec {
        name: leak(&field.wire_name),
        prefix: "",
        optional: field.ty.is_optional(),
        private: field.private,
        header: "",
        rust_name: "",
        json_kind: "",
    });
    Box::leak(Box::new(Spec {
        code: code(error.code),
        name: leak(&error.name),
        cased: model::NameCase::ALL.map(|case| leak(&case.apply(&error.name))),
        title: leak(&error.title),
        problem_type: error.problem_type.as_deref().map_or("", leak),
        app_code: error.app_code.as_deref().map_or("", leak),
        message: Vec::from_iter(pieces).leak(),
        fields: Vec::from_iter(fields).leak(),
        constants: Vec::from_iter(error.constants.iter().map(|(name, json)| (leak(name), leak(json)))).leak(),
        grpc: error.grpc.map_or("", Word::word),
        retry: error.retry.map(|retry| match retry {
            model::Retry::Never => Retry::Never,
            model::Retry::Always => Retry::Always,
            model::Retry::IfIdempotent => Retry::IfIdempotent,
        }),
        stands_for_status: error.stands_for_status,
        envelope,
        ..Spec::DEFAULT
    }))
}
