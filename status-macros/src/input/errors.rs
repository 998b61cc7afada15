//! Parses the input of `define_custom_errors!`.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use status_registry::tree::{Entry, Node, Value};
use status_registry::{ERROR_KEYS, FIELD_KEYS, STATUS_FACT_KEYS};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Lit, Token, token};

use super::attributes::{DERIVE_HELP, attributes, condition_entry};
use super::{InputSyntax, Tokens, is_punct, root, settings, split, types, values, visibility};

const ERROR_HELP: &str =
    "write `404 => UserNotFound` or `404 => UserNotFound { id: u64 }`, with a comma after each";
const SETTINGS: &[&str] = &["type_base", "common_fields", "envelope", "registry", "domain", "format"];
const FIELD_HELP: &str = "write `name: Type`, with a comma after each field";

pub fn errors(input: TokenStream, syntax: &mut InputSyntax) -> Node {
    let (settings, rest) = settings::leading(input, SETTINGS, syntax);
    let keys = [&ERROR_KEYS.concat()[..], STATUS_FACT_KEYS].concat();
    let entries = split(rest, |token| is_punct(token, ','));
    let errors = syntax.each(entries, ERROR_HELP, |input, syntax| error(input, &keys, syntax));
    root(vec![("registry", settings), ("error", Value::List(errors))])
}

fn error(input: ParseStream<'_>, keys: &[&str], syntax: &mut InputSyntax) -> syn::Result<Node> {
    let (attributes, tokens) = attributes(input, keys, syntax)?;
    let condition = condition_entry(&tokens, syntax);
    let before_code = visibility(input)?;
    let code_span = input.span();
    let missing = input.error("expected a status code, such as `404`");
    let code = input.parse::<Lit>().ok().filter(|code| matches!(code, Lit::Int(_))).ok_or(missing)?;
    input.parse::<Token![=>]>()?;
    let visibility = visibility(input)?.or(before_code);
    let name: Ident = input.parse()?;
    let (span, text) = (name.span(), name.unraw().to_string());
    let mut entries = vec![
        syntax.entry("status", code_span, values::literal(&code)),
        Entry::new("name", syntax.named(span, text, Tokens { name: Some(name), visibility, ..tokens })),
    ];
    if input.peek(token::Paren) {
        let tuple = input.parse::<TokenTree>()?;
        syntax.refuse(tuple.span(), "a declared error has named fields, not a tuple", DERIVE_HELP);
    }
    if let Some(TokenTree::Group(group)) = input.peek(token::Brace).then(|| input.parse()).transpose()? {
        entries.push(Entry::new("fields", fields(&group, syntax)));
    }
    entries.extend(attributes);
    entries.extend(condition);
    Ok(syntax.node(span, Value::Table(entries)))
}

fn fields(group: &Group, syntax: &mut InputSyntax) -> Node {
    let mut depth = 0_usize;
    let fields = split(group.stream(), |token| {
        if is_punct(token, '<') {
            depth += 1;
        } else if is_punct(token, '>') {
            depth = depth.saturating_sub(1);
        }
        depth == 0 && is_punct(token, ',')
    });
    let fields = syntax.each(fields, FIELD_HELP, field);
    syntax.node(group.span(), Value::Table(fields))
}

fn field(input: ParseStream<'_>, syntax: &mut InputSyntax) -> syn::Result<Entry> {
    let (mut entries, tokens) = attributes(input, FIELD_KEYS, syntax)?;
    if let Some(condition) = tokens.conditions.clone().into_iter().nth(1) {
        let message = "a field cannot have `cfg`: put it on the whole error";
        return Err(syn::Error::new(condition.span(), message));
    }
    let visibility = visibility(input)?;
    let name = input.call(Ident::parse_any)?;
    input.parse::<Token![:]>()?;
    let type_span = input.span();
    let (ty, type_tokens) = types::field_type(input)?;
    entries.insert(0, syntax.entry("type", type_span, Value::Type(ty)));
    let (span, key) = (name.span(), name.unraw().to_string());
    let tokens = Tokens { name: Some(name), visibility, ty: Some(type_tokens), ..tokens };
    let key_span = syntax.named(span, String::new(), tokens).span;
    Ok(Entry { key, key_span, node: syntax.node(span, Value::Table(entries)) })
}
