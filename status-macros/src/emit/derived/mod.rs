//! Writes the impls of `#[derive(IntoHttpError)]`: a table of `Spec`s, and one `match` that picks from it.
//!
//! A type gets code only for the keys that it uses, because every token costs compile time.

mod arm;
mod generics;
mod methods;
mod openapi;

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use status_registry::model::Error;
use syn::spanned::Spanned;

use self::arm::Arm;
use self::generics::Bounds;
use self::methods::located;
use self::openapi::Listing;
use super::{Emitter, ident, number};
use crate::input::derive::{Base, Computed, Derived, FRAMEWORKS};

impl Emitter<'_> {
    pub fn derived(&self, derived: &Derived) -> TokenStream {
        let core = self.core;
        let entries: HashMap<usize, &Error> =
            self.registry.errors.iter().map(|error| (error.span.start, error)).collect();
        let (mut bounds, mut listing) = (Bounds::new(derived), Listing::new(self, derived));
        let (mut specs, mut arms, mut checks) = (Vec::new(), TokenStream::new(), TokenStream::new());
        for variant in &derived.variants {
            let entry = variant.entry.and_then(|span| entries.get(&span.start).copied());
            let own_spec = entry.filter(|_| matches!(variant.base, Base::Declared)).map(|error| {
                specs.push(self.spec(error));
                number(specs.len() - 1)
            });
            listing.add(variant, entry, own_spec.as_ref());
            arms.extend(Arm::new(self, variant, &mut bounds, &mut checks).write(entry, own_spec));
        }
        let map = derived.map.as_ref().map(arm::map_call);
        let recursion_checks = recursion_checks(derived);
        let methods = methods::optional_methods(derived, &mut bounds);

        // If the type is not an error, rustc reports that once, because every use has this one span.
        let (name, span) = (&derived.name, derived.name.span());
        let conversions = match derived.is_error {
            true => quote_spanned!(located(span)=> <Self as #core::__private::ErrorType>::conversions()),
            false => quote_spanned!(located(span)=> #core::__private::ErrorConversions::without_error()),
        };
        let subject = bounds.subject();
        let (frameworks, listing) = (frameworks(derived, &subject), listing.finish());
        let (formats, envelope) = (self.formats(), self.default_envelope());
        quote! {
            #[allow(deprecated)]
            const _: () = {
                #formats
                use #core::__private::Spec as __Spec;
                const __SPECS: &[__Spec] = &[#(__Spec::new #specs),*];
                #core::__derived! {
                    #name #subject (#conversions) (#envelope) __SPECS |__this, __parts| { #arms } { #map #recursion_checks } { #methods } #listing
                }
                #frameworks
                #checks
            };
        }
    }
}

fn frameworks(derived: &Derived, subject: &TokenStream) -> TokenStream {
    let core = &derived.core;
    if derived.frameworks.is_none() && derived.is_error {
        return quote!(#core::__frameworks! { #subject });
    }
    let mut impls = TokenStream::new();
    for name in
        FRAMEWORKS.split(' ').map(|name| name.replace('-', "_")).filter(|name| derived.has_framework(name))
    {
        // actix-web's `ResponseError` requires `Display`, which the type may lack.
        let may_lack_display = name == "actix_web" && derived.display_with.is_some();
        let kind = ident(if may_lack_display { "not_an_error" } else { "errors" });
        let name = ident(&name);
        impls.extend(quote!(#core::frameworks::templates::#name! { #kind #subject }));
    }
    if derived.has_framework("poem") && !derived.is_error {
        impls.extend(quote!(#core::frameworks::templates::poem! { not_an_error #subject }));
    }
    impls
}

/// Checks each `status_with` function that has the name of a generated function. Only rustc can resolve that name.
fn recursion_checks(derived: &Derived) -> TokenStream {
    let (core, mut seen, mut checks) = (&derived.core, HashSet::new(), TokenStream::new());
    for variant in &derived.variants {
        let Base::Standard(Computed::Function(function)) = &variant.base else { continue };
        let path = function.to_string();
        if !(path.ends_with("status") || path.ends_with("status_code")) || !seen.insert(path) {
            continue;
        }
        let name = Ident::new("__function", located(function.span()));
        let has_actix = derived.has_framework("actix_web") && derived.display_with.is_none();
        let frameworks = [("actix_web", has_actix), ("poem", derived.has_framework("poem"))];
        let frameworks = frameworks.into_iter().filter(|&(_, is_on)| is_on).map(|(name, _)| ident(name));
        checks.extend(quote! {
            let _ = || {
                let #name = #function;
                let _ = #name(__this);
                #core::__refuse_recursion!(#name, <Self as #core::HasStatus>::status);
                #(#core::frameworks::templates::#frameworks!(refuse_recursion #name);)*
            };
        });
    }
    checks
}
