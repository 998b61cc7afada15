//! Converts an error to another Rust type with the same status and problem type. `downcast` needs this for an
//! error from a record.

use alloc::borrow::Cow;
use alloc::string::ToString;
use alloc::vec::Vec;

use super::context::HeldFormat;
use super::field::StoredField;
use super::rebuild::{Goal, Reader};
use super::spec::Erased;
use super::view::View;
use crate::DeclaredError;
use crate::json::Member;

/// Rebuilds an error as an `E`, from its fields and its extensions.
pub(crate) fn from_view<E: DeclaredError>(view: View<'_>) -> Option<E> {
    let fields = view.stored_fields();
    let extensions: Vec<_> = view.all_extensions().map(|(key, value)| (key, value.to_string())).collect();
    let extensions =
        extensions.iter().map(|(key, json)| Member { key: Cow::Borrowed(key), json, private: false });
    // The empty string is invalid JSON, so a value that failed to serialize cannot become `None`.
    let of_fields = (fields.iter()).map(|field| Member {
        key: Cow::Borrowed(&field.name),
        json: field.value.as_deref().unwrap_or(""),
        private: field.private,
    });
    let members: Vec<Member<'_>> = extensions.chain(of_fields).collect();
    let mut error = E::__rebuild(&mut Reader::new(Goal::Any, view.code(), &members))?;

    carry_over(view, fields, &mut error);
    Some(error)
}

/// Copies into the target's context whatever the source type declares and the target type does not: fields, the
/// message, the app code and headers. The target then gives the same response and record as the source.
fn carry_over(source: View<'_>, mut fields: Vec<StoredField>, target: &mut dyn Erased) {
    let declared = target.__view();
    let (mut data, spec) = (source.data.cloned().unwrap_or_default(), declared.spec());
    fields.retain(|field| spec.is_none_or(|spec| spec.fields.iter().all(|own| own.name != field.name)));
    (data.private_fields, fields) = fields.into_iter().partition(|field| field.private);
    data.describe_original = None;
    data.missing_fields.clear();
    data.envelope = data.envelope.or(source.spec().and_then(|spec| spec.envelope).map(HeldFormat::Declared));
    let notes = &mut data.notes;
    for StoredField { name, value, .. } in fields {
        notes.set_extension(name, crate::json::from_str(value.as_deref().unwrap_or("")));
    }

    let mut is_exposed = source.is_exposed();
    if notes.message.is_none() && source.declared_message() != declared.declared_message() {
        notes.message = source.declared_message().map(Cow::into_owned);
        is_exposed &= !source.message_is_private();
    }
    notes.exposed = Some(is_exposed).filter(|_| is_exposed != declared.is_exposed());
    notes.app_code =
        source.own_app_code().filter(|&code| Some(code) != declared.own_app_code()).map(Into::into);

    // The target's declared headers are not copied, so that they change when its fields do.
    let (own, all) = (declared.written_headers(), source.written_headers());
    let is_own = |name: &str| own.iter().any(|(own, _)| own.eq_ignore_ascii_case(name));
    let others = all.strip_prefix(&own[..]).filter(|others| !others.iter().any(|(name, _)| is_own(name)));
    notes.headers = others.unwrap_or(&all).to_vec();
    target.__context().0 = Some(data.into());
}
