//! Reads the fields of a variant. A field is private unless it is marked.

use proc_macro2::Span;
use status_registry::diagnostic;
use status_registry::field_type::FieldType;
use status_registry::tree::{Entry, Node, Value};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Member, Meta, Type};

use super::super::{InputSyntax, types};
use super::marks::Marks;

const KEYS: &[&str] = &[
    "public",
    "rename",
    "issues",
    "retry_after",
    "header",
    "status",
    "app_code",
    "source",
    "json",
    "description",
];

/// A field of a variant. Each `Option<Span>` is the span of the mark of that name, if the field has it.
pub struct VariantField {
    pub member: Member,
    pub ty: Type,
    pub is_issues: bool,
    pub is_retry_after: bool,
    /// The header that a private field is sent as. The header of a public field is in the model.
    pub header: Option<(String, diagnostic::Span)>,
    /// The name in the body, or in the error that `as` names. A tuple's field has none without `rename`.
    pub sent_name: Option<String>,
    /// The span that identifies the field in the model, if the field is public or in the message template.
    pub entry: Option<diagnostic::Span>,
    pub source: Option<Span>,
    /// Whether thiserror or snafu takes this field as the error's source.
    pub looks_like_source: bool,
    /// Whether the field has a mark other than `source`, even a misspelt one.
    pub(super) is_marked: bool,
    pub(super) is_in_template: bool,
    pub(super) status: Option<Span>,
    pub(super) app_code: Option<Span>,
    public: Option<Span>,
    /// The remaining marks, which are for the registry's checker.
    marks: Marks,
}

impl VariantField {
    pub(super) fn read(index: usize, field: syn::Field, syntax: &mut InputSyntax) -> Self {
        let mut marks = Marks::read(&field.attrs, KEYS, "a field", syntax);
        let [public, issues, retry_after, status, app_code, source] =
            ["public", "issues", "retry_after", "status", "app_code", "source"]
                .map(|key| marks.take_flag(key, syntax));
        let header = if public.is_none() { marks.take("header") } else { None };
        let header = header.and_then(|Entry { node, .. }| {
            let Value::Text(name) = node.value else {
                syntax.refuse_at(node.span, "`header` takes a name", "write `header = \"Allow\"`");
                return None;
            };
            Some((name, node.span))
        });
        let renamed = marks.entries.iter().find_map(|entry| match &entry.node.value {
            Value::Text(name) if entry.key == "rename" => Some(name.clone()),
            _ => None,
        });
        let names_source = |meta: &Meta| match meta {
            Meta::List(list) => list.path.is_ident("snafu") && list.tokens.to_string().starts_with("source"),
            other => other.path().is_ident("source") || other.path().is_ident("from"),
        };
        VariantField {
            member: field.ident.clone().map_or_else(|| index.into(), Member::Named),
            ty: field.ty,
            is_issues: issues.is_some(),
            is_retry_after: retry_after.is_some(),
            header,
            sent_name: renamed.or(field.ident.as_ref().map(|name| name.unraw().to_string())),
            entry: None,
            source,
            looks_like_source: field.ident.as_ref().is_some_and(|name| name == "source")
                || field.attrs.iter().any(|attribute| names_source(&attribute.meta)),
            is_marked: marks.written_count > usize::from(source.is_some()),
            is_in_template: false,
            status,
            app_code,
            public,
            marks,
        }
    }

    pub fn is_public(&self) -> bool {
        self.public.is_some()
    }

    /// Returns the name that the user writes in a message, such as `id` or `0`.
    pub(super) fn name(&self) -> String {
        match &self.member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        }
    }

    /// Returns the name in the model, which must be an identifier.
    pub(super) fn key(&self) -> String {
        match &self.member {
            Member::Named(_) => self.name(),
            Member::Unnamed(index) => format!("field{}", index.index),
        }
    }

    /// Returns the type as far as a schema needs to know it.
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

/// Returns the entries of the public fields, and of the private fields in the message template.
///
/// Beside `as`, a private field may have a `rename`, which matches it to a field of the declared error.
pub(super) fn listed(
    fields: &mut [VariantField],
    is_beside_as: bool,
    syntax: &mut InputSyntax,
) -> Vec<Entry> {
    let mut listed = Vec::new();
    for field in fields {
        if !field.is_public() && !is_beside_as {
            field.marks.refuse_all_but(&[], "the field is not marked `public`", syntax);
        }
        if let (Some(public), None) = (field.public, &field.sent_name) {
            let help = "write `#[http(public, rename = \"id\")]`";
            syntax.refuse(public, "a public field of a tuple needs a name", help);
        }
        if !field.is_public() && !field.is_in_template {
            continue;
        }
        let span = if let Member::Named(name) = &field.member { name.span() } else { field.ty.span() };
        let mut entries = vec![
            syntax.entry("type", field.ty.span(), Value::Type(field.described_type())),
            syntax.entry("private", span, Value::Bool(!field.is_public())),
        ];
        entries.extend(field.marks.description(syntax));
        entries.append(&mut field.marks.entries);
        let key_span = syntax.place(span);
        field.entry = Some(key_span);
        listed.push(Entry { key: field.key(), key_span, node: syntax.node(span, Value::Table(entries)) });
    }
    listed
}

/// Adds the headers of private fields to the variant's `headers`, so that the checker sees their names.
/// Each gets a stand-in as its value.
pub(super) fn with_headers(
    fixed: Option<Entry>,
    fields: &[VariantField],
    syntax: &mut InputSyntax,
) -> Option<Entry> {
    let mut all = fixed;
    for (name, span) in fields.iter().filter_map(|field| field.header.as_ref()) {
        let node = |value| Node { span: *span, value };
        let table = all.get_or_insert_with(|| Entry::new("headers", node(Value::Table(Vec::new()))));
        let Value::Table(headers) = &mut table.node.value else { continue };
        if headers.iter().any(|other| other.key.eq_ignore_ascii_case(name)) {
            let message = format!("the header `{name}` is given twice");
            syntax.refuse_at(*span, &message, "remove one of them");
        }
        headers.push(Entry::new(name, node(Value::Integer(0))));
    }
    all
}

/// Returns the position of the field that `transparent` sends.
pub(super) fn source(fields: &[VariantField], transparent: Span, syntax: &mut InputSyntax) -> Option<usize> {
    for span in fields.iter().filter_map(|field| field.source).skip(1) {
        syntax.refuse(span, "`source` is given twice", "mark only the field to send");
    }
    let marked = fields.iter().position(|field| field.source.is_some());
    let only = (fields.len() == 1).then_some(0);
    let position = marked.or(only).or_else(|| fields.iter().position(|field| field.looks_like_source));
    if position.is_none() {
        let help = "give the variant one field, or mark one of its fields `#[http(source)]`";
        syntax.refuse(transparent, "`transparent` needs a field to send", help);
    }
    position
}
