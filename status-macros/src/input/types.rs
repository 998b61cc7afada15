//! Classifies a field's Rust type from its tokens.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use status_registry::field_type::{self, FieldType, MAX_DEPTH};
use syn::parse::ParseStream;
use syn::{GenericArgument, PathArguments, Type};

use super::is_punct;

pub fn field_type(input: ParseStream<'_>) -> syn::Result<(FieldType, TokenStream)> {
    if is_too_deep(input.fork().parse()?, 0) {
        return Err(input.error(field_type::too_deep().0));
    }
    if input.is_empty() {
        return Err(input.error("expected a type"));
    }
    let ty: Type = input.parse()?;
    Ok((classify(&ty), ty.into_token_stream()))
}

/// Returns whether a type is nested too deeply. This runs before syn's recursive parser, which could overflow the
/// stack.
fn is_too_deep(tokens: TokenStream, mut depth: usize) -> bool {
    depth > MAX_DEPTH
        || tokens.into_iter().any(|token| {
            if is_punct(&token, '<') || is_punct(&token, '&') || is_punct(&token, '*') {
                depth += 1;
            } else if is_punct(&token, '>') {
                depth = depth.saturating_sub(1);
            }
            match token {
                TokenTree::Group(group) if group.delimiter() == proc_macro2::Delimiter::None => {
                    is_too_deep(group.stream(), depth)
                }
                TokenTree::Group(group) => is_too_deep(group.stream(), depth + 1),
                _ => depth > MAX_DEPTH,
            }
        })
}

pub fn classify(ty: &Type) -> FieldType {
    let known = match ty {
        Type::Group(group) => return classify(&group.elem),
        Type::Path(path) if path.qself.is_none() => known(&path.path),
        _ => None,
    };
    known.unwrap_or_else(|| FieldType::Foreign { rust: ty.to_token_stream().to_string(), json: None })
}

/// Recognises a built-in type by its bare name or by its path in the standard library.
fn known(path: &syn::Path) -> Option<FieldType> {
    let (first, last) = (path.segments.first()?, path.segments.last()?);
    if path.segments.len() > 1 && !["std", "core", "alloc"].iter().any(|library| first.ident == library) {
        return None;
    }
    let name = last.ident.to_string();
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return FieldType::scalar(&name) };
    match (name.as_str(), arguments.args.first()?) {
        ("Option", GenericArgument::Type(inner)) => Some(FieldType::Optional(Box::new(classify(inner)))),
        ("Vec", GenericArgument::Type(inner)) => Some(FieldType::List(Box::new(classify(inner)))),
        _ => None,
    }
}

/// Returns the `T` of a type that was written as `Option<T>`.
pub fn option_argument(written: TokenStream) -> Option<TokenStream> {
    let mut ty = syn::parse2::<Type>(written).ok()?;
    while let Type::Group(group) = ty {
        ty = *group.elem;
    }
    let Type::Path(path) = ty else { return None };
    let PathArguments::AngleBracketed(arguments) = &path.path.segments.last()?.arguments else { return None };
    Some(arguments.args.first()?.to_token_stream())
}
