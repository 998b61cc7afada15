//! Parses the input of `define_error_set!`.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use status_registry::tree::{Entry, Node, Value};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Path, Token};

use super::attributes::{attributes, condition_entry};
use super::{InputSyntax, Tokens, is_punct, root, settings, split, visibility};

const HELP: &str = "write `pub GetUserError = UserNotFound | Forbidden;`";

pub fn sets(input: TokenStream, syntax: &mut InputSyntax) -> Node {
    let (settings, rest) = settings::leading(input, &["envelope", "registry"], syntax);
    let sets = syntax.each(split(rest, |token| is_punct(token, ';')), HELP, set);
    root(vec![("registry", settings), ("sets", Value::Table(sets))])
}

fn set(input: ParseStream<'_>, syntax: &mut InputSyntax) -> syn::Result<Entry> {
    let (mut entries, tokens) = attributes(input, &["description"], syntax)?;
    entries.extend(condition_entry(&tokens, syntax));
    // A set without a visibility is private, like any Rust item. An error is public by default.
    let visibility = Some(visibility(input)?.unwrap_or_default());
    let name: Ident = input.parse()?;
    input.parse::<Token![=]>()?;
    input.parse::<Option<Token![|]>>()?;
    let mut members = vec![member(input, syntax)?];
    while input.parse::<Option<Token![|]>>()?.is_some() {
        members.push(member(input, syntax)?);
    }
    let (span, key) = (name.span(), name.unraw().to_string());
    entries.push(syntax.entry("members", span, Value::List(members)));
    let key_span = syntax.named(span, String::new(), Tokens { name: Some(name), visibility, ..tokens }).span;
    Ok(Entry { key, key_span, node: syntax.node(span, Value::Table(entries)) })
}

fn member(input: ParseStream<'_>, syntax: &mut InputSyntax) -> syn::Result<Node> {
    let start = input.span();
    let (others, tokens) = attributes(input, &[], syntax)?;
    if !others.is_empty() || tokens.attributes.to_string() != tokens.conditions.to_string() {
        let help = "put it on the set or on the error";
        syntax.refuse(start, "a member can have no attribute but `cfg`", help);
    }
    let condition = condition_entry(&tokens, syntax);
    let missing = input.error("expected the name of an error");
    let path = input.call(Path::parse_mod_style).map_err(|_| missing.clone())?;
    let names: Vec<String> = path.segments.iter().map(|segment| segment.ident.unraw().to_string()).collect();
    let is_item = |name: &Ident| {
        let name = name.to_string();
        !status_registry::case::is_path_keyword(&name) && name != "$crate"
    };
    let name = path.segments.last().map(|segment| segment.ident.clone()).filter(is_item).ok_or(missing)?;
    let span = name.span();
    let tokens = Tokens { name: Some(name), ty: Some(path.into_token_stream()), ..Tokens::default() };
    let name = syntax.named(span, names.join("::"), tokens);
    Ok(syntax.node(span, Value::Table([Entry::new("name", name)].into_iter().chain(condition).collect())))
}
