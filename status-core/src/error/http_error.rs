//! `HttpError`, which can hold any of our errors.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::convert::Infallible;
use core::error::Error;
use core::mem;

use super::context::{Context, HeldFormat};
use super::field::{Field, StoredField};
use super::rebuild::Reader;
use super::retype;
use super::spec::{Erased, Fields, Spec, present};
use super::view::{Kind, Untyped, View};
use crate::status::text::invalid_code;
use crate::{
    Code, Code4xx, Code5xx, DeclaredError, ErrorCode, ErrorStatus, HasStatus, InvalidCode, StatusError, codes,
};

/// An error of any status and any declared type. Every error struct and every set converts into it with `?`.
///
/// An `HttpError` takes 16 bytes. The trait [`StatusError`] has the methods that read it and add context.
///
/// ```
/// use status_core::{ClientError, HttpError, errors::NotFound, prelude::*};
///
/// fn find() -> Result<(), HttpError> {
///     Err(NotFound::new().with_message("no such page"))?
/// }
///
/// let error = find().unwrap_err();
/// assert!(error.is::<NotFound>());
/// assert_eq!(error.downcast::<NotFound>().unwrap().message(), "no such page");
///
/// assert_eq!(HttpError::new(ClientError::Gone).name(), "Gone");
/// assert_eq!(HttpError::try_from(499)?.status(), 499);
/// # Ok::<(), status_core::InvalidCode>(())
/// ```
#[derive(Clone)]
pub struct HttpError(Repr);

#[derive(Clone)]
enum Repr {
    Bare(&'static Spec),
    BareUnknown(Code),
    Boxed(Box<(Held, Context)>),
}

#[derive(Clone)]
enum Held {
    Fieldless(&'static Spec),
    Unknown(Code),
    /// An error struct with fields. The struct's own context is empty: the real context is the second item of
    /// `Repr::Boxed`.
    Typed(&'static Spec, Arc<dyn Stored>),
    Untyped(Box<Untyped>),
}

/// Rust 1.85 cannot convert a trait object to that of a supertrait, so these methods do.
trait Stored: Send + Sync {
    fn as_any(&self) -> &dyn Any;
    fn as_fields(&self) -> &dyn Fields;
}

impl<E: Fields + Any + Send + Sync> Stored for E {
    fn as_any(&self) -> &dyn Any {
        self
    }

    fn as_fields(&self) -> &dyn Fields {
        self
    }
}

/// The fields of a derived error, copied as JSON because the error was only borrowed.
struct Copied(Vec<Option<StoredField>>);

impl Fields for Copied {
    fn __field(&self, index: usize) -> Option<&dyn Field> {
        Some(self.0.get(index)?.as_ref()?)
    }
}

/// A type whose every value is a 4xx or 5xx status.
///
/// `ClientError`, `ServerError` and `ErrorStatus` of any registry implement this trait, and so do
/// [`Code4xx`], [`Code5xx`] and [`ErrorCode`]. Do not implement it by hand.
///
/// ```
/// use status_core::{AnyErrorStatus, ClientError, HttpError, prelude::*};
///
/// fn refuse(status: impl AnyErrorStatus) -> HttpError {
///     HttpError::new(status).with_message("refused")
/// }
/// assert_eq!(refuse(ClientError::Forbidden).status(), 403);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` may be a status that is not an error",
    note = "use `ClientError`, `ServerError` or `ErrorStatus`, or `HttpError::try_from` for any code"
)]
pub trait AnyErrorStatus: Copy + Into<Code> {
    #[doc(hidden)]
    fn __spec(self) -> Option<&'static Spec> {
        standard_spec(self.into())
    }
}

impl AnyErrorStatus for Code4xx {}
impl AnyErrorStatus for Code5xx {}
impl AnyErrorStatus for ErrorCode {}

pub(crate) fn standard_spec(code: Code) -> Option<&'static Spec> {
    ErrorStatus::try_from(code).ok()?.__spec()
}

impl HttpError {
    /// Creates the error of a status. The error has the name that the status has in its registry.
    ///
    /// ```
    /// use status_core::{ClientError, HttpError, prelude::*};
    ///
    /// assert_eq!(HttpError::new(ClientError::Gone).name(), "Gone");
    /// ```
    pub fn new(status: impl AnyErrorStatus) -> Self {
        Self::fresh(status.__spec(), status.into())
    }

