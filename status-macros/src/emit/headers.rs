//! Emits the module `headers`.

use proc_macro2::TokenStream;
use quote::quote;
use status_registry::model::{Direction, Header};

use super::{Emitter, ident};

/// The name of each enum, the direction that its headers must allow, and its rustdoc.
const ENUMS: [(&str, Option<Direction>, &str); 3] = [
    ("Header", None, "The name of a header, of a request or of a response."),
    ("RequestHeader", Some(Direction::Request), "The name of a header that a request can have."),
    ("ResponseHeader", Some(Direction::Response), "The name of a header that a response can have."),
];

impl Emitter<'_> {
    pub(super) fn headers(&self) -> TokenStream {
        if self.registry.headers.is_empty() {
            return TokenStream::new();
        }
        let enums = ENUMS.map(|(name, only, docs)| self.header_enum(name, only, docs));
        quote! {
            #[doc = "Header names, as enums that know in which direction each is sent."]
            pub mod headers { #(#enums)* }
        }
    }

    fn header_enum(&self, name: &str, only: Option<Direction>, docs: &str) -> TokenStream {
        let fits =
            |header: &&Header| only.is_none_or(|only| [only, Direction::Both].contains(&header.direction));
        let headers: Vec<&Header> = self.registry.headers.iter().filter(fits).collect();
        if headers.is_empty() {
            return TokenStream::new();
        }
        let Header { variant, name: spelling, .. } = headers[0];
        let example = format!("assert_eq!({name}::{variant}.as_str(), {spelling:?});");
        let docs = format!("{docs}\n\n{}", status_registry::markdown::fenced("text", &example));
        let (core, name) = (self.core, ident(name));
        let variants: Vec<_> = headers.iter().map(|header| ident(&header.variant)).collect();
        let pages = headers.iter().map(|header| self.docs.header(header));
        let texts = headers.iter().map(|header| &header.name);
        let searchable = headers.iter().map(|Header { name, variant, .. }| {
            (only.is_none() && name != variant && !name.contains('\'')).then(|| quote!(#[doc(alias = #name)]))
        });
        let narrower = only.map(|_| quote!(#core::__narrower_headers! { #name Header; #(#variants)* }));
        let sendable =
            (only != Some(Direction::Request)).then(|| quote!(#core::__response_headers! { #name }));
        quote! {
            #[doc = #docs]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash)]
            #[derive(::core::cmp::PartialEq, ::core::cmp::Eq)]
            #[non_exhaustive]
            pub enum #name { #(#[doc = #pages] #searchable #variants,)* }
            #core::__header_enum! { #name; #(#variants #texts)* }
            #narrower
            #sendable
        }
    }
}
