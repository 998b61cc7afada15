//! Expands `code!(Code2xx, 299)`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{LitInt, Path, Token};

use crate::emit::{compile_error, range_of};

const USAGE: &str = "write a code type and a number, as in `code!(Code2xx, 299)`";

pub fn expand(input: TokenStream) -> TokenStream {
    let (ty, number) = match arguments.parse2(input) {
        Ok(arguments) => arguments,
        Err(error) => return as_expression(error.span(), &format!("{error}\nhelp: {USAGE}")),
    };
    // A literal is checked here, so that the error points at its token. Const evaluation checks any other
    // expression.
    let name = ty.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default();
    if let (Ok(literal), Some(range)) = (syn::parse2::<LitInt>(number.clone()), range_of(&name)) {
        if !literal.base10_parse().is_ok_and(|number| range.contains(&number)) {
            let message =
                format!("{literal} is not a `{name}`, which holds {} to {}", range.start(), range.end());
            return as_expression(literal.span(), &message);
        }
    }
    let message = format!("the number is outside the range of `{}`", ty.to_token_stream());
    let checked = quote_spanned!(number.span()=> <#ty>::new(#number).expect(#message));
    quote!({
        const __CHECKED_CODE: #ty = #checked;
        __CHECKED_CODE
    })
}

fn as_expression(span: proc_macro2::Span, message: &str) -> TokenStream {
    let error = compile_error(span, message);
    quote!({ #error })
}

fn arguments(input: ParseStream<'_>) -> syn::Result<(Path, TokenStream)> {
    let ty = input.call(Path::parse_mod_style)?;
    input.parse::<Token![,]>()?;
    let mut number = TokenStream::new();
    while !input.is_empty() && !input.peek(Token![,]) {
        input.parse::<proc_macro2::TokenTree>()?.to_tokens(&mut number);
    }
    if number.is_empty() {
        return Err(input.error("expected a number"));
    }
    input.parse::<Option<Token![,]>>()?;
    Ok((ty, number))
}
