//! Chooses at compile time how to treat a field, by the traits that its type implements.
//!
//! The derive sees only the tokens of a type. But method lookup skips an impl whose bounds do not hold,
//! and tries `&&T` before `&T`. So one call, written where the type is known, picks the first impl that fits.

use core::error::Error;
use core::fmt::Display;
use core::ops::Deref;

use super::parts::Parts;
use super::values::StatusValue;
use crate::HasStatus;
use crate::error::field::Field;
pub use crate::error::sendable::Visitor;

pub struct FieldRef<'a, T: ?Sized>(pub &'a T);

/// A field that is marked `status` is a number if it can be, and otherwise is asked for its status.
impl<T: StatusValue> FieldRef<'_, T> {
    pub fn __status(self) -> u16 {
        self.0.number()
    }
}

pub trait IsNoNumber<T: ?Sized> {
    fn __status(self) -> u16
    where
        T: HasStatus;
}

impl<T: ?Sized> IsNoNumber<T> for FieldRef<'_, T> {
    fn __status(self) -> u16
    where
        T: HasStatus,
    {
        self.0.status().as_u16()
    }
}

/// A private field in a message template is stored as JSON if it can be, and otherwise as its `Display` text.
impl<'a, T: Field> FieldRef<'a, T> {
    pub fn __pass_to(self, parts: &mut Parts<'a>, index: usize) {
        parts.field(index, self.0);
    }
}

pub trait IsDisplay {
    fn __pass_to(self, parts: &mut Parts<'_>, index: usize);
}

impl<T: Display> IsDisplay for FieldRef<'_, T> {
    fn __pass_to(self, parts: &mut Parts<'_>, index: usize) {
        parts.displayed_field(index, self.0);
    }
}

/// An error, a trait object of `Error`, or a slice of errors.
pub trait Errors {
    fn visit<'a>(&'a self, visit: &mut Visitor<'a, '_>);
}

impl<E: Error + 'static> Errors for E {
    fn visit<'a>(&'a self, visit: &mut Visitor<'a, '_>) {
        visit(self);
    }
}

impl Errors for dyn Error + Send + Sync {
    fn visit<'a>(&'a self, visit: &mut Visitor<'a, '_>) {
        visit(self);
    }
}

impl<E: Error + 'static> Errors for [E] {
    fn visit<'a>(&'a self, visit: &mut Visitor<'a, '_>) {
        self.iter().for_each(|error| visit(error));
    }
}

/// For `Box<E>`, `Arc<E>`, `Vec<E>`, `Box<dyn Error + Send + Sync>` and `anyhow::Error`.
pub trait PointsToError<'a> {
    fn __visit_errors(&self, visit: &mut Visitor<'a, '_>);
}

impl<'a, T: Deref<Target: Errors>> PointsToError<'a> for &&FieldRef<'a, T> {
    fn __visit_errors(&self, visit: &mut Visitor<'a, '_>) {
        T::deref(self.0).visit(visit);
    }
}

/// For `Option<E>`, then for `E`, and then for any other type, which holds no error. This trait is separate
/// from `PointsToError`, because rustc assumes that `Option` may implement `Deref` one day.
pub trait HoldsError<'a> {
    fn __visit_errors(&self, visit: &mut Visitor<'a, '_>);
}

impl<'a, E: Error + 'static> HoldsError<'a> for &&FieldRef<'a, Option<E>> {
    fn __visit_errors(&self, visit: &mut Visitor<'a, '_>) {
        self.0.as_slice().visit(visit);
    }
}

impl<'a, E: Error + 'static> HoldsError<'a> for &FieldRef<'a, E> {
    fn __visit_errors(&self, visit: &mut Visitor<'a, '_>) {
        visit(self.0);
    }
}

impl<'a, T> HoldsError<'a> for FieldRef<'a, T> {
    fn __visit_errors(&self, _: &mut Visitor<'a, '_>) {}
}

/// Each function has a type of its own. So the inherent method is chosen only if both functions are the same.
pub struct Functions<A, B>(pub A, pub B);

#[diagnostic::on_unimplemented(
    message = "`status_with` names a function that this derive generates, and that function calls `status_with`",
    label = "this would overflow the stack",
    note = "move your `match` into a function of another name, such as `fn http_status(&self)`, and name that"
)]
pub trait NotGenerated {}

impl<F> Functions<F, F> {
    pub fn __refuse_if_same(self, _: impl NotGenerated) {}
}

pub trait AreDifferent: Sized {
    fn __refuse_if_same(self, _: impl Sized) {}
}

impl<A, B> AreDifferent for Functions<A, B> {}
