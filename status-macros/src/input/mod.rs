//! Parses macro input into the same tree as a registry file, so that both use one reader and one checker.

mod attributes;
pub mod derive;
mod errors;
mod sets;
mod settings;
mod types;
mod values;

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use status_registry::diagnostic::{self, Diagnostic};
use status_registry::tree::{Entry, Node, Value};
use syn::parse::{ParseStream, Parser};
use syn::{LitStr, Token};

use crate::emit::compile_error;
pub use errors::errors;
pub use sets::sets;
pub use types::{ungrouped, wrapped};

/// The parts of macro input that the tree cannot hold: spans, tokens and syntax errors.
#[derive(Default)]
pub struct InputSyntax {
    spans: Vec<Span>,
    tokens: HashMap<usize, Tokens>,
    errors: Vec<(Span, String)>,
    /// The path of a file whose settings and envelopes apply.
    pub registry_file: Option<(String, Span)>,
}

/// The tokens that the user wrote for an error, a field, a set or a member of a set.
#[derive(Default)]
pub struct Tokens {
    pub name: Option<Ident>,
    pub visibility: Option<TokenStream>,
    /// The attributes that are passed through to the generated item.
    pub attributes: TokenStream,
    /// The `cfg` attributes in `attributes`. The impls need them too.
    pub conditions: TokenStream,
    /// A field's type, or a member's path.
    pub ty: Option<TokenStream>,
}

impl InputSyntax {
    /// Stores a token's span, and returns the span that stands for it in the tree.
    fn place(&mut self, span: Span) -> diagnostic::Span {
        self.spans.push(span);
        // Zero is the default span, which stands for the whole call.
        diagnostic::Span { start: self.spans.len(), end: self.spans.len() }
    }

    fn node(&mut self, span: Span, value: Value) -> Node {
        Node { span: self.place(span), value }
    }

    /// Creates an entry whose key and value both point at `span`.
    fn entry(&mut self, key: &str, span: Span, value: Value) -> Entry {
        Entry::new(key, self.node(span, value))
    }

    /// Joins the lines of a doc comment into the entry `description`. Returns `None` if there are no lines.
    fn description(&mut self, doc_lines: &[LitStr]) -> Option<Entry> {
        let text = doc_lines.iter().map(LitStr::value).collect::<Vec<_>>().join("\n");
        Some(self.entry("description", doc_lines.first()?.span(), Value::Text(text)))
    }

    /// Creates the node of a name. [`Self::tokens`] finds `tokens` again by the node's span.
    fn named(&mut self, span: Span, text: String, tokens: Tokens) -> Node {
        let node = self.node(span, Value::Text(text));
        self.tokens.insert(node.span.start, tokens);
        node
    }

    /// Converts a span of the tree back into the token's span.
    pub fn span(&self, span: diagnostic::Span) -> Span {
        let stored = span.start.checked_sub(1).and_then(|index| self.spans.get(index));
        stored.copied().unwrap_or_else(Span::call_site)
    }

    pub fn tokens(&self, span: diagnostic::Span) -> Option<&Tokens> {
        self.tokens.get(&span.start)
    }

    fn report(&mut self, error: &syn::Error, help: &str) {
        self.refuse(error.span(), &error.to_string(), help);
    }

    /// Records a compile error.
    fn refuse(&mut self, span: Span, message: &str, help: &str) {
        self.errors.push((span, format!("{message}\nhelp: {help}")));
    }

    /// Records a compile error at a span of the tree.
    fn refuse_at(&mut self, span: diagnostic::Span, message: &str, help: &str) {
        self.refuse(self.span(span), message, help);
    }

    pub fn compile_errors(&self, diagnostics: &[Diagnostic]) -> impl Iterator<Item = TokenStream> {
        let mut errors = self.errors.clone();
        for Diagnostic { span, message, help, other } in diagnostics {
            errors.push((self.span(*span), format!("{message}\nhelp: {help}")));
            errors.extend(other.map(|(span, label)| (self.span(span), format!("{message}: {label}"))));
        }
        errors.into_iter().map(|(span, message)| compile_error(span, &message))
    }

