//! Emits the status enums and the module `codes`.

use std::ops::RangeInclusive;

use proc_macro2::TokenStream;
use quote::quote;
use status_registry::case;
use status_registry::model::Status;

use super::{Emitter, ident, number, search_aliases};

/// Describes one generated enum. The enum converts into each enum and code type whose range includes its own.
struct Group {
    name: &'static str,
    codes: RangeInclusive<u16>,
    /// The type that holds any code of the same range, registered or not.
    code_type: &'static str,
    summary: &'static str,
}

#[rustfmt::skip]
const GROUPS: [Group; 7] = [
    Group { name: "Status", codes: 100..=999, code_type: "Code", summary: "Every status of the registry." },
    Group { name: "Informational", codes: 100..=199, code_type: "Code1xx", summary: "The 1xx statuses: interim answers, with the final one still to come." },
    Group { name: "Success", codes: 200..=299, code_type: "Code2xx", summary: "The 2xx statuses: the request worked." },
    Group { name: "Redirection", codes: 300..=399, code_type: "Code3xx", summary: "The 3xx statuses: the answer is elsewhere, at another address or in a cache." },
    Group { name: "ClientError", codes: 400..=499, code_type: "Code4xx", summary: "The 4xx statuses: the fault lies with the request." },
    Group { name: "ServerError", codes: 500..=599, code_type: "Code5xx", summary: "The 5xx statuses: the fault lies with the server, or with one behind it." },
    Group { name: "ErrorStatus", codes: 400..=599, code_type: "ErrorCode", summary: "The 4xx and 5xx statuses." },
];

/// Returns the codes that a code type such as `Code2xx` holds.
pub fn range_of(code_type: &str) -> Option<RangeInclusive<u16>> {
    GROUPS.into_iter().find(|group| group.code_type == code_type).map(|group| group.codes)
}

impl Emitter<'_> {
    pub(super) fn statuses(&self) -> TokenStream {
        if self.registry.statuses.is_empty() {
            return TokenStream::new();
        }
        let pages: Vec<String> =
            self.registry.statuses.iter().map(|status| self.docs.variant(status)).collect();
        GROUPS.iter().map(|group| self.status_enum(group, &pages)).chain([self.constants()]).collect()
    }

    fn status_enum(&self, group: &Group, pages: &[String]) -> TokenStream {
        let all = self.registry.statuses.iter().enumerate();
        let (indices, statuses): (Vec<usize>, Vec<&Status>) =
            all.filter(|(_, status)| group.codes.contains(&status.code)).unzip();
        if statuses.is_empty() {
            return TokenStream::new();
        }
        let (core, name) = (self.core, ident(group.name));
        let docs = self.docs.status_enum(group.name, group.summary, &statuses);
        let variants: Vec<_> = statuses.iter().map(|status| ident(&status.name)).collect();
        let codes: Vec<_> = statuses.iter().map(|status| number(status.code)).collect();
        let phrases = statuses.iter().map(|status| &status.phrase);
        let pages = indices.iter().map(|&index| &pages[index]);
        // A search should find the variant of `Status`, and not its copy in each narrower enum.
        let searchable = statuses.iter().map(|status| {
            let phrases = status.aliases.iter().map(|alias| &*alias.text).chain([&*status.phrase]);
            (group.name == "Status").then(|| search_aliases(&status.name, status.code, phrases))
        });
        let former_names = statuses.iter().flat_map(|status| {
            former_names(status).map(|former| {
                let (former, current) = (ident(former), ident(&status.name));
                let docs = format!("A former name of [`{current}`](Self::{current}).");
                quote!(#[doc = #docs] pub const #former: Self = Self::#current;)
            })
        });
        let includes = |other: &&Group| {
            other.codes.contains(group.codes.start()) && other.codes.contains(group.codes.end())
        };
        let wider = GROUPS.iter().filter(includes).filter(|wider| wider.name != group.name).map(|wider| {
            let wider = ident(wider.name);
            let widened = quote!(match status { #(#name::#variants => Self::#variants,)* });
            quote!(#core::__narrower_type! { #name, #wider, |status| #widened })
        });
        // The template always writes the conversion into `Code`, which is the first row.
        let loose = GROUPS[1..].iter().filter(includes).map(|loose| ident(loose.code_type));
        let role = match (group.codes.start(), group.codes.end()) {
            (400.., _) => Some(quote!(#core::__error_statuses! { #name errors; #(#variants)* })),
            (_, ..400) => Some(quote!(#core::__non_error_statuses! { #name })),
            _ => None,
        };
        let indices = indices.iter().map(|&index| number(index));
        quote! {
            #[doc = #docs]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash)]
            #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord)]
            #[non_exhaustive]
            #[repr(u16)]
            pub enum #name { #(#[doc = #pages] #searchable #variants = #codes,)* }
            #core::__status_enum! { #name REGISTRY [#(#loose)*] #(#variants #codes #phrases #indices)* }
            #[allow(non_upper_case_globals)]
            impl #name { #(#former_names)* }
            #(#wider)*
            #role
        }
    }

    fn constants(&self) -> TokenStream {
        let core = self.core;
        let constants = self.registry.statuses.iter().map(|status| {
            let (name, code) = (ident(&case::screaming(&status.name)), number(status.code));
            let docs = self.docs.constant(status);
            let former = former_names(status).map(|former| ident(&case::screaming(former)));
            let former_docs = format!("A former name of [`{name}`].");
            quote! {
                #[doc = #docs]
                pub const #name: #core::Code = #core::__private::code(#code);
                #(#[doc = #former_docs] pub const #former: #core::Code = #name;)*
            }
        });
        quote! {
            #[doc = "A constant for each status, usable in patterns."]
            pub mod codes { #(#constants)* }
        }
    }
}

fn former_names(status: &Status) -> impl Iterator<Item = &str> {
    status.aliases.iter().filter_map(|alias| alias.name.as_deref())
}
