//! Writes the methods of `Sendable` that most types do not need.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::generics::{Bounds, unboxed};
use crate::input::derive::{Base, Derived, Variant, VariantField};

/// Returns a span that resolves names as generated code does, and reports errors at the user's code.
pub(super) fn located(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// Returns the variable that [`pattern`] binds to a field. rustc reports its errors at the field's type.
pub(super) fn binding(position: usize, field: &VariantField) -> Ident {
    Ident::new(&format!("__field{position}"), located(field.ty.span()))
}

/// Borrows what is inside this many `Box`es or `Arc`s of a bound field.
pub(super) fn dereferenced(value: &Ident, boxes: usize) -> TokenStream {
    let stars = std::iter::repeat_n(quote_spanned!(value.span()=> *), boxes + 1);
    quote_spanned!(value.span()=> &#(#stars)* #value)
}

/// Returns a pattern for the variant that borrows the fields at these positions.
pub(super) fn pattern(variant: &Variant, positions: &[usize]) -> TokenStream {
    let bindings = positions.iter().map(|&position| {
        let field = &variant.fields[position];
        let (member, binding) = (&field.member, binding(position, field));
        quote!(#member: ref #binding,)
    });
    let path = &variant.path;
    quote!(#path { #(#bindings)* .. })
}

pub(super) fn optional_methods(derived: &Derived, bounds: &mut Bounds<'_>) -> TokenStream {
    [inner(derived, bounds), inspect(derived), text(derived), held_errors(derived)]
        .into_iter()
        .flatten()
        .collect()
}

fn inner(derived: &Derived, bounds: &mut Bounds<'_>) -> Option<TokenStream> {
    let (core, mut arms) = (&derived.core, TokenStream::new());
    for variant in &derived.variants {
        let Base::Transparent(position) = variant.base else { continue };
        let (ty, boxes) = unboxed(&variant.fields[position].ty);
        bounds.require(ty, quote!(#core::__private::Sendable));
        let (pattern, value) = (pattern(variant, &[position]), binding(position, &variant.fields[position]));
        let inner = dereferenced(&value, boxes);
        arms.extend(quote!(#pattern => ::core::option::Option::Some(#inner),));
    }
    (!arms.is_empty()).then(|| {
        quote! {
            #[inline]
            fn __inner(&self) -> ::core::option::Option<&dyn #core::__private::Sendable> {
                match *self { #arms _ => ::core::option::Option::None }
            }
        }
    })
}

fn inspect(derived: &Derived) -> Option<TokenStream> {
    let (core, function) = (&derived.core, derived.inspect.as_ref()?);
    let call = quote_spanned!(located(function.span())=> #function(self, __status));
    Some(quote! {
        #[inline]
        fn __inspect(&self, __status: #core::Code) { #call }
    })
}

fn text(derived: &Derived) -> Option<TokenStream> {
    let value = match &derived.display_with {
        Some(function) => quote_spanned!(located(function.span())=> &#function(self)),
        None => quote_spanned!(located(derived.name.span())=> self),
    };
    (!derived.is_error).then(|| {
        quote! {
            #[inline]
            fn __text(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { ::core::fmt::Display::fmt(#value, __f) }
        }
    })
}

/// Offers each field that may be an error, beginning with the source.
fn held_errors(derived: &Derived) -> Option<TokenStream> {
    let (core, mut arms) = (&derived.core, TokenStream::new());
    for variant in &derived.variants {
        let fields = &variant.fields;
        let may_be_error = |field: &VariantField| !field.is_public() && field.described_type().has_foreign();
        let mut positions: Vec<usize> =
            (0..fields.len()).filter(|&position| may_be_error(&fields[position])).collect();
        let is_source =
            |&position: &usize| fields[position].source.is_some() || fields[position].looks_like_source;
        if let Some(source) = positions.iter().position(is_source) {
            positions.swap(0, source);
        }
        if !positions.is_empty() {
            let pattern = pattern(variant, &positions);
            let values = positions.iter().map(|&position| binding(position, &fields[position]));
            arms.extend(quote!(#pattern => [#(#values)*]));
        }
    }
    if arms.is_empty() {
        return None;
    }
    let method = quote!(#core::__held_errors! { #arms });
    // A type that is not an error has no `source()`, so it needs the method for its causes too.
    Some(match derived.is_error {
        true => quote!(#core::frameworks::templates::if_errors_hold_secrets! { #method }),
        false => method,
    })
}
