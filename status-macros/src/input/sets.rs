//! Parses the input of `define_error_set!`.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use status_registry::tree::{Entry, Node, Value};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Path, Token};

use super::attributes::{attributes, condition_entry};
use super::{Tokens, Written, entry, is_punct, root, settings, split, visibility};

const HELP: &str = "write `pub GetUserError = UserNotFound | Forbidden;`";

pub fn sets(input: TokenStream, written: &mut Written) -> Node {
    let (settings, rest) = settings::leading(input, &["envelope", "registry"], written);
    let sets = written.each(split(rest, |token| is_punct(token, ';')), HELP, set);
    root(vec![("registry", settings), ("sets", Value::Table(sets))])
}

fn set(input: ParseStream<'_>, written: &mut Written) -> syn::Result<Entry> {
    let (mut entries, tokens) = attributes(input, &["description"], written)?;
    entries.extend(condition_entry(&tokens, written));
    // A set without a visibility is private, like any Rust item. An error is public by default.
    let visibility = Some(visibility(input)?.unwrap_or_default());
    let name: Ident = input.parse()?;
    input.parse::<Token![=]>()?;
    input.parse::<Option<Token![|]>>()?;
    let mut members = vec![member(input, written)?];
    while input.parse::<Option<Token![|]>>()?.is_some() {
        members.push(member(input, written)?);
    }
    let (span, key) = (name.span(), name.unraw().to_string());
    entries.push(entry("members", written.node(span, Value::List(members))));
    let key_span = written.named(span, String::new(), Tokens { name: Some(name), visibility, ..tokens }).span;
    Ok(Entry { key, key_span, node: written.node(span, Value::Table(entries)) })
}

fn member(input: ParseStream<'_>, written: &mut Written) -> syn::Result<Node> {
    let start = input.span();
    let (others, tokens) = attributes(input, &[], written)?;
    if !others.is_empty() || tokens.attributes.to_string() != tokens.conditions.to_string() {
        written.refuse(
            start,
            "a member can have no attribute but `cfg`",
            "put it on the set or on the error",
        );
    }
    let condition = condition_entry(&tokens, written);
    let missing = input.error("expected the name of an error");
    let path = input.call(Path::parse_mod_style).map_err(|_| missing.clone())?;
    let names: Vec<String> = path.segments.iter().map(|segment| segment.ident.unraw().to_string()).collect();
    let is_item = |name: &Ident| {
        let name = name.to_string();
        !status_registry::case::is_path_keyword(&name) && name != "$crate"
    };
    let name = path.segments.last().map(|segment| segment.ident.clone()).filter(is_item).ok_or(missing)?;
    let span = name.span();
    let name = written.named(
        span,
        names.join("::"),
        Tokens { name: Some(name), ty: Some(path.into_token_stream()), ..Tokens::default() },
    );
    Ok(written.node(span, Value::Table([entry("name", name)].into_iter().chain(condition).collect())))
}
