//! Emits the types, setters and decoders of fields, and the enums of `one_of` fields.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use status_registry::field_type::{FieldType, JSON_VALUE};
use status_registry::model::{Error, ErrorField};

use super::{Emitter, ident, option};
use crate::input::wrapped;

impl Emitter<'_> {
    pub(super) fn has_foreign_fields(&self) -> bool {
        let mut fields = self.registry.errors.iter().flat_map(|error| &error.fields);
        fields.any(|field| field.ty.has_foreign())
    }

    pub(super) fn field_name(&self, field: &ErrorField) -> Ident {
        let mut name = ident(&field.rust_name);
        if let Some(written) = self.tokens(field.span).and_then(|tokens| tokens.name.as_ref()) {
            name.set_span(written.span());
        }
        name
    }

    pub(super) fn field_type(&self, field: &ErrorField) -> TokenStream {
        match self.tokens(field.span).and_then(|tokens| tokens.ty.as_ref()) {
            Some(written) if field.ty.one_of().is_none() => written.clone(),
            _ => self.rust_type(&field.ty),
        }
    }

    fn rust_type(&self, ty: &FieldType) -> TokenStream {
        let core = self.core;
        match ty {
            FieldType::String => quote!(#core::__private::String),
            FieldType::List(item) => {
                let item = self.rust_type(item);
                quote!(#core::__private::Vec<#item>)
            }
            FieldType::Optional(inner) => {
                let inner = self.rust_type(inner);
                quote!(::core::option::Option<#inner>)
            }
            FieldType::Bool | FieldType::Integer(_) | FieldType::Float | FieldType::OneOf(_) => {
                ident(&ty.to_string()).into_token_stream()
            }
            FieldType::Foreign { rust, .. } if rust == JSON_VALUE => quote!(#core::__private::JsonValue),
            FieldType::Foreign { rust, .. } => rust.parse().unwrap_or_default(),
        }
    }

    /// Emits the method call that decodes a field, without its first argument, which is the field's index.
    pub(super) fn field_reader(&self, field: &ErrorField) -> TokenStream {
        let core = self.core;
        if !field.private && !field.ty.has_foreign() && !matches!(field.ty, FieldType::OneOf(_)) {
            return quote!(read());
        }
        let ty = self.field_type(field);
        // A client never receives a private field, or a field that the envelope omits. Such a field gets a default.
        let absent = match &field.ty {
            FieldType::OneOf(one_of) => {
                let first = ident(&one_of.values[0].variant);
                option(Some(quote!(#ty::#first)))
            }
            _ => quote!(#core::__probe!(#ty, blank)()),
        };
        // `&'static str` passes the probe for `Deserialize`, which ignores lifetimes, and fails in borrow checking.
        if field.ty.to_string().contains('&') {
            return quote!(read_with(|_| ::core::option::Option::None, #absent));
        }
        quote!(read_with(#core::__probe!(#ty, parse), #absent))
    }

    /// Emits `with_<field>` for an optional field. Returns `None` for a required field, which the constructor
    /// takes.
    pub(super) fn setter(&self, error: &Error, field: &ErrorField) -> Option<TokenStream> {
        let FieldType::Optional(inner) = &field.ty else { return None };
        let (core, name, setter) = (self.core, self.field_name(field), ident(&error.setter_name(field)));
        let docs = format!("Sets the field `{}` of this `{}`.", field.rust_name, error.name);
        let ty = match (&**inner, self.tokens(field.span).and_then(|tokens| tokens.ty.clone())) {
            (_, Some(written)) if field.ty.one_of().is_none() => {
                wrapped(&syn::parse2(written).ok()?, &["Option"])?.to_token_stream()
            }
            (inner, _) => self.rust_type(inner),
        };
        let ty =
            if matches!(**inner, FieldType::String) { quote!(impl ::core::convert::Into<#ty>) } else { ty };
        Some(quote!(#core::__setter! { #docs #setter #name #ty }))
    }

    pub(super) fn choice_enums(&self) -> TokenStream {
        let (core, mut seen, mut enums) = (self.core, HashSet::new(), TokenStream::new());
        for error in &self.registry.errors {
            for field in &error.fields {
                let condition = error.condition.as_ref().filter(|_| !field.common);
                let Some(one_of) = field.ty.one_of().filter(|one_of| seen.insert((&one_of.name, condition)))
                else {
                    continue;
                };
                let name = ident(&one_of.name);
                let (visibility, conditions) = match field.common {
                    true => (quote!(pub), None),
                    false => (self.visibility(error.span), self.conditions(error.span)),
                };
                let docs = format!("The values of the field `{}`.", field.rust_name);
                let variants = one_of.values.iter().map(|choice| {
                    let (variant, text) = (ident(&choice.variant), &choice.text);
                    let docs = format!("Sent as {}.", status_registry::markdown::code(text));
                    quote!(#docs #variant #text)
                });
                enums.extend(
                    quote!(#conditions #core::__choice_enum! { #docs (#visibility) #name; #(#variants)* }),
                );
            }
        }
        enums
    }
}
