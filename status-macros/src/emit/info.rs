//! Emits `REGISTRY`, the table of each status's facts and prose.

use proc_macro2::TokenStream;
use quote::quote;
use status_registry::model::{Caching, HeaderRule, Redirect, Status};

use super::{Emitter, number, option, variant};

impl Emitter<'_> {
    pub(super) fn info_table(&self) -> TokenStream {
        if self.registry.statuses.is_empty() {
            return TokenStream::new();
        }
        let core = self.core;
        let rows = self.registry.statuses.iter().map(|status| self.info(status));
        quote! {
            #[doc = "The facts and prose of each status, in the order of their codes."]
            pub static REGISTRY: &[#core::StatusInfo] = &[#(#rows),*];
        }
    }

    fn info(&self, status: &Status) -> TokenStream {
        let core = self.core;
        let Status { name, phrase, docs, body, confirmed, .. } = status;
        let code = number(status.code);
        let aliases = status.aliases.iter().map(|alias| &alias.text);
        let summary = docs.brief().unwrap_or_default();
        let description = docs.description.as_deref().unwrap_or_default();
        let (causes, handling) = (&docs.causes, &docs.handling);
        let [usage, reference, url, vendor] =
            [&docs.usage, &docs.reference, &docs.url, &status.vendor].map(|text| option(text.as_ref()));
        let see_also = status.see_also.iter().map(|&code| number(code));
        let (state, retry) = (variant(status.state), variant(status.retry));
        let (cacheable, storable) = (status.caching == Caching::Default, status.caching != Caching::Never);
        let always_required =
            status.required_headers.iter().filter(|rule| rule.when.is_none()).map(|rule| &rule.name);
        let recommended = status.recommended_headers.iter().map(|rule| &rule.name);
        let rule = |HeaderRule { name, when }: &HeaderRule, is_required: bool| {
            let when = option(when.as_ref());
            quote!(#core::__private::header_rule(#name, #is_required, #when))
        };
        let rules = (status.required_headers.iter().map(|required| rule(required, true)))
            .chain(status.recommended_headers.iter().map(|recommended| rule(recommended, false)));
        let redirect = option(status.redirect.map(|Redirect { permanent, keeps_method }| {
            quote!(#core::__private::redirect(#permanent, #keeps_method))
        }));
        let frequency =
            option(status.frequency.map(variant).map(|frequency| quote!(#core::Frequency::#frequency)));
        let on_wire = option(status.on_wire);
        quote! {
            #core::__private::Facts {
                code: #core::__private::code(#code), name: #name, phrase: #phrase, aliases: &[#(#aliases),*],
                summary: #summary, description: #description, usage: #usage,
                causes: &[#(#causes),*], handling: &[#(#handling),*],
                see_also: &[#(#core::__private::code(#see_also)),*], reference: #reference, url: #url,
                state: #core::State::#state, frequency: #frequency,
                vendor: #vendor, on_wire: #on_wire, confirmed: #confirmed,
                cacheable: #cacheable, storable: #storable, body: #body,
                required_headers: &[#(#always_required),*], recommended_headers: &[#(#recommended),*],
                header_rules: &[#(#rules),*], redirect: #redirect, retry: #core::Retry::#retry,
            }.into_info()
        }
    }
}
