//! The fields of a derived variant. Each is private unless it is marked.

use proc_macro2::Span;
use quote::ToTokens;
use status_registry::diagnostic;
use status_registry::field_type::FieldType;
use status_registry::tree::{Entry, Node, Value};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Member, Meta, Type};

use super::super::{Written, entry, types};
use super::marks::Marks;

const KEYS: &[&str] = &["public", "rename", "issues", "retry_after", "header", "json", "description"];

pub struct Field {
    pub member: Member,
    pub ty: Type,
    pub is_issues: bool,
    pub is_retry_after: bool,
    /// The header that its `Display` is sent as. That of a public field is in the model.
    pub header: Option<(String, diagnostic::Span)>,
    /// What it is called in a declared error that the variant is sent as.
    pub offered_name: Option<String>,
    /// Where it is in the tree, if it is public or in the message.
    pub place: Option<diagnostic::Span>,
    pub(super) first_mark: Option<Span>,
    public: Option<Span>,
    is_source: bool,
    /// The marks that the registry's reader knows.
    marks: Marks,
}

impl Field {
    pub(super) fn read(index: usize, field: syn::Field, written: &mut Written) -> Self {
        let mut marks = Marks::read(&field.attrs, KEYS, "a field", written);
        let [public, issues, retry_after] =
            ["public", "issues", "retry_after"].map(|key| marks.take_flag(key, written));
        let header = public.is_none().then(|| marks.take("header")).flatten().and_then(|header| {
            let Value::Text(name) = header.node.value else {
                written.refuse(
                    written.span(header.node.span),
                    "`header` takes a name",
                    "write `header = \"Allow\"`",
                );
                return None;
            };
            Some((name, header.node.span))
        });
        let renamed = marks.entries.iter().find_map(|entry| match &entry.node.value {
            Value::Text(name) if entry.key == "rename" => Some(name.clone()),
            _ => None,
        });
        let is_source = |meta: &Meta| match meta {
            Meta::List(list) => list.path.is_ident("snafu") && list.tokens.to_string().starts_with("source"),
            other => other.path().is_ident("source") || other.path().is_ident("from"),
        };
        Field {
            member: field.ident.clone().map_or_else(|| index.into(), Member::Named),
            ty: field.ty,
            is_issues: issues.is_some(),
            is_retry_after: retry_after.is_some(),
            header,
            offered_name: renamed.or(field.ident.as_ref().map(|name| name.unraw().to_string())),
            place: None,
            first_mark: marks.first,
            public,
            is_source: field.ident.as_ref().is_some_and(|name| name == "source")
                || field.attrs.iter().any(|attribute| is_source(&attribute.meta)),
            marks,
        }
    }

    pub fn mentions(&self, parameter: &str) -> bool {
        let text = self.ty.to_token_stream().to_string();
        text.split(|character: char| !character.is_alphanumeric() && character != '_')
            .any(|word| word == parameter)
    }

    /// Its type as far as a schema needs it.
    pub fn described_type(&self) -> FieldType {
        let mut ty = types::classify(&self.ty);
        let leaf = ty.leaf_mut();
        let is_str = |rust: &str| {
            let bare = rust.replace("'static", "").replace([' ', ','], "");
            bare == "&str" || ["Cow<str>", "Box<str>", "Arc<str>"].iter().any(|holder| bare.ends_with(holder))
        };
        match leaf {
            FieldType::Foreign { rust, .. } if is_str(rust) => *leaf = FieldType::String,
            FieldType::Foreign { rust, .. } if rust == "f32" => *leaf = FieldType::Float,
            _ => {}
        }
        ty
    }
}

/// The fields that the model has: the public ones, and those that the message mentions.
pub(super) fn listed(
    fields: &mut [Field],
    mut message: Option<&mut String>,
    written: &mut Written,
) -> Vec<Entry> {
    let mut listed = Vec::new();
    for field in fields {
        let (name, key, span) = match &field.member {
            Member::Named(name) => (name.unraw().to_string(), name.unraw().to_string(), name.span()),
            Member::Unnamed(index) => {
                (index.index.to_string(), format!("field{}", index.index), field.ty.span())
            }
        };
        let is_mentioned = message.as_mut().is_some_and(|message| rename_placeholder(message, &name, &key));
        match (field.public, &field.member) {
            (None, _) if !field.marks.is_empty() => {
                std::mem::take(&mut field.marks).refuse_rest("the field is not marked `public`", written);
            }
            (Some(public), Member::Unnamed(_)) if field.offered_name.is_none() => {
                let help = "write `#[http(public, rename = \"id\")]`";
                written.refuse(public, "a public field of a tuple needs a name", help);
            }
            _ => {}
        }
        if field.public.is_none() && !is_mentioned {
            continue;
        }
        let mut entries = vec![
            entry("type", written.node(field.ty.span(), Value::Type(field.described_type()))),
            entry("private", written.node(span, Value::Bool(field.public.is_none()))),
        ];
        entries.extend(field.marks.description(written));
        entries.append(&mut field.marks.entries);
        let key_span = written.place(span);
        field.place = Some(key_span);
        listed.push(Entry { key, key_span, node: written.node(span, Value::Table(entries)) });
    }
    listed
}

/// Whether the message has the placeholder. The model's fields need names, which a tuple's lack.
fn rename_placeholder(message: &mut String, name: &str, key: &str) -> bool {
    let mut is_found = false;
    let mut rename = |run: &str| {
        let [plain, formatted] = ["}", ":"].map(|end| format!("{{{name}{end}"));
        is_found |= run.contains(&plain) || run.contains(&formatted);
        run.replace(&plain, &format!("{{{key}}}")).replace(&formatted, &format!("{{{key}:"))
    };
    *message = message.split("{{").map(&mut rename).collect::<Vec<_>>().join("{{");
    is_found
}

/// The variant's `headers`, with those that its fields give, so that the reader checks their names.
pub(super) fn with_headers(fixed: Option<Entry>, fields: &[Field], written: &mut Written) -> Option<Entry> {
    let mut all = fixed;
    for (name, place) in fields.iter().filter_map(|field| field.header.as_ref()) {
        let table = all
            .get_or_insert_with(|| entry("headers", Node { span: *place, value: Value::Table(Vec::new()) }));
        let Value::Table(headers) = &mut table.node.value else { continue };
        if headers.iter().any(|other| other.key.eq_ignore_ascii_case(name)) {
            written.refuse(
                written.span(*place),
                &format!("the header `{name}` is given twice"),
                "remove one of them",
            );
        }
        headers.push(entry(name, Node { span: *place, value: Value::Integer(0) }));
    }
    all
}

/// The position of the only field, or of the source among several.
pub(super) fn transparent(fields: &[Field], mark: Span, written: &mut Written) -> Option<usize> {
    for span in fields.iter().filter_map(|field| field.first_mark) {
        written.refuse(
            span,
            "a mark has no effect here: `transparent` sends the field as it is",
            "remove it",
        );
    }
    let position = if fields.len() == 1 { Some(0) } else { fields.iter().position(|field| field.is_source) };
    if position.is_none() {
        let help = "give the variant one field, or mark one of its fields `#[source]`";
        written.refuse(mark, "`transparent` needs a field to send", help);
    }
    position
}
