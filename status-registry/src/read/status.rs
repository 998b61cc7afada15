//! Reads `[[status]]`: a code and its facts.

use status_shared::http::forbids_body;

use super::entry::SHARED_KEYS;
use super::table::{Table, TreeReader};
use crate::model::{Caching, HeaderRule, Redirect, Retry, State, Status};
use crate::tree::{Node, Value};
use crate::{builtin, case};

/// The keys that only a status has.
pub const STATUS_FACT_KEYS: &[&str] = &[
    "see_also",
    "state",
    "frequency",
    "vendor",
    "caching",
    "body",
    "required_headers",
    "recommended_headers",
    "redirect",
    "on_wire",
    "confirmed",
];

pub(crate) const STATUS_KEYS: [&[&str]; 3] = [&["code"], SHARED_KEYS, STATUS_FACT_KEYS];

impl TreeReader<'_> {
    pub fn status(&mut self, node: &Node, is_builtin: bool) -> Option<Status> {
        let table = self.table(node, "a `[[status]]`", &STATUS_KEYS)?;
        let name = self.entry_name(&table, "\"EnhanceYourCalm\"");
        let found = self.entry_code(&table, "code", "420");
        // An entry without a name or a code is still read completely, so that its other errors are reported too.
        let (code, code_span) = found.unwrap_or_default();
        let (name_text, span) = name.clone().map(|name| (name.text, name.span)).unwrap_or_default();
        let default_retry = if is_builtin { Retry::Never } else { builtin::retry_of(code) };
        let status = Status {
            code,
            phrase: self.phrase(&table).map_or_else(|| case::spaced(&name_text), |phrase| phrase.text),
            aliases: self.aliases(&table, &name_text),
            name: name_text,
            docs: self.docs(&table),
            see_also: table.items("see_also").iter().filter_map(|item| self.code(item, "see_also")).collect(),
            state: self.word(&table, "state").unwrap_or(State::Current),
            frequency: self.word(&table, "frequency"),
            vendor: self.text(&table, "vendor"),
            caching: self.word(&table, "caching").unwrap_or(Caching::Explicit),
            body: self.body(&table, code),
            required_headers: self.header_rules(&table, "required_headers"),
            recommended_headers: self.header_rules(&table, "recommended_headers"),
            redirect: table.get("redirect").and_then(|redirect| self.redirect(redirect)),
            retry: self.word(&table, "retry").unwrap_or(default_retry),
            on_wire: self.flag(&table, "on_wire"),
            confirmed: self.flag(&table, "confirmed").unwrap_or(true),
            included: false,
            span,
            code_span,
        };
        name.and(found).map(|_| status)
    }

    fn body(&mut self, table: &Table<'_>, code: u16) -> bool {
        let (message, allowed) = match self.flag(table, "body") {
            Some(true) if forbids_body(code) => (format!("a {code} response cannot have a body"), false),
            Some(false) if code >= 400 => {
                (format!("{code} is an error, and an error is sent with a body"), true)
            }
            written => return written.unwrap_or(!forbids_body(code)),
        };
        let span = table.get("body").map_or(table.span, |node| node.span);
        self.diagnostics.error(span, message, "remove `body`");
        allowed
    }

    fn header_rules(&mut self, table: &Table<'_>, key: &str) -> Vec<HeaderRule> {
        let mut rule = |item: &Node| {
            if !matches!(item.value, Value::Table(_)) {
                return Some(HeaderRule { name: self.header_name(item, key)?.text, when: None });
            }
            let table = self.table(item, "a header rule", &[&["name", "when"]])?;
            let name = self.required(&table, "name", "\"Retry-After\"")?;
            Some(HeaderRule { name: self.header_name(name, "name")?.text, when: self.text(&table, "when") })
        };
        table.items(key).iter().filter_map(&mut rule).collect()
    }

    fn redirect(&mut self, node: &Node) -> Option<Redirect> {
        let table = self.table(node, "`redirect`", &[&["permanent", "keeps_method"]])?;
        Some(Redirect {
            permanent: self.flag(&table, "permanent").unwrap_or(false),
            keeps_method: self.flag(&table, "keeps_method").unwrap_or(false),
        })
    }
}
