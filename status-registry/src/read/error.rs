//! Reads `[[error]]`, or an entry of `define_custom_errors!`.

use status_shared::http::forbids_body;

use super::Located;
use super::entry::SHARED_KEYS;
use super::table::{Table, TreeReader};
use crate::Dialect;
use crate::diagnostic::Span;
use crate::model::Error;
use crate::tree::{Node, Value};

const OWN_KEYS: &[&str] = &[
    "status",
    "title",
    "message",
    "app_code",
    "type",
    "fields",
    "headers",
    "expose",
    "deprecated",
    "envelope",
    "constants",
    "grpc",
];

pub const ERROR_KEYS: [&[&str]; 2] = [OWN_KEYS, SHARED_KEYS];

/// An error, and the keys whose meaning depends on other entries.
#[derive(Default)]
pub(crate) struct ErrorDraft {
    pub error: Error,
    pub title: Option<String>,
    pub phrase: Option<Located>,
    pub problem_type: Option<Located>,
    pub message: Option<Located>,
    pub envelope: Option<Located>,
    pub constants: Vec<(Located, String)>,
    pub app_code_span: Option<Span>,
}

/// Replaces an invalid code, so that the struct still exists and its uses cause no further diagnostics.
const STAND_IN_CODE: u16 = 500;

impl TreeReader<'_> {
    pub fn error(&mut self, node: &Node) -> Option<ErrorDraft> {
        let table = self.table(node, "an error", &ERROR_KEYS)?;
        let name = self.entry_name(&table, "\"UserNotFound\"");
        let (name_text, span) = name.clone().map(|name| (name.text, name.span)).unwrap_or_default();
        let (mut code, code_span) = self.entry_code(&table, "status", "404").unwrap_or((STAND_IN_CODE, span));
        if forbids_body(code) {
            let message = format!("{code} cannot be an error, because a {code} response has no body");
            self.diagnostics.error(code_span, message, "use any code but 1xx, 204, 205 and 304");
            code = STAND_IN_CODE;
        }
        let is_true = |node: &Node| matches!(node.value, Value::Bool(true));
        let has_any_app_code = self.dialect == Dialect::File && table.get("app_code").is_some_and(is_true);
        let error = Error {
            has_any_app_code,
            code,
            declared: true,
            aliases: self.aliases(&table, &name_text),
            docs: self.docs(&table),
            app_code: if has_any_app_code { None } else { self.app_code(&table) },
            fields: self.fields(table.get("fields"), Some(&name_text)),
            headers: self.fixed_headers(&table),
            expose: self.flag(&table, "expose").unwrap_or(code < 500),
            retry: self.word(&table, "retry"),
            grpc: self.word(&table, "grpc"),
            condition: table.condition(),
            deprecated: self.deprecation(&table),
            name: name_text,
            span,
            code_span,
            ..Error::default()
        };
        let draft = ErrorDraft {
            error,
            envelope: self.located_at(&table, "envelope"),
            constants: self.constants(&table),
            app_code_span: table.get("app_code").map(|node| node.span),
            title: self.text(&table, "title"),
            phrase: self.phrase(&table),
            problem_type: self.uri(&table, "type"),
            message: table.get("message").and_then(|message| self.verbatim(message, "message")),
        };
        name.map(|_| draft)
    }

    pub fn app_code(&mut self, table: &Table<'_>) -> Option<String> {
        match table.get("app_code")?.value {
            Value::Integer(number) => Some(number.to_string()),
            _ => self.text(table, "app_code"),
        }
    }

    fn deprecation(&mut self, table: &Table<'_>) -> Option<String> {
        match table.get("deprecated")?.value {
            Value::Bool(is_deprecated) => is_deprecated.then(String::new),
            _ => self.text(table, "deprecated"),
        }
    }

    fn fixed_headers(&mut self, table: &Table<'_>) -> Vec<(String, String)> {
        let entries = self.entries_at(table, "headers").iter();
        entries.filter_map(|entry| Some((entry.key.clone(), self.header_value(entry)?))).collect()
    }
}
