//! Classifies a field's Rust type from its tokens.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use status_registry::field_type::{self, FieldType, MAX_DEPTH};
use syn::parse::ParseStream;
use syn::{GenericArgument, PathArguments, Type, TypePath};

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
            let TokenTree::Group(group) = token else { return depth > MAX_DEPTH };
            is_too_deep(group.stream(), depth + usize::from(group.delimiter() != Delimiter::None))
        })
}

pub fn classify(ty: &Type) -> FieldType {
    known(ty).unwrap_or_else(|| FieldType::Foreign {
        rust: ungrouped(ty).to_token_stream().to_string(),
        json: None,
    })
}

/// Recognises a built-in type by its bare name or by its path in the standard library.
fn known(ty: &Type) -> Option<FieldType> {
    let Type::Path(TypePath { qself: None, path, .. }) = ungrouped(ty) else { return None };
    let (first, last) = (path.segments.first()?, path.segments.last()?);
    if path.segments.len() > 1 && !["std", "core", "alloc"].iter().any(|library| first.ident == library) {
        return None;
    }
    let PathArguments::AngleBracketed(_) = last.arguments else {
        return FieldType::scalar(&last.ident.to_string());
    };
    let inner = Box::new(classify(wrapped(ty, &["Option", "Vec"])?));
    Some(if last.ident == "Vec" { FieldType::List(inner) } else { FieldType::Optional(inner) })
}

/// Removes the invisible group that a `macro_rules!` puts around a `$ty`.
pub fn ungrouped(ty: &Type) -> &Type {
    if let Type::Group(group) = ty { ungrouped(&group.elem) } else { ty }
}

/// Returns the `T` of `Wrapper<T>`, if the wrapper has one of these names.
pub fn wrapped<'a>(ty: &'a Type, wrappers: &[&str]) -> Option<&'a Type> {
    let Type::Path(path) = ungrouped(ty) else { return None };
    let last = path.path.segments.last().filter(|last| wrappers.iter().any(|name| last.ident == name))?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    if let GenericArgument::Type(inner) = arguments.args.first()? { Some(inner) } else { None }
}
