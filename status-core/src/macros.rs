//! The public macros. Each passes `$crate` on, so that a renamed or re-exported dependency works.

/// Expands a registry where it stands.
///
/// It gives `Status` and the class enums, `codes`, `errors`, `headers` and the table `REGISTRY`, and
/// `ENVELOPE` where the file names one. Items that would be empty are left out.
///
/// | Call | Expands |
/// |---|---|
/// | `status_registry!()` | the standard codes |
/// | `status_registry!(include = ["4xx", 500, "nginx"])` | a part of the built-in registry |
/// | `status_registry!("errors.toml")` | a file, found relative to the calling crate's `Cargo.toml` |
///
/// The types belong to the calling crate, so `cargo doc` there is its catalogue of errors. The file's
/// keys are in [the manual](crate::manual::registry).
///
/// ```
/// use status_core::prelude::*;
///
/// status_core::status_registry!(include = [404, "nginx"]);
///
/// assert_eq!(Status::ClientClosedRequest.code(), 499);
/// assert_eq!(errors::NotFound::new().status(), codes::NOT_FOUND);
/// ```
#[macro_export]
macro_rules! status_registry {
    ($($input:tt)*) => { $crate::__private::macros::status_registry! { @$crate $($input)* } };
}

/// Declares error structs.
///
/// ```
/// use status_core::prelude::*;
///
/// status_core::define_custom_errors! {
///     420 => EnhanceYourCalm,
///     /// No user has this id.
///     #[message = "no user with id {id}"]
///     404 => UserNotFound { id: u64, #[private] shard: Option<String> },
/// }
///
/// assert_eq!(EnhanceYourCalm::new().to_string(), "420 Enhance Your Calm");
/// assert_eq!(
///     UserNotFound::new(7).with_shard("eu-2").problem_json(),
///     concat!(
///         r#"{"type":"/problems/user-not-found","title":"User Not Found","#,
///         r#""status":404,"detail":"no user with id 7","id":7}"#,
///     ),
/// );
/// ```
///
/// The code is any from 200 to 999 that can have a body, so not 204, 205 or 304. A code that is not
/// standard is declared by its first error without fields, whose name gives the phrase.
///
/// Each struct is `pub`, unless a visibility stands before its name. It has its fields, the constant
/// `STATUS`, a `new` that takes the fields that are not `Option`, and `with_<field>` for those that are
/// (`with_url_field` for a name like `url`, which `StatusError` has a method for). It implements
/// [`StatusError`](crate::StatusError), `Error`, `Clone` and `Debug`. A field may have any type that is
/// `Serialize + Clone + Debug + Send + Sync`; only decoding needs more: `Deserialize` of a public field,
/// and `Default` of a private one.
///
/// | On an error | |
/// |---|---|
/// | doc comments | the description |
/// | `#[message = "… {field} …"]` | the message; `{{` and `}}` are braces |
/// | `#[title = "…"]` | default: the name, spaced |
/// | `#[app_code = "…"]` | sent as `code` |
/// | `#[type = "https://…"]` | the whole problem type |
/// | `#[expose]`, `#[expose = false]` | whether the message is sent; by default only below 500 |
/// | `#[retry = "never"]` | or `"always"`, `"if-idempotent"`; default: the advice for the code |
/// | `#[headers = { WWW-Authenticate = "Bearer" }]` | sent with each response |
/// | `#[phrase = "…"]` | for the status line, where the code is not standard |
///
/// | On a field | |
/// |---|---|
/// | `#[private]` | kept out of responses |
/// | `#[rename = "userId"]` | its name on the wire |
/// | `#[header = "Allow"]` | also sent as that header |
/// | `#[one_of = ["read", "write"]] access: Access` | generates the enum `Access` |
/// | `#[json = "string"]` | what a type of your own is in the OpenAPI schema |
///
/// The other keys of an `[[error]]` work the same way, and any other attribute passes through.
///
/// | First in the call | |
/// |---|---|
/// | `#![envelope = "openai"]` | a preset of [`envelopes`](crate::envelopes), in place of the problem document |
/// | `#![registry = "errors.toml"]` | that file's settings and envelopes |
/// | `#![type_base = "https://…/"]`, `#![domain = "…"]` | as in `[registry]` |
/// | `#![common_fields = { tenant = "Option<String>" }]` | fields that every error has |
///
/// To keep an enum with tuples, `#[from]` or format arguments, use [`IntoHttpError`](crate::IntoHttpError).
#[macro_export]
macro_rules! define_custom_errors {
    ($($input:tt)*) => { $crate::__private::macros::define_custom_errors! { @$crate $($input)* } };
}

/// Declares enums of errors, so that a function can fail in only the listed ways.
///
/// ```
/// use status_core::errors::{Conflict, Forbidden, Unauthorized};
///
/// status_core::define_error_set! {
///     pub AuthError = Unauthorized | Forbidden;
///     /// Why a user could not be renamed.
///     pub RenameError = AuthError | Conflict;
/// }
///
/// fn authorize() -> Result<(), AuthError> {
///     Err(Forbidden::new())?
/// }
///
/// fn rename() -> Result<(), RenameError> {
///     Ok(authorize()?)
/// }
///
/// assert!(matches!(rename(), Err(RenameError::Forbidden(_))));
/// ```
///
/// A set has a variant and a `From` for each member, and implements [`StatusError`](crate::StatusError).
/// A set of the same call is flattened into it; one from elsewhere becomes a single variant. A member
/// may have `#[cfg]`.
///
/// `#![envelope = "openai"]` or `#![registry = "errors.toml"]` may come first. The set then sends in that
/// envelope each member that has none of its own, such as a standard error.
#[macro_export]
macro_rules! define_error_set {
    ($($input:tt)*) => { $crate::__private::macros::define_error_set! { @$crate $($input)* } };
}

/// A constant of [`Code`](crate::Code) or of a loose type, whose range `cargo check` checks.
///
/// ```
/// use status_core::{Code2xx, code};
///
/// assert_eq!(code!(Code2xx, 299).as_u16(), 299);
/// ```
///
/// ```compile_fail
/// status_core::code!(status_core::Code2xx, 400);
/// ```
#[macro_export]
macro_rules! code {
    ($($input:tt)*) => { $crate::__private::macros::code!($($input)*) };
}
