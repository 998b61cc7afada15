//! The procedural macros of `status-core`.
//!
//! Use the macros through `status-core`, where they are documented and keep working if the dependency is renamed.
//! When they are called from this crate directly, their expansions refer to `::status_core`.

mod code;
mod docs;
mod emit;
mod expand;
mod input;
#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

/// Expands a registry into enums, constants, error structs and their documentation.
#[proc_macro]
pub fn status_registry(input: TokenStream) -> TokenStream {
    expand::registry(input.into()).into()
}

/// Declares error structs: `420 => EnhanceYourCalm`.
#[proc_macro]
pub fn define_custom_errors(input: TokenStream) -> TokenStream {
    expand::errors(input.into()).into()
}

/// Declares enums of errors: `pub GetUserError = UserNotFound | Forbidden;`.
#[proc_macro]
pub fn define_error_set(input: TokenStream) -> TokenStream {
    expand::sets(input.into()).into()
}

// status-core's re-export has the documentation.
#[allow(missing_docs)]
#[proc_macro_derive(IntoHttpError, attributes(http))]
pub fn into_http_error(input: TokenStream) -> TokenStream {
    expand::derive(input.into()).into()
}

/// Creates a constant of a code type, checked at compile time: `code!(Code2xx, 299)`.
#[proc_macro]
pub fn code(input: TokenStream) -> TokenStream {
    code::expand(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn builtin_items(input: TokenStream) -> TokenStream {
    expand::builtin_items(input.into()).into()
}
