//! Decodes a response with declarations that are known only at run time, for the `http-status` command.

use super::decode::target::Target;
use super::response::Response;
use super::{RemoteError, decode};
use crate::error::context::Context;
use crate::error::rebuild::Reader;
use crate::error::spec::{Erased, Spec};
use crate::error::view::Untyped;
use crate::{Code, HttpError};

/// Stands in for an error set whose members are `specs`.
struct Listed<'a> {
    specs: &'a [&'static Spec],
    fields_fit: &'a dyn Fn(usize, &Reader<'_>) -> bool,
    /// The position in `specs` of the error that matched, and that error as an `HttpError`.
    built: Option<(usize, HttpError)>,
}

impl Target for Listed<'_> {
    fn build(&mut self, reader: &mut Reader<'_>) -> Option<&mut dyn Erased> {
        let index = self.specs.iter().position(|spec| reader.take(spec))?;
        if !(self.fields_fit)(index, reader) {
            return None;
        }
        let spec = self.specs[index];
        let untyped =
            Untyped { retry: spec.retry, ..Untyped::new(spec.code, spec.name, spec.title.into(), None) };
        Some(&mut self.built.insert((index, HttpError::untyped(untyped, Context::empty()))).1)
    }
}

/// Decodes a response as a set of `specs` would, and also returns the position of the error that matched.
///
/// `fields_fit` gets the position of a candidate, and says whether the fields of that error can be read.
pub fn decode_as_one_of(
    specs: &[&'static Spec],
    fields_fit: &dyn Fn(usize, &Reader<'_>) -> bool,
    status: Code,
    headers: &[(&str, &[u8])],
    body: &[u8],
) -> (RemoteError, Option<usize>) {
    let mut listed = Listed { specs, fields_fit, built: None };
    let received = decode::decode(&mut listed, Response::new(status, headers.iter().copied(), body));
    let (index, error) = listed.built.unzip();
    (RemoteError::new(error, received), index)
}
