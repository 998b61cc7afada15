//! Decodes by declarations that are known only at run time, for the `http-status` command.

use super::{Maker, decode_with};
use crate::client::response::Response;
use crate::error::context::Context;
use crate::error::rebuild::Reader;
use crate::error::spec::{Erased, Spec};
use crate::error::view::Untyped;
use crate::{Code, HttpError, RemoteError};

struct Listed<'a> {
    specs: &'a [&'static Spec],
    fits: &'a dyn Fn(usize, &Reader<'_>) -> bool,
    made: Option<(usize, HttpError)>,
}

impl Maker for Listed<'_> {
    fn make(&mut self, reader: &mut Reader<'_>) -> Option<&mut dyn Erased> {
        let index = self.specs.iter().position(|spec| reader.take(spec))?;
        let spec = Some(self.specs[index]).filter(|_| (self.fits)(index, reader))?;
        let untyped =
            Untyped { retry: spec.retry, ..Untyped::new(spec.code, spec.name, spec.title.into(), None) };
        Some(&mut self.made.insert((index, HttpError::untyped(untyped, Context::empty()))).1)
    }
}

/// The response as a set of these errors would read it, and which of them it is. `fits` is asked whether the
/// fields of a candidate can be read.
pub fn decode_as_one_of(
    specs: &[&'static Spec],
    fits: &dyn Fn(usize, &Reader<'_>) -> bool,
    status: Code,
    headers: &[(&str, &[u8])],
    body: &[u8],
) -> (RemoteError, Option<usize>) {
    let mut response = Response::new(status, headers.iter().copied(), body);
    let mut listed = Listed { specs, fits, made: None };
    decode_with(&mut listed, &mut response);
    let (index, error) = listed.made.unzip();
    (RemoteError::new(error, response), index)
}