    /// Creates an error with the status that `error` reports, and keeps `error` as the cause.
    ///
    /// The text of a cause is never sent. Use [`with_message`](StatusError::with_message) for what a client may
    /// see.
    ///
    /// ```
    /// use status_core::{Code, HasStatus, HttpError, codes, prelude::*};
    ///
    /// #[derive(Debug, thiserror::Error)]
    /// #[error("row 7 is locked")]
    /// struct Locked;
    ///
    /// impl HasStatus for Locked {
    ///     fn status(&self) -> Code {
    ///         codes::CONFLICT
    ///     }
    /// }
    /// assert_eq!(HttpError::wrap(Locked).problem_json(), r#"{"title":"Conflict","status":409}"#);
    /// ```
    pub fn wrap<E: HasStatus + Error + Send + Sync + 'static>(error: E) -> Self {
        let code =
            Some(error.status()).filter(|code| code.as_u16() >= 400).unwrap_or(codes::INTERNAL_SERVER_ERROR);
        Self::of_code(code).with_source(error)
    }

    /// Replaces the title, for example with a translation. The name, the type and the app code do not change.
    ///
    /// ```
    /// use status_core::{ClientError, HttpError, prelude::*};
    ///
    /// let error = HttpError::new(ClientError::NotFound).with_title("Introuvable");
    /// assert_eq!(error.problem_json(), r#"{"title":"Introuvable","status":404}"#);
    /// ```
    #[must_use]
    pub fn with_title(mut self, title: impl Into<String>) -> Self {
        self.__context().notes().title = Some(title.into());
        self
    }

    /// Returns whether this error has the status and the problem type of `E`.
    ///
    /// ```
    /// use status_core::{HttpError, errors::{Gone, NotFound}};
    ///
    /// let error = HttpError::from(Gone::new());
    /// assert!(error.is::<Gone>() && !error.is::<NotFound>());
    /// ```
    pub fn is<E: DeclaredError>(&self) -> bool {
        let view = self.__view();
        view.code() == E::__SPEC.code && view.problem_type() == present(E::__SPEC.problem_type)
    }

    /// Converts this error into the error struct `E`, keeping all context. Returns the error unchanged if it
    /// [`is`](Self::is) not an `E`.
    ///
    /// An error that was not created as an `E`, such as an error from a record, must have the fields that `E`
    /// needs. Public fields that `E` lacks become extensions, and private fields stay in the record.
    ///
    /// ```
    /// status_core::define_custom_errors! { 404 => UserNotFound { id: u64 } }
    ///
    /// let error = status_core::HttpError::from(UserNotFound::new(7));
    /// assert_eq!(error.downcast::<UserNotFound>().unwrap().id, 7);
    /// ```
    pub fn downcast<E: DeclaredError>(mut self) -> Result<E, Self> {
        if !self.is::<E>() {
            return Err(self);
        }
        if let Some(mut error) = self.stored::<E>().cloned() {
            *error.__context() = mem::take(self.__context());
            return Ok(error);
        }
        retype::from_view(self.__view()).ok_or(self)
    }

    /// Returns the struct that this error was made from, if that struct is an `E` and has fields.
    fn stored<E: Any>(&self) -> Option<&E> {
        let Repr::Boxed(boxed) = &self.0 else { return None };
        let Held::Typed(_, stored) = &boxed.0 else { return None };
        stored.as_any().downcast_ref()
    }

    /// Creates the standard error of a code, or a nameless error if the code is not standard.
    pub(crate) fn of_code(code: Code) -> Self {
        Self::fresh(standard_spec(code), code)
    }

    fn fresh(spec: Option<&'static Spec>, code: Code) -> Self {
        let mut error = HttpError(spec.map_or(Repr::BareUnknown(code), Repr::Bare));
        if let Some(traced @ Context(Some(_))) = (code.as_u16() >= 500).then(Context::traced) {
            *error.__context() = traced;
        }
        error
    }

    /// Creates an error that happened in another process, and so gets no backtrace.
    pub(crate) fn received(code: Code) -> Self {
        HttpError(standard_spec(code).map_or(Repr::BareUnknown(code), Repr::Bare))
    }

    pub(crate) fn untyped(untyped: Untyped, context: Context) -> Self {
        HttpError(Repr::Boxed(Box::new((Held::Untyped(Box::new(untyped)), context))))
    }

    /// Creates an owned error that sends the same response as the view.
    pub(crate) fn copy_of(view: View<'_>) -> Self {
        let held = match view.kind {
            Kind::Declared(spec, _) if spec.fields.is_empty() => Held::Fieldless(spec),
            Kind::Declared(spec, _) => {
                let copy = |index| view.field(index).map(|value| StoredField::of("", false, value));
                Held::Typed(spec, Arc::new(Copied((0..spec.fields.len()).map(copy).collect())))
            }
            Kind::Unknown(code) => Held::Unknown(code),
            Kind::Untyped(untyped) => Held::Untyped(Box::new(untyped.clone())),
        };
        let mut data = view.data.map_or_else(Box::default, |data| Box::new(data.clone()));
        if data.envelope.is_none() {
            data.envelope = view.outer_envelope.map(HeldFormat::Declared);
        }
        if view.shown_message().is_some() {
            data.notes.message = view.message().map(Into::into);
        }
        #[cfg(feature = "std")]
        if view.code().as_u16() >= 500 && data.backtrace.is_none() {
            data.backtrace = super::context::captured_backtrace();
        }
        HttpError(Repr::Boxed(Box::new((held, Context(Some(data))))))
    }
}

