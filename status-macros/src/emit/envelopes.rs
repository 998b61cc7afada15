//! Emits envelopes as constants.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use status_registry::model::{Constants, Envelope, ObjectMember, Shape, Slot};
use status_registry::{case, envelope_json};

use super::{Emitter, ident, number, option, variant};

impl Emitter<'_> {
    /// Returns the name of a constant that [`Self::formats`] declares.
    pub(super) fn format(&self, index: usize) -> TokenStream {
        ident(&format!("__FORMAT_{index}")).into_token_stream()
    }

    /// Emits the registry's default envelope, as an `Option<Envelope>`.
    pub(super) fn default_envelope(&self) -> TokenStream {
        let core = self.core;
        let format = self.registry.envelope.map(|index| self.format(index));
        option(format.map(|format| quote!(#core::__private::format::envelope(#format))))
    }

    /// Emits a private constant for each envelope that is in use.
    pub(super) fn formats(&self) -> TokenStream {
        let (core, registry, mut constants) = (self.core, self.registry, TokenStream::new());
        for (index, envelope) in registry.envelopes.iter().enumerate() {
            if registry.envelope == Some(index)
                || registry.errors.iter().any(|error| error.envelope == Some(index))
            {
                let (name, value) = (self.format(index), self.format_value(envelope));
                constants.extend(
                    quote!(#[allow(dead_code)] const #name: &#core::__private::format::Format = #value;),
                );
            }
        }
        constants
    }

    pub(super) fn envelope_constant(&self, name: &str, docs: &str, envelope: &Envelope) -> TokenStream {
        let (core, name, value) = (self.core, ident(name), self.format_value(envelope));
        quote! {
            #[doc = #docs]
            #[allow(dead_code)]
            pub const #name: #core::Envelope = #core::__private::format::envelope(const { #value });
        }
    }

    /// Emits a public constant for each envelope, named after the envelope.
    pub fn presets(&self) -> TokenStream {
        let preset = |envelope: &Envelope| {
            self.envelope_constant(&case::screaming(&envelope.name), &self.docs.envelope(envelope), envelope)
        };
        let (core, presets) = (self.core, self.registry.envelopes.iter().map(preset));
        let names = self.registry.envelopes.iter().map(|envelope| ident(&case::screaming(&envelope.name)));
        quote!(#(#presets)* #[allow(dead_code)] pub(crate) const ALL: &[#core::Envelope] = &[#(#names),*];)
    }

    fn format_value(&self, envelope: &Envelope) -> TokenStream {
        let (core, domain) = (self.core, self.registry.domain());
        let (name, content_type) = (text(&envelope.name), text(&envelope.content_type));
        let source = text(&envelope_json::text(envelope, domain));
        let domain = text(domain.unwrap_or_default());
        let syntax = variant(envelope.syntax);
        let app_codes = option(envelope.app_codes.map(variant).map(|case| quote!(f::NameCase::#case)));
        let (body, issue) = (shape(&envelope.body), shape(&envelope.issue));
        let body_with_issues = option(envelope.body_with_issues.as_ref().map(shape));
        let headers = pairs(envelope.headers.iter().map(|(name, value)| (text(name), shape(value))));
        let by_status = list(envelope.by_status.iter().map(|rule| {
            let (status, constants) = (number(rule.status), constants(&rule.constants));
            let [app_code, message] =
                [&rule.app_code, &rule.message].map(|value| option(value.as_deref().map(text)));
            quote!(f::Rule { status: #status, app_code: #app_code, message: #message, constants: #constants })
        }));
        let constants = constants(&envelope.constants);
        quote!({
            use #core::__private::format as f;
            &f::Format {
                name: #name, source: #source, content_type: #content_type, syntax: f::Syntax::#syntax,
                app_codes: #app_codes, domain: #domain, constants: #constants, body: #body,
                body_with_issues: #body_with_issues, issue: #issue, headers: #headers, by_status: #by_status,
            }
        })
    }
}

fn text(text: &str) -> TokenStream {
    quote!(f::Borrowed(#text))
}

fn list(items: impl Iterator<Item = TokenStream>) -> TokenStream {
    quote!(f::Borrowed(&[#(#items),*]))
}

fn pairs(items: impl Iterator<Item = (TokenStream, TokenStream)>) -> TokenStream {
    list(items.map(|(first, second)| quote!((#first, #second))))
}

fn constants(constants: &Constants) -> TokenStream {
    pairs(constants.iter().map(|(name, json)| (text(name), text(json))))
}

fn slot(slot: &Slot) -> TokenStream {
    let kind = variant(slot);
    let name = slot.name().map(text).map(|name| quote!((#name)));
    quote!(f::Slot::#kind #name)
}

fn shape(shape: &Shape) -> TokenStream {
    let (kind, inside) = match shape {
        Shape::Literal(json) => ("Literal", text(json)),
        Shape::Slot(own, cast, absent) => {
            let (own, cast, absent) = (slot(own), variant(cast), variant(absent));
            ("Slot", quote!(#own, f::Cast::#cast, f::Absent::#absent))
        }
        Shape::Text(parts) => (
            "Text",
            pairs(parts.iter().map(|(literal, own)| (text(literal), option(own.as_ref().map(slot))))),
        ),
        Shape::Object(members) => ("Object", list(members.iter().map(member))),
        Shape::List(items) => ("List", list(items.iter().map(self::shape))),
    };
    let kind = ident(kind);
    quote!(f::Shape::#kind(#inside))
}

fn member(member: &ObjectMember) -> TokenStream {
    let (key, prefix, value) = (text(&member.key), text(&member.prefix), shape(&member.shape));
    quote!(f::ObjectMember { key: #key, prefix: #prefix, shape: #value })
}
