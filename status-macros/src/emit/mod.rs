//! Turns a checked model into tokens. Nothing here can fail.
//!
//! The emitter writes declarations and data. Impls that are the same for every item come from `macro_rules!`
//! templates in status-core. Those templates know status-core's features, and rustc expands them faster than an
//! unoptimized procedural macro builds tokens.

mod derived;
mod envelopes;
mod errors;
mod fields;
mod headers;
mod info;
mod sets;
mod spec;
mod statuses;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use status_registry::markdown::Flavor;
use status_registry::model::Registry;
use status_registry::{case, diagnostic};

pub use self::statuses::range_of;
use crate::docs::{Docs, search_aliases};
use crate::input::{InputSyntax, Tokens};

pub struct Emitter<'a> {
    /// The path of status-core.
    core: &'a TokenStream,
    registry: &'a Registry,
    /// The tokens that the user wrote. `None` for a registry file.
    syntax: Option<&'a InputSyntax>,
    docs: Docs<'a>,
}

#[derive(Default)]
struct Declarations {
    items: TokenStream,
    impls: TokenStream,
    /// The types that get their framework impls from one shared macro call, which expands faster than a call per
    /// type.
    types: TokenStream,
}

impl<'a> Emitter<'a> {
    pub fn new(core: &'a TokenStream, registry: &'a Registry, syntax: Option<&'a InputSyntax>) -> Self {
        let flavor = if syntax.is_some() { Flavor::DocComment } else { Flavor::Rustdoc };
        Emitter { core, registry, syntax, docs: Docs { registry, flavor } }
    }

    /// Emits the expansion of `status_registry!`.
    ///
    /// No generated module refers to a sibling module, because inside a function it could not name the sibling.
    pub fn registry(&self) -> TokenStream {
        let mut items = self.statuses();
        items.extend(self.info_table());
        items.extend(self.headers());
        if let Some(envelope) = self.registry.envelope.map(|index| &self.registry.envelopes[index]) {
            items.extend(self.envelope_constant("ENVELOPE", &self.docs.envelope(envelope), envelope));
        }
        if !self.registry.errors.is_empty() || !self.registry.sets.is_empty() {
            let (docs, declarations) = (self.docs.errors_module(), self.declarations());
            let standard = self.standard_members();
            let neighbours =
                self.has_foreign_fields().then(|| quote! { #[allow(unused_imports)] use super::*; });
            items.extend(quote!(#[doc = #docs] pub mod errors { #neighbours #standard #declarations }));
        }
        items
    }

    /// Emits the errors and sets, without a module around them.
    pub fn declarations(&self) -> TokenStream {
        let (core, mut output) = (self.core, Declarations::default());
        for error in &self.registry.errors {
            self.error(error, &mut output);
        }
        for set in &self.registry.sets {
            self.set(set, &mut output);
        }
        let (Declarations { items, mut impls, types }, formats) = (output, self.formats());
        if !types.is_empty() {
            impls.extend(quote!(#core::__frameworks! { #types }));
        }
        // One module may contain two macro calls, so the envelope constants need a scope of their own.
        if !formats.is_empty() {
            impls = quote!(const _: () = { #formats #impls };);
        }
        [items, impls, self.choice_enums()].into_iter().collect()
    }

    fn tokens(&self, span: diagnostic::Span) -> Option<&'a Tokens> {
        self.syntax?.tokens(span)
    }

    /// Returns the identifier that the user wrote, if any, so that an editor can jump to the declaration.
    fn name(&self, name: &str, span: diagnostic::Span) -> Ident {
        self.tokens(span).and_then(|tokens| tokens.name.clone()).unwrap_or_else(|| ident(name))
    }

    fn visibility(&self, span: diagnostic::Span) -> TokenStream {
        self.tokens(span).and_then(|tokens| tokens.visibility.clone()).unwrap_or_else(|| quote!(pub))
    }

    fn attributes(&self, span: diagnostic::Span) -> Option<&'a TokenStream> {
        self.tokens(span).map(|tokens| &tokens.attributes)
    }

    fn conditions(&self, span: diagnostic::Span) -> Option<&'a TokenStream> {
        self.tokens(span).map(|tokens| &tokens.conditions).filter(|conditions| !conditions.is_empty())
    }
}

pub fn compile_error(span: Span, message: &str) -> TokenStream {
    let mut message = Literal::string(message);
    message.set_span(span);
    // The macro's name has no path, because `::core` would not resolve with a span from an edition 2015 crate.
    quote_spanned!(span=> compile_error! { #message })
}

/// Creates an identifier, raw if the name is a keyword. The checker has made sure that every name is valid.
fn ident(name: &str) -> Ident {
    let new = if case::is_keyword(name) { Ident::new_raw } else { Ident::new };
    new(name, Span::call_site())
}

fn number(number: impl Into<usize>) -> Literal {
    Literal::usize_unsuffixed(number.into())
}

/// Returns the name of an enum variant of the model. The matching enum in status-core has the same variants.
fn variant(value: impl std::fmt::Debug) -> Ident {
    ident(format!("{value:?}").split('(').next().unwrap_or_default())
}

fn option(value: Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}

/// Emits `#[cfg(…)]` from a predicate that was stored as a string.
fn cfg(condition: Option<&String>) -> Option<TokenStream> {
    let predicate: TokenStream = condition?.parse().unwrap_or_default();
    Some(quote!(#[cfg(#predicate)]))
}
