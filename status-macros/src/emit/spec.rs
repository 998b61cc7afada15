//! Emits the `Spec` of an error, which holds everything that is known at compile time, already rendered where possible.

use proc_macro2::TokenStream;
use quote::quote;
use status_registry::model::{Error, ErrorField, NameCase, Word};
use status_registry::{bodies, json};

use super::{Emitter, ident, number, option, variant};

impl Emitter<'_> {
    /// Emits the arguments of `Spec::new`, and a setter call for each value that differs from its default.
    pub(super) fn spec(&self, error: &Error) -> TokenStream {
        let core = self.core;
        let Error { name, title, .. } = error;
        let (body, head_length) = bodies::bare_body(error);
        let head_length = number(head_length);
        let cased = NameCase::apply_all(name);
        let (code, problem_type) = (number(error.code), error.problem_type.as_deref().unwrap_or_default());
        let mut members = quote!((#code, #name, [#(#cased),*], #title, #problem_type, #body, #head_length));
        let mut add = |key: &str, value: TokenStream| {
            let key = ident(key);
            members.extend(quote!(.#key(#value)));
        };
        let enveloped_body = bodies::bare_in_envelope(error, self.registry);
        #[cfg(feature = "openapi")]
        let description = Some(status_registry::schema::description(error, self.registry));
        #[cfg(not(feature = "openapi"))]
        let description = None::<String>;
        let texts = [
            ("phrase", error.phrase.as_deref()),
            ("app_code", error.app_code.as_deref()),
            ("enveloped_body", enveloped_body.as_deref().filter(|_| !error.has_holes())),
            ("grpc", error.grpc.map(Word::word)),
            ("domain", self.registry.domain()),
            ("description", description.as_deref()),
        ];
        for (key, text) in texts {
            text.inspect(|text| add(key, quote!(#text)));
        }
        if let Some(body) = enveloped_body.filter(|_| error.has_holes()) {
            add("prepared_body", self.body_parts(&body));
        }
        if let Some(index) = error.envelope {
            add("envelope", option(Some(self.format(index))));
        }
        let flags = [
            ("stands_for_status", error.stands_for_status),
            ("hidden", !error.expose),
            ("message_is_private", error.message_is_private()),
        ];
        for (key, _) in flags.into_iter().filter(|&(_, is_set)| is_set) {
            add(key, quote!(true));
        }
        if let Some(retry) = error.retry.map(variant) {
            add("retry", option(Some(quote!(#core::Retry::#retry))));
        }
        if let Some(message) = &error.message {
            let pieces = message.pieces.iter().map(|piece| {
                let (text, json) = (&piece.text, json::escape(&piece.text));
                let field = option(piece.field.map(number));
                quote!(#core::__private::Piece { text: #text, json: #json, field: #field })
            });
            add("message", quote!(&[#(#pieces),*]));
        }
        if !error.fields.is_empty() {
            let fields = error.fields.iter().map(|field| self.field_spec(field));
            add("fields", quote!(&[#(#fields),*]));
        }
        // A header without a value is set by a field of a derived variant.
        let headers = error.headers.iter().filter(|(_, value)| !value.is_empty());
        let headers: Vec<_> = headers.map(|(name, value)| quote!((#name, #value))).collect();
        let constants: Vec<_> = error.constants.iter().map(|(name, json)| quote!((#name, #json))).collect();
        for (key, pairs) in [("headers", headers), ("constants", constants)] {
            if !pairs.is_empty() {
                add(key, quote!(&[#(#pairs),*]));
            }
        }
        members
    }

    /// Splits a body at its holes.
    fn body_parts(&self, body: &str) -> TokenStream {
        let core = self.core;
        let mut parts = Vec::new();
        let mut pieces = body.split(bodies::HOLE);
        parts.extend(pieces.next().map(|json| quote!(Json(#json))));
        for (mark, json) in pieces.map(|piece| piece.split_at(1)) {
            let field = number(mark.as_bytes()[0].saturating_sub(b'0'));
            parts.push(if mark.starts_with(bodies::MESSAGE_MARK) {
                quote!(Message)
            } else {
                quote!(Field(#field))
            });
            parts.push(quote!(Json(#json)));
        }
        quote!(&[#(#core::__private::BodyPart::#parts),*])
    }

    fn field_spec(&self, field: &ErrorField) -> TokenStream {
        let core = self.core;
        let ErrorField { wire_name, private, .. } = field;
        let (prefix, optional) = (json::key(wire_name), field.ty.is_optional());
        let header = field.header.as_deref().unwrap_or_default();
        let (rust_name, json_kind) = (&field.rust_name, field.ty.json_kind().map_or("", Word::word));
        quote!(#core::__private::FieldSpec { name: #wire_name, prefix: #prefix, optional: #optional, private: #private, header: #header, rust_name: #rust_name, json_kind: #json_kind })
    }
}