impl<E: DeclaredError> From<E> for HttpError {
    fn from(mut error: E) -> Self {
        let context = mem::take(error.__context());
        let held = match E::__SPEC.fields {
            [] if context.0.is_none() => return HttpError(Repr::Bare(E::__SPEC)),
            [] => Held::Fieldless(E::__SPEC),
            _ => Held::Typed(E::__SPEC, Arc::new(error)),
        };
        HttpError(Repr::Boxed(Box::new((held, context))))
    }
}

impl From<Infallible> for HttpError {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}

/// Converts to a 500 whose cause is the invalid code.
impl From<InvalidCode> for HttpError {
    fn from(invalid: InvalidCode) -> Self {
        Self::of_code(codes::INTERNAL_SERVER_ERROR).with_source(invalid)
    }
}

/// Accepts 400 to 999. An error with a non-standard code is named `HttpError`.
impl TryFrom<u16> for HttpError {
    type Error = InvalidCode;

    fn try_from(number: u16) -> Result<Self, InvalidCode> {
        Code::new(number)
            .filter(|_| number >= 400)
            .map(Self::of_code)
            .ok_or_else(|| invalid_code(number, "HttpError"))
    }
}

impl TryFrom<Code> for HttpError {
    type Error = InvalidCode;

    fn try_from(code: Code) -> Result<Self, InvalidCode> {
        code.as_u16().try_into()
    }
}

impl Erased for HttpError {
    fn __view(&self) -> View<'_> {
        let (held, context) = match &self.0 {
            Repr::Bare(spec) => return View::new(Kind::Declared(spec, None), None),
            Repr::BareUnknown(code) => return View::new(Kind::Unknown(*code), None),
            Repr::Boxed(boxed) => &**boxed,
        };
        let kind = match held {
            Held::Fieldless(spec) => Kind::Declared(spec, None),
            Held::Unknown(code) => Kind::Unknown(*code),
            Held::Typed(spec, stored) => Kind::Declared(spec, Some(stored.as_fields())),
            Held::Untyped(untyped) => Kind::Untyped(untyped),
        };
        View::new(kind, context.0.as_deref())
    }

    fn __context(&mut self) -> &mut Context {
        let held = match self.0 {
            Repr::Bare(spec) => Held::Fieldless(spec),
            Repr::BareUnknown(code) => Held::Unknown(code),
            Repr::Boxed(ref mut boxed) => return &mut boxed.1,
        };
        self.0 = Repr::Boxed(Box::new((held, Context::empty())));
        self.__context()
    }

    fn __rebuild(reader: &mut Reader<'_>) -> Option<Self> {
        reader.any_error()
    }
}

impl StatusError for HttpError {}

impl core::fmt::Debug for HttpError {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        super::format::debug(self, f)
    }
}
