//! The impls of `#[derive(IntoHttpError)]`: a table of `Spec`s, and one `match` that picks from it.

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use status_registry::field_type::FieldType;
use status_registry::model::Error;
use syn::spanned::Spanned;
use syn::{GenericArgument, GenericParam, Path, PathArguments, Type};

use super::spec::signature;
use super::{Emitter, ident, number};
use crate::input::derive::{Derived, Field, Role, Variant};

/// What the arms add up to.
#[derive(Default)]
struct Arms {
    arms: TokenStream,
    /// What the types of generic fields must implement.
    bounds: TokenStream,
    /// The types whose errors it may be sent as, besides its own.
    held: Vec<TokenStream>,
    /// Constants that check the variants with `as`.
    checks: TokenStream,
}

/// One arm: the fields that it binds, and what it does with them.
struct Arm<'a> {
    core: &'a TokenStream,
    parameters: &'a [String],
    all: &'a mut Arms,
    bound: Vec<usize>,
    statements: TokenStream,
}

impl Emitter<'_> {
    pub fn derived(&self, derived: &Derived) -> TokenStream {
        let core = self.core;
        let parameters: Vec<String> =
            derived.generics.type_params().map(|parameter| parameter.ident.to_string()).collect();
        let errors: HashMap<usize, (usize, &Error)> = self
            .registry
            .errors
            .iter()
            .enumerate()
            .map(|(index, error)| (error.span.start, (index, error)))
            .collect();
        let mut all = Arms::default();
        for variant in &derived.variants {
            let declared = if let Role::Declared(place) = variant.role {
                errors.get(&place.start).copied()
            } else {
                None
            };
            let arm = Arm {
                core,
                parameters: &parameters,
                all: &mut all,
                bound: Vec::new(),
                statements: TokenStream::new(),
            };
            arm.write(variant, declared);
        }
        let Arms { arms, bounds, held, checks } = all;
        let specs = self.registry.errors.iter().map(|error| self.spec(error));
        let subject = subject(derived, &bounds);
        let frameworks = match &derived.frameworks {
            None => quote!(#core::__frameworks! { #subject }),
            Some(features) => quote!(#(#core::frameworks::templates::#features! { errors #subject })*),
        };
        let (formats, envelope) = (self.formats(), self.default_envelope());
        quote! {
            #[allow(deprecated)]
            const _: () = {
                #formats
                use #core::__private::Spec as __Spec;
                const __SPECS: &[__Spec] = &[#(__Spec::new #specs),*];
                #core::__derived! { #subject (#envelope) __SPECS [#(#held),*] __parts { #arms } }
                #frameworks
                #checks
            };
        }
    }
}

/// The generics, the type and the bounds, as the templates take them.
fn subject(derived: &Derived, of_fields: &TokenStream) -> TokenStream {
    let Derived { name, generics, .. } = derived;
    let (_, arguments, written) = generics.split_for_impl();
    if generics.params.is_empty() {
        return quote!([] (#name) []);
    }
    // Without their defaults.
    let parameters = generics.params.iter().map(|parameter| match parameter {
        GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => quote!(#ident: #bounds),
        GenericParam::Const(syn::ConstParam { ident, ty, .. }) => quote!(const #ident: #ty),
        lifetime => lifetime.to_token_stream(),
    });
    let written = written.into_iter().flat_map(|clause| &clause.predicates);
    quote! {
        [#(#parameters,)*] (#name #arguments)
        [#name #arguments: ::core::error::Error + ::core::marker::Send + ::core::marker::Sync + 'static, #(#written,)* #of_fields]
    }
}

impl Arm<'_> {
    fn write(mut self, variant: &Variant, declared: Option<(usize, &Error)>) {
        let core = self.core;
        match (&variant.role, declared) {
            (Role::Transparent(position), _) => self.transparent(*position, &variant.fields[*position]),
            (Role::As(target, message), _) => self.sent_as(target, message.as_deref(), &variant.fields),
            (_, Some((_, error))) => {
                for (position, field) in variant.fields.iter().enumerate() {
                    if let Some(index) = error.fields.iter().position(|own| Some(own.span) == field.place) {
                        let index = number(index);
                        self.hand_over(
                            position,
                            field,
                            quote!(#core::__private::Field),
                            |value| quote!(field(#index, #value)),
                        );
                    }
                }
            }
            // The wildcard arm takes it.
            (_, None) => return self.hold(quote!(#core::errors::InternalServerError)),
        }
        variant.fields.iter().enumerate().for_each(|(position, field)| self.context(position, field));
        let index =
            declared.map_or_else(|| quote!(usize::MAX), |(index, _)| number(index).into_token_stream());
        let bindings = self.bound.iter().map(|&position| {
            let (member, binding) = (&variant.fields[position].member, binding(position, Span::call_site()));
            quote!(#member: ref #binding,)
        });
        let (path, statements) = (&variant.path, &self.statements);
        self.all.arms.extend(quote!(#path { #(#bindings)* .. } => { #statements #index }));
    }

    fn is_generic(&self, field: &Field) -> bool {
        self.parameters.iter().any(|parameter| field.mentions(parameter))
    }

    fn hold(&mut self, ty: TokenStream) {
        self.all.held.push(ty);
    }

    /// Calls a method of `Parts` with the field. What rustc says of the call, it says at the field's type.
    fn call(&mut self, position: usize, field: &Field, method: impl FnOnce(Ident) -> TokenStream) {
        if !self.bound.contains(&position) {
            self.bound.push(position);
        }
        let call = method(binding(position, field.ty.span()));
        self.statements.extend(quote!(__parts.#call;));
    }

    /// The same, where the field's type needs a trait.
    fn hand_over(
        &mut self,
        position: usize,
        field: &Field,
        needs: TokenStream,
        method: impl FnOnce(Ident) -> TokenStream,
    ) {
        self.require(field, &field.ty, needs);
        self.call(position, field, method);
    }

    fn require(&mut self, field: &Field, ty: &Type, needs: TokenStream) {
        if self.is_generic(field) {
            self.all.bounds.extend(quote!(#ty: #needs,));
        }
    }

    fn transparent(&mut self, position: usize, field: &Field) {
        let (core, mut ty, mut stars) = (self.core, &field.ty, TokenStream::new());
        while let Some(inner) = argument(ty, &["Box", "Arc"]) {
            (ty, stars) = (inner, quote!(#stars *));
        }
        self.require(field, ty, quote!(#core::__private::Sendable));
        self.call(position, field, |value| quote_spanned!(value.span()=> transparent(&#stars *#value)));
        self.hold(ty.to_token_stream());
    }

    fn sent_as(&mut self, target: &Path, message: Option<&str>, fields: &[Field]) {
        let core = self.core;
        let spec = quote!(<#target as #core::DeclaredError>::__SPEC);
        self.statements.extend(quote!(__parts.sent_as(#spec);));
        self.statements.extend(message.map(|message| quote!(__parts.message(&#message);)));
        let (mut offered, mut is_generic) = (Vec::new(), false);
        for (position, field) in fields.iter().enumerate() {
            let (Some(name), ty) = (&field.offered_name, &field.ty) else { continue };
            self.call(position, field, |value| quote!(offer(#name, #core::__probe!(#ty, as_field)(#value))));
            let signature = signature(name, &field.described_type());
            offered.push(quote!((#signature, #core::__probe!(#ty, IS_FIELD))));
            is_generic |= self.is_generic(field)
                || field.mentions("Self")
                || ty.to_token_stream().to_string().replace("'static", "").contains('\'');
        }
        let place = Span::call_site().located_at(target.span());
        let panic = quote_spanned!(place=> ::core::panic!("{}", __mistake.text()));
        let check = quote! {
            if let ::core::option::Option::Some(__mistake) = #core::__private::check_fields(#spec, &[#(#offered),*]) { #panic }
        };
        // Only a constant inside the function can name the generics, and only one outside is evaluated by `cargo check`.
        if is_generic {
            self.statements.extend(quote!(const { #check };));
        } else {
            self.all.checks.extend(quote!(const _: () = #check;));
        }
        self.hold(target.to_token_stream());
    }

    fn context(&mut self, position: usize, field: &Field) {
        let core = self.core;
        if field.is_issues {
            self.hand_over(position, field, quote!(#core::ToIssues), |value| quote!(issues(#value)));
        }
        if field.is_retry_after {
            self.hand_over(
                position,
                field,
                quote!(#core::__private::Wait),
                |value| quote!(retry_after(#value)),
            );
        }
        if let Some((name, _)) = &field.header {
            let method = ident(match field.described_type() {
                FieldType::Optional(_) => "header_if",
                FieldType::List(_) => "header_list",
                _ => "header",
            });
            self.require(
                field,
                argument(&field.ty, &["Option", "Vec"]).unwrap_or(&field.ty),
                quote!(::core::fmt::Display),
            );
            self.call(position, field, |value| quote!(#method(#name, #value)));
        }
    }
}

fn binding(position: usize, place: Span) -> Ident {
    Ident::new(&format!("__field{position}"), Span::call_site().located_at(place))
}

/// The `T` of a type that was written as one of the wrappers around it.
fn argument<'a>(ty: &'a Type, wrappers: &[&str]) -> Option<&'a Type> {
    let last = match ty {
        Type::Group(group) => return argument(&group.elem, wrappers),
        Type::Path(path) => {
            path.path.segments.last().filter(|last| wrappers.iter().any(|name| last.ident == name))?
        }
        _ => return None,
    };
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    if let GenericArgument::Type(inner) = arguments.args.first()? { Some(inner) } else { None }
}
