//! The input of `#[derive(IntoHttpError)]`: the tree of a registry, and how each variant maps onto it.

mod fields;
mod marks;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use status_registry::model::Registry;
use status_registry::tree::{Entry, Node, Value};
use status_registry::{ERROR_KEYS, diagnostic};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Generics, Path};

pub use self::fields::Field;
use self::marks::Marks;
use super::{Written, entry, root, settings};

const SETTINGS: [&str; 4] = ["envelope", "registry", "type_base", "domain"];
const TYPE_KEYS: [&str; 2] = ["crate", "frameworks"];

pub struct Derived {
    pub name: Ident,
    pub generics: Generics,
    /// The path of status-core.
    pub core: TokenStream,
    /// The features whose impls it gets, if not all.
    pub frameworks: Option<Vec<Ident>>,
    /// A struct has one.
    pub variants: Vec<Variant>,
}

pub struct Variant {
    /// `Self::Name`, or `Self`.
    pub path: TokenStream,
    pub role: Role,
    pub fields: Vec<Field>,
}

pub enum Role {
    /// A plain 500.
    Unmarked,
    /// An error of the tree, whose name has this place.
    Declared(diagnostic::Span),
    /// Sent as a declared error, perhaps with a message of its own.
    As(Path, Option<String>),
    /// Sent as the field at this position is.
    Transparent(usize),
}

impl Derived {
    /// The tree has a stand-in for the value of each header that a field gives. The model gets an empty one.
    pub fn leave_headers_to_fields(&self, registry: &mut Registry) {
        for variant in &self.variants {
            let Role::Declared(place) = variant.role else { continue };
            for (name, _) in variant.fields.iter().filter_map(|field| field.header.as_ref()) {
                let headers = registry
                    .errors
                    .iter_mut()
                    .filter(|error| error.span == place)
                    .flat_map(|error| &mut error.headers);
                headers.filter(|(own, _)| own == name).for_each(|(_, value)| value.clear());
            }
        }
    }
}

pub fn read(input: DeriveInput, written: &mut Written) -> (Derived, Node) {
    let error_keys: Vec<&str> =
        ERROR_KEYS.concat().into_iter().filter(|key| !["name", "fields"].contains(key)).collect();
    let variant_keys = [&error_keys[..], &["as", "transparent"]].concat();
    let own_keys = if matches!(input.data, Data::Enum(_)) { &["status"] } else { &variant_keys[..] };
    let mut marks =
        Marks::read(&input.attrs, &[&SETTINGS[..], &TYPE_KEYS, own_keys].concat(), "the type", written);
    let settings =
        settings::without_file(SETTINGS.iter().filter_map(|key| marks.take(key)).collect(), written);
    let core = marks.take_path("crate").map_or_else(|| quote!(::status_core), ToTokens::into_token_stream);
    let frameworks = marks.take("frameworks").and_then(|entry| frameworks(&entry.node, written));

    let mut reader = Reader { written, errors: Vec::new(), default_status: None };
    let variants = match input.data {
        Data::Enum(data) => {
            reader.default_status = marks.take("status");
            let variant = |variant: syn::Variant| {
                let (name, marks) =
                    (&variant.ident, Marks::read(&variant.attrs, &variant_keys, "a variant", reader.written));
                reader.variant(quote!(Self::#name), name, marks, variant.fields)
            };
            data.variants.into_iter().map(variant).collect()
        }
        Data::Struct(data) => vec![reader.variant(quote!(Self), &input.ident, marks, data.fields)],
        Data::Union(data) => {
            reader.written.refuse(
                data.union_token.span,
                "a union cannot be an error",
                "use an enum or a struct",
            );
            Vec::new()
        }
    };
    let tree = root(vec![("registry", settings), ("error", Value::List(reader.errors))]);
    (Derived { name: input.ident, generics: input.generics, core, frameworks, variants }, tree)
}

/// None for all.
fn frameworks(node: &Node, written: &mut Written) -> Option<Vec<Ident>> {
    let mut feature = |node: &Node| {
        let name = if let Value::Text(name) = &node.value {
            syn::parse_str::<Ident>(&name.replace('-', "_")).ok()
        } else {
            None
        };
        let span = written.span(node.span);
        if name.is_none() {
            let help =
                "write `frameworks = false`, or the features to keep, as in `frameworks = [\"utoipa\"]`";
            written.refuse(span, "this is not the name of a framework's feature", help);
        }
        name.map(|name| Ident::new(&name.unraw().to_string(), span))
    };
    match &node.value {
        Value::Bool(are_wanted) => (!are_wanted).then(Vec::new),
        Value::List(items) => Some(items.iter().filter_map(feature).collect()),
        _ => Some(feature(node).into_iter().collect()),
    }
}

struct Reader<'a> {
    written: &'a mut Written,
    errors: Vec<Node>,
    default_status: Option<Entry>,
}

impl Reader<'_> {
    fn variant(
        &mut self,
        path: TokenStream,
        name: &Ident,
        mut marks: Marks,
        written_fields: syn::Fields,
    ) -> Variant {
        let mut fields: Vec<Field> = written_fields
            .into_iter()
            .enumerate()
            .map(|(index, field)| Field::read(index, field, self.written))
            .collect();
        let role = if let Some(transparent) = marks.take_flag("transparent", self.written) {
            marks.refuse_rest("`transparent` sends the field as it is", self.written);
            fields::transparent(&fields, transparent, self.written).map_or(Role::Unmarked, Role::Transparent)
        } else if let Some(target) = marks.take_path("as") {
            let message = marks.take("message").and_then(|entry| self.fixed_message(&entry.node));
            marks.refuse_rest("`as` sends the declared error as it is", self.written);
            Role::As(target, message)
        } else if marks.is_empty()
            && self.default_status.is_none()
            && fields.iter().all(|field| field.first_mark.is_none())
        {
            Role::Unmarked
        } else {
            Role::Declared(self.declare(name, marks, &mut fields))
        };
        Variant { path, role, fields }
    }

    fn fixed_message(&mut self, node: &Node) -> Option<String> {
        if let Value::Text(text) = &node.value
            && !text.replace("{{", "").replace("}}", "").contains(['{', '}'])
        {
            return Some(text.replace("{{", "{").replace("}}", "}"));
        }
        let help = "write text without a placeholder, or leave `message` out to send the variant's `Display`";
        self.written.refuse(self.written.span(node.span), "beside `as`, a message is fixed text", help);
        None
    }

    /// Adds the variant to the tree as an `[[error]]`.
    fn declare(&mut self, name: &Ident, mut marks: Marks, fields: &mut [Field]) -> diagnostic::Span {
        let name_node = self.written.node(name.span(), Value::Text(name.unraw().to_string()));
        let place = name_node.span;
        let mut entries = vec![entry("name", name_node)];
        entries.extend(marks.take("status").or(self.default_status.clone()));
        entries.extend(marks.description(self.written));
        let mut message = marks.take("message");
        let text = message
            .as_mut()
            .and_then(|entry| if let Value::Text(text) = &mut entry.node.value { Some(text) } else { None });
        let listed = fields::listed(fields, text, self.written);
        if !listed.is_empty() {
            entries.push(entry("fields", self.written.node(name.span(), Value::Table(listed))));
        }
        entries.extend(message);
        entries.extend(fields::with_headers(marks.take("headers"), fields, self.written));
        entries.extend(marks.entries);
        self.errors.push(self.written.node(name.span(), Value::Table(entries)));
        place
    }
}
