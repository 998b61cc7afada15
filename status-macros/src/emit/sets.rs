//! Emits a set: an enum with a variant for each of its errors.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use status_registry::model::{MemberTarget, Set, SetMember};

use super::{Declarations, Emitter, cfg, ident};

impl Emitter<'_> {
    pub(super) fn set(&self, set: &Set, output: &mut Declarations) {
        let core = self.core;
        let (name, visibility) = (self.name(&set.name, set.span), self.visibility(set.span));
        let (attributes, conditions) = (self.attributes(set.span), self.conditions(set.span));
        let (mut variants, mut members, mut stand_ins) =
            (TokenStream::new(), TokenStream::new(), TokenStream::new());
        for (index, member) in set.members.iter().enumerate() {
            let (page, variant) = (self.docs.member(member), self.name(&member.name, member.span));
            let (ty, condition) = (self.member_type(member), cfg(member.condition.as_ref()));
            let mut bound = ty.clone();
            // A bound in a `where` clause cannot have `cfg`, so the bound uses an alias that exists in either case.
            if let Some(predicate) = &member.condition {
                let (alias, otherwise) =
                    (ident(&format!("__Member{index}")), cfg(Some(&format!("not({predicate})"))));
                stand_ins
                    .extend(quote!(#condition type #alias = #ty; #otherwise type #alias = #core::HttpError;));
                bound = quote!(#alias);
            }
            variants.extend(quote!(#[doc = #page] #condition #variant(#ty),));
            members.extend(quote!([#condition] #variant (#ty) (#bound)));
        }
        let subsets = set
            .subsets
            .iter()
            .map(|(index, listed_if)| self.subset(&self.registry.sets[*index], listed_if.as_ref(), &name));
        let (docs, envelope) = (self.docs.set(set), self.default_envelope());
        output.items.extend(quote! {
            #[doc = #docs]
            #[derive(::core::clone::Clone, ::core::fmt::Debug)]
            #[allow(deprecated, private_interfaces, clippy::large_enum_variant, clippy::enum_variant_names)]
            #attributes
            #visibility enum #name { #variants }
        });
        output.impls.extend(quote! {
            #conditions
            #[allow(deprecated)]
            const _: () = {
                #stand_ins
                #core::__error_set! { #name (#envelope); #members }
                #core::__frameworks! { [] (#name) [] }
                #(#subsets)*
            };
        });
    }

    fn subset(&self, subset: &Set, listed_if: Option<&String>, outer: &Ident) -> TokenStream {
        let (core, listed_if) = (self.core, cfg(listed_if));
        let (inner, conditions) = (self.name(&subset.name, subset.span), self.conditions(subset.span));
        let arms = subset.members.iter().map(|member| {
            let (condition, variant) = (cfg(member.condition.as_ref()), self.name(&member.name, member.span));
            quote!(#condition #inner::#variant(error) => Self::#variant(error),)
        });
        quote!(#conditions #listed_if #core::__from! { #inner => #outer, |set| match set { #(#arms)* } })
    }

    /// Re-exports the standard errors that the sets name, so that one module has every member.
    pub(super) fn standard_members(&self) -> TokenStream {
        let members = self.registry.sets.iter().flat_map(|set| &set.members);
        let standard = members.filter(|member| matches!(member.target, MemberTarget::Standard(_)));
        // Skip names that are taken. For example, the `one_of` field `request` of an error `Bad` generates
        // `BadRequest`.
        let fields = self.registry.errors.iter().flat_map(|error| &error.fields);
        let enums = fields.filter_map(|field| Some(&field.ty.one_of()?.name));
        let mut taken: HashSet<&String> =
            enums.chain(self.registry.sets.iter().map(|set| &set.name)).collect();
        let names = standard.map(|member| &member.name).filter(|name| taken.insert(name));
        let (core, names) = (self.core, names.map(|name| ident(name)));
        quote!(#(#[allow(unused_imports)] #[doc(no_inline)] pub use #core::errors::#names;)*)
    }

    fn member_type(&self, member: &SetMember) -> TokenStream {
        let core = self.core;
        if let Some(path) = self.tokens(member.span).and_then(|tokens| tokens.ty.clone()) {
            return path;
        }
        let name = ident(&member.name);
        let module = matches!(member.target, MemberTarget::Standard(_)).then(|| quote!(#core::errors::));
        quote!(#module #name)
    }
}
