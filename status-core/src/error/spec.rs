//! What the macros generate for each error: its constant data, and access to its fields.

use core::any::Any;

use super::context::Context;
use super::field::Field;
use super::rebuild::Reader;
use super::view::{Kind, View};
use crate::envelope::format::Format;
use crate::{Code, Retry, StatusError, codes};

/// Declares `Spec`, its `DEFAULT` and a setter for each field, from one list of `field: Type = default`.
macro_rules! declare_spec {
    ($($(#[$doc:meta])* $field:ident: $ty:ty = $default:expr,)*) => {
        /// Everything that is known about an error at compile time.
        ///
        /// An absent string is empty, because rustc checks a plain literal faster than a `Some` around it.
        #[doc(hidden)]
        pub struct Spec {
            $($(#[$doc])* pub $field: $ty,)*
        }

        #[doc(hidden)]
        impl Spec {
            pub const DEFAULT: Spec = Spec { $($field: $default,)* };

            $(pub const fn $field(mut self, value: $ty) -> Self {
                self.$field = value;
                self
            })*
        }
    };
}

declare_spec! {
    code: Code = codes::INTERNAL_SERVER_ERROR,
    name: &'static str = "",
    /// The name in each case of `NameCase::ALL`.
    cased: [&'static str; 4] = [""; 4],
    title: &'static str = "",
    problem_type: &'static str = "",
    /// The reason phrase, if the code is not standard.
    phrase: &'static str = "",
    app_code: &'static str = "",
    /// The problem document of the error without fields or context.
    body: &'static str = "",
    /// The length of the start of `body` that holds `type`, `title` and `status`.
    head_length: usize = 0,
    message: &'static [Piece] = &[],
    message_is_private: bool = false,
    fields: &'static [FieldSpec] = &[],
    headers: &'static [(&'static str, &'static str)] = &[],
    hidden: bool = false,
    retry: Option<Retry> = None,
    stands_for_status: bool = false,
    envelope: Option<&'static Format> = None,
    /// The body in that envelope, if the error has no fields and no context.
    enveloped_body: &'static str = "",
    /// The body in that envelope, if the error has fields and no context. Empty if it could not be prepared.
    prepared_body: &'static [BodyPart] = &[],
    /// The name of each constant, and its value as JSON.
    constants: &'static [(&'static str, &'static str)] = &[],
    grpc: &'static str = "",
    domain: &'static str = "",
    /// The facts for OpenAPI as JSON. It is empty unless an OpenAPI feature is on.
    description: &'static str = "",
}

#[doc(hidden)]
impl Spec {
    /// Creates a spec from the values that every error has. The setters add the rest.
    pub const fn new(
        code: u16,
        name: &'static str,
        cased: [&'static str; 4],
        title: &'static str,
        problem_type: &'static str,
        body: &'static str,
        head_length: usize,
    ) -> Self {
        let code = crate::status::code::code(code);
        Spec { code, name, cased, title, problem_type, body, head_length, ..Spec::DEFAULT }
    }
}

pub(crate) fn present(text: &str) -> Option<&str> {
    Some(text).filter(|text| !text.is_empty())
}

/// A part of a message: literal text, and the field that follows the text.
#[doc(hidden)]
pub struct Piece {
    pub text: &'static str,
    /// The text with the escapes of a JSON string.
    pub json: &'static str,
    /// The index in `Spec::fields`.
    pub field: Option<usize>,
}

/// A part of a body that was rendered at compile time.
#[doc(hidden)]
pub enum BodyPart {
    Json(&'static str),
    Message,
    /// The index in `Spec::fields`.
    Field(usize),
}

#[doc(hidden)]
pub struct FieldSpec {
    /// The name on the wire.
    pub name: &'static str,
    /// The JSON that comes before the value in a body, such as `,"id":`.
    pub prefix: &'static str,
    pub optional: bool,
    pub private: bool,
    pub header: &'static str,
    /// The name in Rust. A derived variant with `as` must have a field of this name.
    pub rust_name: &'static str,
    /// The JSON type, such as `integer`. It is empty if the type is not known.
    pub json_kind: &'static str,
}

/// The values of an error's fields, by their index in the `Spec`.
#[doc(hidden)]
pub trait Fields {
    fn __field(&self, index: usize) -> Option<&dyn Field>;
}

/// The supertrait that seals `StatusError`. Its methods are in scope wherever a bound names that trait, so
/// their names begin with underscores.
#[doc(hidden)]
pub trait Erased: Any + Send + Sync {
    fn __view(&self) -> View<'_>;

    fn __context(&mut self) -> &mut Context;

    fn __rebuild(reader: &mut Reader<'_>) -> Option<Self>
    where
        Self: Sized;

    /// Lists the errors that this type may be sent as, for OpenAPI.
    #[cfg(feature = "__openapi")]
    fn __describe(descriptions: &mut super::descriptions::Descriptions)
    where
        Self: Sized,
    {
        descriptions.add_any_error();
    }
}

/// A single error struct from a registry or from `define_custom_errors!`, and not a set or an
/// [`HttpError`](crate::HttpError).
///
/// The macros implement this trait. Do not implement it by hand.
///
/// ```
/// use status_core::{DeclaredError, HttpError, errors::Gone};
///
/// fn count<E: DeclaredError>(errors: &[HttpError]) -> usize {
///     errors.iter().filter(|error| error.is::<E>()).count()
/// }
/// assert_eq!(count::<Gone>(&[Gone::new().into()]), 1);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an error struct of a registry or of `define_custom_errors!`",
    note = "to keep another error as the cause of one, call `.or_internal()` or `.or_error(…)` on its `Result`"
)]
pub trait DeclaredError: StatusError + core::error::Error + Clone + Send + Sync + 'static {
    #[doc(hidden)]
    const __SPEC: &'static Spec;

    /// Returns the context and the field at `index`. One function serves both, because each generated function
    /// costs compile time for each error.
    #[doc(hidden)]
    fn __parts(&self, index: usize) -> (&Context, &dyn Field);

    #[doc(hidden)]
    fn __context_mut(&mut self) -> &mut Context;

    #[doc(hidden)]
    fn __read(reader: &Reader<'_>) -> Option<Self>;
}

impl<E: DeclaredError> Erased for E {
    fn __view(&self) -> View<'_> {
        View::new(Kind::Declared(E::__SPEC, Some(self)), self.__parts(0).0.0.as_deref())
    }

    fn __context(&mut self) -> &mut Context {
        self.__context_mut()
    }

    fn __rebuild(reader: &mut Reader<'_>) -> Option<Self> {
        if reader.take(E::__SPEC) { E::__read(reader) } else { None }
    }

    #[cfg(feature = "__openapi")]
    fn __describe(descriptions: &mut super::descriptions::Descriptions) {
        descriptions.add(core::slice::from_ref(E::__SPEC));
    }
}

/// A blanket impl, because each generated impl costs compile time for each error.
#[diagnostic::do_not_recommend]
impl<E: DeclaredError> StatusError for E {}

impl<E: DeclaredError> Fields for E {
    fn __field(&self, index: usize) -> Option<&dyn Field> {
        Some(self.__parts(index).1)
    }
}
