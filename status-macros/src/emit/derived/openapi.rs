//! Lists the errors that a derived type may be sent as, for OpenAPI.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use status_registry::model::Error;

use super::super::{Emitter, option};
use super::generics::unboxed;
use crate::input::derive::{Base, Derived, Variant};

pub(super) struct Listing<'a> {
    emitter: &'a Emitter<'a>,
    /// Whether every error in `__SPECS` is listed as it is. Otherwise each gets a statement.
    are_specs_plain: bool,
    /// The types whose errors are listed as they are, each with the words that name its variant.
    types: Vec<TokenStream>,
    /// Calls on `__descriptions`, for the other errors.
    statements: TokenStream,
}

impl<'a> Listing<'a> {
    pub fn new(emitter: &'a Emitter<'a>, derived: &Derived) -> Self {
        let (core, variants) = (emitter.core, &derived.variants);
        // A `map` function may return any error.
        let has_map = derived.map.is_some() || variants.iter().any(|variant| variant.map.is_some());
        Listing {
            emitter,
            are_specs_plain: variants.iter().all(|variant| variant.app_code.is_none()),
            types: has_map.then(|| quote!(#core::HttpError, "the result of `map`")).into_iter().collect(),
            statements: TokenStream::new(),
        }
    }

    /// `own_spec` is the position of the variant's error in `__SPECS`, if its status is fixed.
    pub fn add(&mut self, variant: &Variant, entry: Option<&Error>, own_spec: Option<&Literal>) {
        let core = self.emitter.core;
        let label = format!("`{}`", variant.name);
        let fixed_code = entry
            .filter(|entry| own_spec.is_none() && entry.has_own_app_code)
            .and_then(|entry| entry.app_code.as_deref());
        let code = variant.app_code.as_ref().map(|_| "").or(fixed_code);
        let code = option(code.map(|code| quote!(#code)));
        if let Some(index) = own_spec {
            if !self.are_specs_plain {
                self.statements.extend(quote! {
                    __descriptions.extended(::core::option::Option::None, #code, |__descriptions| {
                        __descriptions.add(&__SPECS[#index..=#index])
                    });
                });
            }
            return;
        }
        let base = match &variant.base {
            Base::Unmarked | Base::Declared => quote!(#core::errors::InternalServerError),
            Base::Standard(_) => quote!(#core::HttpError),
            Base::As(target) => target.clone(),
            Base::Transparent(position) => unboxed(&variant.fields[*position].ty).0.to_token_stream(),
        };
        if entry.is_none() && variant.app_code.is_none() && variant.statuses.is_empty() {
            return self.types.push(quote!(#base, #label));
        }
        let additions = entry.map(|entry| self.emitter.spec(entry));
        let additions = option(additions.map(|spec| quote!(const { &__Spec::new #spec })));
        let list = match &variant.statuses[..] {
            [] => quote!(<#base as #core::__private::Sendable>::__describe),
            statuses => quote!(|__descriptions| __descriptions.add_statuses(&[#(#statuses),*])),
        };
        self.statements.extend(
            quote!(__descriptions.variant = #label; __descriptions.extended(#additions, #code, #list);),
        );
    }

    /// Returns the arguments of status-core's `__describe!`, after the envelope.
    pub fn finish(self) -> TokenStream {
        let Listing { emitter: Emitter { core, .. }, types, statements, .. } = self;
        let specs = if self.are_specs_plain { quote!(__SPECS) } else { quote!(&[]) };
        let more = (!statements.is_empty())
            .then(|| quote!(, |__descriptions: &mut #core::openapi::Descriptions| { #statements }));
        quote!((#specs) #([] (#types))* #more)
    }
}
