//! Reads the input of `#[derive(IntoHttpError)]`.
//!
//! The keys that a registry file has too go into a tree, which the registry's checker then checks. The
//! other keys, such as `transparent` and `map`, go into a [`Derived`].

mod fields;
mod marks;
mod message;
mod variants;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use status_registry::model::Registry;
use status_registry::tree::{Node, Value};
use status_registry::{ERROR_KEYS, suggest};
use syn::{Data, DeriveInput, Generics};

pub use self::fields::VariantField;
use self::marks::Marks;
pub use self::message::{FormatString, Usage};
pub use self::variants::{Base, Computed, Variant};
use self::variants::{Defaults, VariantReader};
use super::{InputSyntax, root, settings};

/// The keys that `[registry]` has too.
const SETTINGS: [&str; 4] = ["envelope", "registry", "type_base", "domain"];
const TYPE_KEYS: [&str; 5] = ["crate", "frameworks", "inspect", "exhaustive", "error"];
/// The keys that an enum sets for its variants.
const ENUM_KEYS: [&str; 7] =
    ["status", "status_with", "statuses", "app_code_with", "message_with", "expose", "map"];
/// The keys of a variant that an `[[error]]` does not have.
const VARIANT_KEYS: [&str; 7] =
    ["as", "transparent", "status_with", "statuses", "app_code_with", "message_with", "map"];

/// The features that status-core's `frameworks::templates` has a template for.
pub const FRAMEWORKS: &str =
    "actix-web aide axum http poem poem-openapi rocket salvo salvo-oapi tonic utoipa utoipa5";

pub struct Derived {
    pub name: Ident,
    pub generics: Generics,
    /// The path of status-core.
    pub core: TokenStream,
    /// The features whose impls the type gets. `None` means all features.
    pub frameworks: Option<Vec<Ident>>,
    /// Whether the type implements `Error`. False if the type has `#[http(error = false)]`.
    pub is_error: bool,
    /// The type's `message_with`, if the type is not an error. That function then stands in for `Display`.
    pub display_with: Option<TokenStream>,
    pub inspect: Option<TokenStream>,
    /// The `map` function of an enum. The `map` function of a struct is in its one variant.
    pub map: Option<TokenStream>,
    /// A struct has one variant.
    pub variants: Vec<Variant>,
}

impl Derived {
    /// Returns whether the type gets the impls of a framework whose feature is on.
    pub fn has_framework(&self, name: &str) -> bool {
        self.frameworks.as_ref().is_none_or(|features| features.iter().any(|feature| feature == name))
    }

    /// Removes the stand-ins that the tree has for values that are known only at run time.
    pub fn remove_stand_ins(&self, registry: &mut Registry) {
        let mut errors = std::mem::take(&mut registry.errors);
        // The checker keeps the order of the errors, and may drop some.
        let mut variants = self.variants.iter();
        for error in &mut errors {
            let Some(variant) = variants.find(|variant| variant.entry == Some(error.span)) else { break };
            for (name, _) in variant.fields.iter().filter_map(|field| field.header.as_ref()) {
                error.headers.iter_mut().filter(|(own, _)| own == name).for_each(|(_, value)| value.clear());
            }
            error.has_display = error.expose && error.message.is_none();
            if variant.has_stand_in_code {
                let envelope = registry.envelope_of(error);
                error.app_code = envelope.and_then(|envelope| envelope.app_code_for(error.code, &error.name));
                error.has_own_app_code = false;
            }
        }
        registry.errors = errors;
    }
}

pub fn read(input: DeriveInput, syntax: &mut InputSyntax) -> (Derived, Node) {
    let mut variant_keys = ERROR_KEYS.concat();
    variant_keys.retain(|key| !["name", "fields"].contains(key));
    variant_keys.extend(VARIANT_KEYS);
    let own_keys = if matches!(input.data, Data::Enum(_)) { &ENUM_KEYS } else { &variant_keys[..] };
    let keys = [&SETTINGS[..], &TYPE_KEYS, own_keys].concat();
    let mut marks = Marks::read(&input.attrs, &keys, "the type", syntax);

    let settings = SETTINGS.iter().filter_map(|key| marks.take(key)).collect();
    let settings = settings::without_file(settings, syntax);
    let mut derived = Derived {
        name: input.ident,
        generics: input.generics,
        core: marks.take_path("crate").unwrap_or_else(|| quote!(::status_core)),
        frameworks: marks.take("frameworks").and_then(|entry| frameworks(&entry.node, syntax)),
        is_error: marks.take_bool("error", syntax).is_none_or(|(is_error, _)| is_error),
        display_with: None,
        inspect: marks.take_path("inspect"),
        map: None,
        variants: Vec::new(),
    };
    derived.display_with = marks.path("message_with").filter(|_| !derived.is_error);
    let mut reader = VariantReader {
        is_exhaustive: marks.take_flag("exhaustive", syntax).is_some(),
        is_error: derived.is_error,
        defaults: Defaults::default(),
        errors: Vec::new(),
        syntax,
    };
    match input.data {
        Data::Enum(data) => {
            derived.map = marks.take_path("map");
            reader.defaults = Defaults::read(marks, reader.syntax);
            for syn::Variant { attrs, ident, fields, .. } in data.variants {
                let marks = Marks::read(&attrs, &variant_keys, "a variant", reader.syntax);
                derived.variants.push(reader.read(quote!(Self::#ident), &ident, marks, fields));
            }
        }
        Data::Struct(data) => {
            derived.variants.push(reader.read(quote!(Self), &derived.name, marks, data.fields))
        }
        Data::Union(data) => {
            let span = data.union_token.span;
            reader.syntax.refuse(span, "a union cannot be an error", "use an enum or a struct");
        }
    }
    (derived, root(vec![("registry", settings), ("error", Value::List(reader.errors))]))
}

/// Reads the value of `frameworks`. Returns `None` for all frameworks.
fn frameworks(node: &Node, syntax: &mut InputSyntax) -> Option<Vec<Ident>> {
    let mut feature = |node: &Node| {
        let Value::Text(name) = &node.value else {
            let help =
                "write `frameworks = false`, or the features to keep, as in `frameworks = [\"utoipa\"]`";
            syntax.refuse_at(node.span, "this is not the name of a framework's feature", help);
            return None;
        };
        let known: Vec<&str> = FRAMEWORKS.split(' ').collect();
        if !known.contains(&&*name.replace('_', "-")) {
            let help = suggest::help(name, &known, "the frameworks are");
            syntax.refuse_at(node.span, &format!("unknown framework `{name}`"), &help);
            return None;
        }
        Some(Ident::new(&name.replace('-', "_"), syntax.span(node.span)))
    };
    match &node.value {
        Value::Bool(are_wanted) => (!are_wanted).then(Vec::new),
        Value::List(items) => Some(items.iter().filter_map(feature).collect()),
        _ => Some(feature(node).into_iter().collect()),
    }
}
