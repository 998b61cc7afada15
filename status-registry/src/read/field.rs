//! Reads the fields of an error.

use std::collections::HashMap;

use super::Located;
use super::table::{Table, TreeReader};
use crate::diagnostic::quoted;
use crate::field_type::{FieldType, OneOf, OneOfValue};
use crate::model::{ErrorField, JsonKind};
use crate::tree::{Entry, Node, Value};
use crate::{Dialect, case};

pub(crate) const MAX_FIELDS: usize = 64;

pub const FIELD_KEYS: &[&str] =
    &["type", "one_of", "rust", "json", "rename", "private", "header", "description"];

impl TreeReader<'_> {
    /// Reads the fields of the error called `owner`, or the common fields if `owner` is `None`.
    pub fn fields(&mut self, node: Option<&Node>, owner: Option<&str>) -> Vec<ErrorField> {
        let entries = node.map_or(&[][..], |node| self.entries(node, "a list of fields"));
        if let Some(excess) = entries.get(MAX_FIELDS) {
            let message = format!("this field is beyond the limit of {MAX_FIELDS} fields in an error");
            self.diagnostics.error(excess.key_span, message, "group some of them in a type of your own");
        }
        entries.iter().take(MAX_FIELDS).filter_map(|entry| self.field(entry, owner)).collect()
    }

    fn field(&mut self, entry: &Entry, owner: Option<&str>) -> Option<ErrorField> {
        let key = Located::key_of(entry);
        let is_name = self.is_name(&key);
        let (table, ty) = if matches!(entry.node.value, Value::Table(_)) {
            let table = self.table(&entry.node, "a field", &[FIELD_KEYS])?;
            let enum_name = format!("{}{}", owner.unwrap_or_default(), case::pascal(&key.text));
            let ty = self.described_type(&table, enum_name);
            (table, ty)
        } else {
            (Table::of(&entry.node), self.written_type(&entry.node, false))
        };
        let wire_name = self.located_at(&table, "rename").unwrap_or(key.clone());
        let private = self.flag(&table, "private").unwrap_or(false);
        let header = self.located_at(&table, "header");
        let header = header.filter(|name| self.is_sendable_header(name));
        if let Some(header) = header.as_ref().filter(|_| private) {
            let help = "remove `private` or `header`";
            self.diagnostics.error(header.span, "a private field cannot be sent as a header", help);
        }
        let mut rust_name =
            if self.dialect == Dialect::File { case::snake(&key.text) } else { key.text.clone() };
        if case::is_path_keyword(&rust_name) {
            rust_name.push('_');
        }
        is_name.then(|| ErrorField {
            key: key.text,
            rust_name,
            wire_name: wire_name.text,
            wire_span: wire_name.span,
            // A field with an invalid type is kept, so that the message and the constructor cause no further
            // diagnostics.
            ty: ty.unwrap_or(FieldType::String),
            private,
            header: header.map(|name| name.text),
            description: self.prose(&table, "description"),
            common: owner.is_none(),
            span: key.span,
        })
    }

    fn written_type(&mut self, node: &Node, foreign: bool) -> Option<FieldType> {
        let (message, help) = match &node.value {
            Value::Type(ty) => return Some(ty.clone()),
            Value::Text(text) => match FieldType::parse(text, foreign) {
                Ok(ty) => return Some(ty),
                Err(error) => error,
            },
            other => (
                format!("expected a field's type, not {}", other.kind()),
                "write a type such as \"u64\", or a table such as `{ one_of = [\"read\", \"write\"] }`"
                    .to_owned(),
            ),
        };
        self.diagnostics.refuse(node.span, message, help)
    }

    fn described_type(&mut self, table: &Table<'_>, enum_name: String) -> Option<FieldType> {
        let mut ty = match (table.get("type"), table.get("rust")) {
            (Some(first), Some(rust)) => {
                let help = "keep one; `rust` may itself be an `Option<…>` or a `Vec<…>`";
                self.diagnostics.clash(rust.span, first.span, "a field has both `type` and `rust`", help);
                return None;
            }
            (None, Some(rust)) => {
                self.required(table, "json", "\"string\"");
                self.written_type(rust, true)?
            }
            (None, None) if table.get("one_of").is_some() => FieldType::String,
            (_, None) => {
                let node = self.required(table, "type", "\"String\"")?;
                self.written_type(node, false)?
            }
        };
        if let Some((kind, node)) = self.word::<JsonKind>(table, "json").zip(table.get("json")) {
            match ty.leaf_mut() {
                FieldType::Foreign { json, .. } => *json = Some(kind),
                _ => self.diagnostics.error(node.span, "`json` describes only a foreign type", "remove it"),
            }
        }
        if let Some(node) = table.get("one_of") {
            let is_identifier =
                |text: &str| text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            let name = match ty.leaf() {
                FieldType::String => enum_name,
                FieldType::Foreign { rust, .. } if self.dialect == Dialect::Macro && is_identifier(rust) => {
                    rust.clone()
                }
                _ => {
                    let help = "give the field the type `String`, `Option<String>` or `Vec<String>`";
                    self.diagnostics.error(node.span, "`one_of` lists the values of a string", help);
                    return Some(ty);
                }
            };
            let name = self.type_name(&Located { text: name, span: node.span })?.text;
            *ty.leaf_mut() =
                FieldType::OneOf(OneOf { name, values: self.choices(table, node)?, span: node.span });
        }
        Some(ty)
    }

    fn choices(&mut self, table: &Table<'_>, node: &Node) -> Option<Vec<OneOfValue>> {
        if table.items("one_of").is_empty() {
            self.diagnostics.error(node.span, "`one_of` is empty", "list at least one value");
        }
        let (mut choices, mut seen) = (Vec::new(), HashMap::new());
        for (index, item) in table.items("one_of").iter().enumerate() {
            let Some(value) = self.verbatim(item, "one_of") else { continue };
            let mut variant = case::pascal(&value.text);
            if variant.is_empty() {
                variant = format!("Value{}", index + 1);
            }
            if !variant.starts_with(|first: char| first.is_ascii_alphabetic()) || variant == "Self" {
                variant.insert(0, 'V');
            }
            match seen.insert(variant.clone(), value.span) {
                Some(first) => {
                    let message =
                        format!("{} is the second value that becomes `{variant}`", quoted(&value.text));
                    let help = "let them differ in an ASCII letter or digit";
                    self.diagnostics.clash(value.span, first, message, help);
                }
                None => choices.push(OneOfValue { text: value.text, variant }),
            }
        }
        (!choices.is_empty()).then_some(choices)
    }
}
