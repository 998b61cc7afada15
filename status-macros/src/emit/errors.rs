//! Emits an error's struct, constructor and impls.

use proc_macro2::TokenStream;
use quote::quote;
use status_registry::field_type::FieldType;
use status_registry::model::{Error, ErrorField};

use super::{Declarations, Emitter, ident, number, search_aliases};

impl Emitter<'_> {
    pub(super) fn error(&self, error: &Error, output: &mut Declarations) {
        let core = self.core;
        let (name, visibility) = (self.name(&error.name, error.span), self.visibility(error.span));
        let (attributes, conditions) = (self.attributes(error.span), self.conditions(error.span));
        let docs = self.docs.error(error);
        let former = error.aliases.iter().map(|alias| &*alias.text);
        let searchable = search_aliases(&error.name, error.code, former.chain([&*error.title]));
        // In macro input, the user's `#[deprecated]` is already among the attributes that are passed through.
        let is_written = attributes.is_some_and(|attributes| {
            error.deprecated.is_some() && attributes.to_string().contains("deprecated")
        });
        let deprecated = error.deprecated.as_ref().filter(|_| !is_written).map(|note| match note.as_str() {
            "" => quote!(#[deprecated]),
            note => quote!(#[deprecated(note = #note)]),
        });
        let fields = error.fields.iter().map(|field| {
            let (docs, attributes) = (self.docs.field(field, error), self.attributes(field.span));
            let (visibility, name, ty) =
                (self.visibility(field.span), self.field_name(field), self.field_type(field));
            quote!(#[doc = #docs] #attributes #visibility #name: #ty,)
        });
        let allow_deprecated = error.deprecated.as_ref().map(|_| quote!(#[allow(deprecated)]));
        let aliases = error.aliases.iter().filter_map(|alias| alias.name.as_deref()).map(|alias| {
            let (alias, docs) = (ident(alias), format!("A former name of [`{}`].", error.name));
            quote!(#[doc = #docs] #conditions #deprecated #allow_deprecated #visibility type #alias = #name;)
        });
        let mut impls = self.error_impls(error, &name);
        let has_own_attributes =
            error.fields.iter().any(|field| self.attributes(field.span).is_some_and(|own| !own.is_empty()));
        if conditions.is_some() || allow_deprecated.is_some() || has_own_attributes {
            impls = quote!(#conditions #[allow(deprecated)] const _: () = { #impls #core::__frameworks! { [] (#name) [] } };);
        } else {
            output.types.extend(quote!([] (#name) []));
        }
        output.impls.extend(impls);
        output.items.extend(quote! {
            #[doc = #docs]
            #searchable
            #[derive(::core::clone::Clone)]
            #deprecated
            #attributes
            #visibility struct #name { #(#fields)* __context: #core::__private::Context }
            #(#aliases)*
        });
    }

    fn error_impls(&self, error: &Error, name: &proc_macro2::Ident) -> TokenStream {
        let core = self.core;
        let (code, spec) = (number(error.code), self.spec(error));
        let required: Vec<&ErrorField> =
            error.fields.iter().filter(|field| !field.ty.is_optional()).collect();
        let parameters = required.iter().map(|field| {
            let (name, ty) = (self.field_name(field), self.field_type(field));
            if matches!(field.ty, FieldType::String) {
                quote!(#name: impl ::core::convert::Into<#ty>,)
            } else {
                quote!(#name: #ty,)
            }
        });
        let fields = error.fields.iter().enumerate().map(|(index, field)| {
            let (name, index) = (self.field_name(field), number(index));
            let initial = match field.ty {
                FieldType::Optional(_) => quote!(::core::option::Option::None),
                FieldType::String => quote!(::core::convert::Into::into(#name)),
                _ => quote!(#name),
            };
            let read = self.field_reader(field);
            quote!(#index #name (#initial) #read)
        });
        let context = ident(if error.code >= 500 { "traced" } else { "empty" });
        let default = required.is_empty().then(|| quote!(#core::__default_error! { #name }));
        let setters = error.fields.iter().filter_map(|field| self.setter(error, field));
        let (mut public, mut private) = (Vec::new(), Vec::new());
        for field in error.fields.iter().filter(|field| field.ty.has_foreign()) {
            let types = if field.private { &mut private } else { &mut public };
            types.push(self.field_type(field));
        }
        quote! {
            #core::__error_struct! {
                #name #code #context (#(#parameters)*) [#(#fields)*] [#(#public),*] [#(#private),*]
                (#spec) { #(#setters)* }
            }
            #default
        }
    }
}
