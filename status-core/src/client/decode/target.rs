//! The type that a response is decoded into, behind a trait object so that all types share one decoder.

use alloc::vec::Vec;

use super::choice::Choice;
use super::fields;
use super::parts::{EncodedField, ErrorParts};
use crate::error::context::MissingField;
use crate::error::field;
use crate::error::rebuild::{Goal, Reader};
use crate::error::spec::Erased;
use crate::error::view::View;
use crate::{Code, HttpError, StatusError};

/// A type that a response can be decoded into with [`RemoteError`](crate::RemoteError).
///
/// That is [`HttpError`], an error struct, or a set of error structs. Each public field of a struct must be
/// `Deserialize`, and each private field must be `Default`. The macros implement this trait. Do not
/// implement it by hand.
///
/// ```
/// use status_core::{Decodable, RemoteError, codes, errors::{Gone, NotFound}};
///
/// fn is_expected<E: Decodable>(body: &str) -> bool {
///     RemoteError::<E>::decode(codes::NOT_FOUND, [("content-type", "text/plain")], body).error().is_some()
/// }
///
/// assert!(is_expected::<NotFound>("no such page"));
/// assert!(!is_expected::<Gone>("no such page"));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be decoded from a response",
    note = "it must be `HttpError`, an error struct or a set, with each public field `Deserialize` and each private one `Default`"
)]
pub trait Decodable: StatusError {}

impl Decodable for HttpError {}

pub(crate) trait Target {
    /// Builds the error that `reader` asks for, and keeps that error.
    fn build(&mut self, reader: &mut Reader<'_>) -> Option<&mut dyn Erased>;
}

impl<E: Decodable> Target for Option<E> {
    fn build(&mut self, reader: &mut Reader<'_>) -> Option<&mut dyn Erased> {
        Some(self.insert(E::__rebuild(reader)?))
    }
}

/// Returns each member of the target's set, without fields. `HttpError` has no members.
pub(crate) fn members(target: &mut dyn Target, status: Code) -> Vec<View<'static>> {
    let mut survey = Reader::new(Goal::Survey, status, &[]);
    target.build(&mut survey);
    survey.offered
}

/// Builds the chosen member from `parts`, and marks the fields that did not arrive. `foreign` has the
/// fields that were found beside another API's code.
pub(crate) fn build_member<'a>(
    target: &'a mut dyn Target,
    choice: &Choice,
    parts: &ErrorParts<'_>,
    foreign: &[EncodedField<'_>],
) -> Option<&'a mut dyn Erased> {
    let candidates = fields::candidates(choice.member, parts, foreign);
    let mut reader = Reader {
        candidates: Some(&candidates),
        ..parts.reader(Goal::Nth(choice.index), choice.member.code())
    };
    let error = target.build(&mut reader)?;
    for index in reader.missing.into_inner() {
        let stand_in = error.__view().field_or_stand_in(index).and_then(field::json);
        error.__context().data().missing_fields.push(MissingField { index, stand_in });
    }
    Some(error)
}
