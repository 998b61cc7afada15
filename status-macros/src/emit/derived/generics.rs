//! Looks into the types of fields, and collects the bounds that a generic type's impls need.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericParam, Type};

use crate::input::derive::Derived;
use crate::input::{ungrouped, wrapped};

pub(super) struct Bounds<'a> {
    pub derived: &'a Derived,
    predicates: TokenStream,
}

impl<'a> Bounds<'a> {
    pub fn new(derived: &'a Derived) -> Self {
        Bounds { derived, predicates: TokenStream::new() }
    }

    /// Returns whether a type mentions a type parameter of the derived type.
    pub fn is_generic(&self, ty: &Type) -> bool {
        self.derived.generics.type_params().any(|parameter| mentions(ty, &parameter.ident.to_string()))
    }

    /// Adds the bound `ty: bound` if the type is generic. rustc checks any other type where it is used.
    pub fn require(&mut self, ty: &Type, bound: TokenStream) {
        if self.is_generic(ty) && !self.is_derived_type(ty) {
            self.predicates.extend(quote!(#ty: #bound,));
        }
    }

    /// Returns whether the user's generics or `where` clause mention a trait.
    pub fn is_written(&self, name: &str) -> bool {
        let generics = &self.derived.generics;
        mentions(generics, name) || mentions(&generics.where_clause, name)
    }

    /// An impl for `E<T>` with a bound on `E<T>` would require itself, and overflow the trait solver.
    fn is_derived_type(&self, ty: &Type) -> bool {
        let Type::Path(path) = ungrouped(ty) else { return false };
        let mut names =
            path.path.segments.iter().map(|segment| &segment.ident).skip_while(|name| *name == "self");
        path.qself.is_none() && names.next() == Some(&self.derived.name) && names.next().is_none()
    }

    /// Returns `[generics] (type) [bounds]`, as the templates of status-core take them.
    pub fn subject(&self) -> TokenStream {
        let Derived { name, generics, is_error, display_with, .. } = self.derived;
        if generics.params.is_empty() {
            return quote!([] (#name) []);
        }
        // An impl may not repeat the defaults of the parameters.
        let parameters = generics.params.iter().map(|parameter| match parameter {
            GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => quote!(#ident: #bounds),
            GenericParam::Const(syn::ConstParam { ident, ty, .. }) => quote!(const #ident: #ty),
            lifetime => lifetime.to_token_stream(),
        });
        let (_, arguments, where_clause) = generics.split_for_impl();
        let (written, of_fields) =
            (where_clause.into_iter().flat_map(|clause| &clause.predicates), &self.predicates);
        let shown = match is_error {
            true => quote!(::core::error::Error),
            false if display_with.is_some() => quote!(::core::fmt::Debug),
            false => quote!(::core::fmt::Debug + ::core::fmt::Display),
        };
        quote! {
            [#(#parameters,)*] (#name #arguments)
            [#name #arguments: #shown + ::core::marker::Send + ::core::marker::Sync + 'static, #(#written,)* #of_fields]
        }
    }
}

pub(super) fn mentions(tokens: &impl ToTokens, name: &str) -> bool {
    let text = tokens.to_token_stream().to_string();
    text.split(|character: char| !character.is_alphanumeric() && character != '_').any(|word| word == name)
}

/// Returns the type inside any `Box` and `Arc`, and how many of them there are.
pub(super) fn unboxed(mut ty: &Type) -> (&Type, usize) {
    let mut depth = 0;
    while let Some(inner) = wrapped(ty, &["Box", "Arc"]) {
        (ty, depth) = (inner, depth + 1);
    }
    (ty, depth)
}

/// Returns the type of the items of a slice, an array or a collection of the standard library.
pub(super) fn list_item(ty: &Type) -> Option<&Type> {
    match ungrouped(unboxed(ty).0) {
        Type::Reference(reference) => list_item(&reference.elem),
        Type::Slice(slice) => Some(&slice.elem),
        Type::Array(array) => Some(&array.elem),
        other => wrapped(other, &["Vec", "VecDeque", "BTreeSet", "HashSet"]),
    }
}
