//! A checked model to tokens. Nothing here can fail.
//!
//! It writes declarations and data. The impls that are the same for every item come from
//! `macro_rules!` templates in status-core, which know that crate's features and which rustc expands
//! faster than an unoptimized procedural macro builds tokens.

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

use crate::docs::{self, Docs};
use crate::input::{Tokens, Written};

pub struct Emitter<'a> {
    /// The path of status-core.
    core: &'a TokenStream,
    registry: &'a Registry,
    /// For macro input.
    written: Option<&'a Written>,
    docs: Docs<'a>,
}

#[derive(Default)]
struct Output {
    items: TokenStream,
    impls: TokenStream,
    /// Those that get the frameworks' impls from one call, which rustc expands faster than one for each.
    types: TokenStream,
}

impl<'a> Emitter<'a> {
    pub fn new(core: &'a TokenStream, registry: &'a Registry, written: Option<&'a Written>) -> Self {
        let flavor = if written.is_some() { Flavor::DocComment } else { Flavor::Rustdoc };
        Emitter { core, registry, written, docs: Docs { registry, flavor } }
    }

    /// The expansion of `status_registry!`.
    ///
    /// Inside a function, a module cannot name its neighbours, so no module here refers to one.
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
            let neighbours = self.has_foreign_fields().then(|| {
                quote!(
                    #[allow(unused_imports)]
                    use super::*;
                )
            });
            items.extend(quote!(#[doc = #docs] pub mod errors { #neighbours #standard #declarations }));
        }
        items
    }

    /// The errors and sets, with no module around them.
    pub fn declarations(&self) -> TokenStream {
        let (core, mut output) = (self.core, Output::default());
        self.registry.errors.iter().for_each(|error| self.error(error, &mut output));
        self.registry.sets.iter().for_each(|set| self.set(set, &mut output));
        let (Output { items, mut impls, types }, formats) = (output, self.formats());
        if !types.is_empty() {
            impls.extend(quote!(#core::__frameworks! { #types }));
        }
        // Two calls may stand in one module, so the constants of their envelopes need a scope.
        if !formats.is_empty() {
            impls = quote!(const _: () = { #formats #impls };);
        }
        [items, impls, self.choice_enums()].into_iter().collect()
    }

    fn tokens(&self, place: diagnostic::Span) -> Option<&'a Tokens> {
        self.written?.tokens(place)
    }

    /// The identifier as it was written, so that an editor can jump to it.
    fn name(&self, name: &str, place: diagnostic::Span) -> Ident {
        self.tokens(place).and_then(|tokens| tokens.name.clone()).unwrap_or_else(|| ident(name))
    }

    fn visibility(&self, place: diagnostic::Span) -> TokenStream {
        self.tokens(place).and_then(|tokens| tokens.visibility.clone()).unwrap_or_else(|| quote!(pub))
    }

    fn attributes(&self, place: diagnostic::Span) -> Option<&'a TokenStream> {
        self.tokens(place).map(|tokens| &tokens.attributes)
    }

    fn conditions(&self, place: diagnostic::Span) -> Option<&'a TokenStream> {
        self.tokens(place).map(|tokens| &tokens.conditions).filter(|conditions| !conditions.is_empty())
    }
}

pub fn compile_error(span: Span, message: &str) -> TokenStream {
    let mut message = Literal::string(message);
    message.set_span(span);
    // `::core` would not resolve with the span of a 2015 crate's token, and the bare name needs no path.
    quote_spanned!(span=> compile_error! { #message })
}

/// The checker has made sure that every name in the model can be one.
fn ident(name: &str) -> Ident {
    let new = if case::is_keyword(name) { Ident::new_raw } else { Ident::new };
    new(name, Span::call_site())
}

fn number(number: impl Into<usize>) -> Literal {
    Literal::usize_unsuffixed(number.into())
}

/// The variant of status-core's enum that has the same name as the model's.
fn variant(value: impl std::fmt::Debug) -> Ident {
    ident(&format!("{value:?}"))
}

fn option(value: Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}

fn search_aliases<'a>(name: &str, code: u16, phrases: impl IntoIterator<Item = &'a str>) -> TokenStream {
    let aliases = docs::search_aliases(name, code, phrases);
    quote!(#[doc(alias(#(#aliases),*))])
}

/// `#[cfg(…)]`, from the text of a predicate that was written as tokens.
fn cfg(condition: Option<&String>) -> Option<TokenStream> {
    let predicate: TokenStream = condition?.parse().unwrap_or_default();
    Some(quote!(#[cfg(#predicate)]))
}
