//! Sorts attributes into doc comments, registry keys, and attributes that are passed through to the item.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use status_registry::tree::{Entry, Value};
use status_registry::{CONDITION_KEY, suggest};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{LitStr, Token};

use super::{InputSyntax, Tokens, is_punct, split, values};

const HELP: &str = "write a key as in a registry file, such as `#[message = \"no user with id {id}\"]`";

pub const DERIVE_HELP: &str = "write `{ name: Type }` and give a cause with `with_source`, or keep a thiserror type \
    and add `#[derive(IntoHttpError)]`";

/// Parses outer attributes. Returns an entry for each attribute in `keys`, and the tokens of the other attributes.
pub fn attributes(
    input: ParseStream<'_>,
    keys: &[&str],
    syntax: &mut InputSyntax,
) -> syn::Result<(Vec<Entry>, Tokens)> {
    let (mut entries, mut tokens) = (Vec::new(), Tokens::default());
    let mut doc_lines: Vec<LitStr> = Vec::new();
    while input.peek(Token![#]) {
        let pound = input.parse::<Token![#]>()?;
        let group = brackets(input)?;
        let inside = flattened(group.stream());
        let name = match inside.first() {
            Some(TokenTree::Ident(name)) if !inside.get(1).is_some_and(|next| is_punct(next, ':')) => {
                name.unraw().to_string()
            }
            _ => String::new(),
        };
        let has_value = inside.get(1).is_some_and(|next| is_punct(next, '='));
        let text =
            || syn::parse2::<LitStr>(inside.iter().skip(2).cloned().collect()).ok().filter(|_| has_value);
        if let Some(line) = (name == "doc").then(text).flatten() {
            doc_lines.push(line);
        } else if name == "deprecated" && !(has_value && keys.contains(&"deprecated") && text().is_none()) {
            // This is one of the forms of Rust's own `#[deprecated]`.
            tokens.attributes.extend(quote!(#pound #group));
            if keys.contains(&"deprecated") {
                entries.push(syntax.entry("deprecated", group.span(), Value::Bool(true)));
            }
        } else if let ("derive", [_, TokenTree::Group(traits)]) = (name.as_str(), &inside[..]) {
            let traits = without_clone_and_debug(traits);
            tokens.attributes.extend(quote!(#pound [derive(#(#(#traits)*),*)]));
        } else if name == "from" && inside.len() == 1 && keys.contains(&"private") {
            syntax.refuse(group.span(), "a declared error has no `#[from]`", DERIVE_HELP);
        } else if keys.contains(&name.as_str())
            || is_misspelt_key(&name, has_value || inside.len() == 1, keys)
        {
            entries.extend(key_and_value(inside, keys, syntax));
        } else {
            tokens.attributes.extend(quote!(#pound #group));
            if name == "cfg" {
                tokens.conditions.extend(quote!(#pound #group));
            }
        }
    }
    entries.extend(syntax.description(&doc_lines));
    Ok((entries, tokens))
}

/// Returns an entry with the combined predicate of the item's `cfg` attributes, for the checker.
pub fn condition_entry(tokens: &Tokens, syntax: &mut InputSyntax) -> Option<Entry> {
    let predicate = |token: TokenTree| {
        let TokenTree::Group(attribute) = token else { return None };
        let TokenTree::Group(predicate) = flattened(attribute.stream()).pop()? else { return None };
        Some(predicate.stream().to_string().trim_end_matches([',', ' ']).to_owned())
    };
    let predicates: Vec<String> = tokens.conditions.clone().into_iter().filter_map(predicate).collect();
    let all = Value::Text(format!("all({})", predicates.join(", ")));
    (!predicates.is_empty()).then(|| syntax.entry(CONDITION_KEY, Span::call_site(), all))
}

/// Returns the derived traits without `Clone` and `Debug`. The macro implements both, and users derive them by
/// habit.
fn without_clone_and_debug(traits: &Group) -> Vec<Vec<TokenTree>> {
    let mut paths = split(traits.stream(), |token| is_punct(token, ','));
    paths.retain(|path| {
        path.last().is_some_and(|name| !matches!(name.to_string().as_str(), "Clone" | "Debug"))
    });
    paths
}

/// Returns whether an attribute looks like a typo of a key. For such a typo, rustc would only say "cannot find
/// attribute".
fn is_misspelt_key(name: &str, is_key_shaped: bool, keys: &[&str]) -> bool {
    is_key_shaped
        && !matches!(name, "" | "doc" | "must_use")
        && suggest::nearest(name, keys.iter().copied()).is_some()
}

fn brackets(input: ParseStream<'_>) -> syn::Result<Group> {
    let missing = input.error("expected `[`");
    match input.parse() {
        Ok(TokenTree::Group(group)) if group.delimiter() == Delimiter::Bracket => Ok(group),
        _ => Err(missing),
    }
}

/// Returns the tokens without the invisible group that `macro_rules!` puts around a `$meta`.
pub fn flattened(stream: TokenStream) -> Vec<TokenTree> {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    match &tokens[..] {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
            group.stream().into_iter().collect()
        }
        _ => tokens,
    }
}

/// Parses one attribute. The value of a key that is not in `keys` is skipped, so that the key is what gets reported.
pub fn key_and_value(tokens: Vec<TokenTree>, keys: &[&str], syntax: &mut InputSyntax) -> Option<Entry> {
    let parse = |input: ParseStream<'_>, syntax: &mut InputSyntax| {
        let key = input.call(Ident::parse_any)?;
        let key_span = syntax.place(key.span());
        if !keys.iter().any(|known| key.unraw() == known) {
            input.parse::<TokenStream>()?;
        }
        let node = values::after_key(input, key.span(), syntax)?;
        Ok(Entry { key: key.unraw().to_string(), key_span, node })
    };
    syntax.each(vec![tokens], HELP, parse).pop()
}
