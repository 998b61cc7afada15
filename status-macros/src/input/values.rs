//! Parses attribute values, which use TOML's syntax: `"text"`, `7`, `true`, `[a, b]`, `{ key = value }`.

use proc_macro2::{Ident, Span};
use status_registry::tree::{Entry, Node, Value};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Lit, LitStr, Token, braced, bracketed, parenthesized, token};

use super::InputSyntax;

/// Limits the recursion. No key needs a value that is nested this deeply.
const MAX_DEPTH: usize = 8;

pub fn value(input: ParseStream<'_>, syntax: &mut InputSyntax, depth: usize) -> syn::Result<Node> {
    if depth > MAX_DEPTH {
        return Err(input.error("this value is nested too deep"));
    }
    let span = input.span();
    let inside;
    let value = if input.peek(token::Bracket) {
        bracketed!(inside in input);
        list(&inside, syntax, depth)?
    } else if input.peek(token::Brace) {
        braced!(inside in input);
        table(&inside, syntax, depth)?
    } else if input.peek(Lit) {
        literal(&input.parse()?)
    } else if input.peek(syn::Ident) && input.peek2(Token![::]) {
        return Err(input.error("a macro cannot read a constant: write its value, such as `404`"));
    } else {
        return Err(input.error("expected a value: a string, a number, `true`, `false`, `[…]` or `{ … }`"));
    };
    Ok(syntax.node(span, value))
}

pub fn literal(literal: &Lit) -> Value {
    match literal {
        Lit::Str(text) => Value::Text(text.value()),
        Lit::Bool(flag) => Value::Bool(flag.value),
        Lit::Int(number) => {
            number.base10_parse().map_or(Value::Other("a number that is too large"), Value::Integer)
        }
        Lit::Float(number) => Value::fraction(number.base10_digits()),
        _ => Value::Other("this kind of literal"),
    }
}

/// Parses what follows a key: `= value`, `(a, b)`, `(key = value)`, or nothing, which means `true`.
pub fn after_key(input: ParseStream<'_>, key_span: Span, syntax: &mut InputSyntax) -> syn::Result<Node> {
    if input.is_empty() {
        return Ok(syntax.node(key_span, Value::Bool(true)));
    }
    if !input.peek(token::Paren) {
        input.parse::<Token![=]>()?;
        return value(input, syntax, 0);
    }
    let span = input.span();
    let inside;
    parenthesized!(inside in input);
    let is_table = inside.peek(Ident::peek_any) && !inside.peek(Lit) || inside.peek2(Token![=]);
    let value = if is_table { table(&inside, syntax, 0)? } else { list(&inside, syntax, 0)? };
    Ok(match value {
        Value::List(mut items) if items.len() == 1 => items.remove(0),
        value => syntax.node(span, value),
    })
}

fn list(input: ParseStream<'_>, syntax: &mut InputSyntax, depth: usize) -> syn::Result<Value> {
    separated(input, || value(input, syntax, depth + 1)).map(Value::List)
}

fn table(input: ParseStream<'_>, syntax: &mut InputSyntax, depth: usize) -> syn::Result<Value> {
    let entry = || {
        let key_span = syntax.place(input.span());
        let key = key(input)?;
        input.parse::<Token![=]>()?;
        Ok(Entry { key, key_span, node: value(input, syntax, depth + 1)? })
    };
    separated(input, entry).map(Value::Table)
}

/// Parses a key: a string, or words joined by hyphens, as in `WWW-Authenticate`.
fn key(input: ParseStream<'_>) -> syn::Result<String> {
    if input.peek(LitStr) {
        return Ok(input.parse::<LitStr>()?.value());
    }
    let mut key = input.call(Ident::parse_any)?.unraw().to_string();
    while input.parse::<Option<Token![-]>>()?.is_some() {
        key += &format!("-{}", input.call(Ident::parse_any)?);
    }
    Ok(key)
}

fn separated<T>(input: ParseStream<'_>, mut item: impl FnMut() -> syn::Result<T>) -> syn::Result<Vec<T>> {
    let mut items = Vec::new();
    while !input.is_empty() {
        items.push(item()?);
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(items)
}
