//! Finds which error of a registry a response is. It uses the library's decoder, so a client gets the same answer.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::HashMap;

use serde_json::{Map, Value};
use status_core::__private::format::Format;
use status_core::__private::{
    FieldSpec, Piece, Probe, Reader, Spec, code, decode_as_one_of, json_items, parse_envelope,
};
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
    let mut formats = HashMap::new();
    let specs: Vec<&'static Spec> = errors.iter().map(|declared| spec(declared, &mut formats)).collect();
    let misfit = Cell::new(None);
    let fits = |index: usize, reader: &Reader<'_>| {
        let error = &errors[index].error;
        let mut fields = error.fields.iter().enumerate();
        let wrong = fields.find(|&(index, field)| {
            !field.private && !reader.can_read(index, &|json| parses_as(&field.ty, json))
        });
        misfit.set(misfit.get().or(wrong.map(|(_, field)| (error, field))));
        wrong.is_none()
    };
    let headers: Vec<(&str, &[u8])> =
        response.headers.iter().map(|(name, value)| (&**name, &**value)).collect();
    let (remote, index) = decode_as_one_of(&specs, &fits, response.status, &headers, response.body);
    let why_not = || match misfit.get() {
        Some((error, ErrorField { wire_name, ty, .. })) => {
            let (name, ty) = (&error.name, described_type(ty));
            format!("the response looks like `{name}`, but has no `{wire_name}` that fits: {ty}")
        }
        None => "the response is none of the declared errors".to_owned(),
    };
    (remote, index.map(|index| &errors[index]).ok_or_else(why_not))
}

/// Returns whether the JSON parses as any of the types, with the function that a generated error calls.
macro_rules! parses {
    ($json:ident as $($ty:ty),+) => { $(Probe::<$ty>::parse($json).is_some())||+ };
}

/// Returns whether a client can convert the JSON to a field of this type.
///
/// The command cannot run the `Deserialize` of a user's own type, so it checks only the declared JSON type.
fn parses_as(ty: &FieldType, json: &str) -> bool {
    macro_rules! integer {
        ($name:ident: $($ty:ident)*) => { $((*$name == stringify!($ty) && parses!(json as $ty)))||* };
    }
    match (ty, ty.json_kind()) {
        (FieldType::Optional(inner), _) => parses!(json as ()) || parses_as(inner, json),
        (FieldType::List(inner), _) => {
            json_items(json).is_some_and(|items| items.iter().all(|item| parses_as(inner, item)))
        }
        (FieldType::OneOf(one_of), _) => {
            Probe::<String>::parse(json).is_some_and(|text| one_of.texts().contains(&&*text))
        }
        (FieldType::Integer(name), _) => integer!(name: u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize),
        (_, Some(JsonKind::Integer)) => parses!(json as i128, u128),
        (_, Some(JsonKind::Number)) => parses!(json as f64),
        (_, Some(JsonKind::String)) => parses!(json as String),
        (_, Some(JsonKind::Boolean)) => parses!(json as bool),
        (_, Some(JsonKind::Array)) => parses!(json as Vec<Value>),
        (_, Some(JsonKind::Object)) => parses!(json as Map<String, Value>),
        (_, None) => parses!(json as Value),
    }
}

/// The decoder needs `'static` data, which the macros write as constants. The command exits soon, so it can leak.
fn leak(text: &str) -> &'static str {
    text.to_owned().leak()
}

/// Builds the parts of a `Spec` that the decoder reads. `formats` caches each parsed envelope by its address.
fn spec(
    Declared { error, registry, .. }: &Declared<'_>,
    formats: &mut HashMap<*const model::Envelope, Option<&'static Format>>,
) -> &'static Spec {
    let envelope = registry.envelope_of(error).and_then(|envelope| {
        *formats.entry(envelope).or_insert_with(|| {
            let format = parse_envelope(&envelope_json::text(envelope, registry.domain())).ok()?;
            Some(Box::leak(Box::new(format)))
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
        header: field.header.as_deref().map_or("", leak),
        rust_name: leak(&field.rust_name),
        json_kind: field.ty.json_kind().map_or("", Word::word),
    });
    Box::leak(Box::new(Spec {
        code: code(error.code),
        name: leak(&error.name),
        cased: model::NameCase::apply_all(&error.name).map(|name| leak(&name)),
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
        hidden: !error.expose,
        message_is_private: error.message_is_private(),
        domain: registry.domain().map_or("", leak),
        envelope,
        ..Spec::DEFAULT
    }))
}