    /// Parses each item separately, so that a half-typed item does not affect the other items.
    fn each<T>(
        &mut self,
        items: Vec<Vec<TokenTree>>,
        help: &str,
        parse: impl Fn(ParseStream<'_>, &mut InputSyntax) -> syn::Result<T>,
    ) -> Vec<T> {
        let mut parsed = Vec::new();
        for item in items {
            let Some(last) = item.last().map(TokenTree::span) else { continue };
            let parser = |input: ParseStream<'_>| {
                let result = parse(input, self);
                let unexpected = (!input.is_empty()).then(|| input.error("unexpected token"));
                let at_end = input.is_empty();
                input.parse::<TokenStream>()?;
                Ok((result, unexpected, at_end))
            };
            match parser.parse2(item.into_iter().collect()) {
                Ok((Ok(value), unexpected, _)) => {
                    parsed.push(value);
                    if let Some(error) = unexpected {
                        self.report(&error, help);
                    }
                }
                // With no token left to point at, syn would point at the whole call.
                Ok((Err(error), _, true)) if is_end_of_input(&error.to_string()) => {
                    self.report(&syn::Error::new(last, error), help);
                }
                Ok((Err(error), ..)) | Err(error) => self.report(&error, help),
            }
        }
        parsed
    }
}

fn is_end_of_input(message: &str) -> bool {
    message.starts_with("unexpected end") || message.starts_with("expected `")
}

fn root(entries: Vec<(&str, Value)>) -> Node {
    let node = |value| Node { span: diagnostic::Span::default(), value };
    node(Value::Table(entries.into_iter().map(|(key, value)| Entry::new(key, node(value))).collect()))
}

fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

fn split(
    tokens: impl IntoIterator<Item = TokenTree>,
    mut is_separator: impl FnMut(&TokenTree) -> bool,
) -> Vec<Vec<TokenTree>> {
    let mut items = vec![Vec::new()];
    for token in tokens {
        match items.last_mut() {
            Some(item) if !is_separator(&token) => item.push(token),
            _ => items.push(Vec::new()),
        }
    }
    items
}

fn visibility(input: ParseStream<'_>) -> syn::Result<Option<TokenStream>> {
    let visibility = input.parse::<syn::Visibility>()?.into_token_stream();
    Ok((!visibility.is_empty()).then_some(visibility))
}

/// Splits the input into the path of status-core and the rest. status-core's wrapper macros pass `@ $crate` first.
pub fn core_path(input: TokenStream) -> (TokenStream, TokenStream) {
    let mut tokens = input.clone().into_iter();
    match (tokens.next(), tokens.next()) {
        (Some(marker), Some(core)) if is_punct(&marker, '@') => (core.into(), tokens.collect()),
        _ => (quote!(::status_core), input),
    }
}

/// The argument of `status_registry!`: the path of a file, or a tree with only `include`.
pub enum Request {
    File(LitStr),
    Tree(Node),
}

pub fn request(input: TokenStream, syntax: &mut InputSyntax) -> Option<Request> {
    const HELP: &str = "write `status_registry!()`, `status_registry!(\"errors.toml\")` or `status_registry!(include = [\"nginx\"])`";
    let including =
        |node| Request::Tree(root(vec![("registry", Value::Table(vec![Entry::new("include", node)]))]));
    if input.is_empty() {
        return Some(including(syntax.node(Span::call_site(), Value::Text("standard".to_owned()))));
    }
    let parse = |input: ParseStream<'_>, syntax: &mut InputSyntax| {
        let request = if input.peek(LitStr) {
            Request::File(input.parse()?)
        } else {
            let unexpected = input.error("expected a path or `include`");
            input.parse::<Ident>().ok().filter(|key| key == "include").ok_or(unexpected)?;
            input.parse::<Token![=]>()?;
            including(values::value(input, syntax, 0)?)
        };
        input.parse::<Option<Token![,]>>()?;
        Ok(request)
    };
    syntax.each(vec![input.into_iter().collect()], HELP, parse).pop()
}
