//! Reads `[envelopes.NAME]`.

use status_shared::envelope::template::{self, Scope};

use super::table::{Table, TreeReader};
use super::{Located, http_syntax};
use crate::diagnostic::{Span, quoted};
use crate::model::{Constants, NameCase, Rule, Shape, Text};
use crate::tree::{Entry, Node, Value};

pub const ENVELOPE_KEYS: &[&str] = &[
    "extends",
    "description",
    "content_type",
    "app_codes",
    "constants",
    "body",
    "body_with_issues",
    "issue",
    "headers",
    "by_status",
];
pub(crate) const RULE_KEYS: &[&str] = &["app_code", "message", "constants"];

/// An envelope as it was written. Missing keys come from the envelope that it extends, or from the defaults.
pub(crate) struct EnvelopeDraft {
    pub name: Located,
    pub extends: Option<Located>,
    pub description: Option<String>,
    pub content_type: Option<Located>,
    pub app_codes: Option<NameCase>,
    pub constants: Constants,
    pub body: Option<Shape>,
    pub body_with_issues: Option<Shape>,
    pub issue: Option<Shape>,
    pub headers: Vec<(Text, Shape)>,
    pub by_status: Vec<(Rule, Span)>,
    /// The names of the constants that the rules set.
    pub rule_constants: Vec<Located>,
    /// Each string of the templates, parsed and with its span, for the checks that need the whole registry.
    pub slots: Vec<(Shape, Span)>,
}

impl TreeReader<'_> {
    pub fn envelope(&mut self, entry: &Entry) -> Option<EnvelopeDraft> {
        let name = Located::key_of(entry);
        let table = self.table(&entry.node, "an envelope", &[ENVELOPE_KEYS])?;
        if table.get("extends").is_none() {
            self.required(&table, "body", "{ message = \"{message}\" }");
        }
        let (by_status, rule_constants) = self.status_rules(&table);
        let mut slots = Vec::new();
        for key in ["body", "body_with_issues", "issue", "headers"] {
            if let Some(node) = table.get(key) {
                collect_slots(node, if key == "issue" { Scope::Issue } else { Scope::Error }, &mut slots);
            }
        }
        let mut shape = |key: &str, scope| table.get(key).map(|node| self.shape(node, scope, 0));
        let draft = EnvelopeDraft {
            body: shape("body", Scope::Error),
            body_with_issues: shape("body_with_issues", Scope::Error),
            issue: shape("issue", Scope::Issue),
            extends: self.located_at(&table, "extends"),
            description: self.prose(&table, "description"),
            content_type: table.get("content_type").and_then(|node| self.content_type(node)),
            app_codes: self.word(&table, "app_codes"),
            constants: without_spans(&self.constants(&table)),
            headers: self.envelope_headers(&table),
            by_status,
            rule_constants,
            slots,
            name: name.clone(),
        };
        self.is_name(&name).then_some(draft)
    }

    pub fn constants(&mut self, table: &Table<'_>) -> Vec<(Located, String)> {
        let entries = self.entries_at(table, "constants");
        let constant = |entry: &Entry| {
            let name = Located::key_of(entry);
            // A constant with an invalid value is kept, so that its uses cause no further diagnostics.
            let json = self.scalar(&entry.node, "a constant").unwrap_or_else(|| "0".to_owned());
            self.is_name(&name).then_some((name, json))
        };
        entries.iter().filter_map(constant).collect()
    }

    fn content_type(&mut self, node: &Node) -> Option<Located> {
        let written = self.http_line(node, "content_type", "the media type")?;
        if http_syntax::is_media_type(&written.text) {
            return Some(written);
        }
        let help = "write one such as \"application/json\" or \"text/plain; charset=utf-8\"";
        self.diagnostics.refuse(node.span, format!("{} is not a media type", quoted(&written.text)), help)
    }

    fn envelope_headers(&mut self, table: &Table<'_>) -> Vec<(Text, Shape)> {
        let mut headers: Vec<(Text, Shape)> = Vec::new();
        for entry in self.entries_at(table, "headers") {
            let is_valid = self.header_value(entry).is_some();
            if headers.iter().any(|(name, _)| name.eq_ignore_ascii_case(&entry.key)) {
                let message = format!("the header `{}` is given twice", entry.key);
                self.diagnostics.error(entry.key_span, message, "remove one of them");
            } else if is_valid {
                headers.push((entry.key.clone().into(), self.shape(&entry.node, Scope::Error, 0)));
            }
        }
        headers
    }

    fn status_rules(&mut self, table: &Table<'_>) -> (Vec<(Rule, Span)>, Vec<Located>) {
        let (mut rules, mut constants) = (Vec::<(Rule, Span)>::new(), Vec::new());
        for entry in self.entries_at(table, "by_status") {
            let Some((rule, span)) = self.status_rule(entry, &mut constants) else { continue };
            if rules.iter().any(|(earlier, _)| earlier.status == rule.status) {
                let message = format!("the rule for `{}` is given twice", rule.key());
                self.diagnostics.error(entry.key_span, message, "join the two");
            } else {
                rules.push((rule, span));
            }
        }
        (rules, constants)
    }

    fn status_rule(&mut self, entry: &Entry, names: &mut Vec<Located>) -> Option<(Rule, Span)> {
        let table = self.table(&entry.node, "a rule of `by_status`", &[RULE_KEYS])?;
        let (app_code, message) = (self.app_code(&table), self.text(&table, "message"));
        let constants = self.constants(&table);
        names.extend(constants.iter().map(|(name, _)| name.clone()));
        let constants = without_spans(&constants);
        let key = entry.key.to_ascii_lowercase();
        let status = match key.as_bytes() {
            [class @ b'2'..=b'9', b'x', b'x'] => u16::from(class - b'0'),
            [b'2'..=b'9', b'0'..=b'9', b'0'..=b'9'] => key.parse().ok()?,
            _ => {
                let message = format!("{} is not the status of an error, nor a class", quoted(&entry.key));
                return self.diagnostics.refuse(entry.key_span, message, "write one such as `404` or `5xx`");
            }
        };
        let span = table.get("app_code").map_or(entry.key_span, |node| node.span);
        let (app_code, message) = (app_code.map(Into::into), message.map(Into::into));
        Some((Rule { status, app_code, message, constants }, span))
    }
}

pub(crate) fn without_spans(constants: &[(Located, String)]) -> Constants {
    constants.iter().map(|(name, json)| (name.text.clone().into(), json.clone().into())).collect()
}

fn collect_slots(node: &Node, scope: Scope, slots: &mut Vec<(Shape, Span)>) {
    match &node.value {
        Value::Table(entries) => entries.iter().for_each(|entry| collect_slots(&entry.node, scope, slots)),
        Value::List(items) => items.iter().for_each(|item| collect_slots(item, scope, slots)),
        Value::Text(text) => slots.extend(template::parse(text, scope).map(|shape| (shape, node.span))),
        _ => {}
    }
}
