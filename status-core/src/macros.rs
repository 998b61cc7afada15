//! The public macros. Each passes `$crate` on, so that a renamed or re-exported dependency works.

/// Generates status enums, constants and error structs from a registry.
///
/// The macro generates `Status` and an enum for each class, the modules `codes`, `errors` and `headers`, and
/// the table `REGISTRY`. If the file names an envelope, it also generates the constant `ENVELOPE`. An item
/// that would be empty is left out.
///
/// | Call | Expands |
/// |---|---|
/// | `status_registry!()` | the standard codes |
/// | `status_registry!(include = ["4xx", 500, "nginx"])` | a part of the built-in registry |
/// | `status_registry!("errors.toml")` | a file, found relative to the calling crate's `Cargo.toml` |
///
/// The types belong to your crate, so `cargo doc` shows a catalogue of your errors.
/// [The manual](crate::manual::registry) describes the keys of the file.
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

/// Declares error structs in Rust, each with a status code and optional fields.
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
/// The code may be any number from 200 to 999, except 204, 205 and 304, which have no body. For a
/// non-standard code, the first error without fields gives the reason phrase: here `420 Enhance Your Calm`.
///
/// Each struct is `pub`, unless you write a visibility before its name. The macro generates:
///
/// - `new`, which takes the fields that are not `Option`.
/// - `with_<field>` for each `Option` field. If `StatusError` has that method already, the name gets a
///   suffix, as in `with_url_field`.
/// - The constant `STATUS`, and impls of [`StatusError`](crate::StatusError), `Error`, `Clone` and `Debug`.
///
/// A field may have any type that is `Serialize + Clone + Debug + Send + Sync`. To decode the error in a
/// client, a public field also needs `Deserialize`, and a private field needs `Default`.
///
/// | Attribute of an error | Meaning |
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
/// | Attribute of a field | Meaning |
/// |---|---|
/// | `#[private]` | kept out of responses |
/// | `#[rename = "userId"]` | its name on the wire |
/// | `#[header = "Allow"]` | also sent as that header |
/// | `#[one_of = ["read", "write"]] access: Access` | generates the enum `Access` |
/// | `#[json = "string"]` | what a type of your own is in the OpenAPI schema |
///
/// Every other key of [an `[[error]]`](crate::manual::registry) is an attribute too. Unknown attributes, such as
/// `#[derive(PartialEq)]`, are put on the struct.
///
/// | At the start of the call | Meaning |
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

/// Declares sets: enums of errors, which list the only ways in which a function can fail.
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
/// A set has a variant and a `From` impl for each member, and implements [`StatusError`](crate::StatusError).
/// If a member is a set from the same call, its errors become variants of the outer set. A set from
/// elsewhere becomes a single variant. A member may have `#[cfg]`.
///
/// The call may start with `#![envelope = "openai"]` or `#![registry = "errors.toml"]`. Members that have no
/// envelope of their own, such as the standard errors, are then sent in that envelope.
#[macro_export]
macro_rules! define_error_set {
    ($($input:tt)*) => { $crate::__private::macros::define_error_set! { @$crate $($input)* } };
}

/// Creates a [`Code`](crate::Code), or a type such as [`Code2xx`](crate::Code2xx), and checks its range at compile time.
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
