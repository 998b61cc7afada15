//! Writes the `match` arm of one variant, which passes the marked fields to status-core's `Parts`.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use status_registry::field_type::FieldType;
use status_registry::model::{Error, Word};
use syn::spanned::Spanned;
use syn::{LitStr, Type};

use super::super::{Emitter, ident, number, variant};
use super::generics::{Bounds, list_item, mentions, unboxed};
use super::methods::{binding, dereferenced, located, pattern};
use crate::input::derive::{Base, Computed, FormatString, Usage, Variant};
use crate::input::wrapped;

pub(super) struct Arm<'a, 'b> {
    emitter: &'a Emitter<'a>,
    variant: &'a Variant,
    bounds: &'a mut Bounds<'b>,
    /// The constants outside the impl that check the variants with `as`.
    checks: &'a mut TokenStream,
    /// The positions of the fields that the statements use.
    used: Vec<usize>,
    statements: TokenStream,
}

pub(super) fn map_call(function: &TokenStream) -> TokenStream {
    quote_spanned!(located(function.span())=> __parts.map(move |__error| #function(__this, __error));)
}

impl<'a, 'b> Arm<'a, 'b> {
    pub fn new(
        emitter: &'a Emitter<'a>,
        variant: &'a Variant,
        bounds: &'a mut Bounds<'b>,
        checks: &'a mut TokenStream,
    ) -> Self {
        Arm { emitter, variant, bounds, checks, used: Vec::new(), statements: TokenStream::new() }
    }

    /// Returns the arm, whose value is `own_spec`. A variant that the wildcard arm can handle gets none.
    pub fn write(mut self, entry: Option<&Error>, own_spec: Option<Literal>) -> Option<TokenStream> {
        let variant = self.variant;
        match &variant.base {
            Base::Standard(status) => self.status(status),
            Base::As(target) => self.sent_as(target),
            Base::Unmarked | Base::Declared | Base::Transparent(_) => {}
        }
        (0..variant.fields.len()).for_each(|position| self.context(position));
        match entry {
            Some(error) if own_spec.is_some() => self.declared_fields(error),
            Some(additions) => self.additions(additions),
            None => {}
        }
        if let Some(app_code) = &variant.app_code {
            self.app_code(app_code);
        }
        if own_spec.is_none() || entry.is_some_and(|error| error.code >= 500) {
            self.backtrace();
        }
        if let Some(message) = &variant.message {
            self.message(message);
        }
        if let Some(function) = &variant.message_with {
            self.call_with_result(quote!(message_from), function);
        }
        self.statements.extend(variant.expose.map(|expose| quote!(__parts.expose(#expose);)));
        self.statements.extend(variant.map.as_ref().map(map_call));

        if own_spec.is_none() && self.statements.is_empty() {
            return None;
        }
        let index = own_spec.map_or_else(|| quote!(usize::MAX), Literal::into_token_stream);
        let (pattern, statements) = (pattern(variant, &self.used), self.statements);
        Some(quote!(#pattern => { #statements #index }))
    }

    /// Binds a field, and returns its variable.
    fn value(&mut self, position: usize) -> Ident {
        if !self.used.contains(&position) {
            self.used.push(position);
        }
        binding(position, &self.variant.fields[position])
    }

    /// Binds a field whose type must implement `bound`, and returns its variable.
    fn bounded_value(&mut self, position: usize, bound: TokenStream) -> Ident {
        self.bounds.require(&self.variant.fields[position].ty, bound);
        self.value(position)
    }

    fn call(&mut self, method: TokenStream) {
        self.statements.extend(quote!(__parts.#method;));
    }

    fn status(&mut self, status: &Computed) {
        let core = self.emitter.core;
        let value = match status {
            Computed::Field(position) => {
                let (ty, boxes) = unboxed(&self.variant.fields[*position].ty);
                // Only rustc knows which of the two traits a type has, but the bound for a parameter must name one.
                let has_status = boxes > 0 || self.bounds.is_written("HasStatus");
                self.bounds.require(
                    ty,
                    if has_status { quote!(#core::HasStatus) } else { quote!(#core::__private::StatusValue) },
                );
                let value = self.value(*position);
                let inner = dereferenced(&value, boxes);
                let status = quote_spanned!(value.span()=> __status());
                quote!(&{ #[allow(unused_imports)] use #core::__private::field_probes::IsNoNumber as _; #core::__private::field_probes::FieldRef(#inner).#status })
            }
            Computed::Function(function) => result_of(function),
        };
        self.call(quote!(status(#value)));
    }

    fn app_code(&mut self, app_code: &Computed) {
        match app_code {
            Computed::Field(position) => {
                let ty = &self.variant.fields[*position].ty;
                self.bounds.require(wrapped(ty, &["Option"]).unwrap_or(ty), quote!(::core::fmt::Display));
                let value = self.value(*position);
                self.call(quote!(app_code(#value)));
            }
            Computed::Function(function) => self.call_with_result(quote!(app_code), function),
        }
    }

    /// Passes the result of a user's function. The status does not need that result, unless a `map` can read it.
    fn call_with_result(&mut self, method: TokenStream, function: &TokenStream) {
        let (value, has_map) =
            (result_of(function), self.variant.map.is_some() || self.bounds.derived.map.is_some());
        self.statements.extend(quote!(if #has_map || !__parts.only_status { __parts.#method(#value); }));
    }

    /// Offers the field that may be an `anyhow::Error`. status-core finds out whether it is one.
    fn backtrace(&mut self) {
        let may_be_anyhow = |ty: &Type| mentions(ty, "anyhow") || ty.to_token_stream().to_string() == "Error";
        let position = self.variant.fields.iter().position(|field| may_be_anyhow(&field.ty));
        if let Some(position) = position.filter(|_| !matches!(self.variant.base, Base::Transparent(_))) {
            let value = self.bounded_value(position, quote!('static));
            self.call(quote!(backtrace_of(#value)));
        }
    }

    /// Passes the fields that the variant's own `Spec` has.
    fn declared_fields(&mut self, error: &Error) {
        let core = self.emitter.core;
        for (position, field) in self.variant.fields.iter().enumerate() {
            let Some(index) = error.fields.iter().position(|own| Some(own.span) == field.entry) else {
                continue;
            };
            let (index, value) =
                (number(index), self.bounded_value(position, quote!(#core::__private::Field)));
            if field.is_public() {
                self.call(quote!(field(#index, #value)));
            } else {
                self.statements.extend(quote!(#core::__private_field!(__parts, #index, #value);));
            }
        }
    }

    /// Passes what a variant without a `Spec` of its own adds to its base.
    fn additions(&mut self, additions: &Error) {
        let core = self.emitter.core;
        for (position, field) in self.variant.fields.iter().enumerate() {
            let Some(added) = additions.fields.iter().find(|own| Some(own.span) == field.entry) else {
                continue;
            };
            let (name, is_optional) = (&added.wire_name, added.ty.is_optional());
            let value = self.bounded_value(position, quote!(#core::__private::Field));
            self.call(quote!(member(#name, #is_optional, #value)));
            if let Some(header) = &added.header {
                self.call(quote!(member_header(#header, #value)));
            }
        }
        // A header without a value comes from a private field, which `context` has passed.
        for (name, value) in additions.headers.iter().filter(|(_, value)| !value.is_empty()) {
            self.call(quote!(header(#name, &#value)));
        }
        if let Some(app_code) = additions.app_code.as_ref().filter(|_| additions.has_own_app_code) {
            self.call(quote!(app_code(&#app_code)));
        }
        if let Some(retry) = additions.retry.map(variant) {
            self.call(quote!(retry(#core::Retry::#retry)));
        }
        if let Some(format) = additions.envelope.map(|index| self.emitter.format(index)) {
            self.call(quote!(envelope(#core::__private::format::envelope(#format))));
        }
    }

    /// Passes a field that is marked `issues`, `retry_after` or `header`.
    fn context(&mut self, position: usize) {
        let (core, field) = (self.emitter.core, &self.variant.fields[position]);
        if field.is_issues {
            let value = self.bounded_value(position, quote!(#core::ToIssues));
            self.call(quote!(issues(#value)));
        }
        if field.is_retry_after {
            let value = self.bounded_value(position, quote!(#core::__private::Wait));
            self.call(quote!(retry_after(#value)));
        }
        let Some((name, _)) = &field.header else { return };
        let is_optional = matches!(field.described_type(), FieldType::Optional(_));
        let present = wrapped(&field.ty, &["Option"]).filter(|_| is_optional).unwrap_or(&field.ty);
        let (item, value) = (list_item(present), self.value(position));
        self.bounds.require(item.unwrap_or(present), quote!(::core::fmt::Display));
        let call = match item {
            Some(_) => quote_spanned!(value.span()=> __parts.header_list(#name, #value.iter());),
            None => quote!(__parts.header(#name, #value);),
        };
        self.statements.extend(match is_optional {
            true => quote!(if let ::core::option::Option::Some(#value) = #value { #call }),
            false => call,
        });
    }

    fn message(&mut self, message: &FormatString) {
        let (core, mut arguments) = (self.emitter.core, Vec::new());
        for (index, &(position, ref usage)) in message.arguments.iter().enumerate() {
            let (name, value) = (ident(&format!("arg{index}")), self.value(position));
            if let Usage::Formatted(format_trait) = usage {
                let bound = ident(format_trait);
                self.bounds.require(&self.variant.fields[position].ty, quote!(::core::fmt::#bound));
            }
            let argument = match usage {
                Usage::Public => quote!(#core::__private::field_text(#value)),
                Usage::Formatted(_) | Usage::Count => quote_spanned!(value.span()=> *#value),
            };
            arguments.push(quote!(#name = #argument));
        }
        let text = LitStr::new(&message.text, located(message.span));
        self.call(quote!(message(::core::format_args!(#text, #(#arguments),*))));
    }

    /// Offers each named field to the declared error, and checks at compile time that they fit.
    fn sent_as(&mut self, target: &TokenStream) {
        let core = self.emitter.core;
        let spec = quote!(<#target as #core::DeclaredError>::__SPEC);
        self.call(quote!(sent_as(#spec)));
        let (mut offered, mut is_generic) = (Vec::new(), false);
        for (position, field) in self.variant.fields.iter().enumerate() {
            let (Some(name), ty) = (&field.sent_name, &field.ty) else { continue };
            let (value, described) = (self.value(position), field.described_type());
            self.call(quote!(offer(#name, #core::__probe!(#ty, as_field)(#value))));
            let (json_kind, is_optional) =
                (described.json_kind().map_or("", Word::word), described.is_optional());
            offered.push(quote!(#core::__private::OfferedField {
                name: #name, json_kind: #json_kind, is_optional: #is_optional, can_be_sent: #core::__probe!(#ty, IS_FIELD),
            }));
            let has_lifetime = ty.to_token_stream().to_string().replace("'static", "").contains('\'');
            is_generic |= self.bounds.is_generic(ty) || mentions(ty, "Self") || has_lifetime;
        }
        let panic = quote_spanned!(located(target.span())=> ::core::panic!("{}", __mismatch.text()));
        let check = quote! {
            if let ::core::option::Option::Some(__mismatch) = #core::__private::check_fields(#spec, &[#(#offered),*]) { #panic }
        };
        // Only a constant inside the function can name the generics, but `cargo check` evaluates only those outside.
        if is_generic {
            self.statements.extend(quote!(const { #check };));
        } else {
            self.checks.extend(quote!(const _: () = #check;));
        }
    }
}

/// Calls a function of the user with the error, and borrows the result.
fn result_of(function: &TokenStream) -> TokenStream {
    quote_spanned!(located(function.span())=> &#function(__this))
}
