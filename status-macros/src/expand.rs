//! Runs each macro: reads the input, checks it, emits the items and adds the diagnostics.

use std::path::{Path, PathBuf};

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use status_registry::model::Registry;
use status_registry::source::{MAX_FILE_BYTES, Source};
use status_registry::tree::Node;
use status_registry::{Checked, Dialect, builtin, check_source, check_tree, check_tree_under, json};

use crate::emit::Emitter;
use crate::input::{self, InputSyntax, Request};
use crate::{docs, emit};

pub fn registry(input: TokenStream) -> TokenStream {
    let (core, input) = input::core_path(input);
    let mut syntax = InputSyntax::default();
    match input::request(input, &mut syntax) {
        Some(Request::File(path)) => items(&core, open(&path.value(), path.span())),
        Some(Request::Tree(tree)) => {
            let checked = check_tree(&tree, Dialect::File);
            let items = Emitter::new(&core, &checked.registry, None).registry();
            syntax.compile_errors(&checked.diagnostics).chain([items]).collect()
        }
        None => syntax.compile_errors(&[]).collect(),
    }
}

pub fn errors(input: TokenStream) -> TokenStream {
    declarations(input, input::errors)
}

pub fn sets(input: TokenStream) -> TokenStream {
    declarations(input, input::sets)
}

fn declarations(input: TokenStream, read: fn(TokenStream, &mut InputSyntax) -> Node) -> TokenStream {
    let (core, input) = input::core_path(input);
    let mut syntax = InputSyntax::default();
    let tree = read(input, &mut syntax);
    let (settings, of_file) = settings(&syntax);
    let checked = check_tree_under(settings, &tree, Dialect::Macro);
    let items = Emitter::new(&core, &checked.registry, Some(&syntax)).declarations();
    syntax.compile_errors(&checked.diagnostics).chain([of_file, items]).collect()
}

pub fn derive(input: TokenStream) -> TokenStream {
    let input = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return emit::compile_error(error.span(), &error.to_string()),
    };
    let mut syntax = InputSyntax::default();
    let (derived, tree) = input::derive::read(input, &mut syntax);
    let (settings, of_file) = settings(&syntax);
    // The derive cannot add fields to a variant, so the common fields do not apply.
    let settings = Registry { common_fields: Vec::new(), ..settings };
    let mut checked = check_tree_under(settings, &tree, Dialect::Derive);
    derived.remove_stand_ins(&mut checked.registry);
    let items = Emitter::new(&derived.core, &checked.registry, Some(&syntax)).derived(&derived);
    syntax.compile_errors(&checked.diagnostics).chain([of_file, items]).collect()
}

/// Opens the file of `registry = "…"`, as [`open`] does. Without that setting, returns an empty registry.
fn settings(syntax: &InputSyntax) -> (Registry, TokenStream) {
    syntax.registry_file.as_ref().map(|(path, span)| open(path, *span)).unwrap_or_default()
}

/// Returns a file's registry, and tokens that report its diagnostics and rebuild the crate when the file changes.
fn open(written_path: &str, span: Span) -> (Registry, TokenStream) {
    let path = beside_manifest(written_path);
    let (registry, errors) = match Source::open(&path, written_path) {
        Ok(source) => checked(&source, span),
        Err(message) => {
            let help =
                if path.is_file() { "" } else { "\nhelp: the path is relative to the crate's Cargo.toml" };
            (Registry::default(), emit::compile_error(span, &(message + help)))
        }
    };
    let tracked = track(&path);
    (registry, quote!(#tracked #errors))
}

fn beside_manifest(path: &str) -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default().join(path)
}

/// Tells cargo to rebuild when the file changes.
fn track(path: &Path) -> Option<TokenStream> {
    let file = path.metadata().ok()?;
    // A file over the limit fails the build, and a failed build always runs again.
    if !file.is_file() || file.len() > MAX_FILE_BYTES as u64 {
        return None;
    }
    let path = std::path::absolute(path).ok()?;
    let path = path.to_str()?;
    Some(quote! { const _: &[::core::primitive::u8] = ::core::include_bytes!(#path); })
}

fn checked(source: &Source, span: Span) -> (Registry, TokenStream) {
    let Checked { registry, diagnostics } = check_source(source);
    let errors = diagnostics.iter().map(|diagnostic| emit::compile_error(span, &diagnostic.render(source)));
    (registry, errors.collect())
}

/// Emits the items of a checked registry, after the tokens that report its diagnostics.
fn items(core: &TokenStream, (registry, errors): (Registry, TokenStream)) -> TokenStream {
    [errors, Emitter::new(core, &registry, None).registry()].into_iter().collect()
}

/// Expands the built-in headers, vendor codes, presets or manual, for status-core's own use.
pub fn builtin_items(input: TokenStream) -> TokenStream {
    let (core, input) = input::core_path(input);
    match input.to_string().as_str() {
        "headers" => items(&core, checked(&builtin::headers_source(), Span::call_site())),
        "vendors" => vendors(&core),
        "manual" => manual(),
        "envelopes" => {
            let (registry, errors) = checked(&builtin::envelopes_source(), Span::call_site());
            [errors, Emitter::new(&core, &registry, None).presets()].into_iter().collect()
        }
        _ => emit::compile_error(Span::call_site(), "this macro is for status-core's own use"),
    }
}

fn manual() -> TokenStream {
    let page = |(name, text, path): (String, String, PathBuf)| {
        let (name, tracked) =
            (Ident::new(&status_registry::case::snake(&name), Span::call_site()), track(&path));
        quote!(#tracked #[doc = #text] pub mod #name {})
    };
    match docs::manual::pages(&beside_manifest("manual")) {
        Ok(pages) => pages.into_iter().map(page).collect(),
        Err(error) => emit::compile_error(Span::call_site(), &format!("cannot read the manual: {error}")),
    }
}

fn vendors(core: &TokenStream) -> TokenStream {
    let (_, errors) = checked(&builtin::registry_source(), Span::call_site());
    let (mut names, mut modules) = (Vec::new(), Vec::new());
    for vendor in builtin::vendors() {
        let include = Source::new(vendor, &format!("registry.include = [{}]", json::string(vendor)));
        let name = Ident::new(&builtin::vendor_id(vendor), Span::call_site());
        let (docs, items) = (docs::vendor(vendor), items(core, checked(&include, Span::call_site())));
        modules.push(quote!(#[doc = #docs] pub mod #name { #items }));
        names.push(name);
    }
    quote! {
        #errors
        #(#modules)*
        pub(crate) static REGISTRIES: &[&[#core::StatusInfo]] = &[#(#names::REGISTRY),*];
    }
}
